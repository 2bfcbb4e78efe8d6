//! Taking terms apart and putting them together. A list cell is named `'[|]'`, or `'.'` under ISO.

use crate::machine::Effect::Pure;
use crate::machine::{Machine, Registry};
use crate::term::{Atom, Cell, Error, Functor, ListEnd, Outcome, Store, Tag, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("functor(?Term, ?Name, ?Arity)", Pure, functor, "Term has this name and number of arguments.");
    r.add(
        "functor(?Term, ?Name, ?Arity, ?Type)",
        Pure,
        typed_functor,
        "Like functor/3, where Type is atom, atomic, callable or compound.",
    );
    r.add("arg(?N, +Term, ?Argument)", Pure, arg, "Argument is the Nth argument of Term, counting from 1.");
    r.add("=..(?Term, ?List)", Pure, univ, "List is the name of Term followed by its arguments.");
    r.add(
        "compound_name_arity(?Compound, ?Name, ?Arity)",
        Pure,
        compound_name_arity,
        "Like functor/3 for compound terms, which may have no arguments.",
    );
    r.add(
        "compound_name_arguments(?Compound, ?Name, ?Arguments)",
        Pure,
        compound_name_arguments,
        "Like =../2 for compound terms, which may have no arguments.",
    );
    r.add("$skip_list(-Length, +List, -Tail)", Pure, skip_list, "Tail follows the Length list cells of List.");
    r.add("$longer_than(+List, +N)", Pure, longer_than, "List starts with more than N list cells.");
}

#[inline]
fn name_of(m: &Machine, functor: Functor) -> Cell {
    if functor == Functor::CONS && m.settings().iso { Atom::DOT.into() } else { functor.name().into() }
}

/// The functor for a term that is about to be built.
#[inline]
fn functor_named(m: &Machine, name: Cell, arity: usize) -> Result<Functor, Error> {
    let name = m.atom_of(name)?;
    if arity > Functor::MAX_ARITY {
        let iso = m.settings().iso;
        return Err(if iso { Error::representation("max_arity") } else { Error::resource("stack") });
    }
    m.admit_cells(arity + 1)?;
    Ok(if name == Atom::DOT && arity == 2 && m.settings().iso { Functor::CONS } else { Functor::new(name, arity) })
}

#[inline]
fn natural_of(m: &Machine, term: Cell) -> Result<usize, Error> {
    let n = term.as_small().map_or_else(|| m.integer_of(term), Ok)?;
    usize::try_from(n).map_err(|_| Error::domain("not_less_than_zero", term))
}

/// A compound term whose arguments are fresh variables.
fn skeleton(m: &mut Machine, name: Cell, arity: usize) -> Result<Cell, Error> {
    let functor = functor_named(m, name, arity)?;
    let size = if functor == Functor::CONS { 2 } else { arity + 1 };
    let at = m.allocate(size);
    let cells = &mut m.cells_mut()[at..at + size];
    for (i, cell) in cells.iter_mut().enumerate() {
        *cell = Cell::pointer(Tag::Ref, at + i);
    }
    if functor == Functor::CONS {
        return Ok(Cell::pointer(Tag::List, at));
    }
    cells[0] = functor.cell();
    Ok(Cell::pointer(Tag::Struct, at))
}

#[inline]
fn unify_name_and_arity(m: &mut Machine, term: Cell, name: Cell, arity: Cell) -> Outcome {
    let (own_name, own_arity) = m.functor(term).map_or((term, 0), |functor| (name_of(m, functor), functor.arity()));
    Ok(m.unify(name, own_name)? && m.unify(arity, Cell::small(own_arity as i64))?)
}

/// `f()` would come back from its name and arity as an atom.
#[inline]
fn refuse_empty_compound(m: &Machine, term: Cell) -> Result<(), Error> {
    match m.functor(term) {
        Some(functor) if functor.arity() == 0 => Err(Error::domain("compound_non_zero_arity", term)),
        _ => Ok(()),
    }
}

fn functor(m: &mut Machine) -> Outcome {
    let [term, name, arity] = m.args();
    if !term.is_var() {
        refuse_empty_compound(m, term)?;
        return unify_name_and_arity(m, term, name, arity);
    }
    if arity.is_var() {
        return Err(Error::instantiation());
    }
    if !name.is_atomic() {
        return Err(Error::expected("atomic", name));
    }
    let built = match natural_of(m, arity)? {
        0 => name,
        arity => skeleton(m, name, arity)?,
    };
    m.unify(term, built)
}

