//! The message's table in each release that a struct names.

use std::path::PathBuf;

use edifact_dirs::Profile;
use edifact_dirs::internal::{Kind, Record};
use syn::Ident;

use crate::faults::Faults;
use crate::files::resolve;
use crate::input::Settings;
use crate::opened::{read_ahead, with_directory};

pub(super) struct Release {
    /// Version and release, such as `D:96A`.
    pub(super) name: String,
    pub(super) table: Record,
}

#[derive(Default)]
pub(super) struct Loaded {
    /// None if one of them could not be read.
    pub(super) releases: Vec<Release>,
    pub(super) profile: Option<Profile>,
    pub(super) files: Vec<PathBuf>,
}

pub(super) fn load(name: &Ident, settings: &Settings, faults: &mut Faults) -> Loaded {
    let mut loaded = Loaded::default();
    let Some(message) = settings.get("message").filter(|_| settings.get("directory").is_some())
    else {
        if !settings.is_damaged {
            let example = r#"#[edifact(message = "INVOIC", directory = ["edi/d96a.zip"])]"#;
            faults.add(
                name.span(),
                format!("a struct with paths names its message and releases, as in `{example}`"),
            );
        }
        return loaded;
    };
    if let Some(setting) = settings.get("profile") {
        match Profile::open(resolve(&setting.literal())) {
            Ok(profile) => loaded.profile = Some(profile),
            Err(error) => {
                faults.add_of_file(setting.span, &error);
                return loaded;
            }
        }
    }
    loaded.files.extend(loaded.profile.iter().flat_map(Profile::files_read).cloned());
    let named = settings.all.iter().filter(|setting| setting.name == "directory");
    let paths: Vec<PathBuf> = named.clone().map(|setting| resolve(&setting.literal())).collect();
    read_ahead(&paths, &message.value);
    for (setting, path) in named.zip(&paths) {
        let table = with_directory(path, |directory| {
            let table = match &loaded.profile {
                Some(profile) => {
                    profile.messages(directory, std::slice::from_ref(&message.value))?.remove(0)
                }
                None => directory.message(&message.value)?,
            };
            loaded.files.extend(directory.files_read());
            Ok(table)
        });
        let release = table.map(|table| Release { name: release_name(&table), table });
        match release {
            Ok(release) if loaded.releases.iter().any(|other| other.name == release.name) => {
                faults.add(setting.span, format!("the release {} is named twice", release.name));
            }
            Ok(release) => loaded.releases.push(release),
            Err(error) => {
                let is_of_message = error.to_string().contains("there is no message");
                faults.add_of_file(if is_of_message { message.span } else { setting.span }, &error);
                loaded.releases.clear();
                break;
            }
        }
    }
    loaded
}

fn release_name(table: &Record) -> String {
    let Kind::Message(identifier) = &table.kind else { return String::new() };
    format!("{}:{}", identifier.version, identifier.release)
}
