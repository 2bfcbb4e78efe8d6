//! Boxed numbers, strings and compound terms, each stored once, so that equal values are equal cells.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use parking_lot::RwLock;

use crate::term::{self, Atom, Cell, Number, Store, TermBuf, Terms, View, walk};

#[derive(Default)]
struct Interned {
    terms: TermBuf,
    /// A pointer to each term, and how many cells it has of its own.
    known: HashTable<(Cell, usize)>,
    hasher: DefaultHashBuilder,
}

#[derive(Default)]
pub struct Pool {
    interned: RwLock<Interned>,
    iso: bool,
}

impl Pool {
    pub fn new(iso: bool) -> Pool {
        Pool { iso, ..Pool::default() }
    }

    /// `build` adds one term, whose arguments are values already.
    fn intern(&self, build: impl FnOnce(&mut TermBuf) -> Cell) -> Cell {
        let Interned { terms, known, hasher } = &mut *self.interned.write();
        let start = terms.0.len();
        let new = build(terms);
        if !new.is_pointer() {
            return new;
        }
        let entry = (new, terms.0.len() - start);
        let own = |&(term, length): &(Cell, usize)| &terms.0[term.index()..][..length];
        let hash = hasher.hash_one(own(&entry));
        if let Some(&(old, _)) = known.find(hash, |old| old.0.tag() == new.tag() && own(old) == own(&entry)) {
            terms.0.truncate(start);
            return old;
        }
        known.insert_unique(hash, entry, |old| hasher.hash_one(own(old)));
        new
    }

    pub fn compound(&self, name: Atom, arguments: &[Cell]) -> Cell {
        self.intern(|terms| terms.compound(name, arguments))
    }

    #[inline]
    pub fn number(&self, number: &Number) -> Cell {
        let unboxed = match *number {
            Number::Int(n) => Cell::try_small(n),
            Number::Float(x) => Cell::try_float(x),
            _ => None,
        };
        unboxed.unwrap_or_else(|| self.intern(|terms| terms.number(number)))
    }

    /// The value of a term of another block, unless it has variables or cycles.
    pub fn import(&self, cells: &[Cell], term: Cell) -> Option<Cell> {
        let value = |term: Cell, arguments: &[Cell]| match cells.view(term) {
            View::Number(number) => self.number(&number),
            View::String(text) => self.intern(|terms| terms.string(text)),
            View::Cons(..) => self.compound(Atom::CONS, arguments),
            View::Compound(name, _) => self.compound(name, arguments),
            View::Var(_) | View::Atom(_) | View::Handle(_) => term,
        };
        walk::is_ground(cells, term).then(|| walk::fold(cells, term, value))?
    }

    pub fn read<T>(&self, look: impl FnOnce(&[Cell]) -> T) -> T {
        look(&self.interned.read().terms.0)
    }

    /// Lends the block, for terms that are gone again afterwards.
    pub fn scratch<T>(&mut self, work: impl FnOnce(&mut TermBuf) -> T) -> T {
        let terms = &mut self.interned.get_mut().terms;
        let length = terms.0.len();
        let result = work(terms);
        terms.0.truncate(length);
        result
    }

    #[inline]
    pub fn compare(&self, a: Cell, b: Cell) -> Ordering {
        if !a.is_pointer() && !b.is_pointer() {
            return term::compare(&[], a, b, self.iso);
        }
        self.read(|cells| term::compare(cells, a, b, self.iso))
    }

    /// Zero until it holds a term.
    pub fn bytes(&self) -> usize {
        let interned = self.interned.read();
        size_of_val(&*interned.terms.0) + interned.known.allocation_size()
    }
}
