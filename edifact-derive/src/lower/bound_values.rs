//! A segment or a composite whose layout comes from a directory.

use std::collections::BTreeSet;

use edifact_dirs::internal::{Binding, Cardinality, Field, Kind, Record, Specs, suggestion};
use edifact_dirs::{Directory, Error};
use proc_macro2::TokenStream;

use super::checks::{self, Role};
use super::members::{binding, check_class, check_complete, check_status, describe, find};
use super::subject::{Lowered, Subject};
use crate::faults::Faults;
use crate::input::{Member, Setting};

/// The index of a field of the record, and of a component within that.
type Place = (usize, Option<usize>);

pub(super) fn lower(
    subject: &Subject<'_>,
    kind: &Kind,
    naming: &Setting,
    directory: &mut Directory,
    faults: &mut Faults,
) -> Result<Option<Lowered>, Error> {
    let Some(record) = directory.record(&naming.value)?.filter(|record| record.kind == *kind)
    else {
        let hint = suggestion(
            &naming.value,
            directory
                .tags()?
                .iter()
                .map(String::as_str)
                .filter(|tag| tag.len() == naming.value.len()),
        );
        let message = match naming.value.as_str() {
            "" => "say which composite of the directory this is, as in `composite = \"C082\"`"
                .to_owned(),
            tag => {
                format!("{} has no {} {tag}{hint}", subject.settings.text("directory"), naming.name)
            }
        };
        faults.add(naming.span, message);
        return Ok(None);
    };
    let mut lowered = Lowered {
        record: Record::clone(&record),
        specs: Specs::default(),
        bindings: Vec::new(),
        unheld: Vec::new(),
        extras: TokenStream::new(),
    };
    let mut taken: BTreeSet<Place> = BTreeSet::new();
    for member in &subject.members {
        let Some((binding, places)) = bind(subject, member, &record, &mut lowered.extras, faults)
        else {
            continue;
        };
        let clashes = |new: &Place| {
            taken
                .iter()
                .any(|old| old.0 == new.0 && (old.1 == new.1 || old.1.is_none() || new.1.is_none()))
        };
        if places.iter().any(clashes) {
            faults.add(
                member.name.span(),
                format!("another field already takes {}", member.settings.text("element")),
            );
        }
        taken.extend(places);
        lowered.bindings.push(binding);
    }
    if lowered.bindings.len() == subject.members.len() {
        check_complete(subject, &left_out(&record, &taken), faults);
    }
    if subject.settings.get("partial").is_none() {
        lowered.unheld = unheld(&record, &taken);
    }
    Ok(Some(lowered))
}

/// A struct may leave out the further places of an array, but must not drop their values unseen.
fn unheld(record: &Record, taken: &BTreeSet<Place>) -> Vec<(Option<usize>, Option<usize>)> {
    let first_further = |record: &Record| record.fields.iter().position(Field::is_further);
    let mut unheld = Vec::new();
    for (index, field) in record.fields.iter().enumerate() {
        if taken.contains(&(index, None)) {
        } else if first_further(record) == Some(index) {
            let is_component = record.kind == Kind::Composite;
            unheld.push(if is_component { (None, Some(index)) } else { (Some(index), None) });
        } else if let Some(at) = field.record().and_then(|composite| first_further(composite))
            && !taken.contains(&(index, Some(at)))
        {
            unheld.push((Some(index), Some(at)));
        }
    }
    unheld
}

fn bind(
    subject: &Subject<'_>,
    member: &Member<'_>,
    record: &Record,
    extras: &mut TokenStream,
    faults: &mut Faults,
) -> Option<(Binding, Vec<Place>)> {
    let Some(element) = member.settings.get("element").filter(|_| !member.settings.is_damaged)
    else {
        if !member.settings.is_damaged {
            let example = record.fields.first().map_or("", |field| field.tag());
            faults.add(
                member.name.span(),
                format!("say which element this is, as in `#[edifact(element = \"{example}\")]`"),
            );
        }
        return None;
    };
    let position = member.settings.get("position").map(|position| position.value.as_str());
    let is_many = member.cardinality == Cardinality::Many;
    let (outer, host, tag, position) = match element.value.split_once('/') {
        None => (None, record, element.value.as_str(), position),
        Some((composite, component)) => {
            // One position is that of the composite if it appears twice, and else the component's.
            let stands_twice =
                record.fields.iter().filter(|it| it.tag() == composite && !it.is_further()).count()
                    > 1;
            let (first, second) =
                match position.map(|position| (position, position.split_once('/'))) {
                    Some((_, Some((first, second)))) => (Some(first), Some(second)),
                    Some((only, None)) if stands_twice => (Some(only), None),
                    _ => (None, position),
                };
            let index = find(record, composite, first, false, element, faults)?[0];
            let field = &record.fields[index];
            let Some(host) = field.record().filter(|_| field.max == 1) else {
                let refusal = if field.max > 1 {
                    "repeats: take it whole, in a `Vec`"
                } else {
                    "has no components"
                };
                faults.add(element.span, format!("{composite} {refusal}"));
                return None;
            };
            (Some(index), &**host, component, second)
        }
    };
    let is_component = host.kind == Kind::Composite;
    let indices = find(host, tag, position, is_many && is_component, element, faults)?;
    let field = &host.fields[indices[0]];
    check_status(
        member,
        &element.value,
        field.mandatory && outer.is_none_or(|outer| record.fields[outer].mandatory),
        faults,
    );
    check_class(member, &field.content, faults);
    match (is_many, field.max > 1 || indices.len() > 1) {
        (true, false) => {
            member.fault(format!("{tag} does not repeat, so its field is no `Vec`"), faults)
        }
        (false, true) => member.fault(
            format!("{tag} may occur {} times, so its field is a `Vec` or `Repeats`", field.max),
            faults,
        ),
        _ => {}
    }
    if let Some(composite) = field.record() {
        if member.is_simple() {
            let first = composite.fields.first().map_or("", |component| component.tag());
            member.fault(format!("{tag} is a composite: give it a derived struct, or reach into it with `element = \"{tag}/{first}\"`"), faults);
        }
        extras.extend(checks::composite(subject, member, indices[0], Some(tag)));
    }
    extras.extend(checks::code_lengths(subject, member, &field.content));
    let role = Role::of_value(&field.content);
    extras.extend(role.insist(member));
    let places = indices
        .iter()
        .map(|index| outer.map_or((*index, None), |outer| (outer, Some(*index))))
        .collect();
    Some(match is_component {
        true => (binding(member, role, outer, Some((indices[0], indices.len()))), places),
        false => {
            let row_length = field.row_length();
            (Binding { row_length, ..binding(member, role, Some(indices[0]), None) }, places)
        }
    })
}

fn left_out(record: &Record, taken: &BTreeSet<Place>) -> Vec<String> {
    let mut left_out = Vec::new();
    let lacks = |place: Place, field: &Field| !taken.contains(&place) && !field.is_further();
    for (index, field) in record.fields.iter().enumerate().filter(|(at, it)| lacks((*at, None), it))
    {
        match field.record().filter(|_| taken.iter().any(|place| place.0 == index)) {
            None => left_out.push(describe(field)),
            Some(composite) => {
                let lacking = composite
                    .fields
                    .iter()
                    .enumerate()
                    .filter(|(at, it)| lacks((index, Some(*at)), it));
                left_out.extend(
                    lacking
                        .map(|(_, component)| format!("{}/{}", field.tag(), describe(component))),
                );
            }
        }
    }
    left_out.dedup();
    left_out
}
