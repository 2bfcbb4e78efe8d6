//! What a program can learn about a stream and change in it, its position included.

use super::open::{BUFFERINGS, EOF_ACTIONS, MODES, NEWLINES, TYPES, one_of, stream_by_handle};
use crate::builtins::Effect::{Barrier, Leftmost, Pure};
use crate::builtins::Registry;
use crate::builtins::syntax_options::{boolean, choice};
use crate::builtins::text::{Accept, text_of};
use crate::io::{Buffering, Encoding, EndOfStream, EofAction, Position, Stream};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, Terms, View, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("stream_property(?Stream, ?Property)", Leftmost, stream_property, "An open stream has Property.");
    r.add("set_stream(+Stream, +Property)", Barrier, set_stream, "Changes a property, as `alias(A)` or `encoding(E)`.");
    r.add("set_stream_position(+Stream, +Position)", Leftmost, set_position, "Goes back to a `position` property.");
    r.add("seek(+Stream, +Offset, +From, -Byte)", Leftmost, seek, "Moves Offset bytes from `bof`, `current` or `eof`.");
    r.add("stream_position_data(?Field, +Position, -Value)", Pure, position_data, "One of the counts in a position.");
    r.add("line_count(+Stream, -Line)", Leftmost, |m| count(m, |p| p.line), "The current line, from 1.");
    r.add("line_position(+Stream, -Column)", Leftmost, |m| count(m, |p| p.column), "The current column, from 0.");
    r.add("character_count(+Stream, -Count)", Leftmost, |m| count(m, |p| p.chars), "The characters read or written.");
    r.add("byte_count(+Stream, -Count)", Leftmost, |m| count(m, |p| p.bytes), "The bytes read or written.");
    r.add("prompt(-Old, +New)", Leftmost, prompt, "The text that asks for each line from the terminal.");
    r.add("prompt1(+Prompt)", Leftmost, prompt1, "The text that asks for the next line from the terminal.");
}

/// In the order in which they are enumerated.
const PROPERTIES: [&str; 17] = [
    "file_name",
    "mode",
    "input",
    "output",
    "alias",
    "position",
    "end_of_stream",
    "eof_action",
    "reposition",
    "type",
    "file_no",
    "buffer",
    "encoding",
    "bom",
    "newline",
    "representation_errors",
    "tty",
];

fn word(text: &str) -> Cell {
    Atom::new(text).into()
}

fn truth(value: bool) -> Cell {
    if value { Atom::TRUE } else { Atom::FALSE }.into()
}

fn name_in<T: PartialEq>(table: &[(&str, T)], meaning: T) -> Option<Cell> {
    table.iter().find(|(_, value)| *value == meaning).map(|(name, _)| word(name))
}

fn position_term(m: &mut Machine, position: Position) -> Cell {
    let counts = [position.chars, position.line, position.column, position.bytes].map(|n| m.integer(n as i64));
    m.compound(atom!("$stream_position"), &counts)
}

fn position_of(m: &Machine, term: Cell) -> Result<Position, Error> {
    let counts = m.matches::<4>(term, atom!("$stream_position"));
    match counts.map(|counts| counts.map(|n| u64::try_from(n.as_small()?).ok())) {
        Some([Some(chars), Some(line), Some(column), Some(bytes)]) => Ok(Position { chars, line, column, bytes }),
        _ if term.is_var() => Err(Error::instantiation()),
        _ => Err(Error::domain("stream_position", term)),
    }
}

