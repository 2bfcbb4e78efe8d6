//! The runtime. Imports run one way: `parallel -> builtins -> machine -> program -> io -> term`.

pub mod builtins;
pub mod io;
pub mod machine;
mod parallel;
pub mod program;
pub mod session;
pub mod term;
