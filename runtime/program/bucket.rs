//! An ordered run of clauses that one writer extends at either end while others read it unlocked.
//!
//! A slot is written once. A call therefore keeps a [`Span`] of slots and sees no later clause,
//! and a bucket that is full or mostly dead is replaced, never rearranged.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::*};

use super::{Clause, Generation};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum End {
    Front,
    Back,
}

/// Slots that a call has still to look at, as addresses.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub next: usize,
    pub end: usize,
}

impl Span {
    pub const STEP: usize = size_of::<usize>();

    /// The first clause that `wanted` accepts. The span is left starting at it.
    #[inline(always)]
    pub fn seek(&mut self, mut wanted: impl FnMut(Clause) -> bool) -> Option<Clause> {
        while self.next < self.end {
            // SAFETY: a span covers written slots of a bucket that is kept while the span is.
            let clause = unsafe { Clause::at(*(self.next as *const usize)) };
            if wanted(clause) {
                return Some(clause);
            }
            self.next += Span::STEP;
        }
        None
    }

    /// Asks the processor for a clause that a later retry will read. A table's clauses are scattered.
    #[inline(always)]
    pub fn prefetch(self, ahead: usize) {
        #[cfg(target_arch = "x86_64")]
        if ahead < self.slots() {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            // SAFETY: the slot is inside the span, and a prefetch reads nothing.
            unsafe {
                let clause = *(self.next as *const *const i8).add(ahead);
                _mm_prefetch(clause, _MM_HINT_T0);
                _mm_prefetch(clause.wrapping_add(48), _MM_HINT_T0);
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = ahead;
    }

    pub fn clauses(mut self) -> impl Iterator<Item = Clause> {
        std::iter::from_fn(move || self.seek(|_| true).inspect(|_| self.next += Span::STEP))
    }

    pub fn living(self, generation: Generation) -> impl Iterator<Item = Clause> {
        self.clauses().filter(move |clause| clause.lives_in(generation))
    }

    #[inline(always)]
    pub fn slots(self) -> usize {
        self.end.saturating_sub(self.next) / Span::STEP
    }
}

pub struct Bucket {
    /// The first slot that may hold a living clause.
    start: AtomicUsize,
    end: AtomicUsize,
    /// The first slot that has been written. This and the next two are the writer's alone.
    low: AtomicUsize,
    dead: AtomicUsize,
    /// Dead slots that pushes at the front have brought back into view.
    exposed: AtomicUsize,
    slots: Box<[AtomicUsize]>,
}

impl Bucket {
    /// A bucket of these clauses, with as much room again at one end.
    pub fn new(clauses: &[Clause], room: End) -> Box<Bucket> {
        let spare = clauses.len().max(2);
        let (before, after) = if room == End::Front { (spare, spare / 2) } else { (spare / 8, spare) };
        let mut slots = Vec::with_capacity(before + clauses.len() + after);
        slots.resize_with(before, AtomicUsize::default);
        slots.extend(clauses.iter().map(|clause| AtomicUsize::new(clause.address())));
        slots.resize_with(before + clauses.len() + after, AtomicUsize::default);
        Box::new(Bucket {
            start: before.into(),
            end: (before + clauses.len()).into(),
            low: before.into(),
            dead: 0.into(),
            exposed: 0.into(),
            slots: slots.into(),
        })
    }

    /// The acquire loads pair with the writer's release stores, which follow its slot writes.
    #[inline(always)]
    pub fn span(&self) -> Span {
        let base = self.slots.as_ptr() as usize;
        Span { next: base + self.start.load(Acquire) * Span::STEP, end: base + self.end.load(Acquire) * Span::STEP }
    }

    pub fn survivors(&self) -> Vec<Clause> {
        self.span().clauses().filter(|clause| !clause.is_erased()).collect()
    }

    /// Adds a clause, or returns the bucket that has it and must take this one's place.
    #[must_use]
    pub fn push(&self, clause: Clause, at: End) -> Option<Box<Bucket>> {
        let (low, end) = (self.low.load(Relaxed), self.end.load(Relaxed));
        let exposed = self.exposed.load(Relaxed) + self.start.load(Relaxed) - low;
        match at {
            End::Back if end < self.slots.len() => {
                self.slots[end].store(clause.address(), Relaxed);
                self.end.store(end + 1, Release);
            }
            End::Front if low > 0 && exposed <= self.slots.len() => {
                self.slots[low - 1].store(clause.address(), Relaxed);
                self.dead.fetch_add(self.start.load(Relaxed) - low, Relaxed);
                self.exposed.store(exposed, Relaxed);
                self.low.store(low - 1, Relaxed);
                self.start.store(low - 1, Release);
            }
            _ => {
                let larger = Bucket::new(&self.survivors(), at);
                return Some(larger.push(clause, at).unwrap_or(larger));
            }
        }
        None
    }

    /// Takes note that one of the clauses has died. If most have, returns a replacement.
    #[must_use]
    pub fn bury(&self) -> Option<Box<Bucket>> {
        let mut span = self.span();
        let slots = span.slots();
        span.seek(|clause| !clause.is_erased());
        let skipped = slots - span.slots();
        self.start.store(self.start.load(Relaxed) + skipped, Release);
        let dead = (self.dead.load(Relaxed) + 1).saturating_sub(skipped);
        self.dead.store(dead, Relaxed);
        (dead > 4 && dead > span.slots() / 2).then(|| Bucket::new(&self.survivors(), End::Back))
    }

    pub fn addresses(&self) -> Range<usize> {
        let range = self.slots.as_ptr_range();
        range.start as usize..range.end as usize
    }
}
