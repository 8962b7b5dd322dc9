//! Lists of codes as spreadsheets save them: a code a line, then its name.

use std::sync::Arc;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::line::words;
use crate::diagnostic::Origin;
use crate::model::{Code, Located};
use crate::source::Source;

const DELIMITERS: [char; 3] = ['\t', ';', ','];

/// Every row that has a code. Further columns, and a row of titles, are left out.
pub(crate) fn code_file(source: &Arc<Source>) -> Vec<Located<Code>> {
    let text = source.text.as_str();
    // Excel takes a first line such as `sep=;` for the delimiter.
    let (delimiter, mut at) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, b'\n', ..] => (*delimiter, 6),
        _ => (first_delimiter(text), 0),
    };
    let mut reader = ReaderBuilder::new().delimiter(delimiter).comment(Some(b'#')).build();
    let (mut codes, mut cells, mut start) = (Vec::new(), Vec::new(), at);
    let (mut cell, mut length) = (vec![0; text.len() + 1], 0);
    loop {
        let (outcome, read, written) =
            reader.read_field(&text.as_bytes()[at..], &mut cell[length..]);
        (at, length) = (at + read, length + written);
        match outcome {
            ReadFieldResult::InputEmpty => continue,
            ReadFieldResult::OutputFull | ReadFieldResult::End => break,
            ReadFieldResult::Field { record_end } => {
                cells.push(words(&String::from_utf8_lossy(&cell[..std::mem::take(&mut length)])));
                if !record_end {
                    continue;
                }
            }
        }
        let row = text.get(start..at).unwrap_or_default();
        let origin = Origin::Text(source.clone(), at - row.trim_start().len()..at);
        codes.extend(code(&std::mem::take(&mut cells)).map(|code| Located::new(code, origin)));
        start = at;
    }
    let is_title = |first: &Located<Code>| first.value.value.eq_ignore_ascii_case("code");
    codes.drain(..usize::from(codes.first().is_some_and(is_title)));
    codes
}

/// The first that stands outside quotes.
fn first_delimiter(text: &str) -> u8 {
    let rows = text.lines().filter(|line| !line.starts_with('#'));
    let unquoted = rows.flat_map(|line| line.split('"').step_by(2));
    unquoted.flat_map(str::chars).find(|c| DELIMITERS.contains(c)).map_or(b',', |c| c as u8)
}

fn code(cells: &[String]) -> Option<Code> {
    let first = cells.first().filter(|first| !first.is_empty())?;
    // That is how a spreadsheet is made to keep leading zeros.
    let first = first.strip_prefix("=\"").and_then(|it| it.strip_suffix('"')).unwrap_or(first);
    let (value, name) = match first.split_once(' ') {
        Some((value, name)) => {
            let rest = cells[1..].iter().map(String::as_str);
            (value, [name].into_iter().chain(rest).collect::<Vec<_>>().join(", "))
        }
        None => (first, cells.get(1).cloned().unwrap_or_default()),
    };
    Some(Code { value: value.to_owned(), name })
}
