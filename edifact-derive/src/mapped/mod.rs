//! A struct whose fields have paths: each is resolved here, in every release that it names.

mod field;
mod releases;
mod scope;
mod tokens;

use field::Field;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use scope::{Fixed, fixed, scopes};
use syn::{Attribute, DeriveInput, FieldsNamed, Meta};

use crate::faults::Faults;
use crate::input::{Settings, Takes, runtime};
use crate::lower::codes_fit;

const ON_STRUCT: &[(&str, Takes)] = &[
    ("message", Takes::Text),
    ("directory", Takes::List),
    ("path", Takes::Text),
    ("set", Takes::Texts),
    ("profile", Takes::Text),
    ("crate", Takes::Text),
];

/// Whether any attribute is one that only a struct with paths has.
pub(crate) fn has_paths(attributes: &[Attribute], fields: &FieldsNamed) -> bool {
    let is_telling = |token: TokenTree| match token {
        TokenTree::Ident(name) => name == "path" || name == "set",
        TokenTree::Group(list) => list.delimiter() == Delimiter::Bracket,
        _ => false,
    };
    let mut all = attributes.iter().chain(fields.named.iter().flat_map(|field| &field.attrs));
    all.any(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("edifact") => {
            list.tokens.clone().into_iter().any(is_telling)
        }
        _ => false,
    })
}

pub(crate) fn derive(input: &DeriveInput, fields: &FieldsNamed) -> syn::Result<TokenStream> {
    let (name, mut faults) = (&input.ident, Faults::default());
    let settings = Settings::read(&input.attrs, ON_STRUCT, &mut faults);
    let runtime = runtime(&settings)?;
    let loaded = releases::load(name, &settings, &mut faults);
    let scopes = scopes(&loaded.releases, &settings, &mut faults);
    let fields: Vec<Field<'_>> =
        fields.named.iter().filter_map(|field| Field::new(field, &scopes, &mut faults)).collect();
    let sets = settings.all.iter().filter(|setting| setting.name == "set");
    let sets: Vec<Fixed> =
        sets.filter_map(|setting| fixed(setting, &scopes, &mut faults)).collect();
    let (errors, items) = match faults.finish() {
        Ok(()) => {
            let is_message = settings.get("path").is_none();
            let message = is_message.then(|| tokens::message(name, &loaded));
            let part = (!is_message).then(|| tokens::part(name, &scopes));
            let mapped = tokens::mapped(name, &scopes, &fields, &sets);
            let codes =
                fields.iter().filter_map(|it| codes_fit(name, &it.member, it.widest_format()?));
            (None, quote!(#mapped #message #part #(#codes)*))
        }
        Err(error) => (Some(error.into_compile_error()), tokens::stand_in(name)),
    };
    let watched = crate::files::watch(&loaded.files);
    Ok(quote! {
        #errors
        const _: () = {
            use #runtime::__private as __rt;
            #[allow(unused_imports)]
            use __rt::Fallback as _;
            #items
            #watched
        };
    })
}
