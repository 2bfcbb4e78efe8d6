//! `--stats` and `--stats-json`: the figures of all of a run's queries, added up.
//!
//! A figure that comes from simulated time always says so.

use std::cmp::Reverse;
use std::time::Duration;

use crate::engine::tools::{Obstacle, Statistics, WorkerStatistics, write_json_string};

const OBSTACLES_SHOWN: usize = 8;

pub struct Totals {
    sum: Statistics,
    simulated: bool,
    /// The simulated time, in inferences of one worker. Speedups cannot be added, but times can.
    simulated_span: f64,
    pub facts_derived: u64,
}

/// Fractions of all the workers' time.
struct Shares {
    working: f64,
    discarded: f64,
    copying: f64,
    idle: f64,
}

impl Totals {
    pub fn new(workers: usize, simulated: bool) -> Totals {
        let sum = Statistics { per_worker: vec![WorkerStatistics::default(); workers], ..Statistics::default() };
        Totals { sum, simulated, simulated_span: 0.0, facts_derived: 0 }
    }

    pub fn add(&mut self, part: Statistics) {
        let sum = &mut self.sum;
        sum.wall_seconds += part.wall_seconds;
        sum.inferences += part.inferences;
        sum.wasted_inferences += part.wasted_inferences;
        sum.steals += part.steals;
        sum.goal_steals += part.goal_steals;
        sum.branches += part.branches;
        sum.bytes_copied += part.bytes_copied;
        sum.peak_bytes = sum.peak_bytes.max(part.peak_bytes);
        sum.collections += part.collections;
        sum.collection_seconds += part.collection_seconds;
        let speedup = part.simulated_speedup.filter(|speedup| speedup.is_normal()).unwrap_or(1.0);
        self.simulated_span += part.inferences as f64 / speedup;
        for (total, worker) in sum.per_worker.iter_mut().zip(part.per_worker) {
            total.inferences += worker.inferences;
            total.steals += worker.steals;
            total.working_seconds += worker.working_seconds;
            total.copying_seconds += worker.copying_seconds;
            total.idle_seconds += worker.idle_seconds;
        }
        for new in part.obstacles {
            let same = |old: &&mut Obstacle| {
                (old.cancelled, &old.cause, &old.place) == (new.cancelled, &new.cause, &new.place)
            };
            match sum.obstacles.iter_mut().find(same) {
                Some(old) => old.count += new.count,
                None => sum.obstacles.push(new),
            }
        }
        sum.obstacles.sort_by_key(|obstacle| Reverse(obstacle.count));
    }

    pub fn emptied(&self) -> Totals {
        Totals::new(self.sum.per_worker.len(), self.simulated)
    }

    /// Adds the totals of workers that ran queries of their own during the same time.
    pub fn add_side_by_side(&mut self, lanes: Vec<Totals>, wall: Duration) {
        let mut all = self.emptied();
        let peak_bytes = lanes.iter().map(|lane| lane.sum.peak_bytes).sum();
        for lane in lanes {
            all.add(Statistics { simulated_speedup: lane.simulated_speedup(), ..lane.sum });
        }
        let wall_seconds = wall.as_secs_f64();
        for worker in &mut all.sum.per_worker {
            worker.idle_seconds = (wall_seconds - worker.working_seconds - worker.copying_seconds).max(0.0);
        }
        self.add(Statistics { wall_seconds, peak_bytes, simulated_speedup: all.simulated_speedup(), ..all.sum });
    }

    fn simulated_speedup(&self) -> Option<f64> {
        self.simulated.then(|| ratio(self.sum.inferences as f64, self.simulated_span))
    }

    /// A worker cannot know that its work will be discarded, so that share is judged by inferences.
    fn shares(&self) -> Shares {
        let total = |seconds: fn(&WorkerStatistics) -> f64| self.sum.per_worker.iter().map(seconds).sum::<f64>();
        let (busy, copying, idle) =
            (total(|w| w.working_seconds), total(|w| w.copying_seconds), total(|w| w.idle_seconds));
        let wasted = self.sum.wasted_inferences as f64;
        let discarded = busy * ratio(wasted, wasted + self.sum.inferences as f64);
        let [working, discarded, copying, idle] =
            [busy - discarded, discarded, copying, idle].map(|seconds| ratio(seconds, busy + copying + idle));
        Shares { working, discarded, copying, idle }
    }

