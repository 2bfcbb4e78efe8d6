//! One worker's heap, stacks and trail, and the emulator that runs on them.
//!
//! A machine never calls the scheduler. [`Machine::run`] returns a reason for stopping, and its
//! caller decides. Everything that backtracking restores is in the four regions, as offsets, so a
//! copy of them is a machine in the same state.

mod andorra;
mod arithmetic;
mod backtrace;
mod bags;
mod calling;
mod clauses;
mod collector;
mod cutting;
mod emulator;
mod encoding;
mod enumerations;
mod exceptions;
mod fence;
mod forking;
mod goals;
mod interface;
mod linking;
mod listing;
mod log;
mod mutation;
mod native;
mod polling;
mod profiler;
mod ranges;
mod region;
mod registry;
mod speculation;
mod stacks;
mod tabling;
mod unify;
mod waking;

pub use bags::BagKind;
pub use clauses::ClauseMode;
pub use enumerations::Enumeration;
pub use forking::{Offer, Site};
pub use goals::{Continuation, Solution};
pub use log::{AnswerFormat, AnswerSink, Answers, Outlet};
pub use native::{Engine, Native, Policy};
pub use polling::{Alarm, SLICE, Signal};
pub use profiler::start_profile;
pub use registry::{Builtin, Effect, Registry};
pub use speculation::{Cause, Join, Pruned, Remains, Speculation, TaskId};
pub use stacks::Level;
pub use tabling::Status as TableStatus;
pub use waking::Trial;

use std::sync::Arc;

use orlog_compiler::wam::REGISTERS;

use crate::program::{Program, Settings, Word, World};
use crate::term::{Atom, Cell, Functor, Store, TermBuf, Terms};
use region::Region;

/// Why [`Machine::run`] returned.
#[derive(Debug)]
pub enum Stop {
    /// Its slice is used up. It can be robbed, and run again.
    Poll,
    /// It has backtracked into a choicepoint that was stolen.
    Join,
    /// A speculative task has run out of alternatives.
    Floor,
    /// It has arrived at a call that a thief is running.
    Goal,
    /// A stolen goal has an answer.
    Solved,
    /// A speculative task must wait for those to its left. Running it again retries the same step.
    Parked(Cause),
    Ended(Ending),
}

/// How a query ended.
#[derive(Debug)]
pub enum Ending {
    /// A copy of the goal, as the solution left it.
    Succeeded(TermBuf, Cell),
    Failed,
    Threw(TermBuf, Cell),
    Halted(i32),
    Stopped(Signal),
}

/// An address in linked code.
type Pc = *const Word;

/// The fields that the emulator touches all the time come first, in two cache lines.
#[repr(C)]
pub struct Machine {
    /// Calls left before the next poll. Whatever needs attention sooner takes them away.
    fuel: i64,
    /// The youngest choicepoint.
    b: Level,
    /// The youngest choicepoint when the running predicate was called.
    b0: Level,
    /// The continuation. The word before it is the live map of the current environment.
    cp: Pc,
    /// A binding of a heap cell below this offset is trailed.
    trail_below: usize,
    /// The top of the trail.
    tr: usize,
    /// The arguments of the structure that a read stream is taking apart.
    s: *const Cell,
    /// A cut to below this has more to do than to move `b`: see `cutting.rs`.
    guarded: Level,
    /// The greater of `frozen` and the top of the old generation.
    heap_floor: usize,
    /// Added to the clock, gives the inferences of this task.
    inference_offset: i64,
    heap: Region,
    frames: Region,
    choices: Region,
    trail: Region,
    /// Attributed variables that have been bound since the last wake point.
    wakes: Vec<Cell>,

    // While the emulator runs, these three are in processor registers.
    pc: Pc,
    /// The top of the heap.
    h: usize,
    /// The top of the current environment.
    e: usize,

