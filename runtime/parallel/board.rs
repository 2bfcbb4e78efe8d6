//! The state that workers share, and the protocol on it.
//!
//! The board lists the tasks in Prolog's order, under one lock. The heartbeat keeps visits to it
//! rare. A running task learns that its slot has news from one flag, which it reads at each poll.
//!
//! - **Request.** An idle worker counts itself in `idle`. Running tasks see that at a poll.
//! - **Steal.** The victim copies itself, puts the copy in a new slot as `Ready`, and wakes a sleeper.
//! - **Join.** A join is a meeting of two tasks, and whoever arrives second does the work. If the
//!   right one has stopped, the owner takes it from its slot. If not, the owner leaves itself in that
//!   slot as `left`, and its worker goes idle. A task looks for `left` under the same lock that it
//!   stops under, so the two cannot miss each other. The joined task has the left one's slot.
//! - **Cancel.** A stopped task is discarded at once, and a running one flagged. An owner that is
//!   waiting as `left` is only flagged: the task that joins it inherits the flag.
//! - **Sleep.** A worker waits on `work`, under the lock, only while no slot is `Ready`. Whoever
//!   makes a slot `Ready`, or ends the query, notifies it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use crossbeam::utils::CachePadded;

use super::Plan;
use super::sites::Sites;
use super::statistics::Tally;
use super::sync::{AtomicBool, AtomicUsize, Condvar, Mutex};
use crate::machine::{Cause, Ending, Level, Machine, Remains, Site, Solution, TaskId};

pub struct Task {
    pub id: TaskId,
    pub machine: Box<Machine>,
    /// Relaxed is enough: it only says to take the lock, and is cleared under it.
    pub attention: Arc<AtomicBool>,
}

/// A task that is not running.
pub enum Stopped {
    /// Newly stolen, or preempted.
    Ready(Task),
    Parked(Task, Cause),
    /// It has run out of alternatives, and given up its machine.
    Finished(Box<Remains>),
    /// A stolen goal has ended, and given up its machine.
    Solved(Box<Solution>),
    /// It read something that has changed, or was dropped for its memory.
    Void,
}

pub struct Slot {
    pub id: TaskId,
    /// The choicepoint that it was stolen at, and that choicepoint's site.
    pub level: Level,
    pub site: Option<Site>,
    /// `None` while it runs, or waits as another slot's `left`.
    pub stopped: Option<Stopped>,
    pub left: Option<Task>,
    pub attention: Arc<AtomicBool>,
    /// Its task runs a stolen goal. An owner waits as its `left` until that has ended.
    pub is_goal: bool,
    /// The goal that its task is waiting for.
    pub awaits: Option<TaskId>,
    pub is_running: bool,
    pub has_run: bool,
    pub cancelled: bool,
    /// It is asked to make way for work further left.
    pub preempted: bool,
    /// The board's time when it last began to run.
    pub running_since: u64,
    /// The choicepoint that it had to give when it last looked.
    pub offering: Option<Level>,
    pub bytes: usize,
}

impl Slot {
    pub fn new(id: TaskId, level: Level, site: Option<Site>) -> Slot {
        Slot {
            id,
            level,
            site,
            stopped: None,
            left: None,
            attention: Arc::new(AtomicBool::new(false)),
            is_goal: false,
            awaits: None,
            is_running: false,
            has_run: false,
            cancelled: false,
            preempted: false,
            running_since: 0,
            offering: None,
            bytes: 0,
        }
    }

    pub fn is_ready(&self) -> bool {
        matches!(self.stopped, Some(Stopped::Ready(_)))
    }

    pub fn alert(&self) {
        self.attention.store(true, Relaxed);
    }
}

pub struct Board {
    pub slots: Vec<Slot>,
    /// Machines with no task. They keep their stacks, for an incremental copy.
    #[allow(clippy::vec_box, reason = "a machine is large, and moves between tasks")]
    pub pool: Vec<Box<Machine>>,
    pub sites: Sites,
    /// The work that all workers have reported.
    pub now: u64,
    pub tasks_made: u64,
    pub sleepers: usize,
    pub result: Option<(Box<Machine>, Ending)>,
    pub tally: Tally,
}

pub struct Shared {
    pub plan: Plan,
    pub board: Mutex<Board>,
    pub work: Condvar,
    /// Workers with no task, including those whose threads have yet to start. Changed under the lock.
    pub idle: CachePadded<AtomicUsize>,
    /// How many workers the query has. Changed under the lock.
    pub hired: AtomicUsize,
    /// Counts the times that a slot became ready, for workers that spin before they sleep.
    pub readied: CachePadded<AtomicUsize>,
    /// The most memory that the root has used. It sets what speculation may use.
    pub root_bytes: AtomicUsize,
    pub is_over: AtomicBool,
}

