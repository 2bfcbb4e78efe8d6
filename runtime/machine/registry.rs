//! The table of built-ins, with the effect class that each declares.

use hashbrown::HashMap;

use super::Machine;
use crate::term::{Atom, Functor, Outcome};

/// What a built-in does to the world, which decides what it does in a speculative task.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Effect {
    /// Depends only on its arguments and on what a barrier guards. It runs.
    Pure,
    /// Has effects only through the log. It runs.
    Logged,
    /// Reads state that has a version, and notes the version. It runs.
    Read,
    /// Reads or changes other state. It waits until the task is the root.
    Leftmost,
    /// Changes what every task reads without noting it: flags, operators, current streams and
    /// static code. It waits until the task is the root, and then cancels all speculation.
    Barrier,
}

pub struct Builtin {
    pub functor: Functor,
    pub effect: Effect,
    pub run: fn(&mut Machine) -> Outcome,
    pub signature: &'static str,
    pub summary: &'static str,
}

#[derive(Default)]
pub struct Registry {
    builtins: HashMap<Functor, Builtin>,
}

impl Registry {
    /// `signature` is `name` or `name(Arg, ...)`, with the name unquoted and no comma in an argument.
    pub fn add(
        &mut self,
        signature: &'static str,
        effect: Effect,
        run: fn(&mut Machine) -> Outcome,
        summary: &'static str,
    ) {
        let functor = match signature.split_once('(') {
            Some((name, arguments)) => Functor::new(Atom::new(name), arguments.split(',').count()),
            None => Functor::new(Atom::new(signature), 0),
        };
        let earlier = self.builtins.insert(functor, Builtin { functor, effect, run, signature, summary });
        assert!(earlier.is_none(), "{functor:?} is registered twice");
    }

    pub fn get(&self, functor: Functor) -> Option<&Builtin> {
        self.builtins.get(&functor)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Builtin> {
        self.builtins.values()
    }
}
