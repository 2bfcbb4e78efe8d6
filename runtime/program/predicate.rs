//! A name in a module: its clauses, its declarations, and the address that calls to it jump to.

use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU16, Ordering::*};

use parking_lot::Mutex;

use super::{ClauseTable, Word};
use crate::term::{Atom, Cell, Functor};

/// A predicate lives as long as its world, and every machine keeps its world alive.
pub type PredicateRef = &'static Predicate;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Property {
    /// It has clauses or a declaration in its own module, so calling it is no error.
    Defined = 1,
    Dynamic = 2,
    Discontiguous = 4,
    Multifile = 8,
    /// Its clauses are `=>` rules.
    Matching = 16,
    /// Made by the compiler for a loop or a lambda.
    Auxiliary = 32,
    /// The form that another predicate has under the Andorra rule.
    Twin = 64,
    /// Declared to run under the Andorra rule whatever the strategy.
    Andorra = 128,
    Tabled = 256,
    /// It has a `meta_predicate` declaration.
    Meta = 512,
}

#[derive(Clone, Default)]
pub struct Declarations {
    pub import: Option<PredicateRef>,
    /// The arguments of its `meta_predicate` head: small integers and pinned atoms.
    pub meta: Option<Box<[Cell]>>,
    /// The name of each argument's mode, if it is tabled with modes.
    pub modes: Option<Box<[Cell]>>,
}

#[repr(C)]
pub struct Predicate {
    entry: AtomicPtr<Word>,
    /// Code that links the predicate. It is the entry until the first call and after each change.
    stub: [Word; 2],
    /// Behind a tabled or traced predicate's entry, the code that chooses among its clauses.
    pub own_clauses: AtomicPtr<Word>,
    pub module: Atom,
    pub functor: Functor,
    pub clauses: ClauseTable,
    properties: AtomicU16,
    /// Some entry depends on what this predicate is now.
    pub(super) linked: AtomicBool,
    /// So does some native code.
    pub(super) is_inlined: AtomicBool,
    pub(super) declarations: Mutex<Declarations>,
}

impl Predicate {
    pub(super) fn new(module: Atom, functor: Functor, linker: Word) -> Box<Predicate> {
        functor.name().pin();
        let mut predicate = Box::new(Predicate {
            entry: AtomicPtr::default(),
            stub: [linker, 0],
            own_clauses: AtomicPtr::default(),
            module: module.pin(),
            functor,
            clauses: ClauseTable::default(),
            properties: AtomicU16::new(0),
            linked: AtomicBool::new(false),
            is_inlined: AtomicBool::new(false),
            declarations: Mutex::default(),
        });
        predicate.stub[1] = &raw const *predicate as Word;
        predicate.unlink();
        predicate
    }

    /// Acquire: the code that the entry points to is complete.
    #[inline(always)]
    pub fn entry(&self) -> *const Word {
        self.entry.load(Acquire)
    }

    pub fn linked_entry(&self) -> Option<*const Word> {
        Some(self.entry()).filter(|&entry| entry != self.stub.as_ptr())
    }

    /// The caller holds the program's lock.
    pub fn link(&self, entry: *const Word) {
        self.linked.store(true, Relaxed);
        self.entry.store(entry.cast_mut(), Release);
    }

    /// The caller holds the program's lock.
    pub fn note_inlined(&self) {
        self.is_inlined.store(true, Relaxed);
    }

    pub(super) fn unlink(&self) {
        self.linked.store(false, Relaxed);
        self.entry.store(self.stub.as_ptr().cast_mut(), Release);
    }

    #[inline(always)]
    pub fn is(&self, property: Property) -> bool {
        self.properties.load(Relaxed) & property as u16 != 0
    }

    pub(super) fn set(&self, property: Property, on: bool) {
        let others = self.properties.load(Relaxed) & !(property as u16);
        self.properties.store(if on { others | property as u16 } else { others }, Relaxed);
    }

    pub(super) fn copy_properties(&self, original: &Predicate) {
        self.properties.store(original.properties.load(Relaxed), Relaxed);
    }

    /// Leaves a predicate that has no clauses as if it had only been named.
    pub(super) fn clear(&self) {
        self.properties.store(0, Relaxed);
        *self.declarations.lock() = Declarations::default();
    }

    pub fn declarations(&self) -> Declarations {
        self.declarations.lock().clone()
    }

    /// The positions of the arguments that a call qualifies with its module.
    pub fn meta_arguments(&self) -> Vec<usize> {
        let is_meta = |spec: Cell| {
            spec.as_small().is_some() || spec.as_atom().is_some_and(|name| matches!(name.text(), ":" | "^" | "//"))
        };
        let meta = self.declarations().meta.unwrap_or_default();
        (0..meta.len()).filter(|&i| is_meta(meta[i])).collect()
    }
}
