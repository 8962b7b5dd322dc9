//! The guide to a message as one HTML page: its diagram, its structure, and then each segment.

mod context;
mod rows;
mod sections;
mod terms;

use std::sync::Arc;

use self::rows::paragraphs;
use self::sections::Section;
use self::terms::{Terms, status_word};
use super::diagram;
use super::words::{escape, heading};
use crate::layout::{Content, Demand, Field, Record};
use crate::rulebook::Rulebook;
use crate::sample::{DraftSegment, Drafter};

/// As many boxes as can be read side by side on a printed page.
const COLUMNS: usize = 8;

const STATUSES: &str = "M mandatory, R required, A advised, D dependent, O optional, C conditional. \
    What is not listed is not sent; an unused position before a value keeps its separator.";
const FORMATS: &str = "a letters, n digits, an both. n3 is exactly 3 of them, and an..35 up to 35.";
const PATTERNS: &str = "# is a digit, ? any character, and * any text.";

/// The two parts of the page that list the sections.
struct Page<'b> {
    structure: String,
    segments: String,
    /// Of the segments so far.
    count: usize,
    drafter: Drafter<'b>,
    has_decimal_comma: bool,
}

pub(super) fn html(book: &Rulebook, profile: Option<&str>) -> String {
    let sections = sections::of(book);
    let mut page = Page {
        structure: String::new(),
        segments: String::new(),
        count: 0,
        drafter: Drafter::new(book, book.lines.iter(), 0),
        has_decimal_comma: book.numbers.mark == Some(','),
    };
    sections.iter().for_each(|section| page.section(section, &[]));
    let Page { structure, segments, .. } = page;
    let body = sections.iter().filter(|section| section.steps[0].0 < book.listed.fields.len());
    let message = Record { fields: body.map(as_field).collect(), ..book.listed.clone() };
    let (diagram, title) = (diagram::bands(&message, COLUMNS), escape(&heading(&message)));
    let owner = profile.map_or(String::new(), |name| format!(": {}", escape(name)));
    let (style, boxes, legend) = (include_str!("page.css"), diagram::STYLE, legend(book));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title}{owner}</title>\n<style>\n{style}{boxes}\n</style>\n\
         <header>\n<p>Message implementation guide{owner}</p>\n<h1>{title}</h1>\n</header>\n\
         <dl>\n{legend}</dl>\n\
         <h2>Branching diagram</h2>\n{diagram}\
         <h2>Structure</h2>\n<table class=\"structure\">\n\
         <thead><tr><th>No.<th>Pos.<th>Tag<th>Status<th>Max.<th>Name</thead>\n{structure}</table>\n\
         <h2>Segments</h2>\n{segments}</html>\n"
    )
}

/// What holds throughout, and how the page is read.
fn legend(book: &Rulebook) -> String {
    let selectors = book.lines.iter().filter(|line| !line.selector.is_empty());
    let selectors: Vec<String> = selectors.map(|line| format!("{}.", line.condition)).collect();
    let mark = |mark| match mark {
        ',' => "The decimal mark is the comma.",
        _ => "The decimal mark is the point.",
    };
    let mut constraints = book.lines.iter().flat_map(|line| &line.constraints);
    let has_patterns = constraints.any(|(_, it)| matches!(it.demand, Demand::Like(_)));
    let general = [
        ("Numbers", book.numbers.mark.map(mark)),
        ("Zeros", book.numbers.shortest.then_some("Numbers have no needless zeros.")),
        ("Statuses", Some(STATUSES)),
        ("Formats", Some(FORMATS)),
        ("Patterns", has_patterns.then_some(PATTERNS)),
    ];
    let all = selectors.iter().map(|it| ("Applies", Some(it.as_str()))).chain(general);
    all.filter_map(|(term, text)| Some(format!("<dt>{term}<dd>{}\n", escape(text?)))).collect()
}

