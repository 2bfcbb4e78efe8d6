//! The interpreter of format strings: a function from text and terms to text.
//!
//! It runs no Prolog. At a directive that must, it stops and says where to go on from.

use dashu::integer::IBig;

use super::numbers;
use super::page::Page;
use crate::builtins::text::{Accept, try_text};
use crate::term::{Atom, Cell, Error, Number, Terms};

/// What formatting needs beyond the terms.
pub trait Host: Terms {
    fn value(&self, expression: Cell) -> Result<Number, Error>;

    /// Appends a term as `~w`, `~q`, `~k`, `~p` or `~W` writes it; only the last has `options`.
    /// False, with nothing appended, if that takes a hook written in Prolog.
    fn write(&self, out: &mut String, directive: char, term: Cell, options: Cell) -> Result<bool, Error>;

    /// The column at which the output starts.
    fn start_column(&self) -> Result<u64, Error>;

    /// An error if there is no room for this many bytes.
    fn room_for(&self, bytes: usize) -> Result<(), Error>;
}

/// A directive that the caller must carry out, and what is left to do after it.
#[derive(Debug)]
pub struct Pause<'a> {
    /// `@`, `p` or `W`.
    pub directive: char,
    pub term: Cell,
    pub options: Cell,
    pub format: &'a str,
    pub arguments: &'a [Cell],
}

fn format_error(message: &'static str) -> Error {
    Error::new("format", vec![message.into()])
}

fn argument_error(directive: char, culprit: Cell) -> Error {
    Error::new("format_argument_type", vec![Atom::from_char(directive).into(), culprit.into()])
}

/// Adds `format` to the page, with its directives applied to the dereferenced `arguments`.
pub fn run<'a>(
    host: &impl Host,
    page: &mut Page,
    format: &'a str,
    arguments: &'a [Cell],
) -> Result<Option<Pause<'a>>, Error> {
    let mut cursor = Cursor { format, arguments };
    while let Some((plain, rest)) = cursor.format.split_once('~') {
        page.text.push_str(plain);
        cursor.format = rest;
        let count = cursor.count()?;
        cursor.format = cursor.format.strip_prefix(':').unwrap_or(cursor.format);
        match cursor.next_char() {
            directive @ ('w' | 'q' | 'k' | 'p' | 'W' | '@') => {
                let term = cursor.argument()?;
                let options = if directive == 'W' { cursor.argument()? } else { Cell::NIL };
                let from = page.text.len();
                if directive == '@' || !host.write(&mut page.text, directive, term, options)? {
                    return Ok(Some(Pause {
                        directive,
                        term,
                        options,
                        format: cursor.format,
                        arguments: cursor.arguments,
                    }));
                }
                page.wrote_term(from);
            }
            directive => apply(host, page, &mut cursor, directive, count)?,
        }
        if page.text.len() > 1 << 20 {
            host.room_for(page.text.len())?;
        }
    }
    page.text.push_str(cursor.format);
    if cursor.arguments.is_empty() { Ok(None) } else { Err(format_error("too many arguments")) }
}

struct Cursor<'a> {
    format: &'a str,
    arguments: &'a [Cell],
}

impl Cursor<'_> {
    /// NUL at the end of the format, which is no directive.
    fn next_char(&mut self) -> char {
        let mut chars = self.format.chars();
        let c = chars.next().unwrap_or('\0');
        self.format = chars.as_str();
        c
    }

    fn argument(&mut self) -> Result<Cell, Error> {
        self.arguments.split_off_first().copied().ok_or_else(|| format_error("not enough arguments"))
    }

    /// The number between the tilde and the directive.
    fn count(&mut self) -> Result<Option<usize>, Error> {
        let count = match self.format.as_bytes().first() {
            Some(b'*') => {
                self.next_char();
                let count = self.argument()?.as_small().and_then(|n| usize::try_from(n).ok());
                count.ok_or_else(|| format_error("no or negative integer for `*' argument"))?
            }
            Some(b'`') => {
                self.next_char();
                self.next_char() as usize
            }
            Some(b'0'..=b'9') => {
                let (digits, rest) = self.format.split_at(self.format.bytes().take_while(u8::is_ascii_digit).count());
                self.format = rest;
                digits.parse().unwrap_or(usize::MAX)
            }
            _ => return Ok(None),
        };
        if count > i32::MAX as usize { Err(format_error("argument overflow")) } else { Ok(Some(count)) }
    }
}

fn integer(host: &impl Host, directive: char, term: Cell) -> Result<IBig, Error> {
    match host.value(term)? {
        Number::Int(n) => Ok(n.into()),
        Number::Big(n) => Ok(n),
        _ => Err(argument_error(directive, term)),
    }
}

