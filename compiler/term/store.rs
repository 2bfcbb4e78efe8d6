//! Reading and building terms in any block of cells: a heap, a stored clause or a parsed term.

use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::{Atom, BoxKind, Cell, Functor, Handle, Number, Tag};

/// A dereferenced term, taken apart one level.
#[derive(Debug)]
pub enum View<'a> {
    /// The cell identifies the variable.
    Var(Cell),
    Atom(Atom),
    Number(Number),
    String(&'a str),
    Handle(Handle),
    /// A list cell: its head and its tail.
    Cons(Cell, Cell),
    /// Any other compound term. It may have no arguments, as `f()` has.
    Compound(Atom, &'a [Cell]),
}

/// What a chain of list cells ends in.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ListEnd {
    Nil,
    Unbound(Cell),
    /// A term that is no list or, if the list is cyclic, one of its own cells.
    Other(Cell),
}

/// A block of cells that terms can be read from. Every method dereferences its argument; the
/// arguments of a compound term are returned as they are stored.
pub trait Terms {
    fn cells(&self) -> &[Cell];

    #[inline(always)]
    fn deref(&self, mut term: Cell) -> Cell {
        while term.is_var() {
            let next = self.cells()[term.index()];
            if next == term {
                break;
            }
            term = next;
        }
        term
    }

    fn view(&self, term: Cell) -> View<'_> {
        let term = self.deref(term);
        match term.tag() {
            Tag::Ref | Tag::Attributed => View::Var(term),
            Tag::List => View::Cons(self.cells()[term.index()], self.cells()[term.index() + 1]),
            Tag::Struct => View::Compound(Functor::of(self.cells()[term.index()]).name(), self.arguments(term)),
            Tag::Symbol => match term.as_handle() {
                Some(handle) => View::Handle(handle),
                None => View::Atom(term.as_atom().expect("a term is never a functor or a header")),
            },
            Tag::Boxed | Tag::Float | Tag::Int => match self.as_string(term) {
                Some(text) => View::String(text),
                None => View::Number(self.as_number(term).expect("any other box is a number")),
            },
        }
    }

    /// The functor of a compound term; [`Functor::CONS`] for a list cell.
    #[inline]
    fn functor(&self, term: Cell) -> Option<Functor> {
        let term = self.deref(term);
        match term.tag() {
            Tag::List => Some(Functor::CONS),
            Tag::Struct => Some(Functor::of(self.cells()[term.index()])),
            _ => None,
        }
    }

    /// The name and arity of an atom or a compound term.
    #[inline]
    fn callable(&self, term: Cell) -> Option<Functor> {
        self.functor(term).or_else(|| self.deref(term).as_atom().map(|name| Functor::new(name, 0)))
    }

    /// The arguments of a compound term; none for any other term.
    #[inline]
    fn arguments(&self, term: Cell) -> &[Cell] {
        let term = self.deref(term);
        let (cells, at) = (self.cells(), term.index());
        match term.tag() {
            Tag::List => &cells[at..at + 2],
            Tag::Struct => &cells[at + 1..at + 1 + Functor::of(cells[at]).arity()],
            _ => &[],
        }
    }

    /// The dereferenced arguments of `name/N`, if the term has that functor.
    #[inline]
    fn matches<const N: usize>(&self, term: Cell, name: Atom) -> Option<[Cell; N]> {
        (self.functor(term)? == Functor::new(name, N)).then(|| {
            let arguments = self.arguments(term);
            std::array::from_fn(|i| self.deref(arguments[i]))
        })
    }

    #[inline]
    fn boxed(&self, term: Cell) -> Option<(BoxKind, &[u8])> {
        let term = self.deref(term);
        (term.tag() == Tag::Boxed).then(|| {
            let header = self.cells()[term.index()];
            let (kind, bytes) = header.header_parts();
            let payload = &self.cells()[term.index() + 1..][..header.payload_cells()];
            // SAFETY: a cell is eight plain bytes, and the payload has at least `bytes` of them.
            (kind, unsafe { std::slice::from_raw_parts(payload.as_ptr().cast::<u8>(), bytes) })
        })
    }

    /// Whether the term is an atom or a string with only ASCII characters. It takes constant time.
    fn is_ascii_text(&self, term: Cell) -> bool {
        let term = self.deref(term);
        match term.as_atom() {
            Some(name) => name.is_ascii(),
            None => term.tag() == Tag::Boxed && self.cells()[term.index()].is_marked_ascii(),
        }
    }

    fn as_string(&self, term: Cell) -> Option<&str> {
        match self.boxed(term)? {
            // SAFETY: only `Store::string` makes a string box, and it copies a `str`.
            (BoxKind::String, bytes) => Some(unsafe { std::str::from_utf8_unchecked(bytes) }),
            _ => None,
        }
    }

    #[inline]
    fn as_number(&self, term: Cell) -> Option<Number> {
        let term = self.deref(term);
        if let Some(n) = term.as_small() {
            return Some(Number::Int(n));
        }
        if let Some(x) = term.as_inline_float() {
            return Some(Number::Float(x));
        }
        let (kind, bytes) = self.boxed(term)?;
        unbox_number(kind, bytes)
    }

    /// The number of list cells at the start of a term, and what follows them.
    fn skip_list(&self, term: Cell) -> (usize, ListEnd) {
        let mut rest = self.deref(term);
        let (mut length, mut landmark) = (0usize, rest);
        while rest.tag() == Tag::List {
            rest = self.deref(self.cells()[rest.index() + 1]);
            length += 1;
            // Brent's cycle detection.
            if rest == landmark {
                break;
            }
            if length.is_power_of_two() {
                landmark = rest;
            }
        }
        let end = match rest {
            Cell::NIL => ListEnd::Nil,
            _ if rest.is_var() => ListEnd::Unbound(rest),
            _ => ListEnd::Other(rest),
        };
        (length, end)
    }

    /// The dereferenced elements of a list, and what it ends in.
    fn elements(&self, term: Cell) -> (Vec<Cell>, ListEnd) {
        let (length, end) = self.skip_list(term);
        let mut rest = term;
        let items = (0..length).map(|_| {
            let at = self.deref(rest).index();
            rest = self.cells()[at + 1];
            self.deref(self.cells()[at])
        });
        (items.collect(), end)
    }
}

