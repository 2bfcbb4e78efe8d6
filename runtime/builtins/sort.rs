//! Sorting by the standard order. Every sort is stable, and removing duplicates keeps the first.

use std::cmp::Ordering;

use super::inspect::check_partial_list;
use crate::machine::Effect::Pure;
use crate::machine::{Machine, Registry};
use crate::term::{Atom, Cell, Error, ListEnd, Number, Outcome, Store, Tag, Terms};

pub(super) fn register(r: &mut Registry) {
    r.add("sort(+List, -Sorted)", Pure, sort, "List in the standard order, without duplicates.");
    r.add("msort(+List, -Sorted)", Pure, msort, "List in the standard order, with its duplicates.");
    r.add("keysort(+Pairs, -Sorted)", Pure, keysort, "Key-Value pairs by key; equal keys keep their order.");
    r.add(
        "sort(+Key, +Order, +List, -Sorted)",
        Pure,
        sort_on_key,
        "Sorts on argument Key (0 for the whole term); Orders @< and @> remove duplicates, @=< and @>= keep them.",
    );
}

#[derive(Clone, Copy)]
struct Order {
    descending: bool,
    unique: bool,
}

const ASCENDING: Order = Order { descending: false, unique: false };

fn sort(m: &mut Machine) -> Outcome {
    sort_whole_terms(m, Order { unique: true, ..ASCENDING })
}

fn msort(m: &mut Machine) -> Outcome {
    sort_whole_terms(m, ASCENDING)
}

fn sort_whole_terms(m: &mut Machine, order: Order) -> Outcome {
    let [list, result] = m.args();
    let items = items_of(m, list, order)?;
    if m.settings().iso {
        check_partial_list(m, result)?;
    }
    unify_sorted(m, items, order, result)
}

fn keysort(m: &mut Machine) -> Outcome {
    let [list, result] = m.args();
    let key = |item| m.matches(item, Atom::MINUS).map(|[key, _]| key).ok_or_else(|| Error::expected("pair", item));
    let keyed = with_keys(m.list_of(list)?, key)?;
    if m.settings().iso {
        check_partial_list(m, result)?;
        for item in m.elements(result).0.into_iter().filter(|item| !item.is_var()) {
            key(item)?;
        }
    }
    unify_sorted_on_keys(m, keyed, ASCENDING, result)
}

fn sort_on_key(m: &mut Machine) -> Outcome {
    let [key, order, list, result] = m.args();
    let path = key_path(m, key)?;
    let order = match m.atom_of(order)?.text() {
        "@<" | "<" => Order { descending: false, unique: true },
        "@=<" | "=<" => Order { descending: false, unique: false },
        "@>" | ">" => Order { descending: true, unique: true },
        "@>=" | ">=" => Order { descending: true, unique: false },
        _ => return Err(Error::domain("order", order)),
    };
    let items = items_of(m, list, order)?;
    if path.is_empty() {
        return unify_sorted(m, items, order, result);
    }
    let keyed = with_keys(items, |item| path.iter().try_fold(item, |term, &place| argument(m, term, place)))?;
    unify_sorted_on_keys(m, keyed, order, result)
}

/// The argument numbers that lead from an element to its key.
fn key_path(m: &Machine, key: Cell) -> Result<Vec<i64>, Error> {
    let steps = match key.tag() {
        Tag::List => m.list_of(key)?,
        _ if key == Cell::small(0) => Vec::new(),
        _ => vec![key],
    };
    let place = |step: Cell| match m.integer_of(step) {
        Ok(place @ 1..) => Ok(place),
        Ok(_) => Err(Error::domain("not_less_than_one", step)),
        Err(_) => Err(Error::expected("sort_key", step)),
    };
    steps.into_iter().map(place).collect()
}

fn argument(m: &Machine, term: Cell, place: i64) -> Result<Cell, Error> {
    match m.arguments(term).get(place as usize - 1) {
        Some(&argument) => Ok(m.deref(argument)),
        None if term.is_compound() => {
            let place = Number::Int(place);
            Err(Error::new("existence_error", vec!["argument".into(), place.into(), term.into()]))
        }
        None => Err(Error::expected("compound", term)),
    }
}

