//! Conversion to floats, and the functions of floats that have errors of their own.
//!
//! A computed infinity is an overflow and a computed NaN is undefined, whatever the operands were.

use super::{Context, Value, undefined};
use crate::term::{Error, Number};

/// Functions that Rust lacks, or rounds differently from the C library that other Prologs use.
pub mod c {
    // SAFETY: these take and return plain numbers, and are defined for all of them.
    unsafe extern "C" {
        pub safe fn acosh(x: f64) -> f64;
        pub safe fn asinh(x: f64) -> f64;
        pub safe fn atanh(x: f64) -> f64;
        pub safe fn erf(x: f64) -> f64;
        pub safe fn lgamma_r(x: f64, sign: &mut std::ffi::c_int) -> f64;
        pub safe fn nextafter(x: f64, toward: f64) -> f64;
        /// Processor time of the process, which POSIX counts in microseconds.
        pub safe fn clock() -> libc::clock_t;
    }
}

/// The nearest float, or an infinity for a number beyond them all.
#[inline]
pub fn nearest_float(n: &Number) -> f64 {
    match n {
        Number::Int(n) => *n as f64,
        Number::Float(x) => *x,
        Number::Big(n) => n.to_f64().value(),
        Number::Rational(r) => r.to_f64().value(),
    }
}

#[inline]
pub fn to_float(n: &Number) -> Result<f64, Error> {
    let x = nearest_float(n);
    if x.is_finite() || matches!(n, Number::Float(_)) { Ok(x) } else { Err(overflow()) }
}

#[inline]
pub fn checked(x: f64) -> Value {
    if x.is_finite() { Ok(Number::Float(x)) } else { Err(if x.is_nan() { undefined() } else { overflow() }) }
}

fn overflow() -> Error {
    Error::evaluation("float_overflow")
}

/// Applies a function of one float.
#[inline]
pub fn real(n: &Number, function: impl FnOnce(f64) -> f64) -> Value {
    checked(function(finite_float(n)?))
}

/// An operand of a function that takes no infinity or NaN.
#[inline]
pub fn finite_float(n: &Number) -> Result<f64, Error> {
    let x = nearest_float(n);
    checked(x).map(|_| x)
}

pub fn logarithm(n: &Number, function: fn(f64) -> f64, context: &dyn Context) -> Value {
    if context.iso() && to_float(n)? == 0.0 { Err(undefined()) } else { real(n, function) }
}

pub fn logarithm_in_base(base: &Number, n: &Number, context: &dyn Context) -> Value {
    super::basic::divide(&logarithm(n, f64::ln, context)?, &logarithm(base, f64::ln, context)?, context)
}

pub fn cotangent(x: f64) -> f64 {
    if x == 0.0 { f64::NAN } else { 1.0 / x.tan() }
}

pub fn log_gamma(x: f64) -> f64 {
    if x <= 0.0 { f64::INFINITY } else { c::lgamma_r(x, &mut 0) }
}

pub fn atan2(y: &Number, x: &Number, context: &dyn Context) -> Value {
    let (y, x) = (finite_float(y)?, finite_float(x)?);
    if context.iso() && x == 0.0 && y == 0.0 { Err(undefined()) } else { checked(y.atan2(x)) }
}

pub fn next_toward(from: &Number, toward: &Number) -> Value {
    let toward = finite_float(toward)?;
    real(from, |x| c::nextafter(x, toward))
}
