//! The table of one segment's data elements, as HTML.

use super::sections::Row;
use super::terms::Terms;
use crate::layout::{Content, Element};
use crate::view::words::escape;

/// A longer list of the directory's is referred to, and not printed.
const SHORT_LIST: usize = 12;

pub(super) fn table(rows: &[Row<'_>]) -> String {
    let head = "<thead><tr><th>Pos.<th>Tag<th>Name<th>Status<th>Format<th>Codes and rules</thead>";
    format!("<table>\n{head}\n{}</table>\n", rows.iter().map(row).collect::<String>())
}

/// The rules in words, and then the profile's remarks.
pub(super) fn paragraphs(terms: &Terms<'_>) -> String {
    let rules = terms.sentences.iter().map(|it| format!("<p class=\"must\">{}</p>", escape(it)));
    let remarks = terms.remarks.iter().map(|it| format!("<p class=\"remark\">{}</p>", escape(it)));
    rules.chain(remarks).collect()
}

fn row(Row { place, field, terms }: &Row<'_>) -> String {
    let element = place.element.unwrap_or(0) + 1;
    let (class, position) = match place.component {
        Some(component) => ("component", format!("{element}.{}", component + 1)),
        None if field.record().is_some() => ("composite", element.to_string()),
        None => ("", element.to_string()),
    };
    let format = match terms.format {
        // The rulebook has the service segments of version 4, whatever the interchange's is.
        Some(_) if field.tag() == "0017" => "n6; n8 in version 4".to_owned(),
        format => format.map(|format| format.to_string()).unwrap_or_default(),
    };
    let codes = match &field.content {
        Content::Element(element) => codes(element, terms),
        _ => String::new(),
    };
    let repeats = if terms.max > 1 { format!(" ×{}", terms.max) } else { String::new() };
    format!(
        "<tr class=\"{class}\"><td>{position}<td>{}<td>{}<td>{}{repeats}<td>{format}<td>{codes}{}\n",
        escape(field.tag()),
        escape(terms.name),
        terms.status,
        paragraphs(terms),
    )
}

fn codes(element: &Element, terms: &Terms<'_>) -> String {
    let listed = if terms.is_open { &[][..] } else { &element.codes[..] };
    let but = match &terms.excluded[..] {
        [] => String::new(),
        codes => format!(" but {}", Vec::from_iter(codes.iter().map(|it| it.as_str())).join(", ")),
    };
    let (lead, mut shown) = match &terms.only {
        Some(only) => (String::new(), only.clone()),
        None if listed.len() > SHORT_LIST => {
            let end = if terms.added.is_empty() { "." } else { ", or:" };
            (format!("Any code of list {}{but}{end}", element.tag), terms.added.clone())
        }
        None if listed.is_empty() && !but.is_empty() => {
            (format!("Anything{but}."), terms.added.clone())
        }
        None => {
            let listed = listed.iter().map(|code| &code.value);
            (String::new(), listed.chain(terms.added.iter().copied()).collect())
        }
    };
    shown.retain(|code| !terms.excluded.contains(code));
    let list: String = shown.iter().map(|code| meaning(code, element, terms)).collect();
    within("p", &escape(&lead)) + &within("dl", &list)
}

fn meaning(code: &str, element: &Element, terms: &Terms<'_>) -> String {
    let listed = || element.codes.iter().find(|it| it.value == code).map_or("", |it| &it.name);
    let (name, remark) = terms.meanings.get(code).copied().unwrap_or_else(|| (listed(), ""));
    format!("<dt>{}<dd>{} {}", escape(code), escape(name), within("i", &escape(remark)))
}

/// An element of HTML, unless it would be empty.
fn within(tag: &str, html: &str) -> String {
    if html.is_empty() { String::new() } else { format!("<{tag}>{html}</{tag}>") }
}
