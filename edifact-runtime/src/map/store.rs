//! What has been kept for one field of a map.

/// What a value or a run counts as, beside its text.
pub(super) const OVERHEAD: u64 = 32;

/// The values of one column, in runs: one for each occurrence of the node that it is anchored at.
#[derive(Debug, Default)]
pub(super) struct Store {
    pub(super) text: String,
    pub(super) values: Vec<Kept>,
    pub(super) runs: Vec<Run>,
    /// A row has been opened that reads the current run.
    pub(super) is_wanted: bool,
    /// The current run has no value yet, and is not void.
    pub(super) is_vacant: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Kept {
    /// Where its text ends, or for a nested row where its runs begin.
    pub(super) end: usize,
    pub(super) form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Text,
    Number,
    /// In ISO 8601 or, for a Rust type, the format code, a colon and the value.
    Date,
    Nested,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// The index of its first value.
    pub(super) start: usize,
    /// An error has left it without a value that could be trusted.
    pub(super) is_void: bool,
}

impl Store {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.values.clear();
        self.runs.clear();
        (self.is_wanted, self.is_vacant) = (false, true);
    }

    #[inline]
    pub(super) fn push(&mut self, end: usize, form: Form) {
        self.values.push(Kept { end, form });
        self.is_vacant = false;
    }

    /// The values in the current run.
    pub(super) fn count(&self) -> usize {
        self.values.len() - self.runs.last().map_or(0, |run| run.start)
    }

    pub(super) fn is_void(&self) -> bool {
        self.runs.last().is_some_and(|run| run.is_void)
    }
}
