//! Unfolding a goal or a part into parts, and running a part. A part is text, and means the same
//! in any process that has loaded the same program.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

use super::transcript::{End, Summary, Writer, add_record, tags};
use crate::Query;
use crate::engine::tools::{Console, Ending, Fault, Format, Lane, Listener, Signal, Statistics};

/// What the transcript of a part holds of its answers. Their number is always there.
pub struct Kept {
    pub formats: Vec<Format>,
    /// A part stops after this many.
    pub limit: Option<u64>,
}

pub enum Failure {
    Stopped,
    /// The goal that ties the parts together.
    Refused(String),
    Broken(String),
}

/// Whether unfolding a part again might give more than one.
pub fn is_divisible(part: &str) -> bool {
    !part.starts_with("whole(")
}

/// From one to `count` parts that, run in order, do what the goal or the part does.
pub fn split(lane: &mut Lane, query: Query, count: usize, timeout: Option<Duration>) -> Result<Vec<String>, Failure> {
    let outcome = query.unfolded(count).bounded(None, timeout).run_in(lane, 0, Listener::none());
    match (&outcome.findings.breach, &outcome.ending) {
        (Some(_), _) | (_, Ending::Succeeded(_)) => outcome.parts().map_err(Failure::Refused),
        (_, Ending::Stopped(_)) => Err(Failure::Stopped),
        (_, Ending::Threw(ball)) => Err(Failure::Broken(format!("cannot split the search: {}", ball.text))),
        (_, Ending::Failed | Ending::Halted(_)) => Err(Failure::Broken("cannot split the search".into())),
    }
}

/// The standard output of a part.
struct Captured(Arc<Mutex<Writer>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.lock().output(bytes) { Ok(bytes.len()) } else { Err(io::ErrorKind::BrokenPipe.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs a part and writes its transcript, which is complete unless a signal stops it.
pub fn run_part(
    lane: &mut Lane,
    part: Query,
    kept: &Kept,
    transcript: Writer,
    timeout: Option<Duration>,
) -> (Result<io::Result<Summary>, Signal>, Statistics) {
    let transcript = Arc::new(Mutex::new(transcript));
    let console = Console::of(lane);
    console.send_output(Captured(transcript.clone()));
    let (shared, output) = (transcript.clone(), console.standard_output());
    let keep = move |records: &str| {
        output.flush()?;
        if shared.lock().answer(records) { Ok(()) } else { Err(Fault::Halt(2).into()) }
    };
    // A bare count is far cheaper, but does not say which output came before which answer.
    let is_bare = kept.formats.is_empty() && kept.limit.is_none();
    let listener =
        if is_bare { Listener::none() } else { Listener::records(kept.formats.clone(), record, Box::new(keep)) };
    // The transcript remembers a failure to write.
    let outcome = part.bounded(kept.limit, timeout).run_in(lane, 0, listener);
    let (findings, transcript) = (outcome.findings, &mut *transcript.lock());
    let end = match (findings.breach, outcome.ending) {
        (Some(reason), _) => End::Refused(reason),
        (_, Ending::Failed | Ending::Succeeded(_)) => End::Exhausted,
        (_, Ending::Threw(ball)) => End::Threw(ball.portable),
        (_, Ending::Halted(status)) => End::Halted(status),
        (_, Ending::Stopped(signal)) => {
            transcript.abandon();
            return (Err(signal), outcome.statistics);
        }
    };
    let summary = Summary { answers: outcome.answers, residue: findings.residue, columns: findings.columns, end };
    (Ok(transcript.finish(&summary).map(|()| summary)), outcome.statistics)
}

/// An answer that one format cannot show is an error only for a merge in that format.
fn record(out: &mut String, format: Format, line: Result<&str, &str>) {
    let (shown, failed) = tags(format);
    add_record(out, if line.is_ok() { shown } else { failed }, line.unwrap_or_else(|ball| ball));
}
