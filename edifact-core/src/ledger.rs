//! The values of the interchange headers that have been read, for `unique in file`.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::segment::{Segment, ValueRef};

/// The index of S002 in a UNB.
const SENDER: usize = 1;

/// Clones share what is entered.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger {
    shared: Arc<Shared>,
    /// The number of the current interchange among all that share the entries.
    interchange: u64,
}

#[derive(Debug, Default)]
struct Shared {
    interchanges: AtomicU64,
    /// For a value with its place and its sender, the interchange that had it first.
    firsts: Mutex<HashMap<Box<str>, u64>>,
}

impl Ledger {
    pub(crate) fn open_interchange(&mut self) {
        self.interchange = self.shared.interchanges.fetch_add(1, Relaxed);
    }

    /// Enters a value of a UNB, and tells whether its sender has had it in an earlier one.
    pub(crate) fn is_repeated(&self, header: Segment<'_>, value: ValueRef<'_>) -> bool {
        let mut key = String::new();
        for part in header.values().filter(|it| it.element() == SENDER).chain([value]) {
            // Trailing spaces mean nothing (ISO 9735-1, 9.1).
            let text = part.trim_end_matches(' ');
            if !text.is_empty() {
                key += &format!("{}.{}:{text}\0", part.element(), part.component());
            }
        }
        let mut firsts = self.shared.firsts.lock().unwrap_or_else(PoisonError::into_inner);
        *firsts.entry(key.into()).or_insert(self.interchange) != self.interchange
    }
}
