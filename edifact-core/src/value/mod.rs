//! The Rust types of single values.

pub(crate) mod date;
pub(crate) mod meaning;
pub(crate) mod measure;
mod number;
pub(crate) mod numeral;
mod repeats;
#[cfg(feature = "serde")]
mod serde;
mod temporal;
mod text;

use std::ops::Deref;

pub use date::{Century, IsoDate};
pub use number::{BLANK_NUMBER, Number, is_plain_number};
pub use repeats::Repeats;
pub use temporal::Temporal;
pub use text::Text;

use crate::rule::ValueError;

/// A Rust type for the value of a simple data element. Implement it to use your own as a field.
///
/// ```
/// use edifact_runtime::{Text, Value, ValueError};
///
/// struct Flag(bool);
///
/// impl Value for Flag {
///     fn parse(text: &str) -> Result<Self, ValueError> {
///         match text {
///             "Y" | "N" => Ok(Flag(text == "Y")),
///             _ => Err(ValueError::new("expected Y or N")),
///         }
///     }
///
///     fn to_text(&self) -> Text {
///         if self.0 { "Y" } else { "N" }.into()
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the value of a simple data element",
    label = "not an EDIFACT value",
    note = "use `String`, `Text`, `Number`, an integer or a derived code enum, or implement `Value`"
)]
pub trait Value: Sized {
    /// Whether the text is a number with a point. It is then written with the interchange's
    /// decimal mark, and padded with zeros where its length is fixed.
    const IS_NUMBER: bool = false;

    /// For a derived enum: the most characters in one of its codes, and the most digits.
    #[doc(hidden)]
    const LONGEST_CODE: (usize, usize) = (0, 0);

    /// It holds the digits of any number as they are, so they need not be parsed again.
    #[doc(hidden)]
    const TAKES_ANY_NUMBER: bool = false;

    /// Converts a value that is present, and has passed the checks on its format.
    fn parse(text: &str) -> Result<Self, ValueError>;

    /// The text to send, without release characters.
    fn to_text(&self) -> Text;

    /// As [`to_text`](Self::to_text), where the type holds its text and need not copy it.
    #[doc(hidden)]
    #[inline]
    fn as_text(&self) -> Option<&str> {
        None
    }

    /// Keeps a faulty or absent value as it is, for callers who relax the rule that it breaks.
    #[doc(hidden)]
    fn keep(_: &str) -> Option<Self> {
        None
    }
}

/// The generated type of a coded element, which holds any text as it is.
#[doc(hidden)]
pub trait Coded: for<'a> From<&'a str> + Deref<Target = str> {}

macro_rules! text_values {
    ($($(#[$attribute:meta])* $ty:ident $(: $bound:ident)?),*) => {$(
        $(#[$attribute])*
        impl$(<$ty: $bound>)? Value for $ty {
            #[inline]
            fn parse(text: &str) -> Result<Self, ValueError> {
                Ok(text.into())
            }

            fn to_text(&self) -> Text {
                Text::from(&**self)
            }

            #[inline]
            fn as_text(&self) -> Option<&str> {
                Some(self)
            }

            fn keep(text: &str) -> Option<Self> {
                Some(text.into())
            }
        }
    )*};
}

text_values!(Text, String, #[diagnostic::do_not_recommend] T: Coded);
