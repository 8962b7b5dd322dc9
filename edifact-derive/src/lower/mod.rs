//! A struct into the model of `edifact-dirs`: as a table of its own, or bound to one.

mod bound_entries;
mod bound_values;
mod checks;
mod described;

use edifact_dirs::internal::{
    Binding, Cardinality, Class, Content, Field, Identifier, Kind, Record, Specs,
};
use edifact_dirs::internal::{
    is_composite_tag, is_message_type, is_segment_tag, same_position, suggestion,
};
use proc_macro2::TokenStream;
use syn::spanned::Spanned;
use syn::{Fields, Ident};

use self::checks::Role;
pub(crate) use self::checks::codes_fit;
use crate::directory::{resolve, watch};
use crate::faults::Faults;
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

/// What the emitter needs.
pub(crate) struct Lowered {
    pub(crate) record: Record,
    pub(crate) specs: Specs,
    pub(crate) bindings: Vec<Binding>,
    /// Where the struct ends before its array does, by the index of the element and the component.
    pub(crate) unheld: Vec<(Option<usize>, Option<usize>)>,
    /// Checks for the compiler to evaluate, and files for it to watch.
    pub(crate) extras: TokenStream,
}

/// A struct that is being lowered.
struct Subject<'a> {
    name: &'a Ident,
    settings: &'a Settings,
    members: Vec<Member<'a>>,
}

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

fn binding(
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
fn check_class(member: &Member<'_>, content: &Content, faults: &mut Faults) {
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
fn find(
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
fn check_status(member: &Member<'_>, tag: &str, is_mandatory: bool, faults: &mut Faults) {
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
fn check_complete(subject: &Subject<'_>, left_out: &[String], faults: &mut Faults) {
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

fn describe(field: &Field) -> String {
    if field.mandatory { format!("{} (mandatory)", field.tag()) } else { field.tag().to_owned() }
}
