//! A number outside any heap, always in its narrowest form.

use dashu::integer::IBig;
use dashu::rational::RBig;

#[derive(Clone, PartialEq, Debug)]
pub enum Number {
    Int(i64),
    /// Does not fit in an `i64`.
    Big(IBig),
    /// Its denominator is not 1.
    Rational(Box<RBig>),
    Float(f64),
}

impl From<IBig> for Number {
    fn from(n: IBig) -> Number {
        match i64::try_from(&n) {
            Ok(small) => Number::Int(small),
            Err(_) => Number::Big(n),
        }
    }
}

impl From<RBig> for Number {
    fn from(r: RBig) -> Number {
        if r.denominator().is_one() { r.into_parts().0.into() } else { Number::Rational(Box::new(r)) }
    }
}
