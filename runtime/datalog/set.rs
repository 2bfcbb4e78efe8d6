//! The set of rows that tells a new fact from a known one. Its slots hold the rows themselves, so a
//! test touches one cache line.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::pool::Pool;
use super::rules::Best;
use super::workers::{Dealt, copy_row, hash, shard_of, within_shard};
use crate::term::Cell;

/// A reference, which no value is.
const EMPTY: Cell = Cell(0);
/// How many rows before its turn a row's slot is fetched.
const AHEAD: usize = 24;

/// A row's key is all of it but its best column.
#[derive(Clone, Copy)]
pub struct Shape {
    pub width: usize,
    pub best: Option<Best>,
}

impl Shape {
    /// Calls `work` with a constant for each of the usual shapes, so that its loops over columns unroll.
    #[inline(always)]
    fn specialised<T>(self, work: impl FnOnce(Shape) -> T) -> T {
        match (self.width, self.best) {
            (1, None) => work(Shape { width: 1, best: None }),
            (2, None) => work(Shape { width: 2, best: None }),
            (3, None) => work(Shape { width: 3, best: None }),
            (3, Some(Best { column: 2, keeps })) => work(Shape { width: 3, best: Some(Best { column: 2, keeps }) }),
            _ => work(self),
        }
    }

    #[inline(always)]
    pub fn hash(self, row: &[Cell]) -> u64 {
        match (self.best, row) {
            (None, &[a, b]) => hash([a, b].into_iter()),
            (None, _) => hash(row.iter().copied()),
            (Some(Best { column: 2, .. }), &[a, b, _]) => hash([a, b].into_iter()),
            (Some(best), _) => hash(row[..best.column].iter().chain(&row[best.column + 1..]).copied()),
        }
    }

    pub fn deal(self, rows: &[Cell]) -> Dealt {
        self.specialised(
            #[inline(always)]
            |shape| {
                Dealt::new(
                    rows,
                    shape.width,
                    #[inline(always)]
                    |row| shape.hash(row),
                )
            },
        )
    }

    #[inline(always)]
    fn same_key(self, a: &[Cell], b: &[Cell]) -> bool {
        let skipped = self.best.map_or(usize::MAX, |best| best.column);
        (0..self.width).fold(true, |same, column| same & (column == skipped || a[column] == b[column]))
    }

    /// Whether a row belongs in the slot that its key leads to.
    #[inline(always)]
    fn replaces(self, row: &[Cell], slot: &[Cell], pool: &Pool) -> bool {
        let Some(Best { column, keeps }) = self.best.filter(|_| slot[0] != EMPTY) else { return slot[0] == EMPTY };
        match (row[column].as_small(), slot[column].as_small()) {
            (Some(new), Some(old)) => new.cmp(&old) == keeps,
            _ => pool.compare(row[column], slot[column]) == keeps,
        }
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
    fn home(&self, shape: Shape, hash: u64) -> usize {
        (within_shard(hash) >> (64 - self.bits)) as usize * shape.width
    }

    /// Where the row's key is, or would go.
    #[inline(always)]
    fn place(&self, shape: Shape, row: &[Cell], hash: u64) -> usize {
        let mut at = self.home(shape, hash);
        loop {
            let slot = &self.slots[at..at + row.len()];
            if (slot[0] == EMPTY) | shape.same_key(slot, row) {
                return at;
            }
            at = if at + row.len() == self.slots.len() { 0 } else { at + row.len() };
        }
    }

    #[inline(always)]
    fn prefetch(&self, shape: Shape, hash: u64) {
        let slot = self.slots.as_ptr().wrapping_add(self.home(shape, hash));
        // SAFETY: a prefetch reads nothing.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            std::arch::x86_64::_mm_prefetch(slot.cast(), std::arch::x86_64::_MM_HINT_T0)
        };
        #[cfg(not(target_arch = "x86_64"))]
        let _ = slot;
    }

    pub fn would_take(&self, row: &[Cell], hash: u64, pool: &Pool) -> bool {
        self.shape.replaces(row, &self.slots[self.place(self.shape, row, hash)..], pool)
    }

    /// Keeps the row if it is new or better, and tells whether it was.
    pub fn offer(&mut self, row: &[Cell], hash: u64, pool: &Pool) -> bool {
        self.offer_as(self.shape, row, hash, pool)
    }

    /// Offers each row, and marks those that it keeps.
    pub fn offer_all(&mut self, rows: &[Cell], marks: &[AtomicBool], pool: &Pool) {
        self.shape.specialised(
            #[inline(always)]
            |shape| {
                let mut ahead = rows.chunks_exact(shape.width);
                ahead.by_ref().take(AHEAD).for_each(|row| self.prefetch(shape, shape.hash(row)));
                for (row, mark) in rows.chunks_exact(shape.width).zip(marks) {
                    if let Some(later) = ahead.next() {
                        self.prefetch(shape, shape.hash(later));
                    }
                    mark.store(self.offer_as(shape, &row[..shape.width], shape.hash(row), pool), Relaxed);
                }
            },
        )
    }

    #[inline(always)]
    fn offer_as(&mut self, shape: Shape, row: &[Cell], hash: u64, pool: &Pool) -> bool {
        let at = self.place(shape, row, hash);
        let slot = &mut self.slots[at..];
        if !shape.replaces(row, slot, pool) {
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
        self.shape.specialised(
            #[inline(always)]
            |shape| {
                for row in old.chunks_exact(shape.width).filter(|row| row[0] != EMPTY) {
                    let at = self.place(shape, &row[..shape.width], shape.hash(row));
                    copy_row(&mut self.slots[at..], &row[..shape.width]);
                }
            },
        )
    }

    /// The rows that are in the shards of a set.
    pub fn members(shards: &[Set], rows: &[Cell]) -> Vec<Cell> {
        let mut kept = Vec::with_capacity(rows.len());
        shards[0].shape.specialised(
            #[inline(always)]
            |shape| {
                let mut ahead = rows.chunks_exact(shape.width).skip(AHEAD);
                for row in rows.chunks_exact(shape.width) {
                    if let Some(later) = ahead.next() {
                        let hash = shape.hash(later);
                        shards[shard_of(hash, shards.len())].prefetch(shape, hash);
                    }
                    let (row, hash) = (&row[..shape.width], shape.hash(row));
                    let set = &shards[shard_of(hash, shards.len())];
                    let slot = &set.slots[set.place(shape, row, hash)..][..shape.width];
                    if (0..shape.width).all(|column| slot[column] == row[column]) {
                        kept.extend(row.iter().copied());
                    }
                }
            },
        );
        kept
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }
}
