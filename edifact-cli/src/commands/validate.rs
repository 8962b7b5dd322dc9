//! `edifact validate`: files are checked in parallel, and printed in order.

use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::mpsc::{SyncSender, sync_channel};

use anstream::{AutoStream, ColorChoice};
use edifact_core::internal;

use super::work::Check;
use crate::arguments::{Format, Validate};
use crate::failure::{Failure, Status};
use crate::findings::Findings;
use crate::input::{Input, Progress};
use crate::output::{Output, Persistent};
use crate::render::{self, counted};
use crate::threads::{self, Task};

/// Files that may be checked ahead of the one being printed, and batches that each may hold ready.
const FILES_AHEAD: usize = 64;
const BATCHES_AHEAD: usize = 2;
/// The bytes of findings that are printed at a time. Those of a stream do not wait for more.
const BATCH: usize = 32 << 10;

enum Report {
    Findings(String),
    /// What was found, and why the file could not be read to its end.
    Done(Findings, Option<Failure>),
}

#[derive(Default)]
struct Totals {
    faulty_files: usize,
    unread_files: usize,
    errors: u64,
    warnings: u64,
}

pub(super) fn run(arguments: &Validate) -> Result<Status, Failure> {
    let (reading, out) = (&arguments.job.reading, &arguments.job.out);
    let (options, inputs) = (reading.options()?, Input::all(&reading.files)?);
    out.spare(inputs.iter().map(Input::as_path).chain(reading.checks.files()))?;
    let mut output = Persistent { inner: Output::open(out)?, is_closed: false };
    let progress = Progress::new(&inputs, true);
    let mut text = AutoStream::new(
        &mut output as &mut dyn Write,
        match arguments.format {
            // It has no styles to strip.
            Format::Json => ColorChoice::AlwaysAnsi,
            Format::Text if out.has_colour() => ColorChoice::Always,
            Format::Text => ColorChoice::Never,
        },
    );
    let mut totals = Totals::default();

    // Each worker announces the channel of its next file while it holds the lock, which keeps the order.
    let (announce, announced) = sync_channel(FILES_AHEAD);
    let queue = Mutex::new((inputs.iter(), Some(announce)));
    let next = || {
        let (waiting, announce) = &mut *queue.lock().ok()?;
        let input = waiting.next().or_else(|| announce.take().and(None))?;
        let (sender, receiver) = sync_channel(BATCHES_AHEAD);
        announce.as_ref()?.send(receiver).ok().map(|()| (input, sender))
    };
    // Of two equal interchanges, the later one must be the duplicate.
    let files_at_once = if internal::compares_interchanges(&options) {
        1
    } else {
        threads::cores().min(inputs.len())
    };
    let printed = std::thread::scope(|scope| {
        for _ in 0..files_at_once {
            scope.spawn(|| {
                while let Some((input, sender)) = next() {
                    let mut findings =
                        Findings::new(&input.path(), arguments.format, &reading.checks);
                    let counts_repeats = findings.counts_repeats();
                    let task = Task { work: &Check, options: &options, counts_repeats };
                    let threads = threads::for_file(input.size(), files_at_once);
                    let outcome = check(input, (&task, threads), &mut findings, &progress, &sender);
                    let failure = outcome.err().map(|failure| failure.within(input.name()));
                    _ = sender.send(Report::Done(findings, failure));
                }
            });
        }
        announced.into_iter().flatten().try_for_each(|report| {
            progress.suspend(|| totals.take(report, arguments.format, &mut text))
        })
    });
    drop(progress);
    let status =
        if totals.unread_files > 0 { Status::Failed } else { Status::of(totals.errors > 0) };
    let finished = printed.and_then(|()| match arguments.format {
        Format::Text => Ok(text.write_all(totals.summary(inputs.len()).as_bytes())?),
        Format::Json => Ok(()),
    });

    let has_result = totals.unread_files < inputs.len();
    let committed = finished.and_then(|()| output.inner.commit_if(has_result));
    committed.map(|()| status).map_err(|failure| failure.after(status))
}

fn check(
    input: &Input,
    (task, threads): (&Task<'_, Check>, usize),
    findings: &mut Findings,
    progress: &Progress,
    sender: &SyncSender<Report>,
) -> Result<(), Failure> {
    let (mut batch, least) = (String::new(), if input.size().is_some() { BATCH } else { 1 });
    let send = |batch| sender.send(Report::Findings(batch)).or(Err(io::ErrorKind::BrokenPipe));
    let report = &mut |finding, times| {
        batch.extend(findings.take(finding, times));
        if batch.len() >= least {
            send(std::mem::take(&mut batch))?;
        }
        Ok(())
    };
    let outcome =
        threads::run(task, (&mut input.open(progress)?, threads), &mut io::sink(), report);
    if !batch.is_empty() {
        _ = send(batch);
    }
    Ok(outcome.map(drop)?)
}

impl Totals {
    fn take(
        &mut self,
        report: Report,
        format: Format,
        out: &mut impl Write,
    ) -> Result<(), Failure> {
        match report {
            Report::Findings(text) => out.write_all(text.as_bytes())?,
            // A faulty directory or profile would fail every file alike.
            Report::Done(_, Some(failure @ Failure::Table(_))) => return Err(failure),
            Report::Done(findings, failure) => {
                self.faulty_files += usize::from(findings.errors > 0);
                self.errors += findings.errors;
                self.warnings += findings.warnings;
                self.unread_files += usize::from(failure.map(Failure::report).is_some());
                match format {
                    Format::Text => out.write_all(findings.rest().as_bytes())?,
                    Format::Json => render::warn(&findings.rest()),
                }
            }
        }
        Ok(())
    }

    fn summary(&self, files: usize) -> String {
        let mut summary = format!(
            "{} checked: {}",
            counted((files - self.unread_files) as u64, "file"),
            counted(self.errors, "error")
        );
        if files > 1 && self.faulty_files > 0 {
            summary += &format!(" in {}", counted(self.faulty_files as u64, "file"));
        }
        summary += &format!(", {}", counted(self.warnings, "warning"));
        if self.unread_files > 0 {
            summary += &format!("; {} could not be read", self.unread_files);
        }
        summary + "\n"
    }
}
