//! A parallel Prolog: ordinary programs give the same answers, in the same order, on every core.
//!
//! This package is the `orlog` command. It has no public Rust API.

mod cli;
mod facts;

#[doc(hidden)]
pub use cli::main;
