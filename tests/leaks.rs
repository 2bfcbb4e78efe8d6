//! Engines and queries give back all their memory and threads. The test is alone in its process, so
//! that nothing else changes the figures. `ENGINE_COUNT` sets how many engines it makes.

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use orlog::{Effect, Engine, Options};
use support::eventually;

struct Counting;

static BYTES: AtomicIsize = AtomicIsize::new(0);

// SAFETY: it passes every call on.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.fetch_add(layout.size() as isize, Relaxed);
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        BYTES.fetch_sub(layout.size() as isize, Relaxed);
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn threads() -> usize {
    std::fs::read_dir("/proc/self/task").unwrap().count()
}

/// The pages of the stacks and of native code, which do not come from the allocator, count here.
fn resident_pages() -> isize {
    std::fs::read_to_string("/proc/self/statm").unwrap().split(' ').nth(1).unwrap().parse().unwrap()
}

fn use_an_engine(number: usize) {
    let options = Options::new().workers(2);
    let engine = Engine::with_options(&if number.is_multiple_of(8) { options.steal_stress(1) } else { options });
    engine.load_text("up(Xs, Ys) :- maplist(succ, Xs, Ys).  spin(0) :- !.  spin(N) :- M is N - 1, spin(M).").unwrap();
    engine.add_predicate("same", 1, Effect::Pure, |given| Ok([given.to_vec()])).unwrap();
    engine.add_facts("name", [[format!("engine {number}")]]).unwrap();
    let mut open = engine.query("name(_), between(1, inf, X), up([X], Y), same(Y), spin(50)").into_iter();
    assert_eq!(open.nth(3).unwrap().unwrap()["Y"], vec![5].into());
    engine.add_facts("name", [["while it is open"]]).unwrap();
    if number.is_multiple_of(100) {
        assert_eq!(engine.query("between(1, 4, _), spin(600000)").count(), Ok(4));
    }
}

#[test]
fn dropped_engines_leave_neither_memory_nor_threads() {
    let (count, idle) = (std::env::var("ENGINE_COUNT").map_or(300, |count| count.parse().unwrap()), threads());
    let round = |numbers: std::ops::Range<usize>| {
        numbers.for_each(use_an_engine);
        assert!(eventually(|| threads() == idle), "{} threads are left", threads() - idle);
        (BYTES.load(Relaxed), resident_pages())
    };
    let (before, after) = (round(0..50), round(50..50 + count));
    let (bytes, pages) = (after.0 - before.0, after.1 - before.1);
    println!("{count} engines left {bytes} bytes allocated, and {pages} more pages resident");
    assert!(bytes < 4096 && pages < 4096);
}
