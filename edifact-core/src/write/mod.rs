//! Writing: segments are completed, checked, and then encoded.

mod accents;
mod composer;
mod encoder;
mod habits;
mod normalize;
mod options;
mod sieve;
mod wire;

pub use composer::{
    Composer, add_alone, can_repeat, choose_partners, format_at, has_partners, is_fresh,
    put_as_sent, put_gap, spelt,
};
pub use encoder::Encoder;
use habits::Habits;
pub use options::{WriteOptions, with_characters_of};
use wire::Wire;
