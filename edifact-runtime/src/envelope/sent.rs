//! The bytes that a tree was read from, so that what is not changed is written as it came.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::OnceLock;

use edifact_core::internal;

use crate::{Composer, Parser, Scope, Segment, SegmentBuf, Syntax};

/// The input that is remembered. It is more than a reader ever holds of ordinary segments.
const REMEMBERED: usize = 4 << 20;

/// How one segment was sent.
#[derive(Clone, Debug)]
pub(crate) struct Sent {
    /// From the end of the segment before.
    bytes: Vec<u8>,
    /// How many of those stand before its tag.
    gap: usize,
    syntax: Syntax,
    pub(crate) is_changed: bool,
}

/// An interchange or a group, shared by the trees that were read from it.
#[derive(Debug)]
pub(crate) struct Enclosure {
    pub(crate) header: (SegmentBuf, Sent),
    /// Known once the reader has come to it.
    pub(crate) trailer: OnceLock<(SegmentBuf, Sent)>,
    /// The same for the line ends behind the trailer.
    pub(crate) rest: OnceLock<Vec<u8>>,
    /// What stands between its header and the next segment.
    pub(crate) line_end: OnceLock<Vec<u8>>,
}

/// Keeps the input that lies behind the last segment.
#[derive(Debug, Default)]
pub(crate) struct Recorder {
    bytes: VecDeque<u8>,
    /// The offset of the first of those. `None` if the beginning of the input was missed.
    offset: Option<u64>,
}

pub(crate) struct Recording<'a>(pub(crate) &'a mut Recorder, pub(crate) &'a mut dyn Read);

impl Read for Recording<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let length = self.1.read(room)?;
        self.0.bytes.extend(&room[..length]);
        self.0.skip(self.0.bytes.len().saturating_sub(REMEMBERED));
        Ok(length)
    }
}

impl Recorder {
    pub(crate) fn new(parser: &Parser) -> Self {
        let is_at_start = parser.place().offset() == 0 && parser.object().is_empty();
        Self { bytes: VecDeque::new(), offset: is_at_start.then_some(0) }
    }

    /// How the parser's segment, or its piece of an object, was sent.
    pub(crate) fn take(&mut self, parser: &Parser) -> Sent {
        let (place, own) = (parser.place(), parser.object());
        let gap = self
            .offset
            .and_then(|offset| usize::try_from(place.offset().checked_sub(offset)?).ok());
        let mut bytes: Vec<u8> = self.bytes.iter().take(gap.unwrap_or(0)).copied().collect();
        self.skip(gap.map_or(0, |gap| gap + own.len()));
        let gap = bytes.len();
        bytes.extend(own);
        Sent { bytes, gap, syntax: place.syntax(), is_changed: false }
    }

    /// The line ends and the padding behind the last segment.
    pub(crate) fn take_blanks(&mut self) -> Vec<u8> {
        let is_blank = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1A);
        let blanks: Vec<u8> = self.bytes.iter().copied().take_while(is_blank).collect();
        self.skip(blanks.len());
        self.offset.map(|_| blanks).unwrap_or_default()
    }

    fn skip(&mut self, count: usize) {
        let count = count.min(self.bytes.len());
        self.bytes.drain(..count);
        self.offset = self.offset.map(|offset| offset + count as u64);
    }
}

impl Sent {
    pub(crate) fn gap(&self) -> &[u8] {
        &self.bytes[..self.gap]
    }

    /// The same for a trailer, with its count as a composer would write it.
    pub(crate) fn of_trailer(self, trailer: Segment<'_>) -> (SegmentBuf, Self) {
        let mut copy = SegmentBuf::from(trailer);
        copy.set(0, 0, 0, trailer.value(0, 0).trim_start_matches('0'));
        (copy, self)
    }
}

/// Puts segments as they were sent, as far as a composer's syntax allows.
pub(crate) struct Replay<'c> {
    pub(crate) composer: &'c mut Composer,
    /// What stood before the last segment, for a new one. `None` if bytes are not to be repeated.
    gap: Option<Vec<u8>>,
}

impl<'c> Replay<'c> {
    pub(crate) fn new(composer: &'c mut Composer, read: Option<Syntax>) -> Self {
        Self {
            gap: read.filter(|it| internal::can_repeat(composer, *it)).map(|_| Vec::new()),
            composer,
        }
    }

    /// Whether a segment will go out in the bytes that it came in.
    pub(crate) fn repeats(&self, sent: &Sent) -> bool {
        self.gap.is_some() && !sent.is_changed && internal::can_repeat(self.composer, sent.syntax)
    }

    pub(crate) fn put(&mut self, segment: Segment<'_>, sent: Option<&Sent>) {
        let own =
            sent.filter(|it| self.gap.is_some() && internal::can_repeat(self.composer, it.syntax));
        self.put_gap(own);
        match sent.filter(|it| !it.is_changed) {
            Some(_) => internal::put_as_sent(
                self.composer,
                segment,
                own.map(|it| (&it.bytes[it.gap..], it.syntax)),
            ),
            None => self.composer.put(segment),
        }
    }

    /// Ends an envelope, with the trailer that it was read with if that is still right.
    pub(crate) fn close(&mut self, scope: Scope, trailer: Option<&(SegmentBuf, Sent)>) {
        match trailer.filter(|_| self.composer.is_open(scope)) {
            Some((segment, sent)) => self.put(segment.as_segment(), Some(sent)),
            None if self.composer.is_open(scope) => self.put_gap(None),
            None => {}
        }
        self.composer.close(scope);
    }

    fn put_gap(&mut self, own: Option<&Sent>) {
        let Some(gap) = &mut self.gap else { return };
        own.into_iter().for_each(|sent| sent.gap().clone_into(gap));
        internal::put_gap(self.composer, gap);
    }
}

impl Enclosure {
    pub(crate) fn new(header: Segment<'_>, sent: Sent) -> Self {
        let (trailer, rest, line_end) = Default::default();
        Self { header: (header.into(), sent), trailer, rest, line_end }
    }

    pub(crate) fn header(&self) -> Segment<'_> {
        self.header.0.as_segment()
    }

    pub(crate) fn syntax(&self) -> Syntax {
        self.header.1.syntax
    }

    /// Puts its header. That of an interchange comes with its UNA.
    pub(crate) fn open(&self, composer: &mut Composer) {
        let (header, sent) = (self.header(), &self.header.1);
        if composer.is_open(Scope::Interchange) {
            return Replay::new(composer, Some(sent.syntax)).put(header, Some(sent));
        }
        internal::put_as_sent(composer, header, Some((&sent.bytes, sent.syntax)));
    }

    pub(crate) fn close(&self, scope: Scope, composer: &mut Composer) {
        let mut replay = Replay::new(composer, Some(self.syntax()));
        let line_end = self.line_end.get().cloned().unwrap_or_default();
        replay.gap = replay.gap.map(|_| line_end.clone());
        replay.close(scope, self.trailer.get());
        if scope == Scope::Interchange && replay.gap.is_some() {
            internal::put_gap(composer, self.rest.get().unwrap_or(&line_end));
        }
    }
}
