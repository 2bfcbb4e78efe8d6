//! Sums of multiples of variables, compared with a constant, by their bounds.
//!
//! The arguments are `Constant, A1, X1, A2, X2, ...`, and no variable occurs twice. A sum that is down to two variables
//! with unit coefficients gives way to a propagator of `binary.rs`, which for an equation sees holes too.

use hashbrown::HashMap;

use super::Kind;
use crate::fd::int::{Int, MINUS_ONE, ONE, ZERO};
use crate::fd::kernel::{Propagator, Solver, Status, Step, require};
use crate::fd::variable::Event;
use crate::term::{Cell, Store, Terms};

/// How a [`Sum`] compares with zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Differs,
    AtMost,
}

#[derive(Clone)]
pub struct Sum {
    pub terms: Vec<(Int, Cell)>,
    pub constant: Int,
}

impl Sum {
    pub fn constant(constant: Int) -> Sum {
        Sum { terms: Vec::new(), constant }
    }

    pub fn variable(x: Cell) -> Sum {
        Sum { terms: vec![(ONE, x)], constant: ZERO }
    }

    pub fn times(mut self, factor: &Int) -> Sum {
        self.terms.iter_mut().for_each(|(a, _)| *a = &*a * factor);
        Sum { constant: &self.constant * factor, ..self }
    }

    pub fn plus(mut self, other: Sum) -> Sum {
        self.terms.extend(other.terms);
        Sum { constant: &self.constant + &other.constant, ..self }
    }

    pub fn minus(self, other: Sum) -> Sum {
        self.plus(other.times(&MINUS_ONE))
    }

    /// The comparison that holds when this one does not.
    pub fn negation(self, relation: Relation) -> (Sum, Relation) {
        match relation {
            Relation::Equal => (self, Relation::Differs),
            Relation::Differs => (self, Relation::Equal),
            Relation::AtMost => (Sum::constant(ONE).minus(self), Relation::AtMost),
        }
    }

    /// `X` and `Y`, if the terms are `X - Y`.
    pub fn difference(&self) -> Option<[Cell; 2]> {
        match self.terms[..] {
            [(Int::Small(1), x), (Int::Small(-1), y)] | [(Int::Small(-1), y), (Int::Small(1), x)] => Some([x, y]),
            _ => None,
        }
    }
}

impl Solver<'_> {
    /// Leaves each unbound variable once, where it first occurs, unless its coefficient is zero.
    pub fn simplify(&mut self, sum: &mut Sum) -> Step {
        const MOST_SCANNED: usize = 16;
        let is_long = sum.terms.len() > MOST_SCANNED;
        let (mut places, mut kept) = (HashMap::new(), 0);
        for i in 0..sum.terms.len() {
            let (a, x) = (sum.terms[i].0.clone(), self.constrain(sum.terms[i].1)?);
            if let Some(value) = self.value(x) {
                sum.constant = &sum.constant + &(&a * &value);
                continue;
            }
            let place = match is_long {
                true => *places.entry(x).or_insert(kept),
                false => sum.terms[..kept].iter().position(|term| term.1 == x).unwrap_or(kept),
            };
            if place == kept {
                sum.terms[kept] = (a, x);
                kept += 1;
            } else {
                sum.terms[place].0 = &sum.terms[place].0 + &a;
            }
        }
        sum.terms.truncate(kept);
        sum.terms.retain(|(a, _)| *a != ZERO);
        Ok(())
    }

    /// Simplifies a comparison, and divides it by its common factor. Gives its truth, if that is then plain.
    pub fn reduce(&mut self, sum: &mut Sum, relation: Relation) -> Step<Option<bool>> {
        self.simplify(sum)?;
        let factor = sum.terms.iter().fold(ZERO, |factor, (a, _)| if factor == ONE { factor } else { factor.gcd(a) });
        if factor == ZERO {
            return Ok(Some(match relation {
                Relation::Equal => sum.constant == ZERO,
                Relation::Differs => sum.constant != ZERO,
                Relation::AtMost => sum.constant <= ZERO,
            }));
        }
        if factor != ONE {
            if relation != Relation::AtMost && sum.constant.modulo(&factor) != ZERO {
                return Ok(Some(relation == Relation::Differs));
            }
            sum.terms.iter_mut().for_each(|(a, _)| *a = a.div_floor(&factor));
            sum.constant = sum.constant.div_ceil(&factor);
        }
        Ok(None)
    }

    pub fn post_sum(&mut self, mut sum: Sum, relation: Relation) -> Step {
        if let Some(truth) = self.reduce(&mut sum, relation)? {
            return require(truth);
        }
        let right = -&sum.constant;
        if let [(ref a, x)] = sum.terms[..] {
            let value = &right * a;
            return match relation {
                Relation::Equal => self.fix(x, &value),
                Relation::Differs => self.exclude(x, &value),
                Relation::AtMost if *a == ONE => self.at_most(x, &value),
                Relation::AtMost => self.at_least(x, &value),
            };
        }
        if let Some([x, y]) = sum.difference() {
            let c = right.term(self.m);
            return self.post_difference([x, y, c], relation);
        }
        if let (Relation::Equal, [(a, x), (b, y)]) = (relation, &sum.terms[..])
            && a == b
        {
            let c = (&right * a).term(self.m);
            return self.post(Kind::Mirror, Event::Domain, &[*x, *y, c]).map(drop);
        }
        let mut arguments = vec![right.term(self.m)];
        arguments.extend(sum.terms.iter().flat_map(|(a, x)| [a.term(self.m), *x]));
        match relation {
            Relation::Equal => self.post(Kind::SumEqual, Event::Bounds, &arguments),
            Relation::Differs => self.post(Kind::SumDiffers, Event::Value, &arguments),
            Relation::AtMost => self.post(Kind::SumAtMost, Event::Bounds, &arguments),
        }
        .map(drop)
    }

    /// Compares `X` with `Y + C`.
    pub fn post_difference(&mut self, arguments: [Cell; 3], relation: Relation) -> Step {
        match relation {
            Relation::Equal => self.post(Kind::Offset, Event::Domain, &arguments),
            Relation::Differs => self.post(Kind::Differ, Event::Value, &arguments),
            Relation::AtMost => self.post(Kind::AtMost, Event::Bounds, &arguments),
        }
        .map(drop)
    }

    /// Replaces a sum in which two variables have been unified.
    pub fn merge_repeated_variables(&mut self, propagator: Propagator) -> Step {
        let relation = match self.kind(propagator) {
            _ if !self.is_alive(propagator) => return Ok(()),
            Kind::SumEqual => Relation::Equal,
            Kind::SumDiffers => Relation::Differs,
            Kind::SumAtMost => Relation::AtMost,
            _ => return Ok(()),
        };
        let (sum, unbound) = (read(self, propagator)?, unbound(self, propagator).count());
        if sum.terms.len() < unbound {
            self.kill(propagator);
            self.post_sum(sum, relation)?;
        }
        Ok(())
    }
}

