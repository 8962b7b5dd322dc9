//! The objects of a JSON file as people save it: one a line, pretty-printed or in one array, and in
//! UTF-8 or UTF-16.

use std::io::{self, BufRead, BufReader, Bytes, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use serde::Deserialize;

use crate::typed::serde_support::Tree;
use crate::{Finding, Limits, Rule, Severity};

/// Reading and dropping JSON both recurse.
const DEEPEST: usize = 512;
/// No numeric element has room for a number with a larger exponent.
const LARGEST_EXPONENT: i32 = 100;

pub(super) struct Objects<R: Read> {
    bytes: Bytes<BufReader<DecodeReaderBytes<R, Vec<u8>>>>,
    limits: Limits,
    line: u64,
    outside: Outside,
    /// The current object, with its numbers in quotes: a parser would make floats of them.
    text: Vec<u8>,
}

/// What may come between the objects.
#[derive(Clone, Copy, PartialEq)]
enum Outside {
    Top,
    ArrayStart,
    AfterItem,
    AfterComma,
}

/// Why reading stops.
pub(super) enum Stop {
    Io(io::Error),
    Fault(Finding),
}

impl<R: BufRead> Objects<R> {
    pub(super) fn new(input: R, limits: Limits) -> Self {
        let input =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        Self {
            bytes: BufReader::new(input).bytes(),
            limits,
            line: 1,
            outside: Outside::Top,
            text: Vec::new(),
        }
    }

    /// The next object, and the line that it begins on.
    pub(super) fn next(&mut self) -> Result<Option<(Tree, u64)>, Stop> {
        use Outside::*;
        loop {
            self.outside = match (self.byte()?, self.outside) {
                // Old editors end a file with Ctrl-Z.
                (Some(b' ' | b'\t' | b'\r' | b'\n' | 0x1A), state) => state,
                (None, Top) => return Ok(None),
                (Some(b'['), Top) => ArrayStart,
                (Some(b']'), ArrayStart | AfterItem) => Top,
                (Some(b','), AfterItem) => AfterComma,
                (Some(b'{'), Top | ArrayStart | AfterComma) => break,
                (None, _) => return Err(unreadable("the array is not closed", self.line)),
                (_, AfterItem) => return Err(unreadable("expected `,` or `]`", self.line)),
                _ => return Err(unreadable("expected an object", self.line)),
            };
        }
        self.outside = if self.outside == Top { Top } else { AfterItem };
        let start = self.line;
        self.gather()?;
        let line_of =
            |bytes: &[u8]| start + bytes.iter().filter(|byte| **byte == b'\n').count() as u64;
        let text = str::from_utf8(&self.text).map_err(|error| {
            unreadable("it is not in UTF-8; save it so", line_of(&self.text[..error.valid_up_to()]))
        })?;
        let mut parser = serde_json::Deserializer::from_str(text);
        parser.disable_recursion_limit();
        let tree = Tree::deserialize(&mut parser).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
            unreadable(cause, start + error.line().saturating_sub(1) as u64)
        })?;
        // A large message is not to be held twice.
        self.text.clear();
        self.text.shrink_to(crate::CHUNK);
        Ok(Some((tree, start)))
    }

    fn byte(&mut self) -> Result<Option<u8>, Stop> {
        let byte = self.bytes.next().transpose().map_err(Stop::Io)?;
        self.line += u64::from(byte == Some(b'\n'));
        Ok(byte)
    }

    /// Reads to the end of the object that has just begun, or of the input.
    fn gather(&mut self) -> Result<(), Stop> {
        let (size, deepest) = (self.limits.message_size, self.limits.json_depth.min(DEEPEST));
        let (start, mut depth, mut word) = (self.line, 1, None);
        let (mut is_in_string, mut is_escaped) = (false, false);
        self.text.clear();
        self.text.push(b'{');
        while depth > 0 {
            let Some(byte) = self.byte()? else { break };
            if !is_in_string && (byte.is_ascii_alphanumeric() || b"+-.".contains(&byte)) {
                word.get_or_insert(self.text.len());
            } else if let Some(start) = word.take() {
                self.quote_number(start);
            }
            self.text.push(byte);
            match byte {
                _ if std::mem::take(&mut is_escaped) => {}
                b'\\' => is_escaped = true,
                b'"' => is_in_string ^= true,
                // No string holds a line end, so the parser can tell where this one went wrong.
                b'\n' if is_in_string => break,
                _ if is_in_string => {}
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth -= 1,
                _ => {}
            }
            let excess = match self.text.len() as u64 > size {
                true => format!("this object is larger than the limit of {size} bytes"),
                false if depth > deepest => {
                    format!("this object nests deeper than the limit of {deepest}")
                }
                false => continue,
            };
            return Err(fault(Rule::LimitExceeded, excess, start));
        }
        Ok(())
    }

    /// Puts the word from `start` on in quotes, if it is a number.
    fn quote_number(&mut self, start: usize) {
        let word = str::from_utf8(&self.text[start..]).unwrap_or_default();
        let is_number = word.starts_with(|c: char| c == '-' || c.is_ascii_digit())
            && serde_json::from_str::<serde::de::IgnoredAny>(word).is_ok();
        if is_number {
            let quoted = format!("\"{}\"", without_exponent(word).as_deref().unwrap_or(word));
            self.text.truncate(start);
            self.text.extend(quoted.bytes());
        }
    }
}

/// `1.5e3` as `1500`. Programs write such numbers unasked, and EDIFACT has them only in version 4.
fn without_exponent(number: &str) -> Option<String> {
    let (mantissa, exponent) = number.split_once(['e', 'E'])?;
    let exponent = exponent
        .parse::<i32>()
        .ok()
        .filter(|it| (-LARGEST_EXPONENT..=LARGEST_EXPONENT).contains(it))?;
    let (sign, mantissa) = mantissa.split_at(mantissa.starts_with('-').into());
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zeros = "0".repeat(exponent.unsigned_abs() as usize);
    let (digits, point) = match exponent < 0 {
        true => (format!("{zeros}{whole}{fraction}"), whole.len()),
        false => {
            let zeros = zeros.get(fraction.len()..).unwrap_or_default();
            (format!("{whole}{fraction}{zeros}"), whole.len() + exponent as usize)
        }
    };
    let (whole, fraction) = digits.split_at(point);
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    Some(format!("{sign}{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." }))
}

fn unreadable(cause: &str, line: u64) -> Stop {
    fault(Rule::InvalidValue, format!("this JSON cannot be read: {cause}"), line)
}

fn fault(rule: Rule, message: String, line: u64) -> Stop {
    Stop::Fault(
        Finding::new(rule, message).with_severity(Severity::Error).about("", "$").on_line(line),
    )
}
