//! Text to tokens. Numbers and quoted text have files of their own.
//!
//! A token that is in error is still consumed, so the caller can always go on to the clause's end.

use super::chars::{self, Class};
use super::error::{Fault, fault};
use crate::term::Number;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Token {
    /// An unquoted atom, which is the lexeme.
    Name,
    Variable,
    /// Its value is in `Lexer::number`.
    Number,
    /// Text between these quotes. It is in `Lexer::quoted`, with escapes resolved.
    Quoted(u8),
    Punctuation(u8),
    /// The full stop that ends a clause.
    End,
    EndOfText,
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    /// The offset of the first byte not yet consumed.
    pub at: usize,
    /// The offset of the latest token.
    pub start: usize,
    pub iso: bool,
    pub character_escapes: bool,
    pub number: Number,
    pub quoted: String,
    /// If the text ended inside a comment or quotes, the character that could have closed them.
    pub awaited: Option<char>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, iso: bool) -> Lexer<'a> {
        let (number, quoted) = (Number::Int(0), String::new());
        Lexer { text, at: 0, start: 0, iso, character_escapes: true, number, quoted, awaited: None }
    }

    #[inline]
    pub fn lexeme(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The byte this far ahead, or zero past the end.
    #[inline]
    pub fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    #[inline]
    pub fn peek(&self) -> Option<char> {
        match *self.text.as_bytes().get(self.at)? {
            byte @ 0..128 => Some(byte.into()),
            _ => self.rest().chars().next(),
        }
    }

    #[inline]
    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.byte(0) == byte;
        self.at += usize::from(found);
        found
    }

    #[inline]
    pub fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        while let Some(c) = self.peek().filter(|&c| wanted(c)) {
            self.at += c.len_utf8();
        }
    }

    /// Skips layout and comments.
    #[inline]
    pub fn skip_layout(&mut self) -> Result<(), Fault> {
        loop {
            match self.peek() {
                Some('%') => self.skip_line(),
                Some('/') if self.byte(1) == b'*' => self.skip_block_comment()?,
                Some(c) if chars::is_layout(c) => self.at += c.len_utf8(),
                _ => return Ok(()),
            }
        }
    }

    pub fn skip_line(&mut self) {
        match self.rest().find('\n') {
            Some(length) => self.at += length,
            None => (self.at, self.awaited) = (self.text.len(), Some('\n')),
        }
    }

    /// Block comments nest in SWI-Prolog, and do not in the standard.
    pub fn skip_block_comment(&mut self) -> Result<(), Fault> {
        let (opening, mut depth, mut nested) = (self.at, 1usize, false);
        let mut last = 0;
        for (i, &byte) in self.text.as_bytes().iter().enumerate().skip(opening + 2) {
            match (last, byte) {
                (b'*', b'/') => depth -= 1,
                (b'/', b'*') if !self.iso => (depth, nested) = (depth + 1, true),
                _ => {}
            }
            if depth == 0 {
                self.at = i + 1;
                return Ok(());
            }
            last = byte;
        }
        (self.at, self.awaited) = (self.text.len(), Some('/'));
        let explanation = match nested {
            true => "this comment is never closed: comments nest, and there is another `/*` inside it",
            false => "this comment is never closed with `*/`",
        };
        Err(fault("end_of_file_in_block_comment", opening, explanation))
    }

    /// Whether a full stop that ends a clause comes next.
    pub fn at_end(&self) -> bool {
        self.byte(0) == b'.' && ends_clause(self.text[self.at + 1..].chars().next())
    }

    #[inline]
    pub fn next(&mut self) -> Result<Token, Fault> {
        self.skip_layout()?;
        self.start = self.at;
        let Some(c) = self.bump() else { return Ok(Token::EndOfText) };
        Ok(match chars::class(c) {
            Class::Punctuation => Token::Punctuation(c as u8),
            Class::Lower => {
                self.skip_while(chars::is_alphanumeric);
                Token::Name
            }
            Class::Upper => {
                self.skip_while(chars::is_alphanumeric);
                Token::Variable
            }
            Class::Digit => {
                self.at = self.start;
                self.number = self.unsigned_number()?;
                Token::Number
            }
            Class::Symbol if c == '.' && ends_clause(self.peek()) => Token::End,
            Class::Symbol => {
                self.skip_while(chars::is_symbol);
                Token::Name
            }
            Class::Solo => Token::Name,
            Class::Quote => {
                self.quoted_text(c)?;
                Token::Quoted(c as u8)
            }
            Class::Layout | Class::Other => {
                let explanation = format!("the character U+{:04X} is allowed only between quotes", c as u32);
                return Err(fault("illegal_character", self.start, explanation));
            }
        })
    }
}

/// Whether a lone dot is a full stop, given what follows it.
pub(super) fn ends_clause(next: Option<char>) -> bool {
    next.is_none_or(|c| c == '%' || chars::is_layout(c))
}
