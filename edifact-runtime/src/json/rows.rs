//! One line for each row of a map.

use std::borrow::BorrowMut;
use std::io::{Read, Write};

use super::text::{separate, string};
use crate::map::{Item, Mapper, Row};
use crate::{CHUNK, Error, Finding, Reader};

/// Writes one object a line for each row. Its keys are the map's names, and absent values are left
/// out. Numbers are strings with a point, and dates are in ISO 8601.
pub fn write_rows<R: Read>(
    mapper: &mut Mapper,
    mut reader: impl BorrowMut<Reader<R>>,
    mut out: impl Write,
    mut report: impl FnMut(Finding),
) -> Result<(), Error> {
    write_all(mapper, reader.borrow_mut(), &mut out, &mut report)?;
    Ok(out.flush()?)
}

fn write_all(
    mapper: &mut Mapper,
    reader: &mut Reader<impl Read>,
    out: &mut dyn Write,
    report: &mut dyn FnMut(Finding),
) -> Result<(), Error> {
    let mut text = Vec::new();
    loop {
        match mapper.next_row(reader, &mut *report) {
            Ok(Some(row)) => object(&row, &mut text),
            // Whatever has failed, the rows before it are written.
            ended => return ended.map(drop).and(out.write_all(&text).map_err(Error::from)),
        }
        text.push(b'\n');
        if text.len() >= CHUNK {
            out.write_all(&text)?;
            text.clear();
        }
    }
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
