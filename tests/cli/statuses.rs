//! Exit statuses, and what `run` and `solve` say about bad input.

use std::fs::File;

use crate::support::{Running, orlog};
use crate::{Folder, run, solve};

#[test]
fn the_status_tells_success_failure_error_and_halt_apart() {
    run("write(a)", &[]).gave(0, "a").quietly();
    run("write(a), fail", &[]).gave(1, "a").said("goal failed");
    run("write(a), throw(oops)", &[]).gave(2, "a").said("oops");
    run("write(a), halt(7)", &[]).gave(7, "a").quietly();
    solve("fail", &[]).gave(1, "").quietly();
    solve("member(X, [1, 0]), Y is 1 // X", &[]).gave(2, "X = 1, Y = 1\n").said("zero");
}

#[test]
fn goals_run_once_each_in_order_until_one_fails() {
    run("member(X, [1, 2]), write(X)", &["-g", "write(b)", "-g", "fail", "-g", "write(c)"]).gave(1, "1b");
}

#[test]
fn run_passes_arguments_to_main_and_runs_the_halt_hooks() {
    let program = ":- initialization(main, main).\n:- at_halt(write(bye)).\nmain(Words) :- print(Words).\n";
    Folder::with(&[("p.pl", program)]).orlog(&["run", "p.pl", "--", "a", "-b"]).gave(0, "[a,'-b']bye");
}

#[test]
fn every_syntax_error_is_reported_and_the_goal_does_not_run() {
    let folder = Folder::with(&[("p.pl", "p(1).\np(a b).\np(4).\np(]).\n")]);
    folder
        .orlog(&["solve", "p.pl", "-g", "p(X)", "--count"])
        .gave(2, "")
        .said("p.pl:2:")
        .said("p.pl:4:")
        .said("p(a b)");
    folder.orlog(&["run", "p.pl", "-g", "write(ran)"]).gave(2, "").said("--keep-going");
    folder.orlog(&["solve", "p.pl", "-g", "p(X)", "--count", "--keep-going"]).gave(0, "2\n").said("p.pl:2:");
}

#[test]
fn a_missing_file_an_unknown_predicate_and_a_bad_goal_are_errors() {
    run("true", &["absent.pl", "--keep-going"]).gave(2, "").said("absent.pl: No such file");
    run("true", &["."]).gave(2, "").said("Is a directory");
    run("absent(1)", &[]).gave(2, "").said("absent/1");
    for goal in ["foo(", "", "X", "1", "true. true"] {
        assert!(!solve(goal, &[]).gave(2, "").stderr.is_empty(), "{goal}");
    }
}

#[test]
fn a_wrong_call_names_the_option() {
    for flags in [
        &["-j", "0"][..],
        &["-j", "1000000"],
        &["--simulate", "0"],
        &["--simulate", "2", "-j", "2"],
        &["--limit", "0"],
        &["--first", "--limit", "2"],
        &["--format", "xml"],
        &["--order", "random"],
        &["--timeout", "nan"],
        &["--stack-limit", "lots"],
        &["--database-limit", "0"],
        &["--no-such-option"],
    ] {
        solve("true", flags).gave(2, "").said(flags[0]);
    }
    Folder::with(&[]).orlog(&["solve"]).gave(2, "").said("-g");
}

#[test]
fn iso_mode_changes_the_dialect() {
    run("X = \"a\", write(X)", &[]).gave(0, "a");
    run("X = \"a\", write(X)", &["--iso"]).gave(0, "[97]");
}

#[test]
fn the_limits_give_errors_that_a_program_can_catch() {
    let program = "grow(N) :- M is N + 1, grow(M), write(N).\nfill :- between(1, inf, N), assertz(f(N)), fail.\n";
    let folder = Folder::with(&[("p.pl", program)]);
    for (goal, limit) in [("grow(0)", "--stack-limit"), ("fill", "--database-limit")] {
        let caught = format!("catch({goal}, error(resource_error(_), _), write(caught))");
        folder.orlog(&["run", "p.pl", "-g", &caught, limit, "8m"]).gave(0, "caught");
        assert!(!folder.orlog(&["run", "p.pl", "-g", goal, limit, "8m"]).gave(2, "").stderr.is_empty());
    }
}

#[test]
fn an_output_that_cannot_be_created_is_refused_before_the_search() {
    let folder = Folder::with(&[("p.pl", "p.\n")]);
    for option in ["-o", "--stats-json"] {
        folder.orlog(&["solve", "-g", "write(ran)", option, "absent/out"]).gave(2, "").said("absent/out");
        folder.orlog(&["solve", "p.pl", "-g", "p", option, "./p.pl"]).gave(2, "").said("overwrite");
    }
    folder.orlog(&["run", "p", "--stats-json", "p.pl"]).gave(2, "").said("overwrite");
    assert_eq!(folder.read("p.pl"), "p.\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for goal in ["X = 1", "between(1, inf, X)"] {
        solve(goal, &["-o", "/dev/full"]).gave(2, "").said("No space left");
    }
    solve("true", &["--stats-json", "/dev/full"]).gave(2, "true\n").said("No space left");
    for arguments in [
        &["solve", "-g", "X = 1"][..],
        &["solve", "-g", "between(1, inf, X)"],
        &["solve", "-g", "true", "--count"],
        &["run", "-g", "write(a)"],
        &["run", "-g", "write(a), halt"],
        &["run", "-g", "write(a), fail"],
        &["run", "-g", "write(a), between(1, 5000000, _), fail ; true"],
        &["-g", "write(a)", "-t", "halt"],
    ] {
        let full = File::create("/dev/full").unwrap();
        Running::start(orlog().args(arguments).stdout(full)).wait().gave(2, "").said("No space left");
    }
}

#[test]
fn iso_mode_reports_a_syntax_error_and_still_runs_a_scripts_initialization() {
    let folder = Folder::with(&[("p.pl", ":- initialization(write(ran)).\nbad(.\n")]);
    folder.orlog(&["--iso", "-t", "halt", "p.pl"]).gave(0, "ran").said("p.pl:2:");
}
