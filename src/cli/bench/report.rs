//! The figures of a benchmark, as a table and as JSON. A simulated row has no time, and always says
//! that it is simulated.

use serde_json::json;

use super::trial::Run;
use crate::cli::statistics::{bytes, counted, grouped, ratio};
use crate::engine::tools::Statistics;

const JSON_VERSION: u32 = 1;
/// Starting a thread is a visible part of a run shorter than this many seconds.
const SHORTEST_RUN: f64 = 0.05;

pub const HEADINGS: [&str; 9] =
    ["workers", "median", "spread", "speedup", "efficiency", "serial", "steals", "copied", "discarded"];

pub struct Row {
    pub workers: usize,
    pub is_simulated: bool,
    pub runs: Vec<Run>,
}

impl Row {
    pub fn new(workers: usize, is_simulated: bool) -> Row {
        Row { workers, is_simulated, runs: Vec::new() }
    }

    pub fn name(&self) -> String {
        counted(self.workers as u64, if self.is_simulated { "simulated worker" } else { "worker" })
    }

    fn median(&self, figure: impl Fn(&Statistics) -> f64) -> f64 {
        let mut values: Vec<f64> = self.runs.iter().map(|run| figure(&run.statistics)).collect();
        values.sort_by(f64::total_cmp);
        values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
    }

    fn median_count(&self, figure: impl Fn(&Statistics) -> u64) -> u64 {
        self.median(|run| figure(run) as f64).round() as u64
    }

    /// In the order of the runs.
    fn times(&self) -> Vec<f64> {
        self.runs.iter().filter(|_| !self.is_simulated).map(|run| run.statistics.wall_seconds).collect()
    }

    fn seconds(&self) -> Option<f64> {
        (!self.is_simulated).then(|| self.median(|run| run.wall_seconds))
    }

    /// The fastest and the slowest of several runs.
    fn extremes(&self) -> Option<[f64; 2]> {
        let times = Some(self.times()).filter(|times| times.len() > 1)?;
        Some([times.iter().copied().reduce(f64::min)?, times.iter().copied().reduce(f64::max)?])
    }

    fn spread(&self) -> Option<f64> {
        self.extremes().zip(self.seconds()).map(|([fastest, slowest], median)| ratio(slowest - fastest, median))
    }

    fn discarded(&self) -> f64 {
        self.median(|run| ratio(run.wasted_inferences as f64, (run.wasted_inferences + run.inferences) as f64))
    }
}

pub struct Report {
    pub files: Vec<String>,
    pub goal: String,
    pub cores: usize,
    pub answers: u64,
    pub has_failed: bool,
    /// The first run that did not give what the very first one gave, in words.
    pub difference: Option<String>,
    /// The first is of one worker.
    pub rows: Vec<Row>,
}

impl Report {
    fn sequential_seconds(&self) -> f64 {
        self.rows[0].median(|run| run.wall_seconds)
    }

    pub fn speedup(&self, row: &Row) -> f64 {
        match row.seconds() {
            Some(seconds) => ratio(self.sequential_seconds(), seconds),
            // A simulation that ends within its first slice has taken no time at all.
            None => row
                .median(|run| run.simulated_speedup.filter(|_| run.steals > 0).unwrap_or(1.0).min(row.workers as f64)),
        }
    }

    /// Those of the slowest and the fastest run.
    pub fn speedups(&self, row: &Row) -> Option<[f64; 2]> {
        row.extremes().map(|[fastest, slowest]| [slowest, fastest].map(|time| ratio(self.sequential_seconds(), time)))
    }

    fn efficiency(&self, row: &Row) -> f64 {
        self.speedup(row) / row.workers as f64
    }

    /// Karp and Flatt's: the serial share for which Amdahl's law gives this speedup.
    fn serial_fraction(&self, row: &Row) -> Option<f64> {
        let workers = row.workers as f64;
        (row.workers > 1).then(|| (ratio(workers, self.speedup(row)) - 1.0) / (workers - 1.0))
    }

