//! What a splitter carries from one message to the next.

use super::input::Input;
use super::{Shift, Splitter};

impl Splitter {
    /// A copy that holds no bytes, and takes those from `offset` to follow the current segment.
    pub(crate) fn moved_to(&self, offset: u64) -> Self {
        let mut input = Input::new(self.copier.decoding.classifier);
        input.locator = self.input.locator.moved_to(offset);
        Self { input, is_copied: true, ..self.clone() }
    }

    /// The offset of the first byte that it has not been given.
    pub(crate) fn filled(&self) -> u64 {
        self.input.locator.base + self.input.buffer.bytes().len() as u64
    }

    /// Counts the lines up to the current segment, so that two splitters can be compared there.
    pub(crate) fn count_lines(&mut self) {
        self.input.locator.advance(self.input.buffer.bytes(), self.input.current.start);
    }

    /// Two splitters that agree in this will read the rest of an input alike. Every field is named,
    /// so that a new one cannot be forgotten.
    pub(crate) fn carried(&self) -> impl PartialEq {
        let Self {
            input: Input { current, locator, buffer: _, is_complete: _ },
            state,
            framing,
            seeker,
            copier,
            package,
            // These follow from the others, or never change.
            plain: _,
            is_copied: _,
            quick_length: _,
            options: _,
        } = self;
        let place = (self.offset(), current.len(), locator.carried());
        (place, state, framing, seeker.carried(), copier.carried(), package)
    }

    /// Takes over the line and column of the part before, in place of the `guessed` ones.
    pub(crate) fn follow(&mut self, guessed: &Self, earlier: &Self) -> Shift {
        self.input.locator.follow(&guessed.input.locator, &earlier.input.locator)
    }
}
