//! Counting line ends 64 bytes at a time.

use super::vector::{Job, Vector, run_widest};

/// How often LF, CR LF or CR ends a line. The `bytes` may come right after a CR.
pub(crate) fn count_line_ends(bytes: &[u8], is_after_return: bool) -> u64 {
    let mut count = 0;
    run_widest(Count { bytes, is_after_return, count: &mut count });
    count
}

struct Count<'a> {
    bytes: &'a [u8],
    is_after_return: bool,
    count: &'a mut u64,
}

impl Job for Count<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (blocks, rest) = self.bytes.as_chunks::<64>();
        let (mut last, mut carry, mut count) = ([0; 64], u64::from(self.is_after_return), 0);
        last[..rest.len()].copy_from_slice(rest);
        for block in blocks {
            count += ends::<V>(block, &mut carry);
        }
        *self.count = count + ends::<V>(&last, &mut carry);
    }
}

#[inline(always)]
fn ends<V: Vector>(block: &[u8; 64], carry: &mut u64) -> u64 {
    let (mut feeds, mut returns) = (0, 0);
    for index in 0..64 / V::WIDTH {
        let chunk = V::load(&block[index * V::WIDTH..]);
        feeds |= u64::from(chunk.equals(b'\n').bits()) << (V::WIDTH * index);
        returns |= u64::from(chunk.equals(b'\r').bits()) << (V::WIDTH * index);
    }
    let after_return = returns << 1 | std::mem::replace(carry, returns >> 63);
    (returns | (feeds & !after_return)).count_ones().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_return_and_its_feed_end_one_line_wherever_they_stand() {
        for (gap, end) in (0..130).flat_map(|gap| ["\n", "\r", "\r\n"].map(|end| (gap, end))) {
            let text = ("x".repeat(gap) + end).repeat(3);
            assert_eq!(count_line_ends(text.as_bytes(), false), 3, "{text:?}");
        }
        assert_eq!(count_line_ends(b"\nx\n\r", true), 2);
    }
}
