//! When a running task gives work away, and which.
//!
//! It gives its youngest choicepoint that has outlived a heartbeat: old enough to promise work that
//! pays for the copy, and as far left as possible, so that a cut wastes little. Idle workers go to the
//! leftmost offers. With none idle, an offer displaces the rightmost task once that has had a turn.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use super::board::{Board, Slot, Stopped, Task};
use super::simulator::{BYTES_PER_INFERENCE, STEAL_COST};
use super::worker::{LEAST_ALLOWANCE, Worker};
use crate::machine::{Cause, Continuation, Level, Machine, Offer, TaskId};

/// The age, in calls, at which a choicepoint may be stolen.
pub const HEARTBEAT: u64 = 16_000;
/// The work that a part of a range should hold.
pub const PART_WORK: u64 = 16 * HEARTBEAT;
/// How long a task runs before it can be displaced.
const TURN: u64 = 16 * HEARTBEAT;
/// A copy of this many bytes must have been earned by one call.
const BYTES_PER_CALL: u64 = 8;
/// The most choicepoints that one look examines.
const DEEPEST_LOOK: usize = 1 << 16;
/// Speculation may hold this much memory beyond one root's worth for each worker.
const FIXED_BUDGET: usize = 32 << 20;

/// What a worker keeps between its looks for something to give.
pub struct Victim {
    /// The work that the worker has done.
    pub clock: u64,
    next_look: u64,
    next_displacing: u64,
    reported_bytes: usize,
    pub last_steal: u64,
    pub next_goal_look: u64,
    /// Those of the last look for a goal.
    pub continuations: Vec<Continuation>,
    /// The board may say that this worker has something to give.
    is_offering: bool,
    /// The state of the stress test's generator.
    random: Option<u64>,
}

impl Victim {
    pub fn new(stress: Option<u64>, worker: usize) -> Victim {
        let random = stress.map(|seed| seed.wrapping_mul(0x2545_F491_4F6C_DD1D).wrapping_add((worker as u64) << 32));
        Victim {
            clock: 0,
            next_look: 0,
            next_displacing: TURN,
            reported_bytes: 0,
            last_steal: 0,
            next_goal_look: 0,
            continuations: Vec::new(),
            is_offering: false,
            random,
        }
    }

    /// Under stress, a number below `bound`, by SplitMix64.
    pub fn draw(&mut self, bound: u64) -> Option<u64> {
        let state = self.random.as_mut()?;
        *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (*state ^ *state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        Some((mixed ^ mixed >> 31) % bound)
    }

    /// Under stress, polls come at random: very often at first, and less so in a long run.
    #[inline]
    pub fn choose_slice(&mut self, machine: &mut Machine) {
        if let Some(scale) = self.draw(3 + u64::from((self.clock / 4096 + 1).ilog2()).min(8)) {
            machine.set_slice(1 + self.draw(1 << scale).unwrap_or(0));
        }
    }
}

impl Worker<'_> {
    pub fn consider_giving(&mut self, task: &mut Task) {
        task.machine.stamp_choices();
        let is_stressed = self.victim.random.is_some();
        let displaces = self.victim.clock >= self.victim.next_displacing || self.victim.draw(8) == Some(0);
        if self.victim.clock < self.victim.next_look || !(displaces || self.shared.idle.load(Relaxed) > 0) {
            return;
        }
        if displaces {
            self.victim.next_displacing = self.victim.clock + TURN / 4;
        }
        let least_age = if is_stressed { 0 } else { HEARTBEAT };
        let mut steps = 0;
        let mut offers = task.machine.offers(None).take(DEEPEST_LOOK).inspect(|_| steps += 1);
        let first = offers.find(|(_, offer)| offer.is_some_and(|offer| offer.age >= least_age)).map(|(level, _)| level);
        drop(offers);
        if first.is_some() || self.victim.is_offering {
            steps += self.offer(task, first, displaces);
        }
        // Looking must stay cheap beside the work, however many choicepoints there are.
        self.victim.next_look = self.victim.clock + if is_stressed { steps as u64 / 16 } else { 16 * steps as u64 };
    }

