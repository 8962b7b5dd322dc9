//! One entry as a table.

use super::words::{notes, status};
use crate::layout::{Content, Element, Kind, Record};

const WIDTH: usize = 88;
const NAME_WIDTH: usize = 64;

pub(super) fn element(element: &Element) -> Vec<String> {
    let mut lines = heading(
        &format!("{}  {}, {}", element.tag, element.name, element.format),
        &element.description,
    );
    let width = element.codes.iter().map(|code| code.value.len()).max().unwrap_or(0);
    lines.extend(element.codes.iter().map(|code| format!("{:width$}  {}", code.value, code.name)));
    lines.pop_if(|last| last.is_empty());
    lines
}

pub(super) fn record(record: &Record) -> Vec<String> {
    let mut lines = heading(&format!("{}  {}", record.tag, record.name), &record.description);
    let mut remarks = Vec::new();
    rows(record, 0, &mut lines, &mut remarks);
    lines.extend((!remarks.is_empty()).then(String::new).into_iter().chain(remarks));
    lines
}

fn heading(title: &str, description: &str) -> Vec<String> {
    let mut lines = vec![title.to_owned()];
    for (index, word) in description.split_whitespace().enumerate() {
        match lines.last_mut().filter(|line| index > 0 && line.len() + word.len() < WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines.push(String::new());
    lines
}

fn rows(record: &Record, depth: usize, lines: &mut Vec<String>, remarks: &mut Vec<String>) {
    let is_inner_composite = record.kind == Kind::Composite && depth > 0;
    remarks.extend(
        notes(record).map(|note| {
            if is_inner_composite { format!("In {}, {note}", record.tag) } else { note }
        }),
    );
    for (index, field) in record.fields.iter().enumerate() {
        if field.is_further() && record.fields[index - 1].is_further() {
            continue;
        }
        let position = if is_inner_composite { "" } else { &field.position };
        let indent = if is_inner_composite { "  " } else { "│ " }.repeat(depth);
        let label = format!("{position:5} {indent}{:4} {}", field.tag(), field.title());
        let max = match record.kind {
            Kind::Composite if field.is_further() => record.run_length(index).to_string(),
            Kind::Composite => String::new(),
            _ => field.max.to_string(),
        };
        let format = match &field.content {
            Content::Element(element) if element.codes.is_empty() => element.format.to_string(),
            Content::Element(element) => {
                format!("{:8} {} codes", element.format.to_string(), element.codes.len())
            }
            _ => String::new(),
        };
        lines.push(format!("{label:NAME_WIDTH$} {} {max:3} {format}", status(field)));
        if let Some(inner) = field.record().filter(|inner| inner.kind != Kind::Segment) {
            rows(inner, depth + 1, lines, remarks);
        }
    }
}
