//! From goals to instructions on virtual places.
//!
//! Each source variable has one place for the whole clause, and the emitter tracks whether it has a
//! value yet. All jumps go forwards. A condition made only of tests branches directly; any other
//! pushes a choicepoint. A test that follows a possible binding is preceded by a wake point.

use hashbrown::HashMap;

use super::control::{Branch, Condition, Goal};
use crate::atom;
use crate::term::{Atom, Cell, Functor, TermBuf, Terms};
use crate::wam::{Function, Instruction as I, Label, Live, Operand, Place, Relation, Target, TypeTest};

/// Deeper parts of an expression are built on the heap and evaluated from there.
const DEEPEST_EXPRESSION: usize = 12;

pub(super) struct Emitter<'a> {
    pub terms: &'a TermBuf,
    pub code: Vec<I>,
    pub checks_occurrences: bool,
    /// A binding may have woken a goal since the last wake point.
    pub may_have_bound: bool,
    places: HashMap<Cell, Place>,
    has_value: Vec<bool>,
    /// The places that have a value, in the order in which they got it.
    given: Vec<u32>,
    labels: u32,
    clause_level: Cell,
    /// The machine still holds the clause's cut level, as no call or choicepoint has intervened.
    level_is_at_hand: bool,
}

/// The code, and how many places it uses. The first places are the arguments.
pub fn emit_clause(
    terms: &TermBuf,
    arguments: &[Cell],
    goals: &[Goal],
    level: Cell,
    checks_occurrences: bool,
) -> (Vec<I>, usize) {
    let mut emitter = Emitter {
        terms,
        code: Vec::new(),
        checks_occurrences,
        may_have_bound: false,
        places: HashMap::new(),
        has_value: vec![true; arguments.len()],
        given: Vec::new(),
        labels: 0,
        clause_level: level,
        level_is_at_hand: true,
    };
    let mut to_unify = Vec::new();
    for (i, &argument) in arguments.iter().enumerate() {
        let (argument, place) = (terms.deref(argument), Place::Virtual(i as u32));
        if !argument.is_var() || emitter.places.try_insert(argument, place).is_err() {
            to_unify.push((place, argument));
        }
    }
    let level = emitter.define(level);
    emitter.code.push(I::GetLevel(level));
    for (place, argument) in to_unify {
        emitter.get(place, argument);
    }
    emitter.goals(goals, true);
    (emitter.code, emitter.has_value.len())
}

fn number(place: Place) -> usize {
    match place {
        Place::Virtual(n) => n as usize,
        Place::X(_) | Place::Y(_) => unreachable!("registers are allocated later"),
    }
}

