//! Clauses on the text of one simple data element.

use std::collections::BTreeSet;

use crate::layout::{Demand, Element};
use crate::model::profile::{Clause, CodeFile, Widening};
use crate::model::{Class, Format, Located};
use crate::path::Miss;

/// `earlier` is what always holds for the value already.
pub(super) fn demands(
    element: &Element,
    clause: &Located<Clause>,
    earlier: &[&Demand],
) -> Result<Vec<Demand>, Miss> {
    let tag = &element.tag;
    let refuse = |message: String| Err(Miss::new(&clause.origin, message));
    let narrowed = |demand: &&Demand| match demand {
        Demand::Format(format) | Demand::Widened(format) => Some(*format),
        _ => None,
    };
    let format: Format = earlier.iter().rev().find_map(narrowed).unwrap_or(element.format);
    if let Clause::Codes(codes) | Clause::AddCodes(codes) = &clause.value {
        if let Some(code) = format.too_long(codes) {
            return refuse(format!("code {code} is too long for {tag}, which is {format}"));
        }
        let excludes = |demand: &Demand, code| match demand {
            Demand::Codes(only) | Demand::Listed(only, _) => !only.contains(code),
            _ => false,
        };
        if let Some(code) = codes.iter().find(|code| earlier.iter().any(|it| excludes(it, code))) {
            return refuse(format!("{tag} is already restricted to other codes than {code}"));
        }
    }
    Ok(vec![match &clause.value {
        Clause::Format(narrower) if !narrower.is_within(format) => {
            let way_out = if format == element.format { " without `widen format`" } else { "" };
            return refuse(format!(
                "{tag} is {format}; a profile cannot widen that to {narrower}{way_out}"
            ));
        }
        Clause::Compare(_) | Clause::Decimals(_) | Clause::Total { .. }
            if format.class == Class::Alphabetic =>
        {
            return refuse(format!("{tag} is {format}, so it can never be a number"));
        }
        Clause::CodeFile(file) => return listed(file, tag, format),
        Clause::Format(narrower) => Demand::Format(*narrower),
        Clause::Widen(Widening::Format(wider)) => Demand::Widened(*wider),
        Clause::Codes(codes) => Demand::Codes(codes.clone()),
        Clause::AddCodes(codes) => {
            Demand::AddCodes(BTreeSet::from_iter(codes).into_iter().cloned().collect())
        }
        Clause::Like(pattern) => Demand::Like(pattern.clone()),
        Clause::Matches(pattern) => Demand::Matches(pattern.clone()),
        Clause::Compare(comparison) => Demand::Compare(comparison.clone()),
        Clause::Decimals(max) => Demand::Decimals(*max),
        Clause::CheckDigit => Demand::CheckDigit,
        Clause::Gtin => Demand::Gtin,
        Clause::Sscc => Demand::Sscc,
        Clause::UniqueInFile => Demand::UniqueInFile,
        Clause::Meaning(code) => Demand::Meanings(vec![(code.value.clone(), code.name.clone())]),
        // The rest need counters, which are the message's.
        _ => return Ok(Vec::new()),
    }])
}

fn listed(file: &CodeFile, tag: &str, format: Format) -> Result<Vec<Demand>, Miss> {
    let is_too_long = |code: &String| format.too_long(std::slice::from_ref(code)).is_some();
    // A first row that cannot be a code is one of titles.
    let has_titles = file.codes.len() > 1 && is_too_long(&file.codes[0].value.value);
    let rows = &file.codes[usize::from(has_titles)..];
    if let Some(Located { value, origin }) = rows.iter().find(|it| is_too_long(&it.value.value)) {
        let message = format!("code {} is too long for {tag}, which is {format}", value.value);
        return Err(Miss::new(origin, message));
    }
    let mut meanings: Vec<_> =
        rows.iter().map(|row| (row.value.value.clone(), row.value.name.clone())).collect();
    meanings.sort_by(|a, b| a.0.cmp(&b.0));
    meanings.dedup_by(|a, b| a.0 == b.0);
    let codes = meanings.iter().map(|(code, _)| code.clone()).collect();
    let list = match file.is_added {
        true => Demand::AddCodes(codes),
        false => Demand::Listed(codes, file.name.clone()),
    };
    meanings.retain(|(_, name)| !name.is_empty());
    Ok([list]
        .into_iter()
        .chain((!meanings.is_empty()).then_some(Demand::Meanings(meanings)))
        .collect())
}
