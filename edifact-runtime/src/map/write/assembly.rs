//! Putting the values of one message where the layout has them.

use std::collections::HashMap;

use super::data::{Datum, Fields};
use super::draft::{Draft, Trail};
use super::layout::Layout;
use super::way::{Column, HEADERS, Opening, Part};
use crate::envelope::Wishes;
use crate::map::shape::Several;
use crate::route::{Cell, Contents, Kind, no_room};
use crate::{Finding, Rule, SegmentBuf, Severity, ValueError};

/// The rows of a list that are not worth packing.
const UNPACKED_ROWS: usize = 100;

/// One message, put together.
#[derive(Debug)]
pub(crate) struct Assembly<'l> {
    pub(super) layout: &'l Layout,
    pub(super) message: Draft,
    headers: [Contents; HEADERS.len()],
    /// Where the values came from. The first stands for no field.
    origins: Vec<Origin>,
    /// For a list that each row of another has again: what it went into, by origin, and its items.
    written: HashMap<usize, (u32, Vec<Datum>)>,
    /// The values that cannot be written, each with a path such as `lines[1].gtin`.
    pub(crate) faults: Vec<Finding>,
}

/// A field, or one item of a list, within the origin before it.
#[derive(Clone, Copy, Debug, Default)]
struct Origin {
    parent: u32,
    column: u32,
    /// Counted from 1.
    item: u32,
}

impl<'l> Assembly<'l> {
    pub(crate) fn new(layout: &'l Layout, fields: Fields) -> Self {
        let mut assembly = Self {
            layout,
            message: Draft::new(layout.sites[0].slots.len(), 0),
            headers: Default::default(),
            origins: vec![Origin::default()],
            written: HashMap::new(),
            faults: layout.refusals(),
        };
        if assembly.faults.is_empty() {
            assembly.add_fields(layout.top.clone(), fields, &[], 0);
        }
        assembly
    }

    /// What it has for the headers around it.
    pub(crate) fn wishes(&self) -> Wishes {
        let [interchange, group] = [0, 1].map(|header| {
            let (mut contents, mut segment) =
                (self.headers[header].clone(), SegmentBuf::new(HEADERS[header]));
            let fixed = self.layout.fixed.iter().filter(|it| it.way.part == Part::Header(header));
            fixed.for_each(|fixed| fixed.put(&mut contents));
            contents.copy_to(&mut segment, 0);
            self.layout.fills_header(header).then_some(segment)
        });
        Wishes { interchange, group: group.map(|values| (values, self.layout.spec.identifier)) }
    }

    fn add_fields(
        &mut self,
        columns: std::ops::Range<usize>,
        fields: Fields,
        base: &[(usize, usize)],
        parent: u32,
    ) {
        let (layout, mut data) = (self.layout, fields.0.into_iter().peekable());
        for (index, id) in columns.enumerate() {
            let (column, datum) = (&layout.columns[id], data.next_if(|it| it.0 == index));
            let datum = datum.map(|it| it.1).filter(|it| column.is_list() || !it.is_blank());
            let (name, path) = (&column.field.name, &column.field.path);
            let fault = match (column.way.part, datum) {
                (Part::OnlyRead, _) => None,
                (Part::Nowhere, Some(_)) if column.field.routes.is_empty() => Some((
                    Rule::InvalidPath,
                    format!("has a value, but this release has no place for `{path}`"),
                )),
                (Part::Nowhere, Some(_)) => Some((
                    Rule::InvalidPath,
                    format!("cannot be written: `{path}` names several places"),
                )),
                (_, datum) => {
                    let has_value =
                        datum.is_some_and(|datum| self.add_field(id, datum, base, parent));
                    (column.field.is_required && !has_value).then(|| {
                        (Rule::MissingValue, format!("is required for `{path}`, but has no value"))
                    })
                }
            };
            if let Some((rule, problem)) = fault {
                let origin = self.origin(parent, id, 0);
                self.report(Finding::new(rule, format!("`{name}` {problem}")), origin);
            }
        }
    }

