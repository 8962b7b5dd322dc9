//! Headers and trailers: their order, counts and references.

use compact_str::ToCompactString;

use super::references::References;
use crate::finding::{Fault, Rule, Spot, quoted};
use crate::segment::{Segment, SegmentBuf, Tag};
use crate::syntax::{Syntax, Version};
use crate::value::numeral::Numeral;

/// How a segment stands to the envelope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// In no message.
    Outside,
    Header,
    Body,
    /// In a message, but no part of its structure: security, a package or a status report.
    Aside,
    Trailer,
}

/// What a header opens, from the outside in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Interchange,
    Group,
    Message,
    Package,
}

const LEVELS: [Level; 4] = [Level::Interchange, Level::Group, Level::Message, Level::Package];

/// A header and its trailer, and the data elements that must agree.
#[derive(Debug)]
struct Pair {
    header: Tag,
    trailer: Tag,
    level: Level,
    /// The reference, in the header and in the trailer.
    reference: (usize, usize),
    /// The count in the trailer.
    count: usize,
}

const PAIRS: [Pair; 6] = [
    Pair {
        header: Tag::UNH,
        trailer: Tag::UNT,
        level: Level::Message,
        reference: (0, 1),
        count: 0,
    },
    Pair {
        header: Tag::UNB,
        trailer: Tag::UNZ,
        level: Level::Interchange,
        reference: (4, 1),
        count: 0,
    },
    Pair { header: Tag::UNG, trailer: Tag::UNE, level: Level::Group, reference: (4, 1), count: 0 },
    Pair {
        header: Tag::UNO,
        trailer: Tag::UNP,
        level: Level::Package,
        reference: (0, 1),
        count: 0,
    },
    Pair {
        header: Tag::UIH,
        trailer: Tag::UIT,
        level: Level::Message,
        reference: (1, 0),
        count: 1,
    },
    Pair {
        header: Tag::UIB,
        trailer: Tag::UIZ,
        level: Level::Interchange,
        reference: (1, 0),
        count: 1,
    },
];

/// Whether the tag is a header or trailer of an interchange, a group or a message.
pub(crate) fn is_structural(tag: Tag) -> bool {
    PAIRS
        .iter()
        .any(|pair| pair.level != Level::Package && (pair.header == tag || pair.trailer == tag))
}

/// Type, version, release and agency of the message that a UNH or UIH opens.
pub(crate) fn identifier(header: Segment<'_>) -> [&str; 4] {
    let (element, agency) = if header.packed_tag == Tag::UIH { (0, 4) } else { (1, 3) };
    let components: [&str; 5] = header.components(element);
    [0, 1, 2, agency].map(|index| components[index])
}

#[derive(Clone, Copy, Debug, Default)]
struct Open {
    pair: Option<&'static Pair>,
    /// Groups or messages, segments, or octets.
    count: u64,
    /// An earlier fault makes the count meaningless.
    is_in_doubt: bool,
}

/// All of the envelope's state that a writer must undo when it refuses a message.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    open: [Open; 4],
    has_groups: bool,
    has_ungrouped: bool,
    /// Segments are coming outside any message, and the first of them has been reported.
    is_orphaned: bool,
    /// How many messages have had another type than the first.
    other_types: u64,
    is_other_type: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Envelope {
    pub(crate) progress: Progress,
    pub(super) has_advice: bool,
    version: Option<Version>,
    headers: [SegmentBuf; 4],
    /// For each level, the references that have been used on it.
    references: [References; 4],
    first_type: String,
}

