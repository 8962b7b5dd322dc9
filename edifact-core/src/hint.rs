//! Telling the optimiser which way is rare.

/// Marks the branch that calls it as unlikely, as `std::hint::cold_path` does from Rust 1.95 on.
#[cold]
#[inline]
pub fn cold_path() {}
