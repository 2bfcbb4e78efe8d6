//! What the command line needs of an engine beyond the public API: figures, its streams, and control over
//! where a query runs. None of it is promised to other programs.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub use orlog_runtime::io::{Stream, os_message, screen};
pub use orlog_runtime::session::{
    Activity, AnswerSink, Engine as Code, Gauge, Lane, Obstacle, Reading, Signal, Signaller, Snapshot, Statistics,
    Timeline, WorkerStatistics, start_profile,
};
pub use orlog_runtime::term::{Error as Raised, Fault, sha1};

pub use super::listener::Listener;
pub use super::model::{ModelFailure, ModelRequest};
pub use super::options::cores;
pub use super::running::{Ball, Ending, Outcome};
pub use super::text::{Format, write_json_string};

use orlog_runtime::program::World;
use orlog_runtime::session::{self, Answers, Session};
use orlog_runtime::term::{Atom, Store};
use parking_lot::{MappedMutexGuard, MutexGuard};

use super::query::Task;
use super::{Engine, Query};
use crate::facts::{self, FactSource, Problem, Report};

/// An engine's streams, which any thread can reach while a query runs.
#[derive(Clone)]
pub struct Console(Arc<World>);

impl Console {
    pub fn standard_output(&self) -> Arc<Stream> {
        self.0.streams.standard_output()
    }

    pub fn send_output(&self, sink: impl Write + Send + 'static) {
        self.0.streams.send_output(Box::new(sink));
    }

    pub fn flush_all(&self) -> Result<(), Raised> {
        self.0.streams.flush_all()
    }

    pub fn remove_temporary_files(&self) {
        self.0.streams.host.remove_temporary_files();
    }

    /// Of the next query in a lane.
    pub fn of(lane: &Lane) -> Console {
        Console(lane.world().clone())
    }
}

impl Query {
    /// Runs in the engine's session, which [`Engine::signaller`] stops, and leaves its streams as they are.
    pub(crate) fn run_in_place(self, listener: Listener) -> Outcome {
        let engine = self.engine.clone();
        let mut session = engine.session();
        session.unshare();
        self.run_in_session(&mut session, listener)
    }

    pub(crate) fn bounded(self, limit: Option<u64>, timeout: Option<Duration>) -> Query {
        Query { limit, timeout, ..self }
    }
}

impl Engine {
    pub(super) fn session(&self) -> MappedMutexGuard<'_, Session> {
        MutexGuard::map(self.0.lock(), |state| &mut state.session)
    }

    /// Like [`Engine::query`], with every port written among the answers.
    pub(crate) fn trace(&self, goal: &str) -> Query {
        Query::new(self, Task::Goal { solver: "$trace_text", text: goal.to_owned() })
    }

    pub(crate) fn end_trace(&self) {
        self.session().world().program.set_traced(false);
    }

    pub(crate) fn console(&self) -> Console {
        Console(self.session().world().clone())
    }

    pub(crate) fn signaller(&self) -> Signaller {
        self.session().signaller()
    }

    /// The source of lanes that share the engine's workers.
    pub(crate) fn snapshot(&self) -> Snapshot {
        self.session().snapshot()
    }

    /// Has queries report their progress. Also gives the number of workers that can run at once.
    pub(crate) fn gauge(&self) -> (Arc<Gauge>, usize) {
        let mut session = self.session();
        (session.gauge(), session.threads())
    }

    pub(crate) fn finish_profile(&self) -> Vec<(String, u64)> {
        self.session().finish_profile()
    }

    pub(crate) fn facts_derived(&self) -> u64 {
        self.session().world().bottom_up.derived() as u64
    }

    pub(crate) fn stack_limit(&self) -> usize {
        self.session().world().flags.settings().stack_limit
    }

    /// Prints the ball that the last query in the session threw, with its backtrace. False if that fails.
    pub(crate) fn print_uncaught(&self, ball: Ball, timeout: Option<Duration>) -> bool {
        let (mut terms, ball) = ball.cells;
        let goal = terms.compound(Atom::new("$print_uncaught"), &[ball]);
        let report = self.session().run(session::Query { terms, goal, answers: Answers::default(), timeout });
        matches!(report.ending, session::Ending::Succeeded(..))
    }

    /// Adds a data file's rows, after those of the `earlier` files.
    pub(crate) fn load_facts<'a>(
        &self,
        source: &'a FactSource,
        earlier: &[Report],
        stopped: &dyn Fn() -> bool,
    ) -> Result<Report<'a>, Problem> {
        facts::load(self.session().world(), source, earlier, stopped)
    }

    /// Starts to note the files that the program opens for reading.
    pub(crate) fn watch_files(&self) {
        *self.session().world().streams.host.files_read.lock() = Some(Vec::new());
    }

    /// The source files, and those that have been read since [`Engine::watch_files`].
    pub(crate) fn files_read(&self) -> Vec<PathBuf> {
        let (world, mut paths) = (self.session().world().clone(), Vec::new());
        for file in &world.program.sources.lock().files {
            let own = file.modified.map(|_| file.path);
            paths.extend(own.iter().chain(&file.includes).map(|path| PathBuf::from(path.text())));
        }
        let host = &world.streams.host;
        paths.extend(host.files_read.lock().take().into_iter().flatten().filter(|path| path.is_file()));
        paths.retain(|path| !host.temporary_files.lock().contains(path));
        paths
    }

    #[doc(hidden)]
    pub fn files_read_during<T>(&self, load: impl FnOnce() -> T) -> (T, Vec<PathBuf>) {
        self.watch_files();
        (load(), self.files_read())
    }
}
