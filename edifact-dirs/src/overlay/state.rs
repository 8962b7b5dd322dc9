//! What is at hand while profiles are laid over a message.

use std::collections::HashMap;
use std::sync::Arc;

use super::counters::Counters;
use super::place::Place;
use crate::diagnostic::Report;
use crate::layout::Record;
use crate::model::profile::{ProfileText, Question, Scope, Statement};
use crate::path::{Level, Miss};

/// One profile, with the segments that it may add, by tag.
pub(crate) struct Layer<'p> {
    pub(crate) text: &'p ProfileText,
    pub(crate) segments: HashMap<String, Arc<Record>>,
}

/// What the result is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// A spec to check by.
    Spec,
    /// The same, with warnings of lines that can never apply or never hold.
    Lint,
    /// Types to generate, or a diagram: each variant that is named gets an entry of its own.
    Types,
    /// A spec for a type that exists. Its entries keep their indices, and one that the type holds
    /// once does not come to repeat.
    Compiled,
    /// The same for a struct with paths, which reads any number of occurrences.
    Mapped,
}

/// A message while one profile's statements are applied to it.
pub(super) struct Overlay<'s, 'm> {
    pub(super) message: &'m mut Record,
    pub(super) counters: &'m mut Counters,
    /// What the profile calls segments and groups.
    pub(super) names: HashMap<Vec<Level>, &'s str>,
    pub(super) asked: Vec<Asked<'s>>,
}

impl<'m> Overlay<'_, 'm> {
    pub(super) fn new(message: &'m mut Record, counters: &'m mut Counters) -> Self {
        Self { message, counters, names: HashMap::new(), asked: Vec::new() }
    }
}

/// A condition that was found to be about a place, for the search for lines that never apply.
pub(super) struct Asked<'s> {
    pub(super) question: &'s Question,
    pub(super) place: Place,
    /// At most one value can answer it.
    pub(super) is_single: bool,
}

/// Under `WHERE DEFINED`, what a message has no place for is no fault.
pub(super) fn reported<T>(
    it: &Statement,
    outcome: Result<T, Miss>,
    report: &mut Report,
) -> Option<T> {
    match outcome {
        Err(miss) if !matches!(it.scope, Scope::WhereDefined) => {
            report.error(&miss.origin, miss.message);
            None
        }
        outcome => outcome.ok(),
    }
}
