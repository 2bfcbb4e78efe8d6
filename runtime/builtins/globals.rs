//! Global variables, flags and destructive assignment.
//!
//! A name's value is looked for in three places: the heap's list of backtrackable values, its list
//! of lasting compound values, and the world. An atomic value in the world has a version, so a
//! speculative task can read it and be cancelled only if it changes.

use super::Effect::{Leftmost, Pure, Read};
use super::Registry;
use crate::machine::{Cause, Machine};
use crate::program::GlobalKey;
use crate::term::{Atom, Attributes, Cell, Error, Outcome, Store, Tag, TermBuf, Terms};

pub(super) fn register(r: &mut Registry) {
    r.add("b_setval(+Name, +Value)", Pure, b_setval, "Gives a global variable a value until backtracking.");
    r.add("b_getval(+Name, -Value)", Read, getval, "The value of a global variable.");
    r.add(
        "nb_setval(+Name, +Value)",
        Leftmost,
        |m| nb_setval(m, true),
        "Gives a global variable a copy of Value for good.",
    );
    r.add("nb_linkval(+Name, +Value)", Leftmost, |m| nb_setval(m, false), "nb_setval/2 without the copy.");
    r.add("nb_getval(+Name, -Value)", Read, getval, "The value of a global variable.");
    r.add("nb_current(?Name, ?Value)", Read, nb_current, "A global variable and its value.");
    r.add("nb_delete(+Name)", Leftmost, nb_delete, "Removes a global variable.");
    r.add("flag(+Key, -Old, +New)", Leftmost, flag, "Reads a counter, and sets it to the value of New.");
    r.add("get_flag(+Key, -Value)", Read, get_flag, "The value of a counter, at first 0.");
    r.add("set_flag(+Key, +Value)", Leftmost, set_flag, "Sets a counter to a number or an atom.");
    r.add("current_flag(?Key)", Leftmost, current_flag, "A counter that has been set.");
    r.add("setarg(+N, +Term, +Value)", Pure, setarg, "Replaces an argument until backtracking.");
    r.add(
        "nb_setarg(+N, +Term, +Value)",
        Pure,
        |m| nb_setarg(m, true),
        "Replaces an argument by a copy of Value for good. On a term older than its task, it waits.",
    );
    r.add("nb_linkarg(+N, +Term, +Value)", Pure, |m| nb_setarg(m, false), "nb_setarg/3 without the copy.");
}

const HEAP_LISTS: [usize; 2] = [Machine::BACKTRACKABLE_GLOBALS, Machine::LASTING_GLOBALS];

/// The `Name-Value` entries of one of the heap's lists.
fn entries(m: &Machine, list: usize) -> impl Iterator<Item = Cell> + '_ {
    let cells = m.cells();
    let conses =
        std::iter::successors(Some(cells[list]), |cons| (cons.tag() == Tag::List).then(|| cells[cons.index() + 1]));
    conses.filter(|cons| cons.tag() == Tag::List).map(|cons| cells[cons.index()])
}

/// The heap cell that holds a name's value in one of those lists.
fn holder(m: &Machine, list: usize, name: Cell) -> Option<usize> {
    entries(m, list).find(|entry| m.cells()[entry.index() + 1] == name).map(|entry| entry.index() + 2)
}

/// The heap cell that holds what `b_setval/2` has given a name.
pub(super) fn backtrackable_holder(m: &Machine, name: Atom) -> Option<usize> {
    holder(m, Machine::BACKTRACKABLE_GLOBALS, name.into())
}

fn with_entry(m: &mut Machine, list: usize, name: Cell, value: Cell) -> Cell {
    let entry = m.compound(Atom::MINUS, &[name, value]);
    m.cons(entry, m.cells()[list])
}

fn read(m: &mut Machine, key: GlobalKey) -> Result<Option<Cell>, Error> {
    let global = m.world().globals.entry(key);
    let name = match key {
        GlobalKey::Variable(name) => name,
        GlobalKey::Flag(key) => key.as_atom().unwrap_or(Atom::EMPTY),
    };
    m.note_read(&global.version, Cause::Global(name))?;
    Ok(global.value.read().as_ref().map(|(value, block)| value.shifted(m.append(&block.0))))
}

fn write(m: &mut Machine, key: GlobalKey, value: Option<Cell>) -> Result<(), Error> {
    let (global, mut block) = (m.world().globals.entry(key), TermBuf::default());
    let value = value.map(|value| m.copy_out(value, &mut block, Attributes::Drop));
    let is_new = value.is_some() && global.value.read().is_none();
    if is_new && m.world().globals.bytes() > m.settings().database_limit {
        return Err(Error::resource("database").with_message("the global variables pass the flag database_limit"));
    }
    *global.value.write() = value.map(|value| (value, block));
    global.version.advance();
    Ok(())
}

fn value_of(m: &mut Machine, name: Cell) -> Result<Option<Cell>, Error> {
    match HEAP_LISTS.into_iter().find_map(|list| holder(m, list, name)) {
        Some(holder) => Ok(Some(m.cells()[holder])),
        None => read(m, GlobalKey::Variable(m.atom_of(name)?)),
    }
}

fn getval(m: &mut Machine) -> Outcome {
    let [name, value] = m.args();
    let found = value_of(m, name)?.ok_or_else(|| Error::existence("variable", name))?;
    m.unify(value, found)
}

