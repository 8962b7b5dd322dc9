//! A set of directories to check messages against.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use edifact_dirs::internal::Identifier;
use edifact_dirs::{Directory, Limits};

use super::source::Source;
use super::{Profile, lower};
use crate::Error;
use crate::spec::MessageSpec;

/// The directories from which each message gets the one that its header names. Of two that define
/// it, the one that was added first is used. CONTRL is built in.
///
/// Clones share what has been loaded, also between threads. A loaded definition stays in memory
/// for the life of the process, once, however often it is loaded.
///
/// ```
/// use edifact_runtime::{Directories, ReadOptions};
///
/// let directories = Directories::new();
/// directories.add("example-guide")?;
/// let options = ReadOptions::new().directories(directories);
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Directories(Arc<Mutex<Shared>>);

#[derive(Debug, Default)]
struct Shared {
    directories: Vec<Arc<Open>>,
    /// Paths that are opened only when a message is not found without them.
    fallbacks: Vec<PathBuf>,
    limits: Limits,
    /// By identifier and the address of the profile.
    loaded: HashMap<([String; 4], usize), (Loaded, Tenant)>,
}

/// Each directory has a lock of its own, so that threads can load different releases at once.
/// Nobody waits for it while holding that of [`Shared`].
#[derive(Debug)]
struct Open {
    release: Option<String>,
    directory: Mutex<Directory>,
}

impl Open {
    fn new(directory: Directory) -> Arc<Self> {
        let release = directory.release().map(str::to_owned);
        Arc::new(Self { release, directory: Mutex::new(directory) })
    }

    fn lock(&self) -> MutexGuard<'_, Directory> {
        self.directory.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Keeps another profile from getting the address of this one, and tells when it is gone.
type Tenant = Option<Weak<Source>>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Loaded {
    pub(crate) spec: &'static MessageSpec,
    pub(crate) has_code_lists: bool,
}

impl Directories {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty set with other limits on the size of what is added.
    pub fn with_limits(limits: Limits) -> Self {
        Self(Arc::new(Mutex::new(Shared { limits, ..Shared::default() })))
    }

    /// Adds a release's zip or unpacked folder, a table file, a folder of those, or a built-in
    /// table by name. The zips in a folder stay open, and must not be overwritten in place.
    pub fn add(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut shared = self.lock();
        let directories = Directory::open_all(path, shared.limits)?;
        shared.directories.extend(directories.into_iter().map(Open::new));
        Ok(())
    }

    /// As [`add`](Self::add), but the path is opened only once a message needs it.
    pub fn add_fallback(&self, path: impl Into<PathBuf>) {
        self.lock().fallbacks.push(path.into());
    }

    /// Adds a directory that is open already.
    pub fn add_directory(&self, directory: Directory) {
        self.lock().directories.push(Open::new(directory));
    }

    /// The spec of a message in a release such as `D96A` or `1:1`.
    pub fn spec(&self, message: &str, release: &str) -> Result<&'static MessageSpec, Error> {
        let [version, number] = super::version_and_release(release);
        let loaded = self.message([message, &version, &number, ""], None)?;
        let lacking = || Error::other(format!("no directory here defines {message} in {release}"));
        Ok(loaded.ok_or_else(lacking)?.spec)
    }

    /// The UN's releases that are open, each with whether it defines the message `name`.
    pub(crate) fn releases(&self, name: &str) -> Vec<(String, bool)> {
        let release = |open: &Arc<Open>| {
            let release = open.release.clone()?;
            let names = open.lock().message_names().unwrap_or_default();
            Some((release, names.iter().any(|known| known == name)))
        };
        self.opened().iter().filter_map(release).collect()
    }

    /// Fails unless an open directory has messages of this version and release.
    pub(crate) fn require(&self, version: &str, release: &str) -> Result<(), Error> {
        let identifier =
            Identifier { version: version.into(), release: release.into(), agency: String::new() };
        for open in self.opened() {
            let mut directory = open.lock();
            for name in directory.message_names()? {
                if directory.defines(&name, &identifier)? {
                    return Ok(());
                }
            }
        }
        Err(Error::other(format!(
            "messages are to be checked as {version}:{release}, but no directory here has that release"
        )))
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn opened(&self) -> Vec<Arc<Open>> {
        self.lock().directories.clone()
    }

    pub(crate) fn message(
        &self,
        identifier: [&str; 4],
        profile: Option<&Profile>,
    ) -> Result<Option<Loaded>, Error> {
        let source = profile.and_then(|profile| profile.source.as_ref());
        let key = (identifier.map(str::to_owned), profile.map_or(0, Profile::key));
        let known = || self.lock().loaded.get(&key).map(|(loaded, _)| *loaded);
        if let Some(loaded) = known() {
            return Ok(Some(loaded));
        }
        let [name, version, release, agency] = key.0.clone();
        let Some(open) = self.find(&name, &Identifier { version, release, agency })? else {
            return Ok(None);
        };
        let mut directory = open.lock();
        // Another thread may have loaded it meanwhile.
        if let Some(loaded) = known() {
            return Ok(Some(loaded));
        }
        let message = match source {
            Some(source) => {
                edifact_dirs::Profile::over_message(&source.borrowed(), &mut directory, &name)?
            }
            None => directory.message(&name)?,
        };
        let has_code_lists = !directory.lacks_code_lists()?;
        let loaded = Loaded { spec: lower::message(message), has_code_lists };
        let mut shared = self.lock();
        shared.loaded.retain(|_, (_, it)| it.as_ref().is_none_or(|it| it.strong_count() > 0));
        shared.loaded.insert(key, (loaded, source.map(Arc::downgrade)));
        Ok(Some(loaded))
    }

    fn find(&self, name: &str, identifier: &Identifier) -> Result<Option<Arc<Open>>, Error> {
        let wanted = format!("{}{}", identifier.version, identifier.release);
        let mut index = 0;
        loop {
            let Some(open) = self.lock().directory(index)? else { return Ok(None) };
            let may_define = open.release.as_ref().is_none_or(|release| *release == wanted);
            if may_define && open.lock().defines(name, identifier)? {
                return Ok(Some(open));
            }
            index += 1;
        }
    }
}

impl Shared {
    /// Opens fallbacks until there is a directory at `index`.
    fn directory(&mut self, index: usize) -> Result<Option<Arc<Open>>, Error> {
        while index >= self.directories.len() {
            let Some(path) = self.fallbacks.first() else { return Ok(None) };
            let directories = Directory::open_all(path, self.limits)?;
            self.directories.extend(directories.into_iter().map(Open::new));
            self.fallbacks.remove(0);
        }
        Ok(Some(self.directories[index].clone()))
    }
}
