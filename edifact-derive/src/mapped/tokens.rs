//! The impls for a struct with paths.

use edifact_dirs::internal::{Cardinality, message_spec, route_tokens};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Ident;

use super::field::{Codec, Field, Place};
use super::releases::Loaded;
use super::scope::{Fixed, Scope};
use crate::directory::tokens_of;

/// The way between the fields and the engine.
pub(super) fn mapped(
    name: &Ident,
    scopes: &[Scope<'_>],
    fields: &[Field<'_>],
    sets: &[Fixed],
) -> TokenStream {
    let codecs: Vec<Ident> =
        (0..fields.len()).map(|index| format_ident!("__CODEC_{index}")).collect();
    let definitions =
        fields.iter().enumerate().map(|(index, field)| codec(field, &codecs[index], index));
    let shapes = scopes.iter().enumerate().map(|(index, scope)| {
        let release = &scope.release.name;
        let fields = fields
            .iter()
            .zip(&codecs)
            .map(|(field, codec)| described(field, codec, index, release));
        let sets = sets.iter().map(|Fixed { value, routes }| {
            let routes = routes[index].iter().map(route_tokens);
            quote!(.set(&[#(#routes),*], #value))
        });
        quote!(#release => __rt::Shape::new() #(#sets)* #(.field(#fields))*,)
    });
    let (reads, writes): (Vec<_>, Vec<_>) = (fields.iter().zip(&codecs).enumerate())
        .map(|(index, (field, codec))| {
            let name = field.member.name;
            let (read, values) = match field.member.cardinality {
                Cardinality::One => {
                    (quote!(one(row, #index)?), quote!(::core::slice::from_ref(&self.#name)))
                }
                Cardinality::Optional => {
                    (quote!(optional(row, #index)), quote!(self.#name.as_slice()))
                }
                Cardinality::Many => (quote!(many(row, #index)), quote!(&self.#name)),
            };
            (quote!(#name: #codec.#read), quote!(#codec.data(#values)))
        })
        .unzip();
    quote! {
        #(#definitions)*
        impl __rt::Mapped for #name {
            fn shape(release: &str) -> __rt::Shape {
                match release { #(#shapes)* _ => __rt::Shape::new() }
            }
            fn read(row: &__rt::Row<'_>) -> __rt::Option<Self> {
                __rt::Some(Self { #(#reads),* })
            }
            fn write(&self) -> __rt::Fields {
                __rt::Fields::from([#(#writes),*])
            }
        }
    }
}

/// The one place where the field's type has to fit its path, with an error of its own.
fn codec(
    Field { member, path, codec, misfit, .. }: &Field<'_>,
    name: &Ident,
    index: usize,
) -> TokenStream {
    let item = member.item;
    let (bounds, value) = match codec {
        Codec::Text => return quote!(const #name: __rt::Codec<#item> = __rt::Codec::TEXT;),
        Codec::Iso => return quote!(const #name: __rt::Codec<#item> = __rt::Codec::ISO;),
        Codec::Value => (quote!(__rt::Value), quote!(__rt::Codec::VALUE)),
        Codec::Whole(places) => {
            let places = places.iter().map(
                |Place { entry, filters, is_date }| quote!(__rt::At<#entry, #filters, #is_date>),
            );
            (quote!(__rt::Whole #(+ #places)*), quote!(<__T as __rt::Whole>::CODEC))
        }
    };
    // With equal names, the compiler would point from one field's trait to another's.
    let fits = format_ident!("FitsPath{index}", span = path.span);
    let on_path = respanned(item.to_token_stream(), path.span);
    let asked = quote_spanned!(path.span=> <#on_path as #fits>::CODEC);
    let misfit = (!misfit.is_empty()).then(|| {
        quote!(#[diagnostic::on_unimplemented(message = #misfit, label = "not a path for this field's type")])
    });
    quote! {
        const #name: __rt::Codec<#item> = {
            #misfit
            trait #fits: Sized { const CODEC: __rt::Codec<Self>; }
            #[diagnostic::do_not_recommend]
            impl<__T: #bounds> #fits for __T { const CODEC: __rt::Codec<Self> = #value; }
            #asked
        };
    }
}

/// The same tokens, with errors on them shown at `span`.
fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        let span = token.span().located_at(span);
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respanned(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(moved).collect()
}

fn described(field: &Field<'_>, codec: &Ident, scope: usize, release: &str) -> TokenStream {
    let (member, path, routes) = (&field.member, &field.path.value, &field.routes[scope]);
    let (label, release) = (member.label(), if routes.is_empty() { "" } else { release });
    let routes = routes.iter().map(route_tokens);
    let required = member.is_required().then(|| quote!(.required()));
    let list = (member.cardinality == Cardinality::Many).then(|| quote!(.list()));
    let first = member.settings.get("first").map(|_| quote!(.first()));
    let send = member.settings.get("send").map(|_| quote!(.send()));
    let join =
        member.settings.get("join").map(|it| &it.value).map(|separator| quote!(.join(#separator)));
    quote!(#codec.field(#label, #path, #release) #(.route(#routes))* #required #list #first #join #send)
}

/// For a struct that is for a whole message.
pub(super) fn message(name: &Ident, Loaded { releases, profile, .. }: &Loaded) -> TokenStream {
    let names: Vec<Ident> =
        (0..releases.len()).map(|index| format_ident!("__SPEC_{index}")).collect();
    let specs =
        releases.iter().map(|release| tokens_of(&message_spec(&release.table, profile.as_ref())));
    let count = names.len();
    quote! {
        #(const #names: &__rt::MessageSpec = #specs;)*
        static __RELEASES: [__rt::Release; #count] = [#(__rt::Release::new(#names)),*];
        impl __rt::Edifact for #name {
            const NODE: __rt::Node = __rt::Node::Message(__SPEC_0);
            const RELEASES: &'static [&'static __rt::MessageSpec] = &[#(#names),*];
            fn read(source: &mut __rt::Source<'_>) -> __rt::Option<Self> {
                __rt::Release::read(&__RELEASES, source)
            }
            fn write(&self, sink: &mut __rt::Sink<'_>) {
                __rt::Release::write(&__RELEASES, self, sink);
            }
        }
        impl __rt::Message for #name {
            const SPECS: &'static [&'static __rt::MessageSpec] = <Self as __rt::Edifact>::RELEASES;
            fn read_message(_: usize, source: &mut __rt::Source<'_>) -> __rt::Option<Self> {
                __rt::Edifact::read(source)
            }
            fn write_message(&self, sink: &mut __rt::Sink<'_>) {
                __rt::Edifact::write(self, sink);
            }
        }
    }
}

/// For a struct that is for a group or a segment. Without qualifiers, it serves for any.
pub(super) fn part(name: &Ident, scopes: &[Scope<'_>]) -> TokenStream {
    let places =
        scopes.iter().map(|scope| match Place::new(scope, scope.base.as_ref().as_slice()) {
            Place { entry, filters: 0, .. } => {
                quote!(impl<const F: u64, const D: bool> __rt::At<#entry, F, D> for #name {})
            }
            Place { entry, filters, .. } => {
                quote!(impl<const D: bool> __rt::At<#entry, #filters, D> for #name {})
            }
        });
    quote! {
        impl __rt::Whole for #name { const CODEC: __rt::Codec<Self> = __rt::Codec::NESTED; }
        #(#places)*
    }
}

/// After an error, these keep the code that uses the struct from adding errors of its own.
pub(super) fn stand_in(name: &Ident) -> TokenStream {
    quote! {
        impl __rt::Mapped for #name {
            fn shape(_: &str) -> __rt::Shape { __rt::Shape::new() }
            fn read(_: &__rt::Row<'_>) -> __rt::Option<Self> { __rt::Option::None }
            fn write(&self) -> __rt::Fields { __rt::Fields::new() }
        }
        impl __rt::Whole for #name { const CODEC: __rt::Codec<Self> = __rt::Codec::NESTED; }
        impl<const P: u64, const F: u64, const D: bool> __rt::At<P, F, D> for #name {}
        impl __rt::Edifact for #name {
            const NODE: __rt::Node = <__rt::service::v4::Unh as __rt::Edifact>::NODE;
            fn read(_: &mut __rt::Source<'_>) -> __rt::Option<Self> { __rt::Option::None }
            fn write(&self, _: &mut __rt::Sink<'_>) {}
        }
        impl __rt::Message for #name {
            const SPECS: &'static [&'static __rt::MessageSpec] = &[];
            fn read_message(_: usize, _: &mut __rt::Source<'_>) -> __rt::Option<Self> { __rt::Option::None }
            fn write_message(&self, _: &mut __rt::Sink<'_>) {}
        }
    }
}
