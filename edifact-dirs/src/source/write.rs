//! Writing a file so that a failure leaves the old one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::Error;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes a file whole or not at all, and keeps its permissions and any symlink to it. A device or
/// a pipe is written to as it is.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let write = || match file_behind(path)? {
        Some(file) => replace(&file, bytes),
        None => File::options().append(true).open(path)?.write_all(bytes),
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

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A temporary file of the usual kind would be readable by its owner alone.
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder_of(path), create)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