impl Shared {
    pub fn new(machine: Box<Machine>, plan: Plan) -> (Arc<Shared>, Task) {
        let slot = Slot { is_running: true, has_run: true, ..Slot::new(TaskId(0), Level::BASE, None) };
        let root = Task { id: slot.id, machine, attention: slot.attention.clone() };
        let board = Board {
            slots: vec![slot],
            pool: Vec::new(),
            sites: Sites::default(),
            now: 0,
            tasks_made: 0,
            sleepers: 0,
            result: None,
            tally: Tally::new(plan.workers),
        };
        let hired = if plan.spare.is_some() { 1 } else { plan.threads };
        let shared = Shared {
            board: Mutex::new(board),
            work: Condvar::new(),
            idle: CachePadded::new(AtomicUsize::new(hired - 1)),
            hired: AtomicUsize::new(hired),
            readied: CachePadded::new(AtomicUsize::new(0)),
            root_bytes: AtomicUsize::new(0),
            is_over: AtomicBool::new(false),
            plan,
        };
        (Arc::new(shared), root)
    }

    pub fn make_ready(&self, board: &mut Board, at: usize, task: Task) {
        let slot = &mut board.slots[at];
        (slot.bytes, slot.is_running, slot.offering) = (task.machine.footprint(), false, None);
        slot.stopped = Some(Stopped::Ready(task));
        self.readied.fetch_add(1, Relaxed);
        if board.sleepers > 0 {
            self.work.notify_one();
        }
    }

    /// Ends the query, for its root or because a worker has panicked.
    pub fn finish(&self, board: &mut Board) {
        self.is_over.store(true, Relaxed);
        self.readied.fetch_add(1, Relaxed);
        for slot in &mut board.slots {
            slot.cancelled = true;
            slot.alert();
        }
        self.work.notify_all();
    }

    /// Gives up the tasks that a machine has pruned, and their descendants.
    pub fn cancel_pruned(&self, board: &mut Board, machine: &mut Machine) {
        let mut pending = Vec::new();
        for pruned in machine.speculation.pruned.drain(..) {
            if let Some(at) =
                board.position(pruned.task).filter(|&at| !matches!(board.slots[at].stopped, Some(Stopped::Void)))
            {
                board.sites.note_waste(board.slots[at].site, board.now);
                board.tally.note_obstacle(true, pruned.cause, pruned.place);
            }
            pending.push(pruned.task);
        }
        self.cancel(board, pending);
    }

    pub fn cancel(&self, board: &mut Board, mut pending: Vec<TaskId>) {
        while let Some(at) = pending.pop().map(|task| board.position(task)) {
            let Some(at) = at else { continue };
            if let Some(goal) = board.slots[at].awaits.and_then(|goal| board.position(goal)) {
                board.slots[at].stopped = board.slots[goal].left.take().map(Stopped::Ready);
            }
            let slot = &mut board.slots[at];
            match slot.stopped.take() {
                None => {
                    slot.cancelled = true;
                    slot.alert();
                    continue;
                }
                Some(Stopped::Ready(task) | Stopped::Parked(task, _)) => {
                    pending.extend(task.machine.speculation.children());
                    self.spoil_if(task.machine.speculation.has_answered_early);
                    self.shelve(board, task.machine);
                }
                Some(Stopped::Finished(remains)) => self.spoil_if(remains.has_answered_early),
                Some(Stopped::Solved(solution)) => pending.extend(solution.rest.map(|(_, goal)| goal.task)),
                Some(Stopped::Void) => {}
            }
            board.slots.remove(at);
        }
    }

    pub fn spoil_if(&self, has_answered_early: bool) {
        if has_answered_early {
            self.plan.outlet.spoiled.store(true, Relaxed);
        }
    }

    /// Throws a task's work away, with that of its descendants.
    pub fn discard(&self, board: &mut Board, mut machine: Box<Machine>, cause: Cause) {
        self.spoil_if(machine.speculation.has_answered_early);
        machine.prune_joins(Level::BASE, cause);
        machine.abandon_goals(true, cause);
        self.cancel_pruned(board, &mut machine);
        self.shelve(board, machine);
    }

    pub fn shelve(&self, board: &mut Board, mut machine: Box<Machine>) {
        machine.retire();
        board.tally.note_collections(&mut machine);
        if board.pool.len() > self.plan.threads {
            board.pool.remove(0);
        }
        board.pool.push(machine);
    }
}

impl Board {
    pub fn position(&self, task: TaskId) -> Option<usize> {
        self.slots.iter().position(|slot| slot.id == task)
    }

    /// The slot of a task that a worker holds, which only that worker can remove.
    pub fn own(&self, task: TaskId) -> usize {
        self.position(task).expect("a task in hand has a slot")
    }

    /// Where a task stolen at `level` from the one at `victim` belongs. The victim's descendants follow
    /// it, and those from younger choicepoints come first.
    pub fn place_for(&self, victim: usize, level: Level) -> usize {
        victim + 1 + self.slots[victim + 1..].iter().take_while(|slot| slot.level >= level).count()
    }

    pub fn start_running(&mut self, at: usize) {
        let slot = &mut self.slots[at];
        slot.awaits = None;
        (slot.is_running, slot.has_run, slot.preempted, slot.running_since) = (true, true, false, self.now);
    }

    pub fn bytes(&self) -> usize {
        self.slots.iter().map(|slot| slot.bytes).chain(self.pool.iter().map(|machine| machine.footprint())).sum()
    }
}
