//! What stands in for a derive that has failed, so that its error is the only one.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Data, DeriveInput};

use crate::faults::Faults;
use crate::input::{Settings, Takes, runtime};

/// The errors, and impls of the traits that the rest of the crate counts on.
pub(crate) fn stand_in(input: &DeriveInput, error: syn::Error) -> TokenStream {
    let errors = error.into_compile_error();
    let settings = Settings::read(&input.attrs, &[("crate", Takes::Text)], &mut Faults::default());
    let Ok(runtime) = runtime(&settings) else { return errors };
    let (name, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let implement = |of: TokenStream, items: TokenStream| quote!(impl #parameters __rt::#of for #name #arguments #bounds { #items });
    let says = |word| mentions(input, word);
    let is_enum = matches!(input.data, Data::Enum(_));
    let is_entry = says("segment") || says("group") || says("message");
    let never = quote!({ ::core::unreachable!() });
    let mut impls = Vec::new();
    if is_enum {
        impls.push(implement(
            quote!(Value),
            quote! {
                fn parse(_: &str) -> __rt::Result<Self, __rt::ValueError> #never
                fn to_text(&self) -> __rt::Text #never
            },
        ));
    } else if says("composite") || !is_entry {
        impls.push(implement(
            quote!(Composite),
            quote!(
                const SPEC: &'static __rt::CompositeSpec = &__rt::FAILED_COMPOSITE;
            ),
        ));
        impls.push(implement(
            quote!(Occurrence),
            quote! {
                fn read(_: &mut __rt::ValueReader<'_>) -> __rt::Option<Self> #never
                fn write(&self, _: &mut __rt::ValueWriter<'_>) #never
            },
        ));
    }
    impls.push(implement(
        quote!(Edifact),
        quote! {
            const NODE: __rt::Node = __rt::Node::Segment(&__rt::FAILED_SEGMENT);
            fn read(_: &mut __rt::Source<'_>) -> __rt::Option<Self> #never
            fn write(&self, _: &mut __rt::Sink<'_>) #never
        },
    ));
    impls.push(implement(
        quote!(Message),
        quote! {
            const SPECS: &'static [&'static __rt::MessageSpec] = &[];
            fn read_message(_: usize, _: &mut __rt::Source<'_>) -> __rt::Option<Self> #never
            fn write_message(&self, _: &mut __rt::Sink<'_>) #never
        },
    ));
    quote! {
        #errors
        const _: () = {
            use #runtime::__private as __rt;
            #(#impls)*
        };
    }
}

/// Whether an attribute of the type has this name, however faulty the rest of them is.
fn mentions(input: &DeriveInput, name: &str) -> bool {
    let lists = input.attrs.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    let mut tokens =
        lists.filter(|it| it.path.is_ident("edifact")).flat_map(|it| it.tokens.clone());
    tokens.any(|token| matches!(token, TokenTree::Ident(word) if word == name))
}
