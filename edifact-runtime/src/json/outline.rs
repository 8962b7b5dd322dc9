//! The objects, lists and keys around the segments of a message.

use super::passage::{Passages, address};
use super::text::key;
use crate::spec::Entry;

#[derive(Default)]
pub(super) struct Outline {
    /// For the message and each open group, the entry that was written last.
    open: Vec<Option<&'static Entry>>,
    passages: Passages,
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
        let ends = self.open.last().copied().flatten().map(|last| [last, entry].map(address));
        if ends.is_some_and(|ends| self.passages.copy(ends, out)) {
            self.open.truncate(depth);
            self.open.push(Some(entry));
            if let Some(group) = entry.group {
                self.open.push(group.entries.first());
            }
        } else {
            let start = out.len();
            self.write_passage(depth, entry, out);
            ends.into_iter().for_each(|ends| self.passages.keep(ends, &out[start..]));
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
