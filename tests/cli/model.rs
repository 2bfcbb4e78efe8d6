//! `orlog model`, and the tabled calls that its engine answers or leaves alone.

use crate::Folder;
use crate::support::{Finished, SEQUENTIAL, STRESSED, project};

const PATHS: &str = "edge(a, b).\nedge(b, c).\npath(X, Y) :- edge(X, Y).\npath(X, Y) :- path(X, Z), edge(Z, Y).\n";
const NUMERALS: &str = "nat(0).\nnat(s(X)) :- nat(X).\n";

fn with(command: &str, program: &str, arguments: &[&str]) -> Finished {
    let folder = Folder::with(&[("p.pl", program), ("e.csv", "from,to\nc,d\n")]);
    folder.orlog(&[&[command, "p.pl"], arguments].concat())
}

fn model(program: &str, arguments: &[&str]) -> Finished {
    with("model", program, arguments)
}

#[test]
fn the_model_is_printed_in_each_format() {
    model(PATHS, &[]).gave(0, "edge(a, b).\nedge(b, c).\npath(a, b).\npath(b, c).\npath(a, c).\n").quietly();
    model(PATHS, &["--count", "--facts", "edge=e.csv"]).gave(0, "9\n");
    model(PATHS, &["--first", "--format", "jsonl"])
        .gave(0, "{\"fact\":{\"functor\":\"edge\",\"args\":[\"a\",\"b\"]}}\n");
    model("p. q(\"=x\").", &["--format", "csv"]).gave(0, "predicate,arg1\np,\nq,\"'=x\"\n");
}

#[test]
fn a_query_is_answered_as_by_solve() {
    model(PATHS, &["-g", "path(a, X)"]).gave(0, "X = b\nX = c\n");
    model(PATHS, &["-g", "path(X, _), \\+ edge(_, X)", "--format", "csv"]).gave(0, "X\na\n");
    model(PATHS, &["-g", "path(a, c)"]).gave(0, "true\n");
    model(PATHS, &["-g", "path(c, _)"]).gave(1, "");
    model(PATHS, &["-g", "pth(c, _)"]).gave(2, "").said("pth/2 is not defined");
}

#[test]
fn each_step_is_one_application_of_the_rules() {
    let steps = "% step 1\nedge(a, b).\nedge(b, c).\n% step 2\npath(a, b).\npath(b, c).\n% step 3\npath(a, c).\n";
    model(PATHS, &["--steps"]).gave(0, steps);
    model(NUMERALS, &["--steps", "--rounds", "2"]).gave(0, "% step 1\nnat(0).\n% step 2\nnat(s(0)).\n");
    model(NUMERALS, &["--rounds", "3", "-g", "nat(s(X))"]).gave(0, "X = 0\nX = s(0)\n");
    model(NUMERALS, &["-g", "nat(s(s(0)))"]).gave(0, "true\n");
    model(NUMERALS, &[]).gave(2, "").said("p.pl:2: in nat/1").said("--rounds");
}

#[test]
fn boxed_values_and_tests_in_any_position_work() {
    let program = "v(1.0e100). v(f(\"s\", [1])). v(2).\nw(X) :- X > 3, v(X), X \\= f(_, _).\n";
    model(program, &["-g", "v(f(S, [N])), M is N << 70"]).gave(0, "S = \"s\", N = 1, M = 1180591620717411303424\n");
    model(program, &[]).gave(2, "").said("p.pl:2: in w/1: arithmetic error: type_error(");
    model("v(1). v(4).\nw(Y) :- Y > 3, Y is 2 * X, v(X).\n", &["-g", "w(Y)"]).gave(0, "Y = 8\n");
}

