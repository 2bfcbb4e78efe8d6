//! Handing a tabled call that is plain Datalog to the bottom-up engine.

use crate::datalog::{Host, Question};
use crate::machine::{Alarm, Machine};
use crate::program::PredicateRef;
use crate::term::{Cell, Error, Functor, Terms};

/// The distinct answers, as rows with a column for each variable, or `None` to leave the call to
/// general tabling. A goal with no variables has one cell for yes, and none for no.
pub fn answers(
    m: &mut Machine,
    predicate: PredicateRef,
    goal: Cell,
    variables: &[Cell],
) -> Result<Option<Vec<Cell>>, Error> {
    // Joins make no inferences, so they would never meet such a limit.
    if m.limits.alarms.iter().any(|(_, alarm)| matches!(alarm, Alarm::Inferences(_))) {
        return Ok(None);
    }
    let arguments: Vec<Cell> = m.arguments(goal).iter().map(|&argument| m.deref(argument)).collect();
    let question = Question { predicate, arguments: &arguments, variables };
    if !question.is_worth_asking(&m.world) {
        return Ok(None);
    }
    let (registry, is_interrupted) = (m.registry, m.interruption());
    let is_built_in = |functor: Functor| registry.get(functor).is_some();
    let room = m.table_room();
    question.answers(Host { world: &m.world, is_built_in: &is_built_in, is_interrupted: &is_interrupted, room })
}
