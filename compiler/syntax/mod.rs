//! Prolog text: reading it, writing it, and translating its grammar rules.
//!
//! There are two dialects, SWI-Prolog's and the standard's, chosen by the `iso` option. Nothing
//! here recurses over a term, so depth and length are limited only by memory.

pub mod chars;
mod clause_text;
mod cycles;
mod decode;
mod error;
pub mod grammar;
mod lexer;
mod numbers;
mod operators;
mod parser;
mod quoted;
mod reader;
mod spelling;
#[cfg(test)]
mod tests;
mod writer;

pub use clause_text::{CharSource, clause_comments, read_clause_text};
pub use cycles::canonical_variable_names;
pub use decode::{DecodeError, decode, decode_as, encoding_of};
pub use error::{Position, SyntaxError};
pub use numbers::{parse_bare_number, parse_number};
pub use operators::{Fixity, Operator, OperatorError, OperatorType, Operators};
pub use reader::{CharConversion, Quotes, ReadOptions, ReadTerm, Reader, Variable};
pub use spelling::{atom_needs_quotes, format_float, write_number, write_variable_letter};
pub use writer::{WriteOptions, write_term};
