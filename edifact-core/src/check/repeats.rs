//! Findings in a segment's values that have been given once, and from then on are only counted.

use foldhash::HashMap;

use crate::finding::{Finding, Sentence};
use crate::rule::{Rule, Severity};

/// A bound on memory. Further findings are given every time.
const CAPACITY: usize = 4096;

/// The counters of one segment's findings.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counters {
    indices: [u16; 5],
    length: u8,
}

impl Counters {
    pub(super) fn is_empty(self) -> bool {
        self.length == 0
    }

    #[inline]
    fn iter(self) -> impl Iterator<Item = usize> {
        self.indices.into_iter().take(self.length.into()).map(usize::from)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Repeats {
    /// Otherwise every finding is given.
    pub(crate) is_on: bool,
    indices: HashMap<Sentence, u16>,
    /// Each with how often it has come since it was given or taken.
    counted: Vec<(Finding, u64)>,
}

impl Repeats {
    /// The counters for one segment's faults, if all have come before. Those that have not are noted.
    pub(super) fn recognise(&mut self, faults: &[Finding]) -> Option<Counters> {
        let (mut counters, mut are_known) = (Counters::default(), true);
        for fault in faults {
            let kind = |it: &Finding| -> (Rule, Severity) { (it.rule, it.severity) };
            match self.indices.get(fault.sentence()) {
                // Segments of one shape may differ in their dates.
                _ if fault.rule == Rule::InvalidDate => return None,
                Some(index) if kind(&self.counted[usize::from(*index)].0) == kind(fault) => {
                    *counters.indices.get_mut(usize::from(counters.length))? = *index;
                    counters.length += 1;
                }
                None if self.counted.len() < CAPACITY => {
                    self.indices.insert(fault.sentence().clone(), self.counted.len() as u16);
                    self.counted.push((fault.clone(), 0));
                    are_known = false;
                }
                _ => return None,
            }
        }
        are_known.then_some(counters)
    }

    #[inline]
    pub(super) fn count(&mut self, counters: Counters) {
        counters.iter().for_each(|index| self.counted[index].1 += 1);
    }

    pub(super) fn findings(&self, counters: Counters) -> impl Iterator<Item = &Finding> {
        counters.iter().map(|index| &self.counted[index].0)
    }

    /// The findings that have been counted since the last call, and how often.
    pub(crate) fn take(&mut self) -> impl Iterator<Item = (Finding, u64)> {
        let counted = self.counted.iter_mut().filter(|(_, count)| *count > 0);
        counted.map(|(finding, count)| (finding.clone(), std::mem::take(count)))
    }
}
