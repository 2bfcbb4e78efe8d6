//! Streams: files, the standard streams, text in memory and the null stream.
//!
//! A stream belongs to one world's [`Streams`], and a program names it by a handle or an alias.
//!
//! # From a built-in
//!
//! `builtins/streams/resolve.rs` finds the stream, with the standard's errors. `None` stands for
//! the current stream:
//!
//! ```ignore
//! let stream = m.text_output(Some(argument))?; // Logged
//! m.output(&stream, "text")?;
//!
//! let stream = m.text_input(None)?; // Leftmost
//! let mut input = m.reader(&stream)?;
//! let start = input.position();
//! let clause = read_clause_text(&mut *input, &options)?; // or next_char, peek_char, read_to_end
//! ```
//!
//! Output that is not a program's, such as a message, goes to [`Streams::user_error`].
//!
//! # In parallel
//!
//! | Operation | Class |
//! | --- | --- |
//! | writing and flushing, through `Machine::output` and `Machine::flush` | logged |
//! | reading, opening, and asking for a column or a position | leftmost |
//! | closing, redirecting, changing a property and binding an alias | barrier |
//!
//! So a stream that a speculative task finds is the one that a sequential run would find. One that
//! it does not find may yet be opened to its left, so it waits before it raises the error.

mod encoding;
mod error;
mod host;
mod input;
mod output;
mod patience;
mod position;
pub mod screen;
mod stream;
mod table;

pub use encoding::Encoding;
pub use error::{file_error, os_message};
pub use host::{Host, Redirection};
pub use input::{EndOfStream, EofAction, Input};
pub use output::{Buffering, Output};
pub use patience::Patience;
pub use position::{Position, column_after, column_past};
pub use stream::{Mode, OpenOptions, Stream};
pub use table::Streams;
