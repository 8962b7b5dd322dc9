//! Which counters are above zero, and conditions on that.

/// A bit for each counter.
#[derive(Debug, Default)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    #[inline]
    pub(super) fn has(&self, index: usize) -> bool {
        self.word(index / 64) >> (index % 64) & 1 == 1
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }

    /// Returns whether it was set before.
    #[inline]
    pub(super) fn set(&mut self, index: usize) -> bool {
        if index / 64 >= self.0.len() {
            self.0.resize(index / 64 + 1, 0);
        }
        let (word, bit) = (&mut self.0[index / 64], 1 << (index % 64));
        std::mem::replace(word, *word | bit) & bit != 0
    }

    #[inline]
    pub(super) fn clear(&mut self, first: usize, last: usize) {
        let (mut at, mut mask) = (first / 64, u64::MAX << (first % 64));
        while let Some(word) = self.0.get_mut(at) {
            if at == last / 64 {
                return *word &= !(mask & u64::MAX >> (63 - last % 64));
            }
            *word &= !mask;
            (at, mask) = (at + 1, u64::MAX);
        }
    }
}

/// What some tests have found of the counters.
#[derive(Debug, Default)]
pub(super) struct Premise {
    /// The index of a word, the bits of it that were asked, and their values.
    words: Vec<(usize, u64, u64)>,
}

impl Premise {
    pub(super) fn add(&mut self, counter: usize, bits: &Bits) {
        let (index, bit) = (counter / 64, 1 << (counter % 64));
        let at = self.words.iter().position(|word| word.0 == index).unwrap_or_else(|| {
            self.words.push((index, 0, 0));
            self.words.len() - 1
        });
        self.words[at].1 |= bit;
        self.words[at].2 |= bit & bits.word(index);
    }

    #[inline]
    pub(super) fn holds(&self, bits: &Bits) -> bool {
        self.words.iter().all(|(index, asked, values)| bits.word(*index) & asked == *values)
    }
}
