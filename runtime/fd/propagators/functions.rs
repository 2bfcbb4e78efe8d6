//! The functions that are not linear: `Z` is a function of `X` and `Y`, mostly by their bounds.
//!
//! The arguments are `X, Y, Z, Defined, Number, Name`. A function of one argument has 0 for `Y`. `Defined` is 1 except
//! under reification, where it is the truth of the function's having a value, and the propagator waits for it.

use super::Kind;
use super::binary::negated_window;
use super::linear::{Relation, Sum};
use crate::fd::domain::Domain;
use crate::fd::int::{Int, MINUS_ONE, ONE, ZERO};
use crate::fd::kernel::{FAILED, Propagator, Solver, Status, Step, require};
use crate::fd::variable::Event;
use crate::term::{Atom, Cell, Functor, Terms};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Times,
    Quotient,
    Div,
    Mod,
    Rem,
    Exact,
    Power,
    Abs,
    Min,
    Max,
    /// Evaluated once its arguments are known, as the next two are.
    Bitwise,
    /// `msb/1` and `lsb/1`.
    BitPosition,
    Popcount,
}

use Function::*;

const FUNCTIONS: [Function; 13] =
    [Times, Quotient, Div, Mod, Rem, Exact, Power, Abs, Min, Max, Bitwise, BitPosition, Popcount];

type Range = (Int, Int);

impl Function {
    pub fn named(functor: Functor) -> Option<Function> {
        Some(match (functor.name().text(), functor.arity()) {
            ("*", 2) => Times,
            ("//", 2) => Quotient,
            ("div", 2) => Div,
            ("mod", 2) => Mod,
            ("rem", 2) => Rem,
            ("rdiv", 2) => Exact,
            ("^", 2) => Power,
            ("abs", 1) => Abs,
            ("min", 2) => Min,
            ("max", 2) => Max,
            ("/\\" | "\\/" | "xor" | "<<" | ">>", 2) => Bitwise,
            ("msb" | "lsb", 1) => BitPosition,
            ("popcount", 1) => Popcount,
            _ => return None,
        })
    }
}

impl Solver<'_> {
    /// The arguments are `X, Y, Z, Defined`.
    pub fn post_function(&mut self, function: Function, name: Atom, [x, y, z, defined]: [Cell; 4]) -> Step {
        let event = if function == Abs { Event::Domain } else { Event::Bounds };
        self.post(Kind::Function, event, &[x, y, z, defined, Cell::small(function as i64), name.into()]).map(drop)
    }

    /// Fails where the function has no value.
    pub fn evaluate(&self, function: Function, name: Atom, x: &Int, y: &Int) -> Step<Int> {
        let arity = match function {
            Quotient | Div | Mod | Rem | Exact if *y == ZERO => return Err(FAILED),
            Times => return Ok(x * y),
            Quotient => return Ok(x.div_toward_zero(y)),
            Div => return Ok(x.div_floor(y)),
            Mod => return Ok(x.modulo(y)),
            Rem => return Ok(x - &(&x.div_toward_zero(y) * y)),
            Exact => return require(x.modulo(y) == ZERO).map(|()| x.div_floor(y)),
            Abs => return Ok(x.abs()),
            Min => return Ok(x.min(y).clone()),
            Max => return Ok(x.max(y).clone()),
            Power if x.abs() == ONE => return Ok(if y.is_even() { ONE } else { x.clone() }),
            Power => require(*y >= ZERO).map(|()| 2)?,
            Bitwise => 2,
            BitPosition => require(*x > ZERO).map(|()| 1)?,
            Popcount => require(*x >= ZERO).map(|()| 1)?,
        };
        Int::of_number(self.m.apply(Functor::new(name, arity), &[x.number(), y.number()][..arity])?).ok_or(FAILED)
    }
}

