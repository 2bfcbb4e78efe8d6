//! What each worker did when, in a fixed amount of memory.
//!
//! Spans are added into bins of equal length. When time outgrows the bins, neighbours are merged, so
//! a long run loses detail but no time. Time is in nanoseconds or, under simulation, in inferences.

use std::ops::Range;
use std::time::Instant;

use parking_lot::Mutex;

use crate::machine::Machine;

const BINS: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Activity {
    /// Running the sequential computation.
    Leading,
    /// Running a stolen task, which may yet be discarded.
    Speculating,
    Copying,
}

impl Activity {
    pub const ALL: [Activity; 3] = [Activity::Leading, Activity::Speculating, Activity::Copying];

    #[inline]
    pub(super) fn of(machine: &Machine) -> Activity {
        if machine.is_root() { Activity::Leading } else { Activity::Speculating }
    }
}

/// The time spent on each [`Activity`]. The rest was idle.
type Bin = [u64; Activity::ALL.len()];

struct Bins {
    length: u64,
    /// When the root last stopped.
    end: u64,
    workers: Vec<Vec<Bin>>,
}

/// The record of one query, which starts when this is made.
pub struct Timeline {
    started: Instant,
    bins: Mutex<Bins>,
}

impl Timeline {
    pub fn new(workers: usize) -> Timeline {
        let bins = Bins { length: 1, end: 0, workers: vec![vec![Bin::default(); BINS]; workers] };
        Timeline { started: Instant::now(), bins: Mutex::new(bins) }
    }

    pub(super) fn time_of(&self, moment: Instant) -> u64 {
        moment.saturating_duration_since(self.started).as_nanos() as u64
    }

    pub(super) fn record(&self, worker: usize, activity: Activity, Range { mut start, end }: Range<u64>) {
        let bins = &mut *self.bins.lock();
        while end > bins.length * BINS as u64 {
            bins.length *= 2;
            for own in &mut bins.workers {
                *own = own.chunks(2).map(|pair| std::array::from_fn(|at| pair[0][at] + pair[1][at])).collect();
                own.resize(BINS, Bin::default());
            }
        }
        if activity == Activity::Leading {
            bins.end = bins.end.max(end);
        }
        while start < end {
            let at = start / bins.length;
            let stop = end.min((at + 1) * bins.length);
            bins.workers[worker][at as usize][activity as usize] += stop - start;
            start = stop;
        }
    }

    /// For each worker and each of the equal steps of the query, the share that each [`Activity`] took.
    pub fn shares(&self) -> Vec<Vec<[f64; Activity::ALL.len()]>> {
        let bins = self.bins.lock();
        let steps = (bins.end / bins.length) as usize;
        let shares = |bin: &Bin| bin.map(|time| time as f64 / bins.length as f64);
        bins.workers.iter().map(|own| own[..steps].iter().map(shares).collect()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_keeps_its_proportions_in_the_same_bins() {
        let timeline = Timeline::new(2);
        for start in (0..1 << 18).step_by(4) {
            timeline.record(0, Activity::Leading, start..start + 4);
            if start >= 1 << 17 {
                timeline.record(1, Activity::Copying, start..start + 1);
                timeline.record(1, Activity::Speculating, start + 1..start + 3);
            }
        }
        let shares = timeline.shares();
        assert_eq!(shares[0], [[1.0, 0.0, 0.0]; 256]);
        assert_eq!(shares[1], [[[0.0; 3]; 128], [[0.0, 0.5, 0.25]; 128]].concat());
    }
}
