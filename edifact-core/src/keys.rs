//! A fixed set of short codes, in which a lookup is one comparison.

use wide::u32x4;

/// A hash table with four keys in each bucket. It is made so large that none overflows.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Keys(&'static [u32x4]);

impl Keys {
    /// The bytes of the longest code that has a key.
    pub(crate) const LONGEST: usize = 3;

    /// The set of those `codes` that have a [key](code_key). Like a spec, it is never freed.
    pub(crate) fn of_codes<'a>(codes: impl Iterator<Item = &'a str>) -> Self {
        let keys: Vec<u32> = codes.filter_map(|code| code_key(code.as_bytes())).collect();
        let fill = |size: usize| {
            let mut buckets = vec![[0; 4]; size];
            for key in &keys {
                let bucket = &mut buckets[bucket(*key, size)];
                *bucket.iter_mut().find(|place| **place == 0 || *place == key)? = *key;
            }
            Some(Self(buckets.into_iter().map(u32x4::from).collect::<Vec<_>>().leak()))
        };
        let mut size = keys.len() / 2 + 1;
        loop {
            match fill(size) {
                Some(table) => return table,
                None => size += size / 2 + 1,
            }
        }
    }

    /// Whether it is the default, which stands for no set at all.
    #[inline(always)]
    pub(crate) fn is_none(self) -> bool {
        self.0.is_empty()
    }

    /// Whether it has the code that begins `head`, and has this length.
    #[inline(always)]
    pub(crate) fn has_head(self, (&[a, b, c, d, ..], length): (&[u8; 16], usize)) -> bool {
        head_key([a, b, c, d], length).is_some_and(|key| self.has(key))
    }

    #[inline(always)]
    pub(crate) fn has(self, key: u32) -> bool {
        let bucket = self.0.get(bucket(key, self.0.len()));
        bucket.is_some_and(|keys| keys.simd_eq(u32x4::splat(key)).any())
    }
}

#[inline(always)]
fn bucket(key: u32, buckets: usize) -> usize {
    ((u64::from(key.wrapping_mul(0x9E37_79B1)) * buckets as u64) >> 32) as usize
}

/// A number of its own for each code of one to three bytes, which nearly all codes are. It is not 0.
#[inline]
pub fn code_key(code: &[u8]) -> Option<u32> {
    let byte = |at: usize| code.get(at.min(code.len().saturating_sub(1))).copied();
    head_key([byte(0)?, byte(1)?, byte(2)?, 0], code.len())
}

/// The same for the code that begins `head`, without a branch on its length.
#[inline(always)]
fn head_key(head: [u8; 4], length: usize) -> Option<u32> {
    // The bytes behind the code leave at the top, and its length comes in at the bottom.
    let key = || u32::from_le_bytes(head) << (32 - 8 * length) | length as u32;
    matches!(length, 1..=Keys::LONGEST).then(key)
}
