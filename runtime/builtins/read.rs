//! Reading terms from streams and from text.
//!
//! A read takes its clause from the stream, up to the full stop and no further, before parsing
//! it. So after a syntax error the stream is at the next clause.

use std::sync::Arc;

use orlog_compiler::syntax::{
    CharSource, Quotes, ReadOptions, ReadTerm, Reader, SyntaxError, Variable, canonical_variable_names,
    clause_comments, read_clause_text,
};

use super::Effect::{Leftmost, Pure};
use super::Registry;
use super::syntax_options::{boolean, choice, scan_options};
use super::text::{Accept, text_of};
use super::write::Format;
use crate::io::{Input, Position, Stream, column_after};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("read(-Term)", Leftmost, read, "Reads the next clause from the current input, or end_of_file.");
    r.add("read(+Stream, -Term)", Leftmost, read_stream, "Like read/1, from Stream.");
    r.add("read_term(-Term, +Options)", Leftmost, read_term, "Like read/1, with options.");
    r.add("read_term(+Stream, -Term, +Options)", Leftmost, read_term_stream, "Like read_term/2, from Stream.");
    r.add("read_clause(+Stream, -Term, +Options)", Leftmost, read_clause, "Reports and skips faulty clauses.");
    r.add("term_to_atom(?Term, ?Atom)", Pure, term_to_atom, "Atom is the text of Term, read or written.");
    r.add("term_string(?Term, ?String)", Pure, term_string, "String is the text of Term, read or written.");
    r.add("term_string(?Term, ?String, +Options)", Pure, term_string_with, "Like term_string/2, with options.");
    r.add("atom_to_term(+Atom, -Term, -Bindings)", Pure, atom_to_term, "Reads Atom, and names the variables.");
    r.add("read_term_from_atom(+Atom, -Term, +Options)", Pure, read_term_from_atom, "Like read_term/2, from Atom.");
}

/// What a program may ask to be told about the term that it reads.
#[derive(Clone, Copy)]
enum Report {
    Variables,
    VariableNames,
    Singletons,
    Position,
    Comments,
}

/// The values of the option `syntax_errors`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OnError {
    Throw,
    Fail,
    FailQuietly,
    ReadNext,
}

/// The options of one read.
struct Request {
    module: Atom,
    double_quotes: Quotes,
    back_quotes: Quotes,
    character_escapes: bool,
    on_error: OnError,
    reports: Vec<(Report, Cell)>,
}

