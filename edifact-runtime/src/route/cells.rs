//! The values that a path names within one segment.

use std::ops::Range;

use crate::spec::{ElementSpec, SegmentSpec};
use crate::{Segment, Spot, Text};

/// The composites whose equal components are no list. C208 has the two ends of a range of numbers.
/// The others, of interactive messages, have a start and an end, or an arrival and a departure.
const RANGES: [&str; 11] =
    ["C208", "E362", "E959", "E961", "E962", "E964", "E968", "E969", "E980", "E982", "E999"];

/// Element and component.
pub(crate) type Place = (usize, usize);

/// Holds if one of the cells has one of the codes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Filter {
    pub(crate) cells: Cells,
    /// The first is the one that is written.
    pub(crate) codes: Vec<Text>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cells {
    pub(crate) elements: Range<usize>,
    /// `None` for a date, which takes two components.
    pub(crate) components: Option<Range<usize>>,
    /// A composite counts only if, for each of these, one of the components has one of the codes.
    pub(crate) guards: Vec<(Range<usize>, Vec<Text>)>,
}

impl Cells {
    /// The element and the component, if these are only one, and no guard has a say.
    #[inline]
    pub(crate) fn single(&self) -> Option<(usize, usize)> {
        let components = self.components.as_ref()?;
        (self.elements.len() == 1 && components.len() == 1 && self.guards.is_empty())
            .then_some((self.elements.start, components.start))
    }

    /// The components, which a date has not.
    pub(crate) fn components(&self) -> Range<usize> {
        self.components.clone().unwrap_or_default()
    }

    /// Whether its components are the ends of a range.
    pub(crate) fn is_range(&self, segment: &SegmentSpec) -> bool {
        let item = segment.item(self.elements.start).filter(|_| self.components().len() > 1);
        item.is_some_and(|item| RANGES.contains(&item.tag()))
    }

    /// In a data element that repeats, takes only the occurrences that pass the `filters` on it.
    pub(crate) fn choose_among_repeats(&mut self, segment: &SegmentSpec, filters: &[Filter]) {
        let element = self.elements.start;
        if segment.item(element).is_some_and(|item| item.max > 1) {
            let own = filters.iter().filter(|it| it.cells.elements.start == element);
            self.guards.extend(own.map(|it| (it.cells.components(), it.codes.clone())));
        }
    }

    /// Where a value may be written, or in turn the items of a list.
    pub(crate) fn places(
        &self,
        segment: &SegmentSpec,
        is_list: bool,
    ) -> impl Iterator<Item = Place> + use<> {
        let date = || self.date_parts(segment).map(|parts| parts.value..parts.value + 1);
        let components = self.components.clone().or_else(date).unwrap_or_default();
        let width = if is_list && !self.is_range(segment) { usize::MAX } else { 1 };
        let row = move |element| components.clone().take(width).map(move |at| (element, at));
        self.elements.clone().flat_map(row)
    }

    /// Gives each value that is present.
    #[inline]
    pub(crate) fn each<'s>(&self, segment: Segment<'s>, take: impl FnMut(Spot, &'s str)) {
        self.each_at(self.components(), segment, take);
    }

    /// Whether one of the values that are present passes the `test`.
    #[inline]
    pub(crate) fn any(&self, segment: Segment<'_>, test: impl Fn(&str) -> bool) -> bool {
        self.any_at(self.components(), segment, |_, value| test(value))
    }

    #[inline]
    fn each_at<'s>(
        &self,
        components: Range<usize>,
        segment: Segment<'s>,
        mut take: impl FnMut(Spot, &'s str),
    ) {
        self.any_at(components, segment, |spot, value| {
            take(spot, value);
            false
        });
    }

    #[inline]
    fn any_at<'s>(
        &self,
        components: Range<usize>,
        segment: Segment<'s>,
        mut test: impl FnMut(Spot, &'s str) -> bool,
    ) -> bool {
        for value in segment.values() {
            if value.element() >= self.elements.end {
                break;
            } else if value.element() >= self.elements.start
                && components.contains(&value.component())
                && !value.is_empty()
                && (self.guards.is_empty() || self.passes(segment, value.spot()))
                && test(value.spot(), value.as_str())
            {
                return true;
            }
        }
        false
    }

    /// Whether the composite at `spot` passes the guards.
    pub(crate) fn passes(&self, segment: Segment<'_>, spot: Spot) -> bool {
        self.guards.iter().all(|(components, codes)| {
            components.clone().any(|at| codes.iter().any(|code| code == beside(segment, spot, at)))
        })
    }

    /// Gives each date that is present, with its format code.
    pub(crate) fn each_date(
        &self,
        parts: DateParts,
        segment: Segment<'_>,
        mut take: impl FnMut(Spot, &str, &str),
    ) {
        self.each_at(parts.value..parts.value + 1, segment, |spot, value| {
            let second = beside(segment, spot, parts.second);
            match (parts.format, value.len()) {
                (Some(_), _) => take(spot, value, second),
                (None, 6) => take(spot, &[value, second].concat(), "201"),
                (None, _) => take(spot, &[value, second].concat(), "203"),
            }
        });
    }

    /// The spec of these values, unless they are dates.
    pub(crate) fn element(&self, segment: &SegmentSpec) -> Option<&'static ElementSpec> {
        segment.element(self.elements.start, self.components.as_ref()?.start)
    }

    /// Where the date and its format are, if these are dates.
    pub(crate) fn date_parts(&self, segment: &SegmentSpec) -> Option<DateParts> {
        let item = segment.item(self.elements.start).filter(|_| self.components.is_none())?;
        let find = |tag| item.components.iter().position(|it| it.tag == tag);
        match find("2380").zip(find("2379")) {
            Some((value, second)) => {
                Some(DateParts { value, second, format: Some(&item.components[second]) })
            }
            None => Some(DateParts { value: find("0017")?, second: find("0019")?, format: None }),
        }
    }
}

/// The two components of a date.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DateParts {
    pub(crate) value: usize,
    /// The format code, or in a header the time.
    pub(crate) second: usize,
    /// The spec of the format code, which a header has not.
    pub(crate) format: Option<&'static ElementSpec>,
}

/// Another component of the composite at `spot`.
fn beside(segment: Segment<'_>, spot: Spot, component: usize) -> &str {
    let wanted = Spot { component: Some(component), ..spot };
    segment.values().find(|value| value.spot() == wanted).map_or("", |value| value.as_str())
}
