//! `Head, Guard => Body` as an ordinary clause whose head cannot bind the caller's variables.

use hashbrown::HashSet;

use crate::atom;
use crate::term::{Atom, Cell, Store, TermBuf, Terms};

/// The new head's arguments and the new body.
pub fn rewrite(terms: &mut TermBuf, arguments: &[Cell], rule: Cell) -> (Vec<Cell>, Cell) {
    let mut seen = HashSet::new();
    let mut patterns = Vec::new();
    let mut stand_in = |terms: &mut TermBuf, patterns: &mut Vec<(Cell, Cell)>, pattern: Cell| {
        let pattern = terms.deref(pattern);
        if pattern.is_var() && seen.insert(pattern) {
            return pattern;
        }
        let variable = terms.fresh_var();
        patterns.push((variable, pattern));
        variable
    };
    let head = arguments.iter().map(|&argument| stand_in(terms, &mut patterns, argument)).collect();

    let mut goals = Vec::new();
    let mut done = 0;
    while let Some(&(variable, pattern)) = patterns.get(done) {
        done += 1;
        let Some(functor) = terms.functor(pattern) else {
            goals.push(terms.compound(atom!("=="), &[variable, pattern]));
            continue;
        };
        let parts = terms.arguments(pattern).to_vec();
        let parts: Vec<Cell> = parts.into_iter().map(|part| stand_in(terms, &mut patterns, part)).collect();
        let shell = terms.compound(functor.name(), &parts);
        goals.extend([terms.compound(atom!("nonvar"), &[variable]), terms.compound(Atom::EQUALS, &[variable, shell])]);
    }
    let [guard, body] = terms.matches(rule, Atom::RULE).expect("a matching clause is stored as a rule");
    goals.extend([guard, Atom::CUT.into()]);
    (head, goals.into_iter().rfold(body, |rest, goal| terms.compound(Atom::COMMA, &[goal, rest])))
}
