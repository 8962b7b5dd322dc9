//! Megabytes a second on one core, beside the peers.

use std::hint::black_box;
use std::io::Write;

use edifact_primitives::{Control, RawSegment};
use edifact_runtime::Reader;

use crate::measure::{
    FILE_SIZE, ROUNDS, SIZE, best, edifact, heading, on_cores, row, run, shared, speed,
};
use crate::workload::{self, Kind};
use crate::{Result, mapped, typed};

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

fn file(bytes: &[u8]) -> Result<tempfile::NamedTempFile> {
    let mut file = tempfile::NamedTempFile::new()?;
    file.write_all(bytes)?;
    Ok(file)
}

pub fn against_peers() -> Result {
    heading(&["Workload", "edifact-parser, MB/s", "Read every value", "`validate`", "`json`"]);
    for name in workload::TRAFFIC {
        let input = std::fs::read(workload::traffic(name, SIZE)?)?;
        let large = workload::traffic(name, FILE_SIZE)?;
        let [peer, ours, validated, converted] = best(
            ROUNDS,
            [
                &mut || read_with_edifact_parser(&input),
                &mut || read(&input),
                &mut || run(on_cores("0", "validate").arg(&large)),
                &mut || run(on_cores("0", "json").arg(&large)),
            ],
        )?;
        let peer = speed(input.len(), peer);
        let [ours, validated, converted] =
            [speed(input.len(), ours), speed(FILE_SIZE, validated), speed(FILE_SIZE, converted)]
                .map(|ours| format!("{:.1} ({ours:.0} MB/s)", ours / peer));
        println!("| `{name}` | {peer:.0} | {ours} | {validated} | {converted} |");
    }
    varied_in_full()?;
    other_work()
}

fn varied_in_full() -> Result {
    heading(&["`validate` of `varied`", "MB/s", "Peer, MB/s", "Ratio"]);
    let input = std::fs::read(workload::traffic("varied", SIZE)?)?;
    let (large, profile) =
        (workload::traffic("varied", FILE_SIZE)?, shared().join("varied.profile"));
    let [peer, profiled, listed] = best(
        ROUNDS,
        [
            &mut || read_with_edifact_parser(&input),
            &mut || run(on_cores("0", "validate").arg("--profile").args([&profile, &large])),
            &mut || run(on_cores("0", "validate").args(["--format", "json"]).arg(&large)),
        ],
    )?;
    for (work, seconds) in [("With its profile", profiled), ("With `--format json`", listed)] {
        row(
            work,
            speed(FILE_SIZE, seconds),
            "edifact-parser's bare read",
            speed(input.len(), peer),
        );
    }
    Ok(())
}

fn other_work() -> Result {
    heading(&["Work", "MB/s", "Peer, MB/s", "Ratio"]);
    let input = std::fs::read(workload::traffic("invoic", SIZE)?)?;
    let mut copy = vec![0; input.len()];
    let [copied, ours, rs] = best(
        ROUNDS,
        [
            &mut || {
                black_box(&mut copy).copy_from_slice(&input);
                Ok(())
            },
            &mut || read(&input),
            &mut || read_with_edifact_rs(&input),
        ],
    )?
    .map(|seconds| speed(input.len(), seconds));
    row("Reading every value of `invoic`", ours, "edifact-rs", rs);
    by_paths(&input)?;
    typed::write_segments(&input)?;
    typed::typed()?;
    println!("\nA memory copy, the limit: {copied:.0} MB/s.");
    Ok(())
}

fn by_paths(input: &[u8]) -> Result {
    let large = workload::traffic("invoic", FILE_SIZE)?;
    let [peer, selected, mapped] = best(
        ROUNDS,
        [&mut || read_with_edifact_parser(input), &mut || mapped::select("0", &large), &mut || {
            mapped::read(input)
        }],
    )?;
    let (name, peer) = ("edifact-parser's bare read", speed(input.len(), peer));
    row(
        "`select` of four columns for each line of `invoic`",
        speed(FILE_SIZE, selected),
        name,
        peer,
    );
    row("Reading the same into a mapped struct", speed(input.len(), mapped), name, peer);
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
    Ok(())
}
