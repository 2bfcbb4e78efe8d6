//! Tokens to terms, by shifting and reducing.
//!
//! The parser alternates between wanting an operand and holding one. Operators that still lack
//! their right operand wait on one stack, open brackets on another, and finished arguments on a
//! third, so nesting never uses the Rust stack.

use super::error::{Fault, fault};
use super::lexer::{Lexer, Token};
use super::numbers::negated;
use super::operators::Operator;
use super::reader::{Quotes, ReadOptions, Variables};
use super::spelling::atom_needs_quotes;
use crate::term::{Atom, Cell, Functor, Store};

/// Kept from clause to clause for their memory.
#[derive(Default)]
pub(super) struct Stacks {
    waiting: Vec<Waiting>,
    brackets: Vec<Bracket>,
    arguments: Vec<Cell>,
}

/// A prefix or infix operator that lacks its right operand.
#[derive(Clone, Copy)]
struct Waiting {
    name: Atom,
    operator: Operator,
    left: Option<Cell>,
    offset: usize,
}

#[derive(Clone, Copy)]
struct Bracket {
    inside: Inside,
    offset: usize,
    /// The heights of the other two stacks when the bracket opened.
    waiting: usize,
    arguments: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    Clause,
    Parentheses,
    Arguments(Atom),
    List,
    ListTail,
    Braces,
}

#[derive(Clone, Copy)]
struct Operand {
    term: Cell,
    priority: u16,
}

const ARGUMENT_PRIORITY: u16 = 999;
/// Above every operator: what the end of a term reduces to.
const ANY_PRIORITY: u16 = 1201;

pub(super) struct Parser<'p, 'a, S> {
    lexer: &'p mut Lexer<'a>,
    stacks: &'p mut Stacks,
    variables: &'p mut Variables<'a>,
    options: &'p ReadOptions<'p>,
    store: &'p mut S,
    /// The innermost open bracket.
    bracket: Bracket,
    held: Option<Operand>,
    /// Where the token before the latest one ended.
    previous_end: usize,
}

impl<'p, 'a, S: Store> Parser<'p, 'a, S> {
    pub fn new(
        lexer: &'p mut Lexer<'a>,
        stacks: &'p mut Stacks,
        variables: &'p mut Variables<'a>,
        options: &'p ReadOptions<'p>,
        store: &'p mut S,
    ) -> Self {
        stacks.waiting.clear();
        stacks.brackets.clear();
        stacks.arguments.clear();
        let bracket = Bracket { inside: Inside::Clause, offset: lexer.at, waiting: 0, arguments: 0 };
        Parser { previous_end: lexer.at, lexer, stacks, variables, options, store, bracket, held: None }
    }

    pub fn clause(mut self) -> Result<Cell, Fault> {
        loop {
            self.previous_end = self.lexer.at;
            match self.lexer.next()? {
                Token::Name => self.name(self.intern(self.lexer.lexeme()), false)?,
                Token::Quoted(b'\'') => self.name(self.intern(&self.lexer.quoted), true)?,
                Token::Punctuation(b',') => self.comma()?,
                Token::Punctuation(b'|') => self.bar()?,
                Token::Punctuation(closer @ (b')' | b']' | b'}')) => self.close(closer)?,
                Token::EndOfText if !self.options.optional_full_stop => {
                    return Err(fault(
                        "end_of_file",
                        self.previous_end,
                        "the last clause does not end with a full stop",
                    ));
                }
                Token::End | Token::EndOfText => return self.end(),
                _ if self.held.is_some() => return Err(self.operator_expected()),
                Token::Punctuation(opener) => self.open(opener)?,
                Token::Quoted(quote) => self.text(quote)?,
                Token::Variable => {
                    let variable = self.variables.occurrence(self.lexer.lexeme(), self.store);
                    self.hold(variable);
                }
                Token::Number => {
                    let number = self.store.number(&self.lexer.number);
                    self.hold(number);
                }
            }
        }
    }

    #[inline]
    fn intern(&self, text: &str) -> Atom {
        match self.options.atoms {
            Some(owner) => owner.intern(text),
            None => Atom::new(text),
        }
    }

    #[inline]
    fn hold(&mut self, term: Cell) {
        self.held = Some(Operand { term, priority: 0 });
    }

