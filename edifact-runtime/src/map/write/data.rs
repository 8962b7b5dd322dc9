//! What there is to write: the values of a map's fields.

use crate::{IsoDate, Temporal, Text, ValueError};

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

    /// Whether nothing is left of it once its trailing spaces are (ISO 9735-1, 9.1).
    pub(super) fn is_blank(&self) -> bool {
        matches!(self, Self::Text(text) | Self::Number(text) if text.bytes().all(|it| it == b' '))
    }

    pub(super) fn into_items(self) -> Vec<Self> {
        if let Self::List(items) = self { items } else { vec![self] }
    }
}
