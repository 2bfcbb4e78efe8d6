//! The choices of labeling: which variable, and where to cut its domain in two.
//!
//! The search itself is `library/clp/fd_labeling.pl`, so its choicepoints are ordinary ones.

use super::int::{Int, ZERO};
use super::kernel::{Solver, Step, require};
use super::variable::View;
use crate::term::{Cell, Error, Tag, Terms};

/// The numbers that the library gives the options.
const LEFTMOST: i64 = 0;
const FIRST_FAIL: i64 = 1;
const MOST_CONSTRAINED: i64 = 2;
const LEAST_MINIMUM: i64 = 3;
const AFTER_MINIMUM: i64 = 0;
const BEFORE_MAXIMUM: i64 = 1;

impl Solver<'_> {
    /// An error unless the list has only integers and variables with finite domains.
    pub fn require_finite(&self, list: Cell) -> Step {
        for x in self.m.list_of(list)? {
            let (low, high) = self.bounds(x);
            if !(low.is_finite() && high.is_finite()) {
                return Err(Error::expected("integer", x).into());
            }
        }
        Ok(())
    }

    /// The variable with the least key is chosen, and the leftmost of several.
    #[inline]
    fn key(&self, selection: i64, x: &View) -> Int {
        match selection {
            LEFTMOST => ZERO,
            FIRST_FAIL | MOST_CONSTRAINED => self.size(x),
            LEAST_MINIMUM => self.bounds(x.cell).0,
            _ => -&self.bounds(x.cell).1,
        }
    }

    /// `'$fd_choose'(+Selection, +Cut, +Variables, -Rest, -Position, -X, -Value)`. `Rest` starts at the first unbound
    /// variable, and is empty if there is none. The two parts are `X #=< Value` and `X #> Value`.
    pub fn choose(&mut self) -> Step {
        let [selection, cut, mut list, outputs @ ..] = self.m.args::<7>();
        let (selection, cut) = (self.m.integer_of(selection)?, self.m.integer_of(cut)?);
        let (mut rest, mut position) = (Cell::NIL, 0);
        let mut best: Option<(Int, View, i64)> = None;
        while list.tag() == Tag::List {
            let x = self.view(self.at(list.index()));
            position += 1;
            if x.cell.is_var() {
                let key = self.key(selection, &x);
                let is_last_word = selection == LEFTMOST || (selection == FIRST_FAIL && key == Int::Small(2));
                let is_better = best.as_ref().is_none_or(|(least, rival, _)| {
                    key < *least
                        || (selection == MOST_CONSTRAINED && key == *least && self.degree(&x) > self.degree(rival))
                });
                if best.is_none() {
                    rest = list;
                }
                if is_better {
                    best = Some((key, x, position));
                }
                if is_last_word {
                    break;
                }
            }
            list = self.m.deref(self.at(list.index() + 1));
        }
        self.steps += position as usize / 4;
        let Some((_, x, position)) = best else { return require(self.m.unify(outputs[0], Cell::NIL)?) };
        let (low, high) = self.bounds(x.cell);
        let value = match cut {
            AFTER_MINIMUM => low,
            BEFORE_MAXIMUM => high.previous(),
            _ => (&low + &high).div_toward_zero(&Int::Small(2)).min(high.previous()),
        };
        let results = [rest, Cell::small(position), x.cell, value.term(self.m)];
        outputs.into_iter().zip(results).try_for_each(|(output, result)| require(self.m.unify(output, result)?))
    }
}
