//! A path, bytes or a binary file, as something that Rust reads and Ctrl-C interrupts.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyOSError, PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::failure::detached;

/// Between two looks for a signal. Each may wait for the GIL.
const PATIENCE: Duration = Duration::from_millis(100);

pub(crate) struct Source {
    input: Input,
    looked: Instant,
}

enum Input {
    File(File),
    Bytes(Cursor<PyBackedBytes>),
    Object(Arc<Py<PyAny>>),
}

impl Source {
    /// The source, and its name if it is a path.
    pub(crate) fn open(source: &Bound<'_, PyAny>) -> PyResult<(Self, Option<String>)> {
        Self::open_shared(source.py(), &Arc::new(source.clone().unbind()))
    }

    /// The same without a further reference to the object, of which the garbage collector would not know.
    pub(crate) fn open_shared(
        py: Python<'_>,
        shared: &Arc<Py<PyAny>>,
    ) -> PyResult<(Self, Option<String>)> {
        let (source, mut name) = (shared.bind(py), None);
        let input = if let Ok(bytes) = source.extract::<PyBackedBytes>() {
            Input::Bytes(Cursor::new(bytes))
        } else if let Ok(path) = source.extract::<PathBuf>() {
            let shown = name.insert(path.to_string_lossy().into_owned());
            Input::File(
                detached(py, || File::open(&path))?.map_err(|error| not_opened(&error, shown))?,
            )
        } else if source.hasattr("read")? {
            Input::Object(shared.clone())
        } else {
            let kind = source.get_type().name()?;
            return Err(PyTypeError::new_err(format!(
                "a source is a path, bytes, a binary file or a list of those, not {kind}"
            )));
        };
        Ok((Self { input, looked: Instant::now() }, name))
    }
}

fn not_opened(error: &io::Error, name: &str) -> PyErr {
    if ["UNA", "UNB+", "UNH+"].iter().any(|tag| name.starts_with(tag)) && name.contains('\'') {
        return PyValueError::new_err("a str is taken for a path; give an interchange as bytes");
    }
    PyOSError::new_err((error.raw_os_error(), error.kind().to_string(), name.to_owned()))
}

impl Read for Source {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let outcome = match &mut self.input {
            Input::File(file) => file.read(room),
            Input::Bytes(bytes) => bytes.read(room),
            Input::Object(file) => {
                Python::attach(|py| read_object(file.bind(py), room)).map_err(io::Error::other)
            }
        };
        let is_interrupted =
            outcome.as_ref().is_err_and(|it| it.kind() == io::ErrorKind::Interrupted);
        if is_interrupted || self.looked.elapsed() > PATIENCE {
            Python::attach(|py| py.check_signals()).map_err(io::Error::other)?;
            self.looked = Instant::now();
        }
        outcome
    }
}

fn read_object(file: &Bound<'_, PyAny>, room: &mut [u8]) -> PyResult<usize> {
    let read = file.call_method1(intern!(file.py(), "read"), (room.len(),))?;
    let bytes: PyBackedBytes = read.extract().map_err(|_| {
        PyTypeError::new_err("this file does not give bytes; open it in binary mode, with \"rb\"")
    })?;
    let room = room
        .get_mut(..bytes.len())
        .ok_or_else(|| PyValueError::new_err("read() gave more than was asked for"))?;
    room.copy_from_slice(&bytes);
    Ok(bytes.len())
}
