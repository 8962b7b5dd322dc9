//! Which interchange, group, message and package are open, and what has been counted in each.

mod header;
mod pairs;
mod parts;
mod references;
mod trailer;

use pairs::{LEVELS, PAIRS, Pair};
pub(crate) use pairs::{Level, is_structural};
use references::References;

use crate::finding::{Finding, quoted, sentence};
use crate::rule::Rule;
use crate::segment::{Segment, SegmentBuf};
use crate::spec::ProfileSpec;
use crate::syntax::{Syntax, Version};
use crate::tag::Tag;

/// The part of a message that a segment lies in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Region {
    /// In no message.
    #[default]
    Outside,
    Header,
    Body,
    /// In a message, but no part of its structure: security, a package or a status report.
    Aside,
    Trailer,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Open {
    pair: Option<&'static Pair>,
    /// Groups or messages, segments, or octets.
    count: u64,
    /// An earlier fault makes the count meaningless.
    is_in_doubt: bool,
    /// It was open when a guessed part began, so its count starts from a guess.
    is_inherited: bool,
}

/// All of the envelope's state that a writer must undo when it refuses a message.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Progress {
    open: [Open; 4],
    has_groups: bool,
    has_ungrouped: bool,
    /// Segments are coming outside any message, and the first of them has been reported.
    is_orphaned: bool,
    /// How many messages have had another type than the first, counted up to two.
    other_types: u8,
    is_other_type: bool,
    /// The last trailer had its header.
    was_closed_rightly: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Envelope {
    pub(crate) progress: Progress,
    pub(super) has_advice: bool,
    version: Option<Version>,
    /// No two messages may share a reference, whatever their groups and types.
    wants_unique_references: bool,
    headers: [SegmentBuf; 4],
    /// For each level, the references that have been used on it.
    references: [References; 4],
    first_type: String,
}

impl Envelope {
    pub(super) fn want_unique_references(&mut self, profile: Option<&ProfileSpec>) {
        self.wants_unique_references = profile.is_some_and(ProfileSpec::wants_unique_references);
    }

    pub(super) fn reset(&mut self, syntax: &Syntax, profile: Option<&ProfileSpec>) {
        self.want_unique_references(profile);
        (self.progress, self.has_advice, self.version) =
            (Progress::default(), syntax.advice.is_some(), Some(syntax.version));
        self.references.iter_mut().for_each(References::clear);
        self.first_type.clear();
        for level in [Level::Interchange, Level::Group, Level::Package] {
            self.headers[level as usize].copy_from(Segment::BLANK);
        }
    }

    fn version(&self) -> Version {
        self.version.unwrap_or(Version::Four)
    }

    fn open(&mut self, level: Level) -> &mut Open {
        &mut self.progress.open[level as usize]
    }

    pub(crate) fn is_open(&self, level: Level) -> bool {
        self.progress.open[level as usize].pair.is_some()
    }

