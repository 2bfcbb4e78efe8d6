//! From stored clauses to definitions: of some predicates, and of all that they call.
//!
//! A disjunction makes a rule for each branch. A compound argument with variables becomes a new
//! variable and a goal that relates the two.

use std::cmp::Ordering;
use std::sync::Arc;

use hashbrown::HashMap;

use super::Host;
use super::names::place;
use super::pool::Pool;
use super::rules::{
    Accepted, Arg, Best, Call, Definition, Expression, Literal, Origin, Rule, change_calls, find_shared, padded,
};
use super::strata::Strata;
use crate::program::{Clause, ClauseKind, PredicateRef, Property, library_of, strip_module};
use crate::term::{Atom, Cell, Functor, Terms, arith, walk};

/// These bound the recursion of every later pass, and of a join.
const DEEPEST: usize = 256;
const MOST_GOALS: usize = 1024;
const MOST_BRANCHES: usize = 4096;
const MOST_SUBTERMS: usize = 1 << 14;
const TOO_LARGE: &str = "the rule is too large";

/// A disjunction of conjunctions.
type Branches = Vec<Vec<Literal>>;

pub struct Reader<'a> {
    host: Host<'a>,
    /// The clauses are to mean just what they mean to Prolog, and to have only unboxed constants.
    for_tabling: bool,
    pub pool: Pool,
    pub program: Vec<Definition>,
    numbers: HashMap<(Atom, Functor), usize>,
    /// How many predicates have had their clauses read.
    done: usize,
    /// How many clauses may still be read.
    pub allowance: usize,
    /// The predicates that are called but not defined.
    pub unknown: Vec<Functor>,
}

/// One clause, while it is read.
struct Text<'a> {
    cells: &'a [Cell],
    variables: Vec<Cell>,
    subterms: usize,
}

