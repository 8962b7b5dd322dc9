//! The open type of a coded element.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Specs, docs, ident};
use crate::layout::{Element, naming};

/// The bytes that the runtime's `Code` holds in a constant.
const LONGEST_CONSTANT: usize = 22;

pub(super) fn code_type(element: &Element, specs: &mut Specs) -> TokenStream {
    let (name, spec) = (ident(&element.type_name), specs.element(element));
    let title = format!("`{}` {}, `{}`.", element.tag, docs::escape(&element.name), element.format);
    let doc = docs::paragraphs(&[title, docs::escape(&element.description)]);
    let alias = docs::alias(&element.tag, &element.type_name);
    let constants = element
        .codes
        .iter()
        .zip(naming::constants(&element.codes))
        .filter(|(code, _)| code.value.len() <= LONGEST_CONSTANT)
        .map(|(code, name)| {
            let doc = docs::paragraphs(&[docs::escape(&format!("{}: {}", code.value, code.name))]);
            let (value, alias, constant) =
                (&code.value, docs::alias(&code.value, &name), ident(&name));
            quote!(#doc #alias pub const #constant: Self = Self(__rt::Code::listed(#value));)
        });
    quote! {
        #doc #alias
        #[derive(Clone, PartialEq, Eq)]
        pub struct #name(__rt::Code);
        impl #name { #(#constants)* }
        __rt::code_type!(#name, specs::#spec);
    }
}