    /// Returns how many choicepoints it examined.
    fn offer(&mut self, task: &mut Task, first: Option<Level>, displaces: bool) -> usize {
        let mut board = self.lock();
        let doomed = self.review_joins(&mut board, &mut task.machine);
        let (offer, steps) = self.choose(&board, &task.machine, first, doomed);
        let own = board.own(task.id);
        (board.slots[own].offering, board.slots[own].bytes) =
            (offer.map(|offer| offer.level), task.machine.footprint());
        self.victim.is_offering = offer.is_some();
        let Some(offer) = offer else { return steps + 64 };

        let place = board.place_for(own, offer.level);
        let is_ahead = |(at, slot): &(usize, &Slot)| {
            slot.is_ready()
                || (*at != own
                    && slot.offering.is_some_and(|level| board.place_for(*at, level) < place + usize::from(*at > own)))
        };
        let ahead = board.slots[..place].iter().enumerate().filter(is_ahead).count();
        let mut displaced = None;
        if self.shared.idle.load(Relaxed) <= ahead {
            let turn = if self.victim.random.is_some() { 0 } else { TURN * self.shared.plan.threads as u64 };
            let rightmost =
                (place..board.slots.len()).rev().find(|&at| board.slots[at].is_running && !board.slots[at].preempted);
            displaced = rightmost
                .filter(|&at| displaces && board.now >= board.slots[at].running_since + turn)
                .map(|at| board.slots[at].id);
            if displaced.is_none() || board.slots[..place].iter().any(Slot::is_ready) {
                return steps;
            }
        }
        let Some(thief) = self.find_machine(&mut board, &task.machine, Some(offer.level), place) else {
            return steps + 256;
        };
        board.tasks_made += 1;
        let id = TaskId(board.tasks_made);
        drop(board);
        self.steal(task, thief, offer, id, displaced);
        0
    }

    /// Takes back the alternatives of void tasks, so that they can be stolen afresh. Returns the
    /// levels that a parked cut is going to remove, and cancels the tasks among them.
    fn review_joins(&mut self, board: &mut Board, machine: &mut Machine) -> std::ops::Range<Level> {
        let mut doomed = Level::BASE..Level::BASE;
        for at in (0..machine.speculation.joins.len()).rev() {
            let join = &machine.speculation.joins[at];
            let (level, Some(slot)) = (join.level, join.task.and_then(|task| board.position(task))) else { continue };
            match board.slots[slot].stopped {
                Some(Stopped::Void) => machine.take_back_join(at, Cause::Effect),
                _ if !doomed.is_empty() && doomed.start < level && !self.shared.plan.outlet.any_order => {
                    machine.take_back_join(at, Cause::Cut(doomed.start))
                }
                Some(Stopped::Parked(_, Cause::Cut(target))) if doomed.is_empty() && !machine.is_else(level) => {
                    doomed = target..level
                }
                _ => {}
            }
        }
        self.shared.cancel_pruned(board, machine);
        doomed
    }

    fn choose(
        &mut self,
        board: &Board,
        machine: &Machine,
        first: Option<Level>,
        doomed: std::ops::Range<Level>,
    ) -> (Option<Offer>, usize) {
        let (Some(first), mut steps) = (first, 0) else { return (None, 0) };
        let offers =
            machine.offers(Some(first)).take(DEEPEST_LOOK).inspect(|_| steps += 1).filter_map(|(_, offer)| offer);
        let offers = offers.filter(|offer| !(doomed.start < offer.level && offer.level <= doomed.end));
        let cost = |level| {
            board
                .pool
                .iter()
                .map(|thief| Some(&**thief))
                .chain([None])
                .map(|thief| machine.copy_cost(thief, level))
                .min()
        };
        let earned = self.victim.clock - self.victim.last_steal;
        let offer = if self.victim.random.is_some() {
            let offers: Vec<Offer> = offers.take(12).collect();
            let chosen = self.victim.draw(offers.len().max(1) as u64).and_then(|at| offers.get(at as usize).copied());
            chosen.filter(|offer| cost(offer.level) <= Some((64 << 10) + 256 * earned as usize))
        } else {
            // The cost hardly falls with the level, so one estimate serves for the older ones too.
            let mut needed = None;
            let mut worthy = offers.filter(|offer| {
                board.sites.allows(offer.site, offer.age, board.now)
                    && offer.age.min(earned + HEARTBEAT)
                        >= *needed.get_or_insert_with(|| cost(offer.level).unwrap_or(0) as u64 / BYTES_PER_CALL)
            });
            worthy.next().map(|first| {
                if first.is_else { worthy.take(16).find(|offer| !offer.is_else).unwrap_or(first) } else { first }
            })
        };
        (offer, steps)
    }

    /// The memory that all tasks together may hold.
    fn budget(&self, own: &Machine) -> usize {
        let root = self.shared.root_bytes.load(Relaxed).max(own.footprint());
        FIXED_BUDGET + self.shared.plan.threads * (LEAST_ALLOWANCE / 4).max(root)
    }

