//! Stealing determinate goals, for a victim that has no choicepoint to give.
//!
//! It gives the next goal of its oldest environment that has outlived a heartbeat. An owner that
//! arrives before the thief is done waits as that slot's `left`, and its worker goes to steal. A thief
//! that meets anything but pure computation gives up, and the owner then calls the goal itself.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use super::board::{Board, Slot, Stopped, Task};
use super::simulator::JOIN_COST;
use super::steal::HEARTBEAT;
use super::sync::MutexGuard;
use super::worker::{LEAST_ALLOWANCE, Worker};
use crate::machine::{Cause, Continuation, Level, TaskId};

/// The most environments that one look walks, and the most goals that it tries.
const DEEPEST_LOOK: usize = 4096;
const MOST_TRIED: usize = 6;

impl Board {
    /// Scores a goal's site by the work that its owner did meanwhile, which is all that it can save.
    fn judge_goal(&mut self, (task, overlap): (TaskId, Option<u64>)) {
        if let (Some(at), Some(overlap)) = (self.position(task), overlap) {
            self.sites.note_overlap(self.slots[at].site, self.now, overlap);
        }
    }
}

impl<'a> Worker<'a> {
    pub fn consider_giving_goal(&mut self, task: &mut Task) {
        let is_stressed = self.shared.plan.stress.is_some();
        if self.victim.clock < self.victim.next_goal_look {
            return;
        }
        let walked = task.machine.abandon_goals(false, Cause::Goal);
        self.victim.next_goal_look = self.victim.clock + 16 * walked as u64;
        if self.shared.idle.load(Relaxed) == 0 || !task.machine.may_give_goals() {
            self.victim.next_goal_look += if is_stressed { 0 } else { HEARTBEAT / 4 };
            return;
        }
        let newer = task.machine.continuations(DEEPEST_LOOK);
        let older = std::mem::replace(&mut self.victim.continuations, newer.clone());
        // The walk above must be paid for too, or a deep recursion would do little else.
        let pause =
            if is_stressed { 8 + newer.len() } else { (HEARTBEAT as usize + 32 * newer.len()).max(16 * walked) };
        self.victim.next_goal_look = self.victim.clock + pause as u64;
        if !is_stressed && Continuation::lasting(&newer, &older).next().is_none() {
            return;
        }

        let mut board = self.lock();
        let candidates: Vec<Continuation> = match self.victim.draw(newer.len().max(1) as u64) {
            Some(first) => newer[first as usize..].iter().copied().take(MOST_TRIED).collect(),
            None => Continuation::lasting(&newer, &older)
                .filter(|lasting| board.sites.allows(lasting.site(), u64::MAX, board.now))
                .take(MOST_TRIED)
                .collect(),
        };
        let has_rival = board.slots.iter().any(|slot| slot.is_ready() || slot.offering.is_some());
        if candidates.is_empty() || (has_rival && !is_stressed) {
            return;
        }
        let end = board.slots.len();
        let Some(thief) = self.find_machine(&mut board, &task.machine, None, end) else { return };
        board.tasks_made += 1;
        let id = TaskId(board.tasks_made);
        drop(board);

        let (started, mut thief) = (Instant::now(), thief.unwrap_or_else(|| task.machine.sibling()));
        // The copy is bounded by the work done since the last one.
        let budget = (self.victim.clock - self.victim.last_steal).max(HEARTBEAT) as usize / 8;
        let given = candidates
            .iter()
            .enumerate()
            .find_map(|(at, &candidate)| Some((at, task.machine.give_goal(&mut thief, candidate, id, budget)?)));

        let mut board = self.lock();
        let now = board.now;
        for barren in &candidates[..given.map_or(candidates.len(), |(at, _)| at)] {
            board.sites.note_barren(barren.site(), now);
        }
        let Some((at, bytes)) = given else {
            self.victim.next_goal_look += if is_stressed { 0 } else { HEARTBEAT };
            return self.shared.shelve(&mut board, thief);
        };
        thief.speculation.allowance = LEAST_ALLOWANCE.max(self.shared.root_bytes.load(Relaxed));
        self.count_steal(&mut board, bytes as u64, started);
        board.tally.goal_steals += 1;
        // Until its owner needs it, a goal is the rightmost work there is.
        let slot = Slot { is_goal: true, ..Slot::new(id, Level::BASE, Some(candidates[at].site())) };
        let (attention, end) = (slot.attention.clone(), board.slots.len());
        board.slots.push(slot);
        self.shared.make_ready(&mut board, end, Task { id, machine: thief, attention });
    }

    /// The task has arrived at the call that a thief is running.
    pub fn reach_goal(&mut self, mut task: Task) -> Option<Task> {
        if task.machine.is_root() && task.machine.world().streams.standard_output().flush().is_err() {
            // The next write meets the same error, in its proper place.
            task.machine.abandon_goals(true, Cause::Goal);
            return Some(task);
        }
        let mut board = self.lock();
        let awaited = task.machine.awaited_task().expect("a machine stops only for a goal that has a task");
        let wanted = awaited.0;
        board.judge_goal(awaited);
        let at = board.own(wanted);
        if let Some(result) = board.slots[at].stopped.take_if(|stopped| !matches!(stopped, Stopped::Ready(_))) {
            return self.join_goal(board, task, result, at);
        }
        let own = board.own(task.id);
        if board.slots[own].cancelled {
            return self.attend(board, task);
        }
        let slot = &mut board.slots[own];
        (slot.is_running, slot.offering, slot.awaits, slot.bytes) =
            (false, None, Some(wanted), task.machine.footprint());
        let id = task.id;
        let needed = Slot { left: Some(task), level: Level::TOP, ..board.slots.remove(at) };
        let own = board.own(id);
        board.slots.insert(own + 1, needed);
        self.go_idle(&mut board)
    }

    /// A stolen goal has ended, with an answer or by failing.
    pub fn finish_goal(&mut self, mut task: Task, succeeded: bool) -> Option<Task> {
        let awaited = task.machine.awaited_task();
        let Some(solution) = task.machine.take_solution(succeeded) else { return self.void(task, Cause::Goal) };
        let mut board = self.lock();
        awaited.into_iter().for_each(|awaited| board.judge_goal(awaited));
        self.shared.discard(&mut board, task.machine, Cause::End);
        self.stop(board, task.id, Stopped::Solved(Box::new(solution)))
    }

    /// Gives the owner what came of the goal whose slot is `at`.
    pub fn join_goal(
        &mut self,
        mut board: MutexGuard<'a, Board>,
        mut owner: Task,
        result: Stopped,
        at: usize,
    ) -> Option<Task> {
        let (site, now) = (board.slots.remove(at).site, board.now);
        let own = board.own(owner.id);
        board.start_running(own);
        let solution = if let Stopped::Solved(solution) = result { Some(*solution) } else { None };
        if solution.as_ref().is_some_and(|solution| solution.inferences < HEARTBEAT / 4) {
            board.sites.note_overlap(site, now, 0);
        }
        drop(board);
        self.overhead += JOIN_COST;
        owner.machine.conclude_goal(solution);
        Some(owner)
    }
}
