//! The path that works and is most like one that does not.

use std::cmp::Reverse;

use super::entries::{tag_of, trigger};
use super::{HEADERS, Resolver};
use crate::directory::service_segment;
use crate::layout::{Kind, Record};
use crate::model::path::{Path, Prefix, Step};

/// The costs of turning one path into another. A forgotten group is the likeliest mistake, and
/// then a slip of one key.
const ADDED_STEP: usize = 2;
const CHANGED_CHARACTER: usize = 3;
const DROPPED_STEP: usize = 7;
const OTHER_TAG: usize = 9;

/// How many of the likest are tried.
const TRIED: usize = 40;

/// The tags of a path that the table has.
struct Known {
    tags: Vec<String>,
    prefix: Prefix,
    /// How often its outermost entry may occur. Of equals, the line items are likeliest.
    max: u32,
}

impl Resolver<'_> {
    pub(super) fn nearest(&self, wanted: &Path) -> Option<Path> {
        let mut known = Vec::new();
        if wanted.prefix != Prefix::Root {
            list(self.base(), &mut Vec::new(), Prefix::None, 0, &mut known);
        }
        if let Kind::Message(_) = self.table.kind {
            let is_rooted = wanted.prefix == Prefix::Root || !self.base.is_empty();
            let prefix = if is_rooted { Prefix::Root } else { Prefix::None };
            if is_rooted {
                list(self.table, &mut Vec::new(), prefix, 0, &mut known);
            }
            for header in HEADERS.into_iter().filter_map(service_segment) {
                list(&header, &mut vec![header.tag.clone()], prefix, 1, &mut known);
            }
        }
        let mut ranked: Vec<_> =
            known.iter().map(|known| (aligned(wanted, known), known)).collect();
        ranked.sort_by_key(|((cost, _), known)| {
            (
                cost + usize::from(known.prefix != wanted.prefix),
                Reverse(known.max),
                gap(wanted, known),
            )
        });
        ranked.into_iter().take(TRIED).find_map(|((_, steps), known)| {
            let bare = steps.iter().map(|step| Step::plain(&step.tag.value, &step.tag.origin));
            let unpicked = steps.iter().map(|step| Step { pick: None, ..step.clone() });
            [steps.clone(), unpicked.collect(), bare.collect()].into_iter().find_map(|steps| {
                let path = Path { prefix: known.prefix, steps, origin: wanted.origin.clone() };
                let mut found = self.candidates(&path).ok()?;
                Some(if found.len() > 1 {
                    Path { steps: found.swap_remove(0).steps, ..path }
                } else {
                    path
                })
            })
        })
    }
}

/// Lists the paths to all that lies within `record`, which `tags` lead to.
fn list(record: &Record, tags: &mut Vec<String>, prefix: Prefix, max: u32, known: &mut Vec<Known>) {
    let mut add = |more: &[&str]| {
        let tags = tags.iter().map(String::as_str).chain(more.iter().copied());
        known.push(Known { tags: tags.map(str::to_owned).collect(), prefix, max });
    };
    let segment = match record.kind {
        Kind::Message(_) => None,
        _ => Some(trigger(record).map_or(record, |first| first)),
    };
    for field in segment.iter().flat_map(|segment| &segment.fields) {
        add(&[field.tag()]);
        let components = field.record().map_or(&[][..], |composite| &composite.fields);
        for run in components.chunk_by(|a, b| a.tag() == b.tag()) {
            add(&[run[0].tag()]);
            add(&[field.tag(), run[0].tag()]);
        }
    }
    for field in record.fields.iter().skip(1).filter(|_| !record.kind.holds_values()) {
        let max = if max == 0 { field.max } else { max };
        tags.push(tag_of(field).to_owned());
        known.push(Known { tags: tags.clone(), prefix, max });
        field.record().into_iter().for_each(|inner| list(inner, tags, prefix, max, known));
        tags.pop();
    }
}

/// The cost of turning `wanted` into `known`, and the steps of that with the brackets of `wanted`.
fn aligned(wanted: &Path, known: &Known) -> (usize, Vec<Step>) {
    // For each number of known tags: the least cost so far, and the wanted step behind each tag.
    let added = |count: usize| (count * ADDED_STEP, vec![None; count]);
    let mut row: Vec<(usize, Vec<Option<&Step>>)> = (0..=known.tags.len()).map(added).collect();
    for step in &wanted.steps {
        let dropping = if step.is_group() { 1 } else { DROPPED_STEP };
        let mut next = vec![(row[0].0 + dropping, Vec::new())];
        for (index, tag) in known.tags.iter().enumerate() {
            let ways = [
                (row[index].0 + change(step, tag), &row[index].1, Some(Some(step))),
                (next[index].0 + ADDED_STEP, &next[index].1, Some(None)),
                (row[index + 1].0 + dropping, &row[index + 1].1, None),
            ];
            let (cost, before, last) = ways.into_iter().min_by_key(|way| way.0).unwrap_or(ways[0]);
            next.push((cost, before.iter().copied().chain(last).collect()));
        }
        row = next;
    }
    let (cost, sources) = row.pop().unwrap_or_default();
    // A path to a value is seldom meant for one to a segment, or the other way round.
    let is_other_kind =
        wanted.steps.last().map(Step::is_element) != known.tags.last().map(|tag| tag.len() > 3);
    let step = |(tag, source): (&String, Option<&Step>)| {
        let plain = Step::plain(tag, &wanted.origin);
        source.map_or(plain.clone(), |source| Step { tag: plain.tag, ..source.clone() })
    };
    (
        cost + usize::from(is_other_kind) * CHANGED_CHARACTER,
        known.tags.iter().zip(sources).map(step).collect(),
    )
}

/// How far apart the numbers of the two last elements are: 1005 is nearer to 1004 than to 1001.
fn gap(wanted: &Path, known: &Known) -> u32 {
    let own = wanted.steps.last().and_then(|step| step.tag.value.parse::<u32>().ok());
    let other = known.tags.last().and_then(|tag| tag.parse().ok());
    own.zip(other).map_or(0, |(own, other)| own.abs_diff(other))
}

fn change(step: &Step, tag: &str) -> usize {
    match step.tag.value.as_str() {
        same if same == tag => 0,
        _ if step.is_group() => ADDED_STEP,
        other => (strsim::osa_distance(other, tag) * CHANGED_CHARACTER).min(OTHER_TAG),
    }
}
