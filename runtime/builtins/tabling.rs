//! The primitives behind `library/system/tabling.pl`. Only the root has incomplete tables, so those
//! that work on one never run in a speculative task.

use super::Effect::{Barrier, Leftmost, Pure, Read};
use super::Registry;
use super::declarations::check_definable;
use crate::machine::{Machine, TableStatus};
use crate::program::{PredicateRef, Property, head_functor};
use crate::term::{Cell, Error, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("abolish_all_tables", Barrier, |m| abolish(m, None), "Removes every completed table.");
    r.add(
        "$abolish_tables(+Tables)",
        Barrier,
        |m| abolish(m, Some(m.args::<1>()[0])),
        "Removes these completed tables.",
    );
    r.add("$completed_tables(-Tables)", Leftmost, completed, "Each as Table-(Module:Goal).");
    r.add("$declare_table(+Module, +Head, +Modes)", Barrier, declare, "Modes is a list of names, or [] for none.");
    r.add("$untable(+Module, +Head)", Barrier, untable, "Makes a predicate an ordinary one again.");
    r.add("$table_modes(+Module, +Head, -Home, -Modes)", Pure, modes, "Fails unless the predicate is tabled.");
    r.add("$table_find(+Module, +Goal, -Table, -Status, ?Variables)", Read, find, "Makes the table if it is new.");
    r.add("$table_clauses(+Module, +Goal)", Pure, run_clauses, "Runs a tabled predicate's own clauses.");
    r.add("$table_delimit(:Goal)", Pure, delimit, "Runs Goal, where calls can suspend, and fails.");
    r.add("$table_add(+Table, +Variables, +Keys)", Pure, add, "Fails if the answer is known.");
    r.add("$table_rival(+Table, +Variables, +Keys, -Old)", Pure, rival, "The answer with the same key.");
    r.add("$table_wait(+Table, +Variables)", Pure, wait, "Suspends the continuation, and fails.");
    r.add("$table_consumer(+Table, -Consumer)", Pure, consumer, "Fails, having completed what it can, if none is due.");
    r.add("$table_resume(+Consumer)", Pure, |m| m.feed(number(m, m.args::<1>()[0])?), "Feeds a consumer, and fails.");
    r.add("$table_take(+Consumer, +Variables, -Unified)", Pure, take, "Fails if the consumer has had every answer.");
    r.add(
        "$table_begun(+Table)",
        Pure,
        |m| Ok(m.has_answers_so_far(m.args::<1>()[0])),
        "An incomplete table has an answer.",
    );
    r.add("$table_last(+Table, -Last)", Pure, last, "The number of a completed table's last answer, from 0.");
    r.add("$table_answer(+Table, +Variables)", Pure, answer, "Each answer of a completed table.");
}

fn number(m: &Machine, term: Cell) -> Result<usize, Error> {
    term.as_small().map_or_else(|| m.integer_of(term), Ok).map(|number| number as usize)
}

/// The name that the first two arguments give.
fn named(m: &mut Machine) -> Result<PredicateRef, Error> {
    let [module, head] = m.args();
    Ok(m.predicate(m.atom_of(module)?, head_functor(m.cells(), head)?))
}

fn abolish(m: &mut Machine, tables: Option<Cell>) -> Outcome {
    let tables = tables.map(|list| m.list_of(list)).transpose()?;
    m.abolish_tables(tables.map(|ids| ids.into_iter().collect()));
    Ok(true)
}

fn completed(m: &mut Machine) -> Outcome {
    let tables = m.completed_tables();
    let list = m.list(&tables);
    m.unify(m.args::<1>()[0], list)
}

fn declare(m: &mut Machine) -> Outcome {
    let (predicate, modes) = (named(m)?, m.list_of(m.args::<3>()[2])?);
    check_definable(m, predicate.module, predicate.functor)?;
    modes.iter().try_for_each(|&mode| m.atom_of(mode).map(drop))?;
    let program = &m.world().program;
    program.declare_table(predicate, Some(&modes));
    if let Some(file) = program.sources.lock().owner() {
        file.predicates.insert((predicate.module, predicate.functor));
    }
    Ok(true)
}

fn untable(m: &mut Machine) -> Outcome {
    let predicate = named(m)?;
    m.world().program.declare_table(predicate, None);
    Ok(true)
}

fn modes(m: &mut Machine) -> Outcome {
    let (name, [_, _, home, modes]) = (named(m)?, m.args());
    let found = if name.is(Property::Defined) { Some(name) } else { m.world().program.definition(name) };
    let Some(predicate) = found.filter(|predicate| predicate.is(Property::Tabled)) else { return Ok(false) };
    let list = m.list(&predicate.declarations().modes.unwrap_or_default());
    Ok(m.unify(home, predicate.module.into())? && m.unify(modes, list)?)
}

fn find(m: &mut Machine) -> Outcome {
    let (predicate, [_, goal, table, status, variables]) = (named(m)?, m.args());
    let order =
        (!variables.is_var()).then(|| m.arguments(variables).iter().map(|&variable| m.deref(variable)).collect());
    let (id, found, own) = m.find_table(predicate, goal, order)?;
    let name = match found {
        TableStatus::Complete => atom!("complete"),
        TableStatus::Incomplete => atom!("incomplete"),
        TableStatus::Fresh => atom!("fresh"),
    };
    let own = m.compound(atom!("values"), &own);
    Ok(m.unify(table, id)? && m.unify(status, name.into())? && m.unify(variables, own)?)
}

fn run_clauses(m: &mut Machine) -> Outcome {
    let predicate = named(m)?;
    m.call_own_clauses(predicate, m.args::<2>()[1]);
    Ok(true)
}

fn delimit(m: &mut Machine) -> Outcome {
    m.delimit();
    m.tail_call(m.caller_module(), m.args::<1>()[0])
}

fn add(m: &mut Machine) -> Outcome {
    let [table, variables, keys] = m.args();
    m.add_answer(table, variables, keys.as_small().map(|keys| keys as usize))
}

fn rival(m: &mut Machine) -> Outcome {
    let [table, variables, keys, old] = m.args();
    m.rival_answer(table, variables, number(m, keys)?)?.map_or(Ok(false), |found| m.unify(old, found))
}

fn wait(m: &mut Machine) -> Outcome {
    let [table, variables] = m.args();
    m.wait_for_answers(table, variables).map(|()| false)
}

fn consumer(m: &mut Machine) -> Outcome {
    let [table, consumer] = m.args();
    m.next_consumer(table)?.map_or(Ok(false), |found| m.unify(consumer, Cell::small(found as i64)))
}

fn take(m: &mut Machine) -> Outcome {
    let [consumer, variables, unified] = m.args();
    match m.take_answer(number(m, consumer)?, variables) {
        Some(outcome) => m.unify(unified, if outcome { Cell::TRUE } else { Cell::NIL }),
        None => Ok(false),
    }
}

fn last(m: &mut Machine) -> Outcome {
    let [table, last] = m.args();
    m.answer_count(table).map_or(Ok(false), |count| m.unify(last, Cell::small(count as i64 - 1)))
}

fn answer(m: &mut Machine) -> Outcome {
    let [table, variables] = m.args();
    Ok(m.enumerate_answers(table, variables))
}
