//! Effects that a speculative task records, for the root to perform in order.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::Mutex;

use super::stacks::LINKS;
use super::{Level, Machine, emulator};
use crate::io::Stream;
use crate::program::{Clause, Draft, End, PredicateRef};
use crate::term::{Cell, Error, Functor, Outcome, TermBuf, atom};

/// A task whose log is larger waits until it is the root.
const BUDGET: usize = 4 << 20;

/// Turns the argument of `'$answer'/1` into text. Any worker may call it, in any order.
pub type AnswerFormat = Box<dyn Fn(&mut Machine, Cell, &mut String) -> Result<(), Error> + Send + Sync>;
/// Receives the text of each answer, in order.
pub type AnswerSink = Box<dyn FnMut(&str) -> Result<(), Error> + Send>;

/// What becomes of the answers that a query reports with `'$answer'/1`.
#[derive(Default)]
pub struct Answers {
    /// The query succeeds as soon as it has reported this many.
    pub limit: Option<u64>,
    /// Deliver answers as they are found, not in Prolog's order.
    pub any_order: bool,
    /// Without it, answers are only counted.
    pub output: Option<(AnswerFormat, AnswerSink)>,
}

/// Where a query's answers go. All of its tasks share it.
#[derive(Default)]
pub struct Outlet {
    limit: Option<u64>,
    pub any_order: bool,
    format: Option<AnswerFormat>,
    /// How many have been delivered, and to what.
    sink: Mutex<(u64, Option<AnswerSink>)>,
    full: AtomicBool,
    early: AtomicBool,
    /// A task that had delivered answers out of turn has been dropped.
    pub spoiled: AtomicBool,
}

impl Outlet {
    pub fn new(answers: Answers) -> Outlet {
        let (format, sink) = answers.output.unzip();
        Outlet {
            limit: answers.limit,
            any_order: answers.any_order,
            format,
            sink: Mutex::new((0, sink)),
            ..Outlet::default()
        }
    }

    pub fn delivered(&self) -> u64 {
        self.sink.lock().0
    }

    pub fn is_full(&self) -> bool {
        self.full.load(Relaxed)
    }

    pub(super) fn has_early_answers(&self) -> bool {
        self.early.load(Relaxed)
    }

    /// `count` is 1 unless answers are only counted.
    fn deliver(&self, count: u64, text: &str) -> Result<(), Error> {
        let (delivered, sink) = &mut *self.sink.lock();
        let count = count.min(self.limit.unwrap_or(u64::MAX) - *delivered);
        *delivered += count;
        if self.limit == Some(*delivered) {
            self.full.store(true, Relaxed);
        }
        sink.as_mut().filter(|_| count > 0).map_or(Ok(()), |sink| sink(text))
    }
}

enum Entry {
    Text(Arc<Stream>, String),
    Flush(Arc<Stream>),
    Answers(u64, String),
    Assert(PredicateRef, TermBuf, bool),
}

#[derive(Default)]
pub struct Log {
    entries: Vec<Entry>,
    bytes: usize,
}

impl Log {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn is_full(&self) -> bool {
        self.bytes > BUDGET
    }

    fn push(&mut self, entry: Entry, bytes: usize) {
        self.bytes += size_of::<Entry>() + bytes;
        self.entries.push(entry);
    }
}

impl Machine {
    /// Writes to a stream, or to the log in a speculative task.
    pub fn output(&mut self, stream: &Arc<Stream>, text: &str) -> Result<(), Error> {
        self.charge(text.len() / 64);
        if self.world.fence.is_up() && !self.may_write(stream)? {
            return Ok(());
        }
        if self.is_root() {
            return stream.write_text(text);
        }
        let log = &mut self.speculation.log;
        match log.entries.last_mut() {
            Some(Entry::Text(last, earlier)) if Arc::ptr_eq(last, stream) => {
                earlier.push_str(text);
                log.bytes += text.len();
            }
            _ => log.push(Entry::Text(stream.clone(), text.to_owned()), text.len()),
        }
        Ok(())
    }

    pub fn flush(&mut self, stream: &Arc<Stream>) -> Result<(), Error> {
        if self.is_root() {
            return stream.flush();
        }
        self.speculation.log.push(Entry::Flush(stream.clone()), 0);
        Ok(())
    }