    /// Returns whether it had a value.
    fn add_field(&mut self, id: usize, datum: Datum, base: &[(usize, usize)], parent: u32) -> bool {
        let column = &self.layout.columns[id];
        let (items, faults) = (datum.into_items(), self.faults.len());
        let mut trail = base[..column.way.anchor].to_vec();
        if column.is_list() && self.is_in_each_row(column) {
            let anchor = self.message.at(&trail).origin;
            match self.written.get(&id).filter(|(earlier, _)| *earlier == anchor) {
                Some((_, earlier)) if *earlier == items => return true,
                Some(_) => {
                    let origin = self.origin(parent, id, 0);
                    self.refuse(
                        ValueError::breaking(
                            Rule::SeveralValues,
                            "an earlier row has another list",
                        ),
                        origin,
                    );
                    return true;
                }
                None => _ = self.written.insert(id, (anchor, items.clone())),
            }
        }
        let (mut has_value, mut taken) = (false, 0);
        for (index, item) in items.into_iter().enumerate() {
            let origin = self.origin(parent, id, if column.is_list() { index + 1 } else { 0 });
            let outcome = match item {
                Datum::Row(fields) => {
                    let outcome = self.add_row(column, fields, &mut trail, origin);
                    if index >= UNPACKED_ROWS && outcome == Ok(true) && is_finished(column, &trail)
                    {
                        self.message.at(&trail).pack();
                    }
                    outcome
                }
                value => cell(column, value, origin)
                    .and_then(|cell| self.add_value(column, &cell, &mut trail, &mut taken)),
            };
            match outcome {
                Ok(is_written) => has_value |= is_written,
                Err(error) => {
                    self.refuse(error, origin);
                    break;
                }
            }
        }
        has_value || self.faults.len() > faults
    }

    /// Whether a field is in a list, but goes to a place outside that list's items.
    fn is_in_each_row(&self, column: &Column) -> bool {
        let columns = &self.layout.columns;
        let mut rows = std::iter::successors(column.parent, |row| columns[*row].parent);
        rows.any(|row| {
            let last = columns[row].way.steps.len().checked_sub(1);
            let step = last.and_then(|last| column.way.steps[..column.way.anchor].get(last));
            columns[row].is_list() && step.is_none_or(|step| step.owner != row)
        })
    }

    /// Returns whether it had a value.
    fn add_row(
        &mut self,
        column: &Column,
        fields: Fields,
        trail: &mut Trail,
        origin: u32,
    ) -> Result<bool, ValueError> {
        let inner = column.inner.clone().unwrap_or_default();
        let has_value = inner.is_empty() || has_value(&fields);
        if !has_value && !self.layout.columns[inner.clone()].iter().any(|it| it.field.is_required) {
            return Ok(false);
        }
        let opened = self.open_next(column, trail, origin)?;
        self.add_fields(inner.clone(), fields, trail, origin);
        // Its values may all lie outside it, or only be read. Without fields, it is its own value.
        while trail.len() > column.way.anchor
            && !inner.is_empty()
            && self.message.at(trail).is_bare()
        {
            let Some((slot, _)) = trail.pop() else { break };
            self.message.at(trail).slots[slot].pop();
        }
        self.share(column, trail, opened);
        Ok(has_value)
    }

    /// `taken` counts the places that the items before it have passed in the last segment.
    fn add_value(
        &mut self,
        column: &Column,
        cell: &Cell,
        trail: &mut Trail,
        taken: &mut usize,
    ) -> Result<bool, ValueError> {
        let way = &column.way;
        let places = || way.cells.places(way.segment, column.is_list());
        if let Part::Header(header) = way.part {
            let cell = Cell::new(cell.text().trim_end_matches(' '), Kind::Text, cell.origin);
            return self.headers[header].put(&way.cells, &mut places(), &cell);
        }
        let repeats = way.steps[way.anchor..].iter().any(|step| step.opening == Opening::Always);
        if *taken == 0 || repeats {
            (_, *taken) = (self.open_next(column, trail, cell.origin)?, 0);
        }
        loop {
            let was_new = *taken == 0 && self.message.at(trail).origin == cell.origin;
            let mut places = places().skip(*taken).inspect(|_| *taken += 1);
            if self.message.at(trail).contents.put(&way.cells, &mut places, cell)? {
                return Ok(true);
            }
            // Equal composites are items, but equal components are the lines of one text.
            let is_own =
                way.steps[way.anchor..].last().is_some_and(|it| it.opening != Opening::Never);
            let has_lines = way.cells.elements.len() == 1 && column.is_in_row();
            if was_new || !(column.may_run_on() || (is_own && !has_lines)) {
                return Err(if has_lines { too_many_lines(column) } else { no_room() });
            }
            let depth = self.depth_with_room(column, trail, way.steps.len() - 1);
            self.open(column, trail, Some(depth), cell.origin)?;
            *taken = 0;
        }
    }

