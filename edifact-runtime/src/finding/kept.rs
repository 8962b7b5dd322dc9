//! Findings that are held for a caller, in bounded memory.

use super::{Finding, Rule, Severity};

/// Findings up to a limit. Past it, only the first error is added, so that none goes unnoticed.
#[derive(Debug)]
pub(crate) struct Kept {
    findings: Vec<Finding>,
    limit: usize,
    dropped: u64,
    has_error: bool,
}

impl Kept {
    pub(crate) fn new(limit: usize) -> Self {
        Self { findings: Vec::new(), limit: limit.max(1), dropped: 0, has_error: false }
    }

    pub(crate) fn push(&mut self, finding: Finding) {
        let is_first_error = finding.is_error() && !std::mem::replace(&mut self.has_error, true);
        if self.findings.len() < self.limit || is_first_error {
            self.findings.push(finding);
        } else {
            self.dropped += 1;
        }
    }

    pub(crate) fn extend(&mut self, findings: impl IntoIterator<Item = Finding>) {
        findings.into_iter().for_each(|finding| self.push(finding));
    }

    /// Adds a finding, in place of a warning of the same rule at the same place.
    pub(crate) fn replace_or_push(&mut self, finding: Finding) {
        self.findings.retain(|other| {
            other.is_error() || (other.rule, other.offset()) != (finding.rule, finding.offset())
        });
        self.push(finding);
    }

    #[inline]
    pub(crate) fn has_error(&self) -> bool {
        self.has_error
    }

    pub(crate) fn as_slice(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings, and a last one that counts those that were not kept.
    pub(crate) fn take(&mut self) -> Vec<Finding> {
        let Self { mut findings, dropped, .. } = std::mem::replace(self, Self::new(self.limit));
        if let Some(last) = findings.last().filter(|_| dropped > 0) {
            let message = format!("{dropped} more findings were not kept");
            let (rule, severity) = (Rule::LimitExceeded, Severity::Warning);
            findings.push(Finding {
                rule,
                severity,
                message,
                segment: None,
                path: None,
                ..last.clone()
            });
        }
        findings
    }
}
