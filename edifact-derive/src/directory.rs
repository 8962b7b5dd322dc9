//! The `directory!` macro.

use std::path::Path;

use edifact_dirs::Generator;
use edifact_dirs::internal::{self, suggestion};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Ident, LitStr, Token};

use crate::faults::Faults;
use crate::files::{resolve, watch};

pub(crate) struct Arguments {
    runtime: TokenTree,
    path: LitStr,
    messages: Vec<Ident>,
    profile: Option<LitStr>,
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let runtime = input.parse()?;
        input.parse::<Token![;]>()?;
        let path = input.parse().map_err(|error| {
            syn::Error::new(error.span(), "expected the path of a directory, as a string")
        })?;
        let mut arguments = Self { runtime, path, messages: Vec::new(), profile: None };
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            let name: Ident = input.parse()?;
            input.parse::<Token![=]>()?;
            let refuse = |message| Err(syn::Error::new(name.span(), message));
            match name.to_string().as_str() {
                "messages" if arguments.messages.is_empty() => {
                    let list;
                    syn::bracketed!(list in input);
                    arguments
                        .messages
                        .extend(Punctuated::<Ident, Token![,]>::parse_terminated(&list)?);
                    if arguments.messages.is_empty() {
                        return refuse(
                            "name a message, or leave `messages` out to get all".to_owned(),
                        );
                    }
                }
                "profile" if arguments.profile.is_none() => {
                    arguments.profile = Some(input.parse()?)
                }
                "messages" | "profile" => return refuse(format!("`{name}` is given twice")),
                other => {
                    return refuse(format!(
                        "unknown argument `{other}`: expected `messages` or `profile`{}",
                        suggestion(other, ["messages", "profile"])
                    ));
                }
            }
        }
        Ok(arguments)
    }
}

pub(crate) fn expand(
    Arguments { runtime, path, messages, profile }: Arguments,
) -> syn::Result<TokenStream> {
    let mut generator = messages.iter().fold(Generator::new(resolve(&path)), |generator, name| {
        generator.message(name.to_string())
    });
    if let Some(profile) = &profile {
        generator = generator.profile(resolve(profile));
    }
    match internal::macro_items(&generator) {
        Ok((items, files)) => {
            let alias = quote!(use #runtime::__private as __rt;);
            Ok([alias, tokens_of(&items), watch(&files)].into_iter().collect())
        }
        Err(error) => {
            let first = error.diagnostics().iter().find(|diagnostic| diagnostic.is_error());
            let is_lacking = |name: &&Ident| {
                first.is_some_and(|first| {
                    first
                        .message()
                        .contains(&format!("no message {} ", name.to_string().to_uppercase()))
                })
            };
            let in_profile = profile.filter(|profile| {
                first.is_some_and(|first| Path::new(first.file()) == resolve(profile))
            });
            let span = messages
                .iter()
                .find(is_lacking)
                .map(Ident::span)
                .or(in_profile.map(|profile| profile.span()));
            let mut faults = Faults::default();
            faults.add_of_file(span.unwrap_or(path.span()), &error);
            faults.finish().map(|()| TokenStream::new())
        }
    }
}

/// The emitter's text as tokens. proc-macro2 would first parse it itself, unoptimised.
pub(crate) fn tokens_of(text: &str) -> TokenStream {
    text.parse::<proc_macro::TokenStream>().expect("the emitter writes Rust").into()
}
