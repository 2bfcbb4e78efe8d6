//! Determinate goals as futures.
//!
//! The goal that an environment will call next can be run by a thief in the meantime. The thief finds
//! it by running the continuation's own code, on a copy of the live slots, up to its first call. The
//! continuation is then pointed at a trampoline, so the owner pays nothing until it gets there. It
//! uses the result only if its call is a variant of the thief's, which makes a stale steal harmless.
//!
//! The thief's copy of the goal lies at the bottom of its heap and stays live, so collection never
//! moves it, and the result's pointers into it can be mapped back to the owner's own subterms.

use hashbrown::HashSet;

use super::stacks::{Frame, LINKS};
use super::{Cause, Level, Machine, Pc, Site, Speculation, Stop, TaskId, emulator};
use crate::program::{PredicateRef, Property};
use crate::term::{Atom, Attributes, Cell, Store, Tag, TermBuf, Terms};

/// No goal is taken from an environment with more slots.
const LARGEST_FRAME: usize = 1024;

/// The holder of the continuation that no environment has saved yet.
const IN_REGISTER: usize = usize::MAX;

/// A goal that a thief is running for this machine.
pub struct StolenGoal {
    pub task: TaskId,
    predicate: PredicateRef,
    /// The goal as it was copied: a structure at the start of the block.
    key: TermBuf,
    /// What the continuation was replaced by.
    trampoline: usize,
    /// The environment that makes the call.
    owner: usize,
    /// The owner's clock at the steal.
    given: Option<i64>,
}

/// A continuation, by the environment that holds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Continuation {
    holder: usize,
    cp: usize,
}

impl Continuation {
    pub fn site(self) -> Site {
        Site(self.cp, 0)
    }

    /// Those of `newer` that were in `older` too, oldest first. Both are youngest first.
    pub fn lasting<'a>(
        newer: &'a [Continuation],
        older: &'a [Continuation],
    ) -> impl Iterator<Item = Continuation> + 'a {
        newer.iter().rev().copied().filter(|own| {
            older.binary_search_by(|other| own.holder.cmp(&other.holder)).is_ok_and(|at| older[at] == *own)
        })
    }
}

/// What came of a stolen goal.
pub struct Solution {
    /// The thief's collected heap; empty if the goal failed.
    heap: Vec<Cell>,
    /// The goal has come down to this last call, which another thief is running.
    pub rest: Option<(Cell, StolenGoal)>,
    pub inferences: u64,
}

impl Solution {
    pub fn bytes(&self) -> usize {
        8 * self.heap.len()
    }
}

/// The owner's subterms, by the number of the key's cell that a pointer points to.
struct Originals {
    compounds: Vec<Cell>,
    variables: Vec<Cell>,
}

impl Machine {
    pub fn is_goal_task(&self) -> bool {
        self.speculation.input_cells > 0
    }

    /// Only a task that nothing but a cancellation can void may wait for a goal.
    pub fn may_give_goals(&self) -> bool {
        (self.is_root() || self.is_goal_task())
            && self.limits.alarms.is_empty()
            && self.store() == Cell::NIL
            && !self.tabling.is_under_way()
    }

    /// The continuations, youngest first.
    pub fn continuations(&self, most: usize) -> Vec<Continuation> {
        let frames = self.frames_from(Frame { top: self.e, cp: self.cp }).take(most);
        // What a suspended clause has saved is a place in mid-clause, which needs its registers.
        let frames = frames.filter(|frame| frame.cp != emulator::RESUME.pc());
        let saved = frames.map(|frame| Continuation { holder: frame.top, cp: self.caller(frame.top).cp as usize });
        [Continuation { holder: IN_REGISTER, cp: self.cp as usize }].into_iter().chain(saved).collect()
    }

