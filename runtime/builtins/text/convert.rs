//! Conversions between atoms, strings, numbers and lists, and their lengths and letter case.

use orlog_compiler::syntax::{parse_bare_number, parse_number};

use super::char_type::{lower_case, upper_case};
use super::value::*;
use crate::builtins::Effect::Pure;
use crate::builtins::Registry;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Number, Outcome, Store, Terms};

pub(super) fn register(r: &mut Registry) {
    r.add("atom_length(+Atom, -Length)", Pure, atom_length, "The number of characters in Atom.");
    r.add("string_length(+String, -Length)", Pure, string_length, "The number of characters in String.");
    r.add("atom_chars(?Atom, ?Chars)", Pure, |m| atom_list(m, Kind::Chars), "An atom and its characters.");
    r.add("atom_codes(?Atom, ?Codes)", Pure, |m| atom_list(m, Kind::Codes), "An atom and its character codes.");
    r.add("char_code(?Char, ?Code)", Pure, char_code, "A character and its code.");
    r.add("number_chars(?Number, ?Chars)", Pure, |m| number_list(m, Kind::Chars), "A number and its characters.");
    r.add("number_codes(?Number, ?Codes)", Pure, |m| number_list(m, Kind::Codes), "A number and its codes.");
    r.add("atom_number(?Atom, ?Number)", Pure, atom_number, "Reads a number from an atom; fails if it holds none.");
    r.add("number_string(?Number, ?String)", Pure, number_string, "Reads a number from a string; fails if none.");
    r.add("name(?Atomic, ?Codes)", Pure, name, "Like atom_codes/2, but codes that spell a number give that number.");
    r.add("atom_string(?Atom, ?String)", Pure, atom_string, "An atom and the string with the same text.");
    r.add("string_chars(?String, ?Chars)", Pure, |m| string_list(m, Kind::Chars), "A string and its characters.");
    r.add("string_codes(?String, ?Codes)", Pure, |m| string_list(m, Kind::Codes), "A string and its codes.");
    r.add("text_to_string(+Text, -String)", Pure, text_to_string, "The string for an atom, a string or a list.");
    r.add("upcase_atom(+Text, -Atom)", Pure, |m| recase(m, Kind::Atom, upper_case), "Text in upper case.");
    r.add("downcase_atom(+Text, -Atom)", Pure, |m| recase(m, Kind::Atom, lower_case), "Text in lower case.");
    r.add("string_upper(+Text, -String)", Pure, |m| recase(m, Kind::String, upper_case), "Text in upper case.");
    r.add("string_lower(+Text, -String)", Pure, |m| recase(m, Kind::String, lower_case), "Text in lower case.");
}

fn atom_length(m: &mut Machine) -> Outcome {
    let [atom, length] = m.args();
    let text = if m.settings().iso { atom_text(m, atom, "atom")? } else { atom_or_text(m, atom, "text")? };
    let count = char_count(m, atom, &text);
    unify_length(m, length, count)
}

fn string_length(m: &mut Machine) -> Outcome {
    let [string, length] = m.args();
    let count = char_count(m, string, &text_of(m, string, Accept::Any, "text")?);
    unify_length(m, length, count)
}

fn unify_length(m: &mut Machine, length: Cell, count: usize) -> Outcome {
    if !length.is_var() && m.integer_of(length)? < 0 && m.settings().iso {
        return Err(Error::domain("not_less_than_zero", length));
    }
    m.unify(length, size_cell(count))
}

/// The text of a list argument, or `None` if it is not yet complete and `optional`.
fn list_text(m: &Machine, list: Cell, kind: Kind, optional: bool) -> Result<Option<String>, Error> {
    let text = if m.settings().iso {
        strict_list_text(m, list, kind)?
    } else if let Some(text) = try_text(m, list, Accept::List) {
        Some(text.into_owned())
    } else if optional && (list.is_var() || has_gap(m, list)) {
        None
    } else {
        Some(text_of(m, list, Accept::List, "list")?.into_owned())
    };
    if text.is_none() && !optional { Err(Error::instantiation()) } else { Ok(text) }
}

fn has_gap(m: &Machine, list: Cell) -> bool {
    let (items, end) = m.elements(list);
    matches!(end, crate::term::ListEnd::Unbound(_)) || items.iter().any(|item| item.is_var())
}

fn atom_list(m: &mut Machine, kind: Kind) -> Outcome {
    let [atom, list] = m.args();
    if atom.is_var() {
        let text = list_text(m, list, kind, false)?.unwrap_or_default();
        return Kind::Atom.unify(m, atom, &text);
    }
    let text = match atom.as_atom() {
        Some(name) => name.text().into(),
        None => std::borrow::Cow::Owned(atom_text(m, atom, "atom")?.into_owned()),
    };
    match list_text(m, list, kind, true)? {
        Some(given) => Ok(given == text),
        None => kind.unify(m, list, &text),
    }
}

