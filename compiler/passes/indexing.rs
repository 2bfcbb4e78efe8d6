//! Choosing among a predicate's clauses without a choicepoint, where that can be done.
//!
//! Switches on the arguments narrow the clauses down. Then each clause's leading test is tried on
//! the arguments themselves, before any unification. A choicepoint is pushed only if a clause is
//! still possible, is not certain to cut, and has a rival that its test does not exclude.

use hashbrown::{HashMap, HashSet};

use super::ClauseSource;
use crate::term::{Atom, Cell, Functor, Tag, Terms};
use crate::wam::{Guard, Next, Probe, Relation, Step, TypeTest};

/// A predicate with more clauses is always looked up in its table.
pub const MOST_CLAUSES: usize = 64;
/// A longer chain is looked up in the table, if some argument could shorten it.
const LONGEST_CHAIN: usize = 8;
const SWITCHED_ARGUMENTS: usize = 8;
const MOST_STEPS: usize = 512;

/// What selection knows of a clause.
#[derive(Default)]
pub struct Outline {
    /// The constant, functor or box header of each leading argument, if it has one.
    keys: Vec<Option<Cell>>,
    guard: Option<Guard>,
    /// The clause reaches a cut with no binding, once its guard holds and its keys have matched.
    commits: bool,
}

impl Outline {
    pub fn of(clause: ClauseSource) -> Outline {
        let cells = clause.cells;
        let key = |&argument: &Cell| {
            let argument = cells.deref(argument);
            match argument.tag() {
                Tag::Ref | Tag::Attributed => None,
                Tag::List => Some(Functor::CONS.cell()),
                Tag::Struct | Tag::Boxed => Some(cells[argument.index()]),
                Tag::Symbol | Tag::Float | Tag::Int => Some(argument),
            }
        };
        let keys = clause.arguments.iter().take(SWITCHED_ARGUMENTS).map(key).collect();
        if clause.matching {
            return Outline { keys, ..Outline::default() };
        }

        let mut probes = HashMap::new();
        let mut linear = true;
        let mut note = |term: Cell, probe| term.is_var() && probes.try_insert(term, probe).is_ok();
        for (i, &argument) in clause.arguments.iter().enumerate() {
            let argument = cells.deref(argument);
            let switched = i < SWITCHED_ARGUMENTS;
            match cells.functor(argument).filter(|functor| switched && functor.arity() <= 32) {
                Some(functor) => {
                    for (j, &part) in cells.arguments(argument).iter().enumerate() {
                        linear &= note(cells.deref(part), Probe::Inside(i as u32, functor, j as u32));
                    }
                }
                None => linear &= note(argument, Probe::Argument(i as u32)) || (switched && !argument.is_pointer()),
            }
        }

        let split = |body: Cell| cells.matches(body, Atom::COMMA).unwrap_or([cells.deref(body), Cell::TRUE]);
        let [first, rest] = split(clause.body);
        let guard = read_guard(cells, first, &probes);
        let after_guard = if guard.is_some() { split(rest)[0] } else { first };
        Outline { keys, guard, commits: linear && after_guard == Atom::CUT.into() }
    }

    fn key(&self, argument: usize) -> Option<Cell> {
        self.keys.get(argument).copied().flatten()
    }

    fn commits_given(&self, matched: u32) -> bool {
        self.commits && (0..self.keys.len()).all(|i| self.key(i).is_none() || matched >> i & 1 == 1)
    }
}

fn read_guard(cells: &[Cell], goal: Cell, probes: &HashMap<Cell, Probe>) -> Option<Guard> {
    let name = cells.functor(goal)?.name().text();
    let probe = |term: Cell| {
        let term = cells.deref(term);
        term.as_small().map(|_| Probe::Constant(term)).or_else(|| probes.get(&term).copied())
    };
    match *cells.arguments(goal) {
        [left, right] => {
            let relation = Relation(Relation::NAMES.iter().position(|names| names.0 == name)? as u8 + 1);
            Some(Guard::Compare(relation, probe(left)?, probe(right)?))
        }
        [value] => match probe(value)? {
            Probe::Argument(i) => Some(Guard::Test(TypeTest::ALL.iter().find(|test| test.1 == name)?.0, i)),
            _ => None,
        },
        _ => None,
    }
}

/// Whether `other` is false whenever `guard` is true.
fn excludes(guard: Guard, other: Option<Guard>) -> bool {
    let (Guard::Compare(relation, a, b), Some(Guard::Compare(rival, c, d))) = (guard, other) else { return false };
    ((a, b) == (c, d) && relation.0 & rival.0 == 0) || ((a, b) == (d, c) && relation.0 & rival.mirrored().0 == 0)
}

/// When selection leaves the choice to the predicate's table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TableUse {
    Never,
    ForLongChains,
    /// Instead of every choicepoint, for an Andorra twin.
    ForEveryChoice,
}

