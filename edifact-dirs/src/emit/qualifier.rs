//! What lets a segment or a group be found by its first value.

use proc_macro2::TokenStream;
use quote::quote;

use super::record::members;
use super::{Cardinality, ident};
use crate::layout::{Kind, Record};

pub(super) fn qualifier_impl(record: &Record) -> Option<TokenStream> {
    if !matches!(record.kind, Kind::Segment | Kind::Group(_)) {
        return None;
    }
    let (name, path) = (ident(&record.type_name), first_value(record)?);
    Some(quote! {
        impl __rt::HasQualifier for #name {
            #[inline]
            fn qualifier(&self) -> Option<&str> { Some(self #path.as_str()) }
        }
    })
}

/// The way from a struct to its first value, unless a profile has left that without a field.
fn first_value(record: &Record) -> Option<TokenStream> {
    let first = members(record, &record.home).into_iter().find(|member| member.index == 0)?;
    let rest = match first.field.record() {
        Some(inner) => first_value(inner)?,
        None => TokenStream::new(),
    };
    let name = &first.name;
    Some(match first.cardinality {
        Cardinality::One => quote!(.#name #rest),
        Cardinality::Optional => quote!(.#name.as_ref()? #rest),
        Cardinality::Many => quote!(.#name.get(0)? #rest),
    })
}
