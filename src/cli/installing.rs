//! `orlog completions` and `orlog manual`, both made from the definition of the command line.

use std::io;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::destination::Destination;
use super::{CommandLine, Exit};

const SYNOPSIS: &str = r".SH SYNOPSIS
\fBorlog\fR [\fIOPTION\fR...] [\fIFILE\fR...] [\fIARGUMENT\fR...]
.br
\fBorlog\fR \fICOMMAND\fR [\fIFILE\fR...] [\fB\-g\fR \fIGOAL\fR] [\fIOPTION\fR...]
";

const ENDING: &str = r".SH EXIT STATUS
0 for success or at least one answer, 1 for failure or none, 2 for an uncaught error or a wrong call,
124 for a time-out, and otherwise what halt/1 gives.
.SH EXAMPLES
.nf
orlog run puzzle.pl \-g main
orlog solve queens.pl \-g \(aqqueens(12, Qs)\(aq \-\-count
.fi
";

#[derive(Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

pub fn completions(Completions { shell }: Completions) -> Exit {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "orlog", &mut script);
    print(&script)
}

pub fn manual() -> Exit {
    print(&page().expect("memory can be written"))
}

/// One page, with a section for each command.
fn page() -> io::Result<Vec<u8>> {
    let (mut page, mut line) = (Vec::new(), CommandLine::command());
    line.build();
    let whole = Man::new(line.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    page.extend(SYNOPSIS.bytes());
    whole.render_description_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for command in line.get_subcommands() {
        // The engine's options are the same for all.
        let is_shared =
            |argument: &clap::Arg| argument.get_help_heading() == Some("Engine") || argument.get_id() == "help";
        let own = Man::new(command.clone().mut_args(|it| if is_shared(&it) { it.hide(true) } else { it }));
        let mut section = Vec::new();
        own.render_description_section(&mut section)?;
        own.render_options_section(&mut section)?;
        page.extend(format!(".SH ORLOG {}\n", command.get_name().to_uppercase()).bytes());
        let lines = section.split_inclusive(|&byte| byte == b'\n');
        page.extend(lines.filter(|line| !line.starts_with(b".SH")).flatten());
    }
    page.extend(ENDING.bytes());
    Ok(page)
}

fn print(text: &[u8]) -> Exit {
    let written =
        Destination::apart().and_then(|output| output.write(&String::from_utf8_lossy(text)).and(output.finish()));
    written.err().unwrap_or(Exit::SUCCESS)
}
