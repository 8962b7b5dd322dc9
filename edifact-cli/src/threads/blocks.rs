//! The bytes of a part, on their way from the cutter to a helper.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};

/// Reads that may wait for a helper: enough for a whole part of usual messages.
const BLOCKS_AHEAD: usize = 32;

/// Memory that is used again, since fresh pages cost more than filling them.
#[derive(Clone, Default)]
pub(super) struct Pool(Arc<Mutex<Vec<Vec<u8>>>>);

impl Pool {
    pub(super) fn take(&self) -> Vec<u8> {
        self.0.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default()
    }

    pub(super) fn give(&self, mut block: Vec<u8>) {
        block.clear();
        if let Some(mut spare) = self.0.lock().ok().filter(|_| block.capacity() > 0) {
            spare.push(block);
        }
    }
}

/// The cutter's input while it skims. What it has read is passed on only once it asks for more,
/// since the helper must not get ahead of it.
pub(super) struct Tee<'a, F> {
    input: &'a mut dyn Read,
    pool: Pool,
    sender: SyncSender<Vec<u8>>,
    /// Starts the helper, whose first bytes are those that the cutter already had.
    start: Option<(F, Source)>,
    /// An empty one is the end of the input.
    last_read: Option<Vec<u8>>,
}

impl<'a, F: FnOnce(Source)> Tee<'a, F> {
    pub(super) fn new(input: &'a mut dyn Read, pool: &Pool, start: F) -> Self {
        let (sender, blocks) = sync_channel(BLOCKS_AHEAD);
        let source = Source { blocks, pool: pool.clone(), block: Vec::new(), used: 0 };
        Self { input, pool: pool.clone(), sender, start: Some((start, source)), last_read: None }
    }

    /// Returns whether the helper is still there.
    pub(super) fn pass_on(&mut self) -> bool {
        self.start.take().into_iter().for_each(|(start, source)| start(source));
        self.last_read.take().is_none_or(|block| self.sender.send(block).is_ok())
    }
}

impl<F: FnOnce(Source)> Read for Tee<'_, F> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if !self.pass_on() {
            return Err(io::Error::other(BrokenOff));
        }
        let (count, mut block) = (self.input.read(room)?, self.pool.take());
        block.extend_from_slice(&room[..count]);
        self.last_read = Some(block);
        Ok(count)
    }
}

/// A helper's input.
pub(super) struct Source {
    blocks: Receiver<Vec<u8>>,
    pool: Pool,
    block: Vec<u8>,
    used: usize,
}

impl Read for Source {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.used == self.block.len() {
            let next = self.blocks.recv().map_err(|_| io::Error::other(BrokenOff))?;
            self.pool.give(std::mem::replace(&mut self.block, next));
            self.used = 0;
        }
        let count = (&self.block[self.used..]).read(room)?;
        self.used += count;
        Ok(count)
    }
}

impl Drop for Source {
    fn drop(&mut self) {
        self.pool.give(std::mem::take(&mut self.block));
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
