//! Native code for hot predicates.
//!
//! The emulator runs everything first. When it has done enough work, every instruction of the
//! static code is observed for a short while (`sites`). The predicates that ran are grouped into
//! units (`units`), and each unit is translated to one function (`translate`) that handles the cases
//! that were seen. For anything else the function stores its registers and returns the address of an
//! instruction, and the emulator goes on from there. Such misses lead to another observation.
//!
//! Native code keeps the emulator's stacks, with the emulator's addresses in them, and never polls.
//! Stealing, collection, wake-ups and exceptions therefore know nothing of it.

mod liveness;
mod sites;
mod symbols;
mod translate;
mod units;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::*};

use hashbrown::HashMap;
use parking_lot::{Mutex, RwLock};

pub(super) use sites::{Block, Source};
pub use symbols::Symbols;

use super::emulator::{self, Handler};
use super::{Machine, Pc};
use crate::program::{Code, PredicateRef, World};
use sites::{Address, Site};
use units::Units;

#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Engine {
    /// Compiles what is hot.
    #[default]
    Auto,
    Emulator,
    /// Also compiles each of the program's predicates at its first call.
    Native,
}

/// When and how code is compiled. The figures are in calls.
#[derive(Clone, Copy)]
pub struct Policy {
    pub engine: Engine,
    /// Emulated work before the first observation, which a short script should not pay for. Later ones
    /// start from an eighth of it, and grow by a factor each time.
    pub patience: i64,
    pub growth: i64,
    pub observation: i64,
    /// Compile on the worker's own thread, so that a run can be repeated exactly.
    pub waits: bool,
    pub writes_perf_map: bool,
}

impl Default for Policy {
    fn default() -> Policy {
        Policy {
            engine: Engine::Auto,
            patience: 1_000_000,
            growth: 2,
            observation: 8_000,
            waits: false,
            writes_perf_map: false,
        }
    }
}

/// A miss costs about as much as emulating this many calls.
const MISS_COST: i64 = 24;
/// Code that is linked after this many instructions stays in the emulator.
const MOST_INSTRUCTIONS: usize = 400_000;

/// What the workers of one world share.
#[derive(Default)]
pub struct Native {
    policy: RwLock<Policy>,
    /// Code that has no sites yet, and the number of instructions so far.
    linked: Mutex<(Vec<Block>, usize)>,
    sites: RwLock<HashMap<Address, &'static Site>>,
    is_observing: AtomicBool,
    /// The work since the last observation began or ended, and how much of it leads to the next step.
    work: AtomicI64,
    due: AtomicI64,
    /// Taken after the program's lock.
    state: Mutex<State>,
    pub symbols: Symbols,
}

#[derive(Default)]
struct State {
    /// They live as long as the world, and so does the code that they are in.
    sites: Vec<(Arc<Code>, Box<[Site]>)>,
    rounds: u32,
    units: Units,
}

/// One machine's part.
pub(super) struct Local {
    shared: Arc<Native>,
    recent: Box<[Option<&'static Site>; 1024]>,
    misses: i64,
    /// The clock when native code last returned.
    left_at: i64,
    /// Where the trail is to be undone to, after native code that gave up in a clause's head.
    undo_to: usize,
}

impl Local {
    pub fn new(world: &World) -> Local {
        let shared = world.native.get_or_init(|| Arc::<Native>::default()).clone();
        let shared = shared.downcast().unwrap_or_else(|_| unreachable!("only this module sets it"));
        Local { shared, recent: Box::new([None; 1024]), misses: 0, left_at: i64::MIN / 2, undo_to: usize::MAX }
    }

    #[inline(always)]
    fn site(&mut self, address: Address) -> &'static Site {
        let slot = address / 8 % self.recent.len();
        match self.recent[slot] {
            Some(site) if site.address == address => site,
            _ => self.find_site(address, slot),
        }
    }

    #[cold]
    fn find_site(&mut self, address: Address, slot: usize) -> &'static Site {
        if let Some(site) = self.recent[slot ^ 1].filter(|site| site.address == address) {
            return site;
        }
        let site = self.shared.sites.read()[&address];
        (self.recent[slot ^ 1], self.recent[slot]) = (self.recent[slot], Some(site));
        site
    }
}

/// The low bits of the address that native code returns.
mod exit {
    /// It met a case that had not been seen.
    pub const MISS: usize = 1;
    /// The cut level is the youngest choicepoint.
    pub const LEVEL: usize = 2;
    /// The address is in another unit, or in none, so it may be an entry itself.
    pub const ELSEWHERE: usize = 4;
}

impl Machine {
    pub fn native(&self) -> &Arc<Native> {
        &self.native.shared
    }

    /// The machine is at an instruction that a site has taken over. Returns the handler to go on with.
    #[inline(never)]
    pub(super) fn visit(&mut self) -> Handler {
        let mut site = self.native.site(self.pc as Address);
        // SAFETY: an entry lives as long as the world.
        let entry = unsafe { site.entry.load(Acquire).as_ref() };
        if self.native.shared.is_observing.load(Relaxed) {
            site.observe(self);
        } else if let Some(entry) = entry.filter(|entry| entry.linkage == self.world.program.linkage())
            && self.wakes.is_empty()
        {
            // SAFETY: the function was made for this address, and for these definitions.
            let left = unsafe { (entry.function)(self, entry.number) };
            self.pc = (left & !7) as Pc;
            self.native.misses += (left & exit::MISS) as i64;
            self.native.left_at = self.clock();
            if left & exit::LEVEL != 0 {
                self.b0 = self.b;
            }
            if self.native.undo_to != usize::MAX {
                let mark = std::mem::replace(&mut self.native.undo_to, usize::MAX);
                self.undo_to(mark);
            }
            let handler = emulator::handler_at(self.pc);
            if left & exit::ELSEWHERE != 0 || handler as usize as u64 != emulator::VISIT.handler() {
                return handler;
            }
            site = self.native.site(self.pc as Address);
        }
        emulator::handler_at(&site.handler)
    }

