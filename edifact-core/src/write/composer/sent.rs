//! Segments that go out in the very bytes that they were read from.

use super::Composer;
use crate::check::Envelope;
use crate::segment::Segment;
use crate::syntax::Syntax;
use crate::walk::Scope;
use crate::write::Habits;

/// Whether a composer would write the bytes of an input in this syntax just as they mean there,
/// and its options ask for no layout of their own.
pub fn can_repeat(composer: &Composer, read: Syntax) -> bool {
    let traits = |it: Syntax| (it.version, it.characters, it.has_una(), it.repertoire, it.encoding);
    traits(read) == traits(composer.wire.syntax)
        && !(composer.options.has_lines || composer.options.has_explicit_nesting)
        && composer.options.habits == Habits::default()
}

/// As [`Composer::put`], but a value is changed only where it would be an error. If none is,
/// the bytes that the segment was `sent` in are written for it, if they can be repeated.
pub fn put_as_sent(composer: &mut Composer, segment: Segment<'_>, sent: Option<(&[u8], Syntax)>) {
    let keeps_values = std::mem::replace(&mut composer.options.keeps_values, true);
    let (start, mut plain) = (composer.bytes.len(), Vec::new());
    match Envelope::closed_by(segment.packed_tag) {
        Some((level, _)) => composer.close(Scope::of(level)),
        None => composer.put(segment),
    }
    composer.options.keeps_values = keeps_values;
    let sent = sent.filter(|(_, read)| can_repeat(composer, *read) && start >= composer.settled);
    let Some((sent, _)) = sent else { return };
    composer.wire.segment(segment, &mut plain, &mut Vec::new());
    if composer.bytes[start..].ends_with(&plain) {
        composer.bytes.truncate(start);
        composer.bytes.extend(sent);
    }
}

/// Adds what stood between two segments, such as a line end.
pub fn put_gap(composer: &mut Composer, gap: &[u8]) {
    composer.bytes.extend(gap);
}
