//! A session from start to exit: loading, goals, the deadline and the statistics.
//!
//! Each step is one query. A step that ends the program returns its [`Exit`] as an error, after
//! it has said why.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::time::{Duration, Instant};

use orlog_compiler::syntax::{WriteOptions, write_term};
use orlog_runtime::io::os_message;
use orlog_runtime::program::{PredicateRef, World};
use orlog_runtime::session::{Answers, Ending, Policy, Query, Session, Signal, Snapshot, start_profile};
use orlog_runtime::term::{Atom, Cell, Error, Fault, Store, TermBuf, Terms};

use super::files::{cannot_write, create, require_files, spare_sources};
use super::options::{Engine, Sources};
use super::progress::Progress;
use super::signals::{Watch, status_after};
use super::statistics::{Totals, profile_table};
use super::{Exit, tell};
use crate::facts::{self, FactSource};

/// A term in a block of its own.
pub struct Goal {
    pub terms: TermBuf,
    pub term: Cell,
}

impl Goal {
    pub fn new<const N: usize>(name: &str, arguments: impl FnOnce(&mut TermBuf) -> [Cell; N]) -> Goal {
        let mut terms = TermBuf::default();
        let arguments = arguments(&mut terms);
        Goal { term: terms.goal(Atom::new(name), &arguments), terms }
    }

    pub fn named(name: &str) -> Goal {
        Goal::new(name, |_| [])
    }

    fn argument(&self, index: usize) -> Cell {
        self.terms.deref(self.terms.arguments(self.term)[index])
    }
}

pub struct Runner {
    /// Never dropped: the process is about to end, and freeing a large database takes time.
    session: ManuallyDrop<Session>,
    pub watch: Arc<Watch>,
    pub progress: Progress,
    deadline: Option<Instant>,
    pub totals: Totals,
    is_profiled: bool,
    is_complete: bool,
    /// How many answers the last query delivered.
    pub answers: u64,
}

impl Runner {
    /// Starts a session, does the work, and then does all that must precede an exit.
    pub fn drive(
        engine: &Engine,
        files: &[String],
        argv: Vec<String>,
        work: impl FnOnce(&mut Runner) -> Result<(), Exit>,
    ) -> Exit {
        let outcome = Runner::start(engine, argv).and_then(|mut runner| {
            spare_sources(files, engine.stats_json.as_deref())?;
            // A bad path should not come to light only after a long search.
            let json = engine.stats_json.as_deref().map(|path| create(path).map(|file| (path, file))).transpose()?;
            let status = work(&mut runner).err().unwrap_or(Exit::SUCCESS);
            let status = runner.halt(status);
            if runner.is_profiled {
                tell(profile_table(&runner.session.finish_profile()));
            }
            runner.totals.facts_derived = runner.session.world().bottom_up.derived() as u64;
            if engine.stats {
                tell(runner.totals.summary());
            }
            if let Some((path, mut file)) = json {
                file.write_all(runner.totals.json().as_bytes()).map_err(|error| cannot_write(path, &error))?;
            }
            Ok(status)
        });
        outcome.unwrap_or_else(|status| status)
    }

    fn start(engine: &Engine, argv: Vec<String>) -> Result<Runner, Exit> {
        let deadline = engine.timeout.map(|timeout| Instant::now() + timeout);
        let options = engine.session_options(argv);
        let totals = Totals::new(options.workers, options.simulate);
        let mut session = ManuallyDrop::new(Session::new(options));
        session.native().set_policy(engine.native_policy(session.native().policy()));
        if engine.strategy == super::options::Strategy::Andorra {
            session.adopt_andorra();
        }
        if engine.stats || engine.stats_json.is_some() {
            session.explain_obstacles();
        }
        let watch = Watch::start(&session, deadline)
            .map_err(|error| Exit::ERROR.because(format_args!("cannot start: {}", os_message(&error))))?;
        let (progress, is_complete) = (Progress::default(), engine.strategy.is_complete());
        let mut runner =
            Runner { session, watch, progress, deadline, totals, is_profiled: false, is_complete, answers: 0 };
        if is_complete {
            runner.set_flag("$strategy", &engine.strategy.name())?;
        }
        Ok(runner)
    }

    pub fn world(&self) -> &Arc<World> {
        self.session.world()
    }

    pub fn start_profile(&mut self, is_wanted: bool) -> Result<(), Exit> {
        self.is_profiled = is_wanted;
        let started = if is_wanted { start_profile() } else { Ok(()) };
        started.map_err(|error| Exit::ERROR.because(format_args!("cannot profile: {}", os_message(&error))))
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.session.snapshot()
    }

