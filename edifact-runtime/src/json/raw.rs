//! One line for each segment.

use std::borrow::BorrowMut;
use std::io::{Read, Write};

use super::positional;
use super::text::{Octets, key, string};
use crate::{CHUNK, Error, Finding, Place, Reader, Rule, Segment, Step};

/// Writes one object a line for each segment but UNA, as it was sent, faults or not.
///
/// The keys are `tag` and `elements`, and where they apply `nesting`, `group` and `object`. The
/// reader's directories serve only to find the groups: what they would object to is not reported.
pub fn write_raw<R: Read>(
    mut reader: impl BorrowMut<Reader<R>>,
    mut out: impl Write,
    mut report: impl FnMut(Finding),
) -> Result<(), Error> {
    write_all(reader.borrow_mut(), &mut out, &mut report)?;
    Ok(out.flush()?)
}

fn write_all(
    reader: &mut Reader<impl Read>,
    out: &mut dyn Write,
    report: &mut dyn FnMut(Finding),
) -> Result<(), Error> {
    let mut text = Vec::new();
    // While an object is open: its last octets, and the lines of the segments that came before it.
    let mut object: Option<(Octets, Vec<u8>)> = None;
    loop {
        let step = match reader.next_step() {
            Ok(Some(step)) => step,
            Ok(None) => break,
            // Whatever has failed, what came before it is written.
            Err(error) => return out.write_all(&text).map_err(Error::from).and(Err(error)),
        };
        match (step, &mut object) {
            (Step::Finding(finding), _) => {
                let place = reader.parser().place();
                if !is_of_directory(&finding, place) {
                    report(finding);
                }
            }
            (Step::Object(more), Some((octets, _))) => octets.push(more, &mut text),
            (Step::Segment(segment, place), Some((_, lines)))
                if place.is_before_object() && segment.tag() != "USD" =>
            {
                open_line(segment, place, lines);
                lines.extend(b"}\n");
            }
            (Step::Segment(segment, place), _) => {
                end_object(object.take(), &mut text);
                open_line(segment, place, &mut text);
                object = place.is_before_object().then(Default::default);
                text.extend(if object.is_some() { &b",\"object\":\""[..] } else { b"}\n" });
            }
            _ => {}
        }
        if text.len() >= CHUNK {
            out.write_all(&text)?;
            text.clear();
        }
    }
    end_object(object, &mut text);
    Ok(out.write_all(&text)?)
}

fn end_object(object: Option<(Octets, Vec<u8>)>, text: &mut Vec<u8>) {
    if let Some((mut octets, lines)) = object {
        octets.finish(text);
        text.extend(b"\"}\n".iter().chain(&lines));
    }
}

fn open_line(segment: Segment<'_>, place: Place<'_>, out: &mut Vec<u8>) {
    out.push(b'{');
    positional::members(segment, out);
    let groups: Vec<String> = place.groups().map(|number| format!("SG{number}")).collect();
    if !groups.is_empty() {
        key("group", out);
        string(&groups.join("/"), out);
    }
}

/// Whether a finding comes from checking a message's body against its directory.
fn is_of_directory(finding: &Finding, place: Place<'_>) -> bool {
    use Rule::*;
    let is_of_syntax = matches!(
        finding.rule(),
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
    let is_of_envelope = matches!(
        finding.segment(),
        Some("UNB" | "UNZ" | "UNG" | "UNE" | "UNH" | "UNT" | "UIB" | "UIZ" | "UIH" | "UIT")
    );
    matches!(finding.rule(), NoDirectory | NoCodeLists)
        || (place.message().is_some() && !is_of_syntax && !is_of_envelope)
}
