//! A task's own side of speculation: what it has read, and the choicepoints stolen from it.
//!
//! A stolen choicepoint keeps its alternatives, so its owner can always take them back and run
//! them itself. The machine only notes which tasks it has given up; its driver cancels them.

use std::sync::Arc;

use hashbrown::HashSet;

use super::bags::Bag;
use super::goals::StolenGoal;
use super::log::Log;
use super::{Level, Machine, Pc, Stop, emulator};
use crate::program::{Epoch, Generation, Version};
use crate::term::{Atom, Error, Fault, Functor};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct TaskId(pub u64);

/// Why a task waits, or was given up.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Cause {
    /// A cut back to this level.
    Cut(Level),
    Throw,
    /// The end of the query.
    End,
    Builtin(Functor),
    /// An effect that is not a built-in's.
    Effect,
    Unknown(Functor),
    /// A dynamic predicate that is read on the right and written on the left.
    Changed(Functor),
    /// The same for a global variable or flag.
    Global(Atom),
    Mutation,
    Memory,
    Log,
    Reclaiming,
    /// A stolen goal that was impure, or was not the one that its owner came to call.
    Goal,
}

/// A stolen choicepoint, or a part of its range.
pub struct Join {
    pub level: Level,
    /// `None` for a part that has been taken back.
    pub task: Option<TaskId>,
    pub(super) alternative: Pc,
    /// The positions that were stolen, unless they were all that the choicepoint had left.
    pub(super) part: Option<[i64; 2]>,
}

// SAFETY: the alternative is an address in code that the world keeps.
unsafe impl Send for Join {}

/// A task that its owner has given up.
pub struct Pruned {
    pub task: TaskId,
    pub cause: Cause,
    /// Where the owner was, as for [`Machine::place`].
    pub place: [usize; 4],
}

struct Read {
    version: &'static Version,
    seen: Generation,
    cause: Cause,
    /// The work that the task had done by then, which waiting at the read would have kept.
    after: u64,
}

#[derive(Default)]
pub struct Reads {
    list: Vec<Read>,
    known: HashSet<usize>,
    /// Versions that need no further check, by a hash of their address.
    recent: [usize; 16],
}

impl Reads {
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }
}

fn address(version: &Version) -> usize {
    &raw const *version as usize
}

pub struct Speculation {
    /// The youngest choicepoint that is not this task's to try. The root has none.
    pub floor: Option<Level>,
    /// By level. The last is the next task to the right.
    pub joins: Vec<Join>,
    pub pruned: Vec<Pruned>,
    /// The goals that thieves are running, and the one whose call is next.
    pub(super) goals: Vec<StolenGoal>,
    pub(super) awaited: Option<StolenGoal>,
    /// In a task that runs a stolen goal, how many cells the heap started with; otherwise zero.
    pub(super) input_cells: usize,
    /// That task has changed one of those cells in place, or has ordered unbound variables.
    pub has_strayed: bool,
    /// The task waits once its stacks hold more bytes than this.
    pub allowance: usize,
    pub(super) log: Log,
    pub(super) reads: Reads,
    /// What this task's log, or the log of a task that it was stolen from, is going to change.
    pub(super) pending_writes: Vec<usize>,
    /// No cut or catcher to the left can prune this task.
    pub(super) may_answer_early: bool,
    pub has_answered_early: bool,
    pub(super) is_finishing: bool,
    #[allow(dead_code, reason = "held to keep garbage from being freed")]
    pub(super) epoch: Option<Arc<Epoch>>,
}

impl Default for Speculation {
    fn default() -> Speculation {
        Speculation {
            floor: None,
            joins: Vec::new(),
            pruned: Vec::new(),
            goals: Vec::new(),
            awaited: None,
            input_cells: 0,
            has_strayed: false,
            allowance: usize::MAX,
            log: Log::default(),
            reads: Reads::default(),
            pending_writes: Vec::new(),
            may_answer_early: false,
            has_answered_early: false,
            is_finishing: false,
            epoch: None,
        }
    }
}

