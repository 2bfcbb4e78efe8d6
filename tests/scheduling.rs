//! What the scheduler and the Andorra rule achieve. The simulator's figures are counts, not times, so
//! they are the same on every run.

mod support;

use support::{check_all, finish, orlog, project, read};

/// The output of `orlog solve`, and one figure of its statistics.
fn solve(file: &std::path::Path, goal: &str, flags: &[&str], figure: &str) -> (String, f64) {
    let statistics = tempfile::NamedTempFile::new().unwrap();
    let run =
        finish(orlog().arg("solve").arg(file).args(["-g", goal, "--stats-json"]).arg(statistics.path()).args(flags));
    assert_eq!(run.status, Some(0), "{goal}: {}", run.stderr);
    let json = read(statistics.path());
    let value = json.split_once(&format!("\"{figure}\":")).unwrap().1.split([',', '}']).next().unwrap();
    (run.stdout, value.trim().parse().unwrap())
}

fn program(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::Builder::new().suffix(".pl").tempfile().unwrap();
    std::fs::write(&file, format!("spin(0) :- !.\nspin(N) :- M is N - 1, spin(M).\n{text}")).unwrap();
    file
}

#[test]
fn andorra_tries_as_many_branches_as_the_rule_allows() {
    let problems = [
        ("slowsort", 12, "1\n", 49_152),
        ("naive_queens", 8, "92\n", 11_016),
        ("colouring", 60, "6\n", 1_056),
        ("alphametic", 10, "1\n", 10_854),
    ];
    check_all(&problems, |&(name, size, answers, branches)| {
        let file = project(&format!("benches/workloads/andorra/{name}.pl"));
        for workers in [&["-j", "1"][..], &["--simulate", "3", "--steal-stress", "1"]] {
            let got = solve(
                &file,
                &format!("problem({size}, _)"),
                &[&["--count", "--strategy", "andorra"], workers].concat(),
                "branches",
            );
            if got != (answers.to_owned(), f64::from(branches)) {
                return Err(format!("{name} {workers:?}: {got:?}"));
            }
        }
        Ok(())
    });
}

#[test]
fn the_andorra_example_ends() {
    assert_eq!(
        solve(&project("examples/colouring.pl"), "strip(60, _)", &["--count", "--strategy", "andorra"], "steals").0,
        "6\n"
    );
}

#[test]
fn each_kind_of_work_is_shared() {
    let table: String = (0..3000).map(|n| format!("row({n}).\n")).collect();
    let file = program(&format!(
        "{table}:- dynamic seen/1, limit/1.\nlimit(900).\n\
         fib(N, N) :- N < 2, !.\nfib(N, F) :- A is N - 1, fib(A, X), B is N - 2, fib(B, Y), F is X + Y.\n\
         each([]).\neach([N|Ns]) :- spin(N), each(Ns).\n"
    ));
    let goals = [
        "forall(between(1, 3000, _), spin(1000))",
        "forall(row(_), spin(1000))",
        "numlist(1, 3000, _L), forall(member(_, _L), spin(1000))",
        "numlist(1, 3000, _L), forall(nth1(_, _L, _), spin(1000))",
        "numlist(1, 3000, _L), forall(select(_, _L, _), spin(1000))",
        "forall(member(_, [1, 2, 3, 4]), once((spin(900000), member(_, [a, b]))))",
        "aggregate_all(sum(_X), (between(1, 3000, _X), spin(1000)), _)",
        "forall(between(1, 3000, _X), (spin(1000), assertz(seen(_X))))",
        "forall(between(1, 3000, _), (limit(_N), spin(_N)))",
        "fib(30, _)",
        "length(_L, 24), maplist(=(250000), _L), each(_L)",
    ];
    check_all(&goals, |goal| match solve(file.path(), goal, &["--simulate", "4"], "simulated_speedup") {
        (_, speedup) if speedup > 2.5 => Ok(()),
        (_, speedup) => Err(format!("{goal}: {speedup}")),
    });
}

#[test]
fn a_steal_copies_a_large_heap_only_once_for_each_machine() {
    let file = program("");
    let goal = "length(_L, 200000), forall(between(1, 400, _), spin(30000)), length(_L, _)";
    let flags = ["--simulate", "2"];
    let (steals, copied) =
        (solve(file.path(), goal, &flags, "steals").1, solve(file.path(), goal, &flags, "bytes_copied").1);
    assert!(steals > 20.0 && copied < 5.0 * 16.0 * 200_000.0, "{steals} steals copied {copied} bytes");
}

#[test]
fn any_order_gives_the_first_answer_found() {
    let file = program("late(1) :- spin(3000000).\nlate(2).\n");
    let first =
        |order| solve(file.path(), "late(X), true", &["--first", "--simulate", "2", "--order", order], "steals").0;
    assert_eq!([first("prolog"), first("any")], ["X = 1\n", "X = 2\n"]);
}

#[test]
fn any_order_gives_no_answer_that_a_cut_or_a_catcher_removes() {
    let file = program(
        "cut(1) :- spin(300000), !.\ncut(2).\nbranch(X) :- ( spin(300000) -> X = 1 ; X = 2 ).\n\
         thrown(_) :- spin(300000), throw(ball).\nthrown(2).\nplain(1) :- spin(300000).\nplain(2).\n",
    );
    for goal in ["cut(X)", "branch(X)", "catch(thrown(X), ball, X = 1)", "plain(X), ( X =:= 1 -> ! ; true )"] {
        assert_eq!(solve(file.path(), goal, &["--simulate", "2", "--order", "any"], "steals").0, "X = 1\n", "{goal}");
    }
}

#[test]
fn any_order_says_so_if_an_early_answer_read_what_then_changed() {
    let file = program(":- dynamic fact/1.\nlate(1) :- spin(300000), assertz(fact(a)).\nlate(2) :- \\+ fact(a).\n");
    let run =
        finish(orlog().arg("solve").arg(file.path()).args(["-g", "late(X)", "--simulate", "2", "--order", "any"]));
    assert!(run.status == Some(2) && run.stderr.contains("--order prolog"), "{run:?}");
}

#[test]
fn a_time_out_reaches_a_root_that_waits_for_a_stolen_goal() {
    let file = program("forever(N) :- M is N + 1, forever(M).\nmain :- spin(2000000), forever(0), true.\n");
    let run = finish(orlog().arg("run").arg(file.path()).args([
        "-g",
        "call_cleanup(main, write(cleaned))",
        "-j",
        "2",
        "--timeout",
        "1",
    ]));
    assert_eq!((run.status, run.stdout.as_str()), (Some(124), "cleaned"));
}
