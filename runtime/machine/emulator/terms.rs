//! Instructions that move, build, match and inspect terms. Each comment lists the operand words.

use orlog_compiler::wam::{Relation, TypeTest};

use super::{FAIL, K, NEW_X, NEW_Y, Registers, Unbound};
use crate::machine::calling::SafePoint;
use crate::machine::{Builtin, Pc};
use crate::term::{self, BoxKind, Cell, Functor, Store, Tag, Terms, atom};

/// to, from
#[inline(always)]
pub fn move_one<const TO: u8, const FROM: u8>(r: Registers) {
    r.set::<TO>(1, r.get::<FROM>(2));
    r.next(3)
}

/// to, from, to, from
#[inline(always)]
pub fn move_two<const A: u8, const FROM_A: u8, const B: u8, const FROM_B: u8>(r: Registers) {
    r.set::<A>(1, r.get::<FROM_A>(2));
    r.set::<B>(3, r.get::<FROM_B>(4));
    r.next(5)
}

const fn is_new(kind: u8) -> bool {
    kind == NEW_X || kind == NEW_Y
}

/// What the operand in a word puts into the cell `number` places above the top of the heap.
#[inline(always)]
fn item<const KIND: u8>(r: Registers, word: usize, number: usize) -> Cell {
    if is_new(KIND) { Cell((r.h + 8 * number) as u64) } else { r.get::<KIND>(word) }
}

#[inline(always)]
fn define<const KIND: u8>(r: Registers, word: usize, value: Cell) {
    if is_new(KIND) {
        r.set::<KIND>(word, value);
    }
}

/// Writes two cells from the operands at `word`, and leaves the top of the heap as it is.
#[inline(always)]
fn put_two<const A: u8, const B: u8>(r: Registers, word: usize) {
    let (a, b) = (item::<A>(r, word, 0), item::<B>(r, word + 1, 1));
    r.put(0, a);
    r.put(1, b);
    define::<A>(r, word, a);
    define::<B>(r, word + 1, b);
}

/// item
#[inline(always)]
pub fn write_one<const A: u8>(mut r: Registers) {
    let a = item::<A>(r, 1, 0);
    r.put(0, a);
    define::<A>(r, 1, a);
    r.h += 8;
    r.next(2)
}

/// item, item
#[inline(always)]
pub fn write_two<const A: u8, const B: u8>(mut r: Registers) {
    put_two::<A, B>(r, 1);
    r.h += 16;
    r.next(3)
}

/// item, item, to, the block's relative pointer
#[inline(always)]
pub fn write_last<const TO: u8, const A: u8, const B: u8>(mut r: Registers) {
    put_two::<A, B>(r, 1);
    r.set::<TO>(3, r.get::<{ super::INNER }>(4));
    r.h += 16;
    r.next(5)
}

/// address of the pattern, its length
pub fn copy_pattern(r: Registers) {
    // SAFETY: the encoder keeps the pattern with the code.
    let pattern = unsafe { std::slice::from_raw_parts(r.word(1) as *const Cell, r.word(2) as usize) };
    r.slowly(|m| {
        m.append(pattern);
        m.pc = r.pc.wrapping_add(3);
    })
}

/// variable, how far its cell is below the top of the heap
#[inline(always)]
pub fn patch<const A: u8>(r: Registers) {
    let below = Registers { h: r.h - r.word(2) as usize, ..r };
    let value = item::<A>(below, 1, 0);
    below.put(0, value);
    define::<A>(r, 1, value);
    r.next(3)
}

/// Ends an instruction of `words` words by a general unification.
#[inline(always)]
fn unify_generally(r: Registers, a: Cell, b: Cell, words: usize) {
    r.machine().h = r.h;
    if r.machine().unify_unchecked(a, b) { r.next(words) } else { r.fail() }
}

/// left, right
#[inline(always)]
pub fn unify<const A: u8, const B: u8>(r: Registers) {
    match r.unify_simply::<B>(r.get::<A>(1), r.get::<B>(2)) {
        Some(true) => r.next(3),
        Some(false) => r.fail(),
        None => r.rarely(|r| unify_generally(r, r.get::<A>(1), r.get::<B>(2), 3)),
    }
}

