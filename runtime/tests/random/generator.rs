//! Random programs: their predicates, control and searches. The other generators add to them.
//!
//! Every program ends. A predicate calls only those made before it, and each goal is made within a
//! budget of calls that is divided by the answers of the goals before it. Variables are typed, so
//! that errors are raised on purpose and no term is cyclic.

use crate::effects::Effect;
use crate::program::{Asking, Goal, Program};

/// The variables that a goal may use.
#[derive(Clone, Default)]
pub struct Scope {
    pub integers: Vec<String>,
    /// Unbound, or chains of `g/2` and list cells that end in a variable.
    pub terms: Vec<String>,
    /// Terms like [`NEW_BOX`], which are changed in place.
    pub boxes: Vec<String>,
    depth: usize,
    is_caught: bool,
}

impl Scope {
    /// These variables, and the box `B`.
    pub fn with(integers: &[&str], terms: &[&str]) -> Scope {
        let owned = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
        Scope { integers: owned(integers), terms: owned(terms), boxes: owned(&["B"]), ..Scope::default() }
    }
}

pub const NEW_BOX: &str = "box(0, 0, w(0, _), w(0, _), 0)";

/// A goal, with estimates of its calls and its answers.
pub struct Made {
    pub goal: Goal,
    pub calls: usize,
    pub answers: usize,
}

/// A goal with no sub-goals.
pub fn plain(text: String, answers: usize) -> Made {
    Made { goal: Goal::Form(text, Vec::new()), calls: answers, answers }
}

pub fn form<const N: usize>(text: String, parts: [Made; N], answers: usize) -> Made {
    let calls = 1 + parts.iter().map(|part| part.calls).sum::<usize>();
    Made { goal: Goal::Form(text, parts.map(|part| part.goal).into()), calls, answers }
}

/// A predicate, with estimates of its calls and its answers.
pub struct Callable {
    pub name: String,
    pub calls: usize,
    pub answers: usize,
}

pub struct Generator {
    state: u64,
    variables: usize,
    /// A program has only a few kinds of effect. With all of them, no task would get far.
    pub effects: Vec<Effect>,
    /// Those that are called as `name(+Integer, ?Term, +Box, -Integer)`.
    pub predicates: Vec<Callable>,
    table_size: usize,
    pub program: Program,
}

pub fn generate(seed: u64) -> Program {
    let program = Program { seed, dynamic: Vec::new(), clauses: Vec::new(), asking: Asking::Once };
    let state = seed.wrapping_mul(0x2545_F491_4F6C_DD1D);
    let mut g = Generator { state, variables: 0, effects: Vec::new(), predicates: Vec::new(), table_size: 0, program };
    g.effects = (0..g.below(5)).map(|_| g.pick(&Effect::ALL)).collect();
    g.effects.push(Effect::Output);
    g.facts();
    g.table();
    if g.chance(40) {
        g.relations();
    }
    if g.chance(40) {
        g.recursion();
    }
    (0..g.below(4)).for_each(|number| g.predicate(number));
    g.top();
    let limit = g.chance(40).then(|| 1 + g.below(12) as u64);
    g.program.asking = g.pick(&[Asking::Once, Asking::Count(limit), Asking::Answers(limit), Asking::Answers(limit)]);
    g.program
}

impl Generator {
    /// By SplitMix64, so that a seed means the same program everywhere.
    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn fresh(&mut self) -> String {
        self.variables += 1;
        format!("V{}", self.variables)
    }

    /// A new variable, which the goal being made must give the type of the list.
    pub fn declare(&mut self, list: &mut Vec<String>) -> String {
        list.push(self.fresh());
        list[list.len() - 1].clone()
    }

    /// Most often a recent one, which differs from branch to branch.
    pub fn integer(&mut self, scope: &Scope) -> String {
        let count = scope.integers.len();
        if count == 0 || self.chance(8) {
            return self.below(10).to_string();
        }
        scope.integers[self.below(count).max(self.below(count))].clone()
    }

    pub fn expression(&mut self, scope: &Scope) -> String {
        let (a, b) = (self.integer(scope), self.integer(scope));
        format!("({a} * {} + {b} + {}) mod {}", 1 + self.below(5), self.below(7), self.pick(&[7, 11, 13]))
    }

    /// A test that holds about once in so many times.
    pub fn rarely(&mut self, scope: &Scope, times: usize) -> String {
        format!("({} + {}) mod {times} =:= {}", self.integer(scope), self.integer(scope), self.below(times))
    }

