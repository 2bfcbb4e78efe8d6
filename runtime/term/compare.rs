//! The standard order of terms: variables by age, numbers by value, strings, atoms, compound terms.

use std::cmp::Ordering;

use super::{Atom, Cell, Functor, Number, Revisits, Terms, View, arith};

thread_local! {
    static ORDERED_VARIABLES: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Whether this thread has ordered two unbound variables since it last asked. A copy of a goal may
/// order them otherwise than the original.
pub fn has_ordered_variables() -> bool {
    ORDERED_VARIABLES.take()
}

/// Whether two terms are the same, as `==` asks.
#[inline]
pub fn identical(cells: &[Cell], a: Cell, b: Cell) -> bool {
    let (a, b) = (cells.deref(a), cells.deref(b));
    a == b || (a.tag() == b.tag() && a.is_pointer() && !a.is_var() && compare_deep(cells, a, b, false).is_eq())
}

/// Under `iso` every float precedes every integer; otherwise they are ordered by value.
#[inline]
pub fn compare(cells: &[Cell], a: Cell, b: Cell, iso: bool) -> Ordering {
    let (a, b) = (cells.deref(a), cells.deref(b));
    match (a.as_small(), b.as_small()) {
        (Some(a), Some(b)) => a.cmp(&b),
        _ => compare_deep(cells, a, b, iso),
    }
}

fn compare_deep(cells: &[Cell], mut a: Cell, mut b: Cell, iso: bool) -> Ordering {
    let (mut left, mut right): (&[Cell], &[Cell]) = (&[], &[]);
    let mut pending = Vec::new();
    let mut revisits = Revisits::default();
    loop {
        if a != b {
            let order = compare_roots(cells, a, b, iso);
            if order.is_ne() {
                return order;
            }
            if a.is_compound() && !revisits.seen((a, b)) {
                if !left.is_empty() {
                    pending.push((left, right));
                }
                (left, right) = (cells.arguments(a), cells.arguments(b));
            }
        }
        if left.is_empty() {
            match pending.pop() {
                Some(rest) => (left, right) = rest,
                None => return Ordering::Equal,
            }
        }
        (a, b) = (cells.deref(left[0]), cells.deref(right[0]));
        (left, right) = (&left[1..], &right[1..]);
    }
}

#[inline]
fn compare_roots(cells: &[Cell], a: Cell, b: Cell, iso: bool) -> Ordering {
    if let (Some(a), Some(b)) = (a.as_small(), b.as_small()) {
        return a.cmp(&b);
    }
    if let (Some(f), Some(g)) = (cells.functor(a), cells.functor(b)) {
        let name = |functor: Functor| if iso && functor == Functor::CONS { Atom::DOT } else { functor.name() };
        return f.arity().cmp(&g.arity()).then_with(|| name(f).compare(name(g)));
    }
    let rank = |view: &View| match view {
        View::Var(_) => 0,
        View::Number(_) => 1,
        View::String(_) => 2,
        View::Handle(_) => 3,
        View::Atom(Atom::NIL) if !iso => 4,
        View::Atom(_) => 5,
        View::Cons(..) | View::Compound(..) => 6,
    };
    match (cells.view(a), cells.view(b)) {
        (View::Var(a), View::Var(b)) => {
            ORDERED_VARIABLES.set(true);
            a.index().cmp(&b.index())
        }
        (View::Number(a), View::Number(b)) => compare_numbers(&a, &b, iso),
        (View::Atom(a), View::Atom(b)) if iso || (a != Atom::NIL && b != Atom::NIL) => a.compare(b),
        (View::String(a), View::String(b)) => a.cmp(b),
        (View::Handle(a), View::Handle(b)) => a.cmp(&b),
        (a, b) => rank(&a).cmp(&rank(&b)),
    }
}

fn compare_numbers(a: &Number, b: &Number, iso: bool) -> Ordering {
    let float_first = match (a, b) {
        (Number::Float(x), Number::Float(y)) if x.is_nan() || y.is_nan() => return y.is_nan().cmp(&x.is_nan()),
        (Number::Float(x), Number::Float(y)) => return x.total_cmp(y),
        (Number::Float(_), _) => Ordering::Less,
        (_, Number::Float(_)) => Ordering::Greater,
        _ => Ordering::Equal,
    };
    if iso && float_first.is_ne() {
        return float_first;
    }
    arith::compare(a, b).unwrap_or(float_first).then(float_first)
}
