//! Search trees and proof trees, in each format.

use serde_json::json;

use crate::pure::Generator;
use crate::support::{SEQUENTIAL, STRESSED, check_all, finish};
use crate::{Folder, browser};

const PROGRAM: &str = r#"a(X) :- b(X), c(X).
b(1). b(2).
c(2).
first(X) :- b(X), !.
first(3).
odd(s(s(N))) :- odd(N).
odd(s(0)).
tag('<script>document.title = "taken"</script>').
tag('</code><img src=x onerror=alert(1)> & "\\N\\').
"#;

fn folder() -> Folder {
    Folder::with(&[("p.pl", PROGRAM)])
}

fn draws(arguments: &[&str], status: i32, expected: &str) {
    for mode in [SEQUENTIAL, STRESSED, &["--iso"]] {
        finish(folder().command(arguments).arg("p.pl").args(mode)).gave(status, &expected[1..]);
    }
}

#[test]
fn edges_have_the_clause_and_the_unifier() {
    let tree = "
a(X)
└─ [a/1 clause 1: X_1 = X] b(X), c(X)
   ├─ [b/1 clause 1: X = 1] failure: c(1)
   └─ [b/1 clause 2: X = 2] c(2)
      └─ [c/1 clause 1] success: X = 2
";
    draws(&["tree", "-g", "a(X)"], 0, tree);
    draws(&["tree", "-g", "c(1)"], 1, "\nfailure: c(1)\n");
}

#[test]
fn a_variable_that_a_built_in_makes_is_numbered() {
    let tree = "
length(L, 1)
└─ [built-in: L = [_1]] success: L = [_]
";
    draws(&["tree", "-g", "length(L, 1)"], 0, tree);
}

#[test]
fn what_a_cut_removes_is_shown_as_pruned() {
    let tree = "
first(X)
├─ [first/1 clause 1: X_1 = X] b(X), !
│  ├─ [b/1 clause 1: X = 1] !
│  │  └─ [cut] success: X = 1
│  └─ [b/1 clause 2: X = 2] pruned: !
└─ [first/1 clause 2: X = 3] pruned
";
    draws(&["tree", "-g", "first(X)"], 0, tree);
}

#[test]
fn the_limits_cut_an_infinite_tree_off() {
    let tree = "
odd(X)
├─ [odd/1 clause 1: X = s(s(N_1))] cut off: odd(N_1)
└─ [odd/1 clause 2: X = s(0)] success: X = s(0)
";
    draws(&["tree", "-g", "odd(X)", "--depth", "1"], 0, tree);
    let finished = folder().orlog(&["tree", "p.pl", "-g", "repeat, fail", "--nodes", "9"]);
    assert!(finished.said("cut off").stdout.lines().count() <= 10, "{finished:?}");
}

#[test]
fn the_andorra_tree_marks_the_determinate_goal() {
    let tree = "
b(X), »c(X)«
└─ [c/1 clause 1: X = 2] b(2)
   └─ [b/1 clause 2] success: X = 2
";
    draws(&["tree", "-g", "b(X), c(X)", "--strategy", "andorra"], 0, tree);
}

#[test]
fn the_table_has_goals_substitution_and_open_alternatives() {
    let table = "
state | from            | goals         | substitution | open alternatives
1     |                 | b(X), c(X)    |              |
2     | 1, b/1 clause 1 | failure: c(1) | X = 1        | 1, b/1 clause 2
3     | 1, b/1 clause 2 | c(2)          | X = 2        |
4     | 3, c/1 clause 1 | success       | X = 2        |
";
    draws(&["tree", "-g", "b(X), c(X)", "--table"], 0, table);
}

#[test]
fn a_proof_names_the_clause_of_each_goal() {
    let proof = "
success: X = 2
└─ a(2) [clause 1, p.pl:1]
   ├─ b(2) [clause 2, p.pl:2]
   └─ c(2) [clause 1, p.pl:3]
";
    draws(&["proof", "-g", "a(X)"], 0, proof);
}

#[test]
fn a_graph_escapes_quotes_and_backslashes() {
    let graph = folder().orlog(&["tree", "p.pl", "-g", "tag(X)", "--format", "dot"]).stdout;
    assert!(graph.starts_with("digraph \"Search tree of tag(X)\" {\n"), "{graph}");
    assert!(graph.contains(r#"\"\\\\N\\\\'"#), "{graph}");
}

#[test]
fn the_success_leaves_are_the_answers_of_solve() {
    check_all(&(0..60).collect::<Vec<u64>>(), |&seed| {
        let program = Generator::program(seed, seed % 2 == 0);
        let folder = Folder::with(&[("p.pl", &program)]);
        let output =
            |command, mode| finish(folder.command(&[command, "p.pl", "-g", "p0(A, B)"]).args::<&[&str], _>(mode));
        let answers = output("solve", SEQUENTIAL);
        ["tree", "proof"].into_iter().try_for_each(|command| {
            let drawn = output(command, if seed % 3 == 0 { STRESSED } else { SEQUENTIAL });
            let leaves = drawn.stdout.lines().filter_map(|line| Some(line.split_once("success: ")?.1));
            let is_same = leaves.eq(answers.stdout.lines()) && drawn.status == answers.status;
            is_same.then_some(()).ok_or_else(|| format!("seed {seed}\n{program}{answers:?}\n{drawn:?}"))
        })
    });
}

const SURVEY: &str = r#"
    const all = selector => [...document.querySelectorAll(selector)];
    const height = () => document.querySelector("main").getBoundingClientRect().height;
    const open = height();
    all("summary")[0].click();
    return {
        title: document.title,
        answers: all("main .success + code").map(code => code.textContent),
        foreign: all("main script, img, link[href^=http], [src]").length,
        folds: height() < open,
    };
"#;

#[test]
#[ignore = "needs chromium on the PATH"]
fn chromium_shows_markup_as_text_and_folds_a_node() {
    let folder = folder();
    let goal = "tag(X), X \\== '</title><b>'";
    let answers = folder.orlog(&["solve", "p.pl", "-g", goal]).stdout;
    let answers: Vec<&str> = answers.lines().collect();
    assert_eq!(answers.len(), 2);
    for (command, title) in [("tree", "Search tree"), ("proof", "Proof")] {
        folder.orlog(&[command, "p.pl", "-g", goal, "-o", "page.html"]).gave(0, "");
        let expected = json!({"title": format!("{title} of {goal}"), "answers": answers, "foreign": 0, "folds": true});
        assert_eq!(browser::survey(&folder, "page.html", SURVEY), expected);
    }
}
