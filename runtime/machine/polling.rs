//! What a machine attends to when its fuel runs out: wake-ups, collection, limits and alarms.
//!
//! Every call takes one unit of fuel, and compiled code uses a bounded amount of each stack for each
//! unit. One decrement therefore stands for all overflow checks too, as long as each poll leaves
//! the regions their slack.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::Instant;

use orlog_compiler::wam::UNRESERVED_CELLS;
use parking_lot::MutexGuard;

use super::region::SLACK;
use super::stacks::{Frame, HEADER};
use super::{Cause, Level, Machine, Stop, emulator};
use crate::io::{Input, Patience, Stream};
use crate::program::{AtomMarks, Roots, Span};
use crate::term::{Atom, Cell, Error, Store, Terms, atom};

/// The most calls between two polls. It is prime, so that polls do not keep time with a loop.
pub const SLICE: u64 = 1021;

// A unit of fuel may pay for a choicepoint, a head and the rest of a caller's body.
const _: () = assert!(SLICE as usize * 8 * (2 * UNRESERVED_CELLS + 24) < SLACK);

/// Why a query was stopped from outside. It unwinds, and its clean-up handlers run.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Signal {
    Timeout,
    Interrupt,
    Terminate,
}

impl Signal {
    pub const ALL: [Signal; 3] = [Signal::Timeout, Signal::Interrupt, Signal::Terminate];

    fn name(self) -> Atom {
        Atom::new(["timeout", "interrupt", "terminate"][self as usize])
    }

    pub(super) fn named(name: Atom) -> Option<Signal> {
        Signal::ALL.into_iter().find(|signal| signal.name() == name)
    }
}

/// When a limit on a goal is reached.
#[derive(Clone, Copy)]
pub enum Alarm {
    At(Instant),
    Inferences(u64),
}

pub struct Limits {
    /// Each with the number that removes it, and that its ball carries. Only the root has any.
    pub alarms: Vec<(i64, Alarm)>,
    alarms_set: i64,
    /// The query's pending signal and its time-out, for built-ins that wait.
    pub watched: (Arc<AtomicU8>, Option<Instant>),
    has_waited: bool,
    slice: u64,
    /// The clock at which the slice ends, while its fuel is set aside for a wake-up.
    pub(super) slice_end: Option<i64>,
    /// How many registers were live at the last poll.
    pub live_registers: usize,
    /// The most that the stacks and bags have held.
    pub peak_bytes: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            alarms: Vec::new(),
            alarms_set: 0,
            watched: Default::default(),
            has_waited: false,
            slice: SLICE,
            slice_end: None,
            live_registers: 0,
            peak_bytes: 0,
        }
    }
}

impl Machine {
    /// The work done on this line of computation: calls, and a charge for long built-ins.
    #[inline]
    pub fn clock(&self) -> i64 {
        self.clock_base - self.fuel
    }

    /// Calls made so far in this query, by this task and those to its left that it has joined.
    pub fn inferences(&self) -> u64 {
        (self.clock() + self.inference_offset) as u64
    }

    /// Counts work that is no inference.
    #[inline(always)]
    pub fn charge(&mut self, units: usize) {
        self.fuel -= units as i64;
        self.inference_offset -= units as i64;
    }

    /// Makes the next call poll.
    pub(super) fn interrupt(&mut self) {
        self.refuel(0);
    }

    /// At most [`SLICE`] after a poll, and never more fuel than there was at any other time.
    pub(super) fn refuel(&mut self, fuel: u64) {
        (self.clock_base, self.fuel) = (self.clock() + fuel as i64, fuel as i64);
        self.limits.slice_end = None;
    }

    /// How many calls the next slices have, from 1 to [`SLICE`].
    pub fn set_slice(&mut self, slice: u64) {
        self.limits.slice = slice.clamp(1, SLICE);
        self.refuel(self.limits.slice.min(self.fuel.max(0) as u64));
    }

    pub fn bytes_in_use(&self) -> usize {
        self.h + self.frames_top() + self.b.0 + self.tr + self.bags.iter().map(|bag| bag.bytes()).sum::<usize>()
    }

    /// Roughly the memory that the machine holds on to, in use or not.
    pub fn footprint(&self) -> usize {
        self.limits.peak_bytes.max(self.bytes_in_use())
    }

