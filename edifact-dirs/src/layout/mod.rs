//! Checked tables, linked into trees and named. The emitter and the run-time loader both start
//! here, which is why generated and loaded specs agree.

mod constraint;
mod link;
pub(crate) mod naming;
mod note;

use std::sync::Arc;

pub(crate) use constraint::Total;
pub use constraint::{Constraint, Demand, Envelope, Target, Test};
pub(crate) use link::Linker;
pub use link::notes_of;
pub use note::Note;

use crate::model::{Code, Format, Identifier};

/// A simple data element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    /// Such as `3035`.
    pub tag: String,
    /// In sentence case.
    pub name: String,
    /// What the table says of it.
    pub description: String,
    /// Its representation.
    pub format: Format,
    /// Empty if it has no code list.
    pub codes: Arc<[Code]>,
    /// The name of its code type.
    pub type_name: String,
}

impl Element {
    /// The codes as the runtime keeps them: a line for each, with a tab before its name.
    pub fn code_lines(&self) -> String {
        self.codes.iter().flat_map(|code| [&code.value, "\t", &code.name, "\n"]).collect()
    }
}

/// Leaves out the codes, which a message reaches hundreds of times over.
impl std::hash::Hash for Element {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.tag, self.codes.len()).hash(state);
    }
}

/// What a [`Record`] describes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A composite data element.
    Composite,
    /// A segment.
    Segment,
    /// A segment group with its number; 0 for a derived one that gives none.
    Group(u32),
    /// A message.
    Message(Identifier),
}

impl Kind {
    /// Whether its fields are data elements, and not segments or groups.
    pub fn holds_values(&self) -> bool {
        matches!(self, Self::Composite | Self::Segment)
    }
}

/// Where a generated type lives.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Home {
    /// The generated module itself.
    Root,
    /// A submodule of it.
    Module(String),
    /// The runtime's service segments of this syntax version.
    Service(u8),
}

/// Anything that becomes a struct.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Record {
    /// What it is.
    pub kind: Kind,
    /// `C082`, `NAD`, `SG2` or `INVOIC`.
    pub tag: String,
    /// In sentence case.
    pub name: String,
    /// What the table says of it.
    pub description: String,
    /// The name of its struct.
    pub type_name: String,
    /// The module of its struct.
    pub home: Home,
    /// One for each row.
    pub fields: Vec<Field>,
    /// The dependency notes on those.
    pub notes: Vec<Note>,
    /// What a profile checks as an occurrence of a group or message opens and closes; or what it
    /// always asks of the values of a segment that it has reshaped.
    pub constraints: Vec<Constraint>,
    /// Whether a profile has given it a type of its own.
    pub is_reshaped: bool,
}

impl Record {
    /// One of its notes as it is written, such as `D2(010, 060)`.
    pub(crate) fn notation(&self, note: &Note) -> String {
        let positions: Vec<_> = note.indices.iter().map(|i| &*self.fields[*i].position).collect();
        format!("D{}({})", note.dependency.number(), positions.join(", "))
    }

    /// A record without fields, named after its tag.
    pub fn new(kind: Kind, tag: &str, name: &str) -> Self {
        Self {
            kind,
            tag: tag.to_owned(),
            name: name.to_owned(),
            description: String::new(),
            type_name: String::new(),
            home: Home::Root,
            fields: Vec::new(),
            notes: Vec::new(),
            constraints: Vec::new(),
            is_reshaped: false,
        }
    }

    /// The group, segment or composite at some indices below it.
    pub(crate) fn at(&self, indices: &[usize]) -> &Self {
        indices
            .iter()
            .fold(self, |level, index| level.fields[*index].record().map_or(level, |it| it))
    }

    /// The simple data elements and the components of a segment.
    pub(crate) fn values(&self) -> impl Iterator<Item = (Target, &Field)> {
        self.fields.iter().enumerate().flat_map(|(element, field)| {
            let parts = field.record().map_or(std::slice::from_ref(field), |it| &it.fields);
            let place = move |index| Target::new(element, field.record().map(|_| index));
            parts.iter().enumerate().map(move |(index, part)| (place(index), part))
        })
    }

    /// How many components from `index` on are the same element, and so one collection.
    pub fn run_length(&self, index: usize) -> usize {
        let name = &self.fields[index].name;
        self.fields[index..].iter().take_while(|field| field.name == *name).count()
    }
}

/// One position in a [`Record`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    /// As the table prints it.
    pub position: String,
    /// The name in Rust and in JSON.
    pub name: String,
    /// Status M.
    pub mandatory: bool,
    /// The maximum number of occurrences.
    pub max: u32,
    /// What stands there.
    pub content: Content,
    /// The status that a profile gives it in all cases: R, A, D, O, N or X.
    pub usage: Option<char>,
    /// The maximum that a profile gives it in all cases.
    pub narrowed_max: Option<u32>,
    /// What a profile asks of a segment at this position.
    pub constraints: Vec<Constraint>,
    /// The first value by which a derived field picks its segment or group.
    pub qualifier: Option<String>,
    /// For a variant in a profile, the tests that pick it. Its `qualifier` then only describes them.
    pub selector: Vec<Test>,
    /// What a profile calls it.
    pub guide_name: Option<String>,
    /// The level of a segment that is sent without its parents (ISO 9735:1988, 9.1).
    pub level: Option<u8>,
}

impl Field {
    /// A field that no profile has touched.
    pub fn new(position: &str, name: &str, mandatory: bool, max: u32, content: Content) -> Self {
        Self {
            position: position.to_owned(),
            name: name.to_owned(),
            mandatory,
            max,
            content,
            usage: None,
            narrowed_max: None,
            constraints: Vec::new(),
            qualifier: None,
            selector: Vec::new(),
            guide_name: None,
            level: None,
        }
    }

    /// Whether the directory or a profile wants it in all cases.
    pub(crate) fn is_required(&self) -> bool {
        self.mandatory || self.usage == Some('R')
    }

    /// The tag of what stands here.
    pub fn tag(&self) -> &str {
        match &self.content {
            Content::Element(element) => &element.tag,
            Content::Record(record) => &record.tag,
            Content::Foreign(_) => "",
        }
    }

    /// The name of what stands here, as a profile or else the directory has it.
    pub fn title(&self) -> &str {
        self.guide_name.as_deref().unwrap_or(match &self.content {
            Content::Element(element) => &element.name,
            Content::Record(record) => &record.name,
            Content::Foreign(_) => &self.name,
        })
    }

    /// The composite, segment or group that stands here.
    pub fn record(&self) -> Option<&Arc<Record>> {
        match &self.content {
            Content::Record(record) => Some(record),
            _ => None,
        }
    }

    /// The segment group that stands here.
    pub fn group(&self) -> Option<&Arc<Record>> {
        self.record().filter(|record| matches!(record.kind, Kind::Group(_)))
    }
}

/// What stands at a position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// A simple data element.
    Element(Arc<Element>),
    /// A composite, a segment or a group.
    Record(Arc<Record>),
    /// A user's type that brings its own spec, by its number in the derive's list of them.
    Foreign(usize),
}

/// Goes no deeper, or each level of a message would hash all below it again.
impl std::hash::Hash for Content {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        match self {
            Self::Element(element) => element.hash(state),
            Self::Record(record) => (&record.tag, record.fields.len()).hash(state),
            Self::Foreign(number) => number.hash(state),
        }
    }
}
