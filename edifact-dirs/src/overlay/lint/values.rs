//! Clauses and conditions on one value that rule each other out.

use crate::diagnostic::Report;
use crate::layout::{Content, Field};
use crate::model::profile::{Clause, Comparison, Condition, Conditions, Question, Widening};
use crate::model::{Class, Format, Located};

pub(super) fn format_of(field: &Field) -> Option<Format> {
    match &field.content {
        Content::Element(element) => Some(element.format),
        _ => None,
    }
}

/// The format once the clauses at its place have had their say.
fn changed(format: Format, clauses: &[&Clause]) -> Format {
    clauses.iter().fold(format, |format, clause| match clause {
        Clause::Format(narrower) => *narrower,
        Clause::Widen(Widening::Format(wider)) => format.joined(*wider),
        _ => format,
    })
}

pub(super) fn cannot_break(rule: &str, format: Format) -> bool {
    match rule {
        "too-short" => !format.fixed,
        "invalid-number" => format.class != Class::Numeric,
        "not-alphabetic" => format.class != Class::Alphabetic,
        _ => false,
    }
}

/// That a `like` needs more characters than the format has.
pub(super) fn too_long(pattern: &str, format: Format, beside: &[&Clause]) -> Option<String> {
    let format = changed(format, beside);
    let counts =
        |c: &char| *c != '*' && (format.class != Class::Numeric || *c == '#' || c.is_ascii_digit());
    let length = pattern.chars().filter(counts).count();
    (length > format.length.into()).then(|| {
        format!("this can never hold: it takes {length} characters, and the format is {format}")
    })
}

/// That none of the codes has a format that a profile asks for.
pub(super) fn misfit(codes: &[String], beside: &[&Clause]) -> Option<String> {
    beside.iter().find_map(|clause| {
        let Clause::Format(format) = clause else { return None };
        let fits = |code: &String| match format.class {
            Class::Numeric => !code.contains(char::is_alphabetic),
            _ if format.fixed => code.chars().count() == usize::from(format.length),
            _ => code.chars().count() <= format.length.into(),
        };
        (!codes.iter().any(fits)).then(|| format!("none of these codes is {format}"))
    })
}

/// Whether a number can pass all comparisons. Bounds that a float cannot tell apart are trusted.
fn can_pass(all: &[&Comparison], format: Option<Format>) -> bool {
    let exact = all.iter().filter(|it| it.bound.len() <= 15);
    let bounds: Vec<(&str, f64)> =
        exact.filter_map(|it| Some((it.operator, it.bound.parse().ok()?))).collect();
    let passes = |value: &f64| {
        bounds.iter().all(|(operator, bound)| match value.partial_cmp(bound) {
            Some(std::cmp::Ordering::Less) => matches!(*operator, "<" | "<=" | "!="),
            Some(std::cmp::Ordering::Equal) => matches!(*operator, "<=" | "=" | ">="),
            _ => matches!(*operator, ">" | ">=" | "!="),
        })
    };
    let largest = format.map_or(f64::MAX, |format| 10_f64.powi(format.length.into()) - 1.0);
    // If any number passes, one at or next to a bound does.
    let near = bounds.iter().flat_map(|(_, bound)| [bound.next_down(), *bound, bound.next_up()]);
    near.chain([0.0]).filter(|value| value.abs() <= largest).any(|value| passes(&value))
}

pub(super) fn report_empty_range(
    clauses: &[Located<Clause>],
    beside: &[&Clause],
    format: Option<Format>,
    report: &mut Report,
) {
    let all = clauses.iter().map(|clause| &clause.value).chain(beside.iter().copied());
    let all: Vec<&Comparison> =
        all.filter_map(|it| if let Clause::Compare(it) = it { Some(it) } else { None }).collect();
    let format = format.map(|format| changed(format, beside));
    if let Some(own) = clauses.iter().rfind(|it| matches!(it.value, Clause::Compare(_)))
        && !can_pass(&all, format)
    {
        let cause = match format.filter(|_| can_pass(&all, None)) {
            Some(format) => format!("no such number is {format}"),
            None => "no number passes all the comparisons on this value".to_owned(),
        };
        report.warning(&own.origin, format!("this can never hold: {cause}"));
    }
}

/// Warns of conditions that are joined by `and`, and cannot both hold.
pub(super) fn report_contradictions(
    conditions: &Conditions,
    is_single: &dyn Fn(&Question) -> bool,
    report: &mut Report,
) {
    for all in conditions {
        let questions: Vec<&Question> = all
            .iter()
            .filter_map(|it| if let Condition::Value(it) = it { Some(it) } else { None })
            .collect();
        for (index, later) in questions.iter().enumerate() {
            let is_contrary = |earlier: &&Question| {
                earlier.path.to_string() == later.path.to_string()
                    && (denies(earlier, later)
                        || denies(later, earlier)
                        || is_single(later) && differ(earlier, later))
            };
            if questions[..index].iter().any(is_contrary) {
                let message =
                    "this can never apply: the conditions on this path rule each other out";
                report.warning(&later.path.origin, message);
            }
        }
    }
}

/// Whether `a` says that nothing is as `b` wants it.
fn denies(a: &Question, b: &Question) -> bool {
    let is_wider = match (&a.comparison, &a.codes[..]) {
        (Some(_), _) => a.comparison == b.comparison,
        (None, []) => true,
        (None, codes) => !b.codes.is_empty() && b.codes.iter().all(|code| codes.contains(code)),
    };
    a.negated && !b.negated && is_wider
}

/// Whether one value cannot be as both want it.
fn differ(a: &Question, b: &Question) -> bool {
    let are_disjoint = !a.codes.is_empty()
        && !b.codes.is_empty()
        && !a.codes.iter().any(|it| b.codes.contains(it));
    let comparisons: Vec<&Comparison> = a.comparison.iter().chain(&b.comparison).collect();
    !a.negated && !b.negated && (are_disjoint || !can_pass(&comparisons, None))
}
