//! What the targets that run Prolog share: random program text, and an engine with tight limits.
//!
//! A target turns its input into text, so that a finding can be replayed with the `orlog` binary.

mod engine;
mod program;
mod terms;

pub use engine::{Mode, prove};
pub use program::program;
pub use terms::Choices;
