//! From definitions by tag to trees.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::naming::{self, Unique};
use super::{Content, Element, Field, Home, Kind, Note, Record};
use crate::check::resolve_note;
use crate::diagnostic::Report;
use crate::model::{self, Message, Row, Table, Tables, is_composite_tag};

/// Links what is asked for, once. It expects tables that passed their checks.
#[derive(Debug)]
pub(crate) struct Linker {
    /// Gives the service segments, which a message may use without defining them.
    service_segment: fn(&str) -> Option<Arc<Record>>,
    type_names: HashMap<String, String>,
    elements: HashMap<String, Arc<Element>>,
    records: HashMap<(bool, String), Arc<Record>>,
}

impl Linker {
    /// Takes the tag and name of everything in the directory, loaded or not.
    pub(crate) fn new(
        headings: &[(String, String)],
        service_segment: fn(&str) -> Option<Arc<Record>>,
    ) -> Self {
        let of_kind = |is_kind: fn(&str) -> bool| {
            headings.iter().filter(move |(tag, _)| is_kind(tag)).map(|(t, n)| (&**t, &**n))
        };
        let is_composite = |tag: &str| is_composite_tag(tag) && tag.ends_with(char::is_numeric);
        let taken = headings.iter().map(|(tag, _)| naming::tag_type(tag, "")).collect();
        let mut type_names =
            naming::type_names(of_kind(model::is_element_tag), &HashSet::default());
        // Interactive composites, E001 and so on, have a module of their own.
        for interactive in [false, true] {
            let family =
                of_kind(is_composite).filter(|(tag, _)| tag.starts_with('E') == interactive);
            type_names.extend(naming::type_names(family, &taken));
        }
        let mut used = HashSet::default();
        for (tag, _) in of_kind(is_composite) {
            if let Some(name) = type_names.get_mut(tag).filter(|n| !used.insert((*n).clone())) {
                name.push_str(tag);
            }
        }
        Self {
            service_segment,
            type_names,
            elements: HashMap::default(),
            records: HashMap::default(),
        }
    }

    pub(crate) fn element(&mut self, tables: &Tables, tag: &str) -> Option<Arc<Element>> {
        if let Some(element) = self.elements.get(tag) {
            return Some(element.clone());
        }
        let element = tables.elements.get(tag)?;
        let element = Arc::new(Element {
            tag: tag.to_owned(),
            name: naming::sentence_case(&element.name),
            description: element.description.clone(),
            format: element.format?,
            codes: element.codes.clone(),
            type_name: self.type_name(tag),
        });
        self.elements.insert(tag.to_owned(), element.clone());
        Some(element)
    }

    fn type_name(&self, tag: &str) -> String {
        self.type_names.get(tag).cloned().unwrap_or_else(|| format!("Element{tag}"))
    }

    /// A composite or a segment.
    pub(crate) fn record(
        &mut self,
        tables: &Tables,
        interactive: bool,
        tag: &str,
    ) -> Option<Arc<Record>> {
        let key = (interactive, tag.to_owned());
        if let Some(record) = self.records.get(&key) {
            return Some(record.clone());
        }
        let structures = tables.structures(interactive);
        let (table, kind, type_name) = match structures.composites.get(tag) {
            Some(table) => (table, Kind::Composite, self.type_name(tag)),
            None => {
                (structures.segments.get(tag)?, Kind::Segment, naming::tag_type(tag, "Segment"))
            }
        };
        let mut fields: Vec<Field> = Vec::new();
        let mut names = Unique::default();
        for row in &table.rows {
            let content = match is_composite_tag(&row.tag.value) {
                true => Content::Record(self.record(tables, interactive, &row.tag.value)?),
                false => Content::Element(self.element(tables, &row.tag.value)?),
            };
            let mut field = field(row, "", content);
            field.name = match fields.last() {
                Some(last) if field.is_further() && !last.is_further() => {
                    names.name(naming::further(&last.name))
                }
                Some(last) if kind == Kind::Composite && last.tag() == field.tag() => {
                    last.name.clone()
                }
                _ => names.name(naming::field(field.title(), field.tag())),
            };
            fields.push(field);
        }
        let record = Arc::new(Record {
            description: table.description.clone(),
            type_name,
            home: if interactive { Home::Module("interactive".into()) } else { Home::Root },
            fields,
            notes: notes_of(table, &table.rows),
            ..Record::new(kind, tag, &naming::sentence_case(&table.name))
        });
        self.records.insert(key, record.clone());
        Some(record)
    }

