//! Copying a machine as of a choicepoint, and handing a task's place over to such a copy.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::ranges::{NEXT, SHARE, TAKEN, is_range, small};
use super::stacks::{FIXED, Frame, HEADER};
use super::{Join, Level, Machine, Speculation, TaskId, emulator};
use crate::program::{ClauseKind, Span};
use crate::term::Cell;

/// A place in the program where choicepoints are made: the alternative and its continuation.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Site(pub(super) usize, pub(super) usize);

/// A choicepoint that could be stolen.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub level: Level,
    pub site: Site,
    /// The work done since a poll first saw it.
    pub age: u64,
    /// It is the else branch of a condition that is still running, and may well be cut.
    pub is_else: bool,
}

impl Machine {
    /// Notes the time in the choicepoints that are new since the last call.
    pub fn stamp_choices(&mut self) {
        let (now, mut level) = (2 * self.clock() as u64, self.b);
        while self.choice(level).stamp <= FIXED {
            let choice = self.choice_mut(level);
            (choice.stamp, choice.serial, level) = (choice.stamp | now, 0, choice.previous);
        }
    }

    /// This task's choicepoints from `from` down, each with an offer if it can be stolen.
    pub fn offers(&self, from: Option<Level>) -> impl Iterator<Item = (Level, Option<Offer>)> + '_ {
        let floor = if self.counts_inferences() || self.is_goal_task() || self.tabling.is_under_way() {
            self.b
        } else {
            self.speculation.floor.unwrap_or(Level::BASE)
        };
        let joins = &self.speculation.joins;
        self.levels_from(from.unwrap_or(self.b)).take_while(move |&level| level > floor).map(move |level| {
            let choice = self.choice(level);
            let is_taken = choice.alternative == emulator::JOIN.pc()
                && joins[joins.partition_point(|join| join.level < level)].part.is_none();
            let offer = (choice.stamp & FIXED == 0 && !is_taken).then(|| Offer {
                level,
                site: Site(self.own_alternative(level) as usize, choice.cp as usize),
                is_else: self.is_else(level),
                age: (self.clock() as u64).saturating_sub(choice.stamp / 2),
            });
            (level, offer)
        })
    }

    pub fn is_else(&self, level: Level) -> bool {
        // SAFETY: only a choicepoint within a clause is its own continuation, and the encoder puts a
        // flag before that live map.
        self.own_alternative(level) == self.choice(level).cp && unsafe { *self.choice(level).cp.sub(2) } != 0
    }

    /// The youngest choicepoint at or below `level` whose state both machines hold.
    fn common_choice(&self, thief: &Machine, level: Level) -> Option<Level> {
        if !(self.serials_hold && thief.serials_hold) {
            return None;
        }
        let mut theirs = thief.levels_from(thief.b).peekable();
        self.levels_from(level).find(|&level| {
            while theirs.next_if(|&their| their > level).is_some() {}
            let (serial, their) = (
                self.choice(level).serial,
                theirs.peek().filter(|&&their| their == level).map(|_| thief.choice(level)),
            );
            serial != 0 && their.is_some_and(|their| their.stamp > FIXED && their.serial == serial)
        })
    }

    /// How many bytes a steal into `thief`, or into a new machine, would copy.
    pub fn copy_cost(&self, thief: Option<&Machine>, level: Level) -> usize {
        let size = |level: Level| self.choice(level).h + self.choice(level).frames_top + self.choice(level).tr;
        let common = thief.and_then(|thief| self.common_choice(thief, level));
        level.0 + size(level).saturating_sub(common.map_or(0, size)) + (self.tr - self.choice(level).tr)
    }

    /// Gives the choicepoints that a thief is about to share their serial numbers and final heap marks.
    fn prepare_choices(&mut self, mut level: Level) {
        static ISSUED: AtomicU64 = AtomicU64::new(1);
        let renews = !self.serials_hold || self.frozen > self.choice(Level::BASE).h;
        if !std::mem::replace(&mut self.serials_hold, true) {
            let levels: Vec<Level> = self.levels_from(self.b).collect();
            levels.into_iter().for_each(|level| self.choice_mut(level).serial = 0);
        }
        // Levels differ within a machine, so one number serves all that are named together.
        let (serial, frozen) = (ISSUED.fetch_add(1, Relaxed), self.frozen);
        loop {
            let choice = self.choice_mut(level);
            // A serial number stands for the heap below the mark. Two machines that each raise it hold
            // different cells there.
            let is_named = choice.serial != 0 && choice.h >= frozen;
            (choice.h, choice.serial) = (choice.h.max(frozen), if is_named { choice.serial } else { serial });
            if level == Level::BASE || (is_named && !renews) {
                return;
            }
            level = choice.previous;
        }
    }

    /// Puts `thief` into the state that a choicepoint saved. Returns the bytes copied.
    fn copy_state(&self, thief: &mut Machine, level: Level) -> usize {
        let choice = *self.choice(level);
        let (mut heap_from, mut trail_from, mut frames_from) = (0, 0, 0);
        if let Some(common) = self.common_choice(thief, level) {
            let shared = self.choice(common);
            (heap_from, trail_from) = (shared.h.min(thief.choice(common).h), shared.tr);
            thief.undo_to(trail_from);
            // Slots of older environments may have been written since, but only by returning to them.
            let mut callers = self.frames_from(Frame { top: choice.e, cp: choice.cp });
            frames_from =
                callers.find(|frame| frame.top <= shared.frames_top).map_or(0, |frame| self.caller(frame.top).top);
        }
        let bytes = thief.heap.copy_from(&self.heap, heap_from..choice.h)
            + thief.frames.copy_from(&self.frames, frames_from..choice.frames_top)
            + thief.choices.copy_from(&self.choices, 0..level.0 + HEADER)
            + thief.trail.copy_from(&self.trail, trail_from..choice.tr);

        let (source, heap) = (self.heap.slice::<Cell>(choice.h), thief.heap.slice_mut::<Cell>(choice.h));
        for (index, _) in self.trail_entries(trail_from..choice.tr).filter(|&(index, _)| 8 * index < heap_from) {
            heap[index] = source[index];
        }
        for (index, old) in self.trail_entries(choice.tr..self.tr).filter(|&(index, _)| index < source.len()) {
            heap[index] = old;
        }

        (thief.b, thief.tr, thief.e, thief.cp, thief.frozen) = (level, choice.tr, choice.e, choice.cp, self.frozen);
        thief.collector.copy_from(&self.collector);
        thief.lower_heap();
        thief.serials_hold = true;
        bytes
    }

    /// What every stolen task starts with, apart from its stacks.
    pub(super) fn inherit_from(&mut self, owner: &Machine, speculation: Speculation) {
        let epoch = owner.speculation.epoch.clone().unwrap_or_else(|| owner.world.program.graveyard.epoch());
        self.speculation = Speculation { epoch: Some(epoch), ..speculation };
        self.wakes.clear();
        self.limits.alarms.clear();
        (self.andorra.branches, self.last_call) = (0, owner.last_call);
        (self.settings, self.outlet, self.stop) = (owner.settings, owner.outlet.clone(), None);
        (self.clock_base, self.fuel, self.inference_offset) = (owner.clock(), 0, -owner.clock());
    }

    /// Makes `thief` a task for the next alternatives of a choicepoint that `offers` gave. Of a range
    /// it gets those that should take about `work`. Returns the bytes copied.
    pub fn fork(&mut self, thief: &mut Machine, offer: Offer, task: TaskId, work: u64) -> usize {
        let (level, alternative) = (offer.level, self.own_alternative(offer.level));
        if is_range(alternative) {
            let range = self.range_of(level);
            if small(range[SHARE]) == 0 {
                let each = (offer.age / (small(range[TAKEN]) as u64 + 1)).max(1);
                range[SHARE] = Cell::small((work / each).clamp(1, 1 << 30) as i64);
            }
        }
        self.prepare_choices(level);
        let bytes = self.copy_state(thief, level);

        let speculation = Speculation {
            pending_writes: self.speculation.pending_writes.clone(),
            may_answer_early: self.outlet.any_order
                && (self.is_root() || self.speculation.may_answer_early)
                && !self.may_prune(level),
            ..Speculation::default()
        };
        thief.inherit_from(self, speculation);
        thief.cleanups.clear();
        thief.cleanups.extend(self.cleanups.iter().filter(|&&cleanup| cleanup < level));
        thief.bags = self.bag_parts(level);
        thief.pc = emulator::FAIL.pc();
        thief.choice_mut(level).alternative = alternative;

        let part = is_range(alternative).then(|| {
            let [next, _, _, share] = self.range_of(level).map(small);
            let end = thief.split_point(self, alternative, share)?;
            self.range_of(level)[NEXT] = Cell::small(end);
            thief.push_part(alternative, [next, end]);
            Some([next, end])
        });
        let floor = thief.choice(thief.b).previous;
        thief.choice_mut(floor).alternative = emulator::FLOOR.pc();
        thief.speculation.floor = Some(floor);
        thief.update_guard();
        thief.reserve(0);
        thief.refuel(1);

        self.choice_mut(level).alternative = emulator::JOIN.pc();
        let at = self.speculation.joins.partition_point(|join| join.level < level);
        self.speculation.joins.insert(at, Join { level, task: Some(task), alternative, part: part.flatten() });
        self.update_guard();
        bytes
    }

    /// At a join with a finished part of a range, sizes the next part by the work that this one took.
    pub fn resize_parts(&mut self, took: u64, wanted: u64) {
        if self.speculation.joins.last().is_some_and(|join| join.part.is_some()) {
            let range = self.range_of(self.b);
            let factor = (wanted as f64 / took.max(1) as f64).clamp(0.5, 4.0);
            range[SHARE] = Cell::small(((small(range[SHARE]) as f64 * factor).round() as i64).clamp(1, 1 << 30));
            range[TAKEN] = Cell::small(0);
        }
    }

    /// Whether a cut or a catcher in the branches to the left of a choicepoint could remove it.
    fn may_prune(&self, level: Level) -> bool {
        let reaches = |cell: Cell| Level::try_of(cell).is_some_and(|target| target < level);
        let younger = || self.levels_from(self.b).take_while(|&younger| younger >= level);
        let starts = younger().map(|level| Frame { top: self.choice(level).e, cp: self.choice(level).cp });
        let mut walked = hashbrown::HashSet::new();
        let mut frames = [Frame { top: self.e, cp: self.cp }].into_iter().chain(starts);
        let in_frames = frames.any(|start| {
            // The oldest cut of all is the query's own, after its last answer.
            let mut new = self.frames_from(start).take_while(|frame| walked.insert((frame.top, frame.cp)));
            new.any(|frame| {
                frame
                    .live_slots()
                    .map(|slot| Cell(self.frame_word(slot)))
                    .any(|cell| reaches(cell) && !self.is_query_frame(frame))
            })
        });
        let earlier_parts = self
            .speculation
            .joins
            .iter()
            .filter(|join| join.level == level && join.alternative == emulator::NEXT_CLAUSE.pc());
        let mut earlier_clauses = earlier_parts
            .filter_map(|join| join.part)
            .flat_map(|[next, end]| Span { next: next as usize, end: end as usize }.clauses());
        in_frames
            || self.x[..self.limits.live_registers].iter().any(|&cell| reaches(cell))
            || younger()
                .filter(|&younger| younger > level)
                .any(|younger| self.saved(younger).iter().any(|&cell| reaches(cell)))
            || self.levels_from(level).any(|older| self.choice(older).alternative == emulator::CATCH.pc())
            || earlier_clauses.any(|clause| matches!(clause.kind(), ClauseKind::Rule | ClauseKind::Matching))
    }

    fn is_query_frame(&self, frame: Frame) -> bool {
        self.caller(frame.top).cp == emulator::SUCCEED.pc()
    }

    /// Takes the place of `left`, which has just absorbed this task's remains at their join.
    pub fn take_over(&mut self, left: &mut Machine) {
        debug_assert_eq!(self.speculation.floor, Some(left.b));
        // Later steals and soft cuts have changed the older choicepoints since they were copied.
        let (mut level, floor) = (left.b, left.speculation.floor.unwrap_or(Level::BASE));
        loop {
            let theirs = *left.choice(level);
            let own = self.choice_mut(level);
            (own.alternative, own.stamp) = (theirs.alternative, own.stamp | theirs.stamp & FIXED);
            if is_range(left.own_alternative(level)) {
                *self.range_of(level) = *left.range_of(level);
            }
            if level == floor {
                break;
            }
            level = theirs.previous;
        }
        let mut own = std::mem::replace(&mut self.speculation, std::mem::take(&mut left.speculation));
        self.speculation.joins.append(&mut own.joins);
        self.speculation.pruned.append(&mut own.pruned);
        left.bags.append(&mut self.bags);
        self.bags = std::mem::take(&mut left.bags);
        self.limits.alarms = std::mem::take(&mut left.limits.alarms);
        self.limits.watched = left.limits.watched.clone();
        self.andorra.branches = left.andorra.branches;
        self.inference_offset = left.inferences() as i64 - self.clock();
        self.update_guard();
    }

    /// Makes a machine whose task is over fit to wait for the next steal.
    pub fn retire(&mut self) {
        self.speculation = Speculation::default();
        self.bags.clear();
    }
}
