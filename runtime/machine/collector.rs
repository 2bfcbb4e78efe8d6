//! The heap collector: generational, marking into a bitmap and then sliding.
//!
//! Sliding keeps the order of cells, so the order of variables and the heap marks of choicepoints
//! survive. Bindings of old cells are trailed, which makes the trail the remembered set. Whatever
//! survives a collection is old. Marking goes from the running state back through the choicepoints,
//! so that a binding which only an older state could see is undone early and not followed.

use std::time::{Duration, Instant};

use hashbrown::HashMap;

use super::stacks::{Frame, HEADER};
use super::{Level, Machine};
use crate::term::{Cell, Functor, Tag};

/// The young generation is collected when it has grown to this, or more if the stacks are deep.
const NURSERY: usize = 8 << 20;

pub struct State {
    /// The heap below this offset is the old generation.
    pub old_top: usize,
    /// Old cells that were pointed at young ones without trailing.
    pub remembered: Vec<usize>,
    nursery: usize,
    /// The length of the trail after the last collection.
    settled_trail: usize,
    /// The old generation is collected too once it has reached this.
    old_limit: usize,
    /// How many young generations may become old unexamined, as nearly all of the last one was alive.
    trust: u8,
    /// Collect at every poll, to test the collector.
    pub eager: bool,
    /// The stacks have just been too large, and will soon be much smaller.
    pub has_overflowed: bool,
    pub collections: u64,
    pub bytes_freed: u64,
    pub time: Duration,
}

impl Default for State {
    fn default() -> State {
        State {
            old_top: 0,
            remembered: Vec::new(),
            nursery: NURSERY,
            settled_trail: 0,
            old_limit: NURSERY,
            trust: 0,
            eager: false,
            has_overflowed: false,
            collections: 0,
            bytes_freed: 0,
            time: Duration::ZERO,
        }
    }
}

impl State {
    pub fn forget_generations(&mut self) {
        self.remembered.clear();
        (self.old_top, self.settled_trail, self.nursery, self.old_limit) = (0, 0, NURSERY, NURSERY);
    }

    /// Takes on the generations of the machine whose heap has been copied.
    pub fn copy_from(&mut self, other: &State) {
        self.remembered.clone_from(&other.remembered);
        (self.old_top, self.nursery, self.settled_trail) = (other.old_top, other.nursery, other.settled_trail);
        (self.old_limit, self.eager) = (other.old_limit, other.eager);
    }
}

struct Bits(Vec<u64>);

impl Bits {
    fn new(count: usize) -> Bits {
        Bits(vec![0; count / 64 + 1])
    }

    #[inline(always)]
    fn get(&self, at: usize) -> bool {
        self.0[at / 64] >> (at % 64) & 1 == 1
    }

    /// Sets a bit, and says whether it was clear.
    #[inline(always)]
    fn set(&mut self, at: usize) -> bool {
        let (word, bit) = (&mut self.0[at / 64], 1 << (at % 64));
        let was_clear = *word & bit == 0;
        *word |= bit;
        was_clear
    }

