//! What a world keeps for bottom-up evaluation: its workers, and which tabled calls are not worth it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use hashbrown::HashMap;
use parking_lot::Mutex;

use super::PredicateRef;
use crate::term::{Atom, Functor};

/// After this many evaluations that did not pay, a predicate's calls go to general tabling, which
/// shares subgoals among them and reads no more facts than they need.
const CHANCES: u8 = 2;

#[derive(Default)]
pub struct BottomUp {
    threads: AtomicUsize,
    is_stressed: AtomicBool,
    derived: AtomicUsize,
    /// The chances used, by predicate and by whether the call has a bound argument.
    wasted: Mutex<HashMap<(Atom, Functor, bool), u8>>,
}

impl BottomUp {
    pub fn set_workers(&self, threads: usize, is_stressed: bool) {
        self.threads.store(threads, Relaxed);
        self.is_stressed.store(is_stressed, Relaxed);
    }

    pub fn workers(&self) -> (usize, bool) {
        (self.threads.load(Relaxed).max(1), self.is_stressed.load(Relaxed))
    }

    pub fn count_derived(&self, facts: usize) {
        self.derived.fetch_add(facts, Relaxed);
    }

    /// How many facts all evaluations have derived.
    pub fn derived(&self) -> usize {
        self.derived.load(Relaxed)
    }

    pub fn is_worth_trying(&self, predicate: PredicateRef, is_bound: bool) -> bool {
        self.wasted.lock().get(&(predicate.module, predicate.functor, is_bound)).is_none_or(|&used| used < CHANCES)
    }

    pub fn note_waste(&self, predicate: PredicateRef, is_bound: bool) {
        *self.wasted.lock().entry((predicate.module, predicate.functor, is_bound)).or_default() += 1;
    }

    pub fn give_up(&self, predicate: PredicateRef, is_bound: bool) {
        self.wasted.lock().insert((predicate.module, predicate.functor, is_bound), CHANCES);
    }

    /// The route decides the order of answers, so no query of a batch may inherit another's history.
    pub(super) fn rewind(&self) {
        self.wasted.lock().clear();
    }
}
