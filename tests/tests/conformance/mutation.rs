//! For each real guide: messages that follow it draw no finding, and each fault that it can state
//! draws the right one. Both are built from the XML, and checked with all guides in one folder.

mod guide;

use std::collections::BTreeMap;
use std::path::Path;

use edifact_runtime::Directories;
use edifact_runtime::spec::Entry;
use serde_json::Value;

use self::guide::{Item, Part, Segment, dated};
use crate::{edifact, shared, succeed, text};

/// Each guide with its message and release.
pub(crate) const GUIDES: [[&str; 3]; 9] = [
    ["rebuilt/contrl-2.0b", "CONTRL", "untdid/d18a"],
    ["rebuilt/invoic-2.8e", "INVOIC", "more-releases/d06a"],
    ["rebuilt/mscons-2.4c", "MSCONS", "untdid/d04b"],
    ["rebuilt/orders-1.4b", "ORDERS", "more-releases/d09b"],
    ["rebuilt/ordrsp-1.4a", "ORDRSP", "more-releases/d10a"],
    ["rebuilt/utilmd-g1.0a", "UTILMD", "more-releases/d11a"],
    ["utilts-1.1c", "UTILTS", "untdid/d18a"],
    ["utilts-1.1d-with-envelope", "UTILTS", "untdid/d18a"],
    ["utilts-1.1d-with-una", "UTILTS", "untdid/d18a"],
];

