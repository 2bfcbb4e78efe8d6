//! The shared code area and the rest of a world.

mod bucket;
mod clause;
mod code;
mod flag_defaults;
mod flags;
mod fork;
mod globals;
mod index;
mod library;
mod modules;
mod operators;
mod predicate;
mod preparing;
mod reclaim;
mod sources;
mod table;
mod twins;
mod version;
mod world;

pub use bucket::{End, Span};
pub use clause::{Clause, ClauseKind, Source};
pub use code::{Code, Word};
pub use flags::{Flag, FlagType, Flags, OccursCheck, Settings, Unknown};
pub use globals::{Global, GlobalKey, Globals};
pub use index::{Candidates, principal_key};
pub use library::{library_exports, library_files, library_of};
pub use modules::{Module, Program, pin_name};
pub use operators::OperatorTables;
pub use predicate::{Declarations, Predicate, PredicateRef, Property};
pub use preparing::{Draft, MAX_ARITY, control_goals, head_functor, may_cut, prepare_body, strip_module};
pub use reclaim::{AtomMarks, Epoch, Roots};
pub use sources::{Reading, Scope, SourceFile, Sources};
pub use table::ClauseTable;
pub use version::{Generation, Version};
pub use world::World;
