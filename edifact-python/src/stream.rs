//! The iterator of `read` and `select`.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard};

use edifact_runtime::json::LineReader;
use edifact_runtime::map::Mapper;
use edifact_runtime::{Error, ReadOptions, Reader};
use pyo3::exceptions::{PyRuntimeError, PyStopIteration, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};

use crate::batch::{Batches, Event, Rows};
use crate::failure::{detached, exception, finding, refusal};
use crate::objects::Keys;
use crate::options::{Checks, Map};
use crate::source::Source;

/// Yields dicts. After it has raised an `edifact.Error`, it can go on with the next.
///
/// `close`, or the end of a `with` block, closes the file that it has opened and ends it.
#[pyclass(frozen, module = "edifact")]
pub(crate) struct Stream {
    state: Mutex<State>,
    sources: Vec<Arc<Py<PyAny>>>,
    options: ReadOptions,
    on_error: Option<Py<PyAny>>,
    on_warning: Py<PyAny>,
}

struct State {
    /// Dropped at the end of each input, which closes a file.
    batches: Option<Box<Batches>>,
    /// Between two inputs.
    rows: Option<Rows>,
    /// How many of the sources have been opened, and the name of the last.
    opened: usize,
    file: Option<String>,
    events: VecDeque<Event>,
    keys: Keys,
}

#[pymethods]
impl Stream {
    #[new]
    fn new(
        py: Python<'_>,
        sources: Vec<Py<PyAny>>,
        map: Option<Map>,
        checks: Checks,
        on_error: Option<Py<PyAny>>,
        on_warning: Py<PyAny>,
    ) -> PyResult<Self> {
        let rows = Some(match map {
            None => Rows::Json(LineReader::new()),
            Some(Map(map)) if map.message().is_some() => Rows::Mapped(Mapper::new(&map)),
            Some(Map(map)) => Rows::Selected(Mapper::new(&map)),
        });
        let (batches, opened, file, events, keys) = Default::default();
        let state = Mutex::new(State { batches, rows, opened, file, events, keys });
        let sources = sources.into_iter().map(Arc::new).collect();
        let stream = Self { state, sources, options: checks.reading()?, on_error, on_warning };
        stream.open_next(py, &mut *stream.state()?)?;
        Ok(stream)
    }

    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        // As in a generator, this must not pass for the end of the rows.
        self.next_row(py).map_err(|error| match error.is_instance_of::<PyStopIteration>(py) {
            true => {
                let failure =
                    PyRuntimeError::new_err("a source or a callback raised StopIteration");
                failure.set_cause(py, Some(error));
                failure
            }
            false => error,
        })
    }

    /// Ends it, and closes the file that it has opened.
    fn close(&self) -> PyResult<()> {
        let mut state = self.state()?;
        (state.batches, state.rows, state.events) = (None, None, VecDeque::new());
        Ok(())
    }

    fn __enter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    #[pyo3(signature = (*_exception))]
    fn __exit__(&self, _exception: &Bound<'_, PyTuple>) -> PyResult<()> {
        self.close()
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        let mut held =
            self.sources.iter().map(|it| &**it).chain(&self.on_error).chain([&self.on_warning]);
        held.try_for_each(|object| visit.call(object))
    }
}

impl Stream {
    fn state(&self) -> PyResult<MutexGuard<'_, State>> {
        self.state.try_lock().map_err(|_| PyValueError::new_err("this iterator is already running"))
    }

    /// Returns whether there was a further source.
    fn open_next(&self, py: Python<'_>, state: &mut State) -> PyResult<bool> {
        let Some(source) = self.sources.get(state.opened).filter(|_| state.rows.is_some()) else {
            return Ok(false);
        };
        state.opened += 1;
        let (source, file) = Source::open_shared(py, source)?;
        let reader = Reader::with_options(source, &self.options);
        (state.file, state.batches) =
            (file, state.rows.take().map(|rows| Batches::new(reader, rows).into()));
        Ok(true)
    }

    fn next_row<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let state = &mut *self.state()?;
        loop {
            let file = state.file.as_deref();
            match state.events.pop_front() {
                Some(Event::Row(row)) => return state.keys.object(py, &row).map(Some),
                Some(Event::Warning(warning)) => {
                    _ = self.on_warning.call1(py, (finding(py, &warning, file)?,))?
                }
                Some(Event::Errors(findings, row)) => {
                    let row = row.map(|row| state.keys.object(py, &row)).transpose()?;
                    let error = refusal(py, &Error::of_findings(findings), file, row)?;
                    let Some(on_error) = &self.on_error else {
                        return Err(PyErr::from_value(error));
                    };
                    on_error.call1(py, (error,))?;
                }
                Some(Event::Failure(error)) => return Err(exception(py, error, file)),
                None => {
                    py.check_signals()?;
                    match state.batches.take() {
                        Some(mut running) => {
                            match detached(py, || running.fill(&mut state.events))? {
                                true => state.batches = Some(running),
                                false => state.rows = Some(running.into_rows()),
                            }
                        }
                        None if self.open_next(py, state)? => {}
                        None => return Ok(None),
                    }
                }
            }
        }
    }
}
