//! The workers of one process, each running the leftmost part that has no result and no other worker.
//!
//! A part that runs too long is stopped and split, which wastes what it had done. Two rules keep that
//! small: once a part has been slow, its siblings are split before they start; and the time allowed
//! grows with the time wasted.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use super::folder::{Claim, Folder, Id};
use super::search::{self, Failure};
use super::transcript::{End, Summary};
use crate::Engine;
use crate::cli::progress::Progress;
use crate::cli::runner::Runner;
use crate::cli::signals::{Watch, status_after};
use crate::cli::statistics::Totals;
use crate::cli::{Exit, tell};
use crate::engine::tools::{Lane, Signal, Signaller, Snapshot};

/// How often to look at signals, and at parts that other processes hold.
const POLL: Duration = Duration::from_millis(20);
const MOST_PIECES: usize = 64;
/// The share of useful time that may be wasted before parts are allowed longer.
const WASTE: f64 = 0.02;

struct Task {
    part: String,
    /// How many parts its parent was split into.
    siblings: usize,
}

#[derive(Default)]
struct Board {
    waiting: BTreeMap<Id, Task>,
    /// Held by other processes, which may die.
    elsewhere: BTreeMap<Id, Task>,
    last_look: Option<Instant>,
    running: HashMap<Id, Signaller>,
    finished: HashMap<Id, Summary>,
    /// Prolog's run ends in this part, so none to its right is needed.
    horizon: Option<Id>,
    stop: Option<Exit>,
    /// For each part that has been split, the seconds that the latest of its pieces took.
    pace: HashMap<Id, f64>,
    /// Seconds wasted, less the share of useful time that they may take.
    debt: f64,
}

impl Board {
    fn is_over(&self) -> bool {
        self.waiting.is_empty() && self.elsewhere.is_empty() && self.running.is_empty()
    }

    fn halt(&mut self, status: Exit) {
        if self.stop.is_none() {
            self.stop = Some(status);
            self.running.values().for_each(|signaller| signaller.raise(Signal::Terminate));
        }
    }

    fn add(&mut self, parts: Vec<(Id, String)>) {
        let siblings = parts.len();
        self.waiting.extend(parts.into_iter().map(|(id, part)| (id, Task { part, siblings })));
    }

    fn record(&mut self, id: Id, summary: Summary, limit: Option<u64>) {
        if let End::Split(parts) = &summary.end {
            self.add(id.children(parts));
        }
        if summary.is_final(limit) && self.horizon.as_ref().is_none_or(|horizon| id < *horizon) {
            let needless = self.running.iter().filter(|(other, _)| **other > id);
            needless.for_each(|(_, signaller)| signaller.raise(Signal::Terminate));
            self.horizon = Some(id.clone());
        }
        self.finished.insert(id, summary);
    }

    fn note_pace(&mut self, id: &Id, task: &Task, seconds: f64) {
        let Some(parent) = id.parent() else { return };
        self.pace.extend(parent.parent().map(|elder| (elder, seconds * task.siblings as f64)));
        self.pace.insert(parent, seconds);
    }
}

enum Attempt {
    Finished(Summary),
    Elsewhere,
    Stopped,
    Failed(String),
}

pub struct Crew<'a> {
    folder: &'a Folder,
    engine: Engine,
    snapshot: Snapshot,
    watch: Arc<Watch>,
    progress: Progress,
    deadline: Option<Instant>,
    patience: Duration,
    board: Mutex<Board>,
    changed: Condvar,
}

