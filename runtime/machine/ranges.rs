//! Choicepoints over a numbered run of alternatives, which a steal can split.
//!
//! Their last saved cells are small integers: the next position, the end, how many alternatives
//! have been taken, and how many to give a thief. Positions mean the same in every machine.

use super::{Level, Machine, Pc, emulator};
use crate::term::{Cell, Tag, Terms};

pub const NEXT: usize = 0;
pub const END: usize = 1;
pub const TAKEN: usize = 2;
pub const SHARE: usize = 3;
pub const RANGE_CELLS: usize = 4;

/// What the choicepoint of `'$cells'/3` saves before its range. The cursor is only a cache: the
/// list cell at the position after it.
const INDEX: usize = 0;
const SUFFIX: usize = 1;
pub const LIST: usize = 2;
const CURSOR: usize = 3;
const CURSOR_AT: usize = 4;

pub fn range(next: i64, end: i64) -> [Cell; RANGE_CELLS] {
    [next, end, 0, 0].map(Cell::small)
}

/// The value of a cell that is known to be a small integer.
#[inline(always)]
pub fn small(cell: Cell) -> i64 {
    cell.0 as i64 >> 3
}

pub fn is_range(alternative: Pc) -> bool {
    [&emulator::NEXT_INTEGER, &emulator::NEXT_ANSWER, &emulator::NEXT_CELL, &emulator::NEXT_CLAUSE]
        .iter()
        .any(|stub| stub.pc() == alternative)
}

fn continues(suffix: Cell) -> bool {
    suffix.tag() == Tag::List || suffix.is_var()
}

impl Machine {
    #[inline(always)]
    pub(super) fn range_of(&mut self, level: Level) -> &mut [Cell; RANGE_CELLS] {
        // SAFETY: the choicepoint is a range, so these cells lie just below its header.
        unsafe { &mut *self.choices.at(level.0 - 8 * RANGE_CELLS) }
    }

    /// Ends a step that has no instruction after it, by proceeding or failing.
    #[inline(always)]
    pub(super) fn conclude(&mut self, succeeds: impl FnOnce(&mut Machine) -> bool) {
        self.pc = if succeeds(self) { emulator::PROCEED.pc() } else { emulator::FAIL.pc() };
    }

    /// Counts a retry. False if it has polled instead, and the retry will be made again.
    #[inline(always)]
    pub(super) fn tick_retry(&mut self) -> bool {
        self.fuel -= 1;
        let has_fuel = self.fuel >= 0;
        if !has_fuel {
            self.poll_before_retry();
        }
        has_fuel
    }

    /// Binds an unbound variable to each of `low..end`, small integers of which there is at least one.
    pub fn enumerate_integers(&mut self, var: Cell, low: i64, end: i64) -> bool {
        if low + 1 < end {
            let [next, end, taken, share] = range(low + 1, end);
            self.push_choice(0, &[var, next, end, taken, share], emulator::NEXT_INTEGER.pc(), 0);
        }
        self.unify_unchecked(var, Cell::small(low))
    }

    /// Gives each list cell of a list with its position, and then the tail if that is unbound.
    pub fn enumerate_cells(&mut self, list: Cell, index: Cell, suffix: Cell) -> bool {
        if list.tag() == Tag::List {
            let rest = self.deref(self.cells()[list.index() + 1]);
            if continues(rest) {
                let [next, end, taken, share] = range(1, Cell::MAX_SMALL);
                self.push_choice(
                    0,
                    &[index, suffix, list, rest, next, next, end, taken, share],
                    emulator::NEXT_CELL.pc(),
                    0,
                );
            }
        }
        continues(list) && self.unify_unchecked(index, Cell::small(0)) && self.unify_unchecked(suffix, list)
    }

    /// The suffix at a position, if the list has one. The machine is in the choicepoint's state.
    #[inline]
    fn suffix_at(&self, saved: &[Cell], position: i64) -> Option<Cell> {
        let (mut suffix, at) = if small(saved[CURSOR_AT]) <= position {
            (saved[CURSOR], small(saved[CURSOR_AT]))
        } else {
            (saved[LIST], 0)
        };
        for _ in at..position {
            suffix = self.deref(self.cells()[Some(suffix).filter(|cell| cell.tag() == Tag::List)?.index() + 1]);
        }
        Some(suffix).filter(|&suffix| continues(suffix))
    }

    pub(super) fn next_cell(&mut self) {
        if !self.tick_retry() {
            return;
        }
        let [position, end, taken, _] = self.range_of(self.b).map(small);
        let saved = self.saved(self.b);
        let (index, target) = (saved[INDEX], saved[SUFFIX]);
        let suffix = self.suffix_at(saved, position).expect("a range holds only positions that the list has");
        let rest = if suffix.is_var() { Cell::NIL } else { self.deref(self.cells()[suffix.index() + 1]) };
        if position + 1 < end && continues(rest) {
            self.set_cursor(self.b, rest, position + 1);
            let range = self.range_of(self.b);
            (range[NEXT], range[TAKEN]) = (Cell::small(position + 1), Cell::small(taken + 1));
        } else {
            self.pop_choice();
        }
        self.conclude(|m| m.unify_unchecked(index, Cell::small(position)) && m.unify_unchecked(target, suffix));
    }

    fn set_cursor(&mut self, level: Level, suffix: Cell, position: i64) {
        self.saved_mut(level)[CURSOR..=CURSOR_AT].copy_from_slice(&[suffix, Cell::small(position)]);
    }

    /// Where a range goes on after its next `count` alternatives, unless they are all that it has.
    /// This machine is a fresh copy of `owner`, in the state of that range's choicepoint.
    pub(super) fn split_point(&mut self, owner: &mut Machine, alternative: Pc, count: i64) -> Option<i64> {
        let [next, end, ..] = self.range_of(self.b).map(small);
        if alternative == emulator::NEXT_CLAUSE.pc() {
            return self.split_clauses(count as usize);
        }
        // The owner has run out of its own alternatives sooner if a thief takes more than half.
        let point = Some(next + count.min((end - next + 1) / 2)).filter(|&point| point < end)?;
        if alternative != emulator::NEXT_CELL.pc() {
            return Some(point);
        }
        let saved = self.saved(self.b);
        let shorter = std::iter::successors(Some(point - next), |count| Some(count / 2).filter(|&half| half > 0));
        let (point, suffix) =
            shorter.map(|count| next + count).find_map(|point| Some((point, self.suffix_at(saved, point)?)))?;
        owner.set_cursor(self.b, suffix, point);
        Some(point)
    }

    /// Pushes a choicepoint for a part of the youngest one's range.
    pub(super) fn push_part(&mut self, alternative: Pc, [next, end]: [i64; 2]) {
        self.restore(self.b);
        let saved = self.saved(self.b).to_vec();
        self.push_choice(0, &saved, alternative, 0);
        *self.range_of(self.b) = range(next, end);
    }
}
