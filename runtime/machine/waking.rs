//! What binding an attributed variable costs the machine, and tests that may wake goals.
//!
//! While a wake-up is pending the machine has no fuel, so that the next call stops for it. The fuel
//! is only set aside: unless something else has asked for a poll, the slice then goes on.

use super::calling::SafePoint;
use super::{Machine, emulator};
use crate::term::{Atom, Cell, Error, Functor, Outcome, Store, Terms, atom};

/// What unifying two terms would do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trial {
    Fails,
    Succeeds,
    /// It binds an attributed variable, whose goals have the last word.
    Wakes,
}

impl Machine {
    /// Makes the next call stop for the pending wake-ups.
    pub(super) fn set_fuel_aside(&mut self) {
        let end = self.limits.slice_end.unwrap_or(self.clock_base);
        self.interrupt();
        self.limits.slice_end = Some(end);
    }

    /// Goes on with the slice once no wake-up is pending. False if it is time for a poll.
    pub(super) fn take_fuel_back(&mut self) -> bool {
        let left = self.limits.slice_end.take().map_or(0, |end| end - self.clock());
        if left > 0 {
            self.refuel(left as u64);
        }
        left > 0
    }

    /// Binds nothing.
    #[inline]
    pub fn try_unifying(&mut self, a: Cell, b: Cell) -> Result<Trial, Error> {
        self.tentatively(|m| {
            Ok(match m.unify(a, b)? {
                false => Trial::Fails,
                true if m.wakes.is_empty() => Trial::Succeeds,
                true => Trial::Wakes,
            })
        })
    }

    /// The variables that unifying two terms would bind, last first, each with its value.
    pub fn unifier(&mut self, a: Cell, b: Cell) -> Result<Option<Vec<[Cell; 2]>>, Error> {
        let mark = self.tr;
        self.tentatively(|m| {
            let unified = m.unify(a, b)?;
            Ok(unified.then(|| m.trail_entries(mark..m.tr).map(|(index, var)| [var, m.cells()[index]]).collect()))
        })
    }

    /// Ends a built-in, which may have been called inline, with the outcome of `\+ Goal`.
    pub fn succeed_unless(&mut self, goal: Cell) -> Outcome {
        let negation = self.compound(Atom::NOT, &[goal]);
        (self.x[self.first_argument], self.module, self.pc) = (negation, Atom::SYSTEM, emulator::CALL_GOAL.pc());
        Ok(true)
    }

    /// Calls the goal that an inline built-in has left. The clause then goes on at the safe point,
    /// with the outcome for [`Machine::test_has_passed`].
    pub(super) fn call_out_to_test(&mut self, point: SafePoint) {
        let (goal, outcome) = (self.x[self.first_argument], self.fresh_var());
        let spare = self.x.len() - 1;
        self.x[spare] = outcome;
        self.call_out_keeping(point, Some(spare), Functor::new(atom!("$test"), 2), &[goal, outcome]);
    }

    pub(super) fn test_has_passed(&self) -> bool {
        self.deref(self.x[self.x.len() - 1]) == Cell::TRUE
    }
}
