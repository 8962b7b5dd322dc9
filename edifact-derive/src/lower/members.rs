//! Binding a struct's fields to those of a table, with the faults that can show there.

use edifact_dirs::internal::{
    Binding, Cardinality, Class, Content, Field, Kind, Record, same_position, suggestion,
};
use syn::spanned::Spanned;

use super::checks::Role;
use super::subject::Subject;
use crate::faults::Faults;
use crate::input::{Member, Setting};

pub(super) fn binding(
    member: &Member<'_>,
    role: Role,
    element: Option<usize>,
    component: Option<(usize, usize)>,
) -> Binding {
    Binding {
        member: member.name.clone(),
        span: member.item.span(),
        bound: role.bound(member),
        cardinality: member.cardinality,
        element,
        component,
        row_length: None,
        qualifier: member.settings.get("qualifier").map(|qualifier| qualifier.value.clone()),
        rank: element.unwrap_or_default(),
    }
}

/// Refuses a number type for an alphabetic element.
pub(super) fn check_class(member: &Member<'_>, content: &Content, faults: &mut Faults) {
    let is_number = member.integer_digits().is_some()
        || matches!(member.item_name().as_str(), "Number" | "Decimal");
    if let Content::Element(element) = content
        && is_number
        && element.format.class == Class::Alphabetic
    {
        member.fault(
            format!("the format {} is alphabetic, and holds no number", element.format),
            faults,
        );
    }
}

/// The indices of the fields of `record` that have this tag, and this position if one is given.
/// Reports on `setting` if there is none, or more than one where the member takes only one.
pub(super) fn find(
    record: &Record,
    tag: &str,
    position: Option<&str>,
    takes_run: bool,
    setting: &Setting,
    faults: &mut Faults,
) -> Option<Vec<usize>> {
    let fields = &record.fields;
    let tagged: Vec<usize> =
        (0..fields.len()).filter(|index| fields[*index].tag() == tag).collect();
    let is_there = |index: &usize| {
        position.is_none_or(|position| same_position(position, &fields[*index].position))
    };
    let mut found: Vec<usize> = tagged.iter().copied().filter(is_there).collect();
    // The further places of an array are meant if they are named, or by a collection of its cells.
    if position.is_none() && found.last().is_some_and(|last| fields[*last].is_further()) {
        if takes_run && found.windows(2).all(|pair| pair[0] + 1 == pair[1]) {
            return Some(found);
        }
        found.retain(|index| !fields[*index].is_further());
    }
    let positions =
        tagged.iter().map(|index| fields[*index].position.as_str()).collect::<Vec<_>>().join(", ");
    let message = match found[..] {
        [only] if takes_run => return Some((only..only + record.run_length(only)).collect()),
        [_] => return Some(found),
        [first, ..] if takes_run && found.len() == record.run_length(first) => return Some(found),
        [first, ..] => {
            let or_all = if found.len() == record.run_length(first) {
                ", or take all with a `Vec`"
            } else {
                ""
            };
            format!(
                "{} has {tag} at positions {positions}: say which, as in `position = \"{}\"`{or_all}",
                record.tag, fields[first].position
            )
        }
        [] if !tagged.is_empty() => format!(
            "{} has {tag} at {positions}, not at position {}",
            record.tag,
            position.unwrap_or_default()
        ),
        [] => {
            let host = fields.iter().find(|field| {
                field.record().is_some_and(|inner| {
                    inner.kind == Kind::Composite && inner.fields.iter().any(|c| c.tag() == tag)
                })
            });
            let hint = host.map_or_else(
                || suggestion(tag, fields.iter().map(Field::tag)),
                |host| format!("; did you mean `{}/{tag}`?", host.tag()),
            );
            let tags = || fields.iter().map(Field::tag).collect::<Vec<_>>().join(", ");
            let hint = if hint.is_empty() { format!("; it has {}", tags()) } else { hint };
            format!("{} has no {tag}{hint}", record.tag)
        }
    };
    faults.add(setting.span, message);
    None
}

/// Checks the shape of a bound field against what the table says of its status.
pub(super) fn check_status(
    member: &Member<'_>,
    tag: &str,
    is_mandatory: bool,
    faults: &mut Faults,
) {
    let required = member.settings.get("required");
    match (member.cardinality, is_mandatory, required) {
        (Cardinality::Optional, true, _) => {
            member.fault(format!("{tag} is mandatory, so its field is no `Option`"), faults)
        }
        (Cardinality::One, false, None) => {
            member.fault(format!("{tag} is conditional: make the field an `Option`, or insist on it with `required`"), faults);
        }
        (Cardinality::Optional, _, Some(required)) => {
            faults.add(required.span, "a field that is `required` is no `Option`")
        }
        (Cardinality::Many, false, Some(required)) => {
            faults.add(required.span, "a `Vec` that is bound to a directory cannot be `required`")
        }
        _ => {}
    }
}

/// Refuses a struct that leaves out the things named, unless it says `partial`.
pub(super) fn check_complete(subject: &Subject<'_>, left_out: &[String], faults: &mut Faults) {
    if !left_out.is_empty()
        && subject.settings.get("partial").is_none()
        && !subject.settings.is_damaged
    {
        let message = format!(
            "`{}` leaves out {}: add the fields, or say `partial`",
            subject.name,
            left_out.join(", ")
        );
        faults.add(subject.name.span(), message);
    }
}

pub(super) fn describe(field: &Field) -> String {
    if field.mandatory { format!("{} (mandatory)", field.tag()) } else { field.tag().to_owned() }
}
