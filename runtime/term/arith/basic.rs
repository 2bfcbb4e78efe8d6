//! The functions that take every kind of number. The result has the wider kind of the operands.

use std::cmp::Ordering;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::float::{checked, to_float};
use super::{Context, Value, admit_bits, big, bits, compare, is_negative, ratio, undefined, zero_divisor};
use crate::term::Number::{self, Big, Float, Int, Rational};
use crate::term::{Atom, Functor};

#[inline]
fn widened(
    a: &Number,
    b: &Number,
    on_floats: impl FnOnce(f64, f64) -> f64,
    on_rationals: impl FnOnce(&RBig, &RBig) -> RBig,
    on_integers: impl FnOnce(&IBig, &IBig) -> IBig,
) -> Value {
    match (a, b) {
        (Float(_), _) | (_, Float(_)) => checked(on_floats(to_float(a)?, to_float(b)?)),
        (Rational(_), _) | (_, Rational(_)) => Ok(on_rationals(&*ratio(a)?, &*ratio(b)?).into()),
        _ => Ok(on_integers(&*big(a)?, &*big(b)?).into()),
    }
}

/// Sums of rationals grow as fast as products do.
fn admit_sum(a: &Number, b: &Number, context: &dyn Context) -> Result<(), crate::term::Error> {
    match (a, b) {
        (Rational(_), _) | (_, Rational(_)) => admit_bits(bits(a) + bits(b), context),
        _ => Ok(()),
    }
}

#[inline]
pub fn add(a: &Number, b: &Number, context: &dyn Context) -> Value {
    if let (Int(a), Int(b)) = (a, b)
        && let Some(sum) = a.checked_add(*b)
    {
        return Ok(Int(sum));
    }
    admit_sum(a, b, context)?;
    widened(a, b, |a, b| a + b, |a, b| a + b, |a, b| a + b)
}

#[inline]
pub fn subtract(a: &Number, b: &Number, context: &dyn Context) -> Value {
    if let (Int(a), Int(b)) = (a, b)
        && let Some(difference) = a.checked_sub(*b)
    {
        return Ok(Int(difference));
    }
    admit_sum(a, b, context)?;
    widened(a, b, |a, b| a - b, |a, b| a - b, |a, b| a - b)
}

#[inline]
pub fn multiply(a: &Number, b: &Number, context: &dyn Context) -> Value {
    if let (Int(a), Int(b)) = (a, b)
        && let Some(product) = a.checked_mul(*b)
    {
        return Ok(Int(product));
    }
    admit_bits(bits(a) + bits(b), context)?;
    widened(a, b, |a, b| a * b, |a, b| a * b, |a, b| a * b)
}

/// `/`. Integers that divide exactly give an integer, except under ISO.
pub fn divide(a: &Number, b: &Number, context: &dyn Context) -> Value {
    match (a, b) {
        (Float(_), _) | (_, Float(_)) => {}
        (_, Int(0)) => return Err(zero_divisor()),
        (Rational(_), _) | (_, Rational(_)) => return rational_divide(a, b, context),
        _ if context.iso() => {}
        _ if context.prefers_rationals() => return rational_divide(a, b, context),
        (Int(x), Int(y)) if *y != -1 => {
            if x % y == 0 {
                return Ok(Int(x / y));
            }
        }
        _ => {
            let (quotient, remainder) = dashu::base::DivRem::div_rem(&*big(a)?, &*big(b)?);
            if remainder.is_zero() {
                return Ok(quotient.into());
            }
        }
    }
    let (x, y) = (to_float(a)?, to_float(b)?);
    if y == 0.0 && x.is_finite() {
        return Err(if x == 0.0 { undefined() } else { zero_divisor() });
    }
    if y.is_infinite() && !matches!(a, Float(_)) {
        return Ok(Int(0));
    }
    checked(x / y)
}

pub fn rational_divide(a: &Number, b: &Number, context: &dyn Context) -> Value {
    let (x, y) = (ratio(a)?, ratio(b)?);
    if y.is_zero() {
        return Err(zero_divisor().within(Functor::new(Atom::SLASH, 2)));
    }
    admit_bits(bits(a) + bits(b), context)?;
    Ok((&*x / &*y).into())
}

pub fn negate(a: &Number) -> Number {
    match a {
        Int(n) => n.checked_neg().map_or_else(|| Big(-IBig::from(*n)), Int),
        Big(n) => (-n).into(),
        Rational(r) => (-&**r).into(),
        Float(x) if x.is_nan() => Float(*x),
        Float(x) => Float(-x),
    }
}

pub fn abs(a: &Number) -> Number {
    if has_minus_sign(a) { negate(a) } else { a.clone() }
}

fn has_minus_sign(a: &Number) -> bool {
    match a {
        Float(x) => x.is_sign_negative(),
        _ => is_negative(a),
    }
}

pub fn sign(a: &Number) -> Number {
    match (a, compare(a, &Int(0))) {
        (_, None) => a.clone(),
        (Float(_), Some(order)) => Float(f64::from(order as i8)),
        (_, Some(order)) => Int(order as i64),
    }
}

pub fn copy_sign(a: &Number, b: &Number) -> Number {
    if has_minus_sign(a) == has_minus_sign(b) { a.clone() } else { negate(a) }
}

/// The operand that lies further in `direction`. NaN loses to every number, -0.0 is below every
/// other zero, and otherwise a float wins a tie.
pub fn extreme(a: &Number, b: &Number, direction: Ordering) -> Number {
    let first = match compare(a, b) {
        None => matches!(b, Float(y) if y.is_nan()),
        Some(Ordering::Equal) => match has_minus_sign(b).cmp(&has_minus_sign(a)) {
            Ordering::Equal => matches!(a, Float(_)),
            order => order == direction,
        },
        Some(order) => order == direction,
    };
    if first { a.clone() } else { b.clone() }
}
