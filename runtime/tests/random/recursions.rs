//! Random determinate recursions, whose later goals are stolen.
//!
//! Their steps sometimes do what makes a thief give up, or makes its copy of the goal stale.

use crate::generator::{Callable, Generator, Scope, form, plain};
use crate::program::Goal;

impl Generator {
    /// Adds a recursion over a tree or a list, and a predicate that calls it.
    pub fn recursion(&mut self) {
        let step = self.step();
        let mut add = |head: &str, body: &[&str]| {
            let goals = body.iter().map(|&text| plain(text.into(), 1).goal).collect();
            self.program.clauses.push((head.into(), Goal::All(goals)));
        };
        add("tree#(0, Key, T, B, Pair, Out, R)", &["!", "step#(Key, T, B, Pair, Out, R)"]);
        add(
            "tree#(N, Key, T, B, P-Q, Out, R1+R2)",
            &[
                "M is N - 1, tree#(M, Key, T, B, P-Q, Left, R1)",
                "Next is Key + N, tree#(M, Next, T, B, Q-P, Right, R2)",
                "Out is (3 * Left + Right) mod 13",
            ],
        );
        add("list#([], _, _, _, [], [])", &[]);
        add(
            "list#([Key|Keys], T, B, P-Q, [Out|Outs], [R|Rs])",
            &["step#(Key, T, B, P-Q, Out, R)", "list#(Keys, T, B, Q-P, Outs, Rs)"],
        );
        self.program.clauses.push(("step#(Key, T, B, P-Q, Out, R)".into(), step));

        let size = 1 + self.below(3);
        let call = match self.below(2) {
            0 => format!("tree#({size}, Key, T, B, P-Q, Out, R)"),
            _ => format!("build({}, [Key], Keys), list#(Keys, T, B, P-Q, Outs, R), sum_list(Outs, Out)", 2 * size),
        };
        let goals = ["length(Pair, 2), Pair = [P, Q]".into(), call, "show(R-T-Pair)".into()];
        let body = Goal::All(goals.map(|text| plain(text, 1).goal).into());
        self.program.clauses.push(("recur#(Key, T, B, Out)".into(), body));
        self.predicates.push(Callable { name: "recur#".into(), calls: 4 << size, answers: 1 });
    }

    /// A body that makes the integer `Out` and the term `R`. `P` and `Q` are older variables.
    fn step(&mut self) -> Goal {
        let mut scope = Scope::with(&["Key"], &["T"]);
        let mut goals = vec![plain(format!("spin({})", 1 + self.below(8)), 1).goal];
        for _ in 0..self.below(3) {
            goals.push(match self.below(8) {
                0 | 1 => self.simple(&mut scope).goal,
                2 => {
                    plain("( compare(<, P, Q) -> $ = 0 ; $ = 1 )".replace('$', &self.declare(&mut scope.integers)), 1)
                        .goal
                }
                3 => {
                    // A copy of the box that was taken before this change is stale.
                    let text = "arg(1, B, $), ( Key mod 2 =:= 0 -> setarg(1, B, Key) ; true )";
                    plain(text.replace('$', &self.declare(&mut scope.integers)), 1).goal
                }
                kind => {
                    let action = if kind < 6 {
                        let effect = self.pick(&self.effects.clone());
                        self.effect(effect, &mut scope.clone(), 0)
                    } else {
                        let actions = ["P = Q", "ignore(P = Key)", "setarg(1, B, Key)", "fail", "member(1, [1, 2])"];
                        plain(self.pick(&actions).into(), 1)
                    };
                    form(format!("( Key mod 4 =:= {} -> @ ; true )", self.below(4)), [action], 1).goal
                }
            });
        }
        let result = self.pick(&["Key", "f(X, X, _)", "[T|P]", "B", "\"text\"", "1.0e100-18446744073709551616"]);
        goals.push(plain(format!("R = {result}, Out is {}", self.expression(&scope)), 1).goal);
        Goal::All(goals)
    }
}
