//! `json` and `from-json` with a map file.

use std::io::BufReader;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use edifact_runtime::json::MapWriter;
use edifact_runtime::map::Map;
use edifact_runtime::{Counter, Error, Finding, Header, Rule, WriteOptions};

use super::each::Inputs;
use super::work::JsonRows;
use crate::arguments::{FromJson, Job, Mapping};
use crate::failure::{Failure, Status};
use crate::output::{Guarded, Output};
use crate::render;

pub(super) fn json(job: &Job, map: &Path) -> Result<Status, Failure> {
    job.out.spare([map])?;
    rows_as_json(job, &Map::open(map)?)
}

pub(super) fn rows_as_json(Job { out, reading }: &Job, map: &Map) -> Result<Status, Failure> {
    let (options, inputs) =
        (reading.options()?, Inputs::new(&reading.files, &reading.checks, out)?);
    let mut output = Output::open(out)?;
    let outcome = inputs.each_in_parts(&options, &JsonRows(map), &mut output)?;
    let has_result =
        outcome.is_read_to_end && (!output.is_empty() || outcome.status == Status::Sound);
    outcome.conclude(output.commit_if(has_result))
}

pub(super) fn from_json(
    arguments: &FromJson,
    map: &Path,
    options: &WriteOptions,
) -> Result<Status, Failure> {
    let FromJson { files, checks, out, mapping, .. } = arguments;
    out.spare([map].into_iter().chain(mapping.counter.as_deref()))?;
    let (header, inputs) = (mapping.header()?, Inputs::new(files, checks, out)?);
    let mut output = Guarded { inner: Output::held(out)?, is_terminal: out.is_terminal() };
    let mut writer = match MapWriter::new(&mut output, &Map::open(map)?, &header, options) {
        Ok(writer) => writer,
        Err(error) => return mapping.refusal(error, map),
    };
    if let Some(path) = &mapping.counter {
        writer = writer.counter(Counter::open(path)?);
    }
    let outcome = inputs.each(|task| Ok(writer.write(BufReader::new(task.input), task.report)?))?;
    let is_sound = writer.finish()?;
    outcome.conclude(output.inner.commit_if(is_sound))
}

impl Mapping {
    /// Shows all that is wrong with the map or the header, and not only the first.
    fn refusal(&self, error: Error, map: &Path) -> Result<Status, Failure> {
        let lacks_party = self.sender.is_none() || self.recipient.is_none();
        match error.first_error().map(Finding::rule) {
            None => return Err(error.into()),
            Some(Rule::MissingElement) if lacks_party => {
                let message = "give --sender and --recipient, or a line in the map such as `to /UNB/0010 send`";
                return Err(Failure::usage(message));
            }
            Some(_) => {}
        }
        for finding in error.findings().iter().filter(|it| it.is_error()) {
            render::warn(&match finding.rule() {
                Rule::InvalidPath | Rule::AmbiguousPlace => {
                    render::for_people(finding, 1, &map.to_string_lossy())
                }
                _ => render::error(&finding.to_string()),
            });
        }
        Ok(Status::Faulty)
    }

    fn header(&self) -> Result<Header, Failure> {
        let milliseconds =
            SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        let reference = self.reference.clone().unwrap_or_else(|| milliseconds.to_string());
        let text = |text: &Option<String>| text.clone().unwrap_or_default();
        let mut header = Header::new(&text(&self.sender), &text(&self.recipient), &reference)
            .routing(&text(&self.sender_routing), &text(&self.recipient_routing))
            .password(&text(&self.password))
            .application(&text(&self.application))
            .request_acknowledgement(self.request_ack)
            .agreement(&text(&self.agreement))
            .test(self.test);
        if let Some(codes) = &self.qualifier {
            let (sender, recipient) = codes.split_once(',').unwrap_or((codes, codes));
            header = header.qualifiers(sender, recipient);
        }
        if let Some(date) = &self.date {
            let parts =
                date.split_once(':').filter(|(date, time)| date.len() == 8 && time.len() == 4);
            let (date, time) =
                parts.ok_or_else(|| Failure::usage("--date: expected CCYYMMDD:HHMM"))?;
            header = header.prepared(date, time);
        }
        if let Some(syntax) = &self.syntax {
            let parts = syntax
                .split_once(':')
                .and_then(|(name, version)| Some((name, version.parse().ok()?)));
            let (name, version) =
                parts.ok_or_else(|| Failure::usage("--syntax: expected one like UNOW:4"))?;
            header = header.syntax(name, version);
        }
        Ok(header)
    }
}