    /// Leads the trail to where the next item of a field goes. Returns the depth from which the
    /// occurrences are its own.
    fn open_next(
        &mut self,
        column: &Column,
        trail: &mut Trail,
        origin: u32,
    ) -> Result<usize, ValueError> {
        let steps = &column.way.steps;
        let repeats =
            |depth: &usize| matches!(steps[*depth].opening, Opening::ByKey | Opening::Always);
        let depth = (column.way.anchor..steps.len()).find(repeats);
        let depth = depth.map(|depth| self.depth_with_room(column, trail, depth));
        self.open(column, trail, depth, origin).map(|()| depth.unwrap_or(steps.len()))
    }

    /// The step at `depth`, or if that is full an earlier one that only this list takes. If none has
    /// room, the checks will say so, by what a profile allows.
    fn depth_with_room(&self, column: &Column, trail: &Trail, depth: usize) -> usize {
        let steps = &column.way.steps;
        let has_room =
            |at: &usize| trail.get(*at).is_none_or(|it| it.1 + 1 < steps[*at].entry.max as usize);
        let earlier = (column.way.anchor..depth)
            .rev()
            .take_while(|at| steps[*at].opening == Opening::WhenFull);
        [depth].into_iter().chain(earlier).find(has_room).unwrap_or(depth)
    }

    /// Takes the trail to the end of a field's way: through the occurrences that it is in or that
    /// there are, and from the depth `anew` on through new ones.
    fn open(
        &mut self,
        column: &Column,
        trail: &mut Trail,
        anew: Option<usize>,
        origin: u32,
    ) -> Result<(), ValueError> {
        let (way, sites) = (&column.way, &self.layout.sites);
        let (mut draft, mut site) = (&mut self.message, 0);
        let behind = anew.and_then(|depth| trail.get(depth)).map(|(_, index)| index + 1);
        trail.truncate(anew.unwrap_or(usize::MAX));
        for (depth, step) in way.steps.iter().enumerate() {
            site = sites[site].slots[step.slot].site;
            let drafts = &mut draft.slots[step.slot];
            if depth == trail.len() {
                // A segment that runs on may have been made by another field already.
                let next =
                    behind.filter(|_| step.opening == Opening::Never).unwrap_or(drafts.len());
                trail.push((step.slot, if anew == Some(depth) { next } else { 0 }));
            }
            if trail[depth].1 == drafts.len() {
                drafts.reserve_exact(drafts.is_empty().into());
                drafts.push(Draft::new(sites[site].slots.len(), origin));
            }
            draft = &mut drafts[trail[depth].1];
            if depth >= way.anchor {
                draft.contents.qualify(&step.level.filters)?;
            }
        }
        draft.contents.qualify(&way.filters)
    }