impl Request {
    fn new(m: &Machine, options: Cell) -> Result<Request, Error> {
        let flags = &m.world().flags;
        let mut request = Request {
            module: m.caller_module(),
            double_quotes: flags.double_quotes(),
            back_quotes: flags.back_quotes(),
            character_escapes: flags.character_escapes(),
            on_error: OnError::Throw,
            reports: Vec::new(),
        };
        scan_options(m, options, "read_option", |name, value| {
            match name {
                "variables" => request.reports.push((Report::Variables, value)),
                "variable_names" => request.reports.push((Report::VariableNames, value)),
                "singletons" if value == atom!("warning").into() => {}
                "singletons" => request.reports.push((Report::Singletons, value)),
                "term_position" => request.reports.push((Report::Position, value)),
                "comments" => request.reports.push((Report::Comments, value)),
                "module" => request.module = m.atom_of(value)?,
                "double_quotes" => request.double_quotes = choice(m, value, "double_quotes", Quotes::from_name)?,
                "back_quotes" => request.back_quotes = choice(m, value, "back_quotes", Quotes::from_name)?,
                "character_escapes" => request.character_escapes = boolean(m, value)?,
                "syntax_errors" => {
                    request.on_error = choice(m, value, "syntax_errors", |word| match word {
                        "error" => Some(OnError::Throw),
                        "fail" => Some(OnError::Fail),
                        "quiet" => Some(OnError::FailQuietly),
                        "dec10" => Some(OnError::ReadNext),
                        _ => None,
                    })?;
                }
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        Ok(request)
    }

    /// Calls `action` with the reader's options.
    fn with_options<T>(&self, m: &mut Machine, action: impl FnOnce(&mut Machine, ReadOptions) -> T) -> T {
        let world = m.world().clone();
        let (operators, conversion) = (world.operators.visible(self.module), world.operators.char_conversion());
        let options = ReadOptions {
            iso: m.settings().iso,
            double_quotes: self.double_quotes,
            back_quotes: self.back_quotes,
            character_escapes: self.character_escapes,
            char_conversion: world.flags.char_conversion().then_some(&conversion),
            atoms: Some(&world.atoms),
            dotted_terms: true,
            ..ReadOptions::new(&operators)
        };
        action(m, options)
    }

    /// Unifies `target` with what was read from `text`, and each report with its answer.
    fn deliver(&self, m: &mut Machine, read: Option<ReadTerm>, target: Cell, text: &str, start: Position) -> Outcome {
        let (term, variables, offset) = match read {
            Some(read) => (read.term, read.variables, read.offset),
            None => (Atom::END_OF_FILE.into(), Vec::new(), text.len()),
        };
        // The answers are made first, because unifying may bind the term's variables.
        let mut pairs = vec![(target, term)];
        for &(report, wanted) in &self.reports {
            let answer = match report {
                Report::Variables => {
                    let all: Vec<_> = canonical_variable_names(m, term).into_iter().map(|(cell, _)| cell).collect();
                    m.list(&all)
                }
                Report::VariableNames => bindings(m, variables.iter()),
                Report::Singletons => bindings(m, variables.iter().filter(|variable| variable.occurrences == 1)),
                Report::Position => position_term(m, advanced(start, &text[..offset])),
                Report::Comments => comment_list(m, text, start),
            };
            pairs.push((wanted, answer));
        }
        for (wanted, answer) in pairs {
            if !m.unify(wanted, answer)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Does what the option `syntax_errors` asks. `again` is the goal that reads the next clause.
    fn refuse(&self, m: &mut Machine, error: &SyntaxError, place: Cell, again: Cell) -> Outcome {
        let formal = error.formal(m);
        let ball = m.compound(Atom::ERROR, &[formal, place]);
        let then = match self.on_error {
            OnError::Throw => return Err(Error::ball(ball)),
            OnError::FailQuietly => return Ok(false),
            OnError::Fail => Atom::FAIL.into(),
            OnError::ReadNext => again,
        };
        let message = m.compound(atom!("print_message"), &[Atom::ERROR.into(), ball]);
        let goal = m.compound(Atom::COMMA, &[message, then]);
        m.tail_call(m.caller_module(), goal)
    }
}

fn count(n: u64) -> Cell {
    Cell::small(n as i64)
}

/// The position after `text`, whose bytes are counted as UTF-8.
fn advanced(start: Position, text: &str) -> Position {
    Position {
        chars: start.chars + text.chars().count() as u64,
        line: start.line + text.matches('\n').count() as u64,
        column: column_after(start.column, text),
        bytes: start.bytes + text.len() as u64,
    }
}

fn position_term(m: &mut Machine, Position { chars, line, column, bytes }: Position) -> Cell {
    m.compound(atom!("$stream_position"), &[chars, line, column, bytes].map(count))
}

/// A list of `Position-Text` for the comments in a clause and before it.
fn comment_list(m: &mut Machine, text: &str, mut position: Position) -> Cell {
    let (mut pairs, mut counted) = (Vec::new(), 0);
    for comment in clause_comments(text, m.settings().iso) {
        position = advanced(position, &text[counted..comment.start]);
        counted = comment.start;
        let pair = [position_term(m, position), m.string(&text[comment])];
        pairs.push(m.compound(Atom::MINUS, &pair));
    }
    m.list(&pairs)
}

/// A list of `Name = Variable`.
fn bindings<'a>(m: &mut Machine, variables: impl Iterator<Item = &'a Variable>) -> Cell {
    let pairs: Vec<_> = variables.map(|v| m.compound(Atom::EQUALS, &[m.intern(&v.name).into(), v.cell])).collect();
    m.list(&pairs)
}

fn read(m: &mut Machine) -> Outcome {
    let [term] = m.args();
    from_stream(m, None, term, Cell::NIL)
}

fn read_stream(m: &mut Machine) -> Outcome {
    let [stream, term] = m.args();
    from_stream(m, Some(stream), term, Cell::NIL)
}

fn read_term(m: &mut Machine) -> Outcome {
    let [term, options] = m.args();
    from_stream(m, None, term, options)
}

fn read_term_stream(m: &mut Machine) -> Outcome {
    let [stream, term, options] = m.args();
    from_stream(m, Some(stream), term, options)
}

fn read_clause(m: &mut Machine) -> Outcome {
    let [stream, term, options] = m.args();
    let default = m.compound(atom!("syntax_errors"), &[atom!("dec10").into()]);
    let options = m.cons(default, options);
    from_stream(m, Some(stream), term, options)
}

/// A stream that may have no full stop and no end, read no further than the stack limit.
struct Bounded<'a> {
    m: &'a Machine,
    input: &'a mut Input,
    count: usize,
}

impl CharSource for Bounded<'_> {
    type Error = Error;

    #[inline]
    fn next_char(&mut self) -> Result<Option<char>, Error> {
        self.count += 1;
        if self.count.is_multiple_of(1 << 20) {
            self.m.admit_cells(self.count)?;
        }
        self.input.next_char()
    }

    #[inline]
    fn peek_char(&mut self) -> Result<Option<char>, Error> {
        self.input.peek_char()
    }
}

fn from_stream(m: &mut Machine, stream: Option<Cell>, term: Cell, options: Cell) -> Outcome {
    if stream.is_some_and(Cell::is_var) {
        return Err(Error::instantiation());
    }
    let request = Request::new(m, options)?;
    let stream = m.text_input(stream)?;
    let mut input = m.reader(&stream)?;
    let start = input.position();
    let text = request
        .with_options(m, |m, options| read_clause_text(&mut Bounded { m, input: &mut input, count: 0 }, &options))?;
    drop(input);
    m.admit_cells(text.len())?;
    let parsed = request.with_options(m, |m, options| {
        Reader::new(&text).next_term(&ReadOptions { char_conversion: None, ..options }, m)
    });
    match parsed {
        Ok(read) => request.deliver(m, read, term, &text, start),
        Err(error) => {
            let place = stream_place(m, &stream, advanced(start, &text[..error.offset]));
            let again = m.compound(atom!("read_term"), &[stream.handle(), term, options]);
            request.refuse(m, &error, place, again)
        }
    }
}

/// The context of a syntax error: `file(Name, Line, Column, Character)`, or `stream(Stream, ...)`.
fn stream_place(m: &mut Machine, stream: &Arc<Stream>, Position { chars, line, column, .. }: Position) -> Cell {
    let (kind, source) = match stream.file_name() {
        Some(name) => (atom!("file"), m.intern(&name).into()),
        None => (atom!("stream"), stream.handle()),
    };
    m.compound(kind, &[source, count(line), count(column), count(chars)])
}

/// Reads the first clause of a text, which need not end in a full stop.
fn from_text(m: &mut Machine, source: Cell, term: Cell, request: &Request) -> Outcome {
    // `[]` is the text of an empty list here, not an empty text.
    let accept = if source == Cell::NIL { Accept::Atomic } else { Accept::Any };
    let text = text_of(m, source, accept, "text")?.into_owned();
    m.admit_cells(text.len())?;
    let parsed = request.with_options(m, |m, options| {
        Reader::new(&text).next_term(&ReadOptions { optional_full_stop: true, ..options }, m)
    });
    match parsed {
        Ok(read) => request.deliver(m, read, term, &text, Position::default()),
        Err(error) => {
            let place = [m.string(&format!("{text} . ")), count(text[..error.offset].chars().count() as u64)];
            let place = m.compound(atom!("string"), &place);
            request.refuse(m, &error, place, Atom::FAIL.into())
        }
    }
}

fn quoted_text(m: &Machine, term: Cell, options: Cell) -> Result<String, Error> {
    let mut format = Format::new(m);
    format.options.quoted = true;
    format.with(m, options)?.bounded_text(m, term)
}

fn term_to_atom(m: &mut Machine) -> Outcome {
    let [term, atom] = m.args();
    if !atom.is_var() {
        return from_text(m, atom, term, &Request::new(m, Cell::NIL)?);
    }
    let text = m.intern(&quoted_text(m, term, Cell::NIL)?);
    m.unify(atom, text.into())
}

fn term_string(m: &mut Machine) -> Outcome {
    let [term, string] = m.args();
    convert_string(m, term, string, Cell::NIL)
}

fn term_string_with(m: &mut Machine) -> Outcome {
    let [term, string, options] = m.args();
    convert_string(m, term, string, options)
}

fn convert_string(m: &mut Machine, term: Cell, string: Cell, options: Cell) -> Outcome {
    if !string.is_var() {
        return from_text(m, string, term, &Request::new(m, options)?);
    }
    let text = m.string(&quoted_text(m, term, options)?);
    m.unify(string, text)
}

fn atom_to_term(m: &mut Machine) -> Outcome {
    let [atom, term, names] = m.args();
    let request = Request { reports: vec![(Report::VariableNames, names)], ..Request::new(m, Cell::NIL)? };
    from_text(m, atom, term, &request)
}

fn read_term_from_atom(m: &mut Machine) -> Outcome {
    let [atom, term, options] = m.args();
    from_text(m, atom, term, &Request::new(m, options)?)
}
