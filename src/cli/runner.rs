//! An engine from start to exit: loading, goals, the deadline and the statistics.
//!
//! Each step is one query. A step that ends the program returns its [`Exit`] as an error, after
//! it has said why.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::files::{cannot_write, create, require_files, spare_sources};
use super::options::{Setup, Sources};
use super::progress::Progress;
use super::signals::{Watch, status_after};
use super::statistics::{Totals, profile_table};
use super::{Exit, tell};
use crate::engine::tools::screen::Shared;
use crate::engine::tools::{Ball, Ending, Fault, Listener, Raised, Signal, os_message, start_profile};
use crate::facts::FactSource;
use crate::{Engine, Query, Term};

pub struct Runner {
    /// Never dropped: the process is about to end, and freeing a large database takes time.
    pub engine: ManuallyDrop<Engine>,
    pub watch: Arc<Watch>,
    pub progress: Progress,
    deadline: Option<Instant>,
    pub totals: Totals,
    is_profiled: bool,
    /// How many answers the last query delivered.
    pub answers: u64,
}

impl Runner {
    /// Starts an engine, does the work, and then does all that must precede an exit.
    pub fn drive(
        setup: &Setup,
        files: &[String],
        argv: Vec<String>,
        work: impl FnOnce(&mut Runner) -> Result<(), Exit>,
    ) -> Exit {
        let outcome = Runner::start(setup, argv).and_then(|mut runner| {
            spare_sources(files, setup.stats_json.as_deref())?;
            // A bad path should not come to light only after a long search.
            let json = setup.stats_json.as_deref().map(|path| create(path).map(|file| (path, file))).transpose()?;
            let status = work(&mut runner).err().unwrap_or(Exit::SUCCESS);
            let status = runner.halt(status);
            if runner.is_profiled {
                tell(profile_table(&runner.engine.finish_profile()));
            }
            runner.totals.facts_derived = runner.engine.facts_derived();
            if setup.stats {
                tell(runner.totals.summary());
            }
            if let Some((path, mut file)) = json {
                file.write_all(runner.totals.json().as_bytes()).map_err(|error| cannot_write(path, &error))?;
            }
            Ok(status)
        });
        outcome.unwrap_or_else(|status| status)
    }

    fn start(setup: &Setup, argv: Vec<String>) -> Result<Runner, Exit> {
        let deadline = setup.timeout.map(|timeout| Instant::now() + timeout);
        let options = setup.options(argv);
        let totals = Totals::new(options.worker_count(), options.simulates);
        let engine = ManuallyDrop::new(Engine::with_options(&options));
        let watch = Watch::start(&engine, deadline)
            .map_err(|error| Exit::ERROR.because(format_args!("cannot start: {}", os_message(&error))))?;
        Ok(Runner { engine, watch, progress: Progress::default(), deadline, totals, is_profiled: false, answers: 0 })
    }

    /// Sends the program's output to standard error, since standard output is for the command's own.
    pub fn divert_output(&self) {
        self.engine.console().send_output(Shared::new(std::io::stderr()));
    }

    pub fn start_profile(&mut self, is_wanted: bool) -> Result<(), Exit> {
        self.is_profiled = is_wanted;
        let started = if is_wanted { start_profile() } else { Ok(()) };
        started.map_err(|error| Exit::ERROR.because(format_args!("cannot profile: {}", os_message(&error))))
    }

