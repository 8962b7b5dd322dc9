//! What the text and the page have in common.

use std::io;

use super::row::Row;
use crate::Finding;

/// What was shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Findings that are errors.
    pub errors: u64,
    /// The other findings.
    pub warnings: u64,
    /// Segments.
    pub segments: u64,
}

/// One way to draw the tree. All text that it is given is free of control characters.
pub(super) trait Canvas {
    fn open(&mut self, label: &str, title: &str) -> io::Result<()>;
    fn close(&mut self) -> io::Result<()>;
    fn segment(&mut self, tag: &str, name: &str, rows: &[Row]) -> io::Result<()>;
    fn remark(&mut self, text: &str) -> io::Result<()>;
    fn finding(&mut self, finding: &Finding) -> io::Result<()>;
    fn finish(&mut self, summary: Summary) -> io::Result<()>;
}
