//! What `solve` prints.

use crate::support::STRESSED;
use crate::{Folder, solve};

const JSONL: &[&str] = &["--format", "jsonl"];
const CSV: &[&str] = &["--format", "csv"];

#[test]
fn text_has_a_line_for_each_answer() {
    solve("member(X, [1, 'A b']), Y = [a, \"s\"]", &[])
        .gave(0, "X = 1, Y = [a, \"s\"]\nX = 'A b', Y = [a, \"s\"]\n")
        .quietly();
    solve("member(_X, [1, 2]).", &[]).gave(0, "true\ntrue\n");
    solve("X = (a :- b), Y = (c = d), Z = 'a\\nb', W = (-)", &[])
        .gave(0, "X = (a:-b), Y = (c=d), Z = 'a\\nb', W = (-)\n");
}

#[test]
fn unbound_variables_are_named_consistently() {
    solve("X = f(Y, _Z, _)", &[]).gave(0, "X = f(Y, _Z, _)\n");
    solve("X = Y, Y = Z, W = g(Z)", &[]).gave(0, "X = Y, Y = Z, W = g(X)\n");
    solve("copy_term(f(_P, _P, _), X), Y = _A-X", &[]).gave(0, "X = f(_B, _B, _C), Y = _A-f(_B, _B, _C)\n");
    solve("var(X)", &[]).gave(0, "true\n");
}

#[test]
fn the_goal_and_its_answers_use_the_operators_of_the_program() {
    let folder = Folder::with(&[("p.pl", ":- op(200, xfx, likes).\nfact(ann likes bob).\n")]);
    folder.orlog(&["solve", "p.pl", "-g", "fact(X), X = _ likes Y"]).gave(0, "X = ann likes bob, Y = bob\n");
}

#[test]
fn a_cut_in_the_goal_is_local_to_it() {
    solve("member(X, [1, 2]), !, member(Y, [a, b])", &[]).gave(0, "X = 1, Y = a\nX = 1, Y = b\n");
}

#[test]
fn first_limit_and_count_bound_the_search() {
    solve("between(1, inf, X)", &["--first"]).gave(0, "X = 1\n");
    solve("between(1, inf, X), write(X)", &["--limit", "2", "-j", "4"]).gave(0, "1X = 1\n2X = 2\n");
    solve("between(1, 1000, X)", &["--count"]).gave(0, "1000\n");
    solve("repeat", &["--count", "--limit", "7"]).gave(0, "7\n");
    solve("fail", &["--count"]).gave(1, "0\n");
}

#[test]
fn earlier_goals_prepare_for_the_last() {
    solve("assertz(p(1)), assertz(p(2))", &["-g", "p(X)"]).gave(0, "X = 1\nX = 2\n");
}

#[test]
fn answers_and_output_interleave_in_order_on_any_schedule() {
    let expected: String = (1..=2000).map(|n| format!("at {n}\nX = {n}\n")).collect();
    for flags in [STRESSED, &["-j", "8"], &["--simulate", "8"]] {
        solve("between(1, 2000, X), format('at ~d~n', [X])", flags).gave(0, &expected);
    }
}

#[test]
fn any_order_gives_the_same_answers() {
    let run = solve("between(1, 2000, X)", &[STRESSED, CSV, &["--order", "any"]].concat());
    let mut numbers: Vec<u32> = run.stdout.lines().skip(1).map(|line| line.parse().unwrap()).collect();
    numbers.sort_unstable();
    assert_eq!((run.status, numbers), (Some(0), (1..=2000).collect()));
}

