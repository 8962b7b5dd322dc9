//! What the first bytes of a file give away.

use crate::syntax::{Encoding, Form, Width};

/// The encoding that a byte-order mark at the start of `bytes` stands for, and the mark's size.
pub(super) fn byte_order_mark(bytes: &[u8]) -> Option<(Encoding, usize)> {
    let (form, size) = match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (Form::Utf8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Form::Wide(Width::Utf32 { big_endian: false }), 4),
        [0, 0, 0xFE, 0xFF, ..] => (Form::Wide(Width::Utf32 { big_endian: true }), 4),
        [0xFF, 0xFE, ..] => (Form::Wide(Width::Utf16 { big_endian: false }), 2),
        [0xFE, 0xFF, ..] => (Form::Wide(Width::Utf16 { big_endian: true }), 2),
        _ => return None,
    };
    Some((Encoding(form), size))
}

/// The wide encoding of a file that starts with a service segment but has no byte-order mark.
pub(super) fn unmarked_width(bytes: &[u8]) -> Option<Width> {
    let widths =
        [true, false].map(|big_endian| [Width::Utf16 { big_endian }, Width::Utf32 { big_endian }]);
    widths.as_flattened().iter().copied().find(|width| {
        let second = bytes.get(width.size()..).and_then(|rest| width.unit(rest));
        width.unit(bytes) == Some(b'U'.into()) && matches!(second, Some(0x4E | 0x49))
    })
}

/// What a file without a header looks like, from its first bytes and their text.
pub(super) fn describe(bytes: &[u8], text: &str) -> &'static str {
    let upper = text.to_uppercase();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| upper.starts_with(prefix));
    match bytes {
        [] => "it is empty",
        [b'P', b'K', 3 | 5, ..] => "it looks like a zip archive; unpack it first",
        [0x1F, 0x8B, ..] => "it looks like a gzip file; unpack it first",
        [0xE4, 0xD5 | 0xC9, ..] => "it looks like EBCDIC; name its encoding, such as cp500",
        _ if starts(&["ISA"]) => "it looks like ANSI X12",
        _ if starts(&["STX="]) => "it looks like TRADACOMS",
        _ if starts(&["MSH|"]) => "it looks like HL7",
        _ if starts(&["%PDF"]) => "it looks like a PDF",
        _ if starts(&["<"]) => "it looks like XML",
        _ if starts(&["{", "["]) => "it looks like JSON",
        _ if starts(&["UNA", "UNB", "UIB", "UNH"]) && !text.starts_with(&upper[..3]) => {
            "its tags are in lower case, and must be capitals"
        }
        _ if starts(&["UNB", "UIB", "UNH"]) && text.len() > 3 => {
            "its separators are not the default ones, and no UNA names them"
        }
        _ if starts(&["VU5B", "VU5C"]) => "it looks like an interchange in base64; decode it first",
        _ => "no segment starts with UNA, UNB, UIB or UNH",
    }
}
