//! Stopping a part of a search at the first effect that would tie it to another part.
//!
//! A breach halts the query, so that no `catch/3` can hide it. Only the root reports one: a
//! speculative task waits, since Prolog's run may never get there.

use std::fmt::Display;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::{Alarm, Builtin, Effect, Level, Machine, emulator};
use crate::io::Stream;
use crate::term::{Cell, Error, Fault, Store, atom};

/// Built-ins that must be leftmost, and yet neither change nor read anything that parts would disagree on.
const HARMLESS: &[&str] = &[
    "$abolish_tables",
    "$at_terminal",
    "$begin_capture",
    "$captured_text",
    "$clause_index",
    "$clause_properties",
    "$completed_tables",
    "$end_capture",
    "$expansion_hooks",
    "$inference_alarm",
    "$is_library",
    "$lower_fence",
    "$nth_clause",
    "$predicate_properties",
    "$predicate_sources",
    "$remove_alarm",
    "$similar_predicates",
    "$time_alarm",
    "$trial_outputs",
    "$weigh",
    "abolish_all_tables",
    "clause",
    "current_flag",
    "current_module",
    "current_predicate",
    "garbage_collect_atoms",
    "garbage_collect_clauses",
    "get_time",
    "halt",
    "sleep",
    "statistics",
    "stream_property",
];

impl Builtin {
    /// Whether a search that calls it cannot be cut into independent parts.
    pub fn ties_parts(&self) -> bool {
        match self.functor.name().text() {
            "assert" | "assertz" => true,
            name => self.effect >= Effect::Leftmost && !HARMLESS.contains(&name),
        }
    }
}

impl Machine {
    /// The youngest choicepoint must last as long as the fence is up. With a budget of inferences,
    /// what follows is a trial.
    pub fn raise_fence(&mut self, budget: Option<u64>) {
        let fence = &self.world.fence;
        fence.level.store(self.b.0, Relaxed);
        fence.last_stream.store(self.world.streams.all().last().map_or(0, |stream| stream.id()), Relaxed);
        fence.outputs.store(0, Relaxed);
        fence.trial.store(budget.is_some(), Relaxed);
        fence.up.store(true, Relaxed);
        if let Some(budget) = budget {
            fence.most_cells.store(fence.cells.load(Relaxed) + 2 * budget, Relaxed);
            self.set_alarm(Alarm::Inferences(self.inferences() + budget));
            // Returning through a deep recursion makes no inference, however long it takes.
            self.set_alarm(Alarm::At(Instant::now() + Duration::from_millis(100 + budget / 5000)));
        }
    }

    pub fn lower_fence(&mut self) {
        self.world.fence.lower();
        self.limits.alarms.clear();
    }

    /// The error that ends a trial, as its budget does. A catcher must name it to take it.
    pub fn end_of_trial(&mut self) -> Error {
        Error::ball(self.compound(atom!("$inference_limit"), &[Cell::small(0)]))
    }

    /// An error if the fence is up.
    #[inline]
    pub fn require_no_fence(&self, what: impl Display) -> Result<(), Error> {
        if self.world.fence.is_up() { Err(self.breach(&what)) } else { Ok(()) }
    }

    #[cold]
    fn breach(&self, what: &dyn Display) -> Error {
        if self.is_root() {
            let place = self.describe_place(self.place());
            let place = if place.is_empty() { place } else { format!(" in {place}") };
            *self.world.fence.breach.lock() = Some(format!("it {what}{place}"));
        }
        Fault::Halt(2).into()
    }

    /// Ends the call of a built-in that must be leftmost, unless it may run.
    #[cold]
    pub(super) fn stops_at_fence(&mut self, builtin: &Builtin) -> bool {
        let error = match builtin.functor.name().text() {
            _ if builtin.ties_parts() => self.breach(&format_args!("calls {:?}", builtin.functor)),
            "halt" if self.world.fence.is_trial() => self.end_of_trial(),
            "sleep" if self.mutes() => {
                self.pc = emulator::PROCEED.pc();
                return true;
            }
            _ => return false,
        };
        self.raise(error, self.pc, None);
        true
    }

    fn mutes(&self) -> bool {
        let fence = &self.world.fence;
        fence.outputs.fetch_add(fence.is_trial().into(), Relaxed);
        fence.is_trial()
    }

    /// Whether to write to a stream behind the fence.
    #[cold]
    pub(super) fn may_write(&self, stream: &Stream) -> Result<bool, Error> {
        if stream.is_standard() {
            return Ok(!self.mutes());
        }
        if stream.id() <= self.world.fence.last_stream.load(Relaxed) {
            return Err(self.breach(&"writes to a stream that was opened before the search"));
        }
        Ok(true)
    }

    /// An error if a change to this heap cell would have to be seen in other parts' copies of it.
    #[inline]
    pub fn may_change(&self, index: usize) -> Result<(), Error> {
        let fence = &self.world.fence;
        // A stolen goal has stacks of its own, and is given up if it changes its input.
        if !fence.is_up() || self.is_goal_task() {
            return Ok(());
        }
        let level = Level(fence.level.load(Relaxed));
        if level <= self.b && 8 * index < self.choice(level).h {
            return Err(self.breach(&"calls setarg/3 or nb_setarg/3 on a term that its branches share"));
        }
        Ok(())
    }
}
