//! The bodies that read a generated struct in place.

use proc_macro2::TokenStream;
use quote::quote;

use super::record::Member;
use super::{Cardinality, ident, index};
use crate::layout::{Kind, Record};

pub(super) fn fill_impl(record: &Record, members: &[Member<'_>]) -> TokenStream {
    let name = ident(&record.type_name);
    let blanks = members.iter().map(|member| {
        let (name, blank) = (&member.name, blank(record, member));
        quote!(#name: #blank)
    });
    let blank = quote!(const BLANK: Self = Self { #(#blanks),* };);
    let arms = members.iter().map(|member| arm(record, member));
    // A match with few arms is no flaw here.
    let allow = quote!(#[allow(clippy::single_match, clippy::match_single_binding)]);
    match record.kind {
        Kind::Composite => quote! {
            #allow
            impl __rt::Slot for #name {
                #blank
                #[inline]
                fn put(&mut self, r: __rt::Datum<'_>) { match r.component() { #(#arms)* _ => {} } }
            }
        },
        Kind::Segment if members.is_empty() => quote! {
            impl __rt::Fill for #name {
                #blank
                fn fill(&mut self, _: &mut __rt::Placed<'_>) {}
            }
        },
        Kind::Segment => quote! {
            #allow
            impl __rt::Fill for #name {
                #blank
                fn fill(&mut self, r: &mut __rt::Placed<'_>) {
                    r.values(|element, r| match element { #(#arms)* _ => {} });
                }
            }
        },
        Kind::Group(_) | Kind::Message(_) => quote! {
            #allow
            impl __rt::Fill for #name {
                #blank
                fn fill(&mut self, r: &mut __rt::Placed<'_>) { match r.entry() { #(#arms)* _ => {} } }
            }
        },
    }
}

fn blank(record: &Record, member: &Member<'_>) -> TokenStream {
    let holds_values = record.kind.holds_values();
    match member.cardinality {
        Cardinality::One if holds_values => quote!(__rt::Slot::BLANK),
        Cardinality::One => quote!(__rt::Fill::BLANK),
        Cardinality::Optional => quote!(None),
        Cardinality::Many if holds_values => quote!(__rt::Repeats::new()),
        Cardinality::Many => quote!(Vec::new()),
    }
}

fn arm(record: &Record, member: &Member<'_>) -> TokenStream {
    let (name, method, first) =
        (&member.name, ident(member.cardinality.method()), index(member.index));
    if let Some(length) = member.field.row_length() {
        let last = index(member.index + length - 1);
        return quote!(#first..=#last => r.row(element - #first, &mut self.#name),);
    }
    let rest =
        (member.run > 1).then(|| index(member.index + member.run - 1)).map(|last| quote!(..=#last));
    let within = (record.kind == Kind::Composite).then(|| quote!(.within(#first)));
    quote!(#first #rest => r #within.#method(&mut self.#name),)
}
