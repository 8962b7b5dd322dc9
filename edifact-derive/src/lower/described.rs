//! A struct that is its own table. It goes through the same checks as one in a file.

use std::sync::Arc;

use edifact_dirs::internal::{
    self as model, Cardinality, Class, Content, Element, Field, Format, Kind, Located, Record, Row,
    Specs, Table,
};
use quote::ToTokens;
use syn::spanned::Spanned;

use super::checks::{self, Role};
use super::members::{binding, check_class};
use super::subject::{Lowered, Subject};
use crate::faults::Faults;
use crate::input::{Member, Setting};

pub(super) fn lower(
    subject: &Subject<'_>,
    kind: Kind,
    naming: &Setting,
    faults: &mut Faults,
) -> Lowered {
    let name = subject.name.to_string();
    let tag = &match kind {
        _ if naming.value.is_empty() => name.clone(),
        Kind::Group(number) => format!("SG{number}"),
        _ => naming.value.clone(),
    };
    let (record, specs) = (Record::new(kind, tag, &name), Specs::default());
    let (bindings, unheld, extras) = Default::default();
    let mut lowered = Lowered { record, specs, bindings, unheld, extras };
    let mut rows = Vec::new();
    for (index, member) in subject.members.iter().enumerate() {
        let position = position(member, &rows, faults);
        let content = match lowered.record.kind {
            Kind::Composite | Kind::Segment => value(member, &mut lowered, faults),
            _ => entry(subject, member, index, &mut lowered, faults),
        };
        if lowered.record.kind == Kind::Segment && matches!(content, Content::Foreign(_)) {
            lowered.extras.extend(checks::composite(subject, member, index, None));
        }
        lowered.extras.extend(checks::code_lengths(subject, member, &content));
        let field = field(member, &position.value, content, &lowered.record.kind, faults);
        let origin = faults.origin(member.ty.span());
        let max_origin =
            member.settings.get("max").map_or(origin.clone(), |max| faults.origin(max.span));
        rows.push(Row {
            position,
            tag: Located::new(field.tag().to_owned(), origin.clone()),
            name: member.label(),
            mandatory: Located::new(field.mandatory, origin),
            max: Located::new(field.max, max_origin),
            format: None,
            children: Vec::new(),
            damaged: member.settings.is_damaged,
        });
        bind(member, field, &mut lowered, &mut rows);
    }
    let notes =
        subject.settings.all.iter().filter(|setting| setting.name == "note").filter_map(|note| {
            let origin = faults.origin(note.span);
            model::parse_note(&note.value, &origin, &mut faults.report)
        });
    let notes = notes.collect();
    let table = Table {
        tag: Located::new(tag.clone(), faults.origin(subject.name.span())),
        name,
        description: String::new(),
        rows,
        notes,
    };
    match lowered.record.kind {
        Kind::Composite => model::check_composite(&table, &mut faults.report),
        Kind::Segment => model::check_segment(&table, &mut faults.report),
        _ => check_entries(subject, &table, &lowered.record, faults),
    }
    lowered.record.notes = model::notes_of(&table, &table.rows);
    lowered
}

fn position(member: &Member<'_>, rows: &[Row], faults: &mut Faults) -> Located<String> {
    let next = rows
        .last()
        .and_then(|row| row.position.value.parse::<u32>().ok())
        .map_or(10, |last| last.saturating_add(10));
    match member.settings.get("position") {
        Some(given) if given.value.bytes().all(|byte| byte.is_ascii_digit()) => {
            return Located::new(given.value.clone(), faults.origin(given.span));
        }
        Some(given) => faults.add(given.span, "a position is a number such as \"020\""),
        None => {}
    }
    Located::new(format!("{next:03}"), faults.origin(member.name.span()))
}

fn field(
    member: &Member<'_>,
    position: &str,
    content: Content,
    kind: &Kind,
    faults: &mut Faults,
) -> Field {
    let max = match (member.cardinality, member.settings.get("max")) {
        (Cardinality::Many, Some(max)) if max.number() == 1 => {
            member
                .fault("with `max = 1` this does not repeat: use `Option` or a bare value", faults);
            1
        }
        (Cardinality::Many, Some(max)) if *kind == Kind::Composite && max.number() > 999 => {
            faults.add(max.span, "a composite has at most 999 components");
            1
        }
        (Cardinality::Many, Some(max)) => max.number(),
        (Cardinality::Many, None) if !member.settings.is_damaged => {
            member.fault("say how often this may repeat, as in `#[edifact(max = 9)]`", faults);
            1
        }
        (_, Some(max)) if max.number() != 1 => {
            faults.add(max.span, "only a `Vec` repeats");
            1
        }
        _ => 1,
    };
    if member.cardinality == Cardinality::Optional {
        member.settings.refuse(&["required"], "contradicts `Option`", faults);
    }
    let mut field = Field::new(position, &member.label(), member.is_required(), max, content);
    field.qualifier = member.settings.get("qualifier").map(|qualifier| qualifier.value.clone());
    field.level = member.settings.get("level").map(|level| level.number().min(99) as u8);
    field
}

