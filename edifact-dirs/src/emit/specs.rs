//! The const descriptions that the checker works from.

use std::collections::HashMap;
use std::sync::Arc;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{constraints, count, ident, index};
use crate::layout::naming::Unique;
use crate::layout::{Content, Element, Envelope, Field, Home, Kind, Note, Record};

/// Collects one `static` for each spec that is asked for, and for all that those reach.
#[derive(Debug, Default)]
pub struct Specs {
    statics: Vec<TokenStream>,
    names: Unique,
    elements: HashMap<String, Ident>,
    records: HashMap<(Home, String), Ident>,
    foreign: Vec<TokenStream>,
    profile: Option<Ident>,
    /// The service segments have no types here, and are named by their statics.
    pub(super) is_without_types: bool,
}

impl Specs {
    /// Registers a user's type that brings its own spec.
    pub fn foreign(&mut self, ty: TokenStream) -> Content {
        self.foreign.push(ty);
        Content::Foreign(self.foreign.len() - 1)
    }

    /// The statics, each with this visibility.
    pub fn finish(self, visibility: &TokenStream) -> TokenStream {
        let statics = self.statics;
        quote!(#(#visibility #statics)*)
    }

    fn define(&mut self, name: &str, ty: TokenStream, value: TokenStream) -> Ident {
        let name: String =
            name.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '_').collect();
        let name =
            if name.starts_with(|c: char| c.is_ascii_digit()) { format!("N{name}") } else { name };
        // The suffix keeps a static apart from a user's type that is named in capitals.
        let name = ident(&self.names.name(format!("{}_SPEC", name.to_uppercase())));
        self.statics.push(quote!(static #name: __rt::#ty = #value;));
        name
    }

    /// Makes the messages that follow carry this profile.
    pub(super) fn profile(&mut self, envelope: &Envelope) -> Ident {
        let name = self.define("PROFILE", quote!(ProfileSpec), constraints::envelope(envelope));
        self.profile.insert(name).clone()
    }

    pub(super) fn element(&mut self, element: &Element) -> Ident {
        // A derived struct's own elements have no type name, and may share a tag.
        if let Some(name) =
            self.elements.get(&element.tag).filter(|_| !element.type_name.is_empty())
        {
            return name.clone();
        }
        let Element { tag, name, .. } = element;
        let format = element.format.to_string();
        let mut value = quote!(__rt::ElementSpec::new(#tag, #name, #format));
        if !element.codes.is_empty() {
            let list = element.code_lines();
            let list = self.define(
                &format!("CODES_{tag}"),
                quote!(CodeList),
                quote!(__rt::CodeList::new(#list)),
            );
            value.extend(quote!(.coded(&#list)));
        }
        let name = self.define(&format!("E{tag}"), quote!(ElementSpec), value);
        self.elements.insert(tag.clone(), name.clone());
        name
    }

    /// The static that describes `record`.
    pub fn record(&mut self, record: &Record) -> Ident {
        let key = (record.home.clone(), record.type_name.clone());
        if let Some(name) = self.records.get(&key) {
            return name.clone();
        }
        let Record { tag, name, .. } = record;
        let notes = notes(&record.notes);
        let prefix = match &record.home {
            Home::Module(module) => format!("{module}_{tag}"),
            _ => tag.clone(),
        };
        let defined = match &record.kind {
            Kind::Composite => {
                let components: Vec<_> =
                    record.fields.iter().map(|field| self.component(field)).collect();
                let reshaped = record.is_reshaped.then(|| quote!(.reshaped()));
                let value = quote!(__rt::CompositeSpec::new(#tag, #name, &[#(#components),*], #notes) #reshaped);
                self.define(&prefix, quote!(CompositeSpec), value)
            }
            Kind::Segment => {
                let items: Vec<_> = record.fields.iter().map(|field| self.item(field)).collect();
                let own = constraints::attached(&record.constraints);
                let value =
                    quote!(__rt::SegmentSpec::new(#tag, #name, &[#(#items),*], #notes) #own);
                self.define(&prefix, quote!(SegmentSpec), value)
            }
            Kind::Group(number) => {
                let value = self.group(record, *number);
                self.define(&prefix, quote!(GroupSpec), value)
            }
            Kind::Message(id) => {
                let (body, version, release, agency) =
                    (self.group(record, 0), &id.version, &id.release, &id.agency);
                let profile = self.profile.as_ref().map(|profile| quote!(.profiled(&#profile)));
                let value = quote!(__rt::MessageSpec::new([#tag, #version, #release, #agency], #body) #profile);
                self.define(&prefix, quote!(MessageSpec), value)
            }
        };
        self.records.insert(key, defined.clone());
        defined
    }

    fn component(&mut self, field: &Field) -> TokenStream {
        let Field { position, name, mandatory, .. } = field;
        let Content::Element(element) = &field.content else { return TokenStream::new() };
        let element = self.element(element);
        quote!(#element.at(#position, #name, #mandatory))
    }

    fn item(&mut self, field: &Field) -> TokenStream {
        let place = place(field);
        let (constructor, content) = match &field.content {
            Content::Element(element) => (quote!(simple), self.element(element)),
            Content::Record(record) => (quote!(composite), self.record(record)),
            Content::Foreign(number) => {
                let ty = &self.foreign[*number];
                return quote!(__rt::Item::composite(#place, <#ty as __rt::Composite>::SPEC));
            }
        };
        quote!(__rt::Item::#constructor(#place, &#content))
    }

    fn group(&mut self, group: &Record, number: u32) -> TokenStream {
        let entries: Vec<_> = group.fields.iter().map(|field| self.entry(field)).collect();
        let (number, name, notes) = (count(number), &group.name, notes(&group.notes));
        let constraints = constraints::attached(&group.constraints);
        quote!(__rt::GroupSpec::new(#number, #name, &[#(#entries),*], #notes) #constraints)
    }

    fn entry(&mut self, field: &Field) -> TokenStream {
        let node = match &field.content {
            Content::Record(record) => self.node(record),
            Content::Foreign(number) => {
                let ty = &self.foreign[*number];
                quote!(<#ty as __rt::Edifact>::NODE)
            }
            Content::Element(_) => return TokenStream::new(),
        };
        let place = place(field);
        let qualifier = field.qualifier.as_ref().map(|qualifier| quote!(.qualified(#qualifier)));
        let level = field.level.map(|level| quote!(.at_level(#level)));
        let constraints = constraints::attached(&field.constraints);
        quote!(__rt::Entry::new(#place, #node) #qualifier #level #constraints)
    }

    fn node(&mut self, record: &Arc<Record>) -> TokenStream {
        if let Home::Service(version) = record.home {
            if self.is_without_types {
                let [module, name] =
                    [format!("service_v{version}"), format!("{}_SPEC", record.tag)];
                let (module, name) = (ident(&module), ident(&name));
                return quote!(__rt::Node::Segment(&super::#module::#name));
            }
            let (version, name) = (ident(&format!("v{version}")), ident(&record.type_name));
            return quote!(<__rt::service::#version::#name as __rt::Edifact>::NODE);
        }
        let spec = self.record(record);
        match record.kind {
            Kind::Group(_) => quote!(__rt::Node::Group(&#spec)),
            _ => quote!(__rt::Node::Segment(&#spec)),
        }
    }
}

fn place(field: &Field) -> TokenStream {
    let (Field { position, name, mandatory, .. }, max) = (field, count(field.max));
    quote!(#position, #name, #mandatory, #max)
}

pub(super) fn note(note: &Note) -> TokenStream {
    let number = count(note.dependency.number().into());
    let indices = note.indices.iter().copied().map(index);
    quote!(__rt::Note::new(#number, &[#(#indices),*]))
}

fn notes(notes: &[Note]) -> TokenStream {
    let notes = notes.iter().map(note);
    quote!(&[#(#notes),*])
}
