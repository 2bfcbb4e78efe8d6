//! Predicates on numbers. Compiled code evaluates and compares inline; these serve `call/1`.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::num::FpCategory;

use dashu::base::BitTest;
use dashu::integer::IBig;

use crate::machine::Effect::{Leftmost, Pure};
use crate::machine::{Machine, Registry};
use crate::term::{Atom, Cell, Error, Functor, Number, Outcome, Store, Terms, arith, atom};

pub(super) fn register(r: &mut Registry) {
    // An expression with a random number or a clock in it asks to be leftmost itself.
    r.add("is(-Number, +Expression)", Pure, is, "Number is the value of Expression.");
    r.add("=:=(+A, +B)", Pure, |m| Ok(order(m)? == Some(Equal)), "A and B have equal values.");
    r.add("=\\=(+A, +B)", Pure, |m| Ok(order(m)? != Some(Equal)), "A and B have different values.");
    r.add("<(+A, +B)", Pure, |m| Ok(order(m)? == Some(Less)), "The value of A is less than that of B.");
    r.add(">(+A, +B)", Pure, |m| Ok(order(m)? == Some(Greater)), "The value of A is greater than that of B.");
    r.add("=<(+A, +B)", Pure, |m| Ok(order(m)?.is_some_and(Ordering::is_le)), "The value of A is at most that of B.");
    r.add(">=(+A, +B)", Pure, |m| Ok(order(m)?.is_some_and(Ordering::is_ge)), "The value of A is at least that of B.");
    r.add("succ(?N, ?Next)", Pure, succ, "Next is N + 1, and N is a natural number.");
    r.add("plus(?A, ?B, ?Sum)", Pure, plus, "Sum is A + B. Two of the three integers must be known.");
    r.add("divmod(+A, +B, -Quotient, -Remainder)", Pure, divmod, "Quotient is A div B and Remainder is A mod B.");
    r.add(
        "nth_integer_root_and_remainder(+N, +Integer, -Root, -Remainder)",
        Pure,
        integer_root,
        "Integer is Root ** N + Remainder, with Root as far from zero as it can be.",
    );
    r.add("rational(@Term, -Numerator, -Denominator)", Pure, rational, "Term is this fraction in lowest terms.");
    r.add("float_class(+Float, -Class)", Pure, float_class, "Class is nan, infinite, zero, subnormal or normal.");
    r.add(
        "float_parts(+Float, -Mantissa, -Base, -Exponent)",
        Pure,
        float_parts,
        "Float is Mantissa * Base ** Exponent, where Base is 2 and Mantissa is from 0.5 up to 1.",
    );
    r.add("current_arithmetic_function(?Head)", Pure, current_function, "Head has an evaluable functor.");
    r.add(
        "set_random(+Option)",
        Leftmost,
        set_random,
        "Restarts the random numbers from seed(Integer), seed(random) or state(State).",
    );
    r.add("random_property(?Property)", Leftmost, random_property, "Property is state(State), for set_random/1.");
}

fn unify_number(m: &mut Machine, term: Cell, number: impl Into<Number>) -> Outcome {
    let number = m.number(&number.into());
    m.unify(term, number)
}

fn is(m: &mut Machine) -> Outcome {
    let [result, expression] = m.args();
    unify_number(m, result, m.evaluate(expression)?)
}

fn order(m: &Machine) -> Result<Option<Ordering>, Error> {
    let [a, b] = m.args();
    Ok(arith::compare(&m.evaluate(a)?, &m.evaluate(b)?))
}

fn integer_of(m: &Machine, term: Cell) -> Result<IBig, Error> {
    match m.as_number(term) {
        Some(Number::Int(n)) => Ok(n.into()),
        Some(Number::Big(n)) => Ok(n),
        _ => Err(Error::expected("integer", term)),
    }
}

fn integer_if_bound(m: &Machine, term: Cell) -> Result<Option<IBig>, Error> {
    if term.is_var() { Ok(None) } else { integer_of(m, term).map(Some) }
}

fn succ(m: &mut Machine) -> Outcome {
    let [n, next] = m.args();
    match (n.as_small(), next.as_small()) {
        (Some(n @ 0..Cell::MAX_SMALL), _) if next.is_var() => return m.unify(next, Cell::small(n + 1)),
        (_, Some(next @ 1..)) if n.is_var() => return m.unify(n, Cell::small(next - 1)),
        _ => {}
    }
    let natural = |term| match integer_if_bound(m, term)? {
        Some(value) if value < IBig::ZERO => Err(Error::domain("not_less_than_zero", term)),
        value => Ok(value),
    };
    match (natural(n)?, natural(next)?) {
        (Some(n), _) => unify_number(m, next, n + IBig::ONE),
        (_, Some(next)) => Ok(!next.is_zero() && unify_number(m, n, next - IBig::ONE)?),
        _ => Err(Error::instantiation()),
    }
}

