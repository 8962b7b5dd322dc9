//! Security headers and trailers: where they stand, and that they pair up (ISO 9735-5 and -7).
//!
//! Any envelope may hold, in this order: header groups (USH, USA, USC, USR), its content or else
//! encrypted data (USD to USU), and a trailer group (UST, USR) for each header.

use super::{Envelope, Level};
use crate::Text;
use crate::finding::{Finding, quoted};
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spot::Spot;
use crate::tag::Tag;

const MAX_HEADERS: usize = 99;
const MAX_ALGORITHMS: u8 = 3;
const MAX_CERTIFICATES: u8 = 2;

/// A header group and its trailer group.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Pair {
    pub(crate) reference: Text,
    /// Its segments so far, from the USH on.
    pub(crate) segments: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Stage {
    /// No security segment may follow but a first header, or a trailer.
    #[default]
    Content,
    Header {
        algorithms: u8,
        certificates: u8,
        /// The last certificate has had its result.
        is_signed: bool,
    },
    Encrypted {
        stated: Option<u64>,
        octets: u64,
        reference: Text,
    },
    Decrypted,
    /// Behind a UST, whose count is known to be right only once a USR has come, or has not.
    Trailer {
        stated: Option<u64>,
    },
    Signed,
}

/// The security of one interchange, group, message or package.
#[derive(Clone, Debug, Default, PartialEq)]
struct Secured {
    open: Vec<Pair>,
    closed: Pair,
    /// The segments in its header groups.
    header_segments: u64,
    stage: Stage,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Security {
    levels: [Secured; 4],
    /// A security segment has come in this interchange.
    is_in_use: bool,
}

impl Security {
    pub(super) fn is_in_use(&self) -> bool {
        self.is_in_use
    }

    /// Forgets `level` and all within it.
    pub(super) fn reset(&mut self, level: Level) {
        if self.is_in_use {
            self.levels[level as usize..].fill_with(Secured::default);
            self.is_in_use = level != Level::Interchange;
        }
    }

    /// The pair that the last segment on `level` belongs to.
    pub(super) fn current(&self, level: Level) -> Option<&Pair> {
        let secured = &self.levels[level as usize];
        match secured.stage {
            Stage::Content => None,
            Stage::Trailer { .. } | Stage::Signed => Some(&secured.closed),
            _ => secured.open.last(),
        }
    }

    pub(super) fn count_octets(&mut self, level: Level, count: u64) -> bool {
        let stage = &mut self.levels[level as usize].stage;
        let Stage::Encrypted { octets, .. } = stage else { return false };
        *octets += count;
        true
    }

    /// Whether a segment with this tag has a place among the security segments of the innermost
    /// envelope, which has not counted it yet.
    pub(super) fn expects(&self, tag: Tag, envelope: &Envelope) -> bool {
        let level = envelope.innermost();
        let secured = &self.levels[level as usize];
        match (tag, &secured.stage) {
            (Tag::USH, Stage::Content | Stage::Header { .. }) => {
                let own = if level == Level::Message { 1 + secured.header_segments } else { 0 };
                envelope.count(level) == own && secured.open.len() < MAX_HEADERS
            }
            (Tag::USA, Stage::Header { algorithms, is_signed, .. }) => {
                *algorithms < MAX_ALGORITHMS && !is_signed
            }
            (Tag::USC, Stage::Header { certificates, .. }) => *certificates < MAX_CERTIFICATES,
            (Tag::USR, Stage::Header { certificates, is_signed, .. }) => {
                *certificates > 0 && !is_signed
            }
            (Tag::USD, Stage::Header { .. }) => true,
            (Tag::USU, Stage::Encrypted { .. }) | (Tag::USR, Stage::Trailer { .. }) => true,
            (Tag::UST, _) => !secured.open.is_empty(),
            _ => false,
        }
    }

    /// Takes a segment that it [`expects`](Self::expects).
    pub(super) fn take(&mut self, segment: Segment<'_>, level: Level, faults: &mut Vec<Finding>) {
        self.is_in_use = true;
        self.levels[level as usize].take(segment, faults);
    }

    /// Takes note of a segment that is content on `level`.
    pub(super) fn pass(&mut self, tag: Tag, level: Level, faults: &mut Vec<Finding>) {
        let secured = &mut self.levels[level as usize];
        if matches!(secured.stage, Stage::Decrypted | Stage::Trailer { .. } | Stage::Signed) {
            let message = format!("{tag} has no place behind encrypted data or a security trailer");
            faults.push(Finding::new(Rule::UnexpectedSegment, message));
        }
        secured.leave_stage(faults);
    }