    pub fn summary(&self) -> String {
        let (sum, shares) = (&self.sum, self.shares());
        let workers = counted(sum.per_worker.len() as u64, if self.simulated { "simulated worker" } else { "worker" });
        let mut lines =
            vec![format!("{} in {:.3} s on {workers}", counted(sum.inferences, "inference"), sum.wall_seconds)];
        lines.extend(self.simulated_speedup().map(|speedup| format!("simulated speedup: {speedup:.2}")));
        lines
            .extend((sum.branches > 0).then(|| format!("alternatives tried under the Andorra rule: {}", sum.branches)));
        lines.extend(
            (self.facts_derived > 0).then(|| format!("{} derived bottom-up", counted(self.facts_derived, "fact"))),
        );
        lines.push(format!(
            "memory: {} of stacks at the peak, {} in {:.3} s",
            bytes(sum.peak_bytes),
            counted(sum.collections, "collection"),
            sum.collection_seconds
        ));
        if sum.per_worker.len() > 1 {
            let [working, copying, idle, discarded] =
                [shares.working, shares.copying, shares.idle, shares.discarded].map(|share| share * 100.0);
            lines.push(format!(
                "{}worker time: {working:.0}% working, {copying:.0}% copying, {idle:.0}% idle, \
                 {discarded:.0}% on discarded work",
                if self.simulated { "simulated " } else { "" }
            ));
            lines.push(format!(
                "{} copied {}; {} discarded",
                counted(sum.steals, "steal"),
                bytes(sum.bytes_copied),
                counted(sum.wasted_inferences, "inference")
            ));
            lines.extend(self.diagnosis(&shares).map(str::to_owned));
            lines.extend(sum.obstacles.iter().take(OBSTACLES_SHOWN).map(describe));
        }
        lines.iter().map(|line| format!("% {line}\n")).collect()
    }

    /// The largest loss, if the losses matter.
    fn diagnosis(&self, shares: &Shares) -> Option<&'static str> {
        let largest = shares.idle.max(shares.copying).max(shares.discarded);
        if shares.working > 0.8 || largest == 0.0 {
            None
        } else if self.sum.steals == 0 {
            Some("nothing was shared: the run was short, or it left no alternative open for long enough")
        } else if largest == shares.discarded {
            Some("most of the loss is work that a sequential run would never have reached, or that had to be redone")
        } else if largest == shares.copying {
            Some("most of the loss is copying: the stacks are large for the work that each alternative holds")
        } else if self.sum.obstacles.iter().any(|obstacle| !obstacle.cancelled) {
            Some("most of the loss is idle time: there were too few alternatives, or they had to wait their turn")
        } else {
            Some("most of the loss is idle time: there were too few alternatives to share")
        }
    }

    pub fn json(&self) -> String {
        let sum = &self.sum;
        let worker = |w: &WorkerStatistics| {
            object(&[
                ("inferences", w.inferences.to_string()),
                ("steals", w.steals.to_string()),
                ("working_seconds", decimal(w.working_seconds)),
                ("copying_seconds", decimal(w.copying_seconds)),
                ("idle_seconds", decimal(w.idle_seconds)),
            ])
        };
        let obstacle = |o: &Obstacle| {
            object(&[
                ("kind", string(if o.cancelled { "cancelled" } else { "waited" })),
                ("cause", string(&o.cause)),
                ("place", string(&o.place)),
                ("count", o.count.to_string()),
            ])
        };
        let mut members = vec![
            ("wall_seconds", decimal(sum.wall_seconds)),
            ("workers", sum.per_worker.len().to_string()),
            ("inferences", sum.inferences.to_string()),
            ("wasted_inferences", sum.wasted_inferences.to_string()),
            ("steals", sum.steals.to_string()),
            ("goal_steals", sum.goal_steals.to_string()),
            ("branches", sum.branches.to_string()),
            ("facts_derived", self.facts_derived.to_string()),
            ("bytes_copied", sum.bytes_copied.to_string()),
            ("peak_bytes", sum.peak_bytes.to_string()),
            ("collections", sum.collections.to_string()),
            ("collection_seconds", decimal(sum.collection_seconds)),
        ];
        members.extend(self.simulated_speedup().map(|speedup| ("simulated_speedup", decimal(speedup))));
        members.push(("per_worker", array(sum.per_worker.iter().map(worker))));
        members.push(("obstacles", array(sum.obstacles.iter().map(obstacle))));
        object(&members) + "\n"
    }
}

