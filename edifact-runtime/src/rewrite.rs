//! Writing an input again as it came, in a tidy layout.

use std::io::{Read, Write};

use crate::{CHUNK, Encoder, Error, Finding, Reader, Rule, Scope, SegmentBuf, Step, WriteOptions};

/// Writes interchanges again with the same values, service characters and encoding, faults and
/// all. Folds, needless release characters and text between interchanges are left out.
///
/// ```
/// use edifact_runtime::{Reader, Rewriter};
///
/// let (input, mut out) = ("UNH+1+ORDERS:D:96A:UN'BGM+220'UNT+9+1'", Vec::new());
/// Rewriter::new().fix_counts(true).rewrite(Reader::new(input.as_bytes()), &mut out, drop)?;
/// assert_eq!(out, b"UNH+1+ORDERS:D:96A:UN'\nBGM+220'\nUNT+3+1'\n");
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rewriter {
    options: WriteOptions,
    fixes_counts: bool,
}

impl Default for Rewriter {
    fn default() -> Self {
        Self { options: WriteOptions::new().lines(true), fixes_counts: false }
    }
}

impl Rewriter {
    /// Writes one segment a line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes no line ends.
    pub fn compact(self, is_compact: bool) -> Self {
        Self { options: self.options.lines(!is_compact), ..self }
    }

    /// Fixes the wrong counts and references of trailers, and adds the terminator that a last one
    /// lacks. A trailer that is missing is not made up.
    pub fn fix_counts(self, fixes_counts: bool) -> Self {
        Self { fixes_counts, ..self }
    }

    /// As [`WriteOptions::pad_counts`].
    pub fn pad_counts(self, width: u8) -> Self {
        Self { options: self.options.pad_counts(width), ..self }
    }

    /// As [`WriteOptions::release_commas`].
    pub fn release_commas(self, releases_commas: bool) -> Self {
        Self { options: self.options.release_commas(releases_commas), ..self }
    }

    /// Rewrites all of the input, and reports each finding that still holds.
    pub fn rewrite<R: Read>(
        &self,
        mut reader: Reader<R>,
        mut out: impl Write,
        mut report: impl FnMut(Finding),
    ) -> Result<(), Error> {
        let (mut encoder, mut bytes) = (Encoder::new(&self.options), Vec::new());
        let mut findings: Vec<Finding> = Vec::new();
        if self.fixes_counts {
            reader.parser().complete_last_trailer();
        }
        while let Some(step) = reader.next_step()? {
            let mut outcome = Ok(());
            match step {
                Step::Enter(Scope::Interchange, place) => encoder.begin(place, &mut bytes),
                Step::Object(octets) => encoder.object(octets, &mut bytes),
                Step::Finding(finding) => findings.push(finding),
                Step::Segment(sent, place) => {
                    let corrected = self.fixes_counts.then(|| place.corrected_trailer()).flatten();
                    let segment = corrected.as_ref().map_or(sent, SegmentBuf::as_segment);
                    let is_corrected = |element| sent.get(element, 0) != segment.get(element, 0);
                    findings.retain(|finding| {
                        finding.rule() == Rule::ExtraElement
                            || !finding.spot().element.is_some_and(is_corrected)
                    });
                    outcome = encoder.segment(segment, place, &mut bytes);
                }
                _ => {}
            }
            if outcome.is_err() || !reader.parser().has_steps() {
                findings.drain(..).for_each(&mut report);
            }
            outcome.map_err(|finding| Error::of_findings(vec![reader.parser().locate(finding)]))?;
            if bytes.len() >= CHUNK {
                out.write_all(&bytes)?;
                bytes.clear();
            }
        }
        encoder.end(&mut bytes);
        out.write_all(&bytes)?;
        Ok(out.flush()?)
    }
}
