//! Telling the kinds of separator apart.

/// What follows a value. The terminator counts as the end of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Component,
    Repetition,
    Element,
}

/// The bytes that stand for two of the separators in a segment's text. Any other marked byte
/// ends an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(2))]
pub(crate) struct Separators {
    pub(crate) component: u8,
    /// Where there is none, a byte that is never marked has its place.
    pub(crate) repetition: u8,
}

impl Separators {
    pub(crate) const DEFAULT: Self = Self { component: b':', repetition: b'*' };

    #[inline]
    pub(crate) fn kind(self, byte: u8) -> Separator {
        if byte == self.component {
            Separator::Component
        } else if byte == self.repetition {
            Separator::Repetition
        } else {
            Separator::Element
        }
    }
}
