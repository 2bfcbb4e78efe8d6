//! Playing the transcripts of parts in Prolog's order, so that the output is that of `solve`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::folder::{Folder, Id};
use super::transcript::{End, Summary, tags};
use crate::Term;
use crate::cli::destination::Destination;
use crate::cli::files::spare_sources;
use crate::cli::options::Output;
use crate::cli::runner::{Runner, output_failure};
use crate::cli::signals::{Watch, status_after};
use crate::cli::{Exit, tell};
use crate::engine::tools::{Format, Stream};

const MOST_NAMED: usize = 20;

/// Visits the parts that were run and not split, in order, until `visit` gives something.
fn walk<T>(
    folder: &Folder,
    mut summary: impl FnMut(&Id, &str) -> Result<Summary, Exit>,
    mut visit: impl FnMut(&Id, &str, Summary) -> Result<Option<T>, Exit>,
) -> Result<Option<T>, Exit> {
    let mut pending: Vec<_> = folder.first_parts().into_iter().rev().collect();
    while let Some((id, part)) = pending.pop() {
        match summary(&id, &part)? {
            Summary { end: End::Split(parts), .. } => pending.extend(id.children(&parts).into_iter().rev()),
            summary => {
                if let Some(found) = visit(&id, &part, summary)? {
                    return Ok(Some(found));
                }
            }
        }
    }
    Ok(None)
}

/// Checks every result that a merge needs, so that it prints all or nothing.
pub fn survey(folder: &Folder, limit: Option<u64>) -> Result<HashMap<Id, Summary>, Exit> {
    let (mut summaries, mut missing, mut is_sound, mut answers) = (HashMap::new(), Vec::new(), true, 0u64);
    let check = |id: &Id, part: &str| {
        match folder.summary(id, part) {
            Ok(Some(summary)) => return Ok(summaries.entry(id.clone()).or_insert(summary).clone()),
            Ok(None) => missing.push(id.to_string()),
            Err(error) => {
                is_sound = false;
                tell(format_args!("orlog: {}\n", folder.problem(id, &error)));
            }
        }
        Ok(Summary::default())
    };
    walk(folder, check, |_, _, summary| {
        answers = answers.saturating_add(summary.answers);
        match &summary.end {
            End::Refused(reason) => Err(super::refuse(reason)),
            _ => Ok(Summary { answers, ..summary }.is_final(limit).then_some(())),
        }
    })?;
    if let Some(first) = missing.first() {
        let named = missing[..missing.len().min(MOST_NAMED)].join(", ");
        tell(match missing.len() {
            1 => format!("orlog: part {first} has no result\n"),
            2..=MOST_NAMED => format!("orlog: parts {named} have no result\n"),
            count => format!("orlog: parts {named} and {} more have no result\n", count - MOST_NAMED),
        });
    }
    if is_sound && missing.is_empty() {
        return Ok(summaries);
    }
    Err(Exit::ERROR
        .because(format_args!("nothing was merged; `orlog work {}` runs what is left", folder.path.display())))
}

pub struct Merger<'a> {
    folder: &'a Folder,
    /// Nothing for a count.
    format: Option<Format>,
    limit: u64,
    destination: Destination,
    stdout: Arc<Stream>,
    watch: Arc<Watch>,
    answers: u64,
    residue: bool,
    has_warned_of_columns: bool,
}

impl<'a> Merger<'a> {
    pub fn start(
        runner: &mut Runner,
        folder: &'a Folder,
        output: &Output,
        file: Option<PathBuf>,
    ) -> Result<Self, Exit> {
        if file.is_some() {
            spare_sources(&folder.inputs(), file.as_deref())?;
        }
        let variables = runner.variables(folder.program.goal())?;
        let (destination, format) = (Destination::open(&runner.engine.console(), file)?, output.shown());
        format.iter().try_for_each(|format| destination.write(&format.header(variables.iter().map(String::as_str))))?;
        Ok(Merger {
            folder,
            format,
            limit: output.quota.limit().unwrap_or(u64::MAX),
            destination,
            stdout: runner.engine.console().standard_output(),
            watch: runner.watch.clone(),
            answers: 0,
            residue: false,
            has_warned_of_columns: false,
        })
    }