    /// Runs the `at_halt/1` hooks and flushes every stream.
    fn halt(&mut self, status: Exit) -> Exit {
        let stopped = self.stop_request().is_some();
        if stopped {
            // The hooks run all the same, in the grace period.
            self.deadline = None;
        }
        let status = match self.run(self.engine.call("$run_at_halt", []), None, Listener::none()) {
            Ending::Halted(code) if code != 0 && !stopped => Exit(code),
            Ending::Stopped(signal) => status_after(signal),
            _ => status,
        };
        let flushed = self.flush();
        self.engine.console().remove_temporary_files();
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
        self.stop_request().map_or(Ok(()), |_| self.call("true", []).map(drop))
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    fn run(&mut self, query: Query, limit: Option<u64>, listener: Listener) -> Ending {
        let outcome = query.bounded(limit, self.time_left()).run_in_place(listener);
        self.totals.add(outcome.statistics);
        self.answers = outcome.answers;
        outcome.ending
    }

    /// The result of a call, or nothing if it failed.
    pub fn solve(&mut self, query: Query, limit: Option<u64>, listener: Listener) -> Result<Option<Term>, Exit> {
        self.answers = 0;
        let ending = match self.stop_request() {
            Some(signal) => Ending::Stopped(signal),
            None => self.run(query, limit, listener),
        };
        match ending {
            Ending::Succeeded(result) => Ok(Some(result)),
            Ending::Failed => Ok(None),
            Ending::Halted(status) => Err(Exit(status)),
            Ending::Threw(ball) => Err(self.uncaught(*ball)),
            Ending::Stopped(Signal::Timeout) => Err(self.complain(Exit::TIMEOUT, "the time limit has passed")),
            Ending::Stopped(signal) => Err(status_after(signal)),
        }
    }

    /// Runs a goal of the system's own, and gives its last argument if it succeeds.
    pub fn attempt(&mut self, name: &'static str, arguments: impl Into<Vec<Term>>) -> Result<Option<Term>, Exit> {
        self.solve(self.engine.call(name, arguments), None, Listener::none())
    }

    /// The same, for one that does not fail.
    pub fn call(&mut self, name: &'static str, arguments: impl Into<Vec<Term>>) -> Result<Term, Exit> {
        self.attempt(name, arguments)?.ok_or_else(|| Exit::ERROR.because(format_args!("{name} failed")))
    }

    fn uncaught(&mut self, ball: Ball) -> Exit {
        let plain = format!("uncaught exception: {}", ball.text);
        // The limit that the program ran into may also keep the message from being made.
        if self.engine.print_uncaught(ball, self.time_left()) { Exit::ERROR } else { Exit::ERROR.because(plain) }
    }

    /// Says why the program ends, after what it has written.
    pub fn complain(&self, status: Exit, reason: impl std::fmt::Display) -> Exit {
        let status = self.flush().err().filter(|&failure| failure != Exit::SUCCESS).unwrap_or(status);
        status.because(reason)
    }

    pub fn flush(&self) -> Result<(), Exit> {
        self.engine.console().flush_all().map_err(output_failure)
    }

    pub fn set_flag(&mut self, name: &str, value: &str) -> Result<(), Exit> {
        self.call("create_prolog_flag", [name.into(), value.into(), Term::List(Vec::new())]).map(drop)
    }

    /// Loads files, and returns how many errors that reported.
    pub fn load(&mut self, files: &[String]) -> Result<i64, Exit> {
        Ok(self.call("$load_program", [files.to_vec().into(), Term::unbound()])?.as_i64().unwrap_or(0))
    }

    /// Loads data files, and says what was detected in each unless `quiet`.
    pub fn load_facts(&mut self, sources: &[FactSource], quiet: bool) -> Result<(), Exit> {
        let (stopped, mut reports) = (|| self.stop_request().is_some(), Vec::new());
        for source in sources {
            let report = self.engine.load_facts(source, &reports, &stopped).map_err(|problem| {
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
        self.progress.start(&self.engine);
        if !sources.keep_going {
            self.set_flag("$stops_on_errors", "true")?;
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

    /// The names of a goal's variables. It is an error if the goal cannot be read.
    pub fn variables(&mut self, goal: &str) -> Result<Vec<String>, Exit> {
        let names = self.call("$variable_names", [Term::String(goal.to_owned()), Term::unbound()])?;
        Ok(names.as_list().into_iter().flatten().filter_map(Term::as_str).map(str::to_owned).collect())
    }

    /// Whether a query has a solution.
    pub fn prove(&mut self, goal: &str) -> Result<bool, Exit> {
        self.holds("query", goal)
    }

    fn holds(&mut self, role: &str, goal: &str) -> Result<bool, Exit> {
        Ok(self.attempt("$prove_text", [role.into(), Term::String(goal.to_owned())])?.is_some())
    }

    /// Proves the goals in turn, in Prolog's order, and stops at one that fails.
    pub fn prove_all(&mut self, goals: &[String]) -> Result<(), Exit> {
        goals.iter().try_for_each(|goal| self.require("preparation", goal))
    }

    /// The same, with the last goal as the query.
    pub fn run_all(&mut self, goals: &[String]) -> Result<(), Exit> {
        let Some((query, preparation)) = goals.split_last() else { return Ok(()) };
        self.prove_all(preparation)?;
        self.require("query", query)
    }

    fn require(&mut self, role: &str, goal: &str) -> Result<(), Exit> {
        let holds = self.holds(role, goal)?;
        if holds { Ok(()) } else { Err(self.complain(Exit::FAILURE, format_args!("goal failed: {goal}"))) }
    }
}

/// What a failed write outside any query means. A closed pipe is a quiet halt.
pub fn output_failure(error: Raised) -> Exit {
    match *error.0 {
        Fault::Halt(status) => Exit(status),
        Fault::Standard { message: Some(message), .. } => {
            Exit::ERROR.because(format_args!("cannot write the output: {message}"))
        }
        _ => Exit::ERROR.because("cannot write the output"),
    }
}