/// A section as the diagram takes it.
fn as_field(section: &Section<'_>) -> Field {
    let mut field = section.field.clone();
    field.usage = Some(section.terms.status);
    field.narrowed_max = Some(section.terms.max);
    field.guide_name = Some(section.terms.name.to_owned());
    field.qualifier = section.qualifier.clone();
    if let (Content::Record(group), false) = (&mut field.content, section.parts.is_empty()) {
        Arc::make_mut(group).fields = section.parts.iter().map(as_field).collect();
    }
    field
}

/// `NAD BY`.
fn label(section: &Section<'_>) -> String {
    let qualifier = section.qualifier.as_ref().map(|it| format!(" <i>{}</i>", escape(it)));
    format!("<b>{}</b>{}", escape(section.field.tag()), qualifier.unwrap_or_default())
}

impl<'b> Page<'b> {
    /// `groups` are those around the section, from the outermost on.
    fn section(&mut self, section: &Section<'b>, groups: &[&Section<'b>]) {
        let Section { field, terms: Terms { name, status, max, .. }, parts, .. } = section;
        // A trigger that has no name of its own goes by its group's.
        let opened = groups.last().filter(|group| std::ptr::eq(&group.parts[0], section));
        let name = opened.filter(|_| *name == field.title()).map_or(*name, |it| it.terms.name);
        let next = self.count + 1;
        let (class, number) =
            if parts.is_empty() { ("", next.to_string()) } else { ("group", String::new()) };
        self.structure += &format!(
            "<tr class=\"{class}\"><td>{number}<td>{}<td>{}{}<td>{status}<td>{max}\
             <td><a href=\"#s{next}\">{}</a>\n",
            escape(&field.position),
            "<span></span>".repeat(groups.len()),
            label(section),
            escape(name),
        );
        if parts.is_empty() {
            let on_group = opened.map(|group| paragraphs(&group.terms)).unwrap_or_default();
            return self.segment(section, name, groups, &on_group);
        }
        let groups = [groups, &[section]].concat();
        parts.iter().for_each(|part| self.section(part, &groups));
    }

    fn segment(
        &mut self,
        section: &Section<'b>,
        name: &str,
        groups: &[&Section<'b>],
        on_group: &str,
    ) {
        self.count += 1;
        let within = |group: &&Section<'_>| {
            let (Terms { name, status, max, .. }, label) = (&group.terms, label(group));
            format!(
                "<span class=\"within\">{label} {} <small>{status} {max}</small></span>\n",
                escape(name)
            )
        };
        let Section { terms, rows, steps, .. } = section;
        self.segments += &format!(
            "<section id=\"s{number}\">\n<header>\n{}\
             <h3>{number}. {} {} <small>{}, {}</small></h3>\n{on_group}{}</header>\n",
            groups.iter().map(within).collect::<String>(),
            label(section),
            escape(name),
            status_word(terms.status),
            if terms.max == 1 { "once".to_owned() } else { format!("up to {} times", terms.max) },
            paragraphs(terms),
            number = self.count,
        );
        if !rows.is_empty() {
            self.segments += &rows::table(rows);
            if let Some(example) = self.drafter.example(steps) {
                let text = escape(&self.as_sent(&example));
                self.segments += &format!("<p class=\"example\">Example <code>{text}</code></p>\n");
            }
        }
        self.segments += "</section>\n";
    }

    /// With the usual service characters.
    fn as_sent(&self, segment: &DraftSegment) -> String {
        let release = |text: String, sign| text.replace(sign, &format!("?{sign}"));
        let value = |value: &String| match self.has_decimal_comma && value.parse::<f64>().is_ok() {
            true => value.replace('.', ","),
            false => ['?', '+', ':', '\''].into_iter().fold(value.clone(), release),
        };
        let elements =
            segment.elements.iter().map(|it| joined(it.iter().map(value).collect(), ":"));
        joined([segment.tag.clone()].into_iter().chain(elements).collect(), "+") + "'"
    }
}

/// Without the separators of the empty parts at the end.
fn joined(mut parts: Vec<String>, separator: &str) -> String {
    while parts.pop_if(|last| last.is_empty()).is_some() {}
    parts.join(separator)
}
