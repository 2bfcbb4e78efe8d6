//! The Rust API, and the one way from the command line and from Python to the runtime.
//!
//! Every goal is a [`Query`], which `running` takes either to the engine's own session or to a lane:
//! a private copy of its state. `tools` has what only the command line needs, which is not public.

mod answers;
mod error;
mod foreign;
mod listener;
mod listing;
mod model;
mod options;
mod pipe;
mod query;
mod running;
mod term;
mod text;
pub(crate) mod tools;
mod wire;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use orlog_runtime::session::{Lane, Session, Snapshot};
use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};

pub use answers::{Answer, Answers};
pub use error::Error;
pub use foreign::Effect;
pub use options::{Options, Strategy};
pub use query::{Canceller, Query};
pub use term::{BigInt, Term};

use crate::facts::Relation;
use query::Task;
use term::Builder;

/// How many lanes are kept for later queries, which then find their code compiled.
const MOST_IDLE_LANES: usize = 8;

/// A Prolog program, with its database, flags and operators, and the workers that search it.
///
/// Engines share nothing that a program can see, apart from files and the working directory. A clone
/// is another handle on the same engine, and an engine that runs no query has no threads.
///
/// ```
/// let engine = orlog::Engine::new();
/// engine.load_text("square(N, S) :- between(1, N, X), S is X * X.")?;
/// std::thread::scope(|scope| {
///     for n in [10, 20] {
///         let engine = &engine;
///         scope.spawn(move || assert_eq!(engine.query("square(N, _)").bind("N", n).count(), Ok(n)));
///     }
/// });
/// assert!(orlog::Engine::new().query("square(1, _)").count().is_err());
/// # Ok::<(), orlog::Error>(())
/// ```
#[derive(Clone)]
pub struct Engine(Arc<Mutex<State>>);

struct State {
    session: Session,
    /// The session as it stands, once a query has asked for it.
    pool: Option<Arc<Pool>>,
    /// How many queries have been given a lane. It seeds their random numbers.
    queries: u64,
}

struct Pool {
    snapshot: Snapshot,
    idle: Mutex<Vec<Lane>>,
}

/// A query's right to a copy of the state that the engine was in.
struct Ticket {
    pool: Arc<Pool>,
    number: u64,
}

impl Ticket {
    fn redeem<T>(self, work: impl FnOnce(&mut Lane, u64) -> T) -> T {
        let Pool { snapshot, idle } = &*self.pool;
        let kept = idle.lock().pop();
        let mut lane = kept.unwrap_or_else(|| snapshot.lane());
        lane.keep_workers();
        let result = work(&mut lane, self.number);
        let mut idle = idle.lock();
        if idle.len() < MOST_IDLE_LANES {
            idle.push(lane);
        }
        result
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}

impl Engine {
    /// An engine with no program, and a worker for each core.
    pub fn new() -> Engine {
        Engine::with_options(&Options::new())
    }

    /// An engine with no program. See [`Options`].
    pub fn with_options(options: &Options) -> Engine {
        Engine(Arc::new(Mutex::new(State { session: options.start(), pool: None, queries: 0 })))
    }

    /// Loads Prolog source, as `consult/1` would from a file of its own.
    ///
    /// Loading goes on after an error and keeps what it can, and then reports all errors together.
    /// Warnings go to standard error.
    ///
    /// ```
    /// let engine = orlog::Engine::new();
    /// let error = engine.load_text("good(1).\nbad(.\ngood(2).").unwrap_err();
    /// assert!(error.to_string().contains(":2:"));
    /// assert_eq!(engine.query("good(_)").count()?, 2);
    /// # Ok::<(), orlog::Error>(())
    /// ```
    pub fn load_text(&self, text: &str) -> Result<(), Error> {
        self.text_loader(text).execute().map(drop)
    }

    /// Loads a file in the same way. Loading it again replaces its clauses.
    ///
    /// ```
    /// let engine = orlog::Engine::new();
    /// engine.load_file("examples/queens.pl")?;
    /// assert_eq!(engine.query("queens(6, Qs)").count()?, 4);
    /// # Ok::<(), orlog::Error>(())
    /// ```
    pub fn load_file(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.file_loader(path.as_ref())?.execute().map(drop)
    }

