//! What the tables say, as they say it: definitions by tag, each with its place in the source.

mod format;
mod located;
pub(crate) mod map;
mod note;
pub(crate) mod path;
pub(crate) mod profile;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use format::{Class, Format};
pub use located::Located;
pub use note::{Dependency, Note};

/// On one level. This only keeps the checks on a senseless table from taking too long.
pub const MAX_ENTRIES: usize = 10_000;

/// All definitions of one directory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    pub(crate) elements: BTreeMap<String, Element>,
    pub(crate) batch: Structures,
    /// The UN defines interactive segments apart, some under the tags of batch ones.
    pub(crate) interactive: Structures,
}

impl Tables {
    /// The tag and name of every batch entry.
    pub(crate) fn headings(&self) -> Vec<(String, String)> {
        let (elements, batch) = (self.elements.values(), &self.batch);
        let messages = batch.messages.values().map(|message| &message.table);
        let tables = batch.composites.values().chain(batch.segments.values()).chain(messages);
        let elements = elements.map(|element| (element.tag.value.clone(), element.name.clone()));
        elements.chain(tables.map(|table| (table.tag.value.clone(), table.name.clone()))).collect()
    }

    pub(crate) fn structures(&self, interactive: bool) -> &Structures {
        if interactive { &self.interactive } else { &self.batch }
    }

    pub(crate) fn structures_mut(&mut self, interactive: bool) -> &mut Structures {
        if interactive { &mut self.interactive } else { &mut self.batch }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Structures {
    pub(crate) composites: BTreeMap<String, Table>,
    pub(crate) segments: BTreeMap<String, Table>,
    pub(crate) messages: BTreeMap<String, Message>,
}

/// A simple data element.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(crate) tag: Located<String>,
    pub(crate) name: String,
    pub(crate) description: String,
    /// `None` only after an error or a misprint.
    pub(crate) format: Option<Format>,
    pub(crate) codes: Arc<[Code]>,
}

/// One entry of a code list.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    /// What is sent.
    pub value: String,
    /// What it means.
    pub name: String,
}

/// The specification of a composite, a segment or a message: ordered rows, and notes on them.
#[derive(Clone, Debug)]
pub struct Table {
    /// `C082`, `NAD` or `INVOIC`.
    pub tag: Located<String>,
    /// The name as printed.
    pub name: String,
    /// The `Function:` or `Desc:` paragraph.
    pub description: String,
    /// The rows in order.
    pub rows: Vec<Row>,
    /// The dependency notes.
    pub notes: Vec<Note>,
}

/// Ends the position of the places that follow a row by a note: `020+`. In a segment, one such row
/// stands for `max` data elements. The runtime knows it by this sign, too.
pub(crate) const FURTHER: char = '+';

/// One row of a [`Table`].
#[derive(Clone, Debug)]
pub struct Row {
    /// The position, counted in tens where the table gives none.
    pub position: Located<String>,
    /// The tag; `SG4` for a segment group.
    pub tag: Located<String>,
    /// The name as printed.
    pub name: String,
    /// Status M, as opposed to C.
    pub mandatory: Located<bool>,
    /// The maximum number of occurrences.
    pub max: Located<u32>,
    /// The format, where the row repeats it.
    pub format: Option<Located<Format>>,
    /// A composite's inline components, or a group's entries.
    pub children: Vec<Row>,
    /// A cell could not be read. That was reported, and nothing more is to be said of the row.
    pub damaged: bool,
}

impl Row {
    /// The number of the segment group that this row opens.
    pub(crate) fn group_number(&self) -> Option<u32> {
        // A segment may be tagged SG1, too; but only groups have no name.
        self.tag.value.strip_prefix("SG").filter(|_| self.name.is_empty())?.parse().ok()
    }

    /// Whether a note adds this row, for the further places of the row before.
    pub(crate) fn is_further(&self) -> bool {
        self.position.value.ends_with(FURTHER)
    }

    /// The rows without the further ones, which are always the last.
    pub(crate) fn listed(rows: &[Row]) -> &[Row] {
        &rows[..rows.iter().position(Self::is_further).unwrap_or(rows.len())]
    }

    /// This row and all below it, in order.
    pub(crate) fn descendants(rows: &[Row]) -> Vec<&Row> {
        rows.iter()
            .flat_map(|row| [vec![row], Self::descendants(&row.children)])
            .flatten()
            .collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) table: Table,
    pub(crate) identifier: Identifier,
}

/// What a UNH says besides the message type. An empty part matches anything.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Identifier {
    /// Data element 0052.
    pub version: String,
    /// Data element 0054.
    pub release: String,
    /// Data element 0051.
    pub agency: String,
}

/// Whether `tag` has the shape of a segment tag: a capital, then two capitals or digits.
pub fn is_segment_tag(tag: &str) -> bool {
    tag.len() == 3 && is_capital_word(tag)
}

/// Whether `tag` has the shape of a composite's tag: a capital, then three capitals or digits.
pub fn is_composite_tag(tag: &str) -> bool {
    tag.len() == 4 && is_capital_word(tag)
}

/// Whether `tag` has the shape of a simple element's tag: four digits.
pub fn is_element_tag(tag: &str) -> bool {
    tag.len() == 4 && tag.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `name` fits data element 0065: up to six capitals or digits, a capital first.
pub fn is_message_type(name: &str) -> bool {
    name.len() <= 6 && is_capital_word(name)
}

/// Whether `text` is how a UNH names one of the UN's releases, such as `96A`, in either case.
pub(crate) fn is_release_number(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'A'..=b'C' | b'a'..=b'c'])
}

fn is_capital_word(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase())
        && word.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}

/// Positions are equal by their numbers: `010` is `0010`.
pub fn same_position(a: &str, b: &str) -> bool {
    a.trim_start_matches('0') == b.trim_start_matches('0')
}
