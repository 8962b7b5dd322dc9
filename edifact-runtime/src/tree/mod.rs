//! A message without generated types: groups, segments and values to look at and change.
//!
//! ```
//! use edifact_runtime::{Directories, ReadOptions, Reader, SegmentBuf};
//!
//! let directories = Directories::new();
//! directories.add("example-guide")?;
//! let input = "UNH+1+ORDERS:1:1:ZZ'BGM+220+PO-1'DTM+137:20260309:102'NAD+BY+7'LIN+1'QTY+21:12'UNS+S'UNT+8+1'";
//! let reader = Reader::with_options(input.as_bytes(), &ReadOptions::new().directories(directories));
//! let mut order = reader.trees().next().unwrap()?;
//!
//! assert_eq!(order.get("NAD[BY]/3039")?.unwrap(), "7");
//! for line in order.each_mut("LIN")? {
//!     line.set("QTY[21]/6060", "24")?;
//! }
//! order.insert(SegmentBuf::new("NAD").element("SU").element("8"))?;
//! assert!(order.to_text()?.contains("NAD+BY+7'NAD+SU+8'LIN+1'QTY+21:24'UNS+S'UNT+9+1'"));
//! # Ok::<(), edifact_runtime::Error>(())
//! ```
//!
//! This module needs a spec to find groups and names: a directory in the reader's options, or
//! [expected](crate::Parser::expect) types. Without one, a tree is a flat list of segments.

mod group;
mod leaf;
#[cfg(feature = "directories")]
mod paths;
mod read;

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

pub use group::{Group, Node};
pub use leaf::Leaf;
pub use read::Trees;

use crate::envelope::{Enclosure, Replay, Sent};
use crate::spec::MessageSpec;
use crate::typed::{header_segment, into_string};
use crate::{Composer, Error, Finding, Scope, Segment, SegmentBuf, WriteOptions};

/// One message. It dereferences to the [`Group`] of its top level, which begins with the header.
/// The trailer is left to the writer.
#[derive(Clone, Debug)]
pub struct Tree {
    spec: Option<&'static MessageSpec>,
    /// The interchange and the group that it came in.
    pub(crate) enclosures: [Option<Arc<Enclosure>>; 2],
    trailer: Option<(SegmentBuf, Sent)>,
    /// That of the first of its numbers that had one.
    decimal_mark: Option<char>,
    version: u8,
    body: Group,
    findings: Vec<Finding>,
}

impl Tree {
    /// A message of only a header, which a writer numbers.
    pub fn new(spec: &'static MessageSpec) -> Self {
        let (mut body, version) =
            (Group::of_message(Some(spec)), 3 + u8::from(spec.body.has_repeats()));
        let has_entry = matches!(spec.body.entries[0].trigger.tag, "UNH" | "UIH");
        let header =
            Leaf::new(header_segment(spec), spec.body.entries.first().filter(|_| has_entry));
        body.nodes_mut().push(Node::Segment(header));
        let (enclosures, trailer, decimal_mark, findings) = Default::default();
        Self { spec: Some(spec), enclosures, trailer, decimal_mark, version, body, findings }
    }

    /// The spec that it was read or made by.
    pub fn spec(&self) -> Option<&'static MessageSpec> {
        self.spec
    }

    /// The header of the message, or of the interchange or group that it came in.
    pub fn header(&self, scope: Scope) -> Option<Segment<'_>> {
        match scope {
            Scope::Interchange => self.enclosures[0].as_deref().map(Enclosure::header),
            Scope::Group => self.enclosures[1].as_deref().map(Enclosure::header),
            Scope::Message => self.body.trigger().map(Leaf::segment),
            _ => None,
        }
    }

    /// What reading found in it, and the warnings since the message before it.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Checks it as it is now, and returns all findings, warnings too.
    pub fn check(&self) -> Vec<Finding> {
        self.composed().take_findings()
    }

    /// Checks and writes it, with its trailer but no interchange. For that, use
    /// [`Writer::write_tree`](crate::Writer::write_tree).
    pub fn to_text(&self) -> Result<String, Error> {
        into_string(self.composed()).map(|(text, _)| text)
    }

    fn composed(&self) -> Composer {
        let mut composer = Composer::bare(self.version, None, &WriteOptions::new());
        self.put(&mut composer, true);
        composer.end();
        composer
    }

    /// With `is_as_read`, its numbers keep their decimal mark, and unchanged values their form.
    pub(crate) fn put(&self, composer: &mut Composer, is_as_read: bool) {
        composer.assume(self.spec);
        let read = self.enclosures[0]
            .as_ref()
            .filter(|_| is_as_read && composer.is_open(Scope::Interchange));
        let read = read.map(|it| it.syntax());
        let mark = self.decimal_mark.filter(|_| is_as_read && composer.decimal_mark() == '.');
        let mut replay = Replay::new(composer, read);
        self.body.each_leaf(&mut |leaf| leaf.put(&mut replay, mark, is_as_read));
        replay.close(Scope::Message, self.trailer.as_ref().filter(|_| is_as_read));
        composer.assume(None);
    }
}

impl Deref for Tree {
    type Target = Group;

    fn deref(&self) -> &Group {
        &self.body
    }
}

impl DerefMut for Tree {
    fn deref_mut(&mut self) -> &mut Group {
        &mut self.body
    }
}
