//! Quoted text and its escape sequences.

use super::chars;
use super::error::{Fault, fault};
use super::lexer::Lexer;

impl Lexer<'_> {
    /// Reads up to the closing quote into `self.quoted`. A bad escape is reported only once the
    /// whole token is consumed, so that what follows it is not mistaken for quoted text.
    pub(super) fn quoted_text(&mut self, quote: char) -> Result<(), Fault> {
        self.quoted.clear();
        let mut first_fault = None;
        loop {
            let run = self.at;
            self.skip_while(|c| c != quote && c != '\\' && !c.is_ascii_control());
            self.quoted.push_str(&self.text[run..self.at]);
            let here = self.at;
            match self.bump() {
                None => {
                    self.awaited = Some(quote);
                    let explanation = format!("the {quote} that opens here is never closed");
                    return Err(fault("end_of_file_in_quoted", self.start, explanation).about(quote));
                }
                Some(c) if c == quote && !self.eat(quote as u8) => return first_fault.map_or(Ok(()), Err),
                Some('\\') if self.character_escapes => match self.escape(here) {
                    Ok(c) => self.quoted.extend(c),
                    Err(bad) => first_fault = first_fault.or(Some(bad)),
                },
                Some('\n') if self.iso => {
                    let explanation = format!("the {quote} that opens here is not closed on this line");
                    return Err(fault("end_of_clause_expected", self.start, explanation));
                }
                Some(c) if self.iso && c.is_ascii_control() => {
                    let explanation = "between quotes, write a tab or a control character as an escape such as \\t";
                    first_fault = first_fault.or(Some(fault("illegal_character", here, explanation)));
                }
                Some(c) => self.quoted.push(c),
            }
        }
    }

    /// Reads what follows the backslash at `backslash`. A continuation stands for no character.
    pub(super) fn escape(&mut self, backslash: usize) -> Result<Option<char>, Fault> {
        let Some(c) = self.bump() else { return Ok(None) };
        Ok(Some(match c {
            'a' => '\x07',
            'b' => '\x08',
            't' => '\t',
            'n' => '\n',
            'v' => '\x0b',
            'f' => '\x0c',
            'r' => '\r',
            '\\' | '\'' | '"' | '`' => c,
            '0'..='7' => {
                self.at -= 1;
                self.numeric_escape(8, backslash)?
            }
            'x' if self.byte(0).is_ascii_hexdigit() => self.numeric_escape(16, backslash)?,
            '\n' | '\r' if c == '\n' || self.eat(b'\n') => {
                if !self.iso {
                    self.skip_while(|c| c != '\n' && chars::is_layout(c));
                }
                return Ok(None);
            }
            'e' if !self.iso => '\x1b',
            's' if !self.iso => ' ',
            'u' if !self.iso => self.unicode_escape(4, backslash)?,
            'U' if !self.iso => self.unicode_escape(8, backslash)?,
            'c' if !self.iso => {
                self.skip_while(chars::is_layout);
                return Ok(None);
            }
            _ => {
                let explanation = format!("\\{c} is not an escape sequence; write \\\\ for a backslash");
                return Err(fault("undefined_char_escape", backslash, explanation).about(c));
            }
        }))
    }

    fn numeric_escape(&mut self, radix: u32, backslash: usize) -> Result<char, Fault> {
        let from = self.at;
        self.skip_while(|c| c.is_digit(radix));
        let digits = &self.text[from..self.at];
        if !self.eat(b'\\') && self.iso {
            return Err(fault("undefined_char_escape", backslash, "a numeric escape must end with a backslash"));
        }
        character(digits, radix, backslash)
    }

    fn unicode_escape(&mut self, length: usize, backslash: usize) -> Result<char, Fault> {
        let Some(digits) = self.rest().get(..length).filter(|s| s.bytes().all(|b| b.is_ascii_hexdigit())) else {
            let explanation = "\\u takes four hexadecimal digits and \\U takes eight; write \\\\ for a backslash";
            return Err(fault("Illegal \\u or \\U sequence", backslash, explanation));
        };
        self.at += length;
        character(digits, 16, backslash)
    }
}

fn character(digits: &str, radix: u32, backslash: usize) -> Result<char, Fault> {
    let code = u32::from_str_radix(digits, radix).ok();
    code.and_then(char::from_u32)
        .ok_or_else(|| fault("Illegal character code", backslash, "no Unicode character has this code"))
}
