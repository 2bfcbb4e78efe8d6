//! From a body to a tree of goals.
//!
//! Every control construct becomes a list of branches, each with an optional condition. Negation,
//! `once/1`, `ignore/1`, `forall/2` and `findall/3` are such branches too, so the search inside them
//! is ordinary choicepoints. A cut names the variable that holds its level.

use super::{Surroundings, constraints, loops};
use crate::atom;
use crate::term::{Atom, Cell, Functor, Store, TermBuf, Terms};
use crate::wam::{Relation, Target, TypeTest};

/// Control constructs nested deeper than this are interpreted, which bounds our recursion.
const DEEPEST: usize = 48;
/// A body with more goals times variables than this is interpreted, since every call would have a
/// map of the live variables.
const LARGEST: usize = 1 << 24;
/// The most arguments that a call can have.
const MAX_ARITY: usize = 1024;

#[derive(Debug)]
pub enum Goal {
    Call(Target, Vec<Cell>),
    Unify(Cell, Cell),
    Is(Cell, Cell),
    Compare(Relation, Cell, Cell),
    Order(Relation, Cell, Cell),
    Test(TypeTest, Cell),
    /// A pure built-in, and whether it may bind a variable.
    Inline(Functor, Vec<Cell>, bool),
    Arg([Cell; 3]),
    Cut(Cell),
    /// Notes the level for the cuts of a goal that is opaque to cut.
    Mark(Cell),
    Fail,
    /// The last branch has no condition.
    Branches(Vec<Branch>),
}

#[derive(Debug, Default)]
pub struct Branch {
    pub condition: Option<Condition>,
    pub body: Vec<Goal>,
    /// The choicepoint that leads past this branch is bookkeeping, and must not be stolen.
    pub fixed: bool,
}

#[derive(Debug)]
pub struct Condition {
    pub goals: Vec<Goal>,
    /// The level for cuts inside the condition.
    pub level: Cell,
    pub soft: bool,
}

/// The goals of a body, and the variable that stands for the level of the clause's cut.
pub fn read_body(terms: &mut TermBuf, module: Atom, body: Cell, surroundings: &dyn Surroundings) -> (Vec<Goal>, Cell) {
    let level = terms.fresh_var();
    let depth = if is_too_large(terms) { DEEPEST + 1 } else { 0 };
    (Reader { terms, surroundings }.body(body, Scope { module, level, depth }), level)
}

/// An estimate from above: control constructs in data count as goals too.
fn is_too_large(terms: &TermBuf) -> bool {
    let goals = terms.0.iter().filter(|cell| cell.as_functor().is_some_and(is_control)).count();
    goals.saturating_mul(terms.count_variables()) > LARGEST
}

#[derive(Clone, Copy)]
struct Scope {
    module: Atom,
    level: Cell,
    depth: usize,
}

struct Reader<'a> {
    terms: &'a mut TermBuf,
    surroundings: &'a dyn Surroundings,
}

fn is_disjunction(functor: Functor) -> bool {
    matches!((functor.name(), functor.arity()), (Atom::SEMICOLON | Atom::BAR, 2))
}

fn is_control(functor: Functor) -> bool {
    is_disjunction(functor)
        || matches!((functor.name(), functor.arity()), (Atom::COMMA | Atom::ARROW | Atom::SOFT_ARROW, 2))
}

/// Whether calling a term would raise no type error before it starts.
pub(super) fn is_body(terms: &TermBuf, body: Cell) -> bool {
    let mut pending = vec![body];
    while let Some(goal) = pending.pop() {
        match terms.callable(goal) {
            Some(functor) if is_control(functor) => pending.extend(terms.arguments(goal)),
            None if !terms.deref(goal).is_var() => return false,
            _ => {}
        }
    }
    true
}

fn plain(body: Vec<Goal>) -> Branch {
    Branch { body, ..Branch::default() }
}

fn system_call(name: Atom, arguments: Vec<Cell>) -> Goal {
    Goal::Call(Target::Predicate(Atom::SYSTEM, Functor::new(name, arguments.len())), arguments)
}