    /// Whether a term has no attributed variable and at most this many cells.
    fn is_plain_within(&self, terms: &[Cell], mut cells: usize) -> bool {
        let mut pending = terms.to_vec();
        while let Some(term) = pending.pop().map(|term| self.deref(term)) {
            let size = self.boxed(term).map_or(self.arguments(term).len(), |(_, bytes)| bytes.len() / 8);
            if term.tag() == Tag::Attributed || size > cells {
                return false;
            }
            cells -= size;
            pending.extend(self.arguments(term).iter().filter(|argument| argument.is_pointer()));
        }
        true
    }

    /// Empties a machine, and makes it a speculative task with no choicepoint.
    fn begin_alone(&mut self, owner: &Machine) {
        (self.h, self.tr, self.frozen, self.serials_hold, self.stop) = (0, 0, 0, false, None);
        self.collector.forget_generations();
        self.make_heap_roots();
        self.cells_mut()[Machine::STRATEGY] = owner.cells()[Machine::STRATEGY];
        self.push_base();
        self.choice_mut(Level::BASE).alternative = emulator::FLOOR.pc();
        self.inherit_from(owner, Speculation { floor: Some(Level::BASE), ..Speculation::default() });
        self.cleanups.clear();
        self.update_guard();
    }

    /// Runs a continuation in `thief` up to its first call. The arguments are then in its registers.
    fn next_call(&mut self, thief: &mut Machine, frame: Frame, budget: usize) -> Option<PredicateRef> {
        let size = Some((frame.top - self.caller(frame.top).top) / 8 - LINKS).filter(|&size| size <= LARGEST_FRAME)?;
        let mut slots = vec![Cell::NIL; size];
        for offset in frame.live_slots() {
            slots[(frame.top - offset) / 8 - LINKS - 1] = Cell(self.frame_word(offset));
        }
        if !self.is_plain_within(&slots, budget) {
            return None;
        }
        let (h, mut block) = (self.h, TermBuf::default());
        let together = self.compound(Atom::CALL, &slots);
        self.copy_out(together, &mut block, Attributes::Drop);
        self.h = h;

        thief.begin_alone(self);
        let first = thief.append(&block.0) + 1;
        slots.copy_from_slice(&thief.cells()[first..first + size]);
        thief.push_frame(&slots, emulator::SOLVED.pc());
        // With its floor above everything, the thief stops at any cut.
        (thief.speculation.floor, thief.guarded) = (Some(Level::TOP), Level::TOP);
        (thief.pc, thief.cp, thief.polled_call) = (frame.cp, emulator::SOLVED.pc(), None);
        thief.interrupt();
        let has_called = matches!(thief.run(), Stop::Poll) && thief.b == Level::BASE;
        let (predicate, program) = (thief.polled_call.filter(|_| has_called)?, &self.world.program);
        program
            .definition(predicate)
            .filter(|own| !program.is_library(own.module) && !own.is(Property::Dynamic))
            .map(|_| predicate)
    }

    /// Makes `thief` a task for the goal that a continuation will call, if there is such a goal and it
    /// has at most `budget` cells. Returns the bytes copied.
    pub fn give_goal(
        &mut self,
        thief: &mut Machine,
        continuation: Continuation,
        task: TaskId,
        budget: usize,
    ) -> Option<usize> {
        let holder = Some(continuation.holder).filter(|&holder| holder != IN_REGISTER);
        let frame = holder.map_or(Frame { top: self.e, cp: self.cp }, |holder| self.caller(holder));
        let trampoline = self.trampoline(frame.cp).filter(|_| frame.top != 0)?;
        let predicate = self.next_call(thief, frame, budget)?;
        let (goal, mut key) = (thief.pending_goal(predicate), TermBuf::default());
        thief.copy_out(goal, &mut key, Attributes::Drop);

        thief.begin_alone(self);
        let goal = Cell::pointer(Tag::Struct, thief.append(&key.0));
        thief.speculation.input_cells = thief.h / 8;
        thief.push_frame(&[goal], emulator::SOLVED.pc());
        thief.spread_arguments(goal);
        (thief.cp, thief.pc) = (emulator::SOLVED.pc(), predicate.entry());

        match holder {
            Some(holder) => self.frames.slice_mut::<Pc>(holder)[holder / 8 - 2] = trampoline,
            None => self.cp = trampoline,
        }
        let bytes = 8 * key.0.len();
        let given = Some(self.clock());
        self.speculation.goals.push(StolenGoal {
            task,
            predicate,
            key,
            trampoline: trampoline as usize,
            owner: frame.top,
            given,
        });
        Some(bytes)
    }

