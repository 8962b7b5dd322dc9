//! The fields of a generated struct, and the paths of their types.

use super::Cardinality;
use crate::layout::{Content, Field, Home, Kind, Record};
use crate::model::Class;

/// A field of the struct. A run of equal components is one, and what a profile forbids is none.
pub(super) struct Member<'r> {
    pub(super) field: &'r Field,
    pub(super) name: &'r str,
    pub(super) index: usize,
    pub(super) run: usize,
    pub(super) cardinality: Cardinality,
    pub(super) is_required: bool,
    /// The type of one occurrence.
    pub(super) item: String,
}

pub(super) fn members<'r>(record: &'r Record, from: Viewpoint<'_>) -> Vec<Member<'r>> {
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
            name: &field.name,
            index,
            run,
            cardinality,
            is_required,
            item: from.item_type(field),
        }
    };
    record.fields.iter().enumerate().filter(is_member).map(member).collect()
}

/// The module from which types are named.
#[derive(Clone, Copy)]
pub(super) struct Viewpoint<'a> {
    pub(super) home: &'a Home,
    /// The path of the runtime crate, as the root of the generated module sees it.
    pub(super) runtime: &'a str,
}

impl Viewpoint<'_> {
    /// For those who ask which fields there are, and not what their types are called.
    pub(super) const ANY: Self = Self { home: &Home::Root, runtime: "" };

    /// The path of a type in `home`.
    pub(super) fn path(self, home: &Home, name: &str) -> String {
        let up = if *self.home == Home::Root { "" } else { "super::" };
        match home {
            _ if home == self.home => name.to_owned(),
            Home::Root => format!("{up}{name}"),
            Home::Module(module) => format!("{up}{module}::{name}"),
            Home::Service(version) => self.in_runtime(&format!("service::v{version}::{name}")),
        }
    }

    /// The path of a public item of the runtime.
    pub(super) fn in_runtime(self, name: &str) -> String {
        // A relative path may mean nothing in a submodule.
        let is_absolute = matches!(self.runtime.split("::").next(), Some("" | "crate"));
        let runtime = if is_absolute || *self.home == Home::Root { self.runtime } else { "__rt" };
        format!("{runtime}::{name}")
    }

    fn item_type(self, field: &Field) -> String {
        match &field.content {
            Content::Record(record) => self.path(&record.home, &record.type_name),
            Content::Element(element) if !element.codes.is_empty() => {
                self.path(&Home::Module("codes".to_owned()), &element.type_name)
            }
            Content::Element(element) if element.format.class == Class::Numeric => {
                self.in_runtime("Number")
            }
            _ => self.in_runtime("Text"),
        }
    }
}
