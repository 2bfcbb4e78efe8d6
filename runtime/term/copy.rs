//! Copying a term out of a heap, for a clause, an answer or a ball.

use hashbrown::HashMap;

use super::{BoxKind, Cell, Functor, Revisits, Store, Tag, TermBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attributes {
    Keep,
    Drop,
}

/// Appends a copy of `term` to `target` and returns it. Cycles survive, and the copy of a shared
/// term stays within a constant factor of its size. The source is marked on the way and restored.
#[inline]
pub fn copy_out(source: &mut [Cell], term: Cell, target: &mut TermBuf, attributes: Attributes) -> Cell {
    if !term.is_pointer() {
        return term;
    }
    let start = target.0.len();
    let mut attempt = |target: &mut TermBuf, copies| {
        let mut copier = Copier {
            source: &mut *source,
            target,
            attributes,
            marked: Vec::new(),
            pending: Vec::new(),
            revisits: Revisits::default(),
            copies,
        };
        let copy = copier.run(term);
        for var in copier.marked {
            source[var.index()] = var;
        }
        copy
    };
    attempt(target, None).unwrap_or_else(|| {
        target.0.truncate(start);
        attempt(target, Some(HashMap::new())).expect("a copy that keeps sharing never gives up")
    })
}

struct Copier<'a> {
    source: &'a mut [Cell],
    target: &'a mut TermBuf,
    attributes: Attributes,
    /// Variables that hold a mark, shaped like a box header, of where their copy is.
    marked: Vec<Cell>,
    /// Runs of cells still to copy: from, to and how many.
    pending: Vec<(usize, usize, usize)>,
    revisits: Revisits<Cell>,
    /// Every compound term's copy. Absent in the first attempt, which treats the term as a tree.
    copies: Option<HashMap<Cell, Cell>>,
}

impl Copier<'_> {
    fn run(&mut self, term: Cell) -> Option<Cell> {
        let (copy, mut run) = self.shell(term, None)?;
        loop {
            let (from, to, count) = run;
            if count == 0 {
                match self.pending.pop() {
                    Some(next) => run = next,
                    None => return Some(copy),
                }
                continue;
            }
            run = (from + 1, to + 1, count - 1);
            let cell = self.source[from];
            if !cell.is_pointer() && !cell.is_header() {
                self.target.0[to] = cell;
                continue;
            }
            let (copy, inner) = self.shell(cell, Some(to))?;
            self.target.0[to] = copy;
            if inner.2 > 0 {
                if run.2 > 0 {
                    self.pending.push(run);
                }
                run = inner;
            }
        }
    }

    /// Copies the outermost level of a term that will be stored at `slot`, and returns the run of
    /// its arguments.
    #[inline(always)]
    fn shell(&mut self, mut term: Cell, slot: Option<usize>) -> Option<(Cell, (usize, usize, usize))> {
        const DONE: (usize, usize, usize) = (0, 0, 0);
        while term.is_var() && self.source[term.index()] != term {
            term = self.source[term.index()];
        }
        let from = term.index();
        Some(match term.tag() {
            Tag::Symbol if term.is_header() => (Cell(term.header_parts().1 as u64), DONE),
            Tag::Symbol | Tag::Float | Tag::Int => (term, DONE),
            Tag::Attributed if self.attributes == Attributes::Keep => {
                let to = self.target.allocate(2);
                (self.mark(term, Cell::pointer(Tag::Attributed, to)), (from + 1, to + 1, 1))
            }
            Tag::Ref | Tag::Attributed => {
                let to = slot.unwrap_or_else(|| self.target.allocate(1));
                (self.mark(term, Cell::pointer(Tag::Ref, to)), DONE)
            }
            Tag::Boxed => {
                let to = self.target.0.len();
                self.target.0.extend_from_slice(&self.source[from..=from + self.source[from].payload_cells()]);
                (Cell::pointer(Tag::Boxed, to), DONE)
            }
            Tag::List | Tag::Struct => {
                let to = self.target.0.len();
                let copy = Cell::pointer(term.tag(), to);
                match &mut self.copies {
                    Some(copies) => {
                        if let Err(known) = copies.try_insert(term, copy) {
                            return Some((*known.entry.get(), DONE));
                        }
                    }
                    None if self.revisits.seen(term) => return None,
                    None => {}
                }
                if term.tag() == Tag::List {
                    self.target.0.extend_from_slice(&[Cell::NIL; 2]);
                    (copy, (from, to, 2))
                } else {
                    let arity = Functor::of(self.source[from]).arity();
                    self.target.0.extend_from_slice(&self.source[from..=from + arity]);
                    (copy, (from + 1, to + 1, arity))
                }
            }
        })
    }

    fn mark(&mut self, var: Cell, copy: Cell) -> Cell {
        self.target.0[copy.index()] = copy;
        self.source[var.index()] = Cell::header(BoxKind::String, copy.0 as usize);
        self.marked.push(var);
        copy
    }
}
