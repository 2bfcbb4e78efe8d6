//! Calls that compiled code does not make itself: closures, built-ins and woken goals.

use super::stacks::mapped;
use super::{Builtin, Cause, Effect, Level, Machine, Pc, Stop, emulator};
use crate::program::{MAX_ARITY, PredicateRef, Word, control_goals, may_cut, prepare_body, strip_module};
use crate::term::{Atom, Cell, Error, Functor, Outcome, Store, Tag, Terms, atom};

/// The predicates that were last looked up by name, so that a meta-call takes no lock.
pub struct Cache([Option<PredicateRef>; 256]);

impl Default for Cache {
    fn default() -> Cache {
        Cache([None; 256])
    }
}

/// A place in a clause where other code may run, and what is live there.
#[derive(Clone, Copy)]
pub(super) struct SafePoint {
    /// The two words before this address are the maps of live registers and of live slots.
    pub maps_end: Pc,
    pub resume: Pc,
}

/// Hides an address from the collector. Reclaiming still finds it, by clearing the tag.
fn hidden(address: Pc) -> Cell {
    Cell(address as u64 | Tag::Int as u64)
}

impl Machine {
    /// The name in the module, which need not be defined.
    #[inline]
    pub fn predicate(&mut self, module: Atom, functor: Functor) -> PredicateRef {
        let hash = (functor.cell().0.rotate_left(32) ^ u64::from(module.number()) << 20)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
            >> 56;
        let (cache, at) = (&mut self.recent_calls.0, hash as usize);
        let holds = |known: &PredicateRef| known.functor == functor && known.module == module;
        cache[at].filter(holds).or_else(|| cache[at ^ 1].filter(holds)).unwrap_or_else(|| {
            cache[at ^ 1] = cache[at];
            *cache[at].insert(self.world.program.predicate(module, functor))
        })
    }

    /// Makes the next step a call, with the arguments in the registers and the continuation set.
    #[inline]
    fn enter(&mut self, predicate: PredicateRef) {
        (self.b0, self.pc) = (self.b, predicate.entry());
        self.fuel -= 1;
        if self.fuel < 0 {
            self.poll(predicate.functor.arity());
        }
    }

    pub(super) fn call_system(&mut self, functor: Functor, arguments: &[Cell]) {
        self.x[..arguments.len()].copy_from_slice(arguments);
        (self.b0, self.pc) = (self.b, self.predicate(Atom::SYSTEM, functor).entry());
    }

    /// `call/N`: the first register is a goal, and the next `extra` are more arguments for it.
    pub(super) fn call_closure(&mut self, module: Atom, extra: usize) {
        match self.spread_closure(module, extra) {
            Ok(predicate) => self.enter(predicate),
            Err(error) => self.raise(error, self.pc, None),
        }
    }

    #[inline]
    fn spread_closure(&mut self, module: Atom, extra: usize) -> Result<PredicateRef, Error> {
        let (module, goal) = strip_module(self.cells(), module, self.x[0]);
        let own = self.callable(goal).ok_or_else(|| Error::expected("callable", goal))?;
        if own.arity() + extra > MAX_ARITY {
            return Err(Error::representation("max_procedure_arity"));
        }
        if own == Functor::new(Atom::COLON, 2) {
            return Err(Error::expected("module", self.deref(self.arguments(goal)[0])));
        }
        let functor = Functor::new(own.name(), own.arity() + extra);
        if extra > 0 {
            self.x.copy_within(1..=extra, own.arity());
        }
        self.spread_arguments(goal);
        if control_goals(functor).is_empty() && functor != Functor::new(Atom::COLON, 2) {
            return Ok(self.predicate(module, functor));
        }
        self.x[0] = if extra == 0 { goal } else { self.compound(functor.name(), &[self.x[0], self.x[1]]) };
        if functor.name() == Atom::COLON {
            return self.spread_closure(module, 0);
        }
        let mut body = prepare_body(self, self.x[0])?;
        if self.is_under_andorra() {
            body = self.with_regions(module, body);
        }
        // A live level tells a thief that it may be cut, and so may not answer out of turn.
        let level = if self.outlet.any_order && !may_cut(self.cells(), body) { Cell::NIL } else { self.b.cell() };
        self.x[..3].copy_from_slice(&[body, module.into(), level]);
        Ok(self.predicate(Atom::SYSTEM, Functor::new(atom!("$interpret"), 3)))
    }

    #[inline]
    pub(super) fn spread_arguments(&mut self, goal: Cell) {
        let arguments = self.heap.slice::<Cell>(self.h).arguments(goal);
        self.x.iter_mut().zip(arguments).for_each(|(register, argument)| *register = *argument);
    }

    /// Ends the built-in by calling `goal` in `module` in its place.
    pub fn tail_call(&mut self, module: Atom, goal: Cell) -> Outcome {
        (self.x[0], self.module, self.pc) = (goal, module, emulator::CALL_GOAL.pc());
        Ok(true)
    }

