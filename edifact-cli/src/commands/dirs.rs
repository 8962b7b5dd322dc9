//! `edifact dirs`.

use std::io::Write;
use std::path::{Path, PathBuf};

use edifact_dirs::internal::{Kind, Store};
use edifact_dirs::{Diagnostic, Directory, Limits, Profile};
use edifact_runtime::map::Map;
use edifact_runtime::{Composer, Directories, Finding, WriteOptions};

use crate::arguments::Dirs;
use crate::failure::{Failure, Status};
use crate::options::first_store;
use crate::output::{STANDARD_OUTPUT, print};
use crate::render::{self, printable};

pub(super) fn run(command: Dirs, limits: Limits) -> Result<Status, Failure> {
    let say = |text: String| print(&STANDARD_OUTPUT, &text);
    let open = |path: &Path| open(path, limits);
    match command {
        Dirs::Fetch(arguments) => super::fetch::run(&arguments, limits),
        Dirs::Add { zips } => {
            let store = first_store()?;
            let folder = printable(&store.folder().to_string_lossy());
            zips.iter().try_fold(Status::Sound, |_, zip| {
                say(format!("Stored {} in {folder}\n", store.add(zip, limits)?))
            })
        }
        Dirs::List => {
            let releases =
                Store::all().iter().map(Store::list).collect::<Result<Vec<_>, _>>()?.concat();
            if releases.is_empty() {
                anstream::stderr().write_all(
                    render::note("no release is stored; get one with `edifact dirs fetch D96A`")
                        .as_bytes(),
                )?;
            }
            say(releases
                .iter()
                .map(|(name, path)| format!("{name}  {}\n", printable(&path.to_string_lossy())))
                .collect())
        }
        Dirs::Remove { releases } => releases.iter().try_fold(Status::Sound, |_, name| {
            Store::all()
                .into_iter()
                .find(|store| store.find(name).is_ok())
                .map_or_else(first_store, Ok)?
                .remove(name)?;
            say(format!("Removed {}\n", name.to_uppercase()))
        }),
        Dirs::Check { directory, profiles, maps, all_warnings } => {
            check(&directory, &profiles, &maps, all_warnings, limits)
        }
        Dirs::Sample(sample) => super::guides::sample(open(&sample.directory)?, &sample),
        Dirs::Import { guide, out } => super::guides::import(&guide, &out, limits),
        Dirs::Infer(job) => super::guides::infer(&job),
        Dirs::Dump { directory, out } => {
            out.spare([directory.as_path()])?;
            print(&out, &(open(&directory)?.to_json()? + "\n"))
        }
        Dirs::Show { directory, words, html, profile, out } => {
            out.spare([directory.as_path()].into_iter().chain(profile.as_deref()))?;
            let (mut directory, words) = (open(&directory)?, words.join(" "));
            let profile = profile.map(Profile::open).transpose()?;
            match html {
                true => print(&out, &directory.guide(&words, profile.as_ref())?),
                false => print(&out, &directory.describe(&words)?),
            }
        }
        Dirs::Diff { old, new, tag } => say(open(&old)?.diff(&mut open(&new)?, tag.as_deref())?),
        Dirs::Diagram { directory, message, profile, out } => {
            out.spare([directory.as_path()].into_iter().chain(profile.as_deref()))?;
            let profile = profile.map(Profile::open).transpose()?;
            print(&out, &open(&directory)?.diagram(&message, profile.as_ref())?)
        }
    }
}

fn open(path: &Path, limits: Limits) -> Result<Directory, Failure> {
    Ok(Directory::open_with_limits(Store::locate(path)?, limits)?)
}

/// The faults are what was asked for, so they go to standard output.
fn check(
    path: &Path,
    profiles: &[PathBuf],
    maps: &[PathBuf],
    all_warnings: bool,
    limits: Limits,
) -> Result<Status, Failure> {
    let mut refusals = Vec::new();
    let mut checked = || -> Result<Vec<Diagnostic>, Failure> {
        let mut directory = open(path, limits)?;
        let mut warnings = directory.check()?.to_vec();
        // They would bury what is said of a profile or a map.
        warnings.retain(|_| all_warnings || (profiles.is_empty() && maps.is_empty()));
        for path in profiles {
            for profile in Profile::open_all(path)? {
                let faults = |error: edifact_dirs::Error| error.diagnostics().to_vec();
                warnings.extend(profile.check(&mut directory).unwrap_or_else(faults));
            }
        }
        for map in maps {
            let findings = check_map(&Map::open(map)?, open(path, limits)?, profiles)?;
            refusals.extend(
                findings.iter().map(|it| render::for_people(it, 1, &map.to_string_lossy())),
            );
        }
        Ok(warnings)
    };
    let diagnostics = match checked() {
        Err(Failure::Table(error)) if !error.is_io() => error.diagnostics().to_vec(),
        outcome => outcome?,
    };
    let warnings = diagnostics.iter().filter(|diagnostic| !diagnostic.is_error()).count();
    let errors = diagnostics.len() - warnings + refusals.len();
    let report: String = diagnostics.iter().map(render::diagnostic).chain(refusals).collect();
    let (errors_found, warnings) =
        (render::counted(errors as u64, "error"), render::counted(warnings as u64, "warning"));
    let named = [path].into_iter().chain(profiles.iter().chain(maps).map(PathBuf::as_path));
    let subject = named.map(Path::to_string_lossy).collect::<Vec<_>>().join(" with ");
    let status = Status::of(errors > 0);
    writeln!(anstream::stdout(), "{report}{}: {errors_found}, {warnings}", printable(&subject))
        .map_err(|error| Failure::from(error).after(status))?;
    Ok(status)
}

/// Why a map cannot write its message in a directory, as the profiles shape that.
fn check_map(
    map: &Map,
    mut directory: Directory,
    profiles: &[PathBuf],
) -> Result<Vec<Finding>, Failure> {
    let name = map.message().unwrap_or_default();
    let Kind::Message(identifier) = directory.message(name)?.kind else { return Ok(Vec::new()) };
    let directories = Directories::new();
    directories.add_directory(directory);
    let mut options = WriteOptions::new().directories(directories);
    for path in profiles {
        options = options.add_profile(edifact_runtime::Profile::open(path)?);
    }
    let identifier = [name, &identifier.version, &identifier.release, ""];
    Ok(map.check(Composer::new(&options).message_spec(identifier)?))
}
