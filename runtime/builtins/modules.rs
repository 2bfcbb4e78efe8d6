//! Declaring modules, and moving predicates between them. `library/system/modules.pl` builds on this.

use super::Effect::{Barrier, Leftmost, Pure};
use super::Registry;
use crate::machine::Machine;
use crate::program::{MAX_ARITY, PredicateRef, Property, library_files, strip_module};
use crate::term::{Atom, Cell, Error, Functor, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("strip_module(+Term, -Module, -Plain)", Pure, strip, "Takes the module off a term.");
    r.add("context_module(-Module)", Pure, context_module, "The module of the calling clause.");
    r.add("current_module(?Module)", Leftmost, current_module, "Module exists.");
    r.add("$declare_module(+Module)", Barrier, declare_module, "Makes the file being loaded that of a module.");
    r.add("$export(+Module, +Export)", Barrier, export, "Adds a predicate or an operator to a module's exports.");
    r.add("$exports(+Module, -Predicates, -Operators)", Pure, exports, "What a module exports.");
    r.add("$import(+Module, +From, +Indicators, -Warnings)", Barrier, import, "Makes predicates visible in Module.");
    r.add("$library_module(+Name, -Module)", Pure, library_module, "Loads a file of the embedded library.");
    r.add("$is_library(+Module)", Leftmost, is_library, "The module belongs to the embedded library.");
    r.add("$indicator(+Spec, -Indicator)", Pure, indicator, "The Name/Arity for a Name/Arity or Name//Arity.");
}

/// The module and functor of `Name/Arity` or `Name//Arity`, either of which may name a module.
pub(super) fn indicated(m: &Machine, module: Atom, term: Cell) -> Result<(Atom, Functor), Error> {
    let (module, term) = strip_module(m.cells(), module, term);
    let ([name, arity], hidden) = match (m.matches(term, Atom::SLASH), m.matches(term, atom!("//"))) {
        (Some(parts), _) => (parts, 0),
        (_, Some(parts)) => (parts, 2),
        _ => return Err(Error::expected("predicate_indicator", term)),
    };
    let (module, name) = strip_module(m.cells(), module, name);
    if name.is_var() || arity.is_var() {
        return Err(Error::instantiation());
    }
    match (m.atom_of(name)?, m.integer_of(arity)?) {
        (_, ..0) => Err(Error::domain("not_less_than_zero", arity)),
        (_, count) if count as usize > MAX_ARITY - hidden => {
            Err(Error::representation(if m.settings().iso { "max_arity" } else { "max_procedure_arity" }))
        }
        (name, count) => Ok((module, Functor::new(name, count as usize + hidden))),
    }
}

/// `Name/Arity`, with the module unless that is `user`.
pub(super) fn shown_indicator(m: &mut Machine, predicate: PredicateRef) -> Cell {
    let indicator = m.indicator(predicate.functor);
    if predicate.module == Atom::USER {
        indicator
    } else {
        m.compound(Atom::COLON, &[predicate.module.into(), indicator])
    }
}

fn indicator(m: &mut Machine) -> Outcome {
    let [spec, plain] = m.args();
    let (_, functor) = indicated(m, Atom::USER, spec)?;
    let indicator = m.indicator(functor);
    m.unify(plain, indicator)
}

fn strip(m: &mut Machine) -> Outcome {
    let [term, module, plain] = m.args();
    let (name, inner) = m.strip_module(term);
    Ok(m.unify(module, name.into())? && m.unify(plain, inner)?)
}

fn context_module(m: &mut Machine) -> Outcome {
    let [module] = m.args();
    m.unify(module, m.caller_module().into())
}

fn current_module(m: &mut Machine) -> Outcome {
    let [module] = m.args();
    let mut names = m.world().program.module_names();
    if !module.is_var() {
        return Ok(module.as_atom().is_some_and(|name| names.contains(&name)));
    }
    names.retain(|name| !name.text().starts_with('$'));
    m.unify_each(module, &names.into_iter().map(Cell::atom).collect::<Vec<_>>())
}