impl Reader<'_> {
    fn body(&mut self, body: Cell, scope: Scope) -> Vec<Goal> {
        let mut goals = Vec::new();
        if scope.depth > DEEPEST {
            return vec![system_call(atom!("$interpret"), vec![body, scope.module.into(), scope.level])];
        }
        let mut pending = vec![(body, scope.module)];
        while let Some((goal, module)) = pending.pop() {
            let goal = self.terms.deref(goal);
            if let Some([first, second]) = self.terms.matches(goal, Atom::COMMA) {
                pending.extend([(second, module), (first, module)]);
            } else if let Some([qualifier, inner]) = self.terms.matches(goal, Atom::COLON)
                && let Some(module) = qualifier.as_atom()
                && is_body(self.terms, inner)
            {
                pending.push((inner, module));
            } else {
                self.goal(goal, Scope { module, depth: scope.depth + 1, ..scope }, &mut goals);
            }
        }
        goals
    }

    fn goal(&mut self, goal: Cell, scope: Scope, goals: &mut Vec<Goal>) {
        let is_plain = |functor: &Functor| *functor != Functor::new(Atom::COLON, 2) && functor.arity() <= MAX_ARITY;
        let Some(functor) = self.terms.callable(goal).filter(is_plain) else {
            return goals.push(Goal::Call(Target::Closure(scope.module), vec![goal]));
        };
        if is_control(functor) {
            return goals.push(self.branches(goal, scope));
        }
        let arguments: Vec<Cell> =
            self.terms.arguments(goal).iter().map(|&argument| self.terms.deref(argument)).collect();
        let is_standard = self.surroundings.is_standard(scope.module, functor);
        if is_standard && let Some(known) = self.known(functor, &arguments, scope) {
            return goals.extend(known);
        }
        if is_standard && let Some(faster) = loops::rewrite(self.terms, scope.module, goal, self.surroundings) {
            return goals.extend(self.body(faster, scope));
        }
        let call = Goal::Call(Target::Predicate(scope.module, functor), arguments);
        let Some(shortcuts) = is_standard.then(|| constraints::shortcuts(self.terms, goal)).flatten() else {
            return goals.push(call);
        };
        let scope = Scope { module: Atom::SYSTEM, ..scope };
        let branch = |(test, then)| Branch {
            condition: Some(self.condition(test, false, scope)),
            ..plain(self.body(then, scope))
        };
        goals.push(Goal::Branches(shortcuts.into_iter().map(branch).chain([plain(vec![call])]).collect()));
    }

    fn branches(&mut self, mut rest: Cell, scope: Scope) -> Goal {
        let mut branches = Vec::new();
        loop {
            let choice = self.terms.functor(rest).filter(|&functor| is_disjunction(functor));
            let split = choice.and_then(|functor| self.terms.matches(rest, functor.name()));
            let first = split.map_or(rest, |[first, _]| first);
            let hard = self.terms.matches(first, Atom::ARROW).map(|parts| (parts, false));
            branches.push(
                match hard.or_else(|| self.terms.matches(first, Atom::SOFT_ARROW).map(|parts| (parts, true))) {
                    Some(([condition, then], soft)) => Branch {
                        condition: Some(self.condition(condition, soft, scope)),
                        ..plain(self.body(then, scope))
                    },
                    None => plain(self.body(first, scope)),
                },
            );
            match split {
                Some([_, second]) => rest = second,
                None => break,
            }
        }
        if branches.last().is_some_and(|last| last.condition.is_some()) {
            branches.push(plain(vec![Goal::Fail]));
        }
        Goal::Branches(branches)
    }

    fn condition(&mut self, condition: Cell, soft: bool, scope: Scope) -> Condition {
        let level = self.terms.fresh_var();
        Condition { goals: self.body(condition, Scope { level, ..scope }), level, soft }
    }

    fn choose(&mut self, condition: Cell, then: Vec<Goal>, otherwise: Vec<Goal>, scope: Scope) -> Goal {
        let condition = Some(self.condition(condition, false, scope));
        Goal::Branches(vec![Branch { condition, ..plain(then) }, plain(otherwise)])
    }

    fn opaque(&mut self, goal: Cell, scope: Scope) -> Vec<Goal> {
        let Condition { mut goals, level, .. } = self.condition(goal, false, scope);
        goals.insert(0, Goal::Mark(level));
        goals
    }

    /// Collects `template` for each answer of `goal` in a bag of this kind, and then runs `close`.
    fn collect(&mut self, kind: Cell, template: Cell, goal: Cell, result: [Cell; 2], scope: Scope) -> Vec<Goal> {
        let mut body = self.opaque(goal, scope);
        body.extend([Goal::Inline(Functor::new(atom!("$bag_add"), 1), vec![template], true), Goal::Fail]);
        let close = system_call(atom!("$bag_close"), result.to_vec());
        let branches = vec![Branch { fixed: true, ..plain(body) }, plain(vec![close])];
        vec![system_call(atom!("$bag_open"), vec![kind, result[0]]), Goal::Branches(branches)]
    }

    /// The goals that replace a call of a built-in that the compiler knows.
    fn known(&mut self, functor: Functor, arguments: &[Cell], scope: Scope) -> Option<Vec<Goal>> {
        let name = functor.name().text();
        let callable = |goal: Cell| is_body(self.terms, goal);
        let goal = match (name, arguments) {
            ("true", []) => return Some(vec![]),
            ("fail" | "false", []) => Goal::Fail,
            ("!", []) => Goal::Cut(scope.level),
            ("$delay", [_]) => Goal::Inline(functor, arguments.to_vec(), true),
            ("$under_andorra" | "$no_attributes" | "$branch", []) | ("$unattributed", [_]) => {
                Goal::Inline(functor, arguments.to_vec(), false)
            }
            ("$level", &[level]) if level.is_var() => Goal::Mark(level),
            ("$cut", &[level]) if level.is_var() => Goal::Cut(level),
            ("=", &[left, right]) => Goal::Unify(left, right),
            ("is", &[result, expression]) => Goal::Is(result, expression),
            ("arg", &[position, term, value]) => Goal::Arg([position, term, value]),
            ("functor" | "compare", [_, _, _]) | ("char_code", [_, _]) => {
                Goal::Inline(functor, arguments.to_vec(), true)
            }
            ("\\=", [_, _]) | ("is_list" | "string" | "ground", [_]) => {
                Goal::Inline(functor, arguments.to_vec(), false)
            }
            ("\\+" | "not", &[goal]) if callable(goal) => self.choose(goal, vec![Goal::Fail], vec![], scope),
            ("once", &[goal]) if callable(goal) => self.choose(goal, vec![], vec![Goal::Fail], scope),
            ("ignore", &[goal]) if callable(goal) => self.choose(goal, vec![], vec![], scope),
            ("forall", &[each, action]) if callable(each) && callable(action) => {
                let (each, fails) =
                    (self.terms.compound(Atom::CALL, &[each]), self.terms.compound(Atom::NOT, &[action]));
                let counterexample = self.terms.compound(Atom::COMMA, &[each, fails]);
                self.choose(counterexample, vec![Goal::Fail], vec![], scope)
            }
            ("findall", &[template, goal, list]) if callable(goal) => {
                return Some(self.collect(atom!("list").into(), template, goal, [list, Cell::NIL], scope));
            }
            ("findall", &[template, goal, list, tail]) if callable(goal) => {
                return Some(self.collect(atom!("list").into(), template, goal, [list, tail], scope));
            }
            ("$reduce", &[kind, template, goal, result]) if callable(goal) => {
                return Some(self.collect(kind, template, goal, [result, Cell::NIL], scope));
            }
            ("call", &[goal]) if !goal.is_var() && callable(goal) && !self.has_variable_goal(goal) => {
                return Some(self.opaque(goal, scope));
            }
            ("call", [_, ..]) => Goal::Call(Target::Closure(scope.module), arguments.to_vec()),
            (_, &[value]) => Goal::Test(TypeTest::ALL.iter().find(|test| test.1 == name)?.0, value),
            (_, &[left, right]) => {
                let at = Relation::NAMES
                    .iter()
                    .position(|&(arithmetic, standard)| name == arithmetic || name == standard)?;
                let make = if name == Relation::NAMES[at].0 { Goal::Compare } else { Goal::Order };
                make(Relation(at as u8 + 1), left, right)
            }
            _ => return None,
        };
        Some(vec![goal])
    }

    /// `call/1` reads such a goal only once the variable is bound, perhaps to a cut.
    fn has_variable_goal(&self, body: Cell) -> bool {
        let mut pending = vec![body];
        while let Some(goal) = pending.pop() {
            match self.terms.callable(goal) {
                Some(functor) if is_control(functor) => pending.extend(self.terms.arguments(goal)),
                Some(_) => {}
                None => return true,
            }
        }
        false
    }
}