    fn text(&mut self, quote: u8) -> Result<(), Fault> {
        if quote == b'`' && self.options.iso {
            return Err(fault("back_quoted_string", self.lexer.start, "back quotes mean nothing in ISO Prolog"));
        }
        let text = &self.lexer.quoted;
        let mut list = |item: fn(char) -> Cell| self.store.list(&text.chars().map(item).collect::<Vec<_>>());
        let term = match if quote == b'"' { self.options.double_quotes } else { self.options.back_quotes } {
            Quotes::Codes => list(|c| Cell::small(c as i64)),
            Quotes::Chars => list(|c| Atom::from_char(c).into()),
            Quotes::String => self.store.string(text),
            Quotes::Atom if self.options.iso => return self.name(self.intern(text), true),
            Quotes::Atom => self.intern(text).into(),
        };
        self.hold(term);
        Ok(())
    }

    #[inline]
    fn name(&mut self, name: Atom, quoted: bool) -> Result<(), Fault> {
        let (iso, offset) = (self.options.iso, self.lexer.start);
        if self.held.is_none() {
            if self.lexer.eat(b'(') {
                return self.open_arguments(name);
            }
            if name == Atom::MINUS && self.negative_number(quoted)? {
                return Ok(());
            }
        }
        let mut definitions = self.options.operators.definitions(name);
        // In SWI-Prolog, needless quotes turn an operator into a plain atom.
        if quoted && !iso && definitions != [None; 3] && !atom_needs_quotes(name.text()) {
            definitions = [None; 3];
        }
        if name == Atom::DOT && !quoted && !iso && !self.options.dotted_terms && self.held.is_some() {
            return Err(self.operator_expected());
        }
        match definitions {
            [None, None, None] if self.held.is_none() => self.hold(name.into()),
            _ if iso && self.held.is_none() => self.standard_operator_as_operand(name, definitions[0], offset)?,
            [Some(operator), ..] if self.held.is_none() => {
                self.stacks.waiting.push(Waiting { name, operator, left: None, offset });
            }
            [_, Some(operator), _] if self.has_left_operand(operator.left()) => self.infix(name, operator)?,
            [_, _, Some(operator)] if self.has_left_operand(operator.left()) => {
                let left = self.left_operand(name, operator)?;
                self.held = Some(Operand { term: self.store.compound(name, &[left]), priority: operator.priority });
            }
            _ if self.held.is_none() => self.hold(name.into()),
            _ => return Err(self.operator_expected()),
        }
        Ok(())
    }

    /// After a minus sign: the standard lets it be quoted and lets layout follow it.
    fn negative_number(&mut self, quoted: bool) -> Result<bool, Fault> {
        if self.options.iso {
            self.lexer.skip_layout()?;
        } else if quoted {
            return Ok(false);
        }
        if !self.lexer.byte(0).is_ascii_digit() {
            return Ok(false);
        }
        self.lexer.next()?;
        let number = self.store.number(&negated(&self.lexer.number));
        self.hold(number);
        Ok(true)
    }

    /// In the standard an operator is an atom only when it is all there is between two delimiters.
    fn standard_operator_as_operand(
        &mut self,
        name: Atom,
        prefix: Option<Operator>,
        offset: usize,
    ) -> Result<(), Fault> {
        self.lexer.skip_layout()?;
        let delimited = match self.lexer.byte(0) {
            b')' | b']' | b'}' => true,
            b',' | b'|' => matches!(self.bracket.inside, Inside::Arguments(_) | Inside::List),
            _ => self.lexer.at_end() || self.lexer.rest().is_empty(),
        };
        match prefix {
            _ if delimited && self.last_waiting().is_none() => self.hold(name.into()),
            Some(operator) if !delimited => self.stacks.waiting.push(Waiting { name, operator, left: None, offset }),
            _ => {
                let explanation = format!("`{name}` is an operator; as an operand it needs parentheses: ({name})");
                return Err(fault("operator_clash", offset, explanation));
            }
        }
        Ok(())
    }

    #[inline]
    fn last_waiting(&self) -> Option<Waiting> {
        self.stacks.waiting[self.bracket.waiting..].last().copied()
    }

    /// Whether an operand is held. SWI-Prolog makes one, if it can, of a waiting operator whose
    /// priority is below `limit`: a prefix operator becomes an atom, and an infix one postfix.
    #[inline]
    fn has_left_operand(&mut self, limit: u16) -> bool {
        if self.held.is_none()
            && !self.options.iso
            && let Some(Waiting { name, operator, left, .. }) = self.last_waiting()
            && operator.priority < limit
        {
            self.held = match (left, self.options.operators.postfix(name)) {
                (None, _) => Some(Operand { term: name.into(), priority: 0 }),
                (Some(left), Some(postfix)) => {
                    Some(Operand { term: self.store.compound(name, &[left]), priority: postfix.priority })
                }
                (Some(_), None) => return false,
            };
            self.stacks.waiting.pop();
        }
        self.held.is_some()
    }

