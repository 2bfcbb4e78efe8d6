//! The walk over an expression. Arguments are evaluated from the right, as SWI-Prolog's errors show.
//!
//! The top of an expression is evaluated by recursion, which needs no allocation. Whatever lies
//! below a fixed depth is evaluated with explicit stacks.

use super::functions::round_toward;
use super::rounding::{Direction, apply_directed};
use super::{Context, Value, apply, is_function};
use crate::term::{Atom, Cell, Error, Functor, Number, Tag, Terms, View};

const RECURSION_LIMIT: u32 = 24;

#[inline]
pub fn evaluate(cells: &[Cell], expression: Cell, context: &impl Context) -> Value {
    operand(cells, expression, RECURSION_LIMIT, context)
}

#[inline(always)]
fn operand(cells: &[Cell], term: Cell, depth_left: u32, context: &impl Context) -> Value {
    let term = cells.deref(term);
    match term.as_small() {
        Some(n) => Ok(Number::Int(n)),
        None => shallow(cells, term, depth_left, context),
    }
}

fn shallow(cells: &[Cell], term: Cell, depth_left: u32, context: &impl Context) -> Value {
    if term.tag() != Tag::Struct {
        return leaf(cells, term, context);
    }
    let function = Functor::of(cells[term.index()]);
    match *cells.arguments(term) {
        [a] if depth_left > 0 => {
            check_known(function, context)?;
            apply(function, &[operand(cells, a, depth_left - 1, context)?], context)
        }
        [a, b] if depth_left > 0 && function != round_toward() => {
            check_known(function, context)?;
            let b = operand(cells, b, depth_left - 1, context)?;
            apply(function, &[operand(cells, a, depth_left - 1, context)?, b], context)
        }
        _ => deep(cells, term, context),
    }
}

/// ISO reports an unknown functor before anything about its arguments.
#[inline]
fn check_known(function: Functor, context: &impl Context) -> Result<(), Error> {
    if context.iso() && !is_function(function) { Err(Error::type_error("evaluable", function)) } else { Ok(()) }
}

/// A compound term whose last `arity - remaining` arguments have been evaluated.
struct Frame {
    term: Cell,
    remaining: usize,
    direction: Direction,
}

#[cold]
fn deep(cells: &[Cell], mut term: Cell, context: &impl Context) -> Value {
    let (mut path, mut values) = (Vec::<Frame>::new(), Vec::new());
    loop {
        let direction = path.last().map_or(Direction::Nearest, |frame| frame.direction);
        if term.tag() == Tag::Struct {
            // The descent into a cycle is periodic, so one ancestor is enough to compare with.
            if !path.is_empty() && path[(1 << path.len().ilog2()) - 1].term == term {
                return Err(Error::type_error("expression", term).with_message("cyclic term"));
            }
            path.push(enter(cells, term, direction, context)?);
        } else if let Some(name) = term.as_atom().filter(|_| direction != Direction::Nearest) {
            values.push(apply_directed(Functor::new(name, 0), &[], direction, context)?);
        } else {
            values.push(leaf(cells, term, context)?);
        }
        term = loop {
            let Some(frame) = path.last_mut() else { return Ok(values.swap_remove(0)) };
            if frame.remaining > 0 {
                frame.remaining -= 1;
                break cells.deref(cells.arguments(frame.term)[frame.remaining]);
            }
            let function = Functor::of(cells[frame.term.index()]);
            if function != round_toward() {
                let first = values.len() - function.arity();
                values[first..].reverse();
                let value = apply_directed(function, &values[first..], frame.direction, context)?;
                values.truncate(first);
                values.push(value);
            }
            path.pop();
        };
    }
}

fn enter(cells: &[Cell], term: Cell, direction: Direction, context: &impl Context) -> Result<Frame, Error> {
    let function = Functor::of(cells[term.index()]);
    if function == round_toward() {
        let mode = cells.deref(cells.arguments(term)[1]);
        let name = mode.as_atom().ok_or_else(|| Error::expected("atom", mode))?;
        let direction = Direction::named(name.text()).ok_or_else(|| Error::domain("round", mode))?;
        return Ok(Frame { term, remaining: 1, direction });
    }
    if function.arity() == 0 && !is_function(function) {
        return Err(Error::type_error("evaluable", term));
    }
    check_known(function, context)?;
    Ok(Frame { term, remaining: function.arity(), direction })
}

fn leaf(cells: &[Cell], term: Cell, context: &impl Context) -> Value {
    match cells.view(term) {
        View::Number(number) => Ok(number),
        View::Var(_) => Err(Error::instantiation()),
        View::Atom(name) if name != Atom::NIL || context.iso() => apply(Functor::new(name, 0), &[], context),
        View::String(text) => {
            let mut chars = text.chars();
            match (chars.next(), chars.next()) {
                (Some(c), None) => Ok(Number::Int(c as i64)),
                _ => Err(not_one_character(term)),
            }
        }
        View::Cons(head, tail) if cells.deref(tail) == Cell::NIL => character_code(cells.deref(head)),
        View::Cons(..) if context.iso() => Err(Error::type_error("evaluable", Functor::new(Atom::DOT, 2))),
        View::Cons(..) => Err(not_one_character(term)),
        _ => Err(Error::type_error("evaluable", term)),
    }
}

fn character_code(element: Cell) -> Value {
    let code = element.as_small().filter(|code| (0..=char::MAX as i64).contains(code));
    let code = code.or_else(|| Some(element.as_atom()?.as_char()? as i64));
    code.map(Number::Int).ok_or_else(|| Error::expected("character", element))
}

fn not_one_character(term: Cell) -> Error {
    Error::type_error("[]", term).with_message("\"x\" must hold one character")
}
