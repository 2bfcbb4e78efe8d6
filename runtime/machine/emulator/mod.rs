//! The emulator: one small function for each instruction and each combination of operand kinds.
//!
//! Code holds the handlers' addresses. A handler ends by calling the next, which an optimised build
//! turns into a jump, with the hot registers staying in the processor's. Other builds return to the
//! loop in [`Machine::run`] after each instruction. A handler that needs more than a few
//! instructions saves the registers, calls a method of the machine and returns to that loop too,
//! so the native stack cannot grow.
//!
//! [`Registers`] hides the raw memory. Its methods are sound for code that the encoder made from
//! the compiler's output, running on the stacks that such code keeps; debug builds check the bounds.

mod arithmetic;
mod control;
mod selection;
mod terms;

pub use arithmetic::*;
pub use control::*;
pub use selection::*;
pub use terms::*;

use std::sync::atomic::{AtomicUsize, Ordering};

use super::profiler::RUNNING;
use super::stacks::Choice;
use super::{Machine, Pc, Stop};
use crate::program::Word;
use crate::term::{Cell, Tag};

/// The kinds of operand: a register, a slot and a constant.
pub const X: u8 = 0;
pub const Y: u8 = 1;
pub const K: u8 = 2;
/// A register or a slot that receives a variable's first occurrence.
pub const NEW_X: u8 = 3;
pub const NEW_Y: u8 = 4;
/// A pointer, relative to the top of the heap.
pub const INNER: u8 = 5;

pub type Handler = fn(*mut Machine, Pc, *mut u8, usize, *mut u8);

/// The handler that runs a function of the [`Registers`].
macro_rules! handler {
    ($function:expr) => {
        (|m, pc, heap, h, e| $function($crate::machine::emulator::Registers { m, pc, heap, h, e }))
            as $crate::machine::emulator::Handler
    };
}

/// The variant of a generic handler for values that are known only when code is linked.
macro_rules! pick {
    ($function:ident, $($value:expr => $options:tt),*) => { pick!(@next $function [] $(($value, $options))*) };
    (@next $function:ident [$($chosen:tt)*]) => { handler!($crate::machine::emulator::$function::<$($chosen),*>) };
    (@next $function:ident $chosen:tt ($value:expr, $options:tt) $($rest:tt)*) => {
        pick!(@match $function $chosen $value, $options [$($rest)*])
    };
    (@match $function:ident $chosen:tt $value:expr, [$($option:tt)*] $rest:tt) => {
        match $value {
            $($option => pick!(@add $function $chosen $option $rest),)*
            #[allow(unreachable_patterns)]
            _ => unreachable!("no such variant"),
        }
    };
    (@add $function:ident [$($chosen:tt)*] $option:tt [$($rest:tt)*]) => { pick!(@next $function [$($chosen)* $option] $($rest)*) };
}

pub(super) use {handler, pick};

/// An instruction outside any clause, after the live map that it has as a continuation.
#[repr(C)]
pub struct Stub {
    map: Word,
    handler: Handler,
}

impl Stub {
    #[inline(always)]
    pub fn pc(&'static self) -> Pc {
        (&raw const self.handler).cast()
    }

    pub fn handler(&self) -> Word {
        self.handler as usize as Word
    }
}

