//! The text of a short segment in four vectors, so that one test covers all of its bytes.

use wide::u8x16;

/// Every byte of a text of 4 to 64, some more than once. Which byte goes where depends only on the
/// length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lanes(pub(crate) [u8x16; 4]);

impl Lanes {
    #[inline(always)]
    pub(crate) fn of(text: &[u8]) -> Option<Self> {
        if text.len() > 16 {
            let last = Some(text.len() - 16).filter(|last| *last <= 48)?;
            let (second, third) = (&text[last.min(16)..], &text[last.min(32)..]);
            let [a, b, c, d] = [
                text.first_chunk()?,
                second.first_chunk()?,
                third.first_chunk()?,
                text.last_chunk()?,
            ];
            return Some(Self([*a, *b, *c, *d].map(u8x16::from_array)));
        }
        let halves = match text.first_chunk().zip(text.last_chunk()) {
            Some((head, tail)) => [head, tail].map(|half| u64::from_le_bytes(*half)),
            None => [text.first_chunk()?, text.last_chunk()?]
                .map(|half| u64::from(u32::from_le_bytes(*half)) * 0x1_0000_0001),
        };
        Some(Self([wide::bytemuck::cast(halves); 4]))
    }

    /// Whether `excess`, given a vector and its index, is zero in every byte of every one.
    #[inline]
    pub(crate) fn is_without(self, excess: impl Fn(u8x16, usize) -> u8x16) -> bool {
        let [a, b, c, d] = self.0;
        (excess(a, 0) | excess(b, 1) | excess(c, 2) | excess(d, 3)) == u8x16::ZERO
    }
}
