//! Putting a value at the end of a path: which place in a segment it takes, and with which
//! qualifiers. Maps, structs and trees all come here.

use std::ops::Range;

use edifact_core::internal::{self, Century};

use super::cells::{Cells, Filter, Place};
use crate::spec::{ElementSpec, SegmentSpec};
use crate::{IsoDate, Rule, Segment, SegmentBuf, Temporal, Text, ValueError, quoted};

/// Stands between the codes that a qualifier may yet become, and behind the format of a date.
const APART: char = '\0';

/// The values of a segment that is being put together, in the order of their places.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Contents(Vec<Cell>);

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// With what its kind adds to the value.
    pub(crate) text: Text,
    place: (u16, u16),
    pub(crate) kind: Kind,
    /// For the caller, to tell where it came from.
    pub(crate) origin: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// The codes that the paths through here allow. The first is written, unless a value chooses.
    Qualifier,
    /// Written just as it is.
    Fixed,
    Text,
    /// With a point.
    Number,
    /// Its format may yet change.
    Date,
    /// A text that is yet to be split over this place and those behind it.
    Joined,
}

impl Cell {
    pub(crate) fn new(text: impl Into<Text>, kind: Kind, origin: u32) -> Self {
        Self { text: text.into(), place: (0, 0), kind, origin }
    }

    pub(crate) fn date(value: &str, format: &str, origin: u32) -> Self {
        Self::new(format!("{value}{APART}{format}"), Kind::Date, origin)
    }

    /// The value as it stands so far.
    pub(crate) fn text(&self) -> &str {
        match self.kind {
            Kind::Qualifier | Kind::Date => self.text.split(APART).next().unwrap_or_default(),
            _ => &self.text,
        }
    }

    pub(crate) fn place(&self) -> Place {
        (self.place.0.into(), self.place.1.into())
    }

    fn qualifier<'c>(codes: impl IntoIterator<Item = &'c str>) -> Self {
        let mut codes = codes.into_iter();
        let first = codes.next().unwrap_or_default();
        let all = codes.fold(Text::from(first), |all, code| format!("{all}{APART}{code}").into());
        Self::new(all, Kind::Qualifier, 0)
    }

    /// What it may yet become.
    fn choices(&self) -> impl Iterator<Item = &str> {
        self.text.splitn(if self.kind == Kind::Qualifier { usize::MAX } else { 1 }, APART)
    }

    /// The one cell that says what both say, unless they differ.
    fn with(&self, other: &Self) -> Option<Self> {
        let allows = |cell: &Self, text: &str| cell.choices().any(|code| code == text);
        match (self.kind, other.kind) {
            (Kind::Qualifier, Kind::Qualifier) => {
                Some(Self::qualifier(self.choices().filter(|code| allows(other, code))))
                    .filter(|both| !both.text.is_empty())
            }
            (Kind::Qualifier, _) => allows(self, &other.text).then(|| other.clone()),
            // One field may have a date, and another its digits.
            (Kind::Date, Kind::Text) => (self.text() == other.text()).then(|| self.clone()),
            (Kind::Text, Kind::Date) => other.with(self),
            _ => allows(other, &self.text).then(|| self.clone()),
        }
    }
}

/// Cells are equal wherever they came from.
impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        (self.place, &self.text) == (other.place, &other.text)
    }
}

impl Contents {
    pub(crate) fn cells(&self) -> &[Cell] {
        &self.0
    }

    /// Whether it has more than the qualifiers of paths.
    pub(crate) fn has_value(&self) -> bool {
        self.0.iter().any(|cell| cell.kind != Kind::Qualifier)
    }

    pub(crate) fn get(&self, place: Place) -> Option<&Cell> {
        self.0.iter().find(|cell| cell.place() == place)
    }

    pub(crate) fn remove(&mut self, place: Place) -> Option<Cell> {
        Some(self.0.remove(self.0.iter().position(|cell| cell.place() == place)?))
    }

    /// Writes a value where its place is free or has the same, and refuses any other.
    pub(crate) fn put_at(&mut self, place: Place, cell: Cell) -> Result<(), ValueError> {
        let narrow = |index| u16::try_from(index).map_err(|_| no_room());
        let place = (narrow(place.0)?, narrow(place.1)?);
        match self.0.binary_search_by_key(&place, |cell| cell.place) {
            Ok(at) => {
                let both = self.0[at].with(&cell).ok_or_else(|| clash(&cell, &self.0[at]))?;
                self.0[at] = Cell { place, ..both };
            }
            Err(at) => {
                // A large message has millions of these, and most hold two or three values.
                self.0.reserve_exact(if self.0.is_empty() { 2 } else { 1 });
                self.0.insert(at, Cell { place, ..cell });
            }
        }
        Ok(())
    }

    /// Writes a value at the first of the `places` that suits the path, with the codes of its
    /// guards. Returns whether one did. The `places` then go on behind it.
    pub(crate) fn put(
        &mut self,
        cells: &Cells,
        places: &mut impl Iterator<Item = Place>,
        cell: &Cell,
    ) -> Result<bool, ValueError> {
        let Some(place) = self.next_place(cells, places, cell) else { return Ok(false) };
        for (components, codes) in &cells.guards {
            self.mark(place.0..place.0 + 1, components.clone(), codes)?;
        }
        self.put_at(place, cell.clone()).map(|()| true)
    }

    /// The first of the `places` whose composite passes the guards, or can be made to and has room.
    pub(crate) fn next_place(
        &self,
        cells: &Cells,
        places: &mut impl Iterator<Item = Place>,
        cell: &Cell,
    ) -> Option<Place> {
        places.find(|&(element, component)| {
            let is_open = |(components, codes): &(Range<usize>, Vec<Text>)| {
                self.find(element..element + 1, components.clone(), codes).is_some()
                    || self.get((element, components.start)).is_none()
            };
            let has_room =
                || self.get((element, component)).is_none_or(|it| it.with(cell).is_some());
            self.passes(element, cells) || (cells.guards.iter().all(is_open) && has_room())
        })
    }

