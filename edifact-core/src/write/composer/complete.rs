//! What the writer adds by itself: the UNA, references and trailers.

use compact_str::ToCompactString;

use super::Composer;
use crate::check::{Envelope, Level};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spec::SegmentSpec;
use crate::syntax::{Encoding, Syntax};
use crate::tag::Tag;
use crate::walk::Scope;

impl Composer {
    /// Adds a segment. A header without a reference gets the next number, and a trailer is replaced
    /// by the right one.
    #[inline]
    pub fn put(&mut self, segment: Segment<'_>) {
        self.complete(segment, None);
    }

    /// As [`put`](Self::put), with the spec to check by where the message has none.
    #[inline]
    pub fn put_as(&mut self, segment: Segment<'_>, spec: &'static SegmentSpec) {
        self.complete(segment, Some(spec));
    }

    #[inline(always)]
    fn complete(&mut self, segment: Segment<'_>, spec: Option<&'static SegmentSpec>) {
        if segment.packed_tag.is_service() || self.object.is_some() {
            self.complete_service(segment, spec)
        } else {
            self.emit(segment, spec)
        }
    }

    /// Fills in the references of headers, and replaces trailers by right ones.
    #[inline(never)]
    fn complete_service(&mut self, segment: Segment<'_>, spec: Option<&'static SegmentSpec>) {
        let tag = segment.packed_tag;
        let (opens, closes) = (Envelope::opened_by(tag), Envelope::closed_by(tag));
        match (opens, closes) {
            (Some((Level::Interchange, _)), _)
                if self.bytes.is_empty()
                    && self.settled == 0
                    && !self.checker.envelope.is_open(Level::Interchange) =>
            {
                self.begin(segment)
            }
            _ if self.is_fragment => {}
            (Some((Level::Interchange, _)), _) | (_, Some((Level::Interchange, _))) => {
                self.add(Finding::new(
                    Rule::UnexpectedSegment,
                    "a writer writes one interchange, and `finish` ends it",
                ));
                return self.report(segment);
            }
            (Some((Level::Group, _)), _)
                if self.checker.envelope.is_open(Level::Group)
                    && !self.checker.envelope.is_open(Level::Message) =>
            {
                self.close_level(Level::Group);
                if !self.kept.has_error() {
                    self.settle();
                }
            }
            (_, Some((level, _))) if self.checker.envelope.is_open(level) => {
                return self.close_level(level);
            }
            _ => {}
        }
        if let Some((level, _)) =
            opens.filter(|_| self.is_fresh && self.is_open(Scope::Interchange))
        {
            self.advise_for(level, segment);
        }
        self.opened.extend(opens.map(|(level, _)| level));
        match opens.filter(|(level, element)| {
            !self.is_fragment && *level != Level::Interchange && !segment.has(*element, None)
        }) {
            Some((_, element)) if tag != Tag::UIH => {
                let (mut buffer, reference) = (self.take_buffer(), self.next_reference(segment));
                buffer.rebuild(segment, segment.nesting(), |_, _| None);
                buffer.set(element, 0, 0, &reference);
                self.emit_service(buffer.as_segment(), None);
                self.return_buffer(buffer);
            }
            _ => self.emit_service(segment, spec.filter(|_| !tag.is_service())),
        }
    }

    #[inline(never)]
    fn emit_service(&mut self, segment: Segment<'_>, spec: Option<&'static SegmentSpec>) {
        self.follow_object(segment);
        self.emit(segment, spec);
    }

    /// The next number that no header like this has used yet.
    fn next_reference(&self, header: Segment<'_>) -> compact_str::CompactString {
        let envelope = &self.checker.envelope;
        let numbers =
            (envelope.count(envelope.container()) + 1..).map(|number| number.to_compact_string());
        numbers
            .into_iter()
            .find(|reference| !envelope.is_taken(header, reference))
            .unwrap_or_default()
    }

    /// Adds the trailer of an envelope, if that is open.
    pub fn close(&mut self, scope: Scope) {
        scope.level().into_iter().for_each(|level| self.close_level(level));
    }

    fn close_level(&mut self, level: Level) {
        if !self.checker.envelope.is_open(level) {
            return;
        }
        self.omit_object();
        let mut trailer = self.take_buffer();
        if self.checker.envelope.trailer(level, &mut trailer).is_some() {
            self.emit_service(trailer.as_segment(), None);
        }
        self.return_buffer(trailer);
    }

    /// Settles the syntax by an interchange header, and writes the UNA.
    fn begin(&mut self, header: Segment<'_>) {
        let s001 = header.components(0);
        let mut syntax = Syntax::declared(s001, header.packed_tag == Tag::UIB, &mut self.faults);
        if self.is_fragment {
            syntax.encoding = Encoding::UTF_8;
            return self.set_syntax(syntax);
        }
        let mut characters = self.options.characters;
        let is_implied = characters.is_implied(syntax.version);
        if characters.repetition.is_none()
            && !characters.is_service(b'*')
            && characters.release.is_some()
        {
            // A version 4 UNA may not have a space there (Annex B).
            characters.repetition = Some(b'*');
        }
        syntax.characters = characters.under(syntax.version);
        syntax.advice =
            (self.options.has_advice || !is_implied).then(|| syntax.characters.advice());
        let syntax = self.as_demanded(syntax, Level::Interchange, header);
        self.set_syntax(syntax);
        self.wire.advice(self.options.has_lines, &mut self.bytes);
    }
}
