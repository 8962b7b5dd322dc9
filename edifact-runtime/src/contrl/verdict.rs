//! What is wrong with one interchange, sorted into the levels that CONTRL reports on.

use std::collections::BTreeMap;

use super::codes::{self, Reporter};
use crate::check::{Envelope, Level, Standing, identifier};
use crate::finding::Spot;
use crate::read::Parser;
use crate::segment::{Segment, SegmentBuf, Tag};
use crate::syntax::{Syntax, Version};
use crate::{Finding, Rule};

/// The most that one UCM can report (5.4.3.1).
const MAX_SEGMENTS: usize = 999;
const MAX_ELEMENTS: usize = 99;
/// What 0096 can hold.
const MAX_POSITION: u64 = 999_999;

#[derive(Clone, Debug, Default)]
pub(super) struct Problem {
    pub(super) code: u8,
    /// The service segment at fault, if it is one of this level's own.
    pub(super) tag: Option<Tag>,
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
    /// Each level reports one error: the first.
    pub(super) problem: Option<Problem>,
    /// By position in the message.
    pub(super) segments: BTreeMap<u64, SegmentVerdict>,
    /// The groups, messages and packages in it that are not simply acknowledged.
    pub(super) parts: Vec<Verdict>,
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
}

impl Judge {
    pub(super) fn new(syntax: Syntax, accepts_unchecked: bool) -> Self {
        Self {
            syntax,
            open: vec![Verdict::default()],
            has_contrl: false,
            has_others: false,
            is_in_contrl: false,
            accepts_unchecked,
        }
    }

    /// Closes the levels from `depth` inwards.
    fn close(&mut self, depth: usize) {
        while self.open.len() > depth.max(1) {
            let Some(verdict) = self.open.pop() else { return };
            // A CONTRL among other messages is treated as if it were not there (5.3.7).
            let is_reported = !std::mem::take(&mut self.is_in_contrl)
                && (verdict.has_errors()
                    || verdict.unchecked.is_some()
                    || !verdict.parts.is_empty());
            if let Some(parent) = self.open.last_mut().filter(|_| is_reported) {
                parent.parts.push(verdict);
            }
        }
    }

    pub(super) fn finish(mut self) -> (Self, Verdict) {
        self.close(1);
        let verdict = self.open.pop().unwrap_or_default();
        (self, verdict)
    }

    /// The syntax version to answer in.
    fn reply_version(&self) -> Version {
        super::reply::version_for(self.syntax.version, self.open[0].header.as_segment())
    }

    fn depth_of(&self, header: Tag) -> Option<usize> {
        self.open.iter().rposition(|verdict| verdict.header.packed_tag == header)
    }

    /// Takes a missing trailer, which belongs to what was open before the current segment.
    pub(super) fn take_missing_trailer(&mut self, finding: &Finding) -> bool {
        let tag = Tag::new(finding.segment().unwrap_or_default().as_bytes());
        let Some((level, _)) =
            Envelope::closed_by(tag).filter(|_| finding.rule == Rule::MissingSegment)
        else {
            return false;
        };
        let depth = match level {
            Level::Interchange => 0,
            Level::Group => self.depth_of(Tag::UNG).unwrap_or(0),
            _ => self.open.len() - 1,
        };
        self.open[depth].problem.get_or_insert(Problem {
            code: codes::MISSING,
            tag: Some(tag),
            ..Problem::default()
        });
        true
    }

    /// Takes note that the content of the innermost level is encrypted.
    pub(super) fn take_encrypted(&mut self) {
        let problem = Problem { code: codes::ENVELOPE_NOT_SUPPORTED, ..Problem::default() };
        self.open.last_mut().into_iter().for_each(|level| level.unchecked = Some(problem.clone()));
    }

