//! The reasons for giving no CONTRL.

use std::fmt;

use crate::Error;

/// Why an interchange is not answered.
#[derive(Debug)]
#[non_exhaustive]
pub enum NoReply {
    /// It holds nothing but CONTRL, which is never answered (5.3.7).
    OnlyContrl,
    /// There is no UNB to take the parties from.
    NoHeader,
    /// It is interactive, and a UIR is the way to answer that.
    Interactive,
    /// What must be copied from its UNB is faulty (5.3.4).
    Invalid(Error),
    /// The reply's own reference, date or identifier is faulty.
    Letterhead(Error),
}

impl fmt::Display for NoReply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OnlyContrl => f.write_str("this is a CONTRL, which is never answered"),
            Self::NoHeader => f.write_str("there is no UNB that says whom to answer"),
            Self::Interactive => {
                f.write_str("this interchange is interactive, and CONTRL answers only batch ones")
            }
            Self::Invalid(error) => write!(
                f,
                "no valid reply can be built on this header, so tell the sender another way: {error}"
            ),
            Self::Letterhead(error) => {
                write!(f, "the reply's own reference, date or identifier cannot be sent: {error}")
            }
        }
    }
}

impl std::error::Error for NoReply {}
