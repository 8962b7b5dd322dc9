//! From JSON to segments, each with the path that it came from.

use super::named::EXTRA;
use super::text::Octets;
use crate::spec::{Entry, GroupSpec, Item, SegmentSpec};
use crate::typed::serde_support::Tree;
use crate::{SegmentBuf, Spot};

/// A segment and where it stands in the JSON.
pub(super) struct Sourced {
    pub(super) segment: SegmentBuf,
    pub(super) object: Option<Vec<u8>>,
    pub(super) path: String,
    /// What its fields were named by, unless it was given by position.
    spec: Option<&'static SegmentSpec>,
}

impl Sourced {
    /// The JSON path of a place in this segment.
    pub(super) fn path_of(&self, spot: Spot) -> String {
        let (mut path, Some(element)) = (self.path.clone(), spot.element) else {
            return self.path.clone();
        };
        let Some((spec, item)) = self.spec.and_then(|spec| Some((spec, spec.item(element)?)))
        else {
            return format!("{path}.elements[{element}]");
        };
        path = format!("{path}.{}", item.field);
        if item.max > 1 {
            let place =
                if item.is_row() { element + 1 - spec.items.len() } else { spot.occurrence };
            path = format!("{path}[{place}]");
        }
        if let Some((composite, index)) =
            item.composite.zip(spot.component.filter(|index| *index < item.components.len()))
        {
            let field = item.components[index].field;
            let start = item
                .components
                .iter()
                .position(|component| component.field == field)
                .unwrap_or(index);
            path = if composite.run(start).len() > 1 {
                format!("{path}.{field}[{}]", index - start)
            } else {
                format!("{path}.{field}")
            };
        }
        path
    }
}

/// Gathers segments, and what is wrong with the JSON's shape as pairs of path and message.
#[derive(Default)]
pub(super) struct Gatherer {
    pub(super) segments: Vec<Sourced>,
    pub(super) faults: Vec<(String, String)>,
}

impl Gatherer {
    pub(super) fn fault(&mut self, path: &str, message: impl Into<String>) {
        self.faults.push((path.to_owned(), message.into()));
    }