fn b_setval(m: &mut Machine) -> Outcome {
    let [name, value] = m.args();
    m.atom_of(name)?;
    match holder(m, Machine::BACKTRACKABLE_GLOBALS, name) {
        Some(holder) => m.assign(holder, value),
        None => {
            let list = with_entry(m, Machine::BACKTRACKABLE_GLOBALS, name, value);
            m.assign(Machine::BACKTRACKABLE_GLOBALS, list);
        }
    }
    Ok(true)
}

fn lasting(m: &mut Machine, value: Cell, copy: bool) -> Cell {
    if copy && value.is_pointer() { m.duplicate(value, Attributes::Keep) } else { value }
}

fn nb_setval(m: &mut Machine, copy: bool) -> Outcome {
    let [name, value] = m.args();
    let key = GlobalKey::Variable(m.atom_of(name)?);
    let [backtrackable, on_heap] = HEAP_LISTS.map(|list| holder(m, list, name));
    let stays_off_heap = on_heap.is_none() && value.is_atomic();
    let value = lasting(m, value, copy && !stays_off_heap);
    if let Some(holder) = backtrackable {
        m.assign(holder, value);
    }
    if stays_off_heap {
        write(m, key, Some(value))?;
    } else if let Some(holder) = on_heap {
        m.assign_for_good(holder, value);
    } else {
        let list = with_entry(m, Machine::LASTING_GLOBALS, name, value);
        m.assign_for_good(Machine::LASTING_GLOBALS, list);
        write(m, key, None)?;
    }
    Ok(true)
}

fn nb_delete(m: &mut Machine) -> Outcome {
    let [name] = m.args();
    write(m, GlobalKey::Variable(m.atom_of(name)?), None)?;
    for list in HEAP_LISTS {
        if let Some(holder) = holder(m, list, name) {
            let others: Vec<Cell> = entries(m, list).filter(|entry| entry.index() + 2 != holder).collect();
            let others = m.list(&others);
            if list == Machine::LASTING_GLOBALS { m.assign_for_good(list, others) } else { m.assign(list, others) }
        }
    }
    Ok(true)
}

fn nb_current(m: &mut Machine) -> Outcome {
    let [name, value] = m.args();
    if !name.is_var() {
        return if name.as_atom().is_some() {
            value_of(m, name)?.map_or(Ok(false), |found| m.unify(value, found))
        } else {
            Ok(false)
        };
    }
    m.require_leftmost()?;
    let mut names: Vec<Cell> =
        HEAP_LISTS.into_iter().flat_map(|list| entries(m, list)).map(|entry| m.cells()[entry.index() + 1]).collect();
    names.extend(
        m.world()
            .globals
            .keys()
            .into_iter()
            .filter_map(|key| if let GlobalKey::Variable(name) = key { Some(Cell::atom(name)) } else { None }),
    );
    names.sort_by(|&a, &b| m.compare(a, b));
    names.dedup();
    let mut answers = Vec::new();
    for name in names {
        answers.extend(value_of(m, name)?.map(|value| m.compound(Atom::MINUS, &[name, value])));
    }
    let template = m.compound(Atom::MINUS, &[name, value]);
    m.unify_each(template, &answers)
}

/// A compound term stands for its name, as in SWI-Prolog.
fn flag_key(m: &Machine, key: Cell) -> Result<GlobalKey, Error> {
    match m.callable(key) {
        Some(functor) => Ok(GlobalKey::Flag(functor.name().into())),
        None if key.as_small().is_some() => Ok(GlobalKey::Flag(key)),
        None => Err(Error::expected("key", key)),
    }
}

fn get_flag(m: &mut Machine) -> Outcome {
    let [key, value] = m.args();
    let found = read(m, flag_key(m, key)?)?.unwrap_or(Cell::small(0));
    m.unify(value, found)
}

fn set_flag(m: &mut Machine) -> Outcome {
    let [key, value] = m.args();
    if value.as_atom().is_none() && m.as_number(value).is_none() {
        return Err(Error::expected("flag_value", value));
    }
    write(m, flag_key(m, key)?, Some(value))?;
    Ok(true)
}

fn flag(m: &mut Machine) -> Outcome {
    if !get_flag(m)? {
        return Ok(false);
    }
    let [key, _, mut new] = m.args();
    if new.as_atom().is_none() {
        new = m.number(&m.evaluate(new)?);
    }
    write(m, flag_key(m, key)?, Some(new))?;
    Ok(true)
}

fn current_flag(m: &mut Machine) -> Outcome {
    let keys = m
        .world()
        .globals
        .keys()
        .into_iter()
        .filter_map(|key| if let GlobalKey::Flag(key) = key { Some(key) } else { None });
    m.unify_each(m.args::<1>()[0], &keys.collect::<Vec<_>>())
}

/// The heap cell of the argument that a `setarg/3` names.
fn target(m: &Machine) -> Result<Option<usize>, Error> {
    let [position, term] = m.args();
    let n = usize::try_from(m.integer_of(position)?).map_err(|_| Error::domain("not_less_than_zero", position))?;
    m.argument_index(term, n.wrapping_sub(1)).map(|index| m.may_change(index).map(|()| index)).transpose()
}

fn setarg(m: &mut Machine) -> Outcome {
    let Some(index) = target(m)? else { return Ok(false) };
    m.assign(index, m.args::<3>()[2]);
    Ok(true)
}

fn nb_setarg(m: &mut Machine, copy: bool) -> Outcome {
    let Some(index) = target(m)? else { return Ok(false) };
    m.may_assign_for_good(index)?;
    let value = lasting(m, m.args::<3>()[2], copy);
    m.assign_for_good(index, value);
    Ok(true)
}
