//! The one checker. Reading and writing, typed or not, all put their segments through it.
//!
//! A segment is first *placed*, in the envelope and then in its message, which tells its spec.
//! Then its values are checked against that. Both are first tried by a compiled [plan], which
//! passes what is surely right. All else goes to the plain checker, which words the findings.

mod anti_collision;
mod catalog;
mod constraints;
mod current;
mod earlier_headers;
mod envelope;
mod nesting;
mod partners;
mod parts;
mod patterns;
mod plan;
mod repeats;
mod review;
mod secured;
mod security;
mod segment;
mod unprofiled;
mod value;
mod values;
mod walker;

use catalog::Catalog;
use constraints::Tally;
pub use constraints::Wording;
use current::Current;
pub(crate) use envelope::{Envelope, Level, Progress, Region};
use nesting::Nesting;
use plan::Runner;
pub(crate) use plan::{Values, Verdict};
pub(crate) use repeats::RepeatedCodes;
use security::Security;
use unprofiled::Unprofiled;
pub(crate) use value::Style;
pub use walker::Occurrence;
use walker::Walker;

use crate::finding::{End, Finding, Subject, Trail};
use crate::policy::Policy;
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spec::{GroupSpec, MessageSpec, ProfileSpec};
use crate::split::NeedInput;
use crate::spot::Spot;
use crate::syntax::{Syntax, Version};
use crate::tag::Tag;
use crate::{ReadOptions, service};

#[derive(Clone, Debug)]
pub(crate) struct Checker {
    pub(crate) envelope: Envelope,
    pub(crate) walker: Walker,
    pub(crate) catalog: Catalog,
    /// The spec of the open message, if its body is being checked.
    pub(crate) message: Option<&'static MessageSpec>,
    pub(crate) current: Current,
    pub(crate) style: Style,
    /// Without these, every unknown code is reported.
    pub(crate) repeats: Option<RepeatedCodes>,
    runner: Runner,
    policy: Policy,
    tally: Tally,
    /// Where there are several profiles, or one that is not for every message.
    partners: Option<Box<partners::Partners>>,
    unprofiled: Option<Unprofiled>,
    anti_collision: anti_collision::Pairs,
    nesting: Nesting,
    security: Security,
    /// There is no envelope: only segments of one type, or of one group.
    is_fragment: bool,
    has_warned_of_version: bool,
}