pub fn run(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [x, y, z, defined, number, name] = s.arguments(propagator);
    match defined.as_small() {
        None => return Ok(Status::Stable),
        Some(0) => return Ok(Status::Entailed),
        Some(_) => s.steps += 4,
    }
    let (function, name) = (FUNCTIONS[number.index()], s.m.atom_of(name)?);
    if let (Some(x), Some(y)) = (s.value(x), s.value(y)) {
        return s.fix(z, &s.evaluate(function, name, &x, &y)?).map(|()| Status::Entailed);
    }
    if matches!(function, Quotient | Div | Mod | Rem | Exact) {
        s.remove(y, 0)?;
    }
    match function {
        Times => times(s, x, y, z),
        Quotient | Div => quotient(s, [x, y, z], function == Div),
        Mod | Rem => remainder(s, [x, y, z], function == Mod),
        Exact => s.post_function(Times, Atom::STAR, [y, z, x, defined]).map(|()| Status::Entailed),
        Power => power(s, x, y, z),
        Abs => abs(s, x, z),
        Min | Max => extreme(s, [x, y, z], function == Max),
        Bitwise => Ok(Status::Stable),
        BitPosition => s.at_least(x, &ONE).map(|()| Status::Unsure),
        Popcount => s.at_least(x, &ZERO).map(|()| Status::Unsure),
    }
}

const NOTHING: Range = (Int::Sup, Int::Inf);

fn hull(a: Range, b: Range) -> Range {
    (a.0.min(b.0), a.1.max(b.1))
}

fn negated((low, high): &Range) -> Range {
    (-high, -low)
}

/// The least and greatest absolute value.
fn magnitudes((low, high): &Range) -> Range {
    (low.clone().max(-high).max(ZERO), low.abs().max(high.abs()))
}

/// The hull of a function that is monotonic in each argument.
fn corners(a: &Range, b: &Range, f: impl Fn(&Int, &Int) -> Range) -> Range {
    hull(hull(f(&a.0, &b.0), f(&a.0, &b.1)), hull(f(&a.1, &b.0), f(&a.1, &b.1)))
}

fn point(value: Int) -> Range {
    (value.clone(), value)
}

/// [`corners`] over the negative and the positive part of a divisor.
fn over_divisors(a: &Range, (low, high): &Range, f: impl Fn(&Int, &Int) -> Range) -> Range {
    let parts = [(low.clone(), high.clone().min(MINUS_ONE)), (low.clone().max(ONE), high.clone())];
    parts.iter().filter(|part| part.0 <= part.1).fold(NOTHING, |range, part| hull(range, corners(a, part, &f)))
}

fn within(s: &mut Solver, x: Cell, (low, high): Range) -> Step {
    s.confine(x, &low, &high)
}

fn times(s: &mut Solver, x: Cell, y: Cell, z: Cell) -> Step<Status> {
    if let Some((a, other)) = s.value(x).map(|a| (a, y)).or_else(|| s.value(y).map(|a| (a, x))) {
        let sum = Sum { terms: vec![(a, other), (MINUS_ONE, z)], constant: ZERO };
        return s.post_sum(sum, Relation::Equal).map(|()| Status::Entailed);
    }
    if x == y {
        return s.post_function(Power, Atom::CARET, [x, Cell::small(2), z, Cell::small(1)]).map(|()| Status::Entailed);
    }
    let products = corners(&s.bounds(x), &s.bounds(y), |a, b| point(a * b));
    within(s, z, products)?;
    let may_be_zero = s.has(&s.view(z), 0);
    for (factor, other) in [(x, y), (y, x)] {
        if !may_be_zero {
            s.remove(factor, 0)?;
        }
        if !may_be_zero || !s.has(&s.view(other), 0) {
            let quotients = over_divisors(&s.bounds(z), &s.bounds(other), |a, b| (a.div_ceil(b), a.div_floor(b)));
            within(s, factor, quotients)?;
        }
    }
    Ok(Status::Unsure)
}

fn quotient(s: &mut Solver, [x, y, z]: [Cell; 3], floors: bool) -> Step<Status> {
    if y == Cell::small(1) {
        return s.equate(x, z).map(|()| Status::Entailed);
    }
    let divide = |a: &Int, b: &Int| point(if floors { a.div_floor(b) } else { a.div_toward_zero(b) });
    let quotients = over_divisors(&s.bounds(x), &s.bounds(y), divide);
    within(s, z, quotients)?;
    let (results, divisors) = (s.bounds(z), s.bounds(y));
    // The dividends that give a quotient. Their ends are monotonic in both, as a divisor's sign is fixed.
    let dividends = over_divisors(&results, &divisors, |q, d| {
        let below = if floors || q.sign() > 0 { q * &d.abs() } else { (&q.previous() * &d.abs()).next() };
        let above = if floors || q.sign() >= 0 { (&q.next() * &d.abs()).previous() } else { q * &d.abs() };
        if d.sign() > 0 { (below, above) } else { (-&above, -&below) }
    });
    within(s, x, dividends)?;
    let dividends = s.bounds(x);
    if divisors.0 == divisors.1 && results.0 == results.1 {
        return Ok(Status::Entailed);
    }
    if dividends.0 >= ZERO && divisors.0 > ZERO && results.0 >= ZERO {
        let most = if results.0 > ZERO { dividends.1.div_floor(&results.0) } else { Int::Sup };
        s.confine(y, &dividends.0.div_floor(&results.1.next()).next(), &most)?;
    }
    Ok(Status::Unsure)
}

