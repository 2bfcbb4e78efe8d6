//! Parts of text by position: `sub_atom/5`, `sub_string/5` and `string_code/3`.
//!
//! Modes with one answer leave no choicepoint. The open modes are enumerated by
//! `library/system/text.pl`, which cuts each answer from a [`source`] without measuring it again.

use super::char_type::lower_case;
use super::value::*;
use crate::builtins::Effect::Pure;
use crate::builtins::Registry;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add(
        "sub_atom(+Atom, ?Before, ?Length, ?After, ?Sub)",
        Pure,
        |m| sub_text(m, Kind::Atom),
        "Sub is the part of Atom that has Length characters, with Before characters before it and After after.",
    );
    r.add(
        "sub_string(+String, ?Before, ?Length, ?After, ?Sub)",
        Pure,
        |m| sub_text(m, Kind::String),
        "Like sub_atom/5, but Sub is a string.",
    );
    r.add("sub_atom_icasechk(+Text, ?Start, +Part)", Pure, find_ignoring_case, "Finds lower-case Part in any case.");
    r.add("string_code(?Index, +Text, ?Code)", Pure, string_code, "The code at Index, counting from 1.");
    r.add("get_string_code(+Index, +Text, -Code)", Pure, get_string_code, "Like string_code/3, but checks Index.");
    r.add("$text_slice(+Source, +Before, +Length, -Sub)", Pure, text_slice, "Cuts a part from text.");
    r.add("$next_occurrence(+Source, +Sub, +Byte, +At, -NextByte, -Next)", Pure, next_occurrence, "Searches on.");
}

const KINDS: [Kind; 4] = [Kind::Atom, Kind::String, Kind::Codes, Kind::Chars];

/// A term that holds text, the kind that its parts take and whether it is ASCII.
pub(super) fn source(m: &mut Machine, text: Cell, kind: Kind, ascii: bool) -> Cell {
    m.compound(atom!("text"), &[text, size_cell(kind as usize), size_cell(ascii.into())])
}

/// The `length` characters after the first `before`, if there are that many.
fn slice(text: &str, ascii: bool, before: usize, length: usize) -> Option<&str> {
    if ascii {
        return text.get(before..)?.get(..length);
    }
    let rest = skip(text, before)?;
    Some(&rest[..rest.len() - skip(rest, length)?.len()])
}

/// What follows the first `count` characters. `Chars::nth` passes whole blocks of bytes at a time.
fn skip(text: &str, count: usize) -> Option<&str> {
    let mut chars = text.chars();
    if let Some(last) = count.checked_sub(1) {
        chars.nth(last)?;
    }
    Some(chars.as_str())
}

fn text_slice(m: &mut Machine) -> Outcome {
    let [source, before, length, sub] = m.args();
    let Some([whole, kind, ascii]) = m.matches(source, atom!("text")) else { return Ok(false) };
    let Some(&kind) = KINDS.get(m.integer_of(kind)? as usize) else { return Ok(false) };
    let lists = matches!(kind, Kind::Codes | Kind::Chars) || whole.is_compound();
    let text = text_of(m, whole, if lists { Accept::Any } else { Accept::Atomic }, "text")?;
    let part = slice(&text, ascii == size_cell(1), m.integer_of(before)? as usize, m.integer_of(length)? as usize);
    let Some(part) = part.map(str::to_owned) else { return Ok(false) };
    kind.unify(m, sub, &part)
}

fn sub_text(m: &mut Machine, kind: Kind) -> Outcome {
    let [whole, before, length, after, sub] = m.args();
    let read = |term| match kind {
        Kind::Atom => atom_text(m, term, "atom"),
        _ => text_of(m, term, Accept::Atomic, "string"),
    };
    let text = read(whole)?;
    let wanted = if sub.is_var() { None } else { Some(read(sub)?) };
    let (b, mut l, a) = (optional_size(m, before)?, optional_size(m, length)?, optional_size(m, after)?);
    let count = char_count(m, whole, &text);
    let ascii = count == text.len();
    if let Some(wanted) = &wanted {
        l = Some(char_count(m, sub, wanted));
    }
    let rest = |x: usize, y: usize| count.checked_sub(x)?.checked_sub(y);
    let place = match (b, l, a, &wanted) {
        (Some(b), Some(l), ..) => rest(b, l).map(|a| [b, l, a]),
        (Some(b), None, Some(a), _) => rest(b, a).map(|l| [b, l, a]),
        (None, Some(l), Some(a), _) => rest(l, a).map(|b| [b, l, a]),
        (None, Some(l), None, Some(wanted)) => {
            let Some(first) = Place::START.find(&text, wanted, ascii) else { return Ok(false) };
            if first.next(&text, wanted, ascii).is_none() {
                rest(first.chars, l).map(|a| [first.chars, l, a])
            } else {
                let source = source(m, whole, kind, ascii);
                let [byte, at, last] = [first.byte, first.chars, count - l].map(size_cell);
                let goal = m.compound(atom!("$occurrences"), &[source, sub, byte, at, last, before, after]);
                return Ok(m.unify(length, size_cell(l))? && m.tail_call(Atom::SYSTEM, goal)?);
            }
        }
        _ => {
            let source = source(m, whole, kind, ascii);
            let goal = m.compound(atom!("$sub_text"), &[source, size_cell(count), before, length, after, sub]);
            return m.tail_call(Atom::SYSTEM, goal);
        }
    };
    let Some([b, l, a]) = place else { return Ok(false) };
    let part = slice(&text, ascii, b, l).unwrap_or_default();
    let found = match wanted {
        Some(wanted) => wanted == part,
        None if kind == Kind::Atom => m.unify(sub, m.intern(part).into())?,
        None => {
            let part = part.to_owned();
            kind.unify(m, sub, &part)?
        }
    };
    Ok(found && m.unify(before, size_cell(b))? && m.unify(length, size_cell(l))? && m.unify(after, size_cell(a))?)
}

