//! From arithmetic expressions to propagators.
//!
//! An expression becomes a sum of multiples of variables. Each function that is not linear gets a variable of its own.

use super::int::{Int, MINUS_ONE, ONE, ZERO};
use super::kernel::{Solver, Step};
use super::propagators::functions::Function;
use super::propagators::linear::{Relation, Sum};
use crate::term::{Atom, Cell, Error, Functor, Store, Terms, atom, is_cyclic};

/// The six comparisons.
#[derive(Clone, Copy)]
pub struct Comparison {
    pub relation: Relation,
    is_reversed: bool,
    is_strict: bool,
}

impl Comparison {
    pub fn named(name: Atom) -> Option<Comparison> {
        let (relation, is_reversed, is_strict) = match name.text() {
            "#=" => (Relation::Equal, false, false),
            "#\\=" => (Relation::Differs, false, false),
            "#=<" => (Relation::AtMost, false, false),
            "#<" => (Relation::AtMost, false, true),
            "#>=" => (Relation::AtMost, true, false),
            "#>" => (Relation::AtMost, true, true),
            _ => return None,
        };
        Some(Comparison { relation, is_reversed, is_strict })
    }
}

/// Under reification: for each function that may have no value, the condition that it has one, and its truth.
pub type Conditions<'a> = Option<&'a mut Vec<(Cell, Cell)>>;

enum Task {
    Read(Cell),
    /// The arguments have been read.
    Apply(Functor, Option<Function>),
}

