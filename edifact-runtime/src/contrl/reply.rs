//! A verdict as the segments of a CONTRL interchange.

use super::codes::VALUE_NOT_SUPPORTED;
use super::verdict::{Problem, Verdict};
use super::{v3, v4};
use crate::finding::Spot;
use crate::segment::{Segment, SegmentBuf, Tag};
use crate::syntax::{Repertoire, Syntax, Version};
use crate::typed::{Edifact, Message};
use crate::write::{Output, date_for};
use crate::{Error, WriteOptions};

const REJECTED: &str = "4";
const ACKNOWLEDGED: &str = "7";
const RECEIVED: &str = "8";

/// The parts of a reply that do not come from the subject interchange.
pub(super) struct Letterhead<'a> {
    pub(super) reference: &'a str,
    pub(super) date: &'a str,
    pub(super) time: &'a str,
}

pub(super) struct Reply {
    subject: Syntax,
    version: Version,
}

impl Reply {
    pub(super) fn to(subject: Syntax, header: Segment<'_>) -> Self {
        let version = match subject.version {
            // The UNH of CONTRL:D:3:UN has letters, which version 1 does not allow.
            Version::One => Version::Two,
            Version::Unknown if header.value(3, 0).len() == 8 => Version::Four,
            Version::Unknown => Version::Three,
            known => known,
        };
        Self { subject, version }
    }

    fn is_version_4(&self) -> bool {
        self.version == Version::Four
    }

    pub(super) fn write(
        &self,
        verdict: &Verdict,
        is_receipt: bool,
        letterhead: &Letterhead<'_>,
    ) -> Result<Vec<u8>, Error> {
        let subject = verdict.header.as_segment();
        let spec = if self.is_version_4() { v4::Contrl::SPECS[0] } else { v3::Contrl::SPECS[0] };
        let mut options = WriteOptions::new().una(self.subject.advice.is_some());
        options.keeps_values = true;
        let mut output = Output::new(&options);
        output.put(self.header(subject, letterhead).as_segment());
        output.expect(Some(spec));
        output.put(crate::typed::header_segment(spec).as_segment());
        let uci = copy(SegmentBuf::new("UCI"), subject, &[4, 1, 2]);
        let segments =
            if is_receipt { vec![uci.element(RECEIVED)] } else { self.level(uci, verdict) };
        segments.iter().for_each(|segment| output.put(segment.as_segment()));
        output.close(crate::check::Level::Message);
        output.close(crate::check::Level::Interchange);
        output.settle()?;
        let mut bytes = Vec::new();
        output.pass_on(&mut bytes)?;
        Ok(bytes)
    }

    fn header(&self, subject: Segment<'_>, letterhead: &Letterhead<'_>) -> SegmentBuf {
        let identifier = match self.subject.repertoire {
            Repertoire::Unstated => "UNOC",
            _ => subject.value(0, 0),
        };
        let version = ["1", "2", "3", "4", ""][self.version as usize];
        let encoding = Some(subject.value(0, 3))
            .filter(|code| *code == "7" && self.is_version_4())
            .unwrap_or_default();
        let header = copy(
            SegmentBuf::new("UNB").composite([identifier, version, "", encoding]),
            subject,
            &[2, 1],
        );
        let header = header
            .composite([date_for(self.version, letterhead.date), letterhead.time])
            .element(letterhead.reference);
        let test =
            Some(subject.value(10, 0)).filter(|indicator| *indicator == "1").unwrap_or_default();
        ["", "", "", "", "", test].into_iter().fold(header, SegmentBuf::element)
    }

    /// The segments for an interchange or a group, of which `start` has the references.
    fn level(&self, start: SegmentBuf, verdict: &Verdict) -> Vec<SegmentBuf> {
        let mut parts = Vec::new();
        let mut problem = verdict.problem;
        for part in &verdict.parts {
            let segments = match part.header.packed_tag {
                Tag::UNG => self.level(
                    copy(SegmentBuf::new("UCF"), part.header.as_segment(), &[4, 1, 2]),
                    part,
                ),
                _ => self.message(part),
            };
            // A part that cannot be named can be rejected only with all that is around it (5.3.4).
            if part.flaw.is_some() || !self.is_valid(&segments[0]) {
                let code = part
                    .problem
                    .map(|problem| problem.code)
                    .filter(|code| *code != 35)
                    .unwrap_or(12);
                problem.get_or_insert(Problem { code, tag: None, spot: Spot::default() });
            }
            parts.extend(segments);
        }
        match problem {
            // Only what is acknowledged has its parts reported (5.3.2).
            Some(problem) => vec![self.error(start.element(REJECTED), Some(problem))],
            None => [vec![start.element(ACKNOWLEDGED)], parts].concat(),
        }
    }

