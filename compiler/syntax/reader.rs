//! Reading the clauses of a text one after another.
//!
//! Whether a clause is read or is in error, the reader ends up just past its full stop.

use hashbrown::HashMap;

use super::chars;
use super::clause_text::read_clause_text;
use super::error::{Fault, Position, SyntaxError};
use super::lexer::{Lexer, Token};
use super::operators::Operators;
use super::parser::{Parser, Stacks};
use crate::term::{Atom, AtomOwner, Cell, Store};

/// What text in double quotes or back quotes stands for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Quotes {
    Codes,
    Chars,
    Atom,
    String,
}

impl Quotes {
    pub fn from_name(name: &str) -> Option<Quotes> {
        [Quotes::Codes, Quotes::Chars, Quotes::Atom, Quotes::String].into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Quotes::Codes => "codes",
            Quotes::Chars => "chars",
            Quotes::Atom => "atom",
            Quotes::String => "string",
        }
    }
}

/// The replacements that `char_conversion/2` declares. They apply outside quotes.
pub type CharConversion = std::collections::BTreeMap<char, char>;

#[derive(Clone, Copy)]
pub struct ReadOptions<'a> {
    pub operators: &'a Operators,
    pub iso: bool,
    pub double_quotes: Quotes,
    /// The standard gives back quotes no meaning, so with `iso` they are an error.
    pub back_quotes: Quotes,
    pub character_escapes: bool,
    pub char_conversion: Option<&'a CharConversion>,
    /// Who holds the atoms that are read. `None` pins them.
    pub atoms: Option<&'a AtomOwner>,
    /// Whether the end of the text may stand in for the last full stop, as in `term_to_atom/2`.
    pub optional_full_stop: bool,
    /// Whether `a.b` is the term `'.'(a,b)` outside ISO mode. In a program it is nearly always a
    /// full stop that lacks its space, so by default it is an error.
    pub dotted_terms: bool,
}

impl<'a> ReadOptions<'a> {
    /// SWI-Prolog's defaults.
    pub fn new(operators: &'a Operators) -> ReadOptions<'a> {
        ReadOptions {
            operators,
            iso: false,
            double_quotes: Quotes::String,
            back_quotes: Quotes::Codes,
            character_escapes: true,
            char_conversion: None,
            atoms: None,
            optional_full_stop: false,
            dotted_terms: false,
        }
    }

    /// The standard's syntax, in which double quotes make a list of codes.
    pub fn iso(operators: &'a Operators) -> ReadOptions<'a> {
        ReadOptions { iso: true, double_quotes: Quotes::Codes, ..ReadOptions::new(operators) }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub cell: Cell,
    pub occurrences: usize,
}

#[derive(Clone, Debug)]
pub struct ReadTerm {
    pub term: Cell,
    /// Every variable but `_`, in order of first occurrence.
    pub variables: Vec<Variable>,
    /// Where the first token is: a byte offset, and a line and a column that count from 1.
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl ReadTerm {
    /// The variables that deserve a warning: they occur once, and no underscore says so.
    pub fn singletons(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| variable.occurrences == 1 && !variable.name.starts_with('_'))
    }
}

/// The named variables of the clause being read.
#[derive(Default)]
pub(super) struct Variables<'a> {
    list: Vec<Variable>,
    /// Holds the variables past the first `FEW`, which are faster to find by searching.
    index: HashMap<&'a str, usize>,
}

impl<'a> Variables<'a> {
    const FEW: usize = 16;

    pub fn occurrence(&mut self, name: &'a str, store: &mut impl Store) -> Cell {
        if name == "_" {
            return store.fresh_var();
        }
        let early = self.list.iter().take(Self::FEW).position(|variable| variable.name == name);
        let place = early.or_else(|| self.index.get(name).copied()).unwrap_or_else(|| {
            if self.list.len() >= Self::FEW {
                self.index.insert(name, self.list.len());
            }
            self.list.push(Variable { name: name.to_owned(), cell: store.fresh_var(), occurrences: 0 });
            self.list.len() - 1
        });
        self.list[place].occurrences += 1;
        self.list[place].cell
    }
}

pub struct Reader<'a> {
    lexer: Lexer<'a>,
    stacks: Stacks,
    /// A position no later than the next clause, so that each line is counted once.
    counted: Position,
}

impl<'a> Reader<'a> {
    /// A first line that starts with `#!` is skipped.
    pub fn new(text: &'a str) -> Reader<'a> {
        let mut lexer = Lexer::new(text, false);
        if text.starts_with("#!") {
            lexer.skip_line();
        }
        Reader { lexer, stacks: Stacks::default(), counted: Position::START }
    }

    /// The text that has not been read.
    pub fn rest(&self) -> &'a str {
        self.lexer.rest()
    }

