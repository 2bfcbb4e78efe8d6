//! Reading and writing one character, code or byte.

use std::sync::Arc;

use crate::builtins::Effect::{Leftmost, Logged};
use crate::builtins::Registry;
use crate::builtins::text::{Accept, char_of, code_cell, try_text};
use crate::io::Stream;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Number, Outcome};

pub(super) fn register(r: &mut Registry) {
    r.add("get_char(-Char)", Leftmost, |m| current(m, read::<Char, false>), "Reads a character, or `end_of_file`.");
    r.add("get_char(+Stream, -Char)", Leftmost, |m| given(m, read::<Char, false>), "Like get_char/1, on Stream.");
    r.add("peek_char(-Char)", Leftmost, |m| current(m, read::<Char, true>), "The next character, left unread.");
    r.add("peek_char(+Stream, -Char)", Leftmost, |m| given(m, read::<Char, true>), "Like peek_char/1, on Stream.");
    r.add("get_code(-Code)", Leftmost, |m| current(m, read::<Code, false>), "Reads a character code, or -1.");
    r.add("get_code(+Stream, -Code)", Leftmost, |m| given(m, read::<Code, false>), "Like get_code/1, on Stream.");
    r.add("peek_code(-Code)", Leftmost, |m| current(m, read::<Code, true>), "The next code, left unread.");
    r.add("peek_code(+Stream, -Code)", Leftmost, |m| given(m, read::<Code, true>), "Like peek_code/1, on Stream.");
    r.add("get_byte(-Byte)", Leftmost, |m| current(m, read::<Byte, false>), "Reads a byte, or -1.");
    r.add("get_byte(+Stream, -Byte)", Leftmost, |m| given(m, read::<Byte, false>), "Like get_byte/1, on Stream.");
    r.add("peek_byte(-Byte)", Leftmost, |m| current(m, read::<Byte, true>), "The next byte, left unread.");
    r.add("peek_byte(+Stream, -Byte)", Leftmost, |m| given(m, read::<Byte, true>), "Like peek_byte/1, on Stream.");
    r.add("get0(-Code)", Leftmost, |m| current(m, read::<Code, false>), "Reads a character code, or -1.");
    r.add("get0(+Stream, -Code)", Leftmost, |m| given(m, read::<Code, false>), "Like get0/1, on Stream.");
    r.add("get(-Code)", Leftmost, |m| current(m, get_visible), "Reads the next code that is not blank.");
    r.add("get(+Stream, -Code)", Leftmost, |m| given(m, get_visible), "Like get/1, on Stream.");
    r.add("skip(+Char)", Leftmost, |m| current(m, skip), "Reads up to and including Char.");
    r.add("skip(+Stream, +Char)", Leftmost, |m| given(m, skip), "Like skip/1, on Stream.");
    r.add("put_char(+Char)", Logged, |m| current(m, write::<Char>), "Writes a character.");
    r.add("put_char(+Stream, +Char)", Logged, |m| given(m, write::<Char>), "Like put_char/1, on Stream.");
    r.add("put_code(+Code)", Logged, |m| current(m, write::<Code>), "Writes the character with this code.");
    r.add("put_code(+Stream, +Code)", Logged, |m| given(m, write::<Code>), "Like put_code/1, on Stream.");
    r.add("put_byte(+Byte)", Logged, |m| current(m, write::<Byte>), "Writes a byte.");
    r.add("put_byte(+Stream, +Byte)", Logged, |m| given(m, write::<Byte>), "Like put_byte/1, on Stream.");
    r.add("put(+Char)", Logged, |m| current(m, put), "Writes a character, given in any form.");
    r.add("put(+Stream, +Char)", Logged, |m| given(m, put), "Like put/1, on Stream.");
    r.add("tab(+Count)", Logged, |m| current(m, tab), "Writes Count spaces.");
    r.add("tab(+Stream, +Count)", Logged, |m| given(m, tab), "Like tab/1, on Stream.");
    r.add("nl", Logged, |m| newline(m, None), "Ends the line.");
    r.add("nl(+Stream)", Logged, |m| newline(m, first(m)), "Ends the line on Stream.");
    r.add("flush_output", Logged, |m| flush(m, None), "Delivers what the current output has buffered.");
    r.add("flush_output(+Stream)", Logged, |m| flush(m, first(m)), "Delivers what Stream has buffered.");
    r.add("ttyflush", Logged, |m| m.flush(&m.world().streams.user_output()).map(|()| true), "Flushes `user_output`.");
    r.add("at_end_of_stream", Leftmost, |m| at_end(m, None), "Nothing is left on the current input.");
    r.add("at_end_of_stream(+Stream)", Leftmost, |m| at_end(m, first(m)), "Nothing is left on Stream.");
}

fn first(m: &Machine) -> Option<Cell> {
    Some(m.args::<1>()[0])
}

#[inline]
fn current(m: &mut Machine, act: impl Fn(&mut Machine, Option<Cell>, Cell) -> Outcome) -> Outcome {
    let [argument] = m.args();
    act(m, None, argument)
}

#[inline]
fn given(m: &mut Machine, act: impl Fn(&mut Machine, Option<Cell>, Cell) -> Outcome) -> Outcome {
    let [stream, argument] = m.args();
    if stream.is_var() { Err(Error::instantiation()) } else { act(m, Some(stream), argument) }
}

/// What is read or written at a time. A byte is handled as the character with that code.
trait Unit {
    const BINARY: bool = false;
    const END: Cell = Cell::small(-1);