    fn message(&self, verdict: &Verdict) -> Vec<SegmentBuf> {
        let header = verdict.header.as_segment();
        let unsupported =
            Problem { code: VALUE_NOT_SUPPORTED, tag: Some(Tag::UNH), spot: Spot::element(1) };
        let problem = verdict.problem.or((!verdict.has_errors()).then_some(unsupported));
        let ucm = match header.packed_tag {
            Tag::UNO => copy(
                self.error(
                    SegmentBuf::new("UCM").element("").element("").element(REJECTED),
                    problem,
                ),
                header,
                &[0, 1],
            ),
            _ => {
                self.error(copy(SegmentBuf::new("UCM"), header, &[0, 1]).element(REJECTED), problem)
            }
        };
        let mut segments = vec![ucm];
        for (position, segment) in &verdict.segments {
            segments.push(
                SegmentBuf::new("UCS").element(position.to_string()).element(number(segment.code)),
            );
            let ucd = |problem: &Problem| {
                SegmentBuf::new("UCD")
                    .element(problem.code.to_string())
                    .composite(self.position(problem.spot))
            };
            segments.extend(segment.elements.iter().map(ucd));
        }
        segments
    }

    /// Adds the three elements that tell of an error.
    fn error(&self, segment: SegmentBuf, problem: Option<Problem>) -> SegmentBuf {
        let is_listed = |tag: &Tag| {
            matches!(
                *tag,
                Tag::UNA | Tag::UNB | Tag::UNZ | Tag::UNG | Tag::UNE | Tag::UNH | Tag::UNT
            ) || (self.is_version_4() && matches!(*tag, Tag::UNO | Tag::UNP))
        };
        let tag = problem.and_then(|problem| problem.tag).filter(is_listed);
        let spot =
            problem.filter(|_| tag.is_some()).map_or(Spot::default(), |problem| problem.spot);
        let segment = segment.element(number(problem.map(|problem| problem.code)));
        segment
            .element(tag.map_or(String::new(), |tag| tag.to_string()))
            .composite(self.position(spot))
    }

    /// S011, in which the tag is element 1.
    fn position(&self, spot: Spot) -> [String; 3] {
        let Some(element) = spot.element.filter(|element| *element < 997) else {
            return Default::default();
        };
        let occurrence =
            Some(spot.occurrence + 1).filter(|occurrence| *occurrence > 1 && self.is_version_4());
        [
            number(Some(element + 2)),
            number(spot.component.filter(|index| *index < 997).map(|index| index + 1)),
            number(occurrence),
        ]
    }

    fn is_valid(&self, segment: &SegmentBuf) -> bool {
        let alone = match (self.is_version_4(), segment.as_segment().tag()) {
            (true, "UCF") => v4::Ucf::ALONE,
            (true, _) => v4::Ucm::ALONE,
            (false, "UCF") => v3::Ucf::ALONE,
            (false, _) => v3::Ucm::ALONE,
        };
        let mut output = Output::bare(self.version, Some(alone), &WriteOptions::new());
        output.put(segment.as_segment());
        output.into_string().is_ok()
    }
}

fn number(number: Option<impl ToString>) -> String {
    number.map_or(String::new(), |number| number.to_string())
}

/// Adds these elements of `from`.
fn copy(mut segment: SegmentBuf, from: Segment<'_>, elements: &[usize]) -> SegmentBuf {
    for element in elements {
        let values: Vec<_> = from.values().filter(|value| value.element() == *element).collect();
        segment = segment.element("");
        let index = segment.element_count() - 1;
        values
            .iter()
            .for_each(|value| segment.put(index, value.occurrence(), value.component(), value));
    }
    segment
}
