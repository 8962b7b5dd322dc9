//! Working on a part before its turn, from a guess.

use std::io::{self, Write};
use std::ops::Range;

use edifact_core::internal::{Guess, Part};
use edifact_runtime::{Finding, Parser};

use super::bytes::{ReadAt, Tail};
use super::work::{Task, Work};

// Bounds on memory. A part that passes one is left for its turn, when it need not be held.
const MOST_INPUT: u64 = 4 << 20;
const MOST_OUTPUT: usize = 6 << 20;
const MOST_FINDINGS: usize = 12_000;

/// What one thread holds of a part. The memory serves the next, since fresh pages cost more than
/// filling them.
#[derive(Default)]
pub(super) struct Held {
    pub(super) output: Vec<u8>,
    pub(super) findings: Vec<(Finding, u64)>,
}

impl Held {
    /// Returns the states in which the part has begun and ended, unless anything has failed.
    pub(super) fn attempt(
        &mut self,
        task: &Task<'_, impl Work>,
        guess: &Guess,
        file: &dyn ReadAt,
        Range { start, end }: Range<u64>,
    ) -> Option<(Part, Parser)> {
        let Self { output, findings } = self;
        output.clear();
        findings.clear();
        let input = &mut Tail { file, offset: start, limit: start + MOST_INPUT };
        let (part, mut parser) = guess.begin(start, input)?;
        Part::end_behind(&mut parser, end);
        let mut is_whole = true;
        let report = &mut |finding, times| {
            is_whole = findings.len() < MOST_FINDINGS;
            is_whole.then(|| findings.push((finding, times))).ok_or_else(too_much)
        };
        task.walk(&mut parser, input, &mut Bounded(output), report).ok()?;
        is_whole.then_some((part, parser))
    }
}

struct Bounded<'a>(&'a mut Vec<u8>);

impl Write for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_OUTPUT { Err(too_much()) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn too_much() -> io::Error {
    io::ErrorKind::QuotaExceeded.into()
}