    fn pending_goal(&mut self, predicate: PredicateRef) -> Cell {
        let arguments = self.x[..predicate.functor.arity()].to_vec();
        self.compound(Atom::CALL, &arguments)
    }

    /// Gives up the goals whose continuations are gone, or all of them. Returns the environments walked.
    pub fn abandon_goals(&mut self, all: bool, cause: Cause) -> usize {
        let mut walked = 0;
        for at in (0..self.speculation.goals.len()).rev() {
            // After a last call, the continuation is in another environment or in its register.
            let StolenGoal { owner, trampoline, .. } = self.speculation.goals[at];
            let mut frames = self
                .frames_from(Frame { top: self.e, cp: self.cp })
                .take_while(|frame| frame.top >= owner)
                .inspect(|_| walked += 1);
            let is_pending = !all && frames.any(|frame| frame.top == owner && frame.cp as usize == trampoline);
            drop(frames);
            if !is_pending {
                let goal = self.speculation.goals.remove(at);
                self.give_up(Some(goal.task), cause);
            }
        }
        if all {
            let task = self.speculation.awaited.take().map(|goal| goal.task);
            self.give_up(task, cause);
        }
        walked
    }

    /// The step of a trampoline: the next call is to be compared with the stolen goal.
    pub(super) fn approach_goal(&mut self, continuation: Pc) {
        if let Some(at) =
            self.speculation.goals.iter().rposition(|goal| goal.trampoline == self.pc as usize && goal.owner == self.e)
        {
            let goal = self.speculation.goals.remove(at);
            let earlier = self.speculation.awaited.replace(goal).map(|goal| goal.task);
            self.give_up(earlier, Cause::Goal);
            self.interrupt();
        }
        self.pc = continuation;
    }

    /// At a polled call, stops for the awaited goal if this is it.
    pub(super) fn meet_goal(&mut self, predicate: PredicateRef) -> bool {
        let Some(goal) = self.speculation.awaited.take() else { return false };
        if !(std::ptr::eq(goal.predicate, predicate)
            && self.wakes.is_empty()
            && self.limits.alarms.is_empty()
            && self.originals(&goal).is_some())
        {
            self.give_up(Some(goal.task), Cause::Goal);
            return false;
        }
        self.speculation.awaited = Some(goal);
        // A thief that has only this call left hands its result on, so that no chain of them waits.
        let is_last = self.is_goal_task() && self.cp == emulator::SOLVED.pc() && self.b == Level::BASE;
        self.halt_with(if is_last { Stop::Solved } else { Stop::Goal });
        true
    }

    /// Pairs the key's subterms with those of the call in the registers, if they are variants.
    fn originals(&self, goal: &StolenGoal) -> Option<Originals> {
        let key = &goal.key;
        let mut found = Originals { compounds: vec![Cell::NIL; key.0.len()], variables: vec![Cell::NIL; key.0.len()] };
        let mut pending: Vec<_> =
            key.arguments(Cell::pointer(Tag::Struct, 0)).iter().copied().zip(self.x.iter().copied()).collect();
        let mut taken = HashSet::new();
        while let Some((copy, own)) = pending.pop().map(|(copy, own)| (key.deref(copy), self.deref(own))) {
            if !copy.is_pointer() {
                (copy == own).then_some(())?;
                continue;
            }
            let known =
                if copy.is_var() { &mut found.variables[copy.index()] } else { &mut found.compounds[copy.index()] };
            if *known == own && own != Cell::NIL {
                continue;
            }
            let is_alike =
                copy.tag() == own.tag() && key.functor(copy) == self.functor(own) && key.boxed(copy) == self.boxed(own);
            (*known == Cell::NIL && is_alike && (!own.is_var() || taken.insert(own))).then_some(())?;
            *known = own;
            pending.extend(key.arguments(copy).iter().copied().zip(self.arguments(own).iter().copied()));
        }
        Some(found)
    }

