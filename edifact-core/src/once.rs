//! What is compiled once for the process. Specs live as long as that, so their addresses are keys.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// Values that are made when they are first asked for, and then stay.
#[derive(Debug)]
pub struct OnceMap<K, V: 'static>(Mutex<BTreeMap<K, &'static V>>);

impl<K: Ord, V> OnceMap<K, V> {
    /// An empty one, for a static.
    #[expect(clippy::new_without_default, reason = "only a static has a use for it")]
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    /// The value for a key. `make` must not use this map.
    pub fn get_or_make(&self, key: K, make: impl FnOnce() -> V) -> &'static V {
        let mut values = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        values.entry(key).or_insert_with(|| Box::leak(Box::new(make())))
    }
}
