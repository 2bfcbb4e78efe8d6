//! One worker's heap, stacks and trail.

mod arithmetic;
mod interface;
mod registry;

pub use registry::{Builtin, Effect, Registry};

use std::sync::Arc;

use crate::program::{Settings, World};
use crate::term::{Atom, Cell, Store, TermBuf, Terms};

pub struct Machine {
    heap: TermBuf,
    x: Vec<Cell>,
    world: Arc<World>,
    settings: Settings,
    module: Atom,
}

impl Terms for Machine {
    fn cells(&self) -> &[Cell] {
        self.heap.cells()
    }
}

impl Store for Machine {
    fn allocate(&mut self, count: usize) -> usize {
        self.heap.allocate(count)
    }

    fn cells_mut(&mut self) -> &mut [Cell] {
        self.heap.cells_mut()
    }
}

#[allow(unused_variables)]
mod pending {
    use super::*;
    use crate::io::Stream;
    use crate::term::{Error, Outcome};

    impl Machine {
        /// Respects the `occurs_check` flag, which is the only source of an error.
        pub fn unify(&mut self, a: Cell, b: Cell) -> Outcome {
            unimplemented!()
        }
        pub fn unify_with_occurs_check(&mut self, a: Cell, b: Cell) -> bool {
            unimplemented!()
        }
        /// Runs `attempt`, undoes its bindings and returns its result. Terms it builds remain.
        pub fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Machine) -> T) -> T {
            unimplemented!()
        }
        /// Ends the built-in by calling `goal` in `module` in its place.
        pub fn tail_call(&mut self, module: Atom, goal: Cell) -> Outcome {
            unimplemented!()
        }
        /// Ends the built-in by unifying `template` with each of `answers` in turn, on backtracking.
        pub fn unify_each(&mut self, template: Cell, answers: &[Cell]) -> Outcome {
            unimplemented!()
        }
        /// An error if `cells` more would pass the stack limit. Ask before building what a user sized.
        pub fn admit_cells(&self, cells: usize) -> Result<(), Error> {
            unimplemented!()
        }
        pub fn is_root(&self) -> bool {
            unimplemented!()
        }
        /// In a speculative task, the signal that makes it wait and run the built-in again as the root.
        pub fn require_leftmost(&self) -> Result<(), Error> {
            unimplemented!()
        }
        /// What the barrier class does, for a built-in that is one only sometimes.
        pub fn barrier(&mut self) -> Result<(), Error> {
            unimplemented!()
        }
        /// Writes to a stream, or to the log in a speculative task.
        pub fn output(&mut self, stream: &Arc<Stream>, text: &str) -> Result<(), Error> {
            unimplemented!()
        }
        pub fn flush(&mut self, stream: &Arc<Stream>) -> Result<(), Error> {
            unimplemented!()
        }
        /// Calls made so far in this query, by this task and those to its left that it has joined.
        pub fn inferences(&self) -> u64 {
            unimplemented!()
        }
        /// Named figures about this machine's stacks and collector, for `statistics/2`.
        pub fn figures(&self) -> Vec<(&'static str, u64)> {
            unimplemented!()
        }
    }
}