    /// `first` is a multiple of 64.
    #[inline(always)]
    fn for_each(&self, first: usize, mut visit: impl FnMut(usize)) {
        for (i, &word) in self.0.iter().enumerate().skip(first / 64) {
            let mut rest = word;
            while rest != 0 {
                visit(64 * i + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
    }
}

/// The marks of the cells from number `from` up.
struct Marks {
    from: usize,
    bits: Bits,
    pending: Vec<Cell>,
}

impl Marks {
    #[inline(always)]
    fn is_dead(&self, index: usize) -> bool {
        index >= self.from && !self.bits.get(index - self.from)
    }

    #[inline(always)]
    fn visit(&mut self, heap: &[Cell], index: usize) {
        if self.bits.set(index - self.from) && heap[index].is_pointer() {
            self.pending.push(heap[index]);
        }
    }

    fn mark(&mut self, heap: &[Cell], root: Cell) {
        self.pending.extend(Some(root).filter(|root| root.is_pointer()));
        while let Some(mut term) = self.pending.pop() {
            // A run of list cells with plain elements needs no stack.
            while term.tag() == Tag::List && term.index() >= self.from {
                let at = term.index();
                if heap[at].is_pointer() || heap[at + 1].tag() != Tag::List || !self.bits.set(at + 1 - self.from) {
                    break;
                }
                self.bits.set(at - self.from);
                term = heap[at + 1];
            }
            let at = term.index();
            if at < self.from {
                continue;
            }
            // Later arguments are pushed first, so that a list's tail is followed last and the
            // stack stays short.
            match term.tag() {
                Tag::Ref => self.visit(heap, at),
                Tag::List | Tag::Attributed => {
                    self.visit(heap, at + 1);
                    self.visit(heap, at);
                }
                Tag::Struct if self.bits.set(at - self.from) => {
                    (at + 1..=at + Functor::of(heap[at]).arity()).rev().for_each(|index| self.visit(heap, index));
                }
                Tag::Boxed if self.bits.set(at - self.from) => {
                    for index in at + 1..=at + heap[at].payload_cells() {
                        self.bits.set(index - self.from);
                    }
                }
                _ => {}
            }
        }
    }
}

/// Where each surviving cell goes.
struct Moves {
    marks: Marks,
    /// For each word of marks, the new number of its first survivor.
    firsts: Vec<usize>,
    /// Cells below this one stay where they are, as none below it is dead.
    fixed: usize,
}

impl Moves {
    fn new(marks: Marks) -> Moves {
        let counts = marks.bits.0.iter().map(|word| word.count_ones() as usize);
        let firsts = counts.scan(marks.from, |next, count| Some(std::mem::replace(next, *next + count))).collect();
        let fixed = marks.from + 64 * marks.bits.0.iter().take_while(|&&word| word == u64::MAX).count();
        Moves { marks, firsts, fixed }
    }

    /// Also right for the boundary below a dead cell.
    #[inline(always)]
    fn index(&self, index: usize) -> usize {
        if index < self.fixed {
            return index;
        }
        let at = index - self.marks.from;
        self.firsts[at / 64] + (self.marks.bits.0[at / 64] & ((1 << (at % 64)) - 1)).count_ones() as usize
    }

    #[inline(always)]
    fn cell(&self, cell: Cell) -> Cell {
        if cell.is_pointer() { Cell((self.index(cell.index()) as u64) << 3 | cell.0 & 7) } else { cell }
    }
}

/// The live slots of environments, and the environments whose callers have been visited.
struct Slots {
    live: Bits,
    walked: Bits,
}

impl Machine {
    /// Collects at every poll from now on, to test the collector.
    pub fn collect_eagerly(&mut self) {
        self.collector.eager = true;
    }

    /// The collections made, and the time that they took, since this was last asked.
    pub fn take_collections(&mut self) -> (u64, Duration) {
        (std::mem::take(&mut self.collector.collections), std::mem::take(&mut self.collector.time))
    }

    /// False if what is left is still too much for this task.
    #[inline]
    pub(super) fn collect_if_due(&mut self, registers: usize) -> bool {
        let limit = self.settings.stack_limit.min(self.speculation.allowance);
        if self.bytes_in_use() > limit {
            // A speculative task need not try: it will have more room when it is the root.
            if !self.is_root() && limit < self.settings.stack_limit && self.h - self.collector.old_top < limit / 4 {
                return false;
            }
            self.collect(registers, true);
            // With less than this free, the program would do little but collect.
            return self.bytes_in_use() <= limit - limit / 16;
        }
        let state = &mut self.collector;
        state.settled_trail = state.settled_trail.min(self.tr);
        let growth = (self.h - state.old_top).max(self.tr - state.settled_trail).max(8 * state.remembered.len());
        if growth > state.nursery || state.eager {
            let everything = state.old_top > state.old_limit || (state.eager && self.clock_base % 5 == 0);
            if state.trust > 0 && !everything && self.tr - state.settled_trail < state.nursery / 8 {
                state.trust -= 1;
                self.promote();
            } else {
                self.collect(registers, everything);
            }
        } else if std::mem::take(&mut state.has_overflowed) {
            self.shrink();
        }
        true
    }

    /// Gives back memory that the stacks no longer use.
    pub fn shrink(&mut self) {
        let frames_top = self.frames_top();
        self.heap.shrink(self.h + self.collector.nursery);
        self.frames.shrink(frames_top);
        self.choices.shrink(self.b.0 + HEADER);
        self.trail.shrink(self.tr + self.collector.nursery);
    }

    /// The first `registers` registers are live, and `cp` describes the current environment.
    pub fn collect(&mut self, registers: usize, everything: bool) {
        let (started, before) = (Instant::now(), self.h + self.tr);
        let from = if everything { 0 } else { self.collector.old_top / 8 };
        let mut marks = Marks { from, bits: Bits::new(self.h / 8 - from), pending: Vec::new() };
        let mut slots = Slots { live: Bits::new(self.frames_top() / 8), walked: Bits::new(self.frames_top() / 8) };

        let old_cells = self.old_cells_pointing_up(from);
        let heap = self.heap.slice::<Cell>(self.h);
        let roots = (0..Machine::HEAP_ROOTS).map(|index| Cell::pointer(Tag::Ref, index));
        let roots = roots.chain(old_cells.iter().map(|&index| heap[index])).chain(self.x[..registers].iter().copied());
        // A clean-up handler may run at a cut, and then sees the bindings as they are now.
        let handlers = self.cleanups.iter().map(|&level| self.saved(level)[0]);
        roots.chain(handlers).for_each(|root| marks.mark(heap, root));
        self.mark_frames(Frame { top: self.e, cp: self.cp }, &mut marks, &mut slots);
        let (trail, lengths) = self.mark_choices(&mut marks, &mut slots);

        let moves = Moves::new(marks);
        let heap = self.heap.slice_mut::<Cell>(self.h);
        old_cells.into_iter().for_each(|index| heap[index] = moves.cell(heap[index]));
        self.x[..registers].iter_mut().for_each(|register| *register = moves.cell(*register));
        let frames = self.frames.slice_mut::<Cell>(self.frames_top());
        slots.live.for_each(0, |slot| frames[slot] = moves.cell(frames[slot]));
        self.rewrite_trail(&trail, &moves);
        self.update_choices(&lengths, &moves);
        self.frozen = 8 * moves.index(self.frozen / 8);
        let examined = self.h - 8 * from;
        self.h = 8 * self.slide(&moves);

        self.promote();
        let (state, was_wasted) = (&mut self.collector, 10 * (self.h - 8 * from) > 9 * examined);
        let was_wasted = was_wasted && (examined > NURSERY / 2 || state.eager);
        state.trust = if was_wasted { 3 - 2 * u8::from(state.eager) } else { 0 };
        if everything {
            state.old_limit = NURSERY.max(if was_wasted { 4 * self.h } else { self.h * 5 / 2 });
            self.shrink();
        }
        self.collector.collections += 1;
        self.collector.bytes_freed += before.saturating_sub(self.h + self.tr) as u64;
        self.collector.time += started.elapsed();
    }

    /// Makes the whole heap the old generation.
    fn promote(&mut self) {
        (self.heap_floor, self.trail_below) = (self.h, self.h);
        let stacks = self.frames_top() + self.b.0 + self.tr;
        let state = &mut self.collector;
        state.remembered.clear();
        // The stacks are scanned whole each time, so deep ones must make collections rarer.
        (state.old_top, state.settled_trail, state.nursery) =
            (self.h, self.tr, NURSERY.max(2 * stacks).max(self.h / 16));
    }

    /// Each once, since each is then updated once.
    fn old_cells_pointing_up(&self, from: usize) -> Vec<usize> {
        let heap = self.heap.slice::<Cell>(self.h);
        let changed =
            self.trail_entries(0..self.tr).map(|entry| entry.0).chain(self.collector.remembered.iter().copied());
        let mut cells: Vec<usize> =
            changed.filter(|&index| index < from && heap[index].is_pointer() && heap[index].index() >= from).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    fn mark_frames(&self, first: Frame, marks: &mut Marks, slots: &mut Slots) {
        for frame in self.frames_from(first) {
            for offset in frame.live_slots().filter(|offset| slots.live.set(offset / 8)) {
                marks.mark(self.heap.slice(self.h), Cell(self.frame_word(offset)));
            }
            if !slots.walked.set(frame.top / 8) {
                break;
            }
        }
    }

    /// Marks from each choicepoint, youngest first. Returns the trail entries to keep, youngest
    /// first, and for each choicepoint how many of them are younger than it.
    fn mark_choices(&mut self, marks: &mut Marks, slots: &mut Slots) -> (Vec<(usize, Cell)>, Vec<usize>) {
        let (mut kept, mut lengths): (Vec<(usize, Cell)>, _) = (Vec::new(), Vec::new());
        let (mut level, mut top) = (self.b, self.tr);
        let (mut resets, mut overwritten) = (Vec::new(), HashMap::new());
        loop {
            let (choice, first) = (*self.choice(level), kept.len());
            for (index, old) in self.trail_entries(choice.tr..top) {
                if 8 * index >= choice.h.max(self.frozen) {
                    // Backtracking discards the cell.
                } else if marks.is_dead(index) {
                    resets.push((index, old));
                } else if old == Cell::pointer(Tag::Ref, index) {
                    overwritten.remove(&index);
                    kept.push((index, old));
                } else {
                    // Of several values overwritten since the choicepoint, only the oldest matters.
                    match overwritten.try_insert(index, kept.len()) {
                        Ok(_) => kept.push((index, old)),
                        Err(younger) => kept[*younger.entry.get()].1 = old,
                    }
                }
            }
            if !overwritten.is_empty() {
                overwritten = HashMap::new();
            }
            resets.drain(..).for_each(|(index, old)| self.heap.slice_mut(self.h)[index] = old);
            lengths.push(kept.len());

            let roots = kept[first..].iter().map(|entry| &entry.1).chain(self.saved(level));
            roots.for_each(|&root| marks.mark(self.heap.slice(self.h), root));
            self.mark_frames(Frame { top: choice.e, cp: choice.cp }, marks, slots);
            if level == Level::BASE {
                return (kept, lengths);
            }
            (level, top) = (choice.previous, choice.tr);
        }
    }

    fn rewrite_trail(&mut self, entries: &[(usize, Cell)], moves: &Moves) {
        self.tr = 0;
        for &(index, old) in entries.iter().rev() {
            let offset = 8 * moves.index(index) as u64;
            if old == Cell::pointer(Tag::Ref, index) {
                self.push_trail(offset);
            } else {
                self.push_trail(moves.cell(old).0);
                self.push_trail(offset + 1);
            }
        }
    }

    fn update_choices(&mut self, lengths: &[usize], moves: &Moves) {
        let (mut level, mut tr, mut passed) = (self.b, self.tr, 0);
        for &length in lengths {
            for _ in passed..length {
                tr -= 8 << (self.trail.slice::<u64>(tr)[tr / 8 - 1] & 1);
            }
            passed = length;
            self.saved_mut(level).iter_mut().for_each(|cell| *cell = moves.cell(*cell));
            let choice = self.choice_mut(level);
            if choice.h / 8 > moves.marks.from || choice.tr != tr {
                choice.serial = 0;
            }
            (choice.h, choice.tr, level) = (8 * moves.index(choice.h / 8), tr, choice.previous);
        }
    }

    /// Returns the new number of cells.
    fn slide(&mut self, moves: &Moves) -> usize {
        let heap = self.heap.slice_mut::<Cell>(self.h);
        let (from, mut to) = (moves.marks.from, moves.marks.from);
        while to < moves.fixed {
            let cell = heap[to];
            if cell.is_pointer() && cell.index() >= moves.fixed {
                heap[to] = moves.cell(cell);
            } else if cell.is_header() {
                to += cell.payload_cells();
            }
            to += 1;
        }
        // A box may reach past the cells that stay.
        let mut raw = std::mem::replace(&mut to, moves.fixed) - moves.fixed;
        moves.marks.bits.for_each(moves.fixed - from, |at| {
            let cell = heap[from + at];
            heap[to] = if raw > 0 { cell } else { moves.cell(cell) };
            raw = if raw > 0 {
                raw - 1
            } else if cell.is_header() {
                cell.payload_cells()
            } else {
                0
            };
            to += 1;
        });
        to
    }
}