    /// Reports what `level` still lacks at its trailer.
    pub(super) fn close(&mut self, level: Level, faults: &mut Vec<Finding>) {
        let secured = &mut self.levels[level as usize];
        secured.leave_stage(faults);
        faults.extend(secured.open.drain(..).rev().map(|pair| {
            let reference = quoted(&pair.reference);
            missing("UST", format!("the USH with reference {reference} is never closed"))
        }));
    }
}

impl Secured {
    fn take(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        let tag = segment.packed_tag;
        match (tag, &mut self.stage) {
            (Tag::UST, _) => return self.take_trailer(segment, faults),
            (Tag::USR, Stage::Trailer { .. }) => {
                self.closed.segments += 1;
                self.leave_stage(faults);
                return self.stage = Stage::Signed;
            }
            (Tag::USH, _) => self.take_header(segment, faults),
            (Tag::USA, Stage::Header { algorithms, .. }) => *algorithms += 1,
            (Tag::USC, Stage::Header { algorithms, certificates, .. }) => {
                (*algorithms, *certificates) = (0, *certificates + 1);
            }
            (Tag::USD, _) => {
                let (stated, reference) = (segment.value(0, 0).parse().ok(), segment.value(1, 0));
                self.stage = Stage::Encrypted { stated, octets: 0, reference: reference.into() };
            }
            (Tag::USU, _) => self.end_encryption(segment, faults),
            _ => {}
        }
        if let Stage::Header { is_signed, .. } = &mut self.stage {
            *is_signed = tag == Tag::USR;
            self.header_segments += 1;
        }
        self.open.last_mut().into_iter().for_each(|pair| pair.segments += 1);
    }

    fn take_header(&mut self, header: Segment<'_>, faults: &mut Vec<Finding>) {
        let reference = header.value(1, 0);
        if !reference.is_empty() && self.open.iter().any(|pair| pair.reference == reference) {
            let message =
                format!("an earlier USH here has the same reference, {}", quoted(reference));
            faults.push(Finding::new(Rule::DuplicateReference, message).at(Spot::element(1)));
        }
        self.open.push(Pair { reference: reference.into(), segments: 0 });
        self.stage = Stage::Header { algorithms: 0, certificates: 0, is_signed: false };
    }

    fn end_encryption(&mut self, trailer: Segment<'_>, faults: &mut Vec<Finding>) {
        let Stage::Encrypted { stated, octets, reference } =
            std::mem::replace(&mut self.stage, Stage::Decrypted)
        else {
            return;
        };
        let counts = [("USD", stated), ("USU", trailer.value(0, 0).parse().ok())];
        let wrong = counts.into_iter().find(|(_, count)| count.is_some_and(|it| it != octets));
        if let Some((tag, Some(count))) = wrong {
            let message =
                format!("{tag} counts {count} octets, but the encrypted data has {octets}");
            faults.push(Finding::new(Rule::CountMismatch, message).at(Spot::element(0)));
        }
        if reference != trailer.value(1, 0) {
            faults.push(mismatch(trailer.value(1, 0), "USD", &reference).at(Spot::element(1)));
        }
    }

    fn take_trailer(&mut self, trailer: Segment<'_>, faults: &mut Vec<Finding>) {
        self.leave_stage(faults);
        let reference = trailer.value(0, 0);
        let own = self.open.iter().rposition(|pair| pair.reference == reference);
        self.closed = self.open.remove(own.unwrap_or(self.open.len() - 1));
        self.closed.segments += 1;
        if own.is_none() && !reference.is_empty() && !self.closed.reference.is_empty() {
            faults.push(mismatch(reference, "USH", &self.closed.reference).at(Spot::element(0)));
        }
        let mut stated = trailer.value(1, 0).parse().ok();
        let possible = self.closed.segments..=self.closed.segments + 1;
        if let Some(count) = stated.take_if(|count| !possible.contains(count)) {
            let message = format!(
                "UST counts {count} security segments, but its pair has {}, or one more with a USR",
                possible.start()
            );
            faults.push(Finding::new(Rule::CountMismatch, message).at(Spot::element(1)));
        }
        self.stage = Stage::Trailer { stated };
    }

    /// Judges what had to wait for the next segment.
    fn leave_stage(&mut self, faults: &mut Vec<Finding>) {
        match std::mem::take(&mut self.stage) {
            Stage::Encrypted { .. } => {
                faults.push(missing("USU", "the USD is never closed".into()))
            }
            Stage::Trailer { stated: Some(count) } if count != self.closed.segments => {
                let message = format!(
                    "the UST before this counts {count} security segments, but its pair has {}",
                    self.closed.segments
                );
                faults.push(Finding::new(Rule::CountMismatch, message).about("UST", "UST/0588"));
            }
            _ => {}
        }
    }
}

fn missing(tag: &str, reason: String) -> Finding {
    Finding::new(Rule::MissingSegment, format!("{tag} is missing: {reason}")).about(tag, tag)
}

fn mismatch(echoed: &str, header: &str, own: &str) -> Finding {
    let (echoed, own) = (quoted(echoed), quoted(own));
    let message = format!("the reference is {echoed}, but the {header} says {own}");
    Finding::new(Rule::ReferenceMismatch, message)
}

/// The fault for a security segment that has no place.
pub(super) fn misplaced(segment: Segment<'_>, has_security: bool) -> Finding {
    let tag = segment.packed_tag;
    let problem = if has_security { "has no place here" } else { "needs syntax version 4" };
    let hint = match segment.values().next() {
        None => "; if it is part of a text, the apostrophe before it must be released",
        Some(_) => "",
    };
    Finding::new(Rule::UnexpectedSegment, format!("the security segment {tag} {problem}{hint}"))
}
