//! What the other crates of this toolkit share with the engine. `edifact-runtime` does not pass
//! it on, and it may change in any release.

pub use crate::once::OnceMap;
pub use crate::scan::with_best_instructions;
pub use crate::walk::{Guess, Part, Slots};
