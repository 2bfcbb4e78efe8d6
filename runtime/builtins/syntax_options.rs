//! The option lists of `read_term/2,3` and `write_term/2,3`.
//!
//! The standard has one error for every bad option, a domain error about the whole of it.
//! SWI-Prolog names the bad value instead, and passes over options that it does not know.

use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Fault, ListEnd, Terms, View};

/// Gives the name and the dereferenced value of each option to `take`, which tells whether it
/// knows the name. `domain` is `read_option` or `write_option`.
pub(super) fn scan_options(
    m: &Machine,
    list: Cell,
    domain: &'static str,
    mut take: impl FnMut(&str, Cell) -> Result<bool, Error>,
) -> Result<(), Error> {
    let iso = m.settings().iso;
    let (options, end) = m.elements(list);
    if matches!(end, ListEnd::Unbound(_)) || options.iter().any(|option| option.is_var()) {
        return Err(Error::instantiation());
    }
    if end != ListEnd::Nil {
        return Err(Error::type_error("list", list));
    }
    for option in options {
        let (name, value) = match m.view(option) {
            View::Compound(name, &[value]) => (name, m.deref(value)),
            _ if iso => return Err(Error::domain(domain, option)),
            View::Compound(Atom::EQUALS, &[name, value]) => (m.atom_of(name)?, m.deref(value)),
            View::Atom(name) => (name, Cell::TRUE),
            _ => return Err(Error::type_error("option", option)),
        };
        match take(name.text(), value) {
            Ok(known) if known || !iso => {}
            Err(error) if !iso || is_instantiation(&error) => return Err(error),
            _ => return Err(Error::domain(domain, option)),
        }
    }
    Ok(())
}

fn is_instantiation(error: &Error) -> bool {
    matches!(*error.0, Fault::Standard { name: "instantiation_error", .. })
}

pub(super) fn boolean(m: &Machine, value: Cell) -> Result<bool, Error> {
    match value.as_atom().map(Atom::text) {
        Some("true") => Ok(true),
        Some("false") => Ok(false),
        Some(word @ ("on" | "off")) if !m.settings().iso => Ok(word == "on"),
        _ => Err(Error::expected("bool", value)),
    }
}

/// The value of an option that is one of a few atoms.
pub(super) fn choice<T>(
    m: &Machine,
    value: Cell,
    domain: &'static str,
    meaning: impl Fn(&str) -> Option<T>,
) -> Result<T, Error> {
    meaning(m.atom_of(value)?.text()).ok_or_else(|| Error::domain(domain, value))
}
