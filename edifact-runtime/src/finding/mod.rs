//! What checking finds.

mod fault;
mod kept;
mod policy;
mod rule;

use std::fmt;
use std::ops::Range;

pub(crate) use fault::{Fault, Spot, quoted, visible};
pub(crate) use kept::Kept;
pub use policy::Policy;
pub use rule::{Rule, Severity};

/// One breach of one rule, and where it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) rule: Rule,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) segment: Option<String>,
    pub(crate) path: Option<String>,
    pub(crate) spot: Spot,
    pub(crate) location: Location,
}

/// A place in the input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) offset: u64,
    pub(crate) line: u64,
    pub(crate) column: u64,
    pub(crate) excerpt: String,
    pub(crate) highlight: Range<usize>,
}

impl Finding {
    /// The rule that is broken.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The severity under the policy in force.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Whether the severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// What was found and what was expected. It holds no control characters.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Bytes into the input, from 0. In writing, this and the line and column are 0.
    pub fn offset(&self) -> u64 {
        self.location.offset
    }

    /// The line, from 1.
    pub fn line(&self) -> u64 {
        self.location.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> u64 {
        self.location.column
    }

    /// The tag of the segment concerned, which may be one that is missing.
    pub fn segment(&self) -> Option<&str> {
        self.segment.as_deref()
    }

    /// The way to the fault through groups, segment and elements: `SG25[2]/QTY/C186/6060`.
    pub fn path(&self) -> Option<&str> {
        self.path.as_deref()
    }

    /// The input around the fault, on one line and safe to print, and the bytes of that text
    /// which are at fault.
    pub fn excerpt(&self) -> (&str, Range<usize>) {
        (&self.location.excerpt, self.location.highlight.clone())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line() > 0 {
            write!(f, "line {}, column {}: ", self.line(), self.column())?;
        }
        if let Some(path) = &self.path {
            write!(f, "{path}: ")?;
        }
        write!(f, "{} [{}]", self.message, self.rule)
    }
}
