//! The functions that give their whole result at once.

use std::io::BufReader;

use edifact_runtime::contrl::{Acknowledger, NoReply};
use edifact_runtime::json::{self, MapWriter};
use edifact_runtime::{Error, Finding, Header, Reader, WriteOptions};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::failure::{attempt, detached, exception, findings};
use crate::options::{Checks, Map, parsed};
use crate::source::Source;

type Findings<'py> = Vec<Bound<'py, PyAny>>;

/// Every finding of a source.
#[pyfunction]
pub(crate) fn validate<'py>(source: &Bound<'py, PyAny>, checks: Checks) -> PyResult<Findings<'py>> {
    let (py, options) = (source.py(), checks.reading()?);
    let (source, file) = Source::open(source)?;
    let found = attempt(py, || {
        let mut reader = Reader::with_options(source, &options);
        std::iter::from_fn(|| reader.next_finding().transpose()).collect::<Result<Vec<_>, _>>()
    })?;
    findings(py, &found, file.as_deref())
}

/// As `edifact._options.Layout`.
#[derive(FromPyObject)]
pub(crate) struct Layout {
    lines: bool,
    una: bool,
    service_characters: Option<String>,
    pad_counts: u8,
    release_commas: bool,
}

impl Layout {
    fn of(&self, options: WriteOptions) -> PyResult<WriteOptions> {
        let characters =
            self.service_characters.as_deref().map(|it| parsed("service_characters", it));
        let options = options.lines(self.lines).una(self.una);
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
    syntax: (String, u8),
}

impl Envelope {
    fn header(&self) -> Header {
        let header = Header::new(&self.sender, &self.recipient, &self.reference)
            .syntax(&self.syntax.0, self.syntax.1);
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
    let is_sound = attempt(py, || {
        let report = |finding| found.push(finding);
        let Some((map, envelope)) = mapping else {
            return json::read_messages(json, &mut out, &options, report);
        };
        let mut writer = MapWriter::new(&mut out, &map.0, &envelope.header(), &options)?;
        writer.write(json, report)?;
        writer.finish()
    })?;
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
    identifier: Option<String>,
}

/// The replies, and what the caller should know of them.
#[pyfunction]
pub(crate) fn acknowledge<'py>(
    source: &Bound<'py, PyAny>,
    reply: Reply,
    layout: Layout,
    checks: Checks,
) -> PyResult<(Bound<'py, PyBytes>, Vec<String>)> {
    let (py, options) = (source.py(), checks.reading()?);
    let (source, file) = Source::open(source)?;
    let acknowledger =
        Acknowledger::new().receipt_only(reply.receipt).options(layout.of(WriteOptions::new())?);
    let acknowledger = reply.reference.iter().fold(acknowledger, Acknowledger::reference);
    let acknowledger = reply.identifier.iter().fold(acknowledger, Acknowledger::identifier);
    let mut acknowledger =
        reply.prepared.iter().fold(acknowledger, |it, (date, time)| it.prepared(date, time));
    let answers = detached(py, || acknowledger.answer(Reader::with_options(source, &options)))?;
    let (mut replies, mut notes, mut refusal) = (Vec::new(), Vec::new(), None);
    for answer in answers.map_err(|error| exception(py, error, file.as_deref()))? {
        if answer.is_receipt && !reply.receipt {
            notes.push("a body was not checked, so the reply only confirms receipt".to_owned());
        }
        match answer.reply {
            Ok(reply) => replies.extend(reply),
            Err(NoReply::OnlyContrl) => {}
            Err(reason) => {
                notes.push(reason.to_string());
                refusal.get_or_insert((reason, answer.findings));
            }
        }
    }
    match refusal.filter(|_| replies.is_empty()) {
        Some((_, found)) if found.iter().any(Finding::is_error) => {
            Err(exception(py, Error::of_findings(found), file.as_deref()))
        }
        Some((reason, _)) => Err(exception(py, Error::other(reason.to_string()), file.as_deref())),
        None => Ok((PyBytes::new(py, &replies), notes)),
    }
}
