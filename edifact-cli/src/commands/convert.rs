//! The subcommands that turn input into data, with findings on standard error.

use std::io::{BufReader, Write};

use edifact_runtime::contrl::{Acknowledger, NoReply};
use edifact_runtime::{Counter, Header, Reader, WriteOptions, json, show};

use super::each::Inputs;
use super::work::{Json, RawJson};
use crate::arguments::{Ack, FromJson, Job};
use crate::failure::{Failure, Status};
use crate::output::{Guarded, Output};
use crate::render::{self, warn};

pub(super) fn show(
    Job { out, reading }: &Job,
    is_html: bool,
    has_paths: bool,
) -> Result<Status, Failure> {
    let (options, inputs) =
        (reading.options()?, Inputs::new(&reading.files, &reading.checks, out)?);
    let (mut output, count) = (Output::open(out)?, inputs.len());
    if is_html && count > 1 {
        return Err(Failure::usage("--html writes one page for one file"));
    }
    let (mut status, mut has_result) = (Status::Sound, false);
    let outcome = inputs.each(|task| {
        if count > 1 {
            writeln!(output, "{}", task.name)?;
        }
        let reader = Reader::with_options(task.input, &options);
        let summary = if is_html {
            show::write_html(reader, &mut output, &task.name)
        } else if has_paths {
            show::write_paths(reader, &mut output, out.has_colour())
        } else {
            show::write_text(reader, &mut output, out.has_colour())
        }?;
        status = status.max(Status::of(summary.errors > 0));
        has_result |= summary.segments > 0;
        Ok(())
    });
    let committed = outcome.and_then(|_| output.commit_if(has_result));
    committed.map(|()| status).map_err(|failure| failure.after(status))
}

pub(super) fn json(Job { out, reading }: &Job, is_raw: bool) -> Result<Status, Failure> {
    let (options, inputs) =
        (reading.options()?, Inputs::new(&reading.files, &reading.checks, out)?);
    let mut output = Output::open(out)?;
    let outcome = match is_raw {
        true => inputs.each_in_parts(&options, &RawJson, &mut output),
        false => inputs.each_in_parts(&options, &Json, &mut output),
    }?;
    let has_result = outcome.is_read_to_end && !output.is_empty();
    outcome.conclude(output.commit_if(has_result))
}

pub(super) fn from_json(arguments: &FromJson) -> Result<Status, Failure> {
    let FromJson { files, checks, out, .. } = arguments;
    let options = (arguments.habits.options())
        .lines(arguments.lines)
        .una(arguments.una)
        .transliterate(arguments.transliterate)
        .service_characters(arguments.service_characters.unwrap_or_default())
        .policy(checks.policy())
        .limits(checks.limits.applied()?.0)
        .directories(checks.directories()?);
    let options = checks.profiles()?.into_iter().fold(options, WriteOptions::add_profile);
    let options = checks.release.as_deref().into_iter().fold(options, WriteOptions::as_release);
    if let Some(map) = &arguments.mapping.map {
        return super::maps::from_json(arguments, map, &options);
    }
    let inputs = Inputs::new(files, checks, out)?;
    let mut output = Guarded { inner: Output::held(out)?, is_terminal: out.is_terminal() };
    let outcome = inputs.each(|task| {
        Ok(json::read_messages(BufReader::new(task.input), &mut output, &options, task.report)
            .map(drop)?)
    })?;
    outcome.conclude(output.inner.commit_if(outcome.status == Status::Sound))
}

pub(super) fn ack(arguments: &Ack) -> Result<Status, Failure> {
    let (Job { out, reading }, mut acknowledger) = (&arguments.job, acknowledger(arguments)?);
    let (options, mut replies) = (reading.options()?, Vec::new());
    out.spare(arguments.counter.as_deref())?;
    let counter = arguments.counter.as_ref().map(Counter::open).transpose()?;
    acknowledger =
        counter.iter().map(Counter::reference).fold(acknowledger, Acknowledger::reference);
    Inputs::new(&reading.files, &reading.checks, out)?.each(|task| {
        for answer in acknowledger.answer(Reader::with_options(task.input, &options))? {
            answer.findings.into_iter().for_each(&mut *task.report);
            if answer.is_receipt && !arguments.receipt {
                warn(&render::note(&format!(
                    "{}: a body was not checked, so the reply only confirms receipt; --allow no-directory,encrypted acknowledges it",
                    task.name
                )));
            }
            match answer.reply {
                Ok(reply) => replies.push(reply),
                Err(reason @ NoReply::OnlyContrl) => {
                    warn(&render::note(&format!("{}: {reason}", task.name)))
                }
                Err(reason @ NoReply::Letterhead(_)) => return Err(Failure::usage(reason)),
                Err(reason) => warn(&render::error(&format!("{}: {reason}", task.name))),
            }
        }
        Ok(())
    })?;
    if replies.is_empty() {
        return Ok(Status::Faulty);
    }
    let mut output = Guarded { inner: Output::open(out)?, is_terminal: out.is_terminal() };
    counter.map_or(Ok(()), |counter| counter.advance(replies.len() as u64))?;
    output.write_all(&replies.concat())?;
    output.inner.commit().map(|()| Status::Sound)
}

fn acknowledger(
    Ack { reference, date, receipt, each_message, identifier, habits, .. }: &Ack,
) -> Result<Acknowledger, Failure> {
    if identifier.as_ref().is_some_and(|it| !it.starts_with("CONTRL:") || it.split(':').count() < 4)
    {
        return Err(Failure::usage("--identifier: expected one like CONTRL:D:3:UN:EAN004"));
    }
    let acknowledger = Acknowledger::new().receipt_only(*receipt).options(habits.options());
    let acknowledger = acknowledger.each_message(*each_message);
    let acknowledger = identifier.iter().fold(acknowledger, Acknowledger::identifier);
    let mut acknowledger = reference.iter().fold(acknowledger, Acknowledger::reference);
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
