//! The code extension of UNOX: the right halves of ISO 8859 in G1, and JIS in G0.

use encoding_rs::EUC_JP;

use super::Encoding;

const ESCAPE: u8 = 0x1B;
const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;

/// The parts of ISO 8859, with the final byte of the escape sequence that designates each.
const RIGHT_HALVES: [(u8, u8); 10] = [
    (1, b'A'),
    (2, b'B'),
    (3, b'C'),
    (4, b'D'),
    (5, b'L'),
    (6, b'G'),
    (7, b'F'),
    (8, b'H'),
    (9, b'M'),
    (15, b'b'),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Set {
    #[default]
    Ascii,
    JisRoman,
    Katakana,
    /// JIS X 0208, in two bytes that can look like service characters.
    Kanji,
}

/// What is designated and invoked. It serves for decoding and for encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct State {
    g0: Set,
    g1: Option<u8>,
    is_shifted: bool,
}

pub(crate) enum Decoded {
    Char(char),
    /// A change of state.
    Nothing,
    /// A high byte while no right half is designated.
    Undesignated(u8),
    Malformed,
    UnknownEscape,
}

impl State {
    /// What comes first in `bytes` and its size, if it is all there.
    pub(crate) fn decode(&mut self, bytes: &[u8]) -> Option<(Decoded, usize)> {
        let known =
            |c: Option<char>| c.filter(|c| *c != '\0').map_or(Decoded::Malformed, Decoded::Char);
        let byte = *bytes.first()?;
        let decoded = match (byte, self.g1, self.g0) {
            (ESCAPE, ..) => return self.designate(bytes),
            (SHIFT_OUT | SHIFT_IN, Some(_), _) => {
                self.is_shifted = byte == SHIFT_OUT;
                Decoded::Nothing
            }
            (0x80.., None, _) => Decoded::Undesignated(byte),
            (0x20.., Some(part), _) if byte >= 0x80 || self.is_shifted => {
                let index = usize::from(byte & 0x7F).checked_sub(0x20);
                known(index.map(|index| Encoding::right_half(part)[index]))
            }
            (0x21..=0x7E, _, Set::Kanji) => {
                // A fold may fall between the two bytes.
                let second = 1 + bytes[1..]
                    .iter()
                    .take(3)
                    .take_while(|b| matches!(b, b'\r' | b'\n'))
                    .count();
                let pair = [byte | 0x80, bytes.get(second)? | 0x80];
                let text = EUC_JP.decode_without_bom_handling_and_without_replacement(&pair);
                return Some((known(text.and_then(|text| text.chars().next())), second + 1));
            }
            (0x21..=0x5F, _, Set::Katakana) => known(char::from_u32(0xFF40 + u32::from(byte))),
            (b'\\', _, Set::JisRoman) => Decoded::Char('¥'),
            (b'~', _, Set::JisRoman) => Decoded::Char('‾'),
            _ => Decoded::Char(byte.into()),
        };
        Some((decoded, 1))
    }

    fn designate(&mut self, bytes: &[u8]) -> Option<(Decoded, usize)> {
        let mut sequence = Vec::new();
        let mut size = 1;
        while size < 12 && sequence.last().is_none_or(|last| (0x20..0x30).contains(last)) {
            sequence.extend(Some(*bytes.get(size)?).filter(|byte| !matches!(byte, b'\r' | b'\n')));
            size += 1;
        }
        let part =
            |last: u8| RIGHT_HALVES.iter().find(|(_, known)| *known == last).map(|(part, _)| *part);
        match sequence[..] {
            [b'(', b'B'] => self.g0 = Set::Ascii,
            [b'(', b'J'] => self.g0 = Set::JisRoman,
            [b'(', b'I'] => self.g0 = Set::Katakana,
            [b'$', b'@' | b'B'] | [b'$', b'(', b'@' | b'B'] => self.g0 = Set::Kanji,
            [b'-', last] if part(last).is_some() => self.g1 = part(last),
            // Without a final byte, this is no sequence, and what follows may be a separator.
            [_] => return Some((Decoded::UnknownEscape, 1)),
            _ => return Some((Decoded::UnknownEscape, size)),
        }
        Some((Decoded::Nothing, size))
    }

    /// Appends `c` with the escape sequences it needs, if one of the sets has it.
    pub(crate) fn encode(&mut self, c: char, out: &mut Vec<u8>) -> Option<()> {
        if c.is_ascii() {
            self.select(Set::Ascii, out);
            out.push(c as u8);
            return Some(());
        }
        let find = |(part, last): &(u8, u8)| {
            Some((*part, *last, Encoding::right_half(*part).iter().position(|other| *other == c)?))
        };
        let current = RIGHT_HALVES.iter().filter(|(part, _)| Some(*part) == self.g1);
        if let Some((part, last, index)) = current.chain(&RIGHT_HALVES).find_map(find) {
            if self.g1.replace(part) != Some(part) {
                out.extend([ESCAPE, b'-', last]);
            }
            out.push(0xA0 + index as u8);
            return Some(());
        }
        let mut buffer = [0; 4];
        let text = &*c.encode_utf8(&mut buffer);
        let (bytes, _, _) = EUC_JP.encode(text);
        // The encoder maps a few characters to look-alikes, which would be a silent change.
        let is_exact = EUC_JP.decode_without_bom_handling(&bytes).0 == text;
        let (set, bytes) = match (c, &*bytes) {
            ('‾', _) => (Set::JisRoman, &b"~"[..]),
            (_, [0x8E, kana @ ..]) if is_exact => (Set::Katakana, kana),
            (_, pair @ [0xA1..=0xFE, _]) if is_exact => (Set::Kanji, pair),
            _ => return None,
        };
        self.select(set, out);
        out.extend(bytes.iter().map(|byte| byte & 0x7F));
        Some(())
    }

    /// Goes back to ASCII, as before every service character.
    pub(crate) fn reset(&mut self, out: &mut Vec<u8>) {
        self.select(Set::Ascii, out);
    }

    fn select(&mut self, set: Set, out: &mut Vec<u8>) {
        if std::mem::replace(&mut self.g0, set) != set {
            out.extend(match set {
                Set::Ascii => b"\x1b(B",
                Set::JisRoman => b"\x1b(J",
                Set::Katakana => b"\x1b(I",
                Set::Kanji => b"\x1b$B",
            });
        }
    }
}
