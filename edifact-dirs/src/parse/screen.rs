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

/// A change mark or the first letters of a label, and later a colon.
fn has_label(text: &[u8]) -> bool {
    let begins_so = match text {
        [b'+' | b'*' | b'#' | b'|' | b'-' | b'X', ..] => true,
        [first, second, third, ..] => matches!(
            &[first | 0x20, second | 0x20, third | 0x20],
            b"age"
                | b"con"
                | b"dep"
                | b"des"
                | b"fun"
                | b"mes"
                | b"not"
                | b"oth"
                | b"rel"
                | b"rep"
                | b"ver"
        ),
        _ => false,
    };
    begins_so && text.contains(&b':')
}

/// This is asked of every line of a release several times, so it takes eight bytes at once.
pub(super) fn leading_spaces(text: &str) -> usize {
    const SPACES: u64 = u64::from_le_bytes([b' '; 8]);
    let mut rest = text.as_bytes();
    while let [a, b, c, d, e, f, g, h, ref later @ ..] = *rest {
        match u64::from_le_bytes([a, b, c, d, e, f, g, h]) ^ SPACES {
            0 => rest = later,
            others => return text.len() - rest.len() + others.trailing_zeros() as usize / 8,
        }
    }
    while let [b' ', later @ ..] = rest {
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
        let labels = "Function: a|Desc.: a|Repr: a1|Message Type : A|Version : D|\
            Release : 1|Agency: UN|Contr. Agency: UN|NOTE: a|Other notes:|Dependency note:";
        let others =
            ["X + dependency notes 2 : a", "pos tag name s", "0010 UNH Header m 1", "1. D5(010)"];
        let mut matches = [0; 5];
        for line in tables.chain(labels.split('|')).chain(others) {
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
