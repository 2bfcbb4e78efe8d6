//! Private copies of a loaded program, which go back to that state after each query.
//!
//! Compiled code names the predicates of its own program, so a fork has its own copy of every rule.
//! Large tables of facts are never compiled, and it borrows those, with their indexes, until it first
//! changes one. Its journal lists the predicates that have changed. The origin must not change while
//! it has forks, and must outlive them.

use hashbrown::HashMap;
use orlog_compiler::passes::indexing::MOST_CLAUSES;
use parking_lot::Mutex;

use super::{Clause, ClauseKind, End, Module, PredicateRef, Program, Property};

/// Code that a restored predicate leaves behind is freed only with its fork.
const MOST_RESTORATIONS: usize = 20_000;

#[derive(Clone, Copy)]
pub(super) enum Change {
    Added(Clause, End),
    Erased,
    Declared,
}

struct Touched {
    predicate: PredicateRef,
    at_front: usize,
    at_back: usize,
    /// More has happened to it than those additions.
    is_rewritten: bool,
}

#[derive(Default)]
pub(super) struct Journal {
    touched: HashMap<usize, Touched>,
    /// The copies of borrowed clauses, which a running search may still come upon.
    copies: HashMap<Clause, Clause>,
    /// Clause references were made while loading, and a restored clause would lose its own.
    has_references: bool,
    restorations: usize,
    /// Something has changed that only a new fork can undo.
    is_overrun: bool,
}

fn is_generated(predicate: PredicateRef) -> bool {
    predicate.is(Property::Auxiliary)
}

impl Program {
    pub(super) fn fork(&self) -> Program {
        let has_references = self.has_references();
        let mut fork = self.copy(!has_references);
        fork.journal = Some(Mutex::new(Journal { has_references, ..Journal::default() }));
        fork
    }

    /// A copy that borrows nothing.
    pub(super) fn duplicate(&self) -> Program {
        self.copy(false)
    }

    fn copy(&self, may_borrow: bool) -> Program {
        let mut fork = Program::new(self.linker);
        for name in self.module_names() {
            let module = self.read_module(name, Module::clone).unwrap_or_default();
            fork.change_module(name, |own| {
                (own.library, own.exports, own.operators) = (module.library, module.exports, module.operators)
            });
            for original in module.predicates.into_iter().filter(|original| !is_generated(original)) {
                fork.copy_predicate(fork.predicate(name, original.functor), original, may_borrow && !module.library);
            }
        }
        if self.has_references() {
            fork.copy_references(self);
        }
        fork.loaded_libraries.get_mut().clone_from(&self.loaded_libraries.lock());
        *fork.sources.get_mut() = self.sources.lock().at_rest();
        fork.andorra = self.andorra.fork();
        fork
    }

    /// `own` has no clauses.
    fn copy_predicate(&self, own: PredicateRef, original: PredicateRef, may_borrow: bool) {
        own.copy_properties(original);
        let mut declarations = original.declarations();
        declarations.import = declarations.import.map(|import| self.predicate(import.module, import.functor));
        *own.declarations.lock() = declarations;
        let is_fact = |clause: Clause| matches!(clause.kind(), ClauseKind::FlatFact | ClauseKind::Fact);
        let (mut bytes, mut are_facts) = (0, true);
        for clause in original.clauses.living() {
            (bytes, are_facts) = (bytes + clause.bytes(), are_facts && is_fact(clause));
        }
        self.count_bytes(bytes);
        own.clauses.borrow(&original.clauses, &self.graveyard);
        if !(may_borrow && are_facts && original.clauses.count() > MOST_CLAUSES) {
            own.clauses.stop_borrowing(|_, _| {});
        }
    }

    /// Called before each change to a predicate.
    #[inline]
    pub(super) fn note_change(&self, predicate: PredicateRef, change: Change) {
        if let Some(journal) = &self.journal {
            self.record(journal, predicate, change);
        }
    }

    fn record(&self, journal: &Mutex<Journal>, predicate: PredicateRef, change: Change) {
        // No program can tell that the compiler has made a predicate, or that a library was loaded.
        let is_unseen = match change {
            Change::Added(clause, _) => clause.source().is_some() && self.is_library(predicate.module),
            Change::Declared => self.is_library(predicate.module),
            Change::Erased => false,
        };
        if is_unseen || is_generated(predicate) {
            return;
        }
        let Journal { touched, copies, has_references, is_overrun, .. } = &mut *journal.lock();
        let touched = touched.entry(&raw const *predicate as usize).or_insert_with(|| {
            predicate.clauses.stop_borrowing(|borrowed, copy| _ = copies.insert(borrowed, copy));
            Touched { predicate, at_front: 0, at_back: 0, is_rewritten: false }
        });
        match change {
            Change::Added(_, End::Front) => touched.at_front += 1,
            Change::Added(_, End::Back) => touched.at_back += 1,
            Change::Erased | Change::Declared => {
                (touched.is_rewritten, *is_overrun) = (true, *is_overrun || *has_references)
            }
        }
    }

    /// The clause that stands for one that a search may have found in a borrowed table.
    #[inline]
    pub(super) fn own_clause(&self, clause: Clause) -> Clause {
        self.journal.as_ref().and_then(|journal| journal.lock().copies.get(&clause).copied()).unwrap_or(clause)
    }

    /// Notes a change to modules or source files.
    pub(super) fn overrun_journal(&self) {
        if let Some(journal) = &self.journal {
            journal.lock().is_overrun = true;
        }
    }

    /// Undoes the changes since the fork was made. False if it cannot. No task is running.
    pub(super) fn rewind(&self, origin: &Program) -> bool {
        let Some(journal) = &self.journal else { return false };
        let touched = {
            let journal = &mut *journal.lock();
            if journal.is_overrun || journal.restorations > MOST_RESTORATIONS {
                return false;
            }
            if journal.touched.is_empty() {
                return true;
            }
            journal.copies = HashMap::new();
            std::mem::take(&mut journal.touched)
        };
        let restorations = touched.into_values().filter(|touched| self.restore(touched, origin)).count();
        let journal = &mut *journal.lock();
        journal.touched.clear();
        journal.restorations += restorations;
        true
    }

    /// True if the predicate has to be linked again.
    fn restore(&self, &Touched { predicate, at_front, at_back, is_rewritten }: &Touched, origin: &Program) -> bool {
        let erase = |clauses: Vec<Clause>| clauses.into_iter().for_each(|clause| _ = self.erase(predicate, clause));
        let original =
            origin.find(predicate.module, predicate.functor).filter(|original| original.is(Property::Defined));
        if !is_rewritten && predicate.is(Property::Dynamic) {
            erase(predicate.clauses.living().take(at_front).chain(predicate.clauses.last_living(at_back)).collect());
            return false;
        }
        if original.is_none() && self.is_library(predicate.module) {
            erase(predicate.clauses.living().filter(|clause| clause.source().is_none()).collect());
            return false;
        }
        let _guard = self.lock();
        let stays_linked = predicate.is(Property::Dynamic)
            && original.is_some_and(|original| {
                original.is(Property::Dynamic)
                    && original.is(Property::Tabled) == predicate.is(Property::Tabled)
                    && predicate.meta_arguments() == original.meta_arguments()
            });
        self.erase_all(predicate);
        match origin.find(predicate.module, predicate.functor) {
            Some(original) => self.copy_predicate(predicate, original, !self.is_library(predicate.module)),
            None => predicate.clear(),
        }
        if !stays_linked {
            self.relink(predicate.functor);
        }
        !stays_linked
    }
}
