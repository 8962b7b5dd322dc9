//! What is kept of an interchange for a profile that may still come into force.

use crate::spec::ProfileSpec;
use crate::syntax::Syntax;

/// An interchange that was begun without a profile. A writer does so, and may then be given messages
/// whose types were generated with one.
#[derive(Clone, Debug)]
pub(super) struct Unprofiled {
    pub(super) syntax: Syntax,
    /// The profiles of such types that its headers have met.
    pub(super) met: Vec<&'static ProfileSpec>,
}

impl Unprofiled {
    pub(super) fn new(syntax: Syntax) -> Self {
        Self { syntax, met: Vec::new() }
    }
}
