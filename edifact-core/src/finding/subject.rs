//! What a finding is about, and the path that leads there.

use std::fmt::Write;

use compact_str::CompactString;
use smallvec::SmallVec;

use super::sentence::{is_printable, printable};
use crate::spec::{Entry, Item};
use crate::spot::Spot;

/// The groups around something, outermost first, each with the number of its occurrence.
pub(crate) type Trail = SmallVec<[(&'static Entry, u32); 3]>;

#[derive(Clone, Debug)]
pub(crate) struct Subject {
    /// Empty for a group.
    pub(crate) tag: CompactString,
    pub(crate) trail: Trail,
    pub(crate) end: End,
}

/// The last part of a path.
#[derive(Clone, Debug)]
pub(crate) enum End {
    /// The segment that was being read, and the data element at the finding's spot.
    Segment(Option<&'static Item>),
    /// An entry that is missing.
    Entry(&'static Entry),
    Text(CompactString),
}

impl Subject {
    pub(super) fn path(&self, spot: Spot) -> String {
        let mut path = String::with_capacity(64);
        for (entry, occurrence) in &self.trail {
            match entry.group.filter(|group| group.number > 0) {
                Some(group) => _ = write!(path, "SG{}[{occurrence}]/", group.number),
                None => _ = write!(path, "{}[{occurrence}]/", entry.label()),
            }
        }
        match &self.end {
            End::Text(text) if text.is_empty() => _ = path.pop(),
            End::Text(text) => path += text,
            End::Entry(entry) => path += &entry.label(),
            End::Segment(None) => path += &self.tag,
            End::Segment(Some(item)) => {
                path.extend([&self.tag, "/", item.tag()]);
                if item.max > 1 || spot.occurrence > 0 {
                    _ = write!(path, "[{}]", spot.occurrence + 1);
                }
                let component = spot.component.and_then(|index| item.components.get(index));
                path.extend(component.iter().flat_map(|component| ["/", component.tag]));
            }
        }
        if is_printable(&path) { path } else { printable(&path) }
    }
}