impl Crew<'_> {
    /// Works on the parts for as long as `oversee` runs.
    pub fn run<T>(
        runner: &mut Runner,
        folder: &Folder,
        parts: impl IntoIterator<Item = (Id, String)>,
        patience: Duration,
        oversee: impl FnOnce(&Crew) -> Result<T, Exit>,
    ) -> Result<T, Exit> {
        let (started, mut board) = (Instant::now(), Board::default());
        board.add(parts.into_iter().collect());
        let crew = &Crew {
            folder,
            engine: Engine::clone(&runner.engine),
            snapshot: runner.engine.snapshot(),
            watch: runner.watch.clone(),
            progress: runner.progress.clone(),
            deadline: runner.time_left().map(|left| Instant::now() + left),
            patience,
            board: Mutex::new(board),
            changed: Condvar::new(),
        };
        let (outcome, totals) = std::thread::scope(|scope| {
            let hire = |number| {
                let totals = runner.totals.emptied();
                std::thread::Builder::new().spawn_scoped(scope, move || crew.work(number, totals)).ok()
            };
            let lanes: Vec<_> = (0..crew.snapshot.lanes()).filter_map(hire).collect();
            let outcome =
                if lanes.is_empty() { Err(Exit::ERROR.because("cannot start a worker")) } else { oversee(crew) };
            crew.board.lock().halt(Exit::SUCCESS);
            crew.changed.notify_all();
            (outcome, lanes.into_iter().map(|lane| lane.join().expect("a worker has panicked")).collect())
        });
        runner.totals.add_side_by_side(totals, started.elapsed());
        if outcome.is_err() {
            runner.check_stop()?;
        }
        outcome
    }

    fn wait<T>(&self, mut ready: impl FnMut(&mut Board) -> Option<T>) -> Result<T, Exit> {
        let mut board = self.board.lock();
        loop {
            let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
            if let Some(signal) = self.watch.pending().or(late.then_some(Signal::Timeout)) {
                board.halt(status_after(signal));
            }
            board.stop.map_or(Ok(()), Err)?;
            if let Some(found) = ready(&mut board) {
                return Ok(found);
            }
            self.changed.wait_for(&mut board, POLL);
        }
    }

    pub fn wait_for(&self, id: &Id) -> Result<Summary, Exit> {
        self.wait(|board| board.finished.remove(id))
    }

    pub fn wait_for_all(&self) -> Result<(), Exit> {
        let last = |board: &mut Board| board.horizon.as_ref().map(|id| board.finished[id].end.clone());
        match self.wait(|board| board.is_over().then(|| last(board)))? {
            Some(End::Refused(reason)) => Err(super::refuse(&reason)),
            _ => Ok(()),
        }
    }

    /// A worker that has to wait is lent to the parts that are running.
    fn next(&self, lane: &Lane) -> Option<(Id, Task)> {
        let mut is_lent = false;
        let next = self.wait(|board| {
            if board.last_look.is_none_or(|then| then.elapsed() >= POLL) {
                board.last_look = Some(Instant::now());
                let again = std::mem::take(&mut board.elsewhere);
                board.waiting.extend(again);
            }
            if let Some(horizon) = &board.horizon {
                board.waiting.split_off(horizon);
            }
            let next = board.waiting.pop_first();
            match &next {
                Some((id, _)) => drop(board.running.insert(id.clone(), lane.signaller())),
                None if !std::mem::replace(&mut is_lent, true) => self.snapshot.lend(1),
                None => {}
            }
            next
        });
        self.snapshot.lend(-isize::from(is_lent));
        next.ok()
    }

    fn work(&self, number: usize, mut totals: Totals) -> Totals {
        let mut lane = self.snapshot.lane();
        while let Some((id, task)) = self.next(&lane) {
            let attempt = self.attempt(&mut lane, &id, &task, (number, &mut totals));
            let board = &mut *self.board.lock();
            board.running.remove(&id);
            let done = u64::from(matches!(attempt, Ok(Attempt::Finished(_))));
            match attempt.unwrap_or_else(|error| Attempt::Failed(self.folder.problem(&id, &error))) {
                Attempt::Finished(summary) => board.record(id, summary, self.folder.kept.limit),
                Attempt::Elsewhere => drop(board.elsewhere.insert(id, task)),
                // The signal may have been meant for the part that this worker ran before.
                Attempt::Stopped => drop(board.waiting.insert(id, task)),
                Attempt::Failed(reason) if board.stop.is_none() => board.halt(Exit::ERROR.because(reason)),
                Attempt::Failed(_) => {}
            }
            let left = (board.waiting.len() + board.elsewhere.len() + board.running.len()) as u64;
            self.progress.update(|tally| {
                tally.done += done;
                (tally.jobs, tally.total) = ("parts", Some(tally.done + left));
            });
            self.changed.notify_all();
        }
        totals
    }

    fn attempt(&self, lane: &mut Lane, id: &Id, task: &Task, account: (usize, &mut Totals)) -> io::Result<Attempt> {
        if let Ok(Some(summary)) = self.folder.summary(id, &task.part) {
            return Ok(Attempt::Finished(summary));
        }
        let Some(mut claim) = self.folder.claim(id)? else { return Ok(Attempt::Elsewhere) };
        match self.folder.summary(id, &task.part) {
            Ok(Some(summary)) => {
                claim.withdraw();
                return Ok(Attempt::Finished(summary));
            }
            Ok(None) => {}
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                let (problem, aside) = (self.folder.problem(id, &error), claim.set_aside()?);
                tell(format_args!("orlog: {problem}; it is kept as {}, and the part is run again\n", aside.display()));
            }
            Err(error) => return Err(error),
        }
        let attempt = self.run_or_split(lane, id, task, &mut claim, account)?;
        if matches!(attempt, Attempt::Finished(_)) {
            claim.publish()?;
        }
        Ok(attempt)
    }

    fn run_or_split(
        &self,
        lane: &mut Lane,
        id: &Id,
        task: &Task,
        claim: &mut Claim,
        (number, totals): (usize, &mut Totals),
    ) -> io::Result<Attempt> {
        let (mut expected, allowed) = {
            let board = self.board.lock();
            let pace = id.parent().and_then(|parent| board.pace.get(&parent).copied());
            (pace.unwrap_or(0.0), self.patience.max(Duration::from_secs_f64(board.debt)))
        };
        let mut may_split = search::is_divisible(&task.part);
        loop {
            if may_split && expected > allowed.as_secs_f64() / 2.0 {
                let pieces = ((8.0 * expected / allowed.as_secs_f64()) as usize).min(MOST_PIECES);
                let summary = |end| Summary { end, ..Summary::default() };
                let found = match search::split(lane, self.engine.part(&task.part), pieces, None) {
                    Ok(parts) if parts.len() > 1 => Some(summary(End::Split(parts))),
                    Err(Failure::Stopped) => return Ok(Attempt::Stopped),
                    // Running the part shows whether Prolog's run gets as far as the trouble.
                    Ok(_) | Err(Failure::Refused(_) | Failure::Broken(_)) => None,
                };
                if let Some(summary) = found {
                    self.folder.writer(claim, id, &task.part)?.finish(&summary)?;
                    return Ok(Attempt::Finished(summary));
                }
                may_split = false;
            }
            let transcript = self.folder.writer(claim, id, &task.part)?;
            let (outcome, mut statistics) = search::run_part(
                lane,
                self.engine.part(&task.part),
                &self.folder.kept,
                transcript,
                may_split.then_some(allowed),
            );
            let seconds = statistics.wall_seconds;
            statistics.per_worker.rotate_right(number);
            totals.add(statistics);
            let board = &mut *self.board.lock();
            match outcome {
                Ok(summary) => {
                    board.debt = (board.debt - WASTE * seconds).max(0.0);
                    board.note_pace(id, task, seconds);
                    return summary.map(Attempt::Finished);
                }
                Err(Signal::Timeout) if may_split => {
                    expected = 8.0 * seconds.max(allowed.as_secs_f64());
                    board.debt += seconds / self.snapshot.lanes() as f64;
                    board.note_pace(id, task, expected);
                }
                Err(_) => return Ok(Attempt::Stopped),
            }
        }
    }
}