    /// An error if `cells` more would pass the stack limit. Ask before building what a user sized.
    pub fn admit_cells(&self, cells: usize) -> Result<(), Error> {
        if cells < SLACK / 64 {
            return Ok(());
        }
        // Garbage does not count. It is collected at the next call, which finds a true overflow.
        let bytes = cells.saturating_mul(8).saturating_add(self.collector.old_top.min(self.settings.stack_limit / 2));
        if bytes > self.speculation.allowance {
            self.require_leftmost()?;
        }
        if bytes > self.settings.stack_limit { Err(self.overflow("")) } else { Ok(()) }
    }

    fn overflow(&self, detail: &str) -> Error {
        let megabytes = self.settings.stack_limit as f64 / f64::from(1 << 20);
        Error::resource("stack_overflow").with_message(format!("stack limit ({megabytes:.1} MB) exceeded{detail}"))
    }

    /// Names the predicate that most of the youngest environments or choicepoints belong to.
    fn culprit(&self) -> String {
        let frames = self.frames_from(Frame { top: self.e, cp: self.cp }).map(|frame| frame.cp);
        let choices = self.levels_from(self.b).map(|level| self.choice(level).alternative);
        let mut sample: Vec<_> =
            if self.frames_top() >= self.b.0 { frames.take(256).collect() } else { choices.take(256).collect() };
        if sample.len() < 256 {
            sample = [self.pc].into_iter().chain(sample).collect();
        } else {
            let all = sample.clone();
            sample.sort_by_key(|&pc| std::cmp::Reverse(all.iter().filter(|&&other| other == pc).count()));
        }
        sample.dedup();
        let place = sample.into_iter().take(8).find_map(|pc| self.describe_user_code(pc));
        place.map_or_else(String::new, |place| format!(" in {place}"))
    }

    /// The predicate and line of an address in code, unless that is the library's.
    pub(super) fn describe_user_code(&self, pc: super::Pc) -> Option<String> {
        let program = &self.world.program;
        let (predicate, source) =
            program.locate(pc as usize).filter(|(predicate, _)| !program.is_library(predicate.module))?;
        let place = source.map_or_else(String::new, |source| format!(" ({source})"));
        Some(format!("{:?}{place}", predicate.functor)).filter(|_| predicate.clauses.count() > 0)
    }

    /// Makes room on every stack for a clause that uses more than fuel pays for.
    pub(super) fn reserve(&mut self, bytes: usize) {
        let frames_top = self.frames_top();
        self.heap.require(self.h + bytes);
        self.frames.require(frames_top + bytes);
        self.choices.require(self.b.0 + HEADER + bytes);
        self.trail.require(self.tr + bytes);
        self.charge(bytes / 1024);
    }

    /// The machine is about to go to the entry of a predicate.
    pub(super) fn poll_at_call(&mut self, predicate: crate::program::PredicateRef) {
        self.polled_call = Some(predicate);
        if self.meet_goal(predicate) {
            return;
        }
        if self.defer_if_over_budget(predicate) {
            self.poll(0);
            return self.interrupt();
        }
        self.poll(predicate.functor.arity());
    }

    pub(super) fn poll_before_retry(&mut self) {
        self.inference_offset -= 1;
        self.pc = emulator::FAIL.pc();
        self.poll(0);
    }

