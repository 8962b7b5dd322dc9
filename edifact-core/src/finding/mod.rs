//! What checking finds.

mod kept;
mod location;
mod password;
mod sentence;
mod subject;

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

pub use kept::Findings;
pub(crate) use location::{Location, Source};
pub(crate) use sentence::{Part, name, quoted, sentence};
pub use sentence::{Sentence, printable};
pub(crate) use subject::{End, Subject, Trail};

use crate::policy::Policy;
use crate::rule::{Rule, Severity};
use crate::spec::Demand;
use crate::spot::Spot;

/// One breach of one rule, and where it is.
///
/// It is data: its message, path and excerpt are put together when they are first asked for.
#[derive(Clone)]
pub struct Finding {
    pub(crate) rule: Rule,
    pub(crate) severity: Severity,
    pub(crate) spot: Spot,
    pub(crate) detail: Box<Detail>,
}

#[derive(Clone)]
pub(crate) struct Detail {
    pub(crate) sentence: Sentence,
    /// The bytes of the segment's text, where they are other than those of the spot.
    pub(crate) span: Option<Range<usize>>,
    pub(crate) subject: Option<Subject>,
    pub(crate) location: Option<Location>,
    pub(crate) counterpart: Option<Rule>,
    pub(crate) breach: Option<(&'static Demand, Spot)>,
    words: OnceLock<Box<Words>>,
}

#[derive(Clone)]
struct Words {
    message: String,
    path: String,
    /// With its bytes that are at fault.
    excerpt: OnceLock<(String, Range<usize>)>,
}

impl Finding {
    /// A finding of your own, with the rule's severity. [`Parser::locate`](crate::Parser::locate)
    /// gives it its place in the input.
    #[cold]
    pub fn new(rule: Rule, message: impl Into<Sentence>) -> Self {
        let (sentence, words) = (message.into(), OnceLock::new());
        let detail = Detail {
            sentence,
            span: None,
            subject: None,
            location: None,
            counterpart: None,
            breach: None,
            words,
        };
        Self { rule, severity: rule.severity(), spot: Spot::default(), detail: Box::new(detail) }
    }

    /// Puts it at a place in its segment.
    #[must_use]
    pub fn at(self, spot: Spot) -> Self {
        Self { spot, ..self }
    }

    /// Gives it a tag and a path of its own, as for something that is missing. Either may be empty.
    #[must_use]
    pub fn about(self, tag: &str, path: &str) -> Self {
        let end = End::Text(path.into());
        self.with_subject(Subject { tag: tag.into(), trail: Trail::new(), end })
    }

    /// Puts it at the start of a line, for input that is not an interchange.
    #[must_use]
    pub fn on_line(self, line: u64) -> Self {
        self.located(Location { line, column: 1, ..Location::default() })
    }

    /// Changes its severity.
    #[must_use]
    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub(crate) fn with_subject(mut self, subject: Subject) -> Self {
        (self.detail.subject, self.detail.words) = (Some(subject), OnceLock::new());
        self
    }

    pub(crate) fn spanning(mut self, span: Range<usize>) -> Self {
        self.detail.span = Some(span);
        self
    }

    pub(crate) fn located(mut self, location: Location) -> Self {
        (self.detail.location, self.detail.words) = (Some(location), OnceLock::new());
        self
    }

    /// Changes its location, if it has one.
    pub(crate) fn relocate(&mut self, change: impl FnOnce(&mut Location)) {
        if let Some(location) = &mut self.detail.location {
            change(location);
        }
        self.detail.words = OnceLock::new();
    }

    /// The finding with the policy's severity, unless the policy drops it.
    pub(crate) fn judged(self, policy: &Policy) -> Option<Self> {
        Some(Self { severity: policy.judge(self.rule, self.severity)?, ..self })
    }

