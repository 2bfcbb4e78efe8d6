//! The iterator over a query's answers.

use std::time::Duration;

use orlog::{Answer, Canceller};
use parking_lot::Mutex;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::query::{Mishap, POLL};
use crate::values::{to_list, to_value};

/// The names of the last answer, so that all of its like share their keys.
#[derive(Default)]
pub struct Keys(Vec<(String, Py<PyString>)>);

impl Keys {
    pub fn dict<'py>(&mut self, py: Python<'py>, answer: &Answer) -> PyResult<Bound<'py, PyDict>> {
        let names = || answer.iter().map(|(name, _)| name);
        if !names().eq(self.0.iter().map(|(name, _)| name.as_str())) {
            self.0 = names().map(|name| (name.to_owned(), PyString::new(py, name).unbind())).collect();
        }
        let dict = PyDict::new(py);
        for ((_, key), (_, value)) in self.0.iter().zip(answer.iter()) {
            dict.set_item(key, to_value(py, value)?)?;
        }
        if !answer.residual().is_empty() {
            dict.set_item("residual", to_list(py, answer.residual())?)?;
        }
        Ok(dict)
    }
}

/// The answers to a query, as dicts. Closing it, or letting go of it, stops the search.
#[pyclass(frozen, module = "orlog")]
pub struct Answers {
    /// Only ever tried, since its holder may be waiting for the interpreter's lock.
    open: Mutex<Option<(orlog::Answers, Keys)>>,
    canceller: Canceller,
    mishap: Mishap,
}

impl Answers {
    pub fn new(answers: orlog::Answers, mishap: Mishap) -> Answers {
        Answers { canceller: answers.canceller(), open: Mutex::new(Some((answers, Keys::default()))), mishap }
    }

    fn advance<'py>(
        &self,
        py: Python<'py>,
        (answers, keys): &mut (orlog::Answers, Keys),
    ) -> PyResult<Option<Bound<'py, PyDict>>> {
        // A loop in C, such as that of `list`, would not look.
        py.check_signals()?;
        while !answers.wait(Duration::ZERO) && !py.detach(|| answers.wait(POLL)) {
            py.check_signals()?;
        }
        answers.next().map(|answer| keys.dict(py, &answer.map_err(|error| self.mishap.or(py, error))?)).transpose()
    }
}

#[pymethods]
impl Answers {
    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        let mut open =
            self.open.try_lock().ok_or_else(|| PyValueError::new_err("the answers are being read already"))?;
        let next = open.as_mut().map_or(Ok(None), |open| self.advance(py, open));
        if !matches!(next, Ok(Some(_))) {
            let ended = open.take();
            py.detach(|| drop(ended));
        }
        next
    }

    /// Stops the search. If another thread is waiting for an answer, it gets `Cancelled`.
    fn close(&self, py: Python) {
        self.canceller.cancel();
        let ended = self.open.try_lock().and_then(|mut open| open.take());
        py.detach(|| drop(ended));
    }

    fn __enter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __exit__(&self, py: Python, _kind: &Bound<PyAny>, _error: &Bound<PyAny>, _traceback: &Bound<PyAny>) {
        self.close(py);
    }
}