#[test]
fn jsonl_maps_each_kind_of_term() {
    for (goal, json) in [
        ("X is 2**100", "1267650600228229401496703205376"),
        ("X = [-1, 2.5, 1.0e22, [], [[]]]", "[-1,2.5,1.0e+22,[],[[]]]"),
        ("X = ['a\"\\\\\\n\\x1\\é', \"s\", true]", r#"["a\"\\\n\u0001é","s","true"]"#),
        ("X = f(a, g(1))", r#"{"functor":"f","args":["a",{"functor":"g","args":[1]}]}"#),
        ("X = [1, 2|_T]", r#"{"functor":"[|]","args":[1,{"functor":"[|]","args":[2,{"var":"_T"}]}]}"#),
        ("X is 1 rdiv 3", r#"{"functor":"rdiv","args":[1,3]}"#),
        ("X is -inf", r#""-inf""#),
    ] {
        let run = solve(goal, JSONL);
        run.gave(0, &format!("{{\"X\":{json}}}\n"));
        serde_json::from_str::<serde_json::Value>(&run.stdout).unwrap();
    }
    solve("_X = 1", JSONL).gave(0, "{}\n");
    solve("B = 1, A = 2", JSONL).gave(0, "{\"B\":1,\"A\":2}\n");
}

#[test]
fn every_format_writes_a_very_deep_term() {
    const DEPTH: usize = 300_000;
    let folder = Folder::with(&[("p.pl", "deep(0, z) :- !.\ndeep(N, s(T)) :- M is N - 1, deep(M, T).\n")]);
    let nested = |open: &str, core: &str, close: &str| open.repeat(DEPTH) + core + &close.repeat(DEPTH);
    for (format, expected) in [
        ("text", format!("X = {}\n", nested("s(", "z", ")"))),
        ("csv", format!("X\n{}\n", nested("s(", "z", ")"))),
        ("jsonl", format!("{{\"X\":{}}}\n", nested(r#"{"functor":"s","args":["#, r#""z""#, "]}"))),
    ] {
        let run = folder.orlog(&["solve", "p.pl", "-g", &format!("deep({DEPTH}, X)"), "--format", format]);
        assert!(run.status == Some(0) && run.stdout == expected, "{format}: {:?} {}", run.status, run.stderr);
    }
}

#[test]
fn a_cyclic_answer_is_an_error_in_jsonl_and_csv() {
    solve("member(X, [1, _Y]), _Y = f(_Y)", JSONL).gave(2, "{\"X\":1}\n").said("cyclic");
    solve("X = [a|X]", CSV).gave(2, "X\n").said("cyclic");
    assert!(solve("X = f(X)", &[]).stdout.starts_with("X = @("));
}

#[test]
fn an_answer_of_exponential_length_is_refused() {
    let folder = Folder::with(&[("p.pl", "tree(0, z) :- !.\ntree(N, t(T, T)) :- M is N - 1, tree(M, T).\n")]);
    for (format, header) in [("text", ""), ("jsonl", ""), ("csv", "X\n")] {
        folder
            .orlog(&["solve", "p.pl", "-g", "tree(80, X)", "--stack-limit", "4m", "--format", format])
            .gave(2, header);
    }
}

#[test]
fn csv_has_a_header_and_quotes_what_it_must() {
    solve("member(X-Y, [1-'a,b', -2.5-\"say \\\"hi\\\"\", f(x, 'Y')-''])", CSV)
        .gave(0, "X,Y\n1,\"a,b\"\n-2.5,\"say \"\"hi\"\"\"\n\"f(x,'Y')\",\"\"\n");
    solve("member(X, [])", CSV).gave(1, "X\n");
    solve("true", CSV).gave(0, "answer\ntrue\n");
}

#[test]
fn csv_text_never_becomes_a_formula() {
    solve("member(X, ['=1+1', \"+a\", '@b', -c, ' =d', '\\te', -3])", CSV)
        .gave(0, "X\n\"'=1+1\"\n\"'+a\"\n\"'@b\"\n\"'-c\"\n\"' =d\"\n\"'\te\"\n-3\n");
}

#[test]
fn csv_text_is_no_formula_where_the_separator_is_another() {
    solve("N = 1, member(X, ['a;=1+1;', 'a\\n@b', 'a;\"=b', '＝1', 'a;b-c'])", CSV)
        .gave(0, "N,X\n1,\"a;'=1+1;\"\n1,\"a\n'@b\"\n1,\"a;'\"\"=b\"\n1,\"'＝1\"\n1,\"a;b-c\"\n");
}

#[test]
fn answers_go_to_a_file_and_the_programs_output_does_not() {
    let folder = Folder::with(&[]);
    folder.orlog(&["solve", "-g", "member(X, [a, b]), write(X)", "-o", "out"]).gave(0, "ab");
    assert_eq!(folder.read("out"), "X = a\nX = b\n");
    folder.orlog(&["solve", "-g", "member(X, [a, b])", "--count", "-o", "out"]).gave(0, "");
    assert_eq!(folder.read("out"), "2\n");
}

#[test]
fn workers_that_have_each_frozen_their_heap_lose_no_answer() {
    let program =
        "main :- member(K, [9, 0, 1]), append(_, [K|_], [K, 8, K]), arg(_, f(2, 2, 2, K, 2, 2, K, 2, 2, 2), _),
        B = box(0), nb_setarg(1, B, w(K, _)).";
    let folder = Folder::with(&[("p.pl", program)]);
    for seed in ["1", "2", "4", "5", "6"] {
        folder
            .orlog(&["solve", "p.pl", "-g", "main", "--count", "--simulate", "8", "--steal-stress", seed])
            .gave(0, "60\n");
    }
}
