//! The functions that take only integers: division, divisors and bits.

use std::borrow::Cow;

use dashu::base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu::integer::fast_div::ConstDivisor;
use dashu::integer::{IBig, UBig};

use super::{Context, Value, admit_bits, big, bits, is_negative, zero_divisor};
use crate::term::Error;
use crate::term::Number::{self, Int};

/// Tries `small`, which declines when the result does not fit.
#[inline]
pub fn binary(
    a: &Number,
    b: &Number,
    small: impl FnOnce(i64, i64) -> Option<i64>,
    large: impl FnOnce(&IBig, &IBig) -> IBig,
) -> Value {
    if let (Int(a), Int(b)) = (a, b)
        && let Some(result) = small(*a, *b)
    {
        return Ok(Int(result));
    }
    Ok(large(&*big(a)?, &*big(b)?).into())
}

#[inline]
fn division(
    a: &Number,
    b: &Number,
    small: impl FnOnce(i64, i64) -> Option<i64>,
    large: impl FnOnce(&IBig, &IBig) -> IBig,
) -> Value {
    if matches!(b, Int(0)) {
        big(a)?;
        return Err(zero_divisor());
    }
    binary(a, b, small, large)
}

pub fn truncating_divide(a: &Number, b: &Number) -> Value {
    division(a, b, i64::checked_div, |a, b| a / b)
}

pub fn remainder(a: &Number, b: &Number) -> Value {
    division(a, b, i64::checked_rem, |a, b| a % b)
}

pub fn flooring_divide(a: &Number, b: &Number) -> Value {
    let small = |a: i64, b: i64| Some(a.checked_div(b)? - i64::from(a % b != 0 && (a < 0) != (b < 0)));
    division(a, b, small, |a, b| {
        let (quotient, rest) = a.div_rem(b);
        if rest.is_zero() || rest.sign() == b.sign() { quotient } else { quotient - IBig::ONE }
    })
}

pub fn modulo(a: &Number, b: &Number) -> Value {
    let small = |a: i64, b: i64| a.checked_rem(b).map(|r| if r != 0 && (r < 0) != (b < 0) { r + b } else { r });
    division(a, b, small, |a, b| {
        let rest = a % b;
        if rest.is_zero() || rest.sign() == b.sign() { rest } else { rest + b }
    })
}

pub fn gcd(a: &Number, b: &Number) -> Value {
    let small = |a: i64, b: i64| match (a.unsigned_abs(), b.unsigned_abs()) {
        (0, 0) => Some(0),
        (a, b) => a.gcd(b).try_into().ok(),
    };
    binary(a, b, small, |a, b| a.gcd(b).into())
}

pub fn lcm(a: &Number, b: &Number, context: &dyn Context) -> Value {
    match gcd(a, b)? {
        Int(0) => Ok(Int(0)),
        divisor => Ok(super::basic::abs(&super::basic::multiply(&truncating_divide(a, &divisor)?, b, context)?)),
    }
}

/// A negative distance shifts the other way.
pub fn shift(a: &Number, distance: &Number, left: bool, context: &dyn Context) -> Value {
    let n = big(a)?;
    let places = usize::try_from((&*big(distance)?).unsigned_abs()).unwrap_or(usize::MAX);
    if n.is_zero() {
        Ok(Int(0))
    } else if left != is_negative(distance) {
        admit_bits(bits(a).saturating_add(places), context)?;
        Ok((&*n << places).into())
    } else if places > bits(a) {
        Ok(Int(-i64::from(is_negative(a))))
    } else {
        Ok((&*n >> places).into())
    }
}

fn natural(n: &Number) -> Result<Cow<'_, UBig>, Error> {
    let converted = match big(n)? {
        Cow::Borrowed(n) => n.as_ubig().map(Cow::Borrowed),
        Cow::Owned(n) => UBig::try_from(n).ok().map(Cow::Owned),
    };
    converted.ok_or_else(|| Error::domain("not_less_than_zero", n.clone()))
}

pub fn positive(n: &Number) -> Result<Cow<'_, UBig>, Error> {
    if *big(n)? < IBig::ONE { Err(Error::domain("not_less_than_one", n.clone())) } else { natural(n) }
}

pub fn most_significant_bit(n: &Number) -> Value {
    Ok(Int(positive(n)?.bit_len() as i64 - 1))
}

pub fn least_significant_bit(n: &Number) -> Value {
    Ok(Int(positive(n)?.trailing_zeros().unwrap_or(0) as i64))
}

pub fn population_count(n: &Number) -> Value {
    Ok(Int(natural(n)?.count_ones() as i64))
}

pub fn get_bit(n: &Number, place: &Number) -> Value {
    let (n, place) = (natural(n)?, natural(place)?);
    Ok(Int(usize::try_from(&*place).is_ok_and(|place| n.bit(place)).into()))
}

pub fn modular_power(base: &Number, exponent: &Number, modulus: &Number) -> Value {
    let (base, exponent, modulus) = (natural(base)?, natural(exponent)?, positive(modulus)?);
    if modulus.is_one() {
        return Ok(Int(0));
    }
    let ring = ConstDivisor::new(modulus.into_owned());
    Ok(IBig::from(ring.reduce(base.into_owned()).pow(&exponent).residue()).into())
}