/// Where each coefficient is. Its variable follows it.
#[inline(always)]
fn terms(s: &Solver, propagator: Propagator) -> impl Iterator<Item = usize> + use<> {
    let places = s.places(propagator);
    (0..places.len() / 2).map(move |i| places.start + 1 + 2 * i)
}

fn unbound(s: &Solver, propagator: Propagator) -> impl Iterator<Item = usize> {
    terms(s, propagator).filter(|&at| s.m.deref(s.at(at + 1)).is_var())
}

fn read(s: &mut Solver, propagator: Propagator) -> Step<Sum> {
    let [right] = s.arguments(propagator);
    let terms = terms(s, propagator).map(|at| (s.bound(s.at(at)), s.at(at + 1))).collect();
    let mut sum = Sum { terms, constant: -&s.bound(right) };
    s.simplify(&mut sum)?;
    Ok(sum)
}

pub fn differs(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    if unbound(s, propagator).nth(1).is_some() {
        return Ok(Status::Stable);
    }
    if let Some(Survey { rest, unbound: count, last: [(a, x), _], .. }) = survey(s, propagator) {
        match count {
            0 => require(rest != 0)?,
            _ if rest.checked_rem(a) == Some(0) => s.remove(x, rest / a)?,
            _ => {}
        }
        return Ok(Status::Entailed);
    }
    let sum = read(s, propagator)?;
    s.post_sum(sum, Relation::Differs).map(|()| Status::Entailed)
}

/// A sum in machine integers.
struct Survey {
    /// How far the sum may rise from its least value, and fall from its greatest, before it passes the constant.
    rise: i64,
    fall: i64,
    /// The most that one term can vary.
    widest: i64,
    unbound: usize,
    /// The constant less the bound terms, and the last two of the others.
    rest: i64,
    last: [(i64, Cell); 2],
}

