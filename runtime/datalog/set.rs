//! The set of rows that tells a new fact from a known one. Its slots hold the rows themselves, so a
//! test touches one cache line.

use super::pool::Pool;
use super::rules::Best;
use super::workers::{copy_row, hash, within_shard};
use crate::term::Cell;

/// A reference, which no value is.
const EMPTY: Cell = Cell(0);

/// A row's key is all of it but its best column.
#[derive(Clone, Copy)]
pub struct Shape {
    pub width: usize,
    pub best: Option<Best>,
}

impl Shape {
    #[inline(always)]
    pub fn hash(self, row: &[Cell]) -> u64 {
        match (self.best, row) {
            (None, &[a, b]) => hash([a, b].into_iter()),
            (None, _) => hash(row.iter().copied()),
            (Some(best), _) => hash(row[..best.column].iter().chain(&row[best.column + 1..]).copied()),
        }
    }

    #[inline(always)]
    fn same_key(self, a: &[Cell], b: &[Cell]) -> bool {
        let skipped = self.best.map_or(usize::MAX, |best| best.column);
        a.iter().zip(b).enumerate().all(|(column, (a, b))| a == b || column == skipped)
    }

    /// Whether a row belongs in the slot that its key leads to.
    #[inline(always)]
    fn replaces(self, row: &[Cell], slot: &[Cell], pool: &Pool) -> bool {
        slot[0] == EMPTY
            || self.best.is_some_and(|best| pool.compare(row[best.column], slot[best.column]) == best.keeps)
    }
}

pub struct Set {
    shape: Shape,
    slots: Vec<Cell>,
    /// There are two to this power slots.
    bits: u32,
    count: usize,
}

impl Set {
    pub fn new(shape: Shape) -> Set {
        Set { shape, slots: vec![EMPTY; shape.width << 2], bits: 2, count: 0 }
    }

    #[inline(always)]
    fn home(&self, hash: u64) -> usize {
        (within_shard(hash) >> (64 - self.bits)) as usize * self.shape.width
    }

    /// Where the row's key is, or would go.
    #[inline(always)]
    fn place(&self, row: &[Cell], hash: u64) -> usize {
        let mut at = self.home(hash);
        loop {
            let slot = &self.slots[at..at + row.len()];
            if slot[0] == EMPTY || self.shape.same_key(slot, row) {
                return at;
            }
            at = if at + row.len() == self.slots.len() { 0 } else { at + row.len() };
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: u64) {
        let slot = self.slots.as_ptr().wrapping_add(self.home(hash));
        // SAFETY: a prefetch reads nothing.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            std::arch::x86_64::_mm_prefetch(slot.cast(), std::arch::x86_64::_MM_HINT_T0)
        };
        #[cfg(not(target_arch = "x86_64"))]
        let _ = slot;
    }

    pub fn contains(&self, row: &[Cell], hash: u64) -> bool {
        self.slots[self.place(row, hash)..][..row.len()] == *row
    }

    pub fn would_take(&self, row: &[Cell], hash: u64, pool: &Pool) -> bool {
        self.shape.replaces(row, &self.slots[self.place(row, hash)..], pool)
    }

    /// Keeps the row if it is new or better, and tells whether it was.
    #[inline(always)]
    pub fn offer(&mut self, row: &[Cell], hash: u64, pool: &Pool) -> bool {
        let at = self.place(row, hash);
        let slot = &mut self.slots[at..];
        if !self.shape.replaces(row, slot, pool) {
            return false;
        }
        self.count += usize::from(slot[0] == EMPTY);
        copy_row(slot, row);
        if self.count * 10 > 7 << self.bits {
            self.grow();
        }
        true
    }

    #[inline(never)]
    fn grow(&mut self) {
        let larger = vec![EMPTY; 2 * self.slots.len()];
        let old = std::mem::replace(&mut self.slots, larger);
        self.bits += 1;
        for row in old.chunks_exact(self.shape.width).filter(|row| row[0] != EMPTY) {
            let at = self.place(row, self.shape.hash(row));
            copy_row(&mut self.slots[at..], row);
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }
}
