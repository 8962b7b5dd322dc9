//! From the values of a map's fields to the segments of a message.

mod draft;
mod emit;
mod pieces;

use std::cmp::Reverse;

use draft::{Cell, Draft, Drafts, ROOT};

use super::shape::{Field, Several, Shape};
use crate::route::{Cells, Level, Route, Start};
use crate::spec::MessageSpec;
use crate::{IsoDate, Rule, Temporal, Text, ValueError, quoted};

/// The values of each field of a shape.
pub type Fields = Vec<Vec<Datum>>;

/// One value to write.
#[derive(Clone, Debug)]
pub enum Datum {
    Text(Text),
    /// With a point.
    Number(Text),
    /// The value and its format code.
    Date(String, &'static str),
    Row(Fields),
    /// What a Rust value could not be made into.
    Unfit(ValueError),
}

impl Datum {
    pub(crate) fn of_date<T: Temporal>(date: &T) -> Self {
        let code = date.usual_format();
        date.format(code).map_or_else(Self::Unfit, |value| Self::Date(value, code))
    }

    /// A date in ISO 8601.
    pub(crate) fn of_iso(text: &str) -> Self {
        match text.parse::<IsoDate>() {
            _ if text.is_empty() => Self::Text(text.into()),
            Ok(date) => Self::of_date(&date),
            Err(error) => Self::Unfit(error),
        }
    }
}

/// A value that cannot be written.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) rule: Rule,
    pub(crate) message: String,
    /// Such as `lines[1].gtin`.
    pub(crate) origin: String,
}

/// A field, or one value of a list, within the origin before it.
#[derive(Debug)]
struct Origin<'s> {
    parent: Option<usize>,
    name: &'s str,
    index: Option<usize>,
}

/// One message, put together in the table's order.
#[derive(Debug)]
pub(crate) struct Assembly<'s> {
    drafts: Drafts,
    origins: Vec<Origin<'s>>,
    /// The fixed values, each with where it starts. They wait until all fields are in.
    sets: Vec<(usize, &'s [Level], &'s Route, &'s str)>,
    pub(crate) faults: Vec<Fault>,
}

/// What the paths of a shape are relative to.
struct Base<'b> {
    draft: usize,
    levels: &'b [Level],
    origin: Option<usize>,
}

impl<'s> Assembly<'s> {
    pub(crate) fn new(spec: &'static MessageSpec, shape: &'s Shape, fields: &Fields) -> Self {
        let drafts = Drafts::new(spec);
        let mut assembly =
            Self { drafts, origins: Vec::new(), sets: Vec::new(), faults: Vec::new() };
        assembly.add_shape(shape, fields, &Base { draft: ROOT, levels: &[], origin: None });
        // One fixed value may open the segment or composite that another goes into.
        for &(start, levels, route, value) in assembly.sets.iter().chain(&assembly.sets) {
            assembly.drafts.set_default(start, levels, &route.cells, value);
        }
        for (error, origin) in assembly.drafts.settle_dates() {
            assembly.fault(error.rule(), error.to_string(), origin);
        }
        assembly
    }

    fn add_shape(&mut self, shape: &'s Shape, fields: &Fields, base: &Base<'_>) {
        // A vague path joins what a list or a more exact path has made.
        let mut order: Vec<(&Field, &Vec<Datum>)> = shape.fields.iter().zip(fields).collect();
        order.sort_by_key(|(field, _)| {
            let levels = field.routes.iter().flat_map(|route| &route.levels);
            let filters: usize = levels.map(|level| level.filters.len()).sum();
            let guards: usize = field.routes.iter().map(|route| route.cells.guards.len()).sum();
            (field.several != Several::Listed, Reverse(filters + guards))
        });
        order.into_iter().for_each(|(field, data)| self.add_field(field, data, base));
        for (route, value) in &shape.sets {
            let start = self.start(route, base);
            self.sets.extend(start.map(|(start, levels)| (start, levels, route, value.as_str())));
        }
    }

    /// The draft at which a route goes its own way, and its levels from there. What belongs to the
    /// envelope has none: that is the writer's.
    fn start(&self, route: &'s Route, base: &Base<'_>) -> Option<(usize, &'s [Level])> {
        let header = self.drafts[ROOT].spec;
        let is_ours = |tag| {
            let element = route.cells.element(header).map(|it| it.tag);
            tag == header.tag && !matches!(element, Some("0065" | "0052" | "0054"))
        };
        if matches!(route.start, Start::Header(tag) if !is_ours(tag)) {
            return None;
        }
        let (shared, levels) = route.branch(base.levels);
        Some((self.drafts.ancestor(base.draft, shared), levels))
    }

