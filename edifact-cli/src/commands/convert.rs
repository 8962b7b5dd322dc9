//! The subcommands that turn input into data, with findings on standard error.

use std::io::{BufReader, Read, Write};
use std::path::PathBuf;

use edifact_runtime::contrl::{Acknowledger, NoReply};
use edifact_runtime::{Finding, Header, Reader, Rewriter, Rule, WriteOptions, json, show};

use crate::arguments::{Ack, Checks, Format, FromJson, Job, Out};
use crate::failure::{Failure, Status};
use crate::input::{Input, Progress};
use crate::output::{Guarded, Output};
use crate::render::{self, Findings};

/// One input, and where to report its findings.
struct Task<'a> {
    name: String,
    input: &'a mut dyn Read,
    report: &'a mut dyn FnMut(Finding),
}

/// Runs `work` on each file in turn, and tells whether one had errors.
fn each(
    files: &[PathBuf],
    checks: &Checks,
    out: &Out,
    mut work: impl FnMut(Task<'_>) -> Result<(), Failure>,
) -> Result<Status, Failure> {
    let inputs = Input::all(files)?;
    let progress = Progress::new(&inputs, !out.is_terminal());
    let mut has_errors = false;
    for input in &inputs {
        let mut findings = Findings::new(&input.path(), Format::Text, checks);
        let report = &mut |finding: Finding| {
            findings.render(&finding).into_iter().for_each(|text| progress.suspend(|| warn(&text)))
        };
        let outcome = input
            .open(&progress)
            .and_then(|mut file| work(Task { name: input.name(), input: &mut file, report }));
        outcome.map_err(|failure| failure.within(input.name()))?;
        progress.suspend(|| warn(&findings.held_back()));
        has_errors |= findings.errors > 0;
    }
    Ok(Status::of(has_errors))
}

fn warn(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

pub(super) fn show(Job { out, reading }: &Job, is_html: bool) -> Result<Status, Failure> {
    let (options, mut output, count) =
        (reading.options()?, Output::open(out)?, Input::all(&reading.files)?.len());
    if is_html && count > 1 {
        return Err(Failure::usage("--html writes one page for one file"));
    }
    let mut errors = 0;
    each(&reading.files, &reading.checks, out, |task| {
        if count > 1 {
            writeln!(output, "{}", task.name)?;
        }
        let reader = Reader::with_options(task.input, &options);
        let summary = if is_html {
            show::write_html(reader, &mut output, &task.name)
        } else {
            show::write_text(reader, &mut output, out.has_colour())
        };
        errors += summary?.errors;
        Ok(())
    })?;
    output.commit().map(|()| Status::of(errors > 0))
}

pub(super) fn json(Job { out, reading }: &Job, is_raw: bool) -> Result<Status, Failure> {
    let (options, mut output) = (reading.options()?, Output::open(out)?);
    let status = each(&reading.files, &reading.checks, out, |task| {
        let write = if is_raw { json::write_raw } else { json::write_messages };
        Ok(write(Reader::with_options(task.input, &options), &mut output, task.report)?)
    })?;
    output.commit().map(|()| status)
}

pub(super) fn from_json(arguments: &FromJson) -> Result<Status, Failure> {
    let FromJson { files, checks, out, .. } = arguments;
    let options = WriteOptions::new()
        .lines(arguments.lines)
        .una(arguments.una)
        .service_characters(arguments.service_characters.unwrap_or_default());
    let options = options
        .policy(checks.policy())
        .limits(checks.limits.applied()?.0)
        .directories(checks.directories()?);
    let options = checks.profile()?.into_iter().fold(options, WriteOptions::profile);
    let mut output = Guarded { inner: Output::held(out)?, is_terminal: out.is_terminal() };
    let status = each(files, checks, out, |task| {
        Ok(json::read_messages(BufReader::new(task.input), &mut output, &options, task.report)
            .map(drop)?)
    })?;
    if status == Status::Sound {
        output.inner.commit()?;
    }
    Ok(status)
}

pub(super) fn fmt(
    Job { out, reading }: &Job,
    is_compact: bool,
    fixes_counts: bool,
) -> Result<Status, Failure> {
    let options =
        reading.envelope_options()?.policy(reading.checks.policy().allow(Rule::NoDirectory));
    let rewriter = Rewriter::new().compact(is_compact).fix_counts(fixes_counts);
    let mut output = Guarded { inner: Output::open(out)?, is_terminal: out.is_terminal() };
    let mut is_whole = true;
    let status = each(&reading.files, &reading.checks, out, |task| {
        let report = |finding: Finding| {
            is_whole &= !matches!(finding.rule(), Rule::NotEdifact | Rule::LimitExceeded);
            (task.report)(finding);
        };
        Ok(rewriter.rewrite(Reader::with_options(task.input, &options), &mut output, report)?)
    })?;
    // The file may be the input itself, and must not give way to a part of it.
    if is_whole {
        output.inner.commit()?;
    }
    Ok(status)
}

pub(super) fn ack(arguments: &Ack) -> Result<Status, Failure> {
    let (Job { out, reading }, mut acknowledger) = (&arguments.job, acknowledger(arguments)?);
    let (options, mut replies) = (reading.options()?, Vec::new());
    each(&reading.files, &reading.checks, out, |task| {
        for answer in acknowledger.answer(Reader::with_options(task.input, &options))? {
            answer.findings.into_iter().for_each(&mut *task.report);
            if answer.is_receipt && !arguments.receipt {
                warn(&render::note(&format!(
                    "{}: a body was not checked, so the reply only confirms receipt; --allow no-directory acknowledges it",
                    task.name
                )));
            }
            match answer.reply {
                Ok(reply) => replies.extend(reply),
                Err(reason @ NoReply::OnlyContrl) => {
                    warn(&render::note(&format!("{}: {reason}", task.name)))
                }
                Err(reason) => warn(&render::error(&format!("{}: {reason}", task.name))),
            }
        }
        Ok(())
    })?;
    if replies.is_empty() {
        return Ok(Status::Faulty);
    }
    let mut output = Guarded { inner: Output::open(out)?, is_terminal: out.is_terminal() };
    output.write_all(&replies)?;
    output.inner.commit().map(|()| Status::Sound)
}

fn acknowledger(Ack { reference, date, receipt, .. }: &Ack) -> Result<Acknowledger, Failure> {
    let mut acknowledger =
        reference.iter().fold(Acknowledger::new().receipt_only(*receipt), Acknowledger::reference);
    let mut trial = Header::new("A", "B", reference.as_deref().unwrap_or("1")).syntax("UNOC", 4);
    if let Some(date) = date {
        let (date, time) = date
            .split_once(':')
            .filter(|(_, time)| time.len() == 4)
            .ok_or_else(|| Failure::usage("--date: expected CCYYMMDD:HHMM"))?;
        (acknowledger, trial) = (acknowledger.prepared(date, time), trial.prepared(date, time));
    }
    match edifact_runtime::check(&trial).iter().find(|finding| finding.is_error()) {
        Some(finding) => {
            Err(Failure::usage(format!("--reference or --date: {}", finding.message())))
        }
        None => Ok(acknowledger),
    }
}
