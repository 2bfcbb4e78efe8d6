//! Taking the text of one clause from a stream of characters, and nothing after it.
//!
//! The lexer decides where the clause ends, so a stream and a file always agree. It is asked at
//! each dot that could be a full stop, and starts again from the last token that it saw.

use std::convert::Infallible;
use std::ops::Range;

use super::chars::is_layout;
use super::lexer::{Lexer, Token, ends_clause};
use super::reader::ReadOptions;

pub trait CharSource {
    type Error;

    fn next_char(&mut self) -> Result<Option<char>, Self::Error>;

    fn peek_char(&mut self) -> Result<Option<char>, Self::Error>;
}

impl CharSource for std::str::Chars<'_> {
    type Error = Infallible;

    fn next_char(&mut self) -> Result<Option<char>, Infallible> {
        Ok(self.next())
    }

    fn peek_char(&mut self) -> Result<Option<char>, Infallible> {
        Ok(self.clone().next())
    }
}

/// Consumes characters up to and including the next full stop, or else to the end of the source.
/// The character after the full stop is only peeked at. Character conversion has been applied to
/// the result, so read it with options that have none.
pub fn read_clause_text<S: CharSource>(source: &mut S, options: &ReadOptions) -> Result<String, S::Error> {
    let mut clause = Partial { text: String::new(), settled: 0, awaited: None, options };
    while let Some(mut c) = source.next_char()? {
        if let Some(&replacement) = options.char_conversion.and_then(|table| table.get(&c))
            && !clause.is_in_quotes()
        {
            c = replacement;
        }
        clause.text.push(c);
        clause.awaited.take_if(|awaited| *awaited == c || c == '\n' && options.iso);
        if c == '.' && clause.awaited.is_none() && ends_clause(source.peek_char()?) && clause.scan() {
            break;
        }
    }
    Ok(clause.text)
}

/// Where the comments are, up to the end of the first clause. Consecutive lines that start with
/// `%` are one comment.
pub fn clause_comments(text: &str, iso: bool) -> Vec<Range<usize>> {
    let (mut lexer, mut comments) = (Lexer::new(text, iso), Vec::new());
    loop {
        lexer.skip_while(is_layout);
        let start = lexer.at;
        if lexer.byte(0) == b'%' {
            lexer.skip_line();
            while lexer.rest().starts_with("\n%") {
                lexer.at += 1;
                lexer.skip_line();
            }
            comments.push(start..lexer.at);
        } else if lexer.rest().starts_with("/*") {
            comments.extend(lexer.skip_block_comment().is_ok().then_some(start..lexer.at));
        } else if let Ok(Token::End | Token::EndOfText) = lexer.next() {
            return comments;
        }
    }
}

struct Partial<'a> {
    text: String,
    /// More text cannot change the tokens before this offset.
    settled: usize,
    /// A character that must arrive before the open comment or quotes can close.
    awaited: Option<char>,
    options: &'a ReadOptions<'a>,
}

impl Partial<'_> {
    /// Whether the text now ends in a full stop.
    fn scan(&mut self) -> bool {
        let mut lexer = Lexer::new(&self.text, self.options.iso);
        lexer.character_escapes = self.options.character_escapes;
        lexer.at = self.settled;
        loop {
            let before = lexer.at;
            match lexer.next() {
                Ok(Token::End) => return true,
                Ok(Token::EndOfText) => break,
                // A token that touches the one before it may yet merge with it, as in `1.` and `1.5`.
                _ if lexer.start > before => self.settled = before,
                Ok(Token::Punctuation(_)) => self.settled = lexer.at,
                _ => {}
            }
        }
        self.awaited = lexer.awaited;
        false
    }

    fn is_in_quotes(&mut self) -> bool {
        if self.awaited.is_none() {
            self.scan();
        }
        matches!(self.awaited, Some('\'' | '"' | '`')) || self.text[self.settled..].ends_with("0'")
    }
}
