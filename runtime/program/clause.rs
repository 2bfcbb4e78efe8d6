//! A stored clause: one allocation that never changes but for its death and its compiled code.

use std::alloc::{self, Layout};
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, AtomicU64, Ordering::*};

use super::{Code, Generation};
use crate::term::{Atom, Cell, Functor, Tag};

/// Where a clause was read.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Source {
    /// Pinned.
    pub file: Atom,
    pub line: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ClauseKind {
    /// A fact whose arguments are unboxed constants and variables that occur once.
    FlatFact,
    Fact,
    Rule,
    /// A `=>` rule. Its stored body is `Guard => Body`.
    Matching,
}

#[repr(C)]
struct Header {
    death: AtomicU64,
    code: AtomicPtr<Code>,
    source: Source,
    length: u32,
    kind: ClauseKind,
}

/// A pointer to a clause. It stays valid while a machine can reach it: see `reclaim.rs`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Clause(NonNull<Header>);

// SAFETY: everything that changes after construction is atomic.
unsafe impl Send for Clause {}
// SAFETY: as above.
unsafe impl Sync for Clause {}

impl Clause {
    /// `cells` is the term `name(Argument..., Body)` at the start of a block of its own.
    pub fn new(cells: &[Cell], matching: bool, source: Option<Source>) -> Clause {
        let arity = Functor::of(cells[0]).arity() - 1;
        let is_flat = |i: usize| !cells[i].is_pointer() || cells[i] == Cell::pointer(Tag::Ref, i);
        let kind = match cells[arity + 1] {
            _ if matching => ClauseKind::Matching,
            Cell::TRUE if (1..=arity).all(is_flat) => ClauseKind::FlatFact,
            Cell::TRUE => ClauseKind::Fact,
            _ => ClauseKind::Rule,
        };
        let header = Header {
            death: AtomicU64::new(u64::MAX),
            code: AtomicPtr::default(),
            source: source.unwrap_or(Source { file: Atom::NIL, line: 0 }),
            length: u32::try_from(cells.len()).expect("the caller has checked the clause's size"),
            kind,
        };
        let layout = Clause::layout(cells.len());
        // SAFETY: the allocation has room for the header and then the cells, and is filled here.
        unsafe {
            let Some(memory) = NonNull::new(alloc::alloc(layout).cast::<Header>()) else {
                alloc::handle_alloc_error(layout)
            };
            memory.write(header);
            memory.add(1).cast::<Cell>().as_ptr().copy_from_nonoverlapping(cells.as_ptr(), cells.len());
            Clause(memory)
        }
    }

    /// A living copy, with no code.
    pub(super) fn duplicate(self) -> Clause {
        Clause::new(self.cells(), self.kind() == ClauseKind::Matching, self.source())
    }

    fn layout(cells: usize) -> Layout {
        Layout::from_size_align(size_of::<Header>() + 8 * cells, 8).expect("the cells are in memory already")
    }

    #[inline(always)]
    fn header(self) -> &'static Header {
        // SAFETY: a clause is freed only when nothing can reach it.
        unsafe { self.0.as_ref() }
    }

    /// The block whose first cells are a functor, the head's arguments and the body.
    #[inline(always)]
    pub fn cells(self) -> &'static [Cell] {
        // SAFETY: `new` put `length` cells after the header.
        unsafe { std::slice::from_raw_parts(self.0.add(1).cast().as_ptr(), self.header().length as usize) }
    }

    #[inline(always)]
    pub fn arguments(self) -> &'static [Cell] {
        let cells = self.cells();
        &cells[1..Functor::of(cells[0]).arity()]
    }

    pub fn body(self) -> Cell {
        self.cells()[self.arguments().len() + 1]
    }

    #[inline(always)]
    pub fn kind(self) -> ClauseKind {
        self.header().kind
    }

    pub fn source(self) -> Option<Source> {
        Some(self.header().source).filter(|source| source.line > 0)
    }

    pub fn bytes(self) -> usize {
        Clause::layout(self.cells().len()).size() + size_of::<Clause>()
    }

    /// The logical update view: a call sees the clauses that had not died when it began. Those born
    /// later lie outside its span.
    #[inline(always)]
    pub fn lives_in(self, generation: Generation) -> bool {
        self.header().death.load(Relaxed) > generation.0
    }

    #[inline(always)]
    pub fn is_erased(self) -> bool {
        self.header().death.load(Relaxed) != u64::MAX
    }

    pub(super) fn kill(self, generation: Generation) {
        self.header().death.store(generation.0, Relaxed);
    }

    #[inline(always)]
    pub fn code(self) -> Option<&'static Code> {
        // SAFETY: the pointer is null or the reference that `set_code` leaked, freed with the clause.
        unsafe { self.header().code.load(Acquire).as_ref() }
    }

    /// The caller holds the program's lock and has seen that there is no code.
    pub fn set_code(self, code: Arc<Code>) -> &'static Code {
        self.header().code.store(Arc::into_raw(code).cast_mut(), Release);
        self.code().expect("just set")
    }

    pub(super) fn take_code(self) -> Option<Arc<Code>> {
        let code = self.header().code.swap(std::ptr::null_mut(), AcqRel);
        // SAFETY: `set_code` leaked this reference, and the swap has made it ours.
        (!code.is_null()).then(|| unsafe { Arc::from_raw(code) })
    }

    pub(super) fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    /// # Safety
    /// `address` came from [`Clause::address`], and the clause has not been freed.
    #[inline(always)]
    pub(super) unsafe fn at(address: usize) -> Clause {
        // SAFETY: by the contract.
        Clause(unsafe { NonNull::new_unchecked(address as *mut Header) })
    }

    /// # Safety
    /// Nothing reaches the clause any more.
    pub(super) unsafe fn free(self) {
        drop(self.take_code());
        // SAFETY: `new` allocated it with this layout.
        unsafe { alloc::dealloc(self.0.as_ptr().cast(), Clause::layout(self.cells().len())) }
    }
}

/// The file's name without its folder, and the line.
impl std::fmt::Display for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.file.text().rsplit('/').next().unwrap_or_default(), self.line)
    }
}