    fn facts(&mut self) {
        for key in 0..self.pick(&[0, 3, 10]) {
            self.program.clauses.push((format!("set#({key})"), Goal::TRUE));
        }
        for key in 0..self.below(4) {
            self.program.clauses.push((format!("log#({key}, g({key}, _))"), Goal::TRUE));
        }
    }

    /// More clauses than are compiled into one procedure, so that thieves take ranges of them.
    fn table(&mut self) {
        self.table_size = 9 + self.below(6);
        let rules = self.pick(&[0, 15, 40]);
        for value in 0..self.table_size {
            let key = if self.chance(15) { "_".into() } else { self.below(3).to_string() };
            let body =
                self.pick(&["!", "X mod 3 =:= 0, !", "X > 4, !, fail", "X mod 2 =:= 0", "spin(3)", "down(1, _)"]);
            let body = if self.chance(rules) { Goal::All(vec![plain(body.into(), 1).goal]) } else { Goal::TRUE };
            self.program.clauses.push((format!("table#({key}, X, {value})"), body));
        }
        if self.chance(40) {
            self.program.dynamic.push("table#/3".into());
        }
    }

    fn predicate(&mut self, number: usize) {
        let mut callable = Callable { name: format!("p{number}#"), calls: 0, answers: 0 };
        for _ in 0..1 + self.below(3) {
            let mut scope = Scope { depth: 1, ..Scope::with(&[], &["T"]) };
            let key = if self.chance(25) { self.below(4).to_string() } else { self.declare(&mut scope.integers) };
            let term = if self.chance(15) { "g(_, T)" } else { "T" };
            let budget = self.pick(&[4, 10, 25]);
            let body = self.giving("Out", &scope, budget);
            (callable.calls, callable.answers) = (callable.calls + body.calls, callable.answers + body.answers);
            self.program.clauses.push((format!("{}({key}, {term}, B, Out)", callable.name), body.goal));
        }
        if self.chance(25) {
            self.program.dynamic.push(format!("{}/4", callable.name));
        }
        self.predicates.push(callable);
    }

    fn top(&mut self) {
        let mut scope = Scope::with(&[], &["T"]);
        let mut goals = vec![plain(format!("B = {NEW_BOX}"), 1).goal];
        let search = self.search(&mut scope, 12);
        let mut budget = self.pick(&[200, 400, 800]) / search.answers;
        goals.push(search.goal);
        if self.chance(50) {
            let call = self.call(&mut scope, budget);
            budget /= call.answers;
            goals.push(call.goal);
        }
        goals.push(self.body(&mut scope, budget).goal);
        let answer = format!("Answer = a({}, {}, B)", scope.integers.join("-"), self.pick(&scope.terms));
        goals.push(plain(answer, 1).goal);
        if self.chance(40) {
            goals.push(plain(format!("show(Answer), {}", self.rarely(&scope, 11)), 1).goal);
        }
        self.program.clauses.push(("top#(Answer)".into(), Goal::All(goals)));
    }

    fn body(&mut self, scope: &mut Scope, budget: usize) -> Made {
        let (mut goals, mut calls, mut answers) = (Vec::new(), 0, 1);
        for _ in 0..1 + self.below(3) + if scope.depth == 0 { 2 } else { 0 } {
            let made = self.goal(scope, budget.saturating_sub(calls) / answers);
            (calls, answers) = (calls + answers * made.calls, answers * made.answers);
            goals.push(made.goal);
            if calls >= budget {
                break;
            }
        }
        Made { goal: Goal::All(goals), calls, answers }
    }

    /// A body whose variables stay its own. Half of them start with a search.
    fn inner(&mut self, scope: &Scope, budget: usize) -> (Made, Scope) {
        let mut scope = Scope { depth: scope.depth + 1, ..scope.clone() };
        if budget < 4 || self.chance(50) {
            return (self.body(&mut scope, budget), scope);
        }
        let search = self.search(&mut scope, budget / 2);
        let rest = self.body(&mut scope, budget / search.answers);
        let (calls, answers) = (search.answers * (1 + rest.calls), search.answers * rest.answers);
        (Made { goal: Goal::All(vec![search.goal, rest.goal]), calls, answers }, scope)
    }

    pub fn nested(&mut self, scope: &Scope, budget: usize) -> Made {
        self.inner(scope, budget).0
    }

    /// Such a body, which then makes `result` an integer.
    pub fn giving(&mut self, result: &str, scope: &Scope, budget: usize) -> Made {
        let (body, scope) = self.inner(scope, budget);
        let last = plain(format!("{result} is {}", self.expression(&scope)), 1);
        Made { goal: Goal::All(vec![body.goal, last.goal]), ..body }
    }

