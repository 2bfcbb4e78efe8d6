//! The propagation loop: waking, queues and the fixpoint. It knows no constraint.
//!
//! A propagator is `Name(State, Code, Argument, ...)`. `State` is a variable, bound once the constraint is entailed. A
//! copy may repeat a propagator for each variable that lists it, and the repeats still share that. `Code` holds the
//! kind and a bit for being queued, which is set without the trail and cleared before the built-in returns.

use std::cell::RefCell;
use std::collections::VecDeque;

use hashbrown::HashMap;

use super::propagators::{KINDS, Kind};
use super::variable::{Event, FIELDS, MAX, MIN};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Fault, Functor, Outcome, Store, Tag, Terms, atom};

/// After this many steps the machine gets a turn, to collect, and to see limits and cancellation.
const LONGEST_RUN: usize = 1 << 16;
/// How often in one run a domain that stays infinite wakes anything. `X #> Y, Y #> X, X #> 0` would never end.
const UNBOUNDED_WAKES: u8 = 3;
const QUEUED: u64 = 1 << 3;
const STATE: usize = 1;
const CODE: usize = 2;
const ARGUMENTS: usize = 3;

/// An inconsistency, or an error.
pub struct Failure(Option<Error>);

pub const FAILED: Failure = Failure(None);

pub type Step<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure(Some(error))
    }
}

#[inline(always)]
pub fn require(condition: bool) -> Step {
    if condition { Ok(()) } else { Err(FAILED) }
}

/// What a propagator says of itself after a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// It holds whatever happens, or others have taken its place.
    Entailed,
    /// Its own changes give it nothing more to do.
    Stable,
    /// It must run again if it has changed anything.
    Unsure,
}

/// Where a propagator is on the heap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Propagator(usize);

impl Propagator {
    pub fn term(self) -> Cell {
        Cell::pointer(Tag::Struct, self.0)
    }
}

#[derive(Clone, Copy)]
pub struct Names {
    pub module: Cell,
    pub link: Functor,
    pub record: Functor,
    pub bits: Atom,
    pub runs: Atom,
}

/// A thread's buffers. They hold nothing between built-ins.
#[derive(Default)]
pub struct Workspace {
    /// By priority.
    queues: [VecDeque<Propagator>; 3],
    /// For each variable that has been bound, the list that waited for that, and the value.
    bound: Vec<(Cell, Cell)>,
    /// Those that are written in Prolog.
    deferred: Vec<Propagator>,
    unbounded_wakes: HashMap<usize, u8>,
    pub words: Vec<u64>,
    pub cells: Vec<Cell>,
    pub more_cells: Vec<Cell>,
}

thread_local! {
    static WORKSPACE: RefCell<(Names, Workspace)> = RefCell::new((
        Names {
            module: atom!("clpfd").into(),
            link: Functor::new(atom!("att"), 3),
            record: Functor::new(atom!("fd"), FIELDS),
            bits: atom!("bits"),
            runs: atom!("runs"),
        },
        Workspace::default(),
    ));
}

pub struct Solver<'a> {
    pub m: &'a mut Machine,
    pub names: Names,
    pub work: &'a mut Workspace,
    changes: usize,
    /// The work done, in units of about an inference.
    pub steps: usize,
}

/// Runs `action` and then propagates, as the whole of a built-in.
#[inline]
pub fn solve(m: &mut Machine, action: impl FnOnce(&mut Solver) -> Step) -> Outcome {
    WORKSPACE.with_borrow_mut(|(names, work)| {
        let mut solver = Solver { m, names: *names, work, changes: 0, steps: 0 };
        let result = action(&mut solver);
        solver.finish(result)
    })
}

