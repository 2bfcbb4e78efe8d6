//! What becomes of a query's answers. The worker that finds one turns it into text, and the root hands
//! the texts on in order.

use orlog_runtime::builtins::parts::portable_text;
use orlog_runtime::machine::Machine;
use orlog_runtime::session::{AnswerFormat, AnswerSink};
use orlog_runtime::term::{Atom, Cell, Error, Store, Terms};

use super::Term;
use super::text::{Format, bindings_of, is_shown};
use super::wire::{Decoder, Encoder};

pub struct Listener {
    /// How residual goals can be shown: the second argument of `'$report'/2`.
    pub(super) mode: &'static str,
    pub(super) output: Option<(AnswerFormat, AnswerSink)>,
}

/// Adds an answer's line in a format to a text, or the portable text of the error that showing it raised.
pub type Record = fn(&mut String, Format, Result<&str, &str>);

impl Listener {
    /// Answers are only counted.
    pub fn none() -> Listener {
        Listener { mode: "count", output: None }
    }

    /// Each answer is a line.
    pub fn lines(format: Format, sink: AnswerSink) -> Listener {
        let mode = if format == Format::Csv { "column" } else { "inline" };
        Listener { mode, output: Some((Box::new(move |m, answer, out| format.write(m, answer, out)), sink)) }
    }

    /// Each answer is a record for each format, so that one that cannot show it does not stop the others.
    pub fn records(formats: Vec<Format>, record: Record, sink: AnswerSink) -> Listener {
        let render = move |m: &mut Machine, answer, out: &mut String| {
            for &format in &formats {
                let mut line = String::new();
                match format.write(m, answer, &mut line) {
                    Ok(()) => record(out, format, Ok(line.strip_suffix('\n').unwrap_or(&line))),
                    Err(error) => {
                        let Some(ball) = error.to_term(m, Atom::new) else { return Err(error) };
                        record(out, format, Err(&portable_text(m.cells(), ball)));
                    }
                }
            }
            Ok(())
        };
        Listener { mode: "inline", output: Some((Box::new(render), sink)) }
    }

    /// The goal reports `note(Term, Bindings, ResidualGoals)`. Each is given as the term and the answer's line.
    pub fn notes(mut receive: impl FnMut(Term, &str) + Send + 'static) -> Listener {
        let render = |m: &mut Machine, note, out: &mut String| {
            let parts = m.matches(note, Atom::new("note")).ok_or_else(|| Error::expected("note", note));
            let [term, bindings, goals] = parts?;
            Encoder::new(m.cells(), out, m.settings().stack_limit).term(term)?;
            let answer = if goals == Cell::NIL { bindings } else { m.compound(Atom::MINUS, &[bindings, goals]) };
            Format::Text.write(m, answer, out)
        };
        let sink = move |text: &str| {
            let mut decoder = Decoder(text.as_bytes());
            let term = decoder.term();
            receive(term, text[text.len() - decoder.0.len()..].trim_end_matches('\n'));
            Ok(())
        };
        Listener { mode: "inline", output: Some((Box::new(render), Box::new(sink))) }
    }

    /// Each answer is what [`super::Answer::decode`] reads.
    pub(super) fn terms(sink: AnswerSink) -> Listener {
        Listener { mode: "inline", output: Some((Box::new(encode), sink)) }
    }
}

fn encode(m: &mut Machine, answer: Cell, out: &mut String) -> Result<(), Error> {
    let [bindings, goals] = m.matches(answer, Atom::MINUS).unwrap_or([answer, Cell::NIL]);
    let shown: Vec<_> = bindings_of(m, bindings).filter(|(name, _)| is_shown(name)).collect();
    let mut encoder = Encoder::new(m.cells(), out, m.settings().stack_limit);
    encoder.number(shown.len() as u64);
    for &(name, value) in &shown {
        encoder.text(name);
        if value.is_var() {
            encoder.names.entry(value).or_insert_with(|| name.to_owned());
        }
    }
    shown.iter().try_for_each(|&(_, value)| encoder.term(value))?;
    encoder.term(goals)
}
