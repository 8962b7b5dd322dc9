//! Which reading of the same bytes looks more like text: UTF-8, or one byte a character.
//!
//! UTF-8 that is read a byte at a time has signs and capitals inside its words (`grÃ¼n`), or letters
//! that no language has together (`KrakĂłw`). Right text that happens to be well-formed UTF-8
//! (`DĹŽKA`, `NESTLÉ®`) has little or none of that. Each such oddity has a cost, and the declared
//! reading loses only if it costs more.

use smallvec::SmallVec;

/// Right text has this now and then.
const UNUSUAL: usize = 1;
/// Right text hardly ever has this.
const UNLIKELY: usize = 2;

/// Signs that often follow a word.
const CLOSING_SIGNS: &str = "\u{a0}®°²³«»´’΄،؛؟";

/// The small letters beyond ASCII of the languages that the Latin parts of ISO 8859 serve.
const ALPHABETS: [&str; 20] = [
    "àâæçèéêëîïôùûüÿœ",  // French, Albanian
    "àáâãçéêíóôõúü",     // Portuguese
    "àáçèéìíïñòóùúü",    // Spanish, Catalan, Italian, Gaelic
    "áäèéëíïóöúüß",      // German, Dutch
    "åäæéöøü",           // Danish, Norwegian, Swedish
    "áæðéíóöøúýþ",       // Icelandic, Faroese
    "äõöüšž",            // Estonian, Finnish
    "áčđŋšŧž",           // Northern Sami
    "āčēģīķļņōŗšūž",     // Latvian
    "ąčęėįšūųž",         // Lithuanian
    "ąćęłńóśźż",         // Polish
    "áčďéěíňóřšťúůýž",   // Czech
    "áäčďéíĺľňóôŕšťúýž", // Slovak
    "čćěłńóŕřśšźž",      // Sorbian
    "čćđšž",             // Croatian, Slovene
    "áéíóöőúüű",         // Hungarian
    "ăâîşţ",             // Romanian
    "âçğıîöşûü",         // Turkish
    "àċèġħìòùż",         // Maltese
    "ĉĝĥĵŝŭ",            // Esperanto
];

/// Whether `utf8` is more plausible than its bytes are by `table`, which has the characters for 80
/// to FF, and NUL where there is none.
pub(crate) fn favours_utf8(utf8: &str, table: &[char; 128]) -> bool {
    // No cost depends on ASCII that is further from all other characters than this.
    let is_high = |byte: u8| !byte.is_ascii();
    let start = utf8.bytes().position(is_high).unwrap_or(0).saturating_sub(2);
    let end = utf8.bytes().rposition(is_high).map_or(0, |last| utf8.len().min(last + 4));
    let utf8 = &utf8[start..end];
    let declared = utf8.bytes().map(|byte| match byte.checked_sub(0x80) {
        Some(index) => Some(table[usize::from(index)]).filter(|c| *c != '\0'),
        None => Some(byte.into()),
    });
    let Some(declared) = declared.collect::<Option<String>>() else { return true };
    cost(&declared, table) > cost(utf8, table)
}

fn cost(text: &str, table: &[char; 128]) -> usize {
    let padded: SmallVec<[char; 32]> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let cost_of = |&[before, c, after]: &[char; 3]| {
        let is_foreign = !c.is_ascii() && !table.contains(&c);
        spelling_cost(before, c, after)
            + if is_foreign { foreign_cost(before, c, after) } else { 0 }
    };
    let accented = padded
        .windows(3)
        .filter_map(<[char]>::first_chunk)
        .filter(|three| !three.iter().all(char::is_ascii));
    let misplaced = (0..padded.len()).filter(|at| is_misplaced(&padded[*at..])).count();
    accented.map(cost_of).sum::<usize>() + misplaced * UNLIKELY
}

/// Whether the second character starts letters that a language has, but never in this place. These
/// are how common letters in UTF-8, such as `ž`, `Ż`, `ľ`, `Į` and `ú`, look in ISO 8859-2 and -4.
fn is_misplaced(text: &[char]) -> bool {
    match *text {
        // In Slovak it is the vowel of its syllable.
        [before, 'Ĺ', ..] => !"BČDFGHKMPSŠTVZŽ".contains(before),
        [before, 'Ä', 'Ž' | 'ž', ..] => script(before).is_none(),
        // Only the Romanian "ăştia" and its kin start so.
        [_, 'Ă', 'ş', ..] => !text[3..].starts_with(&['t', 'i']),
        _ => false,
    }
}

/// What is odd about `c` and the character after it.
fn spelling_cost(before: char, c: char, after: char) -> usize {
    let is_accented = |c: char| !c.is_ascii() && script(c) == Some(Script::Latin);
    match (script(c), script(after)) {
        (Some(one), Some(other)) if one != other => UNUSUAL,
        (Some(_), Some(_)) => {
            let breaks_case = (is_small(c) && after.is_uppercase())
                || (before.is_uppercase() && c.is_uppercase() && is_small(after));
            let is_no_language = is_accented(c) && is_accented(after) && !go_together(c, after);
            usize::from(breaks_case) * UNUSUAL + usize::from(is_no_language) * UNLIKELY
        }
        (Some(_), None) if !c.is_ascii() && is_sign(after) => {
            if CLOSING_SIGNS.contains(after) {
                UNUSUAL
            } else {
                UNLIKELY
            }
        }
        // The word goes on behind such a sign.
        (None, Some(_)) if is_sign(c) && c != '\u{a0}' && !before.is_ascii() => UNUSUAL,
        _ => 0,
    }
}

/// For a character that the declared encoding lacks. Chance makes single ones, of any script.
fn foreign_cost(before: char, c: char, after: char) -> usize {
    let is_familiar = matches!(c, '\0'..='ſ' | '\u{1e00}'..='\u{2bff}');
    let is_in_word = script(c).is_some() && [script(before), script(after)].contains(&script(c));
    if is_familiar || is_in_word { UNUSUAL } else { UNUSUAL + UNLIKELY }
}

fn go_together(one: char, other: char) -> bool {
    // The small form of the Turkish İ starts with an ASCII letter.
    let has = |alphabet: &str, c: char| {
        c.to_lowercase().take(1).all(|small| small.is_ascii() || alphabet.contains(small))
    };
    ALPHABETS.iter().any(|alphabet| has(alphabet, one) && has(alphabet, other))
}

/// `ß` also stands among capitals.
fn is_small(c: char) -> bool {
    c.is_lowercase() && c != 'ß'
}

fn is_sign(c: char) -> bool {
    !c.is_ascii() && script(c).is_none()
}

#[derive(Clone, Copy, PartialEq)]
enum Script {
    Latin,
    Greek,
    Cyrillic,
    Hebrew,
    Arabic,
    Other,
}

/// `None` for what is no letter.
fn script(c: char) -> Option<Script> {
    Some(match c {
        // Unicode counts spacing accents as letters, and among the signs `ª`, `µ` and `º`.
        '\u{2b0}'..='\u{2ff}' | '\u{37a}' => return None,
        '\u{80}'..='¿' | '×' | '÷' => return None,
        'À'..='ſ' => Script::Latin,
        _ if !c.is_alphabetic() => return None,
        ..='ſ' | '\u{1e00}'..='\u{1eff}' => Script::Latin,
        '\u{370}'..='\u{3ff}' => Script::Greek,
        '\u{400}'..='\u{4ff}' => Script::Cyrillic,
        '\u{590}'..='\u{5ff}' => Script::Hebrew,
        '\u{600}'..='\u{6ff}' => Script::Arabic,
        _ => Script::Other,
    })
}
