use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use super::Folder;
use super::support::{Finished, Running, eventually, finish, input, orlog, project};

const PROGRAM: &str = "
    :- dynamic small/1, big/2.
    small(1). small(2).
    fixed(1).
    :- forall(between(1, 200, N), (S is N * N, assertz(big(N, f(S))))).
    :- nb_setval(plain, 1), nb_setval(compound, cell(1)), flag(count, _, 5), recordz(key, 1).
    :- write(loaded), nl.
    deep(N) :- M is N + 1, deep(M), fixed(M).
    spin(0) :- !.
    spin(N) :- M is N - 1, spin(M).
    state(S) :-
        findall(X, small(X), Small), aggregate_all(sum(Y), big(_, f(Y)), Big), big(Root, f(49)),
        nb_getval(plain, P), nb_getval(compound, C), flag(count, F, F), findall(R, recorded(key, R), Rs),
        findall(Name, (member(Name/A, [fresh/1, fixed/1, loaded/0]), current_predicate(Name/A)), Defined),
        findall(O, current_op(O, _, ===>), Ops), current_prolog_flag(occurs_check, Check),
        findall(V, nb_current(new, V), New), aggregate_all(count, stream_property(_, mode(_)), Streams),
        line_position(user_output, Column), write(here),
        S = s(Small, Big, Root, P, C, F, Rs, Defined, Ops, Check, New, Streams, Column).
";
const MODES: [&[&str]; 3] = [&["-j", "1"], &["-j", "2"], &["-j", "3", "--steal-stress", "7"]];

fn folder(jobs: &str) -> Folder {
    Folder::with(&[("p.pl", PROGRAM), ("more.pl", "loaded."), ("jobs", jobs)])
}

fn batch(folder: &Folder, flags: &[&str]) -> Finished {
    finish(folder.command(&["batch", "p.pl", "--queries", "jobs"]).args(flags))
}

/// The results, without their times.
fn results(text: &str) -> Vec<Value> {
    let untimed = |mut result: Value| {
        assert!(result.as_object_mut().unwrap().remove("seconds").unwrap().is_number());
        result
    };
    text.lines().map(|line| untimed(serde_json::from_str(line).unwrap())).collect()
}

fn column(results: &[Value], key: &str) -> Value {
    results.iter().map(|result| result[key].clone()).collect()
}

