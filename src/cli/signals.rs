//! SIGINT, SIGTERM and the deadline.
//!
//! Each asks the query to unwind. A query cannot while it is in one long step or loops in a clean-up
//! handler, so the process is ended for it after a grace period, or at once by a second signal.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use super::Exit;
use crate::Engine;
use crate::engine::tools::{Console, Signal, Signaller, screen};

const GRACE: Duration = Duration::from_secs(3);
/// `timeout(1)` signals a process and then its group. Signals this close together count as one.
const ECHO: Duration = Duration::from_millis(100);
/// How long a last flush may wait for a reader that is not reading.
const LAST_FLUSH: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct Watch {
    pending: Mutex<Option<(Signal, Instant)>>,
    /// At a terminal's top level, an interrupt ends the query and not the process.
    interactive: AtomicBool,
    others: Mutex<Vec<Signaller>>,
}

impl Watch {
    pub fn start(engine: &Engine, deadline: Option<Instant>) -> io::Result<Arc<Watch>> {
        let watch = Arc::new(Watch::default());
        if let Some(deadline) = deadline {
            exit_at(deadline + GRACE, engine.console(), Signal::Timeout)?;
        }
        let mut signals = Signals::new([SIGINT, SIGTERM])?;
        let (shared, signaller, console) = (watch.clone(), engine.signaller(), engine.console());
        spawn_helper(move || {
            for number in signals.forever() {
                let signal = if number == SIGINT { Signal::Interrupt } else { Signal::Terminate };
                let mut pending = shared.pending.lock();
                match *pending {
                    Some((_, since)) if since.elapsed() < ECHO => continue,
                    Some(_) => exit(status_after(signal)),
                    None => *pending = Some((signal, Instant::now())),
                }
                shared.others.lock().iter().chain([&signaller]).for_each(|each| each.raise(signal));
                if signal == Signal::Terminate || !shared.interactive.load(SeqCst) {
                    // Without this thread, a second signal still ends the process.
                    let _ = exit_at(Instant::now() + GRACE, console.clone(), signal);
                }
            }
        })?;
        Ok(watch)
    }

    /// Passes later signals on to a lane too.
    pub fn also_signal(&self, signaller: Signaller) {
        self.others.lock().push(signaller);
    }

    pub fn pending(&self) -> Option<Signal> {
        self.pending.lock().map(|(signal, _)| signal)
    }

    /// Forgets an interrupt that has been dealt with, and lets the process survive later ones.
    pub fn expect_interrupts(&self) {
        if self.interactive.swap(true, SeqCst) {
            self.pending.lock().take_if(|(signal, _)| *signal == Signal::Interrupt);
        }
    }
}

pub fn status_after(signal: Signal) -> Exit {
    match signal {
        Signal::Timeout => Exit::TIMEOUT,
        Signal::Interrupt => Exit::INTERRUPTED,
        Signal::Terminate => Exit::TERMINATED,
    }
}

/// Starts a thread that mostly sleeps, and so takes little of a limited address space.
pub fn spawn_helper(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(128 << 10).spawn(work).map(drop)
}

fn exit(Exit(status): Exit) -> ! {
    screen::close();
    low_level::exit(status)
}

fn exit_at(moment: Instant, console: Console, signal: Signal) -> io::Result<()> {
    spawn_helper(move || {
        thread::sleep(moment.saturating_duration_since(Instant::now()));
        let _ = spawn_helper(move || {
            console.remove_temporary_files();
            let _ = console.flush_all();
            exit(status_after(signal).because("the program did not stop when asked"))
        });
        thread::sleep(LAST_FLUSH);
        exit(status_after(signal))
    })
}
