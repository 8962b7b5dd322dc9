//! With threads and the smallest parts, everything comes out as it does without.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::sync::Arc;

use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{Directories, Error, Finding, Limits, ReadOptions, Reader, Rule, dirs};

use super::{Plan, ReadAt, Share, Work};
use crate::commands::{Check, Json, JsonRows, RawJson};

const ORDER: &str = include_str!("../../tests/samples/order.edi");
const FAULTY: &str = include_str!("../../tests/samples/faulty.edi");

/// What may befall a run of messages.
const MISHAPS: [&str; 22] = [
    "UNZ+1+R1'",
    "UNB+UNOC:3+BUYER+SELLER+260309:0800+R1+SECRET'",
    "UNA:+,? 'UNB+UNOA:1+A+B+260309:0800+R2'",
    "UNB+UNOW:4+A+B+20260309:0800+R3'",
    "UNG+ORDERS+A+B+260309:0800+G1+ZZ+1:1'",
    "UNE+1+G1'",
    "UNH+7+ORDERS:1:1:ZZ'",
    "UNH+8+NOSUCH:1:1:ZZ'BGM+1'UNT+3+8'",
    "UNH+9+AUTACK:4:1:UN'USH+7+1'UNT+3+9'",
    "UNT+2+1'",
    "UNO+P1+1:X+13:X+12'UNT+1+1'UNH+UNP+12+P1'",
    "USH+7+1'",
    "UST+1+2'",
    "USD+9'UNT+1+1'\nUSU+9'",
    "FTX+AAI+++it?'\nUNT?+1'",
    "FTX+AAI+++fol\nded'",
    "FTX+AAI+++Müller'",
    "FTX+AAI+++?needless'",
    "QTY+999:007'",
    "LIN:1+1'",
    "stray text'",
    "\u{feff}",
];

/// Its rules on the UNB are judged at the first message that it is for.
const STRICT: &str = "PROFILE strict\nFOR UNH/0065 = NOSUCH\nUNB/0026 R\nUNG/0038 codes INVOIC";
/// It holds back a fault of the UNB until a message of another type comes.
const LENIENT: &str = "PROFILE lenient\nFOR UNH/0065 = ORDERS\nUNB/0004 widen format an..40";

impl Default for JsonRows {
    fn default() -> Self {
        let columns = [("from", "/UNB/0004"), ("issued", "/DTM[137]"), ("count", "QTY/6060")];
        Self(Mapper::new(&Map::select(Some("LIN"), columns).unwrap().only(["ORDERS"])))
    }
}

struct Small<W>(W);

impl<W: Work> Work for Small<W> {
    const PART: u64 = 1;

    fn part(
        &mut self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        self.0.part(reader, out, report)
    }
}

/// Gives a few bytes at a time, and then perhaps fails.
struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    fails: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.bytes.is_empty() && self.fails {
            return Err(io::Error::other("the disk has gone"));
        }
        let count = self.step.min(room.len());
        self.bytes.read(&mut room[..count])
    }
}

impl Share for Trickle<'_> {
    fn share(&self) -> Option<Arc<dyn ReadAt>> {
        Some(Arc::new(self.bytes.to_vec()))
    }
}

impl ReadAt for Vec<u8> {
    fn read_at(&self, room: &mut [u8], offset: u64) -> io::Result<usize> {
        (&self[offset as usize..]).take(200).read(room)
    }
}

struct Outcome {
    output: String,
    findings: Vec<(Finding, u64)>,
    failure: Option<String>,
}

