//! The two shortcuts of typed writing that need `unsafe`.

#![allow(unsafe_code, reason = "each is a few lines behind a safe function")]

/// Asks for the memory of `value` and of its neighbour in a slice, up to 2 KB.
#[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
#[inline]
pub(crate) fn prefetch<T>(value: &T) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    let start = std::ptr::from_ref(value).cast::<i8>();
    for offset in (0..size_of::<T>() * 2).step_by(64).take(32) {
        // SAFETY: the target has SSE, and a prefetch of any address reads nothing and never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(offset)) }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse")))]
pub(crate) fn prefetch<T>(_: &T) {}

/// The first `length` of these bytes, if that is at most eight and the first eight are ASCII.
#[inline]
pub(crate) fn ascii_prefix(bytes: &[u8], length: usize) -> Option<&str> {
    let head = bytes
        .first_chunk::<8>()
        .filter(|head| u64::from_ne_bytes(**head) & 0x8080_8080_8080_8080 == 0)?;
    // SAFETY: ASCII is UTF-8.
    Some(unsafe { std::str::from_utf8_unchecked(head.get(..length)?) })
}
