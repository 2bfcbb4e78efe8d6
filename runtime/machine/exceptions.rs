//! Raising an error and unwinding to its catcher.
//!
//! A catcher is active while the environment of its `catch/3` is among the current one's callers.
//! The ball `unwind(_)` stops a query from outside, and only a catcher that names it takes it.

use super::stacks::Frame;
use super::{Cause, Ending, Level, Machine, Pc, Signal, Stop, emulator};
use crate::term::{Atom, Attributes, Cell, Error, Fault, Functor, Store, TermBuf, Terms, atom};

impl Machine {
    /// Acts on an error of the step at `step`, which was running the predicate `within`.
    #[cold]
    pub(super) fn raise(&mut self, error: Error, step: Pc, within: Option<Functor>) {
        match *error.0 {
            Fault::NotLeftmost => {
                self.pc = step;
                self.halt_with(Stop::Parked(within.map_or(Cause::Effect, Cause::Builtin)));
            }
            Fault::Halt(_) if !self.is_root() => self.raise(Fault::NotLeftmost.into(), step, within),
            Fault::Halt(status) => self.end(Ending::Halted(status)),
            Fault::Interrupted => {
                // The poll at this call throws first, unless a time-out is unwinding already.
                let goal = self.compound(atom!("throw"), &[atom!("time_limit_exceeded").into()]);
                let _ = self.yield_to_signal(goal);
            }
            _ => {
                let error = match within {
                    Some(functor) if !functor.name().text().starts_with('$') => error.within(functor),
                    _ => error,
                };
                let world = self.world.clone();
                let ball = error.to_term(self, |text| world.atoms.intern(text)).expect("the other faults have terms");
                self.note_raise(step);
                self.throw(ball);
            }
        }
    }

    /// Makes the next step the throwing of a ball.
    pub(super) fn throw(&mut self, ball: Cell) {
        (self.x[0], self.pc) = (ball, emulator::THROW.pc());
    }

    /// The choicepoints above the floor with this alternative whose goals are running, youngest first.
    pub(super) fn active(&self, alternative: Pc) -> impl Iterator<Item = Level> + '_ {
        let floor = self.speculation.floor.unwrap_or(Level::BASE);
        let mut frames = self.frames_from(Frame { top: self.e, cp: self.cp }).map(|frame| frame.top).peekable();
        self.levels_from(self.b).take_while(move |&level| level > floor).filter(move |&level| {
            let choice = self.choice(level);
            choice.alternative == alternative && {
                while frames.next_if(|&top| top > choice.e).is_some() {}
                frames.peek() == Some(&choice.e)
            }
        })
    }

    /// Throws the ball in the first register.
    pub(super) fn unwind(&mut self) {
        let mut block = TermBuf::default();
        let attributes = if self.store_is_open() { Attributes::Drop } else { Attributes::Keep };
        let ball = self.copy_out(self.x[0], &mut block, attributes);
        self.note_throw(&block);
        let signal = block.matches(ball, atom!("unwind")).and_then(|[name]| Signal::named(name.as_atom()?));
        let ends_trial = self.world.fence.is_trial() && block.matches::<1>(ball, atom!("$inference_limit")).is_some();
        if ends_trial {
            // A trial has two alarms, and the other must not go off in its catcher.
            self.limits.alarms.clear();
        }
        let must_be_named = signal.is_some() || ends_trial;
        self.wakes.clear();
        loop {
            let catcher = self.active(emulator::CATCH.pc()).next();
            if let (None, Some(floor)) = (catcher, self.speculation.floor) {
                self.hold_backtrace(&block);
                self.prune_joins(floor, Cause::Throw);
                self.x[0] = ball.shifted(self.append(&block.0));
                return self.halt_with(Stop::Parked(Cause::Throw));
            }
            let target = catcher.unwrap_or(Level::BASE);
            if let Some(&cleanup) = self.cleanups.last().filter(|&&cleanup| cleanup > target) {
                let mut running = self.active(emulator::CLEAN_UP.pc()).peekable();
                let ending = if running.next_if_eq(&cleanup).is_some() {
                    atom!("exception")
                } else {
                    atom!("external_exception")
                };
                // The ball is thrown again from inside the next goal that is still running.
                let outer = running.next().map_or(target, |outer| outer.max(target));
                drop(running);
                self.hold_backtrace(&block);
                self.abandon(cleanup);
                let handler = self.pop_cleanup();
                (self.e, self.cp) = (self.choice(outer).e, self.choice(outer).cp);
                let ball = ball.shifted(self.append(&block.0));
                let ending = self.compound(ending, &[ball]);
                return self.call_system(Functor::new(atom!("$clean_up_and_throw"), 2), &[handler, ending]);
            }
            let Some(catcher) = catcher else {
                self.abandon(Level::BASE);
                return self.end(signal.map_or(Ending::Threw(block, ball), Ending::Stopped));
            };
            self.abandon(catcher);
            let &[pattern, recovery] = self.saved(catcher) else { unreachable!("a catcher saves two cells") };
            let copy = ball.shifted(self.append(&block.0));
            let takes = !(must_be_named && self.deref(pattern).is_var()) && self.unify(pattern, copy).unwrap_or(false);
            if !takes {
                self.restore(catcher);
            }
            self.pop_choice();
            self.pop_frame();
            if takes {
                self.interrupt();
                (self.x[0], self.module, self.pc) = (recovery, Atom::USER, emulator::CALL_GOAL.pc());
                return;
            }
        }
    }

    /// Goes back to a choicepoint, giving up the tasks and bags that are younger.
    fn abandon(&mut self, level: Level) {
        self.prune_joins(level, Cause::Throw);
        self.drop_bags(level);
        self.abandon_tables(level);
        self.restore(level);
    }
}
