//! Bytes to segments, without I/O and resumable at any byte.
//!
//! The splitter decides whose turn it is. Between interchanges the `Seeker` looks for the next
//! header. Within one, most segments are `Plain`, and the `Copier` decodes the rest. A `Package`
//! passes the octets of an object on.

mod copy;
mod curly;
mod declared;
mod decode;
mod decoding;
mod gather;
mod guess;
mod header;
mod input;
mod locate;
mod multibyte;
mod object;
mod open;
mod ordinary;
mod parts;
mod piece;
mod plain;
mod plausibility;
mod probe;
mod seek;
mod sniff;
mod tolerance;

use std::ops::Range;

use copy::Copier;
use header::Found;
use input::Input;
pub(crate) use locate::Shift;
use object::Package;
pub(crate) use piece::Piece;
use plain::Plain;
pub(crate) use plausibility::favours_utf8;
pub(crate) use probe::NeedInput;
use probe::{Probe, is_blank, is_padding};
use seek::{Seeker, Sought};

use crate::finding::{Finding, Location};
use crate::hint::cold_path;
use crate::options::ReadOptions;
use crate::segment::Segment;
use crate::syntax::{Encoding, Syntax, Version};
use crate::tag::Tag;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Start,
    /// Right behind a trailer, where a stray service segment still belongs to what ended.
    Closed,
    Seeking,
    Segments,
    Done {
        is_cut: bool,
    },
}

/// What tells where a syntax ends.
#[derive(Clone, Debug, Default, PartialEq)]
struct Framing {
    /// The header of the current syntax is the next segment, and these are its faults.
    header_faults: Option<Vec<Finding>>,
    /// There is no interchange header, so a message trailer ends the syntax.
    is_bare: bool,
    /// Only segments are read: a UNO has no object.
    is_fragment: bool,
    is_in_message: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Splitter {
    input: Input,
    state: State,
    framing: Framing,
    seeker: Seeker,
    plain: Plain,
    copier: Copier,
    package: Package,
    /// The current segment is the copier's.
    is_copied: bool,
    /// The longest segment that the hot path may take next; 0 if that needs a closer look.
    quick_length: usize,
    options: ReadOptions,
}

impl Splitter {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        let copier = Copier::new(Syntax::bare(options.bare_version), options);
        let classifier = copier.decoding.classifier;
        Self {
            input: Input::new(classifier),
            state: State::Start,
            framing: Framing::default(),
            seeker: Seeker::new(options.encoding),
            plain: Plain::new(classifier, copier.syntax.characters, options.limits),
            copier,
            package: Package::default(),
            is_copied: true,
            quick_length: 0,
            options: options.clone(),
        }
    }

    pub(crate) fn options(&self) -> &ReadOptions {
        &self.options
    }

    /// Reads segments from the first byte on, as version 4 in UTF-8, without asking for a header.
    pub(crate) fn expect_fragment(&mut self) {
        self.set_syntax(Syntax { encoding: Encoding::UTF_8, ..Syntax::bare(Version::Four) }, true);
        self.input.locator.switch(&[], 0, Encoding::UTF_8);
        self.seeker.note_found();
        (self.state, self.framing.is_fragment) = (State::Segments, true);
    }