    /// Opens and closes levels for the current segment, before its findings are taken.
    pub(super) fn enter(&mut self, parser: &Parser) {
        let (segment, standing) = (parser.splitter.segment(), parser.standing());
        let container =
            self.depth_of(Tag::UNG).filter(|_| parser.header(Level::Group).is_some()).unwrap_or(0);
        match (segment.packed_tag, standing) {
            _ if parser.is_damaged() => {}
            (Tag::UNB | Tag::UIB, _) => self.open[0].header = segment.into(),
            (Tag::UNG, _) => {
                self.close(1);
                self.open.push(Verdict::of(segment));
            }
            (Tag::UNE, _) => self.close(self.depth_of(Tag::UNG).map_or(1, |depth| depth + 1)),
            (_, Standing::Header) | (Tag::UNO, Standing::Outside) => {
                self.close(container + 1);
                self.is_in_contrl =
                    standing == Standing::Header && identifier(segment)[0] == "CONTRL";
                self.has_contrl |= self.is_in_contrl;
                self.has_others |= !self.is_in_contrl;
                let is_unchecked = standing == Standing::Header
                    && parser.checker.message.is_none()
                    && !self.accepts_unchecked;
                let unchecked = is_unchecked.then(|| Problem {
                    code: codes::VALUE_NOT_SUPPORTED,
                    tag: Some(Tag::UNH),
                    spot: Spot::element(1),
                    security: None,
                });
                self.open.push(Verdict { unchecked, ..Verdict::of(segment) });
            }
            (Tag::UNP, _) => {}
            (_, Standing::Outside) if parser.header(Level::Package).is_none() => {
                self.close(container + 1)
            }
            _ => {}
        }
    }

    /// Takes an error of the current segment, or with none, of the interchange.
    pub(super) fn take(&mut self, finding: &Finding, parser: Option<&Parser>) {
        let is_version_4 = self.reply_version() == Version::Four;
        let Some(parser) = parser.filter(|parser| !parser.is_cut) else {
            let tag = match finding.rule {
                Rule::InvalidUna | Rule::UnusualUna => Some(Tag::UNA),
                Rule::UnterminatedSegment => Some(Tag::UNZ),
                _ => None,
            };
            let code = codes::of(finding, "", false, is_version_4);
            self.open[0].problem.get_or_insert(Problem { code, tag, ..Problem::default() });
            return;
        };
        let (segment, standing) = (parser.splitter.segment(), parser.standing());
        let (tag, spot) = (segment.packed_tag, finding.spot);
        let code = codes::of(
            finding,
            &segment.text()[segment.span(spot)],
            standing != Standing::Outside,
            is_version_4,
        );
        let is_missing = finding.rule == Rule::MissingSegment;
        let position = parser.checker.envelope.count(Level::Message)
            + u64::from(parser.is_damaged())
            - u64::from(is_missing);
        let is_of_envelope = Envelope::closed_by(tag).or(Envelope::opened_by(tag)).is_some();
        let security = parser.checker.security_position();
        let is_of_security = security.is_some()
            || (finding.segment() != Some(segment.tag())
                && matches!(finding.segment(), Some("UST" | "USU")));
        let is_in_body = match standing {
            _ if is_of_security => false,
            Standing::Outside => false,
            _ if is_missing => true,
            Standing::Header | Standing::Trailer => false,
            _ => !is_of_envelope && (finding.segment.is_some() || parser.is_damaged()),
        };
        let (depth, problem) = (self.open.len() - 1, Problem { code, spot, ..Problem::default() });
        if is_in_body
            && position <= MAX_POSITION
            && Self::take_in_body(&mut self.open[depth], position, problem.clone())
        {
            return;
        }
        let is_copied = matches!(
            (tag, spot.element),
            (Tag::UNB, Some(1 | 2 | 4))
                | (Tag::UNG, Some(1 | 2 | 4))
                | (Tag::UNH | Tag::UNO, Some(0 | 1))
        );
        if is_copied && finding.rule == Rule::InvalidCharacter {
            self.open[depth].flaw.get_or_insert_with(|| finding.clone());
        }
        let reporter = |verdict: &Verdict| match verdict.header.packed_tag {
            Tag::UNG => Reporter::Ucf,
            Tag::UNH | Tag::UIH | Tag::UNO => Reporter::Ucm,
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
            Problem { tag: Some(tag), security, ..problem }
        } else {
            Problem { spot: Spot::default(), ..problem }
        };
        self.open[carrier].problem.get_or_insert(problem);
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