/// The value of a property that has at most one.
fn value_of(m: &mut Machine, stream: &Stream, name: &str) -> Result<Option<Cell>, Error> {
    let input = stream.is_input();
    Ok(match name {
        "file_name" => stream.file_name().map(|name| m.intern(&name).into()),
        "mode" if stream.is_standard() && !input && !m.settings().iso => Some(word("write")),
        "mode" => name_in(&MODES, stream.mode()),
        "position" => Some(position_term(m, stream.position())),
        "end_of_stream" if input => {
            let mut input = stream.input()?;
            Some(word(match input.end_of_stream()? {
                EndOfStream::Not => "not",
                EndOfStream::Past if m.settings().iso || input.eof_action == EofAction::Error => "past",
                _ => "at",
            }))
        }
        "eof_action" if input => name_in(&EOF_ACTIONS, stream.input()?.eof_action),
        "eof_action" => Some(word(if m.settings().iso && stream.is_standard() { "reset" } else { "eof_code" })),
        "reposition" => Some(truth(stream.can_reposition())),
        "type" => name_in(&TYPES, stream.is_binary()),
        "file_no" => stream.descriptor().map(|number| Cell::small(number.into())),
        "buffer" => name_in(&BUFFERINGS, if input { Buffering::Full } else { stream.output()?.buffering }),
        "encoding" => Some(word(stream.encoding().name())),
        "bom" if input => stream.input()?.marked.then_some(Cell::TRUE),
        "newline" if input => name_in(&NEWLINES, stream.input()?.dos_newlines),
        "newline" => name_in(&NEWLINES, stream.output()?.dos_newlines),
        "representation_errors" if !input => Some(word(if stream.output()?.escapes { "prolog" } else { "error" })),
        "tty" => stream.is_terminal().then_some(Cell::TRUE),
        _ => None,
    })
}

fn properties(m: &mut Machine, stream: &Stream, name: &str) -> Result<Vec<Cell>, Error> {
    let values = match name {
        "input" | "output" => return Ok(Vec::from_iter((stream.is_input() == (name == "input")).then(|| word(name)))),
        "alias" => m.world().streams.aliases_of(stream).into_iter().map(Cell::atom).collect(),
        _ => Vec::from_iter(value_of(m, stream, name)?),
    };
    Ok(values.into_iter().map(|value| m.compound(Atom::new(name), &[value])).collect())
}

fn stream_property(m: &mut Machine) -> Outcome {
    let [term, property] = m.args();
    let streams = if term.is_var() { m.world().streams.all() } else { vec![stream_by_handle(m, term)?] };
    let asked = m.callable(property).map(|functor| (functor.name().text(), functor.arity()));
    let arity = |name| usize::from(!matches!(name, "input" | "output"));
    let names: Vec<_> =
        PROPERTIES.into_iter().filter(|&name| property.is_var() || asked == Some((name, arity(name)))).collect();
    if names.is_empty() && m.settings().iso {
        return Err(Error::domain("stream_property", property));
    }
    let (template, mut answers) = (m.cons(term, property), Vec::new());
    for stream in streams {
        for name in &names {
            for value in properties(m, &stream, name)? {
                let answer = m.cons(if term.is_var() { stream.handle() } else { term }, value);
                // Dropping what cannot match leaves no choicepoint after the last answer.
                if m.tentatively(|m| m.unify(template, answer))? {
                    answers.push(answer);
                }
            }
        }
    }
    m.unify_each(template, &answers)
}