    /// Moves a row into the groups of the row before it, from `depth` on and as far as they are the same.
    fn share(&mut self, column: &Column, trail: &mut Trail, depth: usize) {
        let steps = &column.way.steps;
        for depth in depth..trail.len().min(steps.len().saturating_sub(1)) {
            let (step, inner) = (&steps[depth], steps[depth + 1].slot);
            let drafts = &mut self.message.at(&trail[..depth]).slots[step.slot];
            let [.., earlier, own] = &mut drafts[..] else { return };
            let has_room = earlier.slots[inner].len() < steps[depth + 1].entry.max as usize
                || (depth + 2 < steps.len() && steps[depth + 1].opening != Opening::Always);
            // A group that is full goes on in another, unless its other segments would then be doubled.
            let has_others =
                own.slots.iter().enumerate().any(|(at, it)| at != inner && !it.is_empty());
            let is_same = (has_room || has_others)
                && match step.opening {
                    Opening::ByKey => own.contents.has_value() && own.agrees(earlier, Some(inner)),
                    opening => opening != Opening::Always,
                };
            if !is_same {
                return;
            }
            let moved = earlier.slots[inner].len();
            earlier.slots[inner].append(&mut own.slots[inner]);
            drafts.pop();
            trail[depth].1 -= 1;
            trail.get_mut(depth + 1).into_iter().for_each(|next| next.1 += moved);
        }
    }

    fn origin(&mut self, parent: u32, column: usize, item: usize) -> u32 {
        self.origins.push(Origin { parent, column: column as u32, item: item as u32 });
        self.origins.len() as u32 - 1
    }

    pub(super) fn column_of(&self, origin: u32) -> &'l Column {
        &self.layout.columns[self.origins[origin as usize].column as usize]
    }

    /// Such as `lines[1].gtin`.
    pub(super) fn origin_text(&self, origin: u32) -> String {
        let Origin { parent, item, .. } = self.origins[origin as usize];
        let parent = if parent == 0 { String::new() } else { self.origin_text(parent) + "." };
        let item = item.checked_sub(1).map_or(String::new(), |index| format!("[{index}]"));
        format!("{parent}{}{item}", self.column_of(origin).field.name)
    }

    pub(super) fn refuse(&mut self, error: ValueError, origin: u32) {
        let column = self.column_of(origin);
        let (name, path) = (&column.field.name, &column.field.path);
        let is_password = matches!(column.element(), Some(it) if matches!(it.tag, "0022" | "0058"));
        let cause = if is_password { "the passwords differ".to_owned() } else { error.to_string() };
        self.report(
            Finding::new(error.rule(), format!("`{name}` cannot be written at `{path}`: {cause}")),
            origin,
        );
    }

    fn report(&mut self, finding: Finding, origin: u32) {
        self.faults
            .push(finding.with_severity(Severity::Error).about("", &self.origin_text(origin)));
    }
}

/// Whether the trail ends at a row of the message's own list, to which no other field adds.
fn is_finished(column: &Column, trail: &Trail) -> bool {
    let steps = &column.way.steps;
    column.parent.is_none()
        && trail.len() == steps.len()
        && steps.last().is_some_and(|step| step.opening == Opening::Always)
}

fn has_value(fields: &Fields) -> bool {
    fn is_some(datum: &Datum) -> bool {
        match datum {
            Datum::Row(fields) => has_value(fields),
            // An empty value in a list is refused, not passed over.
            Datum::List(items) => items.iter().any(|it| it.is_blank() || is_some(it)),
            _ => !datum.is_blank(),
        }
    }
    fields.0.iter().any(|(_, datum)| is_some(datum))
}

fn cell(column: &Column, datum: Datum, origin: u32) -> Result<Cell, ValueError> {
    let is_joined = matches!(column.field.several, Several::Joined(_));
    match datum.for_column(column) {
        datum if datum.is_blank() => {
            Err(ValueError::new("a value in its list is empty, and would be lost"))
        }
        Datum::Text(text) => {
            Ok(Cell::new(text, if is_joined { Kind::Joined } else { Kind::Text }, origin))
        }
        Datum::Number(text) => Ok(Cell::new(text, Kind::Number, origin)),
        Datum::Date(date) => Ok(Cell::date(&date.0, date.1, origin)),
        Datum::Unfit(error) => Err(*error),
        Datum::Row(_) | Datum::List(_) => Err(ValueError::new("it is not one value")),
    }
}

pub(super) fn too_many_lines(column: &Column) -> ValueError {
    let tag = column.way.segment.tag;
    ValueError::breaking(
        Rule::TooLong,
        format!("it is too long for one {tag}, and a second would say something else"),
    )
}
