//! The part of the emitter that builds terms and takes them apart.
//!
//! A term is built as one block whose inner pointers are known offsets, so it needs no register
//! for its subterms. Unifying with a compound term has two streams: the read stream takes the
//! arguments of a term that exists, and the write stream builds the whole term for a variable.

use hashbrown::HashMap;

use super::emit::Emitter;
use crate::term::{Atom, Cell, Functor, Tag, Terms};
use crate::wam::{Instruction as I, Item, Operand, Place};

/// A term with more cells is built and then unified, since the two streams grow quadratically.
const LARGEST_MATCHED: usize = 256;
const MOST_COMPOUNDS_MATCHED: usize = 20;

impl Emitter<'_> {
    /// A term as an operand, built if need be.
    pub fn operand(&mut self, term: Cell) -> Operand {
        let term = self.terms.deref(term);
        if !term.is_pointer() {
            return Operand::Constant(term);
        }
        Operand::Place(if !term.is_var() {
            let (items, to) = (self.flatten(term), self.temporary());
            self.code.push(I::Build { to: Some((to, term.tag())), items });
            to
        } else if let Some(place) = self.value_of(term) {
            place
        } else {
            let to = self.define(term);
            self.code.push(I::Fresh(to));
            to
        })
    }

    pub fn place(&mut self, term: Cell) -> Place {
        let operand = self.operand(term);
        self.in_place(operand)
    }

    pub fn in_place(&mut self, operand: Operand) -> Place {
        match operand {
            Operand::Place(place) => place,
            from @ Operand::Constant(_) => {
                let to = self.temporary();
                self.code.push(I::Move { to, from });
                to
            }
        }
    }

    /// The cells of a dereferenced compound or boxed term, parents before children.
    fn flatten(&mut self, term: Cell) -> Vec<Item> {
        let constant = |cell: &Cell| Item::Known(Operand::Constant(*cell));
        let mut items = Vec::new();
        let mut placed: HashMap<Cell, Item> = HashMap::new();
        let mut pending = vec![(term, None)];
        while let Some((term, slot)) = pending.pop() {
            let term = self.terms.deref(term);
            let item = match (placed.get(&term), term.tag()) {
                (Some(&item), _) => item,
                (_, Tag::Symbol | Tag::Int | Tag::Float) => constant(&term),
                (_, Tag::Ref | Tag::Attributed) => match self.value_of(term) {
                    Some(place) => Item::Known(Operand::Place(place)),
                    None => {
                        placed.insert(term, Item::Inner(Tag::Ref, slot.expect("the term is no variable")));
                        Item::New(self.define(term))
                    }
                },
                (_, tag) => {
                    let item = Item::Inner(tag, items.len());
                    placed.insert(term, item);
                    let cells = &self.terms.cells()[term.index()..];
                    match tag {
                        Tag::Boxed => items.extend(cells[..=cells[0].payload_cells()].iter().map(constant)),
                        Tag::Struct => items.push(constant(&cells[0])),
                        _ => {}
                    }
                    let (first, arguments) = (items.len(), self.terms.arguments(term));
                    items.extend(arguments.iter().map(constant));
                    pending
                        .extend(arguments.iter().enumerate().rev().map(|(i, &argument)| (argument, Some(first + i))));
                    item
                }
            };
            if let Some(slot) = slot {
                items[slot] = item;
            }
        }
        items
    }

    /// The goal `left = right`.
    pub fn unify(&mut self, left: Cell, right: Cell) {
        let (left, right) =
            if self.is_new(right) || (right.is_var() && !left.is_var()) { (right, left) } else { (left, right) };
        if !self.is_new(left) {
            self.wake();
            let place = self.place(left);
            return self.get(place, right);
        }
        let from = self.operand(right);
        if !self.is_new(left) {
            // The variable occurs on the right as well.
            let place = self.place(left);
            return self.equate(place, from);
        }
        let to = self.define(left);
        match self.code.last_mut() {
            Some(I::Build { to: Some((built, _)), .. }) if !right.is_var() && from == Operand::Place(*built) => {
                *built = to
            }
            _ => self.code.push(I::Move { to, from }),
        }
    }

    fn equate(&mut self, place: Place, value: Operand) {
        self.may_have_bound = true;
        self.code.push(if self.checks_occurrences {
            I::Inline {
                builtin: Functor::new(Atom::EQUALS, 2),
                arguments: vec![Operand::Place(place), value],
                otherwise: None,
                live: Default::default(),
            }
        } else {
            I::Unify(place, value)
        });
    }

    /// Unifies what a place holds with a term.
    pub fn get(&mut self, from: Place, term: Cell) {
        let term = self.terms.deref(term);
        if self.is_new(term) {
            let to = self.define(term);
            return self.code.push(I::Move { to, from: Operand::Place(from) });
        }
        let Some(functor) = self.terms.functor(term).filter(|_| !self.checks_occurrences && self.is_small(term)) else {
            let value = self.operand(term);
            return self.equate(from, value);
        };
        self.may_have_bound = true;
        let parts: Vec<Cell> = self.terms.arguments(term).iter().map(|&part| self.terms.deref(part)).collect();
        let is_simple = |part: &Cell| part.is_var() || !part.is_pointer();
        if functor == Functor::CONS && parts.iter().all(is_simple) && !(parts[0] == parts[1] && self.is_new(parts[0])) {
            let items = self.flatten(term);
            return self.code.push(I::GetList { from, parts: [items[0], items[1]] });
        }

        let (write, end) = (self.label(), self.label());
        let mut items = Vec::new();
        self.aside(|emitter| items = emitter.flatten(term));
        self.code.push(I::GetCompound { from, functor, write });
        let mut nested = Vec::new();
        // Matching constants first makes a failing head fail early.
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by_key(|&i| parts[i].is_pointer());
        for (index, part) in order.into_iter().map(|i| (i as u32, parts[i])) {
            let instruction = if self.is_new(part) {
                I::Load { to: self.define(part), index }
            } else if is_simple(&part) {
                I::Match { index, value: self.operand(part) }
            } else {
                let to = self.temporary();
                nested.push((to, part));
                I::Load { to, index }
            };
            self.code.push(instruction);
        }
        for (place, part) in nested {
            self.get(place, part);
        }
        self.code.extend([I::Jump(end), I::Label(write), I::Build { to: None, items }, I::Label(end)]);
    }

    fn is_small(&self, term: Cell) -> bool {
        let (mut pending, mut cells, mut compounds) = (vec![term], 0, 0);
        while let Some(term) = pending.pop() {
            let arguments = self.terms.arguments(term);
            cells += arguments.len();
            compounds += usize::from(!arguments.is_empty());
            if cells > LARGEST_MATCHED || compounds > MOST_COMPOUNDS_MATCHED {
                return false;
            }
            pending.extend(arguments);
        }
        true
    }
}
