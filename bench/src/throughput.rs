//! Megabytes a second on one core, beside the peers.

use std::hint::black_box;
use std::io::Write;

use edifact_primitives::{Control, RawSegment};
use edifact_runtime::{Header, Reader, SegmentBuf, WriteOptions, Writer};
use edifact_types::d00b::IFTSTA;
use edifact_types::util::Parser;

use crate::Result;
use crate::measure::{best, edifact, heading};
use crate::workload::{self, Kind};

mod d00b {
    include!(concat!(env!("OUT_DIR"), "/d00b.rs"));
}

const ROUNDS: usize = 25;
/// The input in memory; and that of a whole process, which also loads its directory.
const SIZE: usize = 20_000_000;
const FILE_SIZE: usize = 200_000_000;

/// Visits every value, and sums the lengths.
fn read(input: &[u8]) -> Result {
    let (mut reader, mut total) = (Reader::new(input), 0);
    while let Some(segment) = reader.next_segment()? {
        total += segment.values().map(|value| black_box(value.as_str()).len()).sum::<usize>();
    }
    black_box(total);
    Ok(())
}

struct Visitor(usize);

impl edifact_parser::EdifactHandler for Visitor {
    fn on_segment(&mut self, segment: &RawSegment<'_>) -> Control {
        self.0 +=
            segment.elements.iter().flatten().map(|value| black_box(*value).len()).sum::<usize>();
        Control::Continue
    }
}

fn read_with_edifact_parser(input: &[u8]) -> Result {
    let mut visitor = Visitor(0);
    edifact_parser::EdifactStreamParser::parse(input, &mut visitor)?;
    black_box(visitor.0);
    Ok(())
}

fn read_with_edifact_rs(input: &[u8]) -> Result {
    for segment in edifact_rs::from_bytes(input) {
        black_box(
            segment?
                .elements
                .iter()
                .flat_map(|element| element.components())
                .map(|value| black_box(value).len())
                .sum::<usize>(),
        );
    }
    Ok(())
}

fn speed(size: usize, seconds: f64) -> f64 {
    size as f64 / seconds / 1e6
}

fn row(work: &str, ours: f64, peer: &str, theirs: f64, target: u32) {
    println!("| {work} | {ours:.0} | {peer}: {theirs:.0} | {:.1} | {target} |", ours / theirs);
}

fn file(bytes: &[u8]) -> Result<tempfile::NamedTempFile> {
    let mut file = tempfile::NamedTempFile::new()?;
    file.write_all(bytes)?;
    Ok(file)
}

pub fn against_peers() -> Result {
    heading(&["Work", "MB/s", "Peer, MB/s", "Ratio", "Target"]);
    let (input, large) =
        (workload::bytes(Kind::Invoices, SIZE), file(&workload::bytes(Kind::Invoices, FILE_SIZE))?);
    let mut copy = vec![0; input.len()];
    let [copied, ours, parser, rs, validated, converted] = best(
        ROUNDS,
        [
            &mut || {
                black_box(&mut copy).copy_from_slice(&input);
                Ok(())
            },
            &mut || read(&input),
            &mut || read_with_edifact_parser(&input),
            &mut || read_with_edifact_rs(&input),
            &mut || edifact("validate", "d96a", large.path()),
            &mut || edifact("json", "d96a", large.path()),
        ],
    )?;
    let [copied, ours, parser, rs] =
        [copied, ours, parser, rs].map(|seconds| speed(input.len(), seconds));
    let (name, fastest) = if parser > rs { ("edifact-parser", parser) } else { ("edifact-rs", rs) };
    row("`Reader::next_segment`, visiting every value", ours, name, fastest, 10);
    row(
        "`edifact validate`, whole process",
        speed(FILE_SIZE, validated),
        "the same bare read",
        fastest,
        4,
    );
    row(
        "`edifact json`, whole process",
        speed(FILE_SIZE, converted),
        "the same bare read",
        fastest,
        2,
    );
    write_segments(&input)?;
    typed()?;
    println!(
        "\nA memory copy, the limit: {copied:.0} MB/s. Bare reads: edifact-parser {parser:.0}, edifact-rs {rs:.0} MB/s."
    );
    Ok(())
}

/// Each library writes its own kind of segment, which it has read before the clock starts.
fn write_segments(input: &[u8]) -> Result {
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
        2,
    );
    Ok(())
}

fn typed() -> Result {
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
        6,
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
        5,
    );
    Ok(())
}

pub fn shapes() -> Result {
    heading(&["Shape", "Reading, share of plain", "`validate`, share of plain"]);
    let plain = workload::bytes(Kind::Invoices, FILE_SIZE / 2);
    let shapes = workload::shapes(&plain);
    let inputs: Vec<&[u8]> =
        [&plain].into_iter().chain(shapes.iter().map(|it| &it.1)).map(Vec::as_slice).collect();
    let files = inputs.iter().map(|input| file(input)).collect::<Result<Vec<_>>>()?;
    let mut fastest = vec![[0.0_f64; 2]; inputs.len()];
    for _ in 0..ROUNDS {
        for ((input, file), fastest) in inputs.iter().zip(&files).zip(&mut fastest) {
            let times =
                best(1, [&mut || read(input), &mut || edifact("validate", "d96a", file.path())])?;
            *fastest = [0, 1].map(|work| fastest[work].max(speed(input.len(), times[work])));
        }
    }
    for ((name, _), speeds) in shapes.iter().zip(&fastest[1..]) {
        let [reading, checking] = [0, 1].map(|work| speeds[work] / fastest[0][work]);
        println!("| {name} | {reading:.2} | {checking:.2} |");
    }
    crate::process::two_cores()
}
