//! `split`, `work`, `merge` and `--checkpoint`: the same as `solve`, or a refusal that says why.

use std::fs;
use std::process::Stdio;

use super::Folder;
use crate::support::{Finished, Running, SEQUENTIAL, STRESSED, check_all, eventually, finish, project, read};

const PROGRAM: &str = r#"
:- op(700, xfx, ===>).
:- use_module(helper).
:- initialization(writeln(loaded)).
spin(0) :- !.
spin(N) :- M is N - 1, spin(M).
digit(X) :- member(X, [1, 2, 3]).
pair(X, Y) :- digit(X), digit(Y).
guarded(X, Y) :- X > 1, !, pair(Y, _), spin(30000).
guarded(_, none).
noisy(X, Y) :- write(start), nl, digit(X), format("x=~w~n", [X]), digit(Y), write(Y).
risky(X) :- between(1, 100, X), write(X), nl, ( X =:= 70 -> atom_length(_, _) ; true ).
odd([a ===> "b", 'it''s\n', -0.0, 0.1, 1r3, - 1, -(-), '$VAR'(1), {x}, '[]', f(), 123456789012345678901234567890]).
nat(0).
nat(N) :- nat(M), N is M + 1.
as --> [].
as --> [a], as.
bump(Count) :- arg(1, Count, N), M is N + 1, nb_setarg(1, Count, M).
counted(N) :- Count = count(0), ( digit(_), arg(1, Count, M), K is M + 1, nb_setarg(1, Count, K), fail ; arg(1, Count, N) ).
:- dynamic seen/1.
remember(X) :- assertz(seen(X)).
"#;

const HELPER: &str = "
:- module(helper, [twice/3]).
:- meta_predicate twice(1, ?, ?).
twice(Goal, X, Y) :- call(Goal, X), digit(Y), idle(70000).
digit(a).
digit(b).
idle(N) :- ( N =:= 0 -> true ; M is N - 1, idle(M) ).
";

fn program() -> Folder {
    Folder::with(&[("p.pl", PROGRAM), ("helper.pl", HELPER)])
}

fn words<'a>(pieces: &[&[&'a str]]) -> Vec<&'a str> {
    pieces.concat()
}

impl Folder {
    fn split(&self, goal: &str, flags: &[&str]) -> Finished {
        self.orlog(&words(&[&["split", "p.pl", "-g", goal, "--parts", "5", "-o", "d"], flags]))
    }

    fn worked(self, goal: &str) -> Folder {
        self.split(goal, &[]).gave(0, "5\n");
        self.orlog(&["work", "d"]).gave(0, "").quietly();
        self
    }

    fn results(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("d/results")).into_iter().flatten();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.filter(|name| !name.ends_with(".partial")).collect()
    }
}

/// A result does not keep the backtrace of its error.
fn seen(run: &Finished) -> (Option<i32>, &str, &str) {
    (run.status, &run.stdout, run.stderr.split("ERROR:     in ").next().unwrap())
}

