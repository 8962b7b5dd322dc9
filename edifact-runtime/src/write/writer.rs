//! Writing to anything that implements `io::Write`.

use std::io::{Read, Write};

use crate::envelope::{Counter, Envelopes, Wishes};
use crate::spec::Node;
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
/// A struct with paths may have values for the UNB and for a UNG. A message that differs in them from
/// the one before begins a new interchange or group. The references of further interchanges count up.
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
pub struct Writer<W> {
    pub(crate) out: W,
    pub(crate) composer: Composer,
    pub(crate) envelopes: Envelopes,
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

    /// As [`with_options`](Self::with_options), but the header is checked only with the first
    /// message. So it may leave empty what the messages have values for, such as the recipient.
    pub fn deferred(out: W, header: &impl Edifact, options: &WriteOptions) -> Result<Self, Error> {
        let given = Self::unchecked(out, options, |composer, buffer| {
            Sink::new(composer, buffer).any(header)
        })?;
        Ok(Self { composer: Composer::new(options), ..given })
    }

    fn begin(
        out: W,
        options: &WriteOptions,
        header: impl FnOnce(&mut Composer, &mut SegmentBuf),
    ) -> Result<Self, Error> {
        let mut writer = Self::unchecked(out, options, header)?;
        writer.composer.commit()?;
        Ok(Self { envelopes: writer.envelopes.begun(), ..writer })
    }

    fn unchecked(
        out: W,
        options: &WriteOptions,
        header: impl FnOnce(&mut Composer, &mut SegmentBuf),
    ) -> Result<Self, Error> {
        let (mut composer, mut buffer) = (Composer::new(options), SegmentBuf::default());
        header(&mut composer, &mut buffer);
        let header = composer.header(Scope::Interchange).map(SegmentBuf::from);
        let header =
            header.ok_or_else(|| Error::other("an interchange begins with a UNB or a UIB"))?;
        Ok(Self { out, composer, envelopes: Envelopes::new(header, options), buffer })
    }

    /// Takes the references from a counter, in place of the header's. Call it before the first
    /// message. All bytes are then held until [`finish`](Self::finish) has stored the last reference.
    pub fn counter(mut self, counter: Counter) -> Self {
        self.envelopes.count_with(counter);
        self
    }

    /// Writes a typed message, with its header and trailer.
    pub fn write_message(&mut self, message: &impl Message) -> Result<(), Error> {
        self.end_message()?;
        self.typed(|sink| message.write_message(sink))
    }

    /// Writes a message tree, with its trailer.
    ///
    /// A writer that was begun with the tree's own [UNB](Tree::header) also repeats its UNA and its
    /// UNG. With the default options, all that has not been changed is then written in the bytes
    /// that it was read from.
    pub fn write_tree(&mut self, tree: &Tree) -> Result<(), Error> {
        self.end_message()?;
        let is_repeated = self.envelopes.repeat(&mut self.composer, &tree.enclosures)?;
        self.attempt(|composer| tree.put(composer, is_repeated))
    }

    /// Writes a typed segment or segment group. As with [`write_segment`](Self::write_segment), a
    /// header opens a group or a message.
    pub fn write(&mut self, value: &impl Edifact) -> Result<(), Error> {
        if let node @ (Node::Segment(_) | Node::Group(_)) = node_of(value) {
            self.prepare(node.trigger().tag)?;
        }
        self.typed(|sink| sink.any(value))
    }

    /// Writes one untyped segment. A UNH or UIH opens a message and a UNG a group; a trailer is
    /// replaced by the right one. After an error, the open message is dropped as a whole.
    #[inline]
    pub fn write_segment<'s>(&mut self, segment: impl Into<Segment<'s>>) -> Result<(), Error> {
        let segment = segment.into();
        if matches!(segment.text().as_bytes(), [b'U', ..]) {
            if matches!(segment.tag(), "UNH" | "UIH" | "UNG") {
                self.end_message()?;
            }
            self.prepare(segment.tag())?;
        }
        self.attempt(|composer| composer.put(segment))
    }

    /// Opens the envelopes for a segment that the user gives.
    fn prepare(&mut self, tag: &str) -> Result<(), Error> {
        if self.composer.is_open(Scope::Message) {
            return Ok(());
        }
        match tag {
            "UNH" | "UIH" => self.envelopes.enclose(&mut self.composer, &Wishes::default()),
            "UNG" => self.end_group().and_then(|()| self.envelopes.ensure_open(&mut self.composer)),
            _ => self.envelopes.ensure_open(&mut self.composer),
        }
    }

    fn typed(&mut self, write: impl FnOnce(&mut Sink<'_>)) -> Result<(), Error> {
        let mut sink = Sink::new(&mut self.composer, &mut self.buffer).within(&mut self.envelopes);
        write(&mut sink);
        sink.failure.map_or(Ok(()), Err)?;
        self.attempt(|_| {})
    }

    /// Ends the open message, if there is one.
    pub fn end_message(&mut self) -> Result<(), Error> {
        self.attempt(|composer| composer.close(Scope::Message))
    }

    /// Ends the open message and group, if there are any.
    pub fn end_group(&mut self) -> Result<(), Error> {
        self.end_message()?;
        self.envelopes.end_group(&mut self.composer);
        self.attempt(|_| {})
    }

    /// Writes the object of the package that a UNO has opened, after any segments that go before
    /// it. [`end_package`](Self::end_package) then writes the UNP. This also writes the encrypted
    /// data after a USD.
    ///
    /// Between messages the octets are streamed, so after an error in the rest of their package,
    /// such as a wrong length, the interchange is broken for good.
    pub fn write_object(&mut self, object: impl Read) -> Result<(), Error> {
        self.attempt(|_| {})?;
        self.composer.stream_object(object, &mut self.envelopes.behind(&mut self.out)?)?;
        self.attempt(|_| {})
    }

    /// Ends the open package, if there is one.
    pub fn end_package(&mut self) -> Result<(), Error> {
        self.attempt(|composer| composer.close(Scope::Package))
    }

    /// The warnings and relaxed findings since the last call or error.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.envelopes.findings.drain(..).chain(self.composer.take_findings()).collect()
    }

    /// Passes on all that is complete, as a dialogue needs before it waits for an answer.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.attempt(|_| {})?;
        self.envelopes.pass_on(&mut self.composer, &mut self.out)?;
        Ok(self.out.flush()?)
    }

    /// Ends all that is open, flushes, and gives the output back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.end_package()?;
        self.end_group()?;
        self.envelopes.finish(&mut self.composer)?;
        self.flush()?;
        Ok(self.out)
    }

    #[inline]
    fn attempt(&mut self, write: impl FnOnce(&mut Composer)) -> Result<(), Error> {
        write(&mut self.composer);
        self.composer.commit()?;
        if self.composer.ready() + self.envelopes.ready() >= CHUNK {
            self.envelopes.pass_on(&mut self.composer, &mut self.out)?;
        }
        Ok(())
    }
}

fn node_of<T: Edifact>(_: &T) -> Node {
    T::NODE
}
