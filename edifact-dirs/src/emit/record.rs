//! The struct of a composite, a segment, a group or a message.

use super::member::{Member, Viewpoint, members};
use super::text::{block, body, rows};
use super::{Cardinality, Specs, constructors, dates, docs};
use crate::layout::{Content, Kind, Record};

/// The struct, its methods, and the table that ties its fields to its spec.
pub(super) fn record_type(
    record: &Record,
    from: Viewpoint<'_>,
    may_grow: bool,
    specs: &mut Specs,
) -> Vec<String> {
    let members = members(record, from);
    let mut methods = vec![constructors::new(record, &members)];
    methods.extend(dates::methods(record, &members, from));
    methods.extend(constructors::setters(&members));
    let head =
        format!("#[allow(dead_code, clippy::too_many_arguments)]\nimpl {}", record.type_name);
    let mut items = vec![structure(record, &members, from, may_grow), body(&head, &methods)];
    items.extend(constructors::conversion(record, &members));
    items.push(table(record, &members, &specs.record_name(record)));
    items
}

fn structure(
    record: &Record,
    members: &[Member<'_>],
    from: Viewpoint<'_>,
    may_grow: bool,
) -> String {
    let field = |member: &Member<'_>| {
        let Member { name, item, .. } = member;
        let ty = match member.cardinality {
            Cardinality::One => item.clone(),
            Cardinality::Optional => format!("Option<{item}>"),
            Cardinality::Many if record.kind.holds_values() => {
                format!("{}<{item}>", from.in_runtime("Repeats"))
            }
            Cardinality::Many => format!("Vec<{item}>"),
        };
        format!("{}{}pub {name}: {ty}", member_doc(member), docs::alias(member.field.tag(), name))
    };
    let name = &record.type_name;
    let (doc, alias) = (record_doc(record), docs::alias(&record.tag, name));
    let growth = if may_grow { "#[non_exhaustive]\n" } else { "" };
    let hash = if record.kind.holds_values() { ", Hash" } else { "" };
    let default = if members.iter().any(|member| member.is_required) { "" } else { ", Default" };
    // The runtime's macro adds `Eq`, which takes the compiler less time than deriving it.
    let derives = format!("#[derive(Clone, Debug, PartialEq{hash}{default})]");
    let head = format!("{doc}{alias}{growth}{derives}\npub struct {name} {{");
    rows(&head, &members.iter().map(field).collect::<Vec<_>>(), "}")
}

/// The call of the runtime's macro: a row for each field, with its places in the spec.
fn table(record: &Record, members: &[Member<'_>], spec: &str) -> String {
    let row = |member: &Member<'_>| {
        let Member { name, index, .. } = member;
        let is_run = record.kind == Kind::Composite && member.cardinality == Cardinality::Many;
        match member.field.row_length() {
            _ if is_run => format!("{index}..={} => run {name}", index + member.run - 1),
            Some(length) => format!("{index}..={} => row {name}", index + length - 1),
            None => format!("{index} => {} {name}", member.cardinality.method()),
        }
    };
    let head = format!("{}: specs::{spec} {{", record.type_name);
    let mut pieces = vec![rows(&head, &members.iter().map(row).collect::<Vec<_>>(), "}")];
    let (kind, qualifier) = match record.kind {
        Kind::Composite => ("composite", None),
        Kind::Segment => ("segment", first_value(record)),
        Kind::Group(_) => ("group", first_value(record)),
        Kind::Message(_) => ("message", None),
    };
    pieces.extend(qualifier.map(|path| format!("qualifier: {path}")));
    block(&format!("__rt::{kind}! {{"), pieces, "}")
}

/// The way from a struct to its first value, unless a profile has left that without a field.
fn first_value(record: &Record) -> Option<String> {
    let first = members(record, Viewpoint::ANY).into_iter().find(|member| member.index == 0)?;
    let step = match first.cardinality {
        Cardinality::One => first.name.to_owned(),
        Cardinality::Optional => format!("{}.as_ref()?", first.name),
        Cardinality::Many => format!("{}.get(0)?", first.name),
    };
    match first.field.record() {
        Some(inner) => Some(format!("{step}.{}", first_value(inner)?)),
        None => Some(step),
    }
}

fn record_doc(record: &Record) -> String {
    let mut paragraphs = vec![
        format!("`{}` {}.", record.tag, docs::escape(record.name.trim_end_matches('.'))),
        docs::escape(&record.description),
    ];
    let note = |note: &crate::layout::Note| {
        format!("`{}`: {}.", record.notation(note), note.dependency.name())
    };
    paragraphs.extend(record.notes.iter().map(note));
    docs::paragraphs(&paragraphs)
}

fn member_doc(member: &Member<'_>) -> String {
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
