//! A goal with its settings, and the ways to ask it.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use orlog_runtime::session::{Lane, Signal, Signaller};
use parking_lot::Mutex;

use super::listener::Listener;
use super::pipe::Pipe;
use super::running::{Ending, Outcome};
use super::wire::Decoder;
use super::{Answer, Answers, Engine, Error, Term};

pub(super) enum Task {
    /// A user's goal, and the library predicate that reports its answers.
    Goal {
        solver: &'static str,
        text: String,
    },
    Part(String),
    Call(&'static str, Vec<Term>),
}

/// A goal that is about to be asked. Iterating over it gives its [`Answers`].
///
/// Unless it is [executed](Query::execute), it runs in a private copy of the state that the engine
/// has when it starts. What it changes, nothing else sees, and its standard input is empty.
#[must_use = "nothing runs until the answers are asked for"]
pub struct Query {
    pub(super) engine: Engine,
    pub(super) task: Task,
    pub(super) parameters: Vec<Term>,
    pub(super) limit: Option<u64>,
    pub(super) timeout: Option<Duration>,
    pub(super) any_order: bool,
    pub(super) output: Option<Box<dyn Write + Send>>,
    pub(super) canceller: Canceller,
}

/// Stops a query from any thread, before or while it runs. Its clean-up handlers run.
///
/// ```
/// let query = orlog::Engine::new().query("repeat, fail");
/// let canceller = query.canceller();
/// std::thread::spawn(move || canceller.cancel());
/// assert_eq!(query.count(), Err(orlog::Error::Cancelled));
/// ```
#[derive(Clone)]
pub struct Canceller {
    pub(super) signaller: Signaller,
    pub(super) pipe: Arc<Pipe>,
}

impl Canceller {
    pub(super) fn default() -> Canceller {
        Canceller { signaller: Signaller::default(), pipe: Arc::default() }
    }

    /// Makes the query end with [`Error::Cancelled`], unless it has ended. A second call stops a clean-up
    /// handler that does not end.
    pub fn cancel(&self) {
        self.signaller.raise(Signal::Interrupt);
        self.pipe.close();
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.pipe.is_closed()
    }
}

impl Query {
    pub(super) fn new(engine: &Engine, task: Task) -> Query {
        Query {
            engine: engine.clone(),
            task,
            parameters: Vec::new(),
            limit: None,
            timeout: None,
            any_order: false,
            output: None,
            canceller: Canceller::default(),
        }
    }

    /// Gives a variable of the goal a value, which is never read as Prolog text. The answers leave it out.
    /// If the goal has no such variable, the query ends with an `existence_error`.
    pub fn bind(mut self, variable: &str, value: impl Into<Term>) -> Query {
        self.parameters.push(Term::compound("=", [variable.into(), value.into()]));
        self
    }

    /// Stops after this many answers.
    pub fn limit(self, answers: u64) -> Query {
        Query { limit: Some(answers), ..self }
    }

    /// Ends with [`Error::TimedOut`] once this long has passed since the start, whoever spent the time.
    ///
    /// ```
    /// let query = orlog::Engine::new().query("repeat, fail").timeout(std::time::Duration::from_millis(10));
    /// assert_eq!(query.first(), Err(orlog::Error::TimedOut));
    /// ```
    pub fn timeout(self, timeout: Duration) -> Query {
        Query { timeout: Some(timeout), ..self }
    }

    /// Gives answers as the workers find them, and not in Prolog's order.
    pub fn any_order(self) -> Query {
        Query { any_order: true, ..self }
    }

    /// Sends what the goal writes to `user_output` here, and not to the process's standard output.
    ///
    /// ```
    /// let (reader, writer) = std::io::pipe()?;
    /// orlog::Engine::new().query("member(X, [1, 2]), print(X)").output(writer).count()?;
    /// assert_eq!(std::io::read_to_string(reader)?, "12");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn output(self, writer: impl Write + Send + 'static) -> Query {
        Query { output: Some(Box::new(writer)), ..self }
    }

    /// A handle that stops this query.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// The first answer, if there is one.
    pub fn first(self) -> Result<Option<Answer>, Error> {
        self.once(Query::run_apart)
    }

    /// How many answers there are. This is much faster than making them.
    pub fn count(self) -> Result<u64, Error> {
        self.run_apart(Listener::none()).map(|outcome| outcome.answers)
    }

    /// Like [`Query::first`], but in the engine itself, so that what the goal changes lasts.
    ///
    /// Queries that are open do not see the changes, and others wait to start until this has ended.
    /// If any are open, the engine first copies its program.
    ///
    /// ```
    /// let engine = orlog::Engine::new();
    /// engine.query("assertz(seen(X))").bind("X", 1).execute()?;
    /// engine.query("assertz(seen(2))").first()?;
    /// assert_eq!(engine.query("seen(_)").count()?, 1);
    /// # Ok::<(), orlog::Error>(())
    /// ```
    pub fn execute(self) -> Result<Option<Answer>, Error> {
        self.once(|mut query, listener| {
            let engine = query.engine.clone();
            let session = &mut *engine.change(&query.canceller)?;
            session.listen_to(&query.canceller.signaller);
            session.world().streams.lend_output(query.take_output());
            let mut outcome = query.run_in_session(session, listener);
            outcome.flushed = session.world().streams.flush_all();
            session.world().streams.lend_output(Box::new(io::stdout()));
            outcome.conclude(|ball| engine.describe(ball).run_in_session(session, Listener::none()))
        })
    }

