//! The built-ins that deal with the operating system: files, the environment, dates and clocks.

mod dates;
mod environment;
mod files;
mod paths;
mod statistics;
mod wildcards;

use super::Registry;
use super::text::{Accept, text_of};
use crate::machine::Machine;
use crate::term::{Cell, Error};

pub(super) fn register(r: &mut Registry) {
    dates::register(r);
    environment::register(r);
    files::register(r);
    paths::register(r);
    statistics::register(r);
    wildcards::register(r);
}

/// The name of a file, a variable or a command.
fn name_of(m: &Machine, term: Cell) -> Result<String, Error> {
    Ok(text_of(m, term, Accept::Text, "text")?.into_owned())
}