impl Speculation {
    /// The tasks that were stolen from this one.
    pub fn children(&self) -> impl Iterator<Item = TaskId> + '_ {
        self.joins
            .iter()
            .filter_map(|join| join.task)
            .chain(self.goals.iter().chain(&self.awaited).map(|goal| goal.task))
    }
}

/// What a task leaves to the one on its left.
pub struct Remains {
    log: Log,
    reads: Reads,
    writes: Vec<usize>,
    bags: Vec<Bag>,
    branches: u64,
    pub inferences: u64,
    pub has_answered_early: bool,
}

impl Remains {
    pub fn bytes(&self) -> usize {
        size_of::<Remains>() + self.log.bytes() + self.bags.iter().map(Bag::bytes).sum::<usize>()
    }
}

impl Machine {
    /// Records that a speculative task depends on shared state, or makes it wait if that state is
    /// about to change.
    #[inline(always)]
    pub fn note_read(&mut self, version: &'static Version, cause: Cause) -> Result<(), Error> {
        let slot = address(version).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 60;
        if self.is_root() || self.speculation.reads.recent[slot] == address(version) {
            return Ok(());
        }
        self.note_new_read(version, cause)?;
        self.speculation.reads.recent[slot] = address(version);
        Ok(())
    }

    #[cold]
    fn note_new_read(&mut self, version: &'static Version, cause: Cause) -> Result<(), Error> {
        let after = self.inferences();
        let Speculation { reads, pending_writes, .. } = &mut self.speculation;
        let is_new = !reads.known.contains(&address(version));
        if pending_writes.contains(&address(version)) || (is_new && version.is_contended(self.world.progress())) {
            return Err(Fault::NotLeftmost.into());
        }
        if reads.known.insert(address(version)) {
            reads.list.push(Read { version, seen: version.current(), cause, after });
        }
        Ok(())
    }

    pub(super) fn note_write(&mut self, version: &Version) {
        self.note_writes(&[address(version)]);
    }

    fn note_writes(&mut self, written: &[usize]) {
        for address in written {
            if !self.speculation.pending_writes.contains(address) {
                self.speculation.pending_writes.push(*address);
                self.speculation.reads.recent.fill(0);
            }
        }
    }

    /// What has changed since this task read it, if anything has.
    pub fn stale_read(&self) -> Option<Cause> {
        self.first_stale(&self.speculation.reads, &[])
    }

    fn first_stale(&self, reads: &Reads, writes: &[usize]) -> Option<Cause> {
        let read = reads
            .list
            .iter()
            .find(|read| read.version.current() != read.seen || writes.contains(&address(read.version)))?;
        read.version.contend(self.world.progress(), read.after);
        Some(read.cause)
    }

    /// Why the next task to the right cannot be joined, if it read what is no longer true.
    pub fn conflict_with(&self, right: &Remains) -> Option<Cause> {
        self.first_stale(&right.reads, &self.speculation.pending_writes)
    }

    /// Takes the task's effects away, leaving only its machine state and its joins.
    pub fn take_remains(&mut self) -> Remains {
        let (bags, inferences) = (self.take_bag_parts(), self.inferences());
        let own = &mut self.speculation;
        Remains {
            log: std::mem::take(&mut own.log),
            reads: std::mem::take(&mut own.reads),
            writes: std::mem::take(&mut own.pending_writes),
            bags,
            branches: std::mem::take(&mut self.andorra.branches),
            inferences,
            has_answered_early: std::mem::take(&mut own.has_answered_early),
        }
    }

    /// The task that this machine, stopped at a join, has reached.
    pub fn next_task(&self) -> Option<TaskId> {
        self.speculation.joins.last()?.task
    }

    pub(super) fn reach_join(&mut self) {
        if self.next_task().is_some() { self.halt_with(Stop::Join) } else { self.run_join_itself() }
    }

    /// Removes the next join, and gives its choicepoint its alternative back if it was the last.
    fn pop_join(&mut self) -> Join {
        let join = self.speculation.joins.pop().expect("the machine has stopped at a join");
        if self.speculation.joins.last().is_none_or(|next| next.level != join.level) {
            self.choice_mut(join.level).alternative = join.alternative;
        }
        self.update_guard();
        self.pc = emulator::FAIL.pc();
        join
    }

