//! The least model of a loaded program, or the part of it that a query needs, a round at a time.

use orlog_compiler::syntax::{WriteOptions, write_term};

use super::evaluation::Evaluation;
use super::magic::{Options, rewrite};
use super::names::place;
use super::reading::Reader;
use super::rules::{Arg, Definition, Literal, Rule, make_safe};
use super::strata::Strata;
use super::{Failure, Halt, Host};
use crate::program::{PredicateRef, Property, World};
use crate::term::{Atom, Cell, Functor, TermBuf, Terms};

/// A goal in module `user`.
pub struct Query<'a> {
    pub cells: &'a [Cell],
    pub goal: Cell,
    /// All of its named variables. An answer has a column for each whose name does not start with `_`.
    pub variables: &'a [(&'a str, Cell)],
}

pub struct Request<'a> {
    pub query: Option<Query<'a>>,
    /// Whether the rounds are watched. Each is then one application of the immediate-consequence operator.
    pub shows_steps: bool,
    pub most_rounds: Option<u64>,
}

pub struct Fact<'a> {
    pub module: Atom,
    pub name: Atom,
    pub arguments: &'a [Cell],
    /// The block that the arguments point into. What is added to it lasts until the next fact.
    pub terms: &'a mut TermBuf,
}

pub struct Model<'a> {
    host: Host<'a>,
    evaluation: Evaluation<'a>,
    answers: Option<usize>,
    /// The query is to be asked of what the allowed rounds have derived.
    asks_last: bool,
    rounds_left: u64,
    /// The predicates that are called but not defined. They have no facts.
    pub unknown: Vec<Functor>,
}

