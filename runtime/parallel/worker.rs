//! What a worker does each time that its machine stops.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::board::{Board, Shared, Stopped, Task};
use super::observer::Probe;
use super::statistics::WorkerStatistics;
use super::steal::Victim;
use super::sync::MutexGuard;
use crate::machine::{Cause, Machine, Signal, Stop};
use crate::term::Error;

/// A speculative task may use this much memory, or as much as the root has.
pub const LEAST_ALLOWANCE: usize = 24 << 20;
/// The root looks at the clock once in this many polls.
const POLLS_PER_GLANCE: u32 = 16;
const FLUSH_INTERVAL: Duration = Duration::from_millis(40);
/// A query that is still running this long after its time-out is signalled again.
const TIMEOUT_REPEAT: Duration = Duration::from_secs(1);

pub struct Worker<'a> {
    pub shared: &'a Shared,
    pub number: usize,
    /// Since they were last added to the board's.
    pub statistics: WorkerStatistics,
    pub victim: Victim,
    pub probe: Probe<'a>,
    /// What stealing and joining have cost since the simulator last asked, in inferences.
    pub overhead: u64,
    /// Work that the board's clock does not count yet.
    unreported: u64,
    polls: u32,
    flushed: Instant,
    timed_out: Option<Instant>,
}

impl<'a> Worker<'a> {
    pub fn new(shared: &'a Shared, number: usize) -> Worker<'a> {
        Worker {
            shared,
            number,
            statistics: WorkerStatistics::default(),
            victim: Victim::new(shared.plan.stress, number),
            probe: Probe::new(&shared.plan.observer, number),
            overhead: 0,
            unreported: 0,
            polls: 0,
            flushed: Instant::now(),
            timed_out: None,
        }
    }

    pub fn lock(&mut self) -> MutexGuard<'a, Board> {
        let mut board = self.shared.board.lock();
        board.now += std::mem::take(&mut self.unreported);
        board.tally.per_worker[self.number].add(&std::mem::take(&mut self.statistics));
        board
    }

    /// Runs a task until it stops. Also returns the inferences that it made.
    #[inline]
    pub fn run(&mut self, task: &mut Task) -> (Stop, u64) {
        self.victim.choose_slice(&mut task.machine);
        let (clock, inferences) = (task.machine.clock(), task.machine.inferences());
        crate::term::has_ordered_variables();
        let stop = task.machine.run();
        task.machine.speculation.has_strayed |= crate::term::has_ordered_variables();
        let (worked, inferences) = ((task.machine.clock() - clock) as u64, task.machine.inferences() - inferences);
        self.unreported += worked;
        self.victim.clock += worked;
        self.statistics.inferences += inferences;
        self.probe.count(inferences);
        (stop, inferences)
    }

    /// Returns the task to go on with. Without one, the worker has been counted as idle.
    pub fn react(&mut self, mut task: Task, stop: Stop) -> Option<Task> {
        if !task.machine.speculation.pruned.is_empty() {
            self.shared.cancel_pruned(&mut self.lock(), &mut task.machine);
        }
        match stop {
            Stop::Poll => self.polled(task),
            Stop::Join => self.reach_join(task),
            Stop::Goal => self.reach_goal(task),
            Stop::Solved => self.finish_goal(task, true),
            Stop::Floor if task.machine.is_goal_task() => self.finish_goal(task, false),
            Stop::Parked(cause) if task.machine.is_goal_task() => self.void(task, cause),
            Stop::Floor => self.finish(task),
            Stop::Parked(cause) => self.park(task, cause),
            Stop::Ended(ending) => {
                let mut board = self.lock();
                board.tally.note_collections(&mut task.machine);
                board.result = Some((task.machine, ending));
                self.shared.finish(&mut board);
                None
            }
        }
    }

