//! Maps that are read at run time.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use edifact_core::internal::layout_of;
use edifact_dirs::internal::{
    self as written, Binder, BoundShape, Form, Identifier, Kind, MapField, MapFile, Record,
};

use super::plan::Plan;
use super::shape::{Field, Set, Shape};
use super::write::Layout;
use crate::route::Route;
use crate::spec::{MessageSpec, Node};
use crate::{Error, Finding, Rule, printable};

/// A set of named paths: a map file, or the columns of a selection. Its paths are resolved once for
/// each type and release, also among its clones.
#[derive(Clone, Debug)]
pub struct Map {
    name: String,
    pub(crate) shape: Arc<written::Shape>,
    pub(super) purpose: Purpose,
    /// By the address of the spec, or 0 for messages without one.
    resolved: Arc<Mutex<HashMap<usize, Option<Resolved>>>>,
}

/// A map in one table, laid out for reading.
#[derive(Clone, Debug)]
pub(super) struct Resolved {
    pub(super) plan: Arc<Plan>,
    /// Why some of its paths do not work there.
    pub(super) misses: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Purpose {
    /// A map file, for this type of message.
    Message(String),
    /// Rows from these types, or from any. With `each`, they are those of the only field.
    Rows { types: Vec<String>, has_each: bool },
}

impl Map {
    /// Opens a map file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::of_file(MapFile::open(path.as_ref())?))
    }

    /// Reads the text of a map file. `name` stands for the file in errors.
    pub fn parse(name: &str, text: impl AsRef<[u8]>) -> Result<Self, Error> {
        Ok(Self::of_file(MapFile::parse(name, text.as_ref())?))
    }

    fn of_file(MapFile { name, message, shape }: MapFile) -> Self {
        Self {
            name,
            shape: shape.into(),
            purpose: Purpose::Message(message.value),
            resolved: Arc::default(),
        }
    }

    /// A row for each message of any type, or for each occurrence of `each`, to which the columns
    /// are then relative. A column is a name and a path, which may be followed by the same words
    /// as in a map file, such as `first`.
    pub fn select(
        each: Option<&str>,
        columns: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self, Error> {
        let mut shape = written::Shape::default();
        for (name, path) in columns {
            let name = name.as_ref();
            if shape.fields.iter().any(|field| field.name == name) {
                return Err(Error::other(format!("two columns are named `{}`", printable(name))));
            }
            shape.fields.push(written::column(name, path.as_ref()).map_err(Error::other)?);
        }
        if shape.fields.is_empty() {
            return Err(Error::other("a selection needs a column"));
        }
        if let Some(each) = each {
            let (path, several) =
                (written::parse_path(each).map_err(Error::other)?, written::Several::Listed);
            let rows = MapField {
                name: "each".into(),
                path,
                is_required: false,
                is_sent: false,
                line: 0,
                several,
                form: Form::Nested(shape),
            };
            shape = written::Shape { fields: vec![rows], sets: Vec::new() };
        }
        let purpose = Purpose::Rows { types: Vec::new(), has_each: each.is_some() };
        Ok(Self { name: String::new(), shape: shape.into(), purpose, resolved: Arc::default() })
    }

    /// Makes a selection skip all but these types of message, without a finding. A map file
    /// names its type itself.
    #[must_use]
    pub fn only(mut self, messages: impl IntoIterator<Item: AsRef<str>>) -> Self {
        if let Purpose::Rows { types, .. } = &mut self.purpose {
            types.extend(messages.into_iter().map(|name| name.as_ref().to_uppercase()));
        }
        self
    }

    /// The name that a map file gives itself.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of message that a map file is for.
    pub fn message(&self) -> Option<&str> {
        if let Purpose::Message(name) = &self.purpose { Some(name) } else { None }
    }

    /// Why it cannot write this type of message: a path that does not work there, or fields that
    /// leave open where a value belongs. The second kind does not hinder reading.
    pub fn check(&self, spec: &'static MessageSpec) -> Vec<Finding> {
        self.layout(spec).map_or_else(|refusals| refusals, |layout| layout.unwritable_fields())
    }

    pub(crate) fn layout(&self, spec: &'static MessageSpec) -> Result<Layout, Vec<Finding>> {
        let (shape, misses) = self.bind(&layout_of(Node::Message(spec)));
        if !misses.is_empty() {
            return Err(misses.into_iter().map(|it| Finding::new(Rule::InvalidPath, it)).collect());
        }
        let layout = Layout::new(&shape, spec);
        Some(layout.refusals()).filter(|it| !it.is_empty()).map_or(Ok(layout), Err)
    }

    /// Without a spec, this is `None` unless all paths lead into headers.
    pub(super) fn resolved(&self, spec: Option<&'static MessageSpec>) -> Option<Resolved> {
        let resolve = || {
            let only_headers = || Record::new(Kind::Message(Identifier::default()), "", "");
            let (mut shape, misses) =
                self.bind(&spec.map_or_else(only_headers, |it| layout_of(Node::Message(it))));
            spec.iter().for_each(|spec| shape.choose_among_repeats(&spec.body, &[]));
            // Without a table, an alternative such as `none` would hide values that are there.
            let is_usable =
                spec.is_some() || shape.fields.iter().all(|field| !field.routes.is_empty());
            is_usable.then(|| Resolved {
                plan: Plan::new(&shape, spec.map(|it| &it.body)).into(),
                misses,
            })
        };
        let mut known = self.resolved.lock().unwrap_or_else(PoisonError::into_inner);
        known
            .entry(spec.map_or(0, |spec| std::ptr::from_ref(spec).addr()))
            .or_insert_with(resolve)
            .clone()
    }

    /// The map in one table, and why some of its paths do not work there.
    fn bind(&self, table: &Record) -> (Shape, Vec<String>) {
        let mut misses = Vec::new();
        let bound = Binder::new(table).shape(&self.shape, &mut misses);
        (lower(&self.shape, &bound), misses.iter().map(|miss| printable(&miss.message)).collect())
    }
}

fn lower(shape: &written::Shape, bound: &BoundShape) -> Shape {
    let fields = shape.fields.iter().zip(&bound.fields).map(|(field, bound)| {
        let lowered = Field {
            routes: bound.routes.iter().map(Route::of).collect(),
            is_required: field.is_required,
            is_number: matches!(field.form, Form::Number),
            is_text: matches!(field.form, Form::Text),
            is_sent: field.is_sent,
            line: field.line as u64,
            inner: field
                .inner()
                .map(|shape| bound.inner.as_ref().map(|it| lower(shape, it)).unwrap_or_default()),
            ..Field::new(&field.name, &field.path.to_string())
        };
        match &field.several {
            written::Several::Refused => lowered,
            written::Several::Listed => lowered.list(),
            written::Several::First => lowered.first(),
            written::Several::Joined(separator) => lowered.join(separator),
        }
    });
    let sets = shape.sets.iter().zip(&bound.sets).map(|(set, routes)| Set {
        routes: routes.iter().map(Route::of).collect(),
        value: set.value.as_str().into(),
        before: set.before,
    });
    Shape { fields: fields.collect(), sets: sets.collect() }
}