    fn add_field(&mut self, field: &'s Field, data: &[Datum], base: &Base<'_>) {
        let (name, path, is_list) = (&field.name, &field.path, field.several == Several::Listed);
        let is_empty = |datum: &Datum| matches!(datum, Datum::Text(text) | Datum::Number(text) if text.is_empty());
        let own = self.origin(base.origin, name, None);
        let route = match &field.routes[..] {
            _ if data.is_empty() || (!is_list && data.iter().all(is_empty)) => {
                let is_written =
                    field.routes.first().is_none_or(|it| self.start(it, base).is_some());
                if field.is_required && is_written {
                    let message = format!("`{name}` is required for `{path}`, but has no value");
                    self.fault(Rule::MissingValue, message, own);
                }
                return;
            }
            [route] => route,
            [] => {
                let message =
                    format!("`{name}` has a value, but this release has no place for `{path}`");
                return self.fault(Rule::InvalidPath, message, own);
            }
            _ => {
                let message = format!("`{name}` cannot be written: `{path}` names several places");
                return self.fault(Rule::InvalidPath, message, own);
            }
        };
        let Some((start, levels)) = self.start(route, base) else { return };
        let mut cursor = vec![0; levels.len() + 1];
        for (index, datum) in data.iter().enumerate() {
            let origin = if is_list { self.origin(base.origin, name, Some(index)) } else { own };
            let mut target = Target { field, route, start, levels, cursor: &mut cursor, origin };
            let outcome = match datum {
                _ if is_empty(datum) => {
                    Err(ValueError::new("a value in its list is empty, and would be lost"))
                }
                Datum::Unfit(error) => Err(error.clone()),
                Datum::Row(fields) => self.add_row(&mut target, fields, base),
                Datum::Date(value, code) => {
                    self.add_value(&mut target, Cell::date(value, code, origin))
                }
                Datum::Number(text) => self.add_value(&mut target, Cell::number(text, origin)),
                Datum::Text(text) => self.add_text(&mut target, text),
            };
            if let Err(error) = outcome {
                return self.fault(
                    error.rule(),
                    format!("`{name}` cannot be written at `{path}`: {error}"),
                    origin,
                );
            }
        }
    }

    fn add_row(
        &mut self,
        target: &mut Target<'s, '_>,
        fields: &Fields,
        base: &Base<'_>,
    ) -> Result<(), ValueError> {
        let Target { field, route, start, levels, origin, .. } = *target;
        // An item of a list gets an occurrence of its own.
        let is_fresh = field.several == Several::Listed && levels.iter().any(|it| it.index > 0);
        let first_new = if is_fresh { self.drafts.len() } else { 0 };
        let draft =
            self.drafts.reach(start, levels, target.cursor, &mut |id, _, _| id >= first_new);
        let draft = draft.ok_or_else(no_room)?;
        self.drafts[draft].origin.get_or_insert(origin);
        let above = &base.levels[..route.branch(base.levels).0];
        let levels: Vec<Level> =
            above.iter().chain(levels.iter().filter(|it| it.index > 0)).cloned().collect();
        let base = Base { draft, levels: &levels, origin: Some(origin) };
        field.inner.iter().for_each(|shape| self.add_shape(shape, fields, &base));
        Ok(())
    }

    fn add_text(&mut self, target: &mut Target<'s, '_>, text: &str) -> Result<(), ValueError> {
        let Several::Joined(separator) = &target.field.several else {
            return self.add_value(target, Cell::text(text, target.origin));
        };
        let segment = self.drafts.segment_below(target.start, target.levels);
        let room =
            target.route.cells.element(segment).map_or(usize::MAX, |it| it.format.max_length());
        let pieces = pieces::split(text, separator, room)?;
        pieces
            .into_iter()
            .try_for_each(|piece| self.add_value(target, Cell::text(piece, target.origin)))
    }

    fn add_value(&mut self, target: &mut Target<'s, '_>, cell: Cell) -> Result<(), ValueError> {
        let cells: &Cells = &target.route.cells;
        let is_one_of_many = matches!(target.field.several, Several::Listed | Several::Joined(_));
        let mut other = None;
        let mut fill = |_, draft: &mut Draft, skipped: &mut usize| match is_one_of_many {
            true => draft.append(cells, skipped, &cell),
            false => draft.merge(cells, &cell).map_err(|held| other = Some(held)).unwrap_or(true),
        };
        self.drafts
            .reach(target.start, target.levels, target.cursor, &mut fill)
            .ok_or_else(no_room)?;
        other.map_or(Ok(()), |other: Text| {
            let message = format!(
                "it is {}, but that place already has {}",
                quoted(&cell.text),
                quoted(&other)
            );
            Err(ValueError::breaking(Rule::SeveralValues, message))
        })
    }

    fn origin(&mut self, parent: Option<usize>, name: &'s str, index: Option<usize>) -> usize {
        self.origins.push(Origin { parent, name, index });
        self.origins.len() - 1
    }

    fn origin_text(&self, origin: usize) -> String {
        let Origin { parent, name, index } = self.origins[origin];
        let parent = parent.map_or(String::new(), |parent| self.origin_text(parent) + ".");
        format!("{parent}{name}{}", index.map_or(String::new(), |index| format!("[{index}]")))
    }

    fn fault(&mut self, rule: Rule, message: String, origin: usize) {
        self.faults.push(Fault { rule, message, origin: self.origin_text(origin) });
    }
}

/// Where the values of one field go.
struct Target<'s, 'c> {
    field: &'s Field,
    route: &'s Route,
    start: usize,
    levels: &'s [Level],
    /// How far the values before have filled each level, and the segment.
    cursor: &'c mut [usize],
    origin: usize,
}

fn no_room() -> ValueError {
    ValueError::breaking(Rule::TooManySegments, "the message has no room for so many")
}
