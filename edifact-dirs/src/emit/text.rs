//! Laying out source text. A piece has no indentation of its own, and no line end after it.

use proc_macro2::TokenStream;

/// What a line may take before its indentation, so that most end within 100 columns.
pub(super) const WIDTH: usize = 92;

/// `head`, then the pieces one level further in, then `tail`.
pub(super) fn block(
    head: &str,
    pieces: impl IntoIterator<Item = impl AsRef<str>>,
    tail: &str,
) -> String {
    let mut text = head.to_owned();
    for piece in pieces {
        for line in piece.as_ref().split('\n') {
            text.push_str(if line.is_empty() { "\n" } else { "\n    " });
            text.push_str(line);
        }
    }
    if text.len() > head.len() {
        text.push('\n');
    }
    text + tail
}

/// A block in braces, with a blank line between its items.
pub(super) fn body(head: &str, items: &[String]) -> String {
    block(&format!("{head} {{"), [items.join("\n\n")], "}")
}

/// Items with commas between them: on one line if they fit, or else one on each.
pub(super) fn list(head: &str, items: &[String], tail: &str) -> String {
    let line = format!("{head}{}{tail}", items.join(", "));
    if line.len() <= WIDTH && !line.contains('\n') { line } else { rows(head, items, tail) }
}

/// Items with commas, one on each line.
pub(super) fn rows(head: &str, items: &[String], tail: &str) -> String {
    block(head, items.iter().map(|item| format!("{item},")), tail)
}

/// `item` with one more attribute, below its doc comment.
pub(super) fn attributed(item: &str, attribute: &str) -> String {
    let docs = item.split_inclusive('\n').take_while(|line| line.starts_with("///"));
    let (docs, rest) = item.split_at(docs.map(str::len).sum());
    format!("{docs}{attribute}\n{rest}")
}

/// An expression, as rustfmt would about write it.
pub(super) fn expression(tokens: &TokenStream) -> String {
    let file = prettyplease::unparse(&syn::parse_quote!(const _: () = #tokens;));
    let value = file.split_once('=').map_or("", |(_, value)| value);
    value.trim().trim_end_matches(';').to_owned()
}
