//! Cuts that remove more than plain choicepoints.
//!
//! `guarded` is the youngest choicepoint that is the floor, a join or a clean-up handler. A cut that
//! stays above it only moves `b`. One that passes it comes here: it waits if it would pass the
//! floor, cancels the tasks of the joins that it removes, and runs handlers, youngest first.

use super::stacks::FIXED;
use super::{Cause, Level, Machine, emulator};
use crate::term::{Atom, Cell, Error, Fault, Functor, Outcome, atom};

pub(super) enum Cutting {
    Done,
    Parked,
    /// Run this handler, and then cut again.
    Handler(Cell),
}

impl Machine {
    pub(super) fn update_guard(&mut self) {
        let join = self.speculation.joins.last().map(|join| join.level);
        self.guarded = self.speculation.floor.max(join).max(self.cleanups.last().copied()).unwrap_or(Level::BASE);
    }

    pub(super) fn passes_floor(&self, target: Level) -> bool {
        self.speculation.floor.is_some_and(|floor| target < floor)
    }

    pub(super) fn cut(&mut self, target: Level) -> Cutting {
        if self.passes_floor(target) {
            // Whenever this task goes on, the cut removes all of its joins.
            self.prune_joins(target, Cause::Cut(target));
            self.halt_with(super::Stop::Parked(Cause::Cut(target)));
            return Cutting::Parked;
        }
        if let Some(&cleanup) = self.cleanups.last().filter(|&&cleanup| cleanup > target) {
            self.prune_joins(cleanup, Cause::Cut(target));
            return Cutting::Handler(self.pop_cleanup());
        }
        self.prune_joins(target, Cause::Cut(target));
        self.pop_to(target);
        Cutting::Done
    }

    /// Removes the youngest clean-up choicepoint with all above it, and returns its handler.
    pub(super) fn pop_cleanup(&mut self) -> Cell {
        let level = self.cleanups.pop().expect("the caller has seen one");
        let handler = self.saved(level)[0];
        self.pop_to(self.choice(level).previous);
        self.update_guard();
        handler
    }

    /// False if the task has parked.
    pub(super) fn soft_cut(&mut self, level: Level) -> bool {
        if self.choice(level).alternative == emulator::DEAD.pc() {
            return true;
        }
        if self.speculation.floor.is_some_and(|floor| level <= floor) {
            self.halt_with(super::Stop::Parked(Cause::Cut(level)));
            return false;
        }
        self.prune_joins_at(level);
        if level == self.b {
            self.pop_choice();
        } else {
            let choice = self.choice_mut(level);
            (choice.alternative, choice.stamp) = (emulator::DEAD.pc(), choice.stamp | FIXED);
        }
        true
    }

    /// Pushes the choicepoint that holds a clean-up handler.
    pub fn push_cleanup(&mut self, handler: Cell) -> Level {
        self.push_choice(0, &[handler], emulator::CLEAN_UP.pc(), FIXED);
        self.cleanups.push(self.b);
        self.update_guard();
        self.b
    }

    /// Ends a built-in. If the goal under a handler has left no alternative, runs the handler.
    pub fn exit_cleanup(&mut self, level: Level) -> Outcome {
        if self.cleanups.last() != Some(&level) {
            return Ok(true);
        }
        let is_spent = |alternative| alternative == emulator::DEAD.pc() || alternative == emulator::CATCH.pc();
        let floor = self.speculation.floor.unwrap_or(Level::BASE);
        if !self
            .levels_from(self.b)
            .take_while(|&above| above > level.max(floor))
            .all(|above| is_spent(self.choice(above).alternative))
        {
            return Ok(true);
        }
        if floor >= level {
            return Err(Fault::NotLeftmost.into());
        }
        let handler = self.pop_cleanup();
        self.call_system(Functor::new(atom!("$clean_up"), 2), &[handler, atom!("exit").into()]);
        Ok(true)
    }

    /// Pushes the choicepoint of `catch/3`, whose environment is the current one.
    pub fn push_catch(&mut self, catcher: Cell, recovery: Cell) {
        self.push_choice(0, &[catcher, recovery], emulator::CATCH.pc(), FIXED);
    }

    /// Drops that choicepoint if the goal has left none of its own.
    pub fn exit_catch(&mut self) {
        if self.b > self.guarded && self.choice(self.b).alternative == emulator::CATCH.pc() {
            self.pop_choice();
        }
    }

    pub(super) fn clean_up_after_failure(&mut self) {
        let handler = self.pop_cleanup();
        self.call_system(Functor::new(atom!("$clean_up_and_fail"), 1), &[handler]);
    }

    /// The goal that runs a handler whose choicepoint was cut.
    pub(super) fn cut_handler(handler: Cell) -> (Functor, [Cell; 2]) {
        (Functor::new(atom!("$clean_up"), 2), [handler, Atom::CUT.into()])
    }

    pub fn is_root(&self) -> bool {
        self.speculation.floor.is_none()
    }

    /// In a speculative task, the signal that makes it wait and run the built-in again as the root.
    #[inline]
    pub fn require_leftmost(&self) -> Result<(), Error> {
        if self.is_root() { Ok(()) } else { Err(Fault::NotLeftmost.into()) }
    }
}