/// `None` if something is infinite or overflows.
#[inline(always)]
fn survey(s: &Solver, propagator: Propagator) -> Option<Survey> {
    let (right, pairs) = s.m.cells()[s.places(propagator)].split_first()?;
    let (mut rest, mut least, mut most) = (right.as_small()?, 0i64, 0i64);
    let (mut widest, mut unbound, mut last) = (0, 0, [(0, Cell::NIL); 2]);
    for &[a, x] in pairs.as_chunks::<2>().0 {
        let (a, x) = (a.as_small()?, s.view(x));
        if !x.is_small() {
            return None;
        }
        let from = a.checked_mul(x.low)?;
        if x.low == x.high {
            rest = rest.checked_sub(from)?;
            continue;
        }
        let to = a.checked_mul(x.high)?;
        let (from, to) = (from.min(to), from.max(to));
        (least, most) = (least.checked_add(from)?, most.checked_add(to)?);
        (widest, unbound, last) = (widest.max(to.checked_sub(from)?), unbound + 1, [(a, x.cell), last[0]]);
    }
    let (rise, fall) = (rest.checked_sub(least)?, most.checked_sub(rest)?);
    (rest != i64::MIN).then_some(Survey { rise, fall, widest, unbound, rest, last })
}

/// Lets no term rise from its least value, or fall from its greatest, by more than these.
#[inline(always)]
fn tighten(s: &mut Solver, propagator: Propagator, rise: i64, fall: i64) -> Step {
    for at in terms(s, propagator) {
        let (a, x) = (s.saturated(s.at(at)), s.view(s.at(at + 1)));
        let (size, width) = (a.abs(), x.high - x.low);
        if size * width > rise.min(fall) {
            let (up, down) = if a > 0 { (rise, fall) } else { (fall, rise) };
            let (up, down) = if size == 1 { (up, down) } else { (up / size, down / size) };
            s.clamp(x.cell, x.high - down.min(width), x.low + up.min(width))?;
        }
    }
    Ok(())
}

pub fn equal(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    s.steps += s.places(propagator).len() / 8;
    let Some(Survey { rise, fall, widest, unbound, rest, last: [(b, y), (a, x)] }) = survey(s, propagator) else {
        return in_general(s, propagator, Relation::Equal);
    };
    require(rise >= 0 && fall >= 0)?;
    match unbound {
        0 => {}
        1 => {
            require(rest % b == 0)?;
            s.clamp(y, rest / b, rest / b)?;
        }
        2 if a.abs() == 1 && b.abs() == 1 => {
            let c = s.m.integer(a * rest);
            s.post(if a == b { Kind::Mirror } else { Kind::Offset }, Event::Domain, &[x, y, c])?;
        }
        _ if widest <= rise.min(fall) => return Ok(Status::Stable),
        _ => return tighten(s, propagator, rise, fall).map(|()| Status::Unsure),
    }
    Ok(Status::Entailed)
}

pub fn at_most(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    s.steps += s.places(propagator).len() / 8;
    let Some(Survey { rise, fall, widest, unbound, .. }) = survey(s, propagator) else {
        return in_general(s, propagator, Relation::AtMost);
    };
    require(rise >= 0)?;
    if widest > rise {
        tighten(s, propagator, rise, i64::MAX)?;
    }
    Ok(if fall <= 0 || unbound == 1 { Status::Entailed } else { Status::Stable })
}

#[cold]
fn in_general(s: &mut Solver, propagator: Propagator, relation: Relation) -> Step<Status> {
    let sum = read(s, propagator)?;
    let is_binary = sum.terms.len() == 2 && sum.terms.iter().all(|(a, _)| a.abs() == ONE);
    if sum.terms.len() < 2 || (is_binary && relation == Relation::Equal) {
        return s.post_sum(sum, relation).map(|()| Status::Entailed);
    }
    s.steps += 4 * sum.terms.len();
    let opposite = sum.clone().times(&MINUS_ONE);
    keep_at_most_zero(s, &sum)?;
    if relation == Relation::Equal {
        keep_at_most_zero(s, &opposite)?;
    } else if opposite.terms.iter().fold(opposite.constant.clone(), |total, term| &total + &least(s, term)) >= ZERO {
        return Ok(Status::Entailed);
    }
    Ok(Status::Unsure)
}

fn least(s: &Solver, (a, x): &(Int, Cell)) -> Int {
    let (low, high) = s.bounds(*x);
    a * if a.sign() > 0 { &low } else { &high }
}

fn keep_at_most_zero(s: &mut Solver, sum: &Sum) -> Step {
    let leasts: Vec<Int> = sum.terms.iter().map(|term| least(s, term)).collect();
    let infinite = leasts.iter().filter(|least| !least.is_finite()).count();
    let total = leasts.iter().filter(|least| least.is_finite()).fold(sum.constant.clone(), |total, it| &total + it);
    for ((a, x), least) in sum.terms.iter().zip(&leasts) {
        let room = match (infinite, least.is_finite()) {
            (0, _) => least - &total,
            (1, false) => -&total,
            _ => continue,
        };
        if a.sign() > 0 { s.at_most(*x, &room.div_floor(a))? } else { s.at_least(*x, &room.div_ceil(a))? }
    }
    Ok(())
}