impl Solver<'_> {
    fn finish(&mut self, result: Step) -> Outcome {
        let result = result.and_then(|()| self.propagate());
        self.m.charge(self.steps);
        self.work.bound.clear();
        if !self.work.unbounded_wakes.is_empty() {
            self.work.unbounded_wakes = HashMap::new();
        }
        let mut left = Vec::new();
        while let Some(propagator) = self.next().or_else(|| self.work.deferred.pop()) {
            self.mark(propagator, false);
            if result.is_ok() {
                left.push(propagator);
            }
        }
        match result {
            Ok(()) if left.is_empty() => Ok(true),
            Ok(()) => self.resume_in_prolog(&left),
            Err(Failure(None)) => Ok(false),
            Err(Failure(Some(error))) => Err(self.without_context(error)),
        }
    }

    #[cold]
    fn resume_in_prolog(&mut self, left: &[Propagator]) -> Outcome {
        let lists = [false, true].map(|in_prolog| {
            let chosen = left.iter().filter(|&&propagator| (self.kind(propagator) == Kind::Custom) == in_prolog);
            let terms: Vec<Cell> = chosen.map(|propagator| propagator.term()).collect();
            self.m.list(&terms)
        });
        let goal = self.m.compound(atom!("resume"), &lists);
        self.m.tail_call(atom!("clpfd"), goal)
    }

    /// The context would otherwise name a built-in that the user never called.
    #[cold]
    fn without_context(&mut self, error: Error) -> Error {
        match *error.0 {
            Fault::Standard { message: None, .. } => error.to_term(self.m, Atom::new).map_or(error, Error::ball),
            _ => error,
        }
    }

    #[inline]
    fn next(&mut self) -> Option<Propagator> {
        self.work.queues.iter_mut().find_map(VecDeque::pop_front)
    }

    fn propagate(&mut self) -> Step {
        loop {
            while let Some((mut list, value)) = self.work.bound.pop() {
                while list.tag() == Tag::List {
                    let propagator = Propagator(self.at(list.index()).index());
                    list = self.at(list.index() + 1);
                    self.on_value(propagator, value)?;
                }
            }
            if self.steps > LONGEST_RUN {
                return Ok(());
            }
            let Some(propagator) = self.next() else { return Ok(()) };
            let (kind, changes) = (self.kind(propagator), self.changes);
            if kind == Kind::Custom {
                self.work.deferred.push(propagator);
                continue;
            }
            self.steps += 1;
            let status = if self.is_alive(propagator) { kind.run(self, propagator) } else { Ok(Status::Stable) };
            self.mark(propagator, false);
            match status? {
                Status::Entailed => self.kill(propagator),
                Status::Unsure if self.changes != changes => self.schedule(propagator),
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn mark(&mut self, propagator: Propagator, is_queued: bool) {
        let code = &mut self.m.cells_mut()[propagator.0 + CODE];
        code.0 = if is_queued { code.0 | QUEUED } else { code.0 & !QUEUED };
    }

    #[inline(always)]
    pub fn kind(&self, propagator: Propagator) -> Kind {
        KINDS[self.at(propagator.0 + CODE).index() >> 1]
    }

    #[inline(always)]
    pub fn is_alive(&self, propagator: Propagator) -> bool {
        self.m.deref(self.at(propagator.0 + STATE)).is_var()
    }

    pub fn kill(&mut self, propagator: Propagator) {
        let state = self.m.deref(self.at(propagator.0 + STATE));
        if state.is_var() {
            self.m.assign(state.index(), Cell::TRUE);
        }
    }

    #[inline(always)]
    pub fn schedule(&mut self, propagator: Propagator) {
        if self.at(propagator.0 + CODE).0 & QUEUED == 0 && self.is_alive(propagator) {
            self.mark(propagator, true);
            let priority = self.kind(propagator).priority();
            self.work.queues[priority].push_back(propagator);
        }
    }

    fn schedule_all(&mut self, mut list: Cell) {
        while list.tag() == Tag::List {
            self.schedule(Propagator(self.at(list.index()).index()));
            list = self.at(list.index() + 1);
        }
    }

    #[inline]
    pub fn wake(&mut self, record: usize, has_new_bounds: bool) {
        self.changes += 1;
        if has_new_bounds {
            self.schedule_all(self.at(record + Event::Bounds as usize));
        }
        self.schedule_all(self.at(record + Event::Domain as usize));
    }

    pub fn wake_for_value(&mut self, record: usize, value: Cell) {
        let list = self.at(record + Event::Value as usize);
        self.work.bound.push((list, value));
        self.wake(record, true);
    }

    /// Whether a change to a domain whose bounds may be infinite is passed on.
    pub fn may_wake_unbounded(&mut self, record: usize) -> bool {
        let is_finite = [MIN, MAX].iter().all(|field| self.at(record + field).as_atom().is_none());
        let is_watched =
            [Event::Bounds, Event::Domain].iter().any(|&event| self.at(record + event as usize) != Cell::NIL);
        is_finite || !is_watched || {
            let count = self.work.unbounded_wakes.entry(record).or_default();
            *count = count.saturating_add(1);
            *count <= UNBOUNDED_WAKES
        }
    }

    /// The living propagators in one of a variable's lists, youngest first.
    pub fn waiting(&self, record: usize, event: Event) -> impl Iterator<Item = Propagator> {
        let tail = |list: &Cell| (list.tag() == Tag::List).then(|| self.at(list.index() + 1));
        let conses = std::iter::successors(Some(self.at(record + event as usize)), tail);
        let all = conses.filter(|list| list.tag() == Tag::List).map(|list| Propagator(self.at(list.index()).index()));
        all.filter(|&propagator| self.is_alive(propagator))
    }

    /// A propagator that nothing wakes yet.
    pub fn make(&mut self, kind: Kind, arguments: &[Cell]) -> Propagator {
        let at = self.m.allocate(ARGUMENTS + arguments.len());
        let cells = &mut self.m.cells_mut()[at..];
        cells[0] = Functor::new(kind.name(), ARGUMENTS - 1 + arguments.len()).cell();
        cells[STATE] = Cell::pointer(Tag::Ref, at + STATE);
        cells[CODE] = Cell::small(2 * kind as i64);
        cells[ARGUMENTS..].copy_from_slice(arguments);
        Propagator(at)
    }

    /// Does nothing for an integer.
    pub fn subscribe(&mut self, propagator: Propagator, x: Cell, event: Event) {
        let record = self.record(self.m.deref(x));
        if record != 0 {
            let list = self.m.cons(propagator.term(), self.at(record + event as usize));
            self.m.assign(record + event as usize, list);
        }
    }

    /// Makes and schedules a propagator that waits for one event on all its variables.
    pub fn post(&mut self, kind: Kind, event: Event, arguments: &[Cell]) -> Step<Propagator> {
        let propagator = self.make(kind, arguments);
        for &argument in arguments {
            if self.m.deref(argument).is_var() {
                let x = self.constrain(argument)?;
                self.subscribe(propagator, x, event);
            }
        }
        self.schedule(propagator);
        Ok(propagator)
    }

    /// A propagator that has been through Prolog.
    pub fn propagator(&self, term: Cell) -> Step<Propagator> {
        let term = self.m.deref(term);
        let code = self.m.arguments(term).get(CODE - 1).and_then(|code| code.as_small());
        let kind = code.and_then(|code| KINDS.get(code as usize >> 1));
        match self.m.functor(term) {
            Some(functor) if kind.is_some_and(|kind| kind.name() == functor.name()) => Ok(Propagator(term.index())),
            _ => Err(Error::expected("clpfd_propagator", term).into()),
        }
    }

    /// The heap cells of a propagator's arguments.
    #[inline(always)]
    pub fn places(&self, propagator: Propagator) -> std::ops::Range<usize> {
        propagator.0 + ARGUMENTS..propagator.0 + 1 + Functor::of(self.at(propagator.0)).arity()
    }

    /// The first arguments, dereferenced.
    #[inline(always)]
    pub fn arguments<const N: usize>(&self, propagator: Propagator) -> [Cell; N] {
        let cells = &self.m.cells()[propagator.0 + ARGUMENTS..][..N];
        std::array::from_fn(|i| self.m.deref(cells[i]))
    }
}
