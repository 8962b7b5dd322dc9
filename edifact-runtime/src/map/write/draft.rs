//! The segments and groups of a message while fields still add to them.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use crate::route::{Cells, Filter, Level, segment_at, written_date};
use crate::spec::{Entry, GroupSpec, MessageSpec, SegmentSpec};
use crate::{Text, ValueError};

/// The draft of the message, whose own segment is the header.
pub(super) const ROOT: usize = 0;

/// Element and component.
type Place = (usize, usize);

#[derive(Debug)]
pub(super) struct Drafts(Vec<Draft>);

/// A segment, or a group with its trigger.
#[derive(Debug)]
pub(super) struct Draft {
    pub(super) entry: &'static Entry,
    pub(super) spec: &'static SegmentSpec,
    group: Option<&'static GroupSpec>,
    parent: usize,
    depth: usize,
    pub(super) cells: BTreeMap<Place, Cell>,
    /// The occurrences of each entry of the group.
    pub(super) children: BTreeMap<usize, Vec<usize>>,
    /// The nested field that it stands for.
    pub(super) origin: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) text: Text,
    pub(super) is_number: bool,
    /// The format of a date, which the release or a fixed value may yet change.
    format: Option<&'static str>,
    /// The field that it came from.
    pub(super) origin: Option<usize>,
}

impl Cell {
    fn fixed(text: &str) -> Self {
        Self { text: text.into(), is_number: false, format: None, origin: None }
    }

    pub(super) fn text(text: &str, origin: usize) -> Self {
        Self { origin: Some(origin), ..Self::fixed(text) }
    }

    pub(super) fn number(text: &str, origin: usize) -> Self {
        Self { is_number: true, ..Self::text(text, origin) }
    }

    pub(super) fn date(text: &str, format: &'static str, origin: usize) -> Self {
        Self { format: Some(format), ..Self::text(text, origin) }
    }
}

impl Drafts {
    pub(super) fn new(spec: &'static MessageSpec) -> Self {
        let mut root = Draft::new(&spec.body.entries[0], ROOT, 0);
        root.group = Some(&spec.body);
        Self(vec![root])
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The draft at `depth` that `id` is, or lies within.
    pub(super) fn ancestor(&self, id: usize, depth: usize) -> usize {
        if self[id].depth <= depth { id } else { self.ancestor(self[id].parent, depth) }
    }

    pub(super) fn segment_below(&self, id: usize, levels: &[Level]) -> &'static SegmentSpec {
        self[id].group.and_then(|group| segment_at(group, levels)).unwrap_or(self[id].spec)
    }

    /// Finds or makes the first draft at the end of `levels` that `takes` what is to be written.
    /// The `cursor` goes on from the last call: it has a number for each level, and one for `takes`.
    pub(super) fn reach(
        &mut self,
        id: usize,
        levels: &[Level],
        cursor: &mut [usize],
        takes: &mut dyn FnMut(usize, &mut Draft, &mut usize) -> bool,
    ) -> Option<usize> {
        let Some((level, rest)) = levels.split_first() else {
            return takes(id, &mut self[id], &mut cursor[0]).then_some(id);
        };
        if level.index == 0 {
            self[id].qualify(&level.filters).then_some(())?;
            return self.reach(id, rest, &mut cursor[1..], takes);
        }
        while let Some(&child) =
            self[id].children.get(&level.index).and_then(|all| all.get(cursor[0]))
        {
            let reached = self[child]
                .holds(&level.filters)
                .then(|| self.reach(child, rest, &mut cursor[1..], takes));
            if let Some(Some(reached)) = reached {
                return Some(reached);
            }
            cursor[0] += 1;
            cursor[1..].fill(0);
        }
        let child = self.add(id, level)?;
        self.reach(child, rest, &mut cursor[1..], takes)
    }

    /// Adds an occurrence, if the table has room for it.
    fn add(&mut self, parent: usize, level: &Level) -> Option<usize> {
        let (entry, id) = (self[parent].group?.entries.get(level.index)?, self.len());
        let mut draft = Draft::new(entry, parent, self[parent].depth + 1);
        let siblings = self[parent].children.entry(level.index).or_default();
        (siblings.len() < entry.max as usize && draft.qualify(&level.filters))
            .then(|| siblings.push(id))?;
        self.0.push(draft);
        Some(id)
    }

    /// Puts a fixed value into each segment at the end of `levels` that is mandatory or is written
    /// anyway, unless a field has filled its place.
    pub(super) fn set_default(&mut self, id: usize, levels: &[Level], cells: &Cells, value: &str) {
        let Some((level, rest)) = levels.split_first() else {
            return self[id].set_default(cells, value);
        };
        let mut found = match level.index {
            0 => vec![id],
            index => self[id].children.get(&index).cloned().unwrap_or_default(),
        };
        let is_mandatory = self[id].group.is_some_and(|group| group.entries[level.index].mandatory);
        if found.is_empty() && is_mandatory {
            found.extend(self.add(id, level));
        }
        for child in found {
            if self[child].holds(&level.filters) {
                self.set_default(child, rest, cells, value);
            }
        }
    }

    /// Gives each date its format code. Returns those that do not fit the one that is set.
    pub(super) fn settle_dates(&mut self) -> Vec<(ValueError, usize)> {
        let mut unfit = Vec::new();
        for draft in &mut self.0 {
            let dates = draft.cells.iter().filter(|(_, cell)| cell.format.is_some());
            for (place, date) in
                dates.map(|(place, cell)| (*place, cell.clone())).collect::<Vec<_>>()
            {
                unfit.extend(draft.settle_date(place, &date).err().zip(date.origin));
            }
        }
        unfit
    }
}

