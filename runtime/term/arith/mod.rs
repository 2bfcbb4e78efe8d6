//! Evaluation of arithmetic. Compiled code handles small integers and floats itself and calls this
//! for everything else.

use std::cmp::Ordering;

use super::{Cell, Error, Functor, Number, Terms};

/// What evaluation needs from the machine that runs it.
pub trait Context {
    fn iso(&self) -> bool;

    /// An error unless the task is the root. Ask before drawing a random number.
    fn require_leftmost(&self) -> Result<(), Error>;

    /// An error if a number of this size would pass the stack limit. Ask before computing it.
    fn admit(&self, bytes: usize) -> Result<(), Error>;
}

pub fn evaluate(cells: &[Cell], expression: Cell, _context: &impl Context) -> Result<Number, Error> {
    cells.as_number(expression).ok_or_else(|| Error::expected("evaluable", cells.deref(expression)))
}

/// Applies an evaluable functor to as many numbers as its arity.
pub fn apply(function: Functor, _arguments: &[Number], _context: &impl Context) -> Result<Number, Error> {
    Err(Error::type_error("evaluable", function))
}

/// Order by value, as `</2` sees it; `None` if either is not a number (NaN).
pub fn compare(a: &Number, b: &Number) -> Option<Ordering> {
    match (a, b) {
        (Number::Int(a), Number::Int(b)) => Some(a.cmp(b)),
        _ => None,
    }
}
