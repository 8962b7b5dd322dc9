//! Values for the patterns of `like` and `matches`.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

/// The characters that every repertoire has come first.
const PREFERRED: [&str; 3] =
    ["0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz", "-./"];

/// Enough for any format, and a bound on what nested repeats cost.
const LONGEST: usize = 1024;

pub(super) fn matches(value: &str, expression: &str) -> bool {
    regex_lite::Regex::new(&format!("^(?:{expression})$")).is_ok_and(|it| it.is_match(value))
}

pub(super) fn is_like(value: &str, pattern: &str) -> bool {
    let part = |c: char| match c {
        '#' => r"\d".to_owned(),
        '?' => ".".to_owned(),
        '*' => ".*".to_owned(),
        _ => regex_lite::escape(&c.to_string()),
    };
    matches(value, &pattern.chars().map(part).collect::<String>())
}

/// Changes as little of a value as makes it like a pattern.
pub(super) fn made_like(value: &str, pattern: &str, rng: &mut Rng) -> String {
    let fixed = pattern.chars().filter(|c| *c != '*').count();
    let mut spare = value.chars().count().saturating_sub(fixed);
    let (mut own, mut made) = (value.chars(), String::new());
    for wanted in pattern.chars() {
        if wanted == '*' {
            made.extend(own.by_ref().take(std::mem::take(&mut spare)));
            continue;
        }
        made.push(match (wanted, own.next()) {
            ('#', Some(c)) if c.is_ascii_digit() => c,
            ('?', Some(c)) => c,
            ('#' | '?', _) => rng.digit(10),
            _ => wanted,
        });
    }
    made
}

/// A text that matches a regular expression, unless its assertions stand in the way.
pub(super) fn matching(expression: &str, rng: &mut Rng) -> Option<String> {
    let mut text = String::new();
    extend(&mut text, &regex_syntax::parse(expression).ok()?, rng)?;
    Some(text)
}

fn extend(text: &mut String, expression: &Hir, rng: &mut Rng) -> Option<()> {
    match expression.kind() {
        _ if text.len() > LONGEST => return None,
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.push_str(str::from_utf8(&literal.0).ok()?),
        HirKind::Class(Class::Unicode(class)) => {
            let has =
                |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
            let mut choices =
                PREFERRED.iter().map(|all| all.chars().filter(has).collect::<Vec<_>>());
            let preferred = choices.find_map(|choices| rng.choice(choices));
            text.push(preferred.or(class.iter().last().map(|range| range.start()))?);
        }
        HirKind::Class(Class::Bytes(_)) => return None,
        HirKind::Repetition(repetition) => {
            let most = repetition.max.unwrap_or(u32::MAX).min(repetition.min.saturating_add(12));
            for _ in 0..rng.u32(repetition.min..=most) {
                extend(text, &repetition.sub, rng)?;
            }
        }
        HirKind::Capture(capture) => extend(text, &capture.sub, rng)?,
        HirKind::Concat(parts) => parts.iter().try_for_each(|part| extend(text, part, rng))?,
        HirKind::Alternation(choices) => extend(text, rng.choice(choices)?, rng)?,
    }
    Some(())
}
