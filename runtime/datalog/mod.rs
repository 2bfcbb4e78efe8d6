//! Bottom-up evaluation of Datalog: the least model, a stratum at a time, by semi-naive rounds.
//!
//! `reading` turns stored clauses into `rules`, `strata` orders the predicates, and `magic` narrows
//! them to a query. `evaluation` then has `planning` order each rule's goals, and runs the `join`s
//! on the `workers`. [`Model`] is the way in for `orlog model`, and [`Question`] for tabled calls.
//!
//! A relation's rows are in the order in which one worker would derive them. No order depends on a
//! hash, so none depends on the number of workers or on the numbers that atoms were given.

mod evaluation;
mod index;
mod join;
mod magic;
mod model;
mod names;
mod planning;
mod pool;
mod reading;
mod relation;
mod rules;
mod set;
mod strata;
mod tabled;
mod workers;

use std::sync::Arc;

pub use model::{Fact, Model, Query, Request};
pub use tabled::Question;

use crate::program::World;
use crate::term::{Error, Functor};

/// What an evaluation may ask of whoever runs it.
#[derive(Clone, Copy)]
pub struct Host<'a> {
    pub world: &'a World,
    pub is_built_in: &'a (dyn Fn(Functor) -> bool + Sync),
    pub is_interrupted: &'a (dyn Fn() -> bool + Sync),
    /// The most bytes that derived facts may take.
    pub room: usize,
}

/// Why an evaluation ended early.
enum Halt {
    Interrupted,
    OutOfSpace,
    /// An arithmetic error, whose terms are in the pool, and the rule that raised it.
    Raised(Error, Option<Arc<rules::Origin>>),
}

/// Why there is no model.
pub enum Failure {
    Interrupted,
    /// A sentence for the user, which names the place.
    Refused(String),
}
