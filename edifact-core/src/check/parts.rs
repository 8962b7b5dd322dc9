//! What a checker carries from one message to the next.

use super::{Checker, Style};

impl Checker {
    /// A copy that knows no references. No message may be open.
    pub(crate) fn fork(&mut self) -> Self {
        let put_back = self.envelope.take_references();
        let fork = self.clone();
        put_back(&mut self.envelope);
        fork
    }

    pub(crate) fn begin_part(&mut self) {
        self.envelope.begin_part();
    }

    /// Two checkers that agree in this, behind the same message, will find the same from there on.
    /// Every field is named, so that a new one cannot be forgotten.
    pub(crate) fn carried(&self) -> impl PartialEq {
        let Self {
            envelope,
            catalog,
            style: Style { version, decimal_mark, profile },
            partners,
            unprofiled,
            anti_collision,
            nesting,
            security,
            has_warned_of_version,
            // These follow from the message's header, or begin afresh with the next segment.
            walker: _,
            message: _,
            current: _,
            // These only save work.
            repeats: _,
            runner: _,
            // These never change.
            policy: _,
            is_fragment: _,
            // An input is not read in parts if a profile looks back at other messages.
            tally: _,
        } = self;
        let style = (version, decimal_mark, profile.map(std::ptr::from_ref));
        let profiles = (partners.as_ref().map(|it| it.carried()), unprofiled.is_some());
        let pairs = (anti_collision, nesting, security);
        (envelope.carried(), catalog.carried(), style, profiles, pairs, has_warned_of_version)
    }

    /// As [`Envelope::follow`](super::Envelope::follow).
    pub(crate) fn follow(&mut self, guessed: &Self, earlier: &mut Self) -> bool {
        self.envelope.follow(&guessed.envelope, &mut earlier.envelope)
    }
}
