//! The text of a file, whatever encoding it was saved in.

mod decode;

use std::path::Path;
use std::sync::Arc;

/// The text of one file, with `\n` for every line end.
#[derive(Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, bytes: &[u8]) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: decode::decode(bytes) })
    }

    /// The built-in file of that name, if there is one.
    pub(crate) fn built_in(files: &[(&str, &str)], name: &Path) -> Option<Arc<Self>> {
        let (name, text) = files.iter().find(|(known, _)| name.as_os_str() == *known)?;
        Some(Self::new(*name, text.as_bytes()))
    }
}
