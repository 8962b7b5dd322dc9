//! Writing to anything that implements `io::Write`.

use std::io::{self, Read, Write};

use super::{Output, WriteOptions};
use crate::check::Level;
use crate::options::CHUNK;
use crate::segment::{Segment, Tag};
use crate::typed::{Edifact, Message, Sink};
use crate::{Error, Finding};

/// Writes one interchange, and checks it as it goes.
///
/// It numbers the messages, groups and packages that have no reference, and writes every trailer
/// itself. A message with an error leaves nothing of itself in the output, and writing can go on
/// with the next. Call [`finish`](Self::finish): a writer that is dropped loses what it still holds,
/// and leaves an interchange without its trailer, which no reader accepts.
///
/// ```
/// use edifact_runtime::{Header, SegmentBuf, Writer};
///
/// let mut writer = Writer::new(Vec::new(), &Header::new("ME", "YOU", "R1").prepared("20260102", "0304"))?;
/// writer.write_segment(&SegmentBuf::new("UNH").element("").composite(["ORDERS", "D", "96A", "UN"]))?;
/// writer.write_segment(&SegmentBuf::new("BGM").element("220").element("A+1"))?;
/// assert_eq!(
///     writer.finish()?,
///     b"UNB+UNOC:3+ME+YOU+260102:0304+R1'UNH+1+ORDERS:D:96A:UN'BGM+220+A?+1'UNT+3+1'UNZ+1+R1'"
/// );
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "an interchange is complete only after `finish`"]
pub struct Writer<W: Write> {
    out: W,
    output: Output,
    /// Part of something went out and the rest did not, so the interchange cannot be completed.
    is_broken: bool,
    /// An object has gone out before its package is complete, so that cannot be taken back.
    has_streamed: bool,
}

impl<W: Write> Writer<W> {
    /// Begins an interchange with a [`Header`](crate::Header), or any UNB or UIB.
    pub fn new(out: W, header: &impl Edifact) -> Result<Self, Error> {
        Self::with_options(out, header, &WriteOptions::new())
    }

    /// As [`new`](Self::new), with other options.
    pub fn with_options(
        out: W,
        header: &impl Edifact,
        options: &WriteOptions,
    ) -> Result<Self, Error> {
        Self::begin(out, options, |output| Sink::new(output).any(header))
    }

    /// Begins an interchange with an untyped UNB or UIB.
    pub fn with_segment<'s>(
        out: W,
        header: impl Into<Segment<'s>>,
        options: &WriteOptions,
    ) -> Result<Self, Error> {
        Self::begin(out, options, |output| output.put(header.into()))
    }

    fn begin(
        out: W,
        options: &WriteOptions,
        header: impl FnOnce(&mut Output),
    ) -> Result<Self, Error> {
        let mut output = Output::new(options);
        header(&mut output);
        if !output.is_open(Level::Interchange) {
            return Err(Error::other("an interchange begins with a UNB or a UIB"));
        }
        output.settle()?;
        Ok(Self { out, output, is_broken: false, has_streamed: false })
    }

    /// Writes a typed message, with its header and trailer.
    pub fn write_message(&mut self, message: &impl Message) -> Result<(), Error> {
        self.end_message()?;
        self.attempt(|output| message.write_message(&mut Sink::new(output)))
    }

    /// Writes a typed segment or segment group. As with [`write_segment`](Self::write_segment), a
    /// header opens a group or a message.
    pub fn write(&mut self, value: &impl Edifact) -> Result<(), Error> {
        self.attempt(|output| Sink::new(output).any(value))
    }

    /// Writes one untyped segment. A UNH or UIH opens a message and a UNG a group; a trailer is
    /// replaced by the right one. After an error, the open message is dropped as a whole.
    #[inline]
    pub fn write_segment<'s>(&mut self, segment: impl Into<Segment<'s>>) -> Result<(), Error> {
        let segment = segment.into();
        if matches!(segment.packed_tag, Tag::UNH | Tag::UIH | Tag::UNG) {
            self.end_message()?;
        }
        self.attempt(|output| output.put(segment))
    }

    /// Ends the open message, if there is one.
    pub fn end_message(&mut self) -> Result<(), Error> {
        self.attempt(|output| output.close(Level::Message))
    }

    /// Ends the open message and group, if there are any.
    pub fn end_group(&mut self) -> Result<(), Error> {
        self.end_message()?;
        self.attempt(|output| output.close(Level::Group))
    }

    /// Writes the object of the package that a UNO has opened, after any segments that go before
    /// it. [`end_package`](Self::end_package) then writes the UNP. This also writes the encrypted
    /// data after a USD.
    ///
    /// Between messages the octets are streamed, so after an error in the rest of their package,
    /// such as a wrong length, the interchange is broken for good.
    pub fn write_object(&mut self, mut object: impl Read) -> Result<(), Error> {
        self.attempt(|_| {})?;
        let stated = self
            .output
            .announced_octets()
            .ok_or_else(|| Error::other("an object follows a UNO or a USD, and none is open"))?;
        if self.output.is_open(Level::Message) {
            let mut octets = Vec::new();
            object.take(stated.saturating_add(1)).read_to_end(&mut octets)?;
            return self.attempt(|output| output.put_object(&octets));
        }
        self.is_broken = true;
        self.output.settled = self.output.bytes.len();
        self.pass_on()?;
        let length = io::copy(&mut (&mut object).take(stated), &mut self.out)?;
        let surplus = io::copy(&mut object.take(1), &mut io::sink())?;
        (self.is_broken, self.has_streamed) = (false, true);
        self.attempt(|output| output.count_object(length + surplus))
    }

    /// Ends the open package, if there is one.
    pub fn end_package(&mut self) -> Result<(), Error> {
        self.attempt(|output| output.close(Level::Package))
    }

    /// The warnings and relaxed findings since the last call or error.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.output.kept.take()
    }

    /// Passes on all that is complete, as a dialogue needs before it waits for an answer.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.attempt(|_| {})?;
        self.pass_on()?;
        Ok(self.out.flush()?)
    }

    /// Ends all that is open, flushes, and gives the output back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.end_package()?;
        self.end_group()?;
        self.attempt(|output| output.close(Level::Interchange))?;
        self.flush()?;
        Ok(self.out)
    }

    #[inline]
    fn attempt(&mut self, write: impl FnOnce(&mut Output)) -> Result<(), Error> {
        if self.is_broken {
            return Err(Error::other("an earlier failure has left this interchange incomplete"));
        }
        write(&mut self.output);
        self.output.settle().inspect_err(|_| self.is_broken = self.has_streamed)?;
        self.has_streamed = self.has_streamed && self.output.is_around_object();
        if self.output.settled >= CHUNK { Ok(self.pass_on()?) } else { Ok(()) }
    }

    fn pass_on(&mut self) -> io::Result<()> {
        let was_broken = std::mem::replace(&mut self.is_broken, true);
        self.output.pass_on(&mut self.out)?;
        self.is_broken = was_broken;
        Ok(())
    }
}
