//! Time by predicate, from a signal that interrupts whichever thread is using the processor.
//!
//! Native code is known by its address, and a built-in or a collection by the machine's `activity`.
//! The emulator keeps its place in a register, so emulated code is charged to the place of the last
//! poll, which weighs predicates by their calls.

use std::cell::Cell;
use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use hashbrown::HashMap;

use super::{Builtin, Machine};
use crate::program::{PredicateRef, Property};
use crate::term::Atom;

/// A machine's `activity` while it collects. Otherwise that is zero, or the address of a built-in.
pub const COLLECTING: usize = 1;
/// In place of an activity: the thread has no machine.
const ELSEWHERE: usize = 2;
const PLACES: usize = 1 << 16;

thread_local! {
    pub static RUNNING: Cell<*const Machine> = const { Cell::new(std::ptr::null()) };
}

#[derive(Default)]
struct Place {
    hash: AtomicUsize,
    /// The activity, the processor's address, and the machine's instruction and continuation.
    words: [AtomicUsize; 4],
    samples: AtomicU64,
}

static SAMPLES: OnceLock<Box<[Place]>> = OnceLock::new();

extern "C" fn sample(_: libc::c_int, _: *mut libc::siginfo_t, context: *mut libc::c_void) {
    let (machine, Some(places)) = (RUNNING.get(), SAMPLES.get()) else { return };
    // SAFETY: the machine is this thread's while it is named, and the words are only compared.
    let words = unsafe {
        match (!machine.is_null()).then(|| (&raw const (*machine).activity).read_volatile()) {
            Some(0) => {
                let [pc, cp] =
                    [&raw const (*machine).pc, &raw const (*machine).cp].map(|word| word.read_volatile() as usize);
                [0, interrupted_at(context), pc, cp]
            }
            activity => [activity.unwrap_or(ELSEWHERE), 0, 0, 0],
        }
    };
    let hash =
        words.iter().fold(0, |hash: usize, word| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)) | 1;
    let is_ours = |place: &&Place| {
        place.hash.compare_exchange(0, hash, Relaxed, Relaxed).unwrap_or_else(|other| other ^ hash) == 0
    };
    if let Some(place) = (0..64).map(|step| &places[((hash >> 40) + step) % PLACES]).find(is_ours) {
        place.words.iter().zip(words).for_each(|(own, word)| own.store(word, Relaxed));
        place.samples.fetch_add(1, Relaxed);
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
unsafe fn interrupted_at(context: *mut libc::c_void) -> usize {
    // SAFETY: the system passes a handler its thread's context.
    unsafe { (*context.cast::<libc::ucontext_t>()).uc_mcontext.gregs[libc::REG_RIP as usize] as usize }
}

#[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
unsafe fn interrupted_at(_: *mut libc::c_void) -> usize {
    0
}

fn set_timer(microseconds: libc::suseconds_t) -> io::Result<()> {
    let period = libc::timeval { tv_sec: 0, tv_usec: microseconds };
    let timer = libc::itimerval { it_interval: period, it_value: period };
    // SAFETY: the timer is a valid value, and the old one is not asked for.
    if unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, std::ptr::null_mut()) } == 0 {
        Ok(())
    } else {
        Err(io::Error::last_os_error())
    }
}

/// Samples the whole process from now on.
pub fn start_profile() -> io::Result<()> {
    SAMPLES.get_or_init(|| (0..PLACES).map(|_| Place::default()).collect());
    // SAFETY: the handler takes no lock and allocates nothing.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (sample as *const () as usize, libc::SA_SIGINFO | libc::SA_RESTART);
        libc::sigaction(libc::SIGPROF, &action, std::ptr::null_mut());
    }
    set_timer(1000)
}

fn name(predicate: PredicateRef) -> String {
    match predicate.clauses.living().next().and_then(|clause| clause.source()) {
        _ if predicate.is(Property::Auxiliary) && !predicate.is(Property::Twin) => "(loops and lambdas)".into(),
        Some(source) if predicate.module == Atom::USER => format!("{:?} ({source})", predicate.functor),
        _ if predicate.module == Atom::USER => format!("{:?}", predicate.functor),
        _ => format!("{}:{:?}", predicate.module, predicate.functor),
    }
}

impl Machine {
    /// Stops sampling. Returns each name with its samples, the most first.
    pub fn finish_profile(&self) -> Vec<(String, u64)> {
        let _ = set_timer(0);
        let (mut totals, mut owners) = (HashMap::<String, u64>::new(), HashMap::new());
        for place in SAMPLES.get().into_iter().flatten().filter(|place| place.samples.load(Relaxed) > 0) {
            let mut owner =
                |address| *owners.entry(address).or_insert_with(|| Some(self.world.program.locate(address)?.0));
            let name = match place.words.each_ref().map(|word| word.load(Relaxed)) {
                [0, at, pc, cp] => {
                    let found = self.native().symbols.predicate_at(at).or_else(|| owner(pc)).or_else(|| owner(cp));
                    found.map_or("(other)".into(), name)
                }
                [COLLECTING, ..] => "(garbage collection)".into(),
                [ELSEWHERE, ..] => "(scheduling and compiling)".into(),
                // SAFETY: any other activity is the address of a built-in of the static registry.
                [builtin, ..] => format!("{:?}", unsafe { &*(builtin as *const Builtin) }.functor),
            };
            *totals.entry(name).or_default() += place.samples.load(Relaxed);
        }
        let mut totals: Vec<_> = totals.into_iter().collect();
        totals.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        totals
    }
}