    /// Whether a stolen goal has done something that its owner could not take over.
    pub fn has_strayed(&self) -> bool {
        self.speculation.has_strayed || self.speculation.log.bytes() > 0 || !self.speculation.reads.is_empty()
    }

    /// The result of a stolen goal that has stopped as solved or, without `succeeded`, at its floor.
    pub fn take_solution(&mut self, succeeded: bool) -> Option<Solution> {
        if self.has_strayed() || self.b != Level::BASE {
            return None;
        }
        let awaited = self.speculation.awaited.take_if(|_| succeeded);
        if let Some(goal) = &awaited {
            self.x[0] = self.pending_goal(goal.predicate);
        }
        if succeeded {
            self.collect(usize::from(awaited.is_some()), true);
        }
        let heap = if succeeded { self.cells().to_vec() } else { Vec::new() };
        Some(Solution { heap, rest: awaited.map(|goal| (self.x[0], goal)), inferences: self.inferences() })
    }

    /// The task whose goal this machine has stopped for, and the work that it has done since the steal.
    pub fn awaited_task(&self) -> Option<(TaskId, Option<u64>)> {
        self.speculation
            .awaited
            .as_ref()
            .map(|goal| (goal.task, goal.given.map(|then| (self.clock() - then).max(0) as u64)))
    }

    /// Goes on past the awaited goal with its result or, without one, calls it as usual.
    pub fn conclude_goal(&mut self, solution: Option<Solution>) {
        let goal = self.speculation.awaited.take().expect("the machine has stopped for a goal");
        let Some(Solution { heap, rest, inferences }) = solution else { return };
        self.inference_offset += inferences as i64;
        if heap.is_empty() {
            self.pc = emulator::FAIL.pc();
            return;
        }
        let originals = self.originals(&goal).expect("nothing has run since they were compared");
        let input = Machine::HEAP_ROOTS + goal.key.0.len();
        let at = self.allocate(heap.len() - input);
        let translate = |cell: Cell| match cell.index().checked_sub(input) {
            _ if !cell.is_pointer() => cell,
            Some(offset) => Cell::pointer(cell.tag(), at + offset),
            None if cell.is_var() => originals.variables[cell.index() - Machine::HEAP_ROOTS],
            None => originals.compounds[cell.index() - Machine::HEAP_ROOTS],
        };
        let mut raw = 0;
        for (own, &cell) in self.cells_mut()[at..].iter_mut().zip(&heap[input..]) {
            (*own, raw) = match raw {
                0 => (translate(cell), if cell.is_header() { cell.payload_cells() } else { 0 }),
                _ => (cell, raw - 1),
            };
        }
        for (&variable, &value) in
            originals.variables.iter().zip(&heap[Machine::HEAP_ROOTS..]).filter(|(variable, _)| variable.is_var())
        {
            if translate(value) != variable {
                self.bind(variable, translate(value));
            }
        }
        self.pc = emulator::PROCEED.pc();
        if let Some((call, goal)) = rest {
            let predicate = goal.predicate;
            self.spread_arguments(translate(call));
            // The steal was judged by the task that made it.
            let goal = StolenGoal { given: None, ..goal };
            (self.b0, self.pc, self.speculation.awaited) = (self.b, predicate.entry(), Some(goal));
            self.meet_goal(predicate);
        }
    }
}