    /// Offers a block of static code. The caller holds the program's lock.
    pub(super) fn register(&self, block: Block) {
        let native = &self.native.shared;
        let (blocks, instructions) = &mut *native.linked.lock();
        if native.policy.read().engine != Engine::Emulator && *instructions < MOST_INSTRUCTIONS {
            *instructions += block.starts.len();
            blocks.push(block);
        }
    }

    /// A predicate has just been given its entry. The caller holds the program's lock.
    pub(super) fn note_linked(&self, predicate: PredicateRef) {
        let native = &self.native.shared;
        if native.policy.read().engine == Engine::Native && !self.world.program.is_library(predicate.module) {
            let state = &mut *native.state.lock();
            let first = state.sites.len();
            native.make_sites(state);
            let own = sites_of(&state.sites[first..]).filter(|site| std::ptr::eq(site.predicate, predicate));
            if let Some(plan) = units::plan_alone(&self.world.program, own.collect()) {
                state.units.install(plan.compile(), native);
            }
        }
    }

    /// Accounts for a slice of `calls`, at its poll.
    pub(super) fn consider_compiling(&mut self, calls: i64) {
        let (native, misses) = (&self.native.shared, std::mem::take(&mut self.native.misses));
        let is_emulated = !(0..16).contains(&(self.clock() - self.native.left_at));
        // A rare miss costs nothing, and an observation would not see it.
        let work = if is_emulated { calls } else { (misses - 1).max(0) * MISS_COST };
        let work = if native.due.load(Relaxed) == 0 { calls } else { work };
        if work > 0 && native.work.fetch_add(work, Relaxed) + work >= native.due.load(Relaxed) {
            Native::advance(native, &self.world);
        }
    }
}

fn sites_of(blocks: &[(Arc<Code>, Box<[Site]>)]) -> impl Iterator<Item = &'static Site> + '_ {
    // SAFETY: sites are boxed and never removed, and whoever uses one keeps the world alive.
    blocks.iter().flat_map(|(_, sites)| sites.iter()).map(|site| unsafe { &*std::ptr::from_ref(site) })
}

impl Native {
    pub fn policy(&self) -> Policy {
        *self.policy.read()
    }

    pub fn set_policy(&self, policy: Policy) {
        *self.policy.write() = policy;
    }

    /// How many units have been compiled.
    pub fn compiled(&self) -> usize {
        self.state.lock().units.count()
    }

    pub(super) fn modes(&self, predicate: PredicateRef) -> Vec<String> {
        self.state.lock().units.modes(predicate)
    }

    fn make_sites(&self, state: &mut State) {
        let (blocks, first) = (std::mem::take(&mut self.linked.lock().0), state.sites.len());
        state.sites.extend(blocks.into_iter().map(|block| (block.code.clone(), block.sites().into())));
        self.sites.write().extend(sites_of(&state.sites[first..]).map(|site| (site.address, site)));
    }

    fn wait_for(&self, work: i64) {
        self.work.store(0, Relaxed);
        self.due.store(work.max(1), Relaxed);
    }

    /// Starts an observation, or ends one and compiles.
    #[cold]
    fn advance(native: &Arc<Native>, world: &Arc<World>) {
        let policy = native.policy();
        let guard = world.program.lock();
        let mut state = native.state.lock();
        let (work, due) = (native.work.load(Relaxed), native.due.load(Relaxed));
        if work < if due == 0 { policy.patience } else { due } {
            return;
        }
        if policy.engine == Engine::Emulator || !units::is_possible() {
            return native.wait_for(i64::MAX);
        }
        if !native.is_observing.load(Relaxed) {
            native.make_sites(&mut state);
            native.is_observing.store(true, Relaxed);
            for site in sites_of(&state.sites) {
                site.recent.store(0, Relaxed);
                site.patch(true);
            }
            return native.wait_for(policy.observation);
        }
        sites_of(&state.sites).for_each(|site| site.patch(!site.entry.load(Relaxed).is_null()));
        native.is_observing.store(false, Relaxed);
        native.wait_for(i64::MAX);
        state.rounds += 1;
        let patience =
            (policy.patience / 8).max(policy.observation).saturating_mul(policy.growth.saturating_pow(state.rounds));
        let sites = sites_of(&state.sites).collect();
        let plans = state.units.plan(&world.program, sites);
        drop((state, guard));

        let (shared, world, is_idle) = (native.clone(), world.clone(), plans.is_empty());
        let compile = move || {
            for plan in plans {
                let unit = plan.compile();
                shared.state.lock().units.install(unit, &shared);
            }
            shared.wait_for(patience);
            drop(world);
        };
        // Without a thread, the emulator goes on alone.
        if policy.waits || is_idle {
            compile()
        } else {
            _ = std::thread::Builder::new().name("compiler".into()).spawn(compile)
        }
    }
}
