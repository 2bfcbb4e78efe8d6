//! Terms to text.
//!
//! What remains to be written is a stack of tasks. Every token goes through `Writer::token`, which
//! puts a space before it if it would otherwise merge with the token before.

use hashbrown::HashMap;

use super::chars::{self, Class};
use super::cycles::{Landmarks, cycle_points};
use super::operators::{Operator, Operators};
use super::spelling::{Escapes, append, atom_needs_quotes, write_number, write_quoted, write_variable_letter};
use crate::term::{Atom, Cell, HandleKind, Number, Tag, Terms, View};

#[derive(Clone, Copy)]
pub struct WriteOptions<'a> {
    pub operators: &'a Operators,
    pub iso: bool,
    pub quoted: bool,
    pub ignore_ops: bool,
    pub numbervars: bool,
    /// Zero for no limit.
    pub max_depth: usize,
    /// `spacing(next_argument)`: a space after each comma.
    pub spacing: bool,
    /// The term is put in parentheses if its priority is higher.
    pub priority: u16,
    /// Text to write for unbound variables, which are dereferenced. The first entry for each counts.
    pub variable_names: &'a [(Cell, String)],
    /// Lists as `'[|]'(a,[])`.
    pub no_lists: bool,
    /// Lists as `.(a,[])`.
    pub dotlists: bool,
    /// Whether `{a}` keeps that form under `ignore_ops`, outside ISO mode.
    pub brace_terms: bool,
    pub character_escapes: bool,
    /// `\u001B` rather than `\x1B\`. SWI-Prolog's `write_term/2` and `print/1` default to it.
    pub unicode_escapes: bool,
    pub fullstop: bool,
    pub nl: bool,
    /// Writing stops soon after this many bytes. A term with shared subterms can be far longer
    /// as text than any memory.
    pub max_bytes: usize,
}

