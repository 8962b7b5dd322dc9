//! Choosing where parts begin: at what looks like a header. A wrong choice only costs time.

use memchr::memmem;

use super::bytes::ReadAt;

/// The outermost comes first, since a guess from there needs least of what came before.
const HEADERS: [&[u8]; 3] = [b"UNB", b"UNG", b"UNH"];
const WINDOW: usize = 16 << 10;
/// A UNA and a line end.
const LONGEST_ADVICE: usize = 11;

#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub(super) offset: u64,
    /// Otherwise it lies within a very long message.
    pub(super) is_header: bool,
}

#[derive(Default)]
pub(super) struct Cutter {
    /// The index of the outermost header that is worth looking for. In one long interchange, to
    /// look for a UNB would be to read all of it twice.
    outermost: usize,
    window: Vec<u8>,
}

impl Cutter {
    /// A guess has failed, so there may be headers that it has passed over.
    pub(super) fn look_harder(&mut self) {
        self.outermost = 0;
    }

    /// The best cut within `reach` bytes from `start`, unless the input ends before there is any.
    pub(super) fn find(&mut self, file: &dyn ReadAt, start: u64, reach: u64) -> Option<Cut> {
        let (mut firsts, mut offset) = ([None; HEADERS.len()], start);
        self.window.resize(WINDOW, 0);
        while offset < start + reach && firsts[..=self.outermost].iter().all(Option::is_none) {
            // Whoever reads on from the last cut will meet the same error.
            let count = file.read_at(&mut self.window, offset).ok().filter(|count| *count > 0);
            let Some(bytes) = count.map(|count| &self.window[..count]) else { break };
            for (first, tag) in firsts.iter_mut().zip(HEADERS) {
                *first = first.or_else(|| Some(offset + header_in(bytes, tag)? as u64));
            }
            offset += bytes.len() as u64;
        }
        match firsts.into_iter().enumerate().find_map(|(index, first)| Some((index, first?))) {
            Some((index, offset)) => {
                self.outermost = index;
                Some(Cut { offset, is_header: true })
            }
            None => (offset >= start + reach).then_some(Cut { offset, is_header: false }),
        }
    }
}

/// Where the first segment with this tag seems to start, or the UNA before it.
fn header_in(bytes: &[u8], tag: &[u8]) -> Option<usize> {
    let is_sign = |at: usize| bytes.get(at).is_some_and(|byte| !byte.is_ascii_alphanumeric());
    let start = memmem::find_iter(bytes, tag)
        .find(|at| is_sign(at.wrapping_sub(1)) && is_sign(at + tag.len()))?;
    let near = start.saturating_sub(LONGEST_ADVICE);
    Some(memmem::find(&bytes[near..start], b"UNA").map_or(start, |at| near + at))
}
