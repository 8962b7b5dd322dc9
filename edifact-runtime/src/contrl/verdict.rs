//! What is wrong with one interchange, sorted into the levels that CONTRL reports on.

use std::collections::BTreeMap;

use edifact_core::internal;

use super::codes::{self, Reporter};
use crate::{Finding, Place, Rule, Scope, Segment, SegmentBuf, Spot, Syntax};

/// The most that one UCM can report (5.4.3.1).
const MAX_SEGMENTS: usize = 999;
const MAX_ELEMENTS: usize = 99;
/// What 0096 can hold.
const MAX_POSITION: u64 = 999_999;

#[derive(Clone, Debug, Default)]
pub(super) struct Problem {
    pub(super) code: u8,
    /// The service segment at fault, if it is one of this level's own.
    pub(super) tag: Option<&'static str>,
    pub(super) spot: Spot,
    /// For a security segment, the reference of its header and its position from there.
    pub(super) security: Option<(String, u64)>,
}

#[derive(Debug, Default)]
pub(super) struct SegmentVerdict {
    pub(super) code: Option<u8>,
    pub(super) elements: Vec<Problem>,
}

/// The verdict on an interchange, a group, a message or a package.
#[derive(Debug, Default)]
pub(super) struct Verdict {
    pub(super) header: SegmentBuf,
    /// A value that would be copied from the header is faulty itself (5.3.4).
    pub(super) flaw: Option<Finding>,
    /// An error was found in what would be copied from the header, or in the header as a whole.
    pub(super) is_misnamed: bool,
    /// Each level reports one error: the first.
    pub(super) problem: Option<Problem>,
    /// By position in the message.
    pub(super) segments: BTreeMap<u64, SegmentVerdict>,
    /// The groups, messages and packages in it that are reported explicitly.
    pub(super) parts: Vec<Verdict>,
    /// It is reported even if it is simply acknowledged.
    is_explicit: bool,
    /// Why its content was not checked, as the problem to reject it with.
    pub(super) unchecked: Option<Problem>,
}

impl Verdict {
    fn of(header: Segment<'_>) -> Self {
        Self { header: header.into(), ..Self::default() }
    }

    /// Whether an error was found in it, as opposed to only a body that was not checked.
    pub(super) fn has_errors(&self) -> bool {
        self.problem.is_some()
            || !self.segments.is_empty()
            || self.parts.iter().any(Self::has_errors)
    }

    pub(super) fn has_unchecked(&self) -> bool {
        self.unchecked.is_some() || self.parts.iter().any(Self::has_unchecked)
    }

    pub(super) fn is_accepted(&self) -> bool {
        !self.has_errors() && !self.has_unchecked()
    }
}

/// Follows the reading of one interchange.
#[derive(Debug)]
pub(super) struct Judge {
    pub(super) syntax: Syntax,
    /// The interchange, and the group and the message or package that are open in it.
    open: Vec<Verdict>,
    pub(super) has_contrl: bool,
    pub(super) has_others: bool,
    is_in_contrl: bool,
    /// Whether a message without a directory may be acknowledged by its envelope alone.
    accepts_unchecked: bool,
    reports_each_message: bool,
}

impl Judge {
    pub(super) fn new(syntax: Syntax, accepts_unchecked: bool, reports_each_message: bool) -> Self {
        Self {
            syntax,
            open: vec![Verdict::default()],
            has_contrl: false,
            has_others: false,
            is_in_contrl: false,
            accepts_unchecked,
            reports_each_message,
        }
    }

    pub(super) fn finish(mut self) -> (Self, Verdict) {
        let verdict = self.open.swap_remove(0);
        (self, verdict)
    }

    fn is_version_4(&self) -> bool {
        version_for(self.syntax, self.open[0].header.as_segment()) == 4
    }

    /// Ends a group, a message, or a package between messages.
    pub(super) fn leave(&mut self, scope: Scope) {
        let is_it = |verdict: &mut Verdict| match verdict.header.as_segment().tag() {
            "UNG" => scope == Scope::Group,
            "UNH" | "UIH" => scope == Scope::Message,
            tag => tag == "UNO" && scope == Scope::Package,
        };
        let Some(verdict) = self.open.pop_if(is_it) else { return };
        // A CONTRL among other messages is treated as if it were not there (5.3.7).
        let is_reported = !std::mem::take(&mut self.is_in_contrl)
            && (verdict.is_explicit || !verdict.is_accepted() || !verdict.parts.is_empty());
        self.innermost().parts.extend(is_reported.then_some(verdict));
    }

