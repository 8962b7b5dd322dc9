//! Errors and findings as Python has them, and the way out of the GIL.

use std::panic::{AssertUnwindSafe, catch_unwind};

use edifact_runtime::{Error, Finding};
use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

/// Runs `work` while other threads of Python run. A panic in it becomes an ordinary exception.
pub(crate) fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work)).map_err(drop))
        .map_err(|()| PyRuntimeError::new_err("edifact has met a bug of its own; please report it"))
}

/// As [`detached`], for work that can fail.
pub(crate) fn attempt<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    detached(py, work)?.map_err(|error| exception(py, error, None))
}

pub(crate) fn finding<'py>(
    py: Python<'py>,
    finding: &Finding,
    file: Option<&str>,
) -> PyResult<Bound<'py, PyAny>> {
    static CLASS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let (rule, severity) = (finding.rule().name(), finding.severity().to_string());
    let (line, column, offset) = (finding.line(), finding.column(), finding.offset());
    let fields = (
        rule,
        severity,
        finding.message(),
        line,
        column,
        offset,
        finding.segment(),
        finding.path(),
        file,
    );
    CLASS.import(py, "edifact._findings", "Finding")?.call1(fields)
}

pub(crate) fn findings<'py>(
    py: Python<'py>,
    all: &[Finding],
    file: Option<&str>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    all.iter().map(|it| py.check_signals().and_then(|()| finding(py, it, file))).collect()
}

/// An `edifact.Error` with these findings, and perhaps the row that they spoil.
pub(crate) fn refusal<'py>(
    py: Python<'py>,
    error: &Error,
    file: Option<&str>,
    row: Option<Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    static CLASS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let message = file.map_or_else(|| error.to_string(), |file| format!("{file}: {error}"));
    CLASS.import(py, "edifact._findings", "Error")?.call1((
        message,
        findings(py, error.findings(), file)?,
        row,
    ))
}

/// What Python itself raised while it was read from, such as `KeyboardInterrupt`, comes back as it was.
pub(crate) fn exception(py: Python<'_>, error: Error, file: Option<&str>) -> PyErr {
    if error.io().is_some() {
        std::io::Error::from(error).into()
    } else if error.directory().is_some_and(|it| it.is_io()) {
        PyOSError::new_err(error.to_string())
    } else {
        refusal(py, &error, file, None).map_or_else(|failure| failure, PyErr::from_value)
    }
}
