//! Very deep and very long terms pass through every part of the system.

mod support;

use support::{SEQUENTIAL, check_all, orlog, prints, project};

/// Each goal prints what went wrong, if anything did.
fn all_pass(goals: &[&str]) {
    let program = project("tests/limits/deep.pl");
    check_all(goals, |goal| prints(orlog().arg("run").arg(&program).args(SEQUENTIAL).args(["-g", goal]), ""));
}

#[test]
fn terms_a_million_deep_are_read_written_unified_copied_stored_and_collected() {
    all_pass(&["check(left, 1000000)", "check(right, 1000000)", "check(middle, 1000000)"]);
}

#[test]
fn so_are_long_and_nested_lists() {
    all_pass(&["check(list, 1000000), sorts(1000000)", "check(nested_list, 200000)"]);
}

#[test]
fn deep_expressions_are_evaluated_and_compiled() {
    all_pass(&["evaluates(left, 1000000, 1000001)", "evaluates(right, 1000000, 1)", "evaluates(middle, 200000, 1)"]);
}

#[test]
fn deep_goals_are_called_and_compiled() {
    all_pass(&[
        "runs(conjunction, 200000)",
        "runs(left_conjunction, 200000)",
        "runs(disjunction, 200000)",
        "runs(condition, 200000)",
        "runs(negation, 200000)",
    ]);
}

#[test]
fn a_rule_may_have_many_goals_and_many_variables() {
    all_pass(&["crowded(1000)", "crowded(60000)"]);
}