    /// Gives the held operand to the waiting operators, innermost first, for as long as they `bind`.
    #[inline]
    fn reduce(&mut self, binds: impl Fn(Operator) -> bool) -> Result<Operand, Fault> {
        let mut right = self.held.take().expect("the caller holds an operand");
        while let Some(Waiting { name, operator, left, offset }) = self.last_waiting().filter(|w| binds(w.operator)) {
            if right.priority > operator.right() {
                return Err(clash(name, offset));
            }
            self.stacks.waiting.pop();
            let term = match left {
                Some(left) => self.store.compound(self.functor_name(name, 2), &[left, right.term]),
                None => self.store.compound(name, &[right.term]),
            };
            right = Operand { term, priority: operator.priority };
        }
        Ok(right)
    }

    /// Where either of two operators could take an operand, as in `fy 1 yf`, the standard gives it
    /// to the second and SWI-Prolog to the first.
    fn left_operand(&mut self, name: Atom, next: Operator) -> Result<Cell, Fault> {
        let iso = self.options.iso;
        let left =
            self.reduce(|first| if iso { first.right() < next.priority } else { first.priority <= next.left() })?;
        if left.priority > next.left() {
            return Err(clash(name, self.lexer.start));
        }
        Ok(left.term)
    }

    fn infix(&mut self, name: Atom, operator: Operator) -> Result<(), Fault> {
        let left = Some(self.left_operand(name, operator)?);
        self.stacks.waiting.push(Waiting { name, operator, left, offset: self.lexer.start });
        Ok(())
    }

    #[inline]
    fn functor_name(&self, name: Atom, arity: usize) -> Atom {
        if name == Atom::DOT && arity == 2 && self.options.iso { Atom::CONS } else { name }
    }

    /// The term that the latest token, a delimiter, ends.
    #[inline]
    fn finish(&mut self) -> Result<Operand, Fault> {
        if !self.has_left_operand(ANY_PRIORITY) {
            return Err(self.operand_expected());
        }
        self.reduce(|_| true)
    }

    #[inline]
    fn finish_argument(&mut self) -> Result<(), Fault> {
        let argument = self.finish()?;
        if self.options.iso && argument.priority > ARGUMENT_PRIORITY {
            let explanation = "the argument that ends here has a priority above 999, and needs parentheses";
            return Err(fault("operator_clash", self.lexer.start, explanation));
        }
        self.stacks.arguments.push(argument.term);
        Ok(())
    }

    fn comma(&mut self) -> Result<(), Fault> {
        match self.bracket.inside {
            Inside::Arguments(_) | Inside::List => self.finish_argument(),
            _ => self.punctuation_operator(Atom::COMMA),
        }
    }

    fn bar(&mut self) -> Result<(), Fault> {
        if self.bracket.inside != Inside::List {
            return self.punctuation_operator(Atom::BAR);
        }
        self.finish_argument()?;
        self.bracket.inside = Inside::ListTail;
        Ok(())
    }

    fn punctuation_operator(&mut self, name: Atom) -> Result<(), Fault> {
        match self.options.operators.infix(name) {
            _ if self.bracket.inside == Inside::ListTail => {
                Err(fault("list_rest", self.lexer.start, "only one term, the tail, may follow the `|` of a list"))
            }
            Some(operator) if self.has_left_operand(operator.left()) => self.infix(name, operator),
            Some(_) => Err(self.operand_expected()),
            None => Err(fault("quoted_punctuation", self.lexer.start, format!("`{name}` is not an operator here"))),
        }
    }

    #[inline]
    fn enter(&mut self, inside: Inside, offset: usize) {
        let (waiting, arguments) = (self.stacks.waiting.len(), self.stacks.arguments.len());
        let outer = std::mem::replace(&mut self.bracket, Bracket { inside, offset, waiting, arguments });
        self.stacks.brackets.push(outer);
    }

    #[inline]
    fn open_arguments(&mut self, name: Atom) -> Result<(), Fault> {
        let offset = self.lexer.at - 1;
        self.lexer.skip_layout()?;
        if !self.options.iso && self.lexer.eat(b')') {
            let term = self.store.compound(name, &[]);
            self.hold(term);
        } else {
            self.enter(Inside::Arguments(name), offset);
        }
        Ok(())
    }

    fn open(&mut self, opener: u8) -> Result<(), Fault> {
        let offset = self.lexer.start;
        let (inside, closer, empty) = match opener {
            b'[' => (Inside::List, b']', Atom::NIL),
            b'{' => (Inside::Braces, b'}', Atom::CURLY),
            _ => {
                self.enter(Inside::Parentheses, offset);
                return Ok(());
            }
        };
        self.lexer.skip_layout()?;
        if !self.lexer.eat(closer) {
            self.enter(inside, offset);
        } else if self.lexer.eat(b'(') {
            self.open_arguments(empty)?;
        } else {
            self.hold(empty.into());
        }
        Ok(())
    }

