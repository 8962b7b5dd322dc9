//! Specs back to layouts, for paths, and to lay a profile over a message that has a Rust type.

use std::collections::HashMap;
use std::sync::Arc;

use edifact_dirs::internal as layout;
use edifact_dirs::internal::{Code, Content, Dependency, Field, Identifier, Kind, Record};

use crate::spec::{CodeList, ElementSpec, GroupSpec, Item, MessageSpec, Node, Note, SegmentSpec};

/// The coded elements that have been raised, by the address of their list. Lists are long.
type Elements = HashMap<*const CodeList, Content>;

/// The table that paths are resolved in.
pub fn layout_of(node: Node) -> Record {
    match node {
        Node::Segment(spec) => segment(spec, &mut Elements::new()),
        Node::Group(spec) => {
            let tag = format!("SG{}", spec.number);
            group(spec, Kind::Group(spec.number), &tag, &mut Elements::new())
        }
        Node::Message(spec) => message(spec),
    }
}

pub(super) fn message(spec: &MessageSpec) -> Record {
    let [name, version, release, agency] = spec.identifier.map(str::to_owned);
    group(
        &spec.body,
        Kind::Message(Identifier { version, release, agency }),
        &name,
        &mut Elements::new(),
    )
}

fn group(spec: &GroupSpec, kind: Kind, tag: &str, known: &mut Elements) -> Record {
    let fields = spec.entries.iter().map(|entry| {
        let record = match entry.group {
            Some(inner) => group(inner, Kind::Group(inner.number), &entry.label(), known),
            None => segment(entry.trigger, known),
        };
        let content = Content::Record(Arc::new(record));
        Field {
            qualifier: entry.qualifier.map(str::to_owned),
            level: entry.level,
            ..Field::new(entry.position, entry.field, entry.mandatory, entry.max, content)
        }
    });
    record(Record::new(kind, tag, spec.name), fields, spec.notes)
}

fn segment(spec: &SegmentSpec, known: &mut Elements) -> Record {
    let field = |item: &Item| {
        Field::new(item.position, item.field, item.mandatory, item.max, content(item, known))
    };
    record(
        Record::new(Kind::Segment, spec.tag, spec.name),
        spec.items.iter().map(field),
        spec.notes,
    )
}

fn content(item: &Item, known: &mut Elements) -> Content {
    let Some(spec) = item.composite else { return element(&item.components[0], known) };
    let field =
        |it: &ElementSpec| Field::new(it.position, it.field, it.mandatory, 1, element(it, known));
    let blank = Record::new(Kind::Composite, spec.tag, spec.name);
    Content::Record(Arc::new(record(blank, spec.components.iter().map(field), spec.notes)))
}

fn element(spec: &ElementSpec, known: &mut Elements) -> Content {
    let Some(codes) = spec.codes else { return new_element(spec) };
    known.entry(codes).or_insert_with(|| new_element(spec)).clone()
}

fn new_element(spec: &ElementSpec) -> Content {
    let codes = spec.codes.into_iter().flat_map(|codes| codes.iter());
    Content::Element(Arc::new(layout::Element {
        tag: spec.tag.to_owned(),
        name: spec.name.to_owned(),
        description: String::new(),
        format: spec.format.to_string().parse().expect("both sides write formats alike"),
        codes: codes.map(|(value, name)| Code { value: value.into(), name: name.into() }).collect(),
        type_name: String::new(),
    }))
}

fn record(blank: Record, fields: impl Iterator<Item = Field>, notes: &[Note]) -> Record {
    let note = |note: &Note| {
        Some(layout::Note {
            dependency: Dependency::new(note.number)?,
            indices: note.indices.to_vec(),
        })
    };
    Record { fields: fields.collect(), notes: notes.iter().filter_map(note).collect(), ..blank }
}
