//! Counting the changes to a piece of shared state, so that a speculative reader can be checked.

use std::sync::atomic::{AtomicU64, Ordering::*};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Generation(pub u64);

/// Only the root task writes, so no two threads advance a version at once.
#[derive(Default)]
pub struct Version(AtomicU64);

impl Version {
    /// Acquire: everything written before this generation began is visible.
    #[inline(always)]
    pub fn current(&self) -> Generation {
        Generation(self.0.load(Acquire))
    }

    #[inline]
    pub fn advance(&self) {
        self.0.store(self.0.load(Relaxed) + 1, Release);
    }
}
