//! Typed reading, and writing, beside the peers that can do the same.

use std::hint::black_box;
use std::io::Write;

use edifact_runtime::{Header, Reader, SegmentBuf, WriteOptions, Writer};
use edifact_types::d00b::IFTSTA;
use edifact_types::util::Parser;

use crate::Result;
use crate::measure::{ROUNDS, SIZE, best, row, speed};
use crate::workload::{self, Kind};

mod d00b {
    include!(concat!(env!("OUT_DIR"), "/d00b.rs"));
}

/// Each library writes its own kind of segment, which it has read before the clock starts.
pub fn write_segments(input: &[u8]) -> Result {
    let (mut reader, mut segments) = (Reader::new(input), Vec::new());
    while let Some(segment) = reader.next_segment()? {
        segments.push(SegmentBuf::from(segment));
    }
    let theirs = edifact_rs::from_bytes(input).collect::<std::result::Result<Vec<_>, _>>()?;
    let (mut our_bytes, mut their_bytes) = (Vec::new(), Vec::new());
    let [ours, peer] = best(
        ROUNDS,
        [
            &mut || {
                our_bytes.clear();
                let mut writer =
                    Writer::with_segment(&mut our_bytes, &segments[0], &WriteOptions::new())?;
                segments[1..segments.len() - 1]
                    .iter()
                    .try_for_each(|segment| writer.write_segment(segment))?;
                Ok(writer.finish().map(drop)?)
            },
            &mut || {
                their_bytes.clear();
                Ok(edifact_rs::to_writer(&mut their_bytes, &theirs)?)
            },
        ],
    )?;
    if our_bytes != their_bytes {
        return Err("the two writers disagree".into());
    }
    row(
        "Writing segments",
        speed(our_bytes.len(), ours),
        "edifact-rs",
        speed(their_bytes.len(), peer),
    );
    Ok(())
}

pub fn typed() -> Result {
    let input = workload::bytes(Kind::StatusReports, SIZE);
    let text = std::str::from_utf8(&input)?;
    // The peer's interchange holds one message, so it is given them one at a time.
    let each_of_theirs = |visit: &mut dyn FnMut(IFTSTA)| -> Result {
        let mut rest = &text[text.find("UNH").unwrap_or(0)..];
        while rest.starts_with("UNH") {
            let (after, message) = IFTSTA::parse(rest).map_err(|error| error.to_string())?;
            visit(message);
            rest = after.trim_start();
        }
        if rest.starts_with("UNZ") { Ok(()) } else { Err("the peer stopped early".into()) }
    };
    let messages = || Reader::new(input.as_slice()).messages::<d00b::Iftsta>();
    let [ours, peer] = best(
        ROUNDS,
        [
            &mut || {
                Ok(messages()
                    .try_for_each(|message| message.map(|message| drop(black_box(message))))?)
            },
            &mut || each_of_theirs(&mut |message| drop(black_box(message))),
        ],
    )?;
    row(
        "Typed, checked reading of IFTSTA",
        speed(input.len(), ours),
        "edifact-types",
        speed(input.len(), peer),
    );

    let (our_messages, mut their_messages) =
        (messages().collect::<std::result::Result<Vec<_>, _>>()?, Vec::new());
    each_of_theirs(&mut |message| their_messages.push(message))?;
    let (mut our_bytes, mut their_bytes) = (Vec::new(), Vec::new());
    let [ours, peer] = best(
        ROUNDS,
        [
            &mut || {
                our_bytes.clear();
                let mut writer = Writer::with_options(
                    &mut our_bytes,
                    &Header::new("A", "B", "R"),
                    &WriteOptions::new().lines(true),
                )?;
                our_messages.iter().try_for_each(|message| writer.write_message(message))?;
                Ok(writer.finish().map(drop)?)
            },
            &mut || {
                their_bytes.clear();
                Ok(their_messages
                    .iter()
                    .try_for_each(|message| write!(their_bytes, "{message}"))?)
            },
        ],
    )?;
    row(
        "Typed, checked writing of IFTSTA",
        speed(our_bytes.len(), ours),
        "edifact-types",
        speed(their_bytes.len(), peer),
    );
    Ok(())
}
