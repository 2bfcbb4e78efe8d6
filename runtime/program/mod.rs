//! The shared code area and the rest of a world.

mod flags;
mod world;

pub use flags::{Flags, OccursCheck, Settings, Unknown};
pub use world::World;
