//! Knowing a release of the UN, and its parts, by the names of its files.

use std::path::{Path, PathBuf};

use crate::diagnostic::Error;
use crate::model::is_release_number;
use crate::source::{Archive, Limits, Member, unreadable};

/// The files of a release, by the last two letters of their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Elements,
    Codes,
    Composites { interactive: bool },
    Segments { interactive: bool },
    Messages,
}

impl Part {
    /// The part that a file or an inner zip holds, by the start of its name: `TRSD`, `IDSD97A`.
    pub(super) fn of(name: &str) -> Option<Self> {
        let interactive = match name.get(..2)? {
            _ if name.starts_with("UNCL") => return Some(Self::Codes),
            "ED" | "TR" => false,
            "ID" | "TI" => true,
            _ => return None,
        };
        match name.get(2..4)? {
            "ED" if !interactive => Some(Self::Elements),
            "CD" => Some(Self::Composites { interactive }),
            "SD" => Some(Self::Segments { interactive }),
            "MD" => Some(Self::Messages),
            _ => None,
        }
    }
}

/// Whether `name` is a release's, such as `d96a`.
pub fn is_release_name(name: &str) -> bool {
    name.strip_prefix(['d', 'D']).is_some_and(is_release_number)
}

/// The part and the release of a directory file such as `EDSD.01B`, but not of an index.
pub(super) fn directory_file(member: &Member) -> Option<(Part, &str)> {
    let (stem, extension) = member.base_name.rsplit_once('.')?;
    let is_whole = stem.len() == 4 || stem.starts_with("UNCL-");
    Some((Part::of(stem).filter(|_| is_whole && is_release_number(extension))?, extension))
}

/// The type of the message in a file such as `INVOIC_D.96A`.
pub(super) fn message_file(member: &Member) -> Option<&str> {
    let (stem, extension) = member.base_name.rsplit_once('.')?;
    let name = stem.strip_suffix("_D").or(stem.strip_suffix("_S"))?;
    (name.len() == 6
        && name.bytes().all(|b| b.is_ascii_uppercase())
        && is_release_number(extension))
    .then_some(name)
}

/// The name of the release in an archive, if it holds one.
pub(super) fn identify(archive: &mut Archive) -> Result<Option<String>, Error> {
    const SEGMENTS: Part = Part::Segments { interactive: false };
    // Some releases come wrapped in one more zip.
    archive.unpack(|name| Part::of(name) == Some(SEGMENTS) || is_release_name(name))?;
    let mut files = archive.members.iter().filter_map(directory_file);
    Ok(files.find(|(part, _)| *part == SEGMENTS).map(|(_, extension)| format!("D{extension}")))
}

/// What a folder holds, if it is a collection of directories and not one unpacked release.
pub(super) fn collection(folder: &Path, limits: Limits) -> Result<Vec<PathBuf>, Error> {
    let failed = |cause| unreadable(folder, cause);
    let entries = folder.read_dir().map_err(failed)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>().map_err(failed)?;
    paths.sort();
    let name =
        |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
    let is_part =
        |name: &str| name.split('.').next().is_some_and(|s| s.len() == 4 && Part::of(s).is_some());
    if paths.iter().any(|path| is_part(&name(path))) {
        return Ok(Vec::new());
    }
    let mut kept = Vec::new();
    for path in paths.into_iter().filter(|path| !name(path).starts_with('.')) {
        let is_directory = match path.is_dir() {
            true => identify(&mut Archive::of_folder(&path, limits)?)?.is_some(),
            false => name(&path).ends_with(".ZIP") || may_be_table(&name(&path)),
        };
        kept.extend(is_directory.then_some(path));
    }
    Ok(kept)
}

/// Whether a file in a zip or a folder is worth reading as a table.
pub(super) fn may_be_table(base_name: &str) -> bool {
    let extension = base_name.rsplit_once('.').map_or("", |(_, extension)| extension);
    !["ZIP", "EDI", "MD", "PROFILE", "RS", "TOML", "JSON", "CSV", "TSV", "PDF", "EXE", "DOC", "XLS"]
        .contains(&extension)
}
