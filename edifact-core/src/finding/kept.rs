//! Findings that are held for a caller, in bounded memory.

use super::{Finding, sentence};
use crate::rule::{Rule, Severity};

/// Findings up to a limit. Past it they are counted, and only the first error is still kept, so
/// that none goes unnoticed. It dereferences to those that are kept.
#[derive(Debug)]
pub struct Findings {
    kept: Vec<Finding>,
    limit: usize,
    dropped: u64,
    has_error: bool,
}

impl Findings {
    /// An empty list that keeps `limit` findings.
    pub fn new(limit: usize) -> Self {
        Self { kept: Vec::new(), limit: limit.max(1), dropped: 0, has_error: false }
    }

    /// Keeps or counts a finding.
    pub fn push(&mut self, finding: Finding) {
        let is_first_error = finding.is_error() && !std::mem::replace(&mut self.has_error, true);
        if self.kept.len() < self.limit || is_first_error {
            self.kept.push(finding);
        } else {
            self.dropped += 1;
        }
    }

    /// As [`push`](Self::push), in place of a warning of the same rule at the same place.
    pub fn replace_or_push(&mut self, finding: Finding) {
        self.kept.retain(|other| {
            other.is_error() || (other.rule, other.offset()) != (finding.rule, finding.offset())
        });
        self.push(finding);
    }

    /// Whether one is an error.
    #[inline]
    pub fn has_error(&self) -> bool {
        self.has_error
    }

    /// Empties the list. A last finding counts those that were not kept.
    pub fn take(&mut self) -> Vec<Finding> {
        let Self { mut kept, dropped, .. } = std::mem::replace(self, Self::new(self.limit));
        if let Some(last) = kept.last().filter(|_| dropped > 0) {
            let message = sentence!("{} more findings were not kept", dropped);
            let count = Finding::new(Rule::LimitExceeded, message).with_severity(Severity::Warning);
            kept.push(count.located(last.detail.location.clone().unwrap_or_default()));
        }
        kept
    }
}

impl Extend<Finding> for Findings {
    fn extend<I: IntoIterator<Item = Finding>>(&mut self, findings: I) {
        findings.into_iter().for_each(|finding| self.push(finding));
    }
}

impl std::ops::Deref for Findings {
    type Target = [Finding];

    #[inline]
    fn deref(&self) -> &[Finding] {
        &self.kept
    }
}
