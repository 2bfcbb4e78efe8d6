//! `orlog [FILE...]`: scripts and the top level, with swipl's options and exit statuses.
//!
//! Options end at the first file. The `.pl` files that directly follow it are loaded too, and the
//! remaining words are the script's arguments.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use clap::{Args, Parser};

use super::files::require_files;
use super::options::{FACTS_HELP, Setup, inputs};
use super::runner::Runner;
use super::{CommandLine, Exit, tell};
use crate::engine::tools::Signal;
use crate::facts::FactSource;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    /// Files to load, and then the arguments of the script
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    words: Vec<String>,
    /// A goal to run after loading; several run in order
    #[arg(short = 'g', value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,
    /// A goal to run in place of the top level, such as halt
    #[arg(short = 't', value_name = "GOAL", overrides_with = "toplevel")]
    toplevel: Option<String>,
    /// Print no banner and no informational messages
    #[arg(short = 'q', long, overrides_with = "quiet")]
    quiet: bool,
    /// Load a script
    #[arg(short = 's', value_name = "FILE")]
    scripts: Vec<String>,
    /// Load a script, but do not run the goal of its initialization(Goal, main)
    #[arg(short = 'l', value_name = "FILE")]
    inspected: Vec<String>,
    /// Load this file before all others, unless it is "none"
    #[arg(short = 'f', value_name = "FILE")]
    init: Option<String>,
    /// Load a CSV, TSV or JSON Lines file as facts, before the program
    #[arg(long, value_name = "NAME=FILE", long_help = FACTS_HELP)]
    facts: Vec<FactSource>,
    /// Accepted as in swipl; arithmetic is always compiled
    #[arg(short = 'O')]
    optimise: bool,
    #[command(flatten)]
    setup: Setup,
}

pub fn main(arguments: Arguments) -> Exit {
    let (arguments, scripts, argv) = separate(arguments);
    let init = arguments.init.iter().filter(|file| *file != "none");
    let files: Vec<_> = init.chain(&arguments.scripts).chain(&arguments.inspected).chain(&scripts).cloned().collect();
    Runner::drive(&arguments.setup, &inputs(&files, &arguments.facts), argv, |runner| {
        require_files(&files, Exit::FAILURE)?;
        if arguments.quiet {
            runner.set_flag("verbose", "silent")?;
        }
        runner.load_facts(&arguments.facts, arguments.quiet)?;
        runner.load(&files)?;
        runner.run_all(&arguments.goals)?;
        if arguments.inspected.is_empty() {
            runner.call("$run_main", [])?;
        }
        match arguments.toplevel.as_deref() {
            None | Some("prolog") => converse(runner, arguments.quiet),
            Some(goal) => runner.prove(goal)?.then_some(()).ok_or(Exit::FAILURE),
        }
    })
}

/// The options, the files named among the words, and the script's arguments.
fn separate(mut arguments: Arguments) -> (Arguments, Vec<String>, Vec<String>) {
    let mut files = std::mem::take(&mut arguments.words);
    let mut options: Vec<OsString> = std::env::args_os().collect();
    options.truncate(options.len() - files.len());
    if files.is_empty() || options.last().is_some_and(|word| word == "--") {
        return (arguments, Vec::new(), files);
    }
    let is_source = |word: &&String| !word.starts_with('-') && Path::new(word).extension().is_some_and(|e| e == "pl");
    let mut argv = files.split_off(1 + files[1..].iter().take_while(is_source).count());
    if argv.first().is_some_and(|word| word == "--") {
        argv.remove(0);
    } else if resumes_options(&argv) && !starts_with_shebang(&files[0]) {
        options.extend(argv.into_iter().map(OsString::from));
        arguments = CommandLine::parse_from(options).toplevel;
        argv = std::mem::take(&mut arguments.words);
    }
    (arguments, files, argv)
}

/// `orlog FILE -g GOAL` means what it does in `orlog run`.
fn resumes_options(words: &[String]) -> bool {
    words.first().is_some_and(|word| word.starts_with('-'))
        && words.iter().take_while(|word| *word != "--").any(|word| word == "-g")
}

fn starts_with_shebang(file: &str) -> bool {
    let mut start = [0; 2];
    // Reading from a pipe would take the bytes away from the loader.
    Path::new(file).is_file()
        && File::open(file).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && &start == b"#!"
}

fn converse(runner: &mut Runner, mut quiet: bool) -> Result<(), Exit> {
    let interactive = io::stdin().is_terminal();
    loop {
        if interactive {
            runner.watch.expect_interrupts();
        }
        match runner.call("$toplevel", [quiet.into()]) {
            Err(Exit::INTERRUPTED) if interactive && runner.watch.pending() == Some(Signal::Interrupt) => {
                tell("\n% Interrupted\n");
                quiet = true;
            }
            outcome => return outcome.map(drop),
        }
    }
}
