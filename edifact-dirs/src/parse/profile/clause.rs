//! What a line of a profile asks of its path.

use crate::diagnostic::{Report, suggestion};
use crate::model::Code;
use crate::model::profile::{Clause, CodeFile, Comparison, Reach, Widening};
use crate::parse::line::Parsed;
use crate::parse::path::{choice, texts};
use crate::parse::{Rule, note};

/// How the clauses are written whose values are easily got wrong, by their first words.
pub(super) const USAGES: [(&str, &str); 9] = [
    ("widen", "`widen format an..70`, `widen max 99` or `widen status`"),
    ("allow", "the name of a rule, as in `allow too-long`"),
    ("add", "`add codes Z01`, `add codes from \"codes.csv\"` or `add after QTY`"),
    ("min", "a number, as in `min 2`"),
    ("decimals", "a number, as in `decimals 3`"),
    ("matches", "a regular expression in quotes, as in `matches \"[A-Z]{2}[0-9]+\"`"),
    ("name", "a name in quotes, as in `name \"Buyer\"`"),
    ("meaning", "a code and its name in quotes, as in `meaning Z01 \"Rebate\"`"),
    ("=", "a number, `count LIN` or `sum LIN/MOA/5004`"),
];

/// The rules whose findings are about one segment or value, and so can be allowed there.
const ALLOWABLE: &str = "blank-value count-mismatch dependency duplicate-reference extra-element \
    invalid-character invalid-date invalid-nesting invalid-number missing-element missing-segment \
    mixed-content needless-release no-code-lists no-directory not-alphabetic profile-advised \
    profile-code profile-forbidden profile-format profile-not-used profile-required profile-rule \
    reference-mismatch too-long too-many-groups too-many-repeats too-many-segments too-short \
    trailing-separator unexpected-segment unknown-code unsuppressed version-mismatch";

/// Bounds the work for each character of a value.
const LARGEST_PATTERN: usize = 256 << 10;

pub(super) fn clause(part: &Parsed<'_>, report: &mut Report) -> Option<Clause> {
    if part.rule() == Rule::note {
        return note::from_parsed(part, report).map(Clause::Note);
    }
    plain_clause(part)?.map_err(|message| report.error(&part.origin(), message)).ok()
}

fn plain_clause(part: &Parsed<'_>) -> Option<Result<Clause, String>> {
    let first = part.parts().next();
    let phrase = || Some(part.part(Rule::phrase)?.text().replace("\"\"", "\""));
    let path = || part.part(Rule::choice).map(|path| choice(&path));
    Some(Ok(match part.rule() {
        Rule::usage_status => Clause::Status(part.text().chars().next()?),
        Rule::only_codes => Clause::Codes(texts(part)),
        Rule::add_codes => Clause::AddCodes(texts(part)),
        Rule::code_file => Clause::CodeFile(CodeFile {
            name: texts(part).concat(),
            is_added: part.part(Rule::added).is_some(),
            codes: Vec::new(),
        }),
        Rule::add_segment => Clause::AddAfter(path()?),
        Rule::like => Clause::Like(texts(part).concat()),
        Rule::check_digit => match part.text() {
            "gtin" => Clause::Gtin,
            "sscc" => Clause::Sscc,
            _ => Clause::CheckDigit,
        },
        Rule::unique => match first.map(|reach| reach.text()) {
            None => Clause::Unique(Reach::Nearest),
            Some("message") => Clause::Unique(Reach::Message),
            Some("file") => Clause::UniqueInFile,
            Some(_) => Clause::Unique(Reach::Interchange),
        },
        Rule::bound => Clause::Compare(comparison(part)?),
        Rule::total => Clause::Total { is_sum: part.part(Rule::sum).is_some(), source: path()? },
        Rule::called => Clause::Name(phrase()?),
        Rule::meaning => Clause::Meaning(Code { value: texts(part).concat(), name: phrase()? }),
        Rule::widen => match plain_clause(&first?) {
            Some(Ok(Clause::Format(format))) => Clause::Widen(Widening::Format(format)),
            Some(Ok(Clause::Max(max))) => Clause::Widen(Widening::Max(max)),
            None => Clause::Widen(Widening::Status),
            refusal => return refusal,
        },
        Rule::narrow => return Some(texts(part).concat().parse().map(Clause::Format)),
        Rule::at_most => {
            let hint = "; to forbid something, give it status X";
            return Some(number(&first?, 1, hint).map(Clause::Max));
        }
        Rule::at_least => return Some(number(&first?, 1, "").map(Clause::Min)),
        Rule::decimals => return Some(number(&first?, 0, "").map(Clause::Decimals)),
        Rule::matching => return Some(pattern(phrase()?)),
        Rule::allow => return Some(allowance(first?.text())),
        _ => return None,
    }))
}

fn number(part: &Parsed<'_>, least: u32, hint: &str) -> Result<u32, String> {
    match part.text().parse() {
        Ok(number) if number >= least => Ok(number),
        Ok(_) => Err(format!("expected a number from {least} up{hint}")),
        Err(_) => Err(format!("expected a number up to {}", u32::MAX)),
    }
}

pub(super) fn comparison(bound: &Parsed<'_>) -> Option<Comparison> {
    let written = bound.part(Rule::operator)?.text();
    let operator = ["<", "<=", "=", "!=", ">=", ">"].into_iter().find(|it| *it == written)?;
    Some(Comparison { operator, bound: bound.part(Rule::decimal)?.text().replace(',', ".") })
}

fn pattern(text: String) -> Result<Clause, String> {
    // The second is what the checker runs.
    for form in [text.clone(), format!("^(?:{text})$")] {
        let compiled = regex_lite::RegexBuilder::new(&form).size_limit(LARGEST_PATTERN).build();
        compiled.map_err(|cause| format!("this regular expression cannot be used: {cause}"))?;
    }
    Ok(Clause::Matches(text))
}

fn allowance(rule: &str) -> Result<Clause, String> {
    if ALLOWABLE.split(' ').any(|known| known == rule) {
        return Ok(Clause::Allow(rule.to_owned()));
    }
    let hint = match suggestion(rule, ALLOWABLE.split(' ')) {
        hint if hint.is_empty() => "; `edifact explain` lists the rules".to_owned(),
        hint => hint,
    };
    Err(format!("`{rule}` is not a rule on a segment or a value{hint}"))
}
