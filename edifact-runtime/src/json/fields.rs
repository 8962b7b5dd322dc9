//! A JSON object as the values of a map's fields.

use std::fmt;
use std::ops::Range;

use crate::map::write::{Column, Datum, Fields, Layout};
use crate::typed::serde_support::Tree;
use crate::{Finding, Rule, Text};

/// Takes the object apart as it goes, so that a large message is not held twice.
pub(super) fn fields(object: Tree, layout: &Layout) -> Result<Fields, Vec<Finding>> {
    let mut reading = Reading { layout, faults: Vec::new() };
    let fields = reading.fields(object, layout.top.clone(), &Path::Top);
    if reading.faults.is_empty() { Ok(fields) } else { Err(reading.faults) }
}

struct Reading<'l> {
    layout: &'l Layout,
    faults: Vec<Finding>,
}

/// A JSON path, which is spelt out only for a fault.
enum Path<'p> {
    Top,
    Key(&'p Path<'p>, &'p str),
    Item(&'p Path<'p>, usize),
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Top => f.write_str("$"),
            Self::Key(parent, key) => write!(f, "{parent}.{key}"),
            Self::Item(parent, index) => write!(f, "{parent}[{index}]"),
        }
    }
}

impl Reading<'_> {
    fn refuse<T>(&mut self, path: &Path<'_>, message: impl Into<String>) -> Option<T> {
        self.faults
            .push(Finding::new(Rule::InvalidValue, message.into()).about("", &path.to_string()));
        None
    }

    fn fields(&mut self, object: Tree, columns: Range<usize>, path: &Path<'_>) -> Fields {
        let Tree::Map(entries) = object else {
            return self.refuse(path, "expected an object").unwrap_or_default();
        };
        let (columns, mut fields) =
            (&self.layout.columns[columns], Vec::with_capacity(entries.len()));
        for (key, value) in entries {
            let path = Path::Key(path, &key);
            let field = match columns.iter().position(|column| column.field.name == key) {
                Some(index) => {
                    self.field(value, &columns[index], &path).map(|datum| (index, datum))
                }
                None => {
                    let known: Vec<&str> =
                        columns.iter().map(|it| it.field.name.as_str()).collect();
                    self.refuse(
                        &path,
                        format!("there is no such field; expected one of {}", known.join(", ")),
                    )
                }
            };
            fields.extend(field);
        }
        fields.sort_unstable_by_key(|(index, _)| *index);
        Fields(fields)
    }

    fn field(&mut self, value: Tree, column: &Column, path: &Path<'_>) -> Option<Datum> {
        match value {
            Tree::Null => None,
            _ if !column.is_list() => self.item(value, column, path),
            Tree::List(items) if items.is_empty() => None,
            Tree::List(items) if items.contains(&Tree::Null) => {
                self.refuse(path, "a list holds no null")
            }
            Tree::List(items) => {
                let item = |(index, item)| self.item(item, column, &Path::Item(path, index));
                Some(Datum::List(items.into_iter().enumerate().filter_map(item).collect()))
            }
            _ => self.refuse(path, "expected a list"),
        }
    }

    fn item(&mut self, value: Tree, column: &Column, path: &Path<'_>) -> Option<Datum> {
        match (value, column.inner.clone()) {
            (object, Some(inner)) => Some(Datum::Row(self.fields(object, inner, path))),
            (Tree::Text(text), None) => Some(datum(text, column)),
            // A release that lacks the path takes no value, whatever its keys are.
            _ if column.field.routes.is_empty() => Some(Datum::Row(Fields::new())),
            _ => self.refuse(path, "expected a string"),
        }
    }
}

fn datum(text: Text, column: &Column) -> Datum {
    let is_date = column.field.routes.first().is_some_and(|it| it.cells.components.is_none());
    if is_date { Datum::of_iso(text.trim_end_matches(' ')) } else { Datum::Text(text) }
}
