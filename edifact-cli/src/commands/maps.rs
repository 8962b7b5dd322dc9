//! `json` and `from-json` with a map file.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use clap::Args;
use edifact_runtime::json::MapWriter;
use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{Error, Header, WriteOptions};

use super::each::Inputs;
use super::work::JsonRows;
use crate::arguments::{FromJson, Job};
use crate::failure::{Failure, Status};
use crate::output::{Guarded, Output};
use crate::render;

/// Mapped JSON has no envelope, so the command line gives it.
#[derive(Args)]
#[command(next_help_heading = "With a map")]
pub(crate) struct Mapping {
    /// The JSON is in the shape of this map file; write it in the release of --as
    #[arg(long, value_name = "FILE", requires_all = ["release", "sender", "recipient"])]
    pub(super) map: Option<PathBuf>,
    /// Who sends the interchange
    #[arg(long, value_name = "ID", requires = "map")]
    sender: Option<String>,
    /// Who it is for
    #[arg(long, value_name = "ID", requires = "map")]
    recipient: Option<String>,
    /// The kinds of the two IDs, such as 14 for GS1; one for both, or the sender's and the recipient's
    #[arg(long, value_name = "CODE[,CODE]", requires = "map")]
    qualifier: Option<String>,
    /// The interchange's control reference [default: from the clock]
    #[arg(long, value_name = "REF", requires = "map")]
    reference: Option<String>,
    /// When it was prepared [default: now, in UTC]
    #[arg(long, value_name = "CCYYMMDD:HHMM", requires = "map")]
    date: Option<String>,
    /// The repertoire and the syntax version, such as UNOW:4 for UTF-8 [default: UNOC:3]
    #[arg(long, value_name = "NAME:VERSION", requires = "map")]
    syntax: Option<String>,
}

pub(super) fn json(job: &Job, map: &Path) -> Result<Status, Failure> {
    job.out.spare([map])?;
    rows_as_json(job, &Map::open(map)?)
}

pub(super) fn rows_as_json(Job { out, reading }: &Job, map: &Map) -> Result<Status, Failure> {
    let (options, inputs) =
        (reading.options()?, Inputs::new(&reading.files, &reading.checks, out)?);
    let mut output = Output::open(out)?;
    let outcome = inputs.each_in_parts(&options, || JsonRows(Mapper::new(map)), &mut output)?;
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
    out.spare([map])?;
    let (header, inputs) = (mapping.header()?, Inputs::new(files, checks, out)?);
    let mut output = Guarded { inner: Output::held(out)?, is_terminal: out.is_terminal() };
    let mut writer =
        MapWriter::new(&mut output, &Map::open(map)?, &header, options).map_err(each_error)?;
    let outcome = inputs.each(|task| Ok(writer.write(BufReader::new(task.input), task.report)?))?;
    let is_sound = writer.finish()?;
    outcome.conclude(output.inner.commit_if(is_sound))
}

/// Shows all errors, and not only the first.
fn each_error(error: Error) -> Failure {
    let mut errors: Vec<String> =
        error.findings().iter().filter(|it| it.is_error()).map(|it| it.to_string()).collect();
    let Some(last) = errors.pop() else { return error.into() };
    errors.iter().for_each(|message| render::warn(&render::error(message)));
    Failure::Message(Status::Faulty, last)
}

impl Mapping {
    fn header(&self) -> Result<Header, Failure> {
        let milliseconds =
            SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        let reference = self.reference.clone().unwrap_or_else(|| milliseconds.to_string());
        let [sender, recipient] =
            [&self.sender, &self.recipient].map(|id| id.as_deref().unwrap_or_default());
        let mut header = Header::new(sender, recipient, &reference);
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
