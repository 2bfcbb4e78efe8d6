//! What a query's workers did, and what held them back.

use std::time::Duration;

use hashbrown::HashMap;

use super::Plan;
use crate::machine::{Cause, Level, Machine};

#[derive(Clone, Default, Debug)]
pub struct WorkerStatistics {
    pub inferences: u64,
    pub steals: u64,
    /// Running Prolog, on work that was kept or discarded.
    pub working_seconds: f64,
    pub copying_seconds: f64,
    pub idle_seconds: f64,
}

impl WorkerStatistics {
    pub fn add(&mut self, other: &WorkerStatistics) {
        self.inferences += other.inferences;
        self.steals += other.steals;
        self.working_seconds += other.working_seconds;
        self.copying_seconds += other.copying_seconds;
        self.idle_seconds += other.idle_seconds;
    }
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
    /// How many of those took a determinate goal.
    pub goal_steals: u64,
    /// Alternatives tried at nondeterminate goals under the Andorra rule.
    pub branches: u64,
    /// Joins at which an unfinished task took its owner's place.
    pub handovers: u64,
    /// Tasks that were pruned, or had read what then changed. Their descendants are not counted.
    pub cancellations: u64,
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

/// A search that runs for days meets only so many different obstacles; the rest go unrecorded.
const MOST_OBSTACLES: usize = 512;
const MOST_EXPLAINED: usize = 32;

/// The figures as they are gathered on the board.
#[derive(Default)]
pub struct Tally {
    pub per_worker: Vec<WorkerStatistics>,
    pub goal_steals: u64,
    pub bytes_copied: u64,
    pub peak_bytes: usize,
    pub handovers: u64,
    cancellations: u64,
    collections: u64,
    collection_time: Duration,
    obstacles: HashMap<(bool, Cause, [usize; 4]), u64>,
}

fn describe(cause: Cause) -> String {
    match cause {
        Cause::Cut(_) => "a cut".into(),
        Cause::Throw => "an exception".into(),
        Cause::End => "the end of the query".into(),
        Cause::Builtin(functor) if functor.name().text().contains("cleanup") => "a clean-up handler".into(),
        Cause::Builtin(functor) if functor.name().text().contains("alarm") => "a time or inference limit".into(),
        Cause::Builtin(functor) if functor.name().text().starts_with('$') => "loading, messages or streams".into(),
        Cause::Builtin(functor) => format!("{functor:?}"),
        Cause::Effect => "a change to flags, streams or definitions".into(),
        Cause::Unknown(functor) => format!("a call of the undefined {functor:?}"),
        Cause::Changed(functor) => format!("a change to {functor:?}"),
        Cause::Global(name) => format!("a change to the global {name}"),
        Cause::Mutation => "nb_setarg/3 or nb_setval/2 on an older term".into(),
        Cause::Memory => "the memory budget".into(),
        Cause::Log => "the budget for pending output".into(),
        Cause::Goal => "a stolen goal that was impure or went unused".into(),
        Cause::Reclaiming => "the freeing of dead clauses and atoms".into(),
    }
}

impl Tally {
    pub fn new(workers: usize) -> Tally {
        Tally { per_worker: vec![WorkerStatistics::default(); workers], ..Tally::default() }
    }

    pub fn note_obstacle(&mut self, cancelled: bool, cause: Cause, place: [usize; 4]) {
        self.cancellations += u64::from(cancelled);
        let key = (cancelled, if let Cause::Cut(_) = cause { Cause::Cut(Level::BASE) } else { cause }, place);
        if cause != Cause::End && (self.obstacles.len() < MOST_OBSTACLES || self.obstacles.contains_key(&key)) {
            *self.obstacles.entry(key).or_default() += 1;
        }
    }

    pub fn note_collections(&mut self, machine: &mut Machine) {
        let (count, time) = machine.take_collections();
        self.collections += count;
        self.collection_time += time;
    }

    fn explain(&self, root: &Machine) -> Vec<Obstacle> {
        let mut raw: Vec<_> = self.obstacles.iter().collect();
        raw.sort_by_key(|&(_, &count)| std::cmp::Reverse(count));
        let mut counts: HashMap<_, u64> = HashMap::new();
        for (&(cancelled, cause, place), count) in raw.into_iter().take(MOST_EXPLAINED) {
            *counts.entry((cancelled, describe(cause), root.describe_place(place))).or_default() += count;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        counts
            .into_iter()
            .map(|((cancelled, cause, place), count)| Obstacle { cancelled, cause, place, count })
            .collect()
    }

    pub fn summarise(&self, root: &Machine, plan: &Plan, wall: Duration, simulated_time: Option<u64>) -> Statistics {
        let wall_seconds = wall.as_secs_f64();
        let mut per_worker = self.per_worker.clone();
        for worker in &mut per_worker {
            if let Some(time) = simulated_time {
                // Shares of the simulated time, spread over the real one.
                let second = wall_seconds / time.max(1) as f64;
                worker.copying_seconds = (worker.working_seconds - worker.inferences as f64).max(0.0) * second;
                worker.working_seconds *= second;
            }
            worker.idle_seconds = (wall_seconds - worker.working_seconds).max(0.0);
            worker.working_seconds = (worker.working_seconds - worker.copying_seconds).max(0.0);
        }
        let inferences = root.inferences();
        Statistics {
            wall_seconds,
            inferences,
            wasted_inferences: per_worker
                .iter()
                .map(|worker| worker.inferences)
                .sum::<u64>()
                .saturating_sub(inferences),
            steals: per_worker.iter().map(|worker| worker.steals).sum(),
            goal_steals: self.goal_steals,
            branches: root.branches(),
            handovers: self.handovers,
            cancellations: self.cancellations,
            bytes_copied: self.bytes_copied,
            peak_bytes: self.peak_bytes.max(root.footprint()) as u64,
            collections: self.collections,
            collection_seconds: self.collection_time.as_secs_f64(),
            simulated_speedup: simulated_time.map(|time| inferences as f64 / time.max(1) as f64),
            per_worker,
            obstacles: if plan.explain { self.explain(root) } else { Vec::new() },
        }
    }
}
