//! The magic-sets rewriting, after which bottom-up evaluation derives only what a query needs.
//!
//! A predicate gets a version for each pattern of bound arguments that it is called with, and a
//! magic predicate holds the values of those arguments. The version's rules start with a call of
//! the magic predicate, and the goals before each call in a body make a rule for it.

use hashbrown::HashMap;

use super::planning::arrange;
use super::rules::{Arg, Call, Definition, Literal, Rule, padded};
use super::strata::Strata;
use crate::term::{Atom, Cell, Functor};

/// A predicate of many arguments can have more patterns than are worth making.
const MOST_PREDICATES: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Options {
    /// Goals run from left to right, as in Prolog, and the rewriting fails if one lacks an input.
    pub as_written: bool,
    /// A negated predicate is evaluated for all arguments. That always leaves the program stratified.
    pub whole_strata: bool,
}

#[derive(Clone, Copy)]
struct Version {
    relation: usize,
    /// None if all of the predicate is needed, whatever else is derived.
    magic: Option<usize>,
}

/// The negated predicate that it serves, if any, the predicate, and which arguments are bound. Each
/// negated predicate has versions of its own, so that they need not wait for its callers.
type Demand = (Option<usize>, usize, Vec<bool>);

struct Rewriter<'a> {
    source: &'a [Definition],
    options: Options,
    program: Vec<Definition>,
    versions: HashMap<Demand, Version>,
    queue: Vec<(Demand, Version)>,
}

pub struct Rewritten {
    pub program: Vec<Definition>,
    pub strata: Strata,
    /// The predicate that has the answers, and perhaps other facts too.
    pub answers: usize,
}

/// Takes the facts from `source` if it succeeds. `query` has the value of each bound argument.
pub fn rewrite(source: &mut [Definition], goal: usize, query: &[Option<Cell>], options: Options) -> Option<Rewritten> {
    let input = |original: &Definition| Definition {
        predicate: original.predicate,
        is_input: true,
        ..Definition::new(original.functor)
    };
    let program = source.iter().map(input).collect();
    let mut rewriter = Rewriter { source, options, program, versions: HashMap::new(), queue: Vec::new() };
    let root = rewriter.version((None, goal, query.iter().map(Option::is_some).collect()), true);
    if let Some(magic) = root.magic {
        rewriter.program[magic].facts = query.iter().flatten().copied().collect();
    }
    while let Some((demand, version)) = rewriter.queue.pop() {
        rewriter.define(&demand, version).filter(|()| rewriter.program.len() < source.len() + MOST_PREDICATES)?;
    }
    let mut program = rewriter.program;
    let strata = Strata::of(&program).ok()?;
    for (input, original) in program.iter_mut().zip(source) {
        input.facts = std::mem::take(&mut original.facts);
    }
    Some(Rewritten { program, strata, answers: root.relation })
}

fn selected(args: &[Arg], pattern: &[bool]) -> Vec<Arg> {
    padded(args.iter().zip(pattern).filter(|(_, is_bound)| **is_bound).map(|(arg, _)| *arg).collect())
}

fn call(relation: usize, args: Vec<Arg>) -> Literal {
    Literal::Call(Call { relation, args, is_strict: false })
}