    fn close(&mut self, closer: u8) -> Result<(), Fault> {
        let base = self.bracket.arguments;
        let term = match (self.bracket.inside, closer) {
            (Inside::Parentheses, b')') => self.finish()?.term,
            (Inside::Braces, b'}') => {
                let term = self.finish()?.term;
                self.store.compound(Atom::CURLY, &[term])
            }
            (Inside::Arguments(name), b')') => {
                self.finish_argument()?;
                let arguments = &self.stacks.arguments[base..];
                if arguments.len() > Functor::MAX_ARITY {
                    return Err(fault("max_arity", self.bracket.offset, "this term has too many arguments"));
                }
                self.store.compound(self.functor_name(name, arguments.len()), arguments)
            }
            (inside @ (Inside::List | Inside::ListTail), b']') => {
                self.finish_argument()?;
                let tail = if inside == Inside::ListTail { self.stacks.arguments.pop() } else { None };
                self.store.list_with_tail(&self.stacks.arguments[base..], tail.unwrap_or(Cell::NIL))
            }
            (inside, _) => {
                let explanation = match inside {
                    Inside::Clause => format!("this `{}` closes nothing", char::from(closer)),
                    _ => format!("this `{}` does not match the open `{}`", char::from(closer), self.opener()),
                };
                return Err(fault("cannot_start_term", self.lexer.start, explanation));
            }
        };
        self.stacks.arguments.truncate(base);
        self.bracket = self.stacks.brackets.pop().expect("the clause is outside every bracket");
        self.hold(term);
        Ok(())
    }

    fn end(&mut self) -> Result<Cell, Fault> {
        let term = self.finish()?.term;
        if self.bracket.inside != Inside::Clause {
            let explanation = format!("this `{}` is still open at the end of the clause", self.opener());
            return Err(fault("operator_expected", self.bracket.offset, explanation));
        }
        Ok(term)
    }

    fn opener(&self) -> char {
        char::from(self.lexer.text.as_bytes()[self.bracket.offset])
    }

    /// The latest token is a delimiter, where a term should start.
    #[cold]
    fn operand_expected(&self) -> Fault {
        let (found, offset) = (self.lexer.lexeme(), self.lexer.start);
        let explanation = match self.last_waiting() {
            Some(Waiting { name, .. }) => format!("a term is missing after `{name}`"),
            None if found.is_empty() => "a term is missing at the end".to_owned(),
            None => format!("a term is missing before this `{found}`"),
        };
        let message = match (found, self.last_waiting()) {
            ("," | "|", _) => "quoted_punctuation",
            ("." | "", _) if self.bracket.inside != Inside::Clause => "end_of_clause",
            (_, Some(_)) => "operator_balance",
            ("." | "", None) => "end_of_clause",
            _ => "cannot_start_term",
        };
        fault(message, offset, explanation)
    }

    /// The latest token starts a term, right after another term.
    #[cold]
    fn operator_expected(&self) -> Fault {
        let (found, start) = (self.lexer.lexeme(), self.lexer.start);
        let gap = &self.lexer.text[self.previous_end..start];
        let before = self.held.map_or(Cell::NIL, |operand| operand.term);
        let (offset, explanation) = match (found, before.as_atom()) {
            ("(", Some(name)) if !gap.is_empty() && !gap.contains('\n') => {
                (self.previous_end, format!("no space is allowed between `{name}` and its argument list"))
            }
            ("(", None) if before.is_var() && gap.is_empty() => {
                (start, "a variable cannot take arguments; start the name in lower case, or use call/N".to_owned())
            }
            ("{", _) if gap.is_empty() && !self.options.iso => (start, "dicts are not supported".to_owned()),
            (".", _) => {
                (start, "a full stop needs a space or a new line after it (dicts are not supported)".to_owned())
            }
            _ if gap.contains('\n') => {
                (self.previous_end, "a comma, an operator or a full stop is missing here".to_owned())
            }
            _ => {
                let found: String = found.chars().take_while(|&c| c != '\n').take(30).collect();
                (start, format!("an operator or a comma is missing before `{found}`"))
            }
        };
        fault("operator_expected", offset, explanation)
    }
}

#[cold]
fn clash(name: Atom, offset: usize) -> Fault {
    fault("operator_clash", offset, format!("an operand of `{name}` has too high a priority, and needs parentheses"))
}
