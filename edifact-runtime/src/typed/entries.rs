//! The fields of a struct that hold segments and groups: one, an optional one, or many.

use super::{Edifact, Sink, Source};
use crate::spec::Node;
use crate::{Finding, Rule, Segment};

/// Reads a segment that has been checked elsewhere, or needs no check.
pub(super) fn read_detached<T: Edifact>(segment: Segment<'_>) -> Option<T> {
    T::read(&mut Source::detached(segment))
}

impl Source<'_> {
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

impl Sink<'_> {
    /// Writes a value, and around a message its header and trailer.
    pub(crate) fn any<T: Edifact>(&mut self, value: &T) {
        match T::NODE {
            Node::Message(spec) if T::RELEASES.is_empty() => {
                self.message(spec, &|sink| value.write(sink))
            }
            _ => value.write(self),
        }
    }

    #[inline]
    pub fn one<T: Edifact>(&mut self, value: &T) {
        self.many(std::slice::from_ref(value));
    }

    #[inline]
    pub fn optional<T: Edifact>(&mut self, value: &Option<T>) {
        self.many(value.as_slice());
    }

    #[inline(always)]
    pub fn many<T: Edifact>(&mut self, values: &[T]) {
        let qualifier = std::mem::take(&mut self.qualifier);
        if !values.is_empty() {
            self.each(values, qualifier);
        }
    }

    fn each<T: Edifact>(&mut self, values: &[T], qualifier: &'static str) {
        for value in values {
            // A generated struct spans many cache lines, and writing visits them one by one.
            super::unchecked::prefetch(value);
            if !qualifier.is_empty() {
                self.awaited = qualifier;
            }
            value.write(self);
        }
    }
}
