//! A guide as it is written.

use crate::diagnostic::Origin;
use crate::model::{Code, Format};

pub(super) struct Guide {
    /// Such as `UTILTS`.
    pub(super) message: String,
    /// Such as `1.1c`.
    pub(super) version: String,
    /// The envelope's segments are among them.
    pub(super) entries: Vec<Entry>,
}

/// What the guide says that the directory has, and what it has itself.
#[derive(Clone, Copy)]
pub(super) struct Pair<T> {
    pub(super) standard: T,
    pub(super) own: T,
}

/// The status of what is left to the directory.
pub(super) const UNSTATED: char = '-';

impl Pair<char> {
    pub(super) fn is_required(self) -> bool {
        matches!(self.own, 'M' | 'R')
    }
}

/// One variant of a segment or a group.
#[derive(Clone)]
pub(super) struct Entry {
    /// `NAD` or `SG2`.
    pub(super) tag: String,
    pub(super) name: String,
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
}

/// A composite, a component or a stand-alone data element.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) tag: String,
    pub(super) name: String,
    pub(super) status: Pair<char>,
    pub(super) format: Option<Pair<Format>>,
    pub(super) codes: Vec<Code>,
    pub(super) components: Vec<Item>,
}
