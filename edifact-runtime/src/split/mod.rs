//! Bytes to segments, without I/O and resumable at any byte.
//!
//! Most segments are lent straight from the buffer. The rest are copied (`cook`), after
//! being transcoded where bytes cannot be taken at face value (`gather`). Between interchanges the
//! splitter looks for the next header (`seek`), and within packages it passes octets on (`object`).

mod cook;
mod gather;
mod guess;
mod header;
mod locate;
mod multibyte;
mod object;
mod password;
mod plausibility;
mod probe;
mod seek;
mod segments;
mod sniff;

use std::hint::cold_path;
use std::ops::Range;

use cook::{Cooker, Recipe};
use gather::Gatherer;
use locate::Locator;
pub(crate) use probe::NeedInput;
use probe::Probe;

use crate::finding::{Fault, Location, Rule};
use crate::options::{Limits, ReadOptions};
use crate::scan::{Buffer, Separators};
use crate::segment::{Opening, Segment, Tag};
use crate::syntax::{Encoding, Form, Syntax, Version, Width};

/// What the splitter has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    /// A syntax has been settled, and its header comes next.
    Opening,
    Segment,
    /// A segment whose tag is malformed, or that the input ends in.
    Damaged {
        is_cut: bool,
    },
    /// Octets of an object.
    Object,
    /// Only faults.
    Nothing,
    /// The end of the input, or of what will be read of it.
    End {
        is_cut: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Start,
    /// Right behind a trailer, where a stray service segment still belongs to what ended.
    Closed,
    Seeking,
    Segments,
    Object {
        remaining: u64,
    },
    /// The object's stated length is used up, and its trailer is awaited.
    Overrun,
    Done {
        is_cut: bool,
    },
}

#[derive(Debug)]
pub(crate) struct Splitter {
    buffer: Buffer,
    /// The current piece in the buffer. The next one starts at its end.
    current: Range<usize>,
    is_complete: bool,
    state: State,
    /// The longest segment that this syntax lets us lend from the buffer; 0 if none.
    plain_length: usize,
    /// The same, while the next segment needs no closer look; else 0.
    quick_length: usize,
    is_cooked: bool,
    /// The tag of the buffer's plain segment.
    plain_tag: Tag,
    plain_opening: Opening,
    separators: Separators,
    cooker: Cooker,
    gatherer: Gatherer,
    locator: Locator,
    syntax: Syntax,
    recipe: Recipe,
    /// The offset from which the text is wide, where its header is not.
    wide_from: u64,
    /// The header of the current syntax is the next segment, and these are its faults.
    opening: Option<Vec<Fault>>,
    /// There is no interchange header, so a message trailer ends the syntax.
    is_bare: bool,
    /// Only segments are read: a UNO has no object.
    is_fragment: bool,
    in_message: bool,
    /// The tolerances that this interchange has been warned of.
    warned: Vec<Rule>,
    seeker: seek::Seeker,
    package: object::Package,
    options: ReadOptions,
}

