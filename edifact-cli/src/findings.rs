//! Which of a file's findings are shown, and when.

use std::collections::BTreeMap;

use edifact_runtime::{Finding, Rule, Sentence};
use foldhash::HashMap;

use crate::arguments::{Checks, Format};
use crate::render;

/// Different findings shown to people for one rule in one file.
const MAX_REPEATS: u64 = 20;

/// Counts the findings of one file. People get each different one once, with its count, and so
/// only at the end of the file.
pub(crate) struct Findings {
    file: String,
    format: Format,
    /// `None` shows every single one.
    cap: Option<u64>,
    by_rule: BTreeMap<Rule, Tally>,
    /// The first of each kind, with how many there were.
    waiting: Vec<(Finding, u64)>,
    pub(crate) errors: u64,
    pub(crate) warnings: u64,
}

#[derive(Default)]
struct Tally {
    shown: u64,
    held_back: u64,
    /// For each message, its place among those waiting.
    places: HashMap<Sentence, usize>,
}

impl Findings {
    pub(crate) fn new(file: &str, format: Format, checks: &Checks) -> Self {
        let cap = checks.max_repeats.or((format == Format::Text).then_some(MAX_REPEATS));
        Self {
            file: file.to_owned(),
            format,
            cap: cap.filter(|cap| *cap > 0),
            by_rule: BTreeMap::new(),
            waiting: Vec::new(),
            errors: 0,
            warnings: 0,
        }
    }

    /// Whether a finding that says the same as an earlier one is only counted.
    pub(crate) fn counts_repeats(&self) -> bool {
        self.format == Format::Text && self.cap.is_some()
    }

    /// Counts a finding, and gives its text if that is due now. Only a [repeat](Self::counts_repeats)
    /// may come more `times` than once.
    pub(crate) fn take(&mut self, finding: Finding, times: u64) -> Option<String> {
        *if finding.is_error() { &mut self.errors } else { &mut self.warnings } += times;
        let tally = self.by_rule.entry(finding.rule()).or_default();
        if let Some(place) = tally.places.get(finding.sentence()) {
            self.waiting[*place].1 += times;
            return None;
        } else if self.cap == Some(tally.shown) {
            tally.held_back += times;
            return None;
        }
        tally.shown += 1;
        match (self.format, self.cap) {
            (Format::Json, _) => Some(render::as_json(&finding, &self.file)),
            (Format::Text, None) => Some(render::for_people(&finding, 1, &self.file)),
            (Format::Text, Some(_)) => {
                tally.places.insert(finding.sentence().clone(), self.waiting.len());
                self.waiting.push((finding, 1));
                None
            }
        }
    }

    /// The findings that waited for their counts, and notes on those that were held back.
    pub(crate) fn rest(&self) -> String {
        let waiting =
            self.waiting.iter().map(|(first, count)| render::for_people(first, *count, &self.file));
        let capped = self.by_rule.iter().filter(|(_, tally)| tally.held_back > 0);
        let notes = capped.map(|(rule, Tally { held_back, .. })| {
            let file = &self.file;
            render::note(&format!(
                "{file}: {held_back} more of {rule} held back; --max-repeats 0 shows all"
            ))
        });
        waiting.chain(notes).collect()
    }
}
