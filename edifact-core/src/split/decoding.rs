//! What is known of an interchange that bears on reading its bytes.

use crate::ReadOptions;
use crate::scan::Classifier;
use crate::syntax::Syntax;

/// How to read the bytes of a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Decoding {
    pub(super) syntax: Syntax,
    pub(super) classifier: Classifier,
    /// Whether a line feed, and a carriage return, inside a segment is a fold.
    folds: [bool; 2],
    /// The encoding was named, or a byte has ruled UTF-8 out, so nothing is guessed.
    pub(super) is_certain: bool,
    /// UTF-8 has won in this interchange before.
    pub(super) prefers_utf8: bool,
    /// A fold has been removed in this interchange before.
    pub(super) is_folded: bool,
    /// The bytes are not the input's own, so a segment cannot end before its terminator.
    pub(super) is_transcoded: bool,
}

impl Decoding {
    pub(super) fn new(syntax: Syntax, is_certain: bool, options: &ReadOptions) -> Self {
        let folds =
            b"\n\r".map(|end| !options.keeps_line_breaks && !syntax.characters.is_service(end));
        let classifier =
            Classifier::new(syntax.characters, syntax.repertoire.standard(), options.is_plain);
        Self {
            syntax,
            classifier,
            folds,
            is_certain,
            prefers_utf8: false,
            is_folded: false,
            is_transcoded: false,
        }
    }

    #[inline]
    pub(super) fn is_fold(&self, byte: u8) -> bool {
        (byte == b'\n' && self.folds[0]) || (byte == b'\r' && self.folds[1])
    }
}
