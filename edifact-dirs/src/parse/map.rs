//! Map files, and the same notation for one column or one fixed value.

use std::sync::Arc;

use super::line::{LONGEST_ROW, Parsed};
use super::path::{EXPECTED, choice, failed_at, single_choice, texts};
use super::{Line, Rule};
use crate::diagnostic::{Origin, Report, printable};
use crate::model::map::{Form, MapField, Set, Several, Shape};
use crate::model::{Located, is_message_type};
use crate::text::Source;

const VERSION: &str = "1";
const DEEPEST: usize = 32;
const MOST_FIELDS: usize = 1000;

const WORDS: &str =
    "R, first, join \"TEXT\", send, number, text, date, time, datetime or timestamp";

/// What a map file says.
#[derive(Default)]
pub(crate) struct MapText {
    pub(crate) name: Option<String>,
    pub(crate) message: Option<Located<String>>,
    pub(crate) shape: Shape,
}

/// The shapes that further lines may add to, each with the indent of its lines.
struct Outline(Vec<(usize, Shape)>);

pub(crate) fn map(source: &Arc<Source>, report: &mut Report) -> MapText {
    let (mut map, mut outline, mut count) = (MapText::default(), Outline(Vec::new()), 0);
    for (index, line) in Line::all(source).into_iter().enumerate() {
        if line.text.len() > LONGEST_ROW {
            report.error(&line.origin_of(0..0), format!("a line has {LONGEST_ROW} bytes at most"));
            continue;
        }
        let parsed = line.try_parse(Rule::map_line);
        let parsed = parsed.map_err(|error| not_understood(line, failed_at(&error), report));
        let Some(item) = parsed.ok().and_then(|parsed| parsed.parts().next()) else { continue };
        let (origin, first) = (item.origin(), item.parts().next().map(|it| it.located()));
        match (item.rule(), first) {
            (Rule::map_title, _) if map.name.is_some() => {
                report.error(&origin, "a file holds one map")
            }
            (Rule::map_title, Some(name)) => map.name = Some(name.value),
            (Rule::map_version, Some(version)) if version.value != VERSION => {
                let message = format!("this program reads maps of version {VERSION}; update it");
                *report = Report::default();
                report.error(&version.origin, message);
                return map;
            }
            (Rule::map_message, _) if map.message.is_some() => {
                report.error(&origin, "a map is for one type of message");
            }
            (Rule::map_message, Some(name)) if !is_message_type(&name.value) => {
                report.error(&name.origin, "expected a type of message, such as INVOIC");
            }
            (Rule::map_message, name) => map.message = name,
            (Rule::map_set | Rule::map_field, _) if count == MOST_FIELDS => {
                report.error(&origin, format!("a map has {MOST_FIELDS} paths at most"));
                break;
            }
            (Rule::map_set | Rule::map_field, _) => {
                count += 1;
                let added =
                    outline.shape_at(line.indent()).and_then(|shape| add(&item, index + 1, shape));
                added.unwrap_or_else(|message| report.error(&origin, message));
            }
            _ => {}
        }
    }
    map.shape = outline.finish();
    if !report.has_errors() {
        let file = Origin::File(source.name.clone());
        if map.message.is_none() {
            report.error(&file, "a map needs a line such as `MESSAGE INVOIC`");
        } else if map.shape.fields.is_empty() {
            report.error(&file, "a map needs a field, such as `number BGM/1004`");
        }
    }
    map
}

impl Outline {
    /// The shape that a line with this indent belongs to.
    fn shape_at(&mut self, indent: usize) -> Result<&mut Shape, String> {
        match self.0.last() {
            None => self.0.push((indent, Shape::default())),
            Some((open, shape)) if indent > *open => {
                let parent = shape.fields.last().filter(|it| matches!(it.form, Form::Any));
                if parent.is_none_or(|it| matches!(it.several, Several::Joined(_))) {
                    return Err("this line is indented, but the one above is not a group's".into());
                } else if self.0.len() == DEEPEST {
                    return Err(format!("fields are nested {DEEPEST} deep at most"));
                }
                self.0.push((indent, Shape::default()));
            }
            Some(_) => {
                let level = self.0.iter().position(|(open, _)| *open == indent);
                self.close(level.ok_or("this line is not indented like any above it")? + 1);
            }
        }
        let last = self.0.len() - 1;
        Ok(&mut self.0[last].1)
    }

    fn close(&mut self, keep: usize) {
        while self.0.len() > keep {
            let inner = self.0.pop().map(|(_, shape)| shape).unwrap_or_default();
            let parent = self.0.last_mut().and_then(|(_, shape)| shape.fields.last_mut());
            parent
                .into_iter()
                .zip([inner])
                .for_each(|(parent, inner)| parent.form = Form::Nested(inner));
        }
    }

    fn finish(mut self) -> Shape {
        self.close(1);
        self.0.pop().map(|(_, shape)| shape).unwrap_or_default()
    }
}