/// A cyclic list has finitely many distinct elements, so it can be sorted without duplicates.
fn items_of(m: &Machine, list: Cell, order: Order) -> Result<Vec<Cell>, Error> {
    match m.elements(list) {
        (items, ListEnd::Nil) => Ok(items),
        (items, ListEnd::Other(end)) if end.tag() == Tag::List && order.unique && !m.settings().iso => Ok(items),
        _ => m.list_of(list),
    }
}

fn with_keys(items: Vec<Cell>, key: impl Fn(Cell) -> Result<Cell, Error>) -> Result<Vec<(Cell, Cell)>, Error> {
    let mut keyed = Vec::with_capacity(items.len());
    for item in items {
        keyed.push((key(item)?, item));
    }
    Ok(keyed)
}

fn unify_sorted(m: &mut Machine, mut items: Vec<Cell>, order: Order, result: Cell) -> Outcome {
    // Equal integers cannot be told apart, so this sort need not be stable.
    if items.iter().all(|item| item.tag() == Tag::Int) {
        items.sort_unstable_by_key(|&item| small_rank(item, order));
        if order.unique {
            items.dedup();
        }
    } else {
        sort_terms(m, &mut items, order, |item| item);
    }
    let sorted = m.list(&items);
    m.unify(result, sorted)
}

fn unify_sorted_on_keys(m: &mut Machine, mut keyed: Vec<(Cell, Cell)>, order: Order, result: Cell) -> Outcome {
    if keyed.iter().all(|(key, _)| key.tag() == Tag::Int) {
        keyed.sort_by_key(|&(key, _)| small_rank(key, order));
        if order.unique {
            keyed.dedup_by_key(|(key, _)| *key);
        }
    } else {
        sort_terms(m, &mut keyed, order, |(key, _)| key);
    }
    let items: Vec<Cell> = keyed.into_iter().map(|(_, item)| item).collect();
    let sorted = m.list(&items);
    m.unify(result, sorted)
}

/// Small integers have the order of their cells.
#[inline]
fn small_rank(key: Cell, order: Order) -> i64 {
    key.0 as i64 ^ -i64::from(order.descending)
}

fn sort_terms<T: Copy>(m: &Machine, items: &mut Vec<T>, order: Order, key: impl Fn(T) -> Cell) {
    let compare = |a: T, b: T| match (key(a).as_atom(), key(b).as_atom()) {
        (Some(a), Some(b)) if a != Atom::NIL && b != Atom::NIL => a.compare(b),
        _ => m.compare(key(a), key(b)),
    };
    let misplaced = if order.descending { Ordering::Less } else { Ordering::Greater };
    merge_sort(items, &mut Vec::new(), &|a, b| compare(a, b) == misplaced);
    if order.unique {
        items.dedup_by(|a, b| compare(*a, *b).is_eq());
    }
}

/// The standard library's sort may panic when the order is not total, as it is not on cyclic terms.
fn merge_sort<T: Copy>(items: &mut [T], scratch: &mut Vec<T>, follows: &impl Fn(T, T) -> bool) {
    if items.len() < 2 {
        return;
    }
    let middle = items.len() / 2;
    merge_sort(&mut items[..middle], scratch, follows);
    merge_sort(&mut items[middle..], scratch, follows);
    // Long runs that are already in order are worth one comparison to detect.
    if middle >= 8 && !follows(items[middle - 1], items[middle]) {
        return;
    }
    scratch.clear();
    scratch.extend_from_slice(&items[..middle]);
    let (mut right, mut out) = (middle, 0);
    for &left in scratch.iter() {
        while right < items.len() && follows(left, items[right]) {
            items[out] = items[right];
            (right, out) = (right + 1, out + 1);
        }
        items[out] = left;
        out += 1;
    }
}