    /// Cuts the search into at most `count` parts. Run in order by [`Engine::part`], they give the goal's
    /// answers and output, and they can run in any order and in any process. A part can be split again.
    ///
    /// A search whose branches depend on one another, as through the database, is [refused](Error::Refused).
    ///
    /// ```
    /// let engine = orlog::Engine::new();
    /// engine.load_file("examples/queens.pl")?;
    /// let parts = engine.query("queens(8, Qs)").split(4)?;
    /// let counts: Result<Vec<u64>, _> = parts.iter().map(|part| engine.part(part).count()).collect();
    /// assert_eq!((parts.len(), counts?.iter().sum()), (4, 92));
    /// # Ok::<(), orlog::Error>(())
    /// ```
    pub fn split(self, count: usize) -> Result<Vec<String>, Error> {
        self.unfolded(count).run_apart(Listener::none())?.parts().map_err(|reason| Error::dependent(&reason))
    }

    /// The query that does the work of [`Query::split`].
    pub(crate) fn unfolded(mut self, count: usize) -> Query {
        let (count, outcome) = (count.clamp(1, 1 << 20).into(), Term::unbound());
        let task = match self.task {
            Task::Goal { text, .. } => {
                let parameters = Term::List(std::mem::take(&mut self.parameters));
                Task::Call("$split_text", vec![Term::String(text), parameters, count, outcome])
            }
            Task::Part(text) => Task::Call("$split_part", vec![Term::String(text), count, outcome]),
            call @ Task::Call(..) => call,
        };
        Query { task, limit: None, ..self }
    }

    fn once(self, run: impl FnOnce(Query, Listener) -> Result<Outcome, Error>) -> Result<Option<Answer>, Error> {
        let found = Arc::new(Mutex::new(None));
        let kept = found.clone();
        let keep = move |text: &str| {
            *kept.lock() = Some(Answer::decode(&mut Decoder(text.as_bytes()), &mut Arc::default()));
            Ok(())
        };
        let limit = self.limit.unwrap_or(1).min(1);
        run(self.limit(limit), Listener::terms(Box::new(keep)))?;
        Ok(found.lock().take())
    }

    pub(super) fn take_output(&mut self) -> Box<dyn Write + Send> {
        self.output.take().unwrap_or_else(|| Box::new(io::stdout()))
    }

    fn run_apart(self, listener: Listener) -> Result<Outcome, Error> {
        self.engine.ticket(&self.canceller)?.redeem(|lane, number| self.conclude_in(lane, number, listener))
    }

    pub(super) fn conclude_in(mut self, lane: &mut Lane, number: u64, listener: Listener) -> Result<Outcome, Error> {
        let engine = self.engine.clone();
        lane.listen_to(&self.canceller.signaller);
        lane.world().streams.lend_output(self.take_output());
        let outcome = self.run_in(lane, number, listener);
        outcome.conclude(|ball| engine.describe(ball).run_in(lane, number, Listener::none()))
    }
}

impl IntoIterator for Query {
    type Item = Result<Answer, Error>;
    type IntoIter = Answers;

    fn into_iter(self) -> Answers {
        Answers::start(self)
    }
}

impl Engine {
    fn describe(&self, ball: &Term) -> Query {
        self.call("$describe_ball", [ball.clone(), Term::unbound()]).timeout(Duration::from_secs(5))
    }
}

impl Error {
    pub(crate) fn dependent(reason: &str) -> Error {
        Error::Refused(format!("the parts of this search would not be independent: {reason}"))
    }
}

impl Outcome {
    /// An error unless the query ran to its end. `describe` runs [`Engine::describe`].
    fn conclude(self, describe: impl FnOnce(&Term) -> Outcome) -> Result<Outcome, Error> {
        if let Some(reason) = &self.findings.breach {
            return Err(Error::dependent(reason));
        }
        match self.ending {
            Ending::Threw(ball) => {
                let message = match describe(&ball.term).ending {
                    Ending::Succeeded(Term::String(message)) => message,
                    _ => format!("uncaught exception: {}", ball.text),
                };
                Err(Error::Thrown { ball: ball.term, message })
            }
            Ending::Halted(status) => Err(Error::Halted(status)),
            Ending::Stopped(Signal::Timeout) => Err(Error::TimedOut),
            Ending::Stopped(_) => Err(Error::Cancelled),
            _ if self.flushed.is_err() => Err(Error::Refused("what the query wrote could not be delivered".into())),
            Ending::Succeeded(_) | Ending::Failed => Ok(self),
        }
    }

    /// What an [unfolded](Query::unfolded) query gave, or why the search cannot be split.
    pub(crate) fn parts(self) -> Result<Vec<String>, String> {
        let text = |term: &Term| term.as_str().unwrap_or_default().to_owned();
        match (self.findings.breach, self.ending) {
            (Some(reason), _) => Err(reason),
            (_, Ending::Succeeded(Term::Compound(_, result))) => match &result[0] {
                Term::List(parts) => Ok(parts.iter().map(text).collect()),
                reason => Err(text(reason)),
            },
            _ => Err("the goal could not be unfolded".to_owned()),
        }
    }
}