#[test]
fn each_query_has_its_own_answers_output_and_status() {
    let folder = folder(
        "\u{feff}small(X), write(X).\r\n\n% a comment\n?- small(3)\nsmall(\nthrow(ball)\nhalt(3)\ndeep(0)\n\
         {\"id\": \"slow\", \"goal\": \"write(a), repeat, fail\", \"timeout\": 0.05}\n\
         {\"id\": 123456789012345678901, \"goal\": \"between(1, inf, N)\", \"limit\": 2}\nread(X)",
    );
    for mode in MODES {
        let finished = batch(&folder, &[mode, &["--stack-limit", "4m"]].concat());
        assert_eq!((finished.status, finished.stderr.as_str()), (Some(0), "loaded\n"));
        let results = results(&finished.stdout);
        assert_eq!(
            results[0],
            json!({"id": 1, "status": "ok", "answers": [{"X": 1}, {"X": 2}], "output": "12", "error": null})
        );
        let statuses = json!(["ok", "failed", "error", "error", "error", "error", "timeout", "ok", "ok"]);
        assert_eq!(column(&results, "status"), statuses);
        for (at, words) in [(2, "syntax_error"), (3, "ball"), (4, "halt(3)"), (5, "stack_overflow")] {
            assert!(results[at]["error"].as_str().unwrap().contains(words), "{}", results[at]);
        }
        assert_eq!((&results[6]["id"], &results[6]["output"]), (&json!("slow"), &json!("a")));
        assert!(finished.stdout.contains(r#"{"id":123456789012345678901,"status":"ok","answers":[{"N":1},{"N":2}]"#));
        assert_eq!(results[8]["answers"], json!([{"X": "end_of_file"}]));
    }
}

#[test]
fn a_query_sees_its_own_changes_and_no_other_query_does() {
    let changes = [
        "assertz(small(3)), asserta(small(0)), findall(X, small(X), [0, 1, 2, 3])",
        "retract(small(1)), \\+ small(1)",
        "assertz(big(0, f(1))), big(0, _)",
        "forall(retract(big(_, _)), true), \\+ big(_, _)",
        "retract(big(7, _)), \\+ big(_, f(49))",
        "retractall(big(_, _)), assertz(big(1, f(49)))",
        "assertz(fresh(1)), fresh(1)",
        "abolish(small/1)",
        "nb_setval(plain, 2), nb_setval(new, f(x)), flag(count, 5, 6), recordz(key, 2)",
        "nb_getval(compound, C), nb_setarg(1, C, 2)",
        "op(700, xfx, ===>), set_prolog_flag(occurs_check, true)",
        "consult(more), loaded",
        "open('out', write, S), set_output(S), write(kept)",
    ];
    let jobs: String = changes.iter().map(|change| format!("state(S)\n{change}\n")).collect();
    let folder = folder(&(jobs.repeat(2) + "state(S)"));
    for mode in MODES {
        let results = results(&batch(&folder, mode).stdout);
        assert_eq!(results.len(), 4 * changes.len() + 1);
        assert_eq!(results[0]["answers"][0]["S"]["args"][1], 2_686_700);
        for (at, result) in results.iter().enumerate() {
            assert_eq!(result["status"], "ok", "{result}");
            if at % 2 == 0 {
                assert_eq!((&result["answers"], &result["output"]), (&results[0]["answers"], &json!("here")), "{at}");
            }
        }
        assert_eq!(folder.read("out"), "kept");
    }
}

#[test]
fn a_bad_line_is_named_and_harms_no_other() {
    let folder = folder("");
    let lines =
        b"{\"id\": 1, \"goal\": \n{\"id\": \"a\", \"goal\": \"true\", \"limt\": 1}\n{\"goal\": 1}\nX = '\xe9'\ntrue";
    std::fs::write(folder.path("jobs"), lines).unwrap();
    let errors = json!([
        "jobs, line 1: not a JSON object, at column 17",
        "jobs, line 2: unknown key \"limt\"; the keys are id, goal, timeout and limit",
        "jobs, line 3: \"goal\" must be a string",
        "jobs, line 4: the text is not UTF-8",
        null
    ]);
    assert_eq!(column(&results(&batch(&folder, &[]).stdout), "error"), errors);

    let utf16: Vec<u8> = "\u{feff}X = é\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(folder.path("jobs"), utf16).unwrap();
    assert_eq!(results(&batch(&folder, &[]).stdout)[0]["answers"], json!([{"X": "é"}]));
    batch(&folder, &["-o", "jobs"]).gave(2, "").said("will not overwrite");
}

#[test]
fn a_result_is_given_before_the_input_ends() {
    let mut running = Running::start(orlog().arg("batch").stdin(Stdio::piped()).stdout(Stdio::piped()));
    let (mut queries, mut answers) =
        (running.child.stdin.take().unwrap(), BufReader::new(running.child.stdout.take().unwrap()));
    for n in 1..4 {
        let mut line = String::new();
        writeln!(queries, "X is {n} * 2").unwrap();
        answers.read_line(&mut line).unwrap();
        assert_eq!(results(&line)[0]["answers"], json!([{"X": 2 * n}]));
    }
    drop(queries);
    running.wait().gave(0, "").quietly();
}

#[test]
fn the_last_query_is_stolen_from() {
    let folder = folder("true\nforall(between(1, 300, _), spin(20000))");
    let finished = batch(&folder, &["-j", "2", "--stats-json", "stats"]);
    assert_eq!(column(&results(&finished.stdout), "status"), json!(["ok", "ok"]));
    let steals = serde_json::from_str::<Value>(&folder.read("stats")).unwrap()["steals"].as_u64().unwrap();
    assert_eq!(steals > 0, std::thread::available_parallelism().unwrap().get() > 1);
}

#[test]
fn a_batch_resumes_from_any_prefix_of_its_output() {
    let folder = folder(&(1..=20).map(|n| format!("big({n}, X)\n")).collect::<String>());
    let whole = batch(&folder, &[]).stdout;
    for (cut, order) in
        [0, 3, 50, whole.find('\n').unwrap() + 1, 1000, whole.len()].into_iter().zip(["prolog", "any"].repeat(3))
    {
        std::fs::write(folder.path("out"), &whole[..cut]).unwrap();
        batch(&folder, &["-o", "out", "--resume", "--order", order]).gave(0, "");
        let (text, kept) = (folder.read("out"), whole[..cut].rfind('\n').unwrap_or(0));
        let mut resumed = results(&text);
        if order == "any" {
            resumed.sort_by_key(|result| result["id"].as_u64());
        }
        assert_eq!((resumed, &text[..kept]), (results(&whole), &whole[..kept]));
    }
}

#[test]
fn a_batch_that_is_killed_twenty_times_ends_the_same() {
    let folder = folder(&(1..=200).map(|n| format!("sleep(0.005), big({n}, X), print(X)\n")).collect::<String>());
    let resume = ["-o", "out", "--resume", "-j", "2"];
    let mut seed = 7u64;
    for _ in 0..20 {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        let wanted = (folder.read("out").lines().count() + (seed >> 63) as usize).min(200);
        let mut run = Running::start(folder.command(&["batch", "p.pl", "--queries", "jobs"]).args(resume));
        assert!(eventually(|| folder.read("out").lines().count() >= wanted));
        std::thread::sleep(std::time::Duration::from_micros(seed >> 50));
        run.child.kill().unwrap();
        run.wait();
    }
    batch(&folder, &resume).gave(0, "");
    assert_eq!(results(&folder.read("out")), results(&batch(&folder, &[]).stdout));
}

#[test]
fn resuming_leaves_a_file_of_something_else_alone() {
    let folder = folder("true\ntrue\n");
    for (text, words) in
        [("notes", "line 1 is not a result"), ("{\"id\":2,\"status\":\"ok\"}\n", "the next query has id 1")]
    {
        std::fs::write(folder.path("out"), text).unwrap();
        batch(&folder, &["-o", "out", "--resume"]).gave(2, "").said(words);
        assert_eq!(folder.read("out"), text);
    }
}

#[test]
fn a_signal_keeps_the_results_so_far() {
    let folder = folder("true\nrepeat, fail\nrepeat, fail\ntrue\n");
    let running = Running::start(&mut folder.command(&["batch", "--queries", "jobs", "-o", "out", "-j", "2"]));
    assert!(eventually(|| folder.read("out").ends_with('\n')));
    // SAFETY: the process is this test's own child, and has not been waited for.
    unsafe { libc::kill(running.child.id() as i32, libc::SIGTERM) };
    running.wait().gave(143, "").quietly();
    assert_eq!(column(&results(&folder.read("out")), "id"), json!([1]));
}

#[test]
fn random_numbers_differ_between_queries_but_not_between_worker_counts() {
    let run = |workers| {
        let flags = ["batch", "-g", "set_random(seed(1))", "-j", workers];
        column(&results(&finish(orlog().args(flags).stdin(input(&"random(X)\n".repeat(9)))).stdout), "answers")
    };
    let numbers = run("1");
    assert_ne!(numbers[0], numbers[1]);
    assert_eq!(numbers, run("2"));
}

#[test]
fn the_sudoku_example_solves_its_puzzles() {
    let flags = ["batch", "examples/sudoku.pl", "--queries", "examples/sudoku.jobs"];
    let results = results(&finish(orlog().current_dir(project("")).args(flags)).stdout);
    assert_eq!(column(&results, "status"), json!(["ok", "ok", "failed", "ok"]));
    let grid = results[0]["answers"][0]["Grid"].as_str().unwrap().as_bytes();
    let places: [fn(usize, usize) -> usize; 3] =
        [|a, b| 9 * a + b, |a, b| 9 * b + a, |a, b| a / 3 * 27 + a % 3 * 3 + b / 3 * 9 + b % 3];
    for (place, unit) in places.iter().flat_map(|place| (0..9).map(move |unit| (place, unit))) {
        assert!((b'1'..=b'9').all(|digit| (0..9).any(|cell| grid[place(unit, cell)] == digit)));
    }
    assert_eq!(results[3]["answers"].as_array().unwrap().len(), 2);
}
