//! Telling a number of the usual form without a branch on its digits.

use wide::i8x16;

use crate::check::value::Style;

/// Which numbers the interchange and the profile surely allow.
#[derive(Clone, Copy, Debug)]
pub(super) struct NumberForm {
    /// The point and the comma in every lane, or in place of either a byte that no text has.
    marks: [i8x16; 2],
    wants_shortest: bool,
    /// All ones if a profile has rules on numbers, since those hold for measures too.
    pub(super) measures: u64,
}

impl NumberForm {
    /// Either decimal mark, and any digits behind it.
    pub(super) const ANY: Self = Self {
        marks: [i8x16::from_array([b'.' as i8; 16]), i8x16::from_array([b',' as i8; 16])],
        wants_shortest: false,
        measures: 0,
    };

    /// Each of the UNA and the profile may allow only one decimal mark.
    pub(super) fn new(style: &Style) -> Self {
        let wanted = style.profile.and_then(|profile| profile.decimal_mark);
        let wants_shortest = style.profile.is_some_and(|profile| profile.wants_shortest_numbers);
        let is_allowed = |mark: u8| {
            style.decimal_mark.is_none_or(|it| it == mark)
                && wanted.is_none_or(|it| it == char::from(mark))
        };
        Self {
            marks: b".,".map(|mark| i8x16::splat(if is_allowed(mark) { mark as i8 } else { -1 })),
            wants_shortest,
            measures: if wants_shortest || wanted.is_some() { u64::MAX } else { 0 },
        }
    }

    /// Whether the value that begins `head`, and has this length, is nothing but digits without a
    /// leading zero, and perhaps an allowed mark with more digits.
    #[inline(always)]
    pub(super) fn allows(&self, (head, length): (&[u8; 16], usize)) -> bool {
        if !(1..=head.len()).contains(&length) {
            return false;
        }
        let (bytes, last): (i8x16, u32) = (wide::bytemuck::cast(*head), 1 << (length - 1));
        let marks = (bytes.simd_eq(self.marks[0]) | bytes.simd_eq(self.marks[1])).to_bitmask();
        let all_others = non_digits(head);
        let others = all_others & (2 * last - 1);
        // There is one at most: a mark, which is at neither end.
        let misfits = others & (others.wrapping_sub(1) | !marks | 1 | last);
        let has_leading_zero = (head[0] == b'0') & (all_others & 2 == 0);
        (misfits == 0)
            & !has_leading_zero
            & !(self.wants_shortest && others != 0 && head[length - 1] == b'0')
    }
}

/// A bit for each byte that is no digit.
#[inline(always)]
pub(super) fn non_digits(head: &[u8; 16]) -> u32 {
    // With the zero shifted to the least signed value, one comparison tests both ends.
    let shifted = wide::bytemuck::cast::<_, i8x16>(*head) + i8x16::splat((0x80 - b'0') as i8);
    shifted.simd_gt(i8x16::splat(i8::MIN + 9)).to_bitmask()
}
