//! Adding, reading and removing clauses while a program runs.

use super::Effect::{Barrier, Leftmost, Logged, Read};
use super::Registry;
use super::reflection::{is_built_in, is_standard};
use crate::machine::{ClauseMode, Machine};
use crate::program::{Clause, Draft, End, MAX_ARITY, PredicateRef, Property, head_functor, strip_module};
use crate::term::{Atom, Cell, Error, Functor, Handle, HandleKind, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("assertz(:Clause)", Logged, |m| assert(m, End::Back).map(|_| true), "Adds a clause after the others.");
    r.add("assert(:Clause)", Logged, |m| assert(m, End::Back).map(|_| true), "The same as assertz/1.");
    r.add("asserta(:Clause)", Leftmost, |m| assert(m, End::Front).map(|_| true), "Adds a clause before the others.");
    r.add("assertz(:Clause, -Ref)", Leftmost, |m| assert_with_reference(m, End::Back), "assertz/1, with a reference.");
    r.add("assert(:Clause, -Ref)", Leftmost, |m| assert_with_reference(m, End::Back), "The same as assertz/2.");
    r.add("asserta(:Clause, -Ref)", Leftmost, |m| assert_with_reference(m, End::Front), "asserta/1, with a reference.");
    r.add("retract(:Clause)", Leftmost, retract, "Removes a clause that unifies, and on backtracking the next.");
    r.add("retractall(:Head)", Leftmost, retract_all, "Removes every clause whose head unifies.");
    r.add("clause(:Head, ?Body)", Read, clause, "Head :- Body is a clause of the program.");
    r.add("clause(:Head, ?Body, ?Ref)", Leftmost, clause_with_reference, "clause/2, with the clause's reference.");
    r.add("erase(+Ref)", Leftmost, erase, "Removes the clause or record with this reference.");
    r.add("abolish(:Indicator)", Barrier, abolish, "Removes a predicate.");
    r.add("abolish(:Name, +Arity)", Barrier, abolish_by_parts, "The same as abolish(Name/Arity).");
}

fn no_permission(m: &mut Machine, action: &'static str, kind: &'static str, module: Atom, functor: Functor) -> Error {
    let mut culprit = m.indicator(functor);
    if module != Atom::USER && !m.world().program.is_library(module) {
        culprit = m.compound(Atom::COLON, &[module.into(), culprit]);
    }
    Error::permission(action, kind, culprit)
}

/// The dynamic predicate that a name stands for, or `None` if it stands for nothing yet. With
/// `inherit`, the name may also be `user`'s.
#[inline]
fn dynamic(m: &mut Machine, module: Atom, functor: Functor, inherit: bool) -> Result<Option<PredicateRef>, Error> {
    let name = m.predicate(module, functor);
    if name.is(Property::Dynamic) {
        return Ok(Some(name));
    }
    let is_own = inherit || name.is(Property::Defined) || name.declarations().import.is_some();
    match m.world().program.definition(name).filter(|_| is_own) {
        Some(definition) if definition.is(Property::Dynamic) => Ok(Some(definition)),
        Some(definition) if definition.clauses.count() == 0 && !m.settings().iso => Ok(None),
        None if !is_standard(functor, m.settings().iso)
            && !(is_built_in(functor) && (inherit || module == Atom::SYSTEM)) =>
        {
            Ok(None)
        }
        _ => Err(no_permission(m, "modify", "static_procedure", module, functor)),
    }
}

fn dynamic_or_new(m: &mut Machine, module: Atom, functor: Functor) -> Result<PredicateRef, Error> {
    if let Some(predicate) = dynamic(m, module, functor, false)? {
        return Ok(predicate);
    }
    // A task to the right may have taken the name for the library's.
    m.barrier()?;
    let predicate = m.predicate(module, functor);
    m.world().program.declare(predicate, Property::Dynamic);
    Ok(predicate)
}

fn assert(m: &mut Machine, at: End) -> Result<Option<(PredicateRef, Clause)>, Error> {
    let ([term], module) = (m.args(), m.caller_module());
    let draft = Draft::new(m, module, term)?;
    let predicate = dynamic_or_new(m, draft.module, draft.functor)?;
    Ok(m.assert(predicate, &draft, at)?.map(|clause| (predicate, clause)))
}

fn assert_with_reference(m: &mut Machine, at: End) -> Outcome {
    let [_, reference] = m.args();
    if !reference.is_var() {
        return Err(Error::uninstantiation(reference));
    }
    let (predicate, clause) = assert(m, at)?.expect("the root adds a clause at once");
    let id = m.world().program.reference(predicate, clause);
    m.unify(reference, Cell::handle(Handle { kind: HandleKind::Clause, id }))
}

fn head_in(m: &Machine, module: Atom, head: Cell) -> Result<(Atom, Cell, Functor), Error> {
    let (module, head) = strip_module(m.cells(), module, head);
    Ok((module, head, head_functor(m.cells(), head)?))
}

fn retract(m: &mut Machine) -> Outcome {
    let (module, term) = m.strip_module(m.args::<1>()[0]);
    let [head, body] = m.matches(term, Atom::NECK).unwrap_or([term, Cell::TRUE]);
    let (module, head, functor) = head_in(m, module, head)?;
    match dynamic(m, module, functor, true)? {
        Some(predicate) => m.search_clauses(predicate, head, &[body], ClauseMode::Retract),
        None => Ok(false),
    }
}

