//! An input that several threads can read, each from its own place.

use std::io::{self, Read};

pub(crate) trait ReadAt: Sync {
    fn read_at(&self, room: &mut [u8], offset: u64) -> io::Result<usize>;
}

/// An input, which threads can share if it is a plain file.
pub(crate) trait Share: Read {
    /// Its offsets count from the first byte that is read.
    fn share(&self) -> Option<&dyn ReadAt>;
}

/// The bytes from an offset on.
pub(super) struct Tail<'a> {
    pub(super) file: &'a dyn ReadAt,
    pub(super) offset: u64,
    /// Reading fails from here on. It must not seem to be the end of the input.
    pub(super) limit: u64,
}

impl Read for Tail<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.offset >= self.limit {
            return Err(io::ErrorKind::QuotaExceeded.into());
        }
        self.file.read_at(room, self.offset).inspect(|count| self.offset += *count as u64)
    }
}
