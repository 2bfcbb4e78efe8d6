//! Stopping a task, and joining two.

use std::sync::atomic::Ordering::Relaxed;

use super::board::{Board, Stopped, Task};
use super::simulator::JOIN_COST;
use super::steal::PART_WORK;
use super::sync::MutexGuard;
use super::worker::Worker;
use crate::machine::Cause;

impl<'a> Worker<'a> {
    /// The task has backtracked into a stolen choicepoint.
    pub fn reach_join(&mut self, task: Task) -> Option<Task> {
        let mut board = self.lock();
        let at = board.own(task.machine.next_task().expect("a machine stops only at a join that has a task"));
        if let Some(right) = board.slots[at].stopped.take() {
            return self.join(board, task, right, at);
        }
        let own = board.own(task.id);
        let slot = &mut board.slots[own];
        (slot.is_running, slot.offering, slot.bytes) = (false, None, task.machine.footprint());
        board.slots[at].left = Some(task);
        board.slots[at].alert();
        self.go_idle(&mut board)
    }

    /// The task's slot has news.
    pub fn attend(&mut self, board: MutexGuard<'a, Board>, task: Task) -> Option<Task> {
        task.attention.store(false, Relaxed);
        let slot = &board.slots[board.own(task.id)];
        if slot.cancelled || (slot.left.is_some() && !slot.is_goal) || slot.preempted {
            return self.stop(board, task.id, Stopped::Ready(task));
        }
        Some(task)
    }

    pub fn park(&mut self, task: Task, cause: Cause) -> Option<Task> {
        let mut board = self.lock();
        board.tally.note_obstacle(false, cause, task.machine.place());
        self.stop(board, task.id, Stopped::Parked(task, cause))
    }

    pub fn finish(&mut self, mut task: Task) -> Option<Task> {
        let remains = Box::new(task.machine.take_remains());
        let mut board = self.lock();
        self.shared.shelve(&mut board, task.machine);
        self.stop(board, task.id, Stopped::Finished(remains))
    }

    /// The task has read something that has since changed.
    pub fn void(&mut self, task: Task, cause: Cause) -> Option<Task> {
        let mut board = self.lock();
        let (site, now) = (board.slots[board.own(task.id)].site, board.now);
        board.sites.note_waste(site, now);
        board.tally.note_obstacle(true, cause, task.machine.place());
        self.shared.discard(&mut board, task.machine, cause);
        self.stop(board, task.id, Stopped::Void)
    }

    /// Leaves a task in its slot, unless it has been cancelled or its owner is waiting there.
    pub fn stop(
        &mut self,
        mut board: MutexGuard<'a, Board>,
        id: crate::machine::TaskId,
        stopped: Stopped,
    ) -> Option<Task> {
        let at = board.own(id);
        let is_goal = board.slots[at].is_goal;
        if let Some(left) = board.slots[at].left.take_if(|_| !(is_goal && matches!(stopped, Stopped::Ready(_)))) {
            return if is_goal {
                self.join_goal(board, left, stopped, at)
            } else {
                self.join(board, left, stopped, at)
            };
        }
        if board.slots[at].cancelled {
            board.slots.remove(at);
            self.drop_stopped(&mut board, stopped, Cause::End);
            return self.go_idle(&mut board);
        }
        let slot = &mut board.slots[at];
        (slot.is_running, slot.offering) = (false, None);
        slot.bytes = match &stopped {
            Stopped::Ready(task) | Stopped::Parked(task, _) => task.machine.footprint(),
            Stopped::Finished(remains) => remains.bytes(),
            Stopped::Solved(solution) => solution.bytes(),
            Stopped::Void => 0,
        };
        match stopped {
            Stopped::Ready(task) => self.shared.make_ready(&mut board, at, task),
            stopped => slot.stopped = Some(stopped),
        }
        self.go_idle(&mut board)
    }

    fn drop_stopped(&mut self, board: &mut Board, stopped: Stopped, cause: Cause) {
        match stopped {
            Stopped::Ready(task) | Stopped::Parked(task, _) => self.shared.discard(board, task.machine, cause),
            Stopped::Finished(remains) => self.shared.spoil_if(remains.has_answered_early),
            Stopped::Solved(solution) => {
                self.shared.cancel(board, solution.rest.map(|(_, goal)| goal.task).into_iter().collect())
            }
            Stopped::Void => {}
        }
    }

    /// Joins a task that has stopped at a join with that join's task, whose slot is `at`.
    fn join(&mut self, mut board: MutexGuard<'a, Board>, mut left: Task, right: Stopped, at: usize) -> Option<Task> {
        let (site, now) = (board.slots.remove(at).site, board.now);
        let own = board.own(left.id);
        board.start_running(own);
        self.overhead += JOIN_COST;
        let (remains, mut machine, is_done) = match right {
            Stopped::Void | Stopped::Solved(_) => (None, None, true),
            Stopped::Finished(remains) => (Some(*remains), None, true),
            Stopped::Ready(mut task) => (Some(task.machine.take_remains()), Some(task.machine), false),
            Stopped::Parked(mut task, _) => (Some(task.machine.take_remains()), Some(task.machine), true),
        };
        let conflict = remains.as_ref().and_then(|remains| left.machine.conflict_with(remains));
        match (&remains, conflict) {
            (Some(remains), Some(cause)) => {
                self.shared.spoil_if(remains.has_answered_early);
                board.sites.note_waste(site, now);
                board.tally.note_obstacle(true, cause, machine.as_ref().unwrap_or(&left.machine).place());
            }
            (Some(remains), None) => board.sites.note_work(site, now, remains.inferences, is_done),
            (None, _) => {}
        }
        // Performing a log may block on a slow reader, so it is done without the lock.
        drop(board);

        let mut is_kept = false;
        match remains.filter(|_| conflict.is_none()) {
            None => left.machine.run_join_itself(),
            Some(remains) => {
                if machine.is_none() {
                    left.machine.resize_parts(remains.inferences, PART_WORK);
                }
                is_kept = left.machine.absorb(remains);
                if let Some(right) = machine.as_mut().filter(|_| is_kept) {
                    right.take_over(&mut left.machine);
                    std::mem::swap(right, &mut left.machine);
                }
            }
        }
        if let Some(spare) = machine {
            let mut board = self.lock();
            if is_kept {
                board.tally.handovers += 1;
                self.shared.shelve(&mut board, spare)
            } else {
                self.shared.discard(&mut board, spare, conflict.unwrap_or(Cause::End))
            }
        }
        if left.machine.is_root() && self.shared.plan.outlet.any_order {
            self.report_spoiling(&mut left.machine);
        }
        Some(left)
    }
}
