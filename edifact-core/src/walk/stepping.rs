//! Giving the steps, which borrow the parser to tell their place.

use std::io;

use super::parser::Pace;
use super::scopes::Pending;
use super::{Event, Parser, Place, Step};
use crate::error::Error;
use crate::options::CHUNK;
use crate::split::Piece;

impl Parser {
    /// The next step; `None` until more is fed, or for good once the finished input is used up.
    ///
    /// Faults in the input are steps. This fails only if a directory or a profile is unusable.
    pub fn next_step(&mut self) -> Result<Option<Step<'_>>, Error> {
        Ok(self.next_pending(None)?.map(|pending| self.step(pending)))
    }

    /// As [`next_step`](Self::next_step), but reads from `input` whatever that takes.
    #[inline]
    pub fn pull(&mut self, input: &mut dyn io::Read) -> Result<Option<Step<'_>>, Error> {
        Ok(self.next_pending(Some(input))?.map(|pending| self.step(pending)))
    }

    /// As [`next_step`](Self::next_step), without entering and leaving.
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        loop {
            return Ok(Some(match self.next_pending(None)? {
                Some(Pending::Enter(_) | Pending::Leave(_)) => continue,
                Some(Pending::Segment) => Event::Segment(self.segment(), self.place()),
                Some(Pending::Object) => Event::Object(self.object()),
                Some(Pending::Finding(finding)) => Event::Finding(finding),
                None => return Ok(None),
            }));
        }
    }

    /// Where the current [`segment`](Self::segment) stands.
    #[inline]
    pub fn place(&self) -> Place<'_> {
        Place(self)
    }

    #[inline]
    fn step(&self, pending: Pending) -> Step<'_> {
        match pending {
            Pending::Enter(scope) => Step::Enter(scope, self.place()),
            Pending::Leave(scope) => Step::Leave(scope),
            Pending::Segment => Step::Segment(self.segment(), self.place()),
            Pending::Object => Step::Object(self.object()),
            Pending::Finding(finding) => Step::Finding(finding),
        }
    }

    pub(super) fn next_pending(
        &mut self,
        mut input: Option<&mut dyn io::Read>,
    ) -> Result<Option<Pending>, Error> {
        loop {
            if let Some(pending) = self.scopes.queue.pop_front() {
                if self.scopes.queue.is_empty() && self.piece == Piece::Segment {
                    self.pace = match self.checker.only_counts() {
                        true => Pace::Count,
                        false if self.is_at_pause() => Pace::Pause,
                        false => Pace::Check,
                    };
                }
                return Ok(Some(pending));
            } else if self.advance_in_body() {
                if self.scopes.stays(self.place().trail(), self.place().depth()) {
                    return Ok(Some(Pending::Segment));
                }
                self.queue_segment();
            } else if self.has_steps() {
            } else if self.is_at_end() || self.pace == Pace::Pause {
                return Ok(None);
            } else if self.advance().is_ok() {
                self.checker.catalog.failure.0.take().map_or(Ok(()), Err)?;
            } else {
                let Some(input) = &mut input else { return Ok(None) };
                match self.splitter.fill(CHUNK, |room| input.read(room)) {
                    Err(error) if error.kind() != io::ErrorKind::Interrupted => {
                        return Err(error.into());
                    }
                    _ => {}
                }
            }
        }
    }
}
