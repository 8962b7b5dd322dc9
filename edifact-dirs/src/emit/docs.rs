//! Directory text as doc comments, where it must stay text: no links, markup or doctests.

use proc_macro2::TokenStream;
use quote::quote;

/// One doc comment of these paragraphs, which are Markdown already. Empty ones are left out.
pub(super) fn paragraphs(paragraphs: &[String]) -> TokenStream {
    let kept = paragraphs.iter().filter(|text| !text.is_empty()).map(|text| format!(" {text}"));
    let lines = kept.flat_map(|text| [String::new(), text]).skip(1);
    quote!(#(#[doc = #lines])*)
}

/// Lets a search of the docs for `tag` find the item called `name`.
pub(super) fn alias(tag: &str, name: &str) -> Option<TokenStream> {
    let is_plain = !tag.is_empty() && tag.bytes().all(|byte| byte.is_ascii_alphanumeric());
    (is_plain && tag != name).then(|| quote!(#[doc(alias = #tag)]))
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
        if is_markup || (at == lead && c.is_ascii_punctuation()) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
