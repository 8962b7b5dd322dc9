//! The files that both macros name.

use std::path::PathBuf;

use edifact_dirs::internal::is_built_in;
use proc_macro2::TokenStream;
use quote::quote;
use syn::LitStr;

pub(crate) fn manifest_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// A built-in name as it is, and anything else from the folder of the user's `Cargo.toml`.
pub(crate) fn resolve(path: &LitStr) -> PathBuf {
    let path = path.value();
    if is_built_in(&path) { path.into() } else { manifest_folder().join(path) }
}

/// Makes the compiler rebuild when one of the files changes. An unnamed const is in no binary.
pub(crate) fn watch(files: &[PathBuf]) -> TokenStream {
    // A stable compiler has no way to watch a folder for new files.
    let files = files.iter().filter(|file| file.is_file()).filter_map(|file| file.to_str());
    quote!(#(const _: usize = ::core::include_bytes!(#files).len();)*)
}
