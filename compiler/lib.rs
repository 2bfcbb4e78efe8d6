//! Text to terms to WAM code. Nothing here knows of machines or threads.

pub mod listing;
pub mod passes;
pub mod syntax;
pub mod term;
pub mod wam;
