//! The objects, lists and keys around the segments of a message.

use super::text::key;
use crate::spec::Entry;

const PASSAGES: usize = 256;

/// The text between the segment of one entry and the next, which depends on nothing else.
#[derive(Clone, Copy)]
struct Passage {
    /// The addresses of the two entries.
    ends: [usize; 2],
    text: [u8; 48],
    length: usize,
}

pub(super) struct Outline {
    /// For the message and each open group, the entry that was written last.
    open: Vec<Option<&'static Entry>>,
    passages: Box<[Passage; PASSAGES]>,
}

impl Default for Outline {
    fn default() -> Self {
        let blank = Passage { ends: [0; 2], text: [0; 48], length: 0 };
        Self { open: Vec::new(), passages: Box::new([blank; PASSAGES]) }
    }
}

impl Outline {
    pub(super) fn open_object(&mut self, out: &mut Vec<u8>) {
        out.push(b'{');
        self.open.push(None);
    }

    /// Closes all but `keep` of the open objects.
    pub(super) fn close(&mut self, keep: usize, out: &mut Vec<u8>) {
        while self.open.len() > keep {
            let is_in_list = self.open.pop().flatten().is_some_and(|entry| entry.max > 1);
            out.extend_from_slice(if is_in_list { b"]}" } else { b"}" });
        }
    }

    /// Leads up to a segment that begins an occurrence of `entry`, which is `depth` groups deep.
    #[inline]
    pub(super) fn lead_to(&mut self, depth: usize, entry: &'static Entry, out: &mut Vec<u8>) {
        let address = |entry: &Entry| std::ptr::from_ref(entry).addr();
        let ends = [self.open.last().copied().flatten().map_or(0, address), address(entry)];
        let slot = ends[0].wrapping_add(ends[1].wrapping_mul(7)) / size_of::<Entry>() % PASSAGES;
        let (passage, start) = (&self.passages[slot], out.len());
        if passage.ends == ends {
            // A copy of a known length needs no call.
            out.extend_from_slice(&passage.text);
            out.truncate(start + passage.length);
            self.open.truncate(depth);
            self.open.push(Some(entry));
            if let Some(group) = entry.group {
                self.open.push(group.entries.first());
            }
        } else {
            self.write_passage(depth, entry, out);
            let (written, mut text) = (&out[start..], [0; 48]);
            if let Some(room) = text.get_mut(..written.len()).filter(|_| ends[0] != 0) {
                room.copy_from_slice(written);
                self.passages[slot] = Passage { ends, text, length: written.len() };
            }
        }
    }

    #[inline(never)]
    fn write_passage(&mut self, depth: usize, entry: &'static Entry, out: &mut Vec<u8>) {
        self.open_groups(depth, entry, out);
        self.open_field(entry.group.map_or(entry, |group| &group.entries[0]), out);
    }

    /// As [`lead_to`](Self::lead_to), for a segment that gets no field: its group stays.
    pub(super) fn open_groups(&mut self, depth: usize, entry: &'static Entry, out: &mut Vec<u8>) {
        self.close(depth + 1, out);
        if entry.group.is_some() {
            self.open_field(entry, out);
            self.open_object(out);
        }
    }

    /// Goes on in the list of the innermost group's last field, or begins another field.
    fn open_field(&mut self, entry: &'static Entry, out: &mut Vec<u8>) {
        let last = self.open.last_mut().and_then(|last| last.replace(entry));
        if last.is_some_and(|last| std::ptr::eq(last, entry)) {
            return out.push(b',');
        } else if last.is_some_and(|last| last.max > 1) {
            out.push(b']');
        }
        key(entry.field, out);
        if entry.max > 1 {
            out.push(b'[');
        }
    }
}