impl Envelope {
    pub(super) fn reset(&mut self, syntax: &Syntax) {
        (self.progress, self.has_advice, self.version) =
            (Progress::default(), syntax.advice.is_some(), Some(syntax.version));
        self.references.iter_mut().for_each(References::clear);
        self.first_type.clear();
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

    /// What has been counted on a level so far: in a message, its segments.
    pub(crate) fn count(&self, level: Level) -> u64 {
        self.progress.open[level as usize].count
    }

    /// Whether an earlier fault has made that count meaningless.
    pub(crate) fn is_in_doubt(&self, level: Level) -> bool {
        self.progress.open[level as usize].is_in_doubt
    }

    /// The reference of the last header on a level, even if that is closed.
    pub(crate) fn last_reference(&self, level: Level) -> &str {
        let header = self.headers[level as usize].as_segment();
        Self::opened_by(header.packed_tag).map_or("", |(_, element)| header.value(element, 0))
    }

    pub(super) fn is_first_of_other_type(&self) -> bool {
        self.progress.is_other_type && self.progress.other_types == 1
    }

    /// Builds the trailer that would rightly close a level now.
    pub(crate) fn trailer(&self, level: Level, trailer: &mut SegmentBuf) -> Option<()> {
        let (pair, header) =
            (self.progress.open[level as usize].pair?, self.headers[level as usize].as_segment());
        let count = (self.count(level) + u64::from(level == Level::Message)).to_compact_string();
        trailer.reset(&pair.trailer.to_compact_string());
        for element in 0..2 {
            if element == pair.count {
                trailer.put(element, 0, 0, &count);
            } else {
                let reference = header
                    .values_at(pair.reference.0, None)
                    .filter(|value| value.occurrence() == 0);
                reference.for_each(|value| trailer.put(element, 0, value.component(), &value));
            }
        }
        Some(())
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

    pub(crate) fn count_octets(&mut self, octets: u64) {
        self.open(Level::Package).count += octets;
    }

    pub(super) fn pass_damaged(&mut self) -> Standing {
        if self.is_open(Level::Message) {
            self.open(Level::Message).is_in_doubt = true;
            return Standing::Aside;
        }
        // It may have been the header of the segments that follow.
        self.progress.is_orphaned = true;
        Standing::Outside
    }

    /// Closes `level` and all within it, and reports their trailers as missing if asked to.
    pub(super) fn close(&mut self, level: Level, mut faults: Option<&mut Vec<Fault>>) {
        for inner in LEVELS.into_iter().rev().take_while(|inner| *inner >= level) {
            let Some(pair) = self.open(inner).pair.take() else { continue };
            let reference = self.headers[inner as usize].as_segment().value(pair.reference.0, 0);
            let message = format!(
                "{} is missing: the {} with reference {} is never closed",
                pair.trailer,
                pair.header,
                quoted(reference)
            );
            if let Some(faults) = &mut faults {
                faults.push(
                    Fault::new(Rule::MissingSegment, message)
                        .about(pair.trailer.to_string(), pair.trailer.to_string()),
                );
            }
        }
    }

    pub(super) fn pass(&mut self, segment: Segment<'_>, faults: &mut Vec<Fault>) -> Standing {
        let tag = segment.packed_tag;
        let pair = tag
            .is_service()
            .then(|| PAIRS.iter().find(|pair| pair.header == tag || pair.trailer == tag));
        let standing = match pair.flatten() {
            Some(pair) if pair.header == tag => self.pass_header(pair, segment, faults),
            Some(pair) => self.pass_trailer(pair, segment, faults),
            None => return self.pass_other(segment, faults),
        };
        self.progress.is_orphaned = false;
        standing
    }

    fn is_interactive(&self) -> bool {
        self.progress.open[0].pair.is_some_and(|pair| pair.header == Tag::UIB)
    }

    /// The group, or else the interchange, that counts messages and packages.
    fn container(&self) -> Level {
        if self.is_open(Level::Group) { Level::Group } else { Level::Interchange }
    }

    fn pass_header(
        &mut self,
        pair: &'static Pair,
        header: Segment<'_>,
        faults: &mut Vec<Fault>,
    ) -> Standing {
        let level = pair.level;
        // A header that stands twice is one fault, not a duplicate and a wrong count as well.
        let is_doubled = level == Level::Message && self.is_open(level) && self.count(level) == 1;
        self.close(level, Some(faults));
        let is_in_message = self.is_open(Level::Message);
        match level {
            Level::Interchange => {}
            _ if is_doubled => {}
            Level::Package if is_in_message => self.count_body_segment(),
            _ => self.admit(pair, header, faults),
        }
        self.headers[level as usize].copy_from(header);
        *self.open(level) =
            Open { pair: Some(pair), count: (level == Level::Message).into(), is_in_doubt: false };
        match level {
            Level::Message => {
                self.check_message_type(header, faults);
                Standing::Header
            }
            Level::Group => {
                self.references[Level::Message as usize].clear();
                Standing::Outside
            }
            _ if is_in_message => Standing::Aside,
            _ => Standing::Outside,
        }
    }

    /// Counts a group, a message or a package in what holds it, and checks that it may be there.
    fn admit(&mut self, pair: &Pair, header: Segment<'_>, faults: &mut Vec<Fault>) {
        let (tag, container) = (pair.header, self.container());
        self.open(container).count += 1;
        let is_misplaced = match tag {
            _ if !self.is_open(Level::Interchange) => false,
            Tag::UNO => !self.version().has_packages(),
            _ => (tag == Tag::UIH) != self.is_interactive(),
        };
        if is_misplaced {
            let place = if tag == Tag::UNO {
                "between messages before syntax version 4"
            } else if self.is_interactive() {
                "in an interactive interchange"
            } else {
                "in a batch interchange"
            };
            faults.push(Fault::new(Rule::UnexpectedSegment, format!("{tag} has no place {place}")));
        }
        let progress = &mut self.progress;
        let was_mixed = progress.has_groups && progress.has_ungrouped;
        progress.has_groups |= tag == Tag::UNG;
        progress.has_ungrouped |= tag != Tag::UNG && container == Level::Interchange;
        if progress.has_groups && progress.has_ungrouped && !was_mixed {
            progress.open[0].is_in_doubt = true;
            faults.push(Fault::new(Rule::MixedContent, "this interchange has groups, and messages outside any; it may have only one or the other (7.1)"));
        }
        if let Some(interchange) = self.header(Tag::UIB) {
            check_dialogue(interchange, header, if tag == Tag::UIH { 2 } else { 4 }, faults);
        }
        let reference = header.value(pair.reference.0, 0);
        // An interactive transfer may be repeated, if it says so in 0325.
        let is_repeat = match tag {
            Tag::UIH => header.value(3, 2) == "D",
            Tag::UNO => header.value(5, 2) == "D",
            _ => false,
        };
        if !reference.is_empty() && !is_repeat && self.is_taken(header, reference) {
            let message =
                format!("an earlier {tag} here has the same reference, {}", quoted(reference));
            faults.push(
                Fault::new(Rule::DuplicateReference, message).at(Spot::element(pair.reference.0)),
            );
        }
    }

    /// Whether a header like this one has had `reference` before.
    pub(crate) fn is_taken(&self, header: Segment<'_>, reference: &str) -> bool {
        let pair = PAIRS.iter().find(|pair| pair.header == header.packed_tag);
        pair.is_some_and(|pair| {
            self.references[pair.level as usize]
                .contains(self.identity_scope(pair, header), reference)
        })
    }

    /// What tells two headers with one reference apart in version 4: the message identifier, or
    /// the group's parties (Annex C, notes to UNH and UNG).
    fn identity_scope<'a>(&self, pair: &Pair, header: Segment<'a>) -> &'a str {
        let last = match pair.header {
            Tag::UNH if self.version().mixes_message_types() => 1,
            Tag::UNG if self.version().mixes_message_types() => 2,
            _ => return "",
        };
        &header.text[header.span(Spot::element(1)).start..header.span(Spot::element(last)).end]
    }

