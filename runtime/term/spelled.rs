//! Terms spelled out in prefix order, so that two are variants if and only if their cells are equal.
//!
//! A compound term is its functor and then its arguments, a box is its header and its bytes, and a
//! variable is a reference to its number.

use hashbrown::HashMap;

use super::{Cell, Error, Functor, Store, Tag, Terms, is_cyclic};

/// Appends the terms to `out`, which may grow to `most` cells. Returns their distinct variables.
#[inline]
pub fn spell(cells: &[Cell], terms: &[Cell], out: &mut Vec<Cell>, most: usize) -> Result<Vec<Cell>, Error> {
    let (mut variables, mut numbers, mut pending) = (Vec::new(), None::<HashMap<Cell, usize>>, Vec::new());
    let mut unchecked = out.len() + (1 << 16);
    for &whole in terms {
        let mut next = Some(whole);
        while let Some(term) = next.take().or_else(|| pending.pop()).map(|term| cells.deref(term)) {
            match term.tag() {
                Tag::Symbol | Tag::Float | Tag::Int => out.push(term),
                Tag::Attributed => return Err(Error::type_error("free_of_attvar", whole)),
                Tag::Ref => {
                    let number = if variables.len() < 16 {
                        variables.iter().position(|&known| known == term).unwrap_or(variables.len())
                    } else {
                        let numbers = numbers.get_or_insert_with(|| variables.iter().copied().zip(0..).collect());
                        *numbers.entry(term).or_insert(variables.len())
                    };
                    variables.extend((number == variables.len()).then_some(term));
                    out.push(Cell::pointer(Tag::Ref, number));
                }
                Tag::Boxed => out.extend(&cells[term.index()..=term.index() + cells[term.index()].payload_cells()]),
                Tag::List | Tag::Struct => {
                    out.push(if term.tag() == Tag::List { Functor::CONS.cell() } else { cells[term.index()] });
                    if let Some((&first, rest)) = cells.arguments(term).split_first() {
                        next = Some(first);
                        pending.extend(rest.iter().rev());
                    }
                    if out.len() > unchecked && is_cyclic(cells, whole) {
                        return Err(Error::type_error("acyclic_term", whole));
                    } else if out.len() > most {
                        return Err(Error::resource("table_space"));
                    }
                    unchecked = if out.len() > unchecked { 4 * unchecked } else { unchecked };
                }
            }
        }
    }
    Ok(variables)
}

/// Builds `count` terms in consecutive cells, and returns the number of the first.
pub fn unspell(store: &mut impl Store, spelled: &[Cell], count: usize) -> usize {
    let first = store.allocate(count);
    let (mut runs, mut variables, mut rest) = (Vec::new(), Vec::new(), spelled.iter());
    let mut slots = first..first + count;
    while let Some(&cell) = rest.next() {
        let slot = loop {
            match slots.next() {
                Some(slot) => break slot,
                None => slots = runs.pop().expect("the cells spell `count` terms"),
            }
        };
        store.cells_mut()[slot] = if let Some(functor) = cell.as_functor() {
            let is_list = functor == Functor::CONS;
            let at = store.allocate(functor.arity() + usize::from(!is_list));
            store.cells_mut()[at] = cell;
            let arguments = at + usize::from(!is_list);
            runs.extend(
                Some(std::mem::replace(&mut slots, arguments..arguments + functor.arity()))
                    .filter(|run| !run.is_empty()),
            );
            Cell::pointer(if is_list { Tag::List } else { Tag::Struct }, at)
        } else if cell.is_header() {
            let at = store.allocate(1 + cell.payload_cells());
            let words = [cell].into_iter().chain(rest.by_ref().take(cell.payload_cells()).copied());
            store.cells_mut()[at..].iter_mut().zip(words).for_each(|(own, word)| *own = word);
            Cell::pointer(Tag::Boxed, at)
        } else if cell.is_var() {
            variables.extend((cell.index() == variables.len()).then_some(Cell::pointer(Tag::Ref, slot)));
            variables[cell.index()]
        } else {
            cell
        };
    }
    first
}
