//! The built-ins through which a program calls the predicates that its host has written in Rust.

use std::sync::Arc;

use super::Effect::{Barrier, Leftmost, Pure};
use super::Registry;
use crate::machine::Machine;
use crate::program::World;
use crate::term::{Cell, Error, Outcome};

pub(super) fn register(r: &mut Registry) {
    r.add("$foreign_pure(+Number, ?Arguments)", Pure, call, "Calls a pure predicate of the host.");
    r.add("$foreign_leftmost(+Number, ?Arguments)", Leftmost, call, "Calls one that has an effect.");
    r.add("$foreign_barrier(+Number, ?Arguments)", Barrier, call, "Calls one that changes what pure ones read.");
}

type Function = dyn Fn(&mut Machine, Cell) -> Outcome + Send + Sync;

/// A built-in that takes the list of its arguments.
pub struct Foreign(Box<Function>);

impl Foreign {
    pub fn new(function: impl Fn(&mut Machine, Cell) -> Outcome + Send + Sync + 'static) -> Foreign {
        Foreign(Box::new(function))
    }

    /// Gives the number that calls it.
    pub fn register(self, world: &World) -> usize {
        let mut all = world.foreign.write();
        all.push(Arc::new(self));
        all.len() - 1
    }
}

fn call(m: &mut Machine) -> Outcome {
    let [number, arguments] = m.args();
    let entry = m.world().foreign.read().get(m.integer_of(number)? as usize).cloned();
    let foreign = entry.as_deref().and_then(|entry| entry.downcast_ref::<Foreign>());
    foreign.ok_or_else(|| Error::existence("foreign_predicate", number))?.0(m, arguments)
}