/// A kind of message, and the rules of which it must break one.
type Kind = (&'static str, &'static [&'static str]);

const SOUND: Kind = ("sound", &[]);
const LACKS_SEGMENT: Kind =
    ("lacks a segment", &["profile-required", "missing-segment", "empty-envelope"]);
const REPEATS: Kind = ("one too many", &["profile-format", "too-many-segments", "too-many-groups"]);
const UNLISTED: Kind = ("unlisted segment", &["profile-not-used"]);
const LACKS_VALUE: Kind = ("lacks a value", &["profile-required", "missing-element"]);
const UNUSED: Kind = ("unused value", &["profile-not-used", "extra-element"]);
const CODE: Kind = ("other code", &["profile-code", "unsupported-syntax"]);
const LONG: Kind = ("too long", &["profile-format", "too-long"]);
const SHORT: Kind = ("too short", &["profile-format", "too-short"]);
const CLASS: Kind = ("wrong characters", &["profile-format", "invalid-number", "not-alphabetic"]);

struct Case {
    kind: Kind,
    /// It changes a segment that has variants beside it. Taken for one of those, it may break
    /// another rule first.
    may_stray: bool,
    interchange: String,
}

struct Cases<'g> {
    top: &'g [Part],
    all: Vec<Case>,
}

/// One occurrence with what is required.
fn least(part: &Part) -> Vec<Segment> {
    match part.parts.is_empty() {
        true => vec![part.segment(false)],
        false => part.parts.iter().filter(|it| it.is_required).flat_map(least).collect(),
    }
}

/// What is required, with `own` in place of the part at the end of a way.
fn around(parts: &[Part], way: &[usize], own: &[Segment]) -> Vec<Segment> {
    let each = parts.iter().enumerate().map(|(index, part)| match way {
        [last] if *last == index => own.to_vec(),
        [first, rest @ ..] if *first == index => around(&part.parts, rest, own),
        _ if part.is_required => least(part),
        _ => Vec::new(),
    });
    each.flatten().collect()
}

fn interchange(mut segments: Vec<Segment>) -> String {
    let line = |(tag, elements): &Segment| {
        let elements = elements.iter().map(|it| it.join(":").trim_end_matches(':').to_owned());
        let text = [tag.clone()].into_iter().chain(elements).collect::<Vec<_>>().join("+");
        format!("{}'", text.trim_end_matches('+'))
    };
    let (unb, reference) = match segments[0].0 == "UNB" {
        true => (line(&segments[0]), segments.remove(0).1[4][0].clone()),
        false => ("UNB+UNOC:3+A+B+260101:1200+R'".to_owned(), "R".to_owned()),
    };
    let (count, number) = (segments.len() + 1, &segments[0].1[0][0]);
    let body: String = segments.iter().map(line).collect();
    format!("{unb}{body}UNT+{count}+{number}'UNZ+1+{reference}'")
}

impl Cases<'_> {
    fn add(&mut self, kind: Kind, way: &[usize], own: &[Segment], may_stray: bool) {
        let interchange = interchange(around(self.top, way, own));
        self.all.push(Case { kind, may_stray, interchange });
    }

    /// `listed` has the rows of the directory's table on this level.
    fn of_group(&mut self, parts: &[Part], above: &[usize], has_variants: bool, listed: &[Entry]) {
        let position = |row: &Entry| row.position.parse::<u32>().unwrap();
        for (index, part) in parts.iter().enumerate() {
            let (way, once) = ([above, &[index]].concat(), least(part));
            let is_first = part.tag == "UNB" || part.tag == "UNH" || index == 0;
            let has_variants = (is_first && has_variants)
                || parts.iter().filter(|other| other.tag == part.tag).count() > 1;
            if part.is_required && !is_first {
                self.add(LACKS_SEGMENT, &way, &[], false);
            }
            if part.max <= 100 && !is_first {
                self.add(REPEATS, &way, &vec![once.clone(); part.max + 1].concat(), false);
            }
            // The directory's maximum holds for all variants together.
            let times = if has_variants { part.max.min(2) } else { part.max.min(100) };
            self.add(SOUND, &way, &vec![once.clone(); times].concat(), false);
            let next = parts.get(index + 1).map_or(u32::MAX, |next| next.position);
            let skipped =
                listed.iter().filter(|row| (part.position + 1..next).contains(&position(row)));
            for row in skipped.filter(|row| row.trigger.tag != "UNT" && part.tag != "UNB") {
                let unlisted = (row.trigger.tag.to_owned(), vec![vec!["Q".to_owned()]]);
                // An open group takes the segment, if it has a place for it.
                self.add(
                    UNLISTED,
                    &way,
                    &[once.clone(), vec![unlisted]].concat(),
                    !part.parts.is_empty(),
                );
            }
            match listed.iter().find(|row| row.label() == part.tag).and_then(|row| row.group) {
                Some(group) => self.of_group(&part.parts, &way, has_variants, group.entries),
                None => self.of_segment(part, &way, has_variants),
            }
        }
    }

    fn of_segment(&mut self, part: &Part, way: &[usize], has_variants: bool) {
        let full = part.segment(true);
        self.add(SOUND, way, std::slice::from_ref(&full), false);
        let mut change = |kind, element: usize, component: Option<usize>, value: String| {
            let mut segment = full.clone();
            let is_key = has_variants
                && part
                    .items
                    .get(element)
                    .is_some_and(|it| it.values().iter().any(|it| !it.codes.is_empty()));
            segment.1.resize(segment.1.len().max(element + 1), Vec::new());
            let values = &mut segment.1[element];
            values.resize(values.len().max(component.unwrap_or(0) + 1), String::new());
            match component {
                Some(component) => values[component] = value,
                None => values.fill(value),
            }
            self.add(kind, way, &[if kind == SOUND { dated(segment) } else { segment }], is_key);
        };
        change(UNUSED, part.items.len(), Some(0), "1".to_owned());
        for (element, item) in part.items.iter().enumerate() {
            if !item.is_used {
                change(UNUSED, element, Some(0), item.values()[0].filler(1));
                continue;
            }
            change(UNUSED, element, Some(item.values().len()), "1".to_owned());
            if item.is_required && !selects_guide(&part.tag, &item.tag) {
                change(LACKS_VALUE, element, None, String::new());
            }
            // A composite without its only value is not sent at all.
            let is_alone = item.values().iter().filter(|it| it.is_used).count() == 1;
            for (component, value) in item.values().iter().enumerate() {
                let changes = changes(value, is_alone).into_iter();
                for (kind, text) in changes.filter(|_| !selects_guide(&part.tag, &value.tag)) {
                    change(kind, element, Some(component), text);
                }
            }
        }
    }
}

/// With another type or version, a message is not for this guide.
fn selects_guide(segment: &str, tag: &str) -> bool {
    segment == "UNH" && matches!(tag, "S009" | "0065" | "0057")
}

