//! The model as JSON.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::model::{Element, Row, Structures, Table, Tables};

pub(super) fn tables(tables: &Tables) -> Value {
    let mut all = structures(&tables.batch);
    let usable = tables.elements.iter().filter(|(_, entry)| entry.format.is_some());
    all["elements"] = usable.map(|(tag, entry)| (tag.clone(), element(entry))).collect();
    all["interactive"] = structures(&tables.interactive);
    all
}

fn by_tag<T>(entries: &BTreeMap<String, T>, convert: impl Fn(&T) -> Value) -> Value {
    entries.iter().map(|(tag, entry)| (tag.clone(), convert(entry))).collect()
}

fn element(element: &Element) -> Value {
    let codes: Value =
        element.codes.iter().map(|code| (code.value.clone(), json!(code.name))).collect();
    json!({"name": element.name, "repr": element.format.map(|format| format.to_string()), "codes": codes})
}

fn structures(structures: &Structures) -> Value {
    json!({
        "composites": by_tag(&structures.composites, |t| table(t, "components", component)),
        "segments": by_tag(&structures.segments, |t| table(t, "elements", entry)),
        "messages": by_tag(&structures.messages, |m| table(&m.table, "entries", entry)),
    })
}

fn table(table: &Table, key: &str, row: fn(&Row) -> Value) -> Value {
    let notes: Vec<String> = table.notes.iter().map(ToString::to_string).collect();
    json!({"name": table.name, "notes": notes, key: table.rows.iter().map(row).collect::<Value>()})
}

fn status(row: &Row) -> &'static str {
    if row.mandatory.value { "M" } else { "C" }
}

fn component(row: &Row) -> Value {
    json!({"position": row.position.value, "tag": row.tag.value, "status": status(row)})
}

fn entry(row: &Row) -> Value {
    let mut value =
        json!({"position": row.position.value, "status": status(row), "max": row.max.value});
    match row.group_number() {
        Some(number) => {
            value["group"] = number.into();
            value["entries"] = row.children.iter().map(entry).collect();
        }
        None => value["tag"] = row.tag.value.as_str().into(),
    }
    value
}
