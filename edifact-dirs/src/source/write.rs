//! Writing a file so that a failure leaves the old one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::Error;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// The temporary files of this process that may still exist.
fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Where output goes. A file appears whole or not at all, and keeps its permissions and any symlink
/// to it. A device or a pipe is written to as it is.
#[derive(Debug)]
pub struct Destination(Kind);

#[derive(Debug)]
enum Kind {
    Stream(File),
    File(NamedTempFile, PathBuf),
}

impl Destination {
    /// Opens `path`. A file is not touched before [`commit`](Self::commit).
    pub fn open(path: &Path) -> io::Result<Self> {
        let Some(path) = file_behind(path)? else {
            return Ok(Self(Kind::Stream(File::options().append(true).open(path)?)));
        };
        // A temporary file of the usual kind would be readable by its owner alone.
        let create = |path: &Path| File::create_new(path);
        let mut unfinished = unfinished();
        let file = tempfile::Builder::new().make_in(folder_of(&path), create)?;
        unfinished.retain(|path| path.exists());
        unfinished.push(file.path().to_owned());
        if let Ok(old) = fs::metadata(&path) {
            keep_owner(file.as_file(), &old);
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self(Kind::File(file, path)))
    }

    /// Deletes the files that have not been committed, and lets no other be opened while `end` runs.
    pub fn abandon_all(end: impl FnOnce()) {
        let unfinished = unfinished();
        unfinished.iter().for_each(|path| _ = fs::remove_file(path));
        end();
    }

    /// Whether this is a file, and not a device or a pipe.
    pub fn is_file(&self) -> bool {
        matches!(self.0, Kind::File(..))
    }

    /// Puts a file in its place.
    pub fn commit(self) -> io::Result<()> {
        let Kind::File(file, path) = self.0 else { return Ok(()) };
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.0 {
            Kind::Stream(stream) => stream.write(bytes),
            Kind::File(file, _) => file.as_file_mut().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let write = || {
        let mut destination = Destination::open(path)?;
        destination.write_all(bytes)?;
        destination.commit()
    };
    write().map_err(|cause| Error::io(path.display(), format!("cannot be written: {cause}")))
}

/// The regular file that `path` leads to, which need not exist yet.
fn file_behind(path: &Path) -> io::Result<Option<PathBuf>> {
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return Ok(None);
    }
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        if is_descriptor(&path) {
            return Ok(None);
        } else if !path.is_symlink() {
            return Ok(Some(path));
        }
        path = folder_of(&path).join(path.read_link()?);
    }
    Err(io::Error::other("its symlinks form a loop"))
}

/// `/dev/stdout` may lead to a regular file, but that is a log which the shell holds open.
fn is_descriptor(path: &Path) -> bool {
    folder_of(path).canonicalize().is_ok_and(|folder| {
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
    })
}

/// Only a privileged user may give a file away; others keep its group where they are in it.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
