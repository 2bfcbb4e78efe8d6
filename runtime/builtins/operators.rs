//! Declaring and inspecting operators and character conversions.
//!
//! A call of `op/3` that raises an error has declared none of its names.

use orlog_compiler::syntax::{OperatorError, OperatorType};

use super::Effect::{Barrier, Pure};
use super::Registry;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, ListEnd, Outcome, Store, Terms};

pub(super) fn register(r: &mut Registry) {
    r.add("op(+Priority, +Type, :Names)", Barrier, op, "Declares operators; priority 0 removes them.");
    r.add("current_op(?Priority, ?Type, :Name)", Pure, current_op, "Name is an operator.");
    r.add("char_conversion(+From, +To)", Barrier, char_conversion, "The reader takes an unquoted From as To.");
    r.add("current_char_conversion(?From, ?To)", Pure, current_char_conversion, "The reader takes From as To.");
}

fn as_priority(term: Cell) -> Option<u16> {
    term.as_small().filter(|n| (0..=1200).contains(n)).map(|n| n as u16)
}

fn type_of(m: &Machine, term: Cell) -> Result<OperatorType, Error> {
    OperatorType::from_name(m.atom_of(term)?.text()).ok_or_else(|| Error::domain("operator_specifier", term))
}

fn op(m: &mut Machine) -> Outcome {
    let [priority, kind, names] = m.args();
    let iso = m.settings().iso;
    let (module, names) = m.strip_module(names);
    let (items, end) =
        if names.as_atom().is_some() && names != Cell::NIL { (vec![names], ListEnd::Nil) } else { m.elements(names) };
    if matches!(end, ListEnd::Unbound(_)) || [priority, kind].iter().chain(&items).any(|term| term.is_var()) {
        return Err(Error::instantiation());
    }
    m.integer_of(priority)?;
    let priority = as_priority(priority).ok_or_else(|| Error::domain("operator_priority", priority))?;
    let kind = type_of(m, kind)?;
    if let ListEnd::Other(tail) = end {
        return Err(Error::type_error("list", if iso { names } else { tail }));
    }
    let tables = &m.world().operators;
    let checked = |&item: &Cell| {
        let (module, item) =
            if m.matches::<2>(item, Atom::COLON).is_some() { m.strip_module(item) } else { (module, item) };
        let name = m.atom_of(item)?;
        match tables.visible(module).check(priority, kind, name, iso) {
            Ok(()) => Ok((module, name)),
            Err(OperatorError::Modify) => Err(Error::permission("modify", "operator", name)),
            Err(OperatorError::Create) => Err(Error::permission("create", "operator", name)),
        }
    };
    for (module, name) in items.iter().map(checked).collect::<Result<Vec<_>, _>>()? {
        tables.define(module, priority, kind, name);
    }
    Ok(true)
}

fn current_op(m: &mut Machine) -> Outcome {
    let [priority, kind, name] = m.args();
    let iso = m.settings().iso;
    let (module, name) = m.strip_module(name);
    if !priority.is_var() {
        if !iso {
            m.integer_of(priority)?;
        }
        as_priority(priority).filter(|&n| n > 0 || iso).ok_or_else(|| Error::domain("operator_priority", priority))?;
    }
    if !kind.is_var() {
        type_of(m, kind).map_err(|error| if iso { Error::domain("operator_specifier", kind) } else { error })?;
    }
    let operators = m.world().operators.visible(module);
    let found = if name.is_var() {
        operators.all()
    } else {
        let name = m.atom_of(name)?;
        operators.definitions(name).into_iter().flatten().map(|operator| (name, operator)).collect()
    };
    let mut answers = Vec::new();
    for (name, operator) in found {
        let answer = [Cell::small(operator.priority.into()), Atom::new(operator.kind.name()).into(), name.into()];
        if [priority, kind].iter().zip(answer).all(|(&given, actual)| given.is_var() || given == actual) {
            answers.push(m.list(&answer));
        }
    }
    let template = m.list(&[priority, kind, name]);
    m.unify_each(template, &answers)
}

fn as_character(term: Cell) -> Option<char> {
    term.as_atom()?.as_char()
}

fn char_conversion(m: &mut Machine) -> Outcome {
    let [from, to] = m.args();
    if from.is_var() || to.is_var() {
        return Err(Error::instantiation());
    }
    let character = |term| match as_character(term) {
        Some(c) => Ok(c),
        None if m.settings().iso => Err(Error::representation("character")),
        None => Err(Error::type_error("character", term)),
    };
    m.world().operators.convert_char(character(from)?, character(to)?);
    Ok(true)
}

/// With both arguments unbound, it goes through Latin-1 and every character that is converted.
fn current_char_conversion(m: &mut Machine) -> Outcome {
    let [from, to] = m.args();
    if let Some(culprit) = [from, to].into_iter().find(|&term| !term.is_var() && as_character(term).is_none()) {
        return Err(Error::type_error("character", culprit));
    }
    let table = m.world().operators.char_conversion();
    let mut candidates: Vec<char> = match (as_character(from), as_character(to)) {
        (Some(from), _) => vec![from],
        (None, Some(to)) => table.keys().copied().chain([to]).collect(),
        (None, None) => table.keys().copied().chain('\0'..='\u{ff}').collect(),
    };
    candidates.sort_unstable();
    candidates.dedup();
    let pairs = candidates.into_iter().map(|c| [c, *table.get(&c).unwrap_or(&c)].map(|c| Atom::from_char(c).into()));
    let answers: Vec<_> = pairs.filter(|pair| to.is_var() || pair[1] == to).map(|pair| m.list(&pair)).collect();
    let template = m.list(&[from, to]);
    m.unify_each(template, &answers)
}
