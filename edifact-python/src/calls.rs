//! The functions that give their whole result at once.

use std::io::BufReader;
use std::path::PathBuf;

use edifact_runtime::contrl::{Acknowledger, NoReply};
use edifact_runtime::json::{self, MapWriter};
use edifact_runtime::{Counter, Error, Finding, Header, Reader, Rule, WriteOptions};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::failure::{attempt, detached, exception, findings};
use crate::options::{Checks, Map, parsed};
use crate::source::Source;

type Findings<'py> = Vec<Bound<'py, PyAny>>;

/// Every finding of the sources.
#[pyfunction]
pub(crate) fn validate<'py>(
    sources: Vec<Bound<'py, PyAny>>,
    checks: Checks,
) -> PyResult<Findings<'py>> {
    let (options, mut all) = (checks.reading()?, Vec::new());
    for source in &sources {
        let (py, (source, file)) = (source.py(), Source::open(source)?);
        let found = attempt(py, || {
            let mut reader = Reader::with_options(source, &options);
            std::iter::from_fn(|| reader.next_finding().transpose()).collect::<Result<Vec<_>, _>>()
        })?;
        all.extend(findings(py, &found, file.as_deref())?);
    }
    Ok(all)
}

/// As `edifact._options.Layout`.
#[derive(FromPyObject)]
pub(crate) struct Layout {
    lines: bool,
    una: bool,
    service_characters: Option<String>,
    pad_counts: u8,
    release_commas: bool,
    transliterate: bool,
}

impl Layout {
    fn of(&self, options: WriteOptions) -> PyResult<WriteOptions> {
        let characters =
            self.service_characters.as_deref().map(|it| parsed("service_characters", it));
        let options = options.lines(self.lines).una(self.una).transliterate(self.transliterate);
        let options = options.pad_counts(self.pad_counts).release_commas(self.release_commas);
        Ok(options.service_characters(characters.transpose()?.unwrap_or_default()))
    }
}

/// As `edifact._options.Envelope`.
#[derive(FromPyObject)]
pub(crate) struct Envelope {
    sender: String,
    recipient: String,
    reference: String,
    qualifiers: Option<(String, String)>,
    prepared: Option<(String, String)>,
    syntax: Option<(String, u8)>,
    counter: Option<PathBuf>,
    routing: Option<(String, String)>,
    password: String,
    application: String,
    request_ack: bool,
    agreement: String,
    test: bool,
}

impl Envelope {
    fn refusal(&self, py: Python<'_>, error: Error) -> PyErr {
        let lacks_party = self.sender.is_empty() || self.recipient.is_empty();
        match error.first_error().map(Finding::rule) {
            Some(Rule::MissingElement) if lacks_party => {
                PyTypeError::new_err("give sender= and recipient=, or send them from the map")
            }
            _ => exception(py, error, None),
        }
    }

    fn header(&self) -> Header {
        let header = Header::new(&self.sender, &self.recipient, &self.reference)
            .password(&self.password)
            .application(&self.application)
            .request_acknowledgement(self.request_ack)
            .agreement(&self.agreement)
            .test(self.test);
        let header =
            self.syntax.iter().fold(header, |it, (name, version)| it.syntax(name, *version));
        let header = self
            .routing
            .iter()
            .fold(header, |it, (sender, recipient)| it.routing(sender, recipient));
        let header = self
            .qualifiers
            .iter()
            .fold(header, |it, (sender, recipient)| it.qualifiers(sender, recipient));
        self.prepared.iter().fold(header, |it, (date, time)| it.prepared(date, time))
    }
}