pub fn profile_table(rows: &[(String, u64)]) -> String {
    const SHOWN: usize = 30;
    let total: u64 = rows.iter().map(|row| row.1).sum();
    let others =
        (format!("({} more)", rows.len().saturating_sub(SHOWN)), rows.iter().skip(SHOWN).map(|row| row.1).sum());
    let line = |(name, samples): &(String, u64)| {
        format!("% {:5.1}% {samples:8}  {name}\n", 100.0 * ratio(*samples as f64, total as f64))
    };
    let lines: String = rows.iter().take(SHOWN).chain(Some(&others).filter(|others| others.1 > 0)).map(line).collect();
    format!("%   time  samples  predicate\n{lines}")
}

fn describe(Obstacle { cancelled, cause, place, count }: &Obstacle) -> String {
    let fate = if *cancelled { "cancelled by" } else { "waited at" };
    let preposition = if place.is_empty() { "" } else { " in " };
    format!("  {} {fate} {cause}{preposition}{place}", counted(*count, "task"))
}

pub fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

/// "1 steal", "12,000 steals"
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub fn grouped(count: u64) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

pub fn bytes(count: u64) -> String {
    match (count.max(1).ilog2() / 10).min(4) {
        0 => format!("{count} B"),
        power => {
            let unit = ["KiB", "MiB", "GiB", "TiB"][power as usize - 1];
            format!("{:.1} {unit}", count as f64 / (1u64 << (10 * power)) as f64)
        }
    }
}

fn decimal(x: f64) -> String {
    format!("{x:.6}")
}

fn string(text: &str) -> String {
    let mut out = String::new();
    write_json_string(&mut out, text);
    out
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

fn object(members: &[(&str, String)]) -> String {
    let members: Vec<String> = members.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
    format!("{{{}}}", members.join(","))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn query(inferences: u64, speedup: f64) -> Statistics {
        let worker =
            WorkerStatistics { working_seconds: 2.0, copying_seconds: 0.5, idle_seconds: 1.5, ..Default::default() };
        let obstacle = Obstacle { cancelled: true, cause: "a cut".into(), place: "p/1 (a.pl:3)".into(), count: 700 };
        Statistics {
            inferences,
            wasted_inferences: inferences,
            steals: 1,
            simulated_speedup: Some(speedup),
            per_worker: vec![worker; 2],
            obstacles: vec![obstacle],
            ..Statistics::default()
        }
    }

    #[test]
    fn a_sequential_phase_lowers_the_simulated_speedup() {
        let mut totals = Totals::new(2, true);
        totals.add(query(100, 1.0));
        totals.add(query(200, 2.0));
        assert_eq!(totals.simulated_speedup(), Some(1.5));
    }

    #[test]
    fn the_summary_divides_the_time_and_merges_obstacles() {
        let mut totals = Totals::new(2, false);
        totals.add(query(1_000_000, 1.0));
        totals.add(query(234_567, 1.0));
        let summary = totals.summary();
        assert!(summary.starts_with("% 1,234,567 inferences in"), "{summary}");
        assert!(summary.contains("25% working, 12% copying, 38% idle, 25% on discarded work"), "{summary}");
        assert!(summary.contains("1,400 tasks cancelled by a cut in p/1 (a.pl:3)"), "{summary}");
        assert!(!summary.contains("simulated"), "{summary}");
    }
}
