//! Text beyond ASCII: spelling it in the repertoire, and telling when it would be misread.

use super::Composer;
use crate::finding::{Finding, quoted};
use crate::rule::Rule;
use crate::segment::{Segment, SegmentBuf};
use crate::split::favours_utf8;
use crate::spot::Spot;
use crate::write::accents::composed;

impl Composer {
    /// The segment with its values [spelt], if any needs that. This comes before the
    /// checks, since it changes lengths and references.
    #[inline(never)]
    pub(super) fn spelt_segment(&mut self, segment: Segment<'_>) -> Option<SegmentBuf> {
        let (syntax, text) = (self.wire.syntax, segment.text());
        let is_body = !segment.packed_tag.is_service();
        let has_accents = !text.is_ascii() && composed(text, &syntax).is_some();
        (has_accents || (is_body && self.transliterated(text).is_some())).then(|| {
            let mut buffer = self.take_buffer();
            buffer.rebuild(segment, segment.nesting(), |spot, value| match is_body {
                true => spelt(self, value, spot),
                false => composed(value, &syntax),
            });
            buffer
        })
    }

    /// The text with the nearest letters of the repertoire, if that changes it. A character that
    /// has none stays, for the checks to refuse.
    #[cfg(feature = "transliterate")]
    fn transliterated(&self, text: &str) -> Option<String> {
        let is_writable = |c| crate::write::accents::is_writable(c, &self.wire.syntax);
        if !self.options.transliterates || text.chars().all(is_writable) {
            return None;
        }
        let nearest = |c: char| {
            let ascii = if c.is_whitespace() { " " } else { deunicode::deunicode_char(c)? };
            let spellings = [c.to_uppercase().collect(), ascii.into(), ascii.to_uppercase()];
            // A capital will do only where the repertoire has no small letters at all.
            let mut spellings = spellings.into_iter().skip(is_writable('a').into());
            spellings.find(|it: &String| it.chars().all(is_writable))
        };
        let (all, mut spelt) = (text.chars().collect::<Vec<_>>(), String::new());
        for (at, &c) in all.iter().enumerate() {
            // `m²` may become `m2`, but `10³` or `1½` must not become another number.
            let mut neighbours =
                [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| all.get(at));
            let stands_alone = c.is_numeric() && !neighbours.any(|it| it.is_numeric());
            let is_safe = |it: &String| stands_alone || !it.contains(|c: char| c.is_ascii_digit());
            spelt += &(!is_writable(c))
                .then(|| nearest(c).filter(is_safe))
                .flatten()
                .unwrap_or(c.into());
        }
        let spelt = (spelt != text).then(|| spelt.trim_end_matches(' ').to_owned());
        spelt.filter(|it| !it.is_empty())
    }

    #[cfg(not(feature = "transliterate"))]
    fn transliterated(&self, _: &str) -> Option<String> {
        None
    }

    /// Warns if a reader would take the bytes from `start` on for UTF-8, though they are not.
    pub(super) fn warn_if_misread(&mut self, segment: Segment<'_>, start: usize) {
        let (bytes, encoding) = (&self.bytes[start..], self.wire.syntax.encoding);
        let Some(table) = encoding.upper_half().filter(|_| !bytes.is_ascii()) else { return };
        if !str::from_utf8(bytes).is_ok_and(|utf8| favours_utf8(utf8, table)) {
            return;
        }
        for value in segment.values().filter(|value| !value.is_ascii()) {
            let mut bytes = Vec::new();
            value.chars().for_each(|c| _ = encoding.encode(c, &mut bytes));
            let message = format!(
                "{} looks like UTF-8 that was read in another encoding, and would be read back as {}",
                quoted(&value),
                quoted(&String::from_utf8_lossy(&bytes))
            );
            self.add(Finding::new(Rule::EncodingMismatch, message).at(value.spot()));
        }
    }
}

/// The value at `spot` of the next segment as it will be sent, if that differs: with its accents
/// composed and, if the options say so, transliterated.
pub fn spelt(composer: &mut Composer, value: &str, spot: Spot) -> Option<String> {
    let composed = composed(value, &composer.wire.syntax);
    let Some(nearest) = composer.transliterated(composed.as_deref().unwrap_or(value)) else {
        return composed;
    };
    let message = format!("{} is written as {}", quoted(value), quoted(&nearest));
    composer.add(Finding::new(Rule::Transliterated, message).at(spot));
    Some(nearest)
}
