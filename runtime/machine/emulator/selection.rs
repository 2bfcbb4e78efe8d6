//! Instructions that choose a clause or the next alternative. Each comment lists the operand words.

use orlog_compiler::wam::TypeTest;

use super::arithmetic::{are_small, relates};
use super::control::push_choice;
use super::terms::passes;
use super::{INNER, K, Registers, X};
use crate::machine::ranges::{END, NEXT, RANGE_CELLS, TAKEN};
use crate::machine::stacks::HEADER;
use crate::machine::{ClauseMode, Machine, Pc};
use crate::term::{Cell, Functor, Tag};

/// The variant of a choicepoint instruction that reads the arity from its operand.
pub const ANY_ARITY: u8 = 9;
/// The variant of `switch` that searches its cases.
pub const SORTED: u8 = 7;

/// argument, number of cases, unbound, list, otherwise, then a key and a label for each case
#[inline(always)]
pub fn switch<const CASES: u8>(r: Registers) {
    let Ok(mut term) = r.follow(r.get::<X>(1)) else { return r.branch(3) };
    if term.tag() == Tag::List {
        return r.branch(4);
    }
    // A structure's functor, or a box's header, stands for it.
    if term.0 & 5 == 1 {
        term = r.part(Cell(term.0 & !7), Tag::Ref, 0);
    } else if term.is_var() {
        return r.rarely(|r| {
            let term = r.deref(r.get::<X>(1));
            r.set::<X>(1, term);
            if term.is_var() { r.branch(3) } else { r.jump(r.pc) }
        });
    }
    if CASES == SORTED {
        let (mut low, mut count) = (0, r.word(2) as usize);
        while count > 1 {
            let half = count / 2;
            low += if r.word(6 + 2 * (low + half)) <= term.0 { half } else { 0 };
            count -= half;
        }
        return r.branch(if r.word(6 + 2 * low) == term.0 { 7 + 2 * low } else { 5 });
    }
    for case in 0..CASES as usize {
        if r.word(6 + 2 * case) == term.0 {
            return r.branch(7 + 2 * case);
        }
    }
    r.branch(5)
}

/// The value that three words describe, or something that is no integer.
#[inline(always)]
fn probe<const KIND: u8>(r: Registers, word: usize) -> Cell {
    if KIND == K {
        return r.get::<K>(word);
    }
    let term = r.deref(r.get::<X>(word));
    if KIND != INNER {
        return term;
    }
    let (functor, index) = (r.word(word + 1), r.word(word + 2) as usize);
    match term.tag() {
        Tag::List if functor == Functor::CONS.cell().0 => r.deref(r.part(term, Tag::List, index)),
        Tag::Struct if functor == r.part(term, Tag::Struct, 0).0 => r.deref(r.part(term, Tag::Struct, index + 1)),
        _ => Cell::NIL,
    }
}

/// holds, fails, unknown, then two probes
#[inline(always)]
pub fn guard<const RELATION: u8, const A: u8, const B: u8>(r: Registers) {
    let (a, b) = (probe::<A>(r, 4), probe::<B>(r, 7));
    if !are_small(a, b) {
        r.branch(3)
    } else if relates::<RELATION, _>(a.0 as i64, b.0 as i64) {
        r.branch(1)
    } else {
        r.branch(2)
    }
}

/// holds, fails, unknown, argument
#[inline(always)]
pub fn guard_test<const TEST: u8>(r: Registers) {
    let term = r.deref(r.get::<X>(4));
    // The head may yet bind an unbound argument, unless the clause commits; and only a clause
    // that commits has a `holds` that differs from `unknown` for a type test.
    if term.is_var() && TEST != TypeTest::Var as u8 {
        r.branch(3)
    } else if passes::<TEST>(r, term) {
        r.branch(1)
    } else {
        r.branch(2)
    }
}

#[inline(always)]
fn arity<const ARITY: u8>(r: Registers) -> usize {
    if ARITY == ANY_ARITY { r.word(1) as usize } else { ARITY as usize }
}

/// Copies a cell at a time: registers were written so, and a wider load would have to wait for them.
#[inline(always)]
unsafe fn copy_cells(from: *const Cell, to: *mut Cell, count: usize) {
    for i in 0..count {
        // SAFETY: the caller passes two runs of `count` cells.
        unsafe { to.add(i).write(from.add(i).read_volatile()) }
    }
}

/// arity, clause, alternative
#[inline(always)]
pub fn try_clause<const ARITY: u8>(r: Registers) {
    let (m, arity) = (r.machine(), arity::<ARITY>(r));
    if ARITY == ANY_ARITY && !m.choices.has_room(m.b.0 + 8 * arity) {
        return r.rarely(|r| r.slowly(|m| m.reserve(8 * r.word(1) as usize)));
    }
    // SAFETY: the stack of choicepoints has slack above its top.
    unsafe { copy_cells(m.x.as_ptr(), r.choice().byte_add(HEADER).cast(), arity) };
    push_choice(r, 8 * arity, r.word(3) as Pc, m.cp, 0);
    r.branch(2)
}

#[inline(always)]
fn restore_arguments<const ARITY: u8>(r: Registers) {
    let (m, arity) = (r.machine(), arity::<ARITY>(r));
    debug_assert_eq!(m.saved(m.b).len(), arity);
    // SAFETY: `try_clause` saved this many arguments below the header.
    unsafe {
        m.b0 = (*r.choice()).previous;
        copy_cells(r.choice().cast::<Cell>().sub(arity), m.x.as_mut_ptr(), arity);
    }
}

/// arity, clause, alternative
#[inline(always)]
pub fn retry_clause<const ARITY: u8>(r: Registers) {
    restore_arguments::<ARITY>(r);
    let m = r.machine();
    m.choice_mut(m.b).alternative = r.word(3) as Pc;
    r.branch(2)
}

/// arity, clause
#[inline(always)]
pub fn trust_clause<const ARITY: u8>(r: Registers) {
    restore_arguments::<ARITY>(r);
    r.machine().pop_to(r.machine().b0);
    r.branch(2)
}

/// predicate
pub fn table(r: Registers) {
    r.slowly(|m| m.search(r.predicate(1), ClauseMode::Call))
}

/// twin
pub fn decide(r: Registers) {
    r.slowly(|m| m.call_twin(r.predicate(1)))
}

/// The alternative of `between/3`, whose choicepoint saves the variable and a range.
#[inline(always)]
pub fn next_integer(r: Registers) {
    if !r.tick() {
        return r.rarely(|r| r.slowly(Machine::poll_before_retry));
    }
    // SAFETY: `Machine::enumerate_integers` saved these cells below the header.
    let saved = unsafe { &mut *r.choice().cast::<[Cell; 1 + RANGE_CELLS]>().sub(1) };
    let (var, value) = (saved[0], saved[1 + NEXT]);
    saved[1 + NEXT].0 = value.0.wrapping_add(8);
    saved[1 + TAKEN].0 += 8;
    if saved[1 + NEXT] == saved[1 + END] {
        r.machine().pop_choice();
    }
    let var = r.deref(var);
    if var.tag() == Tag::Ref {
        r.bind(var, value);
        return r.jump(r.machine().cp);
    }
    r.slowly(|m| m.conclude(|m| m.unify_unchecked(var, value)))
}