/// Adds the field to the record. In a composite, a collection is that many components in a row.
fn bind(member: &Member<'_>, field: Field, lowered: &mut Lowered, rows: &mut Vec<Row>) {
    let holds_values = lowered.record.kind.holds_values();
    let role = if holds_values { Role::of_value(&field.content) } else { Role::Entry };
    lowered.extras.extend(role.insist(member));
    let (fields, bindings) = (&mut lowered.record.fields, &mut lowered.bindings);
    if lowered.record.kind != Kind::Composite || field.max == 0 {
        let mut binding = binding(member, role, Some(fields.len()), None);
        if let Some(before) = bindings.last().filter(|before| before.qualifier.is_some()) {
            binding.rank = before.rank;
        }
        bindings.push(binding);
        return fields.push(field);
    }
    bindings.push(binding(member, role, None, Some((fields.len(), field.max as usize))));
    let Some(first) = rows.pop() else { return };
    for place in 0..field.max {
        let (mut row, mandatory) = (first.clone(), field.mandatory && place == 0);
        (row.max.value, row.mandatory.value) = (1, mandatory);
        if place > 0 {
            row.position.value = format!(
                "{:03}",
                first
                    .position
                    .value
                    .parse::<u64>()
                    .unwrap_or(0)
                    .saturating_add(u64::from(place) * 10)
            );
        }
        fields.push(Field {
            position: row.position.value.clone(),
            max: 1,
            mandatory,
            ..field.clone()
        });
        rows.push(row);
    }
}

fn value(member: &Member<'_>, lowered: &mut Lowered, faults: &mut Faults) -> Content {
    let Some(repr) = member.settings.get("repr") else {
        if member.settings.is_damaged {
        } else if member.is_simple() {
            faults.add(member.name.span(), "give this value its format, as in `#[edifact(repr = \"an..35\")]`, or bind the struct to a `directory`");
        } else if lowered.record.kind == Kind::Composite {
            faults.add(member.name.span(), "a component needs a `repr`: a composite cannot hold another composite (clause 7.7)");
        }
        return lowered.specs.foreign(member.item.to_token_stream());
    };
    let format = repr.value.parse().map_err(|message| faults.add(repr.span, message));
    let format = format.unwrap_or(Format { class: Class::Alphanumeric, length: 1, fixed: true });
    if let Some(digits) = member
        .integer_digits()
        .filter(|digits| *digits < format.length && format.class != Class::Alphabetic)
    {
        let message = format!(
            "`{}` holds only {digits} digits for certain, and {format} allows {}: use a wider integer or `Number`",
            member.item_name(),
            format.length
        );
        member.fault(message, faults);
    }
    let given = member.settings.get("element");
    if let Some(tag) = given.filter(|tag| !model::is_element_tag(&tag.value)) {
        faults.add(
            tag.span,
            format!(
                "`{}` cannot name a simple data element: expected four digits, as in 3035",
                tag.value
            ),
        );
    }
    let (tag, name) =
        (given.map_or(member.label(), |tag| tag.value.clone()), member.label().replace('_', " "));
    let element = Element {
        tag,
        name,
        description: String::new(),
        format,
        codes: Default::default(),
        type_name: String::new(),
    };
    let content = Content::Element(Arc::new(element));
    check_class(member, &content, faults);
    content
}

fn entry(
    subject: &Subject<'_>,
    member: &Member<'_>,
    index: usize,
    lowered: &mut Lowered,
    faults: &mut Faults,
) -> Content {
    member.settings.refuse(
        &["segment", "group"],
        "is for a struct with a `directory`; here the field's type says what it is",
        faults,
    );
    if member.is_simple() {
        member
            .fault("a field of a group or a message is a segment or a group, not a value", faults);
    } else if *subject.name == member.item_name() || member.item_name() == "Self" {
        member.fault("a group cannot hold itself", faults);
    }
    lowered.extras.extend(checks::entry(subject, index, &lowered.record.kind));
    lowered.extras.extend(checks::qualifier(subject, member));
    lowered.specs.foreign(member.item.to_token_stream())
}

fn check_entries(subject: &Subject<'_>, table: &Table, record: &Record, faults: &mut Faults) {
    model::check_entries(table, &mut faults.report);
    if let Some(surplus) = subject.members.get(model::MAX_ENTRIES) {
        faults.add(
            surplus.name.span(),
            format!("one level of a message holds at most {} entries", model::MAX_ENTRIES),
        );
    }
    let (Kind::Group(_), Some(trigger)) = (&record.kind, subject.members.first()) else { return };
    if trigger.cardinality != Cardinality::One {
        trigger.fault("the first field of a group is its trigger, which is mandatory and occurs once (clause 7.4); take away the `Option` or the list", faults);
    }
    trigger.settings.refuse(
        &["qualifier"],
        "goes on the field that holds this group, not on its trigger",
        faults,
    );
    if subject.members.len() == 1 {
        faults.add(subject.name.span(), "a group needs an entry besides its trigger (clause 7.4)");
    }
}
