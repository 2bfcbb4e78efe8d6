//! The Basic Andorra rule, as a rewriting of clause bodies.
//!
//! A goal is *free* if it can run at any time with the same answers: unification, arithmetic, and
//! calls of predicates that are made only of free goals. Each such predicate has a *twin*, whose
//! clause selection suspends the call where the original would push a choicepoint, and whose body
//! calls twins and delays arithmetic that lacks its inputs.
//!
//! In any other body, each run of free goals becomes a *region*: the twins, and then a call that
//! solves whatever has suspended, branching on the leftmost. The store is empty again before the
//! next goal, so nothing runs early past a cut, a negation or an effect.

use std::sync::LazyLock;

use hashbrown::HashSet;

use crate::atom;
use crate::term::{Atom, Cell, Functor, Store, Terms};
use crate::wam::{Function, Relation};

/// Control nested deeper, and expressions that are larger, are left to run in Prolog's order.
const DEEPEST: usize = 32;
const LARGEST_EXPRESSION: usize = 256;

/// What a predicate call becomes under the rule.
#[derive(Clone, Copy)]
pub enum Twin {
    /// The module and name of the twin.
    Predicate(Atom, Atom),
    /// A free library predicate with no clauses to test. This one is called for it when leftmost.
    Leftmost(Atom),
}

pub trait Twins {
    /// `None` if a call in this module depends on order.
    fn twin(&self, module: Atom, functor: Functor) -> Option<Twin>;
}

enum Shape {
    /// Unification or `true`.
    Immediate,
    Arithmetic,
    Both([Cell; 2]),
    Either([Cell; 2]),
    /// An if-then-else whose condition is one comparison.
    Choose([Cell; 3]),
    Call(Functor),
    Ordered,
}

/// The relation of an arithmetic comparison.
#[inline]
pub fn relation_of(functor: Functor) -> Option<Relation> {
    static FUNCTORS: LazyLock<[Functor; 6]> =
        LazyLock::new(|| Relation::NAMES.map(|names| Functor::new(Atom::new(names.0), 2)));
    (functor.arity() == 2).then(|| FUNCTORS.iter().position(|&own| own == functor))?.map(|at| Relation(at as u8 + 1))
}

pub fn is_comparison(functor: Functor) -> bool {
    relation_of(functor).is_some()
}

/// The subterms of a term, unless there are very many.
fn subterms(terms: &(impl Terms + ?Sized), term: Cell, most: usize) -> Option<Vec<Cell>> {
    let (mut found, mut done) = (vec![terms.deref(term)], 0);
    while let Some(&next) = found.get(done) {
        found.extend(terms.arguments(next).iter().map(|&argument| terms.deref(argument)));
        done += 1;
        if found.len() > most {
            return None;
        }
    }
    Some(found)
}

fn shape(terms: &(impl Terms + ?Sized), goal: Cell) -> Shape {
    let Some(functor) = terms.callable(goal) else { return Shape::Ordered };
    let has_effect = |&term: &Cell| {
        terms.callable(term).is_some_and(|function| {
            matches!(function.name().text(), "random" | "random_float" | "cputime" | "realtime")
        })
    };
    let is_arithmetic =
        |goal| subterms(terms, goal, LARGEST_EXPRESSION).is_some_and(|parts| !parts.iter().any(has_effect));
    match (functor.name().text(), terms.arguments(goal)) {
        ("true", []) | ("=", [_, _]) => Shape::Immediate,
        (",", &[first, second]) => Shape::Both([first, second]),
        (";", &[first, second]) => match terms.matches(first, Atom::ARROW) {
            Some([test, then]) if terms.functor(test).is_some_and(is_comparison) && is_arithmetic(test) => {
                Shape::Choose([test, then, second])
            }
            Some(_) => Shape::Ordered,
            None => Shape::Either([first, second]),
        },
        (name, [_, _]) if name == "is" || is_comparison(functor) => {
            if is_arithmetic(goal) {
                Shape::Arithmetic
            } else {
                Shape::Ordered
            }
        }
        // Run early, the `fail` of a failure-driven loop would skip the work that the loop is there for.
        ("!" | "fail" | "false", []) | (":" | "->" | "*->" | "|", [_, _]) => Shape::Ordered,
        _ => Shape::Call(functor),
    }
}

/// The predicates that a body calls, if it is free provided that they are.
pub fn calls_of(terms: &(impl Terms + ?Sized), body: Cell) -> Option<Vec<Functor>> {
    let (mut calls, mut pending) = (Vec::new(), vec![(body, 0)]);
    for _ in 0..=terms.cells().len() {
        let Some((goal, depth)) = pending.pop() else { return Some(calls) };
        match shape(terms, goal) {
            _ if depth > DEEPEST => return None,
            Shape::Immediate | Shape::Arithmetic => {}
            Shape::Both([first, second]) => pending.extend([(second, depth), (first, depth + 1)]),
            Shape::Either([first, second]) | Shape::Choose([_, first, second]) => {
                pending.extend([(second, depth + 1), (first, depth + 1)])
            }
            Shape::Call(functor) => calls.push(functor),
            Shape::Ordered => return None,
        }
    }
    None
}

