//! `orlog bench`: one goal, timed at several numbers of workers.
//!
//! The program is loaded once, and every run starts from that state. The numbers of workers take
//! turns, so that a machine whose speed drifts favours none of them.

mod charts;
mod page;
mod report;
mod trial;

use std::fs::File;
use std::path::{Path, PathBuf};

use clap::Args;

use super::Exit;
use super::destination::Destination;
use super::files::{cannot_write, spare_sources};
use super::options::{Setup, Sources, workers};
use super::runner::Runner;
use crate::Options;
use crate::engine::tools::cores;
use report::{Report, Row};
use trial::Trials;

/// Unless told otherwise, a smaller machine simulates up to this many workers.
const USUAL_WORKERS: usize = 8;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// The goal, whose every answer is found; of several, all but the last run once beforehand
    #[arg(short = 'g', value_name = "GOAL", required = true, allow_hyphen_values = true)]
    goals: Vec<String>,
    /// The numbers of workers; those beyond the cores are simulated [default: 1,2,4,... up to the cores, or 8]
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = workers)]
    #[arg(conflicts_with_all = ["jobs", "simulate"])]
    workers: Vec<usize>,
    /// Timed runs for each number of workers
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Stop each run after its first answer
    #[arg(long, conflicts_with = "limit")]
    first: bool,
    /// Stop each run after N answers
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// Write the figures to a file, as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write a page with the speedup curve and a timeline of each worker
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    setup: Setup,
}

pub fn main(arguments: Arguments) -> Exit {
    if arguments.setup.stats || arguments.setup.stats_json.is_some() {
        return Exit::ERROR.because("bench has no --stats: its table and --json give the figures of its runs");
    }
    Runner::drive(&arguments.setup, &arguments.sources.inputs(), arguments.sources.argv.clone(), |runner| {
        bench(runner, &arguments)
    })
}

fn bench(runner: &mut Runner, arguments: &Arguments) -> Result<(), Exit> {
    let reserve = |path: &Option<PathBuf>| path.as_deref().map(|path| reserve(path, &arguments.sources)).transpose();
    let (json, html) = (reserve(&arguments.json)?, reserve(&arguments.html)?);
    if json.is_some() && json == html {
        return Err(Exit::ERROR.because("--json and --html name the same file"));
    }
    runner.divert_output();
    runner.load_strictly(&arguments.sources)?;
    let (goal, preparation) = arguments.goals.split_last().expect("clap requires a goal");
    runner.prove_all(preparation)?;
    runner.variables(goal)?;
    runner.flush()?;

    let report = measure(runner, arguments, goal)?;
    let write = |path: &Path, text: String| std::fs::write(path, text).map_err(|error| cannot_write(path, &error));
    // Each is tried whatever became of the others, since the runs may have taken hours.
    let table = Destination::apart().and_then(|output| output.write(&report.table()).and(output.finish()));
    let json = json.map_or(Ok(()), |path| write(&path, report.json()));
    let html = html.map_or(Ok(()), |path| write(&path, page::page(&report)));
    json.and(html)?;
    if let Some(difference) = &report.difference {
        return Err(Exit::ERROR.because(difference));
    }
    table.and(if report.has_failed { Err(Exit::FAILURE) } else { Ok(()) })
}

/// Checks that a report can be written, without touching an earlier one. The path that it returns
/// holds even if the program changes the working directory.
fn reserve(path: &Path, sources: &Sources) -> Result<PathBuf, Exit> {
    spare_sources(&sources.inputs(), Some(path))?;
    let is_new = path.symlink_metadata().is_err();
    // The reader of a named pipe would take a trial for the whole report.
    if is_new || path.is_file() || path.is_dir() {
        File::options().append(true).create(true).open(path).map_err(|error| cannot_write(path, &error))?;
    }
    if is_new {
        let _ = std::fs::remove_file(path);
    }
    std::path::absolute(path).map_err(|error| cannot_write(path, &error))
}

/// In order, and starting with the one worker that the others are compared with.
fn counts(listed: &[usize], most: Option<usize>, cores: usize) -> Vec<usize> {
    let mut counts = [&[1], listed].concat();
    if listed.is_empty() {
        let most = most.unwrap_or(cores.max(USUAL_WORKERS));
        let doublings = (0..=Options::MOST_WORKERS.ilog2()).map(|power| 1 << power);
        counts.extend(doublings.chain([cores, most]).filter(|&count| count <= most));
    }
    counts.sort_unstable();
    counts.dedup();
    counts
}

fn measure(runner: &mut Runner, arguments: &Arguments, goal: &str) -> Result<Report, Exit> {
    let (setup, cores, runs) = (&arguments.setup, cores(), usize::from(arguments.runs));
    let threads = if setup.simulate.is_some() { 1 } else { cores };
    let counts = counts(&arguments.workers, setup.jobs.or(setup.simulate), cores);
    let mut rows: Vec<Row> = counts.into_iter().map(|workers| Row::new(workers, workers > threads)).collect();
    let real = rows.iter().filter(|row| !row.is_simulated).count();
    // Each round starts one further on. A simulation is repeatable, so it runs once.
    let rounds = (0..runs).flat_map(|round| (0..real).map(move |turn| (round + turn) % real));
    let schedule: Vec<usize> = rounds.chain(real..rows.len()).collect();

    let snapshot = runner.engine.snapshot();
    let limit = if arguments.first { Some(1) } else { arguments.limit };
    let mut trials = Trials::new(runner, snapshot.lane(), goal, limit);
    let total = Some(1 + schedule.len() as u64);
    runner.progress.update(|tally| (tally.jobs, tally.total) = ("runs", total));
    // This run is not timed: it compiles the clauses and loads the libraries that the goal needs.
    let (expected, _) = trials.run(&rows[0], false)?;
    let mut difference = None;
    for at in schedule {
        let row = &mut rows[at];
        let is_last = row.is_simulated || row.runs.len() + 1 == runs;
        let (result, run) = trials.run(row, is_last && arguments.html.is_some())?;
        row.runs.push(run);
        if let Some(what) = result.difference_from(&expected).filter(|_| difference.is_none()) {
            difference = Some(format!("a run on {} gave {what} than the first run, on 1 worker", row.name()));
        }
    }
    let (files, goal) = (arguments.sources.files.clone(), goal.to_owned());
    Ok(Report { files, goal, cores, answers: expected.count, has_failed: expected.has_failed(), difference, rows })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_counts_double_and_include_one_worker_and_the_cores() {
        assert_eq!(counts(&[], None, 2), [1, 2, 4, 8]);
        assert_eq!(counts(&[], None, 12), [1, 2, 4, 8, 12]);
        assert_eq!(counts(&[], Some(5), 12), [1, 2, 4, 5]);
        assert_eq!(counts(&[6, 3, 6], None, 2), [1, 3, 6]);
    }
}
