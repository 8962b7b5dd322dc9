//! What the other crates of this toolkit share with the engine. `edifact-runtime` does not pass
//! it on, and it may change in any release.
//!
//! These are functions and not methods, so that the types that users see do not offer them.

pub use crate::check::Wording;
pub use crate::finding::{breach, counterpart};
pub use crate::hint::cold_path;
pub use crate::keys::code_key;
#[cfg(feature = "directories")]
pub use crate::load::layout_of;
pub use crate::once::OnceMap;
pub use crate::options::{compares_interchanges, with_reference_engine};
pub use crate::scan::with_best_instructions;
pub use crate::value::date::in_utc;
pub use crate::value::meaning::meaning_in;
pub use crate::value::{BLANK_NUMBER, Century, is_plain_number};
pub use crate::walk::{
    Guess, Part, Slots, century_at, count_queued, replies_to_each_message, reply_identifier,
    wording,
};
pub use crate::write::{
    add_alone, can_repeat, choose_partners, format_at, has_partners, is_fresh, put_as_sent,
    put_gap, spelt, with_characters_of,
};