    /// Ends the built-in that reports an answer of the query.
    pub fn answer(&mut self, bindings: Cell) -> Outcome {
        let ends_query = self.outlet.limit.is_some() && !self.cleanups.is_empty();
        if ends_query {
            // The last answer must be found by the machine that can run the handlers.
            self.require_leftmost()?;
        }
        let mut text = String::new();
        if self.outlet.format.is_some() {
            let outlet = self.outlet.clone();
            outlet.format.iter().try_for_each(|format| format(self, bindings, &mut text))?;
        }
        if self.is_root() {
            self.outlet.deliver(1, &text)?;
            self.finish_if_full();
        } else if self.speculation.may_answer_early {
            self.speculation.has_answered_early = true;
            self.outlet.early.store(true, Relaxed);
            self.outlet.deliver(1, &text)?;
        } else {
            match self.speculation.log.entries.last_mut() {
                Some(Entry::Answers(count, _)) if self.outlet.format.is_none() => *count += 1,
                _ => self.speculation.log.push(Entry::Answers(1, text.clone()), text.len()),
            }
        }
        Ok(true)
    }

    /// Makes the root's query succeed, if it has given all the answers that were wanted.
    pub fn finish_if_full(&mut self) -> bool {
        let finishes = self.outlet.is_full() && !std::mem::replace(&mut self.speculation.is_finishing, true);
        if finishes {
            (self.e, self.cp) = (8 * (LINKS + 1), emulator::SUCCEED.pc());
            self.call_system(Functor::new(atom!("$cut_to"), 1), &[Level::BASE.cell()]);
        }
        finishes
    }

    /// Adds a clause to a dynamic predicate. At the end, a speculative task can log that.
    pub fn assert(&mut self, predicate: PredicateRef, draft: &Draft, at: End) -> Result<Option<Clause>, Error> {
        self.require_no_fence(format_args!("calls assertz/1 on {:?}", predicate.functor))?;
        let mut block = std::mem::take(&mut self.scratch);
        draft.flatten(self, &mut block)?;
        self.charge(block.0.len() / 16);
        if self.is_root() {
            let clause = self.store_clause(predicate, &block, draft.matching, at);
            if block.0.capacity() < 1 << 16 {
                self.scratch = block;
            }
            return clause.map(Some);
        }
        if at == End::Front || self.world.program.bytes() > self.settings.database_limit / 2 {
            self.require_leftmost()?;
        }
        self.note_write(&predicate.clauses.version);
        let bytes = 8 * block.0.len();
        self.speculation.log.push(Entry::Assert(predicate, block, draft.matching), bytes);
        Ok(None)
    }

    fn store_clause(&self, predicate: PredicateRef, block: &TermBuf, matching: bool, at: End) -> Result<Clause, Error> {
        let limit = self.settings.database_limit;
        if self.world.program.bytes() + 8 * block.0.len() > limit {
            let message = format!(
                "database limit ({:.1} MB) exceeded adding to {:?}",
                limit as f64 / f64::from(1 << 20),
                predicate.functor
            );
            return Err(Error::resource("database").with_message(message));
        }
        let clause = Clause::new(&block.0, matching, None);
        self.world.program.add_clause(predicate, clause, at);
        Ok(clause)
    }

    /// Performs the log of the next task to the right, or adds it to this task's own.
    pub(super) fn take_log(&mut self, log: Log) -> Result<(), Error> {
        if !self.is_root() {
            self.speculation.log.entries.extend(log.entries);
            self.speculation.log.bytes += log.bytes;
            return Ok(());
        }
        for entry in log.entries {
            match entry {
                _ if self.outlet.is_full() && !self.speculation.is_finishing => break,
                Entry::Text(stream, text) => stream.write_text(&text)?,
                Entry::Flush(stream) => stream.flush()?,
                Entry::Answers(count, text) => self.outlet.deliver(count, &text)?,
                Entry::Assert(predicate, block, matching) => {
                    self.store_clause(predicate, &block, matching, End::Back)?;
                }
            }
        }
        Ok(())
    }
}
