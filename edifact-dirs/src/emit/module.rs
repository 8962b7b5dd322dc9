//! A whole generated module: the chosen entries and all that they reach.

use std::collections::BTreeMap;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;

use super::{Specs, codes, docs, ident, message, record};
use crate::layout::{Content, Element, Envelope, Home, Record, naming};

/// What to generate.
#[derive(Default)]
pub(crate) struct Selection {
    pub(crate) messages: Vec<Record>,
    /// Segments, composites and elements that are wanted even if no message reaches them.
    pub(crate) contents: Vec<Content>,
    pub(crate) profile: Option<Envelope>,
    pub(crate) share: Share,
}

/// The checker needs the specs of the built-in tables, but not their types, so those lie apart.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Share {
    #[default]
    All,
    Specs,
    /// With the name of the module that has the specs.
    Types(String),
}

/// Everything that is reached, in an order that depends on names alone.
#[derive(Default)]
struct Reached<'r> {
    records: BTreeMap<(Home, String), &'r Record>,
    coded: BTreeMap<&'r str, &'r Arc<Element>>,
}

impl<'r> Reached<'r> {
    fn add_record(&mut self, record: &'r Record) {
        let is_new =
            self.records.insert((record.home.clone(), record.type_name.clone()), record).is_none();
        if is_new && !matches!(record.home, Home::Service(_)) {
            let members = record::members(record, &record.home);
            members.iter().for_each(|member| self.add(&member.field.content));
        }
    }

    fn add(&mut self, content: &'r Content) {
        match content {
            Content::Record(record) => self.add_record(record),
            Content::Element(element) if !element.codes.is_empty() => {
                self.coded.insert(&element.tag, element);
            }
            _ => {}
        }
    }
}

pub(crate) fn module(selection: &Selection, runtime: &TokenStream) -> TokenStream {
    let mut reached = Reached::default();
    selection.messages.iter().for_each(|message| reached.add_record(message));
    selection.contents.iter().for_each(|content| reached.add(content));

    // Later editions of the standard add elements, and the built-in types must be free to follow.
    let may_grow = selection.share != Share::All;
    let mut specs = Specs::default();
    specs.is_without_types = selection.share == Share::Specs;
    let mut root = TokenStream::new();
    // For each submodule, its description and its items.
    let mut modules: BTreeMap<String, (String, TokenStream)> = BTreeMap::new();
    if let Some(envelope) = &selection.profile {
        let spec = specs.profile(envelope);
        root.extend(quote! {
            /// The profile's rules on the envelope, for the options of a writer.
            #[allow(dead_code)]
            pub const PROFILE: __rt::Profile = __rt::Profile::generated(&specs::#spec);
        });
    }
    for message in &selection.messages {
        let name = naming::module(&message.tag);
        let parts = message::parts(message, &Home::Module(name.clone()));
        modules.insert(name, (format!("The segment groups of `{}`.", message.tag), parts));
    }
    for ((home, name), record) in &reached.records {
        match home {
            Home::Root => root.extend(record::record_type(record, may_grow, &mut specs)),
            Home::Module(module) => {
                let blank =
                    || ("Interactive segments and composites.".to_owned(), TokenStream::new());
                let (_, items) = modules.entry(module.clone()).or_insert_with(blank);
                items.extend(record::record_type(record, may_grow, &mut specs));
            }
            Home::Service(_) if reached.records.contains_key(&(Home::Root, name.clone())) => {}
            Home::Service(_) => {
                let path = record::path(home, name, &Home::Root);
                root.extend(quote!(#[allow(unused_imports)] pub use #path;));
            }
        }
    }
    if !selection.messages.is_empty() {
        root.extend(message::any_message(&selection.messages, &mut specs));
    }
    if !reached.coded.is_empty() {
        let types = reached.coded.values().map(|element| codes::code_type(element, &mut specs));
        let doc = "One type for each coded element, with a constant for each code.";
        modules.insert("codes".to_owned(), (doc.to_owned(), types.collect()));
    }
    let modules = modules.iter().map(|(name, (doc, items))| {
        let (name, doc) = (ident(name), docs::paragraphs(std::slice::from_ref(doc)));
        quote! {
            #doc
            #[allow(dead_code, unused_imports)]
            pub mod #name { use super::{__rt, specs}; #items }
        }
    });
    let specs = match &selection.share {
        Share::All => {
            let statics = specs.finish(&quote!(pub(super)));
            quote!(#[allow(dead_code)] mod specs { use super::__rt; #statics })
        }
        Share::Specs => {
            let statics = specs.finish(&quote!(pub));
            return quote!(use crate::spec as __rt; #statics);
        }
        Share::Types(module) => {
            let module = ident(module);
            quote!(use edifact_core::generated::#module as specs;)
        }
    };
    quote! {
        use #runtime::__private as __rt;
        #root
        #(#modules)*
        #specs
    }
}
