//! The table of evaluable functors. All are pure but those that ask to be leftmost: the random
//! numbers and the clocks.

use std::cmp::Ordering;
use std::f64::consts;
use std::sync::LazyLock;
use std::time::SystemTime;

use dashu::integer::IBig;
use dashu::rational::RBig;
use hashbrown::HashMap;

use super::float::{self, c, real};
use super::{Context, Value, basic, big, integer, power, random, ratio, rounding};
use crate::term::Number::{self, Float, Int};
use crate::term::{Atom, Cell, Error, Fault, Functor, Part, atom};

#[derive(Clone, Copy)]
enum Function {
    Nullary(fn(&dyn Context) -> Value),
    Unary(fn(&Number, &dyn Context) -> Value),
    Binary(fn(&Number, &Number, &dyn Context) -> Value),
    Ternary(fn(&Number, &Number, &Number) -> Value),
}

use Function::{Binary, Nullary, Ternary, Unary};

const FUNCTIONS: &[(&str, Function)] = &[
    // Any numbers.
    ("+", Binary(basic::add)),
    ("-", Binary(basic::subtract)),
    ("*", Binary(basic::multiply)),
    ("/", Binary(basic::divide)),
    ("**", Binary(power::power)),
    ("^", Binary(power::caret)),
    ("+", Unary(|a, _| Ok(a.clone()))),
    ("-", Unary(|a, _| Ok(basic::negate(a)))),
    ("eval", Unary(|a, _| Ok(a.clone()))),
    ("abs", Unary(|a, _| Ok(basic::abs(a)))),
    ("sign", Unary(|a, _| Ok(basic::sign(a)))),
    ("copysign", Binary(|a, b, _| Ok(basic::copy_sign(a, b)))),
    ("min", Binary(|a, b, _| Ok(basic::extreme(a, b, Ordering::Less)))),
    ("max", Binary(|a, b, _| Ok(basic::extreme(a, b, Ordering::Greater)))),
    // Integers.
    ("//", Binary(|a, b, _| integer::truncating_divide(a, b))),
    ("rem", Binary(|a, b, _| integer::remainder(a, b))),
    ("div", Binary(|a, b, _| integer::flooring_divide(a, b))),
    ("mod", Binary(|a, b, _| integer::modulo(a, b))),
    ("gcd", Binary(|a, b, _| integer::gcd(a, b))),
    ("lcm", Binary(integer::lcm)),
    ("powm", Ternary(integer::modular_power)),
    ("<<", Binary(|a, b, context| integer::shift(a, b, true, context))),
    (">>", Binary(|a, b, context| integer::shift(a, b, false, context))),
    ("/\\", Binary(|a, b, _| integer::binary(a, b, |a, b| Some(a & b), |a, b| a & b))),
    ("\\/", Binary(|a, b, _| integer::binary(a, b, |a, b| Some(a | b), |a, b| a | b))),
    ("xor", Binary(|a, b, _| integer::binary(a, b, |a, b| Some(a ^ b), |a, b| a ^ b))),
    ("\\", Unary(|a, _| Ok((!&*big(a)?).into()))),
    ("msb", Unary(|a, _| integer::most_significant_bit(a))),
    ("lsb", Unary(|a, _| integer::least_significant_bit(a))),
    ("popcount", Unary(|a, _| integer::population_count(a))),
    ("getbit", Binary(|a, b, _| integer::get_bit(a, b))),
    // Rationals.
    ("rdiv", Binary(basic::rational_divide)),
    ("numerator", Unary(|a, _| Ok(ratio(a)?.numerator().clone().into()))),
    ("denominator", Unary(|a, _| Ok(IBig::from(ratio(a)?.denominator().clone()).into()))),
    ("rational", Unary(|a, _| rounding::rational(a))),
    ("rationalize", Unary(|a, _| rounding::rationalize(a))),
    // Rounding.
    ("integer", Unary(|a, _| Ok(rounding::rounded(a, f64::round, RBig::round)))),
    ("round", Unary(rounding::round)),
    ("floor", Unary(|a, context| rounding::to_integer(a, f64::floor, RBig::floor, context))),
    ("ceiling", Unary(|a, context| rounding::to_integer(a, f64::ceil, RBig::ceil, context))),
    ("ceil", Unary(|a, context| rounding::to_integer(a, f64::ceil, RBig::ceil, context))),
    ("truncate", Unary(|a, context| rounding::to_integer(a, f64::trunc, RBig::trunc, context))),
    ("trunc", Unary(|a, context| rounding::to_integer(a, f64::trunc, RBig::trunc, context))),
    ("float_integer_part", Unary(rounding::integer_part)),
    ("float_fractional_part", Unary(rounding::fractional_part)),
    // Floats.
    ("float", Unary(|a, _| real(a, |x| x))),
    ("sqrt", Unary(|a, _| real(a, f64::sqrt))),
    ("exp", Unary(|a, _| real(a, f64::exp))),
    ("log", Unary(|a, context| float::logarithm(a, f64::ln, context))),
    ("log2", Unary(|a, context| float::logarithm(a, f64::log2, context))),
    ("log10", Unary(|a, context| float::logarithm(a, f64::log10, context))),
    ("log", Binary(float::logarithm_in_base)),
    ("sin", Unary(|a, _| real(a, f64::sin))),
    ("cos", Unary(|a, _| real(a, f64::cos))),
    ("tan", Unary(|a, _| real(a, f64::tan))),
    ("cot", Unary(|a, _| real(a, float::cotangent))),
    ("asin", Unary(|a, _| real(a, f64::asin))),
    ("acos", Unary(|a, _| real(a, f64::acos))),
    ("atan", Unary(|a, _| real(a, f64::atan))),
    ("acot", Unary(|a, _| real(a, |x| x.recip().atan()))),
    ("atan", Binary(float::atan2)),
    ("atan2", Binary(float::atan2)),
    ("sinh", Unary(|a, _| real(a, f64::sinh))),
    ("cosh", Unary(|a, _| real(a, f64::cosh))),
    ("tanh", Unary(|a, _| real(a, f64::tanh))),
    ("asinh", Unary(|a, _| real(a, |x| c::asinh(x)))),
    ("acosh", Unary(|a, _| real(a, |x| c::acosh(x)))),
    ("atanh", Unary(|a, _| real(a, |x| c::atanh(x)))),
    ("acoth", Unary(|a, _| real(a, |x| c::atanh(x.recip())))),
    ("erf", Unary(|a, _| real(a, |x| c::erf(x)))),
    ("erfc", Unary(|a, _| real(a, |x| 1.0 - c::erf(x)))),
    ("lgamma", Unary(|a, _| real(a, float::log_gamma))),
    ("nexttoward", Binary(|a, b, _| float::next_toward(a, b))),
    // Constants.
    ("pi", Nullary(|_| Ok(Float(consts::PI)))),
    ("e", Nullary(|_| Ok(Float(consts::E)))),
    ("inf", Nullary(|_| Ok(Float(f64::INFINITY)))),
    ("infinite", Nullary(|_| Ok(Float(f64::INFINITY)))),
    ("nan", Nullary(|_| Ok(Float(f64::NAN)))),
    ("epsilon", Nullary(|_| Ok(Float(f64::EPSILON)))),
    ("max_integer", Nullary(|_| Ok(Int(i64::MAX)))),
    ("min_integer", Nullary(|_| Ok(Int(i64::MIN)))),
    ("max_tagged_integer", Nullary(|_| Ok(Int(Cell::MAX_SMALL)))),
    ("min_tagged_integer", Nullary(|_| Ok(Int(Cell::MIN_SMALL)))),
    // Leftmost.
    ("random", Unary(random::integer_below)),
    ("random_float", Nullary(random::fraction)),
    ("cputime", Nullary(|context| context.require_leftmost().map(|()| Float(c::clock() as f64 / 1e6)))),
    ("realtime", Nullary(|context| context.require_leftmost().map(|()| Int(seconds_since_1970())))),
];

