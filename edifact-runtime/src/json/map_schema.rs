//! The JSON Schema (2020-12) of a map.

use edifact_dirs::internal::{Form, MapField, Several, Shape};
use serde_json::{Value, json};

use super::schema::{DIALECT, object};
use crate::map::Map;

const NUMBER: &str = r"^-?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?$";

/// The schema of the lines that [`write_rows`](super::write_rows) writes for a map file. It
/// holds for every release.
pub fn map_schema(map: &Map) -> String {
    let mut schema = shape(map.name(), &map.shape);
    schema["$schema"] = DIALECT.into();
    format!("{schema:#}\n")
}

fn shape(title: &str, shape: &Shape) -> Value {
    object(title, shape.fields.iter().map(|it| (it.name.as_str(), it.is_required, field(it))))
}

fn field(field: &MapField) -> Value {
    let path = field.path.to_string();
    let one = match (&field.form, &field.several) {
        (Form::Nested(inner), _) => shape(&path, inner),
        (Form::Number, _) => json!({"title": path, "type": "string", "pattern": NUMBER}),
        (_, several) if field.is_date() && !matches!(several, Several::Joined(_)) => {
            json!({"title": path, "type": "string", "pattern": date_pattern()})
        }
        _ => json!({"title": path, "type": "string", "minLength": 1}),
    };
    match field.several {
        Several::Listed => {
            json!({"type": "array", "items": one, "minItems": u8::from(field.is_required)})
        }
        _ => one,
    }
}

/// The forms of an [`IsoDate`](crate::IsoDate).
fn date_pattern() -> String {
    let (month, day) = ("(0[1-9]|1[0-2])", "(0[1-9]|[12][0-9]|3[01])");
    let offset = "[+-][0-2][0-9]:[0-5][0-9]";
    let zone = format!(r"({offset}|\[[A-Za-z]{{1,3}}\])");
    let time = format!(r"[0-2][0-9]:[0-5][0-9]:[0-5][0-9](\.[0-9]{{3}})?{zone}?");
    let (week, shift) = ("-W[0-5][0-9]", r"\[(shift|period)=[0-9]+\]");
    let in_year = format!("[0-9]{{4}}(-{month}(-{day}(T{time}|{shift})?|-W[1-5])?|{week})?");
    let in_any_year =
        format!("(--({month})?-{day}|-W-[1-7])(T{time})?|--{month}({week})?|{week}|-[0-9]{{3}}");
    let end = format!("({in_year}|{in_any_year}|{time})");
    let number = r"[0-9]+(\.[0-9]+)?";
    let length = format!(r"-?P({number}([YMWD]|D\[working\])|T([0-9]+M)?{number}[HMS])");
    format!("^({end}(/{end})?|{length}|{offset}|[0-9]{{2}}XX)$")
}