pub struct Rewriter<'a, S> {
    pub store: &'a mut S,
    pub module: Atom,
    pub twins: &'a dyn Twins,
    /// Its regions are entered whatever the strategy.
    pub is_forced: bool,
    /// The variables met so far in a clause. `None` for a goal that was built at run time.
    pub seen: Option<HashSet<Cell>>,
}

impl<S: Store> Rewriter<'_, S> {
    fn system(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        let goal = self.store.goal(name, arguments);
        self.store.compound(Atom::COLON, &[Atom::SYSTEM.into(), goal])
    }

    fn all(&mut self, goals: Vec<Cell>) -> Cell {
        goals
            .into_iter()
            .rev()
            .reduce(|rest, goal| self.store.compound(Atom::COMMA, &[goal, rest]))
            .unwrap_or(Cell::TRUE)
    }

    fn choose(&mut self, [test, then, otherwise]: [Cell; 3]) -> Cell {
        let first = self.store.compound(Atom::ARROW, &[test, then]);
        self.store.compound(Atom::SEMICOLON, &[first, otherwise])
    }

    fn conjuncts(&self, body: Cell) -> Option<Vec<Cell>> {
        let (mut goals, mut pending) = (Vec::new(), vec![body]);
        for _ in 0..=self.store.cells().len() {
            let Some(goal) = pending.pop() else { return Some(goals) };
            match self.store.matches(goal, Atom::COMMA) {
                Some([first, second]) => pending.extend([second, first]),
                None => goals.push(self.store.deref(goal)),
            }
        }
        None
    }

    pub fn note_variables(&mut self, term: Cell) {
        if let Some(seen) = &mut self.seen {
            match subterms(self.store, term, 1 << 14) {
                Some(parts) => seen.extend(parts.into_iter().filter(|part| part.is_var())),
                None => self.seen = None,
            }
        }
    }

    /// The body of a twin, for a body that is free.
    pub fn twin_body(&mut self, body: Cell) -> Cell {
        let goals = self.conjuncts(body).expect("a free body is finite");
        let goals = goals.into_iter().map(|goal| self.twin_goal(goal)).collect();
        self.all(goals)
    }

    fn twin_goal(&mut self, goal: Cell) -> Cell {
        match shape(self.store, goal) {
            Shape::Arithmetic => self.when_known(goal, goal, goal),
            Shape::Either(branches) => {
                let branches = branches.map(|branch| {
                    let counted = vec![self.system(atom!("$branch"), &[]), self.twin_body(branch)];
                    self.all(counted)
                });
                let either = self.store.compound(Atom::SEMICOLON, &branches);
                let later = self.store.compound(Atom::COLON, &[self.module.into(), either]);
                self.system(atom!("$delay"), &[later])
            }
            Shape::Choose([test, then, otherwise]) => {
                let parts = [test, self.twin_body(then), self.twin_body(otherwise)];
                let now = self.choose(parts);
                let later = self.store.compound(Atom::COLON, &[self.module.into(), now]);
                self.when_known(test, now, later)
            }
            Shape::Call(functor) => {
                let arguments = self.store.arguments(goal).to_vec();
                match self.twins.twin(self.module, functor).expect("a free goal has a twin") {
                    Twin::Predicate(module, name) => {
                        let call = self.store.goal(name, &arguments);
                        self.store.compound(Atom::COLON, &[module.into(), call])
                    }
                    Twin::Leftmost(name) => {
                        let later = self.system(name, &arguments);
                        self.system(atom!("$delay"), &[later])
                    }
                }
            }
            Shape::Immediate | Shape::Both(_) | Shape::Ordered => goal,
        }
    }

    /// `now` if the inputs of an arithmetic goal are integers on which it cannot raise an error, and
    /// otherwise the delaying of `later`.
    fn when_known(&mut self, arithmetic: Cell, now: Cell, later: Cell) -> Cell {
        let delayed = self.system(atom!("$delay"), &[later]);
        let is_assignment = self.store.functor(arithmetic).is_some_and(|functor| !is_comparison(functor));
        let inputs = &self.store.arguments(arithmetic)[usize::from(is_assignment)..];
        let parts: Vec<Cell> =
            inputs.iter().flat_map(|&input| subterms(self.store, input, LARGEST_EXPRESSION)).flatten().collect();
        let (mut variables, mut divisors) = (Vec::new(), Vec::new());
        for part in parts {
            use Function::*;
            match self.store.functor(part).map(Function::of) {
                None if part.is_var() => variables.extend((!variables.contains(&part)).then_some(part)),
                None if part.as_small().is_some() => {}
                Some(Some(Add | Subtract | Multiply | And | Or | Xor | Min | Max | Negate | Abs | Value)) => {}
                Some(Some(Quotient | FloorDivide | Modulo | Remainder)) => divisors.push(self.store.arguments(part)[1]),
                _ => return delayed,
            }
        }
        let mut tests: Vec<Cell> =
            variables.into_iter().map(|variable| self.store.compound(atom!("integer"), &[variable])).collect();
        // Inner divisors come later among the subterms, and must be tested first.
        for divisor in divisors.into_iter().rev() {
            if self.store.deref(divisor).as_small().is_none_or(|value| value == 0) {
                tests.push(self.store.compound(atom!("=\\="), &[divisor, Cell::small(0)]));
            }
        }
        let tests = self.all(tests);
        self.choose([tests, now, delayed])
    }

    /// A body with its runs of free goals made into regions.
    pub fn regions(&mut self, body: Cell, depth: usize) -> Cell {
        let Some(goals) = self.conjuncts(body).filter(|_| depth < DEEPEST) else { return body };
        let calls: Vec<Option<usize>> = goals.iter().map(|&goal| self.free_calls(goal)).collect();
        let (mut result, mut at) = (Vec::new(), 0);
        while at < goals.len() {
            let end = at + calls[at..].iter().take_while(|calls| calls.is_some()).count();
            let checks =
                goals[end..].iter().take_while(|&&goal| self.store.matches::<2>(goal, atom!("\\=")).is_some()).count();
            if end - at + checks > 1 && calls[at..end].iter().any(|&calls| calls > Some(0)) {
                result.push(self.region(&goals[at..end], &goals[end..end + checks]));
                goals[at..end].iter().for_each(|&goal| self.note_variables(goal));
                at = end;
            } else {
                result.push(self.inside(goals[at], depth + 1));
                self.note_variables(goals[at]);
                at += 1;
            }
        }
        self.all(result)
    }

    /// How many calls a goal makes, if it is free.
    fn free_calls(&self, goal: Cell) -> Option<usize> {
        let calls = calls_of(self.store, goal)?;
        calls.iter().all(|&call| self.twins.twin(self.module, call).is_some()).then_some(calls.len())
    }

    /// The `\=` goals that follow a region stay where they are, as their answer depends on order.
    /// But sides that have become identical stay so, and that may fail the region early.
    fn region(&mut self, goals: &[Cell], checks: &[Cell]) -> Cell {
        let plain = self.all(goals.to_vec());
        let older = self.seen.as_ref().zip(subterms(self.store, plain, 1 << 14)).map(|(seen, parts)| {
            let mut listed = HashSet::new();
            parts.into_iter().filter(|part| seen.contains(part) && listed.insert(*part)).collect::<Vec<_>>()
        });
        let older = older.map_or(plain, |variables| self.store.list(&variables));
        let undelayed = [self.system(atom!("$no_attributes"), &[]), self.system(atom!("$unattributed"), &[older])];
        let undelayed = self.choose([undelayed[0], Cell::TRUE, undelayed[1]]);
        let tests =
            if self.is_forced { vec![undelayed] } else { vec![self.system(atom!("$under_andorra"), &[]), undelayed] };

        let mut twins: Vec<Cell> = goals.iter().map(|&goal| self.twin_goal(goal)).collect();
        twins.extend(checks.iter().map(|&check| self.system(atom!("$delay"), &[check])));
        twins.push(self.system(atom!("$solve_store"), &[]));
        let parts = [self.all(tests), self.all(twins), plain];
        self.choose(parts)
    }

    /// A goal with regions made inside those of its arguments that are goals.
    fn inside(&mut self, goal: Cell, depth: usize) -> Cell {
        let Some(functor) = self.store.functor(goal) else { return goal };
        let positions = match (functor.name().text(), functor.arity()) {
            (";" | "|" | "->" | "*->" | "forall", 2) => 0..2,
            ("\\+" | "once" | "call", 1) => 0..1,
            ("findall", 3) => 1..2,
            _ => return goal,
        };
        let mut arguments = self.store.arguments(goal).to_vec();
        for at in positions {
            // The left of an if-then-else must keep its shape.
            let is_condition = [Atom::ARROW, Atom::SOFT_ARROW]
                .iter()
                .any(|&arrow| self.store.matches::<2>(arguments[at], arrow).is_some());
            arguments[at] =
                if is_condition { self.inside(arguments[at], depth) } else { self.regions(arguments[at], depth) };
        }
        self.store.compound(functor.name(), &arguments)
    }
}