impl<'a> Model<'a> {
    pub fn new(host: Host<'a>, request: &Request) -> Result<Model<'a>, Failure> {
        Model::prepare(host, request).map_err(Failure::Refused)
    }

    fn prepare(host: Host<'a>, request: &Request) -> Result<Model<'a>, String> {
        let (mut reader, query) = (Reader::new(host, false), request.query.as_ref());
        let mut answers = None;
        if let Some(query) = query {
            let shown = query.variables.iter().filter(|(name, _)| !name.starts_with('_'));
            let shown: Vec<Cell> = shown.map(|&(_, cell)| cell).collect();
            answers = Some(reader.add_query(Atom::new("answer"), query.cells, &shown, query.goal)?);
            if let Some(functor) = reader.unknown.first() {
                return Err(format!("in the goal: {functor:?} is not defined"));
            }
        } else {
            own_predicates(host.world).into_iter().for_each(|predicate| _ = reader.include(predicate));
        }
        let mut strata = reader.read_all()?;
        let Reader { mut program, pool, unknown, .. } = reader;
        for rule in program.iter_mut().flat_map(|definition| &mut definition.rules) {
            check_safety(rule, host.world, query)?;
        }
        let is_finite = request.most_rounds.is_some() || require_finite(&program, &strata).is_ok();
        let asks_last = answers.is_some() && request.most_rounds.is_some() && !request.shows_steps;
        if let Some(goal) = answers.filter(|_| !asks_last) {
            let free = vec![None; program[goal].functor.arity()];
            let attempt =
                |whole_strata| rewrite(&mut program, goal, &free, Options { as_written: false, whole_strata });
            if let Some(rewritten) = [false, true].into_iter().find_map(attempt) {
                (program, strata, answers) = (rewritten.program, rewritten.strata, Some(rewritten.answers));
            }
        }
        if !is_finite {
            // A query may have turned the building of terms into taking them apart.
            require_finite(&program, &strata)?;
        }
        if request.shows_steps || request.most_rounds.is_some() {
            strata = strata.merged(&program, answers.filter(|_| asks_last));
            program.iter_mut().for_each(|definition| definition.is_input = false);
        }
        let (evaluation, rounds_left) =
            (Evaluation::new(host, program, strata, pool), request.most_rounds.unwrap_or(u64::MAX));
        Ok(Model { host, evaluation, answers, asks_last, rounds_left, unknown })
    }

    /// Runs one more round. False if none is allowed, or none would add anything.
    pub fn round(&mut self) -> Result<bool, Failure> {
        if self.rounds_left == 0 {
            return Ok(false);
        }
        self.rounds_left -= 1;
        self.evaluation.round().map_err(|halt| self.explain(halt))
    }

    /// Runs the remaining rounds.
    pub fn finish(&mut self) -> Result<(), Failure> {
        while self.round()? {}
        if self.asks_last {
            self.evaluation.skip_to_last();
            self.evaluation.finish().map_err(|halt| self.explain(halt))?;
        }
        self.evaluation.end_stratum();
        self.host.world.bottom_up.count_derived(self.evaluation.derived());
        Ok(())
    }

    fn explain(&mut self, halt: Halt) -> Failure {
        let (error, origin) = match halt {
            Halt::Interrupted => return Failure::Interrupted,
            Halt::OutOfSpace => {
                let advice = "the model may be infinite. --rounds N stops early";
                return Failure::Refused(format!("the facts pass the flag table_space; {advice}"));
            }
            Halt::Raised(error, origin) => (error, origin),
        };
        let operators = self.host.world.operators.visible(Atom::USER);
        let mut text = format!("{}: arithmetic error: ", place(origin.and_then(|origin| origin.clause)));
        self.evaluation.pool.scratch(|terms| {
            let ball = error.to_term(terms, Atom::new);
            if let Some([formal, _]) = ball.and_then(|ball| terms.matches(ball, Atom::ERROR)) {
                write_term(
                    &mut text,
                    &*terms,
                    formal,
                    &WriteOptions { max_depth: 10, ..WriteOptions::writeq(&operators) },
                );
            }
        });
        Failure::Refused(text)
    }

    /// The most arguments that a fact can have.
    pub fn greatest_arity(&self) -> usize {
        self.evaluation.program.iter().map(|definition| definition.functor.arity()).max().unwrap_or(0)
    }

    /// How many facts [`Model::each_result`] would visit.
    pub fn count_results(&self) -> usize {
        let relations = self.results().into_iter().map(|number| &self.evaluation.relations[number]);
        relations.map(|relation| relation.cells() / relation.shape.width).sum()
    }

    fn results(&self) -> Vec<usize> {
        self.answers.map_or_else(|| (0..self.evaluation.program.len()).collect(), |answers| vec![answers])
    }

    /// Visits the answers or, without a query, all facts, until `visit` returns an error.
    pub fn each_result<E>(&mut self, visit: impl FnMut(Fact) -> Result<(), E>) -> Result<(), E> {
        self.each(self.results(), false, visit)
    }

    /// Visits the facts that the last round added.
    pub fn each_new<E>(&mut self, visit: impl FnMut(Fact) -> Result<(), E>) -> Result<(), E> {
        self.each(self.evaluation.members().to_vec(), true, visit)
    }

    fn each<E>(
        &mut self,
        numbers: Vec<usize>,
        only_new: bool,
        mut visit: impl FnMut(Fact) -> Result<(), E>,
    ) -> Result<(), E> {
        let Evaluation { program, relations, pool, .. } = &mut self.evaluation;
        for number in numbers {
            let (Definition { functor, predicate, .. }, relation) = (&program[number], &relations[number]);
            let (module, name) = (predicate.map_or(Atom::USER, |predicate| predicate.module), functor.name());
            let blocks = relation.rows.after(if only_new { relation.old } else { 0 });
            for row in blocks.flat_map(|block| block.chunks_exact(relation.shape.width)) {
                pool.scratch(|terms| visit(Fact { module, name, arguments: &row[..functor.arity()], terms }))?;
            }
        }
        Ok(())
    }
}

/// The predicates that the program has defined, by module, name and arity.
fn own_predicates(world: &World) -> Vec<PredicateRef> {
    let mut predicates = world.program.all_predicates();
    predicates.retain(|predicate| {
        let is_made = predicate.is(Property::Auxiliary) || predicate.is(Property::Twin);
        predicate.is(Property::Defined)
            && !is_made
            && !world.program.is_library(predicate.module)
            && !predicate.module.text().starts_with('$')
    });
    predicates.sort_by_key(|of| (of.module.text(), of.functor.name().text(), of.functor.arity()));
    predicates
}

/// Orders the body so that each goal has its inputs, or names a variable that nothing binds.
fn check_safety(rule: &mut Rule, world: &World, query: Option<&Query>) -> Result<(), String> {
    let Some(origin) = rule.origin.clone() else { return Ok(()) };
    let name = |variable: usize| match (origin.clause, query) {
        (None, Some(query)) => {
            let is_it = |named: &&(&str, Cell)| query.cells.deref(named.1) == origin.variables[variable];
            Some(query.variables.iter().find(is_it).map_or("_", |named| named.0).to_owned())
        }
        _ => origin.name(world, variable),
    };
    let refusal = |variable: usize| {
        let name = name(variable).map_or("one of its variables".into(), |name| format!("the variable {name}"));
        format!("{}: unsafe rule: no positive goal binds {name}", place(origin.clause))
    };
    let mut bound = vec![false; rule.variables];
    rule.body = make_safe(std::mem::take(&mut rule.body), &mut bound).map_err(refusal)?;
    // A variable that only a negation has means "for no value". The author says so with an underscore,
    // or by using it twice there; otherwise it is likely a slip.
    let is_slip = |variables: &[usize], variable: usize| {
        !bound[variable]
            && variables.iter().filter(|&&other| other == variable).count() == 1
            && name(variable).is_some_and(|name| !name.starts_with('_'))
    };
    let mut goals = rule.body.iter().map(Literal::variables);
    let slip = goals.find_map(|variables| variables.iter().copied().find(|&variable| is_slip(&variables, variable)));
    let unbound = rule.head.iter().filter_map(Arg::variable).find(|&variable| !bound[variable]);
    unbound.or(slip).map_or(Ok(()), |variable| Err(refusal(variable)))
}

/// Refuses a recursive rule that builds a term for its head.
fn require_finite(program: &[Definition], strata: &Strata) -> Result<(), String> {
    for (number, definition) in program.iter().enumerate() {
        for rule in &definition.rules {
            let (mut bound, mut builds, mut recurs) = (vec![false; rule.variables], false, false);
            for literal in &rule.body {
                match literal {
                    Literal::Call(call) => recurs |= strata.are_together(number, call.relation),
                    Literal::Term(whole, ..) => builds |= !whole.is_bound(&bound) && rule.head.contains(whole),
                    _ => {}
                }
                literal.bind(&mut bound);
            }
            if builds && recurs {
                let place = place(rule.origin.as_ref().and_then(|origin| origin.clause));
                return Err(format!(
                    "{place}: a recursive rule builds terms, so the model may be infinite; give --rounds N"
                ));
            }
        }
    }
    Ok(())
}
