//! `edifact generate`: Rust types for messages or for a map, or a JSON Schema.

use std::path::{Path, PathBuf};

use edifact_dirs::internal::{self, Kind, MapFile, Store, StructOptions};
use edifact_dirs::{Directory, Generator, Profile};
use edifact_runtime::map::Map;
use edifact_runtime::{Composer, Directories, WriteOptions, json};

use crate::arguments::Generate;
use crate::failure::{Failure, Status};
use crate::output::print;
use crate::render;

pub(super) fn run(arguments: &Generate) -> Result<Status, Failure> {
    let Generate { directories, map, schema, profile, check, out, .. } = arguments;
    out.spare(directories.iter().chain(profile).chain(map).map(PathBuf::as_path))?;
    let text = match (map, schema) {
        (Some(map), true) => {
            // With releases given, a map that does not work in them is refused.
            structs(arguments, map)?;
            json::map_schema(&Map::open(map)?)
        }
        (Some(_), false) if directories.is_empty() => {
            return Err(Failure::usage(
                "--map needs a --dir for each release that the structs are for",
            ));
        }
        (Some(map), false) => structs(arguments, map)?,
        (None, true) => message_schema(arguments)?,
        (None, false) => types(arguments)?,
    };
    let Some(path) = out.out.as_ref().filter(|_| *check) else { return print(out, &text) };
    if std::fs::read_to_string(path).is_ok_and(|old| old.lines().eq(text.lines())) {
        return Ok(Status::Sound);
    }
    let state = if path.exists() { "stale" } else { "missing" };
    let message = format!("is {state}; run this without --check");
    Err(Failure::Message(Status::Faulty, message).within(path.display()))
}

fn types(
    Generate { directories, messages, profile, runtime, limits, check, .. }: &Generate,
) -> Result<String, Failure> {
    let [directory] = &directories[..] else {
        return Err(Failure::usage(
            "types are for one --dir; to serve several releases, use --map",
        ));
    };
    let generator =
        messages.iter().fold(Generator::new(Store::locate(directory)?), Generator::message);
    let generator = profile
        .iter()
        .fold(generator, Generator::profile)
        .runtime(runtime)
        .limits(limits.applied()?.1);
    let generator = internal::with_command(generator, "edifact generate");
    let (source, lost) = internal::generate_with_losses(&generator)?;
    for (name, misprint) in lost.into_iter().filter(|_| !check) {
        let cause = misprint.to_string();
        let cause = cause.lines().next().unwrap_or_default();
        render::warn(&render::note(&format!("{name} is left out for a misprint: {cause}")));
    }
    Ok(source)
}

fn structs(
    Generate { directories, profile, runtime, limits, .. }: &Generate,
    map: &Path,
) -> Result<String, Failure> {
    let (map, laid_over) = (MapFile::open(map)?, profile.as_ref().map(Profile::open).transpose()?);
    let paths =
        directories.iter().map(|path| Store::locate(path)).collect::<Result<Vec<_>, _>>()?;
    let mut messages = Vec::new();
    for path in &paths {
        let mut directory = Directory::open_with_limits(path, limits.applied()?.1)?;
        match &laid_over {
            Some(profile) => messages.extend(
                profile.messages(&mut directory, std::slice::from_ref(&map.message.value))?,
            ),
            None => messages.push(directory.message(&map.message.value)?),
        }
    }
    let text = |path: &PathBuf| path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let directories = paths.iter().map(text).collect();
    let options = StructOptions {
        directories,
        profile: profile.as_ref().map(text),
        runtime: runtime.clone(),
    };
    Ok(map.structs(&messages, &options)?)
}

fn message_schema(
    Generate { directories, messages, profile, limits, .. }: &Generate,
) -> Result<String, Failure> {
    if messages.is_empty() {
        return Err(Failure::usage("--schema needs --map, or --dir and --message"));
    }
    let (loaded, mut identifiers) = (Directories::new(), Vec::new());
    for path in directories {
        let mut directory = Directory::open_with_limits(Store::locate(path)?, limits.applied()?.1)?;
        for name in messages.iter().map(|name| name.to_uppercase()) {
            if let Kind::Message(id) = directory.message(&name)?.kind {
                identifiers.push([name, id.version, id.release, id.agency]);
            }
        }
        loaded.add_directory(directory);
    }
    let profile = profile.as_ref().map(edifact_runtime::Profile::open).transpose()?;
    let options =
        profile.into_iter().fold(WriteOptions::new().directories(loaded), WriteOptions::profile);
    let mut composer = Composer::new(&options);
    let specs =
        identifiers.iter().map(|id| composer.message_spec(id.each_ref().map(String::as_str)));
    Ok(json::message_schema(&specs.collect::<Result<Vec<_>, _>>()?))
}
