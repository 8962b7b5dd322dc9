//! Judging headers by a profile that has come into force after them.

use super::constraints::Context;
use super::unprofiled::Unprofiled;
use super::{Checker, Level, Style, value};
use crate::finding::Finding;
use crate::spec::ProfileSpec;
use crate::spot::Spot;

impl Checker {
    /// Holds the open envelopes against the profile of a message's type, if nothing else has.
    pub(super) fn meet_profile(&mut self, spec: &'static ProfileSpec, faults: &mut Vec<Finding>) {
        let is_new = |it: &&Unprofiled| !it.met.iter().any(|met| std::ptr::eq(*met, spec));
        let Some(Unprofiled { syntax, .. }) = self.unprofiled.as_ref().filter(is_new) else {
            return;
        };
        if !self.envelope.is_open(Level::Interchange) {
            return;
        }
        let (first, style) = (faults.len(), Style { profile: Some(spec), ..self.style });
        faults.extend(value::check_advised_mark(syntax, &style));
        self.judge_header(Level::Interchange, spec, faults);
        self.judge_header(Level::Group, spec, faults);
        self.envelope.want_unique_references(Some(spec));
        // Headers that cost one message cost the next one, too.
        let mut judged = faults[first..].iter().filter_map(|it| it.clone().judged(&self.policy));
        if let Some(unprofiled) =
            self.unprofiled.as_mut().filter(|_| !judged.any(|it| it.is_error()))
        {
            unprofiled.met.push(spec);
        }
    }

    /// Applies the rules of `spec` to the header of an envelope, if that is open.
    pub(super) fn judge_header(
        &mut self,
        level: Level,
        spec: &'static ProfileSpec,
        faults: &mut Vec<Finding>,
    ) {
        let Some(header) = self.envelope.header_of(level) else { return };
        let style = Style { profile: Some(spec), ..self.style };
        let (tag, mut late) = (header.packed_tag, Vec::new());
        let (envelope, tally, policy) = (&self.envelope, &mut self.tally, &self.policy);
        let mut context = Context { envelope, tally, style: &style, policy };
        let defined = crate::service::segment(style.version, tag);
        context.count(spec.constraints_on(tag), header);
        context.check_segment(spec.constraints_on(tag), header, defined, 0, &mut late);
        faults.extend(late.into_iter().map(|mut fault| {
            if fault.spot.element.is_some_and(|it| Some(it) == header.password_element()) {
                fault.mask();
            }
            fault.at(Spot::default()).about(header.tag(), header.tag())
        }));
    }
}
