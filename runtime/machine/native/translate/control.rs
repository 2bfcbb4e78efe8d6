//! Environments, calls and returns.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use orlog_compiler::wam::{Instruction as I, Place};

use super::super::exit;
use super::super::sites::{Address, Op};
use super::builder::*;
use super::choices::FRAMES_TOP;
use super::state::State;
use super::{Flow, Translator};
use crate::machine::Machine;
use crate::machine::stacks::{HEADER, LINKS};

impl Translator<'_> {
    fn frames_top(&mut self) -> Value {
        let (b, e) = (self.field(B), self.state.e.cell);
        let kept = self.load(CHOICES, b, FRAMES_TOP);
        ins!(self, umax(e, kept))
    }

    pub fn reserve(&mut self, bytes: usize) -> Flow {
        // The emulator charges for more.
        if bytes >= 1024 {
            return self.ending(Self::leave);
        }
        let tops = [self.state.h.cell, self.frames_top(), self.field(B), self.field(TR)];
        for (stack, top) in [HEAP, FRAMES, CHOICES, TRAIL].into_iter().zip(tops) {
            let has_room = self.has_room(stack, top, bytes + HEADER);
            self.expect(has_room, true);
        }
        Flow::Next
    }

    pub fn allocate(&mut self, slots: u32) {
        let (bottom, cp) = (self.frames_top(), self.field(CP));
        let top = self.plus(bottom, 8 * (LINKS as i64 + i64::from(slots)));
        self.store(FRAMES, top, -8, self.state.e.cell);
        self.store(FRAMES, top, -16, cp);
        self.state.e.cell = top;
    }

    /// Returns the continuation.
    fn deallocate(&mut self) -> Value {
        let top = self.state.e.cell;
        self.state.e.cell = self.load(FRAMES, top, -8);
        self.load(FRAMES, top, -16)
    }

    /// The emulator makes the step that runs out of fuel, and polls.
    fn tick(&mut self) {
        let has_fuel = self.compare(IntCC::SignedGreaterThan, self.state.fuel.cell, 0);
        self.leave_unless(has_fuel);
        self.state.fuel.cell = self.plus(self.state.fuel.cell, -1);
    }

    /// Ends the block.
    pub fn call(&mut self, continuation: Option<Address>, deallocates: bool) {
        self.state.level_is_top = false;
        let Some(&entry) = self.plan.calls.get(&self.site.address) else { return self.leave() };
        self.settle();
        self.tick();
        let cp = continuation.map(|address| self.constant(address)).or_else(|| deallocates.then(|| self.deallocate()));
        cp.into_iter().for_each(|cp| self.set_field(CP, cp));
        if continuation.is_none() && self.plan.noted.contains(&self.site.address) {
            let (site, cp) = (self.constant(self.site.address), self.field(CP));
            self.set_field(offset_of!(Machine, last_call.site), site);
            self.set_field(offset_of!(Machine, last_call.continuation), cp);
        }
        self.state.places.retain(|(place, _)| matches!(place, Place::X(_)));
        (self.state.level_is_top, self.state.alternative) = (true, None);
        self.goto(entry);
    }

    /// Ends the block.
    pub fn proceed(&mut self, deallocates: bool) {
        self.state.level_is_top = false;
        self.settle();
        let cp = if deallocates {
            self.tick();
            let offset = self.field(INFERENCE_OFFSET);
            let offset = self.plus(offset, -1);
            self.set_field(INFERENCE_OFFSET, offset);
            self.deallocate()
        } else {
            self.field(CP)
        };
        self.state = State::new(self.state.registers());
        for address in self.site.returns().into_iter().filter(|&address| self.is_reached(address)).collect::<Vec<_>>() {
            let is_there = self.compare(IntCC::Equal, cp, address);
            self.fork(is_there, true, |t| t.goto(address));
        }
        self.return_to(cp);
    }

    /// Ends the block by going to any continuation.
    pub fn return_to(&mut self, cp: Value) {
        let [h, e, fuel] = self.state.registers();
        if let Some(block) = self.returning {
            return self.jump(block, &[h, e, fuel, cp]);
        }
        let (block, words) = self.new_block(4);
        self.returning = Some(block);
        self.jump(block, &[h, e, fuel, cp]);
        (self.block, self.state) = (block, State::new([words[0], words[1], words[2]]));
        let calls = self.plan.sites.values().filter(|(site, _)| matches!(site.op, Op::Do(I::Call { .. }, _)));
        let mut known: Vec<u64> =
            calls.map(|(site, _)| site.next).filter(|&next| self.is_reached(next)).map(|next| next as u64).collect();
        known.sort_unstable();
        self.choose(words[3], &known, &mut |t, found| match found {
            Some(number) => t.goto(known[number] as Address),
            None => {
                t.set_field(CP, words[3]);
                t.go_elsewhere(words[3]);
            }
        });
    }

    /// Ends the block by going to an address outside the unit.
    pub fn go_elsewhere(&mut self, address: Value) {
        let ([h, e, fuel], address) = (self.state.registers(), self.plus(address, exit::ELSEWHERE as i64));
        self.jump(self.exit, &[h, e, fuel, address]);
    }
}