    /// Gives the part in which the search ended and how, unless it ran to the end of the last.
    pub fn merge(&mut self, mut summary: impl FnMut(&Id) -> Result<Summary, Exit>) -> Result<Option<(Id, End)>, Exit> {
        walk(
            self.folder,
            |id, _| summary(id),
            |id, part, summary| {
                self.watch.pending().map_or(Ok(()), |signal| Err(status_after(signal)))?;
                self.residue |= summary.residue;
                let early = self.play(id, part, summary.columns)?;
                self.stdout.flush().map_err(output_failure)?;
                Ok(early.or(summary.is_final(None).then_some(summary.end)).map(|end| (id.clone(), end)))
            },
        )
    }

    /// Gives an end if the search has one before the part does.
    fn play(&mut self, id: &Id, part: &str, columns: bool) -> Result<Option<End>, Exit> {
        let folder = self.folder;
        let problem = |error| Exit::ERROR.because(folder.problem(id, &error));
        let mut reader = folder.read(id, part).map_err(problem)?;
        let (shown, failed) = self.format.map_or(("answers", ""), tags);
        let mut line = String::new();
        self.check_column(columns);
        while let Some((tag, text)) = reader.next().map_err(problem)? {
            if tag == "output" {
                self.stdout.write_text(text).map_err(output_failure)?;
            } else if tag == failed {
                return Ok(Some(End::Threw(text.to_owned())));
            } else if tag == shown && self.format.is_none() {
                self.answers = self.answers.saturating_add(text.parse().unwrap_or(0)).min(self.limit);
            } else if tag == shown {
                self.check_column(columns && matches!(self.destination, Destination::Standard(_)));
                line.clear();
                line.extend([text, "\n"]);
                self.destination.write(&line)?;
                self.answers += 1;
            }
            if self.answers == self.limit {
                return Ok(Some(End::Exhausted));
            }
        }
        Ok(None)
    }

    /// A part starts at column 0, and does not see the answers' line ends.
    fn check_column(&mut self, matters: bool) {
        if matters && !self.has_warned_of_columns && self.stdout.position().column > 0 {
            self.has_warned_of_columns = true;
            tell("orlog: warning: a line of output spans parts or answers, so its columns may be laid out wrongly\n");
        }
    }

    pub fn finish(self, runner: &mut Runner, ending: Result<Option<(Id, End)>, Exit>) -> Result<(), Exit> {
        let outcome = ending.and_then(|ending| self.conclude(runner, ending));
        if let (None, Err(status @ (Exit::TIMEOUT | Exit::INTERRUPTED | Exit::TERMINATED))) = (self.format, outcome) {
            status.because(format_args!("stopped after {} answers", self.answers));
        }
        self.destination.finish().and(outcome)
    }

    fn conclude(&self, runner: &mut Runner, ending: Option<(Id, End)>) -> Result<(), Exit> {
        if self.residue && matches!(self.format, None | Some(Format::Csv)) {
            let mode = if self.format.is_none() { "count" } else { "column" };
            runner.call("$warn_of_residue", [mode.into()])?;
        }
        match ending {
            Some((id, End::Threw(ball))) => return Err(self.throw(runner, &id, &ball)),
            Some((_, End::Halted(status))) => return Err(Exit(status)),
            Some((_, End::Refused(reason))) => return Err(super::refuse(&reason)),
            _ if self.format.is_none() => self.destination.write(&format!("{}\n", self.answers))?,
            _ => {}
        }
        if self.answers == 0 { Err(Exit::FAILURE) } else { Ok(()) }
    }

    fn throw(&self, runner: &mut Runner, id: &Id, ball: &str) -> Exit {
        let Err(status) = runner.attempt("$throw_text", [Term::String(ball.to_owned())]) else {
            return runner.complain(Exit::ERROR, format_args!("uncaught exception: {ball}"));
        };
        if ball.starts_with("error(resource_error(") {
            let path = self.folder.result_path(id);
            status.because(format_args!("to run part {id} again with other limits, remove {}", path.display()));
        }
        status
    }
}