impl Draft {
    fn new(entry: &'static Entry, parent: usize, depth: usize) -> Self {
        let (cells, children) = (BTreeMap::new(), BTreeMap::new());
        Self {
            entry,
            spec: entry.trigger,
            group: entry.group,
            parent,
            depth,
            cells,
            children,
            origin: None,
        }
    }

    fn has_code(
        &self,
        element: usize,
        mut components: std::ops::Range<usize>,
        codes: &[Text],
    ) -> bool {
        components
            .any(|at| self.cells.get(&(element, at)).is_some_and(|cell| codes.contains(&cell.text)))
    }

    fn holds(&self, filters: &[Filter]) -> bool {
        filters.iter().all(|Filter { cells, codes }| {
            cells
                .elements
                .clone()
                .any(|element| self.has_code(element, self.components(cells), codes))
        })
    }

    /// Fills in the qualifiers of a path. Returns whether they have room.
    fn qualify(&mut self, filters: &[Filter]) -> bool {
        filters.iter().all(|filter| {
            self.holds(std::slice::from_ref(filter))
                || self.append(&filter.cells, &mut 0, &Cell::fixed(&filter.codes[0]))
        })
    }

    fn components(&self, cells: &Cells) -> std::ops::Range<usize> {
        let date = || cells.date_parts(self.spec).map(|parts| parts.value..parts.value + 1);
        cells.components.clone().or_else(date).unwrap_or_default()
    }

    fn is_used(&self, element: usize) -> bool {
        self.cells.range((element, 0)..(element + 1, 0)).next().is_some()
    }

    fn passes(&self, element: usize, cells: &Cells) -> bool {
        cells
            .guards
            .iter()
            .all(|(components, codes)| self.has_code(element, components.clone(), codes))
    }

    /// Whether a data element passes the guards, or is free and can be given their codes.
    fn suits(&self, element: usize, cells: &Cells) -> bool {
        self.passes(element, cells) || !self.is_used(element)
    }

    /// Writes a value with the codes of its guards. Fails with another value that is there.
    fn put(&mut self, place: Place, cells: &Cells, cell: &Cell) -> Result<(), Text> {
        if !self.passes(place.0, cells) {
            for (components, codes) in &cells.guards {
                self.cells.insert((place.0, components.start), Cell::fixed(&codes[0]));
            }
        }
        let held = self.cells.entry(place).or_insert_with(|| cell.clone());
        if held.text == cell.text { Ok(()) } else { Err(held.text.clone()) }
    }

    /// Writes the only value of a field. Returns whether the segment has a composite for it.
    pub(super) fn merge(&mut self, cells: &Cells, cell: &Cell) -> Result<bool, Text> {
        let Some(element) = cells.elements.clone().find(|element| self.suits(*element, cells))
        else {
            return Ok(false);
        };
        self.put((element, self.components(cells).start), cells, cell).map(|()| true)
    }

    /// Writes one of several values into the next free place, if there is one.
    pub(super) fn append(&mut self, cells: &Cells, skipped: &mut usize, cell: &Cell) -> bool {
        let components = self.components(cells);
        while *skipped < cells.elements.len() * components.len() {
            let element = cells.elements.start + *skipped / components.len();
            let place = (element, components.start + *skipped % components.len());
            *skipped += 1;
            // What another field has put there may be this very value.
            if self.suits(element, cells) && self.put(place, cells, cell).is_ok() {
                return true;
            }
        }
        false
    }

    fn set_default(&mut self, cells: &Cells, value: &str) {
        let component = self.components(cells).start;
        let is_open = |element: &usize| self.is_used(*element) && self.passes(*element, cells);
        let mut elements: Vec<usize> = cells.elements.clone().filter(is_open).collect();
        // A conditional composite is not opened if it would then lack a mandatory component.
        let can_open = self.spec.item(cells.elements.start).is_some_and(|item| {
            let is_given =
                |at: usize| at == component || cells.guards.iter().any(|it| it.0.start == at);
            item.mandatory
                || item.components.iter().enumerate().all(|(at, it)| !it.mandatory || is_given(at))
        });
        if elements.is_empty() && can_open && !self.is_used(cells.elements.start) {
            elements.push(cells.elements.start);
        }
        for element in elements {
            _ = self.put((element, component), cells, &Cell::fixed(value));
        }
    }

    fn settle_date(&mut self, place: Place, date: &Cell) -> Result<(), ValueError> {
        let cells = Cells { elements: place.0..place.0 + 1, ..Cells::default() };
        let Some(parts) = cells.date_parts(self.spec) else { return Ok(()) };
        let Some((format, own)) = parts.format.zip(date.format) else { return Ok(()) };
        let demanded = self.cells.get(&(place.0, parts.second)).map(|cell| cell.text.as_str());
        let (value, code) = written_date((&date.text, own), demanded, format)?;
        self.cells.insert(place, Cell { text: value.into(), ..date.clone() });
        self.cells.insert((place.0, parts.second), Cell { text: code, ..date.clone() });
        Ok(())
    }
}

impl Index<usize> for Drafts {
    type Output = Draft;

    fn index(&self, id: usize) -> &Draft {
        &self.0[id]
    }
}

impl IndexMut<usize> for Drafts {
    fn index_mut(&mut self, id: usize) -> &mut Draft {
        &mut self.0[id]
    }
}