fn remainder(s: &mut Solver, [x, y, z]: [Cell; 3], floors: bool) -> Step<Status> {
    let (dividends, divisors) = (s.bounds(x), s.bounds(y));
    let largest = magnitudes(&divisors).1.previous();
    let mut results = match floors {
        true => (divisors.0.next().min(ZERO), divisors.1.previous().max(ZERO)),
        false => (dividends.0.clone().max(-&largest).min(ZERO), dividends.1.clone().min(largest).max(ZERO)),
    };
    let is_natural = dividends.0 >= ZERO && divisors.0 > ZERO;
    if is_natural && dividends.1 < divisors.0 {
        return s.equate(x, z).map(|()| Status::Entailed);
    }
    if is_natural {
        results.1 = results.1.min(dividends.1.clone());
    }
    within(s, z, results)?;
    let results = s.bounds(z);
    // The result has the sign of one argument.
    match (floors, results.0 > ZERO, results.1 < ZERO) {
        (true, true, _) => s.at_least(y, &results.0.next())?,
        (true, _, true) => s.at_most(y, &results.1.previous())?,
        (false, true, _) => s.at_least(x, &results.0)?,
        (false, _, true) => s.at_most(x, &results.1)?,
        _ => {}
    }
    if let (Some(dividend), Some(result)) = (s.value(x), s.value(z))
        && dividend != result
    {
        let multiple = (&dividend - &result).abs();
        s.confine(y, &-&multiple, &multiple)?;
    }
    if divisors.0 == divisors.1 && (floors || is_natural) {
        let divisor = &divisors.0;
        let turn = |range: &Range| if divisor.sign() > 0 { range.clone() } else { negated(range) };
        let (dividends, results) = align(turn(&dividends), turn(&results), &divisor.abs());
        within(s, x, turn(&dividends))?;
        within(s, z, turn(&results))?;
    }
    Ok(Status::Unsure)
}

/// Moves each finite end of the dividends inward, to the first whose residue is among the results.
fn align((mut low, mut high): Range, results: Range, modulus: &Int) -> (Range, Range) {
    let is_result = |residue: &Int| results.0 <= *residue && *residue <= results.1;
    if low.is_finite() && !is_result(&low.modulo(modulus)) {
        low = &low + &(&results.0 - &low).modulo(modulus);
    }
    if high.is_finite() && !is_result(&high.modulo(modulus)) {
        high = &high - &(&high - &results.1).modulo(modulus);
    }
    let in_one_period = low.div_floor(modulus) == high.div_floor(modulus);
    let results = if in_one_period { (low.modulo(modulus), high.modulo(modulus)) } else { results };
    ((low, high), results)
}

/// The least number whose power is at least this one, which is not negative.
fn root_above(n: &Int, degree: &Int) -> Int {
    if *n == ZERO { ZERO } else { n.previous().root(degree).next() }
}

/// Bounds on the powers of numbers that are not negative, where they rise with both.
fn powers(bases: &Range, exponents: &Range) -> Range {
    (bases.0.power(&exponents.0).unwrap_or(ZERO), bases.1.power(&exponents.1).unwrap_or(Int::Sup))
}