/// Other texts for a value.
fn changes(value: &Item, is_alone: bool) -> Vec<(Kind, String)> {
    let length = value.length();
    if !value.is_used {
        return vec![(UNUSED, value.filler(1))];
    }
    let mut all: Vec<_> = value.codes.iter().map(|code| (SOUND, code.clone())).collect();
    if value.is_required && !is_alone {
        all.push((LACKS_VALUE, String::new()));
    }
    if let Some(code) = value.codes.first() {
        all.push((CODE, value.filler(code.len())));
        return all;
    }
    all.push((LONG, value.filler(length + 1)));
    all.extend(
        (!value.format.contains("..") && length > 1).then(|| (SHORT, value.filler(length - 1))),
    );
    let wrong = if value.format.starts_with('n') { "Q" } else { "8" };
    all.extend((!value.format.starts_with("an")).then(|| (CLASS, wrong.repeat(length))));
    all
}

/// The rules that each case breaks.
fn broken_rules(cases: &[Case], release: &str, profiles: &Path) -> Vec<Vec<String>> {
    let input: String = cases.iter().flat_map(|case| [&case.interchange, "\n"]).collect();
    let profiles = profiles.to_str().unwrap();
    let arguments = ["validate", "--format", "json", "--dir", release, "--profile", profiles];
    let mut rules = vec![Vec::new(); cases.len()];
    for line in text(&edifact(&arguments, input.as_bytes()).stdout).lines() {
        let finding: Value = serde_json::from_str(line).unwrap();
        let own = &mut rules[finding["line"].as_u64().unwrap() as usize - 1];
        own.push(finding["rule"].as_str().unwrap().to_owned());
    }
    rules
}

#[test]
#[ignore = "needs the reference material"]
fn every_planted_fault_is_found() {
    let folder = tempfile::tempdir().unwrap();
    // Of two files with the same guide, the later takes the place of the earlier.
    let import = |name: &str| {
        let file = name.trim_start_matches("rebuilt/").split("-with-").next().unwrap();
        let file = folder.path().join(format!("{file}.profile"));
        std::fs::write(
            &file,
            succeed(&["dirs", "import", &shared(&format!("guides/{name}.xml"))], b""),
        )
        .unwrap();
        file.to_str().unwrap().to_owned()
    };
    GUIDES.iter().for_each(|[name, ..]| _ = import(name));
    let (mut counts, mut failures) = (BTreeMap::<_, [usize; 2]>::new(), Vec::new());
    for [name, message, release] in GUIDES {
        let release = shared(&format!("{release}.zip"));
        let report = text(&succeed(&["dirs", "check", &release, "--profile", &import(name)], b""));
        assert!(report.ends_with("0 errors, 0 warnings\n"), "{report}");
        let top =
            guide::parts(&std::fs::read_to_string(shared(&format!("guides/{name}.xml"))).unwrap());
        let directories = Directories::new();
        directories.add(if message == "CONTRL" { "contrl-v3" } else { &release }).unwrap();
        let number = if message == "CONTRL" { "D:3" } else { &release[release.len() - 7..][..3] };
        let mut cases = Cases { top: &top, all: Vec::new() };
        cases.of_group(&top, &[], false, directories.spec(message, number).unwrap().body.entries);
        // Without its optional qualifier, a variant may be a sound one of another.
        let sound: Vec<_> = cases
            .all
            .iter()
            .filter(|it| it.kind == SOUND)
            .map(|it| it.interchange.clone())
            .collect();
        cases
            .all
            .retain(|it| it.kind == SOUND || !(it.may_stray && sound.contains(&it.interchange)));
        for (case, rules) in cases.all.iter().zip(broken_rules(&cases.all, &release, folder.path()))
        {
            let (kind, expected) = case.kind;
            let is_right = rules.iter().any(|rule| expected.contains(&&**rule));
            let has_strayed = !is_right && case.may_stray && !rules.is_empty();
            let count = counts.entry(kind).or_default();
            *count = [count[0] + 1, count[1] + usize::from(has_strayed)];
            if !if case.kind == SOUND { rules.is_empty() } else { is_right || has_strayed } {
                failures.push(format!("{name}, {kind}: {rules:?} in {}", case.interchange));
            }
        }
    }
    println!("For each kind, the messages, and those that broke another rule: {counts:?}");
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
    assert_eq!(counts.len(), 10);
}
