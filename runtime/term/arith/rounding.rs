//! From floats to integers and rationals, and the directed rounding of `roundtoward/2`.

use std::cmp::Ordering;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::float::{checked, nearest_float};
use super::{Context, Value, apply, ratio, undefined};
use crate::term::Number::{self, Float, Int, Rational};
use crate::term::{Error, Functor};

/// ISO defines the rounding functions on floats alone.
fn require_float(n: &Number, context: &dyn Context) -> Result<(), Error> {
    if context.iso() && !matches!(n, Float(_)) { Err(Error::type_error("float", n.clone())) } else { Ok(()) }
}

pub fn to_integer(
    n: &Number,
    on_float: fn(f64) -> f64,
    on_rational: fn(&RBig) -> IBig,
    context: &dyn Context,
) -> Value {
    require_float(n, context)?;
    match n {
        Float(x) if !x.is_finite() && context.iso() => Err(undefined()),
        _ => Ok(rounded(n, on_float, on_rational)),
    }
}

/// An infinity or NaN stays as it is.
pub fn rounded(n: &Number, on_float: fn(f64) -> f64, on_rational: fn(&RBig) -> IBig) -> Number {
    match n {
        Float(x) if x.abs() < i64::MAX as f64 => Int(on_float(*x) as i64),
        Float(x) => exact(*x).map_or(Float(*x), Number::from),
        Rational(r) => on_rational(r).into(),
        _ => n.clone(),
    }
}

/// A half goes up under ISO, and otherwise away from zero.
pub fn round(n: &Number, context: &dyn Context) -> Value {
    let half_up = |x: f64| if x - x.floor() >= 0.5 { x.ceil() } else { x.floor() };
    to_integer(n, if context.iso() { half_up } else { f64::round }, RBig::round, context)
}

pub fn integer_part(n: &Number, context: &dyn Context) -> Value {
    require_float(n, context)?;
    match n {
        Float(x) => checked(x.trunc()),
        _ => Ok(ratio(n)?.trunc().into()),
    }
}

pub fn fractional_part(n: &Number, context: &dyn Context) -> Value {
    require_float(n, context)?;
    match n {
        Float(x) if x.is_infinite() => Ok(Float(0f64.copysign(*x))),
        Float(x) => checked(x.fract().copysign(*x)),
        _ => Ok(ratio(n)?.fract().into()),
    }
}

fn exact(x: f64) -> Result<RBig, Error> {
    RBig::try_from(x).map_err(|_| if x.is_nan() { undefined() } else { Error::evaluation("rational_overflow") })
}

pub fn rational(n: &Number) -> Value {
    match n {
        Float(x) => Ok(exact(*x)?.into()),
        _ => Ok(n.clone()),
    }
}

/// The first convergent of the continued fraction that rounds to the float.
pub fn rationalize(n: &Number) -> Value {
    let Float(x) = *n else { return Ok(n.clone()) };
    let mut rest = exact(x)?;
    let (mut previous, mut current) = ((IBig::ZERO, IBig::ONE), (IBig::ONE, IBig::ZERO));
    loop {
        let (whole, fraction) = rest.split_at_point();
        let next = (&whole * &current.0 + previous.0, &whole * &current.1 + previous.1);
        (previous, current) = (current, next);
        let convergent = RBig::from_parts_signed(current.0.clone(), current.1.clone());
        if fraction.is_zero() || convergent.to_f64().value() == x {
            return Ok(convergent.into());
        }
        rest = RBig::ONE / fraction;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Nearest,
    Positive,
    Negative,
    Zero,
}

impl Direction {
    pub fn named(name: &str) -> Option<Direction> {
        match name {
            "to_nearest" => Some(Direction::Nearest),
            "to_positive" => Some(Direction::Positive),
            "to_negative" => Some(Direction::Negative),
            "to_zero" => Some(Direction::Zero),
            _ => None,
        }
    }
}

/// Like [`apply`], with a float result rounded in `direction`. Where the exact result is out of
/// reach, the nearest float is moved one step, which still bounds it.
pub fn apply_directed(function: Functor, arguments: &[Number], direction: Direction, context: &impl Context) -> Value {
    let nearest = apply(function, arguments, context)?;
    let Float(x) = nearest else { return Ok(nearest) };
    let upward = match direction {
        Direction::Nearest => return Ok(nearest),
        _ if !x.is_finite() => return Ok(nearest),
        Direction::Zero if x == 0.0 => return Ok(nearest),
        Direction::Zero => x < 0.0,
        Direction::Positive => true,
        Direction::Negative => false,
    };
    match (side_of_exact_result(function, arguments, x), upward) {
        (Some(Ordering::Greater) | None, true) => checked(x.next_up()),
        (Some(Ordering::Less) | None, false) => checked(x.next_down()),
        _ => Ok(nearest),
    }
}

/// Where the exact result lies in relation to the float `nearest`, if that can be told.
fn side_of_exact_result(function: Functor, arguments: &[Number], nearest: f64) -> Option<Ordering> {
    let operands: Vec<RBig> =
        arguments.iter().map(|n| Some(ratio(&rational(n).ok()?).ok()?.into_owned())).collect::<Option<_>>()?;
    let result = exact(nearest).ok()?;
    match (function.name().text(), &operands[..]) {
        ("+", [a, b]) => Some((a + b).cmp(&result)),
        ("-", [a, b]) => Some((a - b).cmp(&result)),
        ("*", [a, b]) => Some((a * b).cmp(&result)),
        ("/", [a, b]) => Some((a / b).cmp(&result)),
        ("float", [a]) => Some(a.cmp(&result)),
        ("sqrt", [a]) => Some(a.cmp(&(&result * &result))),
        ("pi" | "e", []) => Some(Ordering::Greater),
        ("+" | "-" | "abs" | "sign" | "eval" | "min" | "max" | "copysign" | "nexttoward", _)
        | ("float_integer_part" | "float_fractional_part", _)
        | (_, []) => Some(Ordering::Equal),
        // The elementary functions are exact at their trivial points, such as exp(0) and log(1).
        (_, [_]) if matches!(nearest_float(&arguments[0]), 0.0 | 1.0) && matches!(nearest, 0.0 | 1.0) => {
            Some(Ordering::Equal)
        }
        _ => None,
    }
}