    /// Takes out of the message what it quotes of a password.
    pub(crate) fn mask(&mut self) {
        let mut message = self.detail.sentence.to_string();
        match message.find('"').zip(message.rfind('"')) {
            _ if self.rule == Rule::InvalidCharacter => {
                message = "a character of the password is outside the repertoire".to_owned();
            }
            Some((first, last)) => message.replace_range(first..=last, "the password"),
            None => {}
        }
        self.detail.sentence = message.into();
    }

    fn words(&self) -> &Words {
        let Detail { sentence, subject, words, .. } = &*self.detail;
        words.get_or_init(|| {
            let path = subject.as_ref().map(|subject| subject.path(self.spot)).unwrap_or_default();
            Box::new(Words { message: sentence.words(), path, excerpt: OnceLock::new() })
        })
    }

    /// The rule that is broken.
    #[inline]
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The severity under the policy in force.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Whether the severity is [`Severity::Error`].
    #[inline]
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// What was found and what was expected. It holds no control characters.
    pub fn message(&self) -> &str {
        &self.words().message
    }

    /// The message as data, to tell quickly whether two findings say the same.
    pub fn sentence(&self) -> &Sentence {
        &self.detail.sentence
    }

    /// Bytes into the input, from 0. In writing, this and the line and column are 0.
    pub fn offset(&self) -> u64 {
        self.detail.location.as_ref().map_or(0, |location| location.offset)
    }

    /// The line, from 1.
    pub fn line(&self) -> u64 {
        self.detail.location.as_ref().map_or(0, |location| location.line)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> u64 {
        self.detail.location.as_ref().map_or(0, |location| location.column)
    }

    /// The tag of the segment concerned, which may be one that is missing.
    pub fn segment(&self) -> Option<&str> {
        Some(self.detail.subject.as_ref()?.tag.as_str()).filter(|tag| !tag.is_empty())
    }

    /// The place in that segment.
    pub fn spot(&self) -> Spot {
        self.spot
    }

    /// The way to the fault through groups, segment and elements: `SG25[2]/QTY/C186/6060`.
    pub fn path(&self) -> Option<&str> {
        Some(self.words().path.as_str()).filter(|path| !path.is_empty())
    }

    /// The input around the fault, on one line and safe to print, and the bytes of that text
    /// which are at fault.
    pub fn excerpt(&self) -> (&str, Range<usize>) {
        let make = |location: &Location| location.source.excerpt(location.column);
        let make = || self.detail.location.as_ref().map(make).unwrap_or_default();
        let (excerpt, highlight) = self.words().excerpt.get_or_init(make);
        (excerpt, highlight.clone())
    }

    fn facts(&self) -> impl PartialEq {
        let place = [self.offset(), self.line(), self.column()];
        let words = (self.message(), self.path(), self.excerpt());
        (self.rule, self.severity, self.spot, self.segment(), place, words)
    }
}

impl PartialEq for Finding {
    fn eq(&self, other: &Self) -> bool {
        self.facts() == other.facts()
    }
}

impl Eq for Finding {}

impl fmt::Debug for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finding")
            .field("rule", &self.rule)
            .field("severity", &self.severity)
            .field("message", &self.message())
            .field("path", &self.path())
            .field("line", &self.line())
            .field("column", &self.column())
            .field("excerpt", &self.excerpt().0)
            .finish()
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line() > 0 {
            write!(f, "line {}, column {}: ", self.line(), self.column())?;
        }
        if let Some(path) = self.path() {
            write!(f, "{path}: ")?;
        }
        write!(f, "{} [{}]", self.message(), self.rule)
    }
}

/// For a profile's finding, the rule that a directory would name for the same fault.
pub fn counterpart(finding: &Finding) -> Rule {
    finding.detail.counterpart.unwrap_or(finding.rule)
}

/// For a profile's finding on a segment: what was demanded, and where. That spot also holds
/// for a header that is judged at a later one.
pub fn breach(finding: &Finding) -> Option<(&'static Demand, Spot)> {
    finding.detail.breach
}
