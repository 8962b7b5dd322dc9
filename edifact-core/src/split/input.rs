//! The bytes that have come, and the current piece among them.

use std::ops::Range;

use super::locate::Locator;
use super::probe::Probe;
use crate::finding::Location;
use crate::scan::{Buffer, Classifier};
use crate::syntax::Width;

#[derive(Clone, Debug)]
pub(super) struct Input {
    pub(super) buffer: Buffer,
    /// The current piece in the buffer. The next one starts at its end.
    pub(super) current: Range<usize>,
    pub(super) is_complete: bool,
    pub(super) locator: Locator,
}

impl Input {
    pub(super) fn new(classifier: Classifier) -> Self {
        let (buffer, locator) = (Buffer::new(classifier), Locator::new());
        Self { buffer, current: 0..0, is_complete: false, locator }
    }

    /// Lets `read` append up to `room` bytes. None at all is the end of the input.
    pub(super) fn fill<E>(
        &mut self,
        room: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<(), E> {
        // Moving what is kept pays only when at least as much is dropped.
        let dropped = self.current.start;
        if dropped >= self.buffer.bytes().len() - dropped {
            self.locator.discard(self.buffer.bytes(), dropped);
            self.buffer.discard(dropped);
            self.current = 0..self.current.len();
        }
        self.is_complete |= self.buffer.fill(room, read)? == 0;
        Ok(())
    }

    /// The bytes of the current piece, as they came.
    pub(super) fn raw(&self) -> &[u8] {
        &self.buffer.bytes()[self.current.clone()]
    }

    /// The offset of the current piece in the input.
    #[inline]
    pub(super) fn offset(&self) -> u64 {
        self.locator.base + self.current.start as u64
    }

    pub(super) fn move_to(&mut self, at: usize) {
        self.current = at..at;
    }

    pub(super) fn probe(&self, at: usize, width: Width) -> Probe<'_> {
        Probe::new(self.buffer.bytes(), at, width, self.is_complete)
    }

    pub(super) fn locate(&mut self, context: Range<usize>, span: Range<usize>) -> Location {
        self.locator.locate(self.buffer.bytes(), context, span)
    }

    /// The location of the current piece's end.
    pub(super) fn locate_end(&mut self) -> Location {
        self.locate(self.current.clone(), self.current.end..self.current.end)
    }
}
