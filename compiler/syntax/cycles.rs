//! What the writer must know of a term as a graph: where it loops, and which variables repeat.

use hashbrown::HashMap;

use super::spelling::write_variable_letter;
use crate::term::{Cell, Terms};

/// Notices that a depth-first walk is going round in circles, in constant time a step.
///
/// This is Brent's method along the path from the root: each term is compared with its ancestor
/// at the last depth that was a power of two.
pub(super) struct Landmarks([Cell; usize::BITS as usize]);

impl Landmarks {
    pub fn new() -> Landmarks {
        Landmarks([Cell::NIL; _])
    }

    /// Records a visit to a compound term. The root has depth 1.
    #[inline]
    pub fn is_revisit(&mut self, term: Cell, depth: usize) -> bool {
        if depth.is_power_of_two() {
            self.0[depth.ilog2() as usize] = term;
            return false;
        }
        self.0[depth.ilog2() as usize] == term
    }
}

/// Subterms that contain themselves, at least one on each cycle, in the order they are first met.
pub(super) fn cycle_points(terms: &(impl Terms + ?Sized), root: Cell) -> Vec<Cell> {
    struct Visit {
        order: usize,
        open: bool,
        loops: bool,
    }
    let mut visits: HashMap<Cell, Visit> = HashMap::new();
    let mut stack = vec![(terms.deref(root), false)];
    while let Some((term, leaving)) = stack.pop() {
        match visits.get_mut(&term) {
            Some(visit) if leaving => visit.open = false,
            Some(visit) => visit.loops |= visit.open,
            None if term.is_compound() => {
                visits.insert(term, Visit { order: visits.len(), open: true, loops: false });
                stack.push((term, true));
                stack.extend(terms.arguments(term).iter().rev().map(|&argument| (terms.deref(argument), false)));
            }
            None => {}
        }
    }
    let mut points: Vec<_> = visits.into_iter().filter(|(_, visit)| visit.loops).collect();
    points.sort_by_key(|(_, visit)| visit.order);
    points.into_iter().map(|(term, _)| term).collect()
}

/// The names that SWI-Prolog's `write_canonical/1` gives: `_` to a variable that is written once,
/// and `A`, `B` and so on to the others.
pub fn canonical_variable_names(terms: &(impl Terms + ?Sized), root: Cell) -> Vec<(Cell, String)> {
    let mut repeated: HashMap<Cell, bool> = HashMap::new();
    let mut variables = Vec::new();
    let mut stack = vec![root];
    while let Some(term) = stack.pop() {
        let term = terms.deref(term);
        if term.is_atomic() {
            continue;
        }
        // A shared subterm is entered twice, which is enough to see its variables repeat.
        match repeated.get(&term) {
            Some(true) => continue,
            Some(false) => {}
            None => variables.extend(term.is_var().then_some(term)),
        }
        repeated.entry(term).and_modify(|again| *again = true).or_insert(false);
        stack.extend(terms.arguments(term).iter().rev());
    }
    let mut letters = 0;
    let name = |variable: Cell| {
        let mut name = String::new();
        if repeated[&variable] {
            write_variable_letter(&mut name, letters);
            letters += 1;
        } else {
            name.push('_');
        }
        (variable, name)
    };
    variables.into_iter().map(name).collect()
}
