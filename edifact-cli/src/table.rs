//! Rows as CSV (RFC 4180). The `csv` crate's writer would take a fifth of the time of `select`.

use std::io::{self, Write};

use edifact_runtime::Number;
use edifact_runtime::map::{Item, Row};

const CHUNK: usize = 64 << 10;

pub(crate) struct Table<W> {
    out: W,
    text: Vec<u8>,
    guards_formulas: bool,
}

impl<W: Write> Table<W> {
    pub(crate) fn new(out: W, guards_formulas: bool) -> Self {
        Self { out, text: Vec::new(), guards_formulas }
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.out.write_all(&self.text)?;
        self.out.flush()
    }

    pub(crate) fn header<'a>(&mut self, names: impl Iterator<Item = &'a str>) -> io::Result<()> {
        self.record(names.map(|name| Some(Item::Text(name))))
    }

    pub(crate) fn row(&mut self, row: &Row<'_>) -> io::Result<()> {
        self.record(row.fields().map(|(_, item)| item))
    }

    #[inline]
    fn record<'a>(&mut self, cells: impl Iterator<Item = Option<Item<'a>>>) -> io::Result<()> {
        let start = self.text.len();
        for cell in cells {
            match cell {
                Some(Item::Number(digits)) => self.text.extend_from_slice(digits.as_bytes()),
                Some(Item::Text(text) | Item::Date(text)) => self.cell(text),
                _ => {}
            }
            self.text.push(b',');
        }
        self.text.pop();
        // Readers skip an empty line.
        if self.text.len() == start {
            self.text.extend_from_slice(b"\"\"");
        }
        self.text.push(b'\n');
        if self.text.len() >= CHUNK {
            self.out.write_all(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }

    #[inline]
    fn cell(&mut self, cell: &str) {
        // No byte above the comma needs quotes.
        let least = cell.bytes().fold(u8::MAX, u8::min);
        if least > b',' && cell.as_bytes().first().is_none_or(u8::is_ascii_alphanumeric) {
            self.text.extend_from_slice(cell.as_bytes());
        } else {
            self.careful_cell(cell);
        }
    }

    fn careful_cell(&mut self, cell: &str) {
        let guard = if self.guards_formulas && is_formula(cell) { "'" } else { "" };
        if cell.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\r' | b'\n')) {
            _ = write!(self.text, "\"{guard}{}\"", cell.replace('"', "\"\""));
        } else {
            self.text.extend_from_slice(guard.as_bytes());
            self.text.extend_from_slice(cell.as_bytes());
        }
    }
}

/// Spreadsheets skip white space before they look for the sign of a formula.
fn is_formula(cell: &str) -> bool {
    let is_signed = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    (is_signed || cell.starts_with(['\t', '\r', '\n'])) && cell.parse::<Number>().is_err()
}
