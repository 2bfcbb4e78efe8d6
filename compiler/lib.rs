//! Text to terms to WAM code. Nothing here knows of machines or threads.

pub mod syntax;
pub mod term;
