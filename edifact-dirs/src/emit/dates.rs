//! Conversions for DTM and other holders of a date (2380) with its format code (2379).

use super::Cardinality;
use super::member::{Member, Viewpoint, members};
use super::text::{block, body, list, rows};
use crate::layout::{Content, Kind, Record};
use crate::model::Class;

/// Usual formats that releases such as D96A lack, each with the older one for the same job.
const OLDER_FORMATS: [(&str, &str); 2] = [("205", "303"), ("719", "713")];

pub(super) fn methods(record: &Record, members: &[Member<'_>], from: Viewpoint<'_>) -> Vec<String> {
    match record.kind {
        Kind::Composite => of_composite(members, from),
        Kind::Segment => of_segment(members, from),
        _ => None,
    }
    .unwrap_or_default()
}

/// The members that hold the value and the format.
fn date_parts<'m, 'r>(members: &'m [Member<'r>]) -> Option<[&'m Member<'r>; 2]> {
    let is_text = |member: &Member<'_>| matches!(&member.field.content, Content::Element(e) if e.format.class != Class::Numeric);
    let find = |tag| {
        members
            .iter()
            .find(|m| m.field.tag() == tag && m.cardinality != Cardinality::Many && is_text(m))
    };
    Some([find("2380")?, find("2379")?])
}

fn of_composite(members: &[Member<'_>], from: Viewpoint<'_>) -> Option<Vec<String>> {
    let [value, format] = date_parts(members)?;
    let texts = [value, format].map(|Member { name, is_required, .. }| match is_required {
        true => format!("&self.{name}"),
        false => format!("self.{name}.as_deref().unwrap_or_default()"),
    });
    let set = |Member { name, is_required, .. }: &Member<'_>, text: &str| match is_required {
        true => format!("self.{name} = {text}.into();"),
        false => format!("self.{name} = Some({text}.into());"),
    };
    let [temporal, error] = ["Temporal", "ValueError"].map(|name| from.in_runtime(name));
    let parameters = ["&mut self".into(), format!("time: impl {temporal}"), "format: &str".into()];
    let head = list("pub fn set_time(", &parameters, &format!(") -> Result<(), {error}> {{"));
    let statements = [
        "let text = time.format(format)?;",
        &set(value, "text.as_str()"),
        &set(format, "format"),
        "Ok(())",
    ];
    let is_qualifier = |it: &&Member<'_>| {
        it.field.tag() == "2005"
            && it.cardinality == Cardinality::One
            && matches!(&it.field.content, Content::Element(e) if e.format.class != Class::Numeric)
    };
    let parse = match members.iter().find(is_qualifier) {
        Some(Member { name, .. }) => {
            let qualifier = [format!("self.{name}.as_str()")];
            list("T::parse_qualified(", &[&qualifier[..], &texts].concat(), ")")
        }
        None => list("T::parse(", &texts, ")"),
    };
    Some(vec![
        to_time(parse, from),
        block(&format!("/// Sets the value and its format code.\n{head}"), statements, "}"),
    ])
}

/// For a segment like DTM: one composite of a qualifier, a value and a format.
fn of_segment(own: &[Member<'_>], from: Viewpoint<'_>) -> Option<Vec<String>> {
    let [Member { name, item, field, cardinality: Cardinality::One, .. }] = own else {
        return None;
    };
    let components = members(field.record()?, from);
    let [qualifier, value, format] = components.as_slice() else { return None };
    if !std::ptr::eq(date_parts(&components)?[0], value)
        || qualifier.cardinality != Cardinality::One
    {
        return None;
    }
    let [temporal, error] = ["Temporal", "ValueError"].map(|name| from.in_runtime(name));
    let parameters =
        [format!("qualifier: impl Into<{}>", qualifier.item), format!("time: impl {temporal}")];
    let head = list("pub fn at(", &parameters, &format!(") -> Result<Self, {error}> {{"));
    let doc = "A date, a time or a range of them, in the shortest usual format that holds it to the second.";
    let blanks = ", \"\"".repeat(components[1..].iter().filter(|it| it.is_required).count());
    let statements = [
        &format!("let mut composite = {item}::new(qualifier{blanks});"),
        &format!("let format = {};", usual_format(format)),
        "composite.set_time(time, format)?;",
        "Ok(Self::new(composite))",
    ];
    Some(vec![
        block(&format!("/// {doc}\n{head}"), statements, "}"),
        to_time(format!("self.{name}.to_time()"), from),
    ])
}

fn to_time(value: String, from: Viewpoint<'_>) -> String {
    let [temporal, error] = ["Temporal", "ValueError"].map(|name| from.in_runtime(name));
    let head = format!(
        "/// The value as a date, a time or a range of them, read by its format code.\n\
         pub fn to_time<T: {temporal}>(&self) -> Result<T, {error}>"
    );
    body(&head, &[value])
}

/// The usual format of `time`, or an older one where the code list has only that.
fn usual_format(format: &Member<'_>) -> String {
    let is_listed = |value| matches!(&format.field.content, Content::Element(e) if e.codes.iter().any(|code| code.value == value));
    let mut arms: Vec<_> = OLDER_FORMATS
        .into_iter()
        .filter(|(usual, older)| !is_listed(*usual) && is_listed(*older))
        .map(|(usual, older)| format!("{usual:?} => {older:?}"))
        .collect();
    if arms.is_empty() {
        return "time.usual_format()".to_owned();
    }
    arms.push("usual => usual".to_owned());
    rows("match time.usual_format() {", &arms, "}")
}
