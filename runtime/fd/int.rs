//! Integers of any size with the two infinities: what a bound is when it may not be small.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::IBig;

use crate::term::{Cell, Number, Store, Terms, atom};

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Int {
    Inf,
    Small(i64),
    /// Does not fit in an `i64`.
    Big(IBig),
    Sup,
}

use Int::{Big, Inf, Small, Sup};

pub const ZERO: Int = Small(0);
pub const ONE: Int = Small(1);
pub const MINUS_ONE: Int = Small(-1);

impl From<IBig> for Int {
    fn from(n: IBig) -> Int {
        i64::try_from(&n).map_or(Big(n), Small)
    }
}

impl Int {
    /// The value of a term that is an integer.
    #[inline]
    pub fn of(terms: &impl Terms, term: Cell) -> Option<Int> {
        Int::of_number(terms.as_number(term)?)
    }

    #[inline]
    pub fn of_number(number: Number) -> Option<Int> {
        match number {
            Number::Int(n) => Some(Small(n)),
            Number::Big(n) => Some(Big(n)),
            _ => None,
        }
    }

    /// The value of an integer, `inf` or `sup`.
    pub fn of_bound(terms: &impl Terms, term: Cell) -> Option<Int> {
        match terms.deref(term).as_atom() {
            Some(name) if name == atom!("inf") => Some(Inf),
            Some(name) if name == atom!("sup") => Some(Sup),
            _ => Int::of(terms, term),
        }
    }

    pub fn term(&self, store: &mut impl Store) -> Cell {
        match self {
            Inf => atom!("inf").into(),
            Sup => atom!("sup").into(),
            Small(n) => store.integer(*n),
            Big(n) => store.number(&Number::Big(n.clone())),
        }
    }

    /// It is finite.
    pub fn number(&self) -> Number {
        self.big().into()
    }

    fn big(&self) -> IBig {
        match self {
            Small(n) => IBig::from(*n),
            Big(n) => n.clone(),
            Inf | Sup => IBig::ZERO,
        }
    }

    pub fn is_finite(&self) -> bool {
        !matches!(self, Inf | Sup)
    }

    pub fn sign(&self) -> i64 {
        match self {
            Inf => -1,
            Sup => 1,
            Small(n) => n.signum(),
            Big(n) => n.cmp(&IBig::ZERO) as i64,
        }
    }

    fn infinity(sign: i64) -> Int {
        match sign {
            0 => ZERO,
            ..0 => Inf,
            _ => Sup,
        }
    }

    pub fn abs(&self) -> Int {
        if self.sign() < 0 { -self } else { self.clone() }
    }

    pub fn next(&self) -> Int {
        self + &ONE
    }

    pub fn previous(&self) -> Int {
        self + &MINUS_ONE
    }

    /// The divisor is not zero. With an infinity, the result is the limit.
    pub fn div_floor(&self, divisor: &Int) -> Int {
        let sign = self.sign() * divisor.sign();
        match (self, divisor) {
            (Inf | Sup, _) => Int::infinity(sign),
            (_, Inf | Sup) => Small(sign.min(0)),
            (&Small(a), &Small(b)) if a != i64::MIN => Small(a / b - i64::from(sign < 0 && a % b != 0)),
            _ => {
                let (a, b) = (self.big(), divisor.big());
                (&a / &b - IBig::from(u8::from(sign < 0 && &a % &b != IBig::ZERO))).into()
            }
        }
    }

    pub fn div_ceil(&self, divisor: &Int) -> Int {
        -&(-self).div_floor(divisor)
    }

    pub fn div_toward_zero(&self, divisor: &Int) -> Int {
        if self.sign() * divisor.sign() < 0 { self.div_ceil(divisor) } else { self.div_floor(divisor) }
    }

    /// Both are finite, and the result has the sign of the divisor.
    pub fn modulo(&self, divisor: &Int) -> Int {
        self - &(&self.div_floor(divisor) * divisor)
    }

    pub fn is_even(&self) -> bool {
        self.modulo(&Small(2)) == ZERO
    }

    pub fn gcd(&self, other: &Int) -> Int {
        let (mut a, mut b) = (self.abs(), other.abs());
        while b != ZERO {
            (a, b) = (b.clone(), a.modulo(&b));
        }
        a
    }

    /// The length in bits of a finite number's magnitude.
    pub fn bits(&self) -> usize {
        self.big().unsigned_abs().bit_len()
    }

    /// A power of a number that is not negative, or `None` if it is finite but too long to be of use as a bound.
    pub fn power(&self, exponent: &Int) -> Option<Int> {
        const LONGEST: usize = 1 << 16;
        match (self, exponent) {
            (_, Small(0)) | (Small(1), _) => Some(ONE),
            (Small(0), _) => Some(ZERO),
            (Sup, _) | (_, Sup) => Some(Sup),
            (_, &Small(n)) if self.bits().saturating_mul(n as usize) <= LONGEST => {
                Some(self.big().pow(n as usize).into())
            }
            _ => None,
        }
    }

    /// The greatest number whose power is at most this one, which is not negative. The degree is positive.
    pub fn root(&self, degree: &Int) -> Int {
        match (self, degree) {
            (Sup | Small(0), _) => self.clone(),
            (_, &Small(n)) if (n as usize) < self.bits() => {
                IBig::from(self.big().unsigned_abs().nth_root(n as usize)).into()
            }
            _ => ONE,
        }
    }

    /// The greatest exponent that takes a base of at least 2 no further than this number, which is positive.
    pub fn logarithm(&self, base: &Int) -> Int {
        match (self, base) {
            (Sup, _) => Sup,
            (_, Sup) => ZERO,
            _ => Small(self.big().unsigned_abs().ilog(&base.big().unsigned_abs()) as i64),
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        let rank = |n: &Int| match n {
            Small(_) => 0,
            Big(_) => n.sign(),
            Inf | Sup => 2 * n.sign(),
        };
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            _ => rank(self).cmp(&rank(other)),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        self * &MINUS_ONE
    }
}

/// Of two infinities, the left one wins.
impl Add for &Int {
    type Output = Int;

    fn add(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) if a.checked_add(*b).is_some() => Small(a + b),
            (Inf | Sup, _) => self.clone(),
            (_, Inf | Sup) => other.clone(),
            _ => (self.big() + other.big()).into(),
        }
    }
}

impl Sub for &Int {
    type Output = Int;

    fn sub(self, other: &Int) -> Int {
        self + &-other
    }
}

/// Zero times an infinity is zero.
impl Mul for &Int {
    type Output = Int;

    fn mul(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) if a.checked_mul(*b).is_some() => Small(a * b),
            (Inf | Sup, _) | (_, Inf | Sup) => Int::infinity(self.sign() * other.sign()),
            _ => (self.big() * other.big()).into(),
        }
    }
}
