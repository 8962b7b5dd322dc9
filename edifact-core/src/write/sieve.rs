//! Telling 16 bytes at a time whether a text can be sent as it is.

use wide::u8x16;

/// For a syntax with printable service characters, whose repertoire has the rest of ASCII.
#[derive(Debug)]
pub(super) struct Sieve {
    /// The separators and the terminator.
    marked: [u8x16; 4],
    /// The printable bytes that can never be copied as they are.
    unfit: [u8x16; 2],
}

impl Sieve {
    /// `None` where there are too many of either kind.
    pub(super) fn new(
        is_marked: impl Fn(u8) -> bool,
        is_unfit: impl Fn(u8) -> bool,
    ) -> Option<Self> {
        fn each<const N: usize>(is_it: impl Fn(u8) -> bool) -> Option<[u8x16; N]> {
            let mut bytes = (b' '..=b'~').filter(|byte| is_it(*byte));
            let vectors = std::array::from_fn(|_| u8x16::splat(bytes.next().unwrap_or(0)));
            bytes.next().is_none().then_some(vectors)
        }
        let are_printable = !(0..b' ').chain([0x7F]).any(&is_marked);
        Some(Self { marked: each(is_marked).filter(|_| are_printable)?, unfit: each(is_unfit)? })
    }

    /// For a text of 16 to 64 bytes: whether none is unfit, and its separators are just at `marks`.
    #[inline(always)]
    pub(super) fn passes(&self, text: &[u8], marks: u64) -> Option<bool> {
        let last = text.len().checked_sub(16).filter(|last| *last <= 48)?;
        let (mut found, mut unfit, mut at) = (0, u8x16::ZERO, 0);
        loop {
            let bytes = u8x16::from_array(*text[at..].first_chunk()?);
            let [a, b, c, d] = self.marked.map(|byte| bytes.simd_eq(byte));
            found |= u64::from((a | b | c | d).to_bitmask()) << at;
            unfit |= (bytes - u8x16::splat(b' ')).saturating_sub(u8x16::splat(b'~' - b' '))
                | bytes.simd_eq(self.unfit[0])
                | bytes.simd_eq(self.unfit[1]);
            if at == last {
                return Some(found == marks && unfit == u8x16::ZERO);
            }
            at = last.min(at + 16);
        }
    }
}
