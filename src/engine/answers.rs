//! The iterator over a query's answers. The query runs on a thread of its own, which ends with the iterator.

use std::io::Write;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::listener::Listener;
use super::pipe::{OUTPUT, Outflow, Pipe};
use super::wire::Decoder;
use super::{Canceller, Error, Query, Term};

/// A dropped query is cancelled this often, and this many times. One that is still in a long step, such as
/// a huge multiplication, then stops by itself when that is over.
const FAREWELL: (Duration, u32) = (Duration::from_secs(1), 3);

/// The values of a goal's variables in one solution. Those whose names start with `_` are left out.
///
/// Indexing by a name that is not there panics, as in a map.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    names: Arc<[String]>,
    values: Vec<Term>,
    residual: Vec<Term>,
}

impl Answer {
    /// The value of a variable.
    pub fn get(&self, variable: &str) -> Option<&Term> {
        self.iter().find_map(|(name, value)| (name == variable).then_some(value))
    }

    /// The names and values, in the order of the goal.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Term)> {
        self.names.iter().map(String::as_str).zip(&self.values)
    }

    /// The constraints and delayed goals on which the answer still depends.
    ///
    /// ```
    /// let answer = orlog::Engine::new().query("dif(X, 1)").first()?.unwrap();
    /// assert_eq!(answer.residual()[0].to_string(), "dif(X,1)");
    /// # Ok::<(), orlog::Error>(())
    /// ```
    pub fn residual(&self) -> &[Term] {
        &self.residual
    }

    /// `names` are those of the last answer, which are nearly always the same.
    pub(super) fn decode(decoder: &mut Decoder, names: &mut Arc<[String]>) -> Answer {
        let count = decoder.number() as usize;
        let start = decoder.0;
        if count != names.len() || names.iter().any(|name| name.as_bytes() != decoder.bytes()) {
            decoder.0 = start;
            *names = (0..count).map(|_| decoder.text()).collect();
        }
        let values = (0..count).map(|_| decoder.term()).collect();
        let residual = if let Term::List(goals) = decoder.term() { goals } else { Vec::new() };
        Answer { names: names.clone(), values, residual }
    }
}

impl std::ops::Index<&str> for Answer {
    type Output = Term;

    fn index(&self, variable: &str) -> &Term {
        self.get(variable).unwrap_or_else(|| panic!("the answer has no variable {variable}"))
    }
}

/// The answers to a [`Query`]. An error is the last item. Dropping the iterator stops the search.
///
/// The search runs ahead by at most as many answers as have been taken. What it writes to `user_output`
/// is held back until the answers before it have been taken.
///
/// ```
/// let engine = orlog::Engine::new();
/// let naturals = engine.query("between(1, inf, N)");
/// let letters = engine.query("member(L, [a, b])");
/// let mut pairs = Vec::new();
/// for (natural, letter) in naturals.into_iter().zip(letters) {
///     pairs.push(format!("{}{}", natural?["N"], letter?["L"]));
/// }
/// assert_eq!(pairs, ["1a", "2b"]);
/// # Ok::<(), orlog::Error>(())
/// ```
pub struct Answers {
    canceller: Canceller,
    thread: Option<JoinHandle<()>>,
    output: Box<dyn Write + Send>,
    batch: Vec<u8>,
    /// How much of the batch has been read.
    read: usize,
    taken: u64,
    names: Arc<[String]>,
    /// Once its error has been given out, it is `Ok`.
    ending: Option<Result<(), Error>>,
}

/// Lets the iterator go on, however the thread ends.
struct Farewell(Arc<Pipe>);

impl Drop for Farewell {
    fn drop(&mut self) {
        self.0.end(Err(Error::Refused("the query's thread has panicked".into())));
    }
}

impl Answers {
    pub(super) fn start(mut query: Query) -> Answers {
        let (canceller, output) = (query.canceller(), query.take_output());
        let (pipe, query) = (canceller.pipe.clone(), query.output(Outflow(canceller.pipe.clone())));
        let started = query.engine.ticket(&canceller).and_then(|ticket| {
            let search = move || {
                let farewell = Farewell(pipe.clone());
                let outcome = ticket.redeem(|lane, number| {
                    let output = lane.world().streams.standard_output();
                    let send = move |answer: &str| output.flush().map(|()| pipe.send_answer(answer));
                    query.conclude_in(lane, number, Listener::terms(Box::new(send)))
                });
                farewell.0.end(outcome.map(drop));
            };
            let thread = thread::Builder::new().name("orlog-query".into()).stack_size(8 << 20).spawn(search);
            thread.map_err(|error| Error::Refused(format!("cannot start the query's thread: {error}")))
        });
        let (ending, names) = (started.as_ref().err().cloned().map(Err), Arc::default());
        Answers { canceller, thread: started.ok(), output, batch: Vec::new(), read: 0, taken: 0, names, ending }
    }

    /// A handle that stops this query.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Waits for at most this long, and tells whether [`next`](Iterator::next) would now return at once.
    ///
    /// ```
    /// let mut answers = orlog::Engine::new().query("repeat, fail").into_iter();
    /// assert!(!answers.wait(std::time::Duration::from_millis(5)));
    /// ```
    pub fn wait(&mut self, timeout: Duration) -> bool {
        self.is_ready() || self.wait_until(Instant::now().checked_add(timeout))
    }

    fn is_ready(&mut self) -> bool {
        if self.ending.is_none() && self.canceller.is_cancelled() {
            self.ending = Some(Err(Error::Cancelled));
        }
        while let (None, [OUTPUT, a, b, c, d, rest @ ..]) = (&self.ending, &self.batch[self.read..]) {
            let text = &rest[..u32::from_le_bytes([*a, *b, *c, *d]) as usize];
            self.read += 5 + text.len();
            if let Err(error) = self.output.write_all(text).and_then(|()| self.output.flush()) {
                self.ending = Some(Err(Error::Refused(format!("cannot write the output: {error}"))));
                self.canceller.cancel();
            }
        }
        self.ending.is_some() || self.read < self.batch.len()
    }

    fn wait_until(&mut self, deadline: Option<Instant>) -> bool {
        loop {
            self.batch.clear();
            self.read = 0;
            self.ending = self.canceller.pipe.receive(&mut self.batch, self.taken, deadline);
            let is_ready = self.is_ready();
            if is_ready || deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return is_ready;
            }
        }
    }
}

impl Iterator for Answers {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Result<Answer, Error>> {
        if !self.is_ready() {
            self.wait_until(None);
        }
        if let Some(ending) = &mut self.ending {
            return std::mem::replace(ending, Ok(())).err().map(Err);
        }
        let mut decoder = Decoder(&self.batch[self.read + 1..]);
        let answer = Answer::decode(&mut decoder, &mut self.names);
        (self.read, self.taken) = (self.batch.len() - decoder.0.len(), self.taken + 1);
        Some(Ok(answer))
    }
}

impl std::iter::FusedIterator for Answers {}

impl Drop for Answers {
    fn drop(&mut self) {
        let Some(thread) = self.thread.take() else { return };
        for attempt in 0..FAREWELL.1 {
            if attempt > 0 || !self.canceller.is_cancelled() {
                self.canceller.cancel();
            }
            if self.canceller.pipe.await_end(Instant::now() + FAREWELL.0) {
                // A panic has been reported already.
                let _ = thread.join();
                return;
            }
        }
    }
}
