//! Finding service characters 64 bytes at a time.
//!
//! A block's masks depend on nothing but its bytes. Whatever would need state, such as a release
//! character, a fold or a byte outside ASCII, is only marked as *special* for the caller to handle.

use wide::i8x16;

use super::block::{Block, Word};
use super::vector::{Job, Vector, run_widest};
use super::{Separators, Stretch};
use crate::syntax::{Repertoire, ServiceCharacters, Version};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Classifier {
    component: u8,
    element: u8,
    repetition: u8,
    release: u8,
    terminator: u8,
    /// The highest byte that is certainly in the repertoire.
    highest: u8,
    /// Levels A and B lack some bytes below that.
    has_gaps: bool,
    /// A separator may be outside the repertoire, and is still not special.
    has_odd_separators: bool,
    /// The service characters that are in the repertoire, and so are plain data once released.
    releasable: [u64; 4],
    /// Use the reference implementation.
    is_scalar: bool,
}

impl Classifier {
    pub(crate) fn new(
        characters: ServiceCharacters,
        repertoire: Repertoire,
        is_scalar: bool,
    ) -> Self {
        // A service character outside ASCII is special like any such byte. Its place here is taken
        // by a control character that no other has, and that stays special, since it may also be sent.
        let mut spare = (1..).filter(|byte| !characters.is_service(*byte));
        let mut ascii = |byte: u8| if byte.is_ascii() { byte } else { spare.next().unwrap_or(0) };
        let terminator = ascii(characters.terminator);
        let has_gaps = matches!(repertoire, Repertoire::LevelA | Repertoire::LevelB);
        let advice = characters.advice();
        let is_printable = |byte: &u8| (b' '..=b'~').contains(byte);
        let mut releasable = [0; 4];
        let ServiceCharacters { component, element, repetition, release, .. } = characters;
        for byte in [
            component,
            element,
            characters.terminator,
            repetition.unwrap_or(0),
            release.unwrap_or(0),
        ] {
            // Without a release character the terminator has its place, and must release nothing.
            if release.is_some()
                && byte.is_ascii_graphic()
                && repertoire.contains(char::from(byte), Version::One)
            {
                releasable[usize::from(byte / 64)] |= 1 << (byte % 64);
            }
        }
        Self {
            component: ascii(characters.component),
            element: ascii(characters.element),
            repetition: characters.repetition.map_or(terminator, &mut ascii),
            release: characters.release.map_or(terminator, &mut ascii),
            terminator,
            highest: match repertoire {
                Repertoire::LevelA => b'Z',
                Repertoire::LevelB => b'z',
                _ => b'~',
            },
            has_gaps,
            has_odd_separators: advice.is_ascii() && (has_gaps || !advice.iter().all(is_printable)),
            releasable,
            is_scalar,
        }
    }

    /// Whether these are the release character, and a service character that is plain data behind it.
    #[inline]
    pub(super) fn is_released(&self, first: u8, second: u8) -> bool {
        first == self.release && self.releasable[usize::from(second / 64)] >> (second % 64) & 1 == 1
    }

    pub(super) fn release(&self) -> u8 {
        self.release
    }

    pub(crate) fn separators(&self) -> Separators {
        let repetition = if self.repetition == self.terminator { 0xFF } else { self.repetition };
        Separators { component: self.component, repetition }
    }

    pub(crate) fn element(&self) -> u8 {
        self.element
    }

    pub(crate) fn terminator(&self) -> u8 {
        self.terminator
    }

