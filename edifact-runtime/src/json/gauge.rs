//! Where in the input an object of JSON stands, and whether it passes a limit.

use std::cell::Cell;
use std::io::{self, Read};

use crate::Limits;

/// Reading and dropping JSON both recurse.
const DEEPEST: usize = 512;

/// What has been read of the current object.
#[derive(Clone, Copy, Default)]
pub(super) struct Gauge {
    line_ends: u64,
    /// How many of them came before the object.
    start: Option<u64>,
    size: u64,
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl Gauge {
    pub(super) fn line(self) -> u64 {
        self.start.unwrap_or(self.line_ends) + 1
    }

    pub(super) fn for_next_object(self) -> Self {
        Self { line_ends: self.line_ends, ..Self::default() }
    }

    /// The limit that the object has passed, in words.
    pub(super) fn excess(self, limits: Limits) -> Option<String> {
        let (size, depth) = (limits.message_size, limits.json_depth.min(DEEPEST));
        if self.size > size {
            Some(format!("this object is larger than the limit of {size} bytes"))
        } else {
            (self.depth > depth)
                .then(|| format!("this object nests deeper than the limit of {depth}"))
        }
    }

    fn count(&mut self, byte: u8) {
        self.start = self.start.or((!byte.is_ascii_whitespace()).then_some(self.line_ends));
        self.line_ends += u64::from(byte == b'\n');
        self.size += 1;
        match byte {
            _ if std::mem::take(&mut self.is_escaped) => {}
            b'\\' => self.is_escaped = true,
            b'"' => self.is_in_string ^= true,
            _ if self.is_in_string => {}
            b'{' | b'[' => self.depth += 1,
            b'}' | b']' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// Input that keeps a gauge, and fails past a limit.
pub(super) struct Gauged<'a, R> {
    pub(super) input: R,
    pub(super) gauge: &'a Cell<Gauge>,
    pub(super) limits: Limits,
}

impl<R: Read> Read for Gauged<'_, R> {
    /// Gives a byte at a time, so that the gauge is never ahead of the parser.
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let Some(room) = room.get_mut(..1) else { return Ok(0) };
        let (count, mut gauge) = (self.input.read(room)?, self.gauge.get());
        room[..count].iter().for_each(|byte| gauge.count(*byte));
        self.gauge.set(gauge);
        gauge.excess(self.limits).map_or(Ok(count), |excess| Err(io::Error::other(excess)))
    }
}
