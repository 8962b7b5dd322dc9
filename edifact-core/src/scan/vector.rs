//! The few vector operations that the classifier needs, in two widths.

use wide::i8x16;

/// Signed bytes side by side. A comparison gives lanes of all ones or all zeros.
pub(super) trait Vector: Copy {
    const WIDTH: usize;

    /// The first [`WIDTH`](Self::WIDTH) bytes.
    fn load(bytes: &[u8]) -> Self;
    fn equals(self, byte: u8) -> Self;
    fn exceeds(self, byte: u8) -> Self;
    fn plus(self, byte: u8) -> Self;
    fn or(self, other: Self) -> Self;
    fn without(self, other: Self) -> Self;
    /// The top bit of each lane.
    fn bits(self) -> u32;
}

impl Vector for i8x16 {
    const WIDTH: usize = 16;

    #[inline(always)]
    fn load(bytes: &[u8]) -> Self {
        wide::bytemuck::pod_read_unaligned(&bytes[..Self::WIDTH])
    }

    #[inline(always)]
    fn equals(self, byte: u8) -> Self {
        self.simd_eq(Self::splat(byte as i8))
    }

    #[inline(always)]
    fn exceeds(self, byte: u8) -> Self {
        self.simd_gt(Self::splat(byte as i8))
    }

    #[inline(always)]
    fn plus(self, byte: u8) -> Self {
        self + Self::splat(byte as i8)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self | other
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        self & !other
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        self.to_bitmask()
    }
}

/// Work that can be done with vectors of any width.
pub(super) trait Job {
    /// This must be `#[inline(always)]`, to be compiled for the instructions that `V` needs.
    fn run<V: Vector>(self);
}

/// Does a job with the widest vectors that this processor has. `i8x16` is SSE2 or NEON.
pub(super) fn run_widest(job: impl Job) {
    #[cfg(target_arch = "x86_64")]
    if avx2::is_there() {
        // SAFETY: the processor has just said that it has these instructions.
        return unsafe { avx2::run(job) };
    }
    job.run::<i8x16>();
}

/// Runs a loop with the newest instructions that this processor has. That reaches only what is
/// inlined into `work`, which must itself be `#[inline(always)]`.
#[inline(always)]
pub fn with_best_instructions(work: impl FnOnce()) {
    struct Work<F>(F);
    impl<F: FnOnce()> Job for Work<F> {
        #[inline(always)]
        fn run<V: Vector>(self) {
            self.0();
        }
    }
    run_widest(Work(work));
}

/// `wide` settles its instructions when it is compiled, and the default target has no AVX2.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::sync::LazyLock;

    use super::{Job, Vector};

    #[inline]
    pub(super) fn is_there() -> bool {
        static IS_THERE: LazyLock<bool> = LazyLock::new(|| {
            is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("lzcnt")
                && is_x86_feature_detected!("popcnt")
        });
        *IS_THERE
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    pub(super) fn run(job: impl Job) {
        job.run::<Avx2>();
    }

    #[derive(Clone, Copy)]
    struct Avx2(__m256i);

    // SAFETY: only `run` hands this type out, and that is called only where there is AVX2.
    #[expect(clippy::undocumented_unsafe_blocks, reason = "the one above holds for all")]
    impl Vector for Avx2 {
        const WIDTH: usize = 32;

        #[inline(always)]
        fn load(bytes: &[u8]) -> Self {
            Self(wide::bytemuck::pod_read_unaligned(&bytes[..Self::WIDTH]))
        }

        #[inline(always)]
        fn equals(self, byte: u8) -> Self {
            Self(unsafe { _mm256_cmpeq_epi8(self.0, _mm256_set1_epi8(byte as i8)) })
        }

        #[inline(always)]
        fn exceeds(self, byte: u8) -> Self {
            Self(unsafe { _mm256_cmpgt_epi8(self.0, _mm256_set1_epi8(byte as i8)) })
        }

        #[inline(always)]
        fn plus(self, byte: u8) -> Self {
            Self(unsafe { _mm256_add_epi8(self.0, _mm256_set1_epi8(byte as i8)) })
        }

        #[inline(always)]
        fn or(self, other: Self) -> Self {
            Self(unsafe { _mm256_or_si256(self.0, other.0) })
        }

        #[inline(always)]
        fn without(self, other: Self) -> Self {
            Self(unsafe { _mm256_andnot_si256(other.0, self.0) })
        }

        #[inline(always)]
        fn bits(self) -> u32 {
            unsafe { _mm256_movemask_epi8(self.0) }.cast_unsigned()
        }
    }
}
