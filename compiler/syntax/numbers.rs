//! Number tokens, and whole texts that are one number.
//!
//! A token is the longest prefix that is a number: in `1e` it is `1`.

use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::chars;
use super::error::{Fault, Position, SyntaxError, fault};
use super::lexer::{Lexer, Token};
use crate::term::Number;

/// Reads a number as `number_codes/2` does: layout may come before it, and nothing after it.
pub fn parse_number(text: &str, iso: bool) -> Result<Number, SyntaxError> {
    let mut lexer = Lexer::new(text, iso);
    lexer.skip_while(chars::is_layout);
    lexer.whole_number().ok_or_else(|| {
        fault("illegal_number", 0, "this text is not a number").at(Position::START.advanced(text, lexer.at))
    })
}

/// Reads a number as `atom_number/2` does: the text holds the number and nothing else.
pub fn parse_bare_number(text: &str) -> Option<Number> {
    Lexer::new(text, false).whole_number()
}

pub(super) fn negated(number: &Number) -> Number {
    match number {
        Number::Int(n) => n.checked_neg().map_or_else(|| (-IBig::from(*n)).into(), Number::Int),
        Number::Big(n) => (-n).into(),
        Number::Rational(r) => (-&**r).into(),
        Number::Float(x) if x.is_nan() => Number::Float(*x),
        Number::Float(x) => Number::Float(-x),
    }
}

fn big(number: Number) -> IBig {
    match number {
        Number::Int(n) => n.into(),
        Number::Big(n) => n,
        Number::Rational(_) | Number::Float(_) => unreachable!("digits make an integer"),
    }
}

