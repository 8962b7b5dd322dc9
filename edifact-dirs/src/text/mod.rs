//! The text of a file, whatever encoding it was saved in.

mod decode;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub(crate) use decode::{is_stroke, line_ranges, lines_of_bytes};

/// The text of one file or of a part of it, with `\n` for every line end.
#[derive(Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// For a part of a file: all of that, and where the part begins.
    whole: Option<(Arc<Vec<u8>>, usize)>,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, bytes: &[u8]) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: decode::decode(bytes), whole: None })
    }

    /// Whole lines of a file that has been through [`lines_of_bytes`].
    pub(crate) fn part(name: &str, file: &Arc<Vec<u8>>, lines: Range<usize>) -> Arc<Self> {
        let whole = Some((file.clone(), lines.start));
        Arc::new(Self { name: name.to_owned(), text: decode::decode(&file[lines]), whole })
    }

    /// Where it begins in its file.
    pub(crate) fn offset(&self) -> usize {
        self.whole.as_ref().map_or(0, |(_, offset)| *offset)
    }

    /// The number of the line that byte `at` of the text is in, from 1.
    pub(crate) fn line_number(&self, at: usize) -> usize {
        let earlier = self.whole.iter().flat_map(|(file, offset)| &file[..*offset]);
        earlier.chain(&self.text.as_bytes()[..at]).filter(|byte| **byte == b'\n').count() + 1
    }

    /// The built-in file of that name, if there is one.
    pub(crate) fn built_in(files: &[(&str, &str)], name: &Path) -> Option<Arc<Self>> {
        let (name, text) = files.iter().find(|(known, _)| name.as_os_str() == *known)?;
        Some(Self::new(*name, text.as_bytes()))
    }
}