fn unbox_number(kind: BoxKind, bytes: &[u8]) -> Option<Number> {
    match kind {
        BoxKind::Float => Some(Number::Float(f64::from_le_bytes(*bytes.first_chunk()?))),
        BoxKind::BigInt => Some(IBig::from_le_bytes(bytes).into()),
        BoxKind::Rational => {
            let (length, parts) = bytes.split_first_chunk()?;
            let (numerator, denominator) = parts.split_at(u64::from_le_bytes(*length) as usize);
            Some(RBig::from_parts(IBig::from_le_bytes(numerator), UBig::from_le_bytes(denominator)).into())
        }
        BoxKind::String => None,
    }
}

impl Terms for [Cell] {
    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        self
    }
}

/// A block of cells that terms can be added to. Adding never invalidates a [`Cell`].
pub trait Store: Terms {
    /// Appends `count` cells, which the caller must fill, and returns the number of the first.
    fn allocate(&mut self, count: usize) -> usize;

    fn cells_mut(&mut self) -> &mut [Cell];

    #[inline]
    fn fresh_var(&mut self) -> Cell {
        let at = self.allocate(1);
        let var = Cell::pointer(Tag::Ref, at);
        self.cells_mut()[at] = var;
        var
    }

    #[inline]
    fn cons(&mut self, head: Cell, tail: Cell) -> Cell {
        let at = self.allocate(2);
        self.cells_mut()[at..at + 2].copy_from_slice(&[head, tail]);
        Cell::pointer(Tag::List, at)
    }

