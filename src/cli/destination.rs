//! Where answers go. An answer never waits long in a buffer, and one that is lost is reported.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

use crate::cli::Exit;
use crate::cli::files::{cannot_write, create};
use crate::cli::runner::output_failure;
use crate::cli::signals::spawn_helper;
use crate::engine::tools::screen::Shared;
use crate::engine::tools::{AnswerSink, Console, Fault, Raised, Stream};

const FLUSH_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub enum Destination {
    /// Shared with the program's output, so that the two interleave in order.
    Standard(Arc<Stream>),
    File(Arc<Mutex<AnswerFile>>),
}

/// Not one of the engine's streams, so the program can neither see it nor close it.
pub struct AnswerFile {
    path: PathBuf,
    writer: BufWriter<Shared<File>>,
    /// Once a write has failed, nothing more is written.
    failure: Option<Exit>,
}

impl AnswerFile {
    fn attempt(&mut self, action: impl FnOnce(&mut BufWriter<Shared<File>>) -> io::Result<()>) -> Result<(), Exit> {
        if self.failure.is_none() {
            self.failure = action(&mut self.writer).err().map(|error| match error.kind() {
                ErrorKind::BrokenPipe => Exit::SUCCESS,
                _ => cannot_write(&self.path, &error),
            });
        }
        self.failure.map_or(Ok(()), Err)
    }
}

impl Destination {
    pub fn open(console: &Console, path: Option<PathBuf>) -> Result<Destination, Exit> {
        let Some(path) = path else { return Ok(Destination::Standard(console.standard_output())) };
        let file = create(&path)?;
        Ok(Destination::file(path, file))
    }

    /// The process's standard output, for answers that no running query flushes.
    pub fn apart() -> Result<Destination, Exit> {
        let path = PathBuf::from("the output");
        let descriptor = io::stdout().as_fd().try_clone_to_owned().map_err(|error| cannot_write(&path, &error))?;
        Ok(Destination::file(path, descriptor.into()))
    }

    pub fn file(path: PathBuf, file: File) -> Destination {
        let file = Arc::new(Mutex::new(AnswerFile { writer: BufWriter::new(Shared::new(file)), path, failure: None }));
        let shared = file.clone();
        // Without this thread the answers still arrive, a buffer at a time.
        let _ = spawn_helper(move || {
            while shared.lock().attempt(Write::flush).is_ok() {
                std::thread::sleep(FLUSH_INTERVAL);
            }
        });
        Destination::File(file)
    }

    fn deliver(&self, text: &str) -> Result<(), Raised> {
        match self {
            Destination::Standard(stream) => stream.write_text(text),
            Destination::File(file) => {
                let written = file.lock().attempt(|writer| writer.write_all(text.as_bytes()));
                written.map_err(|Exit(status)| Fault::Halt(status).into())
            }
        }
    }

    pub fn sink(&self) -> AnswerSink {
        let destination = self.clone();
        Box::new(move |text| destination.deliver(text))
    }

    /// Writes outside a query.
    pub fn write(&self, text: &str) -> Result<(), Exit> {
        self.deliver(text).map_err(output_failure)
    }

    /// Standard output is flushed with the other streams, at exit.
    pub fn finish(&self) -> Result<(), Exit> {
        match self {
            Destination::Standard(_) => Ok(()),
            Destination::File(file) => file.lock().attempt(Write::flush),
        }
    }
}
