//! The references used so far in an envelope, in little memory.
//!
//! Most senders count up, and such a run is kept as its two ends. Other references are kept as
//! keyed 64-bit hashes: among a million, a false duplicate has a chance of one in 37 million.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use compact_str::CompactString;

#[derive(Clone, Debug, Default)]
pub(super) struct References {
    hasher: RandomState,
    /// The scope and the stem that the references of the current run share, and their numbers.
    scope: String,
    stem: String,
    run: Range<u64>,
    others: HashSet<u64>,
    /// In a guessed part: the scopes and references that must be new to the parts before it.
    journal: Vec<[CompactString; 2]>,
    /// Their envelope began before that part, and is still open.
    is_inherited: bool,
    /// A reference has been looked for among those, and is not in the journal.
    has_gap: bool,
}

impl References {
    pub(super) fn clear(&mut self) {
        (self.run, self.is_inherited) = (0..0, false);
        self.others.clear();
    }

    /// For a guessed part, which does not know the references before it.
    pub(super) fn inherited() -> Self {
        Self { is_inherited: true, ..Self::default() }
    }

    /// Takes note of a reference that will not be [inserted](Self::insert).
    pub(super) fn pass_over(&mut self) {
        self.has_gap |= self.is_inherited;
    }

    /// Whether the `later` part has used none of these.
    pub(super) fn are_new_to(&self, later: &Self) -> bool {
        let is_new = |[scope, reference]: &[CompactString; 2]| !self.contains(scope, reference);
        !later.has_gap && later.journal.iter().all(is_new)
    }

    /// Adds those that were used before this part.
    pub(super) fn follow(&mut self, mut earlier: Self) {
        let journal = std::mem::take(&mut self.journal);
        if self.is_inherited {
            journal.iter().for_each(|[scope, reference]| earlier.insert(scope, reference));
            *self = earlier;
        }
    }

    pub(super) fn contains(&self, scope: &str, reference: &str) -> bool {
        let (stem, number) = split(reference);
        (self.run.contains(&number) && self.is_of_run(scope, stem))
            || (!self.others.is_empty()
                && self.others.contains(&self.hasher.hash_one((scope, stem, number))))
    }

    pub(super) fn insert(&mut self, scope: &str, reference: &str) {
        if self.is_inherited {
            self.journal.push([scope.into(), reference.into()]);
        }
        let (stem, number) = split(reference);
        if self.run.end == number && self.is_of_run(scope, stem) {
            self.run.end += 1;
        } else {
            let numbers = std::mem::replace(&mut self.run, number..number + 1);
            self.others.extend(
                numbers.map(|number| self.hasher.hash_one((&*self.scope, &*self.stem, number))),
            );
            scope.clone_into(&mut self.scope);
            stem.clone_into(&mut self.stem);
        }
    }

    fn is_of_run(&self, scope: &str, stem: &str) -> bool {
        // Both are mostly empty, and `==` on a `String` that never allocated hands `memcmp` a
        // dangling pointer. Its masked AVX-512 load then costs as much as reading a dozen segments.
        self.scope.bytes().eq(scope.bytes()) && self.stem.bytes().eq(stem.bytes())
    }
}

/// Parts a reference into a stem and its last number, without leading zeros.
fn split(reference: &str) -> (&str, u64) {
    let (mut stem, mut number, mut weight) = (reference.len(), 0, 1);
    for (at, digit) in reference.bytes().enumerate().rev().take(18) {
        match digit {
            b'0' => {}
            b'1'..=b'9' => (stem, number) = (at, number + weight * u64::from(digit - b'0')),
            _ => break,
        }
        weight *= 10;
    }
    (&reference[..stem], number)
}
