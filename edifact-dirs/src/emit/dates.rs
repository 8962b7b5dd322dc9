//! Conversions for DTM and other holders of a date (2380) with its format code (2379).

use proc_macro2::TokenStream;
use quote::quote;

use super::Cardinality;
use super::record::{Member, members};
use crate::layout::{Content, Kind, Record};
use crate::model::Class;

/// Usual formats that releases such as D96A lack, each with the older one for the same job.
const OLDER_FORMATS: [(&str, &str); 2] = [("205", "303"), ("719", "713")];

pub(super) fn methods(record: &Record, members: &[Member<'_>]) -> TokenStream {
    match record.kind {
        Kind::Composite => of_composite(members),
        Kind::Segment => of_segment(record, members),
        _ => None,
    }
    .unwrap_or_default()
}

/// The members that hold the value and the format.
fn date_parts<'m, 'r>(members: &'m [Member<'r>]) -> Option<[&'m Member<'r>; 2]> {
    let is_text = |member: &Member<'_>| matches!(&member.field.content, Content::Element(e) if e.format.class != Class::Numeric);
    let find = |tag| {
        members
            .iter()
            .find(|m| m.field.tag() == tag && m.cardinality != Cardinality::Many && is_text(m))
    };
    Some([find("2380")?, find("2379")?])
}

fn of_composite(members: &[Member<'_>]) -> Option<TokenStream> {
    let parts = date_parts(members)?;
    let [value, format] = parts.map(|Member { name, is_required, .. }| match is_required {
        true => quote!(&self.#name),
        false => quote!(self.#name.as_deref().unwrap_or_default()),
    });
    let [set_value, set_format] = [(parts[0], quote!(text.as_str())), (parts[1], quote!(format))]
        .map(|(member, text)| {
            let name = &member.name;
            if member.is_required {
                quote!(self.#name = #text.into())
            } else {
                quote!(self.#name = Some(#text.into()))
            }
        });
    Some(quote! {
        /// The value as a date, a time or a range of them, read by its format code.
        pub fn to_time<T: __rt::Temporal>(&self) -> Result<T, __rt::ValueError> {
            T::parse(#value, #format)
        }
        /// Sets the value and its format code.
        pub fn set_time(&mut self, time: impl __rt::Temporal, format: &str) -> Result<(), __rt::ValueError> {
            let text = time.format(format)?;
            #set_value;
            #set_format;
            Ok(())
        }
    })
}

/// For a segment like DTM: one composite of a qualifier, a value and a format.
fn of_segment(record: &Record, own: &[Member<'_>]) -> Option<TokenStream> {
    let [Member { name, item, field, cardinality: Cardinality::One, .. }] = own else {
        return None;
    };
    let components = members(field.record()?, &record.home);
    let [qualifier, value, format] = components.as_slice() else { return None };
    if !std::ptr::eq(date_parts(&components)?[0], value)
        || qualifier.cardinality != Cardinality::One
    {
        return None;
    }
    let qualifier_type = &qualifier.item;
    let blanks = components[1..].iter().filter(|member| member.is_required).map(|_| quote!(""));
    let usual_format = usual_format(format);
    Some(quote! {
        /// A date, a time or a range of them, in the shortest usual format that holds it to the second.
        pub fn at(qualifier: impl Into<#qualifier_type>, time: impl __rt::Temporal) -> Result<Self, __rt::ValueError> {
            let mut composite = #item::new(qualifier #(, #blanks)*);
            let format = #usual_format;
            composite.set_time(time, format)?;
            Ok(Self::new(composite))
        }
        /// The value as a date, a time or a range of them, read by its format code.
        pub fn to_time<T: __rt::Temporal>(&self) -> Result<T, __rt::ValueError> {
            self.#name.to_time()
        }
    })
}

/// The usual format of `time`, or an older one where the code list has only that.
fn usual_format(format: &Member<'_>) -> TokenStream {
    let is_listed = |value| matches!(&format.field.content, Content::Element(e) if e.codes.iter().any(|code| code.value == value));
    let (usual, older): (Vec<_>, Vec<_>) = OLDER_FORMATS
        .into_iter()
        .filter(|(usual, older)| !is_listed(*usual) && is_listed(*older))
        .unzip();
    match usual.is_empty() {
        true => quote!(time.usual_format()),
        false => quote!(match time.usual_format() { #(#usual => #older,)* usual => usual }),
    }
}