    /// Runs the `at_halt/1` hooks and flushes every stream.
    fn halt(&mut self, status: Exit) -> Exit {
        let stopped = self.stop_request().is_some();
        if stopped {
            // The hooks run all the same, in the grace period.
            self.deadline = None;
        }
        let status = match self.query(Goal::named("$run_at_halt"), Answers::default()) {
            Ending::Halted(code) if code != 0 && !stopped => Exit(code),
            Ending::Stopped(signal) => status_after(signal),
            _ => status,
        };
        let flushed = self.flush();
        self.world().streams.host.remove_temporary_files();
        match flushed {
            Ok(()) | Err(Exit::SUCCESS) => status,
            Err(status) => status,
        }
    }

    pub fn stop_request(&self) -> Option<Signal> {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        self.watch.pending().or(late.then_some(Signal::Timeout))
    }

    /// An error if a signal has come or the time limit has passed.
    pub fn check_stop(&mut self) -> Result<(), Exit> {
        self.stop_request().map_or(Ok(()), |_| self.call(Goal::named("true")).map(drop))
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    fn query(&mut self, goal: Goal, answers: Answers) -> Ending {
        let timeout = self.time_left();
        let report = self.session.run(Query { terms: goal.terms, goal: goal.term, answers, timeout });
        self.totals.add(report.statistics);
        self.answers = report.answers;
        report.ending
    }

    /// The goal as its first solution left it, or nothing if it failed.
    pub fn solve(&mut self, goal: Goal, answers: Answers) -> Result<Option<Goal>, Exit> {
        self.answers = 0;
        let ending = match self.stop_request() {
            Some(signal) => Ending::Stopped(signal),
            None => self.query(goal, answers),
        };
        match ending {
            Ending::Succeeded(terms, term) => Ok(Some(Goal { terms, term })),
            Ending::Failed => Ok(None),
            Ending::Halted(status) => Err(Exit(status)),
            Ending::Threw(terms, ball) => Err(self.uncaught(terms, ball)),
            Ending::Stopped(Signal::Timeout) => Err(self.complain(Exit::TIMEOUT, "the time limit has passed")),
            Ending::Stopped(signal) => Err(status_after(signal)),
        }
    }

    /// Runs a goal of the system's own, which does not fail.
    pub fn call(&mut self, goal: Goal) -> Result<Goal, Exit> {
        let name = goal.terms.callable(goal.term).map_or("", |functor| functor.name().text());
        self.solve(goal, Answers::default())?.ok_or_else(|| Exit::ERROR.because(format_args!("{name} failed")))
    }

    fn uncaught(&mut self, mut terms: TermBuf, ball: Cell) -> Exit {
        let plain = ball_text(self.world(), &terms, ball);
        let term = terms.compound(Atom::new("$print_uncaught"), &[ball]);
        match self.query(Goal { terms, term }, Answers::default()) {
            Ending::Succeeded(..) => Exit::ERROR,
            // The limit that the program ran into may also keep the message from being made.
            _ => Exit::ERROR.because(format_args!("uncaught exception: {plain}")),
        }
    }

    /// Says why the program ends, after what it has written.
    pub fn complain(&self, status: Exit, reason: impl std::fmt::Display) -> Exit {
        let status = self.flush().err().filter(|&failure| failure != Exit::SUCCESS).unwrap_or(status);
        status.because(reason)
    }

    fn flush(&self) -> Result<(), Exit> {
        self.world().streams.flush_all().map_err(output_failure)
    }

    pub fn set_flag(&mut self, name: &str, value: &str) -> Result<(), Exit> {
        let arguments = [Atom::new(name).into(), Atom::new(value).into(), Cell::NIL];
        self.call(Goal::new("create_prolog_flag", |_| arguments)).map(drop)
    }

    /// Loads files, and returns how many errors that reported.
    pub fn load(&mut self, files: &[String]) -> Result<i64, Exit> {
        let files: Vec<Cell> = files.iter().map(|file| Atom::new(file).into()).collect();
        let loaded = self.call(Goal::new("$load_program", |terms| [terms.list(&files), terms.fresh_var()]))?;
        Ok(loaded.argument(1).as_small().unwrap_or(0))
    }

    /// Loads data files, and says what was detected in each unless `quiet`.
    pub fn load_facts(&mut self, sources: &[FactSource], quiet: bool) -> Result<(), Exit> {
        let (stopped, mut reports) = (|| self.stop_request().is_some(), Vec::new());
        for source in sources {
            let report = facts::load(self.world(), source, &reports, &stopped).map_err(|problem| {
                self.stop_request().map_or(Exit::ERROR, status_after).because(problem.describe(source))
            })?;
            if !quiet {
                tell(format_args!("orlog: {report}\n"));
            }
            for warning in &report.warnings {
                tell(format_args!("orlog: warning: {}\n", warning.describe(source)));
            }
            reports.push(report);
        }
        Ok(())
    }

    /// Loads the program of `run` or `solve`: a result from half a program is worse than none.
    pub fn load_strictly(&mut self, sources: &Sources) -> Result<(), Exit> {
        require_files(&sources.files, Exit::ERROR)?;
        self.load_facts(&sources.facts, false)?;
        // A directive may be the whole job.
        self.progress.start(&mut self.session);
        if !sources.keep_going {
            self.set_flag("stop_on_load_errors", "true")?;
        }
        match self.load(&sources.files)? {
            errors @ 1.. if !sources.keep_going => {
                let plural = if errors == 1 { "" } else { "s" };
                let reason = format!("{errors} error{plural} while loading; --keep-going runs the program anyway");
                Err(self.complain(Exit::ERROR, reason))
            }
            _ => Ok(()),
        }
    }

    /// The goal that a text stands for, and its list of `Name = Variable`.
    pub fn read_goal(&mut self, text: &str) -> Result<(Goal, Cell), Exit> {
        let text = Atom::new(text).into();
        let read = self.call(Goal::new("$read_goal", |terms| [text, terms.fresh_var(), terms.fresh_var()]))?;
        let (term, bindings) = (read.argument(1), read.argument(2));
        Ok((Goal { terms: read.terms, term }, bindings))
    }

    /// The same, as a query that the strategy governs.
    pub fn read_query(&mut self, text: &str) -> Result<(Goal, Cell), Exit> {
        let (Goal { mut terms, term }, bindings) = self.read_goal(text)?;
        if !self.is_complete {
            return Ok((Goal { terms, term }, bindings));
        }
        let directed = terms.fresh_var();
        let (direct, pair) =
            (terms.compound(Atom::new("$directed"), &[term, directed]), terms.compound(Atom::EQUALS, &[bindings; 2]));
        let term = terms.compound(Atom::COMMA, &[direct, pair]);
        let done = self.call(Goal { terms, term })?;
        let [term, bindings] = [0, 1].map(|i| done.terms.deref(done.terms.arguments(done.argument(i))[1]));
        Ok((Goal { terms: done.terms, term }, bindings))
    }

    /// Whether a query has a solution.
    pub fn prove(&mut self, text: &str) -> Result<bool, Exit> {
        let (goal, _) = self.read_query(text)?;
        self.holds(goal)
    }

    fn holds(&mut self, Goal { mut terms, term }: Goal) -> Result<bool, Exit> {
        // Negated, so that the solution, which may be huge, is not copied out.
        let called = terms.compound(Atom::new("call"), &[term]);
        let term = terms.compound(Atom::new("\\+"), &[called]);
        Ok(self.solve(Goal { terms, term }, Answers::default())?.is_none())
    }

    /// Proves the goals in turn, in Prolog's order, and stops at one that fails.
    pub fn prove_all(&mut self, goals: &[String]) -> Result<(), Exit> {
        goals.iter().try_for_each(|text| self.require(text, Runner::read_goal))
    }

    /// The same, with the last goal as the query.
    pub fn run_all(&mut self, goals: &[String]) -> Result<(), Exit> {
        let Some((query, preparation)) = goals.split_last() else { return Ok(()) };
        self.prove_all(preparation)?;
        self.require(query, Runner::read_query)
    }

    fn require(&mut self, text: &str, read: GoalReader) -> Result<(), Exit> {
        let (goal, _) = read(self, text)?;
        if self.holds(goal)? { Ok(()) } else { Err(self.complain(Exit::FAILURE, format_args!("goal failed: {text}"))) }
    }

    pub fn listing(&mut self, predicate: PredicateRef) -> String {
        self.session.listing(predicate)
    }

    /// Has native code made on the workers' own threads, so that it is there when a query ends.
    pub fn compile_in_turn(&mut self) {
        self.session.native().set_policy(Policy { waits: true, ..self.session.native().policy() });
    }
}

type GoalReader = fn(&mut Runner, &str) -> Result<(Goal, Cell), Exit>;

/// What a failed write outside any query means. A closed pipe is a quiet halt.
pub fn output_failure(error: Error) -> Exit {
    match *error.0 {
        Fault::Halt(status) => Exit(status),
        Fault::Standard { message: Some(message), .. } => {
            Exit::ERROR.because(format_args!("cannot write the output: {message}"))
        }
        _ => Exit::ERROR.because("cannot write the output"),
    }
}

/// A thrown term, as `writeq/1` shows it unless it is huge or cyclic.
pub fn ball_text(world: &World, terms: &TermBuf, ball: Cell) -> String {
    let (mut text, operators) = (String::new(), world.operators.visible(Atom::USER));
    let options = WriteOptions { max_depth: 200, max_bytes: 1 << 20, ..WriteOptions::writeq(&operators) };
    write_term(&mut text, terms, ball, &options);
    text
}
