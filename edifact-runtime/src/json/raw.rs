//! One line for each segment.

use std::io::{Read, Write};

use super::positional;
use super::text::{Octets, key, string};
use crate::check::is_structural;
use crate::options::CHUNK;
use crate::read::{Parser, Place, Step};
use crate::segment::Tag;
use crate::{Error, Finding, Reader, Rule};

/// Writes one object a line for each segment but UNA, as it was sent, faults or not.
///
/// The keys are `tag` and `elements`, and where they apply `nesting`, `group` and `object`. The
/// reader's directories serve only to find the groups: what they would object to is not reported.
pub fn write_raw<R: Read>(
    mut reader: Reader<R>,
    mut out: impl Write,
    mut report: impl FnMut(Finding),
) -> Result<(), Error> {
    let mut text = Vec::new();
    // While an object is open: its last octets, and the lines of the segments that came before it.
    let mut object: Option<(Octets, Vec<u8>)> = None;
    loop {
        let step = reader.step()?;
        let mut findings = std::mem::take(&mut reader.parser.findings);
        let parser = &reader.parser;
        findings
            .drain(..)
            .filter(|finding| !is_of_directory(finding, parser))
            .for_each(&mut report);
        let is_awaited = step == Step::Segment
            && parser.splitter.segment().packed_tag != Tag::USD
            && parser.splitter.is_before_object();
        if !matches!(step, Step::Object | Step::Nothing)
            && !is_awaited
            && let Some((mut octets, lines)) = object.take()
        {
            octets.finish(&mut text);
            text.extend(b"\"}\n".iter().chain(&lines));
        }
        match (step, &mut object) {
            (Step::Object, Some((octets, _))) => octets.push(parser.splitter.raw(), &mut text),
            (Step::Segment, Some((_, lines))) => {
                open_line(parser, lines);
                lines.extend(b"}\n");
            }
            (Step::Segment, None) => {
                open_line(parser, &mut text);
                object = parser.splitter.is_before_object().then(Default::default);
                text.extend(if object.is_some() { &b",\"object\":\""[..] } else { b"}\n" });
            }
            _ => {}
        }
        if text.len() >= CHUNK || step == Step::End {
            out.write_all(&text)?;
            text.clear();
        }
        if step == Step::End {
            return Ok(out.flush()?);
        }
    }
}

fn open_line(parser: &Parser, out: &mut Vec<u8>) {
    out.push(b'{');
    positional::members(parser.splitter.segment(), out);
    let groups: Vec<String> = Place(parser).groups().map(|number| format!("SG{number}")).collect();
    if !groups.is_empty() {
        key("group", out);
        string(&groups.join("/"), out);
    }
}

/// Whether a finding comes from checking a message's body against its directory.
fn is_of_directory(finding: &Finding, parser: &Parser) -> bool {
    use Rule::*;
    let is_of_syntax = matches!(
        finding.rule,
        InvalidTag
            | UnterminatedSegment
            | InvalidCharacter
            | UnsupportedSyntax
            | LimitExceeded
            | InvalidNesting
            | LineWrap
            | EncodingMismatch
            | NeedlessRelease
            | TrailingSeparator
            | ReferenceMismatch
            | Encrypted
    );
    let is_of_envelope = is_structural(Tag::new(finding.segment().unwrap_or_default().as_bytes()));
    matches!(finding.rule, NoDirectory | NoCodeLists)
        || (parser.checker.message.is_some() && !is_of_syntax && !is_of_envelope)
}