    fn cell(c: char) -> Cell {
        code_cell(c)
    }

    /// The unit that a term stands for, with the standard's error for input or for output.
    fn strictly(m: &Machine, term: Cell, input: bool) -> Result<char, Error>;
}

struct Char;
struct Code;
struct Byte;

impl Unit for Char {
    const END: Cell = Cell::atom(Atom::END_OF_FILE);

    fn cell(c: char) -> Cell {
        Atom::from_char(c).into()
    }

    fn strictly(_: &Machine, term: Cell, input: bool) -> Result<char, Error> {
        let expected = if input { "in_character" } else { "character" };
        term.as_atom().and_then(Atom::as_char).ok_or_else(|| Error::expected(expected, term))
    }
}

impl Unit for Code {
    fn strictly(m: &Machine, term: Cell, input: bool) -> Result<char, Error> {
        let c = u32::try_from(m.integer_of(term)?).ok().and_then(char::from_u32);
        c.ok_or_else(|| Error::representation(if input { "in_character_code" } else { "character_code" }))
    }
}

impl Unit for Byte {
    const BINARY: bool = true;

    fn strictly(_: &Machine, term: Cell, input: bool) -> Result<char, Error> {
        let byte = term.as_small().and_then(|n| u8::try_from(n).ok());
        byte.map(char::from).ok_or_else(|| Error::expected(if input { "in_byte" } else { "byte" }, term))
    }
}

fn read<U: Unit, const PEEK: bool>(m: &mut Machine, stream: Option<Cell>, result: Cell) -> Outcome {
    let iso = m.settings().iso;
    if iso && !result.is_var() && result != U::END {
        U::strictly(m, result, true)?;
    }
    let stream = if U::BINARY { m.binary_input(stream)? } else { m.text_input(stream)? };
    let mut input = m.reader(&stream)?;
    let next = match (U::BINARY, PEEK) {
        // Only the standard makes it an error to peek past the end.
        (_, true) if !iso && input.is_past_for_good() => None,
        (true, true) => input.peek_byte()?.map(char::from),
        (true, false) => input.next_byte()?.map(char::from),
        (false, true) => input.peek_char()?,
        (false, false) => input.next_char()?,
    };
    drop(input);
    if m.unify(result, next.map_or(U::END, U::cell))? {
        return Ok(true);
    }
    if !iso && result != Char::END && result != Code::END {
        char_of(m, result)?;
    }
    Ok(false)
}

fn write<U: Unit>(m: &mut Machine, stream: Option<Cell>, term: Cell) -> Outcome {
    let c = if U::BINARY || m.settings().iso { U::strictly(m, term, false)? } else { char_of(m, term)? };
    let stream = if U::BINARY { m.binary_output(stream)? } else { m.text_output(stream)? };
    emit(m, &stream, c)
}

fn emit(m: &mut Machine, stream: &Arc<Stream>, c: char) -> Outcome {
    m.output(stream, c.encode_utf8(&mut [0; 4])).map(|()| true)
}

/// Old programs write `put("a")`, whatever double quotes stand for.
fn any_char(m: &Machine, term: Cell) -> Result<char, Error> {
    try_text(m, term, Accept::List).and_then(|text| text.parse().ok()).map_or_else(|| char_of(m, term), Ok)
}

fn put(m: &mut Machine, stream: Option<Cell>, term: Cell) -> Outcome {
    emit(m, &m.text_output(stream)?, any_char(m, term)?)
}

fn newline(m: &mut Machine, stream: Option<Cell>) -> Outcome {
    emit(m, &m.text_output(stream)?, '\n')
}

fn tab(m: &mut Machine, stream: Option<Cell>, count: Cell) -> Outcome {
    let stream = m.text_output(stream)?;
    let Number::Int(count) = m.evaluate(count)? else { return Err(Error::type_error("integer_expression", count)) };
    let count = count.max(0) as usize;
    m.admit_cells(count / 8)?;
    m.output(&stream, &" ".repeat(count)).map(|()| true)
}

fn flush(m: &mut Machine, stream: Option<Cell>) -> Outcome {
    m.flush(&m.output_stream(stream)?).map(|()| true)
}

fn at_end(m: &mut Machine, stream: Option<Cell>) -> Outcome {
    // The standard defines it by a property that an output stream simply lacks.
    if let Some(stream) = stream.filter(|_| m.settings().iso)
        && !m.stream_of(stream)?.is_input()
    {
        return Ok(false);
    }
    m.reader(&*m.input_stream(stream)?)?.at_end()
}

/// Reads up to and including the first character that is `wanted`.
fn read_until(m: &Machine, stream: &Stream, wanted: impl Fn(char) -> bool) -> Result<Cell, Error> {
    let mut input = m.reader(stream)?;
    while let Some(c) = input.next_char()? {
        if wanted(c) {
            return Ok(code_cell(c));
        }
    }
    Ok(Code::END)
}

fn get_visible(m: &mut Machine, stream: Option<Cell>, code: Cell) -> Outcome {
    let next = read_until(m, &*m.text_input(stream)?, |c| c > ' ' && !c.is_whitespace())?;
    m.unify(code, next)
}

fn skip(m: &mut Machine, stream: Option<Cell>, last: Cell) -> Outcome {
    let last = any_char(m, last)?;
    read_until(m, &*m.text_input(stream)?, |c| c == last).map(|_| true)
}