    fn polled(&mut self, mut task: Task) -> Option<Task> {
        if task.machine.is_root() {
            if self.serve_root(&mut task.machine) {
                return Some(task);
            }
        } else {
            task.machine.speculation.allowance = LEAST_ALLOWANCE.max(self.shared.root_bytes.load(Relaxed));
            // The root may be waiting for this goal, and cannot see a signal or free atoms until it has it back.
            if task.machine.is_goal_task()
                && (task.machine.has_strayed() || self.is_signalled() || task.machine.world().atoms_are_due())
            {
                return self.void(task, Cause::Goal);
            }
            if let Some(cause) = task.machine.stale_read() {
                return self.void(task, cause);
            }
            if !self.may_grow(&task) {
                return self.react(task, Stop::Parked(Cause::Memory));
            }
        }
        if task.attention.load(Relaxed) {
            let board = self.lock();
            return self.attend(board, task);
        }
        if self.shared.plan.threads > 1 {
            self.consider_hiring();
            self.consider_giving(&mut task);
            self.consider_giving_goal(&mut task);
        }
        Some(task)
    }

    fn consider_hiring(&mut self) {
        let Shared { plan, idle, hired, is_over, .. } = self.shared;
        if let Some(spare) = plan.spare.as_ref().filter(|spare| spare.load(Relaxed) > 0 && idle.load(Relaxed) == 0) {
            let _board = self.lock();
            let take = |count: isize| (count > 0).then(|| count - 1);
            if !is_over.load(Relaxed)
                && hired.load(Relaxed) < plan.threads
                && spare.fetch_update(Relaxed, Relaxed, take).is_ok()
            {
                hired.fetch_add(1, Relaxed);
                idle.fetch_add(1, Relaxed);
            }
        }
    }

    fn is_signalled(&self) -> bool {
        let plan = &self.shared.plan;
        plan.signal.load(Relaxed) != 0
            || plan.outlet.is_full()
            || plan.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The duties of whoever holds the root. True if they have given it something else to do.
    fn serve_root(&mut self, root: &mut Machine) -> bool {
        let plan = &self.shared.plan;
        let mut signal = None;
        self.polls += 1;
        if self.polls.is_multiple_of(POLLS_PER_GLANCE) || root.has_waited() {
            root.world().set_progress(root.inferences());
            plan.observer.glance(root, &plan.outlet);
            if root.footprint() > self.shared.root_bytes.load(Relaxed) {
                self.shared.root_bytes.store(root.footprint(), Relaxed);
            }
            let now = Instant::now();
            if plan.deadline.is_some_and(|deadline| now >= deadline)
                && self.timed_out.is_none_or(|then| now > then + TIMEOUT_REPEAT)
            {
                (signal, self.timed_out) = (Some(Signal::Timeout), Some(now));
            }
            if now > self.flushed + FLUSH_INTERVAL {
                self.flushed = now;
                if let Err(error) = root.world().streams.standard_output().flush() {
                    root.fail_with(error);
                    return true;
                }
            }
        }
        if plan.signal.load(Relaxed) != 0 {
            signal = (plan.signal.swap(0, Relaxed) as usize).checked_sub(1).map(|number| Signal::ALL[number]);
        }
        if let Some(signal) = signal {
            root.signal(signal);
            return true;
        }
        plan.outlet.any_order && (root.finish_if_full() || self.report_spoiling(root))
    }

    /// Raises the error that ends a query whose early answers have turned out to be unsound.
    pub fn report_spoiling(&self, root: &mut Machine) -> bool {
        let outlet = &self.shared.plan.outlet;
        let is_spoiled = !outlet.is_full() && outlet.spoiled.swap(false, Relaxed);
        if is_spoiled {
            let message =
                "the search changed state that answers already given out of order depended on; use --order prolog";
            root.fail_with(Error::permission("reorder", "answers", "any").with_message(message));
        }
        is_spoiled
    }

    /// Counts the worker as idle, having left its task on the board or ended it.
    pub fn go_idle(&mut self, _board: &mut Board) -> Option<Task> {
        self.shared.idle.fetch_add(1, Relaxed);
        None
    }

    /// Takes the leftmost ready task. A patient worker leaves one that was preempted, in the hope
    /// that something further left will be offered.
    pub fn take_ready(&mut self, board: &mut Board, patient: bool) -> Option<Task> {
        let at =
            board.slots.iter().position(|slot| slot.is_ready()).filter(|&at| !(patient && board.slots[at].has_run))?;
        let Some(Stopped::Ready(task)) = board.slots[at].stopped.take() else { unreachable!("the slot is ready") };
        board.start_running(at);
        self.shared.idle.fetch_sub(1, Relaxed);
        Some(task)
    }
}
