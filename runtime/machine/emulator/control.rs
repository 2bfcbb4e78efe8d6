//! Instructions for calls, environments, backtracking and cuts. Each comment lists the operand words.

use super::{K, RETURN, Registers};
use crate::machine::backtrace::LastCall;
use crate::machine::calling::SafePoint;
use crate::machine::cutting::Cutting;
use crate::machine::stacks::{FIXED, HEADER, mapped};
use crate::machine::{Builtin, Level, Machine, Pc};
use crate::term::{Atom, Cell, Store, Terms};

/// label
#[inline(always)]
pub fn jump(r: Registers) {
    r.branch(1)
}

#[inline(always)]
pub fn backtrack(mut r: Registers) {
    let m = r.machine();
    // SAFETY: there is always a choicepoint, if only the base.
    let choice = unsafe { &*r.choice() };
    m.undo_to(choice.tr);
    (r.h, r.e, m.cp) = (choice.h, m.frames.base().wrapping_add(choice.e), choice.cp);
    r.pc = choice.alternative;
    if r.h < m.heap_floor {
        return r.rarely(|r| r.slowly(Machine::lower_heap));
    }
    r.jump(r.pc)
}

/// The alternative of a choicepoint that has none.
#[inline(always)]
pub fn discard(r: Registers) {
    r.machine().pop_choice();
    r.fail()
}

/// bytes
pub fn reserve(r: Registers) {
    r.slowly(|m| {
        m.reserve(r.word(1) as usize);
        m.pc = r.pc.wrapping_add(2);
    })
}

/// bytes
#[inline(always)]
pub fn allocate(mut r: Registers) {
    let (m, previous) = (r.machine(), r.frame_offset());
    let top = previous.max(m.choice(m.b).frames_top) + r.word(1) as usize;
    // SAFETY: the stack of environments has slack above its top.
    unsafe {
        *m.frames.at(top - 8) = previous;
        *m.frames.at(top - 16) = m.cp;
    }
    r.e = m.frames.base().wrapping_add(top);
    r.next(2)
}

#[inline(always)]
fn deallocate(r: &mut Registers) {
    let m = r.machine();
    debug_assert!(r.frame_offset() >= 16);
    // SAFETY: `allocate` wrote the two links below the top of the environment.
    unsafe {
        m.cp = *r.e.sub(16).cast();
        r.e = m.frames.base().add(*r.e.sub(8).cast());
    }
}

/// predicate, live slots
#[inline(always)]
pub fn call(r: Registers) {
    r.machine().cp = r.pc.wrapping_add(3);
    execute::<false>(r)
}

/// predicate
#[inline(always)]
pub fn execute<const DEALLOCATE: bool>(mut r: Registers) {
    if DEALLOCATE {
        deallocate(&mut r);
    }
    r.machine().b0 = r.machine().b;
    if r.tick() {
        return r.jump(r.predicate(1).entry());
    }
    r.rarely(|r| {
        r.slowly(|m| {
            m.pc = r.predicate(1).entry();
            m.poll_at_call(r.predicate(1));
        })
    })
}

/// predicate. A last call from the program into the system, which a backtrace should show.
#[inline(always)]
pub fn execute_noted<const DEALLOCATE: bool>(mut r: Registers) {
    if DEALLOCATE {
        deallocate(&mut r);
    }
    r.machine().last_call = LastCall { site: r.pc as usize, continuation: r.machine().cp as usize };
    execute::<false>(r)
}

#[inline(always)]
fn module(r: Registers, word: usize) -> Atom {
    Cell(r.word(word)).as_atom().unwrap_or(Atom::USER)
}

/// module, extra arguments, live slots
pub fn call_closure(r: Registers) {
    r.machine().cp = r.pc.wrapping_add(4);
    execute_closure::<false>(r)
}

/// module, extra arguments
#[inline(always)]
pub fn execute_closure<const DEALLOCATE: bool>(mut r: Registers) {
    if DEALLOCATE {
        deallocate(&mut r);
    }
    r.slowly(|m| m.call_closure(module(r, 1), r.word(2) as usize))
}

#[inline(always)]
pub fn proceed(r: Registers) {
    if r.machine().wakes.is_empty() {
        return r.jump(r.machine().cp);
    }
    r.rarely(|r| {
        r.slowly(|m| {
            let (functor, arguments) = m.take_wakes();
            m.call_system(functor, &arguments);
            m.take_fuel_back();
        })
    })
}