    pub(crate) fn message(
        &mut self,
        tables: &Tables,
        interactive: bool,
        message: &Message,
    ) -> Option<Record> {
        let table = &message.table;
        let tag = &table.tag.value;
        let name = if table.name.is_empty() { tag } else { &table.name };
        let is_segment_too = tables.batch.segments.contains_key(tag);
        let mut record = Record {
            description: table.description.clone(),
            type_name: naming::message_type(tag, is_segment_too),
            fields: self.entries(tables, interactive, table, &table.rows)?,
            notes: notes_of(table, &table.rows),
            ..Record::new(
                Kind::Message(message.identifier.clone()),
                tag,
                &naming::sentence_case(name),
            )
        };
        // A table may leave out the header and the trailer.
        let implied = |tag: &str| {
            let content = Content::Record((self.service_segment)(tag)?);
            Some(Field::new("", &tag.to_lowercase(), true, 1, content))
        };
        if !matches!(record.fields.first()?.tag(), "UNH" | "UIH") {
            record.fields.insert(0, implied("UNH")?);
            record
                .notes
                .iter_mut()
                .flat_map(|note| &mut note.indices)
                .for_each(|index| *index += 1);
        }
        if !matches!(record.fields.last()?.tag(), "UNT" | "UIT") {
            record.fields.push(implied(if record.fields[0].tag() == "UIH" {
                "UIT"
            } else {
                "UNT"
            })?);
        }
        Some(record)
    }

    fn entries(
        &mut self,
        tables: &Tables,
        interactive: bool,
        table: &Table,
        rows: &[Row],
    ) -> Option<Vec<Field>> {
        let mut names = Unique::default();
        let mut fields = Vec::new();
        for row in rows {
            let tag = row.tag.value.as_str();
            let (name, record) = if let Some(number) = row.group_number() {
                let entries = self.entries(tables, interactive, table, &row.children)?;
                let trigger = entries.first()?;
                // The UN's tables repeat a number here and there.
                let name = names.name(naming::group_field(number, trigger.tag()));
                let group = Record {
                    type_name: naming::group_type(number, &name[name.find('_')? + 1..]),
                    home: Home::Module(naming::module(&table.tag.value)),
                    notes: notes_of(table, &row.children),
                    ..Record::new(Kind::Group(number), tag, trigger.title())
                };
                (name, Arc::new(Record { fields: entries, ..group }))
            } else {
                let is_frame = matches!(tag, "UNH" | "UNT" | "UIH" | "UIT");
                let own = (!is_frame).then(|| self.record(tables, interactive, tag)).flatten();
                (names.name(naming::field(tag, tag)), own.or_else(|| (self.service_segment)(tag))?)
            };
            fields.push(field(row, &name, Content::Record(record)));
        }
        Some(fields)
    }
}

impl Field {
    /// Whether a note adds it, for the further places of the field before.
    pub fn is_further(&self) -> bool {
        self.position.ends_with(model::FURTHER)
    }

    /// For an array, how many data elements in a row it stands for.
    pub fn row_length(&self) -> Option<usize> {
        (self.is_further() && self.max > 1).then_some(self.max as usize)
    }
}

fn field(row: &Row, name: &str, content: Content) -> Field {
    Field::new(&row.position.value, name, row.mandatory.value, row.max.value, content)
}

/// The well-formed notes of `table` that are about the rows of `level`.
pub fn notes_of(table: &Table, level: &[Row]) -> Vec<Note> {
    let resolve = |note: &model::Note| {
        let (about, indices) = resolve_note(note, &table.rows, &mut Report::default())?;
        std::ptr::eq(about, level).then_some(Note { dependency: note.dependency, indices })
    };
    table.notes.iter().filter_map(resolve).collect()
}
