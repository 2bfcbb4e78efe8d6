//! From a rule to the steps of a nested join: the order of its goals, and the index that each uses.

use std::sync::Arc;

use super::relation::Relation;
use super::rules::{Accepted, Arg, Expression, Literal, Origin, Rule};
use crate::term::{Atom, Cell, Functor};

/// The place of a variable or a constant among a join's cells.
pub type Slot = usize;

/// What to do with the columns of a row: first the bindings, and then the checks.
#[derive(Default)]
pub struct Pattern {
    pub binds: Vec<(usize, Slot)>,
    pub checks: Vec<(usize, Slot)>,
}

pub enum Step {
    Scan(usize, Pattern),
    LookUp {
        relation: usize,
        index: usize,
        key: Vec<Slot>,
        pattern: Pattern,
    },
    /// The steps end in [`Step::Found`].
    Not(Vec<Step>),
    /// Matches the slot as a row of one column.
    Equal(Slot, Pattern),
    Split(Slot, Functor, Pattern),
    Build(Atom, Vec<Slot>, Slot),
    Is(Expression<Slot>, Pattern),
    Compare(Accepted, Expression<Slot>, Expression<Slot>),
    Order(Accepted, Slot, Slot),
    Found,
    Derive(Vec<Slot>),
}

pub struct Plan {
    pub head: usize,
    /// The relation whose rows are divided among the workers. With none, the steps run once.
    pub driver: Option<(usize, Pattern)>,
    pub steps: Vec<Step>,
    /// The constants, in their slots.
    pub slots: Vec<Cell>,
    /// The indexes that the steps use, each after its relation.
    pub indexes: Vec<(usize, usize)>,
    pub origin: Option<Arc<Origin>>,
}

/// Orders a safe body so that tests come early and calls have keys. No goal passes one that may raise
/// an error. `for_demand` takes terms apart first and builds them late, so that the calls are given
/// only values that exist already.
pub fn arrange<'a>(mut waiting: Vec<&'a Literal>, bound: &[bool], for_demand: bool) -> Vec<&'a Literal> {
    let (mut bound, mut body) = (bound.to_vec(), Vec::new());
    while !waiting.is_empty() {
        let barrier = waiting.iter().position(|literal| literal.may_raise()).unwrap_or(waiting.len());
        let merit = |at: usize| match waiting[at] {
            Literal::Term(whole, ..) if for_demand && whole.is_bound(&bound) => 7,
            _ if at >= barrier => 0,
            Literal::Term(..) if for_demand => 0,
            Literal::Call(call) if call.args.iter().all(|arg| arg.is_bound(&bound)) => 5,
            Literal::Call(call) if call.args.iter().filter_map(Arg::variable).any(|variable| bound[variable]) => 4,
            Literal::Call(call) if call.args.iter().any(|arg| arg.is_bound(&bound)) => 3,
            Literal::Call(_) => 2,
            literal if literal.missing(&bound).is_none() => 6,
            _ => 0,
        };
        // Of equals the first wins, and all that it needs came before it.
        let best = (0..waiting.len()).rev().max_by_key(|&at| merit(at)).unwrap_or(0);
        waiting[best].bind(&mut bound);
        body.push(waiting.remove(best));
    }
    body
}

struct Planner<'a> {
    relations: &'a mut [Relation],
    slots: Vec<Cell>,
    indexes: Vec<(usize, usize)>,
}

/// `driver` is the place in the body of the call that goes first.
pub fn plan(head: usize, rule: &Rule, driver: Option<usize>, relations: &mut [Relation]) -> Plan {
    let mut planner = Planner { relations, slots: vec![Cell::NIL; rule.variables], indexes: Vec::new() };
    let (mut bound, mut body) = (vec![false; rule.variables], rule.body.iter().collect::<Vec<_>>());
    let driver = match driver.map(|at| body.remove(at)) {
        Some(Literal::Call(call)) => Some((call.relation, planner.pattern(&call.args, &[], &mut bound))),
        _ => None,
    };
    let mut steps = planner.steps(body, &mut bound);
    steps.push(Step::Derive(rule.head.iter().map(|arg| planner.slot(arg)).collect()));
    Plan { head, driver, steps, slots: planner.slots, indexes: planner.indexes, origin: rule.origin.clone() }
}

impl Planner<'_> {
    fn slot(&mut self, arg: &Arg) -> Slot {
        match *arg {
            Arg::Var(variable) => variable,
            Arg::Value(value) => {
                self.slots.push(value);
                self.slots.len() - 1
            }
        }
    }

    /// An index has matched the columns of the `key` already.
    fn pattern(&mut self, args: &[Arg], key: &[usize], bound: &mut [bool]) -> Pattern {
        let mut pattern = Pattern::default();
        for (column, arg) in args.iter().enumerate().filter(|(column, _)| !key.contains(column)) {
            match arg.variable() {
                Some(variable) if !bound[variable] => {
                    bound[variable] = true;
                    pattern.binds.push((column, variable));
                }
                _ => pattern.checks.push((column, self.slot(arg))),
            }
        }
        pattern
    }

    fn expression(&mut self, expression: &Expression) -> Expression<Slot> {
        match expression {
            Expression::Leaf(arg) => Expression::Leaf(self.slot(arg)),
            Expression::Apply(function, operands) => {
                Expression::Apply(*function, operands.iter().map(|operand| self.expression(operand)).collect())
            }
        }
    }

    fn steps(&mut self, body: Vec<&Literal>, bound: &mut [bool]) -> Vec<Step> {
        arrange(body, bound, false).into_iter().map(|literal| self.step(literal, bound)).collect()
    }

    fn step(&mut self, literal: &Literal, bound: &mut [bool]) -> Step {
        match literal {
            Literal::Call(call) => {
                let columns: Vec<usize> = (0..call.args.len()).filter(|&i| call.args[i].is_bound(bound)).collect();
                let pattern = self.pattern(&call.args, &columns, bound);
                if columns.is_empty() {
                    return Step::Scan(call.relation, pattern);
                }
                let key = columns.iter().map(|&column| self.slot(&call.args[column])).collect();
                let index = self.relations[call.relation].index_on(columns);
                self.indexes.push((call.relation, index));
                Step::LookUp { relation: call.relation, index, key, pattern }
            }
            Literal::Not(_, inner) => {
                let mut steps = self.steps(inner.iter().collect(), &mut bound.to_vec());
                steps.push(Step::Found);
                Step::Not(steps)
            }
            Literal::Equal(a, b) => {
                let (known, other) = if a.is_bound(bound) { (a, b) } else { (b, a) };
                Step::Equal(self.slot(known), self.pattern(&[*other], &[], bound))
            }
            Literal::Term(whole, name, parts) if whole.is_bound(bound) => {
                Step::Split(self.slot(whole), Functor::new(*name, parts.len()), self.pattern(parts, &[], bound))
            }
            Literal::Term(whole, name, parts) => {
                literal.bind(bound);
                Step::Build(*name, parts.iter().map(|part| self.slot(part)).collect(), self.slot(whole))
            }
            Literal::Is(result, value) => Step::Is(self.expression(value), self.pattern(&[*result], &[], bound)),
            Literal::Compare(accepted, a, b) => Step::Compare(*accepted, self.expression(a), self.expression(b)),
            Literal::Order(accepted, a, b) => Step::Order(*accepted, self.slot(a), self.slot(b)),
        }
    }
}
