//! A header: whether it may stand where it does, and whether its reference is new.

use super::{Envelope, Level, Open, PAIRS, Pair, Region};
use crate::finding::{Finding, quoted, sentence};
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spot::Spot;
use crate::tag::Tag;

impl Envelope {
    pub(super) fn pass_header(
        &mut self,
        pair: &'static Pair,
        header: Segment<'_>,
        faults: &mut Vec<Finding>,
    ) -> Region {
        let level = pair.level;
        // A header that appears twice is one fault, not a duplicate and a wrong count as well.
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
            Open { pair: Some(pair), count: (level == Level::Message).into(), ..Open::default() };
        match level {
            Level::Message => {
                self.check_message_type(header, faults);
                Region::Header
            }
            Level::Group => {
                if !self.wants_unique_references {
                    self.references[Level::Message as usize].clear();
                }
                Region::Outside
            }
            _ if is_in_message => Region::Aside,
            _ => Region::Outside,
        }
    }

    /// Counts a group, a message or a package in what holds it, and checks that it may be there.
    fn admit(&mut self, pair: &Pair, header: Segment<'_>, faults: &mut Vec<Finding>) {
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
            faults.push(Finding::new(
                Rule::UnexpectedSegment,
                sentence!("{} has no place {}", tag, place),
            ));
        }
        let progress = &mut self.progress;
        let was_mixed = progress.has_groups && progress.has_ungrouped;
        progress.has_groups |= tag == Tag::UNG;
        progress.has_ungrouped |= tag != Tag::UNG && container == Level::Interchange;
        if progress.has_groups && progress.has_ungrouped && !was_mixed {
            progress.open[0].is_in_doubt = true;
            faults.push(Finding::new(Rule::MixedContent, "this interchange has groups, and messages outside any; it may have only one or the other (7.1)"));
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
                sentence!("an earlier {} here has the same reference, {}", tag, quoted(reference));
            faults.push(
                Finding::new(Rule::DuplicateReference, message).at(Spot::element(pair.reference.0)),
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
            Tag::UNH if self.wants_unique_references => return "",
            Tag::UNH if self.version().mixes_message_types() => 1,
            Tag::UNG if self.version().mixes_message_types() => 2,
            _ => return "",
        };
        &header.text()[header.span(Spot::element(1)).start..header.span(Spot::element(last)).end]
    }

    fn check_message_type(&mut self, header: Segment<'_>, faults: &mut Vec<Finding>) {
        let name = header.value(usize::from(header.packed_tag == Tag::UNH), 0);
        if self.first_type.is_empty() {
            self.first_type.push_str(name);
        }
        self.progress.is_other_type = self.first_type != name;
        self.progress.other_types =
            (self.progress.other_types + u8::from(self.progress.is_other_type)).min(2);
        let Some(group) = self.header_of(Level::Group) else { return };
        let version = header.message_identifier()[1];
        let differs = |a: &str, b: &str| !a.is_empty() && !b.is_empty() && a != b;
        if differs(group.value(0, 0), name) {
            let message = sentence!(
                "this message is {}, but its group is for {}",
                quoted(name),
                quoted(group.value(0, 0))
            );
            faults.push(Finding::new(Rule::MixedContent, message).at(Spot::component(1, 0)));
        } else if differs(group.value(6, 0), version) && !self.version().mixes_message_types() {
            let message = sentence!(
                "the message version is {}, but its UNG says {}",
                quoted(version),
                quoted(group.value(6, 0))
            );
            faults.push(Finding::new(Rule::ReferenceMismatch, message).at(Spot::component(1, 1)));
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
        } else {
            self.references[level as usize].pass_over();
        }
    }
}

/// The dialogue reference (S302) must be the UIB's, though the responder may add its own part.
pub(super) fn check_dialogue(
    header: Segment<'_>,
    segment: Segment<'_>,
    element: usize,
    faults: &mut Vec<Finding>,
) {
    let differs = |value: &crate::ValueRef<'_>| {
        header.get(1, value.component()).is_some_and(|own| own != value.as_str())
    };
    if let Some(value) = segment.values_at(element, None).find(differs) {
        let message = sentence!(
            "the dialogue reference is {}, but the UIB says {}",
            quoted(&value),
            quoted(header.value(1, value.component()))
        );
        faults.push(Finding::new(Rule::ReferenceMismatch, message).at(value.spot()));
    }
}
