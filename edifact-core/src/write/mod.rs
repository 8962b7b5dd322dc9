//! Writing: segments are completed, checked, and then encoded.

mod accents;
mod composer;
mod encoder;
mod habits;
mod normalize;
mod options;
mod sieve;
mod wire;

pub use composer::Composer;
pub use encoder::Encoder;
use habits::Habits;
pub use options::WriteOptions;
use wire::Wire;
