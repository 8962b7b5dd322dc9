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
    let time = r"[0-2][0-9]:[0-5][0-9]:[0-5][0-9](\.[0-9]{3})?([+-][0-2][0-9]:[0-5][0-9])?";
    let end =
        format!("([0-9]{{4}}(-{month}(-{day}(T{time})?)?|-W[0-5][0-9])?|--{month}-{day}|{time})");
    format!("^({end}(/{end})?|P[0-9]+[YMWD]|PT[0-9]+[HMS])$")
}
