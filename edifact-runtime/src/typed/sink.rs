//! From the fields of structs to the segments of a message.

use super::ValueWriter;
use crate::envelope::{Envelopes, Wishes};
use crate::spec::{MessageSpec, SegmentSpec};
use crate::{Composer, Error, Finding, Rule, Scope, SegmentBuf, Spot, quoted};

/// Takes segments in order. Their faults are gathered in the composer, and judged at the end.
#[derive(Debug)]
pub struct Sink<'a> {
    composer: &'a mut Composer,
    buffer: &'a mut SegmentBuf,
    /// Those of a writer, and why they could not take a message.
    envelopes: Option<&'a mut Envelopes>,
    pub(crate) failure: Option<Error>,
    /// The message that needs a header, unless its first segment is one.
    default_header: Option<&'static MessageSpec>,
    /// The first value that each occurrence of the current field must have.
    pub(super) qualifier: &'static str,
    /// The same, until the occurrence's first segment has come.
    pub(super) awaited: &'static str,
}

impl<'a> Sink<'a> {
    pub(crate) fn new(composer: &'a mut Composer, buffer: &'a mut SegmentBuf) -> Self {
        let (envelopes, failure, default_header) = (None, None, None);
        Self { composer, buffer, envelopes, failure, default_header, qualifier: "", awaited: "" }
    }

    pub(crate) fn within(self, envelopes: &'a mut Envelopes) -> Self {
        Self { envelopes: Some(envelopes), ..self }
    }

    /// Opens the interchange and the group for a message. Returns whether it can be written.
    pub(crate) fn enclose(&mut self, wishes: &Wishes) -> bool {
        self.failure =
            self.envelopes.as_mut().and_then(|it| it.enclose(self.composer, wishes).err());
        self.failure.is_none()
    }

    pub(crate) fn composer(&mut self) -> &mut Composer {
        self.composer
    }

    pub fn message(&mut self, spec: &'static MessageSpec, write: &dyn Fn(&mut Self)) {
        if !self.enclose(&Wishes::default()) {
            return;
        }
        self.composer.expect(Some(spec));
        self.default_header = Some(spec);
        write(self);
        self.open_message("");
        self.composer.close(Scope::Message);
        self.composer.expect(None);
    }

    /// Writes the header of a message whose struct has no field for it.
    #[inline(never)]
    fn open_message(&mut self, next: &str) {
        if let Some(spec) = self.default_header.take()
            && !matches!(next, "UNH" | "UIH")
        {
            self.composer.put(header_segment(spec).as_segment());
        }
    }

    pub fn segment(&mut self, spec: &'static SegmentSpec, write: &dyn Fn(&mut ValueWriter<'_>)) {
        if self.default_header.is_some() {
            self.open_message(spec.tag);
        }
        let mut writer = ValueWriter::new(self.buffer, spec, self.composer.decimal_mark());
        write(&mut writer);
        if let Some(fault) = writer.finish() {
            self.composer.add(*fault);
        }
        if !self.awaited.is_empty() {
            self.check_qualifier();
        }
        self.composer.put_as(self.buffer.as_segment(), spec);
    }

    #[inline(never)]
    fn check_qualifier(&mut self) {
        let (given, awaited) =
            (self.buffer.as_segment().value(0, 0), std::mem::take(&mut self.awaited));
        if given != awaited {
            let message =
                format!("the qualifier is {}, but its field is for {awaited}", quoted(given));
            self.composer.add(Finding::new(Rule::InvalidValue, message).at(Spot::component(0, 0)));
        }
    }

    pub fn qualified(&mut self, qualifier: &'static str) -> &mut Self {
        self.qualifier = qualifier;
        self
    }
}

/// A header that names the message, with its reference left to the writer.
pub(crate) fn header_segment(spec: &MessageSpec) -> SegmentBuf {
    let [name, version, release, agency] = spec.identifier;
    match spec.body.entries[0].trigger.tag {
        "UIH" => SegmentBuf::new("UIH").composite([name, version, release, "", agency]),
        _ => SegmentBuf::new("UNH").element("").composite(spec.identifier),
    }
}
