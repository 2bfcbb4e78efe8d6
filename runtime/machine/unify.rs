//! General unification. The emulator does the simple cases itself and leaves the rest to this.

use super::Machine;
use crate::program::OccursCheck;
use crate::term::{Cell, Error, Outcome, Revisits, Tag, Terms};

impl Machine {
    /// Respects the `occurs_check` flag, which is the only source of an error.
    #[inline]
    pub fn unify(&mut self, a: Cell, b: Cell) -> Outcome {
        match self.settings.occurs_check {
            OccursCheck::Off => Ok(self.unify_unchecked(a, b)),
            check => match self.unify_terms::<true>(a, b) {
                Err(Some([var, term])) if check == OccursCheck::Error => {
                    Err(Error::new("occurs_check", vec![var.into(), term.into()]))
                }
                result => Ok(result.is_ok()),
            },
        }
    }

    pub fn unify_with_occurs_check(&mut self, a: Cell, b: Cell) -> bool {
        self.unify_terms::<true>(a, b).is_ok()
    }

    /// Most unifications nest only in their last arguments, and not far, which needs no stack.
    #[inline(never)]
    pub(super) fn unify_unchecked(&mut self, mut a: Cell, mut b: Cell) -> bool {
        for _ in 0..64 {
            (a, b) = (self.follow(a), self.follow(b));
            let (i, j) = (a.index(), b.index());
            let (first, last) = match (a.tag(), b.tag()) {
                (Tag::List, Tag::List) => (0, 1),
                (Tag::Struct, Tag::Struct) if self.heap_cell(i) != self.heap_cell(j) => return false,
                (Tag::Struct, Tag::Struct) => (1, crate::term::Functor::of(self.heap_cell(i)).arity()),
                _ => return self.unify_followed(a, b),
            };
            for at in first..last {
                let (a, b) = (self.heap_cell(i + at), self.heap_cell(j + at));
                if a != b && !self.unify_followed(self.follow(a), self.follow(b)) {
                    return false;
                }
            }
            (a, b) = (self.heap_cell(i + last), self.heap_cell(j + last));
            if a == b {
                return true;
            }
        }
        self.unify_terms::<false>(a, b).is_ok()
    }

    #[inline(always)]
    fn unify_followed(&mut self, a: Cell, b: Cell) -> bool {
        if a.tag() == Tag::Ref && b.tag() == Tag::Ref {
            if a != b {
                self.bind(Cell(a.0.max(b.0)), Cell(a.0.min(b.0)));
            }
            return true;
        }
        if a.is_var() == b.is_var() {
            return a == b || (a.is_pointer() && b.is_pointer() && self.unify_terms::<false>(a, b).is_ok());
        }
        if a.is_var() {
            self.bind(a, b)
        } else {
            self.bind(b, a)
        }
        true
    }

    /// Runs `attempt`, undoes its bindings and returns its result. Terms it builds remain.
    pub fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Machine) -> T) -> T {
        let (mark, trail_below) = (self.tr, std::mem::replace(&mut self.trail_below, usize::MAX));
        let wakes = (!self.wakes.is_empty()).then(|| std::mem::take(&mut self.wakes));
        let result = attempt(self);
        self.undo_to(mark);
        self.trail_below = trail_below;
        wakes.into_iter().for_each(|wakes| self.wakes = wakes);
        result
    }

    #[inline(always)]
    fn heap_cell(&self, index: usize) -> Cell {
        debug_assert!(8 * index < self.h);
        // SAFETY: the index comes from a pointer cell of this heap.
        unsafe { *self.heap.at(8 * index) }
    }

    #[inline(always)]
    pub(super) fn follow(&self, mut term: Cell) -> Cell {
        while term.is_var() && self.heap_cell(term.index()) != term {
            term = self.heap_cell(term.index());
        }
        term
    }

    /// Binds an unbound variable.
    #[inline(always)]
    pub(super) fn bind(&mut self, var: Cell, value: Cell) {
        if var.tag() == Tag::Attributed {
            return self.bind_attributed(var, value);
        }
        // SAFETY: an unbound variable is a cell of this heap.
        unsafe { *self.heap.at(var.0 as usize) = value };
        if (var.0 as usize) < self.trail_below {
            self.push_trail(var.0);
        }
    }

    /// Always trailed, since undoing it is what drops the wake-up.
    #[cold]
    fn bind_attributed(&mut self, var: Cell, value: Cell) {
        self.overwrite(var.index(), value);
        self.wakes.push(var);
        self.set_fuel_aside();
    }

    /// On a failure of the occurs check, gives the variable and the term that holds it.
    #[inline(never)]
    fn unify_terms<const CHECKED: bool>(&mut self, mut a: Cell, mut b: Cell) -> Result<(), Option<[Cell; 2]>> {
        // Runs of arguments still to unify: where they are on both sides, and how many.
        let mut run = (0, 0, 0);
        let mut waiting = [(0, 0, 0); 4];
        let (mut depth, mut overflow) = (0, Vec::new());
        let mut revisits = Revisits::default();
        loop {
            (a, b) = (self.follow(a), self.follow(b));
            if a == b {
            } else if a.is_var() || b.is_var() {
                // Bind a plain variable rather than an attributed one, and the younger of two alike.
                let rank = |cell: Cell| (cell.is_var(), cell.tag() == Tag::Ref, cell.0);
                let (var, value) = if rank(a) > rank(b) { (a, b) } else { (b, a) };
                if CHECKED && self.occurs(var, value) {
                    return Err(Some([var, value]));
                }
                if value.tag() == Tag::Attributed {
                    self.note_attributes(value);
                }
                self.bind(var, value);
            } else {
                let (i, j) = (a.index(), b.index());
                let inner = match (a.tag(), b.tag()) {
                    (Tag::List, Tag::List) => (i, j, 2),
                    (Tag::Struct, Tag::Struct) if self.heap_cell(i) == self.heap_cell(j) => {
                        (i + 1, j + 1, crate::term::Functor::of(self.heap_cell(i)).arity())
                    }
                    (Tag::Boxed, Tag::Boxed) if self.boxed(a) == self.boxed(b) => (0, 0, 0),
                    _ => return Err(None),
                };
                if !revisits.seen((a, b)) {
                    if run.2 > 0 {
                        match waiting.get_mut(depth) {
                            Some(slot) => *slot = run,
                            None => overflow.push(run),
                        }
                        depth += 1;
                    }
                    run = inner;
                }
            }
            if run.2 == 0 {
                if depth == 0 {
                    return Ok(());
                }
                depth -= 1;
                run = overflow.pop().unwrap_or_else(|| waiting[depth]);
            }
            (a, b) = (self.heap_cell(run.0), self.heap_cell(run.1));
            run = (run.0 + 1, run.1 + 1, run.2 - 1);
        }
    }

    fn occurs(&self, var: Cell, term: Cell) -> bool {
        let (mut pending, mut next) = (Vec::new(), Some(term));
        let mut revisits = Revisits::default();
        while let Some(term) = next.take().or_else(|| pending.pop()).map(|term| self.follow(term)) {
            if term == var {
                return true;
            }
            if term.is_compound() && !revisits.seen(term) {
                pending.extend(self.arguments(term).iter().filter(|argument| argument.is_pointer()));
            }
        }
        false
    }
}