    fn goal(&mut self, scope: &mut Scope, budget: usize) -> Made {
        let may_nest = budget >= 4 && scope.depth < 3;
        match self.below(20) {
            0..=4 if may_nest => self.control(scope, budget),
            5..=6 if may_nest => self.collection(scope, budget),
            7..=8 if budget >= 4 => self.search(scope, budget / 2),
            9..=11 => self.call(scope, budget),
            12 => self.pruning(scope),
            13..=14 => self.simple(scope),
            _ => {
                let effect = self.pick(&self.effects.clone());
                self.effect(effect, scope, if may_nest { budget } else { 0 })
            }
        }
    }

    fn call(&mut self, scope: &mut Scope, budget: usize) -> Made {
        let fitting: Vec<_> = (0..self.predicates.len()).filter(|&at| self.predicates[at].calls <= budget).collect();
        if fitting.is_empty() {
            return self.simple(scope);
        }
        let (at, key, cell) = (self.pick(&fitting), self.integer(scope), self.pick(&scope.boxes));
        let term = if self.chance(50) { self.pick(&scope.terms) } else { self.declare(&mut scope.terms) };
        let (result, is_direct) = (self.declare(&mut scope.integers), self.chance(85));
        let Callable { name, calls, answers } = &self.predicates[at];
        let start = if is_direct { format!("{name}({key}") } else { format!("call({name}({key})") };
        Made { calls: *calls, ..plain(format!("{start}, {term}, {cell}, {result})"), *answers) }
    }

    fn search(&mut self, scope: &mut Scope, most: usize) -> Made {
        let count = 2 + self.below(most.clamp(2, 12) - 1);
        let list = (0..count).map(|_| self.integer(scope)).collect::<Vec<_>>().join(", ");
        let (given, x) = (self.integer(scope), self.declare(&mut scope.integers));
        let text = match self.below(12) {
            0 => format!("member({x}, [{list}])"),
            1 => {
                let rest = self.fresh();
                format!("select({x}, [{list}], {rest}), sum_list({rest}, {})", self.declare(&mut scope.integers))
            }
            2 => format!("nth{}({x}, [{list}], {})", self.below(2), self.declare(&mut scope.integers)),
            3 => format!("down({}, {x})", count - 1),
            4 => format!("arg({x}, f({list}), _)"),
            5 => format!("build({count}, [], {x}s), member({x}, {x}s)"),
            6 => return plain(format!("( {x} = {given} ; {x} = {count} )"), 2),
            7 | 8 if most >= 9 => return plain(format!("table#(_, {given}, {x})"), self.table_size),
            9 if most >= 4 => return plain(format!("table#({}, {given}, {x})", self.below(3)), 5),
            _ => format!("between(1, {count}, {x})"),
        };
        plain(text, count)
    }

    pub fn simple(&mut self, scope: &mut Scope) -> Made {
        let (integer, term, other) = (self.integer(scope), self.pick(&scope.terms), self.pick(&scope.terms));
        let text = match self.below(12) {
            0 | 1 => format!("\\+ {}", self.rarely(scope, 4)),
            2 | 3 => return Made { calls: 4, ..plain(format!("spin({})", 1 + self.below(12)), 1) },
            4 => format!("{} = g({integer}, {term})", self.declare(&mut scope.terms)),
            5 => format!("build({}, {term}, {})", self.below(5), self.declare(&mut scope.terms)),
            6 | 7 => format!("( {term} = g({integer}, {}) -> true ; true )", self.declare(&mut scope.terms)),
            8 => format!("ignore(unify_with_occurs_check({term}, {other}))"),
            9 => format!("weigh({term}, {})", self.declare(&mut scope.integers)),
            10 => format!("copy_term({term}, {})", self.declare(&mut scope.terms)),
            _ => {
                let value = self.expression(scope);
                format!("{} is {value}", self.declare(&mut scope.integers))
            }
        };
        plain(text, 1)
    }

    fn pruning(&mut self, scope: &Scope) -> Made {
        let (times, value, term) = (3 + self.below(5), self.integer(scope), self.pick(&scope.terms));
        let action = match self.below(if scope.is_caught { 14 } else { 8 }) {
            0 => return plain("!".into(), 1),
            1..=5 => "!".into(),
            6 => "!, fail".into(),
            7..=11 => format!("throw(ball({}, {value}, {term}))", self.below(2)),
            _ => self.pick(&["_ is 1 // (X - X)", "atom_length(_, X)", "missing(X)"]).replace('X', &value),
        };
        plain(format!("( {} -> {action} ; true )", self.rarely(scope, times)), 1)
    }

