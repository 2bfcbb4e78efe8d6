//! Answers and output on their way from a query's thread to its iterator, a batch at a time.
//!
//! The query may be as many answers ahead as the iterator has given out, within a bound on bytes. So a
//! first answer costs no more than finding it, and a long run of them seldom wakes a thread.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use parking_lot::{Condvar, Mutex};

use super::Error;

const MOST_BYTES: usize = 1 << 16;

/// Starts an encoded answer.
pub const ANSWER: u8 = b'A';
/// Starts four bytes of length, and that much output.
pub const OUTPUT: u8 = b'O';

#[derive(Default)]
pub struct Pipe {
    state: Mutex<State>,
    /// Nobody wants any more. It is set under the lock.
    is_closed: AtomicBool,
    filled: Condvar,
    drained: Condvar,
}

#[derive(Default)]
struct State {
    records: Vec<u8>,
    sent: u64,
    /// The query waits once it has sent more answers than this.
    lead: u64,
    ending: Option<Result<(), Error>>,
}

impl Pipe {
    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }

    pub fn close(&self) {
        let _state = self.state.lock();
        self.is_closed.store(true, Relaxed);
        self.drained.notify_all();
        self.filled.notify_all();
    }

    pub fn send_answer(&self, text: &str) {
        self.send(&[ANSWER], text.as_bytes(), 1);
    }

    fn send(&self, header: &[u8], body: &[u8], answers: u64) {
        let mut state = self.state.lock();
        if !self.is_closed() {
            state.records.extend_from_slice(header);
            state.records.extend_from_slice(body);
            state.sent += answers;
            self.filled.notify_one();
        }
        while (state.sent > state.lead || state.records.len() >= MOST_BYTES) && !self.is_closed() {
            self.drained.wait(&mut state);
        }
    }

    /// Only the first ending counts.
    pub fn end(&self, ending: Result<(), Error>) {
        self.state.lock().ending.get_or_insert(ending);
        self.filled.notify_all();
    }

    /// Asks for more, after `taken` answers, and exchanges an empty batch for what has come by the deadline.
    /// Gives the ending once nothing else is left.
    pub fn receive(&self, batch: &mut Vec<u8>, taken: u64, deadline: Option<Instant>) -> Option<Result<(), Error>> {
        let mut state = self.state.lock();
        state.lead = 2 * taken;
        while state.records.is_empty() && state.ending.is_none() && !self.is_closed() {
            self.drained.notify_one();
            match deadline {
                Some(deadline) if Instant::now() >= deadline => return None,
                Some(deadline) => drop(self.filled.wait_until(&mut state, deadline)),
                None => self.filled.wait(&mut state),
            }
        }
        std::mem::swap(batch, &mut state.records);
        self.drained.notify_one();
        state.ending.clone().filter(|_| batch.is_empty())
    }

    /// Whether the query has ended by the deadline.
    pub fn await_end(&self, deadline: Instant) -> bool {
        let mut state = self.state.lock();
        !self.filled.wait_while_until(&mut state, |state| state.ending.is_none(), deadline).timed_out()
    }
}

/// The standard output of the query.
pub struct Outflow(pub Arc<Pipe>);

impl Write for Outflow {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
        let [a, b, c, d] = length.to_le_bytes();
        self.0.send(&[OUTPUT, a, b, c, d], &bytes[..length as usize], 0);
        Ok(length as usize)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
