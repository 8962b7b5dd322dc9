//! Findings and faults as text. It is always styled; whoever prints it strips that where needed.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use edifact_dirs::Diagnostic;
use edifact_runtime::Finding;
pub(crate) use edifact_runtime::printable;

/// Writes to standard error, where a failure has nobody to be told to.
pub(crate) fn warn(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn rendered(group: Group<'_>) -> String {
    Renderer::styled().term_width(200).render(&[group]) + "\n"
}

pub(crate) fn error(message: &str) -> String {
    rendered(Group::with_title(Level::ERROR.primary_title(printable(message))))
}

pub(crate) fn note(message: &str) -> String {
    rendered(Group::with_title(Level::NOTE.primary_title(printable(message))))
}

/// A source line with its fault underlined.
struct Source<'a> {
    line: usize,
    column: usize,
    text: &'a str,
    span: Range<usize>,
}

fn annotated(
    title: annotate_snippets::Title<'_>,
    file: &str,
    source: Option<Source<'_>>,
    label: Option<&str>,
) -> String {
    let file = printable(file);
    let origin = Origin::path(&file);
    let Some(Source { line, column, text, span }) = source else {
        return rendered(title.element(origin)) + "\n";
    };
    let origin = if line > 0 { origin.line(line).char_column(column) } else { origin };
    if text.is_empty() {
        let place = label.map(|label| Level::NOTE.message(format!("at {label}")));
        return rendered(title.element(origin).elements(place)) + "\n";
    }
    // The renderer counts columns in the excerpt, which may be only a window on the line.
    let counted = format!("{file}:{line}:{}", text[..span.start].chars().count() + 1);
    let snippet = Snippet::source(text)
        .path(&file)
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(span).label(label));
    rendered(title.element(snippet)).replacen(&counted, &format!("{file}:{line}:{column}"), 1)
        + "\n"
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let line = diagnostic
        .source_line()
        .map(|(text, span)| (text.replace(|c: char| c.is_ascii_control() && c != '\t', " "), span));
    let source = diagnostic
        .position()
        .zip(line.as_ref())
        .map(|((line, column), (text, span))| Source { line, column, text, span: span.clone() });
    annotated(level.primary_title(printable(diagnostic.message())), diagnostic.file(), source, None)
}

/// The first of `count` findings that say the same.
pub(crate) fn for_people(finding: &Finding, count: u64, file: &str) -> String {
    let level = if finding.is_error() { Level::ERROR } else { Level::WARNING };
    let (text, span) = finding.excerpt();
    let source =
        Source { line: finding.line() as usize, column: finding.column() as usize, text, span };
    let times = if count > 1 { format!(" ({count} times, first here)") } else { String::new() };
    annotated(
        level.primary_title(format!("{}{times}", finding.message())).id(finding.rule().name()),
        file,
        Some(source),
        finding.path(),
    )
}

pub(crate) fn as_json(finding: &Finding, file: &str) -> String {
    let mut line = Vec::with_capacity(512);
    let text = |key: &str, text: &str, line: &mut Vec<u8>| {
        line.extend_from_slice(key.as_bytes());
        _ = serde_json::to_writer(line, text);
    };
    text(r#"{"file":"#, file, &mut line);
    text(r#","severity":"#, if finding.is_error() { "error" } else { "warning" }, &mut line);
    text(r#","rule":"#, finding.rule().name(), &mut line);
    text(r#","message":"#, finding.message(), &mut line);
    let place = [finding.offset(), finding.line(), finding.column()];
    for (key, number) in [r#","offset":"#, r#","line":"#, r#","column":"#].into_iter().zip(place) {
        line.extend_from_slice(key.as_bytes());
        _ = serde_json::to_writer(&mut line, &number);
    }
    for (key, value) in [(r#","segment":"#, finding.segment()), (r#","path":"#, finding.path())] {
        value.into_iter().for_each(|value| text(key, value, &mut line));
    }
    line.extend_from_slice(b"}\n");
    String::from_utf8(line).unwrap_or_default()
}
