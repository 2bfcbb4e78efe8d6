//! A query that Python can set up, ask once, and cancel from any thread.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use orlog::{Answer, Canceller, Error};
use parking_lot::Mutex;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answers::{Answers, Keys};
use crate::errors::raised;

/// How often a wait looks for Ctrl-C.
pub const POLL: Duration = Duration::from_millis(25);
/// After Ctrl-C, a query that has not stopped is cancelled again after this many polls, and then left behind.
const GRACE: u32 = 40;

/// What a Python callable that takes the output has raised.
#[derive(Clone, Default)]
pub struct Mishap(Arc<Mutex<Option<PyErr>>>);

impl Mishap {
    pub fn or(&self, py: Python, error: Error) -> PyErr {
        let own = self.0.lock().take();
        own.unwrap_or_else(|| raised(py, error))
    }
}

struct Output(Py<PyAny>, Mishap);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match Python::try_attach(|py| self.0.call1(py, (String::from_utf8_lossy(bytes),)).map(drop)) {
            Some(Ok(())) => Ok(bytes.len()),
            failure => {
                *self.1.0.lock() = failure.and_then(Result::err);
                Err(io::Error::other("Python could not write it"))
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[pyclass(frozen, module = "orlog._core")]
pub struct Query {
    query: Mutex<Option<orlog::Query>>,
    canceller: Canceller,
    mishap: Mishap,
}

impl Query {
    pub fn new(query: orlog::Query) -> Query {
        Query { canceller: query.canceller(), query: Mutex::new(Some(query)), mishap: Mishap::default() }
    }

    fn take(&self) -> PyResult<orlog::Query> {
        self.query.lock().take().ok_or_else(|| PyRuntimeError::new_err("the query has been asked already"))
    }

    /// Asks on another thread, since only Python's main thread learns of signals.
    fn ask<T: Send + 'static>(
        &self,
        py: Python,
        how: impl FnOnce(orlog::Query) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (query, (sender, receiver)) = (self.take()?, mpsc::channel());
        let thread = std::thread::Builder::new().name("orlog-query".into()).stack_size(8 << 20);
        let thread = thread.spawn(move || drop(sender.send(how(query))))?;
        let result = py.detach(move || {
            loop {
                match receiver.recv_timeout(POLL) {
                    Ok(result) => {
                        let _ = thread.join();
                        return Ok(result);
                    }
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("the engine has panicked"));
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                }
                if let Some(Err(signal)) = Python::try_attach(|py| py.check_signals()) {
                    let stops = || {
                        self.canceller.cancel();
                        receiver.recv_timeout(POLL * GRACE).is_ok()
                    };
                    let _ = stops() || stops();
                    return Err(signal);
                }
            }
        })?;
        result.map_err(|error| self.mishap.or(py, error))
    }
}

fn to_dict(py: Python, answer: Option<Answer>) -> PyResult<Option<Bound<PyDict>>> {
    answer.map(|answer| Keys::default().dict(py, &answer)).transpose()
}

#[pymethods]
impl Query {
    fn configure(&self, limit: Option<u64>, timeout: Option<f64>, ordered: bool, write: Py<PyAny>) -> PyResult<()> {
        if timeout.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            return Err(PyValueError::new_err("timeout must be a number of seconds, and not negative"));
        }
        let timeout = timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let query = self.take()?.output(Output(write, self.mishap.clone()));
        let query = timeout.into_iter().fold(limit.into_iter().fold(query, orlog::Query::limit), orlog::Query::timeout);
        *self.query.lock() = Some(if ordered { query } else { query.any_order() });
        Ok(())
    }

    fn cancel(&self) {
        self.canceller.cancel();
    }

    fn answers(&self, py: Python) -> PyResult<Answers> {
        let query = self.take()?;
        Ok(Answers::new(py.detach(|| query.into_iter()), self.mishap.clone()))
    }

    fn first<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        to_dict(py, self.ask(py, orlog::Query::first)?)
    }

    fn execute<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        to_dict(py, self.ask(py, orlog::Query::execute)?)
    }

    fn count(&self, py: Python) -> PyResult<u64> {
        self.ask(py, orlog::Query::count)
    }

    fn split(&self, py: Python, count: usize) -> PyResult<Vec<String>> {
        self.ask(py, move |query| query.split(count))
    }
}
