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
    from: u8,
    to: u16,
    mask: u64,
    /// The JSON's own bytes where the mask has none.
    others: u64,
}

/// The patches for one segment, while they are worked out.
#[derive(Default)]
pub(super) struct Patches(Vec<Patch>);

impl Patches {
    /// Lets byte `from` of the text go `to` a place in the JSON. Both must rise from call to call.
    pub(super) fn add(&mut self, from: usize, to: usize) -> Option<()> {
        let holds = |patch: &Patch| {
            from < usize::from(patch.from) + 8
                && to + usize::from(patch.from) == from + usize::from(patch.to)
        };
        if !self.0.last().is_some_and(holds) {
            let (from, to) = (from.try_into().ok()?, to.try_into().ok()?);
            self.0.push(Patch { from, to, mask: 0, others: 0 });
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
    /// Writes the segment whose `text` this begins with, if one like it is kept and it needs no escape.
    #[inline(always)]
    pub(super) fn write(
        &self,
        text: &[u8; 128],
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
        let mut escapes = 0;
        for patch in &template.patches {
            let word = u64::from_le_bytes(*text[usize::from(patch.from) % 64..].first_chunk()?);
            let new = word & patch.mask;
            escapes |= needs_escape(new);
            // Where patches overlap, the later one puts right what this one has overwritten.
            *room[usize::from(patch.to) % LONGEST..].first_chunk_mut()? =
                (new | patch.others).to_le_bytes();
        }
        if escapes & (EACH * 0x80) != 0 {
            return None;
        }
        out.length += template.length;
        Some(())
    }

    pub(super) fn keep(
        &mut self,
        (spec, likeness): (&'static SegmentSpec, Likeness),
        written: &[u8],
        mut patches: Patches,
    ) {
        if written.len() <= LONGEST {
            for patch in &mut patches.0 {
                let bytes = written.iter().skip(patch.to.into()).take(8);
                patch.others =
                    bytes.rfold(0, |word, byte| word << 8 | u64::from(*byte)) & !patch.mask;
            }
            let (mut head, (start, tail)) = ([0; HEAD], written.split_at(written.len().min(HEAD)));
            head[..start.len()].copy_from_slice(start);
            let (id, length, patches) = (likeness.id, written.len(), patches.0.into());
            self.0.resize_with(self.0.len().max(likeness.slot + 1), || None);
            self.0[likeness.slot] =
                Some(Template { id, spec, length, patches, head, tail: tail.into() });
        }
    }
}

const EACH: u64 = 0x0101_0101_0101_0101;

/// Of eight ASCII bytes: a top bit is set if one is a quote or a backslash.
#[inline]
fn needs_escape(word: u64) -> u64 {
    let [quotes, backslashes] = [b'"', b'\\'].map(|byte| word ^ (EACH * u64::from(byte)));
    quotes.wrapping_sub(EACH) | backslashes.wrapping_sub(EACH)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_needs_an_escape_if_one_byte_does() {
        for (byte, at) in (b' '..=b'~').flat_map(|byte| (0..8).map(move |at| (byte, at))) {
            let mut bytes = *b" !#[]~0\0";
            bytes[at] = byte;
            let found = needs_escape(u64::from_le_bytes(bytes)) & (EACH * 0x80) != 0;
            assert_eq!(found, matches!(byte, b'"' | b'\\'), "{bytes:?}");
        }
    }
}
