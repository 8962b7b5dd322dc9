//! The bytes of a part. A helper reads them from the file again, which is quicker than getting them
//! from another core, but only as far as the cutter has come.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

/// Reads that the cutter may be ahead of a helper: enough for a whole part of usual messages.
const READS_AHEAD: usize = 64;

/// An input that gives the same bytes to several threads.
pub(crate) trait ReadAt: Send + Sync {
    fn read_at(&self, room: &mut [u8], offset: u64) -> io::Result<usize>;
}

/// An input, which threads can share if it is a plain file.
pub(crate) trait Share: Read + Send {
    /// Its offsets count from the first byte that is read.
    fn share(&self) -> Option<Arc<dyn ReadAt>>;
}

/// The cutter's input.
pub(super) struct Counted<'a> {
    pub(super) input: &'a mut dyn Read,
    pub(super) shared: Arc<dyn ReadAt>,
    pub(super) offset: u64,
}

impl Read for Counted<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.input.read(room).inspect(|count| self.offset += *count as u64)
    }
}

/// The same while it skims. It tells of what it has read only once it asks for more, since the
/// helper must not get ahead of it.
pub(super) struct Tee<'a, 'i, F> {
    input: &'a mut Counted<'i>,
    sender: SyncSender<usize>,
    /// Starts the helper, whose first bytes are those that the cutter already had.
    start: Option<(F, Source)>,
    /// No bytes are the end of the input.
    last_read: Option<usize>,
}

impl<'a, 'i, F: FnOnce(Source)> Tee<'a, 'i, F> {
    pub(super) fn new(input: &'a mut Counted<'i>, start: F) -> Self {
        let (sender, reads) = sync_channel(READS_AHEAD);
        let source = Source { reads, shared: input.shared.clone(), offset: input.offset, left: 0 };
        Self { input, sender, start: Some((start, source)), last_read: None }
    }

    /// Returns whether the helper is still there.
    pub(super) fn pass_on(&mut self) -> bool {
        self.start.take().into_iter().for_each(|(start, source)| start(source));
        self.last_read.take().is_none_or(|count| self.sender.send(count).is_ok())
    }
}

impl<F: FnOnce(Source)> Read for Tee<'_, '_, F> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if !self.pass_on() {
            return Err(io::Error::other(BrokenOff));
        }
        self.input.read(room).inspect(|count| self.last_read = Some(*count))
    }
}

/// A helper's input.
pub(super) struct Source {
    reads: Receiver<usize>,
    shared: Arc<dyn ReadAt>,
    offset: u64,
    /// How many bytes from there the cutter has used up.
    left: usize,
}

impl Read for Source {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.left == 0 {
            self.left = self.reads.recv().map_err(|_| io::Error::other(BrokenOff))?;
        }
        let wanted = self.left.min(room.len());
        let count = self.shared.read_at(&mut room[..wanted], self.offset)?;
        if count == 0 && wanted > 0 {
            return Err(io::Error::other("the file has become shorter while it was read"));
        }
        (self.offset, self.left) = (self.offset + count as u64, self.left - count);
        Ok(count)
    }
}

/// The thread at the other end has stopped, for a reason that it reports itself.
#[derive(Debug)]
pub(super) struct BrokenOff;

impl std::fmt::Display for BrokenOff {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a thread has stopped")
    }
}

impl std::error::Error for BrokenOff {}
