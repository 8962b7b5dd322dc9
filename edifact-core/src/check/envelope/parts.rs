//! The envelopes of a guessed part, which does not know how many messages came before it, nor
//! their references.

use super::references::References;
use super::{Envelope, Level};

/// The levels whose counts run on from one part to the next.
const COUNTING: [usize; 2] = [Level::Interchange as usize, Level::Group as usize];

impl Envelope {
    /// Takes the references away, which may be too many to copy. The result puts them back.
    pub(in crate::check) fn take_references(&mut self) -> impl FnOnce(&mut Self) + use<> {
        let references = std::mem::take(&mut self.references);
        move |envelope| envelope.references = references
    }

    /// Marks what is open as having begun before this part.
    pub(in crate::check) fn begin_part(&mut self) {
        self.references.fill_with(References::inherited);
        self.progress.open.iter_mut().for_each(|open| open.is_inherited = true);
    }

    /// All that must be as guessed.
    pub(in crate::check) fn carried(&self) -> impl PartialEq {
        let Self {
            progress,
            has_advice,
            version,
            wants_unique_references,
            headers,
            first_type,
            references: _,
        } = self;
        let mut progress = *progress;
        progress.open.iter_mut().for_each(|open| open.is_inherited = false);
        COUNTING.into_iter().for_each(|level| progress.open[level].count = 0);
        let headers = headers.each_ref().map(|it| (it.as_segment(), it.as_segment().text()));
        (progress, has_advice, version, wants_unique_references, headers, first_type)
    }

    /// Takes over the counts and references of the part before, in place of the `guessed` ones.
    /// It fails, and changes nothing, if it has compared a trailer with a wrong count, or has missed
    /// a duplicate.
    pub(in crate::check) fn follow(&mut self, guessed: &Self, earlier: &mut Self) -> bool {
        let counts = |it: &Self| COUNTING.map(|level| it.progress.open[level].count);
        let (guessed, actual, mut progress) = (counts(guessed), counts(earlier), self.progress);
        for level in COUNTING.into_iter().filter(|level| guessed[*level] != actual[*level]) {
            let open = &mut progress.open[level];
            if !(open.is_inherited && open.pair.is_some()) {
                return false;
            }
            open.count = open.count - guessed[level] + actual[level];
        }
        if !earlier.references.iter().zip(&self.references).all(|(it, own)| it.are_new_to(own)) {
            return false;
        }
        self.progress = progress;
        let references = std::mem::take(&mut earlier.references);
        self.references.iter_mut().zip(references).for_each(|(own, it)| own.follow(it));
        true
    }
}
