//! The built-ins on atoms, strings and characters. All of them are pure.

mod char_type;
mod concat;
mod convert;
mod slice;
mod split;
mod value;

pub(super) use value::{Accept, Kind, char_of, code_cell, optional_size, text_of, try_text};

use super::Registry;

pub(super) fn register(r: &mut Registry) {
    char_type::register(r);
    concat::register(r);
    convert::register(r);
    slice::register(r);
    split::register(r);
}