#[test]
fn what_is_not_datalog_is_refused_with_its_cause_and_line() {
    for (rule, words) in [
        ("p(X, Free) :- q(X).", "in p/2: unsafe rule: no positive goal binds the variable Free"),
        ("p(X) :- q(X), X < Limit.", "the variable Limit"),
        ("p(X) :- q(X), \\+ q(Other).", "the variable Other"),
        ("p(X) :- \\+ q(X).", "the variable X"),
        ("p(f(Inner)).", "the variable Inner"),
        ("p(X) :- q(X), \\+ r(X).\nr(X) :- p(X).", "a cycle through negation: p/1 -> \\+ r/1 -> p/1"),
        ("p(X) :- q(X), !.", "!/0 is not Datalog"),
        ("p(X) :- q(X), write(X).", "write/1 is not Datalog"),
    ] {
        model(&format!("q(1).\n{rule}\n"), &[]).gave(2, "").said("p.pl:2: in p/").said(words);
    }
}

#[test]
fn an_endless_model_meets_the_limits() {
    let endless = ":- table n/1.\nn(0).\nn(Y) :- n(X), Y is X + 1.\n";
    let small = format!(":- set_prolog_flag(table_space, 100000).\n{endless}");
    model(endless, &["--timeout", "0.2"]).gave(124, "");
    with("run", endless, &["--timeout", "0.2", "-g", "n(_)"]).gave(124, "");
    model(&small, &[]).gave(2, "").said("table_space");
    with("solve", &small, &["-g", "catch(n(_), error(E, _), true)"]).gave(0, "E = resource_error(table_space)\n");
}

#[test]
fn a_tabled_call_keeps_the_meaning_that_prolog_gives_it() {
    for (rules, answers) in [
        ("p(X) :- q(X), X > 0, p(X).\nq(a).", "X = type_error(evaluable, a/0)\n"),
        ("p(X) :- X > 0, q(X).\nq(1).", "X = instantiation_error\n"),
        ("p(X) :- \\+ q(X), r(X).\np(0).\nq(1).\nr(2).", "X = 0\n"),
        ("p(X) :- q(X), !.\nq(1).\nq(2).", "X = 1\n"),
        ("p(X) :- q(Y), X is Y << 70.\nq(1).", "X = 1180591620717411303424\n"),
        ("p(X) :- q(Y), Y = 1, X = Y.\nq(_).", "X = 1\n"),
    ] {
        with("solve", &format!(":- table p/1.\n{rules}\n"), &["-g", "catch(p(X), error(X, _), true)"]).gave(0, answers);
    }
}

#[test]
fn a_moded_table_keeps_the_best_on_any_number_of_workers() {
    let file = project("benches/workloads/tabled/distance.pl").display().to_string();
    let ask = |command: &str, flags: &[&str]| {
        let arguments =
            [command, &file, "--stats", "-g", "build_roads(23)", "-g", "distance(A, B, D), distance(B, A, E), D < E"];
        let run = Folder::with(&[]).orlog(&[&arguments[..], flags].concat());
        run.said("derived bottom-up");
        run.stdout
    };
    let sorted = |text: String| text.lines().map(str::to_owned).collect::<std::collections::BTreeSet<_>>();
    assert_eq!(ask("model", SEQUENTIAL), ask("model", STRESSED));
    assert_eq!(sorted(ask("model", SEQUENTIAL)), sorted(ask("solve", STRESSED)));
}

#[test]
fn the_facts_derived_for_a_bound_argument_grow_with_the_answer() {
    let file = project("benches/workloads/tabled/generation.pl").display().to_string();
    for (command, leaves) in [("model", 64), ("model", 1024), ("solve", 64), ("solve", 1024)] {
        let (folder, last) = (Folder::with(&[]), 2 * leaves - 1);
        let (build, goal) = (format!("build_tree({last})"), format!("peer({last}, Y)"));
        let run = folder.orlog(&[command, &file, "--count", "--stats-json", "s.json", "-g", &build, "-g", &goal]);
        run.gave(0, &format!("{leaves}\n"));
        let statistics: serde_json::Value = serde_json::from_str(&folder.read("s.json")).unwrap();
        assert!((leaves..4 * leaves).contains(&statistics["facts_derived"].as_u64().unwrap()), "{statistics}");
    }
}
