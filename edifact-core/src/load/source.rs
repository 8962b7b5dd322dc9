//! A profile as it was read, and the typed messages that it has been laid over.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::{lower, raise};
use crate::Error;
use crate::spec::MessageSpec;

#[derive(Debug)]
pub(super) struct Source {
    pub(super) profile: edifact_dirs::Profile,
    /// By the address of the type's own spec.
    narrowed: Mutex<HashMap<usize, &'static MessageSpec>>,
}

impl Source {
    pub(super) fn new(profile: edifact_dirs::Profile) -> Self {
        Self { profile, narrowed: Mutex::default() }
    }

    /// The result has the same entries in the same places, so the type reads by it as by its own.
    pub(super) fn laid_over(
        &self,
        spec: &'static MessageSpec,
    ) -> Result<&'static MessageSpec, Error> {
        let (key, mut narrowed) = (
            std::ptr::from_ref(spec).addr(),
            self.narrowed.lock().unwrap_or_else(PoisonError::into_inner),
        );
        if let Some(known) = narrowed.get(&key) {
            return Ok(known);
        }
        let message = self.profile.laid_over(raise::message(spec))?;
        Ok(narrowed.entry(key).or_insert(lower::message(message)))
    }
}
