//! A verdict as the segments of a CONTRL interchange.

use super::verdict::{Problem, Verdict, version_for};
use super::{NoReply, v3, v4};
use crate::typed::{Edifact, Message};
use crate::write::date_for;
use crate::{Composer, Error, Rule, Scope, Segment, SegmentBuf, Spot, Syntax, WriteOptions};

const REJECTED: &str = "4";
const ACKNOWLEDGED: &str = "7";
const RECEIVED: &str = "8";

/// The parts of a reply that do not come from the subject interchange.
pub(super) struct Letterhead<'a> {
    pub(super) reference: &'a str,
    pub(super) date: &'a str,
    pub(super) time: &'a str,
    pub(super) options: &'a WriteOptions,
}

pub(super) struct Reply<'a> {
    subject: Syntax,
    version: u8,
    /// The components of its message identifier.
    identifier: Vec<&'a str>,
    /// One faulty message rejects all that is around it.
    is_all_or_nothing: bool,
}

impl<'a> Reply<'a> {
    /// The user's identifier always holds, and the profile's where it suits the syntax version.
    pub(super) fn to(
        subject: Syntax,
        header: Segment<'_>,
        [chosen, advised]: [Option<&'a str>; 2],
    ) -> Self {
        let version = version_for(subject, header);
        let plain = advised.and_then(|words| words.strip_suffix(" all-or-nothing"));
        let (advised, is_all_or_nothing) = (plain.or(advised), plain.is_some());
        let suits = |it: &&str| it.starts_with("CONTRL:4:") == (version == 4);
        let usual = if version == 4 { "CONTRL:4:1:UN" } else { "CONTRL:D:3:UN" };
        let identifier = chosen.or(advised.filter(suits)).unwrap_or(usual).split(':').collect();
        Self { subject, version, identifier, is_all_or_nothing }
    }

    /// EANCOM's reply has no UCF, and a UNA with every repertoire but UNOA.
    fn is_eancom(&self) -> bool {
        self.identifier.get(4).is_some_and(|association| association.starts_with("EAN"))
    }

    fn is_version_4(&self) -> bool {
        self.version == 4
    }

    pub(super) fn write(
        &self,
        verdict: &Verdict,
        is_receipt: bool,
        letterhead: &Letterhead<'_>,
    ) -> Result<Vec<u8>, NoReply> {
        let subject = verdict.header.as_segment();
        let uci = copy(SegmentBuf::new("UCI"), subject, &[4, 1, 2]);
        let body = if is_receipt { vec![uci.element(RECEIVED)] } else { self.level(uci, verdict) };
        let error = match self.compose(subject, &body, letterhead) {
            Ok(bytes) => return Ok(bytes),
            Err(error) => error,
        };
        // What fails with sound parties too is our own fault.
        let sound = SegmentBuf::new("UNB").element(subject.value(0, 0)).element("A").element("B");
        let receipt = ["1", "A", "B", RECEIVED].into_iter();
        let receipt = receipt.fold(SegmentBuf::new("UCI"), SegmentBuf::element);
        self.compose(sound.as_segment(), &[receipt], letterhead).map_err(NoReply::Letterhead)?;
        if !self.tolerates(verdict) {
            return Err(NoReply::Invalid(error));
        }
        let options = &tolerant(letterhead.options);
        self.compose(subject, &body, &Letterhead { options, ..*letterhead })
            .map_err(NoReply::Invalid)
    }

    /// Whether the reader has let pass what is copied from a header, so that the reply must, too.
    fn tolerates(&self, verdict: &Verdict) -> bool {
        // The headers of an unknown version are not checked.
        !verdict.is_misnamed && self.subject.version().is_some()
    }

    fn compose(
        &self,
        subject: Segment<'_>,
        body: &[SegmentBuf],
        letterhead: &Letterhead<'_>,
    ) -> Result<Vec<u8>, Error> {
        let spec = if self.is_version_4() { v4::Contrl::SPECS[0] } else { v3::Contrl::SPECS[0] };
        let wants_una =
            self.subject.has_una() || (self.is_eancom() && subject.value(0, 0) != "UNOA");
        let options = letterhead.options.clone().keep_values(true);
        let mut composer = Composer::new(&if wants_una { options.una(true) } else { options });
        composer.put(self.header(subject, letterhead).as_segment());
        composer.assume(Some(spec));
        composer.put(SegmentBuf::new("UNH").element("").composite(&self.identifier).as_segment());
        body.iter().for_each(|segment| composer.put(segment.as_segment()));
        composer.close(Scope::Message);
        composer.close(Scope::Interchange);
        composer.commit()?;
        let mut bytes = Vec::new();
        composer.pass_on(&mut bytes)?;
        Ok(bytes)
    }

    fn header(&self, subject: Segment<'_>, letterhead: &Letterhead<'_>) -> SegmentBuf {
        let identifier = if self.subject.has_repertoire() { subject.value(0, 0) } else { "UNOC" };
        let version = &*self.version.to_string();
        let encoding = Some(subject.value(0, 3))
            .filter(|code| *code == "7" && self.is_version_4())
            .unwrap_or_default();
        let header = copy(
            SegmentBuf::new("UNB").composite([identifier, version, "", encoding]),
            subject,
            &[2, 1],
        );
        let header = header
            .composite([date_for(version, letterhead.date), letterhead.time])
            .element(letterhead.reference);
        let test =
            Some(subject.value(10, 0)).filter(|indicator| *indicator == "1").unwrap_or_default();
        ["", "", "", "", "", test].into_iter().fold(header, SegmentBuf::element)
    }

    /// The segments for an interchange or a group, of which `start` has the references.
    fn level(&self, start: SegmentBuf, verdict: &Verdict) -> Vec<SegmentBuf> {
        match self.parts(verdict) {
            // Only what is acknowledged has its parts reported (5.3.2).
            Err(problem) => vec![self.error(start.element(REJECTED), Some(&problem), 0)],
            Ok(parts) => {
                let action = if self.rejects_all(verdict) { REJECTED } else { ACKNOWLEDGED };
                [vec![start.element(action)], parts].concat()
            }
        }
    }

    /// Whether the faults of some parts reject the others, too. The faulty ones are still reported.
    fn rejects_all(&self, verdict: &Verdict) -> bool {
        self.is_all_or_nothing && !verdict.is_accepted()
    }

    /// The segments for the parts of an interchange or a group, or why it is rejected whole.
    fn parts(&self, verdict: &Verdict) -> Result<Vec<SegmentBuf>, Problem> {
        if let Some(problem) = verdict.problem.as_ref().or(verdict.unchecked.as_ref()) {
            return Err(problem.clone());
        }
        let mut parts = Vec::new();
        let rejects_all = self.rejects_all(verdict);
        for part in verdict.parts.iter().filter(|part| !(rejects_all && part.is_accepted())) {
            // A part that cannot be named can be rejected only with all that is around it (5.3.4).
            let unnamed = |problem: Option<&Problem>| {
                let code = problem.map(|it| it.code).filter(|code| !matches!(code, 35 | 47));
                Problem { code: code.unwrap_or(12), ..Problem::default() }
            };
            let segments = match part.header.as_segment().tag() {
                "UNG" if self.is_eancom() => {
                    parts.extend(self.parts(part).map_err(|problem| unnamed(Some(&problem)))?);
                    continue;
                }
                "UNG" => self.level(
                    copy(SegmentBuf::new("UCF"), part.header.as_segment(), &[4, 1, 2]),
                    part,
                ),
                _ => self.message(part),
            };
            if part.flaw.is_none() && self.is_valid(&segments[0], self.tolerates(part)) {
                parts.extend(segments);
            } else if !part.is_accepted() {
                return Err(unnamed(part.problem.as_ref()));
            }
        }
        Ok(parts)
    }

    fn message(&self, verdict: &Verdict) -> Vec<SegmentBuf> {
        let header = verdict.header.as_segment();
        let unchecked = verdict.unchecked.as_ref().filter(|_| !verdict.has_errors());
        let problem = verdict.problem.as_ref().or(unchecked);
        let action = if verdict.is_accepted() { ACKNOWLEDGED } else { REJECTED };
        let ucm = match header.tag() {
            "UNO" => {
                let start = SegmentBuf::new("UCM").element("").element("").element(action);
                let unsecured = problem.map(|it| Problem { security: None, ..it.clone() });
                let ucm = copy(self.error(start, unsecured.as_ref(), 0), header, &[0, 1]);
                secured(ucm, problem, 0)
            }
            _ => {
                let start = copy(SegmentBuf::new("UCM"), header, &[0, 1]).element(action);
                self.error(start, problem, 2)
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

    /// Adds the three elements that tell of an error and, `gap` elements later, the two that name
    /// a security segment.
    fn error(&self, segment: SegmentBuf, problem: Option<&Problem>, gap: usize) -> SegmentBuf {
        let is_listed = |tag: &&str| {
            self.is_version_4() || (tag.starts_with("UN") && !matches!(*tag, "UNO" | "UNP"))
        };
        let tag = problem.and_then(|problem| problem.tag).filter(is_listed);
        let located = problem.filter(|_| tag.is_some());
        let segment = segment
            .element(number(problem.map(|problem| problem.code)))
            .element(number(tag))
            .composite(self.position(located.map_or(Spot::default(), |problem| problem.spot)));
        secured(segment, located, gap)
    }

    /// S011, in which the tag is element 1.
    fn position(&self, spot: Spot) -> [String; 3] {
        let Some(element) = spot.element.filter(|element| *element < 997) else {
            return Default::default();
        };
        let occurrence =
            Some(spot.occurrence + 1).filter(|occurrence| *occurrence > 1 && self.is_version_4());
        // It has a component or an occurrence, never both (its note D4).
        let component = spot.component.filter(|index| *index < 997 && occurrence.is_none());
        [number(Some(element + 2)), number(component.map(|index| index + 1)), number(occurrence)]
    }

    fn is_valid(&self, segment: &SegmentBuf, is_tolerant: bool) -> bool {
        let alone = match (self.is_version_4(), segment.as_segment().tag()) {
            (true, "UCF") => v4::Ucf::ALONE,
            (true, _) => v4::Ucm::ALONE,
            (false, "UCF") => v3::Ucf::ALONE,
            (false, _) => v3::Ucm::ALONE,
        };
        // Only a message of version 1 may be named without its release and agency.
        let version = if self.subject.version() == Some(2) { 3 } else { self.version };
        let options =
            if is_tolerant { tolerant(&WriteOptions::new()) } else { WriteOptions::new() };
        let mut composer = Composer::bare(version, Some(alone), &options);
        composer.put(segment.as_segment());
        composer.commit().is_ok()
    }
}

/// Options that let pass whatever a profile can loosen in a value.
fn tolerant(options: &WriteOptions) -> WriteOptions {
    use Rule::*;
    let rules = [
        MissingElement,
        ExtraElement,
        TooManyRepeats,
        TooLong,
        TooShort,
        InvalidNumber,
        NotAlphabetic,
        BlankValue,
        InvalidCharacter,
        Dependency,
    ];
    let policy = Composer::new(options).policy().clone();
    options.clone().policy(rules.into_iter().fold(policy, |policy, rule| policy.allow(rule)))
}

/// Adds 0534 and 0138, if the problem is in a security segment whose reference can be sent.
fn secured(segment: SegmentBuf, problem: Option<&Problem>, gap: usize) -> SegmentBuf {
    let security = problem.and_then(|problem| problem.security.as_ref());
    let is_sound = |reference: &str| (1..=14).contains(&reference.trim_end().chars().count());
    let Some((reference, position)) = security.filter(|it| is_sound(&it.0)) else { return segment };
    let segment = (0..gap).fold(segment, |segment, _| segment.element(""));
    segment.element(reference).element(position.to_string())
}

fn number(number: Option<impl ToString>) -> String {
    number.map_or(String::new(), |number| number.to_string())
}

/// Adds these elements of `from`.
fn copy(mut segment: SegmentBuf, from: Segment<'_>, elements: &[usize]) -> SegmentBuf {
    for element in elements {
        let values: Vec<_> = from.values().filter(|value| value.element() == *element).collect();
        let mut occurrences = values.chunk_by(|a, b| a.occurrence() == b.occurrence());
        segment = segment.composite(occurrences.next().unwrap_or_default());
        segment = occurrences.fold(segment, SegmentBuf::repeat);
    }
    segment
}