    /// Fills as many `marks` and `specials` as `bytes` reach into.
    pub(super) fn blocks(&self, bytes: &[u8], marks: &mut [Word], specials: &mut [Word]) {
        struct Fill<'a>(&'a Classifier, &'a [u8], [&'a mut [Word]; 2]);
        impl Job for Fill<'_> {
            #[inline(always)]
            fn run<V: Vector>(self) {
                self.0.fill_all::<V>(self.1, self.2);
            }
        }
        run_widest(Fill(self, bytes, [marks, specials]));
    }

    #[inline(always)]
    fn fill_all<V: Vector>(self, bytes: &[u8], [marks, specials]: [&mut [Word]; 2]) {
        let (whole, rest) = bytes.as_chunks::<64>();
        let rows = [&mut *marks, &mut *specials];
        // The usual cases get loops of their own, without the tests that they do not need.
        let with =
            |gaps| Self { has_gaps: gaps, has_odd_separators: gaps, is_scalar: false, ..self };
        let mut carry = if self.is_scalar || self.has_gaps != self.has_odd_separators {
            self.fill::<V>(whole, rows)
        } else if self.has_gaps {
            with(true).fill::<V>(whole, rows)
        } else if self.repetition == self.terminator {
            Self { repetition: self.terminator, ..with(false) }.fill::<V>(whole, rows)
        } else {
            with(false).fill::<V>(whole, rows)
        };
        if !rest.is_empty() {
            let block = self.block::<V>(rest, &mut carry);
            marks[whole.len()] = block.marks.to_le_bytes();
            specials[whole.len()] = block.specials.to_le_bytes();
        }
    }

    /// Returns the carry for the next block.
    #[inline(always)]
    fn fill<V: Vector>(self, chunks: &[[u8; 64]], [marks, specials]: [&mut [Word]; 2]) -> u64 {
        let mut carry = 0;
        for ((marks, specials), chunk) in marks.iter_mut().zip(specials).zip(chunks) {
            let block = self.block::<V>(chunk, &mut carry);
            (*marks, *specials) = (block.marks.to_le_bytes(), block.specials.to_le_bytes());
        }
        carry
    }

    /// `bytes` with their first masks. They may follow a separator.
    #[inline(never)]
    pub(crate) fn stretch<'a>(&self, bytes: &'a [u8], follows_separator: bool) -> Stretch<'a> {
        Stretch::new(bytes, self.block::<i8x16>(bytes, &mut follows_separator.into()))
    }

    /// The block at the start of `bytes`. Bits beyond their end are special.
    ///
    /// `carry` tells whether the byte before was a component or repetition separator, and is
    /// updated for the next block.
    #[inline(always)]
    fn block<V: Vector>(&self, bytes: &[u8], carry: &mut u64) -> Block {
        let mut padded = [0xFF; 64];
        let bytes = bytes.first_chunk().unwrap_or_else(|| {
            padded[..bytes.len()].copy_from_slice(bytes);
            &padded
        });
        let [inner, outer, specials] =
            if self.is_scalar { self.scalar_masks(bytes) } else { self.vector_masks::<V>(bytes) };
        let after_inner = inner << 1 | std::mem::replace(carry, inner >> 63);
        Block { marks: inner | outer, specials: specials | (after_inner & outer) }
    }

    /// Separators that can trail, separators that end what those trail in, and other specials.
    #[inline(always)]
    fn vector_masks<V: Vector>(&self, bytes: &[u8; 64]) -> [u64; 3] {
        // No closures here: they would not be compiled for the instructions that `V` needs.
        let mut masks = [0; 3];
        for index in 0..64 / V::WIDTH {
            let chunk = V::load(&bytes[index * V::WIDTH..]);
            let (repetition, terminator) =
                (chunk.equals(self.repetition), chunk.equals(self.terminator));
            let inner = chunk.equals(self.component).or(repetition);
            let outer = chunk.equals(self.element).or(repetition).or(terminator);
            // With the space shifted to the least signed value, one comparison tests both ends.
            let mut unusual = chunk.plus(0x80 - b' ').exceeds(0x80 + (self.highest - b' '));
            if self.has_gaps {
                let between_cases = chunk.exceeds(b'Z').without(chunk.exceeds(b'`'));
                let signs = chunk.equals(b'#').or(chunk.equals(b'$')).or(chunk.equals(b'@'));
                unusual = unusual.or(between_cases).or(signs);
            }
            if self.has_odd_separators {
                unusual = unusual.without(inner.or(outer));
            }
            let specials = unusual.or(terminator).or(chunk.equals(self.release));
            for (mask, lanes) in masks.iter_mut().zip([inner, outer, specials]) {
                *mask |= u64::from(lanes.bits()) << (V::WIDTH * index);
            }
        }
        masks
    }

    /// The reference for [`vector_masks`](Self::vector_masks).
    #[cold]
    fn scalar_masks(&self, bytes: &[u8; 64]) -> [u64; 3] {
        let mut masks = [0; 3];
        for (index, &byte) in bytes.iter().enumerate() {
            let in_gap = self.has_gaps && matches!(byte, b'#' | b'$' | b'@' | b'['..=b'`');
            let unusual = in_gap || !(b' '..=self.highest).contains(&byte);
            let inner = byte == self.component || byte == self.repetition;
            let outer = byte == self.element || byte == self.repetition || byte == self.terminator;
            let is_excused = self.has_odd_separators && (inner || outer);
            let special =
                (unusual && !is_excused) || byte == self.terminator || byte == self.release;
            for (mask, bit) in masks.iter_mut().zip([inner, outer, special]) {
                *mask |= u64::from(bit) << index;
            }
        }
        masks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vector_and_scalar_agree_and_every_high_byte_is_special() {
        let mut rng = fastrand::Rng::with_seed(9735);
        for round in 0..20_000 {
            let any = std::array::from_fn(|_| rng.u8(..));
            let advice = [*b":+.?*'", *b":+.? '", any, any][round % 4];
            let repertoire =
                [Repertoire::LevelA, Repertoire::LevelB, Repertoire::Unicode][round % 3];
            let byte = |_| if rng.bool() { advice[rng.usize(..6)] } else { rng.u8(..) };
            let bytes: Vec<u8> = (0..round % 140).map(byte).collect();
            let characters = ServiceCharacters::of(advice);
            let classifier = |is_scalar| Classifier::new(characters, repertoire, is_scalar);
            let [mut scalar, mut wide, mut narrow] = [([[0; 8]; 3], [[0; 8]; 3]); 3];
            classifier(true).blocks(&bytes, &mut scalar.0, &mut scalar.1);
            classifier(false).blocks(&bytes, &mut wide.0, &mut wide.1);
            classifier(false).fill_all::<i8x16>(&bytes, [&mut narrow.0, &mut narrow.1]);
            assert_eq!([wide, narrow], [scalar; 2], "{advice:?} on {bytes:?}");
            for at in 0..bytes.len().next_multiple_of(64) {
                let [marks, specials] = [wide.0, wide.1].map(|it| u64::from_le_bytes(it[at / 64]));
                if !bytes.get(at).is_some_and(u8::is_ascii) {
                    let bits = [marks, specials].map(|mask| mask >> (at % 64) & 1);
                    assert_eq!(bits, [0, 1], "{advice:?} at {at} of {bytes:?}");
                }
            }
        }
    }
}