impl Lexer<'_> {
    fn whole_number(&mut self) -> Option<Number> {
        if self.iso {
            self.skip_layout().ok()?;
        }
        let negative = if self.iso && !self.digit_at(0, 10) {
            // The standard's minus sign is a name token like any other.
            let minus = match self.next().ok()? {
                Token::Name => self.lexeme() == "-",
                token => token == Token::Quoted(b'\'') && self.quoted == "-",
            };
            self.skip_layout().ok()?;
            minus.then_some(true)?
        } else {
            !self.eat(b'+') && self.eat(b'-')
        };
        self.start = self.at;
        let number = self.digit_at(0, 10).then(|| self.unsigned_number().ok())??;
        self.rest().is_empty().then(|| if negative { negated(&number) } else { number })
    }

    #[inline]
    fn digit_at(&self, ahead: usize, radix: u32) -> bool {
        char::from(self.byte(ahead)).is_digit(radix)
    }

    /// Reads the number that starts at the next character, a digit.
    pub(super) fn unsigned_number(&mut self) -> Result<Number, Fault> {
        let from = self.at;
        if self.byte(0) == b'0'
            && let Some(number) = self.prefixed_number()?
        {
            return Ok(number);
        }
        let (integer, grouped) = self.digits(10);
        match (self.byte(0), &integer) {
            (b'.', _) if !grouped && self.digit_at(1, 10) => self.float(from),
            (b'e' | b'E', _) if !grouped && !self.iso && self.exponent_follows() => self.float(from),
            (b'\'', &Number::Int(radix @ 2..=36)) if !self.iso && self.digit_at(1, radix as u32) => {
                self.at += 1;
                Ok(self.digits(radix as u32).0)
            }
            (b'r', _) if !self.iso && self.digit_at(1, 10) => {
                self.at += 1;
                let denominator = big(self.digits(10).0);
                if denominator.is_zero() {
                    return Err(fault("illegal_number", from, "the denominator of this rational number is zero"));
                }
                Ok(RBig::from_parts_signed(big(integer), denominator).into())
            }
            _ => Ok(integer),
        }
    }

    /// `0'c`, `0x1F`, `0o17` or `0b11`.
    fn prefixed_number(&mut self) -> Result<Option<Number>, Fault> {
        let radix = match self.byte(1) {
            b'\'' => return self.character_code(),
            b'x' => 16,
            b'o' => 8,
            b'b' => 2,
            _ => return Ok(None),
        };
        if self.digit_at(2, radix) {
            self.at += 2;
            Ok(Some(self.digits(radix).0))
        } else if self.iso {
            Ok(None)
        } else {
            self.at += 2;
            Err(fault("illegal_number", self.start, format!("a digit in base {radix} must follow this prefix")))
        }
    }

    fn character_code(&mut self) -> Result<Option<Number>, Fault> {
        let from = self.at;
        self.at += 2;
        let character = match self.bump() {
            Some('\\') if !self.iso && self.eat(b'c') => Some('c'),
            Some('\\') if self.character_escapes => self.escape(from + 2).unwrap_or(None),
            Some('\'') => (self.eat(b'\'') || !self.iso).then_some('\''),
            other => other.filter(|c| !self.iso || !c.is_ascii_control()),
        };
        match character {
            Some(c) => Ok(Some(Number::Int(c as i64))),
            // In the standard, this is a zero and then a quoted atom.
            None if self.iso => {
                self.at = from;
                Ok(None)
            }
            None => Err(fault("illegal_number", from, "one character or one escape sequence must follow 0'")),
        }
    }

    /// Reads an integer, and tells whether its digits were in groups.
    #[inline]
    fn digits(&mut self, radix: u32) -> (Number, bool) {
        let (from, mut grouped) = (self.at, false);
        let mut small = Some(0i64);
        loop {
            while let Some(digit) = char::from(self.byte(0)).to_digit(radix) {
                small = small.and_then(|n| n.checked_mul(radix.into())?.checked_add(digit.into()));
                self.at += 1;
            }
            if self.iso || !self.skip_group_separator(radix) {
                break;
            }
            grouped = true;
        }
        let number = small.map(Number::Int).unwrap_or_else(|| {
            let digits: String = self.text[from..self.at].chars().filter(|c| c.is_digit(radix)).collect();
            IBig::from(UBig::from_str_radix(&digits, radix).expect("only digits are left")).into()
        });
        (number, grouped)
    }

    /// Groups are joined by an underscore and any layout or, up to base ten, by one space.
    #[inline]
    fn skip_group_separator(&mut self, radix: u32) -> bool {
        let from = self.at;
        if self.eat(b'_') {
            self.skip_while(chars::is_layout);
        } else if radix > 10 || !self.eat(b' ') {
            return false;
        }
        let continues = self.digit_at(0, radix);
        if !continues {
            self.at = from;
        }
        continues
    }

    fn exponent_follows(&self) -> bool {
        matches!(self.byte(0), b'e' | b'E') && self.digit_at(1 + usize::from(matches!(self.byte(1), b'+' | b'-')), 10)
    }

    /// Reads the fraction and the exponent of the float that starts at `from`.
    fn float(&mut self, from: usize) -> Result<Number, Fault> {
        if self.eat(b'.') {
            self.skip_while(|c| c.is_ascii_digit());
        }
        let scaled = self.exponent_follows();
        if scaled {
            self.at += 2;
            self.skip_while(|c| c.is_ascii_digit());
        }
        let value: f64 = self.text[from..self.at].parse().expect("Rust reads every Prolog float");
        if !scaled && !self.iso {
            if self.eat_word("Inf") {
                return Ok(Number::Float(f64::INFINITY));
            }
            if self.eat_word("NaN") {
                let bad = || fault("numeric constant out of range", from, "write not-a-number as 1.5NaN");
                return (1.0 < value && value < 2.0).then_some(Number::Float(f64::NAN)).ok_or_else(bad);
            }
        }
        if value.is_infinite() {
            return Err(fault("float_overflow", from, "this number is too large for a float"));
        }
        Ok(Number::Float(value))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let found = self.rest().strip_prefix(word).is_some_and(|after| !after.starts_with(chars::is_alphanumeric));
        self.at += if found { word.len() } else { 0 };
        found
    }
}
