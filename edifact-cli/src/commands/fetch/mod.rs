//! `edifact dirs fetch`.

mod client;
mod sources;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::time::Duration;

use edifact_dirs::Limits;
use edifact_dirs::internal::Store;
use ring::digest::{SHA256, digest};

use self::client::{Client, Download};
use self::sources::{DOWNLOADS, Source, Sources, shown};
use crate::arguments::Fetch;
use crate::failure::{Failure, Status};
use crate::options::first_store;
use crate::output::{STANDARD_OUTPUT, print};
use crate::render::{self, printable};

/// A release that cannot be had does not keep the others from being fetched.
pub(super) fn run(arguments: &Fetch, limits: Limits) -> Result<Status, Failure> {
    let Fetch { releases, out, from, timeout } = arguments;
    let store = out.as_ref().map(Store::new).map_or_else(first_store, Ok)?;
    let sources = from.as_deref().map_or(Sources::PUBLIC, Sources::Only);
    let timeout = Duration::from_secs((*timeout).into());
    let client = Client::new(ureq::Proxy::try_from_env(), timeout, limits.unpacked_size);
    let mut status = Status::Sound;
    for release in releases {
        let tell = |text: String| render::warn(&render::note(&text));
        if let Some(download) = first_sound(release, &sources.of(release), &client, limits, tell) {
            let path = store.put(release, &download.bytes)?;
            let line =
                format!("Saved {release} as {}, from {}", path.display(), shown(&download.address));
            print(&STANDARD_OUTPUT, &(printable(&line) + "\n")).map_err(|it| it.after(status))?;
        } else {
            status = Failure::usage(by_hand(release, out.as_ref())).report();
        }
    }
    Ok(status)
}

/// The zip of the first source that has the release. `tell` hears of each try and each failure.
fn first_sound(
    release: &str,
    sources: &[Source],
    client: &Client,
    limits: Limits,
    mut tell: impl FnMut(String),
) -> Option<Download> {
    sources.iter().find_map(|source| {
        tell(format!("fetching {release} from {}", shown(&source.address)));
        let outcome = client.get(&source.address).and_then(|download| {
            verify(release, source, &download.bytes, limits).map(|()| download)
        });
        outcome.map_err(|cause| tell(format!("that failed: {cause}"))).ok()
    })
}

fn verify(release: &str, source: &Source, bytes: &[u8], limits: Limits) -> Result<(), String> {
    // A site that turns scripts away may do so with status 200.
    if bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start().starts_with(b"<") {
        return Err("the server sent a web page instead of the zip".to_owned());
    }
    if let Some(known) = &source.checksum {
        let found = sha256(bytes);
        if found != *known {
            return Err(format!("its SHA-256 is {found}, but that of the known copy is {known}"));
        }
    }
    Store::verify(release, bytes, limits).map_err(|error| error.to_string())
}

fn sha256(bytes: &[u8]) -> String {
    digest(&SHA256, bytes).as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn by_hand(release: &str, out: Option<&PathBuf>) -> String {
    let file = format!("{}.zip", release.to_lowercase());
    let then = match out {
        Some(folder) => format!("save it as {}", folder.join(&file).display()),
        None => format!("run `edifact dirs add {file}`"),
    };
    format!("{release} could not be fetched; download {file} by hand from {DOWNLOADS} and {then}")
}
