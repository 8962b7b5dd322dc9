//! The native part of the Python package. It converts values, and leaves all else to the runtime.

mod batch;
mod calls;
mod failure;
mod objects;
mod options;
mod source;
mod stream;

/// Use the package `edifact`; nothing here is stable.
#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::calls::{acknowledge, validate, write};
    #[pymodule_export]
    use crate::options::{Directories, Map, Profile, stores};
    #[pymodule_export]
    use crate::stream::Stream;
}