    #[doc(hidden)]
    pub fn text_loader(&self, text: &str) -> Query {
        self.call("$load_text", [Term::String(text.to_owned())])
    }

    #[doc(hidden)]
    pub fn file_loader(&self, path: &Path) -> Result<Query, Error> {
        let name = path.to_str().ok_or_else(|| Error::Refused(format!("the name {path:?} is not UTF-8")))?;
        Ok(self.call("$load_file", [name.into()]))
    }

    /// Adds a fact for each row, after those that the predicate has, and returns how many.
    ///
    /// The predicate is dynamic. If the rows differ in length, none is added.
    ///
    /// ```
    /// use orlog::{Engine, Term};
    ///
    /// let engine = Engine::new();
    /// let stock = [("nut", 40), ("bolt", 2)];
    /// engine.add_facts("stock", stock.map(|(part, count)| [Term::from(part), Term::from(count)]))?;
    /// let answer = engine.query("stock(Part, N), N < 10").first()?.unwrap();
    /// assert_eq!(answer["Part"].as_str(), Some("bolt"));
    /// # Ok::<(), orlog::Error>(())
    /// ```
    pub fn add_facts<R>(&self, name: &str, rows: impl IntoIterator<Item = R>) -> Result<usize, Error>
    where
        R: IntoIterator<Item: Into<Term>>,
    {
        // The rows may come from a query of this engine, so they are taken before it is locked.
        let rows: Vec<Vec<Term>> = rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        let Some(arity) = rows.first().map(Vec::len) else { return Ok(0) };
        let refuse = |at: usize, reason| Error::Refused(format!("row {} of {name}: {reason}", at + 1));
        if let Some(at) = rows.iter().position(|row| row.len() != arity) {
            return Err(refuse(at, format!("it has {} values, and the first row has {arity}", rows[at].len())));
        }
        let session = self.change(&Canceller::default())?;
        let (world, count) = (session.world(), rows.len());
        let mut relation = Relation::define(world, "user", name, arity).map_err(Error::Refused)?;
        for (at, row) in rows.into_iter().enumerate() {
            let added = relation.add_built(|terms| Builder::new(terms, &world.atoms).build_all(&row));
            added.map_err(|reason| refuse(at, reason))?;
        }
        Ok(count)
    }

    /// A goal in Prolog's syntax, whose full stop is optional. Nothing runs until its answers are asked for.
    pub fn query(&self, goal: &str) -> Query {
        Query::new(self, Task::Goal { solver: "$solve_text", text: goal.to_owned() })
    }

    /// One of the parts that [`Query::split`] gave, in any engine that has loaded the same program.
    pub fn part(&self, part: &str) -> Query {
        Query::new(self, Task::Part(part.to_owned()))
    }

    /// A call of one of the system's own predicates, whose last argument is its result.
    pub(crate) fn call(&self, name: &'static str, arguments: impl Into<Vec<Term>>) -> Query {
        Query::new(self, Task::Call(name, arguments.into()))
    }

    fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    fn lock(&self, canceller: &Canceller) -> Result<MutexGuard<'_, State>, Error> {
        if foreign::is_called_by_session_of(self.identity()) {
            return Err(Error::Refused("a predicate cannot use its engine while that loads or executes".into()));
        }
        while !canceller.is_cancelled() {
            if let Some(state) = self.0.try_lock_for(Duration::from_millis(20)) {
                return Ok(state);
            }
        }
        Err(Error::Cancelled)
    }

    /// The session, which open queries no longer depend on.
    fn change(&self, canceller: &Canceller) -> Result<MappedMutexGuard<'_, Session>, Error> {
        let mut state = self.lock(canceller)?;
        if let Some(pool) = state.pool.take() {
            pool.idle.lock().clear();
        }
        state.session.unshare();
        Ok(MutexGuard::map(state, |state| &mut state.session))
    }

    fn ticket(&self, canceller: &Canceller) -> Result<Ticket, Error> {
        let State { session, pool, queries } = &mut *self.lock(canceller)?;
        let pool = pool.get_or_insert_with(|| Arc::new(Pool { snapshot: session.snapshot(), idle: Mutex::default() }));
        *queries += 1;
        Ok(Ticket { pool: pool.clone(), number: *queries })
    }
}
