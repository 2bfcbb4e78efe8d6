//! Short ways to write Cranelift's instructions, and the names of the machine's memory.

use std::mem::offset_of;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, AliasRegionData, Block, BlockArg, InstBuilder, MemFlagsData, Signature, Value};

use super::Translator;
use crate::machine::Machine;
use crate::machine::region::{Region, SLACK};
use crate::term::Tag;

pub const FUEL: usize = offset_of!(Machine, fuel);
pub const B: usize = offset_of!(Machine, b);
pub const B0: usize = offset_of!(Machine, b0);
pub const CP: usize = offset_of!(Machine, cp);
pub const TRAIL_BELOW: usize = offset_of!(Machine, trail_below);
pub const TR: usize = offset_of!(Machine, tr);
pub const S: usize = offset_of!(Machine, s);
pub const GUARDED: usize = offset_of!(Machine, guarded);
pub const HEAP_FLOOR: usize = offset_of!(Machine, heap_floor);
pub const INFERENCE_OFFSET: usize = offset_of!(Machine, inference_offset);
pub const H: usize = offset_of!(Machine, h);
pub const E: usize = offset_of!(Machine, e);
pub const X: usize = offset_of!(Machine, x);
pub const ISO: usize = offset_of!(Machine, settings.iso);
pub const UNDO_TO: usize = offset_of!(Machine, native.undo_to);

/// A region, by its offset in the machine.
#[derive(Clone, Copy, PartialEq)]
pub struct Stack(usize);

pub const HEAP: Stack = Stack(offset_of!(Machine, heap));
pub const FRAMES: Stack = Stack(offset_of!(Machine, frames));
pub const CHOICES: Stack = Stack(offset_of!(Machine, choices));
pub const TRAIL: Stack = Stack(offset_of!(Machine, trail));

/// Appends one instruction to the current block.
macro_rules! ins {
    ($translator:expr, $name:ident($($argument:expr),*)) => {
        $translator.cursor().ins().$name($($argument),*)
    };
}

pub(super) use ins;

