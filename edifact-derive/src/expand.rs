//! The derive, from its input to its output.

use edifact_dirs::internal::access_impls;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Fields};

use crate::faults::Faults;
use crate::input::{Settings, Takes, runtime};
use crate::{codes, lower, mapped};

const ON_STRUCT: &[(&str, Takes)] = &[
    ("segment", Takes::Text),
    ("composite", Takes::MaybeText),
    ("group", Takes::MaybeNumber),
    ("message", Takes::Text),
    ("version", Takes::Text),
    ("release", Takes::Text),
    ("agency", Takes::Text),
    ("directory", Takes::Text),
    ("partial", Takes::Nothing),
    ("note", Takes::Texts),
    ("crate", Takes::Text),
];

pub(crate) fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let (name, mut faults) = (&input.ident, Faults::default());
    if !input.generics.params.is_empty() {
        faults.add_error(syn::Error::new_spanned(
            &input.generics,
            "a derived type has one layout, so it cannot be generic or borrow",
        ));
    }
    if let Data::Struct(syn::DataStruct { fields: Fields::Named(fields), .. }) = &input.data
        && input.generics.params.is_empty()
        && mapped::has_paths(&input.attrs, fields)
    {
        return mapped::derive(input, fields);
    }
    let known =
        if matches!(input.data, Data::Enum(_)) { &[("crate", Takes::Text)] } else { ON_STRUCT };
    let settings = Settings::read(&input.attrs, known, &mut faults);
    let items = match &input.data {
        Data::Enum(data) => Some(codes::value_impl(name, data, &mut faults)),
        Data::Struct(syn::DataStruct { fields, .. }) if can_derive(fields, &settings) => {
            lower::lower(name, &settings, fields, &mut faults).map(|lowered| {
                let lower::Lowered { record, mut specs, bindings, unheld, extras } = lowered;
                let spec = specs.record(&record);
                let (access, statics) = (
                    access_impls(&record.kind, name, &quote!(#spec), &bindings, &unheld),
                    specs.finish(&quote!()),
                );
                quote!(#statics #access #extras)
            })
        }
        _ => {
            faults.add(
                name.span(),
                "`Edifact` derives for a struct with named fields, or an enum of codes",
            );
            None
        }
    };
    let runtime = runtime(&settings).map_err(|error| faults.add_error(error)).ok();
    faults.finish()?;
    Ok(quote! {
        const _: () = {
            use #runtime::__private as __rt;
            #[allow(unused_imports)]
            use __rt::Fallback as _;
            #items
        };
    })
}

/// Only a segment can do without fields.
fn can_derive(fields: &Fields, settings: &Settings) -> bool {
    match fields {
        Fields::Unnamed(_) => false,
        _ => !fields.is_empty() || settings.get("segment").is_some(),
    }
}
