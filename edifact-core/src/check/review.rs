//! What the profiles in force make of a finding: they may let it pass, or have names for its place.

use super::Checker;
use super::constraints::{View, Wording};
use crate::finding::{End, Finding};
use crate::rule::{Rule, Severity};
use crate::segment::Segment;

impl Checker {
    pub(super) fn view<'a>(&'a self, segment: Segment<'a>) -> View<'a> {
        View { segment, envelope: &self.envelope, tally: &self.tally, style: &self.style }
    }

    /// What the profiles call the current segment, and what it holds.
    pub(crate) fn wording(&self, segment: Segment<'_>) -> Wording {
        self.view(segment).wording(self.current.constraints)
    }

    /// A fault that has been [attributed](Self::attribute), in the words of the profiles, unless
    /// they let it pass.
    #[inline]
    pub(crate) fn review(&mut self, fault: Finding, segment: Segment<'_>) -> Option<Finding> {
        let has_rules = self.style.profile.is_some()
            || self.partners.is_some()
            || !self.current.constraints.is_empty();
        if has_rules { self.review_by_profiles(fault, segment) } else { Some(fault) }
    }

    #[inline(never)]
    fn review_by_profiles(&mut self, mut fault: Finding, segment: Segment<'_>) -> Option<Finding> {
        let (view, Some(subject)) = (self.view(segment), &fault.detail.subject) else {
            return Some(fault);
        };
        if fault.rule == Rule::Dependency && subject.tag.is_empty() {
            let group = subject.trail.last().and_then(|(entry, _)| entry.group);
            let is_excused = group.is_some_and(|group| view.excuses(group.constraints, &fault));
            return (!is_excused).then_some(fault);
        } else if !matches!(subject.end, End::Segment(_)) || subject.tag != segment.tag() {
            return Some(fault);
        } else if fault.rule == Rule::UnexpectedSegment {
            let open = self.walker.parents().iter().filter_map(|parent| parent.entry().group);
            let mut groups = open.chain(self.message.map(|message| &message.body));
            if groups.clone().any(|group| view.is_guest(group.constraints)) {
                let tag = segment.tag();
                let message = format!(
                    "the profile adds this {tag}, but the type was made without it and skips it"
                );
                fault.detail.sentence = message.into();
                return fault.with_severity(Severity::Warning).judged(&self.policy);
            }
            let is_excused = groups.any(|group| view.excuses(group.constraints, &fault));
            return (!is_excused).then_some(fault);
        } else if view.excuses(self.current.constraints, &fault) {
            return None;
        }
        view.wording(self.current.constraints).annotate(&mut fault);
        self.hold_back(fault, segment)
    }
}
