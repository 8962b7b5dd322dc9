//! Directories that stay open from one derive to the next. Many structs name the same zips, an
//! editor expands them again and again, and a macro reads unoptimised.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use edifact_dirs::internal::is_built_in;
use edifact_dirs::{Directory, Error};

/// When a file was last changed, and its size.
type Stamp = (SystemTime, u64);
type Opened = BTreeMap<PathBuf, (Stamp, Directory)>;

fn opened() -> MutexGuard<'static, Opened> {
    static OPENED: Mutex<Opened> = Mutex::new(BTreeMap::new());
    OPENED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A folder has none, since its own time does not tell of changes to its files.
fn stamp(path: &Path) -> Option<Stamp> {
    if path.to_str().is_some_and(is_built_in) {
        return Some((SystemTime::UNIX_EPOCH, 0));
    }
    let file = path.metadata().ok().filter(|file| file.is_file())?;
    Some((file.modified().ok()?, file.len()))
}

/// Lets `read` look into the directory at `path`. After an error, that is opened anew.
pub(crate) fn with_directory<T>(
    path: &Path,
    read: impl FnOnce(&mut Directory) -> Result<T, Error>,
) -> Result<T, Error> {
    let stamp = stamp(path);
    let kept = opened().remove(path).filter(|(old, _)| Some(*old) == stamp);
    let mut directory = kept.map_or_else(|| Directory::open(path), |(_, it)| Ok(it))?;
    let value = read(&mut directory)?;
    opened().extend(stamp.map(|stamp| (path.to_owned(), (stamp, directory))));
    Ok(value)
}

/// Reads a message in several releases at once. A failure comes again when its release is asked for.
pub(crate) fn read_ahead(paths: &[PathBuf], message: &str) {
    let is_new = |path: &&PathBuf| stamp(path).is_some() && !opened().contains_key(*path);
    std::thread::scope(|scope| {
        for path in paths.iter().filter(is_new) {
            let read = move || with_directory(path, |directory| directory.message(message)).is_ok();
            _ = std::thread::Builder::new().spawn_scoped(scope, read);
        }
    });
}
