//! The objects, lists and keys around the segments of a message.

use super::named::Named;
use super::passage::{Key, Passage, Table, address};
use super::stage::{Stage, Staged};
use super::text::key;
use crate::spec::Entry;

#[derive(Default)]
pub(super) struct Outline {
    /// For the message and each open group, the entry that was written last.
    open: Vec<Option<&'static Entry>>,
    /// By the entries at their two ends.
    passages: Table<Passage>,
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
    /// Returns the [first row](Named::first_row) for that segment.
    #[inline(always)]
    pub(super) fn lead_to(
        &mut self,
        (depth, entry): (usize, &'static Entry),
        named: &mut Named,
        out: &mut Staged,
    ) -> u16 {
        match self.copy_passage((depth, entry), out.stage()) {
            Some(row) => row,
            None => self.write_passage((depth, entry), named, out.text()),
        }
    }

    #[inline]
    fn copy_passage(
        &mut self,
        (depth, entry): (usize, &'static Entry),
        out: &mut Stage,
    ) -> Option<u16> {
        let passage = self.passages.get(self.ends(entry)?)?;
        let room = out.room_at(out.length)?;
        *self.open.get_mut(depth)? = Some(entry);
        out.length += passage.copy_to(room);
        self.open.truncate(depth + 1);
        if let Some(group) = entry.group {
            self.open.push(group.entries.first());
        }
        Some(passage.row)
    }

    #[cold]
    fn write_passage(
        &mut self,
        (depth, entry): (usize, &'static Entry),
        named: &mut Named,
        out: &mut Vec<u8>,
    ) -> u16 {
        let (start, row) = (out.len(), named.first_row(entry.trigger));
        let ends = self.ends(entry);
        self.open_groups(depth, entry, out);
        self.open_field(entry.group.map_or(entry, |group| &group.entries[0]), out);
        if let Some((ends, passage)) = ends.zip(Passage::new(&out[start..], 0, row)) {
            self.passages.keep(ends, passage);
        }
        row
    }

    #[inline]
    fn ends(&self, entry: &'static Entry) -> Option<Key> {
        Some([address((*self.open.last()?)?), address(entry)])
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
