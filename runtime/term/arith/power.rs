//! `**` and `^`. They are one function in SWI-Prolog, exact wherever it can be, and two in ISO.

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::float::{checked, finite_float, nearest_float};
use super::{Context, Value, admit_bits, big, bits, is_negative, ratio, undefined, zero_divisor};
use crate::term::Number::{self, Big, Float, Int, Rational};
use crate::term::{Error, Functor, atom};

/// `**`.
pub fn power(base: &Number, exponent: &Number, context: &dyn Context) -> Value {
    if context.iso() { iso_float_power(base, exponent) } else { mixed_power(base, exponent, context) }
}

/// `^`.
pub fn caret(base: &Number, exponent: &Number, context: &dyn Context) -> Value {
    match (base, exponent) {
        _ if !context.iso() => mixed_power(base, exponent, context),
        (Float(_), _) | (_, Float(_)) => iso_float_power(base, exponent),
        (Int(0), _) if is_negative(exponent) => Err(undefined()),
        (Int(..=-2 | 2..) | Big(_), _) if is_negative(exponent) => Err(Error::type_error("float", base.clone())),
        _ => mixed_power(base, exponent, context),
    }
}

fn iso_float_power(base: &Number, exponent: &Number) -> Value {
    let (x, y) = (finite_float(base)?, finite_float(exponent)?);
    if x == 0.0 && y < 0.0 { Err(undefined()) } else { checked(x.powf(y)) }
}

fn mixed_power(base: &Number, exponent: &Number, context: &dyn Context) -> Value {
    if let (Int(base), Int(exponent)) = (base, exponent)
        && let Ok(exponent) = u32::try_from(*exponent)
        && let Some(result) = base.checked_pow(exponent)
    {
        return Ok(Int(result));
    }
    match (base, exponent) {
        (Int(1), _) | (_, Int(0) | Float(0.0)) => Ok(Int(1)),
        (Int(0) | Float(0.0), _) if is_negative(exponent) => Err(zero_divisor().within(Functor::new(atom!("**"), 2))),
        (Int(0), _) if !nearest_float(exponent).is_nan() => Ok(Int(0)),
        (Int(-1), Int(_) | Big(_)) => Ok(Int(if big(exponent)?.bit(0) { -1 } else { 1 })),
        (_, Rational(exponent)) => fractional_power(base, exponent, context),
        (Float(_), _) | (_, Float(_)) => float_power(base, exponent),
        (Int(_) | Big(_), _) if is_negative(exponent) && !context.prefers_rationals() => float_power(base, exponent),
        _ => exact_power(base, &*big(exponent)?, context),
    }
}

fn float_power(base: &Number, exponent: &Number) -> Value {
    checked(finite_float(base)?.powf(finite_float(exponent)?))
}

/// The base is not zero.
fn exact_power(base: &Number, exponent: &IBig, context: &dyn Context) -> Value {
    let times = usize::try_from(exponent.unsigned_abs()).unwrap_or(usize::MAX);
    let bits_each = match base {
        Int(n) => (n.unsigned_abs() as f64).log2(),
        _ => bits(base) as f64,
    };
    admit_bits((bits_each * times as f64) as usize, context)?;
    let base = ratio(base)?;
    let (above, below) = (base.numerator().pow(times), IBig::from(base.denominator().pow(times)));
    Ok(match (*exponent < IBig::ZERO, below.is_one()) {
        (false, true) => above.into(),
        (false, false) => RBig::from_parts_signed(above, below).into(),
        (true, _) => RBig::from_parts_signed(below, above).into(),
    })
}

/// Exact if the root is. A negative number has odd roots only.
fn fractional_power(base: &Number, exponent: &RBig, context: &dyn Context) -> Value {
    let negative = is_negative(base);
    if negative && !exponent.denominator().bit(0) {
        return Err(undefined());
    }
    let magnitude = match exact_root(base, exponent.denominator()) {
        Some(Int(1)) => Int(1),
        Some(root) => exact_power(&root, exponent.numerator(), context)?,
        None => checked(finite_float(base)?.abs().powf(exponent.to_f64().value()))?,
    };
    Ok(if negative && exponent.numerator().bit(0) { super::basic::negate(&magnitude) } else { magnitude })
}

/// The root of a number's magnitude, if it is rational.
fn exact_root(n: &Number, degree: &UBig) -> Option<Number> {
    let root = |n: &UBig| {
        if n.is_one() {
            return Some(UBig::ONE);
        }
        let degree = usize::try_from(degree).ok().filter(|&degree| degree < n.bit_len())?;
        Some(n.nth_root(degree)).filter(|root| root.pow(degree) == *n)
    };
    let n = ratio(n).ok()?;
    Some(RBig::from_parts(root(&n.numerator().unsigned_abs())?.into(), root(n.denominator())?).into())
}
