//! Everything that a program can change, apart from its machine. Nothing of it is a process global.

use std::any::Any;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crossbeam::utils::CachePadded;
use parking_lot::RwLock;

use super::{Fence, Flags, Globals, OperatorTables, Program, Settings};
use crate::io::Streams;
use crate::term::AtomOwner;
use crate::term::arith::Generator;

pub struct World {
    pub program: Program,
    /// Native code, of a type that only the machine knows.
    pub native: OnceLock<Arc<dyn Any + Send + Sync>>,
    /// The host's predicates, of a type that only the built-ins know.
    pub foreign: RwLock<Vec<Arc<dyn Any + Send + Sync>>>,
    pub globals: Globals,
    pub tables: super::Tables,
    pub bottom_up: super::BottomUp,
    pub flags: Flags,
    progress: CachePadded<AtomicU64>,
    pub operators: OperatorTables,
    pub streams: Streams,
    pub random: Generator,
    pub fence: Fence,
    /// Some heap cell has been changed for good, so the root's heap may differ from a new one's.
    pub has_mutated: AtomicBool,
    /// Last, so that they outlive everything that names their atoms and clauses.
    pub atoms: AtomOwner,
    origin: Option<Arc<World>>,
}

impl World {
    pub fn new(settings: Settings, argv: &[String], streams: Streams, program: Program) -> World {
        World {
            program,
            native: OnceLock::new(),
            progress: CachePadded::default(),
            foreign: RwLock::default(),
            globals: Globals::default(),
            tables: Default::default(),
            bottom_up: Default::default(),
            flags: Flags::new(settings, argv),
            operators: OperatorTables::new(settings.iso),
            streams,
            random: Generator::default(),
            fence: Fence::default(),
            has_mutated: AtomicBool::new(false),
            atoms: AtomOwner::default(),
            origin: None,
        }
    }

    /// A private copy, whose standard input is empty and whose standard output is kept in memory.
    /// Nothing may run in `origin` from now on.
    pub fn fork(origin: &Arc<World>) -> World {
        let streams = origin.streams.fork(origin.flags.settings().stack_limit);
        World { origin: Some(origin.clone()), ..origin.copy(origin.program.fork(), streams, AtomOwner::default()) }
    }

    /// A copy that takes this world's place and its streams, and needs nothing of it. Forks can then go on
    /// using this one.
    pub fn successor(&self) -> World {
        let world = self.copy(self.program.duplicate(), self.streams.successor(), self.atoms.duplicate());
        world.random.set_state(self.random.state());
        world
    }

    fn copy(&self, program: Program, streams: Streams, atoms: AtomOwner) -> World {
        World {
            program,
            native: OnceLock::new(),
            foreign: RwLock::new(self.foreign.read().clone()),
            progress: CachePadded::default(),
            globals: self.globals.fork(),
            tables: self.tables.fork(),
            bottom_up: Default::default(),
            flags: self.flags.fork(),
            operators: self.operators.fork(),
            streams,
            random: Generator::default(),
            fence: Fence::default(),
            has_mutated: AtomicBool::new(false),
            atoms,
            origin: None,
        }
    }

    pub fn origin(&self) -> Option<&Arc<World>> {
        self.origin.as_ref()
    }

    /// Makes a fork the same as its origin again. False if it cannot, and must be replaced.
    pub fn rewind(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| {
            self.tables.rewind(&origin.tables);
            self.bottom_up.rewind();
            self.globals.rewind(&origin.globals);
            self.flags.rewind(&origin.flags);
            self.operators.rewind(&origin.operators);
            self.streams.rewind(&origin.streams, origin.flags.settings().stack_limit);
            self.program.rewind(&origin.program)
        })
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
