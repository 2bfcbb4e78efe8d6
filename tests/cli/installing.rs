//! Completions, the man page, and the command line's dependence on the API.

use std::path::Path;
use std::process::Command;

use crate::Folder;
use crate::support::{finish, orlog, project, read};

#[test]
fn bash_completes_commands_options_and_values() {
    let folder = Folder::with(&[("orlog.bash", &finish(orlog().args(["completions", "bash"])).stdout)]);
    let script = r#"source orlog.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _orlog orlog "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
    let complete = |words: &[&str]| {
        finish(Command::new("bash").current_dir(folder.path("")).args(["-c", script, "-", "orlog"]).args(words))
    };
    complete(&["sol"]).gave(0, "solve\n");
    complete(&["solve", "--check"]).gave(0, "--checkpoint\n");
    complete(&["solve", "--strategy", "it"]).gave(0, "iterative\n");
}

#[test]
fn the_man_page_has_a_section_for_each_command() {
    let (page, help) = (finish(orlog().arg("manual")).stdout, finish(orlog().arg("-h")).stdout);
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).map_while(|line| line.split_whitespace().next());
    let sections: Vec<String> = listed.map(|command| format!("\n.SH ORLOG {}\n", command.to_uppercase())).collect();
    assert!(sections.len() > 10 && sections.iter().all(|section| page.contains(section)), "{sections:?}\n{page}");
    assert!(page.contains(".TH orlog 1") && page.contains(r"\-\-checkpoint"), "{page}");
}

#[test]
fn the_command_line_reaches_prolog_only_through_the_engine() {
    fn check(path: &Path) {
        match path.read_dir() {
            Ok(entries) => entries.for_each(|entry| check(&entry.unwrap().path())),
            Err(_) => {
                assert!(!["orlog_runtime", "orlog_compiler"].iter().any(|it| read(path).contains(it)), "{path:?}")
            }
        }
    }
    check(&project("src/cli"));
}
