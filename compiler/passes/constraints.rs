//! The comparisons of `library(clpfd)`, as plain arithmetic when their variables turn out to be integers.
//!
//! `X #= Y + 1` tries `integer(Y), var(X) -> X is Y + 1` and `integer(Y), integer(X) -> X =:= Y + 1` before it calls
//! the library. Only the compiled code changes, so `clause/2` and `listing/1` show what was written.

use crate::atom;
use crate::term::{Atom, Cell, Store, TermBuf, Terms};

/// A larger expression is left to the library, which bounds our recursion.
const MOST_NODES: usize = 64;

/// Pairs of a test and a goal that does what the constraint would, if the test succeeds.
pub fn shortcuts(terms: &mut TermBuf, goal: Cell) -> Option<Vec<(Cell, Cell)>> {
    let name = terms.functor(goal)?.name();
    let [left, right] = terms.matches(goal, name)?;
    let arithmetic = match name.text() {
        "#=" => atom!("=:="),
        "#\\=" => atom!("=\\="),
        "#<" => Atom::LESS,
        "#>" => Atom::GREATER,
        "#=<" => atom!("=<"),
        "#>=" => atom!(">="),
        _ => return None,
    };
    let mut reader = Reader { terms, tests: Vec::new(), variables: Vec::new(), nodes: 0 };
    let mut cases = Vec::new();
    for (result, expression) in [(left, right), (right, left)] {
        if name == atom!("#=") && result.is_var() {
            let value = reader.expression(expression)?;
            let is_free = reader.terms.compound(atom!("var"), &[result]);
            reader.tests.push(is_free);
            cases.push((reader.take_tests(), reader.terms.compound(atom!("is"), &[result, value])));
        }
    }
    let sides = [reader.expression(left)?, reader.expression(right)?];
    cases.push((reader.take_tests(), reader.terms.compound(arithmetic, &sides)));
    Some(cases)
}

struct Reader<'a> {
    terms: &'a mut TermBuf,
    /// What must hold, in this order, for the expressions so far to have the same value in `is/2`.
    tests: Vec<Cell>,
    variables: Vec<Cell>,
    nodes: usize,
}

impl Reader<'_> {
    fn take_tests(&mut self) -> Cell {
        (self.variables, self.nodes) = (Vec::new(), 0);
        let tests = std::mem::take(&mut self.tests).into_iter().rev();
        tests.reduce(|rest, test| self.terms.compound(Atom::COMMA, &[test, rest])).unwrap_or(Cell::TRUE)
    }

    fn expression(&mut self, term: Cell) -> Option<Cell> {
        let term = self.terms.deref(term);
        self.nodes = Some(self.nodes + 1).filter(|&nodes| nodes <= MOST_NODES)?;
        if term.is_var() && !self.variables.contains(&term) {
            self.variables.push(term);
            self.tests.push(self.terms.compound(atom!("integer"), &[term]));
        }
        if term.is_var() || term.as_small().is_some() {
            return Some(term);
        }
        let name = self.terms.functor(term)?.name();
        let mut arguments = self.terms.arguments(term).to_vec();
        let guard = match (name.text(), &arguments[..]) {
            ("?" | "#", &[inner]) if !self.terms.deref(inner).is_compound() => return self.expression(inner),
            ("+" | "-" | "*" | "min" | "max" | "/\\" | "\\/" | "xor", [_, _]) | ("-" | "abs" | "\\", [_]) => None,
            ("//" | "div" | "mod" | "rem", [_, _]) => Some(atom!("=\\=")),
            ("^" | "<<" | ">>", [_, _]) => Some(atom!(">=")),
            _ => return None,
        };
        for argument in &mut arguments {
            *argument = self.expression(*argument)?;
        }
        if let Some(guard) = guard.filter(|_| arguments[1].as_small().is_none_or(|n| n <= 0)) {
            self.tests.push(self.terms.compound(guard, &[arguments[1], Cell::small(0)]));
        }
        Some(self.terms.compound(name, &arguments))
    }
}