/// The steps, and where they start.
pub fn select(clauses: &[Outline], table_use: TableUse) -> (Vec<Step>, Next) {
    let mut selector =
        Selector { clauses, table_use, steps: Vec::new(), chains: HashMap::new(), retries: HashMap::new() };
    let start = selector.switch((0..clauses.len()).collect(), 0, 0);
    (selector.steps, start)
}

struct Selector<'a> {
    clauses: &'a [Outline],
    table_use: TableUse,
    steps: Vec<Step>,
    chains: HashMap<(Vec<usize>, u32), Next>,
    retries: HashMap<Vec<usize>, Next>,
}

impl Selector<'_> {
    fn add(&mut self, step: Step) -> Next {
        self.steps.push(step);
        Next::Step(self.steps.len() - 1)
    }

    fn keys(&self, group: &[usize], argument: usize) -> Vec<Cell> {
        let mut seen = HashSet::new();
        group.iter().filter_map(|&clause| self.clauses[clause].key(argument)).filter(|&key| seen.insert(key)).collect()
    }

    /// `matched` has a bit for each argument that is known to match every clause of the group.
    fn switch(&mut self, group: Vec<usize>, from: usize, matched: u32) -> Next {
        // A lone compound key on a later argument is most often an output, and not worth a test.
        let is_useful = |keys: &[Cell]| {
            keys.len() > 1 || keys.first().is_some_and(|key| matched == 0 || key.as_functor().is_none())
        };
        let found = (from..SWITCHED_ARGUMENTS)
            .map(|argument| (argument, self.keys(&group, argument)))
            .find(|(_, keys)| is_useful(keys));
        let commits = group
            .first()
            .is_some_and(|&first| self.clauses[first].guard.is_none() && self.clauses[first].commits_given(matched));
        let Some((argument, keys)) = found.filter(|_| group.len() > 1 && !commits && self.steps.len() < MOST_STEPS)
        else {
            return self.chain(&group, matched);
        };
        if self.table_use != TableUse::Never
            && from > 0
            && group.len() > LONGEST_CHAIN
            && keys.len() > LONGEST_CHAIN / 2
        {
            return Next::Table;
        }
        let mut narrowed = |key: Option<Cell>| {
            let agrees = |&clause: &usize| self.clauses[clause].key(argument).is_none_or(|own| Some(own) == key);
            self.switch(group.iter().copied().filter(agrees).collect(), argument + 1, matched | 1 << argument)
        };
        let cases = keys.into_iter().map(|key| (key, narrowed(Some(key)))).collect();
        let otherwise = narrowed(None);
        let unbound = self.switch(group, argument + 1, matched);
        self.add(Step::Switch { argument: argument as u32, unbound, cases, otherwise })
    }

    fn chain(&mut self, group: &[usize], matched: u32) -> Next {
        let (first, rest) = match *group {
            [] => return Next::Fail,
            [only] => return Next::Clause(only),
            [first, ref rest @ ..] => (first, rest),
        };
        let commits = self.clauses[first].commits_given(matched);
        let guard = self.clauses[first].guard;
        if commits && guard.is_none() {
            return Next::Clause(first);
        }
        if self.table_use != TableUse::Never && group.len() > 2 * LONGEST_CHAIN && guard.is_none() {
            return Next::Table;
        }
        if let Some(&known) = self.chains.get(&(group.to_vec(), matched)) {
            return known;
        }
        let mut start = self.attempt(first, rest);
        if let Some(guard) = guard {
            let rivals: Vec<usize> =
                rest.iter().copied().filter(|&rival| !commits && !excludes(guard, self.clauses[rival].guard)).collect();
            let holds = if rivals.len() == rest.len() { start } else { self.attempt(first, &rivals) };
            let fails = self.chain(rest, matched);
            start = self.add(Step::Guard { guard, holds, fails, unknown: start });
        }
        self.chains.insert((group.to_vec(), matched), start);
        start
    }

    fn attempt(&mut self, clause: usize, rivals: &[usize]) -> Next {
        let Some((&last, middle)) = rivals.split_last() else { return Next::Clause(clause) };
        if self.table_use == TableUse::ForEveryChoice {
            return Next::Table;
        }
        let mut alternative = self.shared(&rivals[middle.len()..], Step::Trust { clause: last });
        for (i, &clause) in middle.iter().enumerate().rev() {
            alternative = self.shared(&rivals[i..], Step::Retry { clause, alternative });
        }
        self.add(Step::Try { clause, alternative })
    }

    fn shared(&mut self, remaining: &[usize], step: Step) -> Next {
        if let Some(&known) = self.retries.get(remaining) {
            return known;
        }
        let next = self.add(step);
        self.retries.insert(remaining.to_vec(), next);
        next
    }
}
