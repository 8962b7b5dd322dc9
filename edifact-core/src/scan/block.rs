//! The masks that classifying 64 bytes gives.

/// One bit for each of 64 bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Block {
    /// Separators and terminators.
    pub(super) marks: u64,
    /// Terminators, release characters, bytes that may be outside the repertoire or ASCII, and
    /// separators that may show the one before them to be trailing.
    pub(super) specials: u64,
}

/// One mask of a block in little-endian order, so that a row of them can be read from any byte.
pub(super) type Word = [u8; 8];
