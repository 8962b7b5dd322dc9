//! What makes a generated struct pleasant to build by hand.

use super::Cardinality;
use super::member::Member;
use super::text::{block, body, list, rows};
use crate::layout::{Content, Kind, Record, naming};
use crate::model::Class;

pub(super) fn new(record: &Record, members: &[Member<'_>]) -> String {
    let parameters: Vec<_> = members
        .iter()
        .filter(|member| member.is_required && automatic(record, member).is_none())
        .map(|Member { name, item, .. }| format!("{name}: impl Into<{item}>"))
        .collect();
    let value = |member: &Member<'_>| {
        let name = member.name;
        let value = automatic(record, member).unwrap_or_else(|| {
            match (member.cardinality, member.is_required, record.kind.holds_values()) {
                (Cardinality::One, ..) => format!("{name}.into()"),
                (Cardinality::Optional, ..) => "None".to_owned(),
                (Cardinality::Many, true, _) => format!("[{name}.into()].into()"),
                (Cardinality::Many, false, true) => "__rt::Repeats::new()".to_owned(),
                (Cardinality::Many, false, false) => "Vec::new()".to_owned(),
            }
        });
        format!("{name}: {value}")
    };
    let doc = "/// Takes the mandatory parts, and one occurrence of those that repeat.";
    let values = rows("Self {", &members.iter().map(value).collect::<Vec<_>>(), "}");
    body(&format!("{doc}\n{}", list("pub fn new(", &parameters, ") -> Self")), &[values])
}

/// The value of a service segment that follows from its place.
fn automatic(record: &Record, member: &Member<'_>) -> Option<String> {
    match (&record.kind, member.field.tag()) {
        (Kind::Group(number), "UGH" | "UGT") if member.cardinality == Cardinality::One => {
            Some(format!("{}::new(\"{number}\")", member.item))
        }
        (Kind::Message(_), "UNH" | "UIH") => Some("__rt::header_of::<Self, _>()".to_owned()),
        _ => None,
    }
}

/// A `with_` method for each part that may be absent, or may repeat.
pub(super) fn setters(members: &[Member<'_>]) -> Option<String> {
    let setter = |Member { name, item, cardinality, .. }: &Member<'_>| {
        let (doc, verb) = match cardinality {
            Cardinality::One => return None,
            Cardinality::Optional => ("Sets", "set"),
            Cardinality::Many => ("Adds to", "add"),
        };
        let (head, action) =
            (format!("{}({item})", naming::setter(name)), format!("{verb} {name}"));
        let gap = if head.len() + action.len() > super::text::WIDTH { "\n    " } else { " " };
        Some(format!("/// {doc} `{name}`.\n{head}{gap}=> {action};"))
    };
    let setters: Vec<_> = members.iter().filter_map(setter).collect();
    (!setters.is_empty()).then(|| block("__rt::setters! {", setters, "}"))
}

/// Lets a `&str` stand for a composite, and a trigger for its group, where nothing else is mandatory.
pub(super) fn conversion(record: &Record, members: &[Member<'_>]) -> Option<String> {
    let [first, others @ ..] = members else { return None };
    if others.iter().any(|member| member.is_required) {
        return None;
    }
    let (doc, name, ty, value) = match (&record.kind, &first.field.content) {
        (Kind::Group(_), _)
            if first.cardinality == Cardinality::One && automatic(record, first).is_none() =>
        {
            ("", "trigger", first.item.as_str(), "Self::new(trigger)".to_owned())
        }
        (Kind::Composite, Content::Element(element))
            if element.format.class != Class::Numeric || !element.codes.is_empty() =>
        {
            let value = match first.is_required {
                true => "Self::new(first)".to_owned(),
                false => format!("Self::new().{}(first)", naming::setter(first.name)),
            };
            ("/// Takes the first component.\n", "first", "&str", value)
        }
        _ => return None,
    };
    let from = body(&format!("{doc}#[inline]\nfn from({name}: {ty}) -> Self"), &[value]);
    Some(body(&format!("impl From<{ty}> for {}", record.type_name), &[from]))
}
