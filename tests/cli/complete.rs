//! Iterative deepening and breadth-first search.

use crate::Folder;
use crate::pure::Generator;
use crate::support::{Finished, SEQUENTIAL, STRESSED, check_all, finish};

const PROGRAM: &str = "\
odd(s(s(N))) :- odd(N).
odd(s(0)).
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(a, b). edge(b, c).
first(X) :- edge(X, _), !.
noisy(X) :- edge(X, _), write(X).
larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).
";

fn each_way(goal: &str, flags: &[&str], check: impl Fn(&Finished)) {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    for strategy in ["iterative", "breadth"] {
        for mode in [SEQUENTIAL, STRESSED, &["--iso"]] {
            check(&finish(
                folder.command(&["solve", "p.pl", "-g", goal, "--strategy", strategy]).args(flags).args(mode),
            ));
        }
    }
}

#[test]
fn answers_to_the_right_of_an_infinite_branch_are_found() {
    each_way("odd(X)", &["--limit", "2"], |it| it.gave(0, "X = s(0)\nX = s(s(s(0)))\n").quietly());
    each_way("path(a, X)", &["--limit", "2"], |it| it.gave(0, "X = b\nX = c\n").quietly());
    let goal = "length(_L, M), length(_K, N), M =:= 2, N =:= 1";
    each_way(goal, &["--first"], |it| it.gave(0, "M = 2, N = 1\n").quietly());
}

#[test]
fn a_cut_after_tests_and_an_effect_after_the_search_are_allowed() {
    each_way("larger(2, 1, X), write(X), nl", &[], |it| it.gave(0, "2\nX = 2\n").quietly());
}

#[test]
fn a_cut_or_an_effect_inside_the_search_is_refused_with_its_place() {
    each_way("first(X)", &[], |it| _ = it.gave(2, "").said("p.pl:6 has a cut after a call"));
    each_way("noisy(X)", &[], |it| _ = it.gave(2, "").said("p.pl:7 calls write/1"));
}

#[test]
fn a_complete_search_is_not_split() {
    each_way("odd(X)", &["--checkpoint", "d"], |it| _ = it.gave(2, "").said("orders the answers of all branches"));
}

#[test]
fn a_finite_tree_gives_each_answer_once_and_ends() {
    check_all(&(100..140).collect::<Vec<u64>>(), |&seed| {
        let program = Generator::program(seed, false);
        let folder = Folder::with(&[("p.pl", &program)]);
        let answers = |strategy, mode: &[&str]| {
            let finished =
                finish(folder.command(&["solve", "p.pl", "-g", "p0(A, B)", "--strategy", strategy]).args(mode));
            (finished.status, finished.stdout.lines().map(str::to_owned).collect::<Vec<_>>())
        };
        let (mut usual, mut deepened) = (answers("prolog", SEQUENTIAL), answers("iterative", STRESSED));
        let is_ordered_alike = deepened == answers("breadth", SEQUENTIAL);
        usual.1.sort();
        deepened.1.sort();
        (is_ordered_alike && usual == deepened).then_some(()).ok_or_else(|| format!("seed {seed}\n{program}"))
    });
}
