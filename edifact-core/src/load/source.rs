//! Profiles as they were read, and the typed or built-in messages that they have been laid over.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{lower, raise};
use crate::Error;
use crate::spec::MessageSpec;

#[derive(Debug)]
pub(super) struct Source {
    /// They hold side by side.
    pub(super) profiles: Vec<Arc<edifact_dirs::Profile>>,
    /// By the address of the message's own spec, and whether that is a type's.
    narrowed: Mutex<HashMap<(usize, bool), &'static MessageSpec>>,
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

    /// If the message `is_typed`, the result has the same entries in the same places, so that the
    /// type reads by it as by its own.
    pub(super) fn laid_over(
        &self,
        spec: &'static MessageSpec,
        is_typed: bool,
    ) -> Result<&'static MessageSpec, Error> {
        let (key, mut narrowed) = (
            (std::ptr::from_ref(spec).addr(), is_typed),
            self.narrowed.lock().unwrap_or_else(PoisonError::into_inner),
        );
        if let Some(known) = narrowed.get(&key) {
            return Ok(known);
        }
        let (profiles, plain) = (self.borrowed(), raise::message(spec));
        let message = match is_typed {
            true => edifact_dirs::Profile::over_type(&profiles, plain, spec.is_mapped)?,
            false => edifact_dirs::Profile::over_built_in(&profiles, plain)?,
        };
        Ok(narrowed.entry(key).or_insert(lower::message(message)))
    }
}
