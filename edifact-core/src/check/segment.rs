//! The plain check of one segment against its spec: statuses, values, repeats, notes and dates.

use super::value::{self, Style};
use crate::finding::{Finding, name, quoted, sentence};
use crate::rule::Rule;
use crate::scan::Separator;
use crate::segment::{Cursor, Segment};
use crate::spec::{Item, Role, SegmentSpec};
use crate::spot::Spot;
use crate::value::date;

pub(super) fn check(
    segment: Segment<'_>,
    spec: &SegmentSpec,
    style: &Style,
    faults: &mut Vec<Finding>,
) {
    let mut pass = Pass { segment, spec, style, faults };
    let mut cursor = segment.cursor();
    let mut index = 0;
    while !cursor.is_done()
        && let Some(item) = spec.item(index)
    {
        let (mut is_present, separator) = pass.occurrence(&mut cursor, item, Spot::element(index));
        if separator == Separator::Repetition {
            is_present |= pass.repeats(&mut cursor, item, index);
        }
        if item.mandatory && !is_present {
            pass.missing_items(index..index + 1);
        }
        index += 1;
    }
    if index < spec.required {
        pass.missing_items(index..spec.required);
    }
    if !cursor.is_done() {
        pass.extra_elements();
    }
    if !spec.notes.is_empty() {
        pass.notes();
    }
}

struct Pass<'a> {
    segment: Segment<'a>,
    spec: &'a SegmentSpec,
    style: &'a Style,
    faults: &'a mut Vec<Finding>,
}

