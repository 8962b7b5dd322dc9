//! Profile files.

mod clause;

use std::sync::Arc;

use super::line::Parsed;
use super::path::{self, choice, texts};
use super::{Line, Rule};
use crate::diagnostic::{Report, suggestion};
use crate::model::profile::{
    Clause, Condition, Conditions, ProfileText, Question, Scope, Statement,
};
use crate::model::{Located, is_release_number};
use crate::source::Source;

/// The keywords that are longer than any tag.
const KEYWORDS: [&str; 7] =
    ["PROFILE", "EXTENDS", "NUMBERS", "REPLY", "MESSAGE", "WHERE", "OTHERS"];

pub(crate) fn profile(source: &Arc<Source>, report: &mut Report) -> ProfileText {
    let mut profile = ProfileText::default();
    let mut scope = Scope::Everywhere;
    for line in Line::all(source) {
        let parsed = match line.try_parse(Rule::profile_line) {
            Ok(parsed) => parsed,
            Err(error) => {
                not_understood(line, path::failed_at(&error), report);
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
            Rule::uses => profile.uses.extend(parts.map(|name| name.located())),
            Rule::selector if !profile.selectors.is_empty() => {
                let message = "a profile has one FOR: join the conditions with `and` or `or`";
                report.error(&item.origin(), message);
            }
            Rule::selector => profile.selectors.extend(parts.map(|it| conditions(&it, report))),
            Rule::numbers => parts.for_each(|style| match style.text() {
                "point" => profile.numbers.mark = Some('.'),
                "comma" => profile.numbers.mark = Some(','),
                _ => profile.numbers.shortest = true,
            }),
            Rule::reply => {
                let whole = item.part(Rule::as_a_whole).map(|word| word.text().to_owned());
                let words: Vec<String> = texts(&item).into_iter().chain(whole).collect();
                profile.reply = (!words.is_empty()).then(|| words.join(" ")).or(profile.reply);
                profile.replies_to_each_message |= item.part(Rule::each_message).is_some();
            }
            Rule::for_message => {
                let Some(name) = parts.next().map(|name| name.located()) else { continue };
                scope = Scope::Message { name, release: parts.next().map(|it| release(it.text())) };
            }
            Rule::where_defined => scope = Scope::WhereDefined,
            Rule::others => match (item.text().chars().next_back(), &scope) {
                (Some(status @ ('N' | 'X')), Scope::Message { .. }) => {
                    profile.others.push((scope.clone(), Located::new(status, item.origin())));
                }
                _ => report.error(&item.origin(), "OTHERS takes N or X, under a MESSAGE line"),
            },
            Rule::statement => {
                let comment = parsed.part(Rule::comment).map_or("", |it| &it.text()[1..]);
                profile.statements.extend(statement(&item, &scope, comment.trim(), report));
            }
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
    let before: Vec<&str> = line.text[..at].split_whitespace().collect();
    // A misspelt keyword is read as a path, so the parser stops behind it.
    if let [first] = before[..]
        && first.len() > 4
        && !KEYWORDS.contains(&first)
        && let hint = suggestion(first, KEYWORDS)
        && !hint.is_empty()
    {
        let end = line.text[..at].trim_end().len();
        let origin = line.origin_of(end - first.len()..end);
        return report.error(&origin, format!("unknown keyword `{first}`{hint}"));
    }
    let usage = |word: &str| clause::USAGES.iter().find(|(first, _)| *first == word);
    let expected = match (before.last().and_then(|it| usage(it)).or(usage(word)), &before[..]) {
        (_, []) => {
            "a path such as SG2/NAD/3035, or PROFILE, EXTENDS, USES, FOR, NUMBERS, REPLY, MESSAGE, \
             WHERE DEFINED or OTHERS"
        }
        _ if before[0] == "FOR" || before.contains(&"if") => {
            "a condition such as `3035 = BY`, `3035 != BY`, `6060 > 0`, `C082 present` or \
             `C082 absent`; join them with `and`, `or` and `not`, without parentheses"
        }
        (_, ["REPLY", ..]) => {
            "an identifier such as CONTRL:D:3:UN, with `each-message` or `all-or-nothing` behind \
             it if need be, or `each-message` alone"
        }
        (_, ["MESSAGE", ..]) => {
            "capitals and digits alone, as in `MESSAGE INVOIC` or `MESSAGE INVOIC D96A`"
        }
        (Some((_, usage)), _) => usage,
        _ => {
            "a status (R, A, D, O, N, X), a comparison, `codes`, `add`, `format`, `min`, `max`, \
             `like`, `matches`, `decimals`, `gs1`, `gtin`, `sscc`, `unique`, `note`, `widen`, \
             `allow`, `name` or `meaning`, each with its values"
        }
    };
    report
        .error(&line.origin_of(at..at + word.len()), format!("found {found}, expected {expected}"));
}

fn statement(
    item: &Parsed<'_>,
    scope: &Scope,
    remark: &str,
    report: &mut Report,
) -> Option<Statement> {
    let mut parts = item.parts();
    let path = choice(&parts.next()?);
    let (scope, remark) = (scope.clone(), remark.to_owned());
    let mut statement = Statement { scope, path, clauses: vec![], conditions: vec![], remark };
    for part in parts {
        if part.rule() == Rule::conditions {
            statement.conditions = conditions(&part, report);
        } else if let Some(clause) = clause::clause(&part, report) {
            let is_on_header = statement.path.paths.iter().all(|it| it.steps[0].tag.value == "UNB");
            if matches!(clause, Clause::UniqueInFile) && !is_on_header {
                report.error(&part.origin(), "`unique in file` goes with a value of the UNB");
            }
            statement.clauses.push(Located::new(clause, part.origin()));
        }
    }
    Some(statement)
}

fn conditions(whole: &Parsed<'_>, report: &mut Report) -> Conditions {
    let has_alternatives = whole.parts().nth(1).is_some();
    let mut condition = |part: Parsed<'_>| {
        let has = |rule| part.part(rule).is_some();
        let Some(path) = part.part(Rule::choice) else {
            if has_alternatives || has(Rule::negation) {
                report.error(&part.origin(), "`types differ` goes with neither `or` nor `not`");
            }
            return Condition::TypesDiffer(part.origin());
        };
        Condition::Value(Question {
            path: choice(&path),
            codes: texts(&part),
            comparison: part.part(Rule::bound).and_then(|bound| clause::comparison(&bound)),
            negated: has(Rule::negation) != (has(Rule::unequal) || has(Rule::absent)),
        })
    };
    whole.parts().map(|all| all.parts().map(&mut condition).collect()).collect()
}
