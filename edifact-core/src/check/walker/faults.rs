//! What to say of a segment that is missing, out of place or one too many.

use super::Walker;
use crate::finding::{End, Finding, Subject, sentence};
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spec::{Entry, GroupSpec};
use crate::tag::Tag;

impl Walker {
    /// Reports what the innermost frame lacks before entry `end`.
    #[cold]
    pub(super) fn report_missing(&self, end: usize, faults: &mut Vec<Finding>) {
        let Some(frame) = self.frames.last() else { return };
        let lacking =
            (frame.rank_start(frame.index)..end).filter(|index| !self.has_seen(frame, *index));
        // The envelope has its say on trailers.
        let is_due = |entry: &&Entry| entry.mandatory && !matches!(entry.tag, Tag::UNT | Tag::UIT);
        for entry in lacking.map(|index| &frame.group.entries[index]).filter(is_due) {
            let (tag, name) = (entry.trigger.tag, entry.trigger.name);
            let with = with_qualifier(entry);
            let message = match entry.group {
                Some(_) => sentence!(
                    "mandatory group {} is missing: expected its {}{} ({}) before this",
                    entry.label(),
                    tag,
                    with,
                    name
                ),
                None => {
                    sentence!("mandatory segment {}{} ({}) is missing before this", tag, with, name)
                }
            };
            faults.push(Finding::new(Rule::MissingSegment, message).with_subject(Subject {
                tag: tag.into(),
                trail: self.trail(),
                end: End::Entry(entry),
            }));
        }
    }

    #[cold]
    pub(in crate::check) fn unexpected(&self, segment: Segment<'_>) -> Finding {
        fn has(group: &GroupSpec, tag: Tag) -> bool {
            group
                .entries
                .iter()
                .any(|entry| entry.group.map_or(entry.tag == tag, |group| has(group, tag)))
        }
        let (tag, root) = (segment.tag(), self.frames[0].group);
        let ahead = self.frames.iter().rev().flat_map(|frame| {
            (frame.index..)
                .zip(&frame.group.entries[frame.index..])
                .map(move |(index, entry)| (entry, self.has_seen(frame, index)))
        });
        let mut expected: Vec<String> = Vec::new();
        for (entry, is_seen) in ahead {
            let name = entry.trigger.tag.to_owned() + &with_qualifier(entry);
            if !(expected.contains(&name) || (is_seen && entry.max == 1)) {
                expected.push(name);
            }
            if entry.mandatory && !is_seen {
                break;
            }
        }
        let is_qualified =
            self.search(segment.packed_tag, |_| true).is_some_and(|step| !step.skips_mandatory);
        let found = match () {
            () if is_qualified => format!("{tag} with {} has no place here", segment.value(0, 0)),
            () if has(root, segment.packed_tag) => format!("{tag} has no place here"),
            () if root.name.is_empty() => format!("found {tag}"),
            () => format!("{tag} is not part of this message"),
        };
        let expected = match expected.len() {
            0 => "nothing more".to_owned(),
            1..=8 => expected.join(", "),
            _ => expected[..8].join(", ") + ", …",
        };
        Finding::new(Rule::UnexpectedSegment, sentence!("{}; expected {}", found, expected))
    }
}

#[cold]
pub(super) fn too_many(entry: &Entry) -> Finding {
    let rule = if entry.group.is_some() { Rule::TooManyGroups } else { Rule::TooManySegments };
    let times = if entry.max == 1 { "once".to_owned() } else { format!("{} times", entry.max) };
    let with = with_qualifier(entry);
    Finding::new(
        rule,
        sentence!("{}{} may occur only {} here, and this is one more", entry.label(), with, times),
    )
}

fn with_qualifier(entry: &Entry) -> String {
    entry.qualifier.map_or(String::new(), |qualifier| format!(" with {qualifier}"))
}
