//! With threads and the smallest parts, everything comes out as it does without.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use edifact_runtime::map::Map;
use edifact_runtime::{Directories, Error, Finding, Limits, ReadOptions, Reader, Rule, dirs};

use super::{ReadAt, Share, Task, Work};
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

static ROWS: LazyLock<Map> = LazyLock::new(|| {
    let columns = [("from", "/UNB/0004"), ("issued", "/DTM[137]"), ("count", "QTY/6060")];
    Map::select(Some("LIN"), columns).unwrap().only(["ORDERS"])
});

struct Small<W>(W);

impl<W: Work> Work for Small<W> {
    const PART: u64 = 300;

    fn part(
        &self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        self.0.part(reader, out, report)
    }
}

/// Gives a few bytes at a time, and then perhaps fails.
#[derive(Default)]
struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    fails: bool,
    furthest: AtomicU64,
}

impl ReadAt for Trickle<'_> {
    fn read_at(&self, room: &mut [u8], offset: u64) -> io::Result<usize> {
        let rest = self.bytes.get(offset as usize..).unwrap_or_default();
        if rest.is_empty() && self.fails {
            return Err(io::Error::other("the disk has gone"));
        }
        let count = rest.take(self.step as u64).read(room)?;
        self.furthest.fetch_max(offset + count as u64, Relaxed);
        Ok(count)
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.read_at(room, self.furthest.load(Relaxed))
    }
}

impl Share for Trickle<'_> {
    fn share(&self) -> Option<&dyn ReadAt> {
        Some(self)
    }
}

struct Outcome {
    output: String,
    findings: Vec<(Finding, u64)>,
    /// The parts that were guessed rightly.
    guessed: Result<usize, String>,
}

#[derive(Clone, Copy)]
struct Setup<'a> {
    options: &'a ReadOptions,
    counts_repeats: bool,
    threads: usize,
    bytes: &'a [u8],
    step: usize,
    fails: bool,
}

impl<'a> Setup<'a> {
    fn new(options: &'a ReadOptions, input: &'a str) -> Self {
        let bytes = input.as_bytes();
        Self { options, counts_repeats: false, threads: 2, bytes, step: 100, fails: false }
    }

    fn run(self, work: impl Work) -> Outcome {
        let Self { options, counts_repeats, threads, bytes, step, fails } = self;
        let (mut output, mut findings) = (Vec::new(), Vec::new());
        let report = &mut |finding, times| {
            findings.push((finding, times));
            Ok(())
        };
        let input = &mut Trickle { bytes, step, fails, ..Trickle::default() };
        let task = Task { work: &Small(work), options, counts_repeats };
        let guessed = super::run(&task, (input, threads), &mut output, report);
        let guessed = guessed.map_err(|error| error.to_string());
        Outcome { output: String::from_utf8(output).unwrap(), findings, guessed }
    }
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

/// Returns the parts that were guessed rightly.
fn compare(shared: Setup<'_>) -> usize {
    let (alone, input) = (Setup { threads: 1, ..shared }, String::from_utf8_lossy(shared.bytes));
    let runs: [fn(Setup<'_>) -> Outcome; 4] =
        [|it| it.run(Check), |it| it.run(Json), |it| it.run(RawJson), |it| it.run(JsonRows(&ROWS))];
    for run in runs {
        let [ours, theirs] = [shared, alone].map(run);
        assert_same(ours.output.split('\n').collect(), theirs.output.split('\n').collect(), &input);
        assert_same(ours.findings, theirs.findings, &input);
        assert_eq!(ours.guessed.err(), theirs.guessed.err(), "{input}");
    }
    let counted = Setup { counts_repeats: true, ..shared }.run(Check);
    let guessed = counted.guessed.clone().unwrap_or(0);
    assert_same(tallied(counted), tallied(alone.run(Check)), &input);
    guessed
}

#[test]
fn the_parts_of_usual_input_are_guessed_rightly() {
    let (header, rest) = ORDER.split_at(ORDER.find("UNH").unwrap());
    let body = &rest[rest.find("BGM").unwrap()..rest.find("UNT").unwrap()];
    let count = body.matches('\'').count() + 2;
    let message = |at: usize| format!("UNH+{at}+ORDERS:1:1:ZZ'{body}UNT+{count}+{at}'");
    let group =
        |at: usize| format!("UNG+ORDERS+A+B+260309:0800+G{at}+ZZ+1:1'{}UNE+1+G{at}'", message(1));
    let long = |part: &dyn Fn(usize) -> String| {
        format!("{header}{}UNZ+100+R1'", (1..=100).map(part).collect::<String>())
    };
    for input in [ORDER.repeat(100), long(&message), long(&group)] {
        let guessed = compare(Setup { step: 1000, ..Setup::new(&options(), &input) });
        assert!(guessed > input.len() / 2000, "{guessed} of {input}");
    }
}

#[test]
fn faulty_input_comes_out_the_same() {
    let (options, mut rng) = (options(), fastrand::Rng::with_seed(9735));
    let profiled = with_profile(STRICT);
    let (order, faulty): (Vec<_>, Vec<_>) = (ORDER.lines().collect(), FAULTY.lines().collect());
    let mut guessed = 0;
    for round in 0..100 {
        let mut lines = vec![order[0]];
        for _ in 0..12 {
            lines.extend(match rng.u8(..[2, 8][round / 2 % 2]) {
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
        let fails = round % 5 == 0;
        let setup = Setup { threads, bytes, step, fails, ..Setup::new(&options, "") };
        guessed += compare(setup);
        if round / 3 % 3 == 2 {
            compare(Setup { options: &profiled, ..setup });
        }
    }
    assert!(guessed > 50, "{guessed}");
}

#[test]
fn a_message_may_be_larger_than_a_part_or_than_a_limit() {
    let huge = ORDER.replace("LIN+1'", &"LIN+1'QTY+999:1'".repeat(3000));
    let input = [ORDER, &huge, ORDER, &huge, ORDER].concat();
    compare(Setup::new(&options(), &input));
    let mut limits = Limits::default();
    limits.message_size = 5000;
    compare(Setup::new(&options().limits(limits), &input));
    limits.segment_size = 30;
    compare(Setup::new(&options().limits(limits), &input));
}

#[test]
fn a_fault_that_is_held_back_outlasts_its_part() {
    let order = ORDER.replacen("BUYER", &"B".repeat(36), 1);
    let input = order.replace("UNZ", "UNH+8+NOSUCH:1:1:ZZ'UNT+2+8'UNZ");
    let options = with_profile(LENIENT);
    let findings = Setup::new(&options, &input).run(Check).findings;
    assert!(findings.iter().any(|(finding, _)| finding.rule() == Rule::TooLong), "{findings:?}");
}

#[test]
fn a_closed_output_stops_all_threads() {
    let (options, input) = (options(), ORDER.repeat(2000));
    let task = Task { work: &Small(Json), options: &options, counts_repeats: false };
    let mut file = Trickle { bytes: input.as_bytes(), step: 100, ..Trickle::default() };
    let error = super::run(&task, (&mut file, 3), &mut &mut [0; 5000][..], &mut |_, _| Ok(()));
    assert_eq!(error.unwrap_err().io().map(io::Error::kind), Some(io::ErrorKind::WriteZero));
    assert!(file.furthest.into_inner() < input.len() as u64 / 2);
}