impl<'a> Reader<'a> {
    pub fn new(host: Host<'a>, for_tabling: bool) -> Reader<'a> {
        let (program, numbers, unknown) = Default::default();
        let pool = Pool::new(host.world.flags.settings().iso);
        Reader { host, for_tabling, pool, program, numbers, done: 0, allowance: usize::MAX, unknown }
    }

    /// The number of a predicate, whose clauses [`Reader::read_all`] will read.
    pub fn include(&mut self, predicate: PredicateRef) -> usize {
        *self.numbers.entry((predicate.module, predicate.functor)).or_insert_with(|| {
            self.program.push(Definition { predicate: Some(predicate), ..Definition::new(predicate.functor) });
            self.program.len() - 1
        })
    }

    /// Adds a predicate with the one clause `name(arguments...) :- goal`.
    pub fn add_query(&mut self, name: Atom, cells: &[Cell], arguments: &[Cell], goal: Cell) -> Result<usize, String> {
        let rules = self.rules(None, cells, arguments, goal)?;
        self.program.push(Definition { rules, ..Definition::new(Functor::new(name, arguments.len())) });
        Ok(self.program.len() - 1)
    }

    /// Reads the clauses, and finds the strata.
    pub fn read_all(&mut self) -> Result<Strata, String> {
        while let Some(definition) = self.program.get(self.done) {
            if let Some(predicate) = definition.predicate {
                self.read(self.done, predicate)?;
            }
            self.done += 1;
        }
        let strata = Strata::of(&self.program).map_err(|cycle| {
            let names: Vec<_> = cycle.predicates.iter().map(|&at| format!("{:?}", self.program[at].functor)).collect();
            let place = place(cycle.rule.origin.as_ref().and_then(|origin| origin.clause));
            format!("{place}: a cycle through negation: {} -> \\+ {}", names[0], names[1..].join(" -> "))
        })?;
        let is_moded: Vec<bool> = self.program.iter().map(|definition| definition.best.is_some()).collect();
        for (caller, definition) in self.program.iter_mut().enumerate() {
            for rule in &mut definition.rules {
                change_calls(&mut rule.body, &mut |call| {
                    call.is_strict |= is_moded[call.relation] && !strata.are_together(caller, call.relation);
                });
            }
        }
        Ok(strata)
    }

    fn read(&mut self, number: usize, predicate: PredicateRef) -> Result<(), String> {
        let count = predicate.clauses.count();
        self.allowance = self.allowance.checked_sub(count).ok_or("there are too many clauses")?;
        self.program[number].best = best_column(predicate)?;
        let (mut facts, mut rules) = (Vec::with_capacity(count * self.program[number].width()), Vec::new());
        for clause in predicate.clauses.living() {
            let (cells, arguments, origin) = (clause.cells(), clause.arguments(), Some((predicate, clause)));
            match clause.kind() {
                ClauseKind::FlatFact if !arguments.iter().any(|argument| argument.is_var()) => {
                    facts.extend_from_slice(if arguments.is_empty() { &[Cell::TRUE] } else { arguments });
                }
                ClauseKind::Fact if !self.for_tabling && arguments.iter().all(|&term| walk::is_ground(cells, term)) => {
                    facts.extend(arguments.iter().filter_map(|&term| self.pool.import(cells, term)));
                }
                ClauseKind::Matching => return Err(format!("{}: a rule with => is not Datalog", place(origin))),
                _ if self.for_tabling && rules.len() > MOST_BRANCHES => return Err("there are too many rules".into()),
                _ => rules.extend(self.rules(origin, cells, arguments, clause.body())?),
            }
        }
        (self.program[number].facts, self.program[number].rules) = (facts, rules);
        Ok(())
    }

    fn rules(
        &mut self,
        clause: Option<(PredicateRef, Clause)>,
        cells: &[Cell],
        arguments: &[Cell],
        body: Cell,
    ) -> Result<Vec<Rule>, String> {
        let (mut text, mut terms) = (Text { cells, variables: Vec::new(), subterms: 0 }, Vec::new());
        let located = |problem: String| format!("{}: {problem}", place(clause));
        let head = padded(self.args(&mut text, arguments, &mut terms, 0).map_err(located)?);
        let module = clause.map_or(Atom::USER, |(predicate, _)| predicate.module);
        let branches =
            self.goal(&mut text, module, body, 0).and_then(|body| both(body, vec![terms])).map_err(located)?;
        let variables = text.variables.len();
        let in_head: Vec<bool> = (0..variables).map(|variable| head.contains(&Arg::Var(variable))).collect();
        let origin = Some(Arc::new(Origin { clause, variables: text.variables }));
        let rule = |mut body: Vec<Literal>| {
            find_shared(&mut body, &in_head);
            Rule { head: head.clone(), body, variables, origin: origin.clone() }
        };
        Ok(branches.into_iter().map(rule).collect())
    }

    fn args(
        &self,
        text: &mut Text,
        terms: &[Cell],
        goals: &mut Vec<Literal>,
        depth: usize,
    ) -> Result<Vec<Arg>, String> {
        terms.iter().map(|&term| self.arg(text, term, goals, depth)).collect()
    }

    fn arg(&self, text: &mut Text, term: Cell, goals: &mut Vec<Literal>, depth: usize) -> Result<Arg, String> {
        let term = text.visit(term, depth)?;
        if term.is_var() {
            let known = text.variables.iter().position(|&known| known == term);
            return Ok(known.map_or_else(|| text.add_variable(term), Arg::Var));
        } else if !term.is_pointer() {
            return Ok(Arg::Value(term));
        } else if self.for_tabling {
            return Err("an argument is not a plain constant".into());
        } else if let Some(value) = self.pool.import(text.cells, term) {
            return Ok(Arg::Value(value));
        }
        let whole = text.add_variable(Cell::NIL);
        self.structure(text, whole, term, goals, depth)?;
        Ok(whole)
    }

    fn structure(
        &self,
        text: &mut Text,
        whole: Arg,
        term: Cell,
        goals: &mut Vec<Literal>,
        depth: usize,
    ) -> Result<(), String> {
        let cells = text.cells;
        let parts = self.args(text, cells.arguments(term), goals, depth + 1)?;
        goals.extend(cells.functor(term).map(|functor| Literal::Term(whole, functor.name(), parts)));
        Ok(())
    }

    fn unification(&self, text: &mut Text, a: Cell, b: Cell, depth: usize) -> Result<Vec<Literal>, String> {
        let ((a, b), mut goals) = (if text.is_pattern(a) { (b, a) } else { (a, b) }, Vec::new());
        let first = self.arg(text, a, &mut goals, depth)?;
        if text.is_pattern(b) && !self.for_tabling {
            self.structure(text, first, b, &mut goals, depth)?;
        } else {
            let second = self.arg(text, b, &mut goals, depth)?;
            goals.push(Literal::Equal(first, second));
        }
        Ok(goals)
    }

    fn expression(&self, text: &mut Text, term: Cell, depth: usize) -> Result<Expression, String> {
        let (cells, term) = (text.cells, text.visit(term, depth)?);
        match cells.functor(term) {
            Some(function) if arith::is_function(function) => {
                let operands = cells.arguments(term).iter().map(|&operand| self.expression(text, operand, depth + 1));
                Ok(Expression::Apply(function, operands.collect::<Result<_, _>>()?))
            }
            Some(other) if text.is_pattern(term) => Err(format!("{other:?} is not an arithmetic function")),
            _ => self.arg(text, term, &mut Vec::new(), depth).map(Expression::Leaf),
        }
    }

    fn goal(&mut self, text: &mut Text, module: Atom, goal: Cell, depth: usize) -> Result<Branches, String> {
        let (cells, program) = (text.cells, &self.host.world.program);
        let (module, goal) = strip_module(cells, module, text.visit(goal, depth)?);
        let functor = cells.callable(goal).ok_or("a goal is not callable")?;
        let (name, arguments, mut goals) = (functor.name().text(), cells.arguments(goal), Vec::new());
        let predicate = program.predicate(module, functor);
        let definition = program.definition(predicate);
        let own = definition.filter(|definition| !program.is_library(definition.module));
        let mut part = |term: Cell| self.goal(text, module, term, depth + 1);
        match (name, arguments) {
            (",", &[a, b]) => return both(part(a)?, part(b)?),
            (";" | "|", &[a, b]) => return limited([part(a)?, part(b)?].concat()),
            _ if own.is_some() => {}
            ("true", []) => return Ok(vec![Vec::new()]),
            ("fail" | "false", []) => return Ok(vec![vec![Literal::Not(Vec::new(), Vec::new())]]),
            ("\\+" | "not" | "tnot", &[inner]) => {
                let branches = part(inner)?;
                return self.negation(branches, name == "tnot" && self.for_tabling);
            }
            ("=", &[a, b]) => return Ok(vec![self.unification(text, a, b, depth)?]),
            ("\\=", &[a, b]) if text.is_pattern(a) || text.is_pattern(b) => {
                return self.negation(vec![self.unification(text, a, b, depth)?], false);
            }
            ("is", &[result, value]) => {
                let is = Literal::Is(self.arg(text, result, &mut goals, depth)?, self.expression(text, value, depth)?);
                return Ok(vec![[vec![is], goals].concat()]);
            }
            (_, &[a, b]) if let Some((is_arithmetic, accepted)) = comparison(name) => {
                let test = if is_arithmetic {
                    Literal::Compare(accepted, self.expression(text, a, depth)?, self.expression(text, b, depth)?)
                } else {
                    Literal::Order(
                        accepted,
                        self.arg(text, a, &mut goals, depth)?,
                        self.arg(text, b, &mut goals, depth)?,
                    )
                };
                return Ok(vec![[goals, vec![test]].concat()]);
            }
            _ if definition.is_some()
                || (self.host.is_built_in)(functor)
                || library_of(functor).is_some()
                || matches!(name, "!" | "->" | "*->" | "call" | ":") =>
            {
                return Err(format!("{functor:?} is not Datalog"));
            }
            _ if self.for_tabling => return Err(format!("{functor:?} is not defined")),
            _ if !self.unknown.contains(&functor) => self.unknown.push(functor),
            _ => {}
        }
        let predicate = own.unwrap_or(predicate);
        if !predicate.meta_arguments().is_empty() {
            return Err(format!("the meta-predicate {functor:?} is not Datalog"));
        }
        let args = padded(self.args(text, arguments, &mut goals, depth)?);
        goals.insert(0, Literal::Call(Call { relation: self.include(predicate), args, is_strict: false }));
        limited(vec![goals])
    }

    /// `is_tabled` demands what `tnot/1` does: one tabled goal, with no variables when it is called.
    fn negation(&self, branches: Branches, is_tabled: bool) -> Result<Branches, String> {
        let is_tabled_call = |goals: &[Literal]| {
            matches!(goals, [Literal::Call(call)]
                if self.program[call.relation].predicate.is_some_and(|predicate| predicate.is(Property::Tabled)))
        };
        if is_tabled && !matches!(&branches[..], [goals] if is_tabled_call(goals)) {
            return Err("tnot/1 needs a tabled goal".into());
        }
        let negated = |mut goals: Vec<Literal>| {
            change_calls(&mut goals, &mut |call| call.is_strict = true);
            Literal::Not(if is_tabled { goals[0].variables() } else { Vec::new() }, goals)
        };
        limited(vec![branches.into_iter().map(negated).collect()])
    }
}

impl Text<'_> {
    fn visit(&mut self, term: Cell, depth: usize) -> Result<Cell, String> {
        self.subterms += 1;
        if depth > DEEPEST || self.subterms > MOST_SUBTERMS {
            Err(TOO_LARGE.into())
        } else {
            Ok(self.cells.deref(term))
        }
    }

