//! What is loaded once, and the keywords of a call as the runtime's options.

use std::collections::HashMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use edifact_dirs::internal::Store;
use edifact_runtime as runtime;
use edifact_runtime::{Limits, Policy, ReadOptions, WriteOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::attempt;

/// The folders in which the command has stored releases.
#[pyfunction]
pub(crate) fn stores() -> Vec<PathBuf> {
    Store::filled()
}

/// The directories that are named, and behind them the stored releases.
#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub(crate) struct Directories(runtime::Directories);

#[pymethods]
impl Directories {
    #[new]
    fn new(py: Python<'_>, paths: Vec<PathBuf>, limits: HashMap<String, usize>) -> PyResult<Self> {
        let directories = runtime::Directories::with_limits(named_limits(&limits)?.1);
        attempt(py, || paths.iter().try_for_each(|path| directories.add(Store::locate(path)?)))?;
        Store::filled().into_iter().for_each(|folder| directories.add_fallback(folder));
        Ok(Self(directories))
    }
}

/// A profile, or a folder of them.
#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub(crate) struct Profile(runtime::Profile);

#[pymethods]
impl Profile {
    #[new]
    fn new(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        attempt(py, || runtime::Profile::open(path)).map(Self)
    }
}

/// A map file, or the columns of a selection.
#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub(crate) struct Map(pub(crate) runtime::map::Map);

#[pymethods]
impl Map {
    #[new]
    fn new(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        attempt(py, || runtime::map::Map::open(path)).map(Self)
    }

    #[staticmethod]
    fn select(
        py: Python<'_>,
        each: Option<&str>,
        columns: Vec<(String, String)>,
        messages: Vec<String>,
    ) -> PyResult<Self> {
        attempt(py, || Ok(runtime::map::Map::select(each, columns)?.only(messages))).map(Self)
    }
}

/// As `edifact._options.Checks`.
#[derive(FromPyObject)]
pub(crate) struct Checks {
    directories: Directories,
    profiles: Vec<Profile>,
    release: Option<String>,
    strict: bool,
    allow: Vec<String>,
    deny: Vec<String>,
    limits: HashMap<String, usize>,
    encoding: Option<String>,
    keeps_line_breaks: bool,
    year_pivot: Option<u16>,
}

impl Checks {
    pub(crate) fn reading(&self) -> PyResult<ReadOptions> {
        let options =
            ReadOptions::new().policy(self.policy()?).limits(named_limits(&self.limits)?.0);
        let options = options
            .directories(self.directories.0.clone())
            .keep_line_breaks(self.keeps_line_breaks)
            .unique_across_readers();
        let options = self.year_pivot.into_iter().fold(options, ReadOptions::year_pivot);
        let options =
            self.profiles.iter().map(|it| it.0.clone()).fold(options, ReadOptions::add_profile);
        let options = self.release.as_deref().into_iter().fold(options, ReadOptions::as_release);
        let encoding = self.encoding.as_deref().map(|name| parsed("encoding", name)).transpose()?;
        Ok(encoding.into_iter().fold(options, ReadOptions::encoding))
    }

    pub(crate) fn writing(&self) -> PyResult<WriteOptions> {
        let options =
            WriteOptions::new().policy(self.policy()?).limits(named_limits(&self.limits)?.0);
        let options = options.directories(self.directories.0.clone());
        let options =
            self.profiles.iter().map(|it| it.0.clone()).fold(options, WriteOptions::add_profile);
        Ok(self.release.as_deref().into_iter().fold(options, WriteOptions::as_release))
    }

    fn policy(&self) -> PyResult<Policy> {
        let policy = if self.strict { Policy::new().strict() } else { Policy::new() };
        let policy = self
            .allow
            .iter()
            .try_fold(policy, |it, rule| parsed("allow", rule).map(|rule| it.allow(rule)))?;
        self.deny.iter().try_fold(policy, |it, rule| parsed("deny", rule).map(|rule| it.deny(rule)))
    }
}

pub(crate) fn parsed<T: FromStr<Err: Display>>(keyword: &str, text: &str) -> PyResult<T> {
    text.parse().map_err(|error| PyValueError::new_err(format!("{keyword}={text:?}: {error}")))
}

fn named_limits(changes: &HashMap<String, usize>) -> PyResult<(Limits, edifact_dirs::Limits)> {
    let (mut reading, mut tables) = (Limits::default(), edifact_dirs::Limits::default());
    for (name, number) in changes {
        if !(reading.set(name, *number) || tables.set(name, *number)) {
            return Err(PyValueError::new_err(format!(
                "there is no limit {name:?}; expected one like \"segment-size\""
            )));
        }
    }
    Ok((reading, tables))
}