fn power(s: &mut Solver, x: Cell, y: Cell, z: Cell) -> Step<Status> {
    let base = s.view(x);
    if !(s.has(&base, 1) || s.has(&base, -1)) || magnitudes(&s.bounds(z)).0 > ONE {
        s.at_least(y, &ZERO)?;
    }
    let (bases, exponents) = (s.bounds(x), s.bounds(y));
    if exponents == point(ZERO) || bases == point(ONE) {
        return s.fix(z, &ONE).map(|()| Status::Entailed);
    }
    if exponents == point(ONE) {
        return s.equate(x, z).map(|()| Status::Entailed);
    }
    if exponents.1 < ZERO {
        s.clamp(x, -1, 1)?;
        s.remove(x, 0)?;
    } else if exponents.0 == exponents.1 {
        return fixed_power(s, x, &exponents.0, z);
    }
    let sizes = magnitudes(&bases);
    let natural = (exponents.0.clone().max(ZERO), exponents.1.clone().max(ZERO));
    let (least, most) = powers(&(sizes.0.clone().max(ONE), sizes.1.clone().max(ONE)), &natural);
    let least = if bases.0 > ZERO { least } else { &most * &Int::Small(bases.0.sign()) };
    s.confine(z, &least, &most)?;
    let results = magnitudes(&s.bounds(z));
    if sizes.0 > ONE {
        require(results.1 > ZERO)?;
        let least = if results.0 > ONE { results.0.previous().logarithm(&sizes.1).next() } else { ZERO };
        s.confine(y, &least, &results.1.logarithm(&sizes.0))?;
    }
    if results.0 > ONE {
        s.at_least(y, &ONE)?;
        (-1..=1).try_for_each(|trivial| s.remove(x, trivial))?;
    }
    if exponents.0 > ZERO {
        let root = results.1.root(&exponents.0);
        s.confine(x, &-&root, &root)?;
    }
    Ok(Status::Unsure)
}

/// The exponent is at least 2.
fn fixed_power(s: &mut Solver, x: Cell, exponent: &Int, z: Cell) -> Step<Status> {
    let (bases, exponents) = (s.bounds(x), point(exponent.clone()));
    if exponent.is_even() {
        within(s, z, powers(&magnitudes(&bases), &exponents))?;
        let (low, high) = s.bounds(z);
        let (least, most) = (root_above(&low, exponent), high.root(exponent));
        if least == ZERO || bases.0 >= ZERO {
            s.confine(x, &if least == ZERO { -&most } else { least }, &most)?;
        } else {
            s.restrict(x, &Domain::new(vec![(-&most, -&least), (least, most)]))?;
        }
        return Ok(if low == high { Status::Entailed } else { Status::Unsure });
    }
    let raised = |n: &Int| n.abs().power(exponent).map(|power| &power * &Int::Small(n.sign()));
    s.confine(z, &raised(&bases.0).unwrap_or(Int::Inf), &raised(&bases.1).unwrap_or(Int::Sup))?;
    let (low, high) = s.bounds(z);
    let below = |n: &Int| if n.sign() >= 0 { n.root(exponent) } else { -&root_above(&-n, exponent) };
    s.confine(x, &-&below(&-&low), &below(&high)).map(|()| Status::Unsure)
}

fn abs(s: &mut Solver, x: Cell, z: Cell) -> Step<Status> {
    let values = s.bounds(x);
    within(s, z, magnitudes(&values))?;
    if values.0 >= ZERO {
        return s.equate(x, z).map(|()| Status::Entailed);
    }
    let (signed, size) = (s.view(x), s.view(z));
    if signed.is_narrow() && size.is_narrow() && x != z {
        let either_sign = |s: &Solver, from, base| s.window(from, base) | negated_window(s, from, base);
        s.keep(&size, |s, base| either_sign(s, &signed, base))?;
        s.keep(&signed, |s, base| either_sign(s, &size, base))?;
    } else {
        for (to, from) in [(z, x), (x, z)] {
            let domain = s.domain(&s.view(from));
            s.restrict(to, &domain.union(&domain.negated()))?;
        }
    }
    // The last step saw `z` as it was before, unless it was bound already.
    Ok(if size.cell.is_var() { Status::Unsure } else { Status::Entailed })
}

/// A minimum is the maximum of the negations, negated.
fn extreme(s: &mut Solver, [x, y, z]: [Cell; 3], is_maximum: bool) -> Step<Status> {
    let turn = |range: Range| if is_maximum { range } else { negated(&range) };
    let (a, b) = (turn(s.bounds(x)), turn(s.bounds(y)));
    within(s, z, turn((a.0.clone().max(b.0.clone()), a.1.clone().max(b.1.clone()))))?;
    let results = turn(s.bounds(z));
    for argument in [x, y] {
        within(s, argument, turn((Int::Inf, results.1.clone())))?;
    }
    for (winner, own, other) in [(x, &a, &b), (y, &b, &a)] {
        // In the second case the loser stays below the result, by its bound.
        if x == y || other.1 <= own.0 || other.1 < results.0 {
            return s.equate(s.m.deref(winner), z).map(|()| Status::Entailed);
        }
    }
    Ok(Status::Unsure)
}
