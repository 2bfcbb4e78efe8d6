//! The built-ins that open, inspect, read and write streams.

mod characters;
mod edinburgh;
mod open;
mod properties;
mod resolve;
mod strings;
mod target;

pub(super) use target::Target;

use super::Registry;

pub(super) fn register(r: &mut Registry) {
    characters::register(r);
    edinburgh::register(r);
    open::register(r);
    properties::register(r);
    strings::register(r);
    target::register(r);
}
