//! The line that tells a person at a terminal how a long run is getting on.
//!
//! A thread of its own reads the workers' gauge and draws the line. A command that works through a
//! list of jobs keeps a [`Tally`] of them, which takes the place of the search's own figures.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::signals::spawn_helper;
use super::statistics::{counted, grouped};
use crate::Engine;
use crate::engine::tools::{Gauge, Reading, screen};

/// A shorter run shows nothing.
const DELAY: Duration = Duration::from_millis(1500);
const TICK: Duration = Duration::from_millis(250);
/// The rate is taken over this many ticks.
const WINDOW: usize = 4;

#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// What is counted, in the plural: "queries", "parts".
    pub jobs: &'static str,
    pub done: u64,
    pub total: Option<u64>,
    /// From 0 to 1, where the total is not known.
    pub share: Option<f64>,
    pub answers: u64,
}

/// Does nothing unless it has been started on a terminal.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Mutex<Option<Tally>>>>);

impl Progress {
    /// Follows the engine's queries until [`screen::close`].
    pub fn start(&mut self, engine: &Engine) {
        if self.0.is_none() && screen::is_present() {
            let (tally, (gauge, workers)) = (self.0.insert(Arc::default()).clone(), engine.gauge());
            // The run is as good without it.
            let _ = spawn_helper(move || follow(&gauge, &tally, workers));
        }
    }

    pub fn update(&self, change: impl FnOnce(&mut Tally)) {
        if let Some(tally) = &self.0 {
            change(tally.lock().get_or_insert_default());
        }
    }
}

fn follow(gauge: &Gauge, tally: &Mutex<Option<Tally>>, workers: usize) {
    let started = Instant::now();
    let mut earlier = VecDeque::from([(started, 0); WINDOW]);
    loop {
        std::thread::sleep(TICK);
        let (now, reading) = (Instant::now(), gauge.read());
        earlier.push_back((now, reading.inferences));
        if let Some((then, inferences)) = earlier.pop_front().filter(|_| now >= started + DELAY) {
            let rate = (reading.inferences - inferences) as f64 / (now - then).as_secs_f64();
            let figures = figures(*tally.lock(), &reading, rate, workers);
            screen::show(line(now - started, &figures, screen::width()));
        }
    }
}

/// The most telling first.
fn figures(tally: Option<Tally>, reading: &Reading, rate: f64, workers: usize) -> Vec<String> {
    // Rounded down, and never all: something is still running.
    let percent = |share: f64| ((share * 100.0) as u32).min(99);
    let done = match tally {
        None => reading.share.map(|share| format!("about {}% searched", percent(share))),
        Some(Tally { jobs, done, total, share, .. }) => Some(match (total, share) {
            (Some(total), _) => format!("{} of {} {jobs} done", grouped(done), grouped(total)),
            (None, Some(share)) => format!("{} {jobs} ({}%)", grouped(done), percent(share)),
            (None, None) => format!("{} {jobs}", grouped(done)),
        }),
    };
    let answers = tally.map_or(reading.answers, |tally| tally.answers);
    let rate = match rate {
        1e9.. => Some(format!("{:.2}G", rate / 1e9)),
        1e7.. => Some(format!("{:.0}M", rate / 1e6)),
        1e6.. => Some(format!("{:.1}M", rate / 1e6)),
        1e3.. => Some(format!("{:.0}k", rate / 1e3)),
        _ => None,
    };
    let figures = [
        done,
        (answers > 0).then(|| counted(answers, "answer")),
        rate.map(|rate| format!("{rate} inferences/s")),
        (reading.busy > 0).then(|| format!("{}/{workers} busy", reading.busy.min(workers))),
    ];
    figures.into_iter().flatten().collect()
}

/// As many whole figures as fit.
fn line(elapsed: Duration, figures: &[String], width: usize) -> String {
    let mut line = match elapsed.as_secs() {
        seconds @ ..3600 => format!("% {}:{:02}", seconds / 60, seconds % 60),
        seconds => format!("% {}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
    };
    for figure in figures {
        if line.len() + 2 + figure.len() <= width {
            line.extend(["  ", figure]);
        }
    }
    line.truncate(width);
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    const READING: Reading = Reading { inferences: 0, busy: 3, answers: 1200, share: Some(0.349) };

    #[test]
    fn a_narrow_terminal_loses_whole_figures() {
        let at = |width| line(Duration::from_secs(3725), &figures(None, &READING, 85.2e6, 4), width);
        assert_eq!(at(77), "% 1:02:05  about 34% searched  1,200 answers  85M inferences/s  3/4 busy");
        assert_eq!(at(35), "% 1:02:05  about 34% searched");
        assert_eq!(at(0), "");
    }

    #[test]
    fn a_tally_takes_the_place_of_the_search() {
        let tally = Tally { jobs: "parts", done: 7, total: Some(2000), share: None, answers: 1 };
        assert_eq!(figures(Some(tally), &READING, 0.0, 4), ["7 of 2,000 parts done", "1 answer", "3/4 busy"]);
    }
}