fn add(item: &Parsed<'_>, line: usize, shape: &mut Shape) -> Result<(), String> {
    let Some(words) = item.part(Rule::column) else {
        shape.sets.push(Set { before: shape.fields.len(), ..set(item, texts(item).concat())? });
        return Ok(());
    };
    let name = texts(item).concat();
    if name.is_empty() {
        return Err("a field needs a name".to_owned());
    } else if shape.fields.iter().any(|field| field.name == name) {
        return Err(format!("the name `{name}` is used twice"));
    }
    shape.fields.push(MapField { line, ..field(name, &words)? });
    Ok(())
}

fn set(item: &Parsed<'_>, value: String) -> Result<Set, String> {
    let path = item.part(Rule::choice).filter(|_| !value.is_empty()).ok_or("the value is empty")?;
    Ok(Set { path: choice(&path), value, before: 0 })
}

fn field(name: String, column: &Parsed<'_>) -> Result<MapField, String> {
    let path = choice(&column.part(Rule::choice).ok_or("a field needs a path")?);
    let mut field = MapField {
        name,
        path,
        is_required: false,
        is_sent: false,
        line: 0,
        several: Several::Refused,
        form: Form::Any,
    };
    for word in column.parts() {
        match word.rule() {
            Rule::required => field.is_required = true,
            Rule::send => field.is_sent = true,
            Rule::each | Rule::first | Rule::join if field.several != Several::Refused => {
                return Err("a field takes only one of `each`, `first` and `join`".to_owned());
            }
            Rule::each => field.several = Several::Listed,
            Rule::first => field.several = Several::First,
            Rule::join => field.several = Several::Joined(unescaped(&texts(&word).concat())),
            Rule::value_form if !matches!(field.form, Form::Any) => {
                return Err(format!("a field has one type, and `{}` is its second", word.text()));
            }
            Rule::value_form => {
                field.form = match word.text() {
                    "number" => Form::Number,
                    "date" => Form::Date("civil::Date"),
                    "time" => Form::Date("civil::Time"),
                    "datetime" => Form::Date("civil::DateTime"),
                    "timestamp" => Form::Date("Timestamp"),
                    _ => Form::Text,
                }
            }
            _ => {}
        }
    }
    match (&field.several, &field.form) {
        (Several::Joined(_), Form::Number | Form::Date(_)) => Err("only text can be joined".into()),
        _ => Ok(field),
    }
}

/// A line cannot hold a line end, so `\n` stands for one.
fn unescaped(separator: &str) -> String {
    separator.replace("\\n", "\n")
}

fn not_understood(line: Line<'_>, at: usize, report: &mut Report) {
    // A word alone is a name that lacks its path.
    let at = if line.text.split_whitespace().count() == 1 { line.text.len() } else { at };
    let at = line.text.len() - line.text[at..].trim_start().len();
    let word = line.text[at..].split_whitespace().next().unwrap_or_default();
    let found = if word.is_empty() { "the end of the line".into() } else { format!("`{word}`") };
    let before: Vec<&str> = line.text[..at].split_whitespace().collect();
    let is_within_word = !line.text[..at].ends_with(char::is_whitespace);
    let expected = match before[..] {
        [] | ["MAP" | "VERSION" | "MESSAGE", ..] => {
            "a name and a path, or a line like `MAP invoice`, `MESSAGE INVOIC` or `VERSION 1`"
                .into()
        }
        ["SET", ..] => {
            "a line like `SET BGM/1001 = 380`, with a text in quotes if it has spaces".into()
        }
        [_] | [_, "each"] | [.., "|"] => format!("a path: {EXPECTED}"),
        [_, _] | [_, "each", _] if is_within_word => format!("a path: {EXPECTED}"),
        _ => WORDS.to_owned(),
    };
    report
        .error(&line.origin_of(at..at + word.len()), format!("found {found}, expected {expected}"));
}

/// Gives what `rule` finds in a text of one line.
fn in_text<T>(text: &str, rule: Rule, take: impl FnOnce(&Parsed<'_>) -> T) -> Option<T> {
    let source = Source::new("path", printable(text).as_bytes());
    Line::all(&source).first()?.parse(rule).map(|parsed| take(&parsed))
}

/// A path with the words that may follow it in a map file.
pub fn column(name: &str, text: &str) -> Result<MapField, String> {
    let read = |whole: &Parsed<'_>| Some(field(name.to_owned(), &whole.part(Rule::column)?));
    in_text(text, Rule::single_column, read).flatten().unwrap_or_else(|| {
        let path = text.split_whitespace().next().unwrap_or_default();
        if single_choice(path).is_ok() && !text.contains('|') {
            return Err(format!("`{}`: behind the path, expected {WORDS}", printable(text)));
        }
        Err(single_choice(text).err().unwrap_or_default())
    })
}

/// Reads `BGM/1001 = 380`. The value runs to the end, with or without quotes.
pub fn assignment(text: &str) -> Result<Set, String> {
    let read = |whole: &Parsed<'_>| {
        let rest = whole.part(Rule::rest).map(|rest| rest.text().to_owned());
        set(whole, rest.unwrap_or_else(|| texts(whole).concat()))
    };
    let read =
        in_text(text, Rule::single_assignment, read).filter(|_| !text.contains(char::is_control));
    read.unwrap_or_else(|| {
        Err(format!("`{}` is not a path and a value, such as `BGM/1001 = 380`", printable(text)))
    })
}
