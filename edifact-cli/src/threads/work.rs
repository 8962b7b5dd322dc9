//! What a command does with its input, and one go of that.

use std::io::{self, Read, Write};

use edifact_core::internal::Part;
use edifact_runtime::{Error, Finding, Parser, ReadOptions, Reader};

/// Takes a finding, and how many times it has come.
pub(crate) type Report<'a> = &'a mut (dyn FnMut(Finding, u64) -> io::Result<()> + Send);

/// What a command does with a part of its input, which starts where the input does or behind a
/// message. What it gives for one part may be thrown away, so it keeps nothing for the next.
pub(crate) trait Work: Sync {
    /// The bytes of a part. Its output should stay below two megabytes.
    const PART: u64;

    /// What it gives depends on unknown codes, so it must see every one.
    const HEEDS_CODES: bool = false;

    /// Takes all steps of the `reader`.
    fn part(
        &self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error>;
}

/// A work, and how its input is read.
pub(crate) struct Task<'a, W> {
    pub(crate) work: &'a W,
    pub(crate) options: &'a ReadOptions,
    /// A finding that says the same as an earlier one may come late, with its count and no place.
    pub(crate) counts_repeats: bool,
}

impl<W: Work> Task<'_, W> {
    /// Takes the steps of a parser until it pauses or ends.
    pub(super) fn walk(
        &self,
        parser: &mut Parser,
        input: &mut dyn Read,
        out: &mut dyn Write,
        report: Report<'_>,
    ) -> Result<(), Error> {
        if self.counts_repeats && !W::HEEDS_CODES {
            Part::count_repeats(parser);
        }
        let mut reader = Reader::with_options(input, self.options);
        std::mem::swap(reader.parser(), parser);
        let outcome = self.work.part(&mut reader, out, &mut |finding| report(finding, 1));
        std::mem::swap(reader.parser(), parser);
        let mut repeats = Part::take_repeats(parser).into_iter();
        let counted = repeats.try_for_each(|(finding, times)| report(finding, times));
        outcome.and(counted.map_err(Error::from))
    }
}
