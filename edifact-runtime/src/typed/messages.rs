//! The iterators over the typed messages of an input.

use std::io::Read;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use super::entries::read_detached;
use super::feed::{Feed, passed_over};
use super::{Divisible, Edifact, Message, Source};
use crate::service::v4::{Uib, Unb, Ung};
use crate::spec::MessageSpec;
use crate::{Error, Finding, Reader, Rule, Scope, Step};

/// The headers around a message. Those of every syntax version are held in version 4's types.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Envelope {
    /// The header of a batch interchange.
    pub unb: Option<Unb>,
    /// The header of an interactive interchange.
    pub uib: Option<Uib>,
    /// The header of the group, if there is one.
    pub ung: Option<Ung>,
}

/// A message with its envelope and its warnings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received<M> {
    /// The headers around it.
    pub envelope: Envelope,
    /// The message.
    pub message: M,
    /// The warnings and relaxed findings since the message before it.
    pub findings: Vec<Finding>,
}

impl<R: Read> Reader<R> {
    /// Reads and checks each message as an `M`.
    ///
    /// A faulty message, one of another type, and a fault in the envelope each give one `Err`, and
    /// reading goes on after it. It stops only after a failure of the input itself, or of a profile.
    pub fn messages<M: Message>(self) -> Messages<R, M> {
        Messages { inner: Stream::new(self, M::SPECS), message: PhantomData }
    }

    /// Reads each message of type `M` one top-level segment or group at a time, in constant memory.
    ///
    /// A message ends with the part `End`, or else with an `Err`. Until then, its parts may yet
    /// turn out to belong to a faulty message.
    pub fn parts<M: Divisible>(self) -> Parts<R, M> {
        Parts {
            inner: Stream::new(self, M::SPECS),
            state: PartState::Between,
            message: PhantomData,
        }
    }
}

/// What the iterators share: the way from one message to the next.
#[derive(Debug)]
struct Stream<R> {
    reader: Reader<R>,
    envelope: Envelope,
    is_done: bool,
}

impl<R: Read> Stream<R> {
    fn new(mut reader: Reader<R>, specs: &[&'static MessageSpec]) -> Self {
        reader.parser().expect(specs);
        Self { reader, envelope: Envelope::default(), is_done: false }
    }

    /// Enters the next message.
    fn next_header(&mut self) -> Option<Result<(), Error>> {
        let mut has_findings = false;
        while !self.is_done {
            match self.reader.next_step() {
                Ok(Some(Step::Enter(Scope::Message, _))) => return Some(Ok(())),
                Ok(Some(Step::Enter(Scope::Interchange, _))) => self.envelope = Envelope::default(),
                Ok(Some(Step::Leave(Scope::Group))) => self.envelope.ung = None,
                Ok(Some(Step::Segment(segment, place))) => match segment.tag() {
                    _ if place.is_damaged() => {}
                    "UNB" => self.envelope.unb = read_detached(segment),
                    "UIB" => self.envelope.uib = read_detached(segment),
                    "UNG" => self.envelope.ung = read_detached(segment),
                    _ if has_findings || place.closes().is_some() || place.spec().is_none() => {}
                    _ => {
                        let warning = passed_over(segment);
                        self.reader.kept.extend(self.reader.parser.raise(warning));
                    }
                },
                Ok(Some(Step::Finding(finding))) => {
                    has_findings = true;
                    self.reader.kept.push(finding);
                }
                Ok(step) => self.is_done = step.is_none(),
                Err(error) => {
                    self.is_done = true;
                    return Some(Err(error));
                }
            }
            if !self.reader.parser.has_steps() {
                has_findings = false;
                if self.reader.kept.has_error() {
                    return Some(Err(Error::of_findings(self.reader.kept.take())));
                }
            }
        }
        None
    }

    /// Which of the expected types the current message has.
    fn which(&self) -> Option<usize> {
        self.reader.parser.expected_index()
    }

    /// Starts at the message's header, or else goes on at the current segment.
    fn source(&mut self, is_at_start: bool) -> Source<'_> {
        let Reader { input, parser, kept, .. } = &mut self.reader;
        let mut source = Source::new(Feed::new(parser, input, kept));
        if is_at_start {
            source.advance()
        } else {
            source.resume()
        }
        source
    }

    fn watch<T>(&mut self, outcome: Result<T, Error>) -> Result<T, Error> {
        self.is_done |= outcome.as_ref().is_err_and(|error| error.io().is_some());
        outcome
    }

