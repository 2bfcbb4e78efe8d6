//! The runtime. Imports run one way: `parallel -> builtins -> machine -> program -> io -> term`.

pub mod builtins;
pub mod io;
pub mod machine;
pub mod program;
pub mod session;
pub mod term;
