//! One line for each row of a map.

use std::io::{Read, Write};

use super::text::{separate, string};
use crate::map::{Item, Mapper, Row};
use crate::{CHUNK, Error, Finding, Reader};

/// Writes one object a line for each row. Its keys are the map's names, and absent values are left
/// out. Numbers are strings with a point, and dates are in ISO 8601.
pub fn write_rows<R: Read>(
    mapper: &mut Mapper,
    mut reader: Reader<R>,
    mut out: impl Write,
    mut report: impl FnMut(Finding),
) -> Result<(), Error> {
    let mut text = Vec::new();
    while let Some(row) = mapper.next_row(&mut reader, &mut report)? {
        object(&row, &mut text);
        text.push(b'\n');
        if text.len() >= CHUNK {
            out.write_all(&text)?;
            text.clear();
        }
    }
    out.write_all(&text)?;
    Ok(out.flush()?)
}

fn object(row: &Row<'_>, out: &mut Vec<u8>) {
    out.push(b'{');
    for (name, item) in row.fields().filter_map(|(name, item)| Some((name, item?))) {
        separate(out);
        string(name, out);
        out.push(b':');
        value(item, out);
    }
    out.push(b'}');
}

fn value(item: Item<'_>, out: &mut Vec<u8>) {
    match item {
        Item::Text(text) | Item::Number(text) | Item::Date(text) => string(text, out),
        Item::Row(row) => object(&row, out),
        Item::List(items) => {
            out.push(b'[');
            for item in items {
                separate(out);
                value(item, out);
            }
            out.push(b']');
        }
    }
}
