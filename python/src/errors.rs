//! The engine's errors as the exceptions of `orlog/_errors.py`.

use orlog::Error;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::values::to_value;

pub fn raised(py: Python, error: Error) -> PyErr {
    let made = py.import("orlog._errors").and_then(|classes| {
        let text = error.to_string();
        match &error {
            Error::Thrown { ball, .. } => classes.call_method1("PrologError", (text, to_value(py, ball)?)),
            Error::Halted(status) => classes.call_method1("Halted", (text, status)),
            Error::TimedOut => classes.call_method1("TimedOut", (text,)),
            Error::Cancelled => classes.call_method1("Cancelled", (text,)),
            _ => classes.call_method1("Error", (text,)),
        }
    });
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// Says where a value that has no term was found.
pub fn placed(py: Python, error: PyErr, place: &str) -> PyErr {
    let message = format!("{place}: {}", error.value(py));
    if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(message)
    } else if error.is_instance_of::<PyValueError>(py) {
        PyValueError::new_err(message)
    } else {
        error
    }
}