/// list, head, tail
#[inline(always)]
pub fn get_list<const FROM: u8, const A: u8, const B: u8>(mut r: Registers) {
    let list = match r.follow(r.get::<FROM>(1)) {
        Ok(list) if list.tag() == Tag::List => list,
        Ok(_) => return r.rarely(get_list_generally::<FROM, A, B>),
        Err(Unbound(var)) => {
            put_two::<A, B>(r, 2);
            r.bind(var, Cell(r.h as u64 + Tag::List as u64));
            r.h += 16;
            return r.next(4);
        }
    };
    let (head, tail) = (r.part(list, Tag::List, 0), r.part(list, Tag::List, 1));
    let mut unified = if is_new(A) { Some(true) } else { r.unify_simply::<A>(head, r.get::<A>(2)) };
    if !is_new(B) && unified == Some(true) {
        unified = r.unify_simply::<B>(tail, r.get::<B>(3));
    }
    match unified {
        Some(true) => {
            define::<A>(r, 2, head);
            define::<B>(r, 3, tail);
            r.next(4)
        }
        Some(false) => r.fail(),
        None => r.rarely(get_list_generally::<FROM, A, B>),
    }
}

#[inline(always)]
fn get_list_generally<const FROM: u8, const A: u8, const B: u8>(mut r: Registers) {
    let (list, m) = (r.deref(r.get::<FROM>(1)), r.machine());
    m.h = r.h;
    if list.is_var() {
        m.bind(list, Cell(r.h as u64 + Tag::List as u64));
        put_two::<A, B>(r, 2);
        r.h += 16;
        return r.next(4);
    }
    if list.tag() != Tag::List {
        return r.fail();
    }
    let (head, tail) = (r.part(list, Tag::List, 0), r.part(list, Tag::List, 1));
    if !((is_new(A) || m.unify_unchecked(head, r.get::<A>(2))) && (is_new(B) || m.unify_unchecked(tail, r.get::<B>(3))))
    {
        return r.fail();
    }
    define::<A>(r, 2, head);
    define::<B>(r, 3, tail);
    r.next(4)
}

/// term, functor, the write stream
#[inline(always)]
pub fn get_compound<const FROM: u8, const LIST: bool>(r: Registers) {
    match r.follow(r.get::<FROM>(1)) {
        Err(Unbound(var)) => {
            r.bind(var, Cell(r.h as u64 + if LIST { Tag::List } else { Tag::Struct } as u64));
            r.branch(3)
        }
        Ok(term) if term.is_var() => r.rarely(get_attributed::<FROM, LIST>),
        Ok(term) => read_compound::<LIST>(r, term),
    }
}

#[inline(always)]
fn read_compound<const LIST: bool>(r: Registers, term: Cell) {
    let tag = if LIST { Tag::List } else { Tag::Struct };
    if term.tag() != tag || (!LIST && r.part(term, tag, 0).0 != r.word(2)) {
        return r.fail();
    }
    r.machine().s = r.heap_cell(term.0 - tag as u64).wrapping_add(usize::from(!LIST));
    r.next(4)
}

#[inline(always)]
fn get_attributed<const FROM: u8, const LIST: bool>(r: Registers) {
    let term = r.deref(r.get::<FROM>(1));
    if !term.is_var() {
        return read_compound::<LIST>(r, term);
    }
    r.machine().h = r.h;
    r.machine().bind(term, Cell(r.h as u64 + if LIST { Tag::List } else { Tag::Struct } as u64));
    r.branch(3)
}

#[inline(always)]
fn argument(r: Registers, word: usize) -> Cell {
    // SAFETY: `get_compound` has pointed `s` at a structure with this argument.
    unsafe { *r.machine().s.add(r.word(word) as usize) }
}

/// to, index
#[inline(always)]
pub fn load_one<const A: u8>(r: Registers) {
    r.set::<A>(1, argument(r, 2));
    r.next(3)
}

/// to, index, to, index
#[inline(always)]
pub fn load_two<const A: u8, const B: u8>(r: Registers) {
    let (a, b) = (argument(r, 2), argument(r, 4));
    r.set::<A>(1, a);
    r.set::<B>(3, b);
    r.next(5)
}

/// index, value
#[inline(always)]
pub fn match_argument<const B: u8>(r: Registers) {
    match r.unify_simply::<B>(argument(r, 1), r.get::<B>(2)) {
        Some(true) => r.next(3),
        Some(false) => r.fail(),
        None => r.rarely(|r| unify_generally(r, argument(r, 1), r.get::<B>(2), 3)),
    }
}

