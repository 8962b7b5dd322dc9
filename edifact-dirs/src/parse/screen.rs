//! What a line must have to match a rule. Most lines that a rule is tried on fail it, and the
//! grammar takes long to say so.

use super::Rule;

pub(super) fn may_match(text: &str, rule: Rule) -> bool {
    match rule {
        Rule::field => has_label(unindented(text).as_bytes()),
        Rule::column_titles => matches!(
            unindented(text).as_bytes(),
            [b'P' | b'p', b'O' | b'o', b'S' | b's', ..]
                | [b'T' | b't', b'A' | b'a', b'G' | b'g', ..]
        ),
        Rule::row => somewhere(text, |rest| {
            matches!(
                rest,
                [..=b' ' | 0xA0, b'M' | b'C'] | [..=b' ' | 0xA0, b'M' | b'C', ..=b' ' | 0xC2, ..]
            )
        }),
        Rule::message_row => somewhere(text, |rest| {
            matches!(rest, [b'M' | b'C' | b'm' | b'c', ..=b' ' | 0xC2, ..=b'9' | 0xA0.., ..])
        }),
        Rule::note_line => somewhere(text, |rest| matches!(rest, [b'D', b'0'..=b'9', ..])),
        _ => true,
    }
}

fn somewhere(text: &str, starts_so: fn(&[u8]) -> bool) -> bool {
    let mut rest = text.as_bytes();
    while let [_, later @ ..] = rest {
        if starts_so(rest) {
            return true;
        }
        rest = later;
    }
    false
}

/// A colon that no more than three words in small letters stand before. An `X` may be a change mark,
/// so capitals are not counted.
fn has_label(mut rest: &[u8]) -> bool {
    let mut words = 0;
    while let [byte, later @ ..] = rest {
        match (byte, later) {
            (b':', _) => return true,
            (b'a'..=b'z', [b' ', ..]) if words == 3 => return false,
            (b'a'..=b'z', [b' ', ..]) => words += 1,
            _ => {}
        }
        rest = later;
    }
    false
}

/// A macro runs this unoptimised on every line of a release, where a plain loop is by far the quickest.
pub(super) fn leading_spaces(text: &str) -> usize {
    let mut rest = text.as_bytes();
    while let [b' ', b' ', b' ', b' ', later @ ..] | [b' ', later @ ..] = rest {
        rest = later;
    }
    text.len() - rest.len()
}

/// As `trim_start`.
pub(super) fn unindented(text: &str) -> &str {
    let text = text.split_at(leading_spaces(text)).1;
    if matches!(text.as_bytes(), [] | [b'!'..=b'~', ..]) { text } else { text.trim_start() }
}

#[cfg(test)]
mod tests {
    use pest::Parser;

    use super::super::Grammar;
    use super::*;

    #[test]
    fn no_line_that_the_grammar_takes_is_screened_out() {
        let rules =
            [Rule::field, Rule::column_titles, Rule::row, Rule::message_row, Rule::note_line];
        let tables =
            edifact_directories::TABLES.iter().flat_map(|(_, text)| text.lines().take(150));
        let others =
            ["X + dependency notes 2 : a", "pos tag name s", "0010 UNH Header m 1", "1. D5(010)"];
        let mut matches = [0; 5];
        for line in tables.chain(others) {
            for blank in [" ", "\t", "\n", "\u{A0}"] {
                let line = line.replace(' ', blank);
                for (rule, count) in rules.into_iter().zip(&mut matches) {
                    if Grammar::parse(rule, &line).is_ok() {
                        assert!(may_match(&line, rule), "{rule:?} on {line:?}");
                        *count += 1;
                    }
                }
            }
        }
        assert!(matches.iter().all(|count| *count >= 4), "{matches:?}");
    }
}