    fn check_message_type(&mut self, header: Segment<'_>, faults: &mut Vec<Fault>) {
        let name = header.value(usize::from(header.packed_tag == Tag::UNH), 0);
        if self.first_type.is_empty() {
            self.first_type.push_str(name);
        }
        self.progress.is_other_type = self.first_type != name;
        self.progress.other_types += u64::from(self.progress.is_other_type);
        let Some(group) = self.header_of(Level::Group) else { return };
        let version = identifier(header)[1];
        let differs = |a: &str, b: &str| !a.is_empty() && !b.is_empty() && a != b;
        if differs(group.value(0, 0), name) {
            let message = format!(
                "this message is {}, but its group is for {}",
                quoted(name),
                quoted(group.value(0, 0))
            );
            faults.push(Fault::new(Rule::MixedContent, message).at(Spot::component(1, 0)));
        } else if differs(group.value(6, 0), version) && !self.version().mixes_message_types() {
            let message = format!(
                "the message version is {}, but its UNG says {}",
                quoted(version),
                quoted(group.value(6, 0))
            );
            faults.push(Fault::new(Rule::ReferenceMismatch, message).at(Spot::component(1, 1)));
        }
    }

    fn pass_trailer(
        &mut self,
        pair: &'static Pair,
        trailer: Segment<'_>,
        faults: &mut Vec<Fault>,
    ) -> Standing {
        let level = pair.level;
        if let Some(inner) = LEVELS.get(level as usize + 1).filter(|_| self.is_open(level)) {
            self.close(*inner, Some(faults));
        }
        self.count_body_segment();
        let open = *self.open(level);
        self.open(level).pair = None;
        let standing = match level {
            Level::Message if open.pair.is_some() => Standing::Trailer,
            _ if self.is_open(Level::Message) => Standing::Aside,
            _ => Standing::Outside,
        };
        match open.pair {
            Some(opened) if opened.trailer == pair.trailer => {
                self.judge_trailer(pair, open, trailer, faults)
            }
            Some(opened) => faults.push(Fault::new(
                Rule::UnexpectedSegment,
                format!(
                    "a {} is closed by {}, not {}",
                    opened.header, opened.trailer, pair.trailer
                ),
            )),
            None => {
                // With a header lost, the counts around it are wrong by the same fault.
                let container = self.container();
                self.open(container).is_in_doubt = true;
                if !(level == Level::Message && self.progress.is_orphaned) {
                    faults.push(Fault::new(
                        Rule::UnexpectedSegment,
                        format!("this {} closes nothing: no {} is open", pair.trailer, pair.header),
                    ));
                }
            }
        }
        standing
    }