fn run<W: Work + Default>(
    (plan, threads): (Plan<'_>, usize),
    bytes: &[u8],
    step: usize,
    fails: bool,
) -> Outcome {
    let (mut output, mut findings) = (Vec::new(), Vec::new());
    let report = &mut |finding, times| {
        findings.push((finding, times));
        Ok(())
    };
    let mut input = Trickle { bytes, step, fails };
    let mut works: Vec<_> = (0..threads).map(|_| Small(W::default())).collect();
    let failure = plan.run(&mut input, &mut works, &mut output, report).err();
    let (output, failure) = (String::from_utf8(output).unwrap(), failure.map(|it| it.to_string()));
    Outcome { output, findings, failure }
}

/// The first finding that says each thing, with the count of all that do.
fn tallied(outcome: Outcome) -> Vec<(Finding, u64)> {
    let (mut places, mut tallies) = (BTreeMap::new(), Vec::new());
    for (finding, times) in outcome.findings {
        let key = (finding.rule(), finding.message().to_owned());
        let place = *places.entry(key).or_insert(tallies.len());
        tallies.extend((place == tallies.len()).then_some((finding, 0)));
        tallies[place].1 += times;
    }
    tallies
}

fn options() -> ReadOptions {
    let directories = Directories::new();
    directories.add("example-guide").unwrap();
    ReadOptions::new().directories(directories)
}

fn with_profile(text: &str) -> ReadOptions {
    options().profile(dirs::Profile::parse("partner", text).unwrap().into())
}

#[track_caller]
fn assert_same<T: PartialEq + std::fmt::Debug>(ours: Vec<T>, theirs: Vec<T>, input: &str) {
    for at in 0..ours.len().max(theirs.len()) {
        assert_eq!(ours.get(at), theirs.get(at), "at {at} for {input:?}");
    }
}

fn compare(options: &ReadOptions, bytes: &[u8], threads: usize, step: usize, fails: bool) {
    let plan = Plan { options, counts_repeats: false };
    let (alone, shared) = ((plan, 1), (plan, threads));
    let input = String::from_utf8_lossy(bytes);
    for run in [run::<Check>, run::<Json>, run::<RawJson>, run::<JsonRows>] {
        let [ours, theirs] = [shared, alone].map(|plan| run(plan, bytes, step, fails));
        assert_same(ours.output.split('\n').collect(), theirs.output.split('\n').collect(), &input);
        assert_same(ours.findings, theirs.findings, &input);
        assert_eq!(ours.failure, theirs.failure, "{input}");
    }
    let counted =
        run::<Check>((Plan { counts_repeats: true, ..plan }, threads), bytes, step, fails);
    assert_same(tallied(counted), tallied(run::<Check>(alone, bytes, step, fails)), &input);
}

#[test]
fn faulty_input_comes_out_the_same() {
    let (options, mut rng) = (options(), fastrand::Rng::with_seed(9735));
    let profiled = with_profile(STRICT);
    let (order, faulty): (Vec<_>, Vec<_>) = (ORDER.lines().collect(), FAULTY.lines().collect());
    for round in 0..100 {
        let mut lines = vec![order[0]];
        for _ in 0..12 {
            lines.extend(match rng.u8(..8) {
                0 => &order[..],
                1 => &faulty[..],
                _ => &order[1..order.len() - 1],
            });
        }
        for _ in 0..round % 25 {
            let behind_trailer = (1..lines.len()).filter(|at| lines[at - 1].starts_with("UNT"));
            let at = rng.choice(behind_trailer.collect::<Vec<_>>()).filter(|_| rng.bool());
            let at = at.unwrap_or(rng.usize(..lines.len()));
            match rng.u8(..6) {
                0 => _ = lines.remove(at),
                _ => lines.insert(at, MISHAPS[rng.usize(..MISHAPS.len())]),
            }
        }
        let text = lines.join(["\n", "", "\r\n"][round % 3]);
        let bytes = &text.as_bytes()[..text.len() - round % 2 * rng.usize(..200)];
        let (threads, step) = (2 + round % 3, [7, 300, usize::MAX][rng.usize(..3)]);
        compare(&options, bytes, threads, step, round % 5 == 0);
        if round / 3 % 3 == 2 {
            compare(&profiled, bytes, threads, step, round % 5 == 0);
        }
    }
}

#[test]
fn a_message_may_be_larger_than_all_queues_or_than_a_limit() {
    let huge = ORDER.replace("LIN+1'", &"LIN+1'QTY+999:1'".repeat(3000));
    let input = [ORDER, &huge, ORDER, &huge, ORDER].concat();
    compare(&options(), input.as_bytes(), 2, 100, false);
    let mut limits = Limits::default();
    limits.message_size = 5000;
    compare(&options().limits(limits), input.as_bytes(), 3, 100, false);
    limits.segment_size = 30;
    compare(&options().limits(limits), input.as_bytes(), 3, 100, false);
}

#[test]
fn a_fault_that_is_held_back_outlasts_its_part() {
    let order = ORDER.replacen("BUYER", &"B".repeat(36), 1);
    let input = order.replace("UNZ", "UNH+8+NOSUCH:1:1:ZZ'UNT+2+8'UNZ");
    let options = with_profile(LENIENT);
    let plan = Plan { options: &options, counts_repeats: false };
    let findings = run::<Check>((plan, 2), input.as_bytes(), 100, false).findings;
    assert!(findings.iter().any(|(finding, _)| finding.rule() == Rule::TooLong), "{findings:?}");
}

#[test]
fn a_closed_output_stops_all_threads() {
    let (options, input) = (options(), ORDER.repeat(2000));
    let plan = Plan { options: &options, counts_repeats: false };
    let (mut rest, mut full) =
        (Trickle { bytes: input.as_bytes(), step: 100, fails: false }, &mut [0; 5000][..]);
    let error = plan.run(
        &mut rest,
        &mut [(); 3].map(|()| Small(Json::default())),
        &mut full,
        &mut |_, _| Ok(()),
    );
    assert_eq!(error.unwrap_err().io().map(io::Error::kind), Some(io::ErrorKind::WriteZero));
    assert!(rest.bytes.len() > input.len() / 2);
}
