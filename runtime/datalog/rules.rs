//! Rules whose goals take only variables and values, and the order in which those goals are safe.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::program::{Clause, PredicateRef};
use crate::term::{Atom, Cell, Functor};

#[derive(Clone, Copy, PartialEq)]
pub enum Arg {
    Var(usize),
    /// An unboxed constant, or a term in the pool.
    Value(Cell),
}

#[derive(Clone)]
pub enum Expression<Leaf = Arg> {
    Leaf(Leaf),
    Apply(Functor, Vec<Expression<Leaf>>),
}

/// The outcomes of a comparison that let it succeed.
#[derive(Clone, Copy)]
pub struct Accepted {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
}

#[derive(Clone)]
pub struct Call {
    pub relation: usize,
    pub args: Vec<Arg>,
    /// The relation must be complete before the rule runs: it is negated, or keeps only best values.
    pub is_strict: bool,
}

#[derive(Clone)]
pub enum Literal {
    Call(Call),
    /// The variables that it shares with the rest of the rule, and the negated conjunction.
    Not(Vec<usize>, Vec<Literal>),
    Equal(Arg, Arg),
    /// A compound term, its name and its arguments. It is taken apart or built, as bindings allow.
    Term(Arg, Atom, Vec<Arg>),
    Is(Arg, Expression),
    Compare(Accepted, Expression, Expression),
    Order(Accepted, Arg, Arg),
}

/// What a rule was made from, for messages.
pub struct Origin {
    /// None for a query.
    pub clause: Option<(PredicateRef, Clause)>,
    /// Each variable's cell in the clause, or `[]` for one that stands for a compound term.
    pub variables: Vec<Cell>,
}

#[derive(Clone)]
pub struct Rule {
    pub head: Vec<Arg>,
    pub body: Vec<Literal>,
    pub variables: usize,
    pub origin: Option<Arc<Origin>>,
}

/// The column of a moded table, of which each key keeps the least or the greatest value.
#[derive(Clone, Copy)]
pub struct Best {
    pub column: usize,
    pub keeps: Ordering,
}

pub struct Definition {
    pub functor: Functor,
    pub predicate: Option<PredicateRef>,
    pub best: Option<Best>,
    pub facts: Vec<Cell>,
    pub rules: Vec<Rule>,
    /// Only joins read its facts, so duplicates need not be sought.
    pub is_input: bool,
}

impl Definition {
    pub fn new(functor: Functor) -> Definition {
        Definition { functor, predicate: None, best: None, facts: Vec::new(), rules: Vec::new(), is_input: false }
    }

    /// A predicate without arguments has one column, which holds `true`.
    pub fn width(&self) -> usize {
        self.functor.arity().max(1)
    }

    pub fn is_derived(&self) -> bool {
        !self.rules.is_empty() || self.best.is_some()
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.rules.iter().flat_map(|rule| calls(&rule.body))
    }
}

/// The arguments as a row has them.
pub fn padded(args: Vec<Arg>) -> Vec<Arg> {
    if args.is_empty() { vec![Arg::Value(Cell::TRUE)] } else { args }
}

/// The calls of a body, with the negated ones.
pub fn calls(body: &[Literal]) -> Vec<&Call> {
    let mut found = Vec::new();
    for literal in body {
        match literal {
            Literal::Call(call) => found.push(call),
            Literal::Not(_, inner) => found.extend(calls(inner)),
            _ => {}
        }
    }
    found
}

pub fn change_calls(body: &mut [Literal], change: &mut impl FnMut(&mut Call)) {
    for literal in body {
        match literal {
            Literal::Call(call) => change(call),
            Literal::Not(_, inner) => change_calls(inner, change),
            _ => {}
        }
    }
}

impl Arg {
    pub fn variable(&self) -> Option<usize> {
        if let Arg::Var(variable) = *self { Some(variable) } else { None }
    }

    pub fn is_bound(&self, bound: &[bool]) -> bool {
        self.variable().is_none_or(|variable| bound[variable])
    }
}