#[test]
fn merged_parts_give_what_solve_gives() {
    let limited: &[&str] = &["--limit", "25"];
    let cases: &[(&str, &str, &[&str])] = &[
        ("permutation([a, b, c, d], P)", "5", &[]),
        ("numlist(1, 100, _L), select(X, _L, _), X mod 9 =:= 0", "5", &[]),
        ("digit(X), guarded(X, Y)", "5", &[]),
        ("( digit(X) *-> ( X > 1 -> digit(Y) ; Y = Z ) ; true ), \\+ Y == 2", "5", &[]),
        ("pair(X, Y), !", "1", &[]),
        ("digit(7)", "1", &[]),
        ("noisy(X, Y)", "5", &[]),
        ("risky(X)", "5", &[]),
        ("pair(X, Y), ( X + Y =:= 5 -> halt(7) ; true )", "5", &[]),
        ("digit(X), catch((digit(Y), Y > 1, throw(Y)), B, true), digit(Z)", "5", &[]),
        ("twice(digit, X, Y)", "5", &[]),
        ("odd(L), member(X, L)", "5", &[]),
        ("dif(X, Y), freeze(X, writeln(woken)), dif(Z, a), pair(X, Y)", "5", &[]),
        ("b_setval(v, f(X)), pair(X, Y), b_getval(v, V)", "5", &[]),
        ("pair(X, _), counted(N), aggregate_all(count, digit(_), C)", "5", &[]),
        ("X = f(X), digit(Y)", "1", &[]),
        ("between(1, inf, X), X mod 3 =:= 0", "5", limited),
        ("nat(N)", "5", limited),
        ("length(L, _), phrase(as, L)", "5", limited),
    ];
    check_all(cases, |&(goal, parts, limit)| {
        let folder = program();
        folder.split(goal, &words(&[limit, STRESSED])).gave(0, &format!("{parts}\n"));
        folder.orlog(&words(&[&["work", "d"], STRESSED])).gave(0, "");
        let first: &[&str] = &["--limit", "2", "--count"];
        for flags in [limit, first, &words(&[&["--format", "jsonl"], limit]), &words(&[&["--format", "csv"], limit])] {
            let solved = folder.orlog(&words(&[&["solve", "p.pl", "-g", goal], flags, SEQUENTIAL]));
            assert_eq!(seen(&folder.orlog(&words(&[&["merge", "d"], flags]))), seen(&solved), "{goal} {flags:?}");
        }
        Ok(())
    });
}

#[test]
fn a_search_split_for_one_format_merges_in_no_other() {
    let folder = Folder::with(&[]);
    folder
        .orlog(&["split", "-g", "between(1, 2, X)", "--parts", "2", "-o", "parts", "--format", "jsonl"])
        .gave(0, "2\n");
    folder.orlog(&["work", "parts"]).gave(0, "");
    folder.orlog(&["merge", "parts", "--format", "jsonl"]).gave(0, "{\"X\":1}\n{\"X\":2}\n");
    folder.orlog(&["merge", "parts"]).gave(2, "").said("jsonl");
}

#[test]
fn a_search_keeps_the_options_that_it_was_split_with() {
    let text = "n(X) :- \\+ fail, between(1, 3, X), X > 0.\nn(X) :- n(Y), Y < 3, !, X = \"a\".";
    for options in [&["--iso"][..], &["--strategy", "andorra"]] {
        let (folder, limit) = (Folder::with(&[("p.pl", text)]), ["--limit", "4"]);
        folder.split("n(X)", &words(&[options, &limit])).gave(0, "4\n");
        folder.orlog(&["work", "d"]).gave(0, "");
        let solved = folder.orlog(&words(&[&["solve", "p.pl", "-g", "n(X)"], options, &limit]));
        folder.orlog(&words(&[&["merge", "d"], &limit])).gave(0, &solved.stdout);
    }
}

#[test]
fn a_search_with_dependent_parts_is_refused_with_its_goal() {
    for (goal, culprit) in [
        ("digit(X), forall(digit(Y), remember(X-Y))", "remember/1 calls assertz/1"),
        ("digit(X), read(Y)", "the goal calls read/1"),
        ("digit(X), Y is random(X)", "random/1"),
        ("C = count(0), digit(X), bump(C)", "nb_setarg/3 on a term that its branches share"),
    ] {
        let folder = program();
        let split = folder.split(goal, &[]);
        let refusal = if split.status == Some(0) { folder.orlog(&["work", "d"]) } else { split };
        refusal.gave(2, "").said("would not be independent").said(culprit);
    }
    let folder = program();
    folder.split("between(1, 900, X), G =.. [nb_setval, k, X], catch(G, _, true)", &[]).gave(0, "5\n");
    folder.orlog(&words(&[&["work", "d"], STRESSED])).gave(2, "").said("calls nb_setval/2");
    folder.orlog(&["merge", "d"]).gave(2, "").said("calls nb_setval/2");
}

