//! Unfolding a goal or a part into parts, and running a part. A part is text, and means the same
//! in any process that has loaded the same program.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use orlog_runtime::builtins::parts::portable_text;
use orlog_runtime::machine::Machine;
use orlog_runtime::program::World;
use orlog_runtime::session::{Answers, Ending, Lane, Query, Signal, Statistics};
use orlog_runtime::term::{Atom, Cell, Error, Fault, Store, Terms};
use parking_lot::Mutex;

use super::transcript::{End, Summary, Writer, add_record, tags};
use crate::cli::answers::Format;
use crate::cli::runner::{Goal, ball_text};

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

/// From one to `count` parts that, run in order, do what the goal does.
pub fn split_goal(
    lane: &mut Lane,
    Goal { mut terms, term }: Goal,
    bindings: Cell,
    count: usize,
    timeout: Option<Duration>,
) -> Result<Vec<String>, Failure> {
    let arguments = [term, bindings, Cell::small(count as i64), terms.fresh_var()];
    unfold(lane, Goal { term: terms.compound(Atom::new("$split_query"), &arguments), terms }, timeout)
}

/// The same for a part.
pub fn split_part(
    lane: &mut Lane,
    part: &str,
    count: usize,
    timeout: Option<Duration>,
) -> Result<Vec<String>, Failure> {
    let goal = Goal::new("$split_part", |terms| [terms.string(part), Cell::small(count as i64), terms.fresh_var()]);
    unfold(lane, goal, timeout)
}

fn unfold(lane: &mut Lane, goal: Goal, timeout: Option<Duration>) -> Result<Vec<String>, Failure> {
    let query = Query { terms: goal.terms, goal: goal.term, answers: Answers::default(), timeout };
    lane.run(0, query, |report, world| match (world.fence.finish().breach, report.ending) {
        (Some(reason), _) => Err(Failure::Refused(reason)),
        (_, Ending::Succeeded(terms, goal)) => {
            let outcome = *terms.arguments(goal).last().expect("the outcome is the last argument");
            let text = |cell| terms.as_string(cell).unwrap_or_default().to_owned();
            match terms.matches(outcome, Atom::new("parts")) {
                Some([list]) => Ok(terms.elements(list).0.into_iter().map(text).collect()),
                None => Err(Failure::Refused(text(terms.arguments(outcome)[0]))),
            }
        }
        (_, Ending::Stopped(_)) => Err(Failure::Stopped),
        (_, Ending::Threw(terms, ball)) => {
            Err(Failure::Broken(format!("cannot split the search: {}", ball_text(world, &terms, ball))))
        }
        (_, Ending::Failed | Ending::Halted(_)) => Err(Failure::Broken("cannot split the search".into())),
    })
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
    part: &str,
    kept: &Kept,
    transcript: Writer,
    timeout: Option<Duration>,
) -> (Result<io::Result<Summary>, Signal>, Statistics) {
    let transcript = Arc::new(Mutex::new(transcript));
    lane.world().streams.send_output(Box::new(Captured(transcript.clone())));
    let mut answers = Answers { limit: kept.limit, ..Answers::default() };
    // A bare count is far cheaper, but does not say which output came before which answer.
    let is_bare = kept.formats.is_empty() && kept.limit.is_none();
    if !is_bare {
        let (formats, shared, output) =
            (kept.formats.clone(), transcript.clone(), lane.world().streams.standard_output());
        let render = move |m: &mut Machine, answer, out: &mut String| {
            formats.iter().try_for_each(|&format| render(m, answer, format, out))
        };
        let keep = move |records: &str| {
            output.flush()?;
            if shared.lock().answer(records) { Ok(()) } else { Err(Fault::Halt(2).into()) }
        };
        answers.output = Some((Box::new(render), Box::new(keep)));
    }
    let Goal { terms, term } = Goal::new("$run_part", |terms| [terms.string(part)]);
    lane.run(0, Query { terms, goal: term, answers, timeout }, |report, world: &World| {
        // The transcript remembers a failure.
        let _ = world.streams.standard_output().flush();
        let (findings, transcript) = (world.fence.finish(), &mut *transcript.lock());
        let end = match (findings.breach, report.ending) {
            (Some(reason), _) => End::Refused(reason),
            (_, Ending::Failed | Ending::Succeeded(..)) => End::Exhausted,
            (_, Ending::Threw(terms, ball)) => End::Threw(portable_text(terms.cells(), ball)),
            (_, Ending::Halted(status)) => End::Halted(status),
            (_, Ending::Stopped(signal)) => {
                transcript.abandon();
                return (Err(signal), report.statistics);
            }
        };
        let summary = Summary { answers: report.answers, residue: findings.residue, columns: findings.columns, end };
        (Ok(transcript.finish(&summary).map(|()| summary)), report.statistics)
    })
}

/// An answer that one format cannot show is an error only for a merge in that format.
fn render(m: &mut Machine, answer: Cell, format: Format, out: &mut String) -> Result<(), Error> {
    let (mut line, (shown, failed)) = (String::new(), tags(format));
    match format.write(m, answer, &mut line) {
        Ok(()) => add_record(out, shown, line.strip_suffix('\n').unwrap_or(&line)),
        Err(error) => {
            let Some(ball) = error.to_term(m, Atom::new) else { return Err(error) };
            add_record(out, failed, &portable_text(m.cells(), ball));
        }
    }
    Ok(())
}