    fn add_variable(&mut self, cell: Cell) -> Arg {
        self.variables.push(cell);
        Arg::Var(self.variables.len() - 1)
    }

    fn is_pattern(&self, term: Cell) -> bool {
        self.cells.deref(term).is_compound() && !walk::is_ground(self.cells, term)
    }
}

fn limited(branches: Branches) -> Result<Branches, String> {
    let fits = branches.len() <= MOST_BRANCHES && branches.iter().all(|goals| goals.len() <= MOST_GOALS);
    if fits { Ok(branches) } else { Err(TOO_LARGE.into()) }
}

fn both(first: Branches, second: Branches) -> Result<Branches, String> {
    if first.len() * second.len() > MOST_BRANCHES {
        return Err(TOO_LARGE.into());
    }
    limited(first.iter().flat_map(|a| second.iter().map(move |b| [&a[..], &b[..]].concat())).collect())
}

/// Whether a comparison evaluates its arguments, and what it accepts.
fn comparison(name: &str) -> Option<(bool, Accepted)> {
    let (less, equal, greater) = match name {
        "<" | "@<" => (true, false, false),
        "=<" | "@=<" => (true, true, false),
        ">" | "@>" => (false, false, true),
        ">=" | "@>=" => (false, true, true),
        "=:=" | "==" => (false, true, false),
        "=\\=" | "\\==" | "\\=" => (true, false, true),
        _ => return None,
    };
    Some((!name.starts_with(['@', '\\']) && name != "==", Accepted { less, equal, greater }))
}

fn best_column(predicate: PredicateRef) -> Result<Option<Best>, String> {
    let mut best = None;
    for (column, mode) in predicate.declarations().modes.iter().flat_map(|modes| modes.iter()).enumerate() {
        best = match (mode.as_atom().map(Atom::text), best) {
            (Some("index"), _) => best,
            (Some("min"), None) => Some(Best { column, keeps: Ordering::Less }),
            (Some("max"), None) => Some(Best { column, keeps: Ordering::Greater }),
            _ => {
                let place = place(predicate.clauses.living().next().map(|clause| (predicate, clause)));
                return Err(format!("{place}: the only table mode that Datalog has is one min or max"));
            }
        };
    }
    Ok(best)
}
