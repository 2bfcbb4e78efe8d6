//! The primitives that Andorra code is compiled to, and those under `library/system/andorra.pl`.

use std::sync::atomic::Ordering::Relaxed;

use super::Effect::{Barrier, Pure};
use super::Registry;
use crate::machine::Machine;
use crate::program::{MAX_ARITY, Property};
use crate::term::{Cell, Error, Functor, Outcome, Terms};

pub(super) fn register(r: &mut Registry) {
    r.add("$under_andorra", Pure, |m| Ok(m.is_under_andorra()), "Regions are to be entered.");
    r.add(
        "$no_attributes",
        Pure,
        |m| Ok(!m.world().program.andorra.has_attributes.load(Relaxed)),
        "No goal has been delayed.",
    );
    r.add("$unattributed(@Term)", Pure, |m| Ok(m.is_unattributed(m.args::<1>()[0])), "No goal is delayed on Term.");
    r.add("$delay(+Goal)", Pure, |m| m.delay(m.args::<1>()[0]), "Decides Goal now, or stores it.");
    r.add("$solve_store", Pure, Machine::solve_store, "Solves the suspended goals.");
    r.add(
        "$wake_records(+Lists)",
        Pure,
        |m| Ok(m.store_is_open() && m.wake_records(m.args::<1>()[0])),
        "Tests woken goals again.",
    );
    r.add("$branch", Pure, branch, "Counts an alternative.");
    r.add("$swap_strategy(+New, -Old)", Pure, swap_strategy, "Sets, until backtracking, whether regions are entered.");
    r.add("$declare_andorra(+Module, +Name, +Arity)", Barrier, declare, "Makes a predicate enter its regions.");
}

fn branch(m: &mut Machine) -> Outcome {
    m.count_branch();
    Ok(true)
}

fn swap_strategy(m: &mut Machine) -> Outcome {
    let [new, old] = m.args();
    if new == Cell::TRUE && !m.world().program.uses_andorra() {
        m.barrier()?;
        m.world().program.use_andorra();
    }
    let current = m.cells()[Machine::STRATEGY];
    if current != new {
        m.assign(Machine::STRATEGY, if new == Cell::TRUE { new } else { Cell::NIL });
    }
    m.unify(old, current)
}

fn declare(m: &mut Machine) -> Outcome {
    let [module, name, arity] = m.args();
    let count = usize::try_from(m.integer_of(arity)?).ok().filter(|&count| count <= MAX_ARITY);
    let (module, functor) =
        (m.atom_of(module)?, Functor::new(m.atom_of(name)?, count.ok_or_else(|| Error::domain("arity", arity))?));
    super::declarations::check_definable(m, module, functor)?;
    let program = &m.world().program;
    program.declare(program.predicate(module, functor), Property::Andorra);
    program.use_andorra();
    Ok(true)
}
