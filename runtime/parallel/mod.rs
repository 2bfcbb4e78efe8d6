//! OR-parallelism: a stolen choicepoint is a future.
//!
//! A task is a machine with a floor, the choicepoint below the one it was stolen at. Exactly one
//! task, the root, is the sequential computation and acts on the world. The others speculate about
//! what the root will do when it backtracks. `board.rs` has the protocol between them.
//!
//! A [`worker::Worker`] decides what to do each time that its machine stops. Threads and the
//! simulator both drive that same code.

mod board;
mod estimate;
mod goals;
mod join;
#[cfg(test)]
mod model_check;
mod observer;
mod simulator;
mod sites;
mod statistics;
mod steal;
mod sync;
mod threads;
mod timeline;
mod worker;

pub use observer::{Gauge, Observer, Reading};
pub use statistics::{Obstacle, Statistics, WorkerStatistics};
pub use timeline::{Activity, Timeline};

use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, AtomicU8, Ordering::Relaxed};
use std::time::Instant;

use crate::machine::{Ending, Machine, Outlet};
use board::Shared;

/// How one query is to be run.
#[derive(Clone)]
pub struct Plan {
    pub workers: usize,
    /// How many of them may run at once. More threads than cores would only slow the root down.
    pub threads: usize,
    /// Counts the workers that other queries have no use for. With it, this query starts with one
    /// worker, hires more from there while it keeps all of its own busy, and returns them at its end.
    pub spare: Option<Arc<AtomicIsize>>,
    pub stress: Option<u64>,
    pub simulate: bool,
    /// Work out the predicates and lines of the obstacles, which takes a search of the program.
    pub explain: bool,
    pub deadline: Option<Instant>,
    /// Zero, or one more than the number of a signal that is waiting for the root.
    pub signal: Arc<AtomicU8>,
    pub outlet: Arc<Outlet>,
    pub observer: Observer,
    /// Held for as long as any worker of a fork may read the clauses that it has borrowed.
    pub _lease: Option<Arc<()>>,
}

/// Runs a started machine to the end of its query. Returns the machine that was the root by then.
pub fn run(root: Box<Machine>, plan: Plan) -> (Box<Machine>, Ending, Statistics) {
    let started = Instant::now();
    let (shared, task) = Shared::new(root, plan);
    let simulated_time =
        if shared.plan.simulate { Some(simulator::run(&shared, task)) } else { threads::run(&shared, task) };
    shared.plan.observer.end_query();
    let mut board = shared.board.lock();
    if let Some(spare) = &shared.plan.spare {
        spare.fetch_add(shared.hired.load(Relaxed) as isize - 1, Relaxed);
    }
    let (root, ending) = board.result.take().expect("the drivers return once the root has ended");
    let statistics = board.tally.summarise(&root, &shared.plan, started.elapsed(), simulated_time);
    (root, ending, statistics)
}
