//! Which findings count as errors.

use crate::rule::{Rule, Severity};

/// Changes the severity of rules. For one rule, the last call wins.
///
/// ```
/// use edifact_runtime::{Policy, Rule};
///
/// let policy = Policy::new().relax(Rule::TooLong).deny(Rule::UnknownCode);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Policy {
    overrides: Vec<(Rule, Option<Severity>)>,
    strict: bool,
}

impl Policy {
    /// Every rule with its own severity.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes a rule a warning, so that the value comes back with the finding beside it.
    pub fn relax(self, rule: Rule) -> Self {
        self.set(rule, Some(Severity::Warning))
    }

    /// Relaxes every rule on the characters, length or form of a single value.
    pub fn relax_values(self) -> Self {
        use Rule::*;
        [
            InvalidCharacter,
            TooLong,
            TooShort,
            InvalidNumber,
            NotAlphabetic,
            BlankValue,
            InvalidDate,
            InvalidValue,
            ProfileCode,
            ProfileFormat,
        ]
        .into_iter()
        .fold(self, Self::relax)
    }

    /// Drops the findings of a rule.
    pub fn allow(self, rule: Rule) -> Self {
        self.set(rule, None)
    }

    /// Makes a rule an error.
    pub fn deny(self, rule: Rule) -> Self {
        self.set(rule, Some(Severity::Error))
    }

    /// Makes every warning an error, except those that are relaxed or allowed by name.
    pub fn strict(self) -> Self {
        Self { strict: true, ..self }
    }

    fn set(mut self, rule: Rule, severity: Option<Severity>) -> Self {
        self.overrides.push((rule, severity));
        self
    }

    /// What becomes of a finding that was raised as `raised`; `None` if it is dropped.
    #[inline]
    pub fn judge(&self, rule: Rule, raised: Severity) -> Option<Severity> {
        match self.overrides.iter().rfind(|(other, _)| *other == rule) {
            // Input would go unread, or output would mean something else.
            _ if matches!(rule, Rule::LimitExceeded | Rule::AmbiguousPlace) => {
                Some(Severity::Error)
            }
            Some((_, severity)) => *severity,
            // A transliteration was asked for.
            None if self.strict && rule != Rule::Transliterated => Some(Severity::Error),
            None => Some(raised),
        }
    }
}