    /// At a join whose task is no use, goes on with the alternatives that the task had.
    pub fn run_join_itself(&mut self) {
        let join = self.pop_join();
        if let Some(part) = join.part {
            self.push_part(join.alternative, part);
        }
    }

    /// At a join, takes on the effects of its task and moves past its alternatives. False if the
    /// effects have ended the query or raised an error, so that this machine must be the one to go on.
    pub fn absorb(&mut self, right: Remains) -> bool {
        if self.pop_join().part.is_none() {
            self.pop_choice();
        }
        self.inference_offset += right.inferences as i64;
        self.andorra.branches += right.branches;
        if !self.is_root() {
            let done = self.inferences() - right.inferences;
            let reads = &mut self.speculation.reads;
            let new = right.reads.list.into_iter().filter(|read| reads.known.insert(address(read.version)));
            reads.list.extend(new.map(|read| Read { after: done + read.after, ..read }));
            self.note_writes(&right.writes);
            self.speculation.has_answered_early |= right.has_answered_early;
        }
        if let Err(error) = self.add_bag_parts(right.bags).and_then(|()| self.take_log(right.log)) {
            self.raise(error, self.pc, None);
            return false;
        }
        !(self.is_root() && self.finish_if_full())
    }

    /// Up to four addresses in the code that the machine is running, innermost first.
    pub fn place(&self) -> [usize; 4] {
        let callers = self.frames_from(super::stacks::Frame { top: self.e, cp: self.cp }).map(|frame| frame.cp);
        let mut addresses = [self.pc, self.cp].into_iter().chain(callers.skip(1));
        std::array::from_fn(|_| addresses.next().map_or(0, |pc| pc as usize))
    }

    /// The innermost of those addresses that is in the user's program, in words.
    pub fn describe_place(&self, place: [usize; 4]) -> String {
        place.into_iter().find_map(|address| self.describe_user_code(address as Pc)).unwrap_or_default()
    }

    pub(super) fn give_up(&mut self, task: Option<TaskId>, cause: Cause) {
        if let Some(task) = task {
            let place = self.place();
            self.speculation.pruned.push(Pruned { task, cause, place });
            self.interrupt();
        }
    }

    /// Gives up the tasks stolen above a level, whose choicepoints are about to go.
    pub fn prune_joins(&mut self, level: Level, cause: Cause) {
        while let Some(join) = self.speculation.joins.pop_if(|join| join.level > level) {
            self.choice_mut(join.level).alternative = join.alternative;
            self.give_up(join.task, cause);
        }
        self.update_guard();
    }

    /// Gives up the task of a choicepoint that is no range, and restores its alternative.
    pub(super) fn prune_joins_at(&mut self, level: Level) {
        if let Some(at) = self.speculation.joins.iter().rposition(|join| join.level == level) {
            self.take_back_join(at, Cause::Cut(level));
        }
    }

    /// Gives up the task of one join. Its alternatives are this machine's to run again.
    pub fn take_back_join(&mut self, at: usize, cause: Cause) {
        let task = self.speculation.joins[at].task.take();
        self.give_up(task, cause);
        let joins = &mut self.speculation.joins;
        if joins[at].part.is_none() {
            let join = joins.remove(at);
            if joins.get(at).is_none_or(|next| next.level != join.level) {
                self.choice_mut(join.level).alternative = join.alternative;
            }
            self.update_guard();
        }
    }

    /// The same for the youngest `count` joins.
    pub(super) fn take_back_joins(&mut self, count: usize, cause: Cause) {
        let total = self.speculation.joins.len();
        (total - count..total).rev().for_each(|at| self.take_back_join(at, cause));
    }

    /// Every other task descends from one of the root's joins, so for the root this cancels all.
    pub(super) fn cancel_speculation(&mut self, cause: Cause) {
        self.take_back_joins(self.speculation.joins.len(), cause);
        self.abandon_goals(true, cause);
        self.settings_are_stale = true;
    }

    /// What the barrier class does, for a built-in that is one only sometimes.
    pub fn barrier(&mut self) -> Result<(), Error> {
        self.require_leftmost()?;
        self.cancel_speculation(Cause::Effect);
        Ok(())
    }
}