    fn judge_trailer(
        &mut self,
        pair: &Pair,
        open: Open,
        trailer: Segment<'_>,
        faults: &mut Vec<Fault>,
    ) {
        let (header, level) = (self.headers[pair.level as usize].as_segment(), pair.level);
        let (name, unit) = match level {
            Level::Interchange if self.progress.has_groups => ("interchange", "groups"),
            Level::Interchange => ("interchange", "messages"),
            Level::Group => ("group", "messages"),
            Level::Message => ("message", "segments"),
            Level::Package => ("object", "octets"),
        };
        let is_empty = open.count == if level == Level::Message { 2 } else { 0 };
        if is_empty && !open.is_in_doubt && !matches!(pair.header, Tag::UNO | Tag::UIB) {
            faults.push(Fault::new(Rule::EmptyEnvelope, format!("this {name} is empty")));
        }
        let stated =
            [Some((trailer, pair.count)), (level == Level::Package).then_some((header, 3))];
        let is_wrong = |(segment, element): &(Segment<'_>, usize)| {
            Numeral::parse(segment.value(*element, 0))
                .is_ok_and(|stated| stated.to_integer() != Some(open.count.into()))
        };
        if let Some((segment, element)) =
            stated.into_iter().flatten().find(is_wrong).filter(|_| !open.is_in_doubt)
        {
            let message = format!(
                "{} counts {} {unit}, but the {name} has {}",
                segment.tag(),
                segment.value(element, 0),
                open.count
            );
            faults.push(Fault::new(Rule::CountMismatch, message).at(Spot::element(pair.count)));
        }
        let (own, echoed) = (header.value(pair.reference.0, 0), trailer.value(pair.reference.1, 0));
        if pair.header == Tag::UIB {
            check_dialogue(header, trailer, 0, faults);
        } else if !own.is_empty()
            && !echoed.is_empty()
            && own.trim_end_matches(' ') != echoed.trim_end_matches(' ')
        {
            let message = format!(
                "the reference is {}, but the {} says {}",
                quoted(echoed),
                pair.header,
                quoted(own)
            );
            faults.push(
                Fault::new(Rule::ReferenceMismatch, message).at(Spot::element(pair.reference.1)),
            );
        }
    }

    /// Notes the reference of the last header on a level, once that is known to stay.
    pub(crate) fn commit(&mut self, level: Level) {
        let header = self.headers[level as usize].as_segment();
        if let Some(pair) = PAIRS
            .iter()
            .find(|pair| pair.header == header.packed_tag && self.is_open(Level::Interchange))
        {
            let scope = self.identity_scope(pair, header);
            self.references[level as usize].insert(scope, header.value(pair.reference.0, 0));
        }
    }

    fn pass_other(&mut self, segment: Segment<'_>, faults: &mut Vec<Fault>) -> Standing {
        let (tag, is_in_message) = (segment.packed_tag, self.is_open(Level::Message));
        self.count_body_segment();
        if tag == Tag::USD {
            // What is encrypted cannot be counted.
            let innermost = LEVELS
                .into_iter()
                .rfind(|level| self.is_open(*level))
                .unwrap_or(Level::Interchange);
            self.open(innermost).is_in_doubt = true;
        }
        let is_aside = tag.is_security()
            || self.is_open(Level::Package)
            || (tag == Tag::UIR && self.is_interactive());
        match (is_in_message, is_aside) {
            (true, true) => Standing::Aside,
            (true, false) => Standing::Body,
            (false, true) => Standing::Outside,
            (false, false) => {
                if !std::mem::replace(&mut self.progress.is_orphaned, true) {
                    let header = if self.is_interactive() { Tag::UIH } else { Tag::UNH };
                    faults.push(Fault::new(
                        Rule::UnexpectedSegment,
                        format!("{tag} stands outside any message; expected a {header} before it"),
                    ));
                }
                Standing::Outside
            }
        }
    }
}

/// The dialogue reference (S302) must be the UIB's, though the responder may add its own part.
fn check_dialogue(
    header: Segment<'_>,
    segment: Segment<'_>,
    element: usize,
    faults: &mut Vec<Fault>,
) {
    let differs = |value: &crate::ValueRef<'_>| {
        header.get(1, value.component()).is_some_and(|own| own != value.as_str())
    };
    if let Some(value) = segment.values_at(element, None).find(differs) {
        let message = format!(
            "the dialogue reference is {}, but the UIB says {}",
            quoted(&value),
            quoted(header.value(1, value.component()))
        );
        faults.push(Fault::new(Rule::ReferenceMismatch, message).at(value.spot()));
    }
}