    /// The machine is about to go to `pc`, with this many live registers and `cp` as continuation.
    #[cold]
    pub(super) fn poll(&mut self, mut registers: usize) {
        if !self.wakes.is_empty() {
            // The callee's cut must spare the choicepoints that the woken goals leave.
            self.b0 = Level::TOP;
            self.suspend(0..registers, self.cp, self.pc);
            let (functor, arguments) = self.take_wakes();
            self.call_system(functor, &arguments);
            registers = arguments.len();
        }
        if self.take_fuel_back() {
            return;
        }
        self.limits.live_registers = registers;
        self.halt_with(Stop::Poll);
        self.consider_compiling(self.limits.slice as i64);
        self.limits.peak_bytes = self.footprint();
        self.activity = super::profiler::COLLECTING;
        let fits = self.collect_if_due(registers);
        let mut atoms_fit = true;
        if self.is_root()
            && self.world.reclaiming_is_due()
            && !self.outlet.has_early_answers()
            && !self.tabling.is_under_way()
        {
            let sweeps_atoms = self.world.atoms_are_due();
            if sweeps_atoms {
                // Garbage on the heap would keep the atoms that it names.
                self.collect(registers, self.collector.old_top < self.world.atoms.bytes().max(8 << 20));
            }
            self.reclaim(false);
            atoms_fit = !sweeps_atoms || self.world.atoms.bytes() <= self.settings.database_limit;
        }

        self.activity = 0;

        let frames_top = self.frames_top();
        // The heap has room to spare, so that the error can be built once the system refuses more.
        let has_room = self.heap.provide(self.h + SLACK)
            && self.frames.provide(frames_top)
            && self.choices.provide(self.b.0 + HEADER)
            && self.trail.provide(self.tr);
        if !(fits && has_room) {
            if !self.is_root() {
                // It polls again as soon as it runs, and is then judged by its new place.
                self.interrupt();
                return self.halt_with(Stop::Parked(Cause::Memory));
            }
            let error = if has_room {
                self.overflow(&self.culprit())
            } else {
                Error::resource("memory").with_message(format!("out of memory{}", self.culprit()))
            };
            self.interrupt();
            self.collector.has_overflowed = true;
            return self.raise(error, self.pc, None);
        }
        if !atoms_fit {
            let megabytes = self.settings.database_limit as f64 / f64::from(1 << 20);
            let message = format!("database limit ({megabytes:.1} MB) exceeded by atoms{}", self.culprit());
            self.interrupt();
            return self.raise(Error::resource("database").with_message(message), self.pc, None);
        }
        // A retry or a continuation is charged again when it resumes, so with no fuel it would poll for ever.
        let least = u64::from(self.pc == emulator::FAIL.pc() || self.pc == emulator::RETURN.pc());
        self.refuel(if self.collector.eager { least } else { self.limits.slice });
        if !self.limits.alarms.is_empty() {
            self.check_alarms();
        }
        if self.speculation.log.is_full() {
            self.halt_with(Stop::Parked(Cause::Log));
        }
    }

    /// Frees dead clauses and atoms. The task is the root.
    pub fn reclaim(&mut self, force_atoms: bool) {
        // Incomplete tables hold atoms and addresses in code.
        if !self.tabling.is_under_way() {
            self.cancel_speculation(Cause::Reclaiming);
            self.world.reclaim(self, force_atoms);
        }
    }

    /// Starts to unwind the root's query. It has just polled.
    pub fn signal(&mut self, signal: Signal) {
        let ball = self.compound(atom!("unwind"), &[signal.name().into()]);
        self.throw(ball);
    }

    pub fn set_alarm(&mut self, alarm: Alarm) -> i64 {
        self.limits.alarms_set = self.limits.alarms.last().map_or(0, |last| last.0).max(self.limits.alarms_set) + 1;
        self.limits.alarms.push((self.limits.alarms_set, alarm));
        self.interrupt();
        self.limits.alarms_set
    }

    pub fn remove_alarm(&mut self, number: i64) {
        self.limits.alarms.retain(|&(own, _)| own != number);
    }

    pub fn watch(&mut self, signal: Arc<AtomicU8>, deadline: Option<Instant>) {
        self.limits.watched = (signal, deadline);
    }

    /// Whether a signal, the time-out or an alarm is due. A built-in of the root that waits or works
    /// for long asks this now and then. If so it returns at once, with [`Machine::yield_to_signal`].
    pub fn is_interrupted(&self) -> bool {
        self.limits.watched.0.load(Relaxed) != 0 || self.deadline().is_some_and(|time| Instant::now() >= time)
    }

    /// [`Machine::is_interrupted`], for other threads to ask while a built-in runs.
    pub(super) fn interruption(&self) -> impl Fn() -> bool + Sync + use<> {
        let (signal, deadline) = (self.limits.watched.0.clone(), self.deadline());
        move || signal.load(Relaxed) != 0 || deadline.is_some_and(|time| Instant::now() >= time)
    }

    /// The earliest of the time-out and the time limits.
    fn deadline(&self) -> Option<Instant> {
        let time = |&(_, alarm): &(i64, Alarm)| if let Alarm::At(time) = alarm { Some(time) } else { None };
        self.limits.alarms.iter().filter_map(time).chain(self.limits.watched.1).min()
    }

