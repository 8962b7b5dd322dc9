//! `edifact select`: the values at some paths, as rows.

use std::io::{self, Read, Write};

use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{Error, Finding, Reader};

use super::each::Inputs;
use super::maps;
use crate::arguments::{Job, RowFormat, Select};
use crate::failure::{Failure, Status};
use crate::output::{Guarded, Output};
use crate::table::Table;
use crate::threads::Work;

pub(super) fn run(arguments: &Select) -> Result<Status, Failure> {
    let Select { columns, each, messages, format, no_formula_guard, job } = arguments;
    let columns: Vec<(&str, &str)> = columns.iter().map(|column| named(column)).collect();
    let map = Map::select(each.as_deref(), columns.iter().copied())
        .map_err(Failure::usage)?
        .only(messages);
    if *format == RowFormat::Json {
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
    let guards_formulas = !no_formula_guard;
    let mut table = Table::new(&mut output, guards_formulas);
    table.header(columns.iter().map(|(name, _)| *name))?;
    table.finish()?;
    let (header, work) = (output.inner.len(), CsvRows { map: &map, guards_formulas });
    let outcome = inputs.each_in_parts(&options, &work, &mut output)?;
    let has_result =
        outcome.is_read_to_end && (output.inner.len() > header || outcome.status == Status::Sound);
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
    map: &'a Map,
    guards_formulas: bool,
}

impl Work for CsvRows<'_> {
    const PART: u64 = 512 << 10;

    fn part(
        &self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error> {
        let (mut table, mut mapper) =
            (Table::new(out, self.guards_formulas), Mapper::new(self.map));
        let outcome = loop {
            match mapper.next_row(reader, |finding| _ = report(finding)) {
                Ok(Some(row)) => table.row(&row)?,
                end => break end.map(drop),
            }
        };
        // Whatever has failed, the rows before it are whole.
        outcome.and(table.finish().map_err(Error::from))
    }
}