fn apply(
    host: &impl Host,
    page: &mut Page,
    cursor: &mut Cursor,
    directive: char,
    count: Option<usize>,
) -> Result<(), Error> {
    if let Some(count @ 1024..) = count.filter(|_| directive != 't') {
        host.room_for(4 * count)?;
    }
    let out = &mut page.text;
    match directive {
        '~' => out.push('~'),
        'n' => out.extend(std::iter::repeat_n('\n', count.unwrap_or(1))),
        'i' => _ = cursor.argument()?,
        'a' | 's' => {
            let term = cursor.argument()?;
            let text = try_text(host, term, if directive == 'a' { Accept::Atomic } else { Accept::Text });
            let text = text.ok_or_else(|| argument_error(directive, term))?;
            let end = count.filter(|_| directive == 's').and_then(|count| text.char_indices().nth(count));
            out.push_str(&text[..end.map_or(text.len(), |(at, _)| at)]);
        }
        'c' => {
            let term = cursor.argument()?;
            let c = term.as_small().and_then(|code| char::from_u32(code.try_into().ok()?));
            out.extend(std::iter::repeat_n(c.ok_or_else(|| argument_error('c', term))?, count.unwrap_or(1)));
        }
        'd' | 'D' | 'I' => {
            let n = integer(host, directive, cursor.argument()?)?;
            out.push_str(&match (directive, count) {
                ('d', None) => n.to_string(),
                ('I', _) => numbers::decimal(&n, 0, count.unwrap_or(3), '_'),
                _ => numbers::decimal(&n, count.unwrap_or(0), if directive == 'D' { 3 } else { 0 }, ','),
            });
        }
        'r' | 'R' => {
            let n = integer(host, directive, cursor.argument()?)?;
            let radix = count.unwrap_or(8);
            if !(2..=36).contains(&radix) {
                return Err(Error::domain("radix", Cell::small(radix as i64)));
            }
            let digits = n.in_radix(radix as _).to_string();
            out.push_str(&if directive == 'R' { digits.to_ascii_uppercase() } else { digits });
        }
        'f' | 'e' | 'g' | 'E' | 'G' => {
            let (number, digits) = (host.value(cursor.argument()?)?, count.unwrap_or(6));
            let text = match directive {
                'f' => numbers::fixed(&number, digits),
                'e' | 'E' => numbers::exponential(&number, digits),
                _ => numbers::general(&number, digits),
            };
            out.push_str(&if directive.is_uppercase() { text.to_ascii_uppercase() } else { text });
        }
        't' => {
            let fill = count.map_or(Some(' '), |code| char::from_u32(code as u32));
            page.fills.push((out.len(), fill.ok_or_else(|| Error::representation("character_code"))?));
        }
        'N' => {
            if page.column(|| host.start_column())? != 0 {
                page.text.push('\n');
            }
        }
        '|' | '+' => {
            let column = page.column(|| host.start_column())?;
            let target = match directive {
                '|' => count.map_or(column, |count| count as u64),
                _ => page.stop + count.unwrap_or(8) as u64,
            };
            host.room_for(4 * target.saturating_sub(column) as usize)?;
            page.stop_at(column, target);
        }
        _ => return Err(Error::existence("format_character", Atom::from_char(directive))),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::term::{Store, TermBuf};

    /// It refuses to tell the column, as a speculative task does.
    impl Host for TermBuf {
        fn value(&self, expression: Cell) -> Result<Number, Error> {
            self.as_number(expression).ok_or_else(Error::instantiation)
        }

        fn write(&self, out: &mut String, _: char, term: Cell, _: Cell) -> Result<bool, Error> {
            out.push_str(&format!("{term:?}"));
            Ok(true)
        }

        fn start_column(&self) -> Result<u64, Error> {
            Err(crate::term::Fault::NotLeftmost.into())
        }

        fn room_for(&self, bytes: usize) -> Result<(), Error> {
            if bytes > 1 << 13 { Err(Error::resource("memory")) } else { Ok(()) }
        }
    }

    #[test]
    fn the_start_column_is_needed_only_before_the_first_newline() {
        let formats = |format| run(&TermBuf::default(), &mut Page::default(), format, &[]).is_ok();
        assert!(formats("a~tb") && formats("a~nb~t~8|~N"));
        assert!(!formats("a~8|~n") && !formats("~N"));
    }

    proptest! {
        #[test]
        fn any_format_only_adds_to_the_page(
            format in "(é|\n|~([0-9]{0,4}|\\*|`.)[a-gikqrstwDEGINR|+~]){0,6}",
            x: f64,
            n: i64,
        ) {
            let mut terms = TermBuf::default();
            let arguments = [terms.float(x), terms.integer(n), Cell::small(n % 99), terms.string("é")];
            for first in 0..arguments.len() {
                let mut page = Page::resumed("start\n".to_owned(), Vec::new(), 0);
                let _ = run(&terms, &mut page, &format, &arguments[first..]);
                prop_assert!(page.settled().starts_with("start\n"));
            }
        }
    }
}
