//! Reading many characters at once.

use crate::builtins::Effect::Leftmost;
use crate::builtins::Registry;
use crate::builtins::text::{Accept, Kind, code_cell, optional_size, text_of};
use crate::io::Input;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome};

pub(super) fn register(r: &mut Registry) {
    r.add("read_string(+Stream, ?Length, -String)", Leftmost, read_length, "Reads Length characters, or all of them.");
    r.add(
        "read_string(+Stream, +Separators, +Pad, -Separator, -String)",
        Leftmost,
        read_field,
        "Reads up to one of Separators, whose code is Separator, and trims the characters in Pad.",
    );
    r.add("peek_string(+Stream, +Length, -String)", Leftmost, peek_string, "The next characters, left unread.");
    r.add("copy_stream_data(+In, +Out)", Leftmost, |m| copy(m, usize::MAX), "Copies what is left of In to Out.");
    r.add(
        "copy_stream_data(+In, +Out, +Length)",
        Leftmost,
        |m| copy(m, m.integer_of(m.args::<3>()[2])?.max(0) as usize),
        "Copies at most Length characters.",
    );
    r.add(
        "$read_line(+Stream, +Kind, -Line)",
        Leftmost,
        read_line,
        "Reads a line, without its end, as `atom`, `string`, `codes` or `chars`; or else `end_of_file`.",
    );
}

/// Reads until `limit` characters, the end, or a character that `ends` the text, which is returned.
fn gather(
    m: &Machine,
    input: &mut Input,
    limit: usize,
    ends: impl Fn(char) -> bool,
) -> Result<(String, Option<char>), Error> {
    let mut text = String::new();
    for count in 1..=limit {
        match input.next_char()? {
            Some(c) if !ends(c) => text.push(c),
            last => return Ok((text, last)),
        }
        // A stream may have no end.
        if count % (1 << 20) == 0 {
            m.admit_cells(text.len() / 8)?;
        }
    }
    Ok((text, None))
}

fn read_length(m: &mut Machine) -> Outcome {
    let [stream, length, string] = m.args();
    let limit = optional_size(m, length)?;
    let (text, _) = gather(m, &mut *m.reader(&*m.text_input(Some(stream))?)?, limit.unwrap_or(usize::MAX), |_| false)?;
    let counted = limit.is_some() || m.unify(length, Cell::small(text.chars().count() as i64))?;
    Ok(counted && Kind::String.unify(m, string, &text)?)
}

fn read_field(m: &mut Machine) -> Outcome {
    let [stream, separators, pad, separator, string] = m.args();
    let stream = m.text_input(Some(stream))?;
    let (separators, pad) = (text_of(m, separators, Accept::Text, "text")?, text_of(m, pad, Accept::Text, "text")?);
    let mut input = m.reader(&stream)?;
    while !pad.is_empty() && input.peek_char()?.is_some_and(|c| pad.contains(c)) {
        input.next_char()?;
    }
    let (text, last) = gather(m, &mut input, usize::MAX, |c| separators.contains(c))?;
    let text = text.trim_end_matches(|c| pad.contains(c));
    Ok(m.unify(separator, last.map_or(Cell::small(-1), code_cell))? && Kind::String.unify(m, string, text)?)
}

fn read_line(m: &mut Machine) -> Outcome {
    let [stream, kind, line] = m.args();
    let kind = Kind::from_name(m.atom_of(kind)?.text()).ok_or_else(|| Error::domain("text_type", kind))?;
    let (text, last) = gather(m, &mut *m.reader(&*m.text_input(Some(stream))?)?, usize::MAX, |c| c == '\n')?;
    match last {
        None if text.is_empty() => m.unify(line, Atom::END_OF_FILE.into()),
        None => kind.unify(m, line, &text),
        Some(_) => kind.unify(m, line, text.strip_suffix('\r').unwrap_or(&text)),
    }
}

fn peek_string(m: &mut Machine) -> Outcome {
    let [stream, length, string] = m.args();
    let length = optional_size(m, length)?.ok_or_else(Error::instantiation)?;
    m.admit_cells(length / 8)?;
    let text = m.reader(&*m.text_input(Some(stream))?)?.peek_text(length)?;
    Kind::String.unify(m, string, &text)
}

fn copy(m: &mut Machine, mut left: usize) -> Outcome {
    const PIECE: usize = 4096;
    let [from, to] = m.args();
    let (from, to) = (m.input_stream(Some(from))?, m.output_stream(Some(to))?);
    while left > 0 {
        // A line at a time, so that a filter answers as its input arrives.
        let size = left.min(PIECE);
        let (mut text, newline) = gather(m, &mut *m.reader(&from)?, size, |c| c == '\n')?;
        text.extend(newline);
        m.output(&to, &text)?;
        let count = text.chars().count();
        left = if count < size && newline.is_none() { 0 } else { left - count };
    }
    Ok(true)
}
