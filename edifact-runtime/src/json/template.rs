//! The JSON of a segment, kept for those that are [like](Likeness) it. They differ from it only in
//! some bytes of their values, which are copied over the old ones.

use edifact_core::Likeness;

use super::stage::Stage;
use crate::spec::SegmentSpec;

const BLOCK: usize = 64;

/// Bytes of the segment, and where they go in the JSON.
#[derive(Clone, Copy, Default)]
pub(super) struct Patch {
    pub(super) from: u8,
    pub(super) length: u8,
    pub(super) to: u16,
}

struct Template {
    id: u64,
    spec: &'static SegmentSpec,
    length: usize,
    /// Filled up to whole blocks.
    json: Box<[[u8; BLOCK]]>,
    patches: Box<[Patch]>,
}

#[derive(Default)]
pub(super) struct Templates(Vec<Option<Template>>);

impl Templates {
    /// Writes the segment with this `text`, if one like it is kept.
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
        let room = out.bytes.get_mut(out.length..)?.get_mut(..template.json.len() * BLOCK)?;
        let (first, others) = room.split_first_chunk_mut::<BLOCK>()?;
        *first = *template.json.first()?;
        if !others.is_empty() {
            others.copy_from_slice(template.json[1..].as_flattened());
        }
        for patch in &template.patches {
            let (from, to, length) = (patch.from.into(), patch.to.into(), patch.length.into());
            let bytes: &[u8] = text.as_bytes().get(from..)?;
            let room: &mut [u8] = room.get_mut(to..)?;
            copy_plain(bytes.get(..length)?, room.get_mut(..length)?)?;
        }
        out.length += template.length;
        Some(())
    }

    pub(super) fn keep(
        &mut self,
        (spec, likeness): (&'static SegmentSpec, Likeness),
        written: &[u8],
        patches: Vec<Patch>,
    ) {
        let mut json = vec![[0; BLOCK]; written.len().div_ceil(BLOCK)].into_boxed_slice();
        json.as_flattened_mut()[..written.len()].copy_from_slice(written);
        self.0.resize_with(self.0.len().max(likeness.slot + 1), || None);
        let (id, length, patches) = (likeness.id, written.len(), patches.into());
        self.0[likeness.slot] = Some(Template { id, spec, length, json, patches });
    }
}

/// Copies one byte or more to a place of the same length, unless one needs an escape.
#[inline]
fn copy_plain(bytes: &[u8], room: &mut [u8]) -> Option<()> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    // A top bit is set if any byte is a control character, outside ASCII, a quote or a backslash.
    let unusual = |word: u64| {
        let is = |byte: u8| (word ^ (EACH * u64::from(byte))).wrapping_sub(EACH);
        word.wrapping_sub(EACH * 0x20) | word.wrapping_add(EACH) | is(b'"') | is(b'\\')
    };
    let (length, mut found) = (bytes.len(), 0);
    if let Some(last) = bytes.last_chunk::<8>() {
        *room.last_chunk_mut()? = *last;
        found = unusual(u64::from_le_bytes(*last));
        for (chunk, room) in bytes.as_chunks::<8>().0.iter().zip(room.as_chunks_mut().0) {
            *room = *chunk;
            found |= unusual(u64::from_le_bytes(*chunk));
        }
    } else if let Some((first, last)) = bytes.first_chunk::<4>().zip(bytes.last_chunk::<4>()) {
        (*room.first_chunk_mut()?, *room.last_chunk_mut()?) = (*first, *last);
        found |= unusual(
            u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last)),
        );
    } else {
        // First, middle and last are all the bytes there are.
        let three = [*bytes.first()?, bytes[length / 2], bytes[length - 1]];
        (room[0], room[length / 2], room[length - 1]) = three.into();
        found |= unusual(u64::from_le_bytes([three[0], three[1], three[2], 32, 32, 32, 32, 32]));
    }
    (found & (EACH * 0x80) == 0).then_some(())
}
