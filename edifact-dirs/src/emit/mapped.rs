//! What the derive emits for a struct with paths.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;

use super::{Specs, index};
use crate::Profile;
use crate::layout::Record;
use crate::path::{Filter, Guard, Route, Start};

/// A block that gives a reference to the message's spec.
pub fn message_spec(message: &Record, profile: Option<&Profile>) -> String {
    let mut specs = Specs::default();
    specs.is_mapped = true;
    if let Some(profile) = profile {
        specs.profile(profile.envelope());
    }
    let spec = specs.record_name(message);
    format!("{{ {} &{spec} }}", specs.into_items("").join("\n"))
}

/// An expression for the runtime's form of a route.
pub fn route(route: &Route) -> TokenStream {
    let mut tokens = match route.start {
        Start::Base => quote!(__rt::Route::base()),
        Start::Root => quote!(__rt::Route::root()),
        Start::Header(tag) => quote!(__rt::Route::header(#tag)),
    };
    for level in &route.levels {
        let entry = index(level.index);
        tokens.extend(quote!(.entry(#entry)));
        for Filter { cells, codes, .. } in &level.filters {
            let components = range(cells.components.as_ref().unwrap_or(&(0..1)));
            let elements = range(&cells.elements);
            tokens.extend(quote!(.filter(#elements, #components, &[#(#codes),*])));
        }
    }
    let Some(cells) = &route.cells else { return tokens };
    let elements = range(&cells.elements);
    tokens.extend(match cells.components.as_ref().map(range) {
        Some(components) => quote!(.values(#elements, #components)),
        None => quote!(.dates(#elements)),
    });
    for Guard { components, codes } in &cells.guards {
        let components = range(components);
        tokens.extend(quote!(.guard(#components, &[#(#codes),*])));
    }
    tokens
}

fn range(range: &Range<usize>) -> TokenStream {
    let (start, end) = (index(range.start), index(range.end));
    quote!(#start..#end)
}
