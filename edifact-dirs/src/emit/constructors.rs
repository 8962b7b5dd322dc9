//! What makes a generated struct pleasant to build by hand.

use proc_macro2::TokenStream;
use quote::quote;

use super::record::Member;
use super::{Cardinality, ident};
use crate::layout::{Content, Kind, Record, naming};
use crate::model::Class;

/// `new`, and a `with_` method for each part that `new` leaves out.
pub(super) fn methods(record: &Record, members: &[Member<'_>]) -> TokenStream {
    let parameters =
        members.iter().filter(|member| member.is_required && automatic(record, member).is_none());
    let parameters = parameters.map(|Member { name, item, .. }| quote!(#name: impl Into<#item>));
    let values = members.iter().map(|member| {
        let name = &member.name;
        let value = automatic(record, member).unwrap_or_else(|| {
            match (member.cardinality, member.is_required) {
                (Cardinality::One, _) => quote!(#name.into()),
                (Cardinality::Optional, _) => quote!(None),
                (Cardinality::Many, true) => quote!([#name.into()].into()),
                (Cardinality::Many, false) => quote!(Default::default()),
            }
        });
        quote!(#name: #value)
    });
    let setters = members.iter().filter_map(setter);
    quote! {
        /// Takes the mandatory parts, and one occurrence of those that repeat.
        pub fn new(#(#parameters),*) -> Self { Self { #(#values),* } }
        #(#setters)*
    }
}

/// The value of a service segment that follows from its place.
fn automatic(record: &Record, member: &Member<'_>) -> Option<TokenStream> {
    let item = &member.item;
    match (&record.kind, member.field.tag()) {
        (Kind::Group(number), "UGH" | "UGT") if member.cardinality == Cardinality::One => {
            let number = number.to_string();
            Some(quote!(#item::new(#number)))
        }
        (Kind::Message(_), "UNH" | "UIH") => Some(quote!(__rt::header_of::<Self, _>())),
        _ => None,
    }
}

fn setter(member: &Member<'_>) -> Option<TokenStream> {
    let Member { name, item, .. } = member;
    let (verb, statement) = match member.cardinality {
        Cardinality::One => return None,
        Cardinality::Optional => ("Sets", quote!(self.#name = Some(value.into()))),
        Cardinality::Many => ("Adds to", quote!(self.#name.push(value.into()))),
    };
    let (doc, method) = (format!(" {verb} `{name}`."), ident(&naming::setter(&member.field.name)));
    Some(quote! {
        #[doc = #doc]
        #[must_use]
        pub fn #method(mut self, value: impl Into<#item>) -> Self { #statement; self }
    })
}

/// Lets a `&str` stand for a composite, and a trigger for its group, where nothing else is mandatory.
pub(super) fn conversion(record: &Record, members: &[Member<'_>]) -> Option<TokenStream> {
    let [first, others @ ..] = members else { return None };
    if matches!(record.kind, Kind::Group(_))
        && first.cardinality == Cardinality::One
        && automatic(record, first).is_none()
        && !others.iter().any(|member| member.is_required)
    {
        let (name, trigger) = (ident(&record.type_name), &first.item);
        return Some(quote! {
            impl From<#trigger> for #name {
                fn from(trigger: #trigger) -> Self { Self::new(trigger) }
            }
        });
    }
    let Content::Element(element) = &first.field.content else { return None };
    let is_text = element.format.class != Class::Numeric || !element.codes.is_empty();
    if record.kind != Kind::Composite || !is_text || others.iter().any(|member| member.is_required)
    {
        return None;
    }
    let (name, setter) = (ident(&record.type_name), ident(&naming::setter(&first.field.name)));
    let value = if first.is_required {
        quote!(Self::new(first))
    } else {
        quote!(Self::new().#setter(first))
    };
    Some(quote! {
        impl From<&str> for #name {
            /// Takes the first component.
            fn from(first: &str) -> Self { #value }
        }
    })
}
