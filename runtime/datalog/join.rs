//! Running a plan on some rows of its driver. A join changes no relation, so many can run at once.

use super::planning::{Pattern, Plan, Slot, Step};
use super::pool::Pool;
use super::relation::Relation;
use super::rules::Expression;
use super::set::Set;
use super::{Halt, Host};
use crate::program::Settings;
use crate::term::{Cell, Error, Number, Terms, arith};

/// A join looks for signals each time that it has visited this many rows.
const POLL: usize = 1 << 16;

/// What all the joins of a round read.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub host: Host<'a>,
    pub settings: Settings,
    pub relations: &'a [Relation],
    pub pool: &'a Pool,
    /// The most rows that a join gathers before it starts to drop duplicates itself.
    pub plenty: usize,
}

impl arith::Context for Surroundings<'_> {
    fn iso(&self) -> bool {
        self.settings.iso
    }

    fn prefers_rationals(&self) -> bool {
        self.settings.prefer_rationals
    }

    fn require_leftmost(&self) -> Result<(), Error> {
        Err(Error::permission("evaluate", "function", "impure"))
    }

    fn admit(&self, bytes: usize) -> Result<(), Error> {
        if bytes > self.settings.stack_limit { Err(Error::resource("memory")) } else { Ok(()) }
    }

    fn generator(&self) -> &arith::Generator {
        &self.host.world.random
    }
}

struct Join<'a> {
    around: Surroundings<'a>,
    plan: &'a Plan,
    slots: Vec<Cell>,
    derived: Vec<Cell>,
    /// The rows that it has derived since it had plenty.
    recent: Option<Set>,
    visited: usize,
    halt: Option<Halt>,
}

/// The rows that the plan derives, with duplicates, and how many rows it visited.
pub fn run<'a>(around: Surroundings<'a>, plan: &'a Plan, rows: &[Cell]) -> Result<(Vec<Cell>, usize), Halt> {
    let derived = Vec::with_capacity(2 * rows.len());
    let mut join = Join { around, plan, slots: plan.slots.clone(), derived, recent: None, visited: 0, halt: None };
    match &plan.driver {
        Some((relation, pattern)) => {
            join.each(rows.chunks_exact(around.relations[*relation].shape.width), pattern, &plan.steps)
        }
        None => join.run(&plan.steps),
    };
    join.halt.map_or(Ok((join.derived, join.visited)), Err)
}

