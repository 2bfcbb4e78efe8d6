//! The primitives under the control constructs of `library/system/control.pl`, and the enumerators
//! whose choicepoints a steal can split.

use std::cmp::Ordering;

use super::Effect::{Leftmost, Logged, Pure};
use super::Registry;
use crate::machine::{BagKind, Level, Machine};
use crate::term::{Atom, Cell, Error, Fault, ListEnd, Number, Outcome, Store, Tag, Terms, arith, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("true", Pure, |_| Ok(true), "Succeeds.");
    r.add("otherwise", Pure, |_| Ok(true), "Succeeds.");
    r.add("!", Pure, |_| Ok(true), "Commits to the choices made since the clause was entered.");
    r.add("fail", Pure, |_| Ok(false), "Fails.");
    r.add("false", Pure, |_| Ok(false), "Fails.");
    r.add("throw(+Ball)", Pure, throw, "Unwinds to the nearest catch/3 whose catcher unifies with Ball.");
    r.add("halt", Leftmost, |_| Err(Fault::Halt(0).into()), "Ends the program with status 0.");
    r.add("halt(+Status)", Leftmost, halt, "Ends the program with this status.");
    r.add("between(+Low, +High, ?Value)", Pure, between, "Value is an integer from Low to High, which may be inf.");
    r.add("length(?List, ?Length)", Pure, length, "List has Length elements.");
    r.add("$cells(+List, -Index, -Suffix)", Pure, cells, "Each list cell of List, and its tail if unbound.");
    r.add("$catch(?Catcher, :Recovery)", Pure, push_catch, "Pushes the choicepoint of catch/3.");
    r.add("$exit_catch", Pure, exit_catch, "Drops that choicepoint if it is the youngest.");
    r.add("$cleanup(+Handler, -Level)", Pure, push_cleanup, "Pushes the choicepoint of a clean-up handler.");
    r.add("$exit_cleanup(+Level)", Pure, exit_cleanup, "Runs the handler if no alternative is left.");
    r.add("$bag_open(+Kind, ?Result)", Pure, open_bag, "Starts to collect.");
    r.add("$bag_add(+Term)", Logged, |m| m.add_to_bag(m.args::<1>()[0]).map(|()| true), "Collects a copy.");
    r.add("$bag_close(-Result, ?Tail)", Pure, close_bag, "Gives what was collected.");
    r.add("$answer(+Bindings)", Logged, |m| m.answer(m.args::<1>()[0]), "Reports an answer of the query.");
}

fn throw(m: &mut Machine) -> Outcome {
    let [ball] = m.args();
    Err(if ball.is_var() { Error::instantiation() } else { Error::ball(ball) })
}

fn halt(m: &mut Machine) -> Outcome {
    let [status] = m.args();
    Err(Fault::Halt(m.integer_of(status)? as i32).into())
}

fn between(m: &mut Machine) -> Outcome {
    let [low, high, value] = m.args();
    if let (Some(low), Some(high), true) = (low.as_small(), high.as_small(), value.is_var())
        && high < Cell::MAX_SMALL
    {
        return Ok(low <= high && m.enumerate_integers(value, low, high + 1));
    }
    let integer = |term: Cell| m.integer_of(term).map(|_| m.as_number(term).expect("an integer is a number"));
    let is_endless = high == atom!("inf").into() || high == atom!("infinite").into();
    let (from, to) = (integer(low)?, if is_endless { None } else { Some(integer(high)?) });
    let in_order = |a: &Number, b: &Number| arith::compare(a, b) != Some(Ordering::Greater);
    if !value.is_var() {
        let value = integer(value)?;
        return Ok(in_order(&from, &value) && to.is_none_or(|to| in_order(&value, &to)));
    }
    match low.as_small() {
        // Counting from here to the last small integer would take centuries.
        Some(low) if is_endless && low < Cell::MAX_SMALL / 2 => Ok(m.enumerate_integers(value, low, Cell::MAX_SMALL)),
        _ if to.is_some_and(|to| !in_order(&from, &to)) => Ok(false),
        _ => {
            let goal = m.compound(atom!("$count_up"), &[low, high, value]);
            m.tail_call(Atom::SYSTEM, goal)
        }
    }
}

fn length(m: &mut Machine) -> Outcome {
    let [list, length] = m.args();
    let wanted = if length.is_var() { None } else { Some(m.integer_of(length)?) };
    let (count, end) = m.skip_list(list);
    m.charge(count / 4);
    match (end, wanted) {
        (ListEnd::Nil | ListEnd::Unbound(_), Some(..0)) => Err(Error::domain("not_less_than_zero", length)),
        (ListEnd::Nil, _) => m.unify(length, Cell::small(count as i64)),
        (ListEnd::Other(_), _) => Err(Error::type_error("list", list)),
        (ListEnd::Unbound(tail), None) if tail == length => {
            Err(Error::resource("memory").with_message("a list cannot be its own length"))
        }
        (ListEnd::Unbound(tail), None) => {
            let goal = m.compound(atom!("$lengthen"), &[tail, Cell::small(count as i64), length]);
            m.tail_call(Atom::SYSTEM, goal)
        }
        (ListEnd::Unbound(tail), Some(wanted)) => {
            let Some(missing) = (wanted as usize).checked_sub(count) else { return Ok(false) };
            m.admit_cells(missing.saturating_mul(2))?;
            let at = m.allocate(2 * missing);
            for (i, pair) in m.cells_mut()[at..].chunks_exact_mut(2).enumerate() {
                let next = if i + 1 < missing { Cell::pointer(Tag::List, at + 2 * i + 2) } else { Cell::NIL };
                pair.copy_from_slice(&[Cell::pointer(Tag::Ref, at + 2 * i), next]);
            }
            m.unify(tail, if missing == 0 { Cell::NIL } else { Cell::pointer(Tag::List, at) })
        }
    }
}

fn cells(m: &mut Machine) -> Outcome {
    let [list, index, suffix] = m.args();
    Ok(m.enumerate_cells(list, index, suffix))
}

fn push_catch(m: &mut Machine) -> Outcome {
    let [catcher, recovery] = m.args();
    m.push_catch(catcher, recovery);
    Ok(true)
}

fn exit_catch(m: &mut Machine) -> Outcome {
    m.exit_catch();
    Ok(true)
}

fn push_cleanup(m: &mut Machine) -> Outcome {
    let [handler, level] = m.args();
    let pushed = m.push_cleanup(handler);
    m.unify(level, pushed.cell())
}

fn exit_cleanup(m: &mut Machine) -> Outcome {
    let [level] = m.args();
    m.exit_cleanup(Level::try_of(level).ok_or_else(|| Error::expected("level", level))?)
}

fn open_bag(m: &mut Machine) -> Outcome {
    let [kind, result] = m.args();
    let kind = match m.atom_of(kind)?.text() {
        "list" => BagKind::List,
        "count" => BagKind::Count,
        "sum" => BagKind::Sum,
        "max" => BagKind::Best(Ordering::Greater),
        "min" => BagKind::Best(Ordering::Less),
        _ => return Err(Error::domain("reducer", kind)),
    };
    if m.settings().iso && kind == BagKind::List && matches!(m.skip_list(result).1, ListEnd::Other(_)) {
        return Err(Error::type_error("list", result));
    }
    m.open_bag(kind);
    Ok(true)
}

fn close_bag(m: &mut Machine) -> Outcome {
    let [result, tail] = m.args();
    m.close_bag(tail)?.map_or(Ok(false), |collected| m.unify(result, collected))
}
