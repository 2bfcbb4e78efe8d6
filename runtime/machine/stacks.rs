//! The layout of environments, choicepoints and the trail.
//!
//! An environment is named by the offset of its top. Below that lie the previous environment, the
//! continuation and then the slots. A choicepoint is named by the offset of its header, and its
//! saved arguments lie below that. A trail entry is the offset of a cell to unbind or, with the low
//! bit set, of a cell to give the value in the entry below.

use super::{Machine, Pc, emulator};
use crate::program::Word;
use crate::term::{Cell, Handle, HandleKind};

/// A choicepoint, by its offset. Levels mean the same in a machine and in its copies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
#[repr(transparent)]
pub struct Level(pub(super) usize);

impl Level {
    /// The choicepoint whose alternative is the failure of the query.
    pub const BASE: Level = Level(0);
    /// Above every choicepoint.
    pub const TOP: Level = Level(usize::MAX);

    #[inline(always)]
    pub fn cell(self) -> Cell {
        Cell::handle(Handle { kind: HandleKind::Level, id: self.0 as u64 })
    }

    #[inline(always)]
    pub(super) fn of(cell: Cell) -> Level {
        debug_assert!(Level::try_of(cell).is_some());
        Level((cell.0 >> 8) as usize)
    }

    pub fn try_of(cell: Cell) -> Option<Level> {
        cell.as_handle().filter(|handle| handle.kind == HandleKind::Level).map(|handle| Level(handle.id as usize))
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Choice {
    pub alternative: Pc,
    pub previous: Level,
    pub e: usize,
    pub cp: Pc,
    pub h: usize,
    pub tr: usize,
    /// Environments below this offset are kept for this choicepoint or an older one.
    pub frames_top: usize,
    /// Twice the clock at the first poll that saw the choicepoint, plus [`FIXED`].
    pub stamp: u64,
    /// Names the state that the choicepoint restores, across machines. Set with the stamp.
    pub serial: u64,
}

/// In a stamp: the choicepoint is bookkeeping, and is never stolen.
pub const FIXED: u64 = 1;
pub const HEADER: usize = size_of::<Choice>();
/// The words of an environment that are not slots.
pub const LINKS: usize = 2;

/// The numbers in a live map: a bit set above a low one bit, or the address of a counted list.
pub fn mapped(map: Word) -> impl Iterator<Item = usize> {
    let (bits, list): (u64, &[u64]) = if map & 1 == 1 || map == 0 {
        (map >> 1, &[])
    } else {
        // SAFETY: the encoder keeps such a list with the code that holds the map.
        (0, unsafe { std::slice::from_raw_parts((map as *const u64).add(1), *(map as *const usize)) })
    };
    let rests =
        std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1))).take_while(|&rest| rest != 0);
    rests.map(|rest| rest.trailing_zeros() as usize).chain(list.iter().map(|&number| number as usize))
}

/// An environment, with the continuation that says which of its slots are live.
#[derive(Clone, Copy)]
pub struct Frame {
    pub top: usize,
    pub cp: Pc,
}

impl Frame {
    /// The offsets of the live slots.
    pub fn live_slots(self) -> impl Iterator<Item = usize> {
        // SAFETY: every continuation is preceded by its live map.
        mapped(unsafe { *self.cp.sub(1) }).map(move |slot| self.top - 8 * (LINKS + 1 + slot))
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn choice(&self, level: Level) -> &Choice {
        // SAFETY: a level is the offset of a header that `push_choice` or the emulator wrote.
        unsafe { &*self.choices.at(level.0) }
    }

    #[inline(always)]
    pub(super) fn choice_mut(&mut self, level: Level) -> &mut Choice {
        // SAFETY: as in `choice`.
        unsafe { &mut *self.choices.at(level.0) }
    }

    #[inline(always)]
    fn saved_from(&self, level: Level) -> usize {
        (self.choice(level).previous.0 + HEADER).min(level.0) / 8
    }

    #[inline(always)]
    pub(super) fn saved(&self, level: Level) -> &[Cell] {
        &self.choices.slice(level.0)[self.saved_from(level)..]
    }

    #[inline(always)]
    pub(super) fn saved_mut(&mut self, level: Level) -> &mut [Cell] {
        let from = self.saved_from(level);
        &mut self.choices.slice_mut(level.0)[from..]
    }

    /// This choicepoint and the older ones, down to and without the base.
    pub(super) fn levels_from(&self, level: Level) -> impl Iterator<Item = Level> + '_ {
        std::iter::successors(Some(level), |&level| Some(self.choice(level).previous))
            .take_while(|&level| level != Level::BASE)
    }

    #[inline(always)]
    pub(super) fn frames_top(&self) -> usize {
        self.e.max(self.choice(self.b).frames_top)
    }

    pub(super) fn push_base(&mut self) {
        (self.b, self.b0, self.e, self.trail_below) = (Level::BASE, Level::BASE, 0, self.h);
        let (alternative, cp) = (emulator::QUERY_FAILED.pc(), emulator::SUCCEED.pc());
        *self.choice_mut(Level::BASE) = Choice {
            alternative,
            previous: Level::BASE,
            e: 0,
            cp,
            h: self.h,
            tr: 0,
            frames_top: 0,
            stamp: 2 | FIXED,
            serial: 0,
        };
    }

