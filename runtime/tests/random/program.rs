//! A generated program as a tree, its text, and the programs that are one step smaller.
//!
//! In the tree's text, `@` stands for the next sub-goal and `#` for the seed. Everything that a program
//! owns has the seed in its name, so many programs can share a world.

use std::fmt::Write;

/// What all programs share.
pub const PRELUDE: &str = "\
:- style_check(-singleton).
:- create_prolog_flag(colour, 0, []).
spin(0) :- !.
spin(N) :- M is N - 1, spin(M).
down(N, N).
down(N, X) :- N > 0, M is N - 1, down(M, X).
build(0, Tail, Tail) :- !.
build(N, Tail, [N|List]) :- M is N - 1, build(M, Tail, List).
shuffled([], []).
shuffled(List, [X|Xs]) :- select(X, List, Rest), shuffled(Rest, Xs).
rising([_]).
rising([X, Y|Rest]) :- X =< Y, rising([Y|Rest]).
show(Term) :- copy_term_nat(Term, Copy), numbervars(Copy, 0, _), writeq(Copy), nl.
weigh(Term, Weight) :- ( var(Term) -> Weight = 0 ; Term = g(Weight, _) -> true ; Weight = 1 ).
";

/// Gives the globals their first values.
const START: &str = "start# :- nb_setval(n#, 0), nb_setval(c#, w(0, _)), b_setval(b#, w(0, _)).\n";

/// Writes all that a query may have changed, and resets what the next program would see.
const FINISH: &str = "\
finish# :-
    findall(K-V, log#(K, V), Log), findall(K, set#(K), Set), findall(K-B, clause(rule#(K), B), Rules),
    nb_getval(n#, N), nb_getval(c#, C), nb_delete(c#), flag(f#, F, F),
    current_prolog_flag(colour, Colour), current_prolog_flag(occurs_check, Check),
    show(final(Log, Set, Rules, N, C, F, Colour, Check, to(a, b))),
    op(0, xfx, to), set_prolog_flag(colour, 0), set_prolog_flag(occurs_check, false).
";

#[derive(Clone)]
pub enum Goal {
    All(Vec<Goal>),
    /// Text, with a sub-goal for each `@`.
    Form(String, Vec<Goal>),
}

impl Goal {
    pub const TRUE: Goal = Goal::All(Vec::new());

    fn write(&self, out: &mut String) {
        match self {
            Goal::All(goals) if goals.is_empty() => out.push_str("true"),
            Goal::All(goals) => {
                for (at, goal) in goals.iter().enumerate() {
                    out.push_str(if at == 0 { "" } else { ", " });
                    goal.write(out);
                }
            }
            Goal::Form(text, goals) => {
                for (at, piece) in text.split('@').enumerate() {
                    out.push_str(piece);
                    goals.get(at).inspect(|goal| goal.write(out));
                }
            }
        }
    }

    fn smaller(&self) -> Vec<Goal> {
        let (Goal::All(goals) | Goal::Form(_, goals)) = self;
        let with = |goals| match self {
            Goal::All(_) => Goal::All(goals),
            Goal::Form(text, _) => Goal::Form(text.clone(), goals),
        };
        let mut smaller: Vec<Goal> = match self {
            Goal::All(_) => without_each(goals).map(Goal::All).collect(),
            Goal::Form(..) => goals.clone(),
        };
        for (at, goal) in goals.iter().enumerate() {
            smaller.extend(goal.smaller().into_iter().map(|goal| with(replaced(goals, at, goal))));
        }
        smaller
    }
}

fn without_each<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).rev().map(|at| [&items[..at], &items[at + 1..]].concat())
}

fn replaced<T: Clone>(items: &[T], at: usize, item: T) -> Vec<T> {
    [&items[..at], &[item], &items[at + 1..]].concat()
}

/// How `main#/1` is run.
#[derive(Clone, Copy)]
pub enum Asking {
    Once,
    /// Its answers are reported, up to a limit.
    Answers(Option<u64>),
    Count(Option<u64>),
}

#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    /// Indicators, apart from those that are always dynamic.
    pub dynamic: Vec<String>,
    /// Heads and bodies.
    pub clauses: Vec<(String, Goal)>,
    pub asking: Asking,
}

impl Program {
    /// Its source, which needs [`PRELUDE`].
    pub fn text(&self) -> String {
        let mut text = String::from(":- dynamic log#/2, set#/1, rule#/1");
        self.dynamic.iter().for_each(|indicator| write!(text, ", {indicator}").unwrap());
        text.push_str(".\n");
        for (head, body) in &self.clauses {
            text.push_str(head);
            if !matches!(body, Goal::All(goals) if goals.is_empty()) {
                text.push_str(" :- ");
                body.write(&mut text);
            }
            text.push_str(".\n");
        }
        self.named(&(text + "main#(Answer) :- start#, top#(Answer).\n" + START + FINISH))
    }

    pub fn named(&self, text: &str) -> String {
        text.replace('#', &format!("_{}", self.seed))
    }

    /// The likeliest to save much come first.
    pub fn smaller(&self) -> Vec<Program> {
        let mut all: Vec<_> = without_each(&self.clauses).collect();
        for (at, (head, body)) in self.clauses.iter().enumerate().rev() {
            all.extend(body.smaller().into_iter().map(|body| replaced(&self.clauses, at, (head.clone(), body))));
        }
        all.into_iter().map(|clauses| Program { clauses, dynamic: self.dynamic.clone(), ..*self }).collect()
    }
}
