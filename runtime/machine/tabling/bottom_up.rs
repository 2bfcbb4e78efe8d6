//! Handing a tabled call that is plain Datalog to the bottom-up engine.

use crate::machine::Machine;
use crate::program::PredicateRef;
use crate::term::{Cell, Error};

/// The distinct answers, as rows with a column for each variable, or `None` to leave the call to
/// general tabling. A goal with no variables has one cell for yes, and none for no.
pub fn answers(_: &mut Machine, _: PredicateRef, _: Cell, _: &[Cell]) -> Result<Option<Vec<Cell>>, Error> {
    Ok(None)
}
