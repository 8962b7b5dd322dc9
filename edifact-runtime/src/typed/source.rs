//! From the placed segments of one message to the fields of its structs.

use super::feed::Feed;
use super::{Edifact, Fill, Placed, ValueReader};
use crate::{Error, Finding, Parser, Rule, Segment, SegmentBuf};

/// Hands out the segments of one message. After an error it acts as if the message had ended.
#[derive(Debug)]
pub struct Source<'a> {
    feed: Option<Feed<'a>>,
    /// What is read where there is no feed, or in place of something mandatory that is missing.
    detached: Option<Segment<'a>>,
    /// The level of the struct that is being read: 1 for the message.
    depth: usize,
    /// The level and entry at which the current segment begins something.
    current: Option<(usize, usize)>,
    faults: Vec<Finding>,
    /// The current segment with points in its measures, where it came with commas.
    pointed: Option<SegmentBuf>,
}

/// Reads a segment that has been checked elsewhere, or needs no check.
pub(super) fn read_detached<T: Edifact>(segment: Segment<'_>) -> Option<T> {
    T::read(&mut Source {
        feed: None,
        detached: Some(segment),
        depth: 0,
        current: None,
        faults: Vec::new(),
        pointed: None,
    })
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

    /// Reads the current segment, group or message into a generated type.
    pub fn fill<T: Fill>(&mut self) -> Option<T> {
        let mut value = T::BLANK;
        self.each_within(&mut |placed| value.fill(placed));
        Some(value)
    }

    fn each_within(&mut self, take: &mut dyn FnMut(&mut Placed<'_>)) {
        let Some(feed) = self.feed.as_mut().filter(|_| self.detached.is_none()) else {
            return take(&mut Placed {
                frames: &[],
                segment: self.detached.unwrap_or(Segment::BLANK),
            });
        };
        let mut is_within = self.current.is_some();
        while is_within {
            let (place, mut segment) = (feed.parser.place(), feed.parser.segment());
            let frames = place.trail().get(self.depth..).unwrap_or_default();
            if let Some(spec) = place.spec().filter(|spec| spec.has_measure)
                && segment.text().as_bytes().contains(&b',')
                && place.syntax().allows_decimal_mark(',')
            {
                let pointed = self.pointed.get_or_insert_default();
                spec.copy_with_points(segment, pointed);
                segment = pointed.as_segment();
            }
            take(&mut Placed { frames, segment });
            self.current = feed.next();
            is_within = self.current.is_some_and(|(depth, _)| depth > self.depth);
        }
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

    #[inline]
    pub fn one<T: Edifact>(&mut self, entry: usize) -> Option<T> {
        if !self.is_within(entry, entry) {
            return self.blank("");
        }
        self.single(entry)
    }

    #[inline]
    pub fn optional<T: Edifact>(&mut self, entry: usize) -> Option<T> {
        if self.is_within(entry, entry) { self.single(entry) } else { None }
    }

    #[inline]
    fn single<T: Edifact>(&mut self, entry: usize) -> Option<T> {
        let value = T::read(self);
        if self.current == Some((self.depth, entry)) {
            self.surplus();
        }
        value
    }

    #[inline]
    pub fn many<T: Edifact>(&mut self, entry: usize) -> Vec<T> {
        if self.is_within(entry, entry) { self.one_or_more(entry) } else { Vec::new() }
    }

    fn one_or_more<T: Edifact>(&mut self, entry: usize) -> Vec<T> {
        // Most entries occur once, and their structs are large.
        let mut values = Vec::with_capacity(1);
        loop {
            if let Some(value) = T::read(self) {
                values.push(value);
            }
            if !self.is_within(entry, entry) {
                return values;
            }
        }
    }

    /// Reads the current segment or group into `gathered`, if it belongs there.
    pub fn gather<T: Edifact>(&mut self, gathered: &mut Gathered<T>) -> bool {
        let first_value = self.feed.as_ref().map(|feed| feed.parser.segment().value(0, 0));
        let is_it = self.current == Some((self.depth, gathered.entry))
            && (gathered.qualifier.is_empty() || first_value == Some(gathered.qualifier));
        if is_it && gathered.is_single && !gathered.values.is_empty() {
            self.surplus();
            self.pass();
        } else if is_it {
            gathered.values.extend(T::read(self));
        }
        is_it
    }

    #[inline(never)]
    pub fn boxed<T: Edifact>(&mut self) -> Option<Box<T>> {
        T::read(self).map(Box::new)
    }

    #[cold]
    fn surplus(&mut self) {
        let Some(feed) = &mut self.feed else { return };
        let frame = feed.parser.place().trail()[self.depth - 1];
        if frame.number() <= frame.entry().max && feed.kept.len() == feed.earlier {
            let message =
                format!("this is a second {}, and its field holds only one", frame.entry().label());
            feed.report(Finding::new(Rule::TooManySegments, message));
        }
        self.current = self.current.filter(|_| !feed.kept.has_error());
    }

    /// A value with nothing in it, for an entry that is missing while its rule is relaxed.
    #[cold]
    fn blank<T: Edifact>(&mut self, qualifier: &str) -> Option<T> {
        if let Some(feed) = self.feed.as_mut().filter(|_| self.detached.is_none()) {
            let is_reported = |finding: &Finding| {
                matches!(
                    finding.rule(),
                    Rule::MissingSegment | Rule::ProfileRequired | Rule::EmptyEnvelope
                )
            };
            // What a profile requires, it reports itself at the end of the group.
            let is_profiled = feed.parser.place().message().is_some_and(|spec| spec.has_profile());
            if !is_profiled && !feed.kept.has_error() && !feed.kept.iter().any(is_reported) {
                let (tag, with) =
                    (T::NODE.trigger().tag, if qualifier.is_empty() { "" } else { " with " });
                let message = format!(
                    "{tag}{with}{qualifier} is missing before this, and its field requires it"
                );
                feed.report(Finding::new(Rule::MissingSegment, message).about(tag, tag));
            }
            if feed.kept.has_error() {
                self.current = None;
                return None;
            }
        }
        let outer = self.detached.replace(Segment::BLANK);
        let value = T::read(self);
        self.detached = outer;
        value
    }
}

/// The values of a field whose segments may come in any order among those of its neighbours.
#[derive(Debug)]
pub struct Gathered<T> {
    entry: usize,
    qualifier: &'static str,
    is_single: bool,
    values: Vec<T>,
}

impl<T: Edifact> Gathered<T> {
    /// An empty qualifier takes any.
    pub fn new(entry: usize, qualifier: &'static str, is_single: bool) -> Self {
        Self { entry, qualifier, is_single, values: Vec::new() }
    }

    pub fn one(mut self, source: &mut Source<'_>) -> Option<T> {
        self.values.pop().or_else(|| source.blank(self.qualifier))
    }

    pub fn optional(mut self, _: &mut Source<'_>) -> Option<T> {
        self.values.pop()
    }

    pub fn many(self, _: &mut Source<'_>) -> Vec<T> {
        self.values
    }
}
