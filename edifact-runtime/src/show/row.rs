//! What is said of each value.

use edifact_core::internal::{self, Wording};

use crate::spec::SegmentSpec;
use crate::{Place, Segment, ValueRef, printable};

const MASK: &str = "••••••";

pub(super) struct Row {
    /// The element's tag or path or, without a directory, its position.
    pub(super) label: String,
    pub(super) name: String,
    pub(super) value: String,
    /// What a code stands for, or a date in readable form.
    pub(super) meaning: String,
}

pub(super) fn rows(
    segment: Segment<'_>,
    place: Place<'_>,
    path: Option<&str>,
    wording: &Wording,
) -> Vec<Row> {
    let spec = place.spec();
    let nesting = segment.nesting().collect::<Vec<_>>().join(":");
    let nesting = (!nesting.is_empty()).then(|| Row {
        label: String::new(),
        name: "Nesting".to_owned(),
        value: printable(&nesting),
        meaning: String::new(),
    });
    let row = |value: ValueRef<'_>| {
        let element = spec.and_then(|spec| spec.element(value.element(), value.component()));
        let mut label = element.map_or_else(
            || format!("{}.{}", value.element() + 1, value.component() + 1),
            |element| element.tag.to_owned(),
        );
        if value.occurrence() > 0 {
            label = format!("{label}[{}]", value.occurrence() + 1);
        }
        if let Some((path, spec)) = path.zip(spec) {
            // Paths into a header go by version 4, whatever the interchange's own is.
            let spec =
                SegmentSpec::service(spec.tag).filter(|_| !path[1..].contains('/')).unwrap_or(spec);
            label = super::path::within(segment, spec, value)
                .map_or(label, |own| format!("{path}/{own}"));
        }
        let is_secret = segment.password_element() == Some(value.element());
        let meaning = spec.filter(|_| !is_secret).and_then(|spec| {
            let century = internal::century_at(place, segment.value(value.element(), 0));
            let own = wording.meaning(value).map(Into::into);
            own.or_else(|| internal::meaning_in(spec, century, segment, value))
        });
        let name = wording.name(value.spot()).or(element.map(|it| it.name)).unwrap_or_default();
        let text = if is_secret { MASK } else { &value };
        Row {
            label,
            name: printable(name),
            value: printable(text),
            meaning: printable(&meaning.unwrap_or_default()),
        }
    };
    nesting.into_iter().chain(segment.values().filter(|value| !value.is_empty()).map(row)).collect()
}
