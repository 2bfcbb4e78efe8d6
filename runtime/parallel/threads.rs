//! Workers on threads.
//!
//! The calling thread runs the root until it first hands it over, so a query that nobody steals from
//! starts no thread. It then only waits, because a speculative task may be deep in a long built-in
//! when the query ends, and the caller must not have to wait for that.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::board::{Shared, Task};
use super::sync::{self, AtomicUsize, Condvar};
use super::timeline::Activity;
use super::worker::Worker;

/// How long an idle worker waits for an offer before it resumes a preempted task.
const PATIENCE: Duration = Duration::from_micros(25);
/// How long it spins before it sleeps. Waking takes about as long as a heartbeat.
const VIGIL: Duration = Duration::from_micros(300);
/// How long the caller waits for the workers' last figures.
const FAREWELL: Duration = Duration::from_millis(20);

struct Crew {
    shared: Arc<Shared>,
    started: AtomicUsize,
    working: AtomicUsize,
    ended: Condvar,
}

/// Returns no simulated time.
pub fn run(shared: &Arc<Shared>, root: Task) -> Option<u64> {
    let crew = Arc::new(Crew {
        shared: shared.clone(),
        started: AtomicUsize::new(1),
        working: AtomicUsize::new(0),
        ended: Condvar::new(),
    });
    let mut worker = Worker::new(shared, 0);
    work_on(&crew, &mut worker, root);
    drop(worker.lock());
    if !shared.is_over.load(Relaxed) && !start(&crew, 0) {
        serve(&crew, &mut worker);
    }
    let mut board = shared.board.lock();
    while !shared.is_over.load(Relaxed) {
        board = sync::wait(&crew.ended, board);
    }
    assert!(board.result.is_some(), "a worker has panicked");
    drop(board);
    sync::spin(FAREWELL, || crew.working.load(Relaxed) == 0);
    None
}

fn start(crew: &Arc<Crew>, number: usize) -> bool {
    /// Tells the caller when a worker leaves, even by a panic.
    struct Leaving(Arc<Crew>);

    impl Drop for Leaving {
        fn drop(&mut self) {
            let Crew { shared, ended, working, .. } = &*self.0;
            shared.finish(&mut shared.board.lock());
            ended.notify_all();
            working.fetch_sub(1, Relaxed);
        }
    }

    crew.working.fetch_add(1, Relaxed);
    let own = crew.clone();
    let has_started = sync::spawn(move || {
        let leaving = Leaving(own);
        serve(&leaving.0, &mut Worker::new(&leaving.0.shared, number));
    });
    if !has_started {
        crew.working.fetch_sub(1, Relaxed);
    }
    has_started
}

fn serve(crew: &Arc<Crew>, worker: &mut Worker) {
    while let Some(task) = find_task(worker) {
        work_on(crew, worker, task);
    }
}

/// Runs a task, and those that it is joined into, until the worker is idle.
fn work_on(crew: &Arc<Crew>, worker: &mut Worker, task: Task) {
    let (started, mut next, mut last_steal) = (Instant::now(), Some(task), worker.overhead);
    while let Some(mut task) = next {
        worker.probe.turn_to(Some(Activity::of(&task.machine)));
        let (stop, _) = worker.run(&mut task);
        next = worker.react(task, stop);
        if std::mem::replace(&mut last_steal, worker.overhead) != worker.overhead {
            recruit(crew);
        }
    }
    worker.probe.turn_to(None);
    worker.statistics.working_seconds += started.elapsed().as_secs_f64();
}

/// Starts another thread, if there is one to start.
fn recruit(crew: &Arc<Crew>) {
    let (threads, started) = (crew.shared.hired.load(Relaxed), crew.started.load(Relaxed));
    if started < threads
        && crew.started.compare_exchange(started, started + 1, Relaxed, Relaxed).is_ok()
        && !start(crew, started)
    {
        let _board = crew.shared.board.lock();
        crew.shared.idle.fetch_sub(1, Relaxed);
    }
}

/// `None` when the query is over.
fn find_task(worker: &mut Worker) -> Option<Task> {
    let shared = worker.shared;
    // Spinning would take a core from a thread that has work.
    let vigil = if shared.plan.stress.is_some() { Duration::ZERO } else { VIGIL };
    let mut waits = [PATIENCE, vigil].into_iter();
    let (mut board, mut patient) = (worker.lock(), true);
    loop {
        if shared.is_over.load(Relaxed) {
            return None;
        }
        if let Some(task) = worker.take_ready(&mut board, std::mem::take(&mut patient)) {
            return Some(task);
        }
        if let Some(limit) = waits.next() {
            let seen = shared.readied.load(Relaxed);
            drop(board);
            sync::spin(limit, || shared.readied.load(Relaxed) != seen);
            board = worker.lock();
        } else {
            board.sleepers += 1;
            board = sync::wait(&shared.work, board);
            board.sleepers -= 1;
        }
    }
}
