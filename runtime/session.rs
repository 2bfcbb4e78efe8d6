//! A world, its workers and the machine that its queries run on, one after another.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::builtins::REGISTRY;
use crate::io::Streams;
pub use crate::machine::{AnswerFormat, AnswerSink, Answers, Ending, Engine, Policy, Signal, start_profile};
use crate::machine::{Machine, Native, Outlet};
use crate::parallel::{self, Observer, Plan};
pub use crate::parallel::{Activity, Gauge, Obstacle, Reading, Statistics, Timeline, WorkerStatistics};
use crate::program::{PredicateRef, Settings, World};
use crate::term::{Cell, TermBuf};

pub struct Options {
    pub workers: usize,
    /// Steal at random points, from this seed, as often as possible.
    pub stress: Option<u64>,
    /// Drive the workers on the calling thread, in simulated time.
    pub simulate: bool,
    pub settings: Settings,
    pub argv: Vec<String>,
    pub streams: Streams,
}

/// A goal in module `user`, run to its first solution.
pub struct Query {
    pub terms: TermBuf,
    pub goal: Cell,
    pub answers: Answers,
    pub timeout: Option<Duration>,
}

pub struct Report {
    pub ending: Ending,
    /// How many answers were delivered.
    pub answers: u64,
    pub statistics: Statistics,
}

/// Stops the running query from any thread. Raising a signal is one atomic store.
#[derive(Clone, Default)]
pub struct Signaller(Arc<AtomicU8>);

impl Signaller {
    pub fn raise(&self, signal: Signal) {
        self.0.store(signal as u8 + 1, Relaxed);
    }
}

pub struct Session {
    world: Arc<World>,
    /// Absent only while a query runs.
    machine: Option<Box<Machine>>,
    plan: Plan,
    lease: Arc<()>,
}

impl Session {
    pub const MAX_WORKERS: usize = 1024;

    pub fn new(options: Options) -> Session {
        let world = Arc::new(World::new(options.settings, &options.argv, options.streams, Machine::new_program()));
        let Options { stress, simulate, .. } = options;
        let workers = options.workers.clamp(1, Session::MAX_WORKERS);
        let cores = || std::thread::available_parallelism().map_or(workers, usize::from);
        let threads = if simulate || stress.is_some() || workers == 1 { workers } else { workers.min(cores()) };
        let plan = Plan {
            workers,
            threads,
            spare: None,
            stress,
            simulate,
            explain: false,
            deadline: None,
            signal: Arc::default(),
            outlet: Arc::default(),
            observer: Observer::default(),
            _lease: None,
        };
        let machine = Some(Machine::new(world.clone(), &REGISTRY));
        let session = Session { machine, world, plan, lease: Arc::default() };
        if simulate || stress.is_some() {
            session.native().set_policy(Policy { waits: true, patience: 100_000, ..Policy::default() });
        }
        session
    }

    /// The compiler of native code. Its policy is to be set before anything runs.
    pub fn native(&self) -> &Arc<Native> {
        self.machine.as_ref().expect("the last query has ended").native()
    }

    /// Ends what [`start_profile`] began. Returns names with their samples, the most first.
    pub fn finish_profile(&self) -> Vec<(String, u64)> {
        self.machine.as_ref().expect("the last query has ended").finish_profile()
    }

    /// A predicate's code, index and analysis, as text.
    pub fn listing(&mut self, predicate: PredicateRef) -> String {
        self.machine.as_mut().expect("the last query has ended").listing(predicate)
    }

    pub fn world(&self) -> &Arc<World> {
        &self.world
    }

    pub fn signaller(&self) -> Signaller {
        Signaller(self.plan.signal.clone())
    }

    /// Later queries obey this signaller alone, so a signal that came too late for one stops no other.
    pub fn listen_to(&mut self, signaller: &Signaller) {
        self.plan.signal = signaller.0.clone();
    }

    /// How many workers can run at once.
    pub fn threads(&self) -> usize {
        self.plan.threads
    }

    /// Has every query from now on report its progress, and those of later snapshots too.
    pub fn gauge(&mut self) -> Arc<Gauge> {
        self.plan.observer.gauge.get_or_insert_default().clone()
    }

    /// Makes reports name their obstacles.
    pub fn explain_obstacles(&mut self) {
        self.plan.explain = true;
    }

    /// Runs every query from now on under the Andorra rule.
    pub fn adopt_andorra(&mut self) {
        self.machine.iter_mut().for_each(|machine| machine.adopt_andorra());
    }

    /// Collects the heap at every call from now on, to test the collector.
    pub fn collect_eagerly(&mut self) {
        self.machine.iter_mut().for_each(|machine| machine.collect_eagerly());
    }

    /// The state that the session is in, for queries that must each start from it. The session itself
    /// must run nothing before [`Session::unshare`].
    pub fn snapshot(&mut self) -> Snapshot {
        // Stress and simulation are for the scheduler, so each query keeps all of its workers.
        let is_lent = self.plan.stress.is_none() && !self.plan.simulate;
        let plan = Plan { spare: is_lent.then(Arc::default), _lease: Some(self.lease.clone()), ..self.plan.clone() };
        Snapshot { world: self.world.clone(), start: Arc::new(self.start()), plan }
    }

