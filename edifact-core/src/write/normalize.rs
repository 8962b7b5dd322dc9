//! Bringing values into the form that the syntax asks of a sender (ISO 9735-1, clauses 9 and 10).

use crate::check::Style;
use crate::spec::{Class, ElementSpec};
use crate::value::numeral::Numeral;

/// The same value without insignificant characters and, if it is a number, as the version and the
/// profile want it written. `None` where there is nothing to do, or no way to do it.
pub(super) fn normalized(
    value: &str,
    element: &ElementSpec,
    style: &Style,
    mark: char,
) -> Option<String> {
    let Some(numeral) = Numeral::of(value, element) else {
        let trimmed = value.trim_end_matches(' ');
        let is_text = element.format.class != Class::Numeric && !element.format.is_fixed;
        return (is_text && !trimmed.is_empty()).then(|| trimmed.to_owned());
    };
    let wants_shortest = style.profile.is_some_and(|profile| profile.wants_shortest_numbers);
    let text = match () {
        () if element.format.is_fixed => value.to_owned(),
        () if wants_shortest => numeral.shortest()?,
        () if style.version.has_modern_numbers() && !numeral.exponent.is_empty() => {
            let mantissa = Numeral { exponent: "", ..numeral }.plain(mark)?;
            format!("{mantissa}E{}", numeral.exponent)
        }
        () => numeral.plain(mark)?,
    };
    Some(text.replace(['.', ','], &mark.to_string()))
}
