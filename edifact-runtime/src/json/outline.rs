//! The objects, lists and keys around the segments of a message.

use std::sync::OnceLock;

use edifact_core::internal::OnceMap;

use super::keys::Keys;
use super::output::Output;
use crate::spec::{Entry, GroupSpec};

const SHORT_KEY: usize = 16;

/// An entry of a message, as a member of a JSON object.
pub(super) struct Member {
    entry: &'static Entry,
    /// Its key, and the bracket of its list. A short one is padded.
    key: Box<[u8]>,
    key_length: usize,
    /// Those of a group.
    members: Vec<Member>,
    keys: OnceLock<Option<&'static Keys>>,
}

impl Member {
    fn all_of(group: &'static GroupSpec) -> Vec<Self> {
        let member = |entry: &'static Entry| {
            let key = format!("\"{}\":{}", entry.field, if entry.max > 1 { "[" } else { "" });
            let members = entry.group.map(Self::all_of).unwrap_or_default();
            let (key_length, key) = (key.len(), format!("{key:SHORT_KEY$}").into_bytes().into());
            Self { entry, key, key_length, members, keys: OnceLock::new() }
        };
        group.entries.iter().map(member).collect()
    }

    /// Those within its segment.
    #[inline]
    pub(super) fn keys(&self) -> Option<&'static Keys> {
        *self.keys.get_or_init(|| Keys::of(self.entry.trigger))
    }
}

/// The open objects of a message and its groups.
#[derive(Default)]
pub(super) struct Outline(Vec<Object>);

struct Object {
    members: &'static [Member],
    /// The index of the one that was written last.
    last: Option<usize>,
    is_in_list: bool,
}

impl Outline {
    pub(super) fn open_message(&mut self, body: &'static GroupSpec, out: &mut Output) {
        static MESSAGES: OnceMap<usize, Vec<Member>> = OnceMap::new();
        let key = std::ptr::from_ref(body).addr();
        self.open(MESSAGES.get_or_make(key, || Member::all_of(body)), out);
    }

    #[inline(always)]
    fn open(&mut self, members: &'static [Member], out: &mut Output) {
        out.write(b"{", 1);
        self.0.push(Object { members, last: None, is_in_list: false });
    }

    /// Closes all but `keep` of the open objects.
    #[inline(always)]
    pub(super) fn close(&mut self, keep: usize, out: &mut Output) {
        while self.0.len() > keep {
            let is_in_list = self.0.pop().is_some_and(|object| object.is_in_list);
            out.write(if is_in_list { b"]}" } else { b"} " }, 1 + usize::from(is_in_list));
        }
    }

    /// Leads up to a segment that begins an occurrence of the entry at `index`, which is `depth`
    /// groups deep.
    #[inline(always)]
    pub(super) fn lead_to(
        &mut self,
        (depth, index): (usize, usize),
        out: &mut Output,
    ) -> Option<&'static Member> {
        self.close(depth + 1, out);
        let member = self.begin_member(index, out)?;
        if member.entry.group.is_none() {
            return Some(member);
        }
        self.open(&member.members, out);
        self.begin_member(0, out)
    }

    /// As [`lead_to`](Self::lead_to), for a segment that gets no field. Its group still opens.
    pub(super) fn pass(&mut self, (depth, index): (usize, usize), out: &mut Output) {
        self.close(depth + 1, out);
        let member = self.0.last().and_then(|object| object.members.get(index));
        if let Some(member) = member.filter(|member| member.entry.group.is_some()) {
            self.begin_member(index, out);
            self.open(&member.members, out);
        }
    }

    /// Goes on in the list of the innermost object's last member, or begins another member.
    #[inline(always)]
    fn begin_member(&mut self, index: usize, out: &mut Output) -> Option<&'static Member> {
        let object = self.0.last_mut()?;
        let member = object.members.get(index)?;
        let was_in_list = std::mem::replace(&mut object.is_in_list, member.entry.max > 1);
        match object.last.replace(index) {
            Some(last) if last == index => out.write(b",", 1),
            last => {
                let length = usize::from(last.is_some()) + usize::from(was_in_list);
                out.write(if was_in_list { b"]," } else { b", " }, length);
                match <&[u8; SHORT_KEY]>::try_from(&*member.key) {
                    Ok(short) => out.write(short, member.key_length),
                    Err(_) => out.append(&member.key[..member.key_length]),
                }
            }
        }
        Some(member)
    }
}
