//! Terms as Rust values, which belong to no engine, and the way from them to cells.

use std::collections::HashMap;
use std::fmt;

use dashu::integer::IBig;
use dashu::rational::RBig;
use orlog_compiler::syntax::{Operators, WriteOptions, write_term};
use orlog_runtime::term::{Atom, AtomOwner, Cell, Number, Store, TermBuf};

/// A Prolog term. It displays as `writeq/1` shows it.
///
/// Rust strings become atoms, and vectors become lists.
///
/// ```
/// use orlog::{Engine, Term};
///
/// let point = Term::compound("point", [Term::from(3), Term::from(vec!["a", "B"])]);
/// assert_eq!(point.to_string(), "point(3,[a,'B'])");
///
/// let answer = Engine::new().query("P = point(X, _), Y is X ** 50, Z is X / 2.0").bind("P", point).first()?.unwrap();
/// assert_eq!(answer["X"], Term::Integer(3));
/// assert!(matches!(&answer["Y"], Term::BigInteger(big) if big.to_string() == "717897987691852588770249"));
/// assert_eq!(answer["Z"].as_f64(), Some(1.5));
/// # Ok::<(), orlog::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Term {
    /// An integer that fits in 64 bits.
    Integer(i64),
    /// A larger one.
    BigInteger(BigInt),
    /// A numerator and a denominator. In an answer they have no common factor, and the denominator is above 1.
    Rational(Box<(BigInt, BigInt)>),
    /// A floating-point number.
    Float(f64),
    /// An atom. A stream or a clause reference is also given as one, with the text that `write/1` shows.
    Atom(String),
    /// A string.
    String(String),
    /// A proper list, of any length. Any other list cell is the compound term `'[|]'(Head, Tail)`.
    List(Vec<Term>),
    /// A name and its arguments.
    Compound(String, Vec<Term>),
    /// An unbound variable. Within one answer, one fact or one query's parameters, one name is one
    /// variable, apart from `_`.
    Variable(String),
}

impl Term {
    /// How deeply the terms of an answer may be nested. The length of a list does not count. An answer
    /// that is deeper, as a cyclic one is, raises a `representation_error`.
    pub const MAX_DEPTH: usize = 2000;

    /// `name(arguments...)`.
    pub fn compound(name: impl Into<String>, arguments: impl IntoIterator<Item: Into<Term>>) -> Term {
        Term::Compound(name.into(), arguments.into_iter().map(Into::into).collect())
    }

    /// The value of an [`Integer`](Term::Integer).
    pub fn as_i64(&self) -> Option<i64> {
        if let Term::Integer(n) = self { Some(*n) } else { None }
    }

    /// The value of a [`Float`](Term::Float).
    pub fn as_f64(&self) -> Option<f64> {
        if let Term::Float(x) = self { Some(*x) } else { None }
    }

    /// The text of an atom or a string.
    pub fn as_str(&self) -> Option<&str> {
        if let Term::Atom(text) | Term::String(text) = self { Some(text) } else { None }
    }

    /// The elements of a proper list.
    pub fn as_list(&self) -> Option<&[Term]> {
        if let Term::List(items) = self { Some(items) } else { None }
    }

    pub(crate) fn unbound() -> Term {
        Term::Variable("_".to_owned())
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut terms, atoms, operators) = (TermBuf::default(), AtomOwner::default(), Operators::swi());
        let mut builder = Builder::new(&mut terms, &atoms);
        let term = builder.build(self);
        let mut names: Vec<_> = builder.variables.into_iter().map(|(name, variable)| (variable, name)).collect();
        names.extend(builder.anonymous.into_iter().map(|variable| (variable, "_".to_owned())));
        let mut text = String::new();
        write_term(
            &mut text,
            &terms,
            term,
            &WriteOptions { variable_names: &names, ..WriteOptions::writeq(&operators) },
        );
        f.pad(&text)
    }
}

macro_rules! term_from {
    ($($type:ty),* => $make:expr) => {
        $(impl From<$type> for Term {
            fn from(value: $type) -> Term {
                $make(value)
            }
        })*
    };
}

term_from!(i64 => Term::Integer);
term_from!(i8, i16, i32, u8, u16, u32 => |n| Term::Integer(i64::from(n)));
term_from!(isize, i128, usize, u64, u128 => |n| Term::from(BigInt(IBig::from(n))));
term_from!(BigInt => |n: BigInt| i64::try_from(&n.0).map_or_else(|_| Term::BigInteger(n), Term::Integer));
term_from!(f64 => Term::Float);
term_from!(f32 => |x| Term::Float(f64::from(x)));
term_from!(String => Term::Atom);
term_from!(&str, &String => |text| Term::Atom(String::from(text)));
term_from!(bool => |truth: bool| Term::Atom(truth.to_string()));

impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(items: Vec<T>) -> Term {
        Term::List(items.into_iter().map(Into::into).collect())
    }
}

/// An integer of any size. It displays in decimal, and converts to any library's type by its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigInt(pub(super) IBig);

impl BigInt {
    /// From two's complement, with the least significant byte first.
    pub fn from_le_bytes(bytes: &[u8]) -> BigInt {
        BigInt(IBig::from_le_bytes(bytes))
    }

    /// The inverse of [`BigInt::from_le_bytes`].
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_le_bytes().into()
    }
}

impl fmt::Display for BigInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Puts terms that share their variables into a store.
pub(super) struct Builder<'a, S> {
    pub store: &'a mut S,
    atoms: &'a AtomOwner,
    pub variables: HashMap<String, Cell>,
    anonymous: Vec<Cell>,
}

impl<'a, S: Store> Builder<'a, S> {
    pub fn new(store: &'a mut S, atoms: &'a AtomOwner) -> Builder<'a, S> {
        Builder { store, atoms, variables: HashMap::new(), anonymous: Vec::new() }
    }

    pub fn build_all(&mut self, terms: &[Term]) -> Vec<Cell> {
        terms.iter().map(|term| self.build(term)).collect()
    }

    pub fn build(&mut self, term: &Term) -> Cell {
        match term {
            Term::List(items) => {
                let items = self.build_all(items);
                self.store.list(&items)
            }
            Term::Compound(name, arguments) => {
                let arguments = self.build_all(arguments);
                self.store.compound(self.atoms.intern(name), &arguments)
            }
            Term::Integer(n) => self.store.integer(*n),
            Term::Float(x) => self.store.float(*x),
            Term::Atom(name) => self.atoms.intern(name).into(),
            Term::String(text) => self.store.string(text),
            Term::BigInteger(n) => self.integer(n),
            Term::Rational(parts) => self.rational(parts),
            Term::Variable(name) => self.variable(name),
        }
    }

    fn integer(&mut self, n: &BigInt) -> Cell {
        self.store.number(&n.0.clone().into())
    }

    /// With a denominator of zero it is an expression, which raises the error when it is evaluated.
    fn rational(&mut self, (numerator, denominator): &(BigInt, BigInt)) -> Cell {
        if denominator.0 == IBig::ZERO {
            let parts = [self.integer(numerator), Cell::small(0)];
            return self.store.compound(Atom::new("rdiv"), &parts);
        }
        self.store.number(&Number::from(RBig::from_parts_signed(numerator.0.clone(), denominator.0.clone())))
    }

    fn variable(&mut self, name: &str) -> Cell {
        if name != "_" {
            return *self.variables.entry(name.to_owned()).or_insert_with(|| self.store.fresh_var());
        }
        let variable = self.store.fresh_var();
        self.anonymous.push(variable);
        variable
    }
}
