//! Making up interchanges that meet a directory and a profile.
//!
//! A draft is written from front to back, and each segment is drawn until it meets the constraints
//! that are then in force. What leads nowhere is given up, and the next draft begins anew.

mod conflict;
mod date;
mod drafter;
mod entries;
mod interchange;
mod number;
mod pattern;
mod plausible;
mod segment;
mod sent;
mod value;

pub(crate) use self::drafter::Drafter;
pub use self::drafter::Size;
pub use self::sent::DraftSegment;
use crate::diagnostic::Error;
use crate::directory::Directory;
use crate::profile::Profile;
use crate::rulebook::Rulebook;

/// Makes up interchanges with one message, but has no checker to judge them by.
///
/// Use `edifact_runtime::Sampler`, which writes the first of these drafts that passes.
#[derive(Debug)]
pub struct Drafts {
    book: Rulebook,
}

impl Drafts {
    /// For the message of this name, as the profile has it.
    pub fn new(
        directory: &mut Directory,
        message: &str,
        profile: Option<&Profile>,
    ) -> Result<Self, Error> {
        Ok(Self { book: Profile::rulebook(profile, directory, message)? })
    }

    /// At least one draft, as its segments without the trailers. The error names the lines of the
    /// profile that no draft could meet together.
    pub fn of_seed(
        &self,
        seed: u64,
        size: Size,
    ) -> Result<impl Iterator<Item = Vec<DraftSegment>>, Error> {
        let drafter = || Drafter::new(&self.book, self.book.lines.iter(), seed);
        let (mut own, mut smallest) = (drafter(), drafter());
        // What is optional must not make a profile seem impossible.
        match own.next_draft(size).or_else(|| smallest.next_draft(Size::Smallest)) {
            Some(first) => {
                Ok([first].into_iter().chain(std::iter::from_fn(move || own.next_draft(size))))
            }
            None if smallest.sent.is_exhausted() => Err(conflict::too_large(&self.book)),
            None => Err(conflict::error(&self.book, seed)),
        }
    }
}
