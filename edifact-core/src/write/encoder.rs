//! Segments back to bytes, in the syntax that they came in.

use super::{Wire, WriteOptions};
use crate::finding::Finding;
use crate::segment::{Segment, SegmentBuf};
use crate::syntax::{Encoding, Syntax, Version};
use crate::walk::Place;

/// Writes the steps of a walk with the service characters and the encoding that they were read in.
/// It checks nothing, so faults stay as they are.
#[derive(Debug)]
pub struct Encoder {
    wire: Wire,
    options: WriteOptions,
    has_begun: bool,
    owes_line_end: bool,
}

impl Encoder {
    /// Of the options, it heeds those on lines, counts and commas.
    pub fn new(options: &WriteOptions) -> Self {
        let wire = Wire::new(Syntax::bare(Version::Three), false);
        Self { wire, options: options.clone(), has_begun: false, owes_line_end: false }
    }

    /// Begins the interchange that is entered at `place`: writes its UNA, if it has one.
    pub fn begin(&mut self, place: Place<'_>, out: &mut Vec<u8>) {
        self.end(out);
        let (mut syntax, (has_mark, has_narrow_header)) = (place.syntax(), place.marks());
        // A UNA that was set aside as faulty may still be needed.
        if syntax.advice.is_none() && !syntax.characters.is_implied(syntax.version) {
            syntax.advice = Some(syntax.characters.advice());
        }
        self.wire = Wire::new(syntax, self.options.habits.releases_commas);
        (self.wire.is_lenient, self.wire.has_narrow_header) = (true, has_narrow_header);
        let is_unicode = syntax.encoding == Encoding::UTF_8 || syntax.encoding.width().size() > 1;
        if !std::mem::replace(&mut self.has_begun, true) && has_mark && is_unicode {
            syntax.encoding.encode('\u{feff}', out);
        }
        self.wire.advice(self.options.has_lines, out);
    }

    /// Writes the segment that was read at `place`, or another in its stead. The finding, if any,
    /// tells of a character that cannot be written.
    pub fn segment(
        &mut self,
        segment: Segment<'_>,
        place: Place<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Finding> {
        // Within a text that an apostrophe cut, a line end would be data.
        self.owes_line_end &= !place.is_damaged() || place.is_cut();
        self.end(out);
        let padded = place.spec().and_then(|spec| self.options.habits.padded(segment, spec));
        let mut faults = Vec::new();
        self.wire.syntax.encoding = place.syntax().encoding;
        self.wire.segment(
            padded.as_ref().map_or(segment, SegmentBuf::as_segment),
            out,
            &mut faults,
        );
        if place.is_cut() {
            out.truncate(out.len() - self.wire.syntax.encoding.width().size());
        }
        self.owes_line_end = self.options.has_lines && !place.is_cut();
        faults.pop().map_or(Ok(()), Err)
    }

    /// Writes octets of an object, which no line end may precede.
    pub fn object(&mut self, octets: &[u8], out: &mut Vec<u8>) {
        self.owes_line_end = false;
        out.extend(octets);
    }

    /// Ends the last line.
    pub fn end(&mut self, out: &mut Vec<u8>) {
        if std::mem::take(&mut self.owes_line_end) {
            self.wire.line_end(out);
        }
    }
}