/// A position in text, counted both ways so that a search can go on from it.
#[derive(Clone, Copy)]
struct Place {
    byte: usize,
    chars: usize,
}

impl Place {
    const START: Place = Place { byte: 0, chars: 0 };

    /// The first occurrence from here on.
    fn find(self, text: &str, wanted: &str, ascii: bool) -> Option<Place> {
        let rest = text.get(self.byte..)?;
        let at = rest.find(wanted)?;
        Some(Place { byte: self.byte + at, chars: self.chars + if ascii { at } else { rest[..at].chars().count() } })
    }

    /// The occurrence after the one here, even if they overlap.
    fn next(self, text: &str, wanted: &str, ascii: bool) -> Option<Place> {
        let width = text.get(self.byte..)?.chars().next()?.len_utf8();
        Place { byte: self.byte + width, chars: self.chars.checked_add(1)? }.find(text, wanted, ascii)
    }
}

fn next_occurrence(m: &mut Machine) -> Outcome {
    let [source, sub, byte, chars, next_byte, next_chars] = m.args();
    let Some([whole, _, ascii]) = m.matches(source, atom!("text")) else { return Ok(false) };
    let (Some(byte), Some(chars)) = (optional_size(m, byte)?, optional_size(m, chars)?) else { return Ok(false) };
    let (text, wanted) = (text_of(m, whole, Accept::Atomic, "text")?, text_of(m, sub, Accept::Atomic, "text")?);
    let Some(next) = (Place { byte, chars }).next(&text, &wanted, ascii == size_cell(1)) else { return Ok(false) };
    Ok(m.unify(next_byte, size_cell(next.byte))? && m.unify(next_chars, size_cell(next.chars))?)
}

fn find_ignoring_case(m: &mut Machine) -> Outcome {
    let [text, start, part] = m.args();
    let text: Vec<char> = text_of(m, text, Accept::Any, "text")?.chars().collect();
    let part: Vec<char> = text_of(m, part, Accept::Any, "text")?.chars().collect();
    let matches_at = |at: usize| {
        let window = text.get(at..).and_then(|rest| rest.get(..part.len()));
        window.is_some_and(|window| window.iter().zip(&part).all(|(&c, &p)| c == p || lower_case(c) == p))
    };
    match optional_size(m, start)? {
        Some(at) => Ok(matches_at(at)),
        None => (0..=text.len()).find(|&at| matches_at(at)).map_or(Ok(false), |at| m.unify(start, size_cell(at))),
    }
}

fn char_at(m: &Machine, whole: Cell, index: usize) -> Result<Option<char>, Error> {
    let text = text_of(m, whole, Accept::Text, "text")?;
    let Some(prefix) = text.as_bytes().get(..index).filter(|_| index > 0) else { return Ok(None) };
    let ascii = m.is_ascii_text(whole) || prefix.is_ascii();
    Ok(if ascii { Some(prefix[index - 1].into()) } else { text.chars().nth(index - 1) })
}

fn string_code(m: &mut Machine) -> Outcome {
    let [index, text, code] = m.args();
    let Some(at) = optional_size(m, index)? else {
        let text = text_of(m, text, Accept::Text, "text")?.into_owned();
        let codes = Kind::Codes.build(m, &text)?;
        let goal = m.compound(atom!("nth1"), &[index, codes, code]);
        return m.tail_call(Atom::SYSTEM, goal);
    };
    char_at(m, text, at)?.map_or(Ok(false), |c| m.unify(code, code_cell(c)))
}

fn get_string_code(m: &mut Machine) -> Outcome {
    let [index, text, code] = m.args();
    if let Some(c) = char_at(m, text, m.integer_of(index)?.max(0) as usize)? {
        return m.unify(code, code_cell(c));
    }
    let count = text_of(m, text, Accept::Text, "text")?.chars().count();
    let range = m.compound(atom!("range"), &[size_cell(1), size_cell(count)]);
    Err(Error::new("domain_error", vec![range.into(), index.into()]))
}
