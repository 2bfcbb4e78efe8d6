//! The protocol of `board.rs` under a model checker.
//!
//! Real machines run tiny queries under stress, while shuttle picks the thread that goes next at every
//! lock, wait and atomic. It fails a schedule in which a thread is left waiting, even after the query
//! has ended, or which does not end. The schedulers are seeded, so a failure repeats.

use std::io::{self, Write};
use std::sync::Arc;

use parking_lot::Mutex;
use shuttle::scheduler::{PctScheduler, RandomScheduler, Scheduler};
use shuttle::{Config, FailurePersistence, MaxSteps, Runner};

use super::Statistics;
use crate::io::Streams;
use crate::program::Settings;
use crate::session::{Answers, Ending, Options, Query, Session};
use crate::term::{Atom, Cell, Store, TermBuf};

const PROGRAM: &str = "
spin(0) :- !.
spin(N) :- M is N - 1, spin(M).
digit(1). digit(2). digit(3).
pair(X, Y) :- digit(X), digit(Y), spin(2).

collects :- findall(X-Y, pair(X, Y), Pairs), write(Pairs).
writes :- between(1, 6, X), spin(3), write(X), X =:= 6.
parks :- flag(sum, _, 0), forall(pair(X, Y), ( flag(sum, S, S + X * Y), write(S), write(' ') )).
cuts :- forall(digit(Z), ( pair(X, Y), X + Y > Z + 1 -> write(X-Y) )).
throws :- catch(( pair(X, Y), write(Y), X =:= 2, throw(ball(X)) ), Ball, write(Ball)).
rereads :- nb_setval(best, 0), forall(pair(X, Y), improve(X * Y)).
improve(E) :- nb_getval(best, Best), spin(2), New is E, ( New > Best -> nb_setval(best, New), write(New) ; true ).
abandons :- ( spin(12), write(left) ; forever ).
forever :- forever.

races :- branch, '$answer'(found), fail.
branch :- \\+ ( pair(_, _), fail ), spin(40), ( forever ; true ).
";

/// For each number of threads, stress seed and scheduler.
const SCHEDULES: usize = 25;
const STRESS_SEEDS: u64 = 3;
/// The most changes of priority in a PCT schedule.
const DEPTH: usize = 4;

#[derive(Clone, Default)]
struct Capture(Arc<Mutex<Vec<u8>>>);

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Scenario {
    goal: &'static str,
    output: &'static str,
    /// It ends only if a thief gets to run, by giving the one answer that is wanted.
    is_race: bool,
    /// A task never ends unless it is cancelled, so the scheduler must not starve the others.
    needs_fairness: bool,
}

fn succeed(session: &mut Session, terms: TermBuf, goal: Cell, answers: Answers) -> Statistics {
    let report = session.run(Query { terms, goal, answers, timeout: None });
    assert!(matches!(report.ending, Ending::Succeeded(..)), "the query ended with {:?}", report.ending);
    report.statistics
}

fn load(session: &mut Session) {
    let mut terms = TermBuf::default();
    let text = terms.string(PROGRAM);
    let origin = terms.compound(Atom::new("text"), &[Atom::new("model").into(), text]);
    let goal = terms.compound(Atom::new("$load_source"), &[origin, Atom::USER.into()]);
    succeed(session, terms, goal, Answers::default());
}

fn explore(scheduler: impl Scheduler + 'static, body: impl Fn() + Send + Sync + 'static) {
    let mut config = Config::new();
    config.stack_size = 1 << 20;
    config.max_steps = MaxSteps::FailAfter(200_000);
    config.failure_persistence = FailurePersistence::None;
    config.silence_warnings = true;
    Runner::new(scheduler, config).run(body);
}

impl Scenario {
    fn new(goal: &'static str, output: &'static str) -> Scenario {
        Scenario { goal, output, is_race: false, needs_fairness: false }
    }

