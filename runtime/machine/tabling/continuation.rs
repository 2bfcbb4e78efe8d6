//! The rest of a clause that waits for a table's answers, copied out through the live-slot maps.
//!
//! It reaches from the waiting call down to the environment that [`Machine::delimit`] pushed.

use crate::machine::stacks::{FIXED, Frame, LINKS};
use crate::machine::{Level, Machine, Pc, emulator};
use crate::term::{Atom, Attributes, Cell, Error, Store, TermBuf, Terms, atom};

pub struct Continuation {
    /// Each environment's continuation and size in slots, youngest first.
    frames: Vec<(usize, usize)>,
    /// A structure of the waiting call's variables, and then of every live slot.
    terms: TermBuf,
    /// The cells that hold a cut level.
    levels: Vec<usize>,
}

impl Continuation {
    pub fn bytes(&self) -> usize {
        size_of::<Continuation>() + 16 * self.frames.len() + 8 * self.terms.0.len()
    }
}

impl Machine {
    /// Makes the continuation one that fails, and beyond which nothing is captured.
    pub fn delimit(&mut self) {
        self.push_frame(&[Cell::small(self.bags.len() as i64)], self.cp);
        self.cp = emulator::DELIMITER.pc();
    }

    pub(super) fn capture(&mut self, variables: Cell) -> Result<Continuation, Error> {
        let (mut frames, mut cells, mut is_delimited) = (Vec::new(), vec![variables], false);
        for frame in self.frames_from(Frame { top: self.e, cp: self.cp }) {
            if frame.cp == emulator::DELIMITER.pc() {
                is_delimited =
                    Cell(self.frame_word(frame.top - 8 * (LINKS + 1))) == Cell::small(self.bags.len() as i64);
                break;
            }
            // Environments that a choicepoint keeps may lie between this one and its caller.
            let room = (frame.top - self.caller(frame.top).top) / 8 - LINKS;
            frames.push((frame.cp as usize, room.min(self.world.program.largest_frame())));
            cells.extend(frame.live_slots().map(|offset| Cell(self.frame_word(offset))));
        }
        if !is_delimited {
            let message = "findall/3 or an aggregate needs all the answers of a table that depends on its result";
            return Err(Error::permission("aggregate", "incomplete_table", atom!("findall")).with_message(message));
        }
        let (together, mut terms) = (self.compound(Atom::CALL, &cells), TermBuf::default());
        self.copy_out(together, &mut terms, Attributes::Keep);
        let (mut levels, mut at) = (Vec::new(), 0);
        while let Some(&cell) = terms.0.get(at) {
            levels.extend(Level::try_of(cell).map(|_| at));
            at += 1 + if cell.is_header() { cell.payload_cells() } else { 0 };
        }
        Ok(Continuation { frames, terms, levels })
    }

    /// Makes a copy of it the continuation, and returns the waiting call's variables. Its cuts go
    /// back to here, as the choicepoints that they named are gone.
    pub(super) fn reinstate(&mut self, continuation: &Continuation) -> Cell {
        self.push_choice(0, &[], emulator::DEAD.pc(), FIXED);
        self.delimit();
        let (first, level) = (self.append(&continuation.terms.0), self.b.cell());
        continuation.levels.iter().for_each(|&at| self.cells_mut()[first + at] = level);
        let mut end = first + 1 + crate::term::Functor::of(self.cells()[first]).arity();
        for &(cp, size) in continuation.frames.iter().rev() {
            self.push_frame(&vec![Cell::NIL; size], self.cp);
            self.cp = cp as Pc;
            let frame = Frame { top: self.e, cp: self.cp };
            end -= frame.live_slots().count();
            for (offset, at) in frame.live_slots().zip(end..) {
                self.frames.slice_mut::<Cell>(self.e)[offset / 8] = self.cells()[at];
            }
        }
        self.cells()[first + 1]
    }
}
