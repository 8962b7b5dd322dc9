//! Which headers and trailers there are, and where their references and counts stand.

use crate::tag::Tag;

/// What a header opens, from the outside in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Interchange,
    Group,
    Message,
    Package,
}

pub(super) const LEVELS: [Level; 4] =
    [Level::Interchange, Level::Group, Level::Message, Level::Package];

/// A header and its trailer, and the data elements that must agree.
#[derive(Debug, PartialEq)]
pub(super) struct Pair {
    pub(super) header: Tag,
    pub(super) trailer: Tag,
    pub(super) level: Level,
    /// The reference, in the header and in the trailer.
    pub(super) reference: (usize, usize),
    /// The count in the trailer.
    pub(super) count: usize,
}

pub(super) const PAIRS: [Pair; 6] = {
    const fn pair(
        header: Tag,
        trailer: Tag,
        level: Level,
        reference: (usize, usize),
        count: usize,
    ) -> Pair {
        Pair { header, trailer, level, reference, count }
    }
    [
        pair(Tag::UNH, Tag::UNT, Level::Message, (0, 1), 0),
        pair(Tag::UNB, Tag::UNZ, Level::Interchange, (4, 1), 0),
        pair(Tag::UNG, Tag::UNE, Level::Group, (4, 1), 0),
        pair(Tag::UNO, Tag::UNP, Level::Package, (0, 1), 0),
        pair(Tag::UIH, Tag::UIT, Level::Message, (1, 0), 1),
        pair(Tag::UIB, Tag::UIZ, Level::Interchange, (1, 0), 1),
    ]
};

/// Whether the tag is a header or trailer of an interchange, a group or a message.
pub(crate) fn is_structural(tag: Tag) -> bool {
    PAIRS
        .iter()
        .any(|pair| pair.level != Level::Package && (pair.header == tag || pair.trailer == tag))
}
