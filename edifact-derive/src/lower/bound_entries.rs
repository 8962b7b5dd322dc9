//! A message or a segment group whose layout comes from a directory.

use edifact_dirs::internal::{Binding, Cardinality, Kind, Record, Specs, suggestion};
use edifact_dirs::{Directory, Error};
use proc_macro2::TokenStream;

use super::checks::{self, Role};
use super::members::{binding, check_complete, check_status, describe, find};
use super::subject::{Lowered, Subject};
use crate::faults::Faults;
use crate::input::{Member, Setting};

pub(super) fn lower(
    subject: &Subject<'_>,
    kind: &Kind,
    naming: &Setting,
    directory: &mut Directory,
    faults: &mut Faults,
) -> Result<Option<Lowered>, Error> {
    let Some(record) = look_up(subject, kind, naming, directory, faults)? else { return Ok(None) };
    let mut lowered = Lowered {
        record,
        specs: Specs::default(),
        bindings: Vec::new(),
        unheld: Vec::new(),
        extras: TokenStream::new(),
    };
    for member in &subject.members {
        let Some(binding) = bind(member, &lowered.record, faults) else { continue };
        let index = binding.rank;
        if lowered
            .bindings
            .iter()
            .any(|other| other.rank == index && other.qualifier == binding.qualifier)
        {
            let tag = lowered.record.fields[index].tag();
            faults.add(
                member.name.span(),
                format!(
                    "another field already takes this {tag}: give each a different `qualifier`"
                ),
            );
        }
        if let Some(level) = member.settings.get("level") {
            lowered.record.fields[index].level = Some(level.number().min(99) as u8);
        }
        lowered.extras.extend(Role::Entry.insist(member));
        lowered.extras.extend(checks::bound_entry(subject, member, &lowered.record, index));
        lowered.extras.extend(checks::qualifier(subject, member));
        lowered.bindings.push(binding);
    }
    if lowered.bindings.len() == subject.members.len() {
        check_complete(subject, &left_out(&lowered.record, &lowered.bindings), faults);
    }
    Ok(Some(lowered))
}

fn look_up(
    subject: &Subject<'_>,
    kind: &Kind,
    naming: &Setting,
    directory: &mut Directory,
    faults: &mut Faults,
) -> Result<Option<Record>, Error> {
    fn group<'r>(within: &'r Record, kind: &Kind) -> Option<&'r Record> {
        let mut groups = within.fields.iter().filter_map(|field| field.group());
        groups
            .find_map(|inner| if inner.kind == *kind { Some(&**inner) } else { group(inner, kind) })
    }
    let names = directory.message_names()?;
    let (span, message) = match subject.settings.get("message") {
        Some(name) if !names.contains(&name.value) => {
            let hint = suggestion(&name.value, names.iter().map(String::as_str));
            (
                name.span,
                format!(
                    "{} has no message {}{hint}",
                    subject.settings.text("directory"),
                    name.value
                ),
            )
        }
        Some(name) if matches!(kind, Kind::Message(_)) => {
            return directory.message(&name.value).map(Some);
        }
        Some(name) if naming.number() > 0 => match group(&directory.message(&name.value)?, kind) {
            Some(group) => return Ok(Some(group.clone())),
            None => (naming.span, format!("{} has no segment group {}", name.value, naming.value)),
        },
        _ => (
            naming.span,
            "say which group of the directory this is, as in `group = 2, message = \"ORDERS\"`"
                .to_owned(),
        ),
    };
    faults.add(span, message);
    Ok(None)
}

fn bind(member: &Member<'_>, record: &Record, faults: &mut Faults) -> Option<Binding> {
    let (tag, setting) = match (member.settings.get("segment"), member.settings.get("group")) {
        _ if member.settings.is_damaged => return None,
        (Some(segment), None) => (segment.value.clone(), segment),
        (None, Some(group)) => (format!("SG{}", group.value), group),
        _ => {
            faults.add(
                member.name.span(),
                "say which entry this is, with either `segment = \"BGM\"` or `group = 2`",
            );
            return None;
        }
    };
    let position = member.settings.get("position").map(|position| position.value.as_str());
    let index = find(record, &tag, position, false, setting, faults)?[0];
    let (field, is_qualified) = (&record.fields[index], member.settings.get("qualifier").is_some());
    // That some occurrence is mandatory does not make the one with a given qualifier so.
    let is_waived = is_qualified && member.cardinality != Cardinality::One;
    check_status(member, &tag, field.mandatory && !is_waived, faults);
    if member.cardinality == Cardinality::Many && field.max == 1 {
        member.fault(format!("{tag} does not repeat, so its field is no `Vec`"), faults);
    }
    Some(binding(member, Role::Entry, Some(index), None))
}

fn left_out(record: &Record, bindings: &[Binding]) -> Vec<String> {
    let fields = record
        .fields
        .iter()
        .enumerate()
        .filter(|(_, field)| !matches!(field.tag(), "UNH" | "UNT" | "UIH" | "UIT"));
    let lacking = fields.filter_map(|(index, field)| {
        let takers: Vec<&Binding> =
            bindings.iter().filter(|binding| binding.rank == index).collect();
        match takers.iter().all(|binding| binding.qualifier.is_some()) {
            true if takers.is_empty() => Some(describe(field)),
            true => Some(format!("{} with other qualifiers", field.tag())),
            false => None,
        }
    });
    lacking.collect()
}