/// The methods that return a boolean return true to end the search: it is halted, or has refuted a negation.
impl Join<'_> {
    #[inline(always)]
    fn matches(&mut self, row: &[Cell], pattern: &Pattern) -> bool {
        for &(column, slot) in &pattern.binds {
            self.slots[slot] = row[column];
        }
        pattern.checks.iter().all(|&(column, slot)| self.slots[slot] == row[column])
    }

    #[inline(always)]
    fn each<'r>(&mut self, rows: impl Iterator<Item = &'r [Cell]>, pattern: &Pattern, rest: &[Step]) -> bool {
        for row in rows {
            self.visited += 1;
            if (self.visited.is_multiple_of(POLL) && self.poll()) || (self.matches(row, pattern) && self.next(rest)) {
                return true;
            }
        }
        false
    }

    /// Saves a call for the last step, which runs most often.
    #[inline(always)]
    fn next(&mut self, steps: &[Step]) -> bool {
        if let [Step::Derive(head)] = steps { self.derive(head) } else { self.run(steps) }
    }

    fn run(&mut self, steps: &[Step]) -> bool {
        let Some((step, rest)) = steps.split_first() else { return false };
        let (relations, pool) = (self.around.relations, self.around.pool);
        let holds = match step {
            Step::LookUp { relation, index, key, pattern } => {
                let rows = relations[*relation].indexes[*index].rows(&self.slots, key);
                return self.each(rows, pattern, rest);
            }
            Step::Scan(relation, pattern) => {
                let Relation { rows, shape, .. } = &relations[*relation];
                return rows.blocks.iter().any(|block| self.each(block.chunks_exact(shape.width), pattern, rest));
            }
            Step::Derive(head) => return self.derive(head),
            Step::Found => return true,
            Step::Not(inner) => !self.run(inner),
            Step::Equal(slot, pattern) => {
                let value = self.slots[*slot];
                self.matches(&[value], pattern)
            }
            Step::Split(slot, functor, pattern) => {
                let term = self.slots[*slot];
                pool.read(|cells| cells.functor(term) == Some(*functor) && self.matches(cells.arguments(term), pattern))
            }
            Step::Build(name, parts, slot) => {
                let parts: Vec<Cell> = parts.iter().map(|&part| self.slots[part]).collect();
                self.slots[*slot] = pool.compound(*name, &parts);
                true
            }
            Step::Is(value, pattern) => match self.evaluate(value) {
                Ok(number) => self.matches(&[pool.number(&number)], pattern),
                Err(error) => return self.raise(error),
            },
            Step::Compare(accepted, a, b) => {
                match self.evaluate(a).and_then(|a| Ok(arith::compare(&a, &self.evaluate(b)?))) {
                    Ok(outcome) => accepted.holds(outcome),
                    Err(error) => return self.raise(error),
                }
            }
            Step::Order(accepted, a, b) => match (self.slots[*a], self.slots[*b]) {
                (a, b) if a == b => accepted.equal,
                _ if accepted.less == accepted.greater => accepted.less,
                (a, b) => accepted.holds(Some(pool.compare(a, b))),
            },
        };
        if holds { self.next(rest) } else { self.halt.is_some() }
    }

    #[inline(always)]
    fn evaluate(&self, expression: &Expression<Slot>) -> Result<Number, Error> {
        match expression {
            Expression::Leaf(slot) => match self.slots[*slot].as_small() {
                Some(n) => Ok(Number::Int(n)),
                None => self.value_of(self.slots[*slot]),
            },
            Expression::Apply(function, operands) => self.apply(*function, operands),
        }
    }

    fn value_of(&self, term: Cell) -> Result<Number, Error> {
        let evaluate = |cells: &[Cell]| arith::evaluate(cells, term, &self.around);
        if term.is_pointer() { self.around.pool.read(evaluate) } else { evaluate(&[]) }
    }

    fn apply(&self, function: crate::term::Functor, operands: &[Expression<Slot>]) -> Result<Number, Error> {
        match operands {
            [a] => arith::apply(function, &[self.evaluate(a)?], &self.around),
            [a, b] => arith::apply(function, &[self.evaluate(a)?, self.evaluate(b)?], &self.around),
            _ => {
                let values = operands.iter().map(|operand| self.evaluate(operand)).collect::<Result<Vec<_>, _>>()?;
                arith::apply(function, &values, &self.around)
            }
        }
    }

    #[inline(always)]
    fn derive(&mut self, head: &[Slot]) -> bool {
        let start = self.derived.len();
        self.derived.extend(head.iter().map(|&slot| self.slots[slot]));
        if start >= self.around.plenty * head.len() {
            self.drop_duplicate(start);
        }
        false
    }

    /// A dense join derives each fact many times over, which would not fit in memory.
    #[inline(never)]
    fn drop_duplicate(&mut self, start: usize) {
        let (relation, pool, row) = (&self.around.relations[self.plan.head], self.around.pool, &self.derived[start..]);
        let (hash, recent) = (relation.shape.hash(row), self.recent.get_or_insert_with(|| Set::new(relation.shape)));
        if !(relation.would_take(row, hash, pool) && recent.offer(row, hash, pool)) {
            self.derived.truncate(start);
        }
    }

    #[cold]
    fn poll(&mut self) -> bool {
        let bytes = size_of_val(&*self.derived) + self.recent.as_ref().map_or(0, Set::bytes);
        if (self.around.host.is_interrupted)() {
            self.halt = Some(Halt::Interrupted);
        } else if bytes + self.around.pool.bytes() > self.around.host.room {
            self.halt = Some(Halt::OutOfSpace);
        }
        self.halt.is_some()
    }

    #[cold]
    fn raise(&mut self, error: Error) -> bool {
        self.halt = Some(Halt::Raised(error, self.plan.origin.clone()));
        true
    }
}
