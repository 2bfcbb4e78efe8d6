//! Whether a term contains itself.

use hashbrown::HashMap;

use super::{Cell, Terms};

pub fn is_cyclic(cells: &[Cell], term: Cell) -> bool {
    // A compound term maps to true while the walk is inside it.
    let mut open = HashMap::new();
    let mut path = vec![(Cell::NIL, std::slice::from_ref(&term))];
    while let Some((parent, rest)) = path.last_mut() {
        let Some((&next, others)) = rest.split_first() else {
            open.insert(*parent, false);
            path.pop();
            continue;
        };
        *rest = others;
        let next = cells.deref(next);
        if next.is_compound() {
            match open.try_insert(next, true) {
                Ok(_) => path.push((next, cells.arguments(next))),
                Err(known) if *known.entry.get() => return true,
                Err(_) => {}
            }
        }
    }
    false
}