fn typed_functor(m: &mut Machine) -> Outcome {
    let [term, name, arity, kind] = m.args();
    let wanted = if kind.is_var() { None } else { Some(m.atom_of(kind)?.text()) };
    if !matches!(wanted, None | Some("atom" | "atomic" | "callable" | "compound")) {
        return Err(Error::domain("functor_type", kind));
    }
    if term.is_var() {
        if !name.is_atomic() {
            return Err(Error::expected("atomic", name));
        }
        let built = match (natural_of(m, arity)?, wanted) {
            (0, None) if name.as_atom().is_some() => return Err(Error::instantiation()),
            (arity @ 1.., _) | (arity, Some("compound")) => skeleton(m, name, arity)?,
            _ => name,
        };
        if !m.unify(term, built)? {
            return Ok(false);
        }
    }
    let term = m.deref(term);
    let own = match term.as_atom() {
        Some(_) => atom!("atom"),
        None if term.is_compound() => atom!("compound"),
        None => atom!("atomic"),
    };
    let fits = if wanted == Some("callable") { m.callable(term).is_some() } else { m.unify(kind, own.into())? };
    Ok(fits && unify_name_and_arity(m, term, name, arity)?)
}

fn arg(m: &mut Machine) -> Outcome {
    let [n, term, argument] = m.args();
    if n.is_var() && m.settings().iso {
        return Err(Error::instantiation());
    }
    if !term.is_compound() {
        return Err(Error::expected("compound", term));
    }
    if n.is_var() {
        let arity = Cell::small(m.arguments(term).len() as i64);
        let goal = m.compound(atom!("$each_arg"), &[arity, n, term, argument]);
        return m.tail_call(Atom::SYSTEM, goal);
    }
    match m.arguments(term).get(natural_of(m, n)?.wrapping_sub(1)) {
        Some(&own) => m.unify(argument, own),
        None => Ok(false),
    }
}

/// The list of `first`, if there is one, and then the arguments of `term`.
fn argument_list(m: &mut Machine, first: Option<Cell>, term: Cell) -> Cell {
    let mut list = Cell::NIL;
    for i in (0..m.arguments(term).len()).rev() {
        list = m.cons(m.arguments(term)[i], list);
    }
    first.map_or(list, |first| m.cons(first, list))
}

/// An error unless an output argument could be bound to a list.
pub(super) fn check_partial_list(m: &Machine, term: Cell) -> Result<(), Error> {
    match m.skip_list(term).1 {
        ListEnd::Other(_) => Err(Error::type_error("list", term)),
        _ => Ok(()),
    }
}

fn build(m: &mut Machine, name: Cell, arguments: &[Cell]) -> Result<Cell, Error> {
    let functor = functor_named(m, name, arguments.len())?;
    Ok(m.compound(functor.name(), arguments))
}

fn univ(m: &mut Machine) -> Outcome {
    let [term, list] = m.args();
    if !term.is_var() {
        refuse_empty_compound(m, term)?;
        check_partial_list(m, list)?;
        let name = m.functor(term).map_or(term, |functor| name_of(m, functor));
        let own = argument_list(m, Some(name), term);
        return m.unify(list, own);
    }
    let built = match m.list_of(list)?[..] {
        [] => return Err(Error::domain("non_empty_list", list)),
        [name] if name.is_atomic() => name,
        [name] => return Err(Error::expected("atomic", name)),
        [name, ref arguments @ ..] => build(m, name, arguments)?,
    };
    m.unify(term, built)
}

fn compound_name_arity(m: &mut Machine) -> Outcome {
    let [term, name, arity] = m.args();
    if term.is_compound() {
        unify_name_and_arity(m, term, name, arity)
    } else if term.is_var() {
        let built = skeleton(m, name, natural_of(m, arity)?)?;
        m.unify(term, built)
    } else {
        Err(Error::type_error("compound", term))
    }
}

fn compound_name_arguments(m: &mut Machine) -> Outcome {
    let [term, name, arguments] = m.args();
    if let Some(functor) = m.functor(term) {
        check_partial_list(m, arguments)?;
        let own = argument_list(m, None, term);
        Ok(m.unify(name, name_of(m, functor))? && m.unify(arguments, own)?)
    } else if term.is_var() {
        let built = build(m, name, &m.list_of(arguments)?)?;
        m.unify(term, built)
    } else {
        Err(Error::type_error("compound", term))
    }
}

fn skip_list(m: &mut Machine) -> Outcome {
    let [length, list, tail] = m.args();
    let (count, end) = m.skip_list(list);
    let rest = match end {
        ListEnd::Nil => Cell::NIL,
        ListEnd::Unbound(rest) | ListEnd::Other(rest) => rest,
    };
    Ok(m.unify(length, Cell::small(count as i64))? && m.unify(tail, rest)?)
}

fn longer_than(m: &mut Machine) -> Outcome {
    let [mut list, n] = m.args();
    let Ok(n) = usize::try_from(m.integer_of(n)?) else { return Ok(true) };
    // A list with more cells than the heap is cyclic, and so longer than any number.
    for _ in 0..n.min(m.cells().len()) {
        if list.tag() != Tag::List {
            return Ok(false);
        }
        list = m.deref(m.cells()[list.index() + 1]);
    }
    Ok(list.tag() == Tag::List)
}