    /// One under each of the [`HEADINGS`].
    pub fn cells(&self, row: &Row) -> [String; HEADINGS.len()] {
        let percent = |share: Option<f64>| share.map_or("-".into(), |share| format!("{:.1}%", share * 100.0));
        [
            row.workers.to_string(),
            row.seconds().map_or("simulated".into(), duration),
            percent(row.spread()),
            format!("{:.2}", self.speedup(row)),
            format!("{:.0}%", self.efficiency(row) * 100.0),
            percent(self.serial_fraction(row)),
            grouped(row.median_count(|run| run.steals)),
            bytes(row.median_count(|run| run.bytes_copied)),
            percent(Some(row.discarded())),
        ]
    }

    /// What a reader must know to judge the figures, a sentence each. The first is the verdict on the answers.
    pub fn notes(&self) -> Vec<String> {
        let (answers, runs) = (counted(self.answers, "answer"), counted(self.rows[0].runs.len() as u64, "timed run"));
        let mut notes = vec![
            match &self.difference {
                None => format!("Every run gave the same {answers}, in the same order, and the same output."),
                Some(difference) => format!("The runs DIFFER: {difference}."),
            },
            format!("Each measured row has {runs}, on {}; loading is not timed.", counted(self.cores as u64, "core")),
        ];
        if self.rows.iter().any(|row| row.is_simulated) {
            notes.push("Simulated rows count inferences, not time, and ignore caches and memory bandwidth.".into());
        }
        if self.sequential_seconds() < SHORTEST_RUN {
            notes.push("These runs are too short to show a speedup: give the goal more work.".into());
        }
        notes
    }

    pub fn table(&self) -> String {
        let mut lines = vec![HEADINGS.map(str::to_owned)];
        lines.extend(self.rows.iter().map(|row| self.cells(row)));
        let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
        let mut text = String::new();
        for line in &lines {
            let cells: Vec<_> = line.iter().enumerate().map(|(at, cell)| format!("{cell:>0$}", width(at))).collect();
            text.extend([&cells.join("  "), "\n"]);
        }
        format!("{text}\n{}\n", self.notes().join("\n"))
    }

    pub fn json(&self) -> String {
        let row = |row: &Row| {
            json!({
                "workers": row.workers,
                "simulated": row.is_simulated,
                "seconds": row.times(),
                "median_seconds": row.seconds(),
                "spread": row.spread(),
                "speedup": self.speedup(row),
                "efficiency": self.efficiency(row),
                "serial_fraction": self.serial_fraction(row),
                "steals": row.median_count(|run| run.steals),
                "bytes_copied": row.median_count(|run| run.bytes_copied),
                "inferences": row.median_count(|run| run.inferences),
                "wasted_inferences": row.median_count(|run| run.wasted_inferences),
            })
        };
        let report = json!({
            "version": JSON_VERSION,
            "files": self.files,
            "goal": self.goal,
            "cores": self.cores,
            "answers": self.answers,
            "same_answers": self.difference.is_none(),
            "rows": self.rows.iter().map(row).collect::<Vec<_>>(),
        });
        format!("{report:#}\n")
    }
}

pub fn duration(seconds: f64) -> String {
    if seconds < 0.1 { format!("{:.2} ms", seconds * 1e3) } else { format!("{seconds:.3} s") }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(workers: usize, simulated_speedup: Option<f64>, times: &[f64]) -> Row {
        let run = |&wall_seconds: &f64| {
            let work = Statistics { inferences: 900, wasted_inferences: 100, steals: 1234, ..Statistics::default() };
            let statistics = Statistics { wall_seconds, simulated_speedup, bytes_copied: 2048, ..work };
            Run { statistics, timeline: None }
        };
        Row { workers, is_simulated: simulated_speedup.is_some(), runs: times.iter().map(run).collect() }
    }

    #[test]
    fn the_figures_follow_from_the_medians() {
        let rows = vec![row(1, None, &[9.0, 7.0, 8.0]), row(4, None, &[3.4, 3.0]), row(16, Some(4.0), &[50.0])];
        let (files, goal) = Default::default();
        let report = Report { files, goal, cores: 4, answers: 1, has_failed: false, difference: None, rows };
        let line = |at: usize| report.cells(&report.rows[at]).join("|");
        assert_eq!(line(0), "1|8.000 s|25.0%|1.00|100%|-|1,234|2.0 KiB|10.0%");
        assert_eq!(line(1), "4|3.200 s|12.5%|2.50|62%|20.0%|1,234|2.0 KiB|10.0%");
        assert_eq!(line(2), "16|simulated|-|4.00|25%|20.0%|1,234|2.0 KiB|10.0%");
    }
}
