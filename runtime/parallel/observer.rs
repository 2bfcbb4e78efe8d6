//! What workers tell those who watch a query: a gauge for a report of progress, and a timeline.
//!
//! Both are off unless asked for, and neither has any influence on scheduling.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use parking_lot::Mutex;

use super::estimate::Estimate;
use super::timeline::{Activity, Timeline};
use crate::machine::{Machine, Outlet};

/// A worker adds its inferences to the gauge once it has this many.
const REPORTED_TOGETHER: u64 = 1 << 17;
/// Between two samples of the search lie this many inferences for each step that the first took.
const INFERENCES_PER_STEP: u64 = 256;
/// And at least this fraction of all the inferences so far.
const SAMPLES: u64 = 1024;

/// Live figures, which any thread may read.
#[derive(Default)]
pub struct Gauge {
    inferences: AtomicU64,
    busy: AtomicUsize,
    search: Mutex<Search>,
}

#[derive(Default)]
struct Search {
    answers: u64,
    estimate: Estimate,
    next_sample: u64,
}

pub struct Reading {
    /// Of all workers and all queries so far, whether kept or discarded.
    pub inferences: u64,
    /// Threads that have a task. Simulated workers are not counted.
    pub busy: usize,
    /// These two are the running query's, unless queries run side by side.
    pub answers: u64,
    pub share: Option<f64>,
}

impl Gauge {
    pub fn read(&self) -> Reading {
        let (search, inferences, busy) = (self.search.lock(), self.inferences.load(Relaxed), self.busy.load(Relaxed));
        Reading { inferences, busy, answers: search.answers, share: search.estimate.share() }
    }
}

#[derive(Clone, Default)]
pub struct Observer {
    pub gauge: Option<Arc<Gauge>>,
    /// Other queries report to the same gauge meanwhile.
    pub is_one_of_many: bool,
    pub timeline: Option<Arc<Timeline>>,
}

impl Observer {
    fn search(&self) -> Option<&Mutex<Search>> {
        self.gauge.as_ref().filter(|_| !self.is_one_of_many).map(|gauge| &gauge.search)
    }

    pub fn end_query(&self) {
        if let Some(search) = self.search() {
            *search.lock() = Search::default();
        }
    }

    /// For the root, now and then.
    pub fn glance(&self, root: &Machine, outlet: &Outlet) {
        let Some(search) = self.search() else { return };
        let (now, answers) = (root.inferences(), outlet.delivered());
        let search = &mut *search.lock();
        search.answers = answers;
        if now >= search.next_sample {
            let (open, steps) = root.enumerations();
            search.estimate.sample(&open, now);
            search.next_sample = now + (INFERENCES_PER_STEP * steps).max(now / SAMPLES);
        }
    }
}

/// One worker's side of an [`Observer`].
pub struct Probe<'a> {
    observer: &'a Observer,
    worker: usize,
    unreported: u64,
    /// What the worker's thread is doing.
    activity: Option<Activity>,
    /// When it began that, if there is a timeline.
    since: Option<Instant>,
}

impl<'a> Probe<'a> {
    pub fn new(observer: &'a Observer, worker: usize) -> Probe<'a> {
        Probe { observer, worker, unreported: 0, activity: None, since: None }
    }

    #[inline]
    pub fn count(&mut self, inferences: u64) {
        self.unreported += inferences;
        if self.unreported >= REPORTED_TOGETHER {
            self.report();
        }
    }

    fn report(&mut self) {
        let inferences = std::mem::take(&mut self.unreported);
        if let Some(gauge) = &self.observer.gauge {
            gauge.inferences.fetch_add(inferences, Relaxed);
        }
    }

    /// The thread goes on with this, or with `None` becomes idle.
    #[inline]
    pub fn turn_to(&mut self, activity: Option<Activity>) {
        if activity != self.activity {
            self.change(activity, Instant::now);
        }
    }

    /// The thread has spent the time since `started` on a steal.
    pub fn has_copied(&mut self, started: Instant) {
        if self.activity.is_some() {
            self.change(Some(Activity::Copying), || started);
        }
    }

    fn change(&mut self, activity: Option<Activity>, when: impl FnOnce() -> Instant) {
        let previous = std::mem::replace(&mut self.activity, activity);
        match (&self.observer.gauge, previous, activity) {
            (Some(gauge), None, _) => drop(gauge.busy.fetch_add(1, Relaxed)),
            (Some(gauge), _, None) => {
                gauge.busy.fetch_sub(1, Relaxed);
                self.report();
            }
            _ => {}
        }
        if let Some(timeline) = &self.observer.timeline {
            let now = when();
            if let Some((since, previous)) = self.since.replace(now).zip(previous) {
                timeline.record(self.worker, previous, timeline.time_of(since)..timeline.time_of(now));
            }
        }
    }

    /// A simulated worker spends `overhead` on stealing and joining, and then runs a machine.
    pub fn simulate(&self, now: u64, overhead: u64, machine: &Machine, inferences: u64) {
        if let Some(timeline) = &self.observer.timeline {
            timeline.record(self.worker, Activity::Copying, now..now + overhead);
            timeline.record(self.worker, Activity::of(machine), now + overhead..now + overhead + inferences);
        }
    }
}
