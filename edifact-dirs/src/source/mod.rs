//! Getting at text: files, folders and zips, in whatever encoding they were saved.

mod archive;
mod listing;
mod stored;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use archive::{Archive, Member};
pub(crate) use stored::Stored;
pub use write::Destination;
pub(crate) use write::write_atomically;

use crate::Error;
pub(crate) use crate::text::Source;

/// How much a directory may hold before it is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in one table: 32 MiB. The largest file of D24A has under 2.
    pub table_size: u64,
    /// Bytes in a zip, and bytes unpacked from it in all: 256 MiB. All of D24A unpacks to about 11.
    pub unpacked_size: u64,
    /// Segment groups within one another: 32. More than 200 counts as 200, to spare the stack.
    pub group_depth: usize,
    /// Unset for a table that lends its segments, so that there can be no circle.
    pub(crate) may_borrow: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { table_size: 32 << 20, unpacked_size: 256 << 20, group_depth: 32, may_borrow: true }
    }
}

impl Limits {
    /// Changes a limit by its name, such as `table-size`. Returns whether there is one.
    pub fn set(&mut self, name: &str, number: usize) -> bool {
        match name {
            "table-size" => self.table_size = number as u64,
            "unpacked-size" => self.unpacked_size = number as u64,
            "group-depth" => self.group_depth = number,
            _ => return false,
        }
        true
    }

    /// Everything after the parser recurses over groups.
    pub(crate) fn deepest_group(self) -> usize {
        self.group_depth.min(200)
    }
}

const ZIP_START: &[u8] = b"PK\x03\x04";

pub(crate) fn starts_as_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_START)
}

pub(crate) fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    Opened::new(path)?.read(limit)
}

/// A file of which only the first bytes have been read.
pub(crate) struct Opened<'a> {
    path: &'a Path,
    file: File,
    start: Vec<u8>,
    /// A pipe has none.
    length: Option<u64>,
}

impl<'a> Opened<'a> {
    pub(crate) fn new(path: &'a Path) -> Result<Self, Error> {
        let failed = |cause| unreadable(path, cause);
        let (file, mut start) = (File::open(path).map_err(failed)?, Vec::new());
        (&file).take(ZIP_START.len() as u64).read_to_end(&mut start).map_err(failed)?;
        let length = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
        Ok(Self { path, file, start, length })
    }

    pub(crate) fn starts_as_zip(&self) -> bool {
        starts_as_zip(&self.start)
    }

    /// A file that is known to be larger than the limit is not read.
    pub(crate) fn read(self, limit: u64) -> Result<Vec<u8>, Error> {
        let Self { path, file, start, length } = self;
        if length > Some(limit) {
            return Err(too_large(path.display(), limit));
        }
        let bytes = read_limited(start.chain(file), length.unwrap_or(0), limit);
        bytes
            .map_err(|cause| unreadable(path, cause))?
            .ok_or_else(|| too_large(path.display(), limit))
    }

    pub(crate) fn leave_on_disk(self, limit: u64) -> Result<Stored, Error> {
        match self.length {
            Some(length) if length <= limit => Ok(Stored::on_disk(self.file, length)),
            _ => self.read(limit).map(Stored::of),
        }
    }
}

pub(crate) fn unreadable(path: &Path, cause: std::io::Error) -> Error {
    Error::io(path.display(), format!("cannot be read: {cause}"))
}

/// All of `input`, or `None` if that is more than `limit` bytes. Its `stated` size is only a hint.
fn read_limited(input: impl Read, stated: u64, limit: u64) -> std::io::Result<Option<Vec<u8>>> {
    const MOST_TRUSTED: u64 = 8 << 20;
    let mut bytes = Vec::with_capacity(stated.min(limit).min(MOST_TRUSTED) as usize);
    input.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

pub(crate) fn too_large(file: impl std::fmt::Display, limit: u64) -> Error {
    Error::in_file(file, format!("is too large: reading it would pass the limit of {limit} bytes"))
}

/// Whether `name` is that of a built-in table or profile, rather than a path.
pub fn is_built_in(name: &str) -> bool {
    [edifact_directories::TABLES, edifact_directories::PROFILES]
        .concat()
        .iter()
        .any(|(known, _)| *known == name)
}