fn set_stream(m: &mut Machine) -> Outcome {
    let [term, property] = m.args();
    let stream = m.stream_of(term)?;
    let View::Compound(name, &[value]) = m.view(property) else {
        return Err(Error::expected("stream_attribute", property));
    };
    let (value, input) = (m.deref(value), stream.is_input());
    match name.text() {
        "alias" => {
            let alias = m.atom_of(value)?;
            let stream = match alias.text() {
                "user_input" => m.input_stream(Some(term))?,
                "user_output" | "user_error" => m.output_stream(Some(term))?,
                _ => stream,
            };
            m.world().streams.set_alias(alias, stream);
        }
        "type" => stream.set_binary(one_of(m, value, "type", &TYPES)?),
        "encoding" => stream.set_encoding(choice(m, value, "encoding", Encoding::from_name)?),
        "eof_action" if input => stream.input()?.eof_action = one_of(m, value, "eof_action", &EOF_ACTIONS)?,
        "buffer" if !input => {
            stream.flush()?;
            stream.output()?.buffering = one_of(m, value, "buffer", &BUFFERINGS)?;
        }
        "newline" if input => stream.input()?.dos_newlines = one_of(m, value, "newline", &NEWLINES)?,
        "newline" => stream.output()?.dos_newlines = one_of(m, value, "newline", &NEWLINES)?,
        "representation_errors" if !input => stream.output()?.escapes = m.atom_of(value)?.text() != "error",
        "file_name" => stream.set_file_name(&text_of(m, value, Accept::Text, "text")?),
        "tty" => stream.set_terminal(boolean(m, value)?),
        "line_position" => {
            let column = m.integer_of(value)?.clamp(0, u32::MAX.into()) as u64;
            stream.with_position(|position| position.column = column);
        }
        // These make no difference here.
        "eof_action"
        | "buffer"
        | "representation_errors"
        | "buffer_size"
        | "close_on_abort"
        | "close_on_exec"
        | "record_position"
        | "write_errors"
        | "locale" => {}
        _ => return Err(Error::domain("stream_attribute", property)),
    }
    Ok(true)
}

fn check_movable(stream: &Stream, term: Cell) -> Result<(), Error> {
    if stream.can_reposition() { Ok(()) } else { Err(Error::permission("reposition", "stream", term)) }
}

fn set_position(m: &mut Machine) -> Outcome {
    let [term, position] = m.args();
    if position.is_var() {
        return Err(Error::instantiation());
    }
    let (stream, position) = (m.stream_of(term)?, position_of(m, position)?);
    check_movable(&stream, term)?;
    stream.seek(position).map(|()| true)
}

fn seek(m: &mut Machine) -> Outcome {
    let [term, offset, method, result] = m.args();
    let (stream, now) = m.stream_of(term).map(|stream| (stream.clone(), stream.position()))?;
    let base = match m.atom_of(method)?.text() {
        "bof" => 0,
        "current" => now.bytes,
        "eof" => stream.size()?,
        _ => return Err(Error::domain("seek_method", method)),
    };
    check_movable(&stream, term)?;
    let bytes = base.checked_add_signed(m.integer_of(offset)?).filter(|&bytes| bytes <= Cell::MAX_SMALL as u64);
    let bytes = bytes.ok_or_else(|| Error::domain("position", offset))?;
    stream.seek(if bytes == 0 { Position::default() } else { Position { bytes, chars: bytes, ..now } })?;
    m.unify(result, Cell::small(bytes as i64))
}

fn position_data(m: &mut Machine) -> Outcome {
    let [field, position, value] = m.args();
    let Position { chars, line, column, bytes } = position_of(m, position)?;
    let fields = [("char_count", chars), ("line_count", line), ("line_position", column), ("byte_count", bytes)];
    let wanted = fields.into_iter().filter(|(name, _)| field.is_var() || field == word(name));
    let answers: Vec<_> = wanted.map(|(name, count)| m.cons(word(name), Cell::small(count as i64))).collect();
    let template = m.cons(field, value);
    m.unify_each(template, &answers)
}

fn count(m: &mut Machine, field: fn(Position) -> u64) -> Outcome {
    let [stream, result] = m.args();
    let count = m.integer(field(m.stream_of(stream)?.position()) as i64);
    m.unify(result, count)
}

fn prompt(m: &mut Machine) -> Outcome {
    let [old, new] = m.args();
    let stream = m.world().streams.standard_input();
    let current = m.intern(&stream.input()?.prompt);
    if !m.unify(old, current.into())? {
        return Ok(false);
    }
    stream.input()?.prompt = text_of(m, new, Accept::Atomic, "atom")?.into_owned();
    Ok(true)
}

fn prompt1(m: &mut Machine) -> Outcome {
    let [text] = m.args();
    let text = text_of(m, text, Accept::Any, "text")?.into_owned();
    m.world().streams.standard_input().input()?.first_prompt = Some(text);
    Ok(true)
}
