//! A parallel Prolog: ordinary programs give the same answers, in the same order, on every core.
//!
//! An [`Engine`] holds a program. A [`Query`] asks it a goal, and gives [`Answer`]s made of [`Term`]s.
//!
//! ```
//! use orlog::{Engine, Term};
//!
//! let engine = Engine::new();
//! engine.add_facts("parent", [["ann", "bob"], ["bob", "cy"], ["bob", "di"]])?;
//! engine.load_text("grandparent(A, C) :- parent(A, B), parent(B, C).")?;
//!
//! let mut found = Vec::new();
//! for answer in engine.query("grandparent(Elder, Child)").bind("Elder", "ann") {
//!     found.push(answer?["Child"].clone());
//! }
//! assert_eq!(found, [Term::from("cy"), Term::from("di")]);
//! # Ok::<(), orlog::Error>(())
//! ```
//!
//! A query runs in a private copy of the engine's state, so any number can be open at once, on any
//! threads, and the engine can be changed meanwhile. Only [`Query::execute`] keeps what a goal changes.

#![warn(missing_docs)]

mod cli;
mod engine;
mod facts;

#[doc(hidden)]
pub use cli::main;
pub use engine::{Answer, Answers, BigInt, Canceller, Effect, Engine, Error, Options, Query, Strategy, Term};
