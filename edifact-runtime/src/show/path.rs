//! The path that names a value, as a user would write it.

use crate::spec::{Entry, GroupSpec, SegmentSpec};
use crate::{Occurrence, Place, Scope, Segment, ValueRef};

/// The steps to the segments that go by.
#[derive(Default)]
pub(super) struct Paths {
    /// One for each level of the current segment's trail.
    steps: Vec<String>,
}

impl Paths {
    /// The steps to this segment, unless no path names it.
    pub(super) fn follow(&mut self, segment: Segment<'_>, place: Place<'_>) -> Option<String> {
        match place.opens() {
            Some(Scope::Interchange | Scope::Group) => return Some(format!("/{}", segment.tag())),
            Some(Scope::Message) => return Some(segment.tag().to_owned()),
            _ => {}
        }
        let (trail, depth) = (place.trail(), place.depth());
        let occurrence = trail.get(depth)?;
        let parent = depth
            .checked_sub(1)
            .map_or(place.message().map(|it| &it.body), |it| trail[it].entry().group)?;
        self.steps.truncate(depth);
        self.steps.push(step(segment, occurrence, parent));
        Some(self.steps.join("/"))
    }
}

fn step(segment: Segment<'_>, occurrence: &Occurrence, parent: &GroupSpec) -> String {
    let (entry, entries): (&Entry, _) = (occurrence.entry(), parent.entries);
    let places = (1..entries.len()).filter(|it| entries[*it].trigger.tag == entry.trigger.tag);
    let pick = pick(occurrence.index(), &places.collect::<Vec<_>>(), entry.position);
    let is_code = entry
        .trigger
        .element(0, 0)
        .is_some_and(|first| first.format.max_length() <= 3 && !first.is_number());
    let code = segment
        .get(0, 0)
        .filter(|code| code.len() <= 3 && code.bytes().all(|it| it.is_ascii_alphanumeric()));
    let qualifier = code.filter(|_| is_code && entry.max > 1).map(|code| format!("[{code}]"));
    format!("{}{pick}{}", entry.trigger.tag, qualifier.unwrap_or_default())
}

fn pick(place: usize, places: &[usize], position: &str) -> String {
    match places {
        [] | [_] => String::new(),
        [first, ..] if *first == place => "@first".to_owned(),
        [.., last] if *last == place => "@last".to_owned(),
        _ => format!("@{position}"),
    }
}

/// The steps from a segment to one of its values: its tag, and as much more as tells it from others.
pub(super) fn within(
    segment: Segment<'_>,
    spec: &SegmentSpec,
    value: ValueRef<'_>,
) -> Option<String> {
    let (item, element) =
        (spec.item(value.element())?, spec.element(value.element(), value.component())?);
    let is_equal = |other: &ValueRef<'_>| {
        !other.is_empty()
            && spec
                .element(other.element(), other.component())
                .is_some_and(|it| it.tag == element.tag)
    };
    let equals: Vec<ValueRef<'_>> = segment.values().filter(is_equal).collect();
    // Equal ones in a row need no `@` while only one of them has a value.
    let picked = |places: Vec<usize>, place, position: &str, has_equals: bool| {
        let is_row = places.windows(2).all(|pair| pair[0] + 1 == pair[1]);
        let is_array = position.ends_with('+');
        if is_array || (is_row && !has_equals) {
            String::new()
        } else {
            pick(place, &places, position)
        }
    };
    let items = (0..spec.items.len()).filter(|it| {
        spec.items[*it].tag() == item.tag() && !spec.items[*it].position.ends_with('+')
    });
    let is_elsewhere = |other: &ValueRef<'_>| other.element() != value.element();
    let item_pick =
        picked(items.collect(), value.element(), item.position, equals.iter().any(is_elsewhere));
    if item.composite.is_none() {
        return Some(format!("{}{item_pick}", element.tag));
    }
    let components = (0..item.components.len()).filter(|it| {
        item.components[*it].tag == element.tag && !item.components[*it].position.ends_with('+')
    });
    let has_equals = equals.iter().filter(|it| !is_elsewhere(it)).count() > 1;
    let own = format!(
        "{}{}",
        element.tag,
        picked(components.collect(), value.component(), element.position, has_equals)
    );
    let is_shared = spec.items.iter().any(|other| {
        other.tag() != item.tag() && other.components.iter().any(|it| it.tag == element.tag)
    });
    Some(if is_shared || !item_pick.is_empty() {
        format!("{}{item_pick}/{own}", item.tag())
    } else {
        own
    })
}
