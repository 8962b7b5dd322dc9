//! The macros of `edifact-runtime`; use them through that crate.
//!
//! This is a thin shell. It reads attributes (`input`), puts a struct into the model of
//! `edifact-dirs` (`lower`), and has that crate check it and emit the code.

mod codes;
mod directory;
mod expand;
mod failed;
mod faults;
mod files;
mod input;
mod lower;
mod mapped;
mod opened;

use proc_macro::TokenStream;

/// Makes a struct read, write and check itself as a segment, a composite, a segment group or a
/// message, or an enum as a list of codes.
///
/// | On the type | Meaning |
/// |---|---|
/// | `segment = "NAD"` | A segment. |
/// | `composite`, `composite = "C082"` | A composite data element. |
/// | `group`, `group = 2` | A segment group. Its first field is the trigger. |
/// | `message = "ORDERS"` | A message; with `version`, `release` and `agency` for its UNH. |
/// | `directory = "..."` | Takes the layout from a built-in table, or a path from `Cargo.toml`. |
/// | `partial` | With `directory`: the struct leaves something out. |
/// | `note = "D1(020, 030)"` | Without `directory`: a dependency note. Positions run 010, 020, ... |
/// | `crate = "path"` | The runtime, where it is reached through a re-export. |
///
/// | On a field | Meaning |
/// |---|---|
/// | `repr = "an..35"` | Without `directory`: the format. A field without one is a composite. |
/// | `max = 9` | Without `directory`: how often a `Vec` may repeat. |
/// | `element = "3035"`, `element = "C082/3039"` | The data element or component, by tag. |
/// | `segment = "NAD"`, `group = 2` | With `directory`: the entry of the message. |
/// | `position = "020"` | Which one is meant, where a tag appears more than once. |
/// | `required` | Something conditional that must be present here. |
/// | `qualifier = "BY"` | Takes the segment or group whose first value is this. |
/// | `level = 3` | The level of explicit nesting, for a segment sent without its parents. |
///
/// A struct whose fields have a `path` is a map: it holds what you want of a message, in any of
/// several releases.
///
/// | On a struct with paths | Meaning |
/// |---|---|
/// | `message = "INVOIC"` | The type of message. |
/// | `directory = ["d96a.zip", "d01b.zip"]` | The releases. The first is written, unless the options name another. |
/// | `path = "LIN"` | The struct is for this group or segment, and its paths are relative to that. |
/// | `set = "BGM/1001 = 380"` | A fixed value to write. May be repeated. |
/// | `profile = "..."` | A partner's profile to apply to the message. |
///
/// | On its fields | Meaning |
/// |---|---|
/// | `path = "NAD[BY]/3039"` | Where the value is. |
/// | `first`, `join = " "` | What to do with several values. Otherwise they are a finding. |
/// | `required` | A `Vec` must not be empty. |
///
/// | On a variant | Meaning |
/// |---|---|
/// | `code = "BY"` | Its code. |
/// | `other` | Holds any other code, as a `String` or `Text`. |
#[proc_macro_derive(Edifact, attributes(edifact))]
pub fn derive(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input);
    expand::derive(&input).unwrap_or_else(|error| failed::stand_in(&input, error)).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn directory(input: TokenStream) -> TokenStream {
    syn::parse(input)
        .and_then(directory::expand)
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
