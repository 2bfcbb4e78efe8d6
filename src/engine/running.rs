//! Running a query in the engine's session or in a lane, and taking what it left out of that world.

use orlog_compiler::syntax::{WriteOptions, write_term};
use orlog_runtime::builtins::parts::portable_text;
use orlog_runtime::program::{Findings, World};
use orlog_runtime::session::{self, Answers, Lane, Report, Session, Signal, Statistics};
use orlog_runtime::term::{self, Atom, Cell, Store, TermBuf, Terms};

use super::listener::Listener;
use super::query::Task;
use super::term::Builder;
use super::wire::to_term;
use super::{Query, Term};

/// A larger ball is shown only in part.
const BALL_BYTES: usize = 1 << 20;

pub struct Outcome {
    pub ending: Ending,
    /// How many answers were delivered.
    pub answers: u64,
    pub statistics: Statistics,
    pub findings: Findings,
    /// What a lane has written to its standard output, unless that was sent elsewhere.
    pub output: String,
    /// Whether the streams that a lane left open could be written.
    pub flushed: Result<(), term::Error>,
}

pub enum Ending {
    /// With the result, if the query was a [call](crate::Engine::call).
    Succeeded(Term),
    Failed,
    Threw(Box<Ball>),
    Halted(i32),
    Stopped(Signal),
}

pub struct Ball {
    pub term: Term,
    /// As `writeq/1` shows it, unless it is huge or cyclic.
    pub text: String,
    /// Of a part: the text that another process can throw again.
    pub portable: String,
    /// Its atoms last only until the next query has run.
    pub(super) cells: (TermBuf, Cell),
}

impl Ball {
    fn new(world: &World, terms: TermBuf, ball: Cell, is_of_part: bool) -> Ball {
        let (mut text, operators) = (String::new(), world.operators.visible(Atom::USER));
        let options = WriteOptions { max_depth: 200, max_bytes: BALL_BYTES, ..WriteOptions::writeq(&operators) };
        write_term(&mut text, &terms, ball, &options);
        let term = to_term(&terms.0, ball, BALL_BYTES).unwrap_or_else(|| Term::String(text.clone()));
        let portable = if is_of_part { portable_text(&terms.0, ball) } else { String::new() };
        Ball { term, text, portable, cells: (terms, ball) }
    }
}

impl Query {
    /// The lane's own signaller stops it. `number` decides its random numbers.
    pub(crate) fn run_in(self, lane: &mut Lane, number: u64, listener: Listener) -> Outcome {
        let request = self.request(lane.world(), listener);
        lane.run(number, request, |report, world| {
            let flushed = world.streams.flush_all();
            Outcome { flushed, output: world.streams.standard_output().take_text(), ..self.outcome(report, world) }
        })
    }

    pub(super) fn run_in_session(self, session: &mut Session, listener: Listener) -> Outcome {
        let report = session.run(self.request(session.world(), listener));
        self.outcome(report, session.world())
    }

    fn request(&self, world: &World, listener: Listener) -> session::Query {
        let mut terms = TermBuf::default();
        let mut builder = Builder::new(&mut terms, &world.atoms);
        let (name, arguments) = match &self.task {
            _ if self.limit == Some(0) => ("fail", Vec::new()),
            Task::Goal { solver, text } => {
                let parameters = builder.build_all(&self.parameters);
                let (text, parameters) = (terms.string(text), terms.list(&parameters));
                (*solver, vec![text, parameters, Atom::new(listener.mode).into()])
            }
            Task::Part(_) if !self.parameters.is_empty() => {
                ("$refuse_parameter", builder.build_all(&self.parameters[..1]))
            }
            Task::Part(text) => ("$run_part", vec![terms.string(text)]),
            Task::Call(name, arguments) => (*name, builder.build_all(arguments)),
        };
        let goal = terms.goal(Atom::new(name), &arguments);
        let answers = Answers { limit: self.limit, any_order: self.any_order, output: listener.output };
        session::Query { terms, goal, answers, timeout: self.timeout }
    }

    fn outcome(&self, Report { ending, answers, statistics }: Report, world: &World) -> Outcome {
        let ending = match ending {
            session::Ending::Succeeded(terms, goal) => {
                let last = terms.arguments(goal).last().filter(|_| matches!(self.task, Task::Call(..)));
                Ending::Succeeded(last.and_then(|&last| to_term(&terms.0, last, usize::MAX)).unwrap_or(Term::unbound()))
            }
            session::Ending::Failed => Ending::Failed,
            session::Ending::Threw(terms, ball) => {
                Ending::Threw(Box::new(Ball::new(world, terms, ball, matches!(self.task, Task::Part(_)))))
            }
            session::Ending::Halted(status) => Ending::Halted(status),
            session::Ending::Stopped(signal) => Ending::Stopped(signal),
        };
        Outcome { ending, answers, statistics, findings: world.fence.finish(), output: String::new(), flushed: Ok(()) }
    }
}
