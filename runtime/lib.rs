//! The runtime. Imports run one way: `parallel -> builtins -> machine -> datalog -> program -> io -> term`.
//! `fd` is a family of built-ins that is large enough for a folder beside the others.

pub mod builtins;
pub mod datalog;
mod fd;
pub mod io;
pub mod machine;
mod parallel;
pub mod program;
pub mod session;
pub mod term;
