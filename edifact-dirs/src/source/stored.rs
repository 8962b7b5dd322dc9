//! The bytes of a zip: in memory, or in a file that stays open.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::sync::Arc;
use std::time::SystemTime;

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
        let modified = file.metadata().and_then(|it| it.modified()).ok();
        Self::Disk(BufReader::new(OpenFile { file: Arc::new(file), length, modified, position: 0 }))
    }

    pub(super) fn file(&self) -> Option<OpenFile> {
        match self {
            Self::Memory(_) => None,
            Self::Disk(file) => Some(file.get_ref().clone()),
        }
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
#[derive(Clone, Debug)]
pub(crate) struct OpenFile {
    file: Arc<File>,
    length: u64,
    modified: Option<SystemTime>,
    position: u64,
}

impl OpenFile {
    pub(super) fn has_changed(&self) -> bool {
        self.file
            .metadata()
            .is_ok_and(|now| (now.len(), now.modified().ok()) != (self.length, self.modified))
    }
}

impl Read for OpenFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        let count = std::os::unix::fs::FileExt::read_at(&*self.file, buffer, self.position)?;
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
