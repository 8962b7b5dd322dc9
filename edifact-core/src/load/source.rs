//! Profiles as they were read, and the typed messages that they have been laid over.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{lower, raise};
use crate::Error;
use crate::spec::MessageSpec;

#[derive(Debug)]
pub(super) struct Source {
    /// They hold side by side.
    pub(super) profiles: Vec<Arc<edifact_dirs::Profile>>,
    /// By the address of the type's own spec.
    narrowed: Mutex<HashMap<usize, &'static MessageSpec>>,
}

impl Source {
    pub(super) fn new(profiles: Vec<Arc<edifact_dirs::Profile>>) -> Self {
        Self { profiles, narrowed: Mutex::default() }
    }

    pub(super) fn has_rules_on_bodies(&self) -> bool {
        self.profiles.iter().any(|profile| profile.has_rules_on_bodies())
    }

    pub(super) fn borrowed(&self) -> Vec<&edifact_dirs::Profile> {
        self.profiles.iter().map(|profile| &**profile).collect()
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
        let message = edifact_dirs::Profile::over_type(
            &self.borrowed(),
            raise::message(spec),
            spec.is_mapped,
        )?;
        Ok(narrowed.entry(key).or_insert(lower::message(message)))
    }
}
