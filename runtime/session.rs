//! A world, its workers and the machine that its queries run on, one after another.

use std::sync::Arc;
use std::time::Duration;

use crate::io::Streams;
use crate::machine::Machine;
use crate::program::{Settings, World};
use crate::term::{Cell, Error, TermBuf};

pub struct Options {
    pub workers: usize,
    /// Steal at random points, from this seed, as often as possible.
    pub stress: Option<u64>,
    /// Drive the workers on the calling thread, in simulated time.
    pub simulate: bool,
    pub settings: Settings,
    pub argv: Vec<String>,
    pub streams: Streams,
}

/// Turns the argument of `'$answer'/1` into text. Any worker may call it, in any order.
pub type AnswerFormat = Box<dyn Fn(&mut Machine, Cell, &mut String) -> Result<(), Error> + Send + Sync>;
/// Receives the text of each answer, in order.
pub type AnswerSink = Box<dyn FnMut(&str) -> Result<(), Error> + Send>;

/// What becomes of the answers that a query reports with `'$answer'/1`.
#[derive(Default)]
pub struct Answers {
    /// The query succeeds as soon as it has reported this many.
    pub limit: Option<u64>,
    /// Deliver answers as they are found, not in Prolog's order.
    pub any_order: bool,
    /// Without it, answers are only counted.
    pub output: Option<(AnswerFormat, AnswerSink)>,
}

/// A goal in module `user`, run to its first solution.
pub struct Query {
    pub terms: TermBuf,
    pub goal: Cell,
    pub answers: Answers,
    pub timeout: Option<Duration>,
}

/// Why a query was stopped from outside. It unwinds, and its clean-up handlers run.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Signal {
    Timeout,
    Interrupt,
    Terminate,
}

#[derive(Debug)]
pub enum Ending {
    /// A copy of the goal, as the solution left it.
    Succeeded(TermBuf, Cell),
    Failed,
    Threw(TermBuf, Cell),
    Halted(i32),
    Stopped(Signal),
}

pub struct Report {
    pub ending: Ending,
    /// How many answers were delivered.
    pub answers: u64,
    pub statistics: Statistics,
}

#[derive(Clone, Default, Debug)]
pub struct WorkerStatistics {
    pub inferences: u64,
    pub steals: u64,
    /// Running Prolog, on work that was kept or discarded.
    pub working_seconds: f64,
    pub copying_seconds: f64,
    pub idle_seconds: f64,
}

/// Something that held speculative tasks back.
#[derive(Clone, Debug)]
pub struct Obstacle {
    /// True if tasks were cancelled, false if they waited.
    pub cancelled: bool,
    /// In the user's terms: "retract/1", "a cut", "a change to best/2".
    pub cause: String,
    /// "visit/4 (salesman.pl:13)", or empty.
    pub place: String,
    pub count: u64,
}

#[derive(Clone, Default, Debug)]
pub struct Statistics {
    pub wall_seconds: f64,
    /// Those of the sequential computation.
    pub inferences: u64,
    pub wasted_inferences: u64,
    pub steals: u64,
    pub bytes_copied: u64,
    /// The most that all machines' stacks and heaps held at once.
    pub peak_bytes: u64,
    pub collections: u64,
    pub collection_seconds: f64,
    pub simulated_speedup: Option<f64>,
    pub per_worker: Vec<WorkerStatistics>,
    /// The most frequent first.
    pub obstacles: Vec<Obstacle>,
}

/// Stops the running query from any thread. Raising a signal is one atomic store.
#[derive(Clone)]
pub struct Signaller;

#[allow(unused_variables)]
impl Signaller {
    pub fn raise(&self, signal: Signal) {
        unimplemented!()
    }
}

pub struct Session;

#[allow(unused_variables)]
impl Session {
    pub const MAX_WORKERS: usize = 1024;
    pub fn new(options: Options) -> Session {
        unimplemented!()
    }
    pub fn world(&self) -> &Arc<World> {
        unimplemented!()
    }
    pub fn signaller(&self) -> Signaller {
        unimplemented!()
    }
    pub fn run(&mut self, query: Query) -> Report {
        unimplemented!()
    }
}
