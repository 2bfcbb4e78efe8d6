//! Counting the changes to a piece of shared state, so that a speculative reader can be checked.

use std::sync::atomic::{AtomicU64, Ordering::*};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Generation(pub u64);

/// Only the root task writes, so no two threads advance a version at once.
#[derive(Default)]
pub struct Version {
    generation: AtomicU64,
    /// Until the root has made this many inferences, speculative readers wait.
    contended_until: AtomicU64,
}

impl Version {
    /// Acquire: everything written before this generation began is visible.
    #[inline(always)]
    pub fn current(&self) -> Generation {
        Generation(self.generation.load(Acquire))
    }

    #[inline]
    pub fn advance(&self) {
        self.generation.store(self.generation.load(Relaxed) + 1, Release);
    }

    /// Advances to a generation later than one of another version.
    pub(super) fn pass(&self, other: Generation) {
        self.generation.store(self.generation.load(Relaxed).max(other.0) + 1, Release);
    }

    /// Notes that a change has cost a reader the `lost` inferences that came before its read. Waiting
    /// would have saved only those, so a task that reads from its start brings no penalty.
    pub fn contend(&self, now: u64, lost: u64) {
        self.contended_until.fetch_max(now + 16 * lost, Relaxed);
    }

    pub fn is_contended(&self, now: u64) -> bool {
        now < self.contended_until.load(Relaxed)
    }
}
