//! `edifact fmt`, the one command that may replace its input.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::iter::Peekable;
use std::path::Path;

use edifact_runtime::{Finding, ReadOptions, Reader, Rewriter, Rule};

use super::each::Inputs;
use crate::arguments::Job;
use crate::failure::{Failure, Status};
use crate::input::Input;
use crate::output::{Guarded, Output};

pub(super) fn run(Job { out, reading }: &Job, rewriter: &Rewriter) -> Result<Status, Failure> {
    let options =
        reading.envelope_options()?.policy(reading.checks.policy().allow(Rule::NoDirectory));
    let inputs = Inputs::replaceable(&reading.files, &reading.checks, out)?;
    let mut output = Guarded { inner: Output::open(out)?, is_terminal: out.is_terminal() };
    let replaced = out.input_among(inputs.all.iter().map(Input::as_path));
    // With several inputs, the result is more than the one that it would replace.
    if !output.inner.is_file() || inputs.len() > 1 {
        out.spare(replaced)?;
    }
    let mut is_all_edifact = true;
    let outcome = inputs.each(|task| {
        let report = |finding: Finding| {
            is_all_edifact &= finding.rule() != Rule::NotEdifact;
            (task.report)(finding);
        };
        Ok(rewriter.rewrite(Reader::with_options(task.input, &options), &mut output, report)?)
    })?;
    if let Some(path) = replaced.and(out.path())
        && !survives(path, &options)?
    {
        let message = "not replaced: it holds text that the result would lack or change; \
                       write to another file, and compare the two";
        return Err(Failure::Message(Status::Faulty, message.to_owned()).within(path.display()));
    }
    let has_result = outcome.is_read_to_end && is_all_edifact && !output.inner.is_empty();
    outcome.conclude(output.inner.commit_if(has_result))
}

/// Whether rewriting keeps all of a file but its layout. This compares the bytes, so that it does
/// not depend on which findings are raised or allowed.
fn survives(path: &Path, options: &ReadOptions) -> Result<bool, Failure> {
    let mut rest = Remainder(BufReader::new(File::open(path)?).bytes().peekable());
    Rewriter::new().rewrite(Reader::with_options(File::open(path)?, options), &mut rest, drop)?;
    Ok(rest.next_text().is_none())
}

/// The bytes of a file that have not been written yet.
struct Remainder(Peekable<io::Bytes<BufReader<File>>>);

impl Remainder {
    fn next_text(&mut self) -> Option<&io::Result<u8>> {
        let is_layout = |byte: &io::Result<u8>| {
            matches!(byte, Ok(b'\n' | b'\r' | b' ' | b'\t' | 0 | 0x0C | 0x1A))
        };
        while self.0.next_if(is_layout).is_some() {}
        self.0.peek()
    }
}

impl Write for Remainder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for byte in bytes {
            if matches!(self.next_text(), Some(Ok(next)) if next == byte) {
                self.0.next();
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
