//! The interchange and the group that each message goes into.

mod counter;
mod sent;

use std::io::{self, Write};
use std::sync::Arc;

pub use counter::Counter;
pub(crate) use counter::successor;
pub(crate) use sent::{Enclosure, Recorder, Recording, Replay, Sent};

use edifact_core::internal;

use crate::spec::SegmentSpec;
use crate::{Composer, Error, Finding, Rule, Scope, Segment, SegmentBuf, WriteOptions, quoted};

/// The data element of the control reference, in the UNB.
const REFERENCE: usize = 4;

/// What a message has for the headers around it.
#[derive(Debug, Default)]
pub(crate) struct Wishes {
    /// Values for the UNB.
    pub(crate) interchange: Option<SegmentBuf>,
    /// Values for a UNG, and the message's identifier.
    pub(crate) group: Option<(SegmentBuf, [&'static str; 4])>,
}

/// Begins and ends interchanges and groups, as the messages differ in what they wish.
#[derive(Debug)]
pub(crate) struct Envelopes {
    options: WriteOptions,
    /// The header that the writer was given.
    given: SegmentBuf,
    /// The reference of the open interchange, where it is not the given one.
    reference: Option<String>,
    /// How many interchanges are complete.
    ended: u64,
    /// The header of the open interchange, with the given reference.
    header: Option<SegmentBuf>,
    /// The header of the open group, if that was opened here and not by the user.
    group: Option<SegmentBuf>,
    /// The messages of the open interchange are in such groups.
    has_groups: bool,
    /// The interchange and the group of an input that the open ones repeat.
    read: [Option<Arc<Enclosure>>; 2],
    counter: Option<Counter>,
    /// The bytes that go out before the composer's.
    held: Vec<u8>,
    /// The warnings on the interchanges that have ended.
    pub(crate) findings: Vec<Finding>,
}

impl Envelopes {
    pub(crate) fn new(given: SegmentBuf, options: &WriteOptions) -> Self {
        Self {
            options: options.clone(),
            given,
            reference: None,
            ended: 0,
            header: None,
            group: None,
            has_groups: false,
            read: [None, None],
            counter: None,
            held: Vec::new(),
            findings: Vec::new(),
        }
    }

    /// Takes note that the composer has been given the header already.
    pub(crate) fn begun(self) -> Self {
        Self { header: Some(self.given.clone()), ..self }
    }

    pub(crate) fn count_with(&mut self, counter: Counter) {
        (self.reference, self.header) = (Some(counter.reference().into()), None);
        self.counter = Some(counter);
    }

    /// Gets the composer ready for a message. The faults of new headers are among its findings.
    pub(crate) fn enclose(
        &mut self,
        composer: &mut Composer,
        wishes: &Wishes,
    ) -> Result<(), Error> {
        let has_wishes = wishes.interchange.is_some() || wishes.group.is_some();
        if !has_wishes && self.is_in(composer, &self.given, false) && self.group.is_none() {
            return Ok(());
        }
        let (mut header, mut warnings) = (self.given.clone(), Vec::new());
        if let Some(values) = &wishes.interchange {
            fill(&mut header, values.as_segment(), &mut warnings);
        }
        let group = wishes.group.as_ref();
        if let Some((own, (values, _))) = self.users_group(composer).zip(group) {
            fill(&mut own.into(), values.as_segment(), &mut warnings);
        }
        let group = group.map(|(values, identifier)| group_header(values, &header, *identifier));
        if !self.is_in(composer, &header, group.is_some()) {
            self.begin(composer, header, None)?;
        }
        if self.users_group(composer).is_none()
            && (group != self.group || !composer.is_open(Scope::Group))
        {
            self.open_group(composer, group, None)?;
        }
        warnings.into_iter().for_each(|warning| internal::add_alone(composer, warning));
        Ok(())
    }

    /// The same for a message that was read in these envelopes. Returns whether the writer was given
    /// that very header, and so repeats them.
    pub(crate) fn repeat(
        &mut self,
        composer: &mut Composer,
        read: &[Option<Arc<Enclosure>>; 2],
    ) -> Result<bool, Error> {
        let is_given = |it: &&Arc<Enclosure>| it.header() == self.given.as_segment();
        let Some(interchange) = read[0].as_ref().filter(is_given) else {
            return self.enclose(composer, &Wishes::default()).map(|()| false);
        };
        let is_unsettled = internal::is_fresh(composer) && self.read[0].is_none();
        if is_unsettled || !self.is_in(composer, &self.given, read[1].is_some()) {
            self.begin(
                composer,
                self.given.clone(),
                Some(interchange).filter(|_| internal::is_fresh(composer)),
            )?;
        }
        let is_open = composer.is_open(Scope::Group)
            && self.read[1].as_ref().zip(read[1].as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b));
        if self.users_group(composer).is_none() && !is_open {
            self.open_group(
                composer,
                read[1].as_ref().map(|it| it.header().into()),
                read[1].as_ref(),
            )?;
        }
        Ok(true)
    }

    /// Gets the composer ready for a segment that belongs to no message.
    pub(crate) fn ensure_open(&mut self, composer: &mut Composer) -> Result<(), Error> {
        if self.header.is_none() || !composer.is_open(Scope::Interchange) {
            self.begin(composer, self.given.clone(), None)?;
        }
        Ok(())
    }

    /// Ends the open group, whoever opened it.
    pub(crate) fn end_group(&mut self, composer: &mut Composer) {
        match self.read[1].take() {
            Some(read) => read.close(Scope::Group, composer),
            None => composer.close(Scope::Group),
        }
        self.group = None;
    }

    /// Ends the last interchange, and stores its reference.
    pub(crate) fn finish(&mut self, composer: &mut Composer) -> Result<(), Error> {
        // One that was begun only for a message that was refused is left out.
        if !(internal::is_fresh(composer) && self.ended > 0) {
            if internal::is_fresh(composer) {
                self.ensure_open(composer)?;
            }
            self.end(composer)?;
        }
        self.counter.take().map_or(Ok(()), |counter| counter.advance(self.ended))
    }

    /// Writes the bytes that are ready, unless they wait for the counter.
    pub(crate) fn pass_on(
        &mut self,
        composer: &mut Composer,
        mut out: &mut dyn Write,
    ) -> io::Result<()> {
        if self.counter.is_some() {
            return composer.pass_on(&mut self.held);
        }
        self.write_held(out)?;
        if self.ended > 0 && internal::is_fresh(composer) {
            Ok(())
        } else {
            composer.pass_on(&mut out)
        }
    }

    /// Where bytes go that the composer does not hold, such as those of an object.
    pub(crate) fn behind<'o>(
        &'o mut self,
        out: &'o mut dyn Write,
    ) -> io::Result<&'o mut dyn Write> {
        if self.counter.is_some() {
            return Ok(&mut self.held);
        }
        self.write_held(out).map(|()| out)
    }

    /// How many bytes are ready, apart from the composer's.
    pub(crate) fn ready(&self) -> usize {
        if self.counter.is_some() { 0 } else { self.held.len() }
    }

    /// Drops what has not gone out, and lets go of the counter, as nothing is to be sent.
    #[cfg(all(feature = "json", feature = "directories"))]
    pub(crate) fn abandon(&mut self) {
        (self.held, self.counter) = (Vec::new(), None);
    }

    fn write_held(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.held).map(|()| self.held.clear())
    }

    fn users_group<'c>(&self, composer: &'c Composer) -> Option<Segment<'c>> {
        composer.header(Scope::Group).filter(|_| self.group.is_none())
    }

    /// Whether the open interchange has this header, and can take a message in a group or in none.
    fn is_in(&self, composer: &Composer, header: &SegmentBuf, is_grouped: bool) -> bool {
        self.header.as_ref() == Some(header)
            && composer.is_open(Scope::Interchange)
            && (self.has_groups == is_grouped
                || internal::is_fresh(composer)
                || self.users_group(composer).is_some())
    }

    /// Begins the next interchange, or one in place of the open one if that is still empty.
    fn begin(
        &mut self,
        composer: &mut Composer,
        header: SegmentBuf,
        read: Option<&Arc<Enclosure>>,
    ) -> Result<(), Error> {
        let users_group = self.users_group(composer).map(SegmentBuf::from);
        if !internal::is_fresh(composer) {
            self.end(composer)?;
        }
        let mut own = header.clone();
        self.reference.iter().for_each(|reference| own.set(REFERENCE, 0, 0, reference));
        *composer = Composer::new(&match read {
            Some(read) => internal::with_characters_of(self.options.clone(), read.syntax()),
            None => self.options.clone(),
        });
        match read.filter(|_| self.reference.is_none()) {
            Some(read) => read.open(composer),
            None => composer.put(own.as_segment()),
        }
        (self.header, self.group, self.has_groups) = (Some(header), None, false);
        self.read = [read.cloned(), None];
        users_group.iter().for_each(|group| composer.put(group.as_segment()));
        Ok(())
    }

    fn end(&mut self, composer: &mut Composer) -> Result<(), Error> {
        let reference =
            composer.header(Scope::Interchange).map(|it| it.value(REFERENCE, 0).to_owned());
        self.end_group(composer);
        match self.read[0].take() {
            Some(read) => read.close(Scope::Interchange, composer),
            None => composer.close(Scope::Interchange),
        }
        composer.commit()?;
        composer.pass_on(&mut self.held)?;
        self.findings.extend(composer.take_findings());
        (self.reference, self.ended) = (reference.as_deref().map(successor), self.ended + 1);
        Ok(())
    }

    fn open_group(
        &mut self,
        composer: &mut Composer,
        header: Option<SegmentBuf>,
        read: Option<&Arc<Enclosure>>,
    ) -> Result<(), Error> {
        if composer.is_open(Scope::Group) {
            self.end_group(composer);
            composer.commit()?;
        }
        match (read, &header) {
            (Some(read), _) => read.open(composer),
            (_, header) => header.iter().for_each(|header| composer.put(header.as_segment())),
        }
        (self.has_groups, self.group, self.read[1]) = (header.is_some(), header, read.cloned());
        Ok(())
    }
}

