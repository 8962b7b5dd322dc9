//! What changed between two releases. Groups are renumbered from one to the next, so entries are
//! matched by their tags and triggers, in order.

use std::collections::BTreeMap;

use super::words::{notes, status};
use crate::layout::{Content, Element, Field, Kind, Record};

/// The added or removed codes that are listed for one element.
const CODES_SHOWN: usize = 12;

pub(super) fn names(old: &[String], new: &[String]) -> Vec<String> {
    let only = |these: &[String], others: &[String], sign| -> Vec<String> {
        these
            .iter()
            .filter(|name| !others.contains(name))
            .map(|name| format!("{sign} {name}"))
            .collect()
    };
    [only(old, new, '-'), only(new, old, '+')].concat()
}

pub(super) fn entries(old: &Content, new: &Content) -> Vec<String> {
    let mut changes = Changes::default();
    changes.content(old, new);
    let sections = changes.0.into_values().filter(|lines| lines.len() > 1);
    sections.flat_map(|lines| std::iter::once(String::new()).chain(lines)).skip(1).collect()
}

/// For each entry, in the order of messages, segments, composites and elements: its heading and
/// what changed in it.
#[derive(Default)]
struct Changes(BTreeMap<(u8, String), Vec<String>>);

impl Changes {
    fn content(&mut self, old: &Content, new: &Content) {
        let (rank, tag, old_name, new_name) = match (old, new) {
            (Content::Element(old), Content::Element(new)) => (3, &new.tag, &old.name, &new.name),
            (Content::Record(old), Content::Record(new)) => {
                let rank = [Kind::Segment, Kind::Composite]
                    .iter()
                    .position(|kind| *kind == new.kind)
                    .map_or(0, |index| index as u8 + 1);
                (rank, &new.tag, &old.name, &new.name)
            }
            _ => return,
        };
        let key = (rank, tag.clone());
        if self.0.contains_key(&key) {
            return;
        }
        let was = if old_name.eq_ignore_ascii_case(new_name) {
            String::new()
        } else {
            format!(" (was \"{old_name}\")")
        };
        let mut lines = vec![format!("{tag}  {new_name}{was}")];
        match (old, new) {
            (Content::Element(old), Content::Element(new)) => element(old, new, &mut lines),
            (Content::Record(old), Content::Record(new)) => self.fields(old, new, "", &mut lines),
            _ => {}
        }
        self.0.insert(key, lines);
    }

    fn fields(&mut self, old: &Record, new: &Record, path: &str, lines: &mut Vec<String>) {
        let terms = |field: &Field| {
            if new.kind == Kind::Composite {
                status(field).to_string()
            } else {
                format!("{} {}", status(field), field.max)
            }
        };
        let label = |field: &Field| {
            format!("{path}{} {} at {}", field.tag(), field.title(), field.position)
        };
        // In a segment, an element that moves is another element to whoever reads the position.
        let is_positional = new.kind.holds_values();
        for pair in align(&old.fields, &new.fields, is_positional) {
            match pair {
                (Some(old), None) => lines.push(format!("  - {}", label(old))),
                (None, Some(new)) => lines.push(format!("  + {}, {}", label(new), terms(new))),
                (Some(old), Some(new)) => {
                    let renumbered = (old.tag() != new.tag()).then(|| format!("was {}", old.tag()));
                    let changed = (terms(old) != terms(new))
                        .then(|| format!("{} → {}", terms(old), terms(new)));
                    let what: Vec<String> = renumbered.into_iter().chain(changed).collect();
                    lines.extend(
                        (!what.is_empty())
                            .then(|| format!("  ~ {}: {}", label(new), what.join(", "))),
                    );
                    match old.group().zip(new.group()) {
                        Some((old, group)) => {
                            self.fields(old, group, &format!("{path}{}/", new.tag()), lines)
                        }
                        None => self.content(&old.content, &new.content),
                    }
                }
                (None, None) => {}
            }
        }
        let [old, new] = [old, new].map(|record| notes(record).collect::<Vec<_>>());
        lines.extend(names(&old, &new).iter().map(|line| format!("  {line}")));
    }
}

fn element(old: &Element, new: &Element, lines: &mut Vec<String>) {
    lines
        .extend((old.format != new.format).then(|| format!("  ~ {} → {}", old.format, new.format)));
    for (these, others, sign) in [(old, new, '-'), (new, old, '+')] {
        let only = these
            .codes
            .iter()
            .filter(|code| others.codes.iter().all(|other| other.value != code.value));
        let only: Vec<&str> = only.map(|code| code.value.as_str()).collect();
        // A removed code can break a mapping, so all of those are listed.
        let shown = if sign == '+' { only.len().min(CODES_SHOWN) } else { only.len() };
        let more = if shown < only.len() {
            format!(" and {} more", only.len() - shown)
        } else {
            String::new()
        };
        lines.extend(
            (shown > 0).then(|| format!("  {sign} codes {}{more}", only[..shown].join(" "))),
        );
    }
}

/// Pairs up the longest sequence that the two lists share.
fn align<'f>(
    old: &'f [Field],
    new: &'f [Field],
    is_positional: bool,
) -> Vec<(Option<&'f Field>, Option<&'f Field>)> {
    let key = |field: &'f Field| {
        field.group().map_or((false, field.tag()), |group| (true, group.fields[0].tag()))
    };
    let matches = |i: usize, j: usize| key(&old[i]) == key(&new[j]) && (i == j || !is_positional);
    let mut shared = vec![vec![0; new.len() + 1]; old.len() + 1];
    for (i, j) in (0..old.len()).rev().flat_map(|i| (0..new.len()).rev().map(move |j| (i, j))) {
        shared[i][j] = if matches(i, j) {
            shared[i + 1][j + 1] + 1
        } else {
            shared[i + 1][j].max(shared[i][j + 1])
        };
    }
    let (mut i, mut j, mut pairs) = (0, 0, Vec::new());
    while i < old.len() || j < new.len() {
        let (takes_old, takes_new) = match () {
            () if i == old.len() || j == new.len() => (i < old.len(), j < new.len()),
            () if matches(i, j) => (true, true),
            () => (shared[i + 1][j] >= shared[i][j + 1], shared[i + 1][j] < shared[i][j + 1]),
        };
        pairs.push((old.get(i).filter(|_| takes_old), new.get(j).filter(|_| takes_new)));
        (i, j) = (i + usize::from(takes_old), j + usize::from(takes_new));
    }
    pairs
}
