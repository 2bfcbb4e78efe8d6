//! Changing a term in place, with or without undoing it on backtracking.

use std::sync::atomic::Ordering::Relaxed;

use super::{Cause, Level, Machine};
use crate::term::{Attributes, Cell, Error, Store, Tag, TermBuf, Terms};

impl Machine {
    /// The heap's first cell: a list of the values that `b_setval/2` has given.
    pub const BACKTRACKABLE_GLOBALS: usize = 0;
    /// The second: a list of the compound values that `nb_setval/2` has given.
    pub const LASTING_GLOBALS: usize = 1;
    /// The third: the store of suspended Andorra goals.
    pub(super) const ANDORRA_STORE: usize = 2;
    /// The fourth: `true` while the Andorra rule is in force.
    pub const STRATEGY: usize = 3;
    pub(super) const HEAP_ROOTS: usize = 4;

    pub(super) fn make_heap_roots(&mut self) {
        self.allocate(Machine::HEAP_ROOTS);
        self.cells_mut().fill(Cell::NIL);
        self.freeze_heap();
    }

    /// What outlasts a query on the heap: the compound global variables and the strategy.
    pub fn lasting_state(&mut self) -> (TermBuf, [Cell; 2]) {
        self.restore(Level::BASE);
        let mut block = TermBuf::default();
        let roots = [Machine::LASTING_GLOBALS, Machine::STRATEGY].map(|root| self.cells()[root]);
        let roots = roots.map(|root| self.copy_out(root, &mut block, Attributes::Keep));
        (block, roots)
    }

    /// Gives a new machine another's [`Machine::lasting_state`].
    pub fn inherit_state(&mut self, (block, roots): &(TermBuf, [Cell; 2])) {
        let at = self.append(&block.0);
        self.cells_mut()[Machine::LASTING_GLOBALS] = roots[0].shifted(at);
        self.cells_mut()[Machine::STRATEGY] = roots[1];
        self.freeze_heap();
    }

    fn freeze_heap(&mut self) {
        (self.frozen, self.heap_floor) = (self.h, self.h);
        self.trail_below = self.h;
    }

    #[inline]
    pub(super) fn overwrite(&mut self, index: usize, value: Cell) {
        let old = std::mem::replace(&mut self.cells_mut()[index], value);
        self.push_trail(old.0);
        self.push_trail(8 * index as u64 + 1);
    }

    /// Sets a heap cell until backtracking.
    #[inline]
    pub fn assign(&mut self, index: usize, value: Cell) {
        self.speculation.has_strayed |= index < self.speculation.input_cells;
        if 8 * index < self.trail_below {
            self.overwrite(index, value);
        } else {
            self.cells_mut()[index] = value;
        }
    }

    /// Whether a task stolen at this choicepoint has the cell. A steal first raises the choicepoint's
    /// heap above the frozen terms.
    fn is_shared(&self, index: usize, level: Level) -> bool {
        8 * index < self.choice(level).h
    }

    /// Makes a task wait if a lasting change to the cell would be seen to its right.
    pub fn may_assign_for_good(&self, index: usize) -> Result<(), Error> {
        match self.speculation.floor {
            Some(floor) if self.is_shared(index, floor) => self.require_leftmost(),
            _ => Ok(()),
        }
    }

    /// Sets a heap cell for good. Ask [`Machine::may_assign_for_good`] first.
    pub fn assign_for_good(&mut self, index: usize, value: Cell) {
        self.speculation.has_strayed |= index < self.speculation.input_cells;
        if !self.world.has_mutated.load(Relaxed) {
            self.world.has_mutated.store(true, Relaxed);
        }
        let stale = self.speculation.joins.iter().rev().take_while(|join| self.is_shared(index, join.level)).count();
        self.take_back_joins(stale, Cause::Mutation);
        self.serials_hold &= 8 * index >= self.trail_below;
        self.cells_mut()[index] = value;
        if value.is_pointer() {
            self.freeze_heap();
            if 8 * index < self.collector.old_top && self.collector.remembered.last() != Some(&index) {
                self.collector.remembered.push(index);
            }
        }
    }

    /// The heap cell that holds an argument, counted from 0, of a dereferenced compound term.
    pub fn argument_index(&self, term: Cell, position: usize) -> Option<usize> {
        (position < self.arguments(term).len())
            .then(|| term.index() + position + usize::from(term.tag() == Tag::Struct))
    }
}
