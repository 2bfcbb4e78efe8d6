//! Attributed variables. `library/system/attributes.pl` runs their hooks.
//!
//! A variable's attributes are a chain `att(Module, Value, Rest)` that ends in `[]`. A change builds
//! the chain anew up to the changed link, since a copied link may be where a variable lives.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hashbrown::HashSet;

use super::Effect::{Logged, Pure};
use super::Registry;
use super::globals::backtrackable_holder;
use crate::machine::Machine;
use crate::term::{Atom, Attributes, Cell, Error, Outcome, Store, Tag, Terms, atom, rename, walk};

pub(super) fn register(r: &mut Registry) {
    r.add("attvar(@Term)", Pure, |m| Ok(is_attributed(m.args::<1>()[0])), "Term is a variable with attributes.");
    r.add("put_attr(+Var, +Module, +Value)", Pure, put_attr, "Sets an attribute until backtracking.");
    r.add("get_attr(+Var, +Module, -Value)", Pure, get_attr, "Var has this attribute.");
    r.add("del_attr(+Var, +Module)", Pure, del_attr, "Removes an attribute, if Var has it.");
    r.add("put_attrs(+Var, +Attributes)", Pure, put_attrs, "Replaces all attributes by a chain of att/3.");
    r.add("get_attrs(+Var, -Attributes)", Pure, get_attrs, "All attributes, as att(Module, Value, Rest).");
    r.add("del_attrs(+Var)", Pure, del_attrs, "Removes all attributes.");
    r.add(
        "term_attvars(+Term, -Variables)",
        Pure,
        term_attvars,
        "The attributed variables in Term and in their attributes.",
    );
    r.add(
        "copy_term(+Term, -Copy, -Goals)",
        Pure,
        copy_term_with_goals,
        "Like copy_term_nat/2, with the Goals that constrain the copy.",
    );
    r.add("$report(+Bindings, +Mode)", Logged, report, "Reports an answer of the query, with its residual goals.");
}

/// Spares programs that use no attributes a search of each answer. It changes no result.
static ANY_MADE: AtomicBool = AtomicBool::new(false);

fn is_attributed(term: Cell) -> bool {
    term.tag() == Tag::Attributed
}

fn attributes(m: &Machine, var: Cell) -> Cell {
    if is_attributed(var) { m.deref(m.cells()[var.index() + 1]) } else { Cell::NIL }
}

/// Gives a dereferenced variable these attributes and no others.
pub fn set_attributes(m: &mut Machine, var: Cell, chain: Cell) -> Outcome {
    if is_attributed(var) {
        m.assign(var.index() + 1, chain);
        return Ok(true);
    }
    if !ANY_MADE.load(Relaxed) {
        ANY_MADE.store(true, Relaxed);
    }
    let at = m.allocate(2);
    let attributed = Cell::pointer(Tag::Attributed, at);
    m.cells_mut()[at..].copy_from_slice(&[attributed, chain]);
    track(m, attributed);
    m.unify(var, attributed)
}

fn remove_attributes(m: &mut Machine, var: Cell) {
    if is_attributed(var) {
        let plain = m.fresh_var();
        m.assign(var.index(), plain);
    }
}

