//! Where the last ball was thrown. A throw keeps a few addresses, and they are given names only if it is reported.
//!
//! A last call leaves no environment. The one that matters most is that from the program into the built-in or library
//! predicate that throws, so such a call notes its own address.

use super::stacks::Frame;
use super::{Machine, Pc};
use crate::program::{PredicateRef, Property, Source};
use crate::term::{Cell, TermBuf};

const MOST_FRAMES: usize = 32;

/// The address of a call, and its continuation.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct LastCall {
    pub site: usize,
    pub continuation: usize,
}

#[derive(Clone, Default)]
struct Trace {
    /// The instruction that raised the error, or zero.
    step: usize,
    last_call: LastCall,
    /// The register, and then what each environment has saved.
    continuations: Vec<usize>,
}

#[derive(Default)]
pub struct Backtrace {
    raised_at: usize,
    last: Trace,
    /// A ball that will be thrown again from further out, with the trace that it is to keep.
    held: Option<(Vec<Cell>, Trace)>,
}

impl Machine {
    pub(super) fn note_raise(&mut self, step: Pc) {
        self.backtrace.raised_at = step as usize;
    }

    pub(super) fn note_throw(&mut self, ball: &TermBuf) {
        let step = std::mem::take(&mut self.backtrace.raised_at);
        if let Some((_, trace)) = self.backtrace.held.take_if(|(held, _)| *held == ball.0) {
            self.backtrace.last = trace;
            return;
        }
        let mut continuations = std::mem::take(&mut self.backtrace.last.continuations);
        continuations.clear();
        let frames = self.frames_from(Frame { top: self.e, cp: self.cp });
        continuations.extend(frames.take(MOST_FRAMES).map(|frame| frame.cp as usize));
        self.backtrace.last = Trace { step, last_call: self.last_call, continuations };
    }

    pub(super) fn hold_backtrace(&mut self, ball: &TermBuf) {
        self.backtrace.held = Some((ball.0.clone(), self.backtrace.last.clone()));
    }

    /// The program's clauses that were running at the last throw, innermost first.
    pub fn backtrace(&self) -> Vec<(PredicateRef, Option<Source>)> {
        let (program, Trace { step, last_call, continuations }) = (&self.world.program, &self.backtrace.last);
        let own = |address: usize| {
            let stands_for = |(&original, &made): (&usize, &Option<usize>)| (made == Some(address)).then_some(original);
            let address = program.trampolines.lock().iter().find_map(stands_for).unwrap_or(address);
            program.locate_clause(address).filter(|(predicate, _)| !program.is_library(predicate.module))
        };
        let mut continuations = &continuations[..];
        let innermost = if let Some((predicate, clause)) = own(*step) {
            // Once a clause has an environment, the register is left over from some earlier call.
            let has_environment = clause.code().is_some_and(|code| code.has_environment_at(*step));
            continuations = &continuations[usize::from(has_environment).min(continuations.len())..];
            Some((predicate, clause))
        } else {
            let first_own = continuations.iter().position(|&address| own(address).is_some());
            let within = &continuations[..first_own.map_or(continuations.len(), |at| at + 1)];
            own(last_call.site).filter(|_| within.contains(&last_call.continuation))
        };
        let mut clauses: Vec<_> = innermost.into_iter().chain(continuations.iter().filter_map(|&at| own(at))).collect();
        clauses.retain(|(predicate, _)| predicate.is(Property::Twin) || !predicate.is(Property::Auxiliary));
        clauses.dedup_by_key(|(_, clause)| *clause);
        clauses.into_iter().map(|(predicate, clause)| (program.original(predicate), clause.source())).collect()
    }
}