    /// A goal that fails for some of its search, or all of it.
    fn condition(&mut self, scope: &Scope, budget: usize) -> (Made, Scope) {
        let (body, scope) =
            if self.chance(25) { (plain("true".into(), 1), scope.clone()) } else { self.inner(scope, budget) };
        let times = 2 + self.below(4);
        let test = plain(self.rarely(&scope, times), 1);
        let goal = Goal::All(vec![body.goal, test.goal]);
        (Made { goal, calls: body.calls, answers: body.answers.div_ceil(2) }, scope)
    }

    fn control(&mut self, scope: &mut Scope, budget: usize) -> Made {
        let (result, half) = (self.fresh(), budget / 2);
        let made = match self.below(12) {
            0 | 1 => {
                let parts = [self.giving(&result, scope, half), self.giving(&result, scope, half)];
                let answers = parts[0].answers + parts[1].answers;
                form(self.pick(&["( @ ; @ )", "( @ ; @ )", "call(( @ ; @ ))"]).into(), parts, answers)
            }
            kind @ 2..=5 => {
                let (condition, bound) = self.condition(scope, half);
                let (arrow, times) = if kind < 4 { ("->", 1) } else { ("*->", condition.answers) };
                let mut then = self.giving(&result, &bound, half / times);
                let otherwise = self.giving(&result, scope, half);
                then.calls *= times;
                let answers = otherwise.answers.max(times * then.answers);
                let text = self.pick(&["( @ ? @ ; @ )", "( @ ? @ ; @ )", "G$ = ( @ ? @ ; @ ), call(G$)"]);
                form(text.replace('?', arrow).replace('$', &result), [condition, then, otherwise], answers)
            }
            6 | 7 => {
                let text = self.pick(&["\\+ ( @ )", "\\+ \\+ ( @ )", "ignore(( @ ))", "( @, fail ; true )"]);
                return form(text.into(), [self.condition(scope, budget).0], 1);
            }
            8 => {
                let (each, bound) = self.inner(scope, half);
                let mut action = self.nested(&bound, half / each.answers);
                action.calls *= each.answers;
                return form("ignore(forall(( @ ), ( @ )))".into(), [each, action], 1);
            }
            9 => form("once(( @ ))".into(), [self.giving(&result, scope, budget)], 1),
            _ => {
                let caught = Scope { is_caught: true, ..scope.clone() };
                let mut body = self.inner(&caught, budget);
                let last = plain(format!("{result} is {}", self.expression(&body.1)), 1);
                body.0.goal = Goal::All(vec![body.0.goal, self.pruning(&body.1).goal, last.goal]);
                let (answers, recovery) = (body.0.answers + 1, self.nested(scope, 2));
                let catcher = self.pick(&["ball(_, $, E$)", "ball(_, $, E$)", "ball(0, $, E$)"]);
                let inner = format!("catch(( @ ), {catcher}, ( show(E$), @ ))");
                let text = format!("catch({inner}, error(F$, _), ( functor(F$, _, $) ))");
                form(text.replace('$', &result), [body.0, recovery], answers)
            }
        };
        scope.integers.push(result);
        made
    }

    fn collection(&mut self, scope: &mut Scope, budget: usize) -> Made {
        let (body, bound) = self.inner(scope, budget);
        let (x, y, term) = (self.integer(&bound), self.integer(&bound), self.pick(&bound.terms));
        let result = self.declare(&mut scope.integers);
        let text = match self.below(10) {
            0 | 1 => format!("findall({x}-{term}, ( @ ), L$), show(L$), length(L$, $)"),
            2 => format!("findall({x}, ( @ ), L$, [0]), L$ = [$|_]"),
            3 | 4 => {
                let answers = body.answers;
                return form(format!("findall({x}, ( @ ), L$), member($, L$)").replace('$', &result), [body], answers);
            }
            5 => "aggregate_all(count, ( @ ), $)".into(),
            6 => format!("aggregate_all(sum({x}), ( @ ), $)"),
            // A sum of floats depends on their order.
            7 => format!("aggregate_all(sum(0.1 * {x} + 0.01), ( @ ), S$), show(S$), $ is truncate(S$)"),
            8 => format!("( aggregate_all({}({x}), ( @ ), $) -> true ; $ = 0 )", self.pick(&["max", "min"])),
            _ => "( aggregate_all(?(X, Y), ( @ ), ?(_, $)) -> true ; $ = 0 )"
                .replace('?', self.pick(&["max", "min"]))
                .replace('X', &x)
                .replace('Y', &y),
        };
        form(text.replace('$', &result), [body], 1)
    }
}