    /// The reading side of a stream, whose waits end when a signal, the time-out or an alarm is due.
    pub fn reader<'a>(&self, stream: &'a Stream) -> Result<MutexGuard<'a, Input>, Error> {
        let (mut input, signal, deadline) = (stream.input()?, &self.limits.watched.0, self.deadline());
        match &mut input.patience {
            Some(patience) if Arc::ptr_eq(&patience.signal, signal) => patience.deadline = deadline,
            other => *other = Some(Patience { signal: signal.clone(), deadline }),
        }
        Ok(input)
    }

    /// Ends a built-in by a call of `goal`, at whose poll the interruption is thrown.
    pub fn yield_to_signal(&mut self, goal: Cell) -> crate::term::Outcome {
        self.limits.has_waited = true;
        self.interrupt();
        self.tail_call(Atom::SYSTEM, goal)
    }

    /// Whether the clock may have moved on much since this was last asked.
    pub fn has_waited(&mut self) -> bool {
        std::mem::take(&mut self.limits.has_waited)
    }

    /// Makes the root, which has just stopped, raise an error.
    pub fn fail_with(&mut self, error: Error) {
        self.raise(error, self.pc, None);
    }

    /// Whether inferences are being counted, which a thief could not do in order.
    pub(super) fn counts_inferences(&self) -> bool {
        self.limits.alarms.iter().any(|(_, alarm)| matches!(alarm, Alarm::Inferences(_)))
    }

    fn check_alarms(&mut self) {
        for at in 0..self.limits.alarms.len() {
            let ball = match self.limits.alarms[at] {
                (number, Alarm::At(time)) if self.world.fence.is_trial() && Instant::now() >= time => {
                    self.compound(atom!("$inference_limit"), &[Cell::small(number)])
                }
                (_, Alarm::At(time)) if Instant::now() >= time => atom!("time_limit_exceeded").into(),
                (_, Alarm::At(_)) => continue,
                (number, Alarm::Inferences(limit)) if self.inferences() > limit => {
                    self.compound(atom!("$inference_limit"), &[Cell::small(number)])
                }
                (_, Alarm::Inferences(limit)) => {
                    self.refuel((limit - self.inferences()).min(self.fuel as u64));
                    continue;
                }
            };
            self.limits.alarms.remove(at);
            return self.throw(ball);
        }
    }

    /// Named figures about this machine's stacks and collector, for `statistics/2`.
    pub fn figures(&self) -> Vec<(&'static str, u64)> {
        let sizes = [
            ("globalused", self.h),
            ("localused", self.frames_top() + self.b.0),
            ("trailused", self.tr),
            ("stack", self.bytes_in_use()),
            ("stack_limit", self.settings.stack_limit),
            ("program_space", self.world.program.bytes()),
            ("atom_space", self.world.atoms.bytes()),
        ];
        let collector = [
            ("collections", self.collector.collections),
            ("collected", self.collector.bytes_freed),
            ("collection_time", self.collector.time.as_millis() as u64),
        ];
        sizes.into_iter().map(|(name, size)| (name, size as u64)).chain(collector).collect()
    }

    /// The alternative that a choicepoint has, or would have if it had not been stolen.
    pub(super) fn own_alternative(&self, level: Level) -> super::Pc {
        let joins = &self.speculation.joins;
        match self.choice(level).alternative {
            stolen if stolen == emulator::JOIN.pc() => {
                joins[joins.partition_point(|join| join.level < level)].alternative
            }
            alternative => alternative,
        }
    }
}

impl Roots for Machine {
    fn spans(&self) -> Vec<Span> {
        let searches =
            self.levels_from(self.b).filter(|&level| self.own_alternative(level) == emulator::NEXT_CLAUSE.pc());
        let parts = self
            .speculation
            .joins
            .iter()
            .filter(|join| join.alternative == emulator::NEXT_CLAUSE.pc())
            .filter_map(|join| join.part);
        searches
            .map(|level| self.searched(level).1)
            .chain(parts.map(|[next, end]| Span { next: next as usize, end: end as usize }))
            .collect()
    }

    fn code_addresses(&self) -> Vec<usize> {
        let stacks = self.frames.slice::<usize>(self.frames_top()).iter().chain(self.choices.slice(self.b.0 + HEADER));
        // Offsets and small integers are most of the stacks, and lie below any address of code.
        stacks
            .map(|word| word & !7)
            .filter(|&word| word > 1 << 16)
            .chain([self.pc as usize, self.cp as usize])
            .collect()
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        marks.scan(self.cells());
        marks.scan(self.frames.slice(self.frames_top()));
        marks.scan(self.choices.slice(self.b.0));
        marks.scan(self.trail.slice(self.tr));
        marks.scan(&self.x[..self.limits.live_registers]);
        self.bags.iter().for_each(|bag| marks.scan(bag.cells()));
    }
}
