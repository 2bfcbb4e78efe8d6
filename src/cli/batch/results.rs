//! The results of a batch, one line each. Those that are out of turn wait in a bounded buffer.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs::{File, TryLockError};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use parking_lot::{Condvar, Mutex};
use serde_json::value::RawValue;

use super::jobs::{Job, Jobs, cannot_read};
use crate::cli::Exit;
use crate::cli::destination::Destination;
use crate::cli::files::cannot_write;
use crate::cli::options::Order;
use crate::engine::tools::{Console, write_json_string};

/// No query starts while this much is waiting for an earlier one.
const MOST_WAITING: usize = 32 << 20;
const START: &str = "{\"id\":";

#[derive(Clone, Copy)]
pub enum Status {
    Ok,
    Failed,
    Error,
    Timeout,
}

pub struct Outcome {
    pub status: Status,
    /// JSON objects with commas between them.
    pub answers: String,
    pub output: String,
    pub error: Option<String>,
    pub seconds: f64,
}

impl Outcome {
    pub fn refused(problem: &str) -> Outcome {
        let (answers, output) = Default::default();
        Outcome { status: Status::Error, answers, output, error: Some(problem.to_owned()), seconds: 0.0 }
    }

    fn line(&self, id: &str) -> String {
        let status = ["ok", "failed", "error", "timeout"][self.status as usize];
        let mut line = String::with_capacity(self.answers.len() + self.output.len() + 128);
        line.extend([START, id, ",\"status\":\"", status, "\",\"answers\":[", &self.answers, "],\"output\":"]);
        write_json_string(&mut line, &self.output);
        line.push_str(",\"error\":");
        match &self.error {
            Some(error) => write_json_string(&mut line, error),
            None => line.push_str("null"),
        }
        let _ = writeln!(line, ",\"seconds\":{:.6}}}", self.seconds);
        line
    }
}

#[derive(Default)]
struct Queue {
    written: u64,
    waiting: BTreeMap<u64, String>,
    bytes: usize,
    /// Nothing more will be written.
    ending: Option<Result<(), Exit>>,
}

pub struct Results {
    destination: Destination,
    order: Order,
    queue: Mutex<Queue>,
    room: Condvar,
}

impl Results {
    fn new(destination: Destination, order: Order) -> Results {
        Results { destination, order, queue: Mutex::default(), room: Condvar::new() }
    }

    pub fn open(console: &Console, path: Option<PathBuf>, order: Order) -> Result<Results, Exit> {
        let destination = if path.is_some() { Destination::open(console, path)? } else { Destination::apart()? };
        Ok(Results::new(destination, order))
    }

    /// Keeps the whole lines of an earlier run, and passes over their jobs. A file that does not
    /// belong to these jobs is left as it is.
    pub fn resume(path: PathBuf, order: Order, jobs: &mut Jobs) -> Result<Results, Exit> {
        let name = path.display().to_string();
        let refuse = |problem: String| Exit::ERROR.because(format_args!("cannot resume from {name}: {problem}"));
        let file = File::options().read(true).append(true).create(true).open(&path);
        let file = file.map_err(|error| cannot_write(&path, &error))?;
        if !file.metadata().is_ok_and(|file| file.is_file()) {
            return Err(refuse("it is not a regular file".into()));
        }
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(refuse("another batch is writing it".into()));
        }
        let (mut reader, mut line, mut kept) = (BufReader::new(&file), Vec::new(), 0);
        for number in 1.. {
            line.clear();
            reader.read_until(b'\n', &mut line).map_err(|error| cannot_read(&name, &error))?;
            if !line.ends_with(b"\n") && START.bytes().zip(&line).all(|(wanted, &byte)| wanted == byte) {
                break;
            }
            let id = id_of(&line).ok_or_else(|| refuse(format!("line {number} is not a result of orlog batch")))?;
            if order == Order::Any {
                jobs.skip(id);
            } else if let wanted = jobs.pass()
                && wanted.as_ref() != Some(&id)
            {
                let found =
                    wanted.map_or("the queries have ended".into(), |wanted| format!("the next query has id {wanted}"));
                return Err(refuse(format!(
                    "line {number} has id {id}, but {found}. Were the queries or --order different?"
                )));
            }
            kept += line.len() as u64;
        }
        file.set_len(kept).map_err(|error| cannot_write(&path, &error))?;
        let destination = Destination::file(path, file);
        Ok(Results::new(destination, order))
    }

    pub fn deliver(&self, job: &Job, outcome: &Outcome) {
        let line = outcome.line(&job.id);
        let queue = &mut *self.queue.lock();
        if self.order == Order::Prolog && job.number != queue.written {
            queue.bytes += line.capacity();
            queue.waiting.insert(job.number, line);
            return;
        }
        let mut next = Some(line);
        while let Some(line) = next.filter(|_| queue.ending.is_none()) {
            queue.ending = self.destination.write(&line).err().map(Err);
            queue.written += 1;
            next = queue.waiting.remove(&queue.written).inspect(|line| queue.bytes -= line.capacity());
        }
        self.room.notify_all();
    }

    /// A job will have no result, because the batch has been stopped.
    pub fn abandon(&self) {
        self.queue.lock().ending.get_or_insert(Ok(()));
        self.room.notify_all();
    }

    pub fn is_open(&self) -> bool {
        self.queue.lock().ending.is_none()
    }

    pub fn has_room(&self) -> bool {
        self.queue.lock().bytes < MOST_WAITING
    }

    pub fn wait_for_room(&self) {
        self.room.wait_while(&mut self.queue.lock(), |queue| queue.bytes >= MOST_WAITING && queue.ending.is_none());
    }

    pub fn finish(&self) -> Result<(), Exit> {
        self.destination.finish().and(self.queue.lock().ending.unwrap_or(Ok(())))
    }
}

fn id_of(line: &[u8]) -> Option<String> {
    let members: BTreeMap<&str, &RawValue> = serde_json::from_slice(line).ok()?;
    Some(members.get("id")?.get().to_owned()).filter(|_| members.contains_key("status") && line.ends_with(b"\n"))
}