    fn innermost(&mut self) -> &mut Verdict {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    /// Takes an error that came with no segment. A missing trailer belongs to the innermost level,
    /// and all else to the interchange.
    pub(super) fn take_apart(&mut self, finding: &Finding) {
        let code = codes::of(finding, "", false, self.is_version_4());
        let (verdict, tag) = match finding.rule() {
            Rule::MissingSegment if finding.segment() != Some("UNB") => {
                (self.innermost(), finding.segment())
            }
            Rule::InvalidUna | Rule::UnusualUna => (&mut self.open[0], Some("UNA")),
            Rule::UnterminatedSegment => (&mut self.open[0], Some("UNZ")),
            _ => (&mut self.open[0], None),
        };
        verdict.problem.get_or_insert(Problem { code, tag: listed(tag), ..Problem::default() });
    }

    /// Takes note that the content of the innermost level is encrypted.
    pub(super) fn take_encrypted(&mut self) {
        let problem = Problem { code: codes::ENVELOPE_NOT_SUPPORTED, ..Problem::default() };
        self.innermost().unchecked = Some(problem);
    }

    /// Opens a level if the segment is a header, before its findings are taken.
    pub(super) fn enter(&mut self, segment: Segment<'_>, place: Place<'_>) {
        match place.opens() {
            Some(Scope::Interchange) => self.open[0].header = segment.into(),
            Some(Scope::Group) => self.open.push(Verdict::of(segment)),
            Some(scope) if scope == Scope::Message || !place.is_in_message() => {
                let is_message = scope == Scope::Message;
                self.is_in_contrl = is_message && segment.message_identifier()[0] == "CONTRL";
                self.has_contrl |= self.is_in_contrl;
                self.has_others |= !self.is_in_contrl;
                let is_unchecked =
                    is_message && place.message().is_none() && !self.accepts_unchecked;
                let unchecked = is_unchecked.then(|| Problem {
                    code: codes::VALUE_NOT_SUPPORTED,
                    tag: Some("UNH"),
                    spot: Spot::element(1),
                    security: None,
                });
                let is_explicit =
                    self.reports_each_message || internal::replies_to_each_message(place);
                self.open.push(Verdict { unchecked, is_explicit, ..Verdict::of(segment) });
            }
            _ => {}
        }
    }

    /// Takes an error that came with a segment.
    pub(super) fn take(&mut self, finding: &Finding, segment: Segment<'_>, place: Place<'_>) {
        if place.is_cut() {
            return self.take_apart(finding);
        } else if place.opens().is_some() && self.take_of_outer_header(finding, segment) {
            return;
        }
        let (tag, spot) = (segment.tag(), finding.spot());
        let value = segment.values().find(|value| value.spot().overlaps(spot));
        let value = value.map_or("", |value| value.as_str());
        let code = codes::of(finding, value, place.is_in_message(), self.is_version_4());
        // What a profile misses in a group or a message, it reports as that ends.
        let is_missing = finding.rule() == Rule::MissingSegment
            || (code == codes::MISSING && finding.segment().is_none() && place.is_in_message());
        let position = place.number() - u64::from(is_missing && place.is_in_message());
        let is_of_envelope =
            place.opens().is_some() || matches!(tag, "UNT" | "UIT" | "UNP" | "UNE" | "UNZ" | "UIZ");
        let security = place.security();
        let is_of_security = security.is_some()
            || (finding.segment() != Some(segment.tag())
                && matches!(finding.segment(), Some("UST" | "USU")));
        let is_in_body = place.is_in_message()
            && !is_of_security
            && (is_missing
                || (!is_of_envelope && (finding.segment().is_some() || place.is_damaged())));
        let (depth, problem) = (self.open.len() - 1, Problem { code, spot, ..Problem::default() });
        if is_in_body
            && position <= MAX_POSITION
            && Self::take_in_body(&mut self.open[depth], position, problem.clone())
        {
            return;
        }
        let is_copied = is_copied(tag, spot);
        self.open[depth].is_misnamed |=
            is_copied || (place.opens().is_some() && spot.element.is_none());
        if is_copied && finding.rule() == Rule::InvalidCharacter {
            self.open[depth].flaw.get_or_insert_with(|| finding.clone());
        }
        let reporter = |verdict: &Verdict| match verdict.header.as_segment().tag() {
            "UNG" => Reporter::Ucf,
            "UNH" | "UIH" | "UNO" => Reporter::Ucm,
            _ => Reporter::Uci,
        };
        // Groups beside messages leave no way to answer for either.
        let carrier = self
            .open
            .iter()
            .rposition(|verdict| reporter(verdict).may_carry(code))
            .filter(|_| code != codes::MIXED)
            .unwrap_or(0);
        let is_own = carrier == depth
            && !is_in_body
            && finding.segment() == Some(segment.tag())
            && !matches!(code, codes::MIXED | codes::OUTSIDE);
        let problem = if is_own {
            let security = security.map(|(reference, position)| (reference.to_owned(), position));
            Problem { tag: listed(Some(tag)), security, ..problem }
        } else {
            Problem { spot: Spot::default(), ..problem }
        };
        self.open[carrier].problem.get_or_insert(problem);
    }

    /// Takes an error in the UNB or the UNG that a profile has found only at a later header.
    fn take_of_outer_header(&mut self, finding: &Finding, segment: Segment<'_>) -> bool {
        let Some(tag) = finding.segment().filter(|tag| *tag != segment.tag()) else { return false };
        let code = codes::of(finding, "", false, self.is_version_4());
        let is_its = |verdict: &&mut Verdict| verdict.header.as_segment().tag() == tag;
        let Some(verdict) = self.open.iter_mut().find(is_its) else { return false };
        let spot = internal::breach(finding).map_or(finding.spot(), |(_, spot)| spot);
        verdict.is_misnamed |= is_copied(tag, spot);
        verdict.problem.get_or_insert(Problem {
            code,
            tag: listed(Some(tag)),
            spot,
            security: None,
        });
        true
    }

    /// Puts an error into a UCD or a UCS, if its code may stand there.
    fn take_in_body(message: &mut Verdict, position: u64, problem: Problem) -> bool {
        let fits = |index: Option<usize>| index.is_none_or(|index| index < 997);
        let is_of_element = problem.spot.element.is_some()
            && fits(problem.spot.element)
            && fits(problem.spot.component)
            && Reporter::Ucd.may_carry(problem.code);
        if !is_of_element && !Reporter::Ucs.may_carry(problem.code) {
            return false;
        } else if message.segments.len() >= MAX_SEGMENTS
            && !message.segments.contains_key(&position)
        {
            return true;
        }
        let segment = message.segments.entry(position).or_default();
        if !is_of_element {
            segment.code.get_or_insert(problem.code);
        } else if segment.elements.len() < MAX_ELEMENTS
            && segment.elements.iter().all(|other| other.spot != problem.spot)
        {
            segment.elements.push(problem);
            segment.elements.sort_by_key(|other| {
                (other.spot.element, other.spot.occurrence, other.spot.component)
            });
        }
        true
    }
}

/// Whether a reply copies this part of a header.
fn is_copied(tag: &str, spot: Spot) -> bool {
    matches!((tag, spot.element), ("UNB" | "UNG", Some(1 | 2 | 4)) | ("UNH" | "UNO", Some(0 | 1)))
}

/// The tag, if it is one that a reply can name (0135).
fn listed(tag: Option<&str>) -> Option<&'static str> {
    const TAGS: &str = "UNA UNB UNZ UNG UNE UNH UNT UNO UNP USA USC USD USH USR UST USU";
    TAGS.split(' ').find(|listed| Some(*listed) == tag)
}

/// The syntax version in which an interchange with this header is answered.
pub(super) fn version_for(subject: Syntax, header: Segment<'_>) -> u8 {
    let guess = || if header.value(3, 0).len() == 8 { 4 } else { 3 };
    // The UNH of CONTRL:D:3:UN has letters, which version 1 does not allow.
    subject.version().unwrap_or_else(guess).max(2)
}
