//! A struct whose fields have paths: each is resolved here, in every release that it names.

mod field;
mod releases;
mod tokens;

use edifact_dirs::internal::{Binder, Route, Set, Wanted, parse_path, parse_set};
use field::Field;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use releases::Release;
use syn::{Attribute, DeriveInput, FieldsNamed, Meta};

use crate::expand::runtime;
use crate::faults::Faults;
use crate::input::{Setting, Settings, Takes};
use crate::lower::codes_fit;

const ON_STRUCT: &[(&str, Takes)] = &[
    ("message", Takes::Text),
    ("directory", Takes::List),
    ("path", Takes::Text),
    ("set", Takes::Texts),
    ("profile", Takes::Text),
    ("crate", Takes::Text),
];

/// The struct in one release.
struct Scope<'r> {
    release: &'r Release,
    binder: Binder<'r>,
    /// The way to its group or segment, unless it is for the message.
    base: Option<Route>,
}

/// A fixed value, with its routes in each scope.
struct Fixed {
    value: String,
    routes: Vec<Vec<Route>>,
}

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
    let watched = crate::directory::watch(&loaded.files);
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

/// A release in which the struct's own path resolves to `none` has no scope.
fn scopes<'r>(releases: &'r [Release], settings: &Settings, faults: &mut Faults) -> Vec<Scope<'r>> {
    let whole = releases.iter().map(|release| Scope {
        release,
        binder: Binder::new(&release.table),
        base: None,
    });
    let Some(setting) = settings.get("path") else { return whole.collect() };
    let scopes = parse_path(&setting.value).and_then(|path| {
        let mut scopes = Vec::new();
        for Scope { release, binder, .. } in whole {
            let routes = binder.routes(&path, Wanted::Entry, false).map_err(|miss| miss.message)?;
            let scope =
                |route: Route| Scope { release, binder: binder.within(&route), base: Some(route) };
            scopes.extend(routes.into_iter().map(scope));
        }
        Ok(scopes)
    });
    scopes.map_err(|message| faults.add(setting.span, message)).unwrap_or_default()
}

fn fixed(setting: &Setting, scopes: &[Scope<'_>], faults: &mut Faults) -> Option<Fixed> {
    let bound = |set: Set| {
        let routes = scopes.iter().map(|scope| scope.binder.set(&set).map_err(|miss| miss.message));
        Ok(Fixed { routes: routes.collect::<Result<_, String>>()?, value: set.value })
    };
    parse_set(&setting.value)
        .and_then(bound)
        .map_err(|message| faults.add(setting.span, message))
        .ok()
}
