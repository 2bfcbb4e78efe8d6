//! Closed pipes, signals and the time limit end a run with its output whole.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{Finished, Running, eventually, orlog};
use crate::{Folder, run, solve};

const GUARDED_LOOP: &str = "setup_call_cleanup(writeln(started), (repeat, fail), write(cleaned))";

fn send(running: &Running, signal: i32) {
    // SAFETY: `kill` touches no memory, and the child has not been waited for, so the id is still its own.
    assert_eq!(unsafe { libc::kill(running.child.id() as i32, signal) }, 0);
}

/// Signals a goal once it has written `started`. Its standard input stays open and empty.
fn signalled(goal: &str, signal: i32) -> Finished {
    let folder = Folder::with(&[]);
    let mut command = folder.command(&["run", "-j", "4", "-g", goal]);
    let running = Running::start(command.stdin(Stdio::piped()).stdout(File::create(folder.path("out")).unwrap()));
    assert!(eventually(|| folder.read("out").contains("started")));
    send(&running, signal);
    let finished = running.wait();
    Finished { stdout: folder.read("out"), ..finished }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for arguments in [["solve", "-g", "between(1, inf, X)"], ["run", "-g", "repeat, writeln('X = 1'), fail"]] {
        let mut running = Running::start(orlog().args(arguments).args(["-j", "2"]).stdout(Stdio::piped()));
        let first = BufReader::new(running.child.stdout.take().unwrap()).lines().next();
        assert_eq!(first.unwrap().unwrap(), "X = 1");
        running.wait().gave(0, "").quietly();
    }
}

#[test]
fn an_answer_arrives_while_the_search_goes_on() {
    let folder = Folder::with(&[]);
    for (flags, file) in [(&[][..], "stdout"), (&["-o", "answers"], "answers")] {
        let mut command = folder.command(&["solve", "-g", "between(1, inf, X), X < 3"]);
        let _running = Running::start(command.args(flags).stdout(File::create(folder.path("stdout")).unwrap()));
        assert!(eventually(|| folder.read(file) == "X = 1\nX = 2\n"));
    }
}

#[test]
fn a_signal_runs_the_clean_up_handlers_and_flushes() {
    signalled(GUARDED_LOOP, libc::SIGINT).gave(130, "started\ncleaned");
    signalled(GUARDED_LOOP, libc::SIGTERM).gave(143, "started\ncleaned");
}

#[test]
fn a_signal_ends_a_program_that_waits_for_input() {
    signalled("writeln(started), flush_output, read(_)", libc::SIGTERM).gave(143, "started\n");
}

#[test]
fn a_second_signal_ends_a_clean_up_handler_that_loops() {
    let folder = Folder::with(&[]);
    let goal = "setup_call_cleanup(writeln(started), (repeat, fail), (repeat, fail))";
    let mut command = folder.command(&["run", "-g", goal]);
    let mut running = Running::start(command.stdout(File::create(folder.path("out")).unwrap()));
    assert!(eventually(|| folder.read("out").contains("started")));
    assert!(eventually(|| {
        send(&running, libc::SIGINT);
        running.child.try_wait().unwrap().is_some()
    }));
    running.wait().gave(130, "");
}

#[test]
fn a_time_out_cannot_be_caught_and_runs_the_clean_up_handlers() {
    let goal = format!("repeat, catch({GUARDED_LOOP}, _, true), fail");
    run(&goal, &["--timeout", "2", "-j", "4"]).gave(124, "started\ncleaned").said("time limit");
}

#[test]
fn a_time_out_covers_loading() {
    let folder = Folder::with(&[("p.pl", ":- repeat, fail.\n")]);
    folder.orlog(&["run", "p.pl", "-g", "write(ran)", "--timeout", "0.2"]).gave(124, "");
}

#[test]
fn a_time_out_leaves_whole_answers_and_no_partial_count() {
    let run = solve("between(1, inf, X), X mod 1000 =:= 0", &["--timeout", "0.5", "-j", "2"]);
    let expected: String = (1..=run.stdout.lines().count()).map(|n| format!("X = {n}000\n")).collect();
    run.gave(124, &expected);
    solve("repeat", &["--count", "--timeout", "2"]).gave(124, "").said("stopped after");
}
