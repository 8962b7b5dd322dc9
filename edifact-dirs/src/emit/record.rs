//! The struct of a composite, a segment, a group or a message.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::{
    Binding, Cardinality, Reading, Specs, access_impls, constructors, dates, docs, fill, ident,
};
use crate::layout::{Content, Field, Home, Kind, Record};
use crate::model::Class;

/// A field of the struct. A run of equal components is one, and what a profile forbids is none.
pub(super) struct Member<'r> {
    pub(super) field: &'r Field,
    pub(super) name: Ident,
    pub(super) index: usize,
    pub(super) run: usize,
    pub(super) cardinality: Cardinality,
    pub(super) is_required: bool,
    /// The type of one occurrence.
    pub(super) item: TokenStream,
}

pub(super) fn members<'r>(record: &'r Record, from: &Home) -> Vec<Member<'r>> {
    let is_member = |(index, field): &(usize, &Field)| {
        let continues_run = *index > 0 && record.fields[index - 1].name == field.name;
        let is_trailer =
            matches!(record.kind, Kind::Message(_)) && *index == record.fields.len() - 1;
        let run = &record.fields[*index..][..record.run_length(*index)];
        !continues_run && !is_trailer && run.iter().any(|field| field.usage != Some('X'))
    };
    let member = |(index, field): (usize, &'r Field)| {
        let (run, is_required) = (record.run_length(index), field.is_required());
        let cardinality = match run > 1 || field.narrowed_max.unwrap_or(field.max) > 1 {
            true => Cardinality::Many,
            false if is_required => Cardinality::One,
            false => Cardinality::Optional,
        };
        Member {
            field,
            name: ident(&field.name),
            index,
            run,
            cardinality,
            is_required,
            item: item_type(field, from),
        }
    };
    record.fields.iter().enumerate().filter(is_member).map(member).collect()
}

fn item_type(field: &Field, from: &Home) -> TokenStream {
    match &field.content {
        Content::Record(record) => path(&record.home, &record.type_name, from),
        Content::Element(element) if !element.codes.is_empty() => {
            path(&Home::Module("codes".to_owned()), &element.type_name, from)
        }
        Content::Element(element) if element.format.class == Class::Numeric => quote!(__rt::Number),
        _ => quote!(__rt::Text),
    }
}

/// The path of a type in `home`, as seen `from` a module.
pub(super) fn path(home: &Home, name: &str, from: &Home) -> TokenStream {
    let name = ident(name);
    let up = (*from != Home::Root).then(|| quote!(super::));
    match home {
        _ if home == from => quote!(#name),
        Home::Root => quote!(#up #name),
        Home::Module(module) => {
            let module = ident(module);
            quote!(#up #module::#name)
        }
        Home::Service(version) => {
            let version = ident(&format!("v{version}"));
            quote!(__rt::service::#version::#name)
        }
    }
}

pub(super) fn record_type(record: &Record, may_grow: bool, specs: &mut Specs) -> TokenStream {
    let (name, spec) = (ident(&record.type_name), specs.record(record));
    let members = members(record, &record.home);
    let fields = members.iter().map(|member| {
        let (Member { name, item, .. }, doc) = (member, member_doc(member));
        let alias = docs::alias(member.field.tag(), &member.field.name);
        let ty = match member.cardinality {
            Cardinality::One => quote!(#item),
            Cardinality::Optional => quote!(Option<#item>),
            Cardinality::Many if record.kind.holds_values() => quote!(__rt::Repeats<#item>),
            Cardinality::Many => quote!(Vec<#item>),
        };
        quote!(#doc #alias pub #name: #ty)
    });
    let bindings: Vec<Binding> = members.iter().map(|member| binding(record, member)).collect();
    let access =
        access_impls(&record.kind, &name, &quote!(specs::#spec), &bindings, Reading::InPlace);
    let fill = fill::fill_impl(record, &members);
    let qualifier = super::qualifier::qualifier_impl(record);
    let (doc, alias) = (record_doc(record), docs::alias(&record.tag, &record.type_name));
    let default = members.iter().all(|member| !member.is_required).then(|| quote!(, Default));
    let hash = record.kind.holds_values().then(|| quote!(, Hash));
    let methods = [constructors::methods(record, &members), dates::methods(record, &members)];
    let conversion = constructors::conversion(record, &members);
    let names = members.iter().map(|member| &member.name);
    let growth = may_grow.then(|| quote!(#[non_exhaustive]));
    quote! {
        #doc #alias #growth
        #[derive(Clone, Debug, PartialEq, Eq #hash #default)]
        pub struct #name { #(#fields),* }
        #[allow(dead_code, clippy::too_many_arguments)]
        impl #name { #(#methods)* }
        #conversion
        #access
        #fill
        #qualifier
        __rt::serde_record!(#name: #(#names)*);
    }
}

fn binding(record: &Record, member: &Member<'_>) -> Binding {
    let is_component = record.kind == Kind::Composite;
    Binding {
        member: member.name.clone(),
        span: Span::call_site(),
        cardinality: member.cardinality,
        element: (!is_component).then_some(member.index),
        component: is_component.then_some((member.index, member.run)),
        row_length: member.field.row_length(),
        qualifier: None,
        rank: member.index,
    }
}

fn record_doc(record: &Record) -> TokenStream {
    let mut paragraphs = vec![
        format!("`{}` {}.", record.tag, docs::escape(record.name.trim_end_matches('.'))),
        docs::escape(&record.description),
    ];
    let note = |note: &crate::layout::Note| {
        format!("`{}`: {}.", note.notation(&record.fields), note.dependency.name())
    };
    paragraphs.extend(record.notes.iter().map(note));
    docs::paragraphs(&paragraphs)
}

fn member_doc(member: &Member<'_>) -> TokenStream {
    let field = member.field;
    let mut text = format!("`{}` {}: ", field.tag(), docs::escape(field.title()));
    text += match field.usage {
        _ if field.mandatory => "mandatory",
        Some('R') => "required by the profile",
        Some('A') => "advised by the profile",
        Some('N') => "not used by the profile",
        _ => "conditional",
    };
    if let Content::Element(element) = &field.content {
        text += &format!(", `{}`", element.format);
    }
    if member.cardinality == Cardinality::Many {
        text += &format!(
            ", up to {} times",
            field.narrowed_max.unwrap_or(field.max).max(member.run as u32)
        );
    }
    if !field.position.is_empty() {
        text += &format!(", at position {}", field.position);
    }
    docs::paragraphs(&[text + "."])
}
