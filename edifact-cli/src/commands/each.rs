//! Working through the inputs in turn, with their findings on standard error.

use std::collections::HashSet;
use std::io::{Read, Write};
use std::path::PathBuf;

use edifact_runtime::{Finding, ReadOptions, Rule};

use crate::arguments::{Checks, Format, Out};
use crate::failure::{Failure, Status};
use crate::findings::Findings;
use crate::input::{Input, Progress};
use crate::render::warn;
use crate::threads::{self, Share, Work};

/// Paths that do not work are told of up to this many times, as a bound on memory.
const MOST_TOLD: usize = 10_000;

pub(super) struct Inputs<'a> {
    pub(super) all: Vec<Input>,
    checks: &'a Checks,
    out: &'a Out,
}

/// One input, and where to report its findings.
pub(super) struct Task<'a> {
    pub(super) name: String,
    pub(super) input: &'a mut dyn Read,
    pub(super) report: &'a mut dyn FnMut(Finding),
}

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub(super) status: Status,
    /// No limit has stopped the reading of a file.
    pub(super) is_read_to_end: bool,
}

impl Outcome {
    pub(super) fn conclude(self, committed: Result<(), Failure>) -> Result<Status, Failure> {
        committed.map(|()| self.status).map_err(|failure| failure.after(self.status))
    }
}

impl<'a> Inputs<'a> {
    /// Refuses an output that would replace one of them.
    pub(super) fn new(
        files: &[PathBuf],
        checks: &'a Checks,
        out: &'a Out,
    ) -> Result<Self, Failure> {
        let inputs = Self::replaceable(files, checks, out)?;
        out.spare(inputs.all.iter().map(Input::as_path))?;
        Ok(inputs)
    }

    /// For a command that sees to it itself that no input loses by being replaced.
    pub(super) fn replaceable(
        files: &[PathBuf],
        checks: &'a Checks,
        out: &'a Out,
    ) -> Result<Self, Failure> {
        out.spare(checks.files())?;
        Ok(Self { all: Input::all(files)?, checks, out })
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn each(
        &self,
        mut work: impl FnMut(Task<'_>) -> Result<(), Failure>,
    ) -> Result<Outcome, Failure> {
        self.open_each(|input, file, _, report| {
            work(Task { name: input.name(), input: file, report: &mut |it| report(it, 1) })
        })
    }

    /// For work that can be done a part at a time, and so on several threads for a large file.
    pub(super) fn each_in_parts(
        &self,
        options: &ReadOptions,
        work: &impl Work,
        out: &mut (dyn Write + Send),
    ) -> Result<Outcome, Failure> {
        let mut told = HashSet::new();
        self.open_each(|input, file, counts_repeats, report| {
            let report = &mut |finding: Finding, times| {
                // A map tells once of a path that does not work, but each part has its own.
                let is_news = finding.rule() != Rule::InvalidPath
                    || (told.len() < MOST_TOLD && told.insert(finding.sentence().clone()));
                if is_news {
                    report(finding, times);
                }
                Ok(())
            };
            let task = threads::Task { work, options, counts_repeats };
            threads::run(&task, (file, threads::for_file(input.size(), 1)), out, report)?;
            Ok(out.flush()?)
        })
    }

    /// `work` is told whether it may report a repeated finding by its count.
    fn open_each(
        &self,
        mut work: impl FnMut(
            &Input,
            &mut dyn Share,
            bool,
            &mut (dyn FnMut(Finding, u64) + Send),
        ) -> Result<(), Failure>,
    ) -> Result<Outcome, Failure> {
        let progress = Progress::new(&self.all, !self.out.is_terminal());
        let mut outcome = Outcome { status: Status::Sound, is_read_to_end: true };
        for input in &self.all {
            let mut findings = Findings::new(&input.path(), Format::Text, self.checks);
            let counts_repeats = findings.counts_repeats();
            let report = &mut |finding: Finding, times| {
                outcome.is_read_to_end &=
                    !(finding.rule() == Rule::LimitExceeded && finding.is_error());
                findings
                    .take(finding, times)
                    .into_iter()
                    .for_each(|text| progress.suspend(|| warn(&text)))
            };
            let done = input
                .open(&progress)
                .and_then(|mut file| work(input, &mut file, counts_repeats, report));
            progress.suspend(|| warn(&findings.rest()));
            outcome.status = outcome.status.max(Status::of(findings.errors > 0));
            done.map_err(|failure| failure.within(input.name()).after(outcome.status))?;
        }
        Ok(outcome)
    }
}