impl Accepted {
    /// `None` is the outcome of comparing with not-a-number, which is only unequal.
    #[inline]
    pub fn holds(self, outcome: Option<Ordering>) -> bool {
        match outcome {
            Some(Ordering::Less) => self.less,
            Some(Ordering::Equal) => self.equal,
            Some(Ordering::Greater) => self.greater,
            None => self.less && self.greater,
        }
    }
}

impl Expression {
    pub fn variables(&self) -> Vec<usize> {
        match self {
            Expression::Leaf(arg) => arg.variable().into_iter().collect(),
            Expression::Apply(_, operands) => operands.iter().flat_map(Expression::variables).collect(),
        }
    }
}

impl Literal {
    pub fn variables(&self) -> Vec<usize> {
        match self {
            Literal::Call(call) => call.args.iter().filter_map(Arg::variable).collect(),
            Literal::Not(_, inner) => inner.iter().flat_map(Literal::variables).collect(),
            Literal::Equal(a, b) | Literal::Order(_, a, b) => [a, b].into_iter().filter_map(Arg::variable).collect(),
            Literal::Term(whole, _, parts) => parts.iter().chain([whole]).filter_map(Arg::variable).collect(),
            Literal::Is(result, value) => value.variables().into_iter().chain(result.variable()).collect(),
            Literal::Compare(_, a, b) => [a.variables(), b.variables()].concat(),
        }
    }

    /// A variable that must be bound before the goal can run.
    pub fn missing(&self, bound: &[bool]) -> Option<usize> {
        let needed = match self {
            Literal::Call(_) => return None,
            Literal::Equal(a, b) if a.is_bound(bound) || b.is_bound(bound) => return None,
            Literal::Term(whole, ..) if whole.is_bound(bound) => return None,
            Literal::Term(_, _, parts) => parts.iter().filter_map(Arg::variable).collect(),
            Literal::Not(shared, _) => shared.clone(),
            Literal::Is(_, value) => value.variables(),
            Literal::Equal(..) | Literal::Compare(..) | Literal::Order(..) => self.variables(),
        };
        needed.into_iter().find(|&variable| !bound[variable])
    }

    /// Notes what is bound once the goal has succeeded.
    pub fn bind(&self, bound: &mut [bool]) {
        if !matches!(self, Literal::Not(..)) {
            self.variables().into_iter().for_each(|variable| bound[variable] = true);
        }
    }

    /// The goals before such a one guard it, and those after it must not hide its error.
    pub fn may_raise(&self) -> bool {
        match self {
            Literal::Is(..) | Literal::Compare(..) => true,
            Literal::Not(_, inner) => inner.iter().any(Literal::may_raise),
            _ => false,
        }
    }
}

/// Tells each negation which of its variables also occur outside negations. The others are its own.
pub fn find_shared(body: &mut [Literal], outer: &[bool]) {
    let mut outer = outer.to_vec();
    body.iter().for_each(|literal| literal.bind(&mut outer));
    for literal in body {
        if let Literal::Not(shared, inner) = literal {
            shared.extend(inner.iter().flat_map(Literal::variables).filter(|&variable| outer[variable]));
            find_shared(inner, &outer);
        }
    }
}

/// Moves each goal right until its inputs are bound. The error is a variable that never is.
pub fn make_safe(mut waiting: Vec<Literal>, bound: &mut [bool]) -> Result<Vec<Literal>, usize> {
    let mut body = Vec::new();
    while let Some(first) = waiting.first() {
        let at = match first.missing(bound) {
            None => 0,
            Some(variable) => waiting.iter().position(|literal| literal.missing(bound).is_none()).ok_or(variable)?,
        };
        let literal = match waiting.remove(at) {
            Literal::Not(shared, inner) => Literal::Not(shared, make_safe(inner, &mut bound.to_vec())?),
            literal => literal,
        };
        literal.bind(bound);
        body.push(literal);
    }
    Ok(body)
}