    /// Pushes a choicepoint that saves the first `registers` registers and then `extra`.
    #[inline(always)]
    pub(super) fn push_choice(&mut self, registers: usize, extra: &[Cell], alternative: Pc, stamp: u64) {
        let level = Level(self.b.0 + HEADER + 8 * (registers + extra.len()));
        self.choices.require(level.0 + HEADER);
        let saved = &mut self.choices.slice_mut::<Cell>(level.0)[(self.b.0 + HEADER) / 8..];
        saved.iter_mut().zip(&self.x[..registers]).for_each(|(saved, register)| *saved = *register);
        saved[registers..].copy_from_slice(extra);
        let (e, cp, h, tr, frames_top) = (self.e, self.cp, self.h, self.tr, self.frames_top());
        *self.choice_mut(level) = Choice { alternative, previous: self.b, e, cp, h, tr, frames_top, stamp, serial: 0 };
        (self.b, self.trail_below) = (level, h);
    }

    /// Makes an older choicepoint the youngest. The caller has dealt with joins and clean-ups.
    #[inline(always)]
    pub(super) fn pop_to(&mut self, level: Level) {
        self.b = level;
        self.trail_below = self.choice(level).h.max(self.heap_floor);
    }

    #[inline(always)]
    pub(super) fn pop_choice(&mut self) {
        self.pop_to(self.choice(self.b).previous);
    }

    /// Goes back to the state that a choicepoint saved, and keeps the choicepoint.
    pub(super) fn restore(&mut self, level: Level) {
        let choice = *self.choice(level);
        self.undo_to(choice.tr);
        (self.b, self.e, self.cp) = (level, choice.e, choice.cp);
        self.lower_heap();
    }

    /// Lowers the heap to the youngest choicepoint's, as far as frozen terms allow.
    pub(super) fn lower_heap(&mut self) {
        self.h = self.choice(self.b).h.max(self.frozen);
        self.choice_mut(self.b).h = self.h;
        self.collector.old_top = self.collector.old_top.min(self.h);
        self.heap_floor = self.frozen.max(self.collector.old_top);
        self.trail_below = self.h;
    }

    #[inline(always)]
    pub(super) fn undo_to(&mut self, mark: usize) {
        let mut tr = self.tr;
        while tr > mark {
            tr -= 8;
            // SAFETY: the trail holds whole entries, and they name cells of the heap.
            unsafe {
                let entry = *self.trail.at::<usize>(tr);
                if entry & 1 == 0 {
                    *self.heap.at(entry) = entry;
                } else {
                    tr -= 8;
                    *self.heap.at::<Cell>(entry - 1) = *self.trail.at(tr);
                    // Pending wake-ups are all younger than the youngest choicepoint.
                    self.wakes.clear();
                }
            }
        }
        self.tr = tr;
    }

    /// The entries between two marks, youngest first: a cell's number and the value to restore.
    pub(super) fn trail_entries(&self, marks: std::ops::Range<usize>) -> impl Iterator<Item = (usize, Cell)> + '_ {
        let mut words = self.trail.slice::<u64>(marks.end)[marks.start / 8..].iter().rev().copied();
        std::iter::from_fn(move || {
            let entry = words.next()?;
            Some((entry as usize / 8, Cell(if entry & 1 == 0 { entry } else { words.next()? })))
        })
    }

    #[inline(always)]
    pub(super) fn push_trail(&mut self, word: u64) {
        self.trail.require(self.tr);
        // SAFETY: there is room, by the line above.
        unsafe { *self.trail.at(self.tr) = word };
        self.tr += 8;
    }

    #[inline(always)]
    pub(super) fn frame_word(&self, offset: usize) -> u64 {
        // SAFETY: callers pass offsets inside environments.
        unsafe { *self.frames.at(offset) }
    }

    /// The environment that the one at `top` returns to.
    #[inline(always)]
    pub(super) fn caller(&self, top: usize) -> Frame {
        Frame { top: self.frame_word(top - 8) as usize, cp: self.frame_word(top - 16) as Pc }
    }

    pub(super) fn frames_from(&self, frame: Frame) -> impl Iterator<Item = Frame> + '_ {
        let first = Some(frame).filter(|frame| frame.top != 0);
        std::iter::successors(first, |frame| Some(self.caller(frame.top)).filter(|frame| frame.top != 0))
    }

    pub(super) fn slot(&self, number: usize) -> Cell {
        Cell(self.frame_word(self.e - 8 * (LINKS + 1 + number)))
    }

    pub(super) fn push_frame(&mut self, slots: &[Cell], continuation: Pc) {
        let top = self.frames_top() + 8 * (LINKS + slots.len());
        self.frames.require(top);
        let words = [self.e as u64, continuation as u64].into_iter().chain(slots.iter().map(|slot| slot.0));
        self.frames.slice_mut::<u64>(top).iter_mut().rev().zip(words).for_each(|(place, word)| *place = word);
        self.e = top;
    }

    pub(super) fn pop_frame(&mut self) {
        let caller = self.caller(self.e);
        (self.e, self.cp) = (caller.top, caller.cp);
    }
}
