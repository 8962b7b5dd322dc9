//! The JSON of a segment, kept for those that are [like](Likeness) it. They differ from it only in
//! some bytes of their values, which are copied over the old ones.

use edifact_core::Likeness;

use super::stage::Stage;
use crate::spec::SegmentSpec;

/// The JSON of most segments is no longer than this.
const HEAD: usize = 96;
/// That of a longer one is not kept.
const LONGEST: usize = 1024;

/// Eight bytes of the segment, where they go in the JSON, and which of them do.
#[derive(Clone, Copy)]
struct Patch {
    from: u16,
    to: u16,
    mask: u64,
}

/// The patches for one segment, while they are worked out.
#[derive(Default)]
pub(super) struct Patches(Vec<Patch>);

impl Patches {
    /// Lets byte `from` of a text of this `length` go `to` a later place in the JSON.
    pub(super) fn add(&mut self, from: usize, to: usize, length: usize) -> Option<()> {
        let holds = |patch: &Patch| {
            from < usize::from(patch.from) + 8
                && to + usize::from(patch.from) == from + usize::from(patch.to)
        };
        if !self.0.last().is_some_and(holds) {
            let start = from.min(length.saturating_sub(8));
            let to = to.checked_sub(from - start)?.try_into().ok()?;
            self.0.push(Patch { from: start.try_into().ok()?, to, mask: 0 });
        }
        let patch = self.0.last_mut()?;
        patch.mask |= 0xFF << (8 * (from - usize::from(patch.from)));
        Some(())
    }
}

struct Template {
    id: u64,
    spec: &'static SegmentSpec,
    length: usize,
    patches: Box<[Patch]>,
    head: [u8; HEAD],
    tail: Box<[u8]>,
}

#[derive(Default)]
pub(super) struct Templates(Vec<Option<Template>>);

impl Templates {
    /// Writes the segment with this `text`, if one like it is kept and it needs no escape.
    #[inline(always)]
    pub(super) fn write(
        &self,
        text: &str,
        (spec, likeness): (&'static SegmentSpec, Likeness),
        out: &mut Stage,
    ) -> Option<()> {
        let template = self.0.get(likeness.slot)?.as_ref()?;
        if template.id != likeness.id || !std::ptr::eq(template.spec, spec) {
            return None;
        }
        let room = out.room_at::<{ LONGEST + 8 }>(out.length)?;
        room[..HEAD].copy_from_slice(&template.head);
        if !template.tail.is_empty() {
            room.get_mut(HEAD..HEAD + template.tail.len())?.copy_from_slice(&template.tail);
        }
        for patch in &template.patches {
            let from = usize::from(patch.from);
            let word = match text.as_bytes().get(from..from + 8) {
                Some(bytes) => u64::from_le_bytes(bytes.try_into().ok()?),
                None => short_word(text),
            };
            if !is_plain(word) {
                return None;
            }
            let old = room[usize::from(patch.to) % LONGEST..].first_chunk_mut()?;
            *old = (u64::from_le_bytes(*old) & !patch.mask | word & patch.mask).to_le_bytes();
        }
        out.length += template.length;
        Some(())
    }

    pub(super) fn keep(
        &mut self,
        (spec, likeness): (&'static SegmentSpec, Likeness),
        written: &[u8],
        patches: Patches,
    ) {
        if written.len() <= LONGEST {
            let (mut head, (start, tail)) = ([0; HEAD], written.split_at(written.len().min(HEAD)));
            head[..start.len()].copy_from_slice(start);
            let (id, length, patches) = (likeness.id, written.len(), patches.0.into());
            self.0.resize_with(self.0.len().max(likeness.slot + 1), || None);
            self.0[likeness.slot] =
                Some(Template { id, spec, length, patches, head, tail: tail.into() });
        }
    }
}

/// A text of less than eight bytes, and spaces.
#[inline]
fn short_word(text: &str) -> u64 {
    text.bytes().rfold(u64::from_le_bytes([b' '; 8]), |word, byte| word << 8 | u64::from(byte))
}

/// Whether no byte is a control character, outside ASCII, a quote or a backslash.
#[inline]
fn is_plain(word: u64) -> bool {
    const EACH: u64 = 0x0101_0101_0101_0101;
    // With one bit flipped, the quote is the lowest of the printable bytes.
    let is_low = (word ^ (EACH * 2)).wrapping_sub(EACH * 0x21);
    let is_backslash = (word ^ (EACH * u64::from(b'\\'))).wrapping_sub(EACH);
    (is_low | is_backslash | word.wrapping_add(EACH)) & (EACH * 0x80) == 0
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_word_is_plain_if_each_byte_is() {
        for (byte, at) in (0..=u8::MAX).flat_map(|byte| (0..8).map(move |at| (byte, at))) {
            let mut bytes = *b" !#[]~0z";
            bytes[at] = byte;
            let expected = crate::json::text::is_plain(byte);
            assert_eq!(super::is_plain(u64::from_le_bytes(bytes)), expected, "{bytes:?}");
        }
    }
}
