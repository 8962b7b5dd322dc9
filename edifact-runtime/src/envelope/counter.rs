//! Control references that are never given out twice.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use crate::{Error, printable};

/// More than any reference takes, in any encoding.
const LARGEST_FILE: u64 = 256;

/// A file that holds the last control reference that was used, such as `41` or `INV0041`.
///
/// It is locked for as long as this lives, so a second program waits. A [`Writer`](crate::Writer)
/// that is [given it](crate::Writer::counter) stores its last reference before any byte goes out.
#[derive(Debug)]
pub struct Counter {
    file: File,
    path: PathBuf,
    next: String,
}

impl Counter {
    /// Locks and reads the file. It must exist: to start again from nothing after a slip in its
    /// name would give out the same references twice.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        let mut read = || {
            let file = OpenOptions::new().read(true).write(true).open(path)?;
            if !file.metadata()?.is_file() {
                return Err(io::Error::other("it is not a plain file"));
            }
            file.lock()?;
            (&file).take(LARGEST_FILE).read_to_end(&mut bytes).map(|_| file)
        };
        let file = read().map_err(|error| failure(path, &error))?;
        // What is left out are byte-order marks, and the high bytes of UTF-16.
        let text: String = bytes
            .iter()
            .filter(|it| !matches!(it, 0 | 0xBB | 0xBF | 0xEF | 0xFE | 0xFF))
            .map(|it| char::from(*it))
            .collect();
        let last = text.trim();
        if !last.ends_with(|c: char| c.is_ascii_digit())
            || !last.bytes().all(|byte| byte.is_ascii_graphic())
            || bytes.len() as u64 == LARGEST_FILE
        {
            let cause = "expected only the last reference that was used, which ends in a digit";
            return Err(failure(path, &io::Error::new(io::ErrorKind::InvalidData, cause)));
        }
        Ok(Self { file, path: path.into(), next: successor(last) })
    }

    /// The first reference that has not been used.
    pub fn reference(&self) -> &str {
        &self.next
    }

    /// Notes that so many references have been used, counting up from that one, and unlocks the
    /// file. Call it before the first of their interchanges goes out.
    pub fn advance(mut self, used: u64) -> Result<(), Error> {
        if used == 0 {
            return Ok(());
        }
        let last = (1..used).fold(self.next.clone(), |last, _| successor(&last));
        // One write covers all that was there, so a program that is killed leaves either reference.
        let mut write = || {
            let (line, length) = (format!("{last}\n"), self.file.metadata()?.len() as usize);
            self.file.rewind()?;
            self.file.write_all(format!("{line:length$}").as_bytes())?;
            self.file.set_len(line.len() as u64)?;
            self.file.sync_all()
        };
        write().map_err(|error| failure(&self.path, &error))
    }
}

fn failure(path: &Path, error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => {
            "it does not exist; to begin with 1, make a file that holds 0".into()
        }
        _ => error.to_string(),
    };
    let path = printable(&path.to_string_lossy());
    io::Error::new(error.kind(), format!("{path}: the counter cannot be used: {cause}")).into()
}

/// `A09` becomes `A10`, `99` becomes `100`, and `A` becomes `A2`.
pub(crate) fn successor(reference: &str) -> String {
    let stem = reference.trim_end_matches('9');
    let zeros = "0".repeat(reference.len() - stem.len());
    match stem.as_bytes().last() {
        Some(digit @ b'0'..=b'8') => {
            format!("{}{}{zeros}", &stem[..stem.len() - 1], char::from(digit + 1))
        }
        _ if zeros.is_empty() => format!("{stem}2"),
        _ => format!("{stem}1{zeros}"),
    }
}
