//! Where `format/3` and `with_output_to/2` send their text: to a stream, or into a term.

use std::sync::Arc;

use crate::builtins::Effect::{Barrier, Leftmost, Logged, Pure};
use crate::builtins::Registry;
use crate::builtins::text::{Accept, Kind, text_of};
use crate::io::Stream;
use crate::machine::Machine;
use crate::term::{Cell, Error, Outcome, Store, Terms, View};

pub(super) fn register(r: &mut Registry) {
    r.add("$is_sink(+Output)", Pure, is_sink, "Output is a term such as `atom(A)`, not a stream.");
    r.add("$deliver_text(+Output, +Text)", Logged, deliver_text, "Sends Text to Output.");
    r.add("$begin_capture(+Column, -Stream, -Old)", Barrier, begin_capture, "Sends the current output to memory.");
    r.add("$captured_text(+Stream, -Text)", Leftmost, captured_text, "What has been written to a memory stream.");
    r.add("$end_capture(+Stream, +Old)", Barrier, end_capture, "Closes Stream, and makes Old the current output.");
}

pub enum Target {
    Stream(Arc<Stream>),
    Sink { term: Cell, kind: Kind, result: Cell, tail: Cell },
}

impl Target {
    pub fn of(m: &Machine, term: Cell) -> Result<Target, Error> {
        let View::Compound(name, arguments) = m.view(term) else {
            return m.text_output(Some(term)).map(Target::Stream);
        };
        match (Kind::from_name(name.text()), arguments) {
            (Some(kind), &[result]) => Ok(Target::Sink { term, kind, result, tail: Cell::NIL }),
            (Some(kind @ (Kind::Codes | Kind::Chars)), &[result, tail]) => {
                Ok(Target::Sink { term, kind, result, tail })
            }
            _ => Err(Error::type_error("output", term)),
        }
    }

    /// A term that names the same target.
    pub fn term(&self) -> Cell {
        match self {
            Target::Stream(stream) => stream.handle(),
            Target::Sink { term, .. } => *term,
        }
    }

    pub fn deliver(&self, m: &mut Machine, text: &str) -> Outcome {
        match *self {
            Target::Stream(ref stream) => m.output(stream, text).map(|()| true),
            Target::Sink { kind, result, tail, .. } => {
                let value = kind.build_with_tail(m, text, m.deref(tail))?;
                m.unify(result, value)
            }
        }
    }
}

fn is_sink(m: &mut Machine) -> Outcome {
    let [output] = m.args();
    Ok(matches!(Target::of(m, output)?, Target::Sink { .. }))
}

fn deliver_text(m: &mut Machine) -> Outcome {
    let [output, text] = m.args();
    let text = text_of(m, text, Accept::Text, "text")?.into_owned();
    Target::of(m, output)?.deliver(m, &text)
}

fn begin_capture(m: &mut Machine) -> Outcome {
    let [column, stream, old] = m.args();
    let column = m.integer_of(column)?.clamp(0, u32::MAX.into()) as u64;
    let streams = &m.world().streams;
    let (memory, previous) = (streams.open_memory(m.settings().stack_limit), streams.current_output());
    memory.with_position(|position| position.column = column);
    streams.set_output(memory.clone());
    Ok(m.unify(stream, memory.handle())? && m.unify(old, previous.handle())?)
}

fn captured_text(m: &mut Machine) -> Outcome {
    let [stream, text] = m.args();
    let written = m.stream_of(stream)?.take_text();
    let written = m.string(&written);
    m.unify(text, written)
}

fn end_capture(m: &mut Machine) -> Outcome {
    let [stream, old] = m.args();
    let streams = &m.world().streams;
    // The goal may have closed either stream.
    if let Some(memory) = streams.find(stream) {
        streams.close(&memory)?;
    }
    streams.set_output(streams.find(old).filter(|old| !old.is_input()).unwrap_or_else(|| streams.user_output()));
    Ok(true)
}