fn declare_module(m: &mut Machine) -> Outcome {
    let [name] = m.args();
    let (name, program) = (m.atom_of(name)?.pin(), &m.world().program);
    let sources = &mut *program.sources.lock();
    let Some(path) = sources.owner().map(|file| file.path) else { return Ok(false) };
    let rival = sources.files.iter().find(|file| file.module == Some(name) && file.path != path);
    let origin = rival.map(|file| file.path.text()).or(program.is_library(name).then_some("the library"));
    if let Some(origin) = origin.filter(|_| name != Atom::USER) {
        let message = format!("it is already loaded from {origin}");
        return Err(Error::permission("redefine", "module", name).with_message(message));
    }
    program.change_module(name, |module| (module.exports, module.operators) = Default::default());
    sources.scope.module = name;
    if let Some(file) = sources.owner() {
        file.module = Some(name);
    }
    Ok(true)
}

fn export(m: &mut Machine) -> Outcome {
    let [module, item] = m.args();
    let (module, program) = (m.atom_of(module)?, &m.world().program);
    if let Some([priority, kind, name]) = m.matches(item, atom!("op")) {
        let operator = (m.integer_of(priority)?, m.atom_of(kind)?.pin(), m.atom_of(name)?.pin());
        program.change_module(module, |module| add_new(&mut module.operators, operator));
    } else {
        let (module, functor) = indicated(m, module, item)?;
        functor.name().pin();
        program.change_module(module, |module| add_new(&mut module.exports, functor));
    }
    Ok(true)
}

fn add_new<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}

fn exports(m: &mut Machine) -> Outcome {
    let [module, predicates, operators] = m.args();
    let exported = m.world().program.read_module(m.atom_of(module)?, |it| (it.exports.clone(), it.operators.clone()));
    let Some((functors, definitions)) = exported else { return Ok(false) };
    let indicators: Vec<Cell> = functors.into_iter().map(|functor| m.indicator(functor)).collect();
    let describe =
        |(priority, kind, name)| m.compound(atom!("op"), &[Cell::small(priority), Cell::atom(kind), Cell::atom(name)]);
    let definitions: Vec<Cell> = definitions.into_iter().map(describe).collect();
    let (indicators, definitions) = (m.list(&indicators), m.list(&definitions));
    Ok(m.unify(predicates, indicators)? && m.unify(operators, definitions)?)
}

/// The module's own definition wins over an import, and the first import over a second, but any
/// import wins over one from the library.
fn import(m: &mut Machine) -> Outcome {
    let [module, from, indicators, warned] = m.args();
    let (module, from, world) = (m.atom_of(module)?, m.atom_of(from)?, m.world().clone());
    let (program, mut warnings) = (&world.program, Vec::new());
    let origin = |predicate: PredicateRef| program.definition(predicate).unwrap_or(predicate).module;
    for indicator in m.list_of(indicators)? {
        let (from, functor) = indicated(m, from, indicator)?;
        let (local, exported) = (program.predicate(module, functor), program.predicate(from, functor));
        let earlier = local.declarations().import.filter(|&earlier| origin(earlier) != origin(exported));
        let parts = [module.into(), m.indicator(functor), from.into()];
        if module == from {
            continue;
        } else if local.is(Property::Defined) {
            warnings.push(m.compound(atom!("overridden_import"), &parts));
        } else if let Some(earlier) = earlier.filter(|&earlier| !program.is_library(origin(earlier))) {
            if !program.is_library(from) {
                warnings.push(m.compound(atom!("import_conflict"), &[&parts[..], &[earlier.module.into()]].concat()));
            }
        } else {
            program.import(module, exported);
        }
    }
    let warnings = m.list(&warnings);
    m.unify(warned, warnings)
}

fn library_module(m: &mut Machine) -> Outcome {
    let [name, module] = m.args();
    let name = m.atom_of(name)?.text();
    let name = name.strip_suffix(".pl").unwrap_or(name);
    // SWI-Prolog finds its constraint solvers with or without their folder.
    let is_named = |file: &str| file.trim_start_matches("clp/") == name.trim_start_matches("clp/");
    let file = library_files().iter().find(|(file, _)| is_named(file) && !file.starts_with("system/"));
    match file.and_then(|(file, _)| m.world().program.load_library(file)) {
        Some(loaded) => m.unify(module, loaded.into()),
        None => Ok(false),
    }
}

fn is_library(m: &mut Machine) -> Outcome {
    let [module] = m.args();
    Ok(m.world().program.is_library(m.atom_of(module)?))
}
