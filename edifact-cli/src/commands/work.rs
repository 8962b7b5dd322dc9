//! What the commands that use threads do with a part of their input.

use std::io::{self, Read, Write};

use edifact_runtime::map::Mapper;
use edifact_runtime::{Error, Finding, Reader, json};

use crate::threads::Work;

#[derive(Clone, Default)]
pub(crate) struct Check;

impl Work for Check {
    const PART: u64 = 2 << 20;

    fn part(
        &mut self,
        reader: &mut Reader<&mut dyn Read>,
        _: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        while let Some(finding) = reader.next_finding()? {
            report(finding)?;
        }
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Json(json::PartWriter);

impl Work for Json {
    const PART: u64 = 192 << 10;

    fn part(
        &mut self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        // Where findings are no longer taken, neither is the output, and that stops the work.
        self.0.write(reader, out, &mut |finding| _ = report(finding))
    }
}

#[derive(Default)]
pub(crate) struct RawJson;

impl Work for RawJson {
    const PART: u64 = Json::PART;
    const HEEDS_FINDINGS: bool = true;

    fn part(
        &mut self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        json::write_raw_part(reader, out, &mut |finding| _ = report(finding))
    }
}

pub(crate) struct JsonRows(pub(crate) Mapper);

impl Work for JsonRows {
    const PART: u64 = 512 << 10;
    const HEEDS_FINDINGS: bool = true;

    fn part(
        &mut self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        json::write_rows_part(&mut self.0, reader, out, &mut |finding| _ = report(finding))
    }
}
