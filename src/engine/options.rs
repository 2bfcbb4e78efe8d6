//! How an engine is set up. Every value gives a working engine.

use std::num::NonZero;

use orlog_runtime::io::Streams;
use orlog_runtime::program::Settings;
use orlog_runtime::session::{self, Answers, Policy, Query, Session};
use orlog_runtime::term::{Atom, Cell, Store, TermBuf};

/// How goals and clauses are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Depth first, from left to right.
    #[default]
    Prolog,
    /// Determinate goals first.
    Andorra,
    /// Iterative deepening, which finds every answer of a pure program, the shortest derivations first.
    Iterative,
    /// Breadth first: the same answers, with less time and more memory.
    Breadth,
}

impl Strategy {
    pub(crate) const ALL: [Strategy; 4] = [Strategy::Prolog, Strategy::Andorra, Strategy::Iterative, Strategy::Breadth];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["prolog", "andorra", "iterative", "breadth"][self as usize]
    }

    /// The strategy of that name.
    pub fn named(name: &str) -> Option<Strategy> {
        Strategy::ALL.into_iter().find(|strategy| strategy.name() == name)
    }
}

/// The settings of a new [`Engine`](crate::Engine). A number that is out of range is taken as the nearest within it.
///
/// ```
/// use orlog::{Engine, Options, Strategy};
///
/// let engine = Engine::with_options(&Options::new().workers(2).stack_limit(64 << 20).strategy(Strategy::Iterative));
/// engine.load_text("odd(s(s(N))) :- odd(N).  odd(s(0)).")?;
/// assert_eq!(engine.query("odd(N)").first()?.unwrap()["N"].to_string(), "s(0)");
/// # Ok::<(), orlog::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) workers: Option<usize>,
    pub(crate) iso: bool,
    pub(crate) strategy: Strategy,
    pub(crate) stack_limit: Option<usize>,
    pub(crate) database_limit: Option<usize>,
    pub(crate) steal_stress: Option<u64>,
    pub(crate) argv: Vec<String>,
    /// The workers are virtual, on one thread.
    pub(crate) simulates: bool,
    pub(crate) code: session::Engine,
    pub(crate) writes_perf_map: bool,
    /// Native code is made on the workers' own threads, so that it is there when a query ends.
    pub(crate) compiles_in_turn: bool,
    pub(crate) explains_obstacles: bool,
}

impl Options {
    pub(crate) const MOST_WORKERS: usize = Session::MAX_WORKERS;
    pub(crate) const SMALLEST_LIMIT: usize = 64 << 10;
    pub(crate) const LARGEST_LIMIT: usize = 1 << 46;

    /// The defaults.
    pub fn new() -> Options {
        Options::default()
    }

    /// How many workers each query may use, from 1 to 1,024. The default is the cores that the process may use.
    pub fn workers(self, count: usize) -> Options {
        Options { workers: Some(count), ..self }
    }

    /// Strict ISO syntax, flags and errors, in place of SWI-Prolog's.
    pub fn iso(self, iso: bool) -> Options {
        Options { iso, ..self }
    }

    /// How the goals of queries are searched.
    pub fn strategy(self, strategy: Strategy) -> Options {
        Options { strategy, ..self }
    }

    /// The most that the stacks of a query's sequential computation may hold: at least 64 KiB, and by default 1 GiB.
    pub fn stack_limit(self, bytes: usize) -> Options {
        Options { stack_limit: Some(bytes), ..self }
    }

    /// The most that the clauses may hold, and the atoms: at least 64 KiB, and by default 4 GiB.
    pub fn database_limit(self, bytes: usize) -> Options {
        Options { database_limit: Some(bytes), ..self }
    }

    /// Steals work at random points, as often as possible, to test that results stay the same.
    pub fn steal_stress(self, seed: u64) -> Options {
        Options { steal_stress: Some(seed), ..self }
    }

    pub(crate) fn worker_count(&self) -> usize {
        self.workers.unwrap_or_else(cores).clamp(1, Options::MOST_WORKERS)
    }

    pub(super) fn start(&self) -> Session {
        // Growing, collecting and copying each need room beside the data, and so does the allocator.
        let affordable = address_space().map_or(usize::MAX, |bytes| bytes / 8);
        let limit = |given: Option<usize>, usual: usize| {
            given.unwrap_or(usual.min(affordable)).clamp(Options::SMALLEST_LIMIT, Options::LARGEST_LIMIT)
        };
        let mut session = Session::new(session::Options {
            workers: self.worker_count(),
            stress: self.steal_stress,
            simulate: self.simulates,
            settings: Settings {
                iso: self.iso,
                stack_limit: limit(self.stack_limit, 1 << 30),
                database_limit: limit(self.database_limit, 4 << 30),
                ..Settings::default()
            },
            argv: self.argv.clone(),
            streams: Streams::standard(),
        });
        let usual = session.native().policy();
        let waits = usual.waits || self.compiles_in_turn;
        session.native().set_policy(Policy {
            engine: self.code,
            writes_perf_map: self.writes_perf_map,
            waits,
            ..usual
        });
        if self.explains_obstacles {
            session.explain_obstacles();
        }
        match self.strategy {
            Strategy::Prolog => {}
            Strategy::Andorra => session.adopt_andorra(),
            Strategy::Iterative | Strategy::Breadth => {
                let mut terms = TermBuf::default();
                let flag = [Atom::new("$strategy").into(), Atom::new(self.strategy.name()).into(), Cell::NIL];
                let goal = terms.compound(Atom::new("create_prolog_flag"), &flag);
                session.run(Query { terms, goal, answers: Answers::default(), timeout: None });
            }
        }
        session
    }
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get).min(Options::MOST_WORKERS)
}

/// The limit that `ulimit -v` sets, if there is one and the system tells.
fn address_space() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    limits.lines().find_map(|line| line.strip_prefix("Max address space"))?.split_whitespace().next()?.parse().ok()
}
