//! Code lists. One is a single string in the binary, and is indexed when it is first used.

use std::sync::OnceLock;

/// The codes of one element.
#[derive(Debug)]
pub struct CodeList {
    /// A line for each code: its value, a tab and its name.
    text: &'static str,
    index: OnceLock<Index>,
}

/// A hash table with open addressing, at most a quarter full. Codes of up to seven bytes, which
/// is nearly all, are their own keys.
#[derive(Debug)]
struct Index {
    keys: Box<[u64]>,
    lines: Box<[&'static str]>,
    shift: u32,
}

impl CodeList {
    #[doc(hidden)]
    pub const fn new(text: &'static str) -> Self {
        Self { text, index: OnceLock::new() }
    }

    #[inline]
    pub(crate) fn contains(&self, code: &[u8]) -> bool {
        // Nearly every code is short, and in the first slot that is tried.
        let is_at_home = |index: &Index| index.keys.get(index.home(key(code))) == Some(&key(code));
        (matches!(code.len(), 1..=3) && self.index.get().is_some_and(is_at_home))
            || self.search(code)
    }

    #[inline(never)]
    fn search(&self, code: &[u8]) -> bool {
        self.index().find(code).is_ok()
    }

    /// Each code with its name.
    #[cfg(feature = "directories")]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.text.lines().filter_map(|line| line.split_once('\t'))
    }

    pub(crate) fn name(&self, code: &str) -> Option<&'static str> {
        let index = self.index();
        index.lines[index.find(code.as_bytes()).ok()?].get(code.len() + 1..)
    }

    #[inline]
    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let size = (self.text.lines().count() * 4).next_power_of_two().max(2);
            let (keys, lines) = (vec![0; size].into(), vec![""; size].into());
            let mut index = Index { keys, lines, shift: 64 - size.trailing_zeros() };
            for line in self.text.lines() {
                let code = line.split('\t').next().unwrap_or_default().as_bytes();
                let (Ok(slot) | Err(slot)) = index.find(code);
                (index.keys[slot], index.lines[slot]) = (key(code), line);
            }
            index
        })
    }
}

impl Index {
    #[inline]
    fn home(&self, key: u64) -> usize {
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize
    }

    /// The slot of `code`, or else the free one where it would go.
    #[inline]
    fn find(&self, code: &[u8]) -> Result<usize, usize> {
        let key = key(code);
        let mut slot = self.home(key);
        loop {
            match self.keys[slot] {
                0 => return Err(slot),
                found if found == key && (code.len() < 8 || self.spells(slot, code)) => {
                    return Ok(slot);
                }
                _ => slot = (slot + 1) & (self.keys.len() - 1),
            }
        }
    }

    #[cold]
    fn spells(&self, slot: usize, code: &[u8]) -> bool {
        self.lines[slot].as_bytes().strip_prefix(code).is_some_and(|rest| rest.starts_with(b"\t"))
    }
}

/// Never zero, and different for any two codes of up to seven bytes.
#[inline]
fn key(code: &[u8]) -> u64 {
    let length = code.len();
    let bytes = match length {
        // No branch on the length: for these, first, middle and last are all the bytes there are.
        1..=3 => {
            u64::from(code[0])
                | u64::from(code[length / 2]) << 8
                | u64::from(code[length - 1]) << 16
        }
        _ => code.iter().take(7).fold(0, |key, byte| key << 8 | u64::from(*byte)),
    };
    bytes << 8 | (length.min(8) as u64 + 1)
}
