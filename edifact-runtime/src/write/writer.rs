//! Writing to anything that implements `io::Write`.

use std::io::{Read, Write};

use crate::tree::Tree;
use crate::typed::{Edifact, Message, Sink};
use crate::{CHUNK, Composer, Error, Finding, Scope, Segment, SegmentBuf, WriteOptions};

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
    composer: Composer,
    /// Where typed segments are built.
    buffer: SegmentBuf,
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
        Self::begin(out, options, |composer, buffer| Sink::new(composer, buffer).any(header))
    }

    /// Begins an interchange with an untyped UNB or UIB.
    pub fn with_segment<'s>(
        out: W,
        header: impl Into<Segment<'s>>,
        options: &WriteOptions,
    ) -> Result<Self, Error> {
        Self::begin(out, options, |composer, _| composer.put(header.into()))
    }

    fn begin(
        out: W,
        options: &WriteOptions,
        header: impl FnOnce(&mut Composer, &mut SegmentBuf),
    ) -> Result<Self, Error> {
        let (mut composer, mut buffer) = (Composer::new(options), SegmentBuf::default());
        header(&mut composer, &mut buffer);
        if !composer.is_open(Scope::Interchange) {
            return Err(Error::other("an interchange begins with a UNB or a UIB"));
        }
        composer.commit()?;
        Ok(Self { out, composer, buffer })
    }

    /// Writes a typed message, with its header and trailer.
    pub fn write_message(&mut self, message: &impl Message) -> Result<(), Error> {
        self.end_message()?;
        self.attempt(|composer, buffer| message.write_message(&mut Sink::new(composer, buffer)))
    }

    /// Writes a message tree, with its trailer.
    pub fn write_tree(&mut self, tree: &Tree) -> Result<(), Error> {
        self.end_message()?;
        self.attempt(|composer, _| tree.put(composer))
    }

    /// Writes a typed segment or segment group. As with [`write_segment`](Self::write_segment), a
    /// header opens a group or a message.
    pub fn write(&mut self, value: &impl Edifact) -> Result<(), Error> {
        self.attempt(|composer, buffer| Sink::new(composer, buffer).any(value))
    }

    /// Writes one untyped segment. A UNH or UIH opens a message and a UNG a group; a trailer is
    /// replaced by the right one. After an error, the open message is dropped as a whole.
    #[inline]
    pub fn write_segment<'s>(&mut self, segment: impl Into<Segment<'s>>) -> Result<(), Error> {
        let segment = segment.into();
        if matches!(segment.text().as_bytes(), [b'U', ..])
            && matches!(segment.tag(), "UNH" | "UIH" | "UNG")
        {
            self.end_message()?;
        }
        self.attempt(|composer, _| composer.put(segment))
    }

    /// Ends the open message, if there is one.
    pub fn end_message(&mut self) -> Result<(), Error> {
        self.attempt(|composer, _| composer.close(Scope::Message))
    }

    /// Ends the open message and group, if there are any.
    pub fn end_group(&mut self) -> Result<(), Error> {
        self.end_message()?;
        self.attempt(|composer, _| composer.close(Scope::Group))
    }

    /// Writes the object of the package that a UNO has opened, after any segments that go before
    /// it. [`end_package`](Self::end_package) then writes the UNP. This also writes the encrypted
    /// data after a USD.
    ///
    /// Between messages the octets are streamed, so after an error in the rest of their package,
    /// such as a wrong length, the interchange is broken for good.
    pub fn write_object(&mut self, object: impl Read) -> Result<(), Error> {
        self.attempt(|_, _| {})?;
        self.composer.stream_object(object, &mut self.out)?;
        self.attempt(|_, _| {})
    }

    /// Ends the open package, if there is one.
    pub fn end_package(&mut self) -> Result<(), Error> {
        self.attempt(|composer, _| composer.close(Scope::Package))
    }

    /// The warnings and relaxed findings since the last call or error.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.composer.take_findings()
    }

    /// Passes on all that is complete, as a dialogue needs before it waits for an answer.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.attempt(|_, _| {})?;
        self.composer.pass_on(&mut self.out)?;
        Ok(self.out.flush()?)
    }

    /// Ends all that is open, flushes, and gives the output back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.end_package()?;
        self.end_group()?;
        self.attempt(|composer, _| composer.close(Scope::Interchange))?;
        self.flush()?;
        Ok(self.out)
    }

    #[inline]
    fn attempt(&mut self, write: impl FnOnce(&mut Composer, &mut SegmentBuf)) -> Result<(), Error> {
        write(&mut self.composer, &mut self.buffer);
        self.composer.commit()?;
        if self.composer.ready() >= CHUNK {
            self.composer.pass_on(&mut self.out)?;
        }
        Ok(())
    }
}