fn retract_all(m: &mut Machine) -> Outcome {
    let (module, head, functor) = head_in(m, m.caller_module(), m.args::<1>()[0])?;
    let predicate = dynamic_or_new(m, module, functor)?;
    let arguments: Vec<Cell> = m.arguments(head).iter().map(|&argument| m.deref(argument)).collect();
    if arguments
        .iter()
        .enumerate()
        .all(|(i, argument)| argument.tag() == crate::term::Tag::Ref && !arguments[..i].contains(argument))
    {
        m.charge(predicate.clauses.count());
        m.world().program.erase_all(predicate);
        return Ok(true);
    }
    let head = m.compound(Atom::COLON, &[predicate.module.into(), head]);
    let goal = m.compound(atom!("$retract_each"), &[head]);
    m.tail_call(Atom::SYSTEM, goal)
}

/// The predicate whose clauses a head asks for, if there is one.
#[inline]
fn readable(m: &mut Machine, head: Cell, body: Cell) -> Result<Option<(PredicateRef, Cell)>, Error> {
    let (module, head, functor) = head_in(m, m.caller_module(), head)?;
    if m.settings().iso && !body.is_var() && m.callable(body).is_none() {
        return Err(Error::type_error("callable", body));
    }
    let name = m.predicate(module, functor);
    let is_open = |m: &Machine, predicate: PredicateRef| {
        predicate.is(Property::Dynamic) || (predicate.is(Property::Defined) && !m.settings().iso)
    };
    if is_open(m, name) {
        return Ok(Some((name, head)));
    }
    let program = &m.world().program;
    let is_private = is_built_in(functor);
    match program.definition(name).or_else(|| (!is_private && !m.settings().iso).then(|| program.autoload(functor))?) {
        Some(definition) if is_open(m, definition) => Ok(Some((definition, head))),
        None if !is_private => m.require_leftmost().map(|()| None),
        _ => Err(no_permission(m, "access", "private_procedure", module, functor)),
    }
}

fn clause(m: &mut Machine) -> Outcome {
    let [head, body] = m.args();
    readable(m, head, body)?
        .map_or(Ok(false), |(predicate, head)| m.search_clauses(predicate, head, &[body], ClauseMode::Inspect))
}

fn referenced(m: &Machine, reference: Cell) -> Result<Option<(PredicateRef, Clause)>, Error> {
    match reference.as_handle() {
        Some(Handle { kind: HandleKind::Clause, id }) => Ok(m.world().program.referenced(id)),
        _ => Err(Error::expected("db_reference", reference)),
    }
}

fn clause_with_reference(m: &mut Machine) -> Outcome {
    let [head, body, reference] = m.args();
    if reference.is_var() {
        let Some((predicate, head)) = readable(m, head, body)? else { return Ok(false) };
        return m.search_clauses(predicate, head, &[body, reference], ClauseMode::InspectWithReference);
    }
    let Some((predicate, clause)) = referenced(m, reference)? else { return Ok(false) };
    let ((module, head), (mut own_head, own_body)) = (m.strip_module(head), m.instantiate(predicate, clause));
    let is_visible = m.world().program.definition(m.world().program.predicate(module, predicate.functor));
    if !is_visible.is_some_and(|visible| std::ptr::eq(visible, predicate)) {
        own_head = m.compound(Atom::COLON, &[predicate.module.into(), own_head]);
    }
    Ok(m.unify(head, own_head)? && m.unify(body, own_body)?)
}

fn erase(m: &mut Machine) -> Outcome {
    let [reference] = m.args();
    let Some((predicate, clause)) = referenced(m, reference)? else { return Ok(false) };
    if !predicate.is(Property::Dynamic) {
        return Err(no_permission(m, "clause", "static_procedure", predicate.module, predicate.functor));
    }
    Ok(m.world().program.erase(predicate, clause))
}

fn abolish(m: &mut Machine) -> Outcome {
    let (module, indicator) = m.strip_module(m.args::<1>()[0]);
    let [name, arity] =
        m.matches(indicator, Atom::SLASH).ok_or_else(|| Error::expected("predicate_indicator", indicator))?;
    abolish_in(m, module, name, arity)
}

fn abolish_by_parts(m: &mut Machine) -> Outcome {
    let [name, arity] = m.args();
    abolish_in(m, m.caller_module(), name, arity)
}

fn abolish_in(m: &mut Machine, module: Atom, name: Cell, arity: Cell) -> Outcome {
    let (module, name) = strip_module(m.cells(), module, name);
    if name.is_var() || arity.is_var() {
        return Err(Error::instantiation());
    }
    let (count, name) = (m.integer_of(arity)?, m.atom_of(name)?);
    let functor = match usize::try_from(count) {
        Err(_) => return Err(Error::domain("not_less_than_zero", arity)),
        Ok(count) if count > MAX_ARITY => {
            return Err(Error::representation(if m.settings().iso { "max_arity" } else { "max_procedure_arity" }));
        }
        Ok(count) => Functor::new(name, count),
    };
    let predicate = m.predicate(module, functor);
    let is_static = predicate.is(Property::Defined) && !predicate.is(Property::Dynamic);
    let is_protected = if is_static {
        m.settings().iso || m.world().program.is_library(module)
    } else {
        !predicate.is(Property::Defined) && is_built_in(functor)
    };
    if is_protected {
        return Err(no_permission(m, "modify", "static_procedure", module, functor));
    }
    m.world().program.undefine(predicate);
    Ok(true)
}