    /// Builds the next clause in `store`. `None` is the end of the text. After an error, `store`
    /// may hold cells that nothing refers to, and the next call reads the following clause.
    pub fn next_term(
        &mut self,
        options: &ReadOptions,
        store: &mut impl Store,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        if options.char_conversion.is_some_and(|table| !table.is_empty()) {
            return self.next_converted_term(options, store);
        }
        self.lexer.iso = options.iso;
        self.lexer.character_escapes = options.character_escapes;
        self.lexer.skip_layout().map_err(|fault| self.locate(*fault))?;
        let start = self.lexer.at;
        if self.rest().is_empty() {
            return Ok(None);
        }
        // `andorra` is an operator only where it starts a directive, so that it stays a plain atom, and
        // a country, everywhere else.
        let (mut extended, mut options) = (None, *options);
        if self.rest().strip_prefix(":-").is_some_and(|rest| rest.trim_start().starts_with("andorra ")) {
            let operators = extended.insert(options.operators.clone());
            operators.define(1150, super::OperatorType::Fx, Atom::new("andorra"));
            options.operators = operators;
        }
        let options = &options;
        let mut variables = Variables::default();
        match Parser::new(&mut self.lexer, &mut self.stacks, &mut variables, options, store).clause() {
            Ok(term) => {
                let Position { offset, line, column } = self.position(start);
                Ok(Some(ReadTerm { term, variables: variables.list, offset, line, column }))
            }
            Err(fault) => {
                let fault = self.skip_clause(start, fault);
                Err(self.locate(*fault))
            }
        }
    }

    /// Conversion replaces characters one for one, so a place in the converted clause is the same
    /// number of characters into the original.
    fn next_converted_term(
        &mut self,
        options: &ReadOptions,
        store: &mut impl Store,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        let (start, original) = (self.lexer.at, self.rest());
        let mut source = original.chars();
        let Ok(converted) = read_clause_text(&mut source, options);
        self.lexer.at += original.len() - source.as_str().len();
        let original_offset = |offset: usize| {
            start + original.chars().zip(converted[..offset].chars()).map(|(c, _)| c.len_utf8()).sum::<usize>()
        };
        match Reader::new(&converted).next_term(&ReadOptions { char_conversion: None, ..*options }, store) {
            Ok(read) => Ok(read.map(|read| {
                let Position { offset, line, column } = self.position(original_offset(read.offset));
                ReadTerm { offset, line, column, ..read }
            })),
            Err(error) => Err(self.locate(SyntaxError { offset: original_offset(error.offset), ..error })),
        }
    }

    fn position(&mut self, offset: usize) -> Position {
        self.counted = self.counted.advanced(self.lexer.text, offset);
        self.counted
    }

    fn locate(&mut self, error: SyntaxError) -> SyntaxError {
        let position = self.position(error.offset);
        error.at(position)
    }

    /// Moves past the faulty clause at `start`. Its tokens may show a likelier cause than the
    /// parser saw: curly quotes, or a quote or a comment that swallows the rest of the text.
    #[cold]
    fn skip_clause(&mut self, start: usize, mut fault: Fault) -> Fault {
        let mut curly_quote = None;
        self.lexer.at = start;
        loop {
            match self.lexer.next() {
                Ok(Token::End | Token::EndOfText) => break,
                Ok(Token::Name) if curly_quote.is_none() => {
                    let found = self.lexer.lexeme().char_indices().find(|&(_, c)| chars::is_curly_quote(c));
                    curly_quote = found.map(|(i, c)| (self.lexer.start + i, c));
                }
                Err(unclosed) if unclosed.message.starts_with("end_of_file") => fault = unclosed,
                _ => {}
            }
        }
        if let Some((offset, quote)) = curly_quote {
            fault.offset = offset;
            fault.explanation = format!("{quote} is a curly quote; Prolog needs a straight one, ' or \"").into();
        }
        fault
    }
}
