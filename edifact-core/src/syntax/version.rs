//! Every question that starts with "in which version?".

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Version {
    One,
    Two,
    Three,
    Four,
    /// Read like version 3, but with no service segment to check against.
    Unknown,
}

impl Version {
    pub(crate) fn named(number: &str) -> Option<Self> {
        Some(match number {
            "1" => Self::One,
            "2" => Self::Two,
            "3" => Self::Three,
            // X is the profile of version 4 in ISO 9735-11.
            "4" | "X" => Self::Four,
            _ => return None,
        })
    }

    pub(crate) fn numbered(number: u8) -> Self {
        let known = [Self::One, Self::Two, Self::Three, Self::Four];
        known.get(usize::from(number).wrapping_sub(1)).copied().unwrap_or(Self::Unknown)
    }

    pub(crate) fn has_repetition(self) -> bool {
        self == Self::Four
    }

    pub(crate) fn has_explicit_nesting(self) -> bool {
        self != Self::Four
    }

    /// Packages between messages, segments before their objects, and encrypted data.
    pub(crate) fn has_packages(self) -> bool {
        self == Self::Four
    }

    /// The segments of ISO 9735-5 to -9.
    pub(crate) fn has_security(self) -> bool {
        matches!(self, Self::Four | Self::Unknown)
    }

    /// Whether the UCM of a reply may name a message as version 1 does: by type and version alone.
    pub(crate) fn may_answer_version_1(self) -> bool {
        matches!(self, Self::One | Self::Two)
    }

    /// Either decimal mark, `.5` and exponents (ISO 9735-1, 10).
    pub(crate) fn has_modern_numbers(self) -> bool {
        matches!(self, Self::Four | Self::Unknown)
    }

    /// Whether a group may hold several message types, and a message's type is part of its identity.
    pub(crate) fn mixes_message_types(self) -> bool {
        matches!(self, Self::Four | Self::Unknown)
    }

    /// Version 4 defines levels A and B by ISO 646, which has one character more than 1988's lists.
    pub(crate) fn has_low_line(self) -> bool {
        self == Self::Four
    }
}
