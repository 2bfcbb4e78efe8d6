//! From a term to its text, and back.
//!
//! `[]` is both an atom and an empty list. It counts as a list wherever lists are accepted.

use std::borrow::Cow;

use orlog_compiler::syntax::write_number;

use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, ListEnd, Outcome, Store, Tag, Terms, View};

/// Which terms count as text. Strings always do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accept {
    /// Atoms and numbers.
    Atomic,
    /// Atoms, and lists of codes or characters.
    Text,
    /// Lists of codes or characters.
    List,
    Any,
}

/// The forms that text can be given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Atom,
    String,
    Codes,
    Chars,
}

pub fn code_cell(c: char) -> Cell {
    Cell::small(u32::from(c).into())
}

fn as_code(cell: Cell) -> Option<char> {
    char::from_u32(cell.as_small()?.try_into().ok()?)
}

fn as_char(cell: Cell) -> Option<char> {
    cell.as_atom()?.as_char()
}

/// A character, given as a code, a one-character atom or a one-character string.
pub fn char_of(terms: &impl Terms, term: Cell) -> Result<char, Error> {
    let term = terms.deref(term);
    let in_string = || terms.as_string(term)?.parse().ok();
    as_code(term).or_else(|| as_char(term)).or_else(in_string).ok_or_else(|| Error::expected("character", term))
}

/// The text of a term, if it is of an accepted form.
pub fn try_text<T: Terms + ?Sized>(terms: &T, term: Cell, accept: Accept) -> Option<Cow<'_, str>> {
    match terms.view(term) {
        View::String(text) => Some(text.into()),
        View::Atom(Atom::NIL) if accept != Accept::Atomic => Some("".into()),
        View::Atom(name) if accept != Accept::List => Some(name.text().into()),
        View::Number(number) if matches!(accept, Accept::Atomic | Accept::Any) => {
            let mut text = String::new();
            write_number(&mut text, &number);
            Some(text.into())
        }
        View::Handle(_) if matches!(accept, Accept::Atomic | Accept::Any) => Some(handle_text(terms, term).into()),
        View::Cons(head, _) if accept != Accept::Atomic => {
            let decode = if terms.deref(head).tag() == Tag::Int { as_code } else { as_char };
            let (items, ListEnd::Nil) = terms.elements(term) else { return None };
            items.into_iter().map(decode).collect::<Option<String>>().map(Cow::Owned)
        }
        _ => None,
    }
}

fn handle_text<T: Terms + ?Sized>(terms: &T, term: Cell) -> String {
    use orlog_compiler::syntax::{Operators, WriteOptions, write_term};
    let mut text = String::new();
    write_term(&mut text, terms, term, &WriteOptions::new(&Operators::default()));
    text
}

/// The text of a term, or an error that says that it should be `expected`.
pub fn text_of<'a>(
    terms: &'a impl Terms,
    term: Cell,
    accept: Accept,
    expected: &'static str,
) -> Result<Cow<'a, str>, Error> {
    try_text(terms, term, accept).ok_or_else(|| {
        let term = terms.deref(term);
        if accept == Accept::Atomic || term.tag() != Tag::List {
            return Error::expected(expected, term);
        }
        let (items, end) = terms.elements(term);
        let chars = items.first().is_some_and(|&first| as_char(first).is_some());
        let (decode, kind): (fn(_) -> _, _) = if chars { (as_char, "character") } else { (as_code, "character_code") };
        match (items.into_iter().find(|&item| decode(item).is_none()), end) {
            (Some(item), _) => Error::expected(kind, item),
            (None, ListEnd::Unbound(_)) => Error::instantiation(),
            (None, _) => Error::type_error(expected, term),
        }
    })
}

/// The text of a list of exactly this kind, with the standard's errors; `None` if the list is
/// partial or has a variable in it.
pub fn strict_list_text(m: &Machine, list: Cell, kind: Kind) -> Result<Option<String>, Error> {
    let (items, end) = m.elements(list);
    if let ListEnd::Other(_) = end {
        return Err(Error::type_error("list", list));
    }
    let (mut text, mut complete) = (String::with_capacity(items.len()), end == ListEnd::Nil);
    for item in items {
        match kind {
            _ if item.is_var() => complete = false,
            Kind::Chars => text.push(as_char(item).ok_or_else(|| Error::type_error("character", item))?),
            _ => {
                m.integer_of(item)?;
                text.push(as_code(item).ok_or_else(|| Error::representation("character_code"))?);
            }
        }
    }
    Ok(complete.then_some(text))
}

impl Kind {
    pub fn from_name(name: &str) -> Option<Kind> {
        match name {
            "atom" => Some(Kind::Atom),
            "string" => Some(Kind::String),
            "codes" => Some(Kind::Codes),
            "chars" => Some(Kind::Chars),
            _ => None,
        }
    }

    pub fn build(self, m: &mut Machine, text: &str) -> Result<Cell, Error> {
        self.build_with_tail(m, text, Cell::NIL)
    }

    /// Only a list has a tail.
    pub fn build_with_tail(self, m: &mut Machine, text: &str, tail: Cell) -> Result<Cell, Error> {
        // Short text cannot take the heap far past its limit before the next check.
        if text.len() > 1024 {
            m.admit_cells(if matches!(self, Kind::Codes | Kind::Chars) { 2 * text.len() } else { text.len() / 8 })?;
        }
        let items: Vec<Cell> = match self {
            Kind::Atom => return Ok(m.intern(text).into()),
            Kind::String => return Ok(m.string(text)),
            Kind::Codes => text.chars().map(code_cell).collect(),
            Kind::Chars => text.chars().map(|c| Atom::from_char(c).into()).collect(),
        };
        Ok(m.list_with_tail(&items, tail))
    }

    pub fn unify(self, m: &mut Machine, term: Cell, text: &str) -> Outcome {
        let value = self.build(m, text)?;
        m.unify(term, value)
    }

    /// Like `unify`, but a term that is already text of any form matches if it reads the same.
    pub fn unify_loosely(self, m: &mut Machine, term: Cell, text: &str) -> Outcome {
        if try_text(m, term, Accept::Any).is_some_and(|known| known == text) {
            return Ok(true);
        }
        self.unify(m, term, text)
    }
}

/// An argument that the standard says is an atom, and SWI-Prolog lets be any atomic term.
pub fn atom_text<'a>(m: &'a Machine, term: Cell, expected: &'static str) -> Result<Cow<'a, str>, Error> {
    if m.settings().iso { Ok(m.atom_of(term)?.text().into()) } else { text_of(m, term, Accept::Atomic, expected) }
}

/// Like `text_of` with anything accepted, for an argument that is first of all an atom.
pub fn atom_or_text<'a>(m: &'a Machine, term: Cell, expected: &'static str) -> Result<Cow<'a, str>, Error> {
    text_of(m, term, if term == Cell::NIL { Accept::Atomic } else { Accept::Any }, expected)
}

/// A length or a position, which may be unbound.
pub fn optional_size(m: &Machine, term: Cell) -> Result<Option<usize>, Error> {
    if term.is_var() {
        return Ok(None);
    }
    usize::try_from(m.integer_of(term)?).map(Some).map_err(|_| Error::domain("not_less_than_zero", term))
}

pub fn size_cell(size: usize) -> Cell {
    Cell::small(size as i64)
}

/// The number of characters in `text`, which is that of `term`. For an ASCII atom or string it takes no time.
pub fn char_count(m: &Machine, term: Cell, text: &str) -> usize {
    if m.is_ascii_text(term) { text.len() } else { text.chars().count() }
}
