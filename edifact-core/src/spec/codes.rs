//! Code lists. One is a single string in the binary, and is indexed when it is first used.

use std::sync::OnceLock;

use crate::keys::{Keys, code_key};

/// The codes of one element.
#[derive(Debug)]
pub struct CodeList {
    /// A line for each code: its value, a tab and its name.
    text: &'static str,
    keys: OnceLock<Keys>,
    sorted: OnceLock<Vec<(&'static str, &'static str)>>,
}

impl CodeList {
    #[doc(hidden)]
    pub const fn new(text: &'static str) -> Self {
        Self { text, keys: OnceLock::new(), sorted: OnceLock::new() }
    }

    /// Each code with its name.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.text.lines().map(|line| line.split_once('\t').unwrap_or((line, "")))
    }

    pub(crate) fn keys(&self) -> Keys {
        *self.keys.get_or_init(|| Keys::of_codes(self.iter().map(|(code, _)| code)))
    }

    pub(crate) fn contains(&self, code: &str) -> bool {
        code_key(code.as_bytes())
            .map_or_else(|| self.name(code).is_some(), |key| self.keys().has(key))
    }

    pub(crate) fn name(&self, code: &str) -> Option<&'static str> {
        let sorted = self.sorted.get_or_init(|| {
            let mut sorted: Vec<_> = self.iter().collect();
            sorted.sort_by_key(|(code, _)| *code);
            sorted
        });
        let (found, name) = sorted[..sorted.partition_point(|(it, _)| *it <= code)].last()?;
        (*found == code).then_some(name)
    }
}
