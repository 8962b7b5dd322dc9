//! The brackets and keys between two values depend only on their places, so they are kept.

const SLOTS: usize = 2048;
const LONGEST: usize = 104;

/// Two numbers that tell one passage from all others. Neither is zero.
pub(super) type Key = [u64; 2];

#[derive(Clone, Copy)]
struct Passage {
    key: Key,
    text: [u8; LONGEST],
    length: usize,
}

#[derive(Default)]
pub(super) struct Passages(Vec<Passage>);

impl Passages {
    /// Appends the passage, if it is kept.
    #[inline(always)]
    pub(super) fn copy(&self, key: Key, out: &mut Vec<u8>) -> bool {
        let Some(passage) = self.0.get(slot(key)).filter(|it| it.key == key) else { return false };
        let start = out.len();
        // A copy of a known length needs no call.
        match passage.length {
            ..=48 => out.extend_from_slice(&passage.text[..48]),
            _ => out.extend_from_slice(&passage.text),
        }
        out.truncate(start + passage.length);
        true
    }

    pub(super) fn keep(&mut self, key: Key, written: &[u8]) {
        let mut passage = Passage { key: [0; 2], text: [0; LONGEST], length: written.len() };
        self.0.resize(SLOTS, passage);
        if let Some(room) = passage.text.get_mut(..written.len()) {
            room.copy_from_slice(written);
            self.0[slot(key)] = Passage { key, ..passage };
        }
    }
}

#[inline(always)]
fn slot([a, b]: Key) -> usize {
    ((a.rotate_left(21) ^ b).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize
}

pub(super) fn address<T>(spec: &'static T) -> u64 {
    std::ptr::from_ref(spec).addr() as u64
}