    fn next<T>(
        &mut self,
        read: impl Fn(usize, &mut Source<'_>) -> Option<T>,
    ) -> Option<Result<T, Error>> {
        loop {
            if let Err(error) = self.next_header()? {
                return Some(Err(error));
            }
            let (which, mut source) = (self.which(), self.source(true));
            // A message of another type is skipped, if that is not an error.
            let value = which.map_or(Some(None), |which| read(which, &mut source).map(Some));
            let outcome = source.finish(value);
            if let Some(outcome) = self.watch(outcome).transpose() {
                return Some(outcome);
            }
        }
    }
}

/// The iterator of [`Reader::messages`].
#[derive(Debug)]
pub struct Messages<R, M> {
    inner: Stream<R>,
    message: PhantomData<fn() -> M>,
}

impl<R: Read, M: Message> Messages<R, M> {
    /// Gives each message with its envelope and its warnings.
    pub fn with_envelopes(self) -> ReceivedMessages<R, M> {
        ReceivedMessages(self)
    }

    /// The warnings and relaxed findings that have come since the last call or error.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.inner.reader.take_findings()
    }
}

impl<R: Read, M: Message> Iterator for Messages<R, M> {
    type Item = Result<M, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.inner.next(M::read_message)
    }
}

/// The iterator of [`Messages::with_envelopes`].
#[derive(Debug)]
pub struct ReceivedMessages<R, M>(Messages<R, M>);

impl<R: Read, M: Message> ReceivedMessages<R, M> {
    /// The warnings that came after the last message.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.0.take_findings()
    }
}

impl<R: Read, M: Message> Iterator for ReceivedMessages<R, M> {
    type Item = Result<Received<M>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let message = self.0.next()?;
        Some(message.map(|message| Received {
            envelope: self.0.inner.envelope.clone(),
            message,
            findings: self.take_findings(),
        }))
    }
}

/// The iterator of [`Reader::parts`].
#[derive(Debug)]
pub struct Parts<R, M> {
    inner: Stream<R>,
    state: PartState,
    message: PhantomData<fn() -> M>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum PartState {
    Between,
    Within,
    /// The last part has been given, and the message was sound.
    Ended,
}

impl<R: Read, M: Divisible> Parts<R, M> {
    /// The headers around the current message.
    pub fn envelope(&self) -> &Envelope {
        &self.inner.envelope
    }

    /// The warnings and relaxed findings that have come since the last call or error.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.inner.reader.take_findings()
    }
}

impl<R: Read, M: Divisible> Iterator for Parts<R, M> {
    type Item = Result<M::Part, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let state = std::mem::replace(&mut self.state, PartState::Between);
            match state {
                PartState::Ended => return Some(Ok(M::END)),
                PartState::Within => {}
                PartState::Between => {
                    if let Err(error) = self.inner.next_header()? {
                        return Some(Err(error));
                    }
                }
            }
            let (is_wanted, mut source) =
                (self.inner.which().is_some(), self.inner.source(state == PartState::Between));
            let part = source.next_part().and_then(|entry| M::read_part(entry, &mut source));
            if source.has_more() {
                self.state = PartState::Within;
            } else {
                let outcome = source.finish(Some(()));
                if let Err(error) = self.inner.watch(outcome) {
                    return Some(Err(error));
                }
                self.state = if is_wanted { PartState::Ended } else { PartState::Between };
            }
            if let Some(part) = part {
                return Some(Ok(part));
            }
        }
    }
}

/// The message of an input that must hold exactly one.
pub(super) fn read_only_one<T: Edifact>(
    reader: Reader<&[u8]>,
    spec: &'static MessageSpec,
) -> Result<(T, Vec<Finding>), Error> {
    let mut stream = Stream::new(
        reader,
        if T::RELEASES.is_empty() { std::slice::from_ref(&spec) } else { T::RELEASES },
    );
    let message = stream
        .next(|_, source| T::read(source))
        .ok_or_else(|| Error::other("the text holds no message"))??;
    if stream.next_header().transpose()?.is_some() {
        let fault = Finding::new(
            Rule::TooManySegments,
            "a second message begins here; read several with `Reader::messages`",
        );
        let finding = stream.reader.parser.raise(fault).filter(Finding::is_error);
        finding.map_or(Ok(()), |finding| Err(Error::of_findings(vec![finding])))?;
    }
    Ok((message, stream.reader.take_findings()))
}

impl<R: Read, M: Message> FusedIterator for Messages<R, M> {}
impl<R: Read, M: Message> FusedIterator for ReceivedMessages<R, M> {}
impl<R: Read, M: Divisible> FusedIterator for Parts<R, M> {}
