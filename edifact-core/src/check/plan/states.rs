//! Placing as a table: for each entry of a message, where each tag leads from there.
//!
//! The table is built by asking the walker. It has the steps that leave nothing to report.

use std::sync::OnceLock;

use super::compile::{self, SegmentPlan};
use super::program::Program;
use crate::check::current::Current;
use crate::check::envelope::Region;
use crate::check::walker::{Move, Occurrence, Walker};
use crate::once::OnceMap;
use crate::spec::{Entry, GroupSpec};
use crate::tag::Tag;

/// The entries of a message, each group's in a row.
pub(super) struct MessagePlan {
    root: &'static GroupSpec,
    nodes: Vec<Node>,
}

struct Node {
    entry: &'static Entry,
    /// For a group: the index of its first entry, and what the profiles ask as it ends.
    first: usize,
    ending: OnceLock<Program>,
    /// For a segment, once one has been placed here.
    state: OnceLock<Box<State>>,
}

/// Where the last segment stood.
pub(super) struct State {
    /// What is known of a segment that stands here, and the check of its values.
    pub(super) current: Current,
    pub(super) values: &'static SegmentPlan,
    pub(super) plan: &'static MessagePlan,
    /// Hashes the tags that can follow into buckets, which have the indices of their transitions.
    multiplier: u32,
    buckets: [u8; 256],
    transitions: Box<[Transition]>,
}

pub(super) struct Transition {
    tag: Tag,
    pub(super) step: Move,
    /// The profiles' rules on the groups that it leaves.
    pub(super) endings: Box<[&'static Program]>,
    target: &'static OnceLock<Box<State>>,
}

impl MessagePlan {
    pub(super) fn of(root: &'static GroupSpec) -> &'static Self {
        static PLANS: OnceMap<usize, MessagePlan> = OnceMap::new();
        PLANS.get_or_make(std::ptr::from_ref(root).addr(), || Self::new(root))
    }

    fn new(root: &'static GroupSpec) -> Self {
        let node =
            |entry| Node { entry, first: 0, ending: OnceLock::new(), state: OnceLock::new() };
        let (mut nodes, mut index) = (root.entries.iter().map(node).collect::<Vec<_>>(), 0);
        while index < nodes.len() {
            nodes[index].first = nodes.len();
            nodes.extend(nodes[index].entry.group.iter().flat_map(|it| it.entries).map(node));
            index += 1;
        }
        Self { root, nodes }
    }

    /// The nodes along a path of entries' indices.
    fn nodes(&self, path: impl Iterator<Item = usize>) -> impl Iterator<Item = &Node> {
        path.scan(0, |first, index| {
            let node = &self.nodes[*first + index];
            *first = node.first;
            Some(node)
        })
    }

    /// The state of a walker that has placed a segment in this message.
    #[inline(never)]
    pub(super) fn state(&'static self, walker: &Walker) -> &'static State {
        let path = || walker.frames.iter().map(Occurrence::index);
        let node = self.nodes(path()).last().unwrap_or(&self.nodes[0]);
        node.state.get_or_init(|| self.compile(&path().collect::<Vec<_>>(), node.entry))
    }

    #[cold]
    fn compile(&'static self, path: &[usize], entry: &'static Entry) -> Box<State> {
        let walker = Walker::at(self.root, path);
        let mut tags: Vec<Tag> = walker.entries_ahead().map(|entry| entry.tag).collect();
        tags.sort_by_key(|tag| tag.key());
        tags.dedup();
        let transition = |tag: Tag| {
            let step = walker.sure_move(tag)?;
            let taken =
                self.nodes(path[..step.depth].iter().copied().chain([step.index])).last()?;
            let left = self.nodes(path.iter().copied()).skip(step.depth);
            let endings = left.filter_map(|node| {
                let group = node.entry.group?;
                Some(node.ending.get_or_init(|| compile::ending(group.constraints)))
            });
            let endings = endings.filter(|program| !program.is_empty()).collect();
            let target = if taken.entry.group.is_some() { &self.nodes[taken.first] } else { taken };
            Some(Transition { tag, step, endings, target: &target.state })
        };
        let transitions: Box<[_]> = tags.into_iter().filter_map(transition).take(255).collect();
        let (multiplier, buckets) = spread(&transitions);
        let values = SegmentPlan::of(entry.trigger, entry.constraints);
        let current = Current::placed(Region::Body, entry);
        Box::new(State { current, values, plan: self, multiplier, buckets, transitions })
    }
}

/// Looks for a hash that gives each tag a bucket of its own. One that gets none is left to the walker.
fn spread(transitions: &[Transition]) -> (u32, [u8; 256]) {
    let (mut multiplier, mut buckets) = (1_u32, [u8::MAX; 256]);
    for _ in 0..1000 {
        (multiplier, buckets) = (multiplier.wrapping_mul(0x9E37_79B1), [u8::MAX; 256]);
        let is_alone = |(index, transition): (usize, &Transition)| {
            let bucket = &mut buckets[bucket(transition.tag, multiplier)];
            std::mem::replace(bucket, index as u8) == u8::MAX
        };
        if transitions.iter().enumerate().map(is_alone).fold(true, |all, it| all & it) {
            break;
        }
    }
    (multiplier, buckets)
}

#[inline(always)]
fn bucket(tag: Tag, multiplier: u32) -> usize {
    (tag.key().wrapping_mul(multiplier) >> 24) as usize
}

impl State {
    #[inline(always)]
    pub(super) fn transition(&self, tag: Tag) -> Option<&Transition> {
        let index = self.buckets[bucket(tag, self.multiplier)];
        self.transitions.get(usize::from(index)).filter(|transition| transition.tag == tag)
    }
}

impl Transition {
    /// Unless no segment has come there yet.
    #[inline(always)]
    pub(super) fn target(&self) -> Option<&'static State> {
        self.target.get().map(|state| &**state)
    }
}

/// States lead to each other in circles, so none is printed whole.
impl std::fmt::Debug for MessagePlan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.root.name)
    }
}

impl std::fmt::Debug for State {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.current.fmt(f)
    }
}