impl Rewriter<'_> {
    fn add(&mut self, name: &str, arity: usize) -> usize {
        self.program.push(Definition::new(Functor::new(Atom::new(name), arity)));
        self.program.len() - 1
    }

    /// `is_certain` if the call is made whatever is derived.
    fn version(&mut self, demand: Demand, is_certain: bool) -> Version {
        let (context, predicate, pattern) = &demand;
        let whole = self.versions.get(&(*context, *predicate, vec![false; pattern.len()]));
        if let Some(&version) = whole.filter(|whole| whole.magic.is_none()).or(self.versions.get(&demand)) {
            return version;
        }
        let Definition { functor, best, .. } = self.source[*predicate];
        let count = pattern.iter().filter(|&&is_bound| is_bound).count();
        let letters: String = pattern.iter().map(|&is_bound| if is_bound { 'b' } else { 'f' }).collect();
        let (own, is_whole) = (functor.name().text(), is_certain && count == 0);
        let name = if is_whole || letters.is_empty() { own.to_owned() } else { format!("{own}_{letters}") };
        let relation = self.add(&name, functor.arity());
        self.program[relation].best = best;
        let version = Version { relation, magic: (!is_whole).then(|| self.add(&format!("magic_{name}"), count)) };
        self.versions.insert(demand.clone(), version);
        self.queue.push((demand, version));
        version
    }

    fn define(&mut self, (context, predicate, pattern): &Demand, version: Version) -> Option<()> {
        let source = self.source;
        let original = &source[*predicate];
        let guard = |head: &[Arg]| Vec::from_iter(version.magic.map(|magic| call(magic, selected(head, pattern))));
        if !original.facts.is_empty() {
            let head = padded((0..pattern.len()).map(Arg::Var).collect());
            let body = [guard(&head), vec![call(*predicate, head.clone())]].concat();
            self.program[version.relation].rules.push(Rule { head, body, variables: pattern.len(), origin: None });
        }
        for rule in &original.rules {
            let (mut body, mut bound) = (guard(&rule.head), vec![false; rule.variables]);
            body.iter().for_each(|guard| guard.bind(&mut bound));
            self.extend(&mut body, &rule.body, &mut bound, rule, *context)?;
            rule.head.iter().all(|arg| arg.is_bound(&bound)).then_some(())?;
            self.program[version.relation].rules.push(Rule { body, ..rule.clone() });
        }
        Some(())
    }

    /// Appends goals to a body, with each call directed to the version that it needs.
    fn extend(
        &mut self,
        body: &mut Vec<Literal>,
        goals: &[Literal],
        bound: &mut [bool],
        rule: &Rule,
        context: Option<usize>,
    ) -> Option<()> {
        let goals: Vec<&Literal> = goals.iter().collect();
        for goal in if self.options.as_written { goals } else { arrange(goals, bound, true) } {
            goal.missing(bound).is_none().then_some(())?;
            let rewritten = match goal {
                Literal::Call(call) if self.source[call.relation].is_derived() => {
                    Literal::Call(Call { relation: self.demand(call, body, bound, rule, context)?, ..call.clone() })
                }
                Literal::Not(shared, inner) => {
                    let start = body.len();
                    self.extend(body, inner, &mut bound.to_vec(), rule, context)?;
                    Literal::Not(shared.clone(), body.split_off(start))
                }
                _ => goal.clone(),
            };
            rewritten.bind(bound);
            body.push(rewritten);
        }
        Some(())
    }

    /// The version for a call, which is told of the arguments that the goals `before` it give.
    fn demand(
        &mut self,
        call: &Call,
        before: &[Literal],
        bound: &[bool],
        rule: &Rule,
        context: Option<usize>,
    ) -> Option<usize> {
        let Definition { functor, best, .. } = self.source[call.relation];
        let is_whole = call.is_strict && self.options.whole_strata;
        let mut pattern: Vec<bool> = call.args[..functor.arity()].iter().map(|arg| arg.is_bound(bound)).collect();
        // The best value is the best of all, not of those that the caller would accept.
        if best.is_some_and(|best| std::mem::take(&mut pattern[best.column])) && self.options.as_written {
            return None;
        }
        pattern.iter_mut().for_each(|is_bound| *is_bound &= !is_whole);
        let head = selected(&call.args, &pattern);
        let context = if call.is_strict { Some(call.relation) } else { context };
        let version = self.version((context, call.relation, pattern), is_whole || before.is_empty());
        let (magic, head) = match version.magic {
            Some(magic) => (magic, head),
            // Prolog would raise the errors of these goals even if the call then failed.
            None if self.options.as_written && before.iter().any(Literal::may_raise) => {
                (self.add("checked", 0), padded(Vec::new()))
            }
            None => return Some(version.relation),
        };
        let mut body = before.to_vec();
        // Negated goals stand here as plain ones. Only a best value need be final.
        for literal in &mut body {
            if let Literal::Call(call) = literal {
                call.is_strict &= self.program[call.relation].best.is_some();
            }
        }
        self.program[magic].rules.push(Rule { head, body, ..rule.clone() });
        Some(version.relation)
    }
}
