//! The bytes of a zip. Those of a file stay on disk, since a folder may hold dozens of releases
//! of which no message needs any.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

#[derive(Debug)]
pub(crate) enum Stored {
    Memory(Cursor<Vec<u8>>),
    Disk(BufReader<OpenFile>),
}

impl Stored {
    pub(crate) fn of(bytes: Vec<u8>) -> Self {
        Self::Memory(Cursor::new(bytes))
    }

    pub(super) fn on_disk(file: File, length: u64) -> Self {
        Self::Disk(BufReader::new(OpenFile { file, length, position: 0 }))
    }
}

impl Read for Stored {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Memory(bytes) => bytes.read(buffer),
            Self::Disk(file) => file.read(buffer),
        }
    }
}

impl Seek for Stored {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match self {
            Self::Memory(bytes) => bytes.seek(to),
            Self::Disk(file) => file.seek(to),
        }
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        match self {
            Self::Memory(bytes) => bytes.stream_position(),
            Self::Disk(file) => file.stream_position(),
        }
    }
}

/// It keeps its own position, since forked processes share the system's.
#[derive(Debug)]
pub(crate) struct OpenFile {
    file: File,
    length: u64,
    position: u64,
}

impl Read for OpenFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        let count = std::os::unix::fs::FileExt::read_at(&self.file, buffer, self.position)?;
        #[cfg(not(unix))]
        let count =
            self.file.seek(SeekFrom::Start(self.position)).and_then(|_| self.file.read(buffer))?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for OpenFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.length.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
