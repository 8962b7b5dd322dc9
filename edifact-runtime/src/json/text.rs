//! Strings and octets in JSON.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

/// Appends `text` in quotes.
#[inline]
pub(super) fn string(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    unquoted(text, out);
    out.push(b'"');
}

/// Appends what stands between the quotes.
#[inline]
pub(super) fn unquoted(text: &str, out: &mut Vec<u8>) {
    if needs_no_escape(text) { out.extend_from_slice(text.as_bytes()) } else { escaped(text, out) }
}

#[inline]
pub(super) fn needs_no_escape(text: &str) -> bool {
    // No early exit, so that these compile to a few vector instructions.
    let all_plain = |bytes: &[u8]| bytes.iter().fold(true, |all, byte| all & is_plain(*byte));
    match text.as_bytes().last_chunk::<8>() {
        Some(last) => {
            text.as_bytes().as_chunks::<8>().0.iter().chain([last]).all(|it| all_plain(it))
        }
        None => all_plain(text.as_bytes()),
    }
}

/// Outside ASCII, all that is escaped begins with one of two bytes.
#[inline]
fn is_plain(byte: u8) -> bool {
    (byte >= b' ') & (byte != 0x7F) & (byte != b'"') & (byte != b'\\') & (byte | 0x20 != 0xE2)
}

/// Escapes more than JSON asks for: nothing that could steer a terminal is left raw.
#[inline(never)]
fn escaped(text: &str, out: &mut Vec<u8>) {
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend([b'\\', c as u8]),
            _ if c.is_control()
                || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') =>
            {
                out.extend(format!("\\u{:04x}", u32::from(c)).bytes())
            }
            _ => out.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
}

/// Appends a comma, unless a list or an object has only just been opened.
#[inline]
pub(super) fn separate(out: &mut Vec<u8>) {
    if !matches!(out.last(), Some(b'{' | b'[') | None) {
        out.push(b',');
    }
}

/// Appends the key of a member. Keys are field names, which need no escapes.
#[inline]
pub(super) fn key(name: &str, out: &mut Vec<u8>) {
    separate(out);
    out.push(b'"');
    out.extend_from_slice(name.as_bytes());
    out.extend_from_slice(b"\":");
}

/// Base64 of octets that come in pieces.
#[derive(Debug, Default)]
pub(super) struct Octets(Vec<u8>);

impl Octets {
    pub(super) fn push(&mut self, octets: &[u8], out: &mut Vec<u8>) {
        self.0.extend(octets);
        let whole = self.0.len() / 3 * 3;
        out.extend(STANDARD.encode(&self.0[..whole]).bytes());
        self.0.drain(..whole);
    }

    pub(super) fn finish(&mut self, out: &mut Vec<u8>) {
        out.extend(STANDARD.encode(std::mem::take(&mut self.0)).bytes());
    }

    pub(super) fn decode(text: &str) -> Option<Vec<u8>> {
        STANDARD.decode(text).ok()
    }
}
