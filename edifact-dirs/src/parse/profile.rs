//! Profile files.

use std::sync::Arc;

use pest::error::InputLocation;

use super::line::Parsed;
use super::path::texts;
use super::{Line, Rule, note};
use crate::diagnostic::Report;
use crate::model::profile::{Clause, Condition, Path, ProfileText, Scope, Statement, Step};
use crate::model::{Located, is_release_number};
use crate::source::Source;

pub(crate) fn profile(source: &Arc<Source>, report: &mut Report) -> ProfileText {
    let mut profile = ProfileText::default();
    let mut scope = Scope::Everywhere;
    for line in Line::all(source) {
        let parsed = match line.try_parse(Rule::profile_line) {
            Ok(parsed) => parsed,
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                not_understood(line, at, report);
                continue;
            }
        };
        let Some(item) = parsed.parts().next() else { continue };
        let mut parts = item.parts();
        match item.rule() {
            Rule::title => profile.name = texts(&item).concat(),
            Rule::extends if profile.extends.is_some() => {
                report.error(&item.origin(), "a profile extends only one other");
            }
            Rule::extends => profile.extends = parts.next().map(|name| name.located()),
            Rule::numbers => parts.for_each(|style| match style.text() {
                "point" => profile.numbers.mark = Some('.'),
                "comma" => profile.numbers.mark = Some(','),
                _ => profile.numbers.shortest = true,
            }),
            Rule::reply => profile.reply = Some(texts(&item).concat()),
            Rule::for_message => {
                let Some(name) = parts.next().map(|name| name.located()) else { continue };
                scope = Scope::Message { name, release: parts.next().map(|it| release(it.text())) };
            }
            Rule::where_defined => scope = Scope::WhereDefined,
            Rule::statement => profile.statements.extend(statement(&item, &scope, report)),
            _ => {}
        }
    }
    profile
}

/// A UNH says `96A` for the release D96A.
fn release(text: &str) -> String {
    if is_release_number(text) { format!("D{text}") } else { text.to_owned() }
}

fn not_understood(line: Line<'_>, at: usize, report: &mut Report) {
    let at = line.text.len() - line.text[at..].trim_start().len();
    let word = line.text[at..].split_whitespace().next().unwrap_or_default();
    let found = if word.is_empty() { "the end of the line".into() } else { format!("`{word}`") };
    let expected = if line.text[..at].trim().is_empty() {
        "a path such as SG2/NAD/3035, or PROFILE, EXTENDS, NUMBERS, REPLY, MESSAGE or WHERE DEFINED"
    } else if line.text[..at].split_whitespace().any(|word| word == "if") {
        "a condition such as `3035 = BY`, `3035 != BY`, `C082 present` or `C082 absent`"
    } else {
        "a status (R, A, D, O, N, X), `codes`, `add codes`, `format`, `max`, `like`, `gs1`, \
         `unique` or `note`, each with its values"
    };
    report
        .error(&line.origin_of(at..at + word.len()), format!("found {found}, expected {expected}"));
}

fn statement(item: &Parsed<'_>, scope: &Scope, report: &mut Report) -> Option<Statement> {
    let mut parts = item.parts();
    let path = path(&parts.next()?);
    let mut statement =
        Statement { scope: scope.clone(), path, clauses: Vec::new(), conditions: Vec::new() };
    for part in parts {
        match part.rule() {
            Rule::types_differ => statement.conditions.push(Condition::TypesDiffer(part.origin())),
            Rule::comparison => statement.conditions.push(Condition::Value {
                path: self::path(&part.parts().next()?),
                codes: texts(&part),
                negated: part.parts().any(|p| matches!(p.rule(), Rule::unequal | Rule::absent)),
            }),
            _ => {
                let clause = clause(&part, report).map(|c| Located::new(c, part.origin()));
                statement.clauses.extend(clause);
            }
        }
    }
    Some(statement)
}

fn clause(part: &Parsed<'_>, report: &mut Report) -> Option<Clause> {
    let checked = |result: Result<Clause, String>, report: &mut Report| {
        result.map_err(|message| report.error(&part.origin(), message)).ok()
    };
    match part.rule() {
        Rule::usage_status => part.text().chars().next().map(Clause::Status),
        Rule::only_codes => Some(Clause::Codes(texts(part))),
        Rule::add_codes => Some(Clause::AddCodes(texts(part))),
        Rule::like => Some(Clause::Like(texts(part).concat())),
        Rule::check_digit => Some(Clause::CheckDigit),
        Rule::unique => Some(Clause::Unique),
        Rule::narrow => checked(texts(part).concat().parse().map(Clause::Format), report),
        Rule::at_most => {
            let max = part.parts().next()?.text().parse().ok().filter(|max| *max > 0);
            let refusal = "expected a number from 1 up; to forbid something, give it status X";
            checked(max.map(Clause::Max).ok_or_else(|| refusal.to_owned()), report)
        }
        _ => note::from_parsed(part, report).map(Clause::Note),
    }
}

fn path(path: &Parsed<'_>) -> Path {
    let steps = path.parts().filter_map(|step| {
        Some(Step {
            tag: step.part(Rule::step_tag)?.located(),
            position: step.part(Rule::position).map(|position| position.text().to_owned()),
            qualifiers: texts(&step),
        })
    });
    let anywhere = path.part(Rule::anywhere).is_some();
    Path { anywhere, steps: steps.collect(), origin: path.origin() }
}
