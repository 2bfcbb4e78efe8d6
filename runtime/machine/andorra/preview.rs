//! Whether a clause may apply, told by reading its head and leading comparisons where they are stored.
//!
//! Nothing is copied or bound, so it gives up where a binding would have to be followed, and the
//! caller then tries the clause for real.

use orlog_compiler::passes::andorra::relation_of;

use crate::program::Clause;
use crate::term::{Atom, Cell, Tag, Terms};

/// A clause with a variable beyond this many cells is not previewed.
const CELLS: usize = 32;
/// In place of the value of a clause's variable that no part of the goal has met.
const UNSET: Cell = Cell(u64::MAX - 2);

struct Preview<'a> {
    heap: &'a [Cell],
    clause: &'a [Cell],
    /// The goal's subterm for each of the clause's variables, by its cell.
    values: [Cell; CELLS],
    /// The variables that would be bound or waited for. Those from `first` on are this clause's.
    watch: &'a mut Vec<Cell>,
    first: usize,
    /// Where the bound ones end, once the head has matched.
    bound: usize,
}

/// `None` if it cannot tell. If the clause may apply, adds the variables that could decide it to `watch`.
#[inline]
pub fn may_apply(heap: &[Cell], clause: Clause, arguments: &[Cell], watch: &mut Vec<Cell>) -> Option<bool> {
    let (cells, first) = (Some(clause.cells()).filter(|cells| cells.len() <= 8 * CELLS)?, watch.len());
    let mut preview = Preview { heap, clause: cells, values: [UNSET; CELLS], watch, first, bound: 0 };
    let verdict = match preview.all(clause.arguments(), arguments) {
        Some(true) => preview.guards(clause.body()),
        other => other,
    };
    if verdict != Some(true) {
        watch.truncate(first);
    }
    verdict
}

impl Preview<'_> {
    fn all(&mut self, patterns: &[Cell], terms: &[Cell]) -> Option<bool> {
        for (&pattern, &term) in patterns.iter().zip(terms) {
            let own = match pattern.tag() {
                Tag::Ref if *self.values.get(pattern.index())? == UNSET => {
                    self.values[pattern.index()] = term;
                    continue;
                }
                Tag::Ref => self.heap.deref(self.values[pattern.index()]),
                _ => pattern,
            };
            let (term, is_goals) = (self.heap.deref(term), pattern.is_var());
            let matches = if term == own && (is_goals || !own.is_pointer()) {
                true
            } else if term.is_var() || own.is_var() {
                for var in [term, own].into_iter().filter(|cell| cell.is_var()) {
                    if self.watch[self.first..].contains(&var) {
                        return None;
                    }
                    self.watch.push(var);
                }
                true
            } else if !own.is_pointer() || own.tag() != term.tag() {
                false
            } else if is_goals || own.tag() == Tag::Boxed {
                return None;
            } else {
                (own.tag() == Tag::List || self.clause[own.index()] == self.heap[term.index()])
                    && self.all(self.clause.arguments(own), self.heap.arguments(term))?
            };
            if !matches {
                return Some(false);
            }
        }
        Some(true)
    }

    #[inline]
    fn guards(&mut self, mut body: Cell) -> Option<bool> {
        self.bound = self.watch.len();
        while body.tag() == Tag::Struct {
            let [goal, rest] = self.clause.matches(body, Atom::COMMA).unwrap_or([body, Cell::TRUE]);
            let Some(relation) = self.clause.functor(goal).and_then(relation_of) else { break };
            let sides = self.clause.arguments(goal);
            if let Some(left) = self.integer(sides[0])?
                && let Some(right) = self.integer(sides[1])?
                && !relation.holds(left.cmp(&right))
            {
                return Some(false);
            }
            body = rest;
        }
        Some(true)
    }

    /// The value of a sum or product of small integers, or `Some(None)` if it waits for a variable.
    fn integer(&mut self, expression: Cell) -> Option<Option<i64>> {
        if expression.is_var() {
            let value = *self.values.get(expression.index())?;
            let value = if value == UNSET { return Some(None) } else { self.heap.deref(value) };
            if value.is_var() && !self.watch[self.first..self.bound].contains(&value) {
                self.watch.push(value);
                return Some(None);
            }
            return value.as_small().map(Some);
        }
        let &[left, right] = self.clause.arguments(expression) else { return expression.as_small().map(Some) };
        let function = match self.clause.functor(expression)?.name() {
            Atom::PLUS => i64::checked_add,
            Atom::MINUS => i64::checked_sub,
            Atom::STAR => i64::checked_mul,
            _ => return None,
        };
        let Some(left) = self.integer(left)? else { return Some(None) };
        self.integer(right)?.map_or(Some(None), |right| function(left, right).map(Some))
    }
}
