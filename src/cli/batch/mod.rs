//! `orlog batch`: many queries on one loaded program.
//!
//! Each worker takes queries in turn and runs them in a private copy of the loaded state. One with
//! nothing to take lends itself to the queries that are still running.

mod jobs;
mod results;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Args;
use parking_lot::Mutex;

use super::Exit;
use super::files::spare_sources;
use super::options::{Order, Setup, Sources};
use super::progress::Progress;
use super::runner::Runner;
use super::signals::{Watch, status_after};
use super::statistics::Totals;
use crate::Engine;
use crate::engine::tools::{self, Ending, Format, Lane, Listener, Raised, Signal, Snapshot};
use jobs::{Job, Jobs};
use results::{Outcome, Results, Status};

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// The queries, one a line: a goal, or a JSON object with one [default: standard input]
    #[arg(long, value_name = "JOBS")]
    queries: Option<PathBuf>,
    /// A goal to run once, before the queries
    #[arg(short = 'g', value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,
    /// Stop each query after its first answer
    #[arg(long, conflicts_with = "limit")]
    first: bool,
    /// Stop each query after N answers
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// Write the results to a file
    #[arg(short = 'o', value_name = "FILE")]
    output: Option<PathBuf>,
    /// Keep the results that the file has, and run the other queries
    #[arg(long, requires = "output")]
    resume: bool,
    /// The order of the results
    #[arg(long, value_enum, default_value_t)]
    order: Order,
    #[command(flatten)]
    setup: Setup,
}

struct Batch<'a> {
    engine: &'a Engine,
    snapshot: Snapshot,
    jobs: Mutex<Jobs>,
    results: Results,
    watch: Arc<Watch>,
    progress: Progress,
    limit: Option<u64>,
    timeout: Option<Duration>,
    /// The most text that the answers to one query may have.
    most_bytes: usize,
    totals: &'a Totals,
}

pub fn main(mut arguments: Arguments) -> Exit {
    let timeout = arguments.setup.timeout.take();
    Runner::drive(&arguments.setup, &arguments.sources.inputs(), arguments.sources.argv.clone(), |runner| {
        batch(runner, &arguments, timeout)
    })
}

fn batch(runner: &mut Runner, arguments: &Arguments, timeout: Option<Duration>) -> Result<(), Exit> {
    let queries = arguments.queries.as_deref().filter(|path| *path != "-");
    let mut inputs = arguments.sources.inputs();
    inputs.push(queries.map_or("/dev/stdin".into(), |path| path.to_string_lossy().into_owned()));
    spare_sources(&inputs, arguments.output.as_deref())?;
    let output = arguments.output.as_ref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.clone()));
    let mut jobs = Jobs::open(queries)?;

    runner.divert_output();
    runner.load_strictly(&arguments.sources)?;
    runner.prove_all(&arguments.goals)?;
    let results = match output {
        Some(path) if arguments.resume => Results::resume(path, arguments.order, &mut jobs)?,
        path => Results::open(&runner.engine.console(), path, arguments.order)?,
    };
    let batch = Batch {
        engine: &runner.engine,
        snapshot: runner.engine.snapshot(),
        jobs: Mutex::new(jobs),
        results,
        watch: runner.watch.clone(),
        progress: runner.progress.clone(),
        limit: if arguments.first { Some(1) } else { arguments.limit },
        timeout,
        most_bytes: runner.engine.stack_limit(),
        totals: &runner.totals,
    };
    batch.progress.update(|tally| tally.jobs = "queries");
    let started = Instant::now();
    let lanes = batch.run_lanes();
    let ending = batch.results.finish().and(batch.jobs.into_inner().finish());
    runner.totals.add_side_by_side(lanes, started.elapsed());
    runner.watch.pending().map_or(ending, |signal| Err(status_after(signal)))
}

