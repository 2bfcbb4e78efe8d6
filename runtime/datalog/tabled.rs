//! Answering a tabled call bottom-up, when that must give what top-down tabling would.
//!
//! The magic sets follow the goals from left to right, so they make the same calls as Prolog, and
//! each built-in meets the same inputs. Whatever would spoil that, and any error, leaves the call
//! to general tabling.

use super::evaluation::Evaluation;
use super::magic::{Options, Rewritten, rewrite};
use super::reading::Reader;
use super::rules::{Arg, Best, Definition, Expression, Literal, Rule, calls};
use super::strata::{Strata, components};
use super::{Halt, Host};
use crate::program::{PredicateRef, Property, World};
use crate::term::{Cell, Error, Fault};

/// A call pays for reading its program if it has this many answers, and one for every few clauses.
const FEW_ANSWERS: usize = 64;
const CLAUSES_FOR_AN_ANSWER: usize = 4;
/// A bound call that derives more than this for each answer has solved subgoals that later calls may share.
const FACTS_FOR_AN_ANSWER: usize = 4;
/// A fork runs one query of many, and has the indexes of its facts already.
const MOST_CLAUSES_IN_A_FORK: usize = 1 << 12;

/// A tabled call. Its arguments are dereferenced.
pub struct Question<'a> {
    pub predicate: PredicateRef,
    pub arguments: &'a [Cell],
    pub variables: &'a [Cell],
}

impl Question<'_> {
    /// A quick test that comes before [`Question::answers`].
    pub fn is_worth_asking(&self, world: &World) -> bool {
        self.arguments.iter().all(|term| term.is_var() || !term.is_pointer())
            && world.bottom_up.is_worth_trying(self.predicate, self.arguments.iter().any(|term| !term.is_var()))
    }

    /// The distinct answers, with a column for each variable. `None` leaves the call to general tabling.
    pub fn answers(&self, host: Host) -> Result<Option<Vec<Cell>>, Error> {
        let query: Vec<Option<Cell>> = self.arguments.iter().map(|&term| (!term.is_var()).then_some(term)).collect();
        let (record, is_bound) = (&host.world.bottom_up, query.iter().any(Option::is_some));
        let mut reader = Reader::new(host, true);
        let allowance = if is_bound && host.world.origin().is_some() { MOST_CLAUSES_IN_A_FORK } else { usize::MAX };
        reader.allowance = allowance;
        let Some(Rewritten { program, strata, answers }) = self.rewritten(&mut reader, &query) else {
            record.give_up(self.predicate, is_bound);
            return Ok(None);
        };
        let clauses = allowance - reader.allowance;
        let mut evaluation = Evaluation::new(host, program, strata, reader.pool);
        loop {
            match evaluation.round() {
                Err(Halt::Interrupted) => return Err(Fault::Interrupted.into()),
                Err(Halt::OutOfSpace) => {
                    return Err(Error::resource("table_space").with_message("the tables pass the flag table_space"));
                }
                // A table's rows here cannot hold a boxed number.
                Ok(true) if evaluation.pool.bytes() == 0 => {}
                Ok(false) if evaluation.pool.bytes() == 0 => break,
                _ => {
                    record.give_up(self.predicate, is_bound);
                    return Ok(None);
                }
            }
        }
        let derived = evaluation.derived();
        record.count_derived(derived);
        let (workers, blocks) = (evaluation.workers, std::mem::take(&mut evaluation.relations[answers].rows.blocks));
        drop(evaluation);
        let is_general = !self.arguments.is_empty() && self.arguments == self.variables;
        let rows =
            workers.concatenate(if is_general { blocks } else { workers.map(blocks, |rows| self.select(&rows)) });
        let count = rows.len() / self.variables.len().max(1);
        if is_bound && (count < FEW_ANSWERS + clauses / CLAUSES_FOR_AN_ANSWER || derived > FACTS_FOR_AN_ANSWER * count)
        {
            record.note_waste(self.predicate, is_bound);
        }
        Ok(Some(rows))
    }

    fn rewritten(&self, reader: &mut Reader, query: &[Option<Cell>]) -> Option<Rewritten> {
        let goal = reader.include(self.predicate);
        let strata = reader.read_all().ok()?;
        let program = &mut reader.program;
        let is_own = |column: usize| self.arguments.iter().filter(|&&term| term == self.arguments[column]).count() == 1;
        let asks_for_best = program[goal].best.is_none_or(|best| query[best.column].is_none() && is_own(best.column));
        (asks_for_best && program[goal].is_derived() && behaves_as_in_prolog(program, &strata)).then_some(())?;
        rewrite(program, goal, query, Options { as_written: true, whole_strata: false }).or_else(|| {
            // All of a negated predicate might be far more than Prolog would ask for, or even infinite.
            let is_safe = query.iter().all(Option::is_none) && !computes(program);
            is_safe.then(|| rewrite(program, goal, query, Options { as_written: true, whole_strata: true }))?
        })
    }

    /// The values of the variables, in the rows that match the call.
    fn select(&self, rows: &[Cell]) -> Vec<Cell> {
        let first = |term: &Cell| self.arguments.iter().position(|argument| argument == term);
        let columns: Vec<usize> = self.variables.iter().filter_map(first).collect();
        let sources: Vec<Option<usize>> =
            self.arguments.iter().map(|term| first(term).filter(|_| term.is_var())).collect();
        let mut selected = Vec::new();
        for row in rows.chunks_exact(self.arguments.len().max(1)) {
            if sources.iter().enumerate().all(|(i, source)| row[i] == source.map_or(self.arguments[i], |at| row[at])) {
                selected.extend(columns.iter().map(|&column| row[column]));
                selected.extend(columns.is_empty().then_some(Cell::TRUE));
            }
        }
        selected
    }
}

