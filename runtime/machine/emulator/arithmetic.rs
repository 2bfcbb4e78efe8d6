//! Arithmetic on small integers and unboxed floats. Anything else, and every error, goes to
//! `term::arith`, so these paths only have to be right when they give a result.

use orlog_compiler::wam::{Function, Relation};

use super::Registers;
use crate::machine::{Machine, Pc};
use crate::term::{Atom, Cell, Error, Functor, Number, Store, Tag, arith, atom};

#[inline(always)]
pub(super) fn are_small(a: Cell, b: Cell) -> bool {
    a.0 & b.0 & 7 == Tag::Int as u64
}

#[inline(always)]
fn on_integers(function: Function, a: Cell, b: Cell) -> Option<Cell> {
    const TAG: i64 = Tag::Int as i64;
    let (left, right) = (a.0 as i64, b.0 as i64);
    let (x, y) = (left >> 3, right >> 3);
    let tagged = |word: i64| Cell(word as u64);
    match function {
        Function::Add => left.checked_add(right - TAG).map(tagged),
        Function::Subtract => left.checked_sub(right - TAG).map(tagged),
        Function::Multiply => (left - TAG).checked_mul(y).map(|product| tagged(product | TAG)),
        Function::Divide => None,
        Function::Quotient if y > 0 => Some(Cell::small(x / y)),
        Function::FloorDivide if y > 0 => Some(Cell::small(x.div_euclid(y))),
        Function::Modulo if y > 0 => Some(Cell::small(if y & (y - 1) == 0 { x & (y - 1) } else { x.rem_euclid(y) })),
        Function::Remainder if y > 0 => Some(Cell::small(x % y)),
        Function::ShiftLeft if (0..60).contains(&y) => {
            (left - TAG).checked_mul(1 << y).map(|product| tagged(product | TAG))
        }
        Function::ShiftRight if (0..64).contains(&y) => Some(Cell::small(x >> y)),
        Function::And => Some(tagged(left & right)),
        Function::Or => Some(tagged(left | right)),
        Function::Xor => Some(tagged((left ^ right) | TAG)),
        Function::Min => Some(tagged(left.min(right))),
        Function::Max => Some(tagged(left.max(right))),
        Function::Negate => Cell::try_small(-x),
        Function::Abs => Cell::try_small(x.abs()),
        Function::Value => Some(a),
        _ => None,
    }
}

/// At least one operand is not a small integer.
#[inline(always)]
fn on_floats(function: Function, a: Cell, b: Cell) -> Option<Cell> {
    let float = |cell: Cell| cell.as_inline_float().or_else(|| cell.as_small().map(|n| n as f64));
    let result = match function {
        Function::Add => float(a)? + float(b)?,
        Function::Subtract => float(a)? - float(b)?,
        Function::Multiply => float(a)? * float(b)?,
        // An integer over infinity is an integer.
        Function::Divide => float(a)? / float(b).filter(|divisor| divisor.is_finite())?,
        Function::Negate => -a.as_inline_float()?,
        Function::Abs => a.as_inline_float()?.abs(),
        Function::Value => a.as_inline_float()?,
        _ => return None,
    };
    Cell::try_float(result).filter(|_| result.is_finite())
}

/// to, left, right, the function and above it the relation that the step is part of
#[inline(always)]
pub fn compute<const FUNCTION: u8, const TO: u8, const A: u8, const B: u8>(r: Registers) {
    let (a, b) = (r.get::<A>(2), r.get::<B>(3));
    if are_small(a, b)
        && let Some(result) = on_integers(Function::ALL[FUNCTION as usize].0, a, b)
    {
        r.set::<TO>(1, result);
        return r.next(5);
    }
    r.rarely(|r| {
        let (a, b, function) = (r.deref(r.get::<A>(2)), r.deref(r.get::<B>(3)), Function::ALL[FUNCTION as usize].0);
        match if are_small(a, b) { on_integers(function, a, b) } else { on_floats(function, a, b) } {
            Some(result) => {
                r.set::<TO>(1, result);
                r.next(5)
            }
            None => r.rarely(compute_generally),
        }
    })
}

fn predicate_of(relation: u8) -> Functor {
    Functor::new(if relation == 0 { atom!("is") } else { Atom::new(Relation::NAMES[relation as usize - 1].0) }, 2)
}

fn evaluate(m: &Machine, function: usize, operands: [Cell; 2]) -> Result<Number, Error> {
    static FUNCTORS: std::sync::LazyLock<[Functor; 18]> =
        std::sync::LazyLock::new(|| Function::ALL.map(|(_, name, arity)| Functor::new(Atom::new(name), arity)));
    match Function::ALL[function] {
        (Function::Value, ..) => m.evaluate(operands[0]),
        (_, _, 1) => m.apply(FUNCTORS[function], &[m.evaluate(operands[0])?]),
        _ => {
            let right = m.evaluate(operands[1])?;
            m.apply(FUNCTORS[function], &[m.evaluate(operands[0])?, right])
        }
    }
}

fn compute_generally(r: Registers) {
    r.slowly(|m| match evaluate(m, r.word(4) as u8 as usize, [r.get_any(2), r.get_any(3)]) {
        Ok(number) => {
            r.set_any(1, m.number(&number));
            m.pc = r.pc.wrapping_add(5);
        }
        Err(error) => m.raise(error, r.pc, Some(predicate_of((r.word(4) >> 8) as u8))),
    })
}

#[inline(always)]
pub(super) fn relates<const RELATION: u8, T: PartialOrd>(a: T, b: T) -> bool {
    match RELATION {
        1 => a < b,
        2 => a == b,
        3 => a <= b,
        4 => a > b,
        5 => a != b,
        _ => a >= b,
    }
}

/// left, right, relation, otherwise
#[inline(always)]
pub fn compare<const RELATION: u8, const A: u8, const B: u8>(r: Registers) {
    let (a, b) = (r.get::<A>(1), r.get::<B>(2));
    if are_small(a, b) {
        return if relates::<RELATION, _>(a.0 as i64, b.0 as i64) { r.next(5) } else { r.branch(4) };
    }
    r.rarely(|r| {
        let (a, b) = (r.deref(r.get::<A>(1)), r.deref(r.get::<B>(2)));
        let holds = match (a.as_inline_float(), b.as_inline_float()) {
            _ if are_small(a, b) => relates::<RELATION, _>(a.0 as i64, b.0 as i64),
            (Some(x), Some(y)) => relates::<RELATION, _>(x, y),
            _ => return r.rarely(compare_generally),
        };
        if holds { r.next(5) } else { r.branch(4) }
    })
}

fn compare_generally(r: Registers) {
    let relation = Relation(r.word(3) as u8);
    r.slowly(|m| match m.evaluate(r.get_any(1)).and_then(|a| Ok(arith::compare(&a, &m.evaluate(r.get_any(2))?))) {
        Ok(order) => {
            let holds = order.map_or(relation.0 == Relation::LESS | Relation::GREATER, |order| relation.holds(order));
            m.pc = if holds { r.pc.wrapping_add(5) } else { r.word(4) as Pc };
        }
        Err(error) => m.raise(error, r.pc, Some(predicate_of(relation.0))),
    })
}