impl Pass<'_> {
    /// Checks one occurrence of a data element. Returns whether it is present, and what ends it.
    fn occurrence(
        &mut self,
        cursor: &mut Cursor<'_>,
        item: &Item,
        spot: Spot,
    ) -> (bool, Separator) {
        let (text, first_fault) = (self.segment.text(), self.faults.len());
        let (mut index, mut is_present, mut lacks_one) = (0, false, false);
        let (mut date, mut format) = (0..0, 0..0);
        let separator = loop {
            let Some((span, separator)) = cursor.next_span() else { break Separator::Element };
            match item.components.get(index) {
                Some(element) if span.is_empty() => lacks_one |= element.mandatory,
                Some(element) => {
                    is_present = true;
                    let spot = Spot { component: Some(index), ..spot };
                    let (value, within) = (&text[span.clone()], (self.segment, self.spec));
                    self.faults.extend(value::check((value, element), within, spot, self.style));
                    match element.role {
                        Role::DateValue => date = span,
                        Role::DateFormat => format = span,
                        _ => {}
                    }
                }
                None if span.is_empty() => {}
                None => {
                    is_present = true;
                    self.extra_component(
                        item,
                        Spot { component: Some(index), ..spot },
                        first_fault,
                    );
                }
            }
            index += 1;
            if separator != Separator::Component {
                break separator;
            }
        };
        if is_present && (lacks_one || index < usize::from(item.required)) {
            self.missing_components(item, spot);
        }
        if is_present && (item.has_notes || !date.is_empty()) {
            self.interdependent(item, spot, &text[date], &text[format], first_fault);
        }
        (is_present, separator)
    }

    /// Checks the occurrences after the first, and returns whether one of them is present.
    fn repeats(&mut self, cursor: &mut Cursor<'_>, item: &Item, index: usize) -> bool {
        let (mut any_is_present, mut separator) = (false, Separator::Repetition);
        let mut spot = Spot::element(index);
        while separator == Separator::Repetition {
            spot.occurrence += 1;
            let first_fault = self.faults.len();
            let is_present;
            (is_present, separator) = self.occurrence(cursor, item, spot);
            any_is_present |= is_present;
            let max = if item.is_row() { 1u32 } else { item.max };
            if is_present && spot.occurrence >= max as usize {
                // More likely an asterisk in a text than an occurrence with faults of its own.
                self.faults.truncate(first_fault);
                let message = match max {
                    1 => sentence!(
                        "{} does not repeat; a repetition separator in its text must be released",
                        item.tag()
                    ),
                    max => sentence!(
                        "{} may occur {} times, and this is occurrence {}",
                        item.tag(),
                        max,
                        spot.occurrence + 1
                    ),
                };
                self.faults.push(Finding::new(Rule::TooManyRepeats, message).at(spot));
                if separator == Separator::Repetition {
                    cursor.skip_element();
                }
                break;
            }
        }
        any_is_present
    }

    fn interdependent(
        &mut self,
        item: &Item,
        spot: Spot,
        date: &str,
        format: &str,
        first_fault: usize,
    ) {
        if !date.is_empty() && !date::is_valid(date.as_bytes(), format.as_bytes()) {
            self.invalid_date(item, spot, date, format, first_fault);
        }
        for note in item.composite.iter().flat_map(|composite| composite.notes) {
            let is_present = |component| {
                !self.segment.span(Spot { component: Some(component), ..spot }).is_empty()
            };
            if !note.holds(is_present) {
                let describe = |index: usize| {
                    (item.components[index].position, item.components[index].tag.to_owned())
                };
                self.faults.push(
                    Finding::new(Rule::Dependency, note.breach(is_present, describe)).at(spot),
                );
            }
        }
    }

    fn invalid_date(
        &mut self,
        item: &Item,
        spot: Spot,
        date: &str,
        format: &str,
        first_fault: usize,
    ) {
        let spot = Spot {
            component: item.components.iter().position(|element| element.role == Role::DateValue),
            ..spot
        };
        let is_reported =
            |fault: &Finding| fault.spot == spot && fault.severity == crate::Severity::Error;
        if !self.faults[first_fault..].iter().any(is_reported)
            && !date::is_valid(date.trim_end_matches(' ').as_bytes(), format.as_bytes())
        {
            let message = sentence!(
                "{} is not a date or time of format {} ({})",
                quoted(date),
                format,
                date::picture(format)
            );
            self.faults.push(Finding::new(Rule::InvalidDate, message).at(spot));
        }
    }

    fn notes(&mut self) {
        let (items, is_present) = (self.spec.items, |element| self.segment.has(element, None));
        for note in self.spec.notes.iter().filter(|note| !note.holds(is_present)) {
            let message = note
                .breach(is_present, |index| (items[index].position, items[index].tag().to_owned()));
            self.faults.push(
                Finding::new(Rule::Dependency, message).at(Spot::element(note.anchor(is_present))),
            );
        }
    }

    fn missing_items(&mut self, indices: std::ops::Range<usize>) {
        for index in indices.filter(|index| self.spec.items[*index].mandatory) {
            let item = &self.spec.items[index];
            self.faults.push(missing(item.tag(), item.name()).at(Spot::element(index)));
        }
    }

    fn missing_components(&mut self, item: &Item, spot: Spot) {
        for (index, element) in
            item.components.iter().enumerate().filter(|(_, element)| element.mandatory)
        {
            let spot = Spot { component: Some(index), ..spot };
            if self.segment.span(spot).is_empty() {
                self.faults.push(missing(element.tag, element.name).at(spot));
            }
        }
    }

    fn extra_component(&mut self, item: &Item, spot: Spot, first_fault: usize) {
        if self.faults[first_fault..].iter().any(|fault| fault.rule == Rule::ExtraElement) {
            return;
        }
        let (tag, found) = (item.tag(), quoted(&self.segment.text()[self.segment.span(spot)]));
        let message = match item.composite {
            Some(_) => {
                sentence!(
                    "{} has {} components, and {} is one more",
                    tag,
                    item.components.len(),
                    found
                )
            }
            None => sentence!(
                "{} has no components, so {} has no place; a separator in a text must be released",
                tag,
                found
            ),
        };
        self.faults.push(Finding::new(Rule::ExtraElement, message).at(spot));
    }

    fn extra_elements(&mut self) {
        let (tag, count) = (self.spec.tag, self.spec.element_count());
        if let Some(value) =
            self.segment.values().find(|value| value.element() >= count && !value.is_empty())
        {
            let elements = if count == 1 { "data element" } else { "data elements" };
            let message = sentence!(
                "{} has {} {}, and {} is beyond that",
                tag,
                count,
                elements,
                quoted(&value)
            );
            self.faults
                .push(Finding::new(Rule::ExtraElement, message).at(Spot::element(value.element())));
        }
    }
}

fn missing(tag: &str, title: &'static str) -> Finding {
    Finding::new(Rule::MissingElement, sentence!("mandatory {} ({}) is missing", tag, name(title)))
}

/// The first value that the syntax version has `defined`, but that a type's `own` spec lacks.
pub(super) fn beyond_type(
    segment: Segment<'_>,
    own: &SegmentSpec,
    defined: &SegmentSpec,
) -> Option<Finding> {
    segment.values().filter(|value| !value.is_empty()).find_map(|value| {
        let (element, component) = (value.element(), value.component());
        let lost = defined
            .element(element, component)
            .filter(|_| own.element(element, component).is_none())?;
        let message = sentence!("the type of this {} has no field for {}; the {} of `service::v4` holds every version's", own.tag, lost.tag, own.tag);
        Some(Finding::new(Rule::ExtraElement, message).at(value.spot()))
    })
}
