//! The same lines, one at a time.

use std::fmt;
use std::io::Read;

use super::{Line, Lines};
use crate::{Error, Finding, Reader};

/// Gives the lines of [`write_messages`](super::write_messages) as they are asked for.
#[derive(Default)]
pub struct LineReader {
    lines: Box<Lines>,
    /// The bytes of the line that was given last.
    given: usize,
    message_findings: usize,
}

impl LineReader {
    /// One for the start of an input.
    pub fn new() -> Self {
        Self::default()
    }

    /// The next line without its line end, or `None` at the end of the input. Every finding goes
    /// to `report`.
    pub fn next_line<R: Read>(
        &mut self,
        reader: &mut Reader<R>,
        mut report: impl FnMut(Finding),
    ) -> Result<Option<&str>, Error> {
        let Self { lines, given, message_findings } = self;
        lines.out.discard(*given);
        lines.line_start -= std::mem::take(given);
        *message_findings = 0;
        while lines.line_start == 0 {
            let is_in_message = matches!(lines.line, Line::Named | Line::Positional);
            let counted = &mut |finding| {
                *message_findings += usize::from(is_in_message);
                report(finding);
            };
            if !lines.step(reader, counted)? {
                lines.end_line();
                break;
            }
        }
        let text = str::from_utf8(&lines.out.as_bytes()[..lines.line_start]);
        let line =
            text.map_err(|error| Error::other(error.to_string()))?.split_terminator('\n').next();
        *given = line.map_or(0, |line| line.len() + 1);
        Ok(line)
    }

    /// How many of the last call's findings, counted from its last, are of the line's own message.
    pub fn message_findings(&self) -> usize {
        self.message_findings
    }
}

impl fmt::Debug for LineReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineReader").finish_non_exhaustive()
    }
}
