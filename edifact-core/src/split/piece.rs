//! What the splitter gives, one at a time.

/// What the splitter has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    /// A syntax has been settled, and its header comes next.
    Opening,
    Segment,
    /// A segment whose tag is malformed, or that the input ends in.
    Damaged {
        is_cut: bool,
    },
    /// Octets of an object.
    Object,
    /// Only faults.
    Nothing,
    /// The end of the input, or of what will be read of it.
    End {
        is_cut: bool,
    },
}
