//! Running a plan on some rows of its driver. A join changes no relation, so many can run at once.

use super::index::Index;
use super::planning::{Pattern, Plan, Slot, Step};
use super::pool::Pool;
use super::relation::Relation;
use super::rules::Expression;
use super::set::Set;
use super::{Halt, Host};
use crate::program::Settings;
use crate::term::{Atom, Cell, Error, Number, Terms, arith};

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
        match pattern.binds[..] {
            [(column, slot)] => self.slots[slot] = row[column],
            [(a, first), (b, second)] => (self.slots[first], self.slots[second]) = (row[a], row[b]),
            ref binds => binds.iter().for_each(|&(column, slot)| self.slots[slot] = row[column]),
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
        match steps {
            [Step::Derive(head)] => self.derive(head),
            [Step::LookUp { relation, index, key, pattern }, rest @ ..] => {
                self.look_up(&self.around.relations[*relation].indexes[*index], key, pattern, rest)
            }
            _ => self.run(steps),
        }
    }

    #[inline(never)]
    fn look_up(&mut self, index: &Index, key: &[Slot], pattern: &Pattern, rest: &[Step]) -> bool {
        let rows = index.rows(&self.slots, key);
        // The innermost loop of most rules: each row gives one column of a binary fact, and the other is known.
        if let ([Step::Derive(head)], &[(column, slot)], []) = (rest, &pattern.binds[..], &pattern.checks[..])
            && let &[first, second] = &head[..]
            && self.derived.len() < self.around.plenty
        {
            let (known, start) = ([self.slots[first], self.slots[second]], self.derived.len());
            for row in rows {
                let value = |own, known| if own == slot { row[column] } else { known };
                self.derived.extend([value(first, known[0]), value(second, known[1])]);
            }
            let before = self.visited;
            self.visited += (self.derived.len() - start) / 2;
            return before / POLL != self.visited / POLL && self.poll();
        }
        self.each(rows, pattern, rest)
    }

    fn run(&mut self, steps: &[Step]) -> bool {
        let Some((step, rest)) = steps.split_first() else { return false };
        let (relations, pool) = (self.around.relations, self.around.pool);
        let holds = match step {
            Step::LookUp { .. } => return self.next(steps),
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
            Step::Is(value, pattern) if let Some(small) = self.small_value(value) => self.matches(&[small], pattern),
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

    /// The usual sum or difference of two small integers.
    #[inline(always)]
    fn small_value(&self, expression: &Expression<Slot>) -> Option<Cell> {
        let Expression::Apply(function, operands) = expression else { return None };
        let [Expression::Leaf(a), Expression::Leaf(b)] = operands[..] else { return None };
        let (a, b) = (self.slots[a].as_small()?, self.slots[b].as_small()?);
        match function.name() {
            Atom::PLUS => Cell::try_small(a + b),
            Atom::MINUS => Cell::try_small(a - b),
            _ => None,
        }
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
        match *head {
            [a, b] => self.derived.extend([self.slots[a], self.slots[b]]),
            [a, b, c] => self.derived.extend([self.slots[a], self.slots[b], self.slots[c]]),
            _ => self.derived.extend(head.iter().map(|&slot| self.slots[slot])),
        }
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
