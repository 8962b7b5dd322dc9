//! What must hold for any input at all. The properties and the fuzz targets both assert these.

use std::sync::LazyLock;

use edifact_core::internal;
use edifact_dirs::{Directory, Profile};
use edifact_runtime::contrl::Acknowledger;
use edifact_runtime::json::MapWriter;
use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{
    Directories, Finding, Header, Parser, ReadOptions, Reader, Rewriter, Rule, Sampler, Scope,
    Step, WriteOptions,
};
use edifact_runtime::{json, show};
use serde_json::Value;

use crate::{INVOICE, findings, guide, guide_directories, segments};

static GUIDE: LazyLock<Directories> = LazyLock::new(guide_directories);

fn options() -> ReadOptions {
    ReadOptions::new().directories(GUIDE.clone())
}

/// What a parser makes of an input that comes in pieces of `size` bytes. All that it enters, it
/// leaves.
fn transcript(input: &[u8], size: usize, options: &ReadOptions) -> Vec<String> {
    let (mut parser, mut lines, mut octets) = (Parser::new(options), Vec::new(), Vec::new());
    let mut open = Vec::new();
    for piece in input.chunks(size).chain([&[][..]]) {
        if piece.is_empty() {
            parser.finish()
        } else {
            parser.feed(piece)
        }
        while let Some(step) = parser.next_step().expect("the guide is sound") {
            match step {
                Step::Enter(scope, _) => open.push(scope),
                Step::Leave(scope) => assert_eq!(open.pop(), Some(scope)),
                Step::Segment(segment, place) => {
                    let groups = open.iter().filter(|it| matches!(it, Scope::SegmentGroup(_)));
                    assert!(place.trail().is_empty() || place.groups().count() == groups.count());
                    lines.push(format!("{} {} {segment}", place.offset(), open.len()))
                }
                Step::Finding(finding) => lines.push(format!("{} {finding}", finding.offset())),
                Step::Object(more) => octets.extend(more),
                _ => {}
            }
        }
    }
    assert_eq!(open.pop(), None);
    lines.push(format!("{:?}", octets as Vec<u8>));
    lines
}

/// Neither the scanner, the size of the pieces nor the way of asking changes anything.
pub fn reading_is_deterministic(input: &[u8], size: usize) {
    let whole = transcript(input, usize::MAX, &options());
    assert_eq!(
        whole,
        transcript(input, usize::MAX, &internal::with_reference_engine(options())),
        "plain"
    );
    plans_change_nothing(input, &options());
    assert_eq!(whole, transcript(input, size.max(1), &options()), "in pieces of {size}");
    let (mut reader, mut skimmed) = (Reader::new(input), Vec::new());
    while let Some(outcome) = reader.next_segment().transpose() {
        skimmed.extend(outcome.map(|segment| segment.to_string()));
    }
    assert_eq!(skimmed, segments(input), "without events");
}

/// The compiled plans give the findings and the JSON that the plain checker and writer give.
pub fn plans_change_nothing(input: &[u8], options: &ReadOptions) -> Vec<Finding> {
    let [(json, findings), (plain_json, plain_findings)] =
        [options.clone(), internal::with_reference_engine(options.clone())].map(|options| {
            let (reader, mut json, mut findings) =
                (Reader::with_options(input, &options), Vec::new(), Vec::new());
            let outcome = json::write_messages(reader, &mut json, |it| findings.push(it));
            ((String::from_utf8(json).expect("JSON is text"), outcome.is_ok()), findings)
        });
    for at in 0..findings.len().max(plain_findings.len()) {
        assert_eq!(findings.get(at), plain_findings.get(at));
    }
    assert_eq!(json, plain_json);
    findings
}

/// Rewriting an input without errors keeps all its values.
pub fn rewriting_keeps_values(input: &[u8]) {
    let mut output = Vec::new();
    let outcome = Rewriter::new().rewrite(Reader::new(input), &mut output, drop);
    if !findings(input, &ReadOptions::new()).iter().any(|finding| finding.is_error()) {
        outcome.expect("what is sound can be written");
        assert_eq!(segments(input), segments(&output));
    }
}

