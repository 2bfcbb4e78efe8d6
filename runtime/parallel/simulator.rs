//! Virtual workers on one thread, in simulated time, through the same steal and join code.
//!
//! Time is counted in inferences. The worker that is furthest behind goes next, so a run depends
//! only on the program and the stress seed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::Ordering::Relaxed;

use super::board::{Shared, Task};
use super::worker::Worker;
use crate::machine::Stop;

/// The charges, in inferences. `docs/performance.md` says how they were measured.
pub const STEAL_COST: u64 = 300;
pub const JOIN_COST: u64 = 300;
pub const BYTES_PER_INFERENCE: u64 = 20;
/// How often an idle worker looks at the board, and how long it takes to start a task.
const IDLE_STEP: u64 = 256;
/// How long it waits for an offer before it resumes a preempted task.
const PATIENCE: u64 = 4096;

struct Virtual<'a> {
    worker: Worker<'a>,
    /// The task, and why its last slice ended.
    task: Option<(Task, Option<Stop>)>,
    idle_since: u64,
}

/// Returns the time that the query took.
pub fn run(shared: &Shared, root: Task) -> u64 {
    let count = shared.plan.threads;
    let mut crew: Vec<Virtual> =
        (0..count).map(|number| Virtual { worker: Worker::new(shared, number), task: None, idle_since: 0 }).collect();
    crew[0].task = Some((root, None));
    let mut queue: BinaryHeap<_> = (0..count).map(|number| Reverse((0, number))).collect();
    // Under stress, slices are a few inferences long, and so must the charges be.
    let scale = if shared.plan.stress.is_some() { 128 } else { 1 };
    let mut readied_when_none = None;
    while let Some(Reverse((now, number))) = queue.pop() {
        let Virtual { worker, task, idle_since } = &mut crew[number];
        let mut took = IDLE_STEP / scale;
        if let Some((held, stop)) = task.take() {
            let next = match stop {
                Some(stop) => worker.react(held, stop),
                None => Some(held),
            };
            took = std::mem::take(&mut worker.overhead) / scale;
            if let Some(mut held) = next {
                let (stop, inferences) = worker.run(&mut held);
                worker.probe.simulate(now, took, &held.machine, inferences.max(1));
                took += inferences.max(1);
                // Until the statistics are summarised, these seconds are simulated time.
                worker.statistics.working_seconds += took as f64;
                *task = Some((held, Some(stop)));
            }
            *idle_since = now + took;
        } else if readied_when_none != Some(shared.readied.load(Relaxed)) {
            let mut board = worker.lock();
            *task = worker.take_ready(&mut board, now < *idle_since + PATIENCE / scale).map(|ready| (ready, None));
            if !board.slots.iter().any(|slot| slot.is_ready()) {
                readied_when_none = Some(shared.readied.load(Relaxed));
            }
        }
        if shared.is_over.load(Relaxed) {
            crew.iter_mut().for_each(|each| drop(each.worker.lock()));
            return now;
        }
        queue.push(Reverse((now + took, number)));
    }
    unreachable!("every worker is queued again")
}
