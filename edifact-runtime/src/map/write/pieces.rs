//! Taking a joined text apart again, so that it reads back the same.

use crate::ValueError;

/// The pieces of `text` for places of `room` characters. A text that was joined by spaces or by
/// nothing fills each place; any other separator stands between two places.
pub(super) fn split<'t>(
    text: &'t str,
    separator: &str,
    room: usize,
) -> Result<Vec<&'t str>, ValueError> {
    let (mut pieces, mut rest) = (Vec::new(), text);
    if !matches!(separator, "" | " ") {
        pieces.extend(text.split(separator));
    } else {
        while let Some(cut) = cut(rest, separator, room) {
            pieces.push(&rest[..cut]);
            rest = &rest[cut + separator.len()..];
        }
        pieces.push(rest);
    }
    if pieces.iter().any(|piece| piece.is_empty()) {
        return Err(ValueError::new("a part between its separators is empty, and would be lost"));
    }
    Ok(pieces)
}

/// Where the first piece ends, if `text` is too long and can be cut. A writer drops the spaces at
/// the end of a value, so no piece ends in one.
fn cut(text: &str, separator: &str, room: usize) -> Option<usize> {
    let (limit, _) = text.char_indices().nth(room)?;
    let is_cut = |at: &usize| {
        text.is_char_boundary(*at)
            && text[*at..].starts_with(separator)
            && !text[..*at].ends_with(' ')
    };
    (1..=limit).rev().find(is_cut)
}
