//! A borrowed text with a bit for each of its separators.

/// Every mark is on an ASCII byte of the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marked<'a> {
    pub(super) text: &'a str,
    /// The marks of the first 64 bytes, and of each further 64.
    pub(super) first: u64,
    pub(super) more: &'a [u64],
}

impl<'a> Marked<'a> {
    pub(crate) const TERMINATOR: Self = Self { text: "'", first: 1, more: &[] };

    #[inline]
    pub(crate) fn text(self) -> &'a str {
        self.text
    }

    #[inline]
    pub(crate) fn first_marks(self) -> u64 {
        self.first
    }

    #[inline]
    pub(crate) fn count(self) -> u32 {
        self.first.count_ones() + self.more.iter().map(|word| word.count_ones()).sum::<u32>()
    }

    #[inline]
    pub(crate) fn is_marked(self, at: usize) -> bool {
        let word = if at < 64 { Some(&self.first) } else { self.more.get(at / 64 - 1) };
        word.is_some_and(|word| word >> (at % 64) & 1 == 1)
    }

    #[inline]
    pub(crate) fn pieces(self) -> Pieces<'a> {
        Pieces { rest: self, base: 0, start: 0 }
    }

    /// All but the first, if that ends within 64 bytes.
    #[inline]
    pub(crate) fn later_pieces(self) -> Option<Pieces<'a>> {
        let marks = std::num::NonZero::new(self.first)?;
        let (first, start) = (self.first & (self.first - 1), marks.trailing_zeros() as isize + 1);
        Some(Pieces { rest: Self { first, ..self }, base: 0, start })
    }
}

/// The text before each mark, and the byte that is marked.
#[derive(Clone, Debug)]
pub(crate) struct Pieces<'a> {
    /// The whole text, with the marks that have not been passed, counted from `base`.
    rest: Marked<'a>,
    base: usize,
    /// The text's start, or one past the last mark; counted from `base` too, which saves additions.
    start: isize,
}

impl<'a> Pieces<'a> {
    #[inline]
    fn next_word(&mut self) -> Option<()> {
        self.rest.first = *self.rest.more.split_off_first()?;
        crate::hint::cold_path();
        (self.base, self.start) = (self.base + 64, self.start - 64);
        Some(())
    }

    /// # Safety
    ///
    /// The current word must have a mark left.
    #[inline(always)]
    unsafe fn cut(&mut self) -> (&'a str, u8) {
        let Marked { text, first, .. } = &mut self.rest;
        let end = first.trailing_zeros() as isize;
        *first &= *first - 1;
        let start = std::mem::replace(&mut self.start, end + 1);
        debug_assert!(text.as_bytes()[self.base + end as usize].is_ascii());
        // SAFETY: marks come in order and lie in the text, and beside an ASCII byte is a boundary.
        unsafe {
            let base = text.as_ptr().add(self.base);
            let piece = std::slice::from_raw_parts(base.offset(start), (end - start) as usize);
            (std::str::from_utf8_unchecked(piece), *base.offset(end))
        }
    }

    /// Where the next piece starts.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.base.wrapping_add_signed(self.start)
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.position() >= self.rest.text.len()
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = (&'a str, u8);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.rest.first == 0 {
            self.next_word()?;
        }
        // SAFETY: the loop has ended.
        Some(unsafe { self.cut() })
    }

    /// Two loops, so that the inner one need not know of further words.
    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut sum: B, mut add: F) -> B {
        loop {
            while self.rest.first != 0 {
                // SAFETY: the loop goes on.
                sum = add(sum, unsafe { self.cut() });
            }
            if self.next_word().is_none() {
                return sum;
            }
        }
    }
}
