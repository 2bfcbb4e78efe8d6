//! Waiting for input no longer than the query's signals and time limits allow.

use std::os::fd::{AsRawFd, BorrowedFd};
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::Instant;

use crate::term::{Error, Fault};

/// A signal is only a flag, so a wait looks at it this often.
const GLANCE_MILLISECONDS: i32 = 20;

pub struct Patience {
    /// Not zero while a signal is pending.
    pub signal: Arc<AtomicU8>,
    pub deadline: Option<Instant>,
}

impl Patience {
    /// Returns when a read of `source` would not wait.
    pub(super) fn await_input(&self, source: BorrowedFd) -> Result<(), Error> {
        let mut request = libc::pollfd { fd: source.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        loop {
            // SAFETY: `request` is the one entry that the call is told of.
            let ready = unsafe { libc::poll(&mut request, 1, GLANCE_MILLISECONDS) };
            // The read that follows reports a source that cannot be polled.
            if ready > 0 || ready < 0 && std::io::Error::last_os_error().kind() != std::io::ErrorKind::Interrupted {
                return Ok(());
            }
            if self.signal.load(Relaxed) != 0 || self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Err(Fault::Interrupted.into());
            }
        }
    }
}
