//! Directory text as doc comments, where it must stay text: no links, markup or doctests.

use super::text::WIDTH;

/// The lines of one doc comment of these paragraphs, which are Markdown already. Empty ones are
/// left out.
pub(super) fn paragraphs(paragraphs: &[String]) -> String {
    let kept = paragraphs.iter().filter(|text| !text.is_empty());
    kept.map(|text| wrapped(text)).collect::<Vec<_>>().join("///\n")
}

fn wrapped(paragraph: &str) -> String {
    let (mut lines, mut start) = ("///".to_owned(), 0);
    for word in paragraph.split_whitespace() {
        // At the start of a line, anything but a letter may open a list or a heading.
        if lines.len() - start + word.len() >= WIDTH && word.starts_with(char::is_alphabetic) {
            start = lines.len() + 1;
            lines.push_str("\n///");
        }
        lines.push(' ');
        lines.push_str(word);
    }
    lines + "\n"
}

/// Whether `tag` can be another name of the item called `name`.
pub(super) fn is_alias(tag: &str, name: &str) -> bool {
    !tag.is_empty() && tag != name && tag.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// The line that lets a search of the docs for `tag` find the item called `name`.
pub(super) fn alias(tag: &str, name: &str) -> String {
    if is_alias(tag, name) { format!("#[doc(alias = {tag:?})]\n") } else { String::new() }
}

/// `text` on one line, with all that Markdown could take for markup escaped.
pub(super) fn escape(text: &str) -> String {
    let is_invisible = |c: char| {
        c.is_control()
            || matches!(c, '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let text = text.replace(is_invisible, " ");
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    // At the start of a paragraph, any punctuation may open a list or a heading.
    let lead = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(0);
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let is_markup = "\\`*_[]<>|~&#".contains(c) || text[at..].starts_with("://");
        if is_markup || (at == lead && c.is_ascii_punctuation() && c != ':') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Whether `text` can stand as it is within a line of a doc comment.
pub(super) fn is_plain(text: &str) -> bool {
    let is_plain = |byte: u8| {
        matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | 0x80..)
            || b" ,.;:/()-+'\"%=!?".contains(&byte)
    };
    text.bytes().all(is_plain) && !text.contains("://") && (text.is_ascii() || escape(text) == text)
}
