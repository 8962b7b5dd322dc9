//! All that one message leaves for the next, unless a profile looks back at earlier values.

use super::Checker;
use crate::ReadOptions;

impl Checker {
    /// One that checks on from here, while this one skims ahead of it. No message may be open.
    pub(crate) fn fork(&mut self, options: &ReadOptions) -> Self {
        self.is_skimming = true;
        let mut fork = Self {
            envelope: self.envelope.fork(),
            catalog: self.catalog.fork(options),
            partners: self.partners.clone(),
            message: self.message,
            standing: self.standing,
            anti_collision: self.anti_collision.clone(),
            nesting: self.nesting.clone(),
            security: self.security.clone(),
            has_warned_of_version: self.has_warned_of_version,
            ..Self::new(options)
        };
        fork.set_style(self.style);
        fork
    }

    pub(crate) fn stop_skimming(&mut self) {
        self.is_skimming = false;
        self.envelope.leave_fork();
    }

    /// Takes over what another has learnt of the specs.
    pub(crate) fn learn_from(&mut self, other: Self) {
        (self.shapes, self.routes) = (other.shapes, other.routes);
        (self.passes, self.tally) = (other.passes, other.tally);
        self.set_style(self.style);
    }
}
