//! Reified constraints, whose truth is a variable in `0..1`, and the connectives on such variables.

use super::linear::Relation;
use crate::fd::domain::Domain;
use crate::fd::int::ZERO;
use crate::fd::kernel::{Propagator, Solver, Status, Step, require};
use crate::term::Cell;

/// Truth tables. Bit `2 * P + Q` is the result.
pub const AND: i64 = 0b1000;
pub const OR: i64 = 0b1110;
pub const XOR: i64 = 0b0110;
pub const IMPLIES: i64 = 0b1011;
pub const EQUIVALENT: i64 = 0b1001;

#[inline]
fn decide(s: &mut Solver, b: Cell, truth: Option<bool>) -> Step<Status> {
    let Some(truth) = truth else { return Ok(Status::Stable) };
    s.clamp(b, truth.into(), truth.into()).map(|()| Status::Entailed)
}

/// `X #= Y + C #<==> B`.
pub fn if_equal(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    equality(s, propagator, true)
}

/// `X #\= Y + C #<==> B`.
pub fn if_differ(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    equality(s, propagator, false)
}

#[inline]
fn equality(s: &mut Solver, propagator: Propagator, truth_if_equal: bool) -> Step<Status> {
    let [x, y, c, b] = s.arguments(propagator);
    if let Some(truth) = b.as_small() {
        let are_equal = (truth == 1) == truth_if_equal;
        match (y.as_small().zip(c.as_small()), are_equal) {
            (Some((y, c)), true) => s.clamp(x, y + c, y + c)?,
            (Some((y, c)), false) => s.remove(x, y + c)?,
            (None, _) => s.post_difference([x, y, c], if are_equal { Relation::Equal } else { Relation::Differs })?,
        }
        return Ok(Status::Entailed);
    }
    let are_equal = are_equal(s, x, y, c);
    decide(s, b, are_equal.map(|are_equal| are_equal == truth_if_equal))
}

#[inline]
fn are_equal(s: &Solver, x: Cell, y: Cell, c: Cell) -> Option<bool> {
    let (left, right) = (s.view(x), s.view(y));
    let may_be = match c.as_small() {
        _ if x == y => return Some(c == Cell::small(0)),
        Some(c) if left.is_small() && right.is_small() => match (x.is_var(), y.is_var()) {
            (_, false) => s.has(&left, right.low + c),
            (false, _) => s.has(&right, left.low - c),
            _ => left.low <= right.high + c && right.low + c <= left.high,
        },
        _ => !s.domain(&left).intersection(&s.domain(&right).shifted(&s.bound(c))).is_empty(),
    };
    (!may_be || !(x.is_var() || y.is_var())).then_some(may_be)
}

/// `X #=< Y + C #<==> B`.
pub fn if_at_most(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [x, y, c, b] = s.arguments(propagator);
    if let Some(truth) = b.as_small() {
        let arguments = if truth == 1 { [x, y, c] } else { [y, x, (-&s.bound(c)).previous().term(s.m)] };
        return s.post_difference(arguments, Relation::AtMost).map(|()| Status::Entailed);
    }
    let (left, right) = (s.view(x), s.view(y));
    let (must, may) = match c.as_small() {
        _ if x == y => (s.bound(c) >= ZERO, s.bound(c) >= ZERO),
        Some(c) if left.is_small() && right.is_small() => (left.high <= right.low + c, left.low <= right.high + c),
        _ => {
            let (left, right, c) = (s.bounds(x), s.bounds(y), s.bound(c));
            (left.1 <= &right.0 + &c, left.0 <= &right.1 + &c)
        }
    };
    decide(s, b, (must == may).then_some(must))
}

/// `X in Range #<==> B`.
pub fn if_in(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [x, range, b] = s.arguments(propagator);
    let range = Domain::read(&*s.m, range)?;
    if let Some(truth) = b.as_small() {
        return s.restrict(x, &if truth == 1 { range } else { range.complement() }).map(|()| Status::Entailed);
    }
    let domain = s.domain(&s.view(x));
    let common = domain.intersection(&range);
    decide(s, b, (common.is_empty() || common == domain).then_some(!common.is_empty()))
}

/// The arguments are `P, Q, R` and the table that gives `R`.
pub fn connective(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [p, q, r, table] = s.arguments(propagator);
    let (cells, table) = ([p, q, r], s.saturated(table));
    let (mut supported, mut rows) = ([0u8; 3], 0);
    for inputs in 0..4 {
        let row = [inputs >> 1, inputs & 1, table >> inputs & 1];
        let fits = |i: usize| cells[i].as_small().is_none_or(|value| value == row[i]);
        let agree = |i: usize, j: usize| cells[i] != cells[j] || row[i] == row[j];
        if (0..3).all(|i| fits(i) && agree(i, (i + 1) % 3)) {
            (0..3).for_each(|i| supported[i] |= 1 << row[i]);
            rows += 1;
        }
    }
    require(rows > 0)?;
    for (x, values) in cells.into_iter().zip(supported) {
        if values != 0b11 && x.is_var() {
            s.clamp(x, i64::from(values >> 1), i64::from(values >> 1))?;
        }
    }
    let combinations = 1 << supported.iter().filter(|&&values| values == 0b11).count();
    Ok(if rows == combinations { Status::Entailed } else { Status::Stable })
}
