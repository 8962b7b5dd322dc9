//! Layouts to specs at run time: what the emitter does for the compiler.
//!
//! Specs are `'static`, so these are leaked. Each is remembered, so that loading the same
//! definition again costs no more memory.

mod constraints;
mod leak;

use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use edifact_dirs::internal as layout;
use edifact_dirs::internal::{Content, Kind, Record};
use foldhash::HashMap;

use self::constraints::{constraints, notes, tests};
use self::leak::{leak, slice, text};
use crate::spec::{
    CodeList, CompositeSpec, ElementSpec, Entry, GroupSpec, Item, MessageSpec, Node, ProfileSpec,
    SegmentSpec,
};

#[derive(Default)]
struct Lowered {
    elements: HashMap<Arc<layout::Element>, &'static ElementSpec>,
    composites: HashMap<Arc<Record>, &'static CompositeSpec>,
    segments: HashMap<Arc<Record>, &'static SegmentSpec>,
    messages: HashMap<Record, &'static MessageSpec>,
    profiles: HashMap<layout::Envelope, &'static ProfileSpec>,
}

fn lowered() -> MutexGuard<'static, Lowered> {
    static LOWERED: LazyLock<Mutex<Lowered>> = LazyLock::new(Mutex::default);
    LOWERED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn message(record: Record) -> &'static MessageSpec {
    let mut lowered = lowered();
    if let Some(spec) = lowered.messages.get(&record) {
        return spec;
    }
    let id = if let Kind::Message(identifier) = &record.kind {
        identifier.clone()
    } else {
        layout::Identifier::default()
    };
    let identifier = [&record.tag, &id.version, &id.release, &id.agency].map(|part| text(part));
    let spec = leak(MessageSpec::new(identifier, lowered.group(&record)));
    lowered.messages.insert(record, spec);
    spec
}

pub(super) fn profile(envelope: &layout::Envelope) -> &'static ProfileSpec {
    lowered().profiles.entry(envelope.clone()).or_insert_with(|| {
        let segments =
            slice(envelope.segments.iter().map(|(tag, list)| (text(tag), constraints(list))));
        let layout::Numbers { mark, shortest } = envelope.numbers;
        let spec = ProfileSpec::new(text(&envelope.name), mark, shortest, segments);
        let spec = ProfileSpec {
            selector: tests(&envelope.selector),
            replies_to_each_message: envelope.replies_to_each_message,
            ..spec
        };
        leak(envelope.reply.iter().fold(spec, |spec, reply| spec.replying(text(reply))))
    })
}

impl Lowered {
    fn group(&mut self, record: &Record) -> GroupSpec {
        let entries = slice(record.fields.iter().filter_map(|field| {
            let node = match field.group() {
                Some(group) => Node::Group(leak(self.group(group))),
                None => Node::Segment(self.segment(field.record()?)),
            };
            let entry = Entry::new(
                text(&field.position),
                text(&field.name),
                field.mandatory,
                field.max,
                node,
            );
            let entry = field.qualifier.iter().fold(entry, |entry, it| entry.qualified(text(it)));
            let entry = field.level.into_iter().fold(entry, Entry::at_level);
            Some(entry.constrained(constraints(&field.constraints)))
        }));
        let number = if let Kind::Group(number) = record.kind { number } else { 0 };
        GroupSpec::new(number, text(&record.name), entries, notes(&record.notes))
            .constrained(constraints(&record.constraints))
    }

    fn segment(&mut self, record: &Arc<Record>) -> &'static SegmentSpec {
        if let Some(spec) = self.segments.get(record) {
            return spec;
        }
        let items = slice(record.fields.iter().filter_map(|field| {
            let (position, name) = (text(&field.position), text(&field.name));
            Some(match &field.content {
                Content::Element(element) => {
                    Item::simple(position, name, field.mandatory, field.max, self.element(element))
                }
                _ => Item::composite(
                    position,
                    name,
                    field.mandatory,
                    field.max,
                    self.composite(field.record()?),
                ),
            })
        }));
        let spec = leak(SegmentSpec::new(
            text(&record.tag),
            text(&record.name),
            items,
            notes(&record.notes),
        ));
        self.segments.entry(record.clone()).or_insert(spec)
    }

    fn composite(&mut self, record: &Arc<Record>) -> &'static CompositeSpec {
        if let Some(spec) = self.composites.get(record) {
            return spec;
        }
        let components = slice(record.fields.iter().filter_map(|field| {
            let Content::Element(element) = &field.content else { return None };
            Some(self.element(element).at(
                text(&field.position),
                text(&field.name),
                field.mandatory,
            ))
        }));
        let spec = leak(CompositeSpec::new(
            text(&record.tag),
            text(&record.name),
            components,
            notes(&record.notes),
        ));
        self.composites.entry(record.clone()).or_insert(spec)
    }

    fn element(&mut self, element: &Arc<layout::Element>) -> &'static ElementSpec {
        self.elements.entry(element.clone()).or_insert_with(|| {
            let spec = ElementSpec::new(
                text(&element.tag),
                text(&element.name),
                &element.format.to_string(),
            );
            leak(if element.codes.is_empty() {
                spec
            } else {
                spec.coded(leak(CodeList::new(element.code_lines().leak())))
            })
        })
    }
}