/// Drops the environment and proceeds. It ticks, since a long chain of returns makes no call.
#[inline(always)]
pub fn leave(mut r: Registers) {
    deallocate(&mut r);
    r.machine().inference_offset -= 1;
    if r.tick() {
        return r.jump(r.machine().cp);
    }
    r.rarely(|r| {
        r.slowly(|m| {
            m.pc = RETURN.pc();
            m.poll(0);
        })
    })
}

/// the continuation that this one stands in for
pub fn trampoline(r: Registers) {
    r.slowly(|m| m.approach_goal(r.word(1) as Pc))
}

/// built-in, the caller's module
pub fn builtin(r: Registers) {
    // SAFETY: the encoder wrote the address of a built-in of the static registry.
    r.slowly(|m| m.call_builtin(unsafe { &*(r.word(1) as *const Builtin) }, module(r, 2)))
}

/// module, the meta-arguments, next
pub fn qualify(r: Registers) {
    r.slowly(|m| {
        for i in mapped(r.word(2)) {
            if m.matches::<2>(m.x[i], Atom::COLON).is_none() {
                m.x[i] = m.compound(Atom::COLON, &[Cell(r.word(1)), m.x[i]]);
            }
        }
        m.pc = r.word(3) as Pc;
    })
}

fn run_wakes(m: &mut Machine, point: SafePoint) {
    let (functor, arguments) = m.take_wakes();
    m.call_out(point, functor, &arguments);
    m.take_fuel_back();
}

/// live registers, live slots
#[inline(always)]
pub fn wake(r: Registers) {
    if r.machine().wakes.is_empty() {
        return r.next(3);
    }
    r.rarely(|r| r.slowly(|m| run_wakes(m, SafePoint { maps_end: r.pc.wrapping_add(3), resume: r.pc.wrapping_add(3) })))
}

/// Writes the header of a choicepoint whose arguments, of `bytes` bytes, are the caller's to save.
#[inline(always)]
pub(super) fn push_choice(r: Registers, bytes: usize, alternative: Pc, cp: Pc, stamp: u64) {
    let (m, e, below) = (r.machine(), r.frame_offset(), r.choice());
    let previous = m.b;
    m.b = Level(previous.0 + HEADER + bytes);
    m.trail_below = r.h;
    debug_assert_eq!(r.choice(), below.wrapping_byte_add(HEADER + bytes));
    // SAFETY: the stack of choicepoints has slack above its top. The serial is left to the stamper.
    unsafe {
        let choice = below.byte_add(HEADER + bytes);
        (*choice).frames_top = e.max((*below).frames_top);
        ((*choice).alternative, (*choice).previous, (*choice).e, (*choice).cp) = (alternative, previous, e, cp);
        ((*choice).h, (*choice).tr, (*choice).stamp) = (r.h, m.tr, stamp);
    }
}

/// alternative. That is also the choicepoint's continuation, for the live map before it.
#[inline(always)]
pub fn try_else<const STEALABLE: bool>(r: Registers) {
    push_choice(r, 0, r.word(1) as Pc, r.word(1) as Pc, if STEALABLE { 0 } else { FIXED });
    r.next(2)
}

#[inline(always)]
pub fn trust_else(r: Registers) {
    r.machine().pop_choice();
    r.next(1)
}

/// to
#[inline(always)]
pub fn get_level<const TO: u8, const YOUNGEST: bool>(r: Registers) {
    r.set::<TO>(1, if YOUNGEST { r.machine().b } else { r.machine().b0 }.cell());
    r.next(2)
}

#[inline(always)]
fn level<const KIND: u8>(r: Registers) -> Level {
    if KIND == K { r.machine().b0 } else { Level::of(r.get::<KIND>(1)) }
}

/// level, live registers, live slots
#[inline(always)]
pub fn cut<const KIND: u8>(r: Registers) {
    let (m, target) = (r.machine(), level::<KIND>(r));
    if target >= m.guarded && m.wakes.is_empty() {
        m.pop_to(target);
        return r.next(4);
    }
    r.rarely(|r| {
        let (target, point) = (level::<KIND>(r), SafePoint { maps_end: r.pc.wrapping_add(4), resume: r.pc });
        r.slowly(|m| {
            if !m.wakes.is_empty() {
                return run_wakes(m, point);
            }
            match m.cut(target) {
                Cutting::Done => m.pc = point.maps_end,
                Cutting::Parked => {}
                Cutting::Handler(handler) => {
                    let (functor, arguments) = Machine::cut_handler(handler);
                    m.call_out(point, functor, &arguments);
                }
            }
        })
    })
}

/// level
pub fn soft_cut(r: Registers) {
    r.slowly(|m| {
        if m.soft_cut(Level::of(r.get_any(1))) {
            m.pc = r.pc.wrapping_add(2);
        }
    })
}
