//! Running out of a resource is an error that a program survives, and a long run does not grow.

mod support;

use std::fs::File;
use std::process::{Command, Stdio};

use support::{Finished, Running, check_all, eventually, finish, orlog, prints, project, read};

const PROGRAM: &str = "tests/limits/growth.pl";
const SMALL: [&str; 4] = ["--stack-limit", "8m", "--database-limit", "8m"];
const WORKERS: [&str; 2] = ["1", "4"];

fn run(workers: &str, goal: &str) -> Command {
    let mut command = orlog();
    command.arg("run").arg(project(PROGRAM)).args(["-j", workers, "-g", goal]);
    command
}

/// Checks what each goal prints, on one worker and on several.
fn all_print(cases: &[(impl AsRef<str> + Sync, impl AsRef<str> + Sync)]) {
    check_all(cases, |(goal, output)| {
        WORKERS.iter().try_for_each(|workers| prints(run(workers, goal.as_ref()).args(SMALL), output.as_ref()))
    });
}

#[test]
fn endless_growth_is_a_resource_error_after_which_the_program_goes_on() {
    let cases = [
        ("descend(0)", "stack_overflow"),
        ("branch(0)", "stack_overflow"),
        ("hoard([])", "stack_overflow"),
        ("square(3)", "stack_overflow"),
        ("_ is 7 ** (10 ** 12)", "stack_overflow"),
        ("_ is 1 << (1 << 40)", "stack_overflow"),
        ("length(_, 10000000000)", "stack_overflow"),
        ("functor(_, f, 100000000)", "stack_overflow"),
        ("findall(N, between(1, inf, N), _)", "stack_overflow"),
        ("double_atom(a)", "stack_overflow"),
        ("double_string(\"a\")", "stack_overflow"),
        ("format(\"~*c\", [2000000000, 0'x])", "stack_overflow"),
        ("with_output_to(string(_), (repeat, tab(1000), fail))", "memory"),
        ("fill", "database"),
        ("fill_flags", "database"),
        ("(open('/dev/zero', read, S), read(S, _))", "stack_overflow"),
        ("hoard_atoms(0, [])", "database"),
    ];
    all_print(&cases.map(|(goal, resource)| (format!("refused({goal})"), format!("{resource}-50005000\n"))));
}

#[test]
fn an_overflow_names_the_predicate_that_was_recursing() {
    for (goal, name) in [("descend(0)", "descend/1"), ("branch(0)", "branch/1"), ("hoard([])", "hoard/1")] {
        for workers in WORKERS {
            let Finished { status, stderr, .. } = finish(run(workers, goal).args(SMALL));
            assert!(status == Some(2) && stderr.contains(&format!("exceeded in {name} (growth.pl:")), "{stderr}");
        }
    }
}

#[test]
fn a_deep_recursion_is_searched_for_goals_to_steal_ever_more_seldom() {
    let json = tempfile::NamedTempFile::new().unwrap();
    let mut command = orlog();
    command.arg("run").arg(project(PROGRAM)).args(["--simulate", "2", "--stack-limit", "64m", "--stats-json"]);
    prints(command.arg(json.path()).args(["-g", "refused(descend(0))"]), "stack_overflow-50005000\n").unwrap();
    let statistics: serde_json::Value = serde_json::from_str(&read(json.path())).unwrap();
    // Each search walks the whole stack.
    assert!(statistics["goal_steals"].as_u64().unwrap() < 8, "{statistics}");
}

