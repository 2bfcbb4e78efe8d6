//! One run of the goal, and a digest of all that it gave.

use std::hash::{DefaultHasher, Hasher};
use std::sync::Arc;

use parking_lot::Mutex;

use super::report::Row;
use crate::cli::Exit;
use crate::cli::runner::{Runner, output_failure};
use crate::cli::signals::status_after;
use crate::engine::tools::{Console, Ending, Format, Lane, Listener, Signal, Statistics, Timeline};

pub struct Run {
    pub statistics: Statistics,
    pub timeline: Option<Arc<Timeline>>,
}

/// Hashes stand for the texts, of which there may be more than memory holds.
#[derive(Default)]
pub struct Digest {
    pub count: u64,
    has_halted: bool,
    answers: DefaultHasher,
    output: DefaultHasher,
    output_bytes: usize,
    /// Of how much output came before each answer.
    interleaving: DefaultHasher,
}

impl Digest {
    fn add_output(&mut self, text: &str) {
        self.output.write(text.as_bytes());
        self.output_bytes += text.len();
    }

    fn add_answer(&mut self, text: &str) {
        self.answers.write(text.as_bytes());
        self.interleaving.write_usize(self.output_bytes);
    }

    pub fn has_failed(&self) -> bool {
        self.count == 0 && !self.has_halted
    }

    pub fn difference_from(&self, other: &Digest) -> Option<&'static str> {
        let differs = |part: fn(&Digest) -> &DefaultHasher| part(self).finish() != part(other).finish();
        let differences = [
            (self.count != other.count, "another number of answers"),
            (differs(|digest| &digest.answers), "other answers, or another order of them,"),
            (differs(|digest| &digest.output), "other output"),
            (differs(|digest| &digest.interleaving), "its output at other points among the answers"),
            (self.has_halted != other.has_halted, "another ending"),
        ];
        differences.into_iter().find_map(|(differs, what)| differs.then_some(what))
    }
}

pub struct Trials<'a> {
    runner: &'a Runner,
    lane: Lane,
    goal: &'a str,
    limit: Option<u64>,
}

impl<'a> Trials<'a> {
    pub fn new(runner: &'a Runner, lane: Lane, goal: &'a str, limit: Option<u64>) -> Trials<'a> {
        runner.watch.also_signal(lane.signaller());
        Trials { runner, lane, goal, limit }
    }

    /// Runs the goal on a row's workers. An error or a signal ends the whole benchmark.
    pub fn run(&mut self, row: &Row, has_timeline: bool) -> Result<(Digest, Run), Exit> {
        if let Some(signal) = self.runner.stop_request() {
            return Err(stopped(signal));
        }
        let (digest, output) = (Arc::new(Mutex::new(Digest::default())), Console::of(&self.lane).standard_output());
        let shared = digest.clone();
        let sink = move |answer: &str| {
            let digest = &mut *shared.lock();
            digest.add_output(&output.take_text());
            digest.add_answer(answer);
            Ok(())
        };
        let query = self.runner.engine.query(self.goal).bounded(self.limit, self.runner.time_left());
        let timeline = has_timeline.then(|| Arc::new(Timeline::new(row.workers)));
        self.lane.set_workers(row.workers, row.is_simulated, timeline.clone());
        // One number for all runs, so that all draw the same random numbers.
        let report = query.run_in(&mut self.lane, 0, Listener::lines(Format::Text, Box::new(sink)));
        self.runner.progress.update(|tally| tally.done += 1);
        report.flushed.map_err(output_failure)?;
        let mut digest = std::mem::take(&mut *digest.lock());
        digest.add_output(&report.output);
        digest.count = report.answers;
        match report.ending {
            Ending::Succeeded(_) | Ending::Failed => {}
            Ending::Halted(0) => digest.has_halted = true,
            Ending::Halted(status) => {
                return Err(Exit(status).because(format_args!("a run on {} called halt({status})", row.name())));
            }
            Ending::Threw(ball) => {
                return Err(Exit::ERROR.because(format_args!("a run on {} threw {}", row.name(), ball.text)));
            }
            Ending::Stopped(signal) => return Err(stopped(signal)),
        }
        Ok((digest, Run { statistics: report.statistics, timeline }))
    }
}

fn stopped(signal: Signal) -> Exit {
    if signal == Signal::Timeout { Exit::TIMEOUT.because("the time limit has passed") } else { status_after(signal) }
}
