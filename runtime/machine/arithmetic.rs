//! What evaluation may ask of a machine.

use super::Machine;
use crate::term::{Error, arith};

impl arith::Context for Machine {
    fn iso(&self) -> bool {
        self.settings.iso
    }

    fn prefers_rationals(&self) -> bool {
        self.settings.prefer_rationals
    }

    fn require_leftmost(&self) -> Result<(), Error> {
        Machine::require_leftmost(self)
    }

    fn may_draw(&self) -> Result<(), Error> {
        Machine::require_leftmost(self)?;
        self.require_no_fence("draws a random number")
    }

    fn admit(&self, bytes: usize) -> Result<(), Error> {
        self.admit_cells(bytes / 8)
    }

    fn generator(&self) -> &arith::Generator {
        &self.world.random
    }
}
