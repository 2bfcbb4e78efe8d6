//! The tracer, backtraces and listings.

use std::process::Command;

use crate::Folder;
use crate::pure::Generator;
use crate::support::{SEQUENTIAL, STRESSED, check_all, finish, input};

const PROGRAM: &str = "\
a(X) :- b(X), c(X).
b(1). b(2).
c(2).
outer(X) :- b(X), inner(X), c(X).
inner(X) :- Y is X / 0, c(Y).
final(X) :- b(X), atom_length(_, X).
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
";

fn folder() -> Folder {
    Folder::with(&[("p.pl", PROGRAM)])
}

/// The port lines, with single spaces, and with `_` for every variable.
fn ports(text: &str) -> Vec<String> {
    let unnumbered = |line: &str| {
        let mut pieces = line.split('_');
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |line, piece| line + "_" + piece.trim_start_matches(|c: char| c.is_ascii_digit()))
    };
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let is_port = |words: &Vec<&str>| words.len() > 3 && words[0].parse::<u32>().is_ok() && words[2].ends_with(':');
    lines.filter(is_port).map(|words| unnumbered(&words.join(" "))).collect()
}

/// Without a terminal, each line of input is a key.
fn converse(lines: &str) -> (Vec<String>, String) {
    let finished = finish(folder().command(&["-q", "p.pl"]).stdin(input(lines)));
    assert_eq!(finished.status, Some(0), "{finished:?}");
    (ports(&finished.stderr), finished.stdout.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn a_trace_shows_each_port_with_its_number_and_depth() {
    let expected = [
        "1 1 Call: a(_)",
        "2 2 Call: b(_)",
        "2 2 Exit: b(1)",
        "3 2 Call: c(1)",
        "3 2 Fail: c(1)",
        "2 2 Redo: b(1)",
        "2 2 Exit: b(2)",
        "3 2 Call: c(2)",
        "3 2 Exit: c(2)",
        "1 1 Exit: a(2)",
    ];
    for mode in [SEQUENTIAL, STRESSED, &["--iso"], &["--engine", "native"]] {
        let finished = finish(folder().command(&["trace", "p.pl", "-g", "a(X)"]).args(mode));
        assert_eq!(ports(&finished.stdout), expected, "{mode:?} {finished:?}");
        assert!(finished.stdout.ends_with("      1    1  Exit: a(2)\nX = 2\n"), "{finished:?}");
    }
}

#[test]
fn an_error_leaves_each_box_through_its_exception_port() {
    let finished = folder().orlog(&["trace", "p.pl", "-g", "inner(1)"]);
    assert_eq!(
        ports(&finished.said("zero_divisor").stdout)[2..],
        ["2 2 Exception: _ is 1/0", "1 1 Exception: inner(1)"]
    );
    assert_eq!(finished.status, Some(2));
}

#[test]
fn skip_hides_what_is_inside_a_box() {
    let (ports, answer) = converse("trace, a(X).\ns\nc\n");
    assert_eq!((ports, &*answer), (vec!["1 1 Call: a(_) ? skip".into(), "1 1 Exit: a(2) ? creep".into()], "X = 2."));
}

#[test]
fn retry_goes_back_to_the_call_and_fail_gives_it_up() {
    let (ports, answer) = converse("trace, b(X).\nc\nr\nf\nc\n");
    let expected = ["Call: b(_) ? creep", "Exit: b(1) ? retry", "Call: b(_) ? fail", "Fail: b(_) ? creep"];
    assert_eq!((ports, &*answer), (expected.map(|port| format!("1 1 {port}")).to_vec(), "false."));
}

#[test]
fn abort_ends_the_query_and_notrace_the_tracing() {
    let (ports, answers) = converse("trace, a(X).\na\nnotrace.\nc(X).\n");
    assert_eq!((ports, &*answers), (vec!["1 1 Call: a(_) ? abort".into()], "true. X = 2."));
}

#[test]
fn leap_goes_from_one_spy_point_to_the_next() {
    let (ports, answers) = converse("spy(c/1).\na(X).\nl\nl\nl\nl\nnospy(c).\na(X).\n");
    let expected = ["Call: c(1)", "Fail: c(1)", "Call: c(2)", "Exit: c(2)"];
    assert_eq!(ports, expected.map(|port| format!("3 2 {port} ? leap")));
    assert_eq!(answers, "true. X = 2. true. X = 2.");
}

#[test]
fn leash_chooses_the_ports_that_wait() {
    let (ports, _) = converse("leash([exit]), trace.\nc(2).\nc\n");
    assert_eq!(ports, ["1 1 Call: c(2)", "1 1 Exit: c(2) ? creep"]);
}

#[test]
#[ignore = "needs gprolog on the PATH"]
fn gprolog_shows_the_same_ports() {
    let count = std::env::var("TRACE_COUNT").map_or(60, |count| count.parse().unwrap());
    check_all(&(0..count).collect::<Vec<u64>>(), |&seed| {
        let program = Generator::program(seed, true).replace(":- style_check(-singleton).\n", "");
        let folder = Folder::with(&[("p.pl", &program)]);
        let ours = ports(&folder.orlog(&["trace", "p.pl", "-g", "p0(A, B), fail"]).stdout);
        // The term is cyclic, or gprolog would abbreviate it.
        if ours.iter().any(|port| port.contains("...")) {
            return Ok(());
        }
        let mut gprolog = Command::new("gprolog");
        gprolog.arg("--consult-file").arg(folder.path("p.pl")).stdin(input("leash(none).\ntrace.\np0(A, B), fail.\n"));
        let theirs = ports(&finish(&mut gprolog).stdout);
        let is_same = theirs == ours && !ours.is_empty() || theirs.iter().any(|port| port.contains("..."));
        is_same.then_some(()).ok_or_else(|| format!("seed {seed}\n{program}{ours:#?}\n{theirs:#?}"))
    });
}

#[test]
fn an_uncaught_error_names_the_running_clauses_and_their_lines() {
    let folder = folder();
    let frames = |goal, mode: &[&str]| -> Vec<String> {
        let finished = finish(folder.command(&["run", "p.pl", "-g", goal]).args(mode));
        let lines = finished.stderr.lines().filter_map(|line| line.strip_prefix("ERROR:     in "));
        lines.map(|line| line.replace(&folder.path("").canonicalize().unwrap().display().to_string(), "")).collect()
    };
    for mode in [SEQUENTIAL, STRESSED, &["--engine", "native"]] {
        assert_eq!(frames("outer(_)", mode), ["inner/1 at /p.pl:5", "outer/1 at /p.pl:4"], "{mode:?}");
        assert_eq!(frames("final(_)", mode), ["final/1 at /p.pl:6"], "{mode:?}");
    }
}

#[test]
fn a_listing_has_the_analysis_the_index_and_the_code() {
    let folder = folder();
    let text = folder.orlog(&["listing", "p.pl", "-p", "app/3"]).stdout;
    for part in ["app/3: 2 clauses", "no choicepoint if argument 1 is bound", "switch_on_term x0", "clause 2 (p.pl:8):"]
    {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    assert!(text.ends_with("    execute       app/3\n\n"), "{text}");
    let whole = folder.orlog(&["listing", "p.pl"]).stdout;
    let names: Vec<&str> = whole.split("\n\n").filter_map(|block| Some(block.split_once(':')?.0)).collect();
    assert_eq!(names, ["a/1", "b/1", "c/1", "outer/1", "inner/1", "final/1", "app/3"]);
    folder.orlog(&["listing", "p.pl", "-p", "nothing/1"]).gave(2, "").said("no predicate nothing/1");
}