impl Checker {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        let catalog = Catalog::new(options);
        let style = Style::new(&Syntax::bare(Version::Four), catalog.profile());
        Self {
            envelope: Envelope::default(),
            walker: Walker::default(),
            catalog,
            message: None,
            current: Current::default(),
            style,
            repeats: None,
            runner: Runner::new(&style, !options.is_plain),
            policy: options.policy.clone(),
            tally: Tally::new(options.ledger.clone()),
            partners: partners::Partners::of(options.profile.as_ref()),
            unprofiled: None,
            anti_collision: anti_collision::Pairs::default(),
            nesting: Nesting::default(),
            security: Security::default(),
            is_fragment: false,
            has_warned_of_version: false,
        }
    }

    /// Expects nothing but the entries of `root`.
    pub(crate) fn expect_fragment(&mut self, root: &'static GroupSpec) {
        self.is_fragment = true;
        self.walker.open(root, &mut self.tally);
    }

    /// Ends what is open, and starts afresh with the syntax of the header that comes next.
    pub(crate) fn open(&mut self, syntax: &Syntax, faults: &mut Vec<Finding>) {
        if !self.is_fragment {
            self.close(false, faults);
        }
        self.reset_partners(syntax);
        let has_profile = self.catalog.profile().is_some() || self.partners.is_some();
        self.unprofiled = (!has_profile).then(|| Unprofiled::new(*syntax));
        self.envelope.reset(syntax, self.catalog.profile());
        self.security.reset(Level::Interchange);
        self.set_style(Style::new(syntax, self.catalog.profile()));
        faults.extend(value::check_advised_mark(syntax, &self.style));
        self.has_warned_of_version = false;
    }

    fn set_style(&mut self, style: Style) {
        self.style = style;
        self.runner.set_style(&style);
    }

    /// Reports the trailers that never came, unless the input is known to be cut.
    pub(crate) fn close(&mut self, is_cut: bool, faults: &mut Vec<Finding>) {
        if self.is_fragment && !is_cut {
            let (walker, mut context) = self.parts();
            walker.close(&mut context, faults);
        }
        self.envelope.close(Level::Interchange, if is_cut { None } else { Some(faults) });
        self.leave_message();
        self.current = Current::default();
    }

    /// Forgets the open message.
    pub(crate) fn leave_message(&mut self) {
        self.walker.abandon();
        self.runner.stop();
        self.message = None;
    }

    /// Goes back to a point outside any message.
    pub(crate) fn roll_back(&mut self, progress: Progress) {
        self.leave_message();
        self.security.reset(Level::Message);
        self.tally.forget_message();
        (self.envelope.progress, self.current.region) = (progress, Region::Outside);
    }

    /// Takes note of a segment that could not be read, and so leaves counts in doubt.
    pub(crate) fn pass_damaged(&mut self) {
        let region = if self.is_fragment { Region::Aside } else { self.envelope.pass_damaged() };
        self.current = Current::unplaced(region);
        self.runner.stop();
    }

    /// Places any segment. Where that is in doubt, the tag of the `next` one decides; if that is
    /// not known yet, nothing has changed.
    pub(crate) fn place(
        &mut self,
        segment: Segment<'_>,
        next: impl FnOnce() -> Result<Tag, NeedInput>,
        faults: &mut Vec<Finding>,
    ) -> Result<(), NeedInput> {
        let tag = segment.packed_tag;
        self.runner.stop();
        let is_secured = tag.is_security() && !self.is_fragment && !self.has_own_security();
        if is_secured
            && self.style.version.has_security()
            && self.security.expects(tag, &self.envelope)
        {
            self.take_security(segment, faults);
            return Ok(());
        }
        let is_body = self.is_fragment || !envelope::is_structural(tag);
        let mut step = if is_body { self.walker.find(segment) } else { None };
        if let Some(doubtful) = step.filter(|step| step.skips_mandatory) {
            let next = next()?;
            step = step.filter(|_| !self.walker.is_likelier_misplaced(doubtful, next));
        }
        self.current = Current::unplaced(self.current.region);
        if is_secured && step.is_none() {
            faults.push(security::misplaced(segment, self.style.version.has_security()));
            self.stand_aside(Tag::INVALID);
            return Ok(());
        } else if tag.is_security() || self.security.is_in_use() {
            self.follow_security(segment, step.is_some(), faults);
        }
        if self.partners.is_some() && !is_body {
            self.choose_partners(segment, faults);
        }
        self.current.region =
            if self.is_fragment { Region::Body } else { self.envelope.pass(segment, faults) };
        match self.current.region {
            Region::Header => self.open_message(segment, faults),
            Region::Trailer => self.close_message(segment, faults),
            Region::Outside => self.leave_message(),
            Region::Body | Region::Aside => match step {
                Some(step) => {
                    self.current.region = Region::Body;
                    self.take_step(step, faults);
                }
                None if self.current.region == Region::Body && self.walker.is_open() => {
                    faults.push(self.walker.unexpected(segment))
                }
                None => {}
            },
        }
        let parent = self.walker.parents().last().filter(|_| self.current.is_placed);
        let group = parent.and_then(|parent| Some(parent.entry().group?.number));
        self.anti_collision.check(
            segment,
            self.current.region,
            self.message.is_some() || self.is_fragment,
            group,
            faults,
        );
        self.nesting.check(segment, self.style.version, self.current.region, faults);
        // A header that stands alone still names its own version.
        if tag.is_service()
            && (!self.is_fragment
                || (tag == Tag::UNB
                    && self.current.is_placed
                    && self.style.version != Version::Unknown))
        {
            self.choose_service_spec(segment, faults);
        }
        if self.is_in_body() {
            self.runner.resume(&self.walker);
        }
        Ok(())
    }

    #[inline]
    fn parts(&mut self) -> (&mut Walker, constraints::Context<'_>) {
        (
            &mut self.walker,
            constraints::Context {
                envelope: &self.envelope,
                tally: &mut self.tally,
                style: &self.style,
                policy: &self.policy,
            },
        )
    }

    #[inline]
    fn take_step(&mut self, step: walker::Step, faults: &mut Vec<Finding>) {
        let (walker, mut context) = self.parts();
        let entry = walker.take(step, &mut context, faults);
        self.current = Current::placed(self.current.region, entry);
    }

    fn open_message(&mut self, header: Segment<'_>, faults: &mut Vec<Finding>) {
        self.leave_message();
        self.tally.open_message();
        self.message = self.catalog.find(header.message_identifier(), faults);
        let profile = self.catalog.profile().or(self.message.and_then(|message| message.profile));
        if let Some(spec) = profile {
            self.meet_profile(spec, faults);
        }
        self.set_style(Style { profile, ..self.style });
        if let Some(message) = self.message {
            self.walker.open(&message.body, &mut self.tally);
            if matches!(message.body.entries[0].tag, Tag::UNH | Tag::UIH) {
                self.take_step(walker::Step::FIRST, faults);
            }
        }
    }

    fn close_message(&mut self, trailer: Segment<'_>, faults: &mut Vec<Finding>) {
        // An empty message is one fault, not one for each segment that it lacks.
        if faults.iter().any(|fault| fault.rule == Rule::EmptyEnvelope) {
            self.walker.abandon();
        }
        if let Some(step) = self.walker.find(trailer) {
            self.take_step(step, faults);
        }
        let (walker, mut context) = self.parts();
        walker.close(&mut context, faults);
    }

    /// Service segments are checked as the interchange's version defines them.
    fn choose_service_spec(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        let (tag, mut version) = (segment.packed_tag, self.style.version);
        let release = match tag {
            Tag::UNH => [(1, 1), (1, 2)],
            _ => [(6, 0), (6, 1)],
        };
        let is_numeric = |(element, component)| {
            segment.value(element, component).bytes().all(|byte| byte.is_ascii_digit())
        };
        if version == Version::One
            && matches!(tag, Tag::UNH | Tag::UNG)
            && !release.into_iter().all(is_numeric)
        {
            version = Version::Two;
            if !std::mem::replace(&mut self.has_warned_of_version, true) {
                let message = "letters in a message's version or release came with syntax version 2, but the UNB names 1; checking this as version 2";
                faults.push(
                    Finding::new(Rule::VersionMismatch, message).at(Spot::element(release[0].0)),
                );
            }
        }
        if envelope::is_structural(tag) {
            let is_typed = self.is_fragment || !self.catalog.expected.is_empty();
            if let Some(own) = self.current.spec.take().filter(|_| is_typed)
                && let Some(defined) = service::segment(version, tag)
            {
                faults.extend(segment::beyond_type(segment, own, defined));
            }
            self.current.constraints =
                self.style.profile.map_or(&[], |profile: &ProfileSpec| profile.constraints_on(tag));
        }
        let is_unplaced_body = self.current.region == Region::Body
            && self.walker.is_open()
            && !envelope::is_structural(tag);
        if self.current.spec.is_none() && !is_unplaced_body {
            self.current.spec = service::segment(version, tag);
        }
    }

    /// Gives a fault in the current segment its tag and path.
    pub(crate) fn attribute(&self, fault: &mut Finding, segment: Segment<'_>) {
        if fault.detail.subject.is_some() || segment.packed_tag == Tag::INVALID {
            return;
        }
        if let (None, Some(span)) = (fault.spot.element, &fault.detail.span) {
            fault.spot = segment.spot_at(span.start);
        }
        if fault.spot.element.is_some() && fault.spot.element == segment.password_element() {
            fault.mask();
        }
        let item = self
            .current
            .spec
            .zip(fault.spot.element)
            .and_then(|(spec, element)| spec.item(element));
        if item.is_some_and(|item| item.composite.is_none()) && fault.spot.component == Some(0) {
            fault.spot.component = None;
        }
        let trail = if self.current.is_placed { self.walker.trail() } else { Trail::new() };
        let (tag, end) = (segment.tag().into(), End::Segment(item));
        fault.detail.subject = Some(Subject { tag, trail, end });
    }
}