impl Batch<'_> {
    fn run_lanes(&self) -> Vec<Totals> {
        std::thread::scope(|scope| {
            // A lane that the system refuses leaves more work to the others.
            let others: Vec<_> = (1..self.snapshot.lanes())
                .filter_map(|number| {
                    std::thread::Builder::new().spawn_scoped(scope, move || self.run_lane(number)).ok()
                })
                .collect();
            let first = self.run_lane(0);
            others.into_iter().map(|lane| lane.join().expect("a worker has panicked")).chain([first]).collect()
        })
    }

    fn run_lane(&self, number: usize) -> Totals {
        let (mut lane, mut totals) = (None, self.totals.emptied());
        while let Some(job) = self.next_job() {
            let lane = lane.get_or_insert_with(|| {
                let lane = self.snapshot.lane();
                self.watch.also_signal(lane.signaller());
                lane
            });
            let mut answers = 0;
            let outcome = match &job.goal {
                Ok(goal) if self.watch.pending().is_none() => self.answer(lane, &job, goal, |mut report| {
                    report.statistics.per_worker.rotate_right(number);
                    answers = report.answers;
                    totals.add(report.statistics);
                }),
                Ok(_) => None,
                Err(problem) => Some(Outcome::refused(problem)),
            };
            match outcome {
                Some(outcome) => self.results.deliver(&job, &outcome),
                None => self.results.abandon(),
            }
            self.progress.update(|tally| {
                (tally.done, tally.answers) = (tally.done + 1, tally.answers + answers);
                tally.share = job.share.map(|share| share + tally.share.unwrap_or(0.0));
            });
        }
        self.snapshot.lend(1);
        totals
    }

    /// A worker that has to wait, for input or for a slow query's turn in the output, is lent meanwhile.
    fn next_job(&self) -> Option<Job> {
        let at_once = self.jobs.try_lock_for(Duration::from_millis(1)).filter(|jobs| jobs.is_ready());
        let job = match at_once.filter(|_| self.results.has_room()) {
            Some(mut jobs) => jobs.next(),
            None => {
                self.snapshot.lend(1);
                self.results.wait_for_room();
                let job = self.jobs.lock().next();
                self.snapshot.lend(-1);
                job
            }
        };
        job.filter(|_| self.results.is_open())
    }

    /// `None` if the whole batch was stopped.
    fn answer(&self, lane: &mut Lane, job: &Job, text: &str, account: impl FnOnce(tools::Outcome)) -> Option<Outcome> {
        let (found, most_bytes) = (Arc::new(Mutex::new(String::new())), self.most_bytes);
        let collected = found.clone();
        let collect = move |answer: &str| {
            let found = &mut *collected.lock();
            if found.len() + answer.len() > most_bytes {
                return Err(Raised::resource("memory").with_message("the answers are longer than the stack limit"));
            }
            found.extend([if found.is_empty() { "" } else { "," }, answer.trim_end_matches('\n')]);
            Ok(())
        };
        let query = self.engine.query(text).bounded(job.limit.or(self.limit), job.timeout.or(self.timeout));
        let mut report = query.run_in(lane, job.line, Listener::lines(Format::Jsonl, Box::new(collect)));
        let outcome = status(&report).map(|(status, error)| Outcome {
            status,
            answers: std::mem::take(&mut found.lock()),
            output: std::mem::take(&mut report.output),
            error,
            seconds: report.statistics.wall_seconds,
        });
        account(report);
        outcome
    }
}

fn status(report: &tools::Outcome) -> Option<(Status, Option<String>)> {
    Some(match &report.ending {
        Ending::Threw(ball) => (Status::Error, Some(ball.text.clone())),
        Ending::Halted(code) => (Status::Error, Some(format!("unwind(halt({code}))"))),
        Ending::Stopped(Signal::Timeout) => (Status::Timeout, Some("time_limit_exceeded".into())),
        Ending::Stopped(_) => return None,
        _ if report.flushed.is_err() => {
            (Status::Error, Some("io_error: a file that the query left open could not be written".into()))
        }
        _ if report.answers == 0 => (Status::Failed, None),
        _ => (Status::Ok, None),
    })
}