    /// Checks that `tree` is an object with none but these keys.
    pub(super) fn expect_keys<'k>(
        &mut self,
        tree: &Tree,
        keys: impl Iterator<Item = &'k str> + Clone,
        path: &str,
    ) {
        let Tree::Map(entries) = tree else { return self.fault(path, "expected an object") };
        for (key, _) in entries.iter().filter(|(key, _)| !keys.clone().any(|known| key == known)) {
            let mut known: Vec<&str> = keys.clone().collect();
            known.dedup();
            known.retain(|key| *key != EXTRA);
            self.fault(
                &format!("{path}.{key}"),
                format!("there is no such field; expected one of {}", known.join(", ")),
            );
        }
    }

    /// The items of a list, or the value alone where that is what is expected.
    pub(super) fn items<'t>(
        &mut self,
        tree: &'t Tree,
        is_list: bool,
        path: &str,
    ) -> impl Iterator<Item = (usize, &'t Tree, String)> + use<'t> {
        let items = match tree {
            Tree::List(items) if is_list => &items[..],
            Tree::Null => &[],
            _ if is_list => {
                self.fault(path, "expected a list");
                &[]
            }
            _ => std::slice::from_ref(tree),
        };
        let (path, present) =
            (path.to_owned(), items.iter().enumerate().filter(|(_, item)| **item != Tree::Null));
        present.map(move |(index, item)| {
            (index, item, if is_list { format!("{path}[{index}]") } else { path.clone() })
        })
    }

    pub(super) fn text<'t>(&mut self, tree: &'t Tree, path: &str) -> &'t str {
        if !matches!(tree, Tree::Text(_) | Tree::Null) {
            self.fault(path, "expected a string");
        }
        tree.text()
    }

    pub(super) fn group(&mut self, tree: &Tree, group: &'static GroupSpec, path: &str) {
        let entries =
            group.entries.iter().filter(|entry| !matches!(entry.trigger.tag, "UNT" | "UIT"));
        self.expect_keys(tree, entries.clone().map(|entry: &Entry| entry.field), path);
        for entry in entries {
            for (_, item, path) in
                self.items(tree.get(entry.field), entry.max > 1, &format!("{path}.{}", entry.field))
            {
                match entry.group {
                    Some(inner) => self.group(item, inner, &path),
                    None => self.named(item, entry.trigger, &path),
                }
            }
        }
    }

    pub(super) fn named(&mut self, tree: &Tree, spec: &'static SegmentSpec, path: &str) {
        self.expect_keys(tree, spec.items.iter().map(|item| item.field).chain([EXTRA]), path);
        let mut values = Vec::new();
        for (element, item) in spec.items.iter().enumerate() {
            for (occurrence, tree, path) in
                self.items(tree.get(item.field), item.max > 1, &format!("{path}.{}", item.field))
            {
                let (element, occurrence) =
                    if item.is_row() { (element + occurrence, 0) } else { (element, occurrence) };
                self.occurrence(tree, item, &path, &mut |component, text| {
                    values.push(([element, occurrence, component], text))
                });
            }
        }
        for (_, tree, path) in self.items(tree.get(EXTRA), true, &format!("{path}.{EXTRA}")) {
            match self.extra(tree, &path) {
                Some((place, _)) if values.iter().any(|(taken, _)| *taken == place) => {
                    self.fault(&path, "another value already has this place")
                }
                value => values.extend(value),
            }
        }
        values.sort_by_key(|(place, _)| *place);
        let mut segment = SegmentBuf::new(spec.tag);
        for ([element, occurrence, component], text) in values {
            segment.set(element, occurrence, component, text);
        }
        self.segments.push(Sourced {
            segment,
            object: None,
            path: path.to_owned(),
            spec: Some(spec),
        });
    }

    /// A value without a field, and its place.
    fn extra<'t>(&mut self, tree: &'t Tree, path: &str) -> Option<([usize; 3], &'t str)> {
        const PLACE: [&str; 3] = ["element", "occurrence", "component"];
        self.expect_keys(tree, PLACE.into_iter().chain(["value"]), path);
        let index = |key| tree.get(key).text().parse::<u16>().ok().map(usize::from);
        let [Some(element), Some(occurrence), Some(component)] = PLACE.map(index) else {
            self.fault(path, "expected element, occurrence and component, counted from 0");
            return None;
        };
        Some(([element, occurrence, component], self.text(tree.get("value"), path)))
    }

    fn occurrence<'t>(
        &mut self,
        tree: &'t Tree,
        item: &Item,
        path: &str,
        put: &mut dyn FnMut(usize, &'t str),
    ) {
        let Some(composite) = item.composite else { return put(0, self.text(tree, path)) };
        self.expect_keys(tree, item.components.iter().map(|component| component.field), path);
        let mut start = 0;
        while let Some(component) = item.components.get(start) {
            let run = composite.run(start).len();
            for (place, tree, path) in self.items(
                tree.get(component.field),
                run > 1,
                &format!("{path}.{}", component.field),
            ) {
                match place < run {
                    true => put(start + place, self.text(tree, &path)),
                    false => self.fault(&path, format!("{} has only {run} places", component.tag)),
                }
            }
            start += run;
        }
    }

    pub(super) fn positional(&mut self, tree: &Tree, path: &str) {
        self.expect_keys(
            tree,
            ["tag", "elements", "nesting", "object", "at", "group"].into_iter(),
            path,
        );
        let mut segment = SegmentBuf::new(self.text(tree.get("tag"), &format!("{path}.tag")));
        for (element, tree, path) in
            self.items(tree.get("elements"), true, &format!("{path}.elements"))
        {
            let repeats = matches!(tree, Tree::Map(_));
            if repeats {
                self.expect_keys(tree, ["repeats"].into_iter(), &path);
            }
            let (occurrences, path) = if repeats {
                (tree.get("repeats"), format!("{path}.repeats"))
            } else {
                (tree, path)
            };
            for (occurrence, tree, path) in self.items(occurrences, repeats, &path) {
                for (component, tree, path) in
                    self.items(tree, matches!(tree, Tree::List(_)), &path)
                {
                    segment.set(element, occurrence, component, self.text(tree, &path));
                }
            }
        }
        let nesting: Vec<_> =
            self.items(tree.get("nesting"), true, &format!("{path}.nesting")).collect();
        if !nesting.is_empty() {
            segment = segment
                .nested(nesting.iter().map(|(_, indicator, path)| self.text(indicator, path)));
        }
        let object = (*tree.get("object") != Tree::Null)
            .then(|| Octets::decode(self.text(tree.get("object"), path)));
        if object == Some(None) {
            self.fault(&format!("{path}.object"), "expected base64");
        }
        self.segments.push(Sourced {
            segment,
            object: object.flatten(),
            path: path.to_owned(),
            spec: None,
        });
    }
}
