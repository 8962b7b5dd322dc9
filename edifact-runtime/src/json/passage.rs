//! The brackets and keys between two values depend only on their places, so they are kept.

const LONGEST: usize = 120;
/// More than any length that a passage can state, and a block of a value behind it.
pub(super) const ROOM: usize = 320;
/// Most passages are no longer than this.
const SHORT: usize = 48;
/// Far more than the messages of many releases need, and a bound on memory.
const MOST: usize = 4096;
const SLOTS: usize = 4 * MOST;

/// The number of a passage that is not kept.
const NONE: u16 = u16::MAX;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Passage {
    text: [u8; LONGEST],
    length: u8,
    /// The kinds of [care](super::named::Care) that the value behind it may need.
    pub(super) care: u8,
    /// The row of the passages that may come next.
    pub(super) row: u16,
}

impl Passage {
    pub(super) fn new(written: &[u8], care: u8, row: u16) -> Option<Self> {
        let mut text = [0; LONGEST];
        text.get_mut(..written.len())?.copy_from_slice(written);
        Some(Self { text, length: written.len() as u8, care, row })
    }

    pub(super) fn len(&self) -> usize {
        self.length.into()
    }

    /// Copies it to the start of `room`, and returns its length.
    #[inline]
    pub(super) fn copy_to(&self, room: &mut [u8; ROOM]) -> usize {
        // A copy of a known length needs no call.
        room[..SHORT].copy_from_slice(&self.text[..SHORT]);
        if usize::from(self.length) > SHORT {
            room[SHORT..LONGEST].copy_from_slice(&self.text[SHORT..]);
        }
        self.length.into()
    }
}

/// Passages in rows. A row is for one place, and has a column for each place that may follow it.
#[derive(Default)]
pub(super) struct Rows {
    rows: Vec<[u16; 256]>,
    passages: Vec<Passage>,
}

impl Rows {
    #[inline]
    pub(super) fn get(&self, row: u16, column: u8) -> Option<&Passage> {
        self.passages.get(usize::from(self.rows.get(usize::from(row))?[usize::from(column)]))
    }

    /// A new row, while there is room.
    pub(super) fn add_row(&mut self) -> Option<u16> {
        (self.rows.len() < MOST).then(|| {
            self.rows.push([NONE; 256]);
            self.rows.len() as u16 - 1
        })
    }

    pub(super) fn keep(&mut self, row: u16, column: u8, passage: Passage) {
        if self.passages.len() < 2 * MOST && self.get(row, column).is_none() {
            self.rows[usize::from(row)][usize::from(column)] = self.passages.len() as u16;
            self.passages.push(passage);
        }
    }
}

/// Two numbers, of which at least one is the address of a spec.
pub(super) type Key = [usize; 2];

/// A hash table that only grows, up to a bound.
pub(super) struct Table<T> {
    slots: Box<[u16; SLOTS]>,
    kept: Vec<(Key, T)>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { slots: Box::new([NONE; SLOTS]), kept: Vec::new() }
    }
}

impl<T> Table<T> {
    #[inline]
    pub(super) fn get(&self, key: Key) -> Option<&T> {
        self.find(key).ok()
    }

    pub(super) fn keep(&mut self, key: Key, value: T) {
        if let Err(slot) = self.find(key)
            && self.kept.len() < MOST
        {
            self.slots[slot] = self.kept.len() as u16;
            self.kept.push((key, value));
        }
    }

    /// The value, or else the free slot where it would go.
    #[inline]
    fn find(&self, key: Key) -> Result<&T, usize> {
        let mixed = (key[0] as u64).rotate_left(21) ^ key[1] as u64;
        let mut slot = (mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize;
        loop {
            match self.kept.get(usize::from(self.slots[slot])) {
                Some((known, value)) if known[0] == key[0] && known[1] == key[1] => {
                    return Ok(value);
                }
                Some(_) => slot = (slot + 1) % SLOTS,
                None => return Err(slot),
            }
        }
    }
}

pub(super) fn address<T>(spec: &'static T) -> usize {
    std::ptr::from_ref(spec).addr()
}
