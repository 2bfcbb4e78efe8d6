//! From formulas, which are constraints under connectives, to propagators.
//!
//! Each part of a formula has a truth: 0, 1 or a variable. A part whose truth is known is posted as it stands.

use std::collections::VecDeque;

use super::domain::Domain;
use super::expressions::Comparison;
use super::int::{Int, ONE, ZERO};
use super::kernel::{Solver, Step};
use super::propagators::Kind;
use super::propagators::linear::{Relation, Sum};
use super::propagators::logic::{AND, EQUIVALENT, IMPLIES, OR, XOR};
use super::variable::Event;
use crate::term::{Atom, Cell, Error, Store, Terms, atom};

const FALSE: Cell = Cell::small(0);
const TRUE: Cell = Cell::small(1);
const KIND: &str = "clpfd_reifiable_expression";

/// The parts that are still to be posted, each with its truth.
type Parts = VecDeque<(Cell, Cell)>;

impl Solver<'_> {
    pub fn fresh_truth(&mut self) -> Step<Cell> {
        let b = self.fresh()?;
        self.clamp(b, 0, 1).map(|()| b)
    }

    pub fn post_formula(&mut self, whole: Cell) -> Step {
        let (mut parts, mut steps) = (Parts::from([(whole, TRUE)]), 0);
        while let Some((formula, truth)) = parts.pop_front() {
            steps += 1;
            self.watch_walk(steps, KIND, whole)?;
            self.post_part(self.m.deref(formula), self.m.deref(truth), &mut parts)?;
        }
        Ok(())
    }

    /// A formula that is its own truth.
    fn plain_truth(&mut self, formula: Cell) -> Step<Option<Cell>> {
        let formula = self.m.deref(formula);
        let plain = Some(formula).filter(|&term| term.is_var() || term == FALSE || term == TRUE);
        let Some(b) = plain.or_else(|| self.unwrapped(formula)) else { return Ok(None) };
        let b = self.constrain(b)?;
        self.clamp(b, 0, 1).map(|()| Some(b))
    }

    fn truth_of(&mut self, formula: Cell, parts: &mut Parts) -> Step<Cell> {
        match self.plain_truth(formula)? {
            Some(b) => Ok(b),
            None => self.fresh_truth().inspect(|&b| parts.push_back((formula, b))),
        }
    }

    fn post_part(&mut self, formula: Cell, truth: Cell, parts: &mut Parts) -> Step {
        if let Some(b) = self.plain_truth(formula)? {
            return self.equate(b, truth);
        }
        if let Some([inner]) = self.m.matches(formula, atom!("#\\")) {
            return self.post_connective(XOR, [inner, TRUE], truth, parts);
        }
        let wrong = || Error::domain(KIND, formula);
        let name = self.m.functor(formula).ok_or_else(wrong)?.name();
        let [left, right] = self.m.matches(formula, name).ok_or_else(wrong)?;
        if let Some(comparison) = Comparison::named(name) {
            return self.reify_comparison(comparison, [left, right], truth, parts);
        }
        match name.text() {
            "#/\\" => self.post_connective(AND, [left, right], truth, parts),
            "#\\/" => self.post_connective(OR, [left, right], truth, parts),
            "#\\" => self.post_connective(XOR, [left, right], truth, parts),
            "#==>" => self.post_connective(IMPLIES, [left, right], truth, parts),
            "#<==" => self.post_connective(IMPLIES, [right, left], truth, parts),
            "#<==>" => self.post_connective(EQUIVALENT, [left, right], truth, parts),
            "in" => self.reify_membership(left, &Domain::read(&*self.m, right)?, truth),
            "in_set" => self.reify_membership(left, &Domain::read_set(&*self.m, right)?, truth),
            "tuples_in" => self.spelled_out(left, right).map(|formula| parts.push_back((formula, truth))),
            _ => Err(wrong().into()),
        }
    }

    fn post_connective(&mut self, table: i64, [left, right]: [Cell; 2], truth: Cell, parts: &mut Parts) -> Step {
        match (table, truth) {
            (AND, TRUE) | (OR, FALSE) => parts.extend([(left, truth), (right, truth)]),
            (IMPLIES, FALSE) => parts.extend([(left, TRUE), (right, FALSE)]),
            (XOR, TRUE) if right == TRUE => parts.push_back((left, FALSE)),
            (EQUIVALENT, TRUE) | (XOR, FALSE) => {
                let (first, second) = if right.is_compound() { (left, right) } else { (right, left) };
                let shared = self.truth_of(first, parts)?;
                parts.push_back((second, shared));
            }
            _ => {
                let (p, q) = (self.truth_of(left, parts)?, self.truth_of(right, parts)?);
                self.post(Kind::Connective, Event::Value, &[p, q, truth, Cell::small(table)])?;
            }
        }
        Ok(())
    }

    /// A comparison is false where one of its functions has no value.
    fn reify_comparison(&mut self, how: Comparison, [left, right]: [Cell; 2], truth: Cell, parts: &mut Parts) -> Step {
        if truth == TRUE {
            return self.post_comparison(how, left, right);
        }
        let (mut conditions, mut truth) = (Vec::new(), truth);
        let sum = self.compared(how, left, right, Some(&mut conditions))?;
        for (condition, defined) in conditions {
            parts.push_back((condition, defined));
            let rest = self.fresh_truth()?;
            self.post(Kind::Connective, Event::Value, &[defined, rest, truth, Cell::small(AND)])?;
            truth = rest;
        }
        self.reify_sum(sum, how.relation, truth)
    }

    fn reify_sum(&mut self, mut sum: Sum, relation: Relation, truth: Cell) -> Step {
        if truth == FALSE {
            let (sum, relation) = sum.negation(relation);
            return self.post_sum(sum, relation);
        }
        if let Some(holds) = self.reduce(&mut sum, relation)? {
            return self.fix(truth, &Int::Small(holds.into()));
        }
        let mut right = -&std::mem::replace(&mut sum.constant, ZERO);
        let [x, y] = match sum.difference() {
            Some(pair) => pair,
            None if sum.terms[0].0 >= ONE => [self.variable_for(sum)?, FALSE],
            None if relation == Relation::AtMost => [FALSE, self.variable_for(Sum::constant(ZERO).minus(sum))?],
            None => {
                right = -&right;
                [self.variable_for(Sum::constant(ZERO).minus(sum))?, FALSE]
            }
        };
        let arguments = [x, y, right.term(self.m), truth];
        match relation {
            Relation::Equal => self.post(Kind::IfEqual, Event::Domain, &arguments),
            Relation::Differs => self.post(Kind::IfDiffer, Event::Domain, &arguments),
            Relation::AtMost => self.post(Kind::IfAtMost, Event::Bounds, &arguments),
        }
        .map(drop)
    }

    fn reify_membership(&mut self, x: Cell, domain: &Domain, truth: Cell) -> Step {
        let x = self.constrain(self.unwrapped(x).unwrap_or(x))?;
        let range = self.range_term(domain);
        self.post(Kind::IfIn, Event::Domain, &[x, range, truth]).map(drop)
    }

    /// A domain as `in/2` takes it.
    pub fn range_term(&mut self, domain: &Domain) -> Cell {
        let mut pieces = Vec::new();
        for (low, high) in domain.runs() {
            let ends = [low.term(self.m), high.term(self.m)];
            pieces.push(if low == high && domain.runs().len() > 1 {
                ends[0]
            } else {
                self.m.compound(atom!(".."), &ends)
            });
        }
        self.joined(atom!("\\/"), pieces).unwrap_or_else(|| self.m.compound(atom!(".."), &[TRUE, FALSE]))
    }

    fn joined(&mut self, operator: Atom, terms: Vec<Cell>) -> Option<Cell> {
        terms.into_iter().reduce(|left, right| self.m.compound(operator, &[left, right]))
    }

    /// `tuples_in/2` as a formula over equations.
    fn spelled_out(&mut self, tuples: Cell, relation: Cell) -> Step<Cell> {
        let (rows, mut each) = (self.rows(relation)?, Vec::new());
        for tuple in self.m.list_of(tuples)? {
            let (tuple, mut options) = (self.variables(tuple)?, Vec::new());
            for row in rows.iter().filter(|row| row.len() == tuple.len()) {
                let equations = tuple.iter().zip(row).map(|(&x, &n)| self.m.compound(atom!("#="), &[x, n])).collect();
                options.push(self.joined(atom!("#/\\"), equations).unwrap_or(TRUE));
            }
            each.push(self.joined(atom!("#\\/"), options).unwrap_or(FALSE));
        }
        Ok(self.joined(atom!("#/\\"), each).unwrap_or(TRUE))
    }

    /// The elements of a list of integers and variables, which become the solver's.
    pub fn variables(&mut self, list: Cell) -> Step<Vec<Cell>> {
        self.m.list_of(list)?.into_iter().map(|x| self.constrain(x)).collect()
    }

    /// A list of lists of integers.
    pub fn rows(&self, relation: Cell) -> Step<Vec<Vec<Cell>>> {
        let rows = self.m.list_of(relation)?.into_iter().map(|row| self.m.list_of(row));
        let rows = rows.collect::<Result<Vec<_>, _>>()?;
        match rows.iter().flatten().find(|&&entry| self.value(entry).is_none()) {
            Some(&wrong) => Err(Error::expected("integer", wrong).into()),
            None => Ok(rows),
        }
    }
}
