//! A copy of a term with fresh variables, in the same store, that shares every ground subterm.
//!
//! The copy is drafted outside the store, with the addresses that it will have. A subterm that
//! turns out to be ground is then simply cut off the end of the draft.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::{Attributes, BoxKind, Cell, Functor, Revisits, Store, Tag};

/// A compound term whose arguments are being copied.
#[derive(Clone, Copy)]
struct Frame {
    original: Cell,
    /// Where its copy starts in the draft.
    start: usize,
    /// The next of its cells to copy and the end of them, counted from its first.
    next: u32,
    end: u32,
    ground: bool,
}

#[derive(Default)]
struct Scratch {
    draft: Vec<Cell>,
    path: Vec<Frame>,
    /// Variables that hold a mark, shaped like a box header, of where their copy is.
    marked: Vec<Cell>,
}

/// Scratch space for more cells than this is not kept for the next copy.
const KEPT_CELLS: usize = 1 << 16;

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

pub fn rename(store: &mut impl Store, term: Cell, attributes: Attributes) -> Cell {
    let term = store.deref(term);
    if term.is_atomic() {
        return term;
    }
    SCRATCH.with_borrow_mut(|scratch| {
        let base = store.allocate(0);
        let source = store.cells_mut();
        let copy = scratch.draft_copy(source, term, base, attributes);
        for var in scratch.marked.drain(..) {
            source[var.index()] = var;
        }
        let at = store.allocate(scratch.draft.len());
        store.cells_mut()[at..at + scratch.draft.len()].copy_from_slice(&scratch.draft);
        scratch.draft.clear();
        if scratch.draft.capacity() > KEPT_CELLS {
            *scratch = Scratch::default();
        }
        copy
    })
}

impl Scratch {
    fn draft_copy(&mut self, source: &mut [Cell], mut term: Cell, base: usize, attributes: Attributes) -> Cell {
        let Scratch { draft, path, marked } = self;
        let mut revisits = Revisits::default();
        // Each compound term's copy, kept only once the term has proved not to be a tree.
        let mut copies: Option<HashMap<Cell, Cell>> = None;
        // The frame around the whole term has one cell, and is never closed.
        let mut frame = Frame { original: Cell::NIL, start: 0, next: 0, end: 1, ground: true };
        draft.push(Cell::NIL);
        loop {
            while term.is_var() && source[term.index()] != term {
                term = source[term.index()];
            }
            let (slot, start) = (frame.start + frame.next as usize, draft.len());
            let inner = Cell::pointer(term.tag(), base + start);
            frame.next += 1;
            if term.is_compound() {
                if copies.is_none() && revisits.seen(term) {
                    copies = Some(HashMap::new());
                }
                if let Some(known) = copies.as_mut().and_then(|copies| copies.try_insert(term, inner).err()) {
                    draft[slot] = *known.entry.get();
                    frame.ground &= draft[slot] == term;
                } else {
                    let first = source[term.index()];
                    let (next, end) =
                        if term.tag() == Tag::List { (0, 2) } else { (1, Functor::of(first).arity() + 1) };
                    draft[slot] = inner;
                    draft.resize(start + end, first);
                    path.push(frame);
                    frame = Frame { original: term, start, next, end: end as u32, ground: true };
                }
            } else if term.is_var() {
                let keep = term.tag() == Tag::Attributed && attributes == Attributes::Keep;
                draft[slot] = if keep { inner } else { Cell::pointer(Tag::Ref, base + slot) };
                source[term.index()] = Cell::header(BoxKind::String, draft[slot].0 as usize);
                marked.push(term);
                frame.ground = false;
                if keep {
                    draft.extend([inner; 2]);
                    path.push(frame);
                    frame = Frame { original: term, start, next: 1, end: 2, ground: false };
                }
            } else if term.is_header() {
                draft[slot] = Cell(term.header_parts().1 as u64);
                frame.ground = false;
            } else {
                draft[slot] = term;
            }
            while frame.next == frame.end {
                let Some(outer) = path.pop() else { return draft[0] };
                if frame.ground {
                    draft.truncate(frame.start);
                    draft[outer.start + outer.next as usize - 1] = frame.original;
                    if let Some(copies) = &mut copies {
                        copies.insert(frame.original, frame.original);
                    }
                }
                frame = Frame { ground: outer.ground && frame.ground, ..outer };
            }
            term = source[frame.original.index() + frame.next as usize];
        }
    }
}
