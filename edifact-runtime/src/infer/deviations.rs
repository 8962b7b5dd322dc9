//! From what is found in a sample to the clause that lets it pass.

use std::collections::{BTreeMap, BTreeSet};

use super::paths;
use super::usage::{Count, Placed};
use crate::service::v4;
use crate::spec::{GroupSpec, SegmentSpec};
use crate::{Edifact, Finding, Rule, Segment, dirs};

/// Samples with more than these for one message do not follow its directory.
const MAX_DEVIATIONS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Max,
    Status,
    /// With the class of the format.
    Format(&'static str),
    Codes,
    Allow(Rule),
}

#[derive(Debug, Default)]
pub(super) struct Deviation {
    pub(super) count: Count,
    /// The most repeats, or the longest value.
    pub(super) size: usize,
    pub(super) codes: BTreeSet<String>,
}

/// By path.
#[derive(Debug, Default)]
pub(super) struct Deviations(pub(super) BTreeMap<(String, Kind), Deviation>);

/// One case of a deviation.
#[derive(Debug)]
pub(super) struct Case {
    pub(super) path: String,
    pub(super) kind: Kind,
    pub(super) size: usize,
    pub(super) code: Option<String>,
}

impl Case {
    pub(super) fn new(path: String, kind: Kind) -> Self {
        Self { path, kind, size: 0, code: None }
    }

    /// For a finding on the segment at `path`.
    pub(super) fn of(
        finding: &Finding,
        path: &str,
        segment: Segment<'_>,
        spec: &SegmentSpec,
    ) -> Self {
        let (rule, spot) = (finding.rule(), finding.spot());
        // The surplus has no path of its own.
        let cell = paths::cell(spec, spot)
            .filter(|_| !matches!(rule, Rule::ExtraElement | Rule::Dependency));
        let Some(cell) = cell else { return Self::new(path.to_owned(), Kind::Allow(rule)) };
        let case = Self::new(format!("{path}/{}", paths::cell_path(spec, cell)), Kind::Allow(rule));
        let is_simple = cell.1.is_some() || spec.items[cell.0].composite.is_none();
        let value =
            segment.values().find(|value| value.spot().overlaps(spot)).filter(|_| is_simple);
        let element = value.and_then(|it| spec.element(it.element(), it.component()));
        match (rule, value.zip(element)) {
            (Rule::MissingElement, _) => Self { kind: Kind::Status, ..case },
            (Rule::TooLong, Some((value, element))) if value.len() <= u16::MAX.into() => {
                let format = element.format.to_string();
                let class = ["an", "a", "n"].into_iter().find(|it| format.starts_with(it));
                Self {
                    kind: Kind::Format(class.unwrap_or("an")),
                    size: value.chars().count(),
                    ..case
                }
            }
            (Rule::UnknownCode, Some((value, element))) if paths::is_code(element, &value) => {
                Self { kind: Kind::Codes, code: Some(value.to_string()), ..case }
            }
            _ => case,
        }
    }
}

impl Deviations {
    /// Returns whether the profile must say more for it.
    pub(super) fn add(&mut self, Case { path, kind, size, code }: Case, message: u64) -> bool {
        let key = (path, kind);
        let is_new = !self.0.contains_key(&key);
        if is_new && (self.0.len() == MAX_DEVIATIONS || !can_be_said(&key)) {
            return false;
        }
        let known = self.0.entry(key).or_default();
        known.count.add(message, message);
        let has_grown = size > known.size;
        known.size = known.size.max(size);
        code.is_some_and(|code| known.codes.insert(code)) || is_new || has_grown
    }
}

/// A profile cannot allow every rule, nor in every place.
fn can_be_said((path, kind): &(String, Kind)) -> bool {
    let Kind::Allow(rule) = kind else { return true };
    let is_not_ours = matches!(rule, Rule::NoDirectory | Rule::MissingSegment);
    !is_not_ours && dirs::Profile::parse("", format!("{path} allow {rule}")).is_ok()
}

/// The spec by which profiles name the values of a header or a trailer.
pub(super) fn envelope_spec(tag: &str) -> Option<&'static SegmentSpec> {
    let nodes =
        [v4::Unb::NODE, v4::Ung::NODE, v4::Unh::NODE, v4::Unt::NODE, v4::Une::NODE, v4::Unz::NODE];
    nodes.into_iter().map(|node| node.trigger()).find(|spec| spec.tag == tag)
}

/// The mandatory entries that an occurrence of a group lacks. The trails of its segments lead into
/// it at `level`.
pub(super) fn lacking(
    group: &GroupSpec,
    segments: &[Placed],
    level: usize,
    above: &str,
) -> Vec<Case> {
    let path = |index| format!("{above}{}", paths::entry_step(group, index));
    let (mut cases, mut seen) = (Vec::new(), vec![0]);
    for part in segments[1..].chunk_by(|_, next| next.depth > level) {
        let Some(&(index, entry)) = part[0].trail.get(level) else { continue };
        seen.push(index);
        let inner = entry.group.map(|inner| lacking(inner, part, level + 1, &(path(index) + "/")));
        cases.extend(inner.into_iter().flatten());
    }
    let lacks = |index: &usize| group.entries[*index].mandatory && !seen.contains(index);
    cases
        .extend((0..group.entries.len()).filter(lacks).map(|it| Case::new(path(it), Kind::Status)));
    cases
}
