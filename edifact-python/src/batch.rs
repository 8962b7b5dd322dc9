//! Reading ahead while the GIL is released.

use std::collections::{HashSet, VecDeque};

use edifact_runtime::json::LineReader;
use edifact_runtime::map::{Item, Mapper, Row};
use edifact_runtime::{Error, Finding, Findings, Reader, Sentence, Text};

use crate::source::Source;

/// The input for one batch. More would not stay in the cache; less would wait for the GIL too often.
const BATCH: u64 = 128 << 10;
/// A small input can give many rows, once a message that held them back has ended.
const MOST_EVENTS: usize = 4096;
/// Different warnings that are told of for one source.
const MOST_WARNINGS: usize = 100;

pub(crate) enum Event {
    Row(Content),
    Warning(Finding),
    /// With the message that they are of, which is then not yielded.
    Errors(Vec<Finding>, Option<Content>),
    /// Reading has stopped.
    Failure(Error),
}

/// A row that no longer borrows.
pub(crate) enum Content {
    Json(String),
    Absent,
    Text(Text),
    Number(Text),
    Date(Text),
    Fields(Vec<(Text, Content)>),
    List(Vec<Content>),
}

pub(crate) enum Rows {
    Json(LineReader),
    Mapped(Mapper),
    /// A row has every column, and comes whatever is wrong around it.
    Selected(Mapper),
}

pub(crate) struct Batches {
    reader: Reader<Source>,
    rows: Rows,
    warned: HashSet<Sentence>,
    /// The findings since the last row.
    found: Vec<Finding>,
}

impl Batches {
    pub(crate) fn new(reader: Reader<Source>, rows: Rows) -> Self {
        Self { reader, rows, warned: HashSet::new(), found: Vec::new() }
    }

    /// What made the rows, for the next input.
    pub(crate) fn into_rows(self) -> Rows {
        match self.rows {
            Rows::Json(_) => Rows::Json(LineReader::new()),
            mapped => mapped,
        }
    }

    /// Adds the next events. Returns whether more may follow.
    pub(crate) fn fill(&mut self, events: &mut VecDeque<Event>) -> bool {
        let end = self.reader.parser().place().offset() + BATCH;
        while events.len() < MOST_EVENTS && self.reader.parser().place().offset() < end {
            let (row, own) = match self.next_row() {
                Ok(next) => next,
                Err(error) => {
                    self.tell(0, None, events);
                    events.push_back(Event::Failure(error));
                    return false;
                }
            };
            let has_ended = row.is_none();
            self.tell(own, row, events);
            if has_ended {
                return false;
            }
        }
        true
    }

    /// The row, and how many of the last findings are its own.
    fn next_row(&mut self) -> Result<(Option<Content>, usize), Error> {
        let Self { reader, rows, found, .. } = self;
        let (limit, mut surplus) = (reader.parser().limits().findings, None::<Findings>);
        // Past the limit, findings are only counted, and all of them count against the row.
        let mut report = |finding| match found.len() < limit {
            true => found.push(finding),
            false => surplus.get_or_insert_with(|| Findings::new(1)).push(finding),
        };
        let (row, own) = match rows {
            Rows::Json(lines) => {
                let line = lines
                    .next_line(reader, &mut report)?
                    .map(|line| Content::Json(line.to_owned()));
                (line, lines.message_findings())
            }
            Rows::Mapped(mapper) => {
                let row = mapper.next_row(reader, &mut report)?.map(|row| fields(&row, false));
                (row, mapper.message_findings())
            }
            Rows::Selected(mapper) => {
                (mapper.next_row(reader, &mut report)?.map(|row| fields(&row, true)), 0)
            }
        };
        found.extend(surplus.iter_mut().flat_map(Findings::take));
        Ok((row, own.min(found.len())))
    }

    fn tell(&mut self, own: usize, row: Option<Content>, events: &mut VecDeque<Event>) {
        if self.found.is_empty() {
            return events.extend(row.map(Event::Row));
        }
        let own = self.found.split_off(self.found.len() - own);
        for (findings, row) in [(std::mem::take(&mut self.found), None), (own, row)] {
            if findings.iter().any(Finding::is_error) {
                events.push_back(Event::Errors(findings, row));
                continue;
            }
            let is_new = |it: &Finding| {
                self.warned.len() < MOST_WARNINGS && self.warned.insert(it.sentence().clone())
            };
            events.extend(findings.into_iter().filter(is_new).map(Event::Warning));
            events.extend(row.map(Event::Row));
        }
    }
}

fn fields(row: &Row<'_>, keeps_absent: bool) -> Content {
    let fields = row.fields().filter(|(_, item)| keeps_absent || item.is_some());
    Content::Fields(
        fields.map(|(name, item)| (name.into(), item.map_or(Content::Absent, content))).collect(),
    )
}

fn content(item: Item<'_>) -> Content {
    match item {
        Item::Number(text) => Content::Number(text.into()),
        Item::Date(text) => Content::Date(text.into()),
        Item::Row(row) => fields(&row, false),
        Item::List(items) => Content::List(items.map(content).collect()),
        other => Content::Text(other.as_str().unwrap_or_default().into()),
    }
}
