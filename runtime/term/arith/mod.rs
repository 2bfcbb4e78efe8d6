//! Evaluation of arithmetic. Compiled code handles small integers and floats itself and calls this
//! for everything else.
//!
//! Every result is in its narrowest form, and none is computed before its size has been admitted.

mod basic;
mod evaluate;
mod float;
mod functions;
mod integer;
mod power;
mod random;
mod rounding;

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu::base::BitTest;
use dashu::integer::IBig;
use dashu::rational::RBig;

pub use evaluate::evaluate;
pub use float::nearest_float;
pub use functions::{apply, functions, is_function};
pub use integer::{flooring_divide, modulo};
pub use random::Generator;

use super::{Error, Number};

/// What evaluation needs from the machine that runs it.
pub trait Context {
    fn iso(&self) -> bool;

    /// Whether a quotient or a negative power of integers is exact.
    fn prefers_rationals(&self) -> bool;

    /// An error unless the task is the root. Ask before reading a clock.
    fn require_leftmost(&self) -> Result<(), Error>;

    /// An error unless a random number may be drawn now.
    fn may_draw(&self) -> Result<(), Error> {
        self.require_leftmost()
    }

    /// An error if a number of this size would pass the stack limit. Ask before computing it.
    fn admit(&self, bytes: usize) -> Result<(), Error>;

    fn generator(&self) -> &Generator;
}

type Value = Result<Number, Error>;

/// Order by value, as `</2` sees it; `None` if either is not a number (NaN). A float is compared
/// with the float that is nearest to the other number, as in ISO and SWI-Prolog 9.0.
#[inline]
pub fn compare(a: &Number, b: &Number) -> Option<Ordering> {
    match (a, b) {
        (Number::Int(a), Number::Int(b)) => Some(a.cmp(b)),
        (Number::Float(_), _) | (_, Number::Float(_)) => nearest_float(a).partial_cmp(&nearest_float(b)),
        _ => compare_exact(a, b),
    }
}

fn compare_exact(a: &Number, b: &Number) -> Option<Ordering> {
    match (a, b) {
        (Number::Rational(_), _) | (_, Number::Rational(_)) => Some(ratio(a).ok()?.cmp(&ratio(b).ok()?)),
        _ => Some(big(a).ok()?.cmp(&big(b).ok()?)),
    }
}

/// An operand that must be an integer.
fn big(n: &Number) -> Result<Cow<'_, IBig>, Error> {
    match n {
        Number::Int(n) => Ok(Cow::Owned(IBig::from(*n))),
        Number::Big(n) => Ok(Cow::Borrowed(n)),
        _ => Err(Error::type_error("integer", n.clone())),
    }
}

/// An operand that must be an integer or a rational.
fn ratio(n: &Number) -> Result<Cow<'_, RBig>, Error> {
    match n {
        Number::Int(n) => Ok(Cow::Owned(RBig::from(*n))),
        Number::Big(n) => Ok(Cow::Owned(RBig::from(n.clone()))),
        Number::Rational(r) => Ok(Cow::Borrowed(r)),
        Number::Float(_) => Err(Error::type_error("rational", n.clone())),
    }
}

fn is_negative(n: &Number) -> bool {
    compare(n, &Number::Int(0)) == Some(Ordering::Less)
}

/// About how many bits a number takes.
fn bits(n: &Number) -> usize {
    match n {
        Number::Int(n) => (u64::BITS - n.unsigned_abs().leading_zeros()) as usize,
        Number::Big(n) => n.bit_len(),
        Number::Rational(r) => r.numerator().bit_len() + r.denominator().bit_len(),
        Number::Float(_) => 64,
    }
}

/// Asks for the room to compute a result of this many bits.
fn admit_bits(bits: usize, context: &dyn Context) -> Result<(), Error> {
    /// Smaller results are left to the heap's own check.
    const NEGLIGIBLE_BITS: usize = 1 << 16;
    /// The operands, the scratch space, the result and its box are all alive at once.
    const COPIES: usize = 4;
    if bits < NEGLIGIBLE_BITS { Ok(()) } else { context.admit(bits / 8 * COPIES) }
}

fn zero_divisor() -> Error {
    Error::evaluation("zero_divisor")
}

fn undefined() -> Error {
    Error::evaluation("undefined")
}