fn seconds_since_1970() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() as i64)
}

fn functor_of(&(name, function): &(&str, Function)) -> Functor {
    let arity = match function {
        Nullary(_) => 0,
        Unary(_) => 1,
        Binary(_) => 2,
        Ternary(_) => 3,
    };
    Functor::new(Atom::new(name), arity)
}

static BY_FUNCTOR: LazyLock<HashMap<Functor, Function>> =
    LazyLock::new(|| FUNCTIONS.iter().map(|entry| (functor_of(entry), entry.1)).collect());

/// `roundtoward/2`, which is no function of numbers: its second argument names a direction.
pub(super) fn round_toward() -> Functor {
    Functor::new(atom!("roundtoward"), 2)
}

/// Every evaluable functor.
pub fn functions() -> impl Iterator<Item = Functor> {
    FUNCTIONS.iter().map(functor_of).chain([round_toward()])
}

/// Whether [`apply`] knows the functor. A term with any other must be evaluated whole.
pub fn is_function(functor: Functor) -> bool {
    BY_FUNCTOR.contains_key(&functor)
}

/// Applies an evaluable functor to as many numbers as its arity.
#[inline]
pub fn apply(function: Functor, arguments: &[Number], context: &impl Context) -> Value {
    const ADD: Functor = Functor::new(Atom::PLUS, 2);
    const SUBTRACT: Functor = Functor::new(Atom::MINUS, 2);
    const MULTIPLY: Functor = Functor::new(Atom::STAR, 2);
    match (function, arguments) {
        (ADD, [a, b]) => basic::add(a, b, context),
        (SUBTRACT, [a, b]) => basic::subtract(a, b, context),
        (MULTIPLY, [a, b]) => basic::multiply(a, b, context),
        _ => apply_from_table(function, arguments, context),
    }
}

fn apply_from_table(function: Functor, arguments: &[Number], context: &dyn Context) -> Value {
    let result = match (BY_FUNCTOR.get(&function), arguments) {
        (Some(Nullary(run)), []) => run(context),
        (Some(Unary(run)), [a]) => run(a, context),
        (Some(Binary(run)), [a, b]) => run(a, b, context),
        (Some(Ternary(run)), [a, b, c]) => run(a, b, c),
        _ => return Err(Error::type_error("evaluable", function)),
    };
    result.map_err(|error| blame(error, function))
}

/// A bad operand is the function's error. An overflow or an undefined result is the predicate's.
#[cold]
fn blame(error: Error, function: Functor) -> Error {
    match &*error.0 {
        Fault::Standard { name: "type_error" | "domain_error", .. } => error.within(function),
        Fault::Standard { parts, .. } if matches!(parts[..], [Part::Name("zero_divisor")]) => error.within(function),
        _ => error,
    }
}
