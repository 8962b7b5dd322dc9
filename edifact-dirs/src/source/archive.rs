//! A zip of zips or an unpacked folder, seen as one list of files that is opened on demand.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use zip::ZipArchive;

use super::stored::OpenFile;
use super::{Limits, Source, Stored, listing, read_file, read_limited, too_large, unreadable};
use crate::Error;

/// Of folders, or of zips in zips. Releases use about half of this.
const MAX_DEPTH: usize = 10;

/// One file of an [`Archive`].
#[derive(Clone, Debug)]
pub(crate) struct Member {
    /// The file name without its folders, in upper case.
    pub(crate) base_name: String,
    pub(crate) path: String,
    depth: usize,
    place: Place,
}

#[derive(Clone, Debug)]
enum Place {
    Disk(PathBuf),
    Zipped { zip: usize, index: usize },
}

#[derive(Debug)]
pub(crate) struct Archive {
    pub(crate) members: Vec<Member>,
    /// The files on disk that were read, for a build to watch.
    pub(crate) files_read: Vec<PathBuf>,
    zips: Vec<ZipArchive<Stored>>,
    /// The paths of the members that were unreadable when their zip was made.
    unreadable: HashSet<String>,
    /// The outermost zip, if that is read from disk.
    file: Option<OpenFile>,
    pub(crate) limits: Limits,
    unpacked: u64,
}

impl Archive {
    fn new(limits: Limits) -> Self {
        Self {
            members: Vec::new(),
            files_read: Vec::new(),
            zips: Vec::new(),
            unreadable: HashSet::new(),
            file: None,
            limits,
            unpacked: 0,
        }
    }

    pub(crate) fn of_zip(name: &str, zip: Stored, limits: Limits) -> Result<Self, Error> {
        let mut archive = Self { file: zip.file(), ..Self::new(limits) };
        archive.add_zip(name, zip, 0)?;
        Ok(archive)
    }

    pub(crate) fn of_folder(path: &Path, limits: Limits) -> Result<Self, Error> {
        let mut archive = Self::new(limits);
        archive.add_folder(path, 0)?;
        Ok(archive)
    }

    fn add_folder(&mut self, folder: &Path, depth: usize) -> Result<(), Error> {
        let failed = |cause| unreadable(folder, cause);
        let entries = folder.read_dir().map_err(failed)?.collect::<Result<Vec<_>, _>>();
        let mut entries = entries.map_err(failed)?;
        entries.sort_by_key(|entry| entry.file_name());
        for entry in entries {
            let path = entry.path();
            if entry.file_type().map_err(failed)?.is_dir() {
                if depth < MAX_DEPTH {
                    self.add_folder(&path, depth + 1)?;
                }
            } else if path.is_file() {
                self.add(path.display().to_string(), depth, Place::Disk(path));
            }
        }
        Ok(())
    }

    fn add_zip(&mut self, name: &str, mut zip: Stored, depth: usize) -> Result<(), Error> {
        let path_of = |member: &[u8]| format!("{name}!{}", String::from_utf8_lossy(member));
        let unreadable = listing::verify(&mut zip).map_err(|cause| damaged(name, cause))?;
        self.unreadable.extend(unreadable.iter().map(|member| path_of(member)));
        let zip = ZipArchive::new(zip).map_err(|cause| damaged(name, cause))?;
        for (index, path) in zip.file_names_raw().enumerate() {
            self.add(path_of(path), depth, Place::Zipped { zip: self.zips.len(), index });
        }
        self.zips.push(zip);
        Ok(())
    }

    fn add(&mut self, path: String, depth: usize, place: Place) {
        let base_name = path.rsplit(['/', '\\', '!']).next().unwrap_or_default().to_uppercase();
        if !base_name.is_empty() && !base_name.starts_with('.') {
            self.members.push(Member { base_name, path, depth, place });
        }
    }

    /// Replaces each inner zip whose base name is `wanted` by its members.
    pub(crate) fn unpack(&mut self, wanted: impl Fn(&str) -> bool) -> Result<(), Error> {
        let is_wanted = |member: &Member| {
            member.depth < MAX_DEPTH && member.base_name.strip_suffix(".ZIP").is_some_and(&wanted)
        };
        while let Some(index) = self.members.iter().position(is_wanted) {
            let member = self.members[index].clone();
            let bytes = self.bytes(&member, self.limits.unpacked_size)?;
            self.add_zip(&member.path, Stored::of(bytes), member.depth + 1)?;
            self.members.remove(index);
        }
        Ok(())
    }

    /// Holds every member against its checksum, those of inner zips too. One that never could be
    /// read is left to fail where it is needed.
    pub(crate) fn verify(mut self) -> Result<(), Error> {
        while let Some(member) = self.members.pop() {
            if self.unreadable.contains(&member.path) {
                continue;
            }
            let bytes = self.bytes(&member, self.limits.unpacked_size)?;
            if member.depth < MAX_DEPTH && super::starts_as_zip(&bytes) {
                self.add_zip(&member.path, Stored::of(bytes), member.depth + 1)?;
            }
        }
        Ok(())
    }

    pub(crate) fn read(&mut self, member: &Member) -> Result<Arc<Source>, Error> {
        Ok(Source::new(&member.path, &self.table_bytes(member)?))
    }

    pub(crate) fn table_bytes(&mut self, member: &Member) -> Result<Vec<u8>, Error> {
        self.bytes(member, self.limits.table_size)
    }

    fn bytes(&mut self, member: &Member, limit: u64) -> Result<Vec<u8>, Error> {
        let (zip, index) = match &member.place {
            Place::Zipped { zip, index } => (*zip, *index),
            Place::Disk(path) => {
                self.files_read.push(path.clone());
                return read_file(path, limit);
            }
        };
        let room = self.limits.unpacked_size.saturating_sub(self.unpacked);
        let name = &member.path;
        let failed = |cause: io::Error| match &self.file {
            Some(file) if file.has_changed() => {
                Error::io(name, "the zip has been overwritten since it was opened; open it again")
            }
            _ => damaged(name, cause),
        };
        let file =
            self.zips[zip].by_index(index).map_err(|cause| failed(io::Error::other(cause)))?;
        // The sizes that a zip states can lie, so count what really comes out.
        let stated = file.size();
        let bytes = read_limited(file, stated, limit.min(room)).map_err(failed)?;
        let passed = if limit <= room { limit } else { self.limits.unpacked_size };
        let bytes = bytes.ok_or_else(|| too_large(name, passed))?;
        self.unpacked += bytes.len() as u64;
        Ok(bytes)
    }
}

fn damaged(name: &str, cause: impl std::fmt::Display) -> Error {
    Error::in_file(name, format!("the zip is damaged ({cause}); download it again"))
}
