//! What keeps one part of a search from having an effect that another part would need to see.
//!
//! The fence is down unless `library/system/parts.pl` raises it. `machine/fence.rs` enforces it.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use crate::io::Stream;

#[derive(Default)]
pub struct Fence {
    pub(crate) up: AtomicBool,
    /// A goal is being tried in order to unfold it, so its output is only counted.
    pub(crate) trial: AtomicBool,
    /// Terms older than this choicepoint came from the part's text, and other parts have copies.
    pub(crate) level: AtomicUsize,
    /// Streams up to this one were open before the part began.
    pub(crate) last_stream: AtomicU64,
    pub(crate) outputs: AtomicU64,
    /// The cells that unfolding has copied, and the count at which the trial is given up.
    pub(crate) cells: AtomicU64,
    pub(crate) most_cells: AtomicU64,
    pub(crate) residue: AtomicBool,
    pub(crate) columns: AtomicBool,
    pub(crate) breach: Mutex<Option<String>>,
}

/// What a query did behind the fence.
pub struct Findings {
    /// The goal for which the query was halted.
    pub breach: Option<String>,
    /// An answer had residual goals.
    pub residue: bool,
    /// Output depended on the column at which it began.
    pub columns: bool,
}

impl Fence {
    #[inline(always)]
    pub fn is_up(&self) -> bool {
        self.up.load(Relaxed)
    }

    pub fn is_trial(&self) -> bool {
        self.trial.load(Relaxed)
    }

    /// Output is about to depend on the column that a stream is at.
    pub fn note_column(&self, stream: &Stream) {
        if self.is_up() && stream.id() == 1 {
            self.columns.store(true, Relaxed);
        }
    }

    pub(crate) fn lower(&self) {
        self.up.store(false, Relaxed);
        self.trial.store(false, Relaxed);
    }

    /// Takes the fence down after a query.
    pub fn finish(&self) -> Findings {
        self.lower();
        let [residue, columns] = [&self.residue, &self.columns].map(|flag| flag.swap(false, Relaxed));
        Findings { breach: self.breach.lock().take(), residue, columns }
    }
}
