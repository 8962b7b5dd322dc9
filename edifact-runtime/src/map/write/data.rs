//! What there is to write: the values of a map's fields.

use super::way::Column;
use crate::{IsoDate, Number, Rule, Temporal, Text, ValueError, quoted};

/// The fields of a shape that have a value, each with its index, in their order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fields(pub(crate) Vec<(usize, Datum)>);

/// The value of one field.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Text(Text),
    /// With a point.
    Number(Text),
    /// The value and its format code.
    Date(Box<(String, &'static str)>),
    Row(Fields),
    /// The items of a list.
    List(Vec<Datum>),
    /// What a value could not be made into.
    Unfit(Box<ValueError>),
}

impl Fields {
    pub fn new() -> Self {
        Self::default()
    }
}

/// For generated code, which has the values of each field, be it a list or not.
impl<const N: usize> From<[Vec<Datum>; N]> for Fields {
    fn from(fields: [Vec<Datum>; N]) -> Self {
        let datum = |mut values: Vec<Datum>| match values.len() {
            ..=1 => values.pop(),
            _ => Some(Datum::List(values)),
        };
        let present = fields.into_iter().map(datum).enumerate();
        Self(present.filter_map(|(index, datum)| Some((index, datum?))).collect())
    }
}

impl Datum {
    pub(crate) fn of_date<T: Temporal>(date: &T) -> Self {
        let code = date.usual_format();
        date.format(code).map_or_else(Self::unfit, |value| Self::Date((value, code).into()))
    }

    /// A date in ISO 8601.
    pub(crate) fn of_iso(text: &str) -> Self {
        match text.parse::<IsoDate>() {
            _ if text.is_empty() => Self::Text(text.into()),
            Ok(date) => Self::of_date(&date),
            Err(error) => Self::unfit(error),
        }
    }

    pub(crate) fn unfit(error: ValueError) -> Self {
        Self::Unfit(error.into())
    }

    /// A text is a number where its field or the release says so.
    pub(super) fn for_column(self, column: &Column) -> Self {
        let (Self::Text(text), field) = (&self, &column.field) else { return self };
        let is_numeric = !field.is_text
            && column
                .element()
                .is_some_and(|it| (it.is_number() || it.is_measure()) && !it.format.is_fixed());
        let number = text.trim_end_matches(' ');
        match () {
            () if !(field.is_number || is_numeric) || number.is_empty() => self,
            () if number.parse::<Number>().is_ok() && !number.contains(',') => {
                Self::Number(number.into())
            }
            () if !field.is_number && !may_separate_thousands(number) => self,
            () => {
                let message =
                    format!("{} is not a number, with a point for its decimal mark", quoted(text));
                Self::unfit(ValueError::breaking(Rule::InvalidNumber, message))
            }
        }
    }

    /// Whether nothing is left of it once its trailing spaces are (ISO 9735-1, 9.1).
    pub(super) fn is_blank(&self) -> bool {
        matches!(self, Self::Text(text) | Self::Number(text) if text.bytes().all(|it| it == b' '))
    }

    pub(super) fn into_items(self) -> Vec<Self> {
        if let Self::List(items) = self { items } else { vec![self] }
    }
}

/// Whether a text is like `1,250`, which a partner would take for one and a quarter.
fn may_separate_thousands(text: &str) -> bool {
    let parts =
        text.trim_start_matches('-').split_once(',').filter(|_| text.parse::<Number>().is_ok());
    parts.is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
    })
}