macro_rules! stubs {
    ($($(#[$comment:meta])* $name:ident = $map:literal, $function:expr;)*) => {
        $($(#[$comment])* pub static $name: Stub = Stub { map: $map, handler: handler!($function) };)*
    };
}

stubs! {
    FAIL = 1, backtrack;
    PROCEED = 1, proceed;
    /// Goes on to the continuation.
    RETURN = 1, |r: Registers| r.jump(r.machine().cp);
    /// Throws the first register.
    THROW = 1, |r: Registers| r.slowly(Machine::unwind);
    /// Calls the first register in the machine's module.
    CALL_GOAL = 1, |r: Registers| r.slowly(|m| m.call_closure(m.module, 0));
    /// Its handler stands in for that of an instruction which is observed, or has native code.
    VISIT = 1, |r: Registers| {
        r.save();
        let handler = r.machine().visit();
        let Registers { m, pc, heap, h, e } = r.machine().registers();
        handler(m, pc, heap, h, e)
    };

    /// The continuation of a query, whose one slot is its goal.
    SUCCEED = 0b11, |r: Registers| r.slowly(Machine::succeed);
    /// The continuation of `Machine::suspend`.
    RESUME = 0b111, |r: Registers| r.slowly(Machine::resume);
    /// Ends what a tabled call may suspend. Its one slot is the number of open bags.
    DELIMITER = 0b11, backtrack;
    /// The continuation of a stolen goal, whose one slot is that goal.
    SOLVED = 0b11, |r: Registers| r.slowly(|m| m.halt_with(Stop::Solved));
    /// The continuations of a woken Andorra goal, and of a leftmost one.
    WAKE_RECORDS = 0b111, |r: Registers| r.slowly(Machine::wake_more_records);
    SOLVE_STORE = 0b111, |r: Registers| r.slowly(Machine::reduce_leftmost);

    // The alternatives of special choicepoints, which are told apart by these addresses.
    QUERY_FAILED = 1, |r: Registers| r.slowly(|m| m.end(super::Ending::Failed));
    FLOOR = 1, |r: Registers| r.slowly(|m| m.halt_with(Stop::Floor));
    JOIN = 1, |r: Registers| r.slowly(Machine::reach_join);
    CATCH = 1, discard;
    /// What a soft cut leaves.
    DEAD = 0b11, discard;
    CLEAN_UP = 1, |r: Registers| r.slowly(Machine::clean_up_after_failure);
    NEXT_INTEGER = 1, next_integer;
    NEXT_ANSWER = 1, |r: Registers| r.slowly(Machine::next_answer);
    NEXT_CELL = 1, |r: Registers| r.slowly(Machine::next_cell);
    NEXT_CLAUSE = 1, |r: Registers| r.slowly(Machine::next_clause);
}

/// The instruction that links the predicate whose address follows it.
pub fn linker() -> Word {
    handler!(|r: Registers| r.slowly(|m| m.link_and_call(r.predicate(1)))) as usize as Word
}

/// Atomic, since another worker may be putting [`VISIT`]'s in its place.
#[inline(always)]
pub fn handler_at(pc: Pc) -> Handler {
    // SAFETY: an instruction starts with its handler's address.
    unsafe { std::mem::transmute((*pc.cast::<AtomicUsize>()).load(Ordering::Relaxed)) }
}

/// An unbound variable without attributes.
struct Unbound(Cell);

#[derive(Clone, Copy)]
pub struct Registers {
    pub(super) m: *mut Machine,
    pub(super) pc: Pc,
    pub(super) heap: *mut u8,
    pub(super) h: usize,
    /// The address of the top of the environment.
    pub(super) e: *mut u8,
}

impl Machine {
    pub fn run(&mut self) -> Stop {
        let outer = RUNNING.replace(self);
        loop {
            if let Some(stop) = self.stop.take() {
                RUNNING.set(outer);
                return stop;
            }
            self.registers().dispatch();
        }
    }

    #[inline(always)]
    fn registers(&mut self) -> Registers {
        let (pc, heap, h, e) = (self.pc, self.heap.base(), self.h, self.frames.base().wrapping_add(self.e));
        Registers { m: self, pc, heap, h, e }
    }

    fn succeed(&mut self) {
        if !self.is_root() {
            return self.halt_with(Stop::Parked(super::Cause::End));
        }
        let mut block = crate::term::TermBuf::default();
        let goal = self.copy_out(self.slot(0), &mut block, crate::term::Attributes::Drop);
        self.end(super::Ending::Succeeded(block, goal));
    }
}

#[inline(never)]
fn out_of_line(m: *mut Machine, pc: Pc, heap: *mut u8, h: usize, e: *mut u8, function: impl FnOnce(Registers)) {
    function(Registers { m, pc, heap, h, e });
}

impl Registers {
    #[inline(always)]
    fn machine<'a>(self) -> &'a mut Machine {
        // SAFETY: `run` lends its machine to the handlers, which hold one reference at a time.
        unsafe { &mut *self.m }
    }

    #[inline(always)]
    fn word(self, number: usize) -> Word {
        // SAFETY: each handler reads the words that the encoder wrote for it.
        unsafe { *self.pc.add(number) }
    }

    #[inline(always)]
    fn predicate(self, number: usize) -> crate::program::PredicateRef {
        // SAFETY: the encoder wrote the address of a predicate of this world.
        unsafe { &*(self.word(number) as *const _) }
    }

    #[inline(always)]
    fn dispatch(self) {
        handler_at(self.pc)(self.m, self.pc, self.heap, self.h, self.e);
    }

    #[inline(always)]
    fn jump(mut self, pc: Pc) {
        self.pc = pc;
        if cfg!(threaded) { self.dispatch() } else { self.save() }
    }

    /// Goes on past an instruction of this many words.
    #[inline(always)]
    fn next(self, words: usize) {
        self.jump(self.pc.wrapping_add(words));
    }

    /// Goes to the label in a word of the instruction.
    #[inline(always)]
    fn branch(self, number: usize) {
        self.jump(self.word(number) as Pc);
    }

    #[inline(always)]
    fn frame_offset(self) -> usize {
        self.e as usize - self.machine().frames.base() as usize
    }

    #[inline(always)]
    fn save(self) {
        let (e, m) = (self.frame_offset(), self.machine());
        (m.pc, m.h, m.e) = (self.pc, self.h, e);
    }

    /// Leaves the step to the machine, which says where to go on by setting its `pc`.
    #[inline(always)]
    fn slowly(self, step: impl FnOnce(&mut Machine)) {
        self.save();
        step(self.machine());
    }

    /// Ends a handler with code that is kept out of it, so that its common path saves no registers.
    #[inline(always)]
    fn rarely(self, function: impl FnOnce(Registers)) {
        out_of_line(self.m, self.pc, self.heap, self.h, self.e, function);
    }

    #[inline(always)]
    fn fail(self) {
        self.rarely(backtrack);
    }

    #[inline(always)]
    fn address<const KIND: u8>(self, word: Word) -> *mut Cell {
        if KIND == X || KIND == NEW_X {
            debug_assert!((word as usize) < size_of::<Machine>());
            self.m.cast::<u8>().wrapping_add(word as usize).cast()
        } else {
            debug_assert!(word.wrapping_neg() as usize <= self.frame_offset());
            self.e.wrapping_add(word as usize).cast()
        }
    }

    /// The value of the operand in a word of the instruction.
    #[inline(always)]
    fn get<const KIND: u8>(self, number: usize) -> Cell {
        match KIND {
            K => Cell(self.word(number)),
            INNER => Cell(self.word(number).wrapping_add(self.h as u64)),
            // SAFETY: the word is the offset of a register or of a slot of this environment.
            _ => unsafe { *self.address::<KIND>(self.word(number)) },
        }
    }

    #[inline(always)]
    fn set<const KIND: u8>(self, number: usize, value: Cell) {
        // SAFETY: as in `get`.
        unsafe { *self.address::<KIND>(self.word(number)) = value }
    }

    /// Like `get`, for the paths that have no variant for each kind.
    #[inline(always)]
    fn get_any(self, number: usize) -> Cell {
        match self.word(number) {
            word if word & 7 != 0 => Cell(word),
            word if (word as i64) < 0 => self.get::<Y>(number),
            _ => self.get::<X>(number),
        }
    }

    #[inline(always)]
    fn set_any(self, number: usize, value: Cell) {
        if (self.word(number) as i64) < 0 { self.set::<Y>(number, value) } else { self.set::<X>(number, value) }
    }

    #[inline(always)]
    fn heap_cell(self, offset: u64) -> *mut Cell {
        debug_assert_eq!(
            self.machine().heap.at::<Cell>(offset as usize),
            self.heap.wrapping_add(offset as usize).cast()
        );
        self.heap.wrapping_add(offset as usize).cast()
    }

    /// The cell `number` places after the one that a pointer with this tag points to.
    #[inline(always)]
    fn part(self, term: Cell, tag: Tag, number: usize) -> Cell {
        let offset = term.0 - tag as u64 + 8 * number as u64;
        debug_assert!(term.tag() == tag && offset < self.h as u64, "{term:?} is not a term of this heap");
        // SAFETY: pointers in terms stay inside the heap.
        unsafe { *self.heap_cell(offset) }
    }

    /// Writes the cell `number` places above the top of the heap.
    #[inline(always)]
    fn put(self, number: usize, value: Cell) {
        // SAFETY: the heap has slack above its top.
        unsafe { *self.heap_cell((self.h + 8 * number) as u64) = value }
    }

    #[inline(always)]
    fn deref(self, mut term: Cell) -> Cell {
        while term.is_var() {
            let next = self.part(Cell(term.0 & !7), Tag::Ref, 0);
            if next == term {
                break;
            }
            term = next;
        }
        term
    }

    /// Binds an unbound variable that has no attributes.
    #[inline(always)]
    fn bind(self, var: Cell, value: Cell) {
        let m = self.machine();
        // SAFETY: the variable is a cell of the heap, and the trail has slack above its top.
        unsafe {
            *self.heap_cell(var.0) = value;
            if (var.0 as usize) < m.trail_below {
                *m.trail.at(m.tr) = var;
                m.tr += 8;
            }
        }
    }

    /// Follows plain references only. An attributed variable, bound or not, comes back as a value
    /// that the fast paths do not recognise.
    #[inline(always)]
    fn follow(self, mut term: Cell) -> Result<Cell, Unbound> {
        while term.0 & 7 == 0 {
            let next = self.part(term, Tag::Ref, 0);
            if next == term {
                return Err(Unbound(term));
            }
            term = next;
        }
        Ok(term)
    }

    /// Unifies two terms unless that takes a walk or wakes a goal.
    #[inline(always)]
    fn unify_simply<const KIND: u8>(self, a: Cell, b: Cell) -> Option<bool> {
        match (self.follow(a), if KIND == K { Ok(b) } else { self.follow(b) }) {
            (Ok(a), Ok(b)) if a == b => return Some(true),
            (Ok(a), Ok(b)) => {
                let is_clash = !a.is_var() && (KIND == K || !(b.is_var() || a.is_pointer() && b.is_pointer()));
                return is_clash.then_some(false);
            }
            (Err(Unbound(var)), Ok(value)) | (Ok(value), Err(Unbound(var))) => {
                if KIND != K && value.is_var() {
                    return None;
                }
                self.bind(var, value);
            }
            (Err(Unbound(a)), Err(Unbound(b))) if a != b => self.bind(Cell(a.0.max(b.0)), Cell(a.0.min(b.0))),
            (Err(_), Err(_)) => {}
        }
        Some(true)
    }

    #[inline(always)]
    fn choice(self) -> *mut Choice {
        self.machine().choices.at(self.machine().b.0)
    }

    /// Counts a step of work. False when it is time to poll.
    #[inline(always)]
    fn tick(self) -> bool {
        let m = self.machine();
        m.fuel -= 1;
        m.fuel >= 0
    }
}
