//! The references used so far in an envelope, in little memory.
//!
//! Most senders count up, and such a run is kept as its two ends. Other references are kept as
//! keyed 64-bit hashes: among a million, a false duplicate has a chance of one in 37 million.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

#[derive(Debug, Default)]
pub(super) struct References {
    hasher: RandomState,
    /// A hash of what the references of the current run share, and their numbers.
    run: (u64, Range<u64>),
    others: HashSet<u64>,
}

impl References {
    pub(super) fn clear(&mut self) {
        self.run = (0, 0..0);
        self.others.clear();
    }

    pub(super) fn contains(&self, scope: &str, reference: &str) -> bool {
        let (stem, number) = self.split(scope, reference);
        (self.run.0 == stem && self.run.1.contains(&number))
            || (!self.others.is_empty()
                && self.others.contains(&self.hasher.hash_one((stem, number))))
    }

    pub(super) fn insert(&mut self, scope: &str, reference: &str) {
        let (stem, number) = self.split(scope, reference);
        if self.run.0 == stem && self.run.1.end == number {
            self.run.1.end += 1;
        } else {
            let (stem, numbers) = std::mem::replace(&mut self.run, (stem, number..number + 1));
            self.others.extend(numbers.map(|number| self.hasher.hash_one((stem, number))));
        }
    }

    /// Parts a reference into its last number, without leading zeros, and a hash of the rest.
    fn split(&self, scope: &str, reference: &str) -> (u64, u64) {
        let digits = reference.bytes().rev().take(18).take_while(u8::is_ascii_digit).count();
        let number = reference[reference.len() - digits..].trim_start_matches('0');
        let stem = &reference[..reference.len() - number.len()];
        (self.hasher.hash_one((scope, stem)), number.parse().unwrap_or(0))
    }
}
