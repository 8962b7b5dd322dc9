//! The entries of a release that a misprint has made unusable.

use std::collections::HashMap;

use crate::diagnostic::{Error, Report};
use crate::model::{Row, is_element_tag};

/// Why each entry is lost, by its tag and whether it is of the interactive directory.
#[derive(Debug, Default)]
pub(super) struct Losses(HashMap<(bool, String), Error>);

impl Losses {
    pub(super) fn of(&self, interactive: bool, tag: &str) -> Option<&Error> {
        self.0.get(&(interactive && !is_element_tag(tag), tag.to_owned()))
    }

    /// Passes what was `found` in one entry on as warnings, and tells whether the entry is usable.
    /// `lacking` is a row of it that names something unusable, and whether that is interactive.
    pub(super) fn settle(
        &mut self,
        (interactive, tag): (bool, &str),
        mut found: Report,
        lacking: Option<(bool, &Row)>,
        report: &mut Report,
    ) -> bool {
        if let Some((_, row)) = lacking {
            found.error(&row.tag.origin, format!("{} has no usable entry", row.tag.value));
        }
        let outcome = found.clone().finish();
        found.excuse(|_| true, &format!("the entry for {tag} is left out"));
        report.diagnostics.append(&mut found.diagnostics);
        let Err(mut error) = outcome else { return true };
        if let Some(cause) = lacking.and_then(|(within, row)| self.of(within, &row.tag.value)) {
            error = error.caused_by(cause);
        }
        self.0.insert((interactive, tag.to_owned()), error);
        false
    }
}
