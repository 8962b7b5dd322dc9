//! The enums around messages: one of any chosen type, and one part of a message.

use proc_macro2::TokenStream;
use quote::quote;

use super::record::members;
use super::{Specs, docs, ident, index};
use crate::layout::{Home, Record, naming};

pub(super) fn any_message(messages: &[Record], specs: &mut Specs) -> TokenStream {
    let names: Vec<_> = messages.iter().map(|message| ident(&message.type_name)).collect();
    let docs = messages.iter().map(|message| docs::paragraphs(&[docs::escape(&message.name)]));
    let tags = messages.iter().map(|message| &message.tag);
    let statics: Vec<_> = messages.iter().map(|message| specs.record(message)).collect();
    let indices = (0..messages.len()).map(index);
    quote! {
        /// A message of any of these types, for an interchange that mixes them.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[allow(dead_code, clippy::upper_case_acronyms)]
        pub enum AnyMessage { #(#docs #names(Box<#names>)),* }
        impl __rt::Message for AnyMessage {
            const SPECS: &'static [&'static __rt::MessageSpec] = &[#(&specs::#statics),*];
            fn read_message(which: usize, r: &mut __rt::Source<'_>) -> Option<Self> {
                match which {
                    #(#indices => r.boxed().map(Self::#names),)*
                    _ => None,
                }
            }
            fn write_message(&self, w: &mut __rt::Sink<'_>) {
                match self { #(Self::#names(message) => message.write_message(w),)* }
            }
        }
        __rt::serde_any_message!(AnyMessage: #(#names #tags)*);
    }
}

/// The items of a message's module that let it be read one top-level entry at a time.
pub(super) fn parts(message: &Record, home: &Home) -> TokenStream {
    let name = ident(&message.type_name);
    let members = members(message, home);
    let variants: Vec<_> =
        members.iter().map(|member| ident(&naming::variant(&member.field.name))).collect();
    let docs = members.iter().map(|member| format!(" One occurrence of `{}`.", member.name));
    let types = members.iter().map(|member| &member.item);
    let indices = members.iter().map(|member| index(member.index));
    let doc = format!(
        " One top-level segment or group of `{}`, for reading a huge message piece by piece.",
        message.tag
    );
    quote! {
        #[doc = #doc]
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[allow(clippy::large_enum_variant)]
        pub enum Part {
            #(#[doc = #docs] #variants(#types),)*
            /// The message has ended, and all of it was in order.
            End,
        }
        impl __rt::Divisible for super::#name {
            type Part = Part;
            const END: Part = Part::End;
            fn read_part(entry: usize, r: &mut __rt::Source<'_>) -> Option<Part> {
                match entry {
                    #(#indices => __rt::Edifact::read(r).map(Part::#variants),)*
                    _ => r.pass_part(),
                }
            }
        }
    }
}
