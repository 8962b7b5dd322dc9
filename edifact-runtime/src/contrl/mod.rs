//! CONTRL, the message that acknowledges or rejects an interchange (ISO 9735-4).
//!
//! An [`Acknowledger`] writes one. An incoming one is checked without any directory, reads into
//! [`v3::Contrl`] or [`v4::Contrl`], and is put into words by [`statements`].

mod acknowledger;
mod codes;
mod no_reply;
mod reply;
mod statement;
mod verdict;

pub use acknowledger::{Acknowledger, Answer};
pub use no_reply::NoReply;
#[cfg(feature = "directories")]
pub(crate) use statement::Narrator;
pub use statement::{Statement, statements};

pub use crate::generated::{contrl_v3 as v3, contrl_v4 as v4};