impl Splitter {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        let syntax = Syntax::bare(options.bare_version);
        let recipe = Recipe::new(syntax, false, options);
        let classifier = recipe.classifier;
        Self {
            buffer: Buffer::new(classifier),
            current: 0..0,
            is_complete: false,
            state: State::Start,
            plain_length: 0,
            quick_length: 0,
            is_cooked: true,
            plain_tag: Tag::INVALID,
            plain_opening: Opening::new(classifier.element()),
            separators: classifier.separators(),
            cooker: Cooker::default(),
            gatherer: Gatherer::default(),
            locator: Locator::new(),
            syntax,
            recipe,
            wide_from: 0,
            opening: None,
            is_bare: true,
            is_fragment: false,
            in_message: false,
            warned: Vec::new(),
            seeker: seek::Seeker::default(),
            package: object::Package::default(),
            options: options.clone(),
        }
    }

    /// Reads segments from the first byte on, as version 4 in UTF-8, without asking for a header.
    pub(crate) fn expect_fragment(&mut self) {
        self.set_syntax(Syntax { encoding: Encoding::UTF_8, ..Syntax::bare(Version::Four) }, true);
        self.locator.switch(&[], 0, Encoding::UTF_8);
        self.seeker.has_found = true;
        (self.state, self.is_bare, self.is_fragment) = (State::Segments, false, true);
    }

    /// Lets `read` append up to `room` bytes. None at all is the end of the input.
    pub(crate) fn fill<E>(
        &mut self,
        room: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<(), E> {
        // Moving what is kept pays only when at least as much is dropped.
        let dropped = self.current.start;
        if dropped >= self.buffer.bytes().len() - dropped {
            self.locator.discard(self.buffer.bytes(), dropped);
            self.buffer.discard(dropped);
            self.current = 0..self.current.len();
        }
        self.is_complete |= self.buffer.fill(room, read)? == 0;
        Ok(())
    }

    /// Moves to the next segment if that is [ordinary](Segment::is_ordinary) and there is nothing to
    /// say of it: the hot path.
    #[inline(always)]
    pub(crate) fn next_ordinary(&mut self) -> bool {
        if self.quick_length == 0 {
            cold_path();
            return false;
        }
        let start = self.buffer.after_line_end(self.current.end);
        let Some(end) = self.take_plain(start, self.quick_length) else {
            cold_path();
            return self.cook_ordinary(start);
        };
        if self.plain_tag.is_service() {
            cold_path();
            return false;
        }
        (self.current, self.is_cooked) = (start..end, false);
        true
    }

    /// Where the segment at `start` ends, if it can be lent from the buffer as it is.
    #[inline(always)]
    fn take_plain(&mut self, start: usize, longest: usize) -> Option<usize> {
        let (end, head) = self.buffer.take_plain(start, longest)?;
        self.plain_tag = self.plain_opening.tag(head)?;
        Some(end)
    }

    /// Moves to the next piece. Faults are added only along with one.
    pub(crate) fn next(&mut self, faults: &mut Vec<Fault>) -> Result<Piece, NeedInput> {
        self.quick_length = 0;
        self.move_to(self.current.end);
        let piece = match self.state {
            State::Start => self.start(faults),
            State::Closed => self.after_trailer(),
            State::Seeking => self.seek(faults),
            State::Segments => self.segment_or_header(faults),
            State::Object { remaining } => self.object(remaining, faults),
            State::Overrun => self.overrun(),
            State::Done { is_cut } => Ok(Piece::End { is_cut }),
        }?;
        let is_ready =
            self.state == State::Segments && self.opening.is_none() && !self.package.is_announced();
        // Without an interchange, any segment outside a message ends the syntax.
        if is_ready && !self.is_transcoded() && (self.in_message || !self.is_bare) {
            self.quick_length = self.plain_length;
        }
        Ok(piece)
    }

    /// The current segment.
    #[inline(always)]
    pub(crate) fn segment(&self) -> Segment<'_> {
        if self.is_cooked {
            return self.cooker.segment.as_segment();
        }
        let (packed_tag, separators) = (self.plain_tag, self.separators);
        Segment { marked: self.buffer.plain(), packed_tag, separators, is_plain: true }
    }

    /// The bytes of the current piece, as they came.
    pub(crate) fn raw(&self) -> &[u8] {
        &self.buffer.bytes()[self.current.clone()]
    }

    /// The offset of the current piece in the input.
    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.locator.base + self.current.start as u64
    }

    /// The syntax in force, with the encoding that the bytes turned out to have.
    pub(crate) fn syntax(&self) -> Syntax {
        let is_utf8 =
            self.is_cooked && self.cooker.tolerated.utf8.or(self.gatherer.undesignated).is_some();
        if is_utf8 { Syntax { encoding: Encoding::UTF_8, ..self.syntax } } else { self.syntax }
    }

    /// Whether the input began with a byte-order mark.
    pub(crate) fn has_byte_order_mark(&self) -> bool {
        self.seeker.has_mark
    }

    /// Whether the text turns wide only behind S001.
    pub(crate) fn has_narrow_header(&self) -> bool {
        self.wide_from > 0
    }

    /// Whether the current segment announces an object, or stands between that and its octets.
    #[cfg(feature = "json")]
    pub(crate) fn is_before_object(&self) -> bool {
        self.package.is_announced() || matches!(self.state, State::Object { .. })
    }

    /// The tag of the segment after the current one.
    pub(crate) fn peek_tag(&self) -> Result<Tag, NeedInput> {
        let mut probe = self.probe(self.current.end);
        probe.skip_blanks()?;
        probe.tag()
    }

    /// The location of `span` of the current segment's text.
    pub(crate) fn locate(&mut self, span: Range<usize>) -> Location {
        let span = if self.is_cooked { self.cooker.raw_span(span) } else { span };
        self.locate_cooked(span)
    }

    /// The location of bytes of the current segment as the cooker was given them.
    fn locate_cooked(&mut self, span: Range<usize>) -> Location {
        let raw = |at| if self.is_transcoded() { self.gatherer.raw_offset(at) } else { at };
        let span = self.current.start + raw(span.start)..self.current.start + raw(span.end);
        self.locate_raw(self.current.clone(), span)
    }

    /// The location of the current piece's end.
    pub(crate) fn locate_end(&mut self) -> Location {
        self.locate_raw(self.current.clone(), self.current.end..self.current.end)
    }

    fn locate_raw(&mut self, context: Range<usize>, span: Range<usize>) -> Location {
        self.locator.locate(self.buffer.bytes(), context, span)
    }

    fn move_to(&mut self, at: usize) {
        self.current = at..at;
    }

    fn probe(&self, at: usize) -> Probe<'_> {
        Probe::new(self.buffer.bytes(), at, self.width(), self.is_complete)
    }

    fn width(&self) -> Width {
        match self.state {
            State::Start | State::Seeking => {
                self.seeker.encoding.map_or(Width::Byte, Encoding::width)
            }
            _ => self.syntax.encoding.width(),
        }
    }

    fn is_transcoded(&self) -> bool {
        matches!(self.syntax.encoding.0, Form::Wide(_) | Form::Iso2022)
    }

    fn set_syntax(&mut self, syntax: Syntax, is_certain: bool) {
        self.syntax = syntax;
        let encoding = if self.is_transcoded() { Encoding::UTF_8 } else { syntax.encoding };
        self.recipe = Recipe::new(Syntax { encoding, ..syntax }, is_certain, &self.options);
        let classifier = self.recipe.classifier;
        self.buffer.set_classifier(classifier);
        // Service characters outside ASCII, or that a tag could hold, make every segment one to cook.
        let is_usual = |byte: &u8| byte.is_ascii() && !byte.is_ascii_uppercase();
        let Limits { segment_size, segment_values, .. } = self.options.limits;
        self.plain_length = match syntax.characters.advice().iter().all(is_usual) {
            true => segment_size.min(segment_values),
            false => 0,
        };
        (self.plain_opening, self.separators) =
            (Opening::new(classifier.element()), classifier.separators());
        self.gatherer = Gatherer::default();
        self.cooker.tolerated = cook::Tolerated::default();
    }

    /// Whether this is the first time that the interchange needs this tolerance.
    fn is_news(&mut self, rule: Rule) -> bool {
        let is_news = !self.warned.contains(&rule);
        self.warned.extend(is_news.then_some(rule));
        is_news
    }
}
