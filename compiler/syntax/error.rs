//! Syntax errors: SWI-Prolog's name for a program to catch, and plain words for a person to read.

use std::borrow::Cow;
use std::fmt;

use crate::term::{Atom, Cell, Store};

/// A place in a text. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Position {
    /// In bytes.
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Position = Position { offset: 0, line: 1, column: 1 };

    /// The position of a later offset of the same text.
    pub(super) fn advanced(mut self, text: &str, offset: usize) -> Position {
        for &byte in &text.as_bytes()[self.offset..offset] {
            if byte == b'\n' {
                self.line += 1;
                self.column = 1;
            } else if byte & 0xc0 != 0x80 {
                self.column += 1;
            }
        }
        Position { offset, ..self }
    }
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct SyntaxError {
    /// The name inside `syntax_error(...)`, such as `operator_expected`.
    pub message: &'static str,
    /// The argument of a message that has one, as `undefined_char_escape(z)` does.
    pub culprit: Option<char>,
    pub explanation: Cow<'static, str>,
    /// In bytes, from the start of the text.
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

/// An error on its way out of the lexer or parser. It is boxed to keep their results small, and
/// has no line or column yet.
pub(super) type Fault = Box<SyntaxError>;

#[cold]
pub(super) fn fault(message: &'static str, offset: usize, explanation: impl Into<Cow<'static, str>>) -> Fault {
    Box::new(SyntaxError { message, culprit: None, explanation: explanation.into(), offset, line: 1, column: 1 })
}

/// How many characters of a long line are shown on each side of the error.
const EXCERPT_REACH: usize = 80;

impl SyntaxError {
    pub(super) fn about(mut self: Box<Self>, culprit: char) -> Fault {
        self.culprit = Some(culprit);
        self
    }

    pub(super) fn at(self, Position { offset, line, column }: Position) -> SyntaxError {
        SyntaxError { offset, line, column, ..self }
    }

    /// The term `syntax_error(Message)`.
    pub fn formal(&self, store: &mut impl Store) -> Cell {
        let culprit = self.culprit.map(|c| Cell::atom(Atom::from_char(c)));
        let message = store.goal(Atom::new(self.message), culprit.as_slice());
        store.compound(crate::atom!("syntax_error"), &[message])
    }

    /// Three lines, without a final newline: the place and the explanation, the source line, a caret.
    pub fn render(&self, file: &str, source: &str) -> String {
        format!("{file}:{self}\n{}", self.excerpt(source))
    }

    /// The source line and, under it, a caret.
    pub fn excerpt(&self, source: &str) -> String {
        let (before, after) = source.split_at(source.floor_char_boundary(self.offset));
        let shown = |c: char| if c.is_control() && c != '\t' { '?' } else { c };
        let mut left: Vec<char> = before.chars().rev().take_while(|&c| c != '\n').take(EXCERPT_REACH).collect();
        if self.column > EXCERPT_REACH + 1 {
            left.extend(['.'; 3]);
        }
        let right = after.chars().take_while(|&c| c != '\n' && c != '\r').take(EXCERPT_REACH);
        let line: String = left.iter().rev().copied().chain(right).map(shown).collect();
        let indent: String = left.iter().rev().map(|&c| if c == '\t' { c } else { ' ' }).collect();
        format!("    {line}\n    {indent}^")
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: syntax error: {}", self.line, self.column, self.explanation)
    }
}

impl std::error::Error for SyntaxError {}
