//! The tree for a terminal.

use std::io::{self, Write};

use super::canvas::{Canvas, Summary};
use super::row::Row;
use crate::Finding;

/// The column at which values start, counted from their segment.
const NAME_WIDTH: usize = 42;

const BOLD: &str = "1";
const DIM: &str = "2";
const RED: &str = "1;31";
const GREEN: &str = "32";
const YELLOW: &str = "1;33";
const BLUE: &str = "1;34";

pub(super) struct Text<W> {
    out: W,
    depth: usize,
    has_colour: bool,
}

impl<W: Write> Text<W> {
    pub(super) fn new(out: W, has_colour: bool) -> Self {
        Self { out, depth: 0, has_colour }
    }

    /// Writes one line of pieces, each with its style.
    fn line(&mut self, pieces: &[(&str, &str)]) -> io::Result<()> {
        let guides = "│ ".repeat(self.depth);
        let last = pieces.iter().rposition(|(_, text)| !text.trim().is_empty()).unwrap_or(0);
        for (style, text) in [(DIM, guides.as_str())].iter().chain(&pieces[..=last]) {
            match self.has_colour && !style.is_empty() && !text.is_empty() {
                true => write!(self.out, "\x1b[{style}m{text}\x1b[0m")?,
                false => write!(self.out, "{text}")?,
            }
        }
        writeln!(self.out)
    }
}

impl<W: Write> Canvas for Text<W> {
    fn open(&mut self, label: &str, title: &str) -> io::Result<()> {
        self.line(&[(BLUE, label), ("", " "), ("", title)])?;
        self.depth += 1;
        Ok(())
    }

    fn close(&mut self) -> io::Result<()> {
        self.depth -= 1;
        Ok(())
    }

    fn segment(&mut self, tag: &str, name: &str, rows: &[Row]) -> io::Result<()> {
        self.line(&[(BOLD, tag), ("", " "), ("", name)])?;
        let width = if rows.iter().all(|row| row.name.is_empty()) { 0 } else { NAME_WIDTH };
        rows.iter().try_for_each(|row| {
            let width = if row.label.contains('/') {
                (width + 16).saturating_sub(row.label.len())
            } else {
                width
            };
            let label = format!(
                "    {:5}{}{:width$} ",
                row.label,
                if row.label.len() > 4 { " " } else { "" },
                row.name
            );
            let meaning =
                if row.meaning.is_empty() { String::new() } else { format!("({})", row.meaning) };
            self.line(&[(DIM, &label), ("", &row.value), ("", " "), (GREEN, &meaning)])
        })
    }

    fn remark(&mut self, text: &str) -> io::Result<()> {
        self.line(&[("", "    "), (GREEN, &format!("= {text}"))])
    }

    fn finding(&mut self, finding: &Finding) -> io::Result<()> {
        let label = format!("{}[{}]", finding.severity(), finding.rule());
        let place = format!(" (line {}, column {})", finding.line(), finding.column());
        self.line(&[
            (if finding.is_error() { RED } else { YELLOW }, &label),
            ("", ": "),
            ("", finding.message()),
            (DIM, &place),
        ])
    }

    fn finish(&mut self, _: Summary) -> io::Result<()> {
        self.out.flush()
    }
}
