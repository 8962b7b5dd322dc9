//! What a map has found, to look at.

use std::fmt;
use std::ops::Range;

use super::capture::Capture;
use super::plan::Plan;
use super::shape::Several;
use super::store::Form;

/// The fields of one message, or of one occurrence of a group or segment.
#[derive(Clone)]
pub struct Row<'a> {
    plan: &'a Plan,
    capture: &'a Capture,
    columns: Range<usize>,
    /// Where the runs of those columns are listed.
    runs: usize,
}

/// The value of a field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Item<'a> {
    /// Text or a code.
    Text(&'a str),
    /// A number with its digits as they were sent, and a point for the decimal mark.
    Number(&'a str),
    /// A date, a time or a period, as the text of an [`IsoDate`](crate::IsoDate).
    Date(&'a str),
    /// A group or a segment with fields of its own.
    Row(Row<'a>),
    /// The values of a field that is a list. There is at least one.
    List(List<'a>),
}

/// The values of one field, in the order in which they were sent.
#[derive(Clone)]
pub struct List<'a> {
    plan: &'a Plan,
    capture: &'a Capture,
    column: usize,
    values: Range<usize>,
}

impl<'a> Row<'a> {
    pub(crate) fn of_message(plan: &'a Plan, capture: &'a Capture) -> Self {
        Self { plan, capture, columns: plan.top.clone(), runs: 0 }
    }

    /// The name of each field in the map's order, with its value if it has one.
    #[inline]
    pub fn fields(&self) -> impl Iterator<Item = (&'a str, Option<Item<'a>>)> + use<'a> {
        let row = self.clone();
        self.plan.columns[self.columns.clone()].iter().enumerate().map(move |(index, column)| {
            let mut list = row.list(index);
            let item = match column.field.several {
                Several::Listed if list.len() > 0 => Some(Item::List(list)),
                _ => list.next(),
            };
            (column.field.name.as_str(), item)
        })
    }

    /// The values of the field with this index.
    #[inline(always)]
    pub(crate) fn list(&self, field: usize) -> List<'a> {
        let column = self.columns.start + field;
        let (store, run) = (&self.capture.stores[column], self.capture.runs[self.runs + field]);
        let end = store.runs.get(run + 1).map_or(store.values.len(), |next| next.start);
        let start = store.runs.get(run).filter(|run| !run.is_void).map_or(end, |run| run.start);
        List { plan: self.plan, capture: self.capture, column, values: start..end }
    }
}

impl<'a> List<'a> {
    #[inline(always)]
    fn item(&self, index: usize) -> Item<'a> {
        let Self { plan, capture, column, .. } = *self;
        let store = &capture.stores[column];
        let kept = store.values[index];
        let text =
            || &store.text[index.checked_sub(1).map_or(0, |last| store.values[last].end)..kept.end];
        match kept.form {
            Form::Text => Item::Text(text()),
            Form::Number => Item::Number(text()),
            Form::Date => Item::Date(text()),
            Form::Nested => Item::Row(Row {
                plan,
                capture,
                columns: plan.columns[column].inner.clone(),
                runs: kept.end,
            }),
        }
    }
}

impl<'a> Iterator for List<'a> {
    type Item = Item<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Item<'a>> {
        self.values.next().map(|index| self.item(index))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Item<'a>> {
        self.values.nth(skipped).map(|index| self.item(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.values.size_hint()
    }
}

impl ExactSizeIterator for List<'_> {}

impl<'a> Item<'a> {
    /// The text of anything but a row or a list.
    #[inline]
    pub fn as_str(&self) -> Option<&'a str> {
        match self {
            Self::Text(text) | Self::Number(text) | Self::Date(text) => Some(text),
            Self::Row(_) | Self::List(_) => None,
        }
    }
}

impl fmt::Debug for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.fields().filter_map(|(name, item)| Some((name, item?)))).finish()
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
