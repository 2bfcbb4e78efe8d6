//! The numeric directives. Every digit is exact, whatever the size of the number.

use dashu::base::{Signed, UnsignedAbs};
use dashu::integer::{IBig, UBig};

use crate::term::Number;

/// A float has no digit but zero after this many.
const FLOAT_DIGITS: usize = 1100;

/// `digits`, with `separator` before each `size` of them, counting from the right.
fn grouped(digits: &str, size: usize, separator: char) -> String {
    let mut text = String::new();
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && size > 0 && (digits.len() - i).is_multiple_of(size) {
            text.push(separator);
        }
        text.push(digit);
    }
    text
}

/// `digits`, with a point before the last `decimals` of them, and the rest in groups.
fn pointed(negative: bool, digits: &str, decimals: usize, size: usize, separator: char) -> String {
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    [if negative { "-" } else { "" }, &grouped(whole, size, separator), if decimals > 0 { "." } else { "" }, fraction]
        .concat()
}

/// `~d`, `~D` and `~I`.
pub(super) fn decimal(n: &IBig, decimals: usize, size: usize, separator: char) -> String {
    pointed(n.is_negative(), &n.unsigned_abs().to_string(), decimals, size, separator)
}

/// Whether it is negative, and the numerator and denominator of its magnitude. A float has none.
fn fraction(number: &Number) -> Result<(bool, UBig, UBig), f64> {
    match number {
        Number::Int(n) => Ok((*n < 0, n.unsigned_abs().into(), UBig::ONE)),
        Number::Big(n) => Ok((n.is_negative(), n.unsigned_abs(), UBig::ONE)),
        Number::Rational(r) => Ok((r.numerator().is_negative(), r.numerator().unsigned_abs(), r.denominator().clone())),
        Number::Float(x) => Err(*x),
    }
}

/// The digits of `numerator / denominator * 10^shift`, with a half rounded up.
fn scaled(numerator: &UBig, denominator: &UBig, shift: isize) -> String {
    let power = |exponent: isize| UBig::from(10u8).pow(exponent.max(0) as usize);
    let (numerator, denominator) = (numerator * power(shift), denominator * power(-shift));
    ((numerator * 2u8 + &denominator) / (denominator * 2u8)).to_string()
}

fn not_finite(number: &Number) -> Option<String> {
    match number {
        Number::Float(x) if !x.is_finite() => Some(x.to_string().to_lowercase()),
        _ => None,
    }
}

/// `~f`.
pub(super) fn fixed(number: &Number, decimals: usize) -> String {
    not_finite(number).unwrap_or_else(|| match fraction(number) {
        Ok((negative, top, bottom)) => pointed(negative, &scaled(&top, &bottom, decimals as isize), decimals, 0, ','),
        Err(x) => format!("{x:.*}", decimals.min(FLOAT_DIGITS)) + &"0".repeat(decimals.saturating_sub(FLOAT_DIGITS)),
    })
}

/// A finite number as a mantissa with one digit before the point, and an exponent.
fn scientific(number: &Number, decimals: usize) -> (String, isize) {
    match fraction(number) {
        Ok((_, top, _)) if top.is_zero() => (fixed(number, decimals), 0),
        Ok((negative, top, bottom)) => {
            // The estimate is never too high, and at most two too low.
            let mut exponent = top.to_string().len() as isize - bottom.to_string().len() as isize - 1;
            loop {
                let digits = scaled(&top, &bottom, decimals as isize - exponent);
                if digits.len() <= decimals + 1 {
                    return (pointed(negative, &digits, decimals, 0, ','), exponent);
                }
                exponent += 1;
            }
        }
        Err(x) => {
            let text = format!("{x:.*e}", decimals.min(FLOAT_DIGITS));
            let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            (mantissa.to_owned() + &"0".repeat(decimals.saturating_sub(FLOAT_DIGITS)), exponent.parse().unwrap_or(0))
        }
    }
}

/// `~e`.
pub(super) fn exponential(number: &Number, decimals: usize) -> String {
    not_finite(number).unwrap_or_else(|| {
        let (mantissa, exponent) = scientific(number, decimals);
        format!("{mantissa}e{exponent:+03}")
    })
}

/// `~g`: the shorter form, as C's `printf` chooses it.
pub(super) fn general(number: &Number, digits: usize) -> String {
    let trimmed = |text: String| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text,
    };
    not_finite(number).unwrap_or_else(|| {
        let decimals = digits.max(1) - 1;
        match scientific(number, decimals) {
            (_, exponent) if (-4..=decimals as isize).contains(&exponent) => {
                trimmed(fixed(number, (decimals as isize - exponent) as usize))
            }
            (mantissa, exponent) => format!("{}e{exponent:+03}", trimmed(mantissa)),
        }
    })
}
