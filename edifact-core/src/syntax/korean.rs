//! KS X 1001, the Korean set of KECA, and its bytes in EUC-KR.
//!
//! `encoding_rs` takes EUC-KR for Windows-949, which adds the Hangul syllables that the set lacks.
//! Those are decoded too, so that they can be reported as what they are.

use encoding_rs::EUC_KR;

/// The character that two bytes stand for.
pub(crate) fn decode(pair: [u8; 2]) -> Option<char> {
    let mut units = [0; 4];
    let mut decoder = EUC_KR.new_decoder_without_bom_handling();
    let (_, _, count) = decoder.decode_to_utf16_without_replacement(&pair, &mut units, true);
    char::from_u32(units[0].into()).filter(|c| count == 1 && !c.is_ascii())
}

/// The two bytes of a character outside ASCII, and never those of a look-alike.
pub(super) fn encode(c: char) -> Option<[u8; 2]> {
    let (mut text, mut bytes) = ([0; 4], [0; 4]);
    let text = c.encode_utf8(&mut text);
    _ = EUC_KR.new_encoder().encode_from_utf8_without_replacement(text, &mut bytes, true);
    Some([bytes[0], bytes[1]]).filter(|pair| decode(*pair) == Some(c))
}

pub(crate) fn is_in_ks_x_1001(c: char) -> bool {
    encode(c).is_some_and(|pair| pair.iter().all(|byte| *byte >= 0xA1))
}
