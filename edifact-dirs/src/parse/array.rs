//! Rows that are listed once, but by a note stand many times in a row: "The component 4184 - ... -
//! occurs 99 times in the composite".

use super::outline::{Entry, Kind};
use super::row;
use crate::model::{FURTHER, Row};

const MAX_COMPONENTS: u32 = 999;
const MAX_ELEMENTS: u32 = 99_999;

/// Gives the rows their positions, and the last one the places that the words of `notes` add.
pub(super) fn number_and_extend(
    entry: &Entry,
    rows: &mut Vec<Row>,
    notes: &[&str],
    is_of_un: bool,
) {
    let is_collection = entry.kind == Kind::Composite && extend_collection(rows, notes);
    row::number(rows, 3, &mut 0);
    let times = |row: &Row| {
        // The UN's array is one in every release, whatever its note says or leaves unsaid.
        let usual = match (&*entry.tag.value, &*row.tag.value) {
            ("ARR", "C770") => Some(9999),
            ("C770", "9424") => Some(100),
            _ => None,
        };
        noted_times(&row.tag.value, notes).or(usual.filter(|_| is_of_un))
    };
    let extend_components = |components: &mut Vec<Row>| {
        if let Some((row, count)) = further(components, times, MAX_COMPONENTS) {
            components.extend(std::iter::repeat_n(row, count as usize));
        }
    };
    if entry.kind == Kind::Segment {
        rows.iter_mut().for_each(|row| extend_components(&mut row.children));
        if let Some((mut row, count)) = further(rows, times, MAX_ELEMENTS) {
            row.max.value = count;
            rows.push(row);
        }
    } else if !is_collection {
        extend_components(rows);
    }
}

/// Where the first count in the notes is a small one, all places of the component are one field.
/// Programs and stored JSON rely on this, and on a field for the first place in all other cases.
fn extend_collection(rows: &mut Vec<Row>, notes: &[&str]) -> bool {
    let after = |key: &str| notes.windows(2).find(|pair| pair[0] == key).map(|pair| pair[1]);
    let times = after("occurs").and_then(|times| times.parse::<u8>().ok());
    let last = rows.last().filter(|last| after("component") == Some(&last.tag.value));
    let Some((last, times)) = last.zip(times) else { return false };
    let times = noted_times(&last.tag.value, notes).unwrap_or(0).max(times.into());
    let (mut row, count) = (last.clone(), unlisted(rows, last, times.min(MAX_COMPONENTS)));
    row.mandatory.value = false;
    row.position.value.clear();
    rows.extend(std::iter::repeat_n(row, count as usize));
    true
}

/// A row for the places after the last one, and how many those are.
fn further(rows: &[Row], times: impl Fn(&Row) -> Option<u32>, most: u32) -> Option<(Row, u32)> {
    let last = rows.last()?;
    let count = unlisted(rows, last, times(last)?.min(most));
    let mut row = last.clone();
    (row.mandatory.value, row.max.value) = (false, 1);
    row.position.value.push(FURTHER);
    (count > 0).then_some((row, count))
}

fn unlisted(rows: &[Row], last: &Row, times: u32) -> u32 {
    times.saturating_sub(rows.iter().filter(|row| row.tag.value == last.tag.value).count() as u32)
}

/// The count of "component TAG ... occurs 9,999 times", or the same of a composite.
fn noted_times(tag: &str, notes: &[&str]) -> Option<u32> {
    let is_kind =
        |word: &str| ["component", "composite"].iter().any(|it| word.eq_ignore_ascii_case(it));
    notes.split_inclusive(|word| word.ends_with('.')).find_map(|sentence| {
        let verb = sentence.iter().position(|word| matches!(*word, "occurs" | "occur"))?;
        let subject = sentence[..verb].windows(2).find(|pair| is_kind(pair[0]))?[1];
        let count = sentence[verb..].windows(2).find(|pair| pair[1].starts_with("times"))?[0];
        count.replace(',', "").parse().ok().filter(|_| subject.starts_with(tag))
    })
}