impl<'a> WriteOptions<'a> {
    /// The defaults of `write_term/2`.
    pub fn new(operators: &'a Operators) -> WriteOptions<'a> {
        WriteOptions {
            operators,
            iso: false,
            quoted: false,
            ignore_ops: false,
            numbervars: false,
            max_depth: 0,
            spacing: false,
            priority: 1200,
            variable_names: &[],
            no_lists: false,
            dotlists: false,
            brace_terms: true,
            character_escapes: true,
            unicode_escapes: false,
            fullstop: false,
            nl: false,
            max_bytes: usize::MAX,
        }
    }

    /// The options of `write/1`.
    pub fn write(operators: &'a Operators) -> WriteOptions<'a> {
        WriteOptions { numbervars: true, ..WriteOptions::new(operators) }
    }

    /// The options of `writeq/1`.
    pub fn writeq(operators: &'a Operators) -> WriteOptions<'a> {
        WriteOptions { quoted: true, ..WriteOptions::write(operators) }
    }

    /// The options of `write_canonical/1`, but for [`super::canonical_variable_names`].
    pub fn canonical(operators: &'a Operators) -> WriteOptions<'a> {
        WriteOptions { quoted: true, ignore_ops: true, brace_terms: false, ..WriteOptions::new(operators) }
    }
}

/// Appends a term to `out`. A cyclic term is written as `@(Skeleton,Substitutions)`, unless
/// `max_depth` cuts it short.
pub fn write_term(out: &mut String, terms: &(impl Terms + ?Sized), term: Cell, options: &WriteOptions) {
    let names = options.variable_names.iter().rev().map(|(variable, name)| (*variable, name.as_str())).collect();
    let mut writer = Writer {
        start: out.len(),
        out,
        terms: terms.cells(),
        options,
        names,
        cycle_points: HashMap::new(),
        tasks: Vec::new(),
        after_prefix: None,
    };
    if writer.run(Task::Term(term, Place { priority: options.priority, operand: false, depth: 1 })).is_err() {
        writer.cyclic_term(term);
    }
    if options.fullstop {
        writer.token(".");
    }
    if options.nl || options.fullstop {
        writer.out.push(if options.nl { '\n' } else { ' ' });
    }
}

const ARGUMENT_PRIORITY: u16 = 999;

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    /// The highest priority that needs no parentheses here.
    priority: u16,
    /// Whether it is an operand, where an atom that is an operator needs parentheses.
    operand: bool,
    depth: usize,
}

impl Place {
    fn argument(depth: usize) -> Place {
        Place { priority: ARGUMENT_PRIORITY, operand: false, depth }
    }

    fn operand(priority: u16, depth: usize) -> Place {
        Place { priority, operand: true, depth }
    }
}

enum Task<'a> {
    Term(Cell, Place),
    /// Like `Term`, but not replaced by its name if it is a cycle point.
    Definition(Cell, Place),
    /// The arguments that follow a written one, their depth, and then the closing parenthesis.
    Arguments(&'a [Cell], usize),
    /// What follows a written list element, and its depth.
    Tail(Cell, usize),
    Infix(Atom),
    Postfix(Atom),
    Close(char),
}

/// How a compound term is written with an operator.
#[derive(Clone, Copy)]
enum Notation {
    Prefix(Cell),
    Infix(Cell, Cell),
    Postfix(Cell),
}

struct Cyclic;

struct Writer<'a> {
    out: &'a mut String,
    /// Where this term's text starts in `out`.
    start: usize,
    terms: &'a [Cell],
    options: &'a WriteOptions<'a>,
    names: HashMap<Cell, &'a str>,
    /// The subterms of a cyclic term that are written as variables, and their numbers.
    cycle_points: HashMap<Cell, usize>,
    tasks: Vec<Task<'a>>,
    /// The last token, if it was a prefix operator.
    after_prefix: Option<Atom>,
}

impl<'a> Writer<'a> {
    fn run(&mut self, first: Task<'a>) -> Result<(), Cyclic> {
        let watching = self.options.max_depth == 0 && self.cycle_points.is_empty();
        let mut landmarks = None;
        let mut next = Some(first);
        while let Some(task) = next.filter(|_| self.out.len() - self.start <= self.options.max_bytes) {
            if let Task::Term(term, Place { depth, .. }) | Task::Tail(term, depth) = task
                && watching
                && let term = self.terms.deref(term)
                && term.is_compound()
                && landmarks.get_or_insert_with(Landmarks::new).is_revisit(term, depth)
            {
                return Err(Cyclic);
            }
            self.perform(task);
            next = self.tasks.pop();
        }
        Ok(())
    }

    fn perform(&mut self, task: Task<'a>) {
        match task {
            Task::Term(term, place) => match self.cycle_point(term) {
                Some(number) if self.options.numbervars => self.token(&format!("S_{number}")),
                Some(_) => self.token(&format!("_S{}", self.terms.deref(term).index())),
                None => self.term(term, place),
            },
            Task::Definition(term, place) => self.term(term, place),
            Task::Arguments([], _) => self.out.push(')'),
            Task::Arguments([next, rest @ ..], depth) => {
                self.comma();
                self.tasks.extend([Task::Arguments(rest, depth), Task::Term(*next, Place::argument(depth))]);
            }
            Task::Tail(tail, depth) => {
                let tail = self.integers(self.terms.deref(tail));
                self.tail(tail, depth);
            }
            Task::Infix(name) => self.infix(name),
            Task::Postfix(name) => self.atom(name),
            Task::Close(bracket) => self.out.push(bracket),
        }
    }

    #[inline]
    fn cycle_point(&self, term: Cell) -> Option<usize> {
        if self.cycle_points.is_empty() { None } else { self.cycle_points.get(&self.terms.deref(term)).copied() }
    }

    #[cold]
    fn cyclic_term(&mut self, term: Cell) {
        self.out.truncate(self.start);
        self.after_prefix = None;
        let points = cycle_points(self.terms, term);
        self.cycle_points = points.iter().copied().zip(1..).collect();
        // With its cycles cut, the term cannot fail to be written.
        let write = |writer: &mut Self, before: &str, task| {
            writer.tasks.clear();
            writer.out.push_str(before);
            let _ = writer.run(task);
        };
        let comma = if self.options.spacing { ", " } else { "," };
        let (open, equals, close) = if self.options.ignore_ops { ("=(", comma, ")") } else { ("", "=", "") };
        write(self, "@(", Task::Term(term, Place::argument(1)));
        for (i, &point) in points.iter().enumerate() {
            self.out.extend([comma, if i == 0 { "[" } else { "" }]);
            write(self, open, Task::Term(point, Place::argument(1)));
            write(self, equals, Task::Definition(point, Place::operand(699, 1)));
            self.out.push_str(close);
        }
        self.out.push_str("])");
    }

    /// Writes a space if a token that starts with `next` needs one, and tells whether it did.
    #[inline]
    fn separate(&mut self, next: char) -> bool {
        let prefix = self.after_prefix.take();
        let Some(last) = self.out[self.start..].chars().next_back() else { return false };
        let needed = match chars::class(next) {
            Class::Punctuation => prefix.is_some() && (next == '(' || next == '{' && !self.options.iso),
            Class::Digit if prefix == Some(Atom::MINUS) => true,
            Class::Quote => last == next || next == '\'' && last.is_ascii_digit(),
            Class::Symbol => chars::is_symbol(last),
            _ => chars::is_alphanumeric(last) && chars::is_alphanumeric(next),
        };
        if needed {
            self.out.push(' ');
        }
        needed
    }

    /// Writes a token.
    #[inline]
    fn token(&mut self, text: &str) {
        if let Some(first) = text.chars().next() {
            self.separate(first);
            self.out.push_str(text);
        }
    }

    fn quoted(&mut self, text: &str, quote: char) {
        let escapes = match self.options {
            WriteOptions { character_escapes: false, .. } => Escapes::None,
            WriteOptions { iso: true, .. } => Escapes::Octal,
            WriteOptions { unicode_escapes: true, .. } => Escapes::Unicode,
            _ => Escapes::Hexadecimal,
        };
        self.separate(quote);
        write_quoted(self.out, text, quote, escapes);
    }

    fn atom(&mut self, name: Atom) {
        let text = name.text();
        if self.options.quoted && atom_needs_quotes(text) { self.quoted(text, '\'') } else { self.token(text) }
    }

    fn comma(&mut self) {
        self.out.push_str(if self.options.spacing { ", " } else { "," });
    }

    /// Writes an opening bracket, and leaves the closing one as a task.
    fn bracket(&mut self, open: &str, close: char) {
        self.token(open);
        self.tasks.push(Task::Close(close));
    }

    fn term(&mut self, term: Cell, place: Place) {
        if self.options.max_depth != 0 && place.depth > self.options.max_depth {
            return self.token("...");
        }
        let terms = self.terms;
        match terms.view(term) {
            View::Var(variable) => match self.names.get(&variable) {
                Some(&name) => self.token(name),
                None => {
                    self.separate('_');
                    append(self.out, format_args!("_{}", variable.index()));
                }
            },
            View::Atom(name) => {
                if place.operand && self.options.operators.is_operator(name) {
                    self.bracket("(", ')');
                }
                self.atom(name);
            }
            View::Number(number) => {
                self.separate(if is_negative(&number) { '-' } else { '0' });
                write_number(self.out, &number);
            }
            View::String(text) if self.options.quoted => self.quoted(text, '"'),
            View::String(text) => self.token(text),
            View::Handle(handle) => {
                self.token(if handle.kind == HandleKind::Stream { "<stream>" } else { "<clause>" });
                append(self.out, format_args!("({:#x})", handle.id));
            }
            View::Cons(head, tail) => self.list(terms.arguments(term), head, tail, place.depth + 1),
            View::Compound(name, arguments) => self.compound(name, arguments, place),
        }
    }

    fn list(&mut self, cell: &'a [Cell], head: Cell, tail: Cell, depth: usize) {
        match self.options {
            WriteOptions { iso: true, ignore_ops: true, .. } => self.atom(Atom::DOT),
            WriteOptions { dotlists: true, .. } => self.token("."),
            WriteOptions { no_lists: true, iso, .. } => self.atom(if *iso { Atom::DOT } else { Atom::CONS }),
            _ => {
                self.token("[");
                return self.tasks.extend([Task::Tail(tail, depth), Task::Term(head, Place::argument(depth))]);
            }
        }
        self.arguments(cell, depth);
    }

    /// Writes the next few elements of a list if they are small integers, and returns the rest.
    fn integers(&mut self, mut tail: Cell) -> Cell {
        for _ in 0..if self.options.max_depth == 0 && self.cycle_points.is_empty() { 32 } else { 0 } {
            let Some([element, rest]) = self.terms.matches(tail, Atom::CONS) else { break };
            let Some(integer) = element.as_small() else { break };
            self.comma();
            write_number(self.out, &Number::Int(integer));
            tail = rest;
        }
        tail
    }

    fn tail(&mut self, tail: Cell, depth: usize) {
        if tail == Cell::NIL {
            self.out.push(']');
        } else if self.options.max_depth != 0 && depth >= self.options.max_depth {
            self.out.push_str("|...]");
        } else if tail.tag() == Tag::List && self.cycle_point(tail).is_none() {
            let (cell, depth) = (self.terms.arguments(tail), depth + 1);
            self.comma();
            self.tasks.extend([Task::Tail(cell[1], depth), Task::Term(cell[0], Place::argument(depth))]);
        } else {
            self.out.push('|');
            self.tasks.extend([Task::Close(']'), Task::Term(tail, Place::argument(depth))]);
        }
    }

    fn arguments(&mut self, arguments: &'a [Cell], depth: usize) {
        self.after_prefix = None;
        self.out.push('(');
        match arguments {
            [] => self.out.push(')'),
            [first, rest @ ..] => {
                self.tasks.extend([Task::Arguments(rest, depth), Task::Term(*first, Place::argument(depth))]);
            }
        }
    }

    fn compound(&mut self, name: Atom, arguments: &'a [Cell], place: Place) {
        let (options, depth) = (self.options, place.depth + 1);
        if let Some(variable) = self.numbered_variable(name, arguments) {
            return self.token(&variable);
        }
        if let (Atom::CURLY, &[inside]) = (name, arguments)
            && (!options.ignore_ops || options.brace_terms && !options.iso)
        {
            self.bracket("{", '}');
            return self.tasks.push(Task::Term(inside, Place { priority: 1200, operand: false, depth }));
        }
        let Some((operator, notation)) = self.notation(name, arguments) else {
            self.atom(name);
            return self.arguments(arguments, depth);
        };
        if operator.priority > place.priority {
            self.bracket("(", ')');
        }
        let right_place = Place::operand(operator.right(), depth);
        match notation {
            Notation::Prefix(operand) => {
                self.atom(name);
                self.after_prefix = Some(name);
                if options.iso && name == Atom::MINUS && self.could_read_as_negative(operand) {
                    self.bracket("(", ')');
                    self.tasks.push(Task::Term(operand, Place { priority: 1200, operand: false, depth }));
                } else {
                    self.tasks.push(Task::Term(operand, right_place));
                }
            }
            Notation::Infix(left, right) => {
                let left = self.left_operand(left, operator, depth);
                self.tasks.extend([Task::Term(right, right_place), Task::Infix(name), left]);
            }
            Notation::Postfix(operand) => {
                let operand = self.left_operand(operand, operator, depth);
                self.tasks.extend([Task::Postfix(name), operand]);
            }
        }
    }

    /// The name that a `'$VAR'` term is written as, if any.
    fn numbered_variable(&self, name: Atom, arguments: &[Cell]) -> Option<String> {
        let (Atom::VAR, &[argument], true) = (name, arguments, self.options.numbervars) else { return None };
        let mut text = String::new();
        match self.terms.view(argument) {
            View::Number(Number::Int(n @ 0..)) => write_variable_letter(&mut text, n as u64),
            _ if self.options.iso => return None,
            View::Number(Number::Int(n)) => text = format!("S_{}", n.unsigned_abs()),
            View::Atom(name) if chars::is_variable_name(name.text()) => text.push_str(name.text()),
            _ => return None,
        }
        Some(text)
    }

    fn notation(&self, name: Atom, arguments: &[Cell]) -> Option<(Operator, Notation)> {
        if self.options.ignore_ops {
            return None;
        }
        match *arguments {
            [left, right] => Some((self.options.operators.infix(name)?, Notation::Infix(left, right))),
            [operand] => {
                let [prefix, _, postfix] = self.options.operators.definitions(name);
                let prefix = prefix.map(|operator| (operator, Notation::Prefix(operand)));
                let postfix = postfix.map(|operator| (operator, Notation::Postfix(operand)));
                if self.options.iso { postfix.or(prefix) } else { prefix.or(postfix) }
            }
            _ => None,
        }
    }

    fn notation_of(&self, term: Cell) -> Option<(Operator, Notation)> {
        match self.terms.view(term) {
            View::Compound(name, arguments) if self.numbered_variable(name, arguments).is_none() => {
                self.notation(name, arguments)
            }
            _ => None,
        }
    }

    /// In the standard `- 1` is a number, so a minus sign must not come before a digit. It asks
    /// for parentheses round every operand that starts with an operand of its own.
    fn could_read_as_negative(&self, operand: Cell) -> bool {
        self.terms.as_number(operand).is_some_and(|number| !is_negative(&number))
            || matches!(self.notation_of(operand), Some((_, Notation::Infix(..) | Notation::Postfix(_))))
    }

    /// In the standard, an operand that is open to its right would swallow the operator after it:
    /// `fy 1 yf` reads as `fy(yf(1))`.
    fn left_operand(&self, operand: Cell, operator: Operator, depth: usize) -> Task<'a> {
        let swallows =
            self.options.iso && self.notation_of(operand).is_some_and(|(inner, _)| inner.right() >= operator.priority);
        Task::Term(operand, Place::operand(if swallows { 0 } else { operator.left() }, depth))
    }

    fn infix(&mut self, name: Atom) {
        match name {
            Atom::COMMA => self.comma(),
            Atom::BAR if self.options.iso => self.out.push_str(" | "),
            Atom::BAR => self.out.push_str(if self.options.spacing { "| " } else { "|" }),
            Atom::DOT if !self.options.iso => self.out.push('.'),
            _ => {
                let before = self.out.len();
                self.atom(name);
                if self.out[before..].starts_with(' ') {
                    self.out.push(' ');
                } else if self.options.iso && self.out.ends_with(chars::is_alphanumeric) {
                    // As after a prefix operator, a parenthesis must not touch a word.
                    self.after_prefix = Some(name);
                }
            }
        }
    }
}

fn is_negative(number: &Number) -> bool {
    use dashu::base::Sign::Negative;
    match number {
        Number::Int(n) => *n < 0,
        Number::Big(n) => n.sign() == Negative,
        Number::Rational(r) => r.sign() == Negative,
        Number::Float(x) => x.is_sign_negative() && !x.is_nan(),
    }
}
