//! How atoms, strings and numbers are spelt.

use std::fmt::Write;

use super::chars::{self, Class};
use crate::term::Number;

/// Whether the name would read as something else without quotes.
pub fn atom_needs_quotes(name: &str) -> bool {
    let mut rest = name.chars();
    match rest.next().map(chars::class) {
        Some(Class::Lower) => !rest.all(chars::is_alphanumeric),
        Some(Class::Symbol) => !rest.all(chars::is_symbol) || name == "." || name.starts_with("/*"),
        Some(Class::Solo) => rest.next().is_some(),
        _ => name != "[]" && name != "{}",
    }
}

/// How a character that has no letter escape is written between quotes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    /// As itself.
    None,
    /// `\33\`, and a quote is doubled, as in the standard.
    Octal,
    /// `\x1B\`
    Hexadecimal,
    /// `\u001B`
    Unicode,
}

pub(super) fn write_quoted(out: &mut String, text: &str, quote: char, escapes: Escapes) {
    out.push(quote);
    for c in text.chars() {
        let code = c as u32;
        match (c, escapes) {
            (_, Escapes::None | Escapes::Octal) if c == quote => out.extend([c, c]),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if escapes == Escapes::None || chars::is_printable(c) => out.push(c),
            ('\x07'..='\r', _) => out.extend(['\\', char::from(b"abtnvfr"[code as usize - 7])]),
            (_, Escapes::Octal) => append(out, format_args!("\\{code:o}\\")),
            (..='\u{ffff}', Escapes::Unicode) => append(out, format_args!("\\u{code:04X}")),
            (_, Escapes::Unicode) => append(out, format_args!("\\U{code:08X}")),
            _ => append(out, format_args!("\\x{code:X}\\")),
        }
    }
    out.push(quote);
}

pub(super) fn append(out: &mut String, text: std::fmt::Arguments) {
    out.write_fmt(text).expect("a string takes any text");
}

pub fn write_number(out: &mut String, number: &Number) {
    match number {
        Number::Int(n) => out.push_str(itoa::Buffer::new().format(*n)),
        Number::Big(n) => append(out, format_args!("{n}")),
        Number::Rational(r) => append(out, format_args!("{}r{}", r.numerator(), r.denominator())),
        Number::Float(x) => out.push_str(&format_float(*x)),
    }
}

/// The fewest digits that read back as the same float, always with a fraction.
pub fn format_float(x: f64) -> String {
    if x.is_nan() {
        return "1.5NaN".to_owned();
    }
    let sign = if x.is_sign_negative() { "-" } else { "" };
    if x.is_infinite() {
        return format!("{sign}1.0Inf");
    }
    let scientific = format!("{:e}", x.abs());
    let (mantissa, exponent) = scientific.split_once('e').expect("this format has an exponent");
    let exponent: i32 = exponent.parse().expect("an exponent is an integer");
    if exponent < -4 || exponent >= 15 && x.fract() == 0.0 {
        let fraction = if mantissa.contains('.') { "" } else { ".0" };
        format!("{sign}{mantissa}{fraction}e{exponent:+}")
    } else if x.fract() == 0.0 {
        format!("{x}.0")
    } else {
        format!("{x}")
    }
}

/// The name that `'$VAR'(number)` stands for: `A` to `Z`, then `A1` and so on.
pub fn write_variable_letter(out: &mut String, number: u64) {
    out.push(char::from(b'A' + (number % 26) as u8));
    if number >= 26 {
        append(out, format_args!("{}", number / 26));
    }
}