    pub(crate) fn passes(&self, element: usize, cells: &Cells) -> bool {
        let mut guards = cells.guards.iter();
        guards.all(|(at, codes)| self.find(element..element + 1, at.clone(), codes).is_some())
    }

    /// Whether a reader would find it by a path with these filters.
    pub(crate) fn holds(&self, filters: &[Filter]) -> bool {
        filters.iter().all(|Filter { cells, codes }| {
            let found = self.find(cells.elements.clone(), cells.components(), codes);
            found.is_some_and(|cell| codes.iter().any(|code| code == cell.text()))
        })
    }

    /// Fills in the qualifiers of a path.
    pub(crate) fn qualify(&mut self, filters: &[Filter]) -> Result<(), ValueError> {
        let mut filters = filters.iter();
        filters.try_for_each(|it| {
            self.mark(it.cells.elements.clone(), it.cells.components(), &it.codes)
        })
    }

    /// Sees to it that one of these places has one of the `codes`.
    fn mark(
        &mut self,
        elements: Range<usize>,
        components: Range<usize>,
        codes: &[Text],
    ) -> Result<(), ValueError> {
        let held = self.find(elements.clone(), components.clone(), codes).map(Cell::place);
        let first = (elements.start, components.start);
        let mut places =
            elements.flat_map(|element| components.clone().map(move |at| (element, at)));
        let place = held.or_else(|| places.find(|place| self.get(*place).is_none()));
        self.put_at(place.unwrap_or(first), Cell::qualifier(codes.iter().map(Text::as_str)))
    }

    /// The cell among these places that has one of the `codes`, or may yet.
    fn find(
        &self,
        elements: Range<usize>,
        components: Range<usize>,
        codes: &[Text],
    ) -> Option<&Cell> {
        self.0.iter().find(|cell| {
            let (element, component) = cell.place();
            elements.contains(&element)
                && components.contains(&component)
                && cell.choices().any(|choice| codes.iter().any(|code| code == choice))
        })
    }

    /// Gives each date a format code: the one that is there, or else one that the release lists.
    /// `refuse` gets those that fit neither. The interchange's `header` tells which years of birth
    /// can be written in two digits.
    pub(crate) fn settle_dates(
        &mut self,
        spec: &SegmentSpec,
        header: Option<Segment<'_>>,
        mut refuse: impl FnMut(ValueError, u32),
    ) {
        while let Some(date) = self.0.iter().find(|cell| cell.kind == Kind::Date).cloned() {
            let (place, own) = (date.place(), date.text.split_once(APART).unwrap_or_default());
            let cells = Cells { elements: place.0..place.0 + 1, ..Cells::default() };
            self.remove(place);
            let Some(parts) = cells.date_parts(spec) else { continue };
            let demanded = self.remove((place.0, parts.second));
            let century =
                Century::USUAL.for_date(self.get((place.0, 0)).map_or("", Cell::text), header);
            let written = dated(own, demanded.as_ref().map(Cell::text), parts.format, century);
            let (value, code) = written.unwrap_or_else(|error| {
                refuse(error, date.origin);
                (own.0.into(), demanded.as_ref().map_or("", |_| own.1).into())
            });
            _ = self.put_at(place, Cell::new(value, Kind::Fixed, date.origin));
            _ = self.put_at((place.0, parts.second), Cell::new(code, Kind::Fixed, date.origin));
        }
    }

    /// Sets its values, as they stand, in a segment.
    pub(crate) fn copy_to(&self, segment: &mut SegmentBuf, occurrence: usize) {
        for cell in &self.0 {
            segment.set(cell.place().0, occurrence, cell.place().1, cell.text());
        }
    }
}

/// A date and its code in the format that is `demanded`, or else in one that is listed. Where none
/// has its offset, it is the same instant in UTC.
fn dated(
    (value, code): (&str, &str),
    demanded: Option<&str>,
    format: Option<&ElementSpec>,
    century: Century,
) -> Result<(String, String), ValueError> {
    let is_listed = |code: &str| {
        format.is_none_or(|format| !format.has_code_list() || format.code_name(code).is_some())
    };
    if demanded.map_or(is_listed(code), |demanded| demanded == code) {
        return Ok((value.into(), code.into()));
    }
    let date = IsoDate::parse(value, code)?;
    let written = |date: &IsoDate| {
        let unlisted = || format!("{date} fits no date format that this release lists");
        let code = demanded.or_else(|| date.formats().find(|code| is_listed(code)));
        let code = code.ok_or_else(|| ValueError::breaking(Rule::InvalidDate, unlisted()))?;
        Ok((century.format(date, code)?, code.into()))
    };
    written(&date)
        .or_else(|error| internal::in_utc(&date).and_then(|it| written(&it).ok()).ok_or(error))
}

fn clash(new: &Cell, held: &Cell) -> ValueError {
    let shown = |cell: &Cell| match cell.kind {
        Kind::Qualifier => cell.choices().map(quoted).collect::<Vec<_>>().join(" or "),
        _ => quoted(cell.text()),
    };
    let verb = if new.kind == Kind::Qualifier { "needs" } else { "is" };
    let message = format!("it {verb} {}, but that place already has {}", shown(new), shown(held));
    ValueError::breaking(Rule::SeveralValues, message)
}

pub(crate) fn no_room() -> ValueError {
    ValueError::breaking(Rule::TooManySegments, "the message has no room for so many")
}
