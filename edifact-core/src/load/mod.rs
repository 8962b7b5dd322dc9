//! Directories and profiles that are read at run time.

#[cfg(feature = "directories")]
mod directories;
#[cfg(feature = "directories")]
mod lower;
mod profile;
#[cfg(feature = "directories")]
mod raise;
#[cfg(feature = "directories")]
mod source;

#[cfg(feature = "directories")]
pub use directories::Directories;
pub use profile::Profile;
pub(crate) use profile::ProfileSet;
#[cfg(feature = "directories")]
pub use raise::layout_of;

/// `D96A` and `96A` are `D` and `96A`; `1:1` is `1` and `1`.
pub(crate) fn version_and_release(name: &str) -> [String; 2] {
    let name = name.to_uppercase();
    let of_un = || ("D", name.strip_prefix('D').unwrap_or(&name));
    <[&str; 2]>::from(name.split_once([':', '.']).unwrap_or_else(of_un)).map(str::to_owned)
}