/// Adds the `values` that a header lacks, and warns of those that it has otherwise.
fn fill(header: &mut SegmentBuf, values: Segment<'_>, warnings: &mut Vec<Finding>) {
    let tag = values.tag();
    for value in values.values().filter(|value| !value.is_empty()) {
        let (element, component, own) = (value.element(), value.component(), header.as_segment());
        let given = own.get(element, component).filter(|_| own.tag() == tag);
        if given.is_none() && own.tag() == "UNB" {
            header.set(element, 0, component, &value);
        } else if given != Some(value.as_str()) {
            let name = SegmentSpec::service(tag)
                .and_then(|it| it.element(element, component))
                .map_or("", |it| it.tag);
            let [wished, given] = [Some(value.as_str()), given].map(|text| match text {
                Some(_) if Some(element) == values.password_element() => {
                    "a password of its own".to_owned()
                }
                text => text.map_or("nothing".to_owned(), quoted),
            });
            let message = format!(
                "the message has {wished} for {tag}/{name}, but the writer has {given}, which is sent"
            );
            warnings.push(
                Finding::new(Rule::HeaderMismatch, message).about(tag, &format!("{tag}/{name}")),
            );
        }
    }
}

/// A UNG with these `values`, and for the rest those of the UNB and of the message. The composer
/// gives it its reference.
fn group_header(
    values: &SegmentBuf,
    unb: &SegmentBuf,
    [name, version, release, agency]: [&str; 4],
) -> SegmentBuf {
    let (mut header, unb) = (values.clone(), unb.as_segment());
    let mut rest = vec![(0, 0, name), (5, 0, agency), (6, 0, version), (6, 1, release)];
    // The two parties and the date have the same places in both.
    for element in (1..=3).filter(|it| values.as_segment().get(*it, 0).is_none()) {
        rest.extend([0, 1].map(|component| (element, component, unb.value(element, component))));
    }
    for (element, component, value) in rest {
        if header.as_segment().get(element, component).is_none() {
            header.set(element, 0, component, value);
        }
    }
    header
}
