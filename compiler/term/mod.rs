//! The one representation of terms, shared by the reader, the compiler, stored clauses and heaps.
//!
//! A term is a [`Cell`] and the block of cells that it points into. Pointers are offsets from the
//! start of the block, so a block can be moved with `memcpy` and dropped without recursion.

mod atom;
mod cell;
mod number;
mod store;

pub use atom::{Atom, AtomOwner, ReleasedAtoms};
pub use cell::{BoxKind, Cell, Functor, Handle, HandleKind, Tag};
pub use number::Number;
pub use store::{ListEnd, Store, TermBuf, Terms, View};
