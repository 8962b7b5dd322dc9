//! A quick test for the formats that nearly all dates have, and the days that every year has.

use wide::u8x16;

/// A value as the first bytes from its start, and its length.
type Head<'a> = (&'a [u8; 16], usize);

/// Whether a date surely exists in the format with this code.
#[inline(always)]
pub(crate) fn is_surely_valid((date, length): Head<'_>, (code, code_length): Head<'_>) -> bool {
    const NIBBLES: u64 = 0x0F0F_0F0F_0F0F_0F0F;
    const DAYS: [u8; 13] = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    // CCYYMMDDHHMM, and the hours of an offset behind their sign.
    const MOST: [u8; 18] = [9, 9, 9, 9, 1, 9, 3, 9, 2, 9, 5, 9, 0xFF, 1, 9, 0, 0, 0];
    let year = match (length, &code[..3]) {
        (8, b"102") | (12, b"203") => 4,
        (15, b"303") if matches!(date[12], b'+' | b'-') => 4,
        (6, b"101") | (10, b"201") => 2,
        _ => return false,
    };
    let most: u8x16 = wide::bytemuck::pod_read_unaligned(&MOST[4 - year..][..16]);
    let excess = (u8x16::from(*date) - u8x16::splat(b'0')).saturating_sub(most);
    let digits = wide::bytemuck::pod_read_unaligned::<u64>(&date[year..][..8]).to_le() & NIBBLES;
    let [month, _, day, _, hour, ..] = (digits * 10 + (digits >> 8)).to_le_bytes();
    code_length == 3
        && excess.simd_eq(u8x16::ZERO).to_bitmask().trailing_ones() as usize >= length
        && DAYS.get(usize::from(month)).is_some_and(|days| day.wrapping_sub(1) < *days)
        && (length == year + 4) | (hour < 24)
}

#[cfg(test)]
mod tests {
    use super::super::is_valid;
    use super::*;

    #[test]
    fn what_is_surely_valid_follows_its_format() {
        let (mut rng, mut held) = (fastrand::Rng::with_seed(9735), 0);
        for round in 0..60_000 {
            let (code, length) =
                [(b"102", 8), (b"203", 12), (b"303", 15), (b"101", 6), (b"201", 10)][round % 5];
            let (mut date, mut format) = (*b"202602282359+19'", [0; 16]);
            date.rotate_left(if round % 5 < 3 { 0 } else { 2 });
            format[..3].copy_from_slice(code);
            for _ in 0..rng.u8(..3) {
                date[rng.usize(..16)] = if rng.bool() { rng.u8(b'0'..=b':') } else { rng.u8(..) };
            }
            if is_surely_valid((&date, length), (&format, 3)) {
                assert!(is_valid(&date[..length], code), "{date:?}");
                held += 1;
            }
        }
        assert!(held > 20_000);
    }
}
