//! Saying why a map cannot be written, with the form that can.

use super::fixed::Fixed;
use super::overlap::overlap;
use super::way::Column;
use crate::map::shape::Several;
use crate::route::Filter;
use crate::spec::Entry;
use crate::{Finding, Rule, printable, quoted};

/// Two fields, or two fixed values, that leave an occurrence open.
#[derive(Debug)]
pub(super) struct Refusal {
    pub(super) cause: Cause,
    /// That of the step at which they do.
    pub(super) depth: usize,
    pub(super) column: usize,
    pub(super) other: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cause {
    /// The other makes several of what this one passes through.
    Repeated,
    /// This one lacks the qualifier that the other has.
    Unqualified,
    /// Either of those, among composites in a row.
    Composite,
    /// They are fixed values for one place.
    Fixed,
}

impl Refusal {
    pub(super) fn finding(&self, columns: &[Column], fixed: &[Fixed]) -> Finding {
        if self.cause == Cause::Fixed {
            let [one, other] = [self.other, self.column].map(|it| &fixed[it]);
            let element = one.way.cells.element(one.way.segment).map_or("", |it| it.tag);
            let (tag, one, other) = (one.way.segment.tag, quoted(&one.value), quoted(&other.value));
            let message = format!("{tag}/{element} is set to both {one} and {other}; keep one");
            return Finding::new(Rule::AmbiguousPlace, printable(&message));
        }
        let [own, other] = [self.column, self.other].map(|it| &columns[it]);
        let (name, path, other_name) = (&own.field.name, &own.field.path, &other.field.name);
        let (tag, reason, way_out) = match self.cause {
            Cause::Composite => self.of_composites(own, other),
            _ => self.of_entries(own, other),
        };
        let message = format!(
            "`{name}` cannot be written: nothing tells which {tag} `{path}` goes to, as `{other_name}` {reason}; {way_out}"
        );
        let finding = Finding::new(Rule::AmbiguousPlace, printable(&message)).about("", name);
        if own.field.line > 0 { finding.on_line(own.field.line) } else { finding }
    }

    fn of_entries(&self, own: &Column, other: &Column) -> (&'static str, &'static str, String) {
        let entry = own.way.steps[self.depth].entry;
        let ((head, own_rest), (other_head, other_rest)) =
            (split(own, self.depth), split(other, self.depth));
        let filters = |it| filters_at(it, self.depth);
        let is_list = other.is_list() || own.is_list();
        let (reason, head, each) = match self.cause {
            Cause::Unqualified => ("takes only some", other_head, is_list && other.is_list()),
            _ if !overlap(filters(own), filters(other)) => {
                ("may take the same ones", head.rsplit_once('[').map_or(head, |it| it.0), true)
            }
            // The list of all serves for both.
            _ if head.len() < other_head.len() && own.is_list() => {
                ("is a list of them too", head, true)
            }
            _ => ("is a list over them", other_head, true),
        };
        let lines = [(other, other_rest), (own, own_rest)]
            .map(|(it, rest)| line(it, rest, self.depth, entry));
        let each = if each { "each " } else { "" };
        let way_out = format!("nest them: `{each}{head}`, and within it {}", lines.join(" and "));
        (entry.trigger.tag, reason, way_out)
    }

    fn of_composites(&self, own: &Column, other: &Column) -> (&'static str, &'static str, String) {
        let tag = own.way.segment.item(own.way.cells.elements.start).map_or("", |it| it.tag());
        let reason = if other.field.is_many() { "is a list over them" } else { "takes only some" };
        let way_out = format!(
            "give each field a qualifier of its own, as in `{tag}[CODE]`, or a place, as in `{tag}@first`; or take them as single fields within `each {}`",
            own.way.segment.tag
        );
        (tag, reason, way_out)
    }
}

fn filters_at(column: &Column, depth: usize) -> &[Filter] {
    &column.way.steps[depth].level.filters
}

/// The path of a field as it was written: up to its step at `depth`, and behind that.
fn split(column: &Column, depth: usize) -> (&str, &str) {
    let (entry, path) = (column.way.steps[depth].entry, column.field.path.as_str());
    let earlier = &column.way.steps[column.way.anchor..depth];
    let skipped = earlier.iter().filter(|step| step.entry.trigger.tag == entry.trigger.tag).count();
    let names_it = |step: &str| {
        let tag = step.split(['@', '[']).next().unwrap_or_default();
        tag == entry.trigger.tag || tag == entry.label()
    };
    let found = outside_brackets(path, '|').map(str::trim).find_map(|path| {
        let step = outside_brackets(path, '/').filter(|step| names_it(step)).nth(skipped)?;
        Some(path.split_at(step.as_ptr().addr() - path.as_ptr().addr() + step.len()))
    });
    found.map_or((entry.trigger.tag, path), |(head, rest)| (head, rest.trim_start_matches('/')))
}

fn outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_within = false;
    text.split(move |c| {
        is_within = c == '[' || (is_within && c != ']');
        c == separator && !is_within
    })
}

/// A field as it would stand within `entry`.
fn line(column: &Column, rest: &str, depth: usize, entry: &Entry) -> String {
    let name = &column.field.name;
    let has_room = column.way.steps[depth + 1..].iter().any(|step| step.entry.max > 1);
    let each = column.field.several == Several::Listed && (has_room || column.is_in_row());
    match rest {
        "" if column.inner.is_some() => format!("the fields of `{name}`"),
        "" => format!("`{name} {}`", entry.trigger.tag),
        _ => format!("`{name} {}{rest}`", if each { "each " } else { "" }),
    }
}