impl Emitter<'_> {
    pub fn temporary(&mut self) -> Place {
        self.has_value.push(false);
        Place::Virtual(self.has_value.len() as u32 - 1)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// The place of a variable that has a value.
    pub fn value_of(&self, variable: Cell) -> Option<Place> {
        self.places.get(&variable).copied().filter(|&place| self.has_value[number(place)])
    }

    /// Whether a dereferenced term is a variable at its first occurrence.
    pub fn is_new(&self, term: Cell) -> bool {
        term.is_var() && self.value_of(term).is_none()
    }

    /// The place of a variable that the next instruction gives its value.
    pub fn define(&mut self, variable: Cell) -> Place {
        let place = self.places.get(&variable).copied().unwrap_or_else(|| self.temporary());
        self.places.insert(variable, place);
        self.give(number(place) as u32);
        place
    }

    fn give(&mut self, place: u32) {
        self.has_value[place as usize] = true;
        self.given.push(place);
    }

    /// Runs `emit` for one of several paths, and returns the places that got a value on it.
    pub fn aside(&mut self, emit: impl FnOnce(&mut Self)) -> Vec<u32> {
        let before = self.given.len();
        emit(self);
        let given = self.given.split_off(before);
        given.iter().for_each(|&place| self.has_value[place as usize] = false);
        given
    }

    pub fn wake(&mut self) {
        if std::mem::take(&mut self.may_have_bound) {
            self.code.push(I::Wake(Live::default()));
        }
    }

    /// With `last`, the goals end the clause.
    fn goals(&mut self, goals: &[Goal], last: bool) {
        for (i, goal) in goals.iter().enumerate() {
            let last = last && i + 1 == goals.len();
            match goal {
                Goal::Call(target, arguments) => self.call(*target, arguments, last),
                Goal::Branches(branches) => self.branches(branches, last),
                _ => {
                    self.simple(goal, None);
                    continue;
                }
            }
            if last {
                return;
            }
        }
        if last {
            self.code.push(I::Proceed { deallocate: false });
        }
    }

    fn call(&mut self, target: Target, arguments: &[Cell], last: bool) {
        let arguments: Vec<Operand> = arguments.iter().map(|&argument| self.operand(argument)).collect();
        let arity = arguments.len();
        self.code.push(if last {
            I::Execute { target, arity, arguments, deallocate: false }
        } else {
            I::Call { target, arity, arguments, live: Live::default() }
        });
        (self.may_have_bound, self.level_is_at_hand) = (false, false);
    }

    fn simple(&mut self, goal: &Goal, otherwise: Option<Label>) {
        if !matches!(goal, Goal::Unify(..) | Goal::Cut(_)) {
            self.wake();
        }
        let instruction = match *goal {
            Goal::Unify(left, right) => return self.unify(left, right),
            Goal::Is(result, expression) => return self.assign(result, expression),
            Goal::Arg(arguments) => return self.arg(arguments),
            Goal::Compare(relation, left, right) => {
                let [left, right] = [left, right].map(|side| self.expression(side, Some(relation), 0));
                let (relation, left, right) = self.arrange(relation, left, right);
                I::Compare { relation, left, right, otherwise }
            }
            Goal::Order(relation, left, right) => {
                let [left, right] = [left, right].map(|side| self.operand(side));
                let (relation, left, right) = self.arrange(relation, left, right);
                I::Order { relation, left, right, otherwise }
            }
            Goal::Test(test, value) => I::Test { test, value: self.place(value), otherwise },
            Goal::Inline(builtin, ref arguments, binds) => {
                self.may_have_bound = binds;
                I::Inline {
                    builtin,
                    arguments: arguments.iter().map(|&argument| self.operand(argument)).collect(),
                    otherwise,
                    live: Live::default(),
                }
            }
            Goal::Cut(level) => {
                self.may_have_bound = false;
                let at_hand = level == self.clause_level && self.level_is_at_hand;
                I::Cut((!at_hand).then(|| self.place(level)), Live::default())
            }
            Goal::Mark(level) => I::GetChoice(self.define(level)),
            Goal::Fail => otherwise.map_or(I::Fail, I::Jump),
            Goal::Call(..) | Goal::Branches(_) => unreachable!("not a simple goal"),
        };
        self.code.push(instruction);
    }

    /// Puts a constant on the right, where instructions take one.
    fn arrange(&mut self, relation: Relation, left: Operand, right: Operand) -> (Relation, Place, Operand) {
        match (left, right) {
            (Operand::Constant(constant), Operand::Place(place)) if constant.as_atom().is_none() => {
                (relation.mirrored(), place, left)
            }
            _ => (relation, self.in_place(left), right),
        }
    }

    fn arg(&mut self, [position, term, value]: [Cell; 3]) {
        if self.is_new(position) {
            let target = Target::Predicate(Atom::SYSTEM, Functor::new(atom!("arg"), 3));
            return self.call(target, &[position, term, value], false);
        }
        let (position, term) = (self.operand(position), self.place(term));
        self.deliver(value, |to| I::Arg { to, position, term, live: Live::default() });
    }

    /// Emits the instruction that computes a value, and unifies the value with `result`.
    fn deliver(&mut self, result: Cell, compute: impl FnOnce(Place) -> I) {
        let is_new = self.is_new(result);
        let to = if is_new { self.define(result) } else { self.temporary() };
        self.code.push(compute(to));
        if !is_new {
            self.get(to, result);
        }
    }

    fn assign(&mut self, result: Cell, expression: Cell) {
        let (function, left, right) = self.step(expression, None, 0).unwrap_or_else(|| {
            let value = self.place(expression);
            (Function::Value, value, Operand::Constant(Cell::small(0)))
        });
        self.deliver(result, |to| I::Compute { function, to, left, right, within: None });
    }

    /// An operand that holds the expression's value, or a term that evaluates to it.
    fn expression(&mut self, expression: Cell, within: Option<Relation>, depth: usize) -> Operand {
        let Some((function, left, right)) = self.step(expression, within, depth) else {
            return self.operand(expression);
        };
        let to = self.temporary();
        self.code.push(I::Compute { function, to, left, right, within });
        Operand::Place(to)
    }

    /// Emits all but the outermost function of an expression, if that has an instruction.
    fn step(&mut self, expression: Cell, within: Option<Relation>, depth: usize) -> Option<(Function, Place, Operand)> {
        let function = Function::of(self.terms.functor(expression)?).filter(|_| depth < DEEPEST_EXPRESSION)?;
        let arguments = self.terms.arguments(expression);
        let left = self.expression(arguments[0], within, depth + 1);
        let right = arguments
            .get(1)
            .map_or(Operand::Constant(Cell::small(0)), |&right| self.expression(right, within, depth + 1));
        Some(match (left, right) {
            (Operand::Constant(constant), Operand::Place(place))
                if matches!(function, Function::Add | Function::Multiply) && constant.as_atom().is_none() =>
            {
                (function, place, left)
            }
            _ => (function, self.in_place(left), right),
        })
    }

    /// Whether goals bind nothing that exists already and leave no choicepoint. With `defining`,
    /// they may give new variables a value.
    fn are_tests(&self, goals: &[Goal], defining: bool) -> bool {
        let mut defined = Vec::new();
        goals.iter().all(|goal| {
            let inputs: &[Cell] = match goal {
                Goal::Compare(_, left, right) | Goal::Order(_, left, right) => &[*left, *right],
                Goal::Test(TypeTest::Var, value) if defining && self.is_new(*value) && !defined.contains(value) => &[],
                Goal::Test(_, value) => &[*value],
                Goal::Inline(_, arguments, false) => arguments,
                Goal::Is(result, expression) if defining && self.is_new(*result) && !defined.contains(result) => {
                    defined.push(*result);
                    &[*expression]
                }
                Goal::Fail => &[],
                Goal::Branches(branches) => return self.are_committed_tests(branches),
                _ => return false,
            };
            inputs.iter().all(|&input| self.has_only(input, &defined))
        })
    }

    /// A disjunction of tests can be a plain branch, as a condition commits to its first answer.
    fn are_committed_tests(&self, branches: &[Branch]) -> bool {
        branches.iter().all(|branch| {
            branch.condition.as_ref().is_none_or(|condition| !condition.soft && self.are_tests(&condition.goals, false))
                && self.are_tests(&branch.body, false)
        })
    }

    /// Whether a small term has no new variable but those listed.
    fn has_only(&self, term: Cell, defined: &[Cell]) -> bool {
        let mut pending = vec![term];
        for _ in 0..256 {
            let Some(term) = pending.pop().map(|term| self.terms.deref(term)) else { return true };
            if self.is_new(term) && !defined.contains(&term) {
                return false;
            }
            pending.extend(self.terms.arguments(term));
        }
        false
    }

    fn tests(&mut self, goals: &[Goal], otherwise: Label) {
        for goal in goals {
            if matches!(*goal, Goal::Test(TypeTest::Var, value) if self.is_new(value)) {
                continue;
            }
            let Goal::Branches(branches) = goal else {
                self.simple(goal, Some(otherwise));
                continue;
            };
            let end = self.label();
            for branch in branches {
                let next = self.label();
                match &branch.condition {
                    Some(condition) => {
                        self.tests(&condition.goals, next);
                        self.tests(&branch.body, otherwise);
                    }
                    None => self.tests(&branch.body, next),
                }
                self.code.extend([I::Jump(end), I::Label(next)]);
            }
            self.code.extend([I::Jump(otherwise), I::Label(end)]);
        }
    }

    /// Whether a branch's condition starts by asking for the type of a variable that is new.
    fn is_never_taken(&self, branch: &Branch) -> bool {
        let goals = branch.condition.iter().flat_map(|condition| &condition.goals);
        let mut tests = goals.take_while(|goal| matches!(goal, Goal::Test(..)));
        tests.any(|goal| matches!(*goal, Goal::Test(test, value) if test != TypeTest::Var && self.is_new(value)))
    }

    fn branches(&mut self, branches: &[Branch], last: bool) {
        let branches: Vec<&Branch> = branches.iter().filter(|branch| !self.is_never_taken(branch)).collect();
        self.wake();
        let before = std::mem::take(&mut self.code);
        let (mut paths, mut entry) = (Vec::new(), None);
        let (mut at_hand, mut at_hand_after, mut bound_after) = (self.level_is_at_hand, true, false);
        for (i, branch) in branches.iter().enumerate() {
            self.code.extend(entry.take());
            (self.may_have_bound, self.level_is_at_hand) = (false, at_hand);
            let given = self.aside(|emitter| {
                entry = (i + 1 < branches.len()).then(|| emitter.enter(branch));
                emitter.goals(&branch.body, last);
            });
            at_hand &= !matches!(entry, Some(I::Else(..)));
            at_hand_after &= self.level_is_at_hand;
            bound_after |= self.may_have_bound;
            paths.push((std::mem::take(&mut self.code), given));
        }
        (self.code, self.may_have_bound, self.level_is_at_hand) = (before, bound_after, at_hand_after);
        if last {
            return self.code.extend(paths.into_iter().flat_map(|(code, _)| code));
        }

        // What has a value on one path must have one on all. Those not used later are dead code.
        let mut all: Vec<u32> = paths.iter().flat_map(|(_, given)| given).copied().collect();
        all.sort_unstable();
        all.dedup();
        let end = self.label();
        for (code, mut given) in paths {
            given.sort_unstable();
            self.code.extend(code);
            let missing = all.iter().filter(|place| given.binary_search(place).is_err());
            self.code.extend(missing.map(|&place| I::Fresh(Place::Virtual(place))));
            self.code.push(I::Jump(end));
        }
        self.code.push(I::Label(end));
        all.into_iter().for_each(|place| self.give(place));
    }

    /// Emits the way into a branch that is not the last, and returns the start of the next one.
    fn enter(&mut self, branch: &Branch) -> I {
        let otherwise = self.label();
        let push = I::Try { otherwise, stealable: !branch.fixed };
        match &branch.condition {
            None => self.code.push(push),
            Some(Condition { goals, soft: false, .. }) if self.are_tests(goals, true) => {
                self.tests(goals, otherwise);
                return I::Label(otherwise);
            }
            Some(Condition { goals, level, soft }) => {
                let (outer, inner) = (self.temporary(), self.define(*level));
                self.code.extend([I::GetChoice(outer), push, I::GetChoice(inner)]);
                self.goals(goals, false);
                if *soft {
                    self.wake();
                }
                self.code.push(if *soft { I::SoftCut(inner) } else { I::Cut(Some(outer), Live::default()) });
                self.may_have_bound = false;
            }
        }
        I::Else(otherwise, Live::default(), branch.condition.is_some())
    }
}