fn char_code(m: &mut Machine) -> Outcome {
    let [character, code] = m.args();
    let known = character.as_atom().and_then(Atom::as_char);
    if known.is_none() && !character.is_var() {
        return Err(Error::type_error("character", character));
    }
    if let Some(c) = known.filter(|_| code.is_var()) {
        return m.unify(code, code_cell(c));
    }
    match u32::try_from(m.integer_of(code)?).ok().and_then(char::from_u32) {
        Some(c) => m.unify(character, Atom::from_char(c).into()),
        None if m.settings().iso => Err(Error::representation("character_code")),
        None => Err(Error::type_error("character_code", code)),
    }
}

fn number_text(m: &Machine, number: Cell) -> Result<String, Error> {
    m.as_number(number).ok_or_else(|| Error::expected("number", number))?;
    Ok(text_of(m, number, Accept::Atomic, "number")?.into_owned())
}

fn unify_number(m: &mut Machine, term: Cell, number: Option<Number>) -> Outcome {
    let Some(number) = number else { return Ok(false) };
    let number = m.number(&number);
    m.unify(term, number)
}

fn number_list(m: &mut Machine, kind: Kind) -> Outcome {
    let [number, list] = m.args();
    let spelled = if number.is_var() { None } else { Some(number_text(m, number)?) };
    match list_text(m, list, kind, spelled.is_some())? {
        Some(text) => {
            let value = parse_number(&text, m.settings().iso).map_err(|_| Error::syntax("illegal_number"))?;
            unify_number(m, number, Some(value))
        }
        None => kind.unify(m, list, &spelled.unwrap_or_default()),
    }
}

fn atom_number(m: &mut Machine) -> Outcome {
    let [atom, number] = m.args();
    if let Some(text) = atom.as_atom().map(Atom::text).or(m.as_string(atom)) {
        let value = parse_bare_number(text);
        unify_number(m, number, value)
    } else if number.is_var() {
        Err(Error::expected("atom", atom))
    } else {
        let text = number_text(m, number)?;
        Kind::Atom.unify(m, atom, &text)
    }
}

fn number_string(m: &mut Machine) -> Outcome {
    let [number, string] = m.args();
    if string.is_var() {
        let text = number_text(m, number)?;
        return Kind::String.unify(m, string, &text);
    }
    let value = parse_bare_number(&text_of(m, string, Accept::List, "list")?);
    unify_number(m, number, value)
}

fn name(m: &mut Machine) -> Outcome {
    let [atomic, codes] = m.args();
    if !atomic.is_var() && try_text(m, codes, Accept::List).is_none() {
        let text = text_of(m, atomic, Accept::Atomic, "atomic")?.into_owned();
        return Kind::Codes.unify(m, codes, &text);
    }
    let text = text_of(m, codes, Accept::List, "list")?.into_owned();
    match parse_bare_number(&text) {
        _ if try_text(m, atomic, Accept::Atomic).is_some_and(|known| known == text) => Ok(true),
        None => Kind::Atom.unify(m, atomic, &text),
        number => unify_number(m, atomic, number),
    }
}

fn atom_string(m: &mut Machine) -> Outcome {
    let [atom, string] = m.args();
    if atom.is_var() {
        let text = text_of(m, string, Accept::Any, "string")?.into_owned();
        return Kind::Atom.unify(m, atom, &text);
    }
    let text = atom_or_text(m, atom, "atom")?.into_owned();
    Kind::String.unify_loosely(m, string, &text)
}

fn string_list(m: &mut Machine, kind: Kind) -> Outcome {
    let [string, list] = m.args();
    if string.is_var() {
        let text = text_of(m, list, Accept::List, "list")?.into_owned();
        return Kind::String.unify(m, string, &text);
    }
    let text = text_of(m, string, Accept::Any, "text")?.into_owned();
    kind.unify_loosely(m, list, &text)
}

fn text_to_string(m: &mut Machine) -> Outcome {
    let [text, string] = m.args();
    let text = text_of(m, text, Accept::Text, "text")?.into_owned();
    Kind::String.unify(m, string, &text)
}

fn recase(m: &mut Machine, kind: Kind, change: fn(char) -> char) -> Outcome {
    let [text, result] = m.args();
    let text: String = text_of(m, text, Accept::Atomic, "atomic")?.chars().map(change).collect();
    kind.unify_loosely(m, result, &text)
}