#[test]
fn missing_and_damaged_results_are_named_and_run_again() {
    let folder = program().worked("pair(X, Y)");
    let whole = folder.orlog(&["merge", "d"]).stdout;
    let cut = &folder.read("d/results/2")[..60];
    fs::write(folder.path("d/results/2"), cut).unwrap();
    fs::rename(folder.path("d/results/4"), folder.path("d/results/5")).unwrap();
    let merge = folder.orlog(&["merge", "d"]);
    merge.gave(2, "").said("part 4 has no result").said("cut short").said("result of another part");
    finish(folder.command(&["work", ".."]).current_dir(folder.path("d/results"))).gave(0, "").said("is run again");
    assert_eq!(folder.read("d/results/2.damaged-1"), cut);
    folder.orlog(&["merge", "d"]).gave(0, &whole);
    folder.orlog(&["merge", "d", "-o", "d/search.json"]).said("will not overwrite");
}

#[test]
fn another_program_goal_format_or_folder_is_named() {
    let folder = program().worked("pair(X, Y)");
    let resume = |flags: &[&str]| folder.orlog(&words(&[&["solve", "p.pl", "--checkpoint"], flags]));
    resume(&["d", "-g", "pair(X, Y)", "--count"]).gave(0, "loaded\n9\n");
    resume(&["d", "-g", "digit(X)"]).gave(2, "loaded\n").said("another goal: pair(X, Y)");
    resume(&["d", "-g", "pair(X, Y)", "--strategy", "andorra"]).gave(2, "loaded\n").said("other options");
    resume(&[".", "-g", "pair(X, Y)"]).gave(2, "").said("is not empty");
    resume(&["counted", "-g", "pair(X, Y)", "--count"]).gave(0, "loaded\n9\n");
    resume(&["counted", "-g", "pair(X, Y)"]).gave(2, "loaded\n").said("was made with --count");
    folder.split("digit(X)", &[]).gave(2, "").said("already holds a search");
    folder.orlog(&["work", "d", "--part", "6"]).gave(2, "").said("no part 6");

    fs::write(folder.path("helper.pl"), format!("{HELPER}digit(c).")).unwrap();
    for command in ["work", "merge"] {
        folder.orlog(&[command, "d"]).gave(2, "").said("helper.pl differs");
    }
    resume(&["d", "-g", "pair(X, Y)"]).gave(2, "loaded\n").said("helper.pl differs");
    let search = folder.read("d/search.json");
    for (old, new, words) in [("\"format\": 1", "\"format\": 2", "needs a newer orlog"), ("pair", "paid", "is damaged")]
    {
        fs::write(folder.path("d/search.json"), search.replacen(old, new, 1)).unwrap();
        folder.orlog(&["work", "d"]).gave(2, "").said(words);
    }
}

#[test]
fn tables_and_files_that_loading_reads_belong_to_the_program() {
    let reader = ":- open('n.txt', read, S), read(S, T), close(S), assertz(T).";
    for file in ["t.csv", "n.txt"] {
        let folder = Folder::with(&[("p.pl", reader), ("t.csv", "1,2\n3,4\n"), ("n.txt", "n(5).\n")]);
        folder.split("t(X, _), n(N)", &["--facts", "t=t.csv"]).gave(0, "2\n");
        folder.orlog(&["work", "d"]).gave(0, "");
        folder.orlog(&["merge", "d"]).gave(0, "X = 1, N = 5\nX = 3, N = 5\n");
        fs::write(folder.path(file), folder.read(file).repeat(2)).unwrap();
        folder.orlog(&["merge", "d"]).gave(2, "").said(&format!("{file} differs"));
    }
}

