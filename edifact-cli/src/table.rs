//! Rows as CSV (RFC 4180). The `csv` crate's writer would take a fifth of the time of `select`.

use std::borrow::Cow;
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
        if is_harmless(cell.as_bytes()) {
            self.text.extend_from_slice(cell.as_bytes());
        } else {
            self.careful_cell(cell);
        }
    }

    fn careful_cell(&mut self, cell: &str) {
        let cell = if self.guards_formulas { guarded(cell) } else { cell.into() };
        if cell.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\r' | b'\n')) {
            _ = write!(self.text, "\"{}\"", cell.replace('"', "\"\""));
        } else {
            self.text.extend_from_slice(cell.as_bytes());
        }
    }
}

/// Whether a cell surely needs neither quotes nor a guard.
#[inline]
fn is_harmless(cell: &[u8]) -> bool {
    // Of the bytes above the comma, only the semicolon needs care. No early exit, so that eight
    // bytes are tested at once.
    let are_plain =
        |bytes: &[u8]| bytes.iter().fold(true, |all, it| all & (*it > b',') & (*it != b';'));
    let are_all_plain = match cell.last_chunk::<8>() {
        Some(last) => are_plain(last) && cell.as_chunks::<8>().0.iter().all(|it| are_plain(it)),
        None => are_plain(cell),
    };
    are_all_plain && cell.first().is_none_or(u8::is_ascii_alphanumeric)
}

/// Where the list separator is not the comma, a spreadsheet begins a new cell behind each of these.
const BREAKS: [char; 4] = [';', '\t', '\r', '\n'];

/// The cell with an apostrophe wherever a formula could begin.
fn guarded(cell: &str) -> Cow<'_, str> {
    let is_risky = is_formula(cell) || cell.starts_with(['\t', '\r', '\n']);
    if !is_risky && !cell.contains(BREAKS) {
        return cell.into();
    }
    let mut text = String::from(if is_risky { "'" } else { "" });
    for (index, piece) in cell.split_inclusive(BREAKS).enumerate() {
        // Such a cell may also seem to be in quotes.
        if index > 0 && is_formula(piece.trim_end_matches(BREAKS).trim_start_matches([' ', '"'])) {
            text.push('\'');
        }
        text.push_str(piece);
    }
    text.into()
}

/// Spreadsheets skip white space before they look for the sign of a formula.
fn is_formula(text: &str) -> bool {
    let is_offset = matches!(
        text.as_bytes(),
        [b'+' | b'-', b'0'..=b'9', b'0'..=b'9', b':', b'0'..=b'9', b'0'..=b'9']
    );
    text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        && !is_offset
        && text.parse::<Number>().is_err()
}
