//! An answer whose goals still wait never looks like a plain one.

use crate::support::{SEQUENTIAL, STRESSED};
use crate::{Folder, solve};

const MIXED: &str = "member(X, [1, _, 2, _]), dif(X, a)";

#[test]
fn text_puts_the_goals_after_the_bindings() {
    for flags in [SEQUENTIAL, STRESSED] {
        solve(MIXED, flags).gave(0, "X = 1\ndif(X, a)\nX = 2\ndif(X, a)\n").quietly();
    }
    solve("X = f(Y), when(ground(Y), (a, b))", &[]).gave(0, "X = f(Y), when(ground(Y), (a, b))\n");
    solve("findall(_X, dif(_X, a), L)", &[]).gave(0, "L = [_A], dif(_A, a)\n");
}

#[test]
fn a_goal_that_no_binding_leads_to_is_shown() {
    let folder = Folder::with(&[("p.pl", "p(1) :- freeze(_, fail).\n")]);
    folder.orlog(&["solve", "p.pl", "-g", "p(X)"]).gave(0, "X = 1, freeze(_, fail)\n");
}

#[test]
fn a_goal_that_has_run_is_not_shown() {
    solve("when((nonvar(X) ; nonvar(Y)), true), X = 1", &[]).gave(0, "X = 1\n");
    solve("when((nonvar(X) ; nonvar(Y)), true), X = 1", &["--count"]).gave(0, "1\n").quietly();
}

#[test]
fn jsonl_has_a_key_for_them_only_when_there_are_some() {
    let waiting = r#"{"X":{"var":"X"},"residual":[{"functor":"dif","args":[{"var":"X"},"a"]}]}"#;
    solve(MIXED, &["--format", "jsonl", "--limit", "2"]).gave(0, &format!("{{\"X\":1}}\n{waiting}\n")).quietly();
}

#[test]
fn csv_has_an_extra_field_and_warns_once() {
    let run = solve(MIXED, &["--format", "csv"]);
    run.gave(0, "X\n1\nX,\"[dif(X,a)]\"\n2\nX,\"[dif(X,a)]\"\n");
    assert_eq!(run.stderr.matches("residual goals").count(), 1);
    solve("dif(_, a)", &["--format", "csv"]).gave(0, "answer\ntrue,\"[dif(_,a)]\"\n");
}

#[test]
fn count_includes_them_and_warns_once() {
    for flags in [SEQUENTIAL, STRESSED] {
        let run = solve(MIXED, &[&["--count"], flags].concat());
        assert_eq!(run.gave(0, "4\n").stderr.matches("residual goals").count(), 1);
    }
}

#[test]
fn a_blocked_call_is_shown_wherever_it_was_declared() {
    let program = ":- use_module(library(dialect/sicstus/block)).\np(1).\n:- block p(-).\n";
    let folder = Folder::with(&[("p.pl", program)]);
    folder.orlog(&["solve", "p.pl", "-g", "p(X)"]).gave(0, "p(X)\n").quietly();
    folder.orlog(&["solve", "p.pl", "-g", "consult(p)", "-g", "p(X), member(X, [0, 1])"]).gave(0, "X = 1\n").quietly();
}

#[test]
fn linear_and_boolean_constraints_are_projected_onto_the_query() {
    let text = ":- use_module(library(clpr)).\n:- use_module(library(clpb)).\n\
        gap(X, Y) :- {X < A, A + 1 =< Y, _Unrelated > 0}.\n\
        implies(X, Z) :- sat(X =< Y), sat(Y =< Z).\n\
        hopeless(1) :- {X * X < 0}.\n";
    let folder = Folder::with(&[("p.pl", text)]);
    folder.orlog(&["solve", "p.pl", "-g", "gap(X, Y)"]).gave(0, "{X-Y< -1.0}\n");
    folder.orlog(&["solve", "p.pl", "-g", "implies(X, Y)"]).gave(0, "clpb:sat(X=:=X*Y)\n");
    folder.orlog(&["solve", "p.pl", "-g", "hopeless(N)"]).gave(0, "N = 1, {_A*_A<0}\n");
}