#[inline(always)]
pub(super) fn passes<const TEST: u8>(r: Registers, term: Cell) -> bool {
    let box_kind = || (term.tag() == Tag::Boxed).then(|| r.part(term, Tag::Boxed, 0).header_parts().0);
    // SWI-Prolog's `[]` is a symbol of its own, and no atom.
    let is_atom = || term.as_atom().is_some() && (term != Cell::NIL || r.machine().settings.iso);
    match TypeTest::ALL[TEST as usize].0 {
        TypeTest::Var => term.is_var(),
        TypeTest::Nonvar => !term.is_var(),
        TypeTest::Atom => is_atom(),
        TypeTest::Number => {
            matches!(term.tag(), Tag::Int | Tag::Float) || box_kind().is_some_and(|kind| kind != BoxKind::String)
        }
        TypeTest::Integer => term.tag() == Tag::Int || box_kind() == Some(BoxKind::BigInt),
        TypeTest::Float => term.tag() == Tag::Float || box_kind() == Some(BoxKind::Float),
        TypeTest::Atomic => term.is_atomic(),
        TypeTest::Compound => term.is_compound(),
        TypeTest::Callable => term.is_compound() || is_atom(),
    }
}

/// value, otherwise
#[inline(always)]
pub fn test<const TEST: u8, const A: u8>(r: Registers) {
    if passes::<TEST>(r, r.deref(r.get::<A>(1))) { r.next(3) } else { r.branch(2) }
}

/// left, right, relation, otherwise
#[inline(always)]
pub fn order<const RELATION: u8, const A: u8, const B: u8>(r: Registers) {
    let (a, b) = (r.deref(r.get::<A>(1)), if B == K { r.get::<B>(2) } else { r.deref(r.get::<B>(2)) });
    let is_equality = RELATION == Relation::EQUAL || RELATION == Relation::LESS | Relation::GREATER;
    let holds = if is_equality && (a == b || a.tag() != b.tag() || a.is_var() || !a.is_pointer()) {
        (a == b) == (RELATION == Relation::EQUAL)
    } else if let (Some(a), Some(b)) = (a.as_small(), b.as_small()) {
        Relation(RELATION).holds(a.cmp(&b))
    } else {
        return r.rarely(order_generally);
    };
    if holds { r.next(5) } else { r.branch(4) }
}

fn order_generally(r: Registers) {
    r.slowly(|m| {
        let order = term::compare(m.cells(), r.get_any(1), r.get_any(2), m.settings.iso);
        m.pc = if Relation(r.word(3) as u8).holds(order) { r.pc.wrapping_add(5) } else { r.word(4) as Pc };
    })
}

/// built-in, three arguments, otherwise, live registers, live slots, then [`inline_outcome`]
pub fn inline(r: Registers) {
    // SAFETY: the encoder wrote the address of a built-in of the static registry.
    let builtin = unsafe { &*(r.word(1) as *const Builtin) };
    r.slowly(|m| match m.call_inline(builtin, [r.get_any(2), r.get_any(3), r.get_any(4)]) {
        Some(true) if m.pc == r.pc => m.pc = r.pc.wrapping_add(10),
        Some(true) => m.call_out_to_test(SafePoint { maps_end: r.pc.wrapping_add(8), resume: r.pc.wrapping_add(8) }),
        Some(false) => m.pc = r.word(5) as Pc,
        None => {}
    })
}

/// otherwise. Reached only after an inline built-in has left its decision to a goal.
pub fn inline_outcome(r: Registers) {
    if r.machine().test_has_passed() { r.next(2) } else { r.branch(1) }
}

/// to, position, term, live registers, live slots
#[inline(always)]
pub fn arg<const TO: u8, const POSITION: u8, const TERM: u8>(r: Registers) {
    let term = r.deref(r.get::<TERM>(3));
    if let Some(position) = r.deref(r.get::<POSITION>(2)).as_small()
        && term.tag() == Tag::Struct
        && (position as usize).wrapping_sub(1) < Functor::of(r.part(term, Tag::Struct, 0)).arity()
    {
        r.set::<TO>(1, r.part(term, Tag::Struct, position as usize));
        return r.next(6);
    }
    r.rarely(arg_generally)
}

fn arg_generally(r: Registers) {
    let (position, term, after) = (r.deref(r.get_any(2)), r.deref(r.get_any(3)), r.pc.wrapping_add(6));
    r.slowly(|m| {
        if let Some(position) = position.as_small().filter(|&position| position >= 0 && term.is_compound()) {
            let found = m.arguments(term).get((position as usize).wrapping_sub(1)).copied();
            m.pc = found.map_or(FAIL.pc(), |found| {
                r.set_any(1, found);
                after
            });
        } else {
            let value = m.fresh_var();
            r.set_any(1, value);
            m.call_out(
                SafePoint { maps_end: after, resume: after },
                Functor::new(atom!("arg"), 3),
                &[position, term, value],
            );
        }
    })
}
