//! The two walks over one term: from the top for its variables, and from the leaves for a summary.
//! Both are iterative, and linear in the cells of a term however it is shared.

use hashbrown::{HashMap, HashSet};

use super::{Cell, Revisits, Terms, is_cyclic};

/// The first variable, depth first from the left, that `wanted` accepts. A variable may be offered
/// more than once.
#[inline]
pub fn find_variable(cells: &[Cell], term: Cell, mut wanted: impl FnMut(Cell) -> bool) -> Option<Cell> {
    let mut run = std::slice::from_ref(&term);
    let mut pending = Vec::new();
    let mut revisits = Revisits::default();
    loop {
        let Some((&first, rest)) = run.split_first() else {
            run = pending.pop()?;
            continue;
        };
        run = rest;
        let first = cells.deref(first);
        if first.is_var() {
            if wanted(first) {
                return Some(first);
            }
        } else if first.is_compound() && !revisits.seen(first) {
            if !run.is_empty() {
                pending.push(run);
            }
            run = cells.arguments(first);
        }
    }
}

pub fn is_ground(cells: &[Cell], term: Cell) -> bool {
    find_variable(cells, term, |_| true).is_none()
}

/// Each variable once, in order of first occurrence.
pub fn variables(cells: &[Cell], term: Cell) -> Vec<Cell> {
    /// Up to this many are searched rather than hashed.
    const FEW: usize = 16;
    let (mut found, mut later) = (Vec::new(), HashSet::new());
    find_variable(cells, term, |var| {
        if !found[..found.len().min(FEW)].contains(&var) && (found.len() < FEW || later.insert(var)) {
            found.push(var);
        }
        false
    });
    found
}

/// The variables that occur exactly once in the term written out; `None` if it is cyclic.
pub fn singletons(cells: &[Cell], term: Cell) -> Option<Vec<Cell>> {
    if is_cyclic(cells, term) {
        return None;
    }
    // Entering a shared subterm twice is enough to count all its variables twice.
    let mut visits = HashMap::<Cell, u8>::new();
    let (mut pending, mut found) = (vec![term], Vec::new());
    while let Some(next) = pending.pop() {
        let next = cells.deref(next);
        if next.is_atomic() {
            continue;
        }
        let count = visits.entry(next).or_default();
        if *count < 2 {
            *count += 1;
            pending.extend(cells.arguments(next).iter().rev());
            found.extend(next.is_var().then_some(next));
        }
    }
    found.retain(|var| visits[var] == 1);
    Some(found)
}

/// Summarises a term from the leaves up; `None` if it is cyclic. `summarise` gets a dereferenced
/// subterm and the summaries of its arguments, and must depend on nothing else.
pub fn fold<T: Copy>(cells: &[Cell], term: Cell, mut summarise: impl FnMut(Cell, &[T]) -> T) -> Option<T> {
    let mut term = cells.deref(term);
    if !term.is_compound() {
        return Some(summarise(term, &[]));
    }
    // Each open compound term, and where its arguments' summaries start.
    let (mut path, mut summaries) = (Vec::new(), Vec::new());
    let mut revisits = Revisits::default();
    // Kept only once the term has proved not to be a tree. An open term has no summary yet.
    let mut known: Option<HashMap<Cell, Option<T>>> = None;
    loop {
        if term.is_compound() {
            if known.is_none() && revisits.seen(term) {
                known = Some(HashMap::new());
            }
            match known.as_mut().and_then(|known| known.try_insert(term, None).err()) {
                Some(earlier) => summaries.push((*earlier.entry.get())?),
                None => path.push((term, summaries.len())),
            }
        } else {
            summaries.push(summarise(term, &[]));
        }
        term = loop {
            let Some(&(open, start)) = path.last() else { return summaries.pop() };
            if let Some(&next) = cells.arguments(open).get(summaries.len() - start) {
                break cells.deref(next);
            }
            let summary = summarise(open, &summaries[start..]);
            summaries.truncate(start);
            summaries.push(summary);
            path.pop();
            if let Some(known) = &mut known {
                known.insert(open, Some(summary));
            }
        };
    }
}
