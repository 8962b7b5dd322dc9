//! A hint to the processor's cache. It stands beside the scanner because it needs `unsafe`.

/// Asks for the memory of `value` and of its neighbour in a slice, up to 2 KB.
#[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
#[inline(always)]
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
