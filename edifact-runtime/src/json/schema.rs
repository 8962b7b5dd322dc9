//! The JSON Schema (2020-12) of messages.

use serde_json::{Map as Object, Value, json};

use super::named::EXTRA;
use crate::spec::{ElementSpec, GroupSpec, Item, MessageSpec, SegmentSpec};

pub(super) const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

/// The schema of the lines that [`write_messages`](super::write_messages) writes for sound messages
/// of these specs. It has their fields, repeats and statuses, but not the formats of values.
pub fn message_schema(messages: &[&'static MessageSpec]) -> String {
    let mut segments = Segments::default();
    let mut header = |tag| {
        SegmentSpec::service(tag).map(|spec| json!({"anyOf": [segments.named(spec), positional()]}))
    };
    let [unb, uib, ung] = ["UNB", "UIB", "UNG"].map(&mut header);
    let bodies: Vec<Value> = messages.iter().map(|message| segments.group(&message.body)).collect();
    let titles: Vec<String> = messages.iter().map(|message| message.identifier.join(":")).collect();
    let by_position = json!({"type": "array", "items": positional()});
    let mut definitions: Object<String, Value> =
        segments.0.into_iter().map(|(_, name, it)| (name, it)).collect();
    definitions.extend(shared_definitions());
    let schema = json!({
        "$schema": DIALECT,
        "title": titles.join(", "),
        "type": "object",
        "properties": {
            "unb": unb,
            "uib": uib,
            "ung": ung,
            "reopens": {"enum": ["unb", "uib", "ung"]},
            "message": if let [only] = &bodies[..] { only.clone() } else { json!({"anyOf": bodies}) },
            "unplaced": {"type": "array", "items": {"allOf": [positional()], "required": ["at"]}},
            "segments": by_position,
        },
        "additionalProperties": false,
        "oneOf": [{"required": ["message"]}, {"required": ["segments"]}],
        "not": {"required": ["unb", "uib"]},
        "dependentRequired": {"unplaced": ["message"]},
        "$defs": definitions,
    });
    format!("{schema:#}\n")
}

/// Each segment that has been met, with the name and the schema of its definition.
#[derive(Default)]
struct Segments(Vec<(&'static SegmentSpec, String, Value)>);

impl Segments {
    fn group(&mut self, group: &GroupSpec) -> Value {
        let entries =
            group.entries.iter().filter(|entry| !matches!(entry.trigger.tag, "UNT" | "UIT"));
        let members = entries.map(|entry| {
            let one = entry.group.map(|inner| self.group(inner)).unwrap_or_else(|| self.named(entry.trigger));
            let least = u8::from(entry.mandatory);
            let many = |one| json!({"type": "array", "items": one, "minItems": least, "maxItems": entry.max});
            (entry.field, entry.mandatory, if entry.max > 1 { many(one) } else { one })
        });
        object(group.name, members)
    }

    fn named(&mut self, spec: &'static SegmentSpec) -> Value {
        if let Some((_, name, _)) = self.0.iter().find(|(known, ..)| std::ptr::eq(*known, spec)) {
            return reference(name);
        }
        // The mandatory components of the service segments differ between syntax versions.
        let has_statuses = SegmentSpec::service(spec.tag).is_none();
        let items = spec.items.iter().map(|item| {
            let one = occurrence(item, has_statuses);
            (
                item.field,
                item.mandatory,
                if item.max > 1 { with_gaps(one, item.max as usize) } else { one },
            )
        });
        let schema = object(spec.name, items.chain([(EXTRA, false, reference("extra"))]));
        let equals = self.0.iter().filter(|(known, ..)| known.tag == spec.tag).count();
        let name =
            if equals == 0 { spec.tag.to_owned() } else { format!("{}_{}", spec.tag, equals + 1) };
        self.0.push((spec, name.clone(), schema));
        reference(&name)
    }
}

fn occurrence(item: &Item, has_statuses: bool) -> Value {
    let value = |it: &ElementSpec| json!({"type": "string", "title": format!("{} {}, {}", it.tag, it.name, it.format)});
    let Some(composite) = item.composite else { return value(&item.components[0]) };
    let components = item.components.chunk_by(|a, b| a.field == b.field).map(|run| {
        let schema =
            if run.len() > 1 { with_gaps(value(&run[0]), run.len()) } else { value(&run[0]) };
        (run[0].field, has_statuses && run[0].mandatory, schema)
    });
    object(composite.name, components)
}

/// A list in which null keeps the place of what is omitted.
fn with_gaps(item: Value, most: usize) -> Value {
    json!({"type": "array", "items": {"anyOf": [item, {"type": "null"}]}, "maxItems": most})
}

/// An object of these members and no others. Each has its key, whether it is required, and its schema.
pub(super) fn object<'k>(
    title: &str,
    members: impl Iterator<Item = (&'k str, bool, Value)>,
) -> Value {
    let (mut properties, mut required) = (Object::new(), Vec::new());
    for (key, is_required, schema) in members {
        required.extend(is_required.then_some(key));
        properties.insert(key.to_owned(), schema);
    }
    json!({"title": title, "type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/$defs/{name}")})
}

fn positional() -> Value {
    reference("segment")
}

fn shared_definitions() -> [(String, Value); 2] {
    let (text, index) = (json!({"type": "string"}), json!({"type": "integer", "minimum": 0}));
    let texts = json!({"type": "array", "items": text});
    let occurrence = json!({"anyOf": [text, texts]});
    let repeats = object(
        "Repeats",
        [("repeats", true, json!({"type": "array", "items": occurrence}))].into_iter(),
    );
    let segment = [
        ("tag", true, text.clone()),
        ("elements", false, json!({"type": "array", "items": {"anyOf": [text, texts, repeats]}})),
        ("nesting", false, texts),
        ("object", false, json!({"type": "string", "contentEncoding": "base64"})),
        ("at", false, json!({"type": "integer", "minimum": 1})),
    ];
    let place = ["element", "occurrence", "component"].map(|key| (key, true, index.clone()));
    let extra = object("A value without a field", place.into_iter().chain([("value", true, text)]));
    [
        ("segment".to_owned(), object("A segment by position", segment.into_iter())),
        ("extra".to_owned(), json!({"type": "array", "items": extra})),
    ]
}