fn computes(program: &[Definition]) -> bool {
    let mut goals = program.iter().flat_map(|definition| &definition.rules).flat_map(|rule| &rule.body);
    goals.any(|goal| matches!(goal, Literal::Is(..)))
}

fn behaves_as_in_prolog(program: &[Definition], strata: &Strata) -> bool {
    let is_tabled = |at: usize| program[at].predicate.is_some_and(|predicate| predicate.is(Property::Tabled));
    let untabled_callees = |caller: &Definition| -> Vec<usize> {
        caller.calls().map(|call| call.relation).filter(|&callee| !is_tabled(callee)).collect()
    };
    let edges: Vec<_> = program.iter().map(untabled_callees).collect();
    let may_loop = components(&edges).iter().any(|group| group.len() > 1 || edges[group[0]].contains(&group[0]));
    let has_numbers = computes(program);
    let is_plain = |rule: &Rule| {
        rule.body.iter().enumerate().all(|(at, goal)| match goal {
            // Negation stops at its first solution, so the order of solutions decides what else it meets.
            Literal::Not(_, inner) => {
                (inner.len() == 1 && !matches!(inner[0], Literal::Not(..)) || !goal.may_raise())
                    && !(has_numbers && calls(inner).iter().any(|call| program[call.relation].is_derived()))
            }
            // No index leads from the answers of such a call back to the caller that computed its argument.
            Literal::Is(result @ Arg::Var(_), _) => !calls(&rule.body[at..])
                .iter()
                .any(|call| program[call.relation].is_derived() && call.args.contains(result)),
            _ => true,
        })
    };
    !may_loop
        && program.iter().enumerate().all(|(number, definition)| {
            definition.rules.iter().all(is_plain)
                && definition.best.is_none_or(|best| {
                    strata.groups[strata.group_of[number]].len() == 1
                        && definition.rules.iter().all(|rule| is_monotone(rule, number, best))
                })
        })
}

/// Whether better values from the recursive calls can only make the head's value better. The result
/// then does not depend on which values were passed on before they were beaten.
fn is_monotone(rule: &Rule, own: usize, best: Best) -> bool {
    let (mut seen, mut is_provisional) = (vec![false; rule.variables], vec![false; rule.variables]);
    for goal in &rule.body {
        let variables = goal.variables();
        let uses_provisional = variables.iter().any(|&variable| is_provisional[variable]);
        let result = match goal {
            Literal::Call(call) if call.relation == own && !uses_provisional => Some(call.args[best.column]),
            Literal::Is(result, value) if uses_provisional && grows_with(value, &is_provisional) => Some(*result),
            _ if uses_provisional => return false,
            _ => None,
        };
        match result {
            Some(Arg::Var(new)) if !seen[new] && variables.iter().filter(|&&other| other == new).count() == 1 => {
                is_provisional[new] = true;
            }
            Some(_) => return false,
            None => {}
        }
        variables.into_iter().for_each(|variable| seen[variable] = true);
    }
    let mut keys = rule.head.iter().enumerate().filter(|(column, _)| *column != best.column);
    keys.all(|(_, arg)| arg.variable().is_none_or(|variable| !is_provisional[variable]))
}

fn grows_with(expression: &Expression, is_provisional: &[bool]) -> bool {
    let is_fixed = |part: &Expression| part.variables().iter().all(|&variable| !is_provisional[variable]);
    let Expression::Apply(function, operands) = expression else { return true };
    match (function.name().text(), &operands[..]) {
        ("+" | "min" | "max", _) => operands.iter().all(|operand| grows_with(operand, is_provisional)),
        ("-", [a, b]) => grows_with(a, is_provisional) && is_fixed(b),
        _ => is_fixed(expression),
    }
}
