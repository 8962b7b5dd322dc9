//! Telling a fork which headers have a reference that was taken. Giving it a copy of all the
//! references instead would cost more with every message.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Debug, Default)]
pub(super) struct Duplicates {
    /// The numbers of those headers, counted from the fork's start.
    shared: Option<Arc<Mutex<VecDeque<u64>>>>,
    headers: u64,
    /// This is the fork, which keeps no references.
    pub(super) is_told: bool,
}

impl Duplicates {
    pub(super) fn fork(&mut self) -> Self {
        *self = Self { shared: Some(Arc::default()), headers: 0, is_told: false };
        Self { shared: self.shared.clone(), headers: 0, is_told: true }
    }

    /// Whether the next header's reference is taken, given whether it `is_known` to this envelope.
    pub(super) fn judge(&mut self, is_known: bool) -> bool {
        self.headers += 1;
        let Some(shared) = self.shared.as_ref().filter(|_| is_known || self.is_told) else {
            return is_known;
        };
        let mut numbers = shared.lock().unwrap_or_else(PoisonError::into_inner);
        if self.is_told {
            return numbers.front() == Some(&self.headers) && numbers.pop_front().is_some();
        }
        numbers.push_back(self.headers);
        true
    }
}
