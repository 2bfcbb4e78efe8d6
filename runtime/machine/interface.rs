//! A built-in's view of its machine: arguments, checked conversions and evaluation.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Machine;
use crate::program::{Settings, World, strip_module};
use crate::term::{
    self, Atom, Attributes, Cell, Error, Functor, ListEnd, Number, Store, TermBuf, Terms, arith, copy_out,
};

impl Machine {
    /// The first `N` arguments of the call, dereferenced.
    #[inline]
    pub fn args<const N: usize>(&self) -> [Cell; N] {
        std::array::from_fn(|i| self.deref(self.x[self.first_argument + i]))
    }

    pub fn world(&self) -> &Arc<World> {
        &self.world
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The module that called the running built-in.
    pub fn caller_module(&self) -> Atom {
        self.module
    }

    /// Peels `Module:` from a term, starting in the caller's module.
    pub fn strip_module(&self, term: Cell) -> (Atom, Cell) {
        strip_module(self.cells(), self.module, term)
    }

    /// An atom for computed text. It is freed when no term holds it; `pin` it to keep it elsewhere.
    pub fn intern(&self, text: &str) -> Atom {
        self.world.atoms.intern(text)
    }

    pub fn atom_of(&self, term: Cell) -> Result<Atom, Error> {
        let term = self.deref(term);
        term.as_atom().ok_or_else(|| Error::expected("atom", term))
    }

    /// An integer argument. One beyond 64 bits is taken as the nearest that fits, which is past
    /// every size and position.
    pub fn integer_of(&self, term: Cell) -> Result<i64, Error> {
        match self.as_number(term) {
            Some(Number::Int(n)) => Ok(n),
            Some(Number::Big(n)) => Ok(if n < 0.into() { i64::MIN } else { i64::MAX }),
            _ => Err(Error::expected("integer", self.deref(term))),
        }
    }

    /// The dereferenced elements of a proper list.
    pub fn list_of(&self, term: Cell) -> Result<Vec<Cell>, Error> {
        match self.elements(term) {
            (items, ListEnd::Nil) => Ok(items),
            (_, ListEnd::Unbound(_)) => Err(Error::instantiation()),
            (_, ListEnd::Other(_)) => Err(Error::type_error("list", term)),
        }
    }

    #[inline]
    pub fn compare(&self, a: Cell, b: Cell) -> Ordering {
        term::compare(self.cells(), a, b, self.settings.iso)
    }

    pub fn evaluate(&self, expression: Cell) -> Result<Number, Error> {
        arith::evaluate(self.cells(), expression, self)
    }

    pub fn apply(&self, function: Functor, arguments: &[Number]) -> Result<Number, Error> {
        arith::apply(function, arguments, self)
    }

    /// Copies a term off the heap. `Store::append` brings it back.
    pub fn copy_out(&mut self, term: Cell, target: &mut TermBuf, attributes: Attributes) -> Cell {
        copy_out(self.cells_mut(), term, target, attributes)
    }

    /// A copy that shares nothing with the original.
    pub fn duplicate(&mut self, term: Cell, attributes: Attributes) -> Cell {
        let mut buffer = TermBuf::default();
        let copy = self.copy_out(term, &mut buffer, attributes);
        copy.shifted(self.append(&buffer.0))
    }
}