    /// The clock is this less the fuel.
    clock_base: i64,
    /// Backtracking does not lower the heap below this, as `nb_setarg/3` has put terms there.
    frozen: usize,
    stop: Option<Stop>,
    /// Where the running built-in's arguments start in `x`.
    first_argument: usize,
    /// For the profiler.
    activity: usize,
    module: Atom,
    settings: Settings,
    settings_are_stale: bool,
    /// The choicepoints that have a clean-up handler, oldest first.
    cleanups: Vec<Level>,
    bags: Vec<bags::Bag>,
    last_call: backtrace::LastCall,
    backtrace: backtrace::Backtrace,
    collector: collector::State,
    andorra: andorra::State,
    tabling: tabling::Evaluation,
    /// The predicate whose call last ran out of fuel.
    polled_call: Option<crate::program::PredicateRef>,
    limits: polling::Limits,
    pub speculation: Speculation,
    /// Choicepoints' serial numbers still name the states that they were given for.
    serials_hold: bool,
    recent_calls: calling::Cache,
    scratch: TermBuf,
    native: native::Local,
    registry: &'static Registry,
    outlet: Arc<Outlet>,
    world: Arc<World>,
    x: [Cell; REGISTERS],
}

// SAFETY: the pointers are into the machine's own heap and into code that its world keeps.
unsafe impl Send for Machine {}

impl Machine {
    /// An empty program that this emulator can link.
    pub fn new_program() -> Program {
        Program::new(emulator::linker())
    }

    pub fn new(world: Arc<World>, registry: &'static Registry) -> Box<Machine> {
        let mut machine = Box::new(Machine {
            fuel: 0,
            b: Level::BASE,
            b0: Level::BASE,
            cp: emulator::SUCCEED.pc(),
            trail_below: 0,
            tr: 0,
            s: std::ptr::null(),
            guarded: Level::BASE,
            heap_floor: 0,
            inference_offset: 0,
            heap: Region::default(),
            frames: Region::default(),
            choices: Region::default(),
            trail: Region::default(),
            wakes: Vec::new(),
            pc: emulator::FAIL.pc(),
            h: 0,
            e: 0,
            clock_base: 1,
            frozen: 0,
            stop: None,
            first_argument: 0,
            activity: 0,
            module: Atom::USER,
            settings: world.flags.settings(),
            settings_are_stale: false,
            cleanups: Vec::new(),
            bags: Vec::new(),
            last_call: backtrace::LastCall::default(),
            backtrace: backtrace::Backtrace::default(),
            collector: collector::State::default(),
            andorra: andorra::State::default(),
            tabling: tabling::Evaluation::default(),
            polled_call: None,
            limits: polling::Limits::default(),
            speculation: Speculation::default(),
            serials_hold: false,
            recent_calls: calling::Cache::default(),
            scratch: TermBuf::default(),
            native: native::Local::new(&world),
            registry,
            outlet: Arc::default(),
            world,
            x: [Cell::NIL; REGISTERS],
        });
        machine.make_heap_roots();
        machine.push_base();
        machine
    }

    /// A machine for the same world, to steal into.
    pub fn sibling(&self) -> Box<Machine> {
        Machine::new(self.world.clone(), self.registry)
    }

    /// Makes this machine the root of a query. Of an earlier query only global variables remain.
    pub fn start(&mut self, terms: &TermBuf, goal: Cell, outlet: Arc<Outlet>) {
        self.restore(Level::BASE);
        self.push_base();
        self.cleanups.clear();
        self.bags.clear();
        self.abandon_tables(Level::BASE);
        self.speculation = Speculation::default();
        self.limits.alarms.clear();
        self.update_guard();
        self.serials_hold = false;
        self.refresh_settings();
        self.outlet = outlet;
        self.andorra.branches = 0;
        self.inference_offset = -self.clock();
        let goal = goal.shifted(self.append(&terms.0));
        self.push_frame(&[goal], emulator::SUCCEED.pc());
        self.cp = emulator::SUCCEED.pc();
        self.call_system(Functor::new(crate::term::atom!("$query"), 1), &[goal]);
    }

    fn halt_with(&mut self, stop: Stop) {
        self.stop = Some(stop);
    }

    fn end(&mut self, ending: Ending) {
        self.prune_joins(Level::BASE, Cause::End);
        self.abandon_goals(true, Cause::End);
        self.halt_with(Stop::Ended(ending));
    }
}

impl Terms for Machine {
    #[inline(always)]
    fn cells(&self) -> &[Cell] {
        self.heap.slice(self.h)
    }
}

impl Store for Machine {
    #[inline(always)]
    fn allocate(&mut self, count: usize) -> usize {
        let at = self.h / 8;
        self.h += 8 * count;
        self.heap.require(self.h);
        // A built-in that builds much has worked long, and brings the next collection nearer.
        self.charge(count / 32);
        at
    }

    #[inline(always)]
    fn cells_mut(&mut self) -> &mut [Cell] {
        self.heap.slice_mut(self.h)
    }
}
