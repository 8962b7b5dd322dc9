//! A struct into the model of `edifact-dirs`: as a table of its own, or bound to one.

mod bound_entries;
mod bound_values;
mod checks;
mod described;
mod members;
mod subject;

use edifact_dirs::internal::{Identifier, Kind, is_composite_tag, is_message_type, is_segment_tag};
use syn::{Fields, Ident};

pub(crate) use self::checks::codes_fit;
pub(crate) use self::subject::Lowered;
use self::subject::Subject;
use crate::faults::Faults;
use crate::files::{resolve, watch};
use crate::input::{Member, Setting, Settings, Takes};
use crate::opened::with_directory;

const ON_VALUE: &[(&str, Takes)] = &[
    ("element", Takes::Text),
    ("position", Takes::Text),
    ("repr", Takes::Text),
    ("max", Takes::Number),
    ("required", Takes::Nothing),
];

const ON_ENTRY: &[(&str, Takes)] = &[
    ("segment", Takes::Text),
    ("group", Takes::Number),
    ("position", Takes::Text),
    ("qualifier", Takes::Text),
    ("max", Takes::Number),
    ("required", Takes::Nothing),
    ("level", Takes::Number),
];

pub(crate) fn lower(
    name: &Ident,
    settings: &Settings,
    fields: &Fields,
    faults: &mut Faults,
) -> Option<Lowered> {
    let (kind, naming) = kind(name, settings, faults)?;
    let holds_values = kind.holds_values();
    let members = fields.iter().filter_map(|field| {
        let settings =
            Settings::read(&field.attrs, if holds_values { ON_VALUE } else { ON_ENTRY }, faults);
        Some(Member::new(field.ident.as_ref()?, &field.ty, settings, faults))
    });
    let subject = Subject { name, settings, members: members.collect() };
    let Some(path) = settings.get("directory") else {
        settings.refuse(
            &["partial"],
            "needs a `directory`: a struct that is its own table leaves nothing out",
            faults,
        );
        return Some(described::lower(&subject, kind, naming, faults));
    };
    settings.refuse(
        &["note", "version", "release", "agency"],
        "comes from the directory here",
        faults,
    );
    for member in &subject.members {
        member.settings.refuse(&["repr", "max"], "comes from the directory here", faults);
    }
    let outcome = with_directory(&resolve(&path.literal()), |directory| {
        let lowered = match holds_values {
            true => bound_values::lower(&subject, &kind, naming, directory, faults)?,
            false => bound_entries::lower(&subject, &kind, naming, directory, faults)?,
        };
        Ok(lowered.map(|lowered| Lowered {
            extras: [lowered.extras, watch(&directory.files_read())].into_iter().collect(),
            ..lowered
        }))
    });
    outcome.map_err(|error| faults.add_of_file(path.span, &error)).ok()?
}

/// What the struct is, and the attribute that says so.
fn kind<'s>(
    name: &Ident,
    settings: &'s Settings,
    faults: &mut Faults,
) -> Option<(Kind, &'s Setting)> {
    // A bound group names its message, too.
    let is_bound_group = settings.get("group").is_some() && settings.get("directory").is_some();
    let is_kind = |setting: &&Setting| match setting.name.as_str() {
        "message" => !is_bound_group,
        name => matches!(name, "segment" | "composite" | "group"),
    };
    let mut kinds = settings.all.iter().filter(is_kind);
    let Some(naming) = kinds.next() else {
        if !settings.is_damaged {
            let choices = "`segment = \"ABC\"`, `composite`, `group` or `message = \"ORDERS\"`";
            faults.add(
                name.span(),
                format!("say what this is, with `#[edifact(...)]` and one of {choices}"),
            );
        }
        return None;
    };
    kinds.for_each(|other| {
        faults.add(
            other.name_span,
            format!("this is a {} already, and cannot be a {} too", naming.name, other.name),
        )
    });
    let tag = naming.value.as_str();
    let (kind, is_well_formed, expected) = match naming.name.as_str() {
        "segment" => (
            Kind::Segment,
            is_segment_tag(tag),
            "three capitals or digits, a capital first, as in NAD",
        ),
        "composite" => (
            Kind::Composite,
            tag.is_empty() || is_composite_tag(tag),
            "a capital and three digits, as in C082",
        ),
        "group" => (Kind::Group(naming.number()), tag != "0", "a number from 1 up"),
        _ => {
            let [version, release, agency] =
                ["version", "release", "agency"].map(|name| settings.text(name));
            (
                Kind::Message(Identifier { version, release, agency }),
                is_message_type(tag),
                "up to six capitals or digits, as in ORDERS",
            )
        }
    };
    if !matches!(kind, Kind::Message(_)) {
        settings.refuse(&["version", "release", "agency"], "belongs to a message", faults);
    }
    if !is_well_formed {
        faults.add(
            naming.span,
            format!("`{tag}` cannot name a {}: expected {expected}", naming.name),
        );
    }
    (is_well_formed || settings.get("directory").is_none()).then_some((kind, naming))
}
