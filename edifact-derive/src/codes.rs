//! Enums of codes.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DataEnum, Fields, Ident};

use crate::faults::Faults;
use crate::input::{Settings, Takes};

pub(crate) fn value_impl(name: &Ident, data: &DataEnum, faults: &mut Faults) -> TokenStream {
    let (mut variants, mut codes, mut other) = (Vec::new(), Vec::<String>::new(), None);
    for variant in &data.variants {
        let settings = Settings::read(
            &variant.attrs,
            &[("code", Takes::Text), ("other", Takes::Nothing)],
            faults,
        );
        let span = variant.ident.span();
        match (settings.get("code"), settings.get("other"), &variant.fields) {
            _ if settings.is_damaged => {}
            (Some(code), None, Fields::Unit) if codes.contains(&code.value) => {
                faults.add(code.span, format!("code {} is listed twice", code.value))
            }
            (Some(code), None, Fields::Unit) => {
                variants.push(&variant.ident);
                codes.push(code.value.clone());
            }
            (None, Some(_), _) if other.is_some() => {
                faults.add(span, "only one variant can hold the other codes")
            }
            (None, Some(_), Fields::Unnamed(fields)) if fields.unnamed.len() == 1 => {
                other = Some(&variant.ident)
            }
            (None, Some(_), _) => {
                faults.add(span, "the variant for other codes keeps them: write `Other(String)`")
            }
            (Some(_), None, _) => faults.add(span, "a variant with a code holds no data"),
            _ => faults.add(
                span,
                "give this variant either `#[edifact(code = \"...\")]` or `#[edifact(other)]`",
            ),
        }
    }
    if data.variants.is_empty() {
        faults.add(name.span(), "an enum of codes needs a variant");
    }
    let expected = format!("expected one of {}", codes.join(", "));
    let unlisted = other.map_or_else(
        || quote!(__rt::Err(__rt::ValueError::breaking(__rt::Rule::UnknownCode, #expected))),
        |other| quote!(__rt::Ok(Self::#other(text.into()))),
    );
    let kept = other.map(|other| quote!(Self::#other(code) => code.as_str().into(),));
    let longest = |counts: fn(&char) -> bool| {
        codes.iter().map(|code| code.chars().filter(counts).count()).max().unwrap_or(0)
    };
    let (characters, digits) = (longest(|_| true), longest(char::is_ascii_digit));
    quote! {
        impl __rt::Value for #name {
            const LONGEST_CODE: (usize, usize) = (#characters, #digits);
            fn parse(text: &str) -> __rt::Result<Self, __rt::ValueError> {
                match text { #(#codes => __rt::Ok(Self::#variants),)* _ => #unlisted }
            }
            fn to_text(&self) -> __rt::Text {
                match self { #(Self::#variants => #codes.into(),)* #kept }
            }
        }
    }
}