#[test]
fn a_part_that_runs_long_is_split_again() {
    let (folder, goal) = (program(), "between(1, 12, X), sleep(0.02)");
    folder.orlog(&["split", "p.pl", "-g", goal, "--parts", "2", "-o", "d"]).gave(0, "2\n");
    folder.orlog(&["work", "d", "--split-after", "0.05"]).gave(0, "");
    assert!(folder.results().contains(&"1.2".to_owned()), "{:?}", folder.results());
    folder.orlog(&["merge", "d"]).gave(0, &folder.orlog(&["solve", "p.pl", "-g", goal]).stdout);
}

#[test]
fn a_worker_takes_over_a_part_whose_holder_has_gone() {
    let folder = program();
    folder.split("pair(X, Y)", &[]).gave(0, "5\n");
    fs::create_dir(folder.path("d/results")).unwrap();
    fs::write(folder.path("d/results/2.partial"), "left behind ".repeat(100)).unwrap();
    let held = fs::File::options().write(true).open(folder.path("d/results/2.partial")).unwrap();
    held.lock().unwrap();
    let workers = [(); 2].map(|()| Running::start(&mut folder.command(&["work", "d"])));
    assert!(eventually(|| folder.results().len() >= 4));
    assert!(!folder.path("d/results/2").exists());
    held.unlock().unwrap();
    for worker in workers {
        worker.wait().gave(0, "").quietly();
    }
    folder.orlog(&["merge", "d", "--count"]).gave(0, "loaded\n9\n");
}

#[test]
fn a_checkpointed_search_that_is_killed_twenty_times_ends_the_same() {
    let folder = program();
    let solve = ["solve", "p.pl", "-g", "between(1, 400, X), sleep(0.002), X mod 3 =:= 0, print(X), nl", "-j", "2"];
    let resume = words(&[&solve, &["--checkpoint", "d"]]);
    let mut seed = 7u64;
    for _ in 0..20 {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        let wanted = (folder.results().len() + (seed >> 62) as usize).min(120);
        let mut run = Running::start(folder.command(&resume).stdout(Stdio::null()));
        assert!(eventually(|| folder.results().len() >= wanted));
        std::thread::sleep(std::time::Duration::from_micros(seed >> 51));
        run.child.kill().unwrap();
        run.wait();
    }
    folder.orlog(&resume).gave(0, &folder.orlog(&solve).stdout).quietly();
}

#[test]
fn a_folder_of_format_1_is_finished_and_merged() {
    let folder = Folder::with(&[]);
    fs::create_dir_all(folder.path("d/results")).unwrap();
    for name in ["p.pl", "d/search.json", "d/results/1", "d/results/1.1", "d/results/2"] {
        fs::copy(project("tests/cli/format-1").join(name), folder.path(name)).unwrap();
    }
    folder.orlog(&["work", "d"]).gave(0, "").quietly();
    folder.orlog(&["merge", "d"]).gave(0, &read(&project("tests/cli/format-1/merged.txt")));
}

#[test]
fn the_examples_run() {
    let (folder, example) = (Folder::with(&[]), project("examples/checkpoint.pl"));
    let search = [example.to_str().unwrap(), "-g", "costas(6, Dots)"];
    folder.orlog(&words(&[&["solve"], &search, &["--checkpoint", "costas", "-o", "arrays.txt"]])).gave(0, "");
    assert_eq!(folder.read("arrays.txt").lines().count(), 116);

    folder.orlog(&words(&[&["split"], &search, &["--count", "--parts", "2", "-o", "d"]])).gave(0, "2\n");
    for task in ["1", "2"] {
        let mut script = std::process::Command::new("sh");
        script.arg(project("examples/slurm.sh")).arg(folder.path("d"));
        finish(script.env("ORLOG", env!("CARGO_BIN_EXE_orlog")).env("SLURM_ARRAY_TASK_ID", task)).gave(0, "");
    }
    folder.orlog(&["merge", "d", "--count"]).gave(0, "116\n");
}
