use super::indexing::{Outline, TableUse, select};
use super::*;
use crate::syntax::{Operators, ReadOptions, Reader};
use crate::term::Terms;
use crate::wam::{Next, Step};

struct Plain;

impl Surroundings for Plain {
    fn is_standard(&self, _: Atom, _: Functor) -> bool {
        true
    }

    fn checks_occurrences(&self) -> bool {
        false
    }

    fn auxiliary_name(&self) -> Option<Atom> {
        None
    }

    fn add_auxiliary(&self, _: Atom, _: &mut TermBuf, _: Cell) {}
}

fn each_clause<T>(text: &str, mut use_clause: impl FnMut(ClauseSource) -> T) -> Vec<T> {
    let (mut reader, mut terms, operators) = (Reader::new(text), TermBuf::default(), Operators::swi());
    let mut results = Vec::new();
    while let Some(read) = reader.next_term(&ReadOptions::new(&operators), &mut terms).unwrap() {
        let [head, body] = terms.matches(read.term, Atom::NECK).unwrap_or([read.term, Cell::TRUE]);
        let arguments = terms.arguments(head);
        results.push(use_clause(ClauseSource {
            module: Atom::USER,
            cells: &terms.0,
            arguments,
            body,
            matching: false,
        }));
    }
    results
}

fn listing(text: &str) -> Vec<String> {
    each_clause(text, |clause| compile_clause(clause, &Plain))[0]
        .iter()
        .map(|instruction| format!("{instruction:?}"))
        .collect()
}

#[test]
fn append_needs_no_move_and_no_environment() {
    assert_eq!(
        listing("app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs)."),
        [
            "GetList { from: x0, parts: [New(x3), New(x0)] }",
            "GetList { from: x2, parts: [Known(x3), New(x2)] }",
            "Execute { target: Predicate(user, app/3), arity: 3, arguments: [], deallocate: false }",
        ]
    );
}

#[test]
fn a_call_keeps_only_the_slots_that_are_read_later() {
    let code = listing("p(A, B) :- q(A), r(A), s(B).");
    let maps: Vec<&str> = code.iter().filter_map(|line| Some(line.split_once("slots: ")?.1)).collect();
    assert_eq!(maps, ["Some([0, 1]) } }", "Some([1]) } }"]);
}

#[test]
fn a_condition_of_tests_pushes_no_choicepoint() {
    let code = listing("p(X, Y) :- ( ( X > 0 ; \\+ X == Y ), Z is X + 1, Z < 9 -> q(Z) ; q(Y) ).");
    assert!(!code.iter().any(|line| line.starts_with("Try") || line.starts_with("Allocate")), "{code:#?}");
}

#[test]
fn guards_that_exclude_each_other_need_no_choicepoint() {
    let (steps, start) =
        select(&each_clause("t(X, Y, Y) :- X =< Y. t(X, Y, X) :- Y < X.", Outline::of), TableUse::ForLongChains);
    let Next::Step(start) = start else { panic!("{start:?}") };
    assert!(matches!(steps[start], Step::Guard { holds: Next::Clause(0), fails: Next::Clause(1), .. }), "{steps:?}");
}
