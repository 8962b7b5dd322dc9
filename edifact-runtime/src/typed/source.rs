//! From the placed segments of one message to the fields of its structs.

use super::ValueReader;
use super::feed::Feed;
use crate::{Error, Finding, Parser, Segment, SegmentBuf};

/// Hands out the segments of one message. After an error it acts as if the message had ended.
#[derive(Debug)]
pub struct Source<'a> {
    pub(super) feed: Option<Feed<'a>>,
    /// What is read where there is no feed, or in place of something mandatory that is missing.
    pub(super) detached: Option<Segment<'a>>,
    /// The level of the struct that is being read: 1 for the message.
    pub(super) depth: usize,
    /// The level and entry at which the current segment begins something.
    pub(super) current: Option<(usize, usize)>,
    faults: Vec<Finding>,
    /// The current segment with points in its measures, where it came with commas.
    pub(super) pointed: Option<SegmentBuf>,
}

impl<'a> Source<'a> {
    pub(super) fn new(feed: Feed<'a>) -> Self {
        Self {
            feed: Some(feed),
            detached: None,
            depth: 0,
            current: None,
            faults: Vec::new(),
            pointed: None,
        }
    }

    pub(super) fn detached(segment: Segment<'a>) -> Self {
        let (detached, faults) = (Some(segment), Vec::new());
        Self { feed: None, detached, depth: 0, current: None, faults, pointed: None }
    }

    /// Starts at the segment that the parser has come to.
    pub(super) fn resume(&mut self) {
        self.current = self.feed.as_mut().and_then(Feed::take_segment);
        if self.current.is_none() {
            self.advance();
        }
    }

    #[inline(never)]
    pub(super) fn advance(&mut self) {
        self.current = self.feed.as_mut().and_then(Feed::next);
    }

    /// The depth of the current segment, from 0, and the entry that it begins an occurrence of.
    #[inline]
    pub(crate) fn position(&self) -> Option<(usize, usize)> {
        self.current.map(|(level, entry)| (level - 1, entry))
    }

    /// Moves to the next segment whose position `is_wanted`.
    #[inline(always)]
    pub(crate) fn advance_to(&mut self, is_wanted: impl Fn(usize, usize) -> bool) {
        let Some(feed) = &mut self.feed else { return };
        self.current = loop {
            match feed.next() {
                Some((level, entry)) if !is_wanted(level - 1, entry) => {}
                next => break next,
            }
        };
    }

    #[inline]
    pub(crate) fn parser(&self) -> Option<&Parser> {
        self.feed.as_ref().map(|feed| &*feed.parser)
    }

    pub(crate) fn report(&mut self, fault: Finding) {
        if let Some(feed) = &mut self.feed {
            feed.report(fault);
        }
    }

    pub(crate) fn has_error(&self) -> bool {
        self.feed.as_ref().is_none_or(|feed| feed.kept.has_error())
    }

    /// Enters the message without reading it as a whole, and gives the entry that comes next.
    pub(super) fn next_part(&mut self) -> Option<usize> {
        self.depth = 1;
        while self.current?.0 > 1 {
            self.advance();
        }
        self.current.map(|(_, entry)| entry)
    }

    /// Whether a segment has been placed but not read, and no error has come before it.
    pub(super) fn has_more(&self) -> bool {
        self.current.is_some()
    }

    /// Checks the rest of the message, and gives the value if all was well.
    pub(super) fn finish<T>(&mut self, value: Option<T>) -> Result<T, Error> {
        let Some(feed) = &mut self.feed else {
            return value.ok_or_else(|| Error::other("there is no input"));
        };
        feed.finish(value)
    }

    #[inline]
    pub fn segment<T>(
        &mut self,
        read: impl FnOnce(&mut ValueReader<'_>) -> Option<T>,
    ) -> Option<T> {
        let value = read(&mut self.value_reader());
        self.end_segment();
        value
    }

    fn value_reader(&mut self) -> ValueReader<'_> {
        let fed = || self.feed.as_ref().map_or(Segment::BLANK, |feed| feed.parser.segment());
        let place = self.feed.as_ref().map(|feed| feed.parser.place());
        ValueReader::new(self.detached.unwrap_or_else(fed), place, &mut self.faults)
    }

    fn end_segment(&mut self) {
        if self.detached.is_some() {
            return self.faults.clear();
        }
        if let Some(feed) = self.feed.as_mut().filter(|_| !self.faults.is_empty()) {
            self.faults.drain(..).for_each(|fault| feed.report(fault));
        }
        self.advance();
    }

    #[inline]
    pub fn group<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.enter();
        let value = read(self);
        self.leave();
        value
    }

    fn enter(&mut self) {
        // The trigger was the group's in its parent, and is now the first entry of the group.
        if self.detached.is_none() && self.current.is_some_and(|(depth, _)| depth == self.depth) {
            self.current = Some((self.depth + 1, 0));
        }
        self.depth += 1;
    }

    fn leave(&mut self) {
        self.is_within(usize::MAX, usize::MAX);
        self.depth -= 1;
    }

    /// Skips what the struct has no field for before entry `first`, and returns whether an
    /// entry up to `last` comes next.
    #[inline]
    pub fn is_within(&mut self, first: usize, last: usize) -> bool {
        loop {
            match self.current.filter(|_| self.detached.is_none()) {
                Some((depth, entry)) if depth == self.depth && entry >= first => {
                    return entry <= last;
                }
                Some((depth, _)) if depth >= self.depth => self.pass(),
                _ => return false,
            }
        }
    }

    /// Skips the current segment.
    pub fn pass(&mut self) {
        self.advance();
    }

    pub fn pass_part<T>(&mut self) -> Option<T> {
        self.advance();
        None
    }
}
