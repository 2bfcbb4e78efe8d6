//! Everything that a program can change, apart from its machine. Nothing of it is a process global.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crossbeam::utils::CachePadded;

use super::{Flags, Globals, OperatorTables, Program, Settings};
use crate::io::Streams;
use crate::term::AtomOwner;
use crate::term::arith::Generator;

pub struct World {
    pub program: Program,
    pub globals: Globals,
    pub flags: Flags,
    progress: CachePadded<AtomicU64>,
    pub operators: OperatorTables,
    pub streams: Streams,
    pub random: Generator,
    /// Last, so that it outlives everything that names its atoms.
    pub atoms: AtomOwner,
}

impl World {
    pub fn new(settings: Settings, argv: &[String], streams: Streams, program: Program) -> World {
        World {
            program,
            progress: CachePadded::default(),
            globals: Globals::default(),
            flags: Flags::new(settings, argv),
            operators: OperatorTables::new(settings.iso),
            streams,
            random: Generator::default(),
            atoms: AtomOwner::default(),
        }
    }

    /// The inferences that root tasks have made. Penalties wear off by this clock.
    pub fn progress(&self) -> u64 {
        self.progress.load(Relaxed)
    }

    /// Only the root calls this.
    pub fn set_progress(&self, inferences: u64) {
        self.progress.store(inferences, Relaxed);
    }
}