impl Solver<'_> {
    /// Call it at each step of a walk over a user's term, which may be cyclic or share its parts without end.
    pub fn watch_walk(&mut self, steps: usize, kind: &'static str, whole: Cell) -> Step {
        const SUSPICIOUS: usize = 1 << 12;
        self.m.charge(1);
        if steps == SUSPICIOUS && is_cyclic(self.m.cells(), whole) {
            return Err(Error::domain(kind, whole).into());
        }
        if steps.is_multiple_of(SUSPICIOUS) {
            self.m.admit_cells(8 * steps)?;
        }
        Ok(())
    }

    /// The variable or integer in `?(X)` or `#(X)`.
    pub fn unwrapped(&self, term: Cell) -> Option<Cell> {
        let [inner] = self.m.matches(term, atom!("?")).or_else(|| self.m.matches(term, atom!("#")))?;
        Some(inner)
    }

    pub fn post_comparison(&mut self, comparison: Comparison, left: Cell, right: Cell) -> Step {
        let (left, right) = (self.m.deref(left), self.m.deref(right));
        let is_plain = |term: Cell| term.is_var() || term.as_small().is_some();
        if comparison.relation == Relation::Equal && (is_plain(left) || is_plain(right)) {
            let (result, expression) = if is_plain(left) { (left, right) } else { (right, left) };
            let mut sum = self.read(expression, Some(result), None)?;
            self.simplify(&mut sum)?;
            return match sum.terms[..] {
                [] => self.fix(result, &sum.constant),
                [(Int::Small(1), x)] if sum.constant == ZERO => self.equate(result, x),
                _ => self.post_sum(Sum::variable(result).minus(sum), Relation::Equal),
            };
        }
        if comparison.relation == Relation::Differs {
            for (distance, other) in [(left, right), (right, left)] {
                if let (Some([inner]), Some(n)) = (self.m.matches(distance, atom!("abs")), other.as_small()) {
                    return self.post_distance_differs(inner, n);
                }
            }
        }
        let sum = self.compared(comparison, left, right, None)?;
        self.post_sum(sum, comparison.relation)
    }

    /// `abs(E) #\= N` is two disequalities, and needs no variable for the distance.
    fn post_distance_differs(&mut self, expression: Cell, n: i64) -> Step {
        let sum = self.read(expression, None, None)?;
        for value in [n, -n].into_iter().take((n.signum() + 1) as usize) {
            self.post_sum(sum.clone().minus(Sum::constant(Int::Small(value))), Relation::Differs)?;
        }
        Ok(())
    }

    /// The sum that the comparison's relation compares with zero.
    pub fn compared(
        &mut self,
        comparison: Comparison,
        left: Cell,
        right: Cell,
        mut conditions: Conditions,
    ) -> Step<Sum> {
        let left = self.read(left, None, conditions.as_deref_mut())?;
        let difference = left.minus(self.read(right, None, conditions)?);
        let sum = if comparison.is_reversed { difference.times(&MINUS_ONE) } else { difference };
        Ok(sum.plus(Sum::constant(Int::Small(comparison.is_strict.into()))))
    }

    fn leaf(&mut self, term: Cell) -> Step<Option<Sum>> {
        if term.is_var() {
            return Ok(Some(Sum::variable(self.constrain(term)?)));
        }
        Ok(self.value(term).map(Sum::constant))
    }

    /// If the whole is a function that needs a variable, it is `result`.
    fn read(&mut self, whole: Cell, result: Option<Cell>, mut conditions: Conditions) -> Step<Sum> {
        if let Some(sum) = self.leaf(self.m.deref(whole))? {
            return Ok(sum);
        }
        let (mut tasks, mut sums, mut steps) = (vec![Task::Read(whole)], Vec::new(), 0);
        let pop = |sums: &mut Vec<Sum>| sums.pop().unwrap_or(Sum::constant(ZERO));
        while let Some(task) = tasks.pop() {
            steps += 1;
            self.watch_walk(steps, "clpfd_expression", whole)?;
            match task {
                Task::Read(term) => {
                    let term = self.m.deref(term);
                    if let Some(sum) = self.leaf(term)? {
                        sums.push(sum);
                    } else if let Some(inner) = self.unwrapped(term) {
                        tasks.push(Task::Read(self.constrain(inner)?));
                    } else {
                        tasks.push(self.operation(term).ok_or_else(|| Error::domain("clpfd_expression", term))?);
                        tasks.extend(self.m.arguments(term).iter().rev().map(|&argument| Task::Read(argument)));
                    }
                }
                Task::Apply(functor, function) => {
                    let second = if functor.arity() == 2 { pop(&mut sums) } else { Sum::constant(ZERO) };
                    let first = pop(&mut sums);
                    sums.push(match (function, functor.name(), functor.arity()) {
                        (Some(function), name, _) => {
                            let result = result.filter(|_| tasks.is_empty());
                            self.apply(function, name, [first, second], result, conditions.as_deref_mut())?
                        }
                        (None, Atom::PLUS, _) => first.plus(second),
                        (None, Atom::MINUS, 2) => first.minus(second),
                        (None, Atom::MINUS, _) => first.times(&MINUS_ONE),
                        _ => Sum::constant(MINUS_ONE).minus(first),
                    });
                }
            }
        }
        Ok(pop(&mut sums))
    }

    fn operation(&self, term: Cell) -> Option<Task> {
        let functor = self.m.functor(term)?;
        let is_linear = matches!((functor.name(), functor.arity()), (Atom::PLUS, 2) | (Atom::MINUS, 1 | 2))
            || functor == Functor::new(atom!("\\"), 1);
        Some(Task::Apply(functor, if is_linear { None } else { Some(Function::named(functor)?) }))
    }

    fn apply(
        &mut self,
        function: Function,
        name: Atom,
        [first, second]: [Sum; 2],
        result: Option<Cell>,
        conditions: Conditions,
    ) -> Step<Sum> {
        if function == Function::Times && second.terms.is_empty() {
            return Ok(first.times(&second.constant));
        }
        if function == Function::Times && first.terms.is_empty() {
            return Ok(second.times(&first.constant));
        }
        if function == Function::Bitwise && second.terms.is_empty() && second.constant >= ZERO {
            match (name.text(), Int::Small(2).power(&second.constant)) {
                ("<<", Some(factor)) => return Ok(first.times(&factor)),
                (">>", Some(divisor)) => {
                    return self.apply(Function::Div, atom!("div"), [first, Sum::constant(divisor)], result, None);
                }
                _ => {}
            }
        }
        let (x, y) = (self.variable_for(first)?, self.variable_for(second)?);
        let mut defined = Cell::small(1);
        if let Some(conditions) = conditions
            && let Some(condition) = self.condition(function, x, y)
        {
            defined = self.fresh_truth()?;
            conditions.push((condition, defined));
        } else if let (Some(x), Some(y)) = (self.value(x), self.value(y)) {
            return self.evaluate(function, name, &x, &y).map(Sum::constant);
        }
        let z = match result {
            Some(result) => result,
            None => self.m.fresh_var(),
        };
        self.post_function(function, name, [x, y, z, defined])?;
        Ok(Sum::variable(z))
    }

    /// An integer or a variable that equals the sum.
    pub fn variable_for(&mut self, mut sum: Sum) -> Step<Cell> {
        self.simplify(&mut sum)?;
        match sum.terms[..] {
            [] => Ok(sum.constant.term(self.m)),
            [(ref a, x)] if *a == ONE && sum.constant == ZERO => Ok(x),
            _ => {
                let x = self.fresh()?;
                self.post_sum(sum.minus(Sum::variable(x)), Relation::Equal).map(|()| x)
            }
        }
    }

    /// The formula that says when a function has a value, unless it is sure to have one.
    fn condition(&mut self, function: Function, x: Cell, y: Cell) -> Option<Cell> {
        let (zero, one) = (Cell::small(0), Cell::small(1));
        let (first, second) = (self.view(x), self.view(y));
        let (name, arguments) = match function {
            Function::Quotient | Function::Div | Function::Mod | Function::Rem if self.has(&second, 0) => {
                (atom!("#\\="), [y, zero])
            }
            Function::Exact => (atom!("#="), [self.m.compound(atom!("mod"), &[x, y]), zero]),
            Function::Power if second.low < 0 => {
                let size = self.m.compound(atom!("abs"), &[x]);
                (atom!("#\\/"), [self.m.compound(atom!("#>="), &[y, zero]), self.m.compound(atom!("#="), &[size, one])])
            }
            Function::BitPosition if first.low < 1 => (atom!("#>="), [x, one]),
            Function::Popcount if first.low < 0 => (atom!("#>="), [x, zero]),
            _ => return None,
        };
        Some(self.m.compound(name, &arguments))
    }
}