    /// Ends the built-in by unifying `template` with each of `answers` in turn, on backtracking.
    pub fn unify_each(&mut self, template: Cell, answers: &[Cell]) -> Outcome {
        // Leaving out those that cannot match leaves no choicepoint after the last that can.
        let can_match = |m: &mut Machine, answer| m.tentatively(|m| m.unify_unchecked(template, answer));
        let answers: Vec<Cell> =
            answers.iter().copied().filter(|&answer| answers.len() == 1 || can_match(self, answer)).collect();
        match answers[..] {
            [] => Ok(false),
            [only] => self.unify(template, only),
            _ => {
                let list = self.list(&answers);
                self.call_system(Functor::new(atom!("$each"), 2), &[list, template]);
                Ok(true)
            }
        }
    }

    #[inline]
    pub(super) fn call_builtin(&mut self, builtin: &Builtin, module: Atom) {
        if builtin.effect >= Effect::Leftmost {
            if !self.is_root() {
                return self.halt_with(Stop::Parked(Cause::Builtin(builtin.functor)));
            }
            if self.world.fence.is_up() && self.stops_at_fence(builtin) {
                return;
            }
            if builtin.effect == Effect::Barrier {
                self.cancel_speculation(Cause::Builtin(builtin.functor));
            }
        }
        let step = std::mem::replace(&mut self.pc, emulator::PROCEED.pc());
        (self.module, self.first_argument, self.activity) = (module, 0, &raw const *builtin as usize);
        let outcome = (builtin.run)(self);
        self.activity = 0;
        match outcome {
            Ok(true) => {}
            Ok(false) => self.pc = emulator::FAIL.pc(),
            Err(error) => self.raise(error, step, Some(builtin.functor)),
        }
        if self.settings_are_stale {
            self.refresh_settings();
        }
    }

    /// Runs a pure built-in on arguments that are not in the first registers. Returns its result,
    /// unless it has raised an error.
    #[inline]
    pub(super) fn call_inline(&mut self, builtin: &Builtin, arguments: [Cell; 3]) -> Option<bool> {
        self.first_argument = self.x.len() - 3;
        self.x[self.first_argument..].copy_from_slice(&arguments);
        (builtin.run)(self).map_err(|error| self.raise(error, self.pc, Some(builtin.functor))).ok()
    }

    pub(super) fn refresh_settings(&mut self) {
        let old = std::mem::replace(&mut self.settings, self.world.flags.settings());
        self.settings_are_stale = false;
        if old.occurs_check != self.settings.occurs_check {
            self.world.program.recompile();
        }
    }

    /// Calls a system predicate from the middle of a clause, which then goes on at the safe point.
    pub(super) fn call_out(&mut self, point: SafePoint, functor: Functor, arguments: &[Cell]) {
        self.call_out_keeping(point, None, functor, arguments);
    }

    /// Also saves one register that is not in the safe point's map.
    pub(super) fn call_out_keeping(
        &mut self,
        point: SafePoint,
        extra: Option<usize>,
        functor: Functor,
        arguments: &[Cell],
    ) {
        // SAFETY: the encoder writes both maps at the end of an instruction that is a safe point.
        let (registers, slots): (Word, Word) = unsafe { (*point.maps_end.sub(2), *point.maps_end.sub(1)) };
        let continuation = if slots == 0 { self.cp } else { point.maps_end };
        self.suspend(mapped(registers).chain(extra), continuation, point.resume);
        self.call_system(functor, arguments);
    }

    /// Saves registers in an environment, and makes the continuation the one that restores them.
    pub(super) fn suspend(&mut self, registers: impl Iterator<Item = usize>, continuation: Pc, resume: Pc) {
        let saved: Vec<Cell> = registers.flat_map(|i| [Cell::small(i as i64), self.x[i]]).collect();
        let saved = self.compound(Atom::CALL, &saved);
        self.push_frame(&[saved, self.b0.cell(), hidden(resume), hidden(self.cp)], continuation);
        self.cp = emulator::RESUME.pc();
    }

    pub(super) fn resume(&mut self) {
        let saved = self.heap.slice::<Cell>(self.h).arguments(Cell(self.frame_word(self.e - 24)));
        for pair in saved.chunks_exact(2) {
            self.x[pair[0].index()] = pair[1];
        }
        let (b0, pc, cp) = (Level::of(self.slot(1)), self.slot(2).0 & !7, self.slot(3).0 & !7);
        self.pop_frame();
        (self.b0, self.pc, self.cp) = (b0.min(self.b), pc as Pc, cp as Pc);
    }

    /// The predicate that runs the pending wake-ups, and its argument.
    pub(super) fn take_wakes(&mut self) -> (Functor, [Cell; 1]) {
        if self.store_is_open() {
            let mut lists = Cell::NIL;
            while let Some(var) = self.wakes.pop() {
                lists = self.cons(self.cells()[var.index() + 1], lists);
            }
            return (Functor::new(atom!("$wake_records"), 1), [lists]);
        }
        let wakes: Vec<Cell> = std::mem::take(&mut self.wakes)
            .into_iter()
            .map(|var| {
                let (value, attributes) = (self.cells()[var.index()], self.cells()[var.index() + 1]);
                self.compound(Atom::MINUS, &[attributes, value])
            })
            .collect();
        (Functor::new(atom!("$wake"), 1), [self.list(&wakes)])
    }
}
