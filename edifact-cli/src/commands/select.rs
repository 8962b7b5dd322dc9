//! `edifact select`: the values at some paths, as rows.

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clap::{Args, ValueEnum};
use edifact_runtime::map::{Map, Mapper, Row};
use edifact_runtime::{Error, Finding, Number, Reader};

use super::each::Inputs;
use super::maps;
use crate::arguments::Job;
use crate::failure::{Failure, Status};
use crate::output::{Guarded, Output};
use crate::threads::Work;

#[derive(Args)]
pub(crate) struct Select {
    /// A column, such as buyer=NAD[BY]/3039; without a name, its path is the name
    #[arg(long = "column", short, value_name = "[NAME=]PATH", required = true)]
    #[allow(rustdoc::broken_intra_doc_links, reason = "this is help text")]
    columns: Vec<String>,
    /// A row for each group or segment at this path, and not for each message. Columns are
    /// relative to it, unless they begin with /
    #[arg(long, value_name = "PATH")]
    each: Option<String>,
    /// Only messages of this type; the others are skipped
    #[arg(long = "message", value_name = "NAME", value_delimiter = ',')]
    messages: Vec<String>,
    /// CSV with a header, or one JSON object a line
    #[arg(long, default_value = "csv")]
    format: Format,
    /// Do not put an apostrophe before text that a spreadsheet would run as a formula
    #[arg(long)]
    no_formula_guard: bool,
    #[command(flatten)]
    job: Job,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Csv,
    Json,
}

pub(super) fn run(arguments: &Select) -> Result<Status, Failure> {
    let Select { columns, each, messages, format, no_formula_guard, job } = arguments;
    let columns: Vec<(&str, &str)> = columns.iter().map(|column| named(column)).collect();
    let map = Map::select(each.as_deref(), columns.iter().copied())
        .map_err(Failure::usage)?
        .only(messages);
    if *format == Format::Json {
        return maps::rows_as_json(job, &map);
    } else if let Some((name, _)) =
        columns.iter().find(|(_, path)| path.trim_start().starts_with("each"))
    {
        return Err(Failure::usage(format!(
            "{name}: a cell of CSV holds no list; use `join`, or --format json"
        )));
    }
    let Job { out, reading } = job;
    let (options, inputs) =
        (reading.options()?, Inputs::new(&reading.files, &reading.checks, out)?);
    let mut output = Guarded { inner: Output::open(out)?, is_terminal: out.is_terminal() };
    let (guards_formulas, has_rows) = (!no_formula_guard, &AtomicBool::new(false));
    let mut table = Table::new(&mut output, guards_formulas);
    table.record(columns.iter().map(|(name, _)| *name))?;
    table.finish()?;
    let new_work = || CsvRows { mapper: Mapper::new(&map), guards_formulas, has_rows };
    let outcome = inputs.each_in_parts(&options, new_work, &mut output)?;
    let has_result =
        outcome.is_read_to_end && (has_rows.load(Relaxed) || outcome.status == Status::Sound);
    outcome.conclude(output.inner.commit_if(has_result))
}

/// The name and the path. An `=` in brackets or quotes belongs to the path.
fn named(column: &str) -> (&str, &str) {
    match column.split_once('=') {
        Some((name, path))
            if !name.is_empty()
                && !name.contains('"')
                && name.matches('[').count() == name.matches(']').count() =>
        {
            (name, path)
        }
        _ => (column, column),
    }
}

struct CsvRows<'a> {
    mapper: Mapper,
    guards_formulas: bool,
    has_rows: &'a AtomicBool,
}

impl Work for CsvRows<'_> {
    const PART: u64 = 1 << 20;
    const HEEDS_FINDINGS: bool = true;

    fn part(
        &mut self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        // After a failure, dropping it writes the rows that it has.
        let (mut table, mut has_rows) = (Table::new(out, self.guards_formulas), false);
        while let Some(row) = self.mapper.next_row(reader, |finding| _ = report(finding))? {
            table.row(&row)?;
            has_rows = true;
        }
        self.has_rows.fetch_or(has_rows, Relaxed);
        Ok(table.finish()?)
    }
}

struct Table<W: Write> {
    writer: csv::Writer<W>,
    guards_formulas: bool,
}

impl<W: Write> Table<W> {
    fn new(out: W, guards_formulas: bool) -> Self {
        Self {
            writer: csv::WriterBuilder::new().buffer_capacity(64 << 10).from_writer(out),
            guards_formulas,
        }
    }

    fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }

    fn row(&mut self, row: &Row<'_>) -> io::Result<()> {
        self.record(
            row.fields().map(|(_, item)| item.and_then(|item| item.as_str()).unwrap_or_default()),
        )
    }

    fn record<'c>(&mut self, cells: impl Iterator<Item = &'c str>) -> io::Result<()> {
        for cell in cells {
            match self.guards_formulas && is_formula(cell) {
                true => self.writer.write_field(format!("'{cell}")),
                false => self.writer.write_field(cell),
            }
            .map_err(cause)?;
        }
        self.writer.write_record(None::<&str>).map_err(cause)
    }
}

/// Spreadsheets skip white space before they look for the sign of a formula.
fn is_formula(cell: &str) -> bool {
    if cell.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric) {
        return false;
    }
    let is_signed = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    (is_signed || cell.starts_with(['\t', '\r', '\n'])) && cell.parse::<Number>().is_err()
}

/// Keeps the kind of the error, by which a closed pipe is known.
fn cause(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