fn plus(m: &mut Machine) -> Outcome {
    let [a, b, sum] = m.args();
    if let (Some(a), Some(b), true) = (a.as_small(), b.as_small(), sum.is_var()) {
        return unify_number(m, sum, Number::Int(a + b));
    }
    match (integer_if_bound(m, a)?, integer_if_bound(m, b)?, integer_if_bound(m, sum)?) {
        (Some(a), Some(b), _) => unify_number(m, sum, a + b),
        (Some(a), _, Some(sum)) => unify_number(m, b, sum - a),
        (_, Some(b), Some(sum)) => unify_number(m, a, sum - b),
        _ => Err(Error::instantiation()),
    }
}

fn divmod(m: &mut Machine) -> Outcome {
    let [a, b, quotient, remainder] = m.args();
    let operand = |term| m.as_number(term).ok_or_else(|| Error::expected("integer", term));
    let (a, b) = (operand(a)?, operand(b)?);
    Ok(unify_number(m, quotient, arith::flooring_divide(&a, &b)?)?
        && unify_number(m, remainder, arith::modulo(&a, &b)?)?)
}

fn integer_root(m: &mut Machine) -> Outcome {
    let [n, integer, root, remainder] = m.args();
    let Ok(degree @ 1..) = usize::try_from(m.integer_of(n)?) else { return Err(Error::domain("not_less_than_one", n)) };
    let integer = integer_of(m, integer)?;
    if integer < IBig::ZERO && !integer_of(m, n)?.bit(0) {
        return Err(Error::evaluation("undefined"));
    }
    let (whole, power) = if degree > integer.bit_len() {
        (integer.signum(), integer.signum())
    } else {
        let whole = integer.nth_root(degree);
        (whole.clone(), whole.pow(degree))
    };
    Ok(unify_number(m, root, whole)? && unify_number(m, remainder, integer - power)?)
}

fn rational(m: &mut Machine) -> Outcome {
    let [term, numerator, denominator] = m.args();
    match m.as_number(term) {
        Some(Number::Rational(r)) => {
            let (above, below) = r.into_parts();
            Ok(unify_number(m, numerator, above)? && unify_number(m, denominator, IBig::from(below))?)
        }
        Some(Number::Int(_) | Number::Big(_)) => Ok(m.unify(numerator, term)? && m.unify(denominator, Cell::small(1))?),
        _ => Ok(false),
    }
}

fn float_class(m: &mut Machine) -> Outcome {
    let [float, class] = m.args();
    let Some(Number::Float(x)) = m.as_number(float) else { return Err(Error::expected("float", float)) };
    let name = match x.classify() {
        FpCategory::Nan => atom!("nan"),
        FpCategory::Infinite => atom!("infinite"),
        FpCategory::Zero => atom!("zero"),
        FpCategory::Subnormal => atom!("subnormal"),
        FpCategory::Normal => atom!("normal"),
    };
    m.unify(class, name.into())
}

fn float_parts(m: &mut Machine) -> Outcome {
    let [float, mantissa, base, exponent] = m.args();
    let number = m.as_number(float).ok_or_else(|| Error::expected("float", float))?;
    let (mut x, mut power) = (arith::nearest_float(&number), 0);
    while x.is_finite() && x != 0.0 && !(0.5..1.0).contains(&x.abs()) {
        (x, power) = if x.abs() < 0.5 { (x * 2.0, power - 1) } else { (x / 2.0, power + 1) };
    }
    Ok(unify_number(m, mantissa, Number::Float(x))?
        && m.unify(base, Cell::small(2))?
        && m.unify(exponent, Cell::small(power))?)
}

fn current_function(m: &mut Machine) -> Outcome {
    let [head] = m.args();
    let (_, head) = m.strip_module(head);
    if !head.is_var() {
        let functor = m.callable(head).ok_or_else(|| Error::type_error("callable", head))?;
        return Ok(arith::functions().any(|function| function == functor));
    }
    let most_general = |function: Functor| {
        let arguments: Vec<Cell> = (0..function.arity()).map(|_| m.fresh_var()).collect();
        m.goal(function.name(), &arguments)
    };
    let heads: Vec<Cell> = arith::functions().map(most_general).collect();
    m.unify_each(head, &heads)
}

fn set_random(m: &mut Machine) -> Outcome {
    let [option] = m.args();
    let &[value] = m.arguments(option) else { return Err(Error::expected("random_option", option)) };
    let value = m.deref(value);
    let low_bits = |kind| {
        let integer = integer_of(m, value).map_err(|_| Error::expected(kind, value))?;
        Ok::<_, Error>(u64::try_from(integer & IBig::from(u64::MAX)).unwrap_or_default())
    };
    let state = match m.functor(option).map_or(Atom::EMPTY, Functor::name).text() {
        "seed" if value == atom!("random").into() => arith::Generator::default().state(),
        "seed" => low_bits("seed")?,
        "state" => low_bits("state")?,
        _ => return Err(Error::domain("random_option", option)),
    };
    m.world().random.set_state(state);
    Ok(true)
}

fn random_property(m: &mut Machine) -> Outcome {
    let [property] = m.args();
    let state = m.number(&IBig::from(m.world().random.state()).into());
    let own = m.compound(atom!("state"), &[state]);
    m.unify(property, own)
}