    /// The header in force on a level. That of a message stays until the next one.
    pub(crate) fn header_of(&self, level: Level) -> Option<Segment<'_>> {
        (self.is_open(level) || level == Level::Message)
            .then(|| self.headers[level as usize].as_segment())
    }

    pub(super) fn header(&self, tag: Tag) -> Option<Segment<'_>> {
        LEVELS
            .iter()
            .filter_map(|level| self.header_of(*level))
            .find(|header| header.packed_tag == tag)
    }

    /// The header that a trailer with this tag has just closed.
    pub(super) fn header_closed_by(&self, trailer: Tag) -> Option<Segment<'_>> {
        Self::closed_by(trailer).map(|(level, _)| self.headers[level as usize].as_segment())
    }

    /// What has been counted on a level so far: in a message, its segments.
    pub(crate) fn count(&self, level: Level) -> u64 {
        self.progress.open[level as usize].count
    }

    pub(super) fn is_first_of_other_type(&self) -> bool {
        self.progress.is_other_type && self.progress.other_types == 1
    }

    /// The level that a header with this tag opens, and its element for the reference.
    pub(crate) fn opened_by(tag: Tag) -> Option<(Level, usize)> {
        PAIRS.iter().find(|pair| pair.header == tag).map(|pair| (pair.level, pair.reference.0))
    }

    /// The level that a trailer with this tag closes, and its element for the count.
    pub(crate) fn closed_by(tag: Tag) -> Option<(Level, usize)> {
        PAIRS.iter().find(|pair| pair.trailer == tag).map(|pair| (pair.level, pair.count))
    }

    #[inline]
    pub(crate) fn count_body_segment(&mut self) {
        self.progress.open[Level::Message as usize].count += 1;
    }

    /// The innermost level that is open.
    pub(crate) fn innermost(&self) -> Level {
        LEVELS.into_iter().rfind(|level| self.is_open(*level)).unwrap_or(Level::Interchange)
    }

    /// Counts a security segment that has a place on the innermost level.
    pub(super) fn pass_security(&mut self, tag: Tag) -> Region {
        self.count_body_segment();
        if tag == Tag::USD {
            // What is encrypted cannot be counted.
            let innermost = self.innermost();
            self.open(innermost).is_in_doubt = true;
        }
        if self.is_open(Level::Message) { Region::Aside } else { Region::Outside }
    }

    pub(super) fn count_octets(&mut self, octets: u64) {
        self.open(Level::Package).count += octets;
    }

    pub(super) fn pass_damaged(&mut self) -> Region {
        if self.is_open(Level::Message) {
            self.open(Level::Message).is_in_doubt = true;
            return Region::Aside;
        }
        // It may have been the header of the segments that follow.
        self.progress.is_orphaned = true;
        Region::Outside
    }

    /// Closes `level` and all within it, and reports their trailers as missing if asked to.
    #[inline]
    pub(super) fn close(&mut self, level: Level, faults: Option<&mut Vec<Finding>>) {
        if self.progress.open[level as usize..].iter().any(|open| open.pair.is_some()) {
            self.close_open(level, faults);
        }
    }

    #[cold]
    fn close_open(&mut self, level: Level, mut faults: Option<&mut Vec<Finding>>) {
        for inner in LEVELS.into_iter().rev().take_while(|inner| *inner >= level) {
            let Some(pair) = self.open(inner).pair.take() else { continue };
            let reference = self.headers[inner as usize].as_segment().value(pair.reference.0, 0);
            let message = sentence!(
                "{} is missing: the {} with reference {} is never closed",
                pair.trailer,
                pair.header,
                quoted(reference)
            );
            if let Some(faults) = &mut faults {
                let tag = pair.trailer.to_string();
                faults.push(Finding::new(Rule::MissingSegment, message).about(&tag, &tag));
            }
        }
    }

    pub(super) fn pass(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) -> Region {
        let tag = segment.packed_tag;
        let pair = tag
            .is_service()
            .then(|| PAIRS.iter().find(|pair| pair.header == tag || pair.trailer == tag));
        let region = match pair.flatten() {
            Some(pair) if pair.header == tag => self.pass_header(pair, segment, faults),
            Some(pair) => self.pass_trailer(pair, segment, faults),
            None => return self.pass_other(segment, faults),
        };
        self.progress.is_orphaned = false;
        region
    }

    fn is_interactive(&self) -> bool {
        self.progress.open[0].pair.is_some_and(|pair| pair.header == Tag::UIB)
    }

    /// The group, or else the interchange, that counts messages and packages.
    pub(crate) fn container(&self) -> Level {
        if self.is_open(Level::Group) { Level::Group } else { Level::Interchange }
    }

    fn pass_other(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) -> Region {
        let (tag, is_in_message) = (segment.packed_tag, self.is_open(Level::Message));
        self.count_body_segment();
        let is_aside = self.is_open(Level::Package) || (tag == Tag::UIR && self.is_interactive());
        match (is_in_message, is_aside) {
            (true, true) => Region::Aside,
            (true, false) => Region::Body,
            (false, true) => Region::Outside,
            (false, false) => {
                if !std::mem::replace(&mut self.progress.is_orphaned, true) {
                    let header = if self.is_interactive() { Tag::UIH } else { Tag::UNH };
                    faults.push(Finding::new(
                        Rule::UnexpectedSegment,
                        sentence!(
                            "{} is outside any message; expected a {} before it",
                            tag,
                            header
                        ),
                    ));
                }
                Region::Outside
            }
        }
    }
}
