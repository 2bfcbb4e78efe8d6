//! The ways of running a program that must agree with one worker.
//!
//! A new one is a line in [`modes`]. A new setting is a field of [`Mode`], which `Engine::new` applies.

use orlog_runtime::session::{Engine, Policy};

use crate::engine::Run;

#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub workers: usize,
    pub stress: Option<u64>,
    pub simulate: bool,
    pub collects_eagerly: bool,
    pub andorra: bool,
    pub engine: Engine,
}

/// The named modes of a batch of programs. Its number varies the workers and the stress seed.
pub fn modes(batch: u64) -> Vec<(&'static str, Mode)> {
    let (one, turn) = (Mode::SEQUENTIAL, batch as usize);
    let simulated = Mode { workers: [3, 2, 4, 8][turn % 4], stress: Some(2 * batch), simulate: true, ..one };
    let other = Mode { workers: 2 + turn % 3, stress: Some(2 * batch + 1), ..simulated };
    vec![
        ("simulated", simulated),
        ("threads", Mode { workers: 2 + turn % 2, simulate: false, andorra: turn % 5 == 3, ..simulated }),
        ("eager", Mode { collects_eagerly: true, ..one }),
        ("eager and simulated", Mode { collects_eagerly: true, ..other }),
        ("Andorra", Mode { andorra: true, ..one }),
        ("Andorra and simulated", Mode { andorra: true, collects_eagerly: turn % 2 == 1, ..other }),
        ("native", Mode { engine: Engine::Native, ..one }),
        ("hasty", Mode { engine: Engine::Auto, collects_eagerly: turn % 3 == 2, andorra: turn % 5 == 4, ..other }),
    ]
}

impl Mode {
    pub const SEQUENTIAL: Mode = Mode {
        workers: 1,
        stress: None,
        simulate: false,
        collects_eagerly: false,
        andorra: false,
        engine: Engine::Emulator,
    };

    /// Compiles from so little observation that the code often meets what it has not seen.
    pub fn policy(self) -> Policy {
        let (patience, growth) = if self.engine == Engine::Auto { (300, 1) } else { (100_000, 2) };
        Policy { engine: self.engine, patience, growth, observation: 100, waits: true, ..Policy::default() }
    }

    /// How much real threads steal depends on the machine's load. The simulator repeats itself.
    pub fn is_simulated(self) -> bool {
        self.simulate
    }

    /// Whether this mode promises what one worker did. The Andorra rule may never meet an error.
    pub fn must_repeat(self, reference: &Run) -> bool {
        !(self.andorra && reference.has_erred)
    }

    /// Compiling takes longer than all the other modes together, so only some programs get it.
    pub fn samples(self, seed: u64) -> bool {
        self.engine == Engine::Emulator || seed % if cfg!(debug_assertions) { 40 } else { 10 } == 1
    }

    /// Its options on the command line, which has none for eager collection.
    pub fn flags(self) -> String {
        let workers = format!("{} {}", if self.simulate { "--simulate" } else { "-j" }, self.workers);
        let stress = self.stress.map_or_else(String::new, |seed| format!(" --steal-stress {seed}"));
        workers
            + &stress
            + &format!(" --engine {:?}", self.engine).to_lowercase()
            + if self.andorra { " --strategy andorra" } else { "" }
    }
}