/// Adds a new attributed variable to `Length-Variables`, if `call_residue_vars/2` keeps that.
fn track(m: &mut Machine, var: Cell) {
    let Some(holder) = backtrackable_holder(m, atom!("$attributed")) else { return };
    let Some([length, mut list]) = m.matches(m.cells()[holder], Atom::MINUS) else { return };
    let mut length = length.as_small().unwrap_or(0).max(0) as u64;
    // Bound variables must not hold on to their values for ever. They are dropped at random times:
    // a threshold would be crossed again in every branch of a search that starts just below it.
    if ((m.clock() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 24) % (length + 1024) < 4 {
        let mut waiting = m.elements(list).0;
        waiting.retain(|&var| is_attributed(var));
        waiting.sort_unstable_by_key(|var| var.0);
        waiting.dedup();
        (length, list) = (waiting.len() as u64, m.list(&waiting));
    }
    let list = m.cons(var, list);
    let tracked = m.compound(Atom::MINUS, &[Cell::small(length as i64 + 1), list]);
    m.assign(holder, tracked);
}

/// Looks along a chain, showing `pass` each other attribute. Gives the value and what follows it.
#[inline]
fn find(m: &Machine, var: Cell, module: Cell, mut pass: impl FnMut([Cell; 2])) -> Result<Option<[Cell; 2]>, Error> {
    m.atom_of(module)?;
    let mut rest = attributes(m, var);
    // `put_attrs/2` takes any term, and a chain with more links than the heap has cells is cyclic.
    for _ in 0..m.cells().len() / 4 + 1 {
        match m.matches(rest, atom!("att")) {
            Some([name, value, next]) if name == module => return Ok(Some([value, next])),
            Some([name, value, next]) => {
                pass([name, value]);
                rest = next;
            }
            None if rest == Cell::NIL => return Ok(None),
            None => break,
        }
    }
    Err(Error::instantiation().with_message("invalid attribute structure"))
}

fn linked(m: &mut Machine, links: &[[Cell; 2]], rest: Cell) -> Cell {
    links.iter().rfold(rest, |rest, &[name, value]| m.compound(atom!("att"), &[name, value, rest]))
}

fn unbound(term: Cell) -> Result<(), Error> {
    if term.is_var() {
        return Ok(());
    }
    Err(Error::new("uninstantiation_error", vec![term.into()]).with_message("1-st argument"))
}

fn put_attr(m: &mut Machine) -> Outcome {
    let [var, module, value] = m.args();
    unbound(var)?;
    put_attribute(m, var, module, value)
}

/// One attribute of a dereferenced variable.
pub fn attribute(m: &Machine, var: Cell, module: Cell) -> Option<Cell> {
    find(m, var, module, |_| {}).ok()?.map(|[value, _]| value)
}

/// Sets one attribute of a dereferenced variable.
pub fn put_attribute(m: &mut Machine, var: Cell, module: Cell, value: Cell) -> Outcome {
    let mut before = Vec::new();
    let rest = find(m, var, module, |link| before.push(link))?.map_or(Cell::NIL, |[_, rest]| rest);
    let rest = linked(m, &[[module, value]], rest);
    let chain = linked(m, &before, rest);
    set_attributes(m, var, chain)
}

fn get_attr(m: &mut Machine) -> Outcome {
    let [var, module, result] = m.args();
    if !is_attributed(var) {
        return Ok(false);
    }
    find(m, var, module, |_| {})?.map_or(Ok(false), |[value, _]| m.unify(result, value))
}

fn del_attr(m: &mut Machine) -> Outcome {
    let [var, module] = m.args();
    let mut before = Vec::new();
    match find(m, var, module, |link| before.push(link))?.map(|[_, rest]| linked(m, &before, rest)) {
        Some(Cell::NIL) => remove_attributes(m, var),
        Some(chain) => return set_attributes(m, var, chain),
        None => {}
    }
    Ok(true)
}

fn put_attrs(m: &mut Machine) -> Outcome {
    let [var, chain] = m.args();
    unbound(var)?;
    set_attributes(m, var, chain)
}

fn get_attrs(m: &mut Machine) -> Outcome {
    let [var, result] = m.args();
    Ok(is_attributed(var) && m.unify(result, attributes(m, var))?)
}

fn del_attrs(m: &mut Machine) -> Outcome {
    remove_attributes(m, m.args::<1>()[0]);
    Ok(true)
}

/// Depth first from the left, entering the attributes of each where it first occurs.
pub(super) fn attributed_variables(m: &Machine, term: Cell) -> Vec<Cell> {
    if !has_attributed(m, term) {
        return Vec::new();
    }
    let (mut found, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![term]);
    while let Some(term) = pending.pop().map(|term| m.deref(term)) {
        if is_attributed(term) && seen.insert(term) {
            found.push(term);
            pending.push(attributes(m, term));
        } else if term.is_compound() && seen.insert(term) {
            pending.extend(m.arguments(term).iter().rev().filter(|argument| argument.is_pointer()));
        }
    }
    found
}

fn has_attributed(m: &Machine, term: Cell) -> bool {
    walk::find_variable(m.cells(), term, is_attributed).is_some()
}

fn term_attvars(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    let list = m.list(&attributed_variables(m, term));
    m.unify(result, list)
}

fn copy_term_with_goals(m: &mut Machine) -> Outcome {
    let [term, result, goals] = m.args();
    if has_attributed(m, term) {
        let goal = m.compound(atom!("$copy_with_goals"), &[term, result, goals]);
        return m.tail_call(Atom::SYSTEM, goal);
    }
    let copy = rename(m, term, Attributes::Drop);
    Ok(m.unify(result, copy)? && m.unify(goals, Cell::NIL)?)
}

fn report(m: &mut Machine) -> Outcome {
    let [bindings, mode] = m.args();
    let tracked = || backtrackable_holder(m, atom!("$attributed")).map_or(Cell::NIL, |holder| m.cells()[holder]);
    let any_waits = || {
        let variables = m.matches(tracked(), Atom::MINUS).map(|[_, list]| m.elements(list).0);
        variables.into_iter().flatten().any(is_attributed)
    };
    if ANY_MADE.load(Relaxed) && (any_waits() || has_attributed(m, bindings)) {
        let goal = m.compound(atom!("$report_delayed"), &[bindings, mode]);
        return m.tail_call(Atom::SYSTEM, goal);
    }
    m.answer(bindings)
}
