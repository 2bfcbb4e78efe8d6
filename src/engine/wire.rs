//! The way from cells to [`Term`]s: a compact text, in which an answer waits its turn in a task's log
//! and crosses to the thread that asked for it. It never leaves the process.
//!
//! A term is a letter for its kind and then its parts. A number has six bits in each character, so
//! that the whole is valid text.

use std::collections::HashMap;

use dashu::integer::IBig;
use orlog_compiler::syntax::{Operators, WriteOptions, write_term};
use orlog_runtime::term::{Atom, Cell, Error, ListEnd, Number, Terms, View};

use super::{BigInt, Term};

pub struct Encoder<'a> {
    cells: &'a [Cell],
    out: &'a mut String,
    /// Shared subterms can make the text of a small term longer than any memory.
    most_bytes: usize,
    /// A variable that is not here is added as `_1`, `_2` and so on.
    pub names: HashMap<Cell, String>,
    unnamed: usize,
}

impl<'a> Encoder<'a> {
    pub fn new(cells: &'a [Cell], out: &'a mut String, most_bytes: usize) -> Encoder<'a> {
        Encoder { cells, most_bytes: out.len().saturating_add(most_bytes), out, names: HashMap::new(), unnamed: 0 }
    }

    pub fn number(&mut self, mut number: u64) {
        while number >= 64 {
            self.out.push(char::from(64 | number as u8 & 63));
            number >>= 6;
        }
        self.out.push(char::from(number as u8));
    }

    pub fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
        self.out.push_str(text);
    }

    pub fn term(&mut self, term: Cell) -> Result<(), Error> {
        self.nested(term, Term::MAX_DEPTH)
    }

    fn start(&mut self, kind: char, number: u64) {
        self.out.push(kind);
        self.number(number);
    }

    fn named(&mut self, kind: char, text: &str) {
        self.out.push(kind);
        self.text(text);
    }

    fn nested(&mut self, term: Cell, room: usize) -> Result<(), Error> {
        if self.out.len() > self.most_bytes {
            return Err(Error::resource("memory").with_message("the term is larger than the stack limit"));
        }
        let cells = self.cells;
        let Some(functor) = cells.functor(term) else {
            self.leaf(term);
            return Ok(());
        };
        let (length, end) = cells.skip_list(term);
        if room == 0 || (length > room && end != ListEnd::Nil) {
            return Err(too_deep());
        }
        if end == ListEnd::Nil {
            self.start('l', length as u64);
            let mut rest = term;
            while let &[head, tail] = cells.arguments(rest) {
                self.nested(head, room - 1)?;
                rest = tail;
            }
            return Ok(());
        }
        self.start('c', functor.arity() as u64);
        self.text(functor.name().text());
        for &argument in cells.arguments(term) {
            self.nested(argument, room - 1)?;
        }
        Ok(())
    }

    /// Apart, so that the frames of the recursion stay small.
    #[inline(never)]
    fn leaf(&mut self, term: Cell) {
        match self.cells.view(term) {
            View::Number(Number::Int(n)) => self.start('i', (n << 1 ^ n >> 63) as u64),
            View::Number(Number::Float(x)) => self.start('f', x.to_bits()),
            View::Number(Number::Big(n)) => self.named('b', &format!("{n:x}")),
            View::Number(Number::Rational(ratio)) => {
                self.named('r', &format!("{:x}", ratio.numerator()));
                self.text(&format!("{:x}", ratio.denominator()));
            }
            View::Atom(Atom::NIL) => self.start('l', 0),
            View::Atom(name) => self.named('a', name.text()),
            View::String(text) => self.named('s', text),
            View::Var(variable) => {
                let name = self.names.entry(variable).or_insert_with(|| {
                    self.unnamed += 1;
                    format!("_{}", self.unnamed)
                });
                let name = name.clone();
                self.named('v', &name);
            }
            _ => {
                let mut text = String::new();
                write_term(&mut text, self.cells, term, &WriteOptions::writeq(&Operators::default()));
                self.named('a', &text);
            }
        }
    }
}

#[cold]
fn too_deep() -> Error {
    let message = format!("the term is cyclic, or is nested more than {} deep", Term::MAX_DEPTH);
    Error::representation("term_depth").with_message(message)
}

/// The term in a block of cells, unless it is too deep or too large.
pub fn to_term(cells: &[Cell], term: Cell, most_bytes: usize) -> Option<Term> {
    let mut text = String::new();
    Encoder::new(cells, &mut text, most_bytes).term(term).ok()?;
    Some(Decoder(text.as_bytes()).term())
}

/// What is left of all that an [`Encoder`] wrote.
pub struct Decoder<'a>(pub &'a [u8]);

impl<'a> Decoder<'a> {
    pub fn byte(&mut self) -> u8 {
        *self.0.split_off_first().expect("the encoder wrote whole terms")
    }

    pub fn number(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.byte();
            number |= u64::from(byte & 63) << shift;
            if byte < 64 {
                return number;
            }
            shift += 6;
        }
    }

    pub fn bytes(&mut self) -> &'a [u8] {
        let length = self.number() as usize;
        self.0.split_off(..length).expect("the encoder wrote whole texts")
    }

    pub fn text(&mut self) -> String {
        String::from_utf8_lossy(self.bytes()).into_owned()
    }

    pub fn term(&mut self) -> Term {
        let kind = self.byte();
        if kind != b'l' && kind != b'c' {
            return self.leaf(kind);
        }
        let count = self.number() as usize;
        let (name, mut parts) = ((kind == b'c').then(|| self.text()), Vec::with_capacity(count));
        while parts.len() < count {
            parts.push(self.term());
        }
        match name {
            Some(name) => Term::Compound(name, parts),
            None => Term::List(parts),
        }
    }

    #[inline(never)]
    fn leaf(&mut self, kind: u8) -> Term {
        match kind {
            b'i' => {
                let folded = self.number();
                Term::Integer((folded >> 1) as i64 ^ -((folded & 1) as i64))
            }
            b'f' => Term::Float(f64::from_bits(self.number())),
            b'b' => Term::BigInteger(self.big()),
            b'r' => Term::Rational(Box::new((self.big(), self.big()))),
            b'a' => Term::Atom(self.text()),
            b's' => Term::String(self.text()),
            _ => Term::Variable(self.text()),
        }
    }

    fn big(&mut self) -> BigInt {
        BigInt(IBig::from_str_radix(&self.text(), 16).expect("the encoder wrote hexadecimal digits"))
    }
}
