//! Compiled arithmetic agrees with evaluated arithmetic, in its results and in its errors.

use std::cell::RefCell;

use orlog_compiler::syntax::{Operators, ReadOptions, Reader, WriteOptions, write_term};
use orlog_compiler::wam::{Function, Relation};
use orlog_runtime::io::Streams;
use orlog_runtime::program::Settings;
use orlog_runtime::session::{Answers, Ending, Options, Query, Session};
use orlog_runtime::term::{TermBuf, Terms};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

/// Integers next to a power of two at which some representation changes.
fn integers() -> impl Strategy<Value = String> {
    let edge = (select(&[0, 6, 30, 31, 32, 53, 59, 60, 61, 62, 63, 64, 100][..]), -2..=2i128, select(&[1, -1][..]));
    prop_oneof![
        3 => edge.prop_map(|(bits, offset, sign)| sign * ((1 << bits) + offset)),
        2 => -4..66i128,
        1 => (any::<i64>(), 0..64).prop_map(|(n, shift)| i128::from(n >> shift)),
    ]
    .prop_map(|n| n.to_string())
}

fn floats() -> impl Strategy<Value = String> {
    let finite = prop_oneof![
        any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |x| x.is_finite()),
        (-4.0..4.0, -300..300).prop_map(|(x, exponent): (f64, i32)| x * 2f64.powi(exponent)),
        integers().prop_map(|n| n.parse().unwrap()),
        select(&[0.0, -0.0, 0.5, f64::MAX, f64::MIN, f64::MIN_POSITIVE, 5e-324][..]),
    ];
    prop_oneof![
        10 => finite.prop_map(|x| format!("{x:.17e}")),
        1 => select(&["1.0Inf", "-1.0Inf", "1.5NaN"][..]).prop_map(String::from),
    ]
}

/// What `A` or `B` is bound to when the goal runs.
fn operand() -> impl Strategy<Value = String> {
    let odd = select(&["-7r2", "_", "foo", "pi", "1+2", "[1]", "\"a\"", "1/0"][..]).prop_map(String::from);
    prop_oneof![6 => integers(), 3 => floats(), 1 => odd]
}

fn expressions(depth: u32) -> BoxedStrategy<String> {
    let leaf = prop_oneof![4 => select(&["A", "B"][..]).prop_map(String::from), 2 => integers(), 1 => floats()];
    if depth == 0 {
        return leaf.boxed();
    }
    let inline = Function::ALL.iter().filter(|entry| !matches!(entry.0, Function::Value));
    let others = [("float", 1), ("truncate", 1), ("sqrt", 1), ("sign", 1), ("gcd", 2)];
    let functions: Vec<_> = inline.map(|&(_, name, arity)| (name, arity)).chain(others).collect();
    let applied = (select(functions), [expressions(depth - 1), expressions(depth - 1)])
        .prop_map(|((name, arity), arguments)| format!("{name}({})", arguments[..arity].join(", ")));
    prop_oneof![1 => leaf, 4 => applied].boxed()
}

/// What a goal that binds `R` does as a clause's body, and what it does when it is called.
fn outcomes(session: &mut Session, goal: &str, [a, b]: &[String; 2]) -> [String; 2] {
    let outcome = |goal: &str, to: &str| format!("catch(({goal} -> {to} = R ; {to} = no), error({to}, _), true)");
    let text = format!(
        "outcomes(Compiled, Called) = _, retractall(compiled(_, _, _)), assertz((compiled(A, B, R) :- {goal})),
         A = ({a}), B = ({b}), Goal = ({goal}), findall(X, {}, [Compiled]), findall(Y, {}, [Called]).",
        outcome("compiled(A, B, R)", "X"),
        outcome("call(Goal)", "Y"),
    );
    let (operators, mut terms) = (Operators::swi(), TermBuf::default());
    let goal = Reader::new(&text).next_term(&ReadOptions::new(&operators), &mut terms).unwrap().unwrap().term;
    let ending = session.run(Query { terms, goal, answers: Answers::default(), timeout: None }).ending;
    let Ending::Succeeded(terms, solved) = ending else { panic!("{text} ends in {ending:?}") };
    let pair = terms.arguments(terms.arguments(terms.arguments(solved)[0])[0]);
    [pair[0], pair[1]].map(|outcome| {
        let mut text = String::new();
        write_term(&mut text, &terms, outcome, &WriteOptions::writeq(&operators));
        text
    })
}

fn agree(goals: impl Strategy<Value = String>) {
    for iso in [false, true] {
        let settings = Settings { iso, stack_limit: 1 << 20, database_limit: 1 << 30, ..Settings::default() };
        let streams = Streams::standard();
        let options = Options { workers: 1, stress: None, simulate: false, settings, argv: Vec::new(), streams };
        let session = RefCell::new(Session::new(options));
        let rng_seed = RngSeed::Fixed(61 + u64::from(iso));
        let config = ProptestConfig { cases: 10000, rng_seed, failure_persistence: None, ..Default::default() };
        let result = TestRunner::new(config).run(&(&goals, [operand(), operand()]), |(goal, operands)| {
            let [compiled, called] = outcomes(&mut session.borrow_mut(), &goal, &operands);
            // Compiled code applies several functions in an order of its own, and may meet another fault first.
            let may_have_two_faults = goal.matches('(').count() > usize::from(goal.starts_with("R is"))
                && [&compiled, &called].iter().all(|outcome| outcome.contains("_error"));
            prop_assert!(compiled == called || may_have_two_faults, "compiled: {compiled}, called: {called}");
            Ok(())
        });
        result.unwrap_or_else(|error| panic!("iso = {iso}: {error}"));
    }
}

#[test]
fn one_compiled_operation_agrees_with_evaluation() {
    agree(expressions(1).prop_map(|expression| format!("R is {expression}")));
}

#[test]
fn a_compiled_expression_agrees_with_evaluation() {
    agree(expressions(3).prop_map(|expression| format!("R is {expression}")));
}

#[test]
fn a_compiled_comparison_agrees_with_evaluation() {
    let relations: Vec<&str> = Relation::NAMES.iter().map(|names| names.0).chain(["is"]).collect();
    let side = || prop_oneof![2 => expressions(0), 1 => expressions(1)];
    agree((side(), select(relations), side(), any::<bool>()).prop_map(|(left, relation, right, branches)| {
        let test = format!("{left} {relation} {right}");
        if branches { format!("({test} -> R = yes ; R = otherwise)") } else { format!("{test}, R = yes") }
    }));
}
