//! Joining letters and their accents, which macOS and some databases keep apart.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::syntax::{Form, Repertoire, Syntax, iso2022};

/// `text` with each letter composed (NFC) that can be written only so. `None` if there is none.
///
/// NFC of the whole text would also replace single characters, such as the ohm sign and many Hanja
/// that KS X 1001 tells from their twins.
pub(super) fn composed(text: &str, syntax: &Syntax) -> Option<String> {
    if syntax.repertoire == Repertoire::Unicode || !text.contains(joins_letter_before) {
        return None;
    }
    let can_write = |letter: &[char]| letter.iter().all(|c| is_writable(*c, syntax));
    let (characters, mut result): (Vec<char>, _) = (text.chars().collect(), String::new());
    for letter in characters.chunk_by(|_, next| joins_letter_before(*next)) {
        let whole = (letter.len() > 1 && !can_write(letter))
            .then(|| letter.iter().copied().nfc().collect::<Vec<_>>())
            .filter(|whole| can_write(whole));
        result.extend(whole.as_deref().unwrap_or(letter));
    }
    (result != text).then_some(result)
}

/// An accent, or the vowel or last consonant of a Hangul syllable.
fn joins_letter_before(c: char) -> bool {
    c >= '\u{300}' && (is_combining_mark(c) || matches!(c, '\u{1160}'..='\u{11ff}'))
}

pub(super) fn is_writable(c: char, syntax: &Syntax) -> bool {
    match syntax.encoding.0 {
        Form::Iso2022 => iso2022::State::default().encode(c, &mut Vec::new()).is_some(),
        _ => syntax.repertoire.contains(c, syntax.version),
    }
}
