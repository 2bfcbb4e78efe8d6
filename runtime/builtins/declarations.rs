//! Declarations about predicates, each of which takes one item, a list or a sequence.

use super::Effect::{Barrier, Leftmost};
use super::Registry;
use super::modules::indicated;
use super::reflection::{is_built_in, is_standard};
use crate::machine::Machine;
use crate::program::{MAX_ARITY, PredicateRef, Property, strip_module};
use crate::term::{Atom, Cell, Error, Functor, Outcome, Revisits, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("dynamic(:Indicators)", Barrier, dynamic, "Lets the predicates be changed while the program runs.");
    r.add("dynamic(:Indicators, +Options)", Barrier, dynamic, "Like dynamic/1; the options have no effect.");
    r.add("thread_local(:Indicators)", Barrier, dynamic, "Like dynamic/1, since a program has one thread.");
    r.add("discontiguous(:Indicators)", Barrier, discontiguous, "Lets the clauses be apart in their file.");
    r.add("multifile(:Indicators)", Barrier, multifile, "Lets the clauses come from several files.");
    r.add("meta_predicate(:Heads)", Barrier, meta_predicate, "Says which arguments are goals or need a module.");
    r.add("redefine_system_predicate(:Head)", Leftmost, redefine, "Checks that a file may redefine a built-in.");
    for signature in [
        "module_transparent(:Indicators)",
        "public(:Indicators)",
        "volatile(:Indicators)",
        "det(:Indicators)",
        "noprofile(:Indicators)",
        "non_terminal(:Indicators)",
        "require(:Indicators)",
    ] {
        r.add(signature, Leftmost, check_indicators, "Checks the predicate indicators, and has no other effect.");
    }
}

/// An error if a source file may not define the predicate.
pub(super) fn check_definable(m: &Machine, module: Atom, functor: Functor) -> Result<(), Error> {
    if is_standard(functor, m.settings().iso) || (module == Atom::SYSTEM && is_built_in(functor)) {
        return Err(Error::permission("modify", "static_procedure", functor));
    }
    Ok(())
}

/// The items of the first argument, each with its module.
fn items(m: &Machine) -> Result<Vec<(Atom, Cell)>, Error> {
    let [whole] = m.args();
    let (mut pending, mut items) = (vec![(m.caller_module(), whole)], Vec::new());
    let mut revisits = Revisits::default();
    while let Some((module, term)) = pending.pop() {
        let (module, term) = strip_module(m.cells(), module, term);
        if term.is_compound() && revisits.seen(term) {
            continue;
        }
        if let Some([first, rest]) = m.matches(term, Atom::COMMA).or_else(|| m.matches(term, Atom::CONS)) {
            pending.extend([(module, rest), (module, first)]);
        } else if let Some([inner, _options]) = m.matches(term, atom!("as")) {
            pending.push((module, inner));
        } else if term.is_var() {
            return Err(Error::instantiation());
        } else if term != Cell::NIL {
            items.push((module, term));
        }
    }
    Ok(items)
}

fn declare(m: &Machine, property: Property, check: impl Fn(PredicateRef) -> Result<(), Error>) -> Outcome {
    let program = &m.world().program;
    for (module, item) in items(m)? {
        let (module, functor) = indicated(m, module, item)?;
        check_definable(m, module, functor)?;
        let predicate = program.predicate(module, functor);
        check(predicate)?;
        program.declare(predicate, property);
        if let Some(file) = program.sources.lock().owner() {
            file.predicates.insert((module, functor));
        }
    }
    Ok(true)
}

fn dynamic(m: &mut Machine) -> Outcome {
    declare(m, Property::Dynamic, |predicate| {
        let is_static = !predicate.is(Property::Dynamic) && predicate.clauses.count() > 0;
        if is_static && (m.settings().iso || m.world().program.is_library(predicate.module)) {
            return Err(Error::permission("modify", "static_procedure", predicate.functor));
        }
        Ok(())
    })
}

fn discontiguous(m: &mut Machine) -> Outcome {
    declare(m, Property::Discontiguous, |_| Ok(()))
}

fn multifile(m: &mut Machine) -> Outcome {
    declare(m, Property::Multifile, |_| Ok(()))
}

fn check_indicators(m: &mut Machine) -> Outcome {
    items(m)?.into_iter().try_for_each(|(module, item)| indicated(m, module, item).map(drop)).map(|()| true)
}

fn redefine(m: &mut Machine) -> Outcome {
    let [head] = m.args();
    let (module, head) = m.strip_module(head);
    check_definable(m, module, m.callable(head).ok_or_else(|| Error::expected("callable", head))?).map(|()| true)
}

fn meta_predicate(m: &mut Machine) -> Outcome {
    let program = &m.world().program;
    for (module, head) in items(m)? {
        let functor = m.callable(head).ok_or_else(|| Error::type_error("callable", head))?;
        if functor.arity() > MAX_ARITY {
            return Err(Error::representation("max_procedure_arity"));
        }
        check_definable(m, module, functor)?;
        let specifiers: Vec<Cell> = m.arguments(head).iter().map(|&argument| m.deref(argument)).collect();
        for &specifier in &specifiers {
            match (specifier.as_small(), specifier.as_atom().map(Atom::text)) {
                (Some(0..=9), _) | (_, Some(":" | "^" | "//" | "?" | "+" | "-" | "*" | "++" | "--" | "@")) => {}
                (None, None) => return Err(Error::expected("meta_argument_specifier", specifier)),
                _ => return Err(Error::domain("meta_argument_specifier", specifier)),
            }
        }
        program.declare_meta(program.predicate(module, functor), &specifiers);
    }
    Ok(true)
}