    fn start(&mut self) -> Start {
        let heap = self.machine.as_mut().expect("the last query has ended").lasting_state();
        Start { heap, policy: self.native().policy() }
    }

    /// Leaves the world to the snapshots that still use it, if there are any, and goes on in a copy.
    pub fn unshare(&mut self) {
        if Arc::get_mut(&mut self.lease).is_none() {
            // Often it is only the workers of a query that has just ended.
            std::thread::sleep(Duration::from_millis(1));
        }
        if Arc::get_mut(&mut self.lease).is_none() {
            let (start, world) = (self.start(), Arc::new(self.world.successor()));
            self.machine = Some(start.machine(&world));
            (self.world, self.lease) = (world, Arc::default());
        }
    }

    pub fn run(&mut self, query: Query) -> Report {
        let mut machine = self.machine.take().expect("the last query has ended");
        let outlet = Arc::new(Outlet::new(query.answers));
        let deadline = query.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        // The queries of a batch share the workers among themselves.
        let is_alone = self.plan.simulate || self.plan.spare.is_some();
        self.world.bottom_up.set_workers(if is_alone { 1 } else { self.plan.threads }, self.plan.stress.is_some());
        machine.start(&query.terms, query.goal, outlet.clone());
        machine.watch(self.plan.signal.clone(), deadline);
        let (machine, ending, statistics) =
            parallel::run(machine, Plan { deadline, outlet: outlet.clone(), ..self.plan.clone() });
        self.machine = Some(machine);
        Report { ending, answers: outlet.delivered(), statistics }
    }
}

/// What a new machine takes from a session's own.
struct Start {
    heap: (TermBuf, [Cell; 2]),
    policy: Policy,
}

impl Start {
    fn machine(&self, world: &Arc<World>) -> Box<Machine> {
        let mut machine = Machine::new(world.clone(), &REGISTRY);
        machine.inherit_state(&self.heap);
        machine.native().set_policy(self.policy);
        machine
    }
}

#[derive(Clone)]
pub struct Snapshot {
    world: Arc<World>,
    start: Arc<Start>,
    plan: Plan,
}

impl Snapshot {
    /// How many queries can usefully run side by side.
    pub fn lanes(&self) -> usize {
        if self.plan.simulate { 1 } else { self.plan.threads }
    }

    /// A private copy of the state. Its output is kept in its standard output stream.
    pub fn lane(&self) -> Lane {
        let world = Arc::new(World::fork(&self.world));
        let observer = Observer { is_one_of_many: true, ..self.plan.observer.clone() };
        let plan = Plan { signal: Arc::default(), observer, ..self.plan.clone() };
        let session = Session { machine: Some(self.start.machine(&world)), world, plan, lease: Arc::default() };
        Lane { session, snapshot: self.clone() }
    }

    /// Lets the queries that are running use one more worker, or with -1, takes that back.
    pub fn lend(&self, workers: isize) {
        self.plan.spare.iter().for_each(|spare| _ = spare.fetch_add(workers, Relaxed));
    }
}

/// Runs queries one after another, each from the state of a snapshot.
pub struct Lane {
    session: Session,
    snapshot: Snapshot,
}

impl Lane {
    /// The world that the next query will run in.
    pub fn world(&self) -> &Arc<World> {
        &self.session.world
    }

    pub fn signaller(&self) -> Signaller {
        self.session.signaller()
    }

    pub fn listen_to(&mut self, signaller: &Signaller) {
        self.session.listen_to(signaller);
    }

    /// Gives later queries all the workers of the session, which they share with no other lane.
    pub fn keep_workers(&mut self) {
        self.session.plan.spare = None;
    }

    /// Gives later queries exactly this many workers of their own, and no gauge to slow them.
    pub fn set_workers(&mut self, workers: usize, simulate: bool, timeline: Option<Arc<Timeline>>) {
        let plan = &mut self.session.plan;
        (plan.workers, plan.threads, plan.simulate, plan.spare) = (workers, workers, simulate, None);
        plan.observer = Observer { timeline, ..Observer::default() };
    }

    /// `number` and the snapshot decide the query's random numbers. `read` sees the world as the
    /// query has left it.
    pub fn run<T>(&mut self, number: u64, query: Query, read: impl FnOnce(Report, &World) -> T) -> T {
        let Lane { snapshot, session } = self;
        session.world.random.branch_from(&snapshot.world.random, number);
        let result = read(session.run(query), &session.world);
        let is_new = !session.world.rewind();
        if is_new {
            session.world = Arc::new(World::fork(&snapshot.world));
        }
        if is_new || session.world.has_mutated.swap(false, Relaxed) {
            session.machine = Some(snapshot.start.machine(&session.world));
        }
        result
    }
}