    /// Returns the statistics of every schedule.
    fn check(self) -> Vec<Statistics> {
        let all = Arc::new(Mutex::new(Vec::new()));
        for (workers, seed) in (2..=3).flat_map(|workers| (0..STRESS_SEEDS).map(move |seed| (workers, seed))) {
            let output = Capture::default();
            let settings = Settings { stack_limit: 64 << 20, database_limit: 64 << 20, ..Settings::default() };
            let streams = Streams::with_output(Box::new(output.clone()));
            let options = Options { workers, stress: Some(seed), simulate: false, settings, argv: Vec::new(), streams };
            // A session holds none of the checker's primitives between queries, so schedules can share it.
            let session = Arc::new(Mutex::new(Session::new(options)));
            let (loading, all) = (session.clone(), all.clone());
            explore(RandomScheduler::new_from_seed(seed, 1), move || load(&mut loading.lock()));
            let body = move || {
                let statistics = self.run(&mut session.lock(), &output);
                all.lock().push(statistics);
            };
            explore(RandomScheduler::new_from_seed(seed, SCHEDULES), body.clone());
            if !self.needs_fairness {
                explore(PctScheduler::new_from_seed(seed, DEPTH, SCHEDULES), body);
            }
        }
        std::mem::take(&mut all.lock())
    }

    fn run(self, session: &mut Session, output: &Capture) -> Statistics {
        let answers = Answers { limit: self.is_race.then_some(1), any_order: self.is_race, output: None };
        let statistics = succeed(session, TermBuf::default(), Atom::new(self.goal).into(), answers);
        session.world().streams.flush_all().expect("memory can be written");
        assert_eq!(String::from_utf8_lossy(&std::mem::take(&mut *output.0.lock())), self.output);
        statistics
    }
}

/// Keeps a test from passing because what it is about has stopped happening.
#[track_caller]
fn assert_often(runs: &[Statistics], happened: impl Fn(&Statistics) -> bool) {
    let count = runs.iter().filter(|run| happened(run)).count();
    assert!(4 * count >= runs.len(), "it happened in only {count} schedules of {}", runs.len());
}

#[test]
fn idle_workers_are_given_work_and_its_results_are_joined_in_order() {
    let runs = Scenario::new("collects", "[1-1,1-2,1-3,2-1,2-2,2-3,3-1,3-2,3-3]").check();
    assert_often(&runs, |run| run.per_worker.iter().filter(|worker| worker.inferences > 0).count() > 1);
}

#[test]
fn the_root_is_handed_over_with_output_in_order() {
    assert_often(&Scenario::new("writes", "123456").check(), |run| run.handovers > 0);
}

#[test]
fn a_parked_task_goes_on_once_it_is_the_root() {
    assert_often(&Scenario::new("parks", "0 1 3 6 8 12 18 21 27 ").check(), |run| run.handovers > 0);
}

#[test]
fn a_cut_cancels_tasks() {
    assert_often(&Scenario::new("cuts", "1-21-32-3").check(), |run| run.cancellations > 0);
}

#[test]
fn an_exception_cancels_tasks() {
    assert_often(&Scenario::new("throws", "1231ball(2)").check(), |run| run.cancellations > 0);
}

#[test]
fn a_task_that_read_too_early_is_run_again() {
    assert_often(&Scenario::new("rereads", "123469").check(), |run| run.cancellations > 0);
}

#[test]
fn the_end_of_the_query_stops_an_endless_task() {
    let runs = Scenario { needs_fairness: true, ..Scenario::new("abandons", "left") }.check();
    assert_often(&runs, |run| run.cancellations > 0);
}

/// An owner runs a task that nobody has taken, so only a query like this one shows a lost wake-up.
#[test]
fn a_sleeping_worker_is_woken_for_new_work() {
    let runs = Scenario { is_race: true, needs_fairness: true, ..Scenario::new("races", "") }.check();
    assert_often(&runs, |run| run.steals > 1);
}