    /// `name(arguments...)`, or a list cell for `'[|]'/2`. With no arguments it is `name()`.
    #[inline]
    fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        if let (Atom::CONS, &[head, tail]) = (name, arguments) {
            return self.cons(head, tail);
        }
        let at = self.allocate(arguments.len() + 1);
        let cells = &mut self.cells_mut()[at..];
        cells[0] = Functor::new(name, arguments.len()).cell();
        cells[1..=arguments.len()].copy_from_slice(arguments);
        Cell::pointer(Tag::Struct, at)
    }

    /// Like [`Store::compound`], but an atom when there are no arguments.
    fn goal(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() { name.into() } else { self.compound(name, arguments) }
    }

    /// `Name/Arity`.
    fn indicator(&mut self, functor: Functor) -> Cell {
        self.compound(Atom::SLASH, &[functor.name().into(), Cell::small(functor.arity() as i64)])
    }

    fn list(&mut self, items: &[Cell]) -> Cell {
        self.list_with_tail(items, Cell::NIL)
    }

    fn list_with_tail(&mut self, items: &[Cell], tail: Cell) -> Cell {
        if items.is_empty() {
            return tail;
        }
        let at = self.allocate(2 * items.len());
        let cells = &mut self.cells_mut()[at..at + 2 * items.len()];
        for (i, (pair, &item)) in cells.chunks_exact_mut(2).zip(items).enumerate() {
            pair[0] = item;
            pair[1] = Cell::pointer(Tag::List, at + 2 * i + 2);
        }
        cells[2 * items.len() - 1] = tail;
        Cell::pointer(Tag::List, at)
    }

    fn string(&mut self, text: &str) -> Cell {
        put_box(self, BoxKind::String, text.as_bytes())
    }

    #[inline]
    fn integer(&mut self, n: i64) -> Cell {
        Cell::try_small(n).unwrap_or_else(|| put_box(self, BoxKind::BigInt, &IBig::from(n).to_le_bytes()))
    }

    #[inline]
    fn float(&mut self, x: f64) -> Cell {
        Cell::try_float(x).unwrap_or_else(|| put_box(self, BoxKind::Float, &x.to_le_bytes()))
    }

    fn number(&mut self, number: &Number) -> Cell {
        match number {
            Number::Int(n) => self.integer(*n),
            Number::Float(x) => self.float(*x),
            Number::Big(n) => put_box(self, BoxKind::BigInt, &n.to_le_bytes()),
            Number::Rational(r) => {
                let numerator = r.numerator().to_le_bytes();
                let length = (numerator.len() as u64).to_le_bytes();
                let bytes = [&length[..], &numerator, &r.denominator().to_le_bytes()].concat();
                put_box(self, BoxKind::Rational, &bytes)
            }
        }
    }

    /// Appends a whole block and returns how far it moved: a term `t` of that block is now
    /// `t.shifted(distance)`, with variables of its own.
    #[inline]
    fn append(&mut self, block: &[Cell]) -> usize {
        let at = self.allocate(block.len());
        let target = &mut self.cells_mut()[at..at + block.len()];
        let mut i = 0;
        while i < block.len() {
            let cell = block[i];
            target[i] = cell.shifted(at);
            i += 1;
            if cell.is_header() {
                let end = i + cell.payload_cells();
                target[i..end].copy_from_slice(&block[i..end]);
                i = end;
            }
        }
        at
    }
}

fn put_box<S: Store + ?Sized>(store: &mut S, kind: BoxKind, bytes: &[u8]) -> Cell {
    let header = Cell::header(kind, bytes.len());
    let at = store.allocate(1 + header.payload_cells());
    let cells = &mut store.cells_mut()[at..];
    cells[0] = if kind == BoxKind::String && bytes.is_ascii() { header.marked_ascii() } else { header };
    let (words, rest) = bytes.as_chunks::<8>();
    for (cell, word) in cells[1..].iter_mut().zip(words) {
        *cell = Cell(u64::from_ne_bytes(*word));
    }
    if !rest.is_empty() {
        // The padding is zero, so that equal boxes have equal cells.
        let mut word = [0; 8];
        word[..rest.len()].copy_from_slice(rest);
        cells[1 + words.len()] = Cell(u64::from_ne_bytes(word));
    }
    Cell::pointer(Tag::Boxed, at)
}

/// A growable block of cells outside any heap. Whoever holds it also holds the terms in it.
#[derive(Clone, Default, Debug)]
pub struct TermBuf(pub Vec<Cell>);

impl TermBuf {
    /// How many cells are unbound variables.
    pub fn count_variables(&self) -> usize {
        self.0.iter().enumerate().filter(|&(i, &cell)| cell == Cell::pointer(Tag::Ref, i)).count()
    }
}

impl Terms for TermBuf {
    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        &self.0
    }
}

impl Store for TermBuf {
    #[inline(always)]
    fn allocate(&mut self, count: usize) -> usize {
        let at = self.0.len();
        self.0.resize(at + count, Cell::NIL);
        at
    }

    #[inline(always)]
    fn cells_mut(&mut self) -> &mut [Cell] {
        &mut self.0
    }
}
