//! One occurrence of a segment group, or the top level of a message.

use super::Leaf;
use crate::spec::{Entry, GroupSpec, MessageSpec};
use crate::{Error, SegmentBuf};

/// What a group holds.
#[derive(Clone, Debug)]
pub enum Node {
    /// A segment.
    Segment(Leaf),
    /// An occurrence of a segment group.
    Group(Group),
}

impl Node {
    /// Its entry in the table. A segment that has no place there has none.
    pub fn entry(&self) -> Option<&'static Entry> {
        match self {
            Self::Segment(leaf) => leaf.entry(),
            Self::Group(group) => group.entry,
        }
    }

    /// The segment, or the trigger of the group.
    pub fn first(&self) -> Option<&Leaf> {
        match self {
            Self::Segment(leaf) => Some(leaf),
            Self::Group(group) => group.trigger(),
        }
    }

    /// The tag of that.
    pub fn tag(&self) -> &str {
        self.first().map_or("", |leaf| leaf.segment().tag())
    }
}

/// Segments and groups in the order in which they are sent.
#[derive(Clone, Debug)]
pub struct Group {
    entry: Option<&'static Entry>,
    /// For the top level.
    #[cfg_attr(not(feature = "directories"), allow(dead_code))]
    pub(super) message: Option<&'static MessageSpec>,
    spec: Option<&'static GroupSpec>,
    nodes: Vec<Node>,
}

impl Group {
    pub(super) fn of_message(spec: Option<&'static MessageSpec>) -> Self {
        Self { entry: None, message: spec, spec: spec.map(|spec| &spec.body), nodes: Vec::new() }
    }

    pub(super) fn of_entry(entry: &'static Entry) -> Self {
        Self { entry: Some(entry), message: None, spec: entry.group, nodes: Vec::new() }
    }

    /// Its table.
    pub fn table(&self) -> Option<&'static GroupSpec> {
        self.spec
    }

    /// All that it holds.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The same, to remove, reorder or add whatever you like. Checking tells if that is right.
    pub fn nodes_mut(&mut self) -> &mut Vec<Node> {
        &mut self.nodes
    }

    /// Its first segment.
    pub fn trigger(&self) -> Option<&Leaf> {
        self.nodes.first()?.first()
    }

    /// Its own segments with this tag.
    pub fn segments(&self, tag: &str) -> impl Iterator<Item = &Leaf> {
        self.nodes.iter().filter(move |node| node.tag() == tag).filter_map(|node| match node {
            Node::Segment(leaf) => Some(leaf),
            Node::Group(_) => None,
        })
    }

    /// The same, to change.
    pub fn segments_mut(&mut self, tag: &str) -> impl Iterator<Item = &mut Leaf> {
        self.nodes.iter_mut().filter(move |node| node.tag() == tag).filter_map(|node| match node {
            Node::Segment(leaf) => Some(leaf),
            Node::Group(_) => None,
        })
    }

    /// Its own groups whose trigger has this tag.
    pub fn groups(&self, trigger: &str) -> impl Iterator<Item = &Self> {
        self.nodes.iter().filter(move |node| node.tag() == trigger).filter_map(|node| match node {
            Node::Group(group) => Some(group),
            Node::Segment(_) => None,
        })
    }

    /// The same, to change.
    pub fn groups_mut(&mut self, trigger: &str) -> impl Iterator<Item = &mut Self> {
        self.nodes.iter_mut().filter(move |node| node.tag() == trigger).filter_map(
            |node| match node {
                Node::Group(group) => Some(group),
                Node::Segment(_) => None,
            },
        )
    }

    /// Puts a segment where the table has it, behind others of its entry. A trigger opens a new
    /// occurrence of its group. This fails unless this level has exactly one place for the tag.
    pub fn insert(&mut self, segment: SegmentBuf) -> Result<&mut Node, Error> {
        let (tag, entries) = (segment.as_segment().tag(), self.entries());
        let places: Vec<usize> =
            (1..entries.len()).filter(|it| entries[*it].trigger.tag == tag).collect();
        match places[..] {
            [index] => Ok(self.insert_into(index, segment)),
            [] => Err(Error::other(format!("this level has no place for {tag}"))),
            _ => {
                let positions: Vec<_> =
                    places.iter().map(|index| entries[*index].position).collect();
                let positions = positions.join(" and ");
                Err(Error::other(format!("{tag} has places at {positions}: use `insert_at`")))
            }
        }
    }

    /// As [`insert`](Self::insert), at the entry with this position, such as `0120`.
    pub fn insert_at(&mut self, position: &str, segment: SegmentBuf) -> Result<&mut Node, Error> {
        let tag = segment.as_segment().tag();
        let is_it = |entry: &Entry| {
            entry.position.trim_start_matches('0') == position.trim_start_matches('0')
                && entry.trigger.tag == tag
        };
        match self.entries().iter().position(is_it) {
            Some(index) => Ok(self.insert_into(index, segment)),
            None => Err(Error::other(format!("this level has no {tag} at position {position}"))),
        }
    }

    fn entries(&self) -> &'static [Entry] {
        self.spec.map_or(&[], |spec| spec.entries)
    }

    /// Adds an occurrence of the entry at `index`.
    pub(crate) fn insert_into(&mut self, index: usize, segment: SegmentBuf) -> &mut Node {
        let entry = &self.entries()[index];
        let node = match entry.group {
            Some(group) => {
                let trigger = Node::Segment(Leaf::new(segment, group.entries.first()));
                Node::Group(Self { nodes: vec![trigger], ..Self::of_entry(entry) })
            }
            None => Node::Segment(Leaf::new(segment, Some(entry))),
        };
        // Entries lie in one slice, so their addresses have the table's order.
        let is_earlier =
            |node: &Node| node.entry().is_some_and(|it| std::ptr::from_ref(it) <= entry);
        let at =
            self.nodes.iter().rposition(is_earlier).map_or(self.nodes.len().min(1), |at| at + 1);
        self.nodes.insert(at, node);
        &mut self.nodes[at]
    }

    pub(super) fn each_leaf(&self, visit: &mut dyn FnMut(&Leaf)) {
        for node in &self.nodes {
            match node {
                Node::Group(group) => group.each_leaf(visit),
                Node::Segment(leaf) => visit(leaf),
            }
        }
    }
}
