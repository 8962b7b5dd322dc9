//! The iterator of `read` and `select`.

use std::collections::VecDeque;
use std::sync::Mutex;

use edifact_runtime::json::LineReader;
use edifact_runtime::map::Mapper;
use edifact_runtime::{Error, Reader};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::batch::{Batches, Event, Rows};
use crate::failure::{detached, exception, finding, refusal};
use crate::objects::Keys;
use crate::options::{Checks, Map};
use crate::source::Source;

/// Yields dicts. After it has raised an `edifact.Error`, it can go on with the next.
#[pyclass(frozen, module = "edifact")]
pub(crate) struct Stream {
    state: Mutex<State>,
    file: Option<String>,
    on_error: Option<Py<PyAny>>,
    on_warning: Py<PyAny>,
}

struct State {
    /// Dropped at the end of the input, which closes a file.
    batches: Option<Box<Batches>>,
    events: VecDeque<Event>,
    keys: Keys,
}

#[pymethods]
impl Stream {
    #[new]
    fn new(
        source: &Bound<'_, PyAny>,
        map: Option<Map>,
        checks: Checks,
        on_error: Option<Py<PyAny>>,
        on_warning: Py<PyAny>,
    ) -> PyResult<Self> {
        let options = checks.reading()?;
        let (source, file) = Source::open(source)?;
        let rows = match map {
            None => Rows::Json(LineReader::new()),
            Some(Map(map)) if map.message().is_some() => Rows::Mapped(Mapper::new(&map)),
            Some(Map(map)) => Rows::Selected(Mapper::new(&map)),
        };
        let batches = Some(Box::new(Batches::new(Reader::with_options(source, &options), rows)));
        let state = Mutex::new(State { batches, events: VecDeque::new(), keys: Keys::default() });
        Ok(Self { state, file, on_error, on_warning })
    }

    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let mut state = self
            .state
            .try_lock()
            .map_err(|_| PyValueError::new_err("this iterator is already running"))?;
        let (State { batches, events, keys }, file) = (&mut *state, self.file.as_deref());
        loop {
            match events.pop_front() {
                Some(Event::Row(row)) => return keys.object(py, &row).map(Some),
                Some(Event::Warning(warning)) => {
                    _ = self.on_warning.call1(py, (finding(py, &warning, file)?,))?
                }
                Some(Event::Errors(findings, row)) => {
                    let row = row.map(|row| keys.object(py, &row)).transpose()?;
                    let error = refusal(py, &Error::of_findings(findings), file, row)?;
                    let Some(on_error) = &self.on_error else {
                        return Err(PyErr::from_value(error));
                    };
                    on_error.call1(py, (error,))?;
                }
                Some(Event::Failure(error)) => return Err(exception(py, error, file)),
                None => {
                    py.check_signals()?;
                    let Some(mut running) = batches.take() else { return Ok(None) };
                    let has_more = detached(py, || running.fill(events))?;
                    *batches = has_more.then_some(running);
                }
            }
        }
    }
}
