//! Whether one term is a renaming or an instance of another. Nothing is bound.

use hashbrown::HashMap;

use super::walk::find_variable;
use super::{Cell, Revisits, Tag, Terms, identical};

/// Whether the terms are equal up to a one-to-one renaming of variables, as `=@=` asks.
pub fn is_variant(cells: &[Cell], a: Cell, b: Cell) -> bool {
    let (mut forward, mut backward) = (HashMap::new(), HashMap::new());
    let mut pending = Vec::new();
    let mut pair = (a, b);
    loop {
        let agree = same_shape(cells, pair.0, pair.1, |a, b| match forward.try_insert(a, b) {
            Err(earlier) => *earlier.entry.get() == b,
            Ok(_) if a.tag() != b.tag() => false,
            Ok(_) => {
                if a.tag() == Tag::Attributed {
                    pending.push((cells[a.index() + 1], cells[b.index() + 1]));
                }
                backward.insert(b, a).is_none()
            }
        });
        match pending.pop() {
            Some(attributes) if agree => pair = attributes,
            _ => return agree,
        }
    }
}

/// Whether binding variables of `general` alone can make the terms identical.
pub fn subsumes(cells: &[Cell], general: Cell, specific: Cell) -> bool {
    let mut bindings = HashMap::new();
    same_shape(cells, general, specific, |var, value| identical(cells, *bindings.entry(var).or_insert(value), value))
        && (bindings.is_empty()
            || find_variable(cells, specific, |var| bindings.get(&var).is_some_and(|&value| value != var)).is_none())
}

/// Whether the terms agree wherever `a` is not a variable, and `at_variable` holds wherever it is.
fn same_shape(cells: &[Cell], a: Cell, b: Cell, mut at_variable: impl FnMut(Cell, Cell) -> bool) -> bool {
    let (mut left, mut right) = (std::slice::from_ref(&a), std::slice::from_ref(&b));
    let mut pending = Vec::new();
    let mut revisits = Revisits::default();
    loop {
        if left.is_empty() {
            let Some(rest) = pending.pop() else { return true };
            (left, right) = rest;
        }
        let (a, b) = (cells.deref(left[0]), cells.deref(right[0]));
        (left, right) = (&left[1..], &right[1..]);
        let agree = match cells.functor(a) {
            Some(functor) => cells.functor(b) == Some(functor),
            None if a.is_var() => at_variable(a, b),
            None => identical(cells, a, b),
        };
        if !agree {
            return false;
        }
        if a.is_compound() && !revisits.seen((a, b)) {
            if !left.is_empty() {
                pending.push((left, right));
            }
            (left, right) = (cells.arguments(a), cells.arguments(b));
        }
    }
}