/// Typed reading refuses what checking finds an error in and gives the same JSON, and every reply
/// checks clean.
pub fn consumers_agree(input: &[u8]) {
    let reader = || Reader::with_options(input, &options());
    let has_error = findings(input, &options()).iter().any(|finding| finding.is_error());
    let typed: Vec<_> = Reader::new(input).messages::<guide::AnyMessage>().collect();
    let is_refused = typed.iter().any(Result::is_err);
    assert!(is_refused || !has_error, "typed reading missed an error");
    for answer in Acknowledger::new().answer(reader()).expect("a slice can be read") {
        let faults = answer.reply.map_or(Vec::new(), |reply| findings(reply, &ReadOptions::new()));
        assert!(!faults.iter().any(|finding| finding.is_error()), "{faults:?}");
    }
    let (mut text, mut lines) = (Vec::new(), Vec::new());
    show::write_text(reader(), &mut text, false).expect("any input can be shown");
    let text = String::from_utf8(text).expect("the tree is text");
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'));
    json::write_raw(reader(), &mut lines, drop).expect("any input has raw JSON");
    json::write_messages(reader(), &mut lines, drop).expect("any input has JSON");
    let lines = lines.split(|byte| *byte == b'\n').filter(|line| !line.is_empty());
    let lines = lines.map(|line| serde_json::from_slice::<Value>(line).expect("each line is JSON"));
    let named: Vec<Value> = lines.filter_map(|line| line.get("message").cloned()).collect();
    if !is_refused {
        let serialized = typed.iter().flatten().map(|it| serde_json::to_value(it).expect("JSON"));
        assert_eq!(named, serialized.collect::<Vec<_>>());
    }
}

/// What is written from JSON checks clean.
pub fn json_is_checked(input: &[u8]) {
    let (mut output, written) = (Vec::new(), WriteOptions::new().directories(GUIDE.clone()));
    if json::read_messages(input, &mut output, &written, drop).is_ok_and(|is_sound| is_sound) {
        let is_fault = |finding: &&edifact_runtime::Finding| {
            finding.is_error() && finding.rule() != Rule::NotEdifact
        };
        assert_eq!(findings(&output, &options()).iter().find(is_fault), None);
    }
}

/// A table is refused with a place, or else can be used.
pub fn table_is_refused_or_usable(text: &[u8]) {
    let outcome = Directory::parse("table.txt", text).and_then(|mut directory| {
        directory.check()?;
        Ok(directory)
    });
    match outcome {
        Ok(mut directory) => {
            serde_json::from_str::<Value>(&directory.to_json().expect("it is checked"))
                .expect("JSON");
            for name in directory.message_names().expect("it is checked") {
                directory.diagram(&name, None).expect("it is checked");
            }
        }
        Err(error) => assert!(error.to_string().contains("table.txt"), "{error}"),
    }
}

/// A profile is refused with a place, or else fits the example guide.
pub fn profile_is_refused_or_usable(text: &[u8]) {
    let mut directory = Directory::open("example-guide").expect("the guide is built in");
    match Profile::parse("partner.profile", text)
        .and_then(|profile| profile.check(&mut directory).map(|_| profile))
    {
        Ok(profile) => {
            _ = directory.diagram("INVOIC", Some(&profile));
            _ = directory.guide("INVOIC", Some(&profile));
            // Nothing is left over from one interchange for the next.
            let input = INVOICE.repeat(3);
            let found = plans_change_nothing(input.as_bytes(), &options().profile(profile.into()));
            let messages: Vec<&str> = found.iter().map(|finding| finding.message()).collect();
            let mut rounds = messages.chunks((messages.len() / 3).max(1));
            assert!(rounds.next().is_none_or(|first| rounds.all(|it| it == first)), "{messages:?}");
        }
        Err(error) => assert!(!error.diagnostics().is_empty(), "{error}"),
    }
}

