//! Streams.

use std::io::Write;
use std::sync::Arc;

use parking_lot::Mutex;

use crate::term::Error;

pub struct Stream(Mutex<Box<dyn Write + Send>>);

impl Stream {
    /// Writes at once. Built-ins go through `Machine::output`, which logs in a speculative task.
    pub fn write_text(&self, text: &str) -> Result<(), Error> {
        self.0.lock().write_all(text.as_bytes()).map_err(|_| Error::resource("output"))
    }

    pub fn flush(&self) -> Result<(), Error> {
        self.0.lock().flush().map_err(|_| Error::resource("output"))
    }
}

/// A world's open streams, aliases and current input and output.
pub struct Streams {
    output: Arc<Stream>,
}

impl Streams {
    /// The process's standard streams.
    pub fn standard() -> Streams {
        Streams::with_output(Box::new(std::io::stdout()))
    }

    /// Like `standard`, but `user_output` goes to `sink`.
    pub fn with_output(sink: Box<dyn Write + Send>) -> Streams {
        Streams { output: Arc::new(Stream(Mutex::new(sink))) }
    }

    /// The process's standard output, or the sink, whatever the program has redirected.
    pub fn standard_output(&self) -> Arc<Stream> {
        self.output.clone()
    }

    pub fn flush_all(&self) -> Result<(), Error> {
        self.output.flush()
    }
}
