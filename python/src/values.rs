//! Python's values and Prolog's terms. `docs/embedding.md` has the table.

use orlog::{BigInt, Term};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyBool, PyBytes, PyFloat, PyInt, PyList, PyString, PyTuple, PyType};
use pyo3::{IntoPyObjectExt, intern};

macro_rules! class {
    ($py:expr, $module:literal, $name:literal) => {{
        static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        CLASS.import($py, $module, $name)?
    }};
}

pub fn to_value<'py>(py: Python<'py>, term: &Term) -> PyResult<Bound<'py, PyAny>> {
    match term {
        Term::Integer(n) => n.into_bound_py_any(py),
        Term::Float(x) => x.into_bound_py_any(py),
        Term::Atom(name) => name.into_bound_py_any(py),
        Term::List(items) => Ok(to_list(py, items)?.into_any()),
        Term::Compound(name, arguments) => {
            let arguments = to_list(py, arguments)?.to_tuple();
            class!(py, "orlog._terms", "Compound").call1((name, arguments))
        }
        _ => to_rare_value(py, term),
    }
}

pub fn to_list<'py>(py: Python<'py>, terms: &[Term]) -> PyResult<Bound<'py, PyList>> {
    let mut values = Vec::with_capacity(terms.len());
    for term in terms {
        values.push(to_value(py, term)?);
    }
    PyList::new(py, values)
}

/// Apart, so that the frames of the recursion stay small.
#[inline(never)]
fn to_rare_value<'py>(py: Python<'py>, term: &Term) -> PyResult<Bound<'py, PyAny>> {
    let int = |n: &BigInt| {
        let bytes = (PyBytes::new(py, &n.to_le_bytes()), "little");
        py.get_type::<PyInt>().call_method("from_bytes", bytes, Some(&[("signed", true)].into_py_dict(py)?))
    };
    match term {
        Term::BigInteger(n) => int(n),
        Term::Rational(parts) => class!(py, "fractions", "Fraction").call1((int(&parts.0)?, int(&parts.1)?)),
        Term::String(text) => class!(py, "orlog._terms", "String").call1((text,)),
        Term::Variable(name) => class!(py, "orlog._terms", "Variable").call1((name,)),
        other => Err(PyTypeError::new_err(format!("{other} has no Python value"))),
    }
}

pub fn to_terms(values: &Bound<PyAny>, depth: usize) -> PyResult<Vec<Term>> {
    if depth > Term::MAX_DEPTH {
        return Err(too_deep());
    }
    let mut terms = Vec::new();
    for value in values.try_iter()? {
        terms.push(to_term(&value?, depth + 1)?);
    }
    Ok(terms)
}

#[cold]
fn too_deep() -> PyErr {
    PyValueError::new_err(format!("the value contains itself, or is nested more than {} deep", Term::MAX_DEPTH))
}

pub fn to_term(value: &Bound<PyAny>, depth: usize) -> PyResult<Term> {
    Ok(match shape(value)? {
        Shape::Whole(term) => term,
        Shape::List(items) => Term::List(to_terms(&items, depth)?),
        Shape::Compound(name, arguments) => Term::Compound(name, to_terms(&arguments, depth)?),
    })
}

enum Shape<'py> {
    Whole(Term),
    List(Bound<'py, PyAny>),
    Compound(String, Bound<'py, PyAny>),
}

#[inline(never)]
fn shape<'py>(value: &Bound<'py, PyAny>) -> PyResult<Shape<'py>> {
    let py = value.py();
    let term = if value.is_instance_of::<PyString>() {
        let is_string =
            !value.is_exact_instance_of::<PyString>() && value.is_instance(class!(py, "orlog._terms", "String"))?;
        (if is_string { Term::String } else { Term::Atom })(value.extract()?)
    } else if let Ok(truth) = value.cast::<PyBool>() {
        truth.is_true().into()
    } else if value.is_instance_of::<PyInt>() {
        value.extract().map(Term::Integer).or_else(|_| big(value).map(Term::from))?
    } else if value.is_instance_of::<PyFloat>() {
        Term::Float(value.extract()?)
    } else if value.is_none() {
        "null".into()
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        return Ok(Shape::List(value.clone()));
    } else if value.is_instance(class!(py, "orlog._terms", "Compound"))? {
        return Ok(Shape::Compound(
            value.getattr(intern!(py, "name"))?.extract()?,
            value.getattr(intern!(py, "args"))?,
        ));
    } else if value.is_instance(class!(py, "orlog._terms", "Variable"))? {
        Term::Variable(value.getattr(intern!(py, "name"))?.extract()?)
    } else if value.is_instance(class!(py, "fractions", "Fraction"))? {
        Term::Rational(Box::new((big(&value.getattr("numerator")?)?, big(&value.getattr("denominator")?)?)))
    } else {
        return shape(&py.import("orlog._terms")?.call_method1("ordinary", (value,))?);
    };
    Ok(Shape::Whole(term))
}

fn big(value: &Bound<PyAny>) -> PyResult<BigInt> {
    let length = value.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
    let bytes =
        value.call_method("to_bytes", (length, "little"), Some(&[("signed", true)].into_py_dict(value.py())?))?;
    Ok(BigInt::from_le_bytes(bytes.extract()?))
}

/// A value as `writeq/1` shows its term.
#[pyfunction]
pub fn show(value: &Bound<PyAny>) -> PyResult<String> {
    Ok(to_term(value, 1)?.to_string())
}