#[test]
fn what_is_past_a_fixed_limit_is_refused_at_once() {
    let cases = [
        ("functor(H, f, 1024), assertz(H), H", "accepted"),
        ("functor(H, f, 1025), assertz(H)", "max_procedure_arity"),
        ("functor(H, f, 1025), H", "max_procedure_arity"),
        ("length(L, 65535), T =.. [t|L], assertz((f :- step(L), step(T))), f", "accepted"),
        ("length(L, 65536), T =.. [t|L], assertz((f :- step(L), step(T)))", "max_clause_variables"),
        ("length(L, 65536), assertz(f(L)), f(_)", "accepted"),
    ];
    let report = |goal| format!("catch(({goal}, write(accepted)), error(representation_error(E), _), write(E))");
    all_print(&cases.map(|(goal, output)| (report(goal), output)));

    let Finished { status, stderr, .. } = finish(&mut run("1025", "true"));
    assert!(status == Some(2) && stderr.contains("from 1 to 1024"), "{stderr}");
}

#[test]
fn a_limit_on_a_goal_stops_it_and_runs_its_clean_up_handler() {
    const GUARDED: &str = "setup_call_cleanup(true, search, write('cleaned '))";
    let cases = [
        (format!("catch(call_with_time_limit(0.1, {GUARDED}), R, true)"), "cleaned time_limit_exceeded"),
        (format!("call_with_inference_limit({GUARDED}, 500000, R)"), "cleaned inference_limit_exceeded"),
        (
            "call_with_depth_limit(setup_call_cleanup(true, descend(0), write(c)), 50, R)".into(),
            "cdepth_limit_exceeded",
        ),
        (
            "catch(call_with_time_limit(0.05, call_with_time_limit(500, sleep(500))), R, true)".into(),
            "time_limit_exceeded",
        ),
    ];
    all_print(&cases.map(|(goal, output)| (format!("{goal}, write(R)"), output)));
}

#[test]
fn a_limit_on_a_goal_reports_what_swi_prolog_does() {
    let cases = [
        ("call_with_inference_limit(member(_, [a, b]), 1000, R)", "[true,!]"),
        ("call_with_inference_limit(fail, 1000, R)", "[]"),
        ("call_with_inference_limit((repeat, fail), 1000, R)", "[inference_limit_exceeded]"),
        ("catch(call_with_inference_limit(true, -1, _), error(R, _), true)", "[domain_error(not_less_than_zero,-1)]"),
        ("call_with_depth_limit(true, 1, R)", "[1]"),
        ("call_with_depth_limit(true, 0, R)", "[depth_limit_exceeded]"),
        ("call_with_depth_limit((step(a), step(b)), 9, R)", "[2]"),
        ("call_with_depth_limit(fail, 9, R)", "[]"),
        ("call_with_time_limit(500, member(R, [a, b]))", "[a]"),
    ];
    all_print(&cases.map(|(goal, output)| (format!("findall(R, {goal}, Rs), write(Rs)"), output)));
}

#[test]
fn a_signal_stops_a_search_on_every_worker_and_leaves_the_output_whole() {
    let search = "between(1, inf, N), times(20000, step), writeln(N), flush_output, fail";
    let goal = format!("setup_call_cleanup(true, ({search}), write(cleaned))");
    for (workers, signal) in WORKERS.into_iter().flat_map(|workers| [(workers, libc::SIGINT), (workers, libc::SIGTERM)])
    {
        let output = tempfile::NamedTempFile::new().unwrap();
        let running = Running::start(run(workers, &goal).stdout(File::create(&output).unwrap()));
        assert!(eventually(|| read(output.path()).contains("\n20\n")));
        // SAFETY: `kill` touches no memory, and the child has not been waited for, so the id is still its own.
        assert_eq!(unsafe { libc::kill(running.child.id() as i32, signal) }, 0);
        assert_eq!(running.wait().status, Some(128 + signal));
        assert_counts_and_cleans(&read(output.path()));
    }
    for workers in WORKERS {
        let Finished { status, stdout, .. } = finish(run(workers, &goal).args(["--timeout", "1.5"]));
        assert_eq!(status, Some(124));
        assert_counts_and_cleans(&stdout);
    }
}

