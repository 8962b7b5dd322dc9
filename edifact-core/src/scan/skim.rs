//! Counting segments 64 bytes at a time, for a parser that only follows the envelopes.
//!
//! It stops before whatever could matter behind the message: a tag that begins with U, a fold, a
//! byte that is not printable ASCII, a release character before anything but a separator, and a
//! segment that may be too long.

use super::classify::Classifier;
use super::vector::{Job, Vector};

/// No segment that is skipped has more bytes.
pub(crate) const LONGEST_SKIMMED: usize = 128;

pub(super) struct Skim<'a> {
    /// They start behind a terminator.
    pub(super) bytes: &'a [u8],
    pub(super) classifier: &'a Classifier,
    /// The segments that are skipped, and their bytes.
    pub(super) passed: &'a mut (u64, usize),
}

impl Job for Skim<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let classifier = *self.classifier;
        let (mut count, mut end) = (0, 0);
        // Whether the byte before the block ended a segment or a line, and whether it released.
        let (mut was_gap, mut was_release) = (1, 0);
        for (index, block) in self.bytes.as_chunks::<64>().0.iter().enumerate() {
            let [terminators, line_ends, releases, separators, openers, unusual] =
                masks::<V>(block, &classifier);
            let gaps = terminators | line_ends;
            let (after_gap, released) = (gaps << 1 | was_gap, releases << 1 | was_release);
            let stops = (unusual & !gaps)
                | (line_ends & !terminators & !after_gap)
                | (openers & after_gap)
                | (released & !separators);
            let whole = terminators & !stops & stops.wrapping_sub(1);
            if whole == 0 {
                break;
            }
            count += u64::from(whole.count_ones());
            end = index * 64 + 64 - whole.leading_zeros() as usize;
            if stops != 0 {
                break;
            }
            (was_gap, was_release) = (gaps >> 63, releases >> 63);
        }
        *self.passed = (count, end);
    }
}

/// Terminators, line ends, release characters, the two separators, what may open a service segment,
/// and all that is not printable ASCII.
#[inline(always)]
fn masks<V: Vector>(block: &[u8; 64], classifier: &Classifier) -> [u64; 6] {
    let mut masks = [0; 6];
    for index in 0..64 / V::WIDTH {
        let chunk = V::load(&block[index * V::WIDTH..]);
        let terminators = chunk.equals(classifier.terminator());
        let lanes = [
            terminators,
            chunk.equals(b'\n').or(chunk.equals(b'\r')),
            // Where there is no release character, the terminator has its place.
            chunk.equals(classifier.release()).without(terminators),
            chunk.equals(classifier.element()).or(chunk.equals(classifier.separators().component)),
            chunk.equals(b'U').or(chunk.equals(b' ')),
            chunk.plus(0x80 - b' ').exceeds(0x80 + (b'~' - b' ')),
        ];
        for (mask, lanes) in masks.iter_mut().zip(lanes) {
            *mask |= u64::from(lanes.bits()) << (V::WIDTH * index);
        }
    }
    masks
}

#[cfg(test)]
mod tests {
    use super::super::vector::run_widest;
    use super::*;
    use crate::syntax::{Repertoire, ServiceCharacters};

    #[test]
    fn it_stops_before_what_could_matter_in_either_width() {
        let classifier = &Classifier::new(ServiceCharacters::DEFAULT, Repertoire::Unicode, false);
        let long = format!("FTX+{}'", "A".repeat(LONGEST_SKIMMED));
        let stops = ["UNT+1'", " UNT'", "FTX+?'", "FTX+??'", "FTX+?A'", "FT\nX'", "FTX+ü'", &long];
        for (count, stop) in (1..40).flat_map(|count| stops.map(|stop| (count, stop))) {
            let sound = "\r\nDTM+U 1?+0?:'".repeat(count);
            let text = [&sound, "\n", stop, &"LIN+1'".repeat(30)].concat();
            let (bytes, mut wide, mut narrow) = (text.as_bytes(), (0, 0), (0, 0));
            run_widest(Skim { bytes, classifier, passed: &mut wide });
            Skim { bytes, classifier, passed: &mut narrow }.run::<wide::i8x16>();
            assert_eq!([wide, narrow], [(count as u64, sound.len()); 2], "{text}");
        }
    }
}
