//! A folder in which the UN's zips are kept, unchanged, under the names of their releases.

use std::path::{Path, PathBuf};

use crate::directory::is_release_name;
use crate::source::{Archive, Stored, read_file, starts_as_zip, write_atomically};
use crate::{Directory, Error, Limits};

/// A folder of releases: `d96a.zip`, `d01b.zip` and so on, and nothing of our own.
///
/// Macros and build scripts never look here, so that a build does not depend on the machine.
#[derive(Clone, Debug)]
pub struct Store {
    folder: PathBuf,
}

impl Store {
    /// The store in `folder`, which need not exist yet.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// The folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Checks a release's zip, and copies it in. Returns the release's name, such as `D96A`.
    pub fn add(&self, zip: impl AsRef<Path>, limits: Limits) -> Result<String, Error> {
        let zip = zip.as_ref();
        let mut directory = Directory::open_with_limits(zip, limits)?;
        let Some(name) = directory.release().filter(|_| zip.is_file()).map(str::to_owned) else {
            return Err(Error::in_file(
                zip.display(),
                "only the zip of a UN release can be stored",
            ));
        };
        let bytes = read_file(zip, limits.unpacked_size)?;
        Archive::of_zip(directory.name(), Stored::of(bytes.clone()), limits)?.verify()?;
        directory.check()?;
        self.put(&name, &bytes)?;
        Ok(name)
    }

    /// Checks that `zip` is whole, and holds the release of this name, such as `D96A`.
    pub fn verify(release: &str, zip: &[u8], limits: Limits) -> Result<(), Error> {
        let name = file_name(release);
        if !starts_as_zip(zip) {
            return Err(Error::in_file(name, "is not a zip"));
        }
        Archive::of_zip(&name, Stored::of(zip.to_vec()), limits)?.verify()?;
        let mut directory =
            Directory::of_zip(name.clone(), Stored::of(zip.to_vec()), Vec::new(), limits)?;
        match directory.release() {
            Some(found) if found == release => directory.check().map(drop),
            found => {
                let found = found.unwrap_or("other tables");
                Err(Error::in_file(name, format!("holds {found}, not {release}")))
            }
        }
    }

    /// Writes the zip of a release, whole or not at all, and returns its path.
    pub fn put(&self, release: &str, zip: &[u8]) -> Result<PathBuf, Error> {
        let failed =
            |cause| Error::io(self.folder.display(), format!("cannot be created: {cause}"));
        std::fs::create_dir_all(&self.folder).map_err(failed)?;
        let path = self.folder.join(file_name(release));
        write_atomically(&path, zip).map(|()| path)
    }

    /// The names and paths of the stored releases, oldest first.
    pub fn list(&self) -> Result<Vec<(String, PathBuf)>, Error> {
        let failed = |cause| Error::io(self.folder.display(), format!("cannot be read: {cause}"));
        let entries = match self.folder.read_dir() {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries.map_err(failed)?,
        };
        let mut releases = Vec::new();
        for entry in entries {
            let path = entry.map_err(failed)?.path();
            let file = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
            releases.extend(
                file.strip_suffix(".ZIP")
                    .filter(|name| is_release_name(name))
                    .map(|name| (name.to_owned(), path)),
            );
        }
        // The first release is of 1993.
        releases.sort_by_key(|(name, _)| (name.as_str() < "D9", name.clone()));
        Ok(releases)
    }

    /// The path of a stored release. If it is not here, the error says how to get it.
    pub fn find(&self, name: &str) -> Result<PathBuf, Error> {
        let found = self.list()?.into_iter().find(|(stored, _)| stored.eq_ignore_ascii_case(name));
        let way_out = match is_release_name(name) {
            true => format!(
                "this release is not stored; get it with `edifact dirs fetch {}`",
                name.to_uppercase()
            ),
            false => "no such file, built-in table or stored release".to_owned(),
        };
        found.map(|(_, path)| path).ok_or_else(|| Error::io(name, way_out))
    }

    /// Deletes a stored release.
    pub fn remove(&self, name: &str) -> Result<(), Error> {
        let path = self.find(name).map_err(|_| Error::io(name, "no such release is stored"))?;
        std::fs::remove_file(&path)
            .map_err(|cause| Error::io(path.display(), format!("cannot be deleted: {cause}")))
    }
}

#[cfg(feature = "store")]
impl Store {
    /// The folders of `EDIFACT_DIRS`, or else one in the user's data folder. New releases go into
    /// the first.
    pub fn all() -> Vec<Self> {
        let named = std::env::var_os("EDIFACT_DIRS").unwrap_or_default();
        let mut folders: Vec<PathBuf> =
            std::env::split_paths(&named).filter(|path| !path.as_os_str().is_empty()).collect();
        if folders.is_empty() {
            folders.extend(dirs::data_dir().map(|data| data.join("edifact").join("directories")));
        }
        folders.into_iter().map(Self::new).collect()
    }

    /// The folders of those that hold anything.
    pub fn filled() -> Vec<PathBuf> {
        let has_files = |folder: &PathBuf| {
            folder.is_file() || folder.read_dir().is_ok_and(|mut entries| entries.next().is_some())
        };
        Self::all().into_iter().map(|store| store.folder).filter(has_files).collect()
    }

    /// A path or a built-in name as it is, and else the stored release of that name.
    pub fn locate(directory: &Path) -> Result<PathBuf, Error> {
        let name = directory.to_string_lossy();
        let is_release_name = name.len() == 4
            && name.starts_with(['d', 'D'])
            && name[1..].starts_with(char::is_numeric);
        let mut found = Self::all().into_iter().map(|store| store.find(&name));
        match found.next().filter(|_| is_release_name && !directory.exists()) {
            Some(first) => first.or_else(|error| found.find_map(Result::ok).ok_or(error)),
            None => Ok(directory.to_owned()),
        }
    }
}

fn file_name(release: &str) -> String {
    format!("{}.zip", release.to_lowercase())
}