impl Translator<'_> {
    pub fn cursor(&mut self) -> FuncCursor<'_> {
        FuncCursor::new(&mut self.function).with_srcloc(self.location).at_bottom(self.block)
    }

    pub fn new_block(&mut self, parameters: usize) -> (Block, Vec<Value>) {
        let block = self.function.dfg.make_block();
        self.function.layout.append_block(block);
        (block, (0..parameters).map(|_| self.function.dfg.append_block_param(block, I64)).collect())
    }

    pub fn jump(&mut self, block: Block, values: &[Value]) {
        let arguments: Vec<BlockArg> = values.iter().map(|&value| value.into()).collect();
        ins!(self, jump(block, &arguments));
    }

    /// Goes on in a new block, where the condition has the other value.
    pub fn branch(&mut self, condition: Value, when: bool, block: Block) {
        let (next, _) = self.new_block(0);
        if self.function.layout.is_cold(self.block) {
            self.function.layout.set_cold(next);
        }
        let (then, otherwise) = if when { (block, next) } else { (next, block) };
        ins!(self, brif(condition, then, &[], otherwise, &[]));
        self.block = next;
    }

    /// `path` must end the block that it is given.
    pub fn fork(&mut self, condition: Value, when: bool, path: impl FnOnce(&mut Self)) {
        let (block, _) = self.new_block(0);
        self.branch(condition, when, block);
        self.within(block, path);
    }

    /// Writes another block, starting from the current state.
    pub fn within(&mut self, block: Block, path: impl FnOnce(&mut Self)) {
        let saved = (std::mem::replace(&mut self.block, block), self.state.clone(), self.site, self.location);
        path(self);
        (self.block, self.state, self.site, self.location) = saved;
    }

    pub fn constant(&mut self, word: impl TryInto<i128>) -> Value {
        let word = word.try_into().unwrap_or_default() as i64;
        ins!(self, iconst(I64, word))
    }

    pub fn plus(&mut self, value: Value, amount: i64) -> Value {
        if amount == 0 { value } else { ins!(self, iadd_imm_s(value, amount)) }
    }

    pub fn compare(&mut self, condition: IntCC, value: Value, word: impl TryInto<i128>) -> Value {
        let word = self.constant(word);
        ins!(self, icmp(condition, value, word))
    }

    /// Zero if the cell has the tag.
    pub fn lacks_tag(&mut self, cell: Value, tag: Tag) -> Value {
        let untagged = self.plus(cell, -(tag as i64));
        ins!(self, band_imm_s(untagged, 7))
    }

    /// Each field and each stack is apart from all others, which lets loads be merged.
    fn flags(&mut self, region: usize) -> MemFlagsData {
        let regions = &mut self.function.dfg.alias_regions;
        let user_id = region as u32;
        let region =
            regions.get(user_id).unwrap_or_else(|| regions.insert(AliasRegionData { user_id, description: "".into() }));
        MemFlagsData::trusted().with_alias_region(Some(region))
    }

    pub fn field(&mut self, offset: usize) -> Value {
        let (flags, machine) = (self.flags(offset.min(X)), self.machine);
        ins!(self, load(I64, flags, machine, offset as i32))
    }

    pub fn flag(&mut self, offset: usize) -> Value {
        let (flags, machine) = (self.flags(offset.min(X)), self.machine);
        ins!(self, uload8(I64, flags, machine, offset as i32))
    }

    pub fn set_field(&mut self, offset: usize, value: Value) {
        let (flags, machine) = (self.flags(offset.min(X)), self.machine);
        ins!(self, store(flags, value, machine, offset as i32));
    }

    pub fn base(&mut self, stack: Stack) -> Value {
        self.field(stack.0 + Region::BASE)
    }

    pub fn address(&mut self, stack: Stack, offset: Value) -> Value {
        let base = if stack == HEAP { self.heap } else { self.base(stack) };
        ins!(self, iadd(base, offset))
    }

    pub fn load(&mut self, stack: Stack, offset: Value, displacement: i64) -> Value {
        let (flags, address) = (self.flags(stack.0 + 1), self.address(stack, offset));
        ins!(self, load(I64, flags, address, displacement as i32))
    }

    pub fn store(&mut self, stack: Stack, offset: Value, displacement: i64, value: Value) {
        let (flags, address) = (self.flags(stack.0 + 1), self.address(stack, offset));
        ins!(self, store(flags, value, address, displacement as i32));
    }

    /// The cell `number` places after the one that a pointer with this tag points to.
    pub fn part(&mut self, term: Value, tag: Tag, number: usize) -> Value {
        self.load(HEAP, term, 8 * number as i64 - tag as i64)
    }

    /// Whether a stack would keep its slack with `bytes` more than `used`.
    pub fn has_room(&mut self, stack: Stack, used: Value, bytes: usize) -> Value {
        let (wanted, capacity) = (self.plus(used, (bytes + SLACK) as i64), self.field(stack.0 + Region::CAPACITY));
        ins!(self, icmp(IntCC::UnsignedLessThanOrEqual, wanted, capacity))
    }

    /// Calls an `extern "C"` function of the machine and some words, which returns a word.
    pub fn call_helper(&mut self, function: *const (), words: &[Value]) -> Value {
        let mut signature = Signature::new(self.function.signature.call_conv);
        signature.params.resize(1 + words.len(), AbiParam::new(I64));
        signature.returns.push(AbiParam::new(I64));
        let (signature, address) = (self.function.import_signature(signature), self.constant(function as usize));
        let arguments = [&[self.machine], words].concat();
        let call = ins!(self, call_indirect(signature, address, &arguments));
        self.function.dfg.first_result(call)
    }

    /// Compares a word with each key, by halves if they are many. `found` gets the key's number, or
    /// `None` once, and must end its block.
    pub fn choose(&mut self, word: Value, keys: &[u64], found: &mut dyn FnMut(&mut Self, Option<usize>)) {
        let (otherwise, _) = self.new_block(0);
        let mut numbered: Vec<(u64, usize)> = keys.iter().copied().zip(0..).collect();
        if keys.len() > 6 {
            numbered.sort_unstable();
        }
        self.search(word, &numbered, otherwise, found);
        self.within(otherwise, |t| found(t, None));
    }

    fn search(
        &mut self,
        word: Value,
        keys: &[(u64, usize)],
        otherwise: Block,
        found: &mut dyn FnMut(&mut Self, Option<usize>),
    ) {
        if keys.len() > 3 && keys.is_sorted() {
            let (low, high) = keys.split_at(keys.len() / 2);
            let is_low = self.compare(IntCC::UnsignedLessThan, word, high[0].0);
            self.fork(is_low, true, |t| t.search(word, low, otherwise, found));
            return self.search(word, high, otherwise, found);
        }
        for &(key, number) in keys {
            let is_equal = self.compare(IntCC::Equal, word, key);
            self.fork(is_equal, true, |t| found(t, Some(number)));
        }
        self.jump(otherwise, &[]);
    }
}
