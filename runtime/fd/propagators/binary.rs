//! Constraints on two variables and a constant. The arguments of each are `X, Y, C`.

use crate::fd::int::{Int, ZERO};
use crate::fd::kernel::{Propagator, Solver, Status, Step, require};
use crate::fd::variable::{View, WORD};
use crate::term::Cell;

/// `X #\= Y + C`.
#[inline(always)]
pub fn differ(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [x, y, c] = s.arguments(propagator);
    match (x.as_small(), y.as_small(), c.as_small()) {
        (Some(x), Some(y), Some(c)) => require(x != y + c)?,
        (Some(x), None, Some(c)) => s.remove(y, x - c)?,
        (None, Some(y), Some(c)) => s.remove(x, y + c)?,
        _ => return differ_in_general(s, [x, y, c]),
    }
    Ok(Status::Entailed)
}

fn differ_in_general(s: &mut Solver, [x, y, c]: [Cell; 3]) -> Step<Status> {
    let c = s.bound(c);
    match (s.value(x), s.value(y)) {
        (Some(x), _) => s.exclude(y, &(&x - &c))?,
        (_, Some(y)) => s.exclude(x, &(&y + &c))?,
        _ if x == y => require(c != ZERO)?,
        _ => return Ok(Status::Stable),
    }
    Ok(Status::Entailed)
}

/// `X #=< Y + C`.
pub fn at_most(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [x, y, c] = s.arguments(propagator);
    if x == y {
        return require(s.bound(c) >= ZERO).map(|()| Status::Entailed);
    }
    let (a, b) = (s.view(x), s.view(y));
    let is_entailed = if let Some(c) = c.as_small().filter(|_| a.is_small() && b.is_small()) {
        if a.high > b.high + c {
            s.clamp(x, a.low, b.high + c)?;
        }
        if b.low < a.low - c {
            s.clamp(y, a.low - c, b.high)?;
        }
        s.view(x).high <= s.view(y).low + c
    } else {
        let c = s.bound(c);
        s.at_most(x, &(&s.bounds(y).1 + &c))?;
        s.at_least(y, &(&s.bounds(x).0 - &c))?;
        s.bounds(x).1 <= &s.bounds(y).0 + &c
    };
    Ok(if is_entailed { Status::Entailed } else { Status::Stable })
}

/// `X #= Y + C`, on every member.
pub fn offset(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [x, y, c] = s.arguments(propagator);
    if c == Cell::small(0) {
        return s.equate(x, y).map(|()| Status::Entailed);
    }
    require(x != y)?;
    let c = s.bound(c);
    follow::<false>(s, x, y, &c)?;
    follow::<false>(s, y, x, &-&c)?;
    Ok(if s.view(x).cell.is_var() { Status::Stable } else { Status::Entailed })
}

/// `X + Y #= C`, on every member.
pub fn mirror(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [x, y, c] = s.arguments(propagator);
    let c = s.bound(c);
    if x == y {
        require(c.is_even())?;
        return s.fix(x, &c.div_floor(&Int::Small(2))).map(|()| Status::Entailed);
    }
    follow::<true>(s, x, y, &c)?;
    follow::<true>(s, y, x, &c)?;
    Ok(if s.view(x).cell.is_var() { Status::Stable } else { Status::Entailed })
}

/// Keeps the members of `x` that are `c` plus, or if `NEGATED` minus, a member of `y`.
#[inline]
fn follow<const NEGATED: bool>(s: &mut Solver, x: Cell, y: Cell, c: &Int) -> Step {
    let source = s.view(y);
    if let Int::Small(c) = *c
        && Cell::try_small(c).is_some()
        && source.is_small()
    {
        if source.is_interval() {
            let (low, high) = if NEGATED { (-source.high, -source.low) } else { (source.low, source.high) };
            return s.clamp(x, low + c, high + c);
        }
        let target = s.view(x);
        if target.is_narrow() {
            return s.keep(&target, |s, base| match NEGATED {
                true => negated_window(s, &source, base - c),
                false => s.window(&source, base - c),
            });
        }
    }
    let domain = s.domain(&source);
    s.restrict(x, &if NEGATED { domain.negated() } else { domain }.shifted(c))
}

/// [`Solver::window`] on the negations of the members.
pub fn negated_window(s: &Solver, x: &View, base: i64) -> u64 {
    s.window(x, -base - (WORD - 1)).reverse_bits() >> (64 - WORD)
}
