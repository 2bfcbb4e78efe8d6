//! Constraints that list their solutions. Both remove every value that has no support.

use crate::fd::kernel::{Propagator, Solver, Status, Step, require};
use crate::term::{Cell, Store, Tag, Terms};

/// The arguments are `Index, Value, X1, X2, ...`.
pub fn element(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [index, value] = s.arguments(propagator);
    let places = s.places(propagator);
    let (before_first, count) = (places.start + 1, places.len() as i64 - 2);
    let mut supports = std::mem::take(&mut s.work.cells);
    supports.clear();
    let candidates = s.view(index);
    for position in candidates.low.max(1)..=candidates.high.min(count) {
        if s.has(&candidates, position) {
            let x = s.view(s.at(before_first + position as usize));
            if s.overlap(&x, &s.view(value)) {
                supports.push(x.cell)
            } else {
                s.remove(index, position)?
            }
            s.steps += 1;
        }
    }
    if let Some(position) = s.m.deref(index).as_small() {
        s.work.cells = supports;
        require((1..=count).contains(&position))?;
        return s.equate(s.at(before_first + position as usize), value).map(|()| Status::Entailed);
    }
    let result = s.keep_supported(value, &supports);
    let is_entailed = !value.is_var() && supports.iter().all(|x| !x.is_var());
    s.work.cells = supports;
    result.map(|()| if is_entailed { Status::Entailed } else { Status::Unsure })
}

/// The arguments are `Rows, X1, X2, ...`. `Rows` lists those that are still possible, each as `row(N1, N2, ...)`.
pub fn tuple(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let places = s.places(propagator);
    let columns = places.start + 1..places.end;
    let (mut rows, mut supports) = (std::mem::take(&mut s.work.cells), std::mem::take(&mut s.work.more_cells));
    rows.clear();
    let mut list = s.at(places.start);
    while list.tag() == Tag::List {
        rows.push(s.at(list.index()));
        list = s.at(list.index() + 1);
    }
    let before = rows.len();
    s.steps += before;
    let entry = |s: &Solver, row: Cell, at: usize| s.at(row.index() + at - places.start);
    let mut unbound = 0;
    for at in columns.clone() {
        let x = s.view(s.at(at));
        rows.retain(|&row| match entry(s, row, at).as_small() {
            Some(value) => s.has(&x, value),
            None => s.contains(&x, &s.bound(entry(s, row, at))),
        });
        match (columns.start..at).find(|&earlier| x.cell.is_var() && s.m.deref(s.at(earlier)) == x.cell) {
            Some(earlier) => rows.retain(|&row| s.value(entry(s, row, at)) == s.value(entry(s, row, earlier))),
            None => unbound += usize::from(x.cell.is_var()),
        }
    }
    let result = require(!rows.is_empty()).and_then(|()| {
        if rows.len() < before {
            let list = s.m.list(&rows);
            s.m.assign(places.start, list);
        }
        columns.filter(|_| unbound > 0).try_for_each(|at| {
            supports.clear();
            supports.extend(rows.iter().map(|&row| entry(s, row, at)));
            s.keep_supported(s.at(at), &supports)
        })
    });
    let is_entailed = unbound <= 1 || rows.len() == 1;
    (s.work.cells, s.work.more_cells) = (rows, supports);
    result.map(|()| if is_entailed { Status::Entailed } else { Status::Stable })
}