    /// Lets `read` append up to `room` bytes. None at all is the end of the input.
    pub(crate) fn fill<E>(
        &mut self,
        room: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<(), E> {
        self.input.fill(room, read)
    }

    /// Moves to the next piece. Faults are added only along with one.
    pub(crate) fn next(&mut self, faults: &mut Vec<Finding>) -> Result<Piece, NeedInput> {
        self.quick_length = 0;
        self.input.buffer.clear_queue();
        self.input.move_to(self.input.current.end);
        let piece = loop {
            self.state = match self.state {
                State::Start => {
                    self.seeker.start(&mut self.input, faults).map(|()| State::Seeking)?
                }
                State::Closed => self.state_after_trailer()?,
                State::Seeking => break self.seek(faults)?,
                State::Segments if self.package.is_at_object() => {
                    break self.package.next(&mut self.input, &self.copier.syntax, faults)?;
                }
                State::Segments => break self.segment_or_header(faults)?,
                State::Done { is_cut } => break Piece::End { is_cut },
            };
            if !faults.is_empty() {
                break Piece::Nothing;
            }
        };
        if let Piece::End { is_cut } | Piece::Damaged { is_cut: is_cut @ true } = piece {
            self.state = State::Done { is_cut };
        }
        let Framing { header_faults, is_bare, is_in_message, .. } = &self.framing;
        let is_ready =
            self.state == State::Segments && header_faults.is_none() && !self.package.is_pending();
        // Without an interchange, any segment outside a message ends the syntax.
        if is_ready && !self.copier.is_transcoded() && (*is_in_message || !is_bare) {
            self.quick_length = self.plain.longest;
        }
        Ok(piece)
    }

    fn seek(&mut self, faults: &mut Vec<Finding>) -> Result<Piece, NeedInput> {
        match self.seeker.seek(&mut self.input, faults)? {
            Sought::Header(header) => self.open(&header, self.seeker.width(), faults),
            Sought::Nothing => Ok(Piece::Nothing),
            Sought::End => Ok(Piece::End { is_cut: false }),
        }
    }

    /// A service segment right behind a trailer is misplaced, not stray text.
    fn state_after_trailer(&self) -> Result<State, NeedInput> {
        let mut probe = self.probe();
        probe.skip_blanks()?;
        let tag = probe.tag()?;
        let is_opening = matches!(tag, Tag::UNA | Tag::UNB | Tag::UIB)
            || (tag == Tag::UNH && !self.framing.is_bare);
        let goes_on = tag.is_service()
            && !is_opening
            && probe.unfolded()? == Some(self.copier.syntax.characters.element);
        Ok(if goes_on { State::Segments } else { State::Seeking })
    }

    fn segment_or_header(&mut self, faults: &mut Vec<Finding>) -> Result<Piece, NeedInput> {
        let is_fresh = !self.copier.gatherer.has_started();
        if is_fresh && self.framing.header_faults.is_none() {
            let Some(first) = self.skip_blanks()? else { return Ok(Piece::End { is_cut: false }) };
            // The next interchange may come without this one's trailer, and with other characters.
            if first == b'U'
                && matches!(self.probe().tag()?, Tag::UNA | Tag::UNB | Tag::UIB)
                && let Found::Header(header) = header::find(&self.probe(), true)?
            {
                return self.open(&header, self.probe().width, faults);
            }
        }
        let (start, input) = (self.input.current.end, &mut self.input);
        let end = (is_fresh && !self.copier.is_transcoded())
            .then(|| input.buffer.take_plain(start, self.plain.longest))
            .flatten();
        self.is_copied = end.is_none();
        let piece = match end {
            Some(end) => {
                input.current = start..end;
                Piece::Segment
            }
            None => self.copier.next(input, faults)?,
        };
        let header_faults = self.framing.header_faults.take();
        if piece == Piece::Segment {
            header_faults.into_iter().for_each(|mut it| faults.append(&mut it));
            self.follow_service_segment();
        }
        Ok(piece)
    }

    /// Moves over what stands between segments, and returns the character after that.
    fn skip_blanks(&mut self) -> Result<Option<u8>, NeedInput> {
        let characters = self.copier.syntax.characters;
        loop {
            let mut probe = self.probe();
            match probe.raw()? {
                Some(byte)
                    if is_blank(byte) || (is_padding(byte) && !characters.is_service(byte)) =>
                {
                    self.input.move_to(probe.at)
                }
                other => return Ok(other),
            }
        }
    }

    /// Follows the service segments that change what comes next.
    fn follow_service_segment(&mut self) {
        let segment = match self.is_copied {
            true => self.copier.segment(),
            false => self.plain.segment(&self.input.buffer),
        };
        let (tag, framing) = (segment.packed_tag, &mut self.framing);
        match tag {
            Tag::UNH | Tag::UIH => framing.is_in_message = true,
            Tag::UNT | Tag::UIT | Tag::UNE => framing.is_in_message = false,
            Tag::UNZ | Tag::UIZ => (framing.is_in_message, self.state) = (false, State::Closed),
            _ => {}
        }
        if !framing.is_fragment && self.package.heeds(tag) {
            self.package.follow(segment, self.copier.syntax.version.has_packages());
        }
        if framing.is_bare
            && !framing.is_in_message
            && tag != Tag::UNG
            && !self.package.is_at_object()
        {
            self.state = State::Closed;
        }
    }

    /// The current segment.
    #[inline(always)]
    pub(crate) fn segment(&self) -> Segment<'_> {
        if self.is_copied {
            cold_path();
            return self.copier.segment();
        }
        self.plain.segment(&self.input.buffer)
    }

    /// The bytes of the current piece, as they came.
    pub(crate) fn raw(&self) -> &[u8] {
        self.input.raw()
    }

    /// The offset of the current piece in the input.
    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.input.offset()
    }

    /// The syntax in force, with the encoding that the bytes turned out to have.
    #[inline]
    pub(crate) fn syntax(&self) -> Syntax {
        let (syntax, is_utf8) =
            (self.copier.syntax, self.is_copied && self.copier.has_found_utf8());
        if is_utf8 { Syntax { encoding: Encoding::UTF_8, ..syntax } } else { syntax }
    }

    /// Whether the input began with a byte-order mark.
    pub(crate) fn has_byte_order_mark(&self) -> bool {
        self.seeker.has_mark
    }

    /// Whether the text turns wide only behind S001.
    pub(crate) fn has_narrow_header(&self) -> bool {
        self.copier.wide_from > 0
    }

    /// Whether the current segment announces an object, or stands between that and its octets.
    pub(crate) fn is_before_object(&self) -> bool {
        self.package.is_pending()
    }

    /// The tag of the segment after the current one.
    pub(crate) fn peek_tag(&self) -> Result<Tag, NeedInput> {
        let mut probe = self.probe();
        probe.skip_blanks()?;
        probe.tag()
    }

    /// The location of `span` of the current segment's text.
    pub(crate) fn locate(&mut self, span: Range<usize>) -> Location {
        let raw = |at| self.input.buffer.raw_offset(self.input.raw(), at);
        let span = match self.is_copied {
            true => self.copier.decoder.raw_span(span),
            false => raw(span.start)..raw(span.end),
        };
        self.copier.locate_decoded(&mut self.input, span)
    }

    /// The location of the current piece's end.
    pub(crate) fn locate_end(&mut self) -> Location {
        self.input.locate_end()
    }

    /// A probe behind the current piece, in the current syntax.
    fn probe(&self) -> Probe<'_> {
        self.input.probe(self.input.current.end, self.copier.syntax.encoding.width())
    }

    fn set_syntax(&mut self, syntax: Syntax, is_certain: bool) {
        self.copier.set_syntax(syntax, is_certain, &self.options);
        let classifier = self.copier.decoding.classifier;
        self.input.buffer.set_classifier(classifier);
        self.plain = Plain::new(classifier, syntax.characters, self.options.limits);
    }
}