#[test]
fn a_wait_for_input_ends_at_a_time_limit() {
    let reads = ["read(_)", "get_char(_)", "skip(x)", "read_line_to_string(user_input, _)", "at_end_of_stream"];
    check_all(&reads, |wait| {
        let goal = format!("catch((call_with_time_limit(0.05, {wait}), halt(3)), time_limit_exceeded, halt(7))");
        let running = Running::start(run("2", &goal).stdin(Stdio::piped()));
        let finished = running.wait();
        (finished.status == Some(7)).then_some(()).ok_or(format!("{wait}: {finished:?}"))
    });
}

#[test]
fn a_wait_for_input_ends_at_a_signal_or_the_time_out_and_its_clean_up_handler_runs() {
    const GOAL: &str = "setup_call_cleanup(write('waiting '), read(_), write(cleaned))";
    for (signal, status) in [(Some(libc::SIGINT), 130), (Some(libc::SIGTERM), 143), (None, 124)] {
        let output = tempfile::NamedTempFile::new().unwrap();
        let mut command = run("2", GOAL);
        command.args(["--timeout", if signal.is_some() { "500" } else { "1.5" }]);
        let running = Running::start(command.stdin(Stdio::piped()).stdout(File::create(&output).unwrap()));
        assert!(eventually(|| read(output.path()).contains("waiting")));
        if let Some(signal) = signal {
            // SAFETY: `kill` touches no memory, and the child has not been waited for, so the id is still its own.
            assert_eq!(unsafe { libc::kill(running.child.id() as i32, signal) }, 0);
        }
        assert_eq!(running.wait().status, Some(status));
        assert!(read(output.path()).ends_with("cleaned"));
    }
}

#[test]
fn statistics_report_the_time_spent_collecting() {
    let collect = "numlist(1, 100000, L), times(20, [_]>>garbage_collect), step(L)";
    all_print(&[(format!("{collect}, statistics(garbage_collection, [_, _, Time|_]), Time > 0"), "")]);
}

#[test]
#[cfg(target_os = "linux")]
fn endless_new_predicates_are_refused_before_they_take_much_more_than_the_database_limit() {
    let goal = "refused(fill_predicates), peak(Peak), (Peak < 48 * 1024 -> true ; write(Peak))";
    prints(run("1", goal).args(SMALL), "database-50005000\n").unwrap();
}

fn assert_counts_and_cleans(output: &str) {
    let numbers: String = (1..output.lines().count()).map(|n| format!("{n}\n")).collect();
    assert_eq!(output, numbers + "cleaned");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_in_the_program_that_writes() {
    let report =
        |goal: &str| format!("open('/dev/full', write, S), catch(({goal}), error(io_error(E, _), _), write(E))");
    let goals = ["write(S, a), close(S)", "between(1, inf, N), write(S, N), fail"];
    check_all(&goals, |goal| {
        let runs = WORKERS.map(|workers| finish(&mut run(workers, &report(goal))));
        runs.iter().all(|run| run.stdout == "write").then_some(()).ok_or(format!("{goal}: {runs:?}"))
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_loop_that_drops_what_it_makes_stays_flat() {
    // Each loop makes well over a hundred megabytes.
    check_all(&["times(15000, drop_cells)", "times(1500000, drop_clause)", "times(1500000, drop_atom)"], |goal| {
        let goal = format!("{goal}, peak(Peak), (Peak < 64 * 1024 -> true ; write(Peak))");
        prints(&mut run("2", &goal), "")
    });
}

#[test]
#[cfg(target_os = "linux")]
fn endless_growth_is_still_an_error_in_a_small_address_space() {
    let goals = ["descend(0)", "hoard([])", "findall(L, (length(L, 100), repeat), _)"];
    check_all(&goals, |goal| {
        let inner = run("8", &format!("refused({goal})"));
        let mut command = Command::new("sh");
        command.args(["-c", "ulimit -v 2097152 && exec \"$@\"", "sh"]).arg(inner.get_program()).args(inner.get_args());
        prints(&mut command, "stack_overflow-50005000\n")
    });
}
