//! Unifying and comparing two terms.

use std::cmp::Ordering;

use crate::machine::Effect::Pure;
use crate::machine::{Machine, Registry, Trial};
use crate::term::{Atom, Cell, Error, Functor, Outcome, Store, Tag, Terms, atom, identical, is_variant, subsumes};

pub(super) fn register(r: &mut Registry) {
    r.add("=(?A, ?B)", Pure, unify, "Unifies A and B.");
    r.add("\\=(@A, @B)", Pure, not_unifiable, "A and B do not unify.");
    r.add("unify_with_occurs_check(?A, ?B)", Pure, unify_finitely, "Unifies A and B, unless that makes a cycle.");
    r.add("unifiable(@A, @B, -Bindings)", Pure, unifiable, "The Var = Value pairs that would unify A and B.");
    r.add("?=(@A, @B)", Pure, decided, "A and B are identical or do not unify.");
    r.add("==(@A, @B)", Pure, |m| relation(m, identical), "A and B are identical.");
    r.add("\\==(@A, @B)", Pure, |m| Ok(!relation(m, identical)?), "A and B are not identical.");
    r.add("=@=(@A, @B)", Pure, |m| relation(m, is_variant), "A and B differ only in the names of variables.");
    r.add("\\=@=(@A, @B)", Pure, |m| Ok(!relation(m, is_variant)?), "A and B are not variants.");
    r.add("same_term(@A, @B)", Pure, |m| relation(m, same_term), "A and B are one term, not merely equal copies.");
    r.add("subsumes_term(@General, @Specific)", Pure, subsumes_term, "Specific is an instance of General.");
    r.add("@<(@A, @B)", Pure, |m| Ok(order(m).is_lt()), "A precedes B in the standard order.");
    r.add("@>(@A, @B)", Pure, |m| Ok(order(m).is_gt()), "A follows B in the standard order.");
    r.add("@=<(@A, @B)", Pure, |m| Ok(order(m).is_le()), "A does not follow B in the standard order.");
    r.add("@>=(@A, @B)", Pure, |m| Ok(order(m).is_ge()), "A does not precede B in the standard order.");
    r.add("compare(?Order, @A, @B)", Pure, compare, "Order is <, = or >, as A stands to B in the standard order.");
    r.add("memberchk(?Element, ?List)", Pure, memberchk, "Unifies Element with the first member of List that fits.");
}

fn unify(m: &mut Machine) -> Outcome {
    let [a, b] = m.args();
    m.unify(a, b)
}

fn unify_finitely(m: &mut Machine) -> Outcome {
    let [a, b] = m.args();
    Ok(m.unify_with_occurs_check(a, b))
}

/// Whether two dereferenced terms differ at the top, which spares most failing attempts the trail.
#[inline]
fn clash(m: &Machine, a: Cell, b: Cell) -> bool {
    if a.is_var() || b.is_var() {
        return false;
    }
    match a.tag() {
        tag if tag != b.tag() => true,
        Tag::Struct => m.cells()[a.index()] != m.cells()[b.index()],
        Tag::List | Tag::Boxed => false,
        _ => a != b,
    }
}

#[inline]
fn would_unify(m: &mut Machine, a: Cell, b: Cell) -> Result<Trial, Error> {
    if a == b {
        return Ok(Trial::Succeeds);
    }
    if clash(m, a, b) {
        return Ok(Trial::Fails);
    }
    if let (Some(&x), Some(&y)) = (m.arguments(a).first(), m.arguments(b).first())
        && clash(m, m.deref(x), m.deref(y))
    {
        return Ok(Trial::Fails);
    }
    m.try_unifying(a, b)
}

fn not_unifiable(m: &mut Machine) -> Outcome {
    let [a, b] = m.args();
    match would_unify(m, a, b)? {
        Trial::Wakes => {
            let equation = m.compound(Atom::EQUALS, &[a, b]);
            m.succeed_unless(equation)
        }
        trial => Ok(trial == Trial::Fails),
    }
}

fn decided(m: &mut Machine) -> Outcome {
    let [a, b] = m.args();
    Ok(identical(m.cells(), a, b) || would_unify(m, a, b)? == Trial::Fails)
}

fn subsumes_term(m: &mut Machine) -> Outcome {
    let [general, specific] = m.args();
    if !subsumes(m.cells(), general, specific) {
        return Ok(false);
    }
    if would_unify(m, general, specific)? != Trial::Wakes {
        return Ok(true);
    }
    let clash = m.compound(atom!("\\="), &[general, specific]);
    m.succeed_unless(clash)
}

fn unifiable(m: &mut Machine) -> Outcome {
    let [a, b, result] = m.args();
    if a.is_var() && a != b {
        let binding = m.compound(Atom::EQUALS, &[a, b]);
        let list = m.list(&[binding]);
        return m.unify(result, list);
    }
    if clash(m, a, b) {
        return Ok(false);
    }
    let Some(bindings) = m.unifier(a, b)? else { return Ok(false) };
    let mut list = Cell::NIL;
    for sides in bindings.iter().rev() {
        let binding = m.compound(Atom::EQUALS, sides);
        list = m.cons(binding, list);
    }
    m.unify(result, list)
}

#[inline(always)]
fn relation(m: &Machine, holds: impl FnOnce(&[Cell], Cell, Cell) -> bool) -> Outcome {
    let [a, b] = m.args();
    Ok(holds(m.cells(), a, b))
}

fn same_term(cells: &[Cell], a: Cell, b: Cell) -> bool {
    a == b || (a.is_atomic() && identical(cells, a, b))
}

#[inline(always)]
fn order(m: &Machine) -> Ordering {
    let [a, b] = m.args();
    m.compare(a, b)
}

fn compare(m: &mut Machine) -> Outcome {
    let [order, a, b] = m.args();
    if !order.is_var() && !matches!(m.atom_of(order)?, Atom::LESS | Atom::EQUALS | Atom::GREATER) {
        return Err(Error::domain("order", order));
    }
    let name = match m.compare(a, b) {
        Ordering::Less => Atom::LESS,
        Ordering::Equal => Atom::EQUALS,
        Ordering::Greater => Atom::GREATER,
    };
    m.unify(order, name.into())
}

fn memberchk(m: &mut Machine) -> Outcome {
    let [element, mut rest] = m.args();
    let (mut steps, mut landmark) = (0usize, rest);
    while rest.tag() == Tag::List {
        let head = m.deref(m.cells()[rest.index()]);
        match would_unify(m, element, head)? {
            Trial::Fails => {}
            Trial::Succeeds => return m.unify(element, head),
            Trial::Wakes => return memberchk_waking(m, element, rest),
        }
        rest = m.deref(m.cells()[rest.index() + 1]);
        // Brent's cycle detection.
        if rest == landmark {
            break;
        }
        steps += 1;
        if steps.is_power_of_two() {
            landmark = rest;
        }
    }
    if rest == Cell::NIL {
        Ok(false)
    } else if rest.tag() == Tag::Attributed {
        memberchk_waking(m, element, rest)
    } else if rest.is_var() {
        let tail = m.fresh_var();
        let extension = m.cons(element, tail);
        m.unify(rest, extension)
    } else {
        Err(Error::type_error("list", rest).within(Functor::new(atom!("$memberchk"), 3)))
    }
}

/// A woken goal may yet reject a member, so the rest of the search is left to Prolog.
fn memberchk_waking(m: &mut Machine, element: Cell, rest: Cell) -> Outcome {
    let goal = m.compound(atom!("$memberchk_waking"), &[element, rest]);
    m.tail_call(Atom::SYSTEM, goal)
}
