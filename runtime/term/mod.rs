//! What can be done with terms without a machine: walking, ordering, copying and arithmetic.

pub mod arith;
mod compare;
mod copy;
mod cyclic;
mod error;
pub mod hash;
mod rename;
mod revisits;
mod sha1;
pub mod spelled;
mod variant;
pub mod walk;

pub use compare::{compare, has_ordered_variables, identical};
pub use copy::{Attributes, copy_out};
pub use cyclic::is_cyclic;
pub use error::{Error, Fault, Outcome, Part};
pub use orlog_compiler::atom;
pub use orlog_compiler::term::*;
pub use rename::rename;
pub use revisits::Revisits;
pub use sha1::sha1;
pub use variant::{is_variant, subsumes};
