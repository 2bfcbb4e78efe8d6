//! The tagged 64-bit word that terms are made of.
//!
//! | Low bits | Holds |
//! | --- | --- |
//! | `000` | a reference; an unbound variable refers to itself |
//! | `100` | the same for an attributed variable, whose attributes are in the next cell |
//! | `001` | the offset of a functor cell, which its arguments follow |
//! | `010` | the offset of a list's head and tail |
//! | `011` | the offset of a box header, which raw bytes follow |
//! | `101` | by two more bits: an atom, a functor, a box header or a handle |
//! | `110` | a float of ordinary magnitude |
//! | `111` | a 61-bit integer |
//!
//! Every value has exactly one encoding, so two cells that are not pointers are the same term
//! if and only if they are equal.

use std::fmt;

use super::Atom;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Cell(pub u64);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Tag {
    Ref = 0,
    Struct = 1,
    List = 2,
    Boxed = 3,
    Attributed = 4,
    Symbol = 5,
    Float = 6,
    Int = 7,
}

const ATOM: u64 = 0b00_101;
const FUNCTOR: u64 = 0b01_101;
const HEADER: u64 = 0b10_101;
const HANDLE: u64 = 0b11_101;
/// The bit of a box header between its kind and its length.
const ASCII: u64 = 1 << 7;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum BoxKind {
    Float,
    /// Two's complement, least significant byte first.
    BigInt,
    /// The numerator's length in eight bytes, the numerator, then the denominator.
    Rational,
    String,
}

/// An atomic term that names something outside the heap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Handle {
    pub kind: HandleKind,
    /// Below 2^56.
    pub id: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum HandleKind {
    Stream,
    Clause,
    /// The choicepoint that a cut goes back to. Programs never see one.
    Level,
}

impl Cell {
    pub const NIL: Cell = Cell::atom(Atom::NIL);
    pub const TRUE: Cell = Cell::atom(Atom::TRUE);
    pub const MIN_SMALL: i64 = -(1 << 60);
    pub const MAX_SMALL: i64 = (1 << 60) - 1;
    /// Adding this and rotating left by five leaves the float tag in the low bits of zero, of every
    /// float from about 1e-19 to 2e19, and of the infinities. Other floats are boxed.
    pub const FLOAT_BIAS: u64 = (1 + 2 * Tag::Float as u64) << 58;

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        match self.0 & 7 {
            0 => Tag::Ref,
            1 => Tag::Struct,
            2 => Tag::List,
            3 => Tag::Boxed,
            4 => Tag::Attributed,
            5 => Tag::Symbol,
            6 => Tag::Float,
            _ => Tag::Int,
        }
    }

    /// A pointer to the cell numbered `index` in its block.
    #[inline(always)]
    pub const fn pointer(tag: Tag, index: usize) -> Cell {
        Cell((index as u64) << 3 | tag as u64)
    }

    /// The number of the cell that this pointer points to.
    #[inline(always)]
    pub const fn index(self) -> usize {
        (self.0 >> 3) as usize
    }

    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        self.0 & 7 <= 4
    }

    /// True for a reference, which after dereferencing means an unbound variable.
    #[inline(always)]
    pub const fn is_var(self) -> bool {
        self.0 & 3 == 0
    }

    #[inline(always)]
    pub const fn is_compound(self) -> bool {
        matches!(self.tag(), Tag::Struct | Tag::List)
    }

    #[inline(always)]
    pub const fn is_atomic(self) -> bool {
        !self.is_var() && !self.is_compound()
    }

    #[inline(always)]
    pub const fn atom(atom: Atom) -> Cell {
        Cell((atom.number() as u64) << 32 | ATOM)
    }

    #[inline(always)]
    pub const fn as_atom(self) -> Option<Atom> {
        if self.0 & 31 == ATOM { Some(Atom::from_number((self.0 >> 32) as u32)) } else { None }
    }

    /// An integer that is known to fit in 61 bits, such as a length.
    #[inline(always)]
    pub const fn small(n: i64) -> Cell {
        debug_assert!(Cell::MIN_SMALL <= n && n <= Cell::MAX_SMALL);
        Cell((n << 3) as u64 | Tag::Int as u64)
    }

    #[inline(always)]
    pub const fn try_small(n: i64) -> Option<Cell> {
        if (n << 3) >> 3 == n { Some(Cell::small(n)) } else { None }
    }

    #[inline(always)]
    pub const fn as_small(self) -> Option<i64> {
        if self.0 & 7 == Tag::Int as u64 { Some(self.0 as i64 >> 3) } else { None }
    }

    #[inline(always)]
    pub const fn try_float(x: f64) -> Option<Cell> {
        let word = x.to_bits().wrapping_add(Cell::FLOAT_BIAS).rotate_left(5);
        if word & 7 == Tag::Float as u64 { Some(Cell(word)) } else { None }
    }

    /// The value of a float that is not boxed.
    #[inline(always)]
    pub const fn as_inline_float(self) -> Option<f64> {
        if self.0 & 7 == Tag::Float as u64 {
            Some(f64::from_bits(self.0.rotate_right(5).wrapping_sub(Cell::FLOAT_BIAS)))
        } else {
            None
        }
    }

    pub const fn handle(handle: Handle) -> Cell {
        Cell(handle.id << 8 | (handle.kind as u64) << 5 | HANDLE)
    }

    pub const fn as_handle(self) -> Option<Handle> {
        if self.0 & 31 != HANDLE {
            return None;
        }
        let kind = match self.0 >> 5 & 7 {
            0 => HandleKind::Stream,
            1 => HandleKind::Clause,
            _ => HandleKind::Level,
        };
        Some(Handle { kind, id: self.0 >> 8 })
    }

    #[inline(always)]
    pub const fn as_functor(self) -> Option<Functor> {
        if self.0 & 31 == FUNCTOR { Some(Functor(self.0)) } else { None }
    }

    pub const fn header(kind: BoxKind, bytes: usize) -> Cell {
        Cell((bytes as u64) << 8 | (kind as u64) << 5 | HEADER)
    }

    /// This header of a string, saying that the string is ASCII. Every ASCII string has it.
    pub const fn marked_ascii(self) -> Cell {
        Cell(self.0 | ASCII)
    }

    pub const fn is_marked_ascii(self) -> bool {
        self.0 & ASCII != 0
    }

    #[inline(always)]
    pub const fn is_header(self) -> bool {
        self.0 & 31 == HEADER
    }

    /// The kind and the length in bytes that this box header announces.
    #[inline(always)]
    pub const fn header_parts(self) -> (BoxKind, usize) {
        let kind = match self.0 >> 5 & 3 {
            0 => BoxKind::Float,
            1 => BoxKind::BigInt,
            2 => BoxKind::Rational,
            _ => BoxKind::String,
        };
        (kind, (self.0 >> 8) as usize)
    }

    /// How many cells of raw bytes follow this box header.
    #[inline(always)]
    pub const fn payload_cells(self) -> usize {
        ((self.0 >> 8) as usize).div_ceil(8)
    }

    /// This cell, after the block that it points into has moved up by `cells`.
    #[inline(always)]
    pub const fn shifted(self, cells: usize) -> Cell {
        if self.is_pointer() { Cell(self.0.wrapping_add((cells as u64) << 3)) } else { self }
    }
}

