//! A guide as it is written.

use crate::diagnostic::Origin;
use crate::model::Format;

pub(super) struct Guide {
    /// Such as `UTILTS`.
    pub(super) message: String,
    /// Such as `1.1c`.
    pub(super) version: String,
    /// The envelope's segments are among them.
    pub(super) entries: Vec<Entry>,
}

impl Guide {
    /// The segment with this tag outside all groups.
    pub(super) fn segment(&self, tag: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.tag == tag)
    }

    /// The codes that its UNH allows in a component of the message identifier.
    pub(super) fn identifier(&self, tag: &str) -> Vec<&str> {
        let items = self.segment("UNH").into_iter().flat_map(|header| &header.items);
        let component = items.flat_map(|item| &item.components).find(|it| it.tag == tag);
        component.map_or(Vec::new(), Item::only_codes)
    }
}

/// What the guide says that the directory has, and what it has itself.
#[derive(Clone, Copy)]
pub(super) struct Pair<T> {
    pub(super) standard: T,
    pub(super) own: T,
}

impl Pair<char> {
    pub(super) fn is_required(self) -> bool {
        matches!(self.own, 'M' | 'R')
    }

    pub(super) fn is_used(self) -> bool {
        !matches!(self.own, 'N' | 'X')
    }
}

/// One variant of a segment or a group.
#[derive(Clone)]
pub(super) struct Entry {
    /// `NAD` or `SG2`.
    pub(super) tag: String,
    pub(super) name: String,
    pub(super) remark: String,
    /// Its position in the directory's table.
    pub(super) counter: String,
    pub(super) status: Pair<char>,
    pub(super) max: Pair<u32>,
    pub(super) example: String,
    /// The data elements of a segment.
    pub(super) items: Vec<Item>,
    /// The entries of a group, from its trigger on.
    pub(super) entries: Vec<Entry>,
    pub(super) origin: Origin,
}

impl Entry {
    pub(super) fn trigger(&self) -> &Self {
        self.entries.first().unwrap_or(self)
    }

    /// The entries of a group behind its trigger.
    pub(super) fn followers(&self) -> &[Self] {
        self.entries.get(1..).unwrap_or_default()
    }
}

/// A composite, a component or a stand-alone data element.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) tag: String,
    pub(super) name: String,
    pub(super) remark: String,
    pub(super) status: Pair<char>,
    pub(super) format: Option<Pair<Format>>,
    pub(super) codes: Vec<Code>,
    /// Other values than `codes` are allowed, too.
    pub(super) is_open: bool,
    pub(super) components: Vec<Item>,
}

impl Item {
    /// The codes that it is restricted to, if it is.
    pub(super) fn only_codes(&self) -> Vec<&str> {
        self.codes.iter().filter(|_| !self.is_open).map(|code| &*code.value).collect()
    }
}

#[derive(Clone)]
pub(super) struct Code {
    pub(super) value: String,
    pub(super) name: String,
    pub(super) remark: String,
}
