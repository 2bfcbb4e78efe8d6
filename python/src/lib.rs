//! `orlog._core`: the Rust API for Python. `orlog/_engine.py` is the documented face of it.
//!
//! The interpreter's lock is never held while Prolog runs or while anything waits, and every wait looks
//! for Ctrl-C.

mod answers;
mod errors;
mod query;
mod values;

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use errors::raised;
use query::Query;

#[pyclass(frozen, module = "orlog._core")]
struct Engine(orlog::Engine);

#[pymethods]
impl Engine {
    #[new]
    fn new(
        workers: Option<usize>,
        iso: bool,
        strategy: &str,
        stack_limit: Option<usize>,
        database_limit: Option<usize>,
        steal_stress: Option<u64>,
    ) -> PyResult<Engine> {
        let unknown = || PyValueError::new_err(format!("{strategy:?} is not prolog, andorra, iterative or breadth"));
        let options = orlog::Options::new().iso(iso).strategy(orlog::Strategy::named(strategy).ok_or_else(unknown)?);
        let options = workers.into_iter().fold(options, orlog::Options::workers);
        let options = stack_limit.into_iter().fold(options, orlog::Options::stack_limit);
        let options = database_limit.into_iter().fold(options, orlog::Options::database_limit);
        let options = steal_stress.into_iter().fold(options, orlog::Options::steal_stress);
        Ok(Engine(orlog::Engine::with_options(&options)))
    }

    fn add_facts(&self, py: Python, name: &str, rows: &Bound<PyAny>) -> PyResult<usize> {
        let mut facts = Vec::new();
        for row in rows.try_iter()? {
            let row = row?;
            let place = || format!("row {} of {name}", facts.len() + 1);
            facts.push(values::to_terms(&row, 1).map_err(|error| errors::placed(py, error, &place()))?);
            py.check_signals()?;
        }
        py.detach(|| self.0.add_facts(name, facts)).map_err(|error| raised(py, error))
    }

    fn goal(&self, py: Python, goal: &str, parameters: Vec<(String, Bound<PyAny>)>) -> PyResult<Query> {
        let mut query = self.0.query(goal);
        for (name, value) in parameters {
            let term = values::to_term(&value, 1).map_err(|error| errors::placed(py, error, &name))?;
            query = query.bind(&name, term);
        }
        Ok(Query::new(query))
    }

    fn part(&self, part: &str) -> Query {
        Query::new(self.0.part(part))
    }

    fn text_loader(&self, text: &str) -> Query {
        Query::new(self.0.text_loader(text))
    }

    fn file_loader(&self, py: Python, path: PathBuf) -> PyResult<Query> {
        self.0.file_loader(&path).map(Query::new).map_err(|error| raised(py, error))
    }

    /// The files that a function's loading reads.
    fn files_read_by(&self, load: &Bound<PyAny>) -> PyResult<Vec<PathBuf>> {
        let (loaded, files) = self.0.files_read_during(|| load.call0());
        loaded.map(|_| files)
    }
}

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Engine>()?;
    module.add_class::<Query>()?;
    module.add_class::<answers::Answers>()?;
    module.add_function(wrap_pyfunction!(values::show, module)?)
}
