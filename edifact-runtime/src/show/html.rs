//! The tree as a page. The input's text goes only into element content, escaped.

use std::fmt;
use std::io::{self, Write};

use super::canvas::{Canvas, Summary};
use super::row::Row;
use crate::Finding;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            _ => fmt::Write::write_char(f, c),
        })
    }
}

pub(super) struct Html<W>(W);

impl<W: Write> Html<W> {
    pub(super) fn new(mut out: W, title: &str) -> io::Result<Self> {
        let title = Escaped(title);
        write!(
            out,
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
<header>
<h1>{title}</h1>
<input id="search" type="search" placeholder="Search" aria-label="Search">
<output id="matches"></output>
<button id="next">Next finding</button><button id="unfold">Unfold all</button><button id="fold">Fold all</button>
</header>
<main>
"#
        )?;
        Ok(Self(out))
    }
}

impl<W: Write> Canvas for Html<W> {
    fn open(&mut self, label: &str, title: &str) -> io::Result<()> {
        writeln!(
            self.0,
            "<details open><summary><b>{}</b> {}</summary>",
            Escaped(label),
            Escaped(title)
        )
    }

    fn close(&mut self) -> io::Result<()> {
        writeln!(self.0, "</details>")
    }

    fn segment(&mut self, tag: &str, name: &str, rows: &[Row]) -> io::Result<()> {
        write!(self.0, "<section><h2><code>{}</code> {}</h2><table>", Escaped(tag), Escaped(name))?;
        for Row { label, name, value, meaning } in rows {
            let [label, name, value, meaning] =
                [label, name, value, meaning].map(|text| Escaped(text));
            write!(
                self.0,
                "<tr><th><code>{label}</code> {name}<td><samp>{value}</samp> <i>{meaning}</i>"
            )?;
        }
        writeln!(self.0, "</table></section>")
    }

    fn remark(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.0, "<p class=\"remark\">{}</p>", Escaped(text))
    }

    fn finding(&mut self, finding: &Finding) -> io::Result<()> {
        let (severity, rule, message) =
            (finding.severity(), finding.rule(), Escaped(finding.message()));
        let (line, column) = (finding.line(), finding.column());
        writeln!(
            self.0,
            "<p class=\"finding {severity}\"><b>{rule}</b> {message} <small>line {line}, column {column}</small></p>"
        )
    }

    fn finish(&mut self, Summary { errors, warnings, .. }: Summary) -> io::Result<()> {
        let class = if errors > 0 {
            "error"
        } else if warnings > 0 {
            "warning"
        } else {
            "sound"
        };
        let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (errors, warnings) = (counted(errors, "error"), counted(warnings, "warning"));
        write!(
            self.0,
            "<p id=\"summary\" class=\"{class}\">{errors}, {warnings}</p>\n</main>\n<script>\n{SCRIPT}</script>\n</html>\n"
        )?;
        self.0.flush()
    }
}