/// A sample of a profile draws no finding under it. Returns whether there is one.
pub fn sample_meets_its_profile(text: &[u8]) -> bool {
    let Ok(profile) = Profile::parse("partner.profile", text) else { return false };
    let directory = Directory::open("example-guide").expect("the guide is built in");
    let sampler = Sampler::new(directory, "INVOIC", Some(profile.clone()));
    let sample = sampler.and_then(|it| it.interchange(text.len() as u64, Default::default()));
    let found = |sample| findings(sample, &options().profile(profile.into()));
    sample.map(found).inspect(|found| assert!(found.is_empty(), "{found:?}")).is_ok()
}

/// A map is refused with a place,, or else runs on any input and has a schema. What it writes
/// checks clean.
pub fn map_is_refused_or_usable(text: &[u8]) {
    let map = match Map::parse("partner.map", text) {
        Ok(map) => map,
        Err(error) => return assert!(error.to_string().contains("partner.map"), "{error}"),
    };
    serde_json::from_str::<Value>(&json::map_schema(&map)).expect("a schema is JSON");
    let (lines, mut written) = (rows(&map), Vec::new());
    let options = WriteOptions::new().directories(GUIDE.clone()).as_release("1:1");
    let Ok(mut writer) = MapWriter::new(&mut written, &map, &Header::new("A", "B", "1"), &options)
    else {
        return;
    };
    writer.write(&lines[..], drop).expect("a slice can be read");
    if writer.finish().is_ok_and(|is_sound| is_sound) {
        assert_eq!(findings(&written, &self::options()).iter().find(|it| it.is_error()), None);
    }
}

fn rows(map: &Map) -> Vec<u8> {
    let (mut lines, reader) = (Vec::new(), Reader::with_options(INVOICE.as_bytes(), &options()));
    json::write_rows(&mut Mapper::new(map), reader, &mut lines, drop).expect("a slice can be read");
    lines
}

/// A selection and a tree refuse the same paths, and find the same values at the others.
pub fn path_is_refused_or_usable(text: &[u8]) {
    let path = String::from_utf8_lossy(text);
    let mut trees = Reader::with_options(INVOICE.as_bytes(), &options()).trees();
    let mut tree = trees.next().expect("it has a message").expect("that is sound");
    // A tree leaves its trailer to the writer.
    if let Some(values) = tree.get_all(&path).ok().filter(|_| !path.contains("UNT"))
        && let Ok(map) = Map::select(None, [("all", format!("each {path}"))])
    {
        let row: Value = serde_json::from_slice(&rows(&map)).expect("one row");
        let selected = row["all"].as_array().into_iter().flatten().filter_map(Value::as_str);
        assert_eq!(values, selected.collect::<Vec<_>>());
    }
    if let Ok(map) = Map::select(Some(&path), [("number", "/BGM/1004")]) {
        let count = rows(&map).iter().filter(|byte| **byte == b'\n').count();
        assert!(path.contains("UNT") || count == tree.each(&path).map_or(0, |nodes| nodes.len()));
    }
    _ = tree.set(&path, "1").map(|()| tree.check());
}

/// A guide is refused by name, or else gives a profile without a control character.
pub fn guide_is_refused_or_imported(xml: &[u8]) {
    match edifact_dirs::Import::parse("guide.xml", xml) {
        Ok(import) => {
            assert!(!import.profile.contains(|c: char| c.is_control() && c != '\n'));
            profile_is_refused_or_usable(import.profile.as_bytes());
        }
        Err(error) => assert!(error.to_string().contains("guide.xml"), "{error}"),
    }
}

/// A draft leaves no error in the body of a whole message that it was made from.
pub fn samples_meet_their_draft(sample: &[u8]) {
    match edifact_runtime::infer::draft(&[sample], &options()) {
        Ok(draft) => {
            let is_own = |rule: Rule| rule.name().starts_with("profile-") || rule == Rule::TooLong;
            let is_whole = !findings(sample, &options()).iter().any(|it| {
                it.rule() == Rule::MissingSegment && it.segment() == Some("UNT")
                    || matches!(it.rule(), Rule::UnterminatedSegment | Rule::InvalidTag)
            });
            let left = draft.findings.iter().find(|(_, it)| it.is_error() && is_own(it.rule()));
            assert!(!is_whole || left.is_none(), "{left:?}\n{}", draft.profile);
        }
        Err(error) => assert!(error.directory().is_none(), "{error}"),
    }
}
