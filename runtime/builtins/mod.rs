//! Predicates written in Rust, one family a file.
//!
//! A built-in is one function and one line of registration:
//!
//! ```ignore
//! pub(super) fn register(r: &mut Registry) {
//!     r.add("atom_length(+Atom, -Length)", Pure, atom_length, "The number of characters in Atom.");
//! }
//!
//! fn atom_length(m: &mut Machine) -> Outcome {
//!     let [atom, length] = m.args();
//!     let count = m.atom_of(atom)?.text().chars().count();
//!     m.unify(length, Cell::small(count as i64))
//! }
//! ```
//!
//! The signature gives the name and arity, and with the summary it makes the reference. A name
//! that starts with `$` is internal. The machine is a [`Store`](crate::term::Store), and never
//! collects during a built-in, so cells stay valid until it returns. `machine/interface.rs` has
//! what else a built-in may ask of it.
//!
//! A built-in that may have to wait ([`Machine::require_leftmost`](crate::machine::Machine)) is
//! run again from the start, so it must ask before it has any effect.

mod andorra;
mod arithmetic;
pub mod attributes;
mod control;
mod database;
mod debugging;
mod declarations;
mod flags;
pub mod foreign;
pub mod format;
mod globals;
pub mod grammar;
mod hash;
mod inspect;
mod limits;
mod loading;
mod md5;
mod modules;
mod operators;
pub mod parts;
mod read;
mod reflection;
mod sort;
mod sources;
mod spelling;
mod streams;
mod syntax_options;
mod system;
mod tabling;
mod terminal;
mod text;
mod types;
mod unify;
mod variables;
pub mod write;

use std::sync::LazyLock;

pub use crate::machine::{Effect, Registry};
pub use reflection::is_standard;

pub static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
    let mut registry = Registry::default();
    for register in FAMILIES {
        register(&mut registry);
    }
    registry
});

const FAMILIES: &[fn(&mut Registry)] = &[
    // One line for each family, in alphabetical order.
    andorra::register,
    arithmetic::register,
    attributes::register,
    control::register,
    database::register,
    debugging::register,
    declarations::register,
    crate::fd::register,
    flags::register,
    foreign::register,
    format::register,
    globals::register,
    grammar::register,
    hash::register,
    inspect::register,
    limits::register,
    loading::register,
    md5::register,
    modules::register,
    operators::register,
    parts::register,
    read::register,
    reflection::register,
    sort::register,
    sources::register,
    spelling::register,
    streams::register,
    system::register,
    tabling::register,
    terminal::register,
    text::register,
    types::register,
    unify::register,
    variables::register,
    write::register,
];
