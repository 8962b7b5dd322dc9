//! What the commands that use threads do with a part of their input.

use std::io::{self, Read, Write};

use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{Error, Finding, Reader, json};

use crate::threads::Work;

pub(crate) struct Check;

impl Work for Check {
    const PART: u64 = 512 << 10;

    fn part(
        &self,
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

pub(crate) struct Json;

impl Work for Json {
    const PART: u64 = 192 << 10;

    fn part(
        &self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        // Where findings are no longer taken, neither is the output, and that stops the work.
        json::write_messages(reader, out, |finding| _ = report(finding))
    }
}

pub(crate) struct RawJson;

impl Work for RawJson {
    const PART: u64 = Json::PART;
    const HEEDS_CODES: bool = true;

    fn part(
        &self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        json::write_raw(reader, out, |finding| _ = report(finding))
    }
}

pub(crate) struct JsonRows<'a>(pub(crate) &'a Map);

impl Work for JsonRows<'_> {
    const PART: u64 = 512 << 10;

    fn part(
        &self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        json::write_rows(&mut Mapper::new(self.0), reader, out, |finding| _ = report(finding))
    }
}
