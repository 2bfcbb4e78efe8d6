//! `orlog [FILE...]` takes its arguments, and exits, as swipl does.

use crate::Folder;
use crate::support::{finish, input};

const SHOW_ARGV: &str = "current_prolog_flag(argv, Words), print(Words)";
const SCRIPT: &str = "#!/usr/bin/env orlog\n:- initialization(main, main).\nmain(Words) :- print(Words).\n";

fn folder() -> Folder {
    Folder::with(&[("a.pl", ":- write(a).\n"), ("b.pl", ":- write(b).\n"), ("bad.pl", "p(.\n"), ("script", SCRIPT)])
}

#[test]
fn words_after_the_files_are_the_scripts_arguments() {
    let folder = folder();
    for (words, output) in [
        (&["a.pl", "b.pl", "x", "a.pl"][..], "ab[x,'a.pl']"),
        (&["a.pl", "--", "b.pl", "-q"], "a['b.pl','-q']"),
        (&["a.pl", "-q", "--help"], "a['-q','--help']"),
        (&["a.pl", "x", "--", "run"], "a[x,--,run]"),
        (&["--", "a.pl"], "['a.pl']"),
        (&["-O", "-f", "none", "-s", "b.pl", "a.pl", "x"], "ba[x]"),
        (&["-f", "b.pl", "-l", "a.pl", "--", "x"], "ba[x]"),
    ] {
        folder.orlog(&[&["-g", SHOW_ARGV, "-t", "halt"], words].concat()).gave(0, output);
    }
}

#[test]
fn a_goal_may_follow_the_files_unless_they_are_a_script() {
    folder().orlog(&["a.pl", "-q", "-g", SHOW_ARGV, "-t", "halt", "--", "x"]).gave(0, "a[x]");
    folder().orlog(&["script", "-g", "x"]).gave(0, "['-g',x]").quietly();
}

#[test]
fn main_runs_after_the_goals_but_not_under_l() {
    folder().orlog(&["-g", "write(goal)", "script", "x"]).gave(0, "goal[x]");
    folder().orlog(&["-t", "halt", "-l", "script"]).gave(0, "");
}

#[test]
fn the_statuses_are_those_of_swipl() {
    let folder = folder();
    for (arguments, status) in [
        (&["-g", "fail"][..], 1),
        (&["-g", "throw(x)"], 2),
        (&["-g", "foo("], 2),
        (&["-g", "halt(3)"], 3),
        (&["-t", "true"], 0),
        (&["-t", "fail"], 1),
        (&["absent.pl"], 1),
        (&["-g", "halt", "bad.pl"], 0),
    ] {
        folder.orlog(arguments).gave(status, "");
    }
}

#[test]
fn the_top_level_answers_queries_until_its_input_ends() {
    let run = finish(folder().command(&["-q", "a.pl"]).stdin(input("X is 6 * 7.\nabsent.\nY = done.\n")));
    assert_eq!(run.said("absent/0").status, Some(0));
    assert!(run.stdout.contains("X = 42.") && run.stdout.contains("Y = done."), "{}", run.stdout);
}
