//! The compiler, one pass a file. A clause goes through them in this order:
//!
//! | Pass | Result |
//! | --- | --- |
//! | `control` | a tree of goals, with control constructs and inline built-ins recognised |
//! | `emit`, `unification` | instructions on virtual places |
//! | `variables` | no dead code; which places live across a call, and which are live together |
//! | `registers` | registers and slots, argument moves and live maps |
//! | `fuse` | the final layout, with pairs of instructions joined |
//!
//! `andorra`, `constraints`, `loops` and `matching` rewrite terms for `control`, and `indexing` chooses among whole clauses.

pub mod andorra;
mod constraints;
mod control;
mod emit;
mod fuse;
pub mod indexing;
mod loops;
mod matching;
mod registers;
#[cfg(test)]
mod tests;
mod unification;
mod variables;

use crate::term::{Atom, Cell, Functor, TermBuf};
use crate::wam::Instruction;

/// What the compiler must know of the program around a clause.
pub trait Surroundings {
    /// Whether a call in this module reaches the built-in or library predicate of that name.
    fn is_standard(&self, module: Atom, functor: Functor) -> bool;

    /// Whether unification must go through `=/2`, which does the occurs check.
    fn checks_occurrences(&self) -> bool;

    /// A name for a predicate of the compiler's own, if the clause may have any.
    fn auxiliary_name(&self) -> Option<Atom>;

    /// Adds a clause, `Head :- Body`, to such a predicate.
    fn add_auxiliary(&self, module: Atom, terms: &mut TermBuf, clause: Cell);
}

/// A clause whose body has been checked to be callable.
#[derive(Clone, Copy)]
pub struct ClauseSource<'a> {
    pub module: Atom,
    pub cells: &'a [Cell],
    pub arguments: &'a [Cell],
    /// `Guard => Body` if `matching`.
    pub body: Cell,
    pub matching: bool,
}

pub fn compile_clause(clause: ClauseSource, surroundings: &dyn Surroundings) -> Vec<Instruction> {
    let mut terms = TermBuf(clause.cells.to_vec());
    let (arguments, body) = if clause.matching {
        matching::rewrite(&mut terms, clause.arguments, clause.body)
    } else {
        (clause.arguments.to_vec(), clause.body)
    };
    let (goals, level) = control::read_body(&mut terms, clause.module, body, surroundings);
    let (mut code, places) = emit::emit_clause(&terms, &arguments, &goals, level, surroundings.checks_occurrences());
    let lives = variables::analyse(&mut code, places, arguments.len());
    fuse::finish(registers::allocate(code, &lives, arguments.len()))
}