impl From<Atom> for Cell {
    fn from(atom: Atom) -> Cell {
        Cell::atom(atom)
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(atom) = self.as_atom() {
            write!(f, "{atom}")
        } else if let Some(functor) = self.as_functor() {
            write!(f, "{functor:?}")
        } else if let Some(n) = self.as_small() {
            write!(f, "{n}")
        } else if let Some(x) = self.as_inline_float() {
            write!(f, "{x:?}")
        } else {
            write!(f, "{:?}@{}", self.tag(), self.index())
        }
    }
}

/// A name and an arity, encoded as the cell that starts a structure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Functor(u64);

impl Functor {
    pub const MAX_ARITY: usize = (1 << 27) - 1;
    /// What a list cell reports as its functor. No structure on a heap starts with it.
    pub const CONS: Functor = Functor::new(Atom::CONS, 2);

    #[inline(always)]
    pub const fn new(name: Atom, arity: usize) -> Functor {
        debug_assert!(arity <= Functor::MAX_ARITY);
        Functor((name.number() as u64) << 32 | (arity as u64) << 5 | FUNCTOR)
    }

    /// The functor in a cell that a structure pointer points to.
    #[inline(always)]
    pub const fn of(cell: Cell) -> Functor {
        debug_assert!(cell.0 & 31 == FUNCTOR);
        Functor(cell.0)
    }

    #[inline(always)]
    pub const fn name(self) -> Atom {
        Atom::from_number((self.0 >> 32) as u32)
    }

    #[inline(always)]
    pub const fn arity(self) -> usize {
        (self.0 as u32 >> 5) as usize
    }

    #[inline(always)]
    pub const fn cell(self) -> Cell {
        Cell(self.0)
    }
}

impl fmt::Debug for Functor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.name(), self.arity())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_floats_are_inline_and_keep_their_bits() {
        for x in [0.0, -0.0, 1.0, -2.5, 1e-18, 1e18, f64::INFINITY] {
            let back = Cell::try_float(x).and_then(Cell::as_inline_float);
            assert_eq!(back.map(f64::to_bits), Some(x.to_bits()));
        }
        assert_eq!(Cell::try_float(1e100), None);
    }

    #[test]
    fn small_integers_end_at_61_bits() {
        assert_eq!(Cell::try_small(Cell::MIN_SMALL).and_then(Cell::as_small), Some(Cell::MIN_SMALL));
        assert_eq!(Cell::try_small(Cell::MAX_SMALL + 1), None);
    }
}
