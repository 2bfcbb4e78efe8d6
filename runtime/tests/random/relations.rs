//! Random predicates that are free of order, whose goals the Andorra rule suspends and runs early.
//!
//! In Prolog's order, all arithmetic has its inputs. An output may be bound at the call, or by a later
//! goal that runs early.

use crate::generator::{Callable, Generator, Scope, plain};
use crate::program::Goal;

impl Generator {
    /// Adds some relations, and a predicate that searches them.
    pub fn relations(&mut self) {
        let mut known = Vec::new();
        for number in 0..1 + self.below(3) {
            let mut relation = Callable { name: format!("r{number}#"), calls: 0, answers: 0 };
            for _ in 0..1 + self.below(3) {
                relation.answers += self.relation_clause(&relation.name, &known);
            }
            known.push(relation);
        }
        let mut scope = Scope::with(&["Key"], &["T"]);
        let (mut goals, answers) = self.free_goals(&mut scope, &known, 4, 40);
        if self.chance(40) {
            goals.push(plain(format!("{} \\= {}", self.integer(&scope), self.integer(&scope)), 1).goal);
        }
        goals.push(plain(format!("Out is {}", self.expression(&scope)), 1).goal);
        self.program.clauses.push(("related#(Key, T, _, Out)".into(), Goal::All(goals)));
        self.predicates.push(Callable { name: "related#".into(), calls: answers / 2, answers: answers.div_ceil(2) });
    }

    /// Adds a clause for `name(+Integer, ?Integer, ?Term)`. Returns an estimate of its answers.
    fn relation_clause(&mut self, name: &str, known: &[Callable]) -> usize {
        let mut scope = Scope::with(&[], &["T"]);
        let key = if self.chance(20) { self.below(3).to_string() } else { self.declare(&mut scope.integers) };
        let term = match self.below(8) {
            0 => format!("g({}, T)", self.below(3)),
            1 => format!("[{key}|T]"),
            _ => "T".into(),
        };
        let guard = self.chance(35).then(|| plain(self.comparison(&scope), 1).goal);
        let count = self.below(3);
        let (goals, answers) = self.free_goals(&mut scope, known, count, 4);
        let head = format!("{name}({key}, {}, {term})", self.integer(&scope));
        self.program.clauses.push((head, Goal::All(guard.into_iter().chain(goals).collect())));
        answers
    }

    fn comparison(&mut self, scope: &Scope) -> String {
        let relation = self.pick(&["=<", ">=", "=\\=", "=\\=", "< 2 +", "> -3 +"]);
        format!("{} {relation} {}", self.integer(scope), self.integer(scope))
    }

    /// A run of free goals with at most about `most` answers, and an estimate of those.
    fn free_goals(&mut self, scope: &mut Scope, known: &[Callable], count: usize, most: usize) -> (Vec<Goal>, usize) {
        let (mut goals, mut answers) = (Vec::new(), 1);
        for _ in 0..count {
            let (text, times) = self.free_goal(scope, known, most / answers);
            goals.push(plain(text, times).goal);
            answers *= times;
        }
        (goals, answers)
    }

    fn free_goal(&mut self, scope: &mut Scope, known: &[Callable], most: usize) -> (String, usize) {
        let [a, b, c] = [(); 3].map(|()| self.integer(scope));
        let (test, value, term) = (self.comparison(scope), self.expression(scope), self.pick(&scope.terms));
        let fitting: Vec<_> = known.iter().filter(|relation| relation.answers <= most).collect();
        let kind = self.below(20);
        if kind < 2 {
            return (test, 1);
        }
        let x = if self.chance(12) { self.integer(scope) } else { self.declare(&mut scope.integers) };
        let list = self.fresh();
        match kind {
            2..=9 if !fitting.is_empty() => {
                let relation = self.pick(&fitting);
                let term = if self.chance(50) { term } else { self.declare(&mut scope.terms) };
                (format!("{}({a}, {x}, {term})", relation.name), relation.answers)
            }
            2 | 10 if most >= 3 => (format!("member({x}, [{a}, {b}, {c}])"), 3),
            3 | 11 if most >= 3 => (format!("select({x}, [{a}, {b}, {c}], {list}), rising({list})"), 3),
            4 | 12 if most >= 3 => (format!("between(0, 2, {x})"), 3),
            5 | 13 if most >= 3 => (format!("down(2, {x})"), 3),
            14 if most >= 3 => (format!("append(_, [{x}|_], [{a}, {b}, {c}])"), 3),
            15 if most >= 2 => (format!("shuffled([{a}, {b}, 5], {list}), rising({list}), {list} = [_, {x}|_]"), 2),
            6 | 16 if most >= 2 => (format!("( {x} = {a} ; {test}, {x} is {value} )"), 2),
            7 | 17 => (format!("( {test} -> {x} = {a} ; {x} is {value} )"), 1),
            18 => (format!("{x} = {a}, {term} = g({x}, {})", self.declare(&mut scope.terms)), 1),
            _ => (format!("{x} is {value}"), 1),
        }
    }
}