/// The interchanges for some JSON, and their warnings.
#[pyfunction]
pub(crate) fn write<'py>(
    json: &Bound<'py, PyAny>,
    mapping: Option<(Map, Envelope)>,
    layout: Layout,
    checks: Checks,
) -> PyResult<(Bound<'py, PyBytes>, Findings<'py>)> {
    let (py, options) = (json.py(), layout.of(checks.writing()?)?);
    let (json, mut out, mut found) =
        (BufReader::new(Source::open(json)?.0), Vec::new(), Vec::new());
    let is_sound = match mapping {
        None => attempt(py, || json::read_messages(json, &mut out, &options, |it| found.push(it)))?,
        Some((map, envelope)) => {
            let writer =
                detached(py, || MapWriter::new(&mut out, &map.0, &envelope.header(), &options))?;
            let mut writer = writer.map_err(|error| envelope.refusal(py, error))?;
            attempt(py, || {
                if let Some(path) = &envelope.counter {
                    writer = writer.counter(Counter::open(path)?);
                }
                writer.write(json, |finding| found.push(finding))?;
                writer.finish()
            })?
        }
    };
    if !is_sound {
        return Err(exception(py, Error::of_findings(found), None));
    }
    Ok((PyBytes::new(py, &out), findings(py, &found, None)?))
}

/// As `edifact._options.Reply`.
#[derive(FromPyObject)]
pub(crate) struct Reply {
    reference: Option<String>,
    prepared: Option<(String, String)>,
    receipt: bool,
    each_message: bool,
    counter: Option<PathBuf>,
    identifier: Option<String>,
}

/// The replies, and what the caller should know of them.
#[pyfunction]
pub(crate) fn acknowledge<'py>(
    py: Python<'py>,
    sources: Vec<Bound<'py, PyAny>>,
    reply: Reply,
    layout: Layout,
    checks: Checks,
) -> PyResult<(Bound<'py, PyBytes>, Vec<String>)> {
    let options = checks.reading()?;
    let acknowledger =
        Acknowledger::new().receipt_only(reply.receipt).options(layout.of(WriteOptions::new())?);
    let counter = attempt(py, || reply.counter.as_ref().map(Counter::open).transpose())?;
    let reference = reply.reference.as_deref().or(counter.as_ref().map(Counter::reference));
    let acknowledger = acknowledger.each_message(reply.each_message);
    let acknowledger = reference.into_iter().fold(acknowledger, Acknowledger::reference);
    let acknowledger = reply.identifier.iter().fold(acknowledger, Acknowledger::identifier);
    let mut acknowledger =
        reply.prepared.iter().fold(acknowledger, |it, (date, time)| it.prepared(date, time));
    let (mut replies, mut notes, mut refusal, mut answers) =
        (Vec::new(), Vec::new(), None, Vec::new());
    for source in &sources {
        let (source, file) = Source::open(source)?;
        let own = detached(py, || acknowledger.answer(Reader::with_options(source, &options)))?;
        let own = own.map_err(|error| exception(py, error, file.as_deref()))?;
        answers.extend(own.into_iter().map(|answer| (answer, file.clone())));
    }
    for (answer, file) in answers {
        if answer.is_receipt && !reply.receipt {
            notes.push("a body was not checked, so the reply only confirms receipt".to_owned());
        }
        match answer.reply {
            Ok(reply) => replies.push(reply),
            Err(reason @ NoReply::Letterhead(_)) => {
                return Err(exception(py, Error::other(reason.to_string()), None));
            }
            Err(NoReply::OnlyContrl) => {}
            Err(reason) => {
                notes.push(reason.to_string());
                refusal.get_or_insert((reason, answer.findings, file));
            }
        }
    }
    match refusal.filter(|_| replies.is_empty()) {
        Some((_, found, file)) if found.iter().any(Finding::is_error) => {
            Err(exception(py, Error::of_findings(found), file.as_deref()))
        }
        Some((reason, _, file)) => {
            Err(exception(py, Error::other(reason.to_string()), file.as_deref()))
        }
        None => {
            attempt(py, || counter.map_or(Ok(()), |it| it.advance(replies.len() as u64)))?;
            Ok((PyBytes::new(py, &replies.concat()), notes))
        }
    }
}
