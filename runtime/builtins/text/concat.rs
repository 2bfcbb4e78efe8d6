//! Joining text, and the same predicates run backwards.

use super::value::*;
use crate::builtins::Effect::Pure;
use crate::builtins::Registry;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, ListEnd, Outcome, Store, Tag, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("atom_concat(?A, ?B, ?AB)", Pure, atom_concat, "Joins two atoms, or gives each way to split one.");
    r.add("string_concat(?A, ?B, ?AB)", Pure, string_concat, "Joins two strings, or gives each way to split one.");
    r.add("text_concat(?A, ?B, ?AB)", Pure, text_concat, "Like atom_concat/3, in the form that the arguments have.");
    r.add("atomic_concat(+A, +B, -Atom)", Pure, atomic_concat, "Joins two atomic terms into an atom.");
    r.add("atomic_list_concat(+List, -Atom)", Pure, |m| join_all(m, Kind::Atom), "Joins atomic terms into an atom.");
    r.add(
        "atomic_list_concat(?List, +Separator, ?Atom)",
        Pure,
        |m| join_or_split(m, Kind::Atom),
        "Joins atomic terms with Separator between them, or splits Atom at each Separator.",
    );
    r.add("atomics_to_string(+List, -String)", Pure, |m| join_all(m, Kind::String), "Joins atomic terms.");
    r.add(
        "atomics_to_string(+List, +Separator, -String)",
        Pure,
        |m| join_or_split(m, Kind::String),
        "Joins atomic terms with Separator between them.",
    );
}

fn atom_concat(m: &mut Machine) -> Outcome {
    if m.settings().iso {
        m.args::<3>().into_iter().filter(|term| !term.is_var()).try_for_each(|term| m.atom_of(term).map(drop))?;
    }
    concat(m, Kind::Atom, Accept::Atomic)
}

fn string_concat(m: &mut Machine) -> Outcome {
    concat(m, Kind::String, Accept::Atomic)
}

fn text_concat(m: &mut Machine) -> Outcome {
    let kind_of = |term: Cell| match term.tag() {
        Tag::List if m.deref(m.arguments(term)[0]).tag() == Tag::Int => Some(Kind::Codes),
        Tag::List => Some(Kind::Chars),
        _ => m.as_string(term).map(|_| Kind::String),
    };
    let kind = m.args::<3>().into_iter().find_map(kind_of).unwrap_or(Kind::Atom);
    concat(m, kind, Accept::Any)
}

fn concat(m: &mut Machine, kind: Kind, accept: Accept) -> Outcome {
    let [first, second, whole] = m.args();
    let known = |term: Cell| if term.is_var() { Ok(None) } else { text_of(m, term, accept, "atomic").map(Some) };
    let (unknown, text) = match (known(first)?, known(second)?, known(whole)?) {
        (Some(a), Some(b), Some(ab)) => return Ok(ab.strip_prefix(&*a) == Some(&b)),
        (Some(a), Some(b), None) => (whole, Some([a, b].concat())),
        (Some(a), None, Some(ab)) => (second, ab.strip_prefix(&*a).map(str::to_owned)),
        (None, Some(b), Some(ab)) => (first, ab.strip_suffix(&*b).map(str::to_owned)),
        (None, None, Some(ab)) => {
            let count = char_count(m, whole, &ab);
            let source = super::slice::source(m, whole, kind, count == ab.len());
            let goal = m.compound(atom!("$text_split"), &[source, size_cell(count), first, second]);
            return m.tail_call(Atom::SYSTEM, goal);
        }
        (_, _, None) => return Err(Error::instantiation()),
    };
    text.map_or(Ok(false), |text| kind.unify(m, unknown, &text))
}

fn atomic_concat(m: &mut Machine) -> Outcome {
    let [first, second, whole] = m.args();
    let text = [text_of(m, first, Accept::Atomic, "atomic")?, text_of(m, second, Accept::Atomic, "atomic")?].concat();
    Kind::Atom.unify(m, whole, &text)
}

/// `None` if the list is not yet complete.
fn joined(m: &Machine, list: Cell, separator: &str) -> Result<Option<String>, Error> {
    let (items, end) = m.elements(list);
    let mut text = String::new();
    for (i, item) in items.into_iter().enumerate() {
        if item.is_var() {
            return Ok(None);
        }
        if i > 0 {
            text.push_str(separator);
        }
        text.push_str(&text_of(m, item, Accept::Atomic, "text")?);
        // A short list can name one long atom many times.
        if text.len() > 1 << 20 {
            m.admit_cells(text.len() / 8)?;
        }
    }
    match end {
        ListEnd::Nil => Ok(Some(text)),
        ListEnd::Unbound(_) => Ok(None),
        ListEnd::Other(rest) => Err(Error::type_error("list", rest)),
    }
}

fn join_all(m: &mut Machine, kind: Kind) -> Outcome {
    let [list, result] = m.args();
    let text = joined(m, list, "")?.ok_or_else(Error::instantiation)?;
    kind.unify(m, result, &text)
}

fn join_or_split(m: &mut Machine, kind: Kind) -> Outcome {
    let [list, separator, whole] = m.args();
    let between = text_of(m, separator, Accept::Atomic, "text")?;
    if let Some(text) = joined(m, list, &between)? {
        return kind.unify(m, whole, &text);
    }
    let text = text_of(m, whole, Accept::Atomic, "atomic")?;
    if between.is_empty() {
        return Err(Error::domain("non_empty_atom", separator));
    }
    let parts: Vec<Cell> = text.split(&*between).map(|part| m.intern(part).into()).collect();
    m.admit_cells(2 * parts.len())?;
    let parts = m.list(&parts);
    m.unify(list, parts)
}
