//! Decoding table files. The UN's mix CP437 box drawing with Windows-1252 prose.

use std::ops::Range;

use encoding_rs::{Encoding, WINDOWS_1252};
use memchr::{memchr, memchr3_iter};

const BOX_HORIZONTAL: u8 = 0xC4;
const BOX_VERTICAL: u8 = 0xB3;

pub(super) fn decode(bytes: &[u8]) -> String {
    let text = match (Encoding::for_bom(bytes), std::str::from_utf8(bytes)) {
        (Some((encoding, mark)), _) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => decode_mixed(bytes).into(),
    };
    let line_end = if text.contains('\n') { "" } else { "\n" };
    let (mut plain, mut from) = (String::with_capacity(text.len()), 0);
    // Ctrl-Z and DEL are left over from old editors.
    for at in memchr3_iter(b'\r', 0x1A, 0x7F, text.as_bytes()) {
        plain.push_str(&text[from..at]);
        plain.push_str(if text.as_bytes()[at] == b'\r' { line_end } else { " " });
        from = at + 1;
    }
    plain + &text[from..]
}

/// Where each line is, without its `\n`.
pub(crate) fn line_ranges(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let end = memchr(b'\n', bytes.get(start..)?).map_or(bytes.len(), |length| start + length);
        Some(std::mem::replace(&mut start, end + 1)..end)
    })
}

/// The same file in a form whose lines end in `\n`, and can be decoded one by one.
pub(crate) fn lines_of_bytes(bytes: Vec<u8>) -> Vec<u8> {
    let is_so = Encoding::for_bom(&bytes).is_none() && bytes.contains(&b'\n');
    if is_so { bytes } else { decode(&bytes).into_bytes() }
}

/// Whether a byte can be a stroke of a rule, or part of a `─` in UTF-8.
#[inline(always)]
pub(crate) fn is_stroke(byte: u8) -> bool {
    matches!(byte, b'-' | b'=' | b'_' | BOX_HORIZONTAL | 0xE2 | 0x94 | 0x80)
}

fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for line in line_ranges(bytes) {
        let line = &bytes[line.start..bytes.len().min(line.end + 1)];
        if let Ok(line) = std::str::from_utf8(line) {
            text.push_str(line);
        } else if is_drawn(line) {
            let plain: Vec<u8> = line.iter().map(|byte| unbox(*byte)).collect();
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(&plain).0);
        } else {
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0);
        }
    }
    text
}

/// Box bytes are letters elsewhere, so they count only in rules and at the edge of a table.
fn is_drawn(line: &[u8]) -> bool {
    line.windows(2).any(|pair| pair[0] == BOX_HORIZONTAL && !pair[1].is_ascii())
        || matches!(line.trim_ascii_end().last(), Some(&(BOX_VERTICAL | 0xD9 | 0xBF)))
}

fn unbox(byte: u8) -> u8 {
    match byte {
        BOX_HORIZONTAL => b'-',
        BOX_VERTICAL => b'|',
        0xBF | 0xD9 | 0xC1 => b'+',
        other => other,
    }
}