    /// Drops the rightmost task from `place` on that is parked or, if `even_ready`, not running.
    fn drop_waiting(&mut self, board: &mut Board, place: usize, even_ready: bool) -> Option<()> {
        let may_drop = |slot: &Slot| match &slot.stopped {
            Some(Stopped::Ready(_)) if !even_ready || slot.is_goal => false,
            Some(Stopped::Parked(task, _) | Stopped::Ready(task)) => !task.machine.speculation.has_answered_early,
            _ => false,
        };
        let at = (place..board.slots.len()).rev().find(|&at| may_drop(&board.slots[at]))?;
        if let Some(Stopped::Parked(task, _) | Stopped::Ready(task)) = board.slots[at].stopped.replace(Stopped::Void) {
            board.slots[at].bytes = 0;
            self.shared.discard(board, task.machine, Cause::Memory);
        }
        Some(())
    }

    /// Makes room for a speculative task that has grown since its steal. False if it must wait.
    pub fn may_grow(&mut self, task: &Task) -> bool {
        let bytes = task.machine.footprint();
        if bytes.abs_diff(self.victim.reported_bytes) < LEAST_ALLOWANCE / 8 {
            return true;
        }
        let (mut board, budget) = (self.lock(), self.budget(&task.machine));
        let own = board.own(task.id);
        (board.slots[own].bytes, self.victim.reported_bytes) = (bytes, bytes);
        while board.bytes() > budget {
            if board.pool.pop().is_none() && self.drop_waiting(&mut board, own + 1, true).is_none() {
                return false;
            }
        }
        true
    }

    /// The idle machine that needs the least copying, or a new one if the budget allows. When it does
    /// not, the rightmost parked task is dropped, provided that it lies right of `place`.
    pub fn find_machine(
        &mut self,
        board: &mut Board,
        victim: &Machine,
        level: Option<Level>,
        place: usize,
    ) -> Option<Option<Box<Machine>>> {
        let threads = self.shared.plan.threads;
        let budget = self.budget(victim);
        let held: usize = board.slots.iter().map(|slot| slot.bytes).sum();
        let machines = board
            .slots
            .iter()
            .filter(|slot| !matches!(slot.stopped, Some(Stopped::Finished(_) | Stopped::Solved(_) | Stopped::Void)))
            .count();
        board.tally.peak_bytes = board.tally.peak_bytes.max(board.bytes());
        if held + level.map_or(0, |_| victim.bytes_in_use()) > budget
            || machines >= 8 * threads + 8
            || board.slots.len() >= 64 * threads + 256
        {
            self.drop_waiting(board, place, false)?;
        }
        let best = (0..board.pool.len()).rev().min_by_key(|&at| {
            level.map_or(board.pool[at].footprint(), |level| victim.copy_cost(Some(&board.pool[at]), level)) / 4096
        });
        let thief = best.map(|at| board.pool.remove(at));
        while board.bytes() > budget && board.pool.pop().is_some() {}
        Some(thief)
    }

    pub fn count_steal(&mut self, board: &mut Board, bytes: u64, started: Instant) {
        self.victim.last_steal = self.victim.clock;
        self.overhead += STEAL_COST + bytes / BYTES_PER_INFERENCE;
        self.statistics.steals += 1;
        self.probe.has_copied(started);
        self.statistics.copying_seconds += started.elapsed().as_secs_f64();
        board.tally.bytes_copied += bytes;
    }

    fn steal(
        &mut self,
        task: &mut Task,
        thief: Option<Box<Machine>>,
        offer: Offer,
        id: TaskId,
        displaced: Option<TaskId>,
    ) {
        let started = Instant::now();
        let mut thief = thief.unwrap_or_else(|| task.machine.sibling());
        let work = self.victim.draw(4).map_or(PART_WORK, |parts| (1 + parts) * (offer.age + 1) / 2);
        let bytes = task.machine.fork(&mut thief, offer, id, work) as u64;
        thief.speculation.allowance =
            LEAST_ALLOWANCE.max(self.shared.root_bytes.load(Relaxed)).max(2 * thief.bytes_in_use());

        let mut board = self.lock();
        self.count_steal(&mut board, bytes, started);
        let slot = Slot::new(id, offer.level, Some(offer.site));
        let (attention, place) = (slot.attention.clone(), board.place_for(board.own(task.id), offer.level));
        board.slots.insert(place, slot);
        self.shared.make_ready(&mut board, place, Task { id, machine: thief, attention });
        if let Some(at) = displaced.and_then(|task| board.position(task)).filter(|&at| board.slots[at].is_running) {
            board.slots[at].preempted = true;
            board.slots[at].alert();
        }
    }
}
