//! Running a profile's constraints.

mod asides;
mod breach;
mod exact;
mod foresight;
mod tally;

pub use asides::Wording;
pub(super) use exact::{Exact, allows};
pub(super) use tally::Tally;

use super::Envelope;
use super::value::Style;
use crate::finding::Finding;
use crate::policy::Policy;
use crate::rule::{Rule, Severity};
use crate::segment::{Segment, SegmentBuf, ValueRef};
use crate::spec::{Constraint, Demand, SegmentSpec, Target, Test};
use crate::spot::Spot;
use crate::tag::Tag;

/// What constraints can see besides their own segment.
pub(super) struct Context<'a> {
    pub(super) envelope: &'a Envelope,
    pub(super) tally: &'a mut Tally,
    pub(super) style: &'a Style,
    pub(super) policy: &'a Policy,
}

/// A segment, and all that tests can ask of what came before it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) segment: Segment<'a>,
    pub(super) envelope: &'a Envelope,
    pub(super) tally: &'a Tally,
    pub(super) style: &'a Style,
}

impl<'a> View<'a> {
    pub(super) fn passes(&self, tests: &[Test]) -> bool {
        tests.iter().all(|test| match *test {
            Test::Counted(counter, negated) => (self.tally.get(counter) > 0) != negated,
            Test::Value(target, codes, negated) => has(self.segment, target, codes) != negated,
            Test::TypesDiffer => self.envelope.is_first_of_other_type(),
            Test::Any(choices, negated) => {
                choices.iter().any(|tests| self.passes(tests)) != negated
            }
            Test::Header("UNA", _, _, negated) => self.envelope.has_advice != negated,
            Test::Compare("", ..) => holds_in(Some(self.segment), test),
            Test::Header(tag, ..) | Test::Compare(tag, ..) => holds_in(self.header(tag), test),
        })
    }

    fn header(&self, tag: &str) -> Option<Segment<'a>> {
        let tag = Tag::new(tag.as_bytes());
        let own = self.envelope.header_closed_by(self.segment.packed_tag);
        self.envelope.header(tag).or(own.filter(|own| own.packed_tag == tag))
    }

    /// Visits each demand whose tests hold, with the name of its profile if it has its own.
    fn each(
        &self,
        constraints: &'static [Constraint],
        author: &'static str,
        visit: &mut impl FnMut(&View<'_>, &'static Constraint, &'static str),
    ) {
        for constraint in constraints {
            let author = if constraint.author.is_empty() { author } else { constraint.author };
            if matches!(constraint.demand, Demand::Count(_) | Demand::Counts(_) | Demand::Asides(_))
                || !self.passes(constraint.tests)
            {
                continue;
            }
            let chosen = chosen_repeats(self.segment, constraint.tests);
            let view = View {
                segment: chosen.as_ref().map_or(self.segment, SegmentBuf::as_segment),
                ..*self
            };
            match constraint.demand {
                Demand::Within(inner) => view.each(inner, author, visit),
                _ => visit(&view, constraint, author),
            }
        }
    }
}

/// A code in a composite that repeats also chooses among the repeats. This is the segment with the
/// others left empty, if there are any.
fn chosen_repeats(segment: Segment<'_>, tests: &[Test]) -> Option<SegmentBuf> {
    let is_other = |spot: Spot| {
        tests.iter().any(|test| match *test {
            Test::Value(target @ Target { component: Some(_), .. }, codes @ [_, ..], false) => {
                let matching =
                    || values_at(segment, target).filter(|it| codes.contains(&it.as_str()));
                let mut own = matching().filter(|it| Some(it.element()) == spot.element).peekable();
                own.peek().is_some() && own.all(|it| it.occurrence() != spot.occurrence)
            }
            _ => false,
        })
    };
    (!tests.is_empty() && segment.has_repeats()).then(|| {
        let mut chosen = SegmentBuf::default();
        chosen.rebuild(segment, [""; 0], |spot, _| is_other(spot).then(String::new));
        chosen
    })
}

impl Context<'_> {
    #[inline]
    pub(super) fn view<'a>(&'a self, segment: Segment<'a>) -> View<'a> {
        View { segment, envelope: self.envelope, tally: self.tally, style: self.style }
    }

    /// Takes note of a segment for the constraints that are judged with it or after it.
    pub(super) fn count(&mut self, constraints: &[Constraint], segment: Segment<'_>) {
        self.tally.next_segment();
        self.count_within(constraints, segment);
    }

    fn count_within(&mut self, constraints: &[Constraint], segment: Segment<'_>) {
        use Demand::{Add, Claim, Count, Counts, Remember};
        for constraint in constraints {
            let counts = matches!(
                constraint.demand,
                Count(_) | Counts(_) | Add(_) | Claim(_) | Remember(..)
            );
            if !(counts && self.view(segment).passes(constraint.tests)) {
                continue;
            }
            let chosen = chosen_repeats(segment, constraint.tests);
            let segment = chosen.as_ref().map_or(segment, SegmentBuf::as_segment);
            match constraint.demand {
                Count(counter) => self.tally.count(counter),
                Counts(inner) => self.count_within(inner, segment),
                _ => values_at(segment, constraint.target)
                    .for_each(|it| self.tally.take(&constraint.demand, &it, it.spot())),
            }
        }
    }

    /// Checks a segment, whose own faults are those from `first` on.
    #[inline(never)]
    pub(super) fn check_segment(
        &self,
        constraints: &'static [Constraint],
        segment: Segment<'_>,
        spec: Option<&SegmentSpec>,
        first: usize,
        faults: &mut Vec<Finding>,
    ) {
        let view = self.view(segment);
        view.each(constraints, "", &mut |own, constraint, author| {
            if faults.len() > first {
                settle_codes(constraint, own.segment, first, faults);
                settle_length(constraint, first, faults);
            }
            own.breaches(constraint, author, spec, &mut |mut fault| {
                fault.detail.breach = Some((&constraint.demand, fault.spot));
                // A fault that is let pass must not hide another.
                let is_error = |earlier: &Finding| {
                    earlier.severity == Severity::Error
                        && self.policy.judge(earlier.rule, earlier.severity)
                            == Some(Severity::Error)
                };
                let is_reported = |earlier: &Finding| {
                    fault.spot.element.is_some()
                        && earlier.spot.overlaps(fault.spot)
                        && (is_error(earlier) || earlier.rule == fault.rule)
                        && !view.excuses(constraints, earlier)
                };
                if !faults.iter().any(is_reported) {
                    faults.push(fault);
                }
            });
        });
        faults.extract_if(first.., |fault| view.excuses(constraints, fault)).for_each(drop);
    }

    /// Checks an occurrence of a group as it ends.
    pub(super) fn check_group(
        &self,
        constraints: &'static [Constraint],
        is_present: &dyn Fn(usize) -> bool,
        describe: &dyn Fn(usize) -> (&'static str, String),
        faults: &mut Vec<Finding>,
    ) {
        let view = self.view(Segment::BLANK);
        view.each(constraints, "", &mut |view, constraint, author| {
            faults.extend(view.breach_of_group(constraint, author, is_present, describe));
        });
    }
}

/// The profile's list stands in for the directory's.
fn settle_codes(
    constraint: &Constraint,
    segment: Segment<'_>,
    first: usize,
    faults: &mut Vec<Finding>,
) {
    let added = match constraint.demand {
        Demand::Codes(_) | Demand::Listed(..) => None,
        Demand::AddCodes(codes) => Some(codes),
        _ => return,
    };
    // Code that an earlier release has generated lists them in any order.
    let has = |codes: &[&str], code| codes.binary_search(&code).is_ok() || codes.contains(&code);
    let is_settled = |fault: &mut Finding| {
        fault.rule == Rule::UnknownCode
            && constraint.target.covers(fault.spot)
            && Some(&segment.text()[segment.span(fault.spot)])
                .is_some_and(|code| !code.is_empty() && added.is_none_or(|codes| has(codes, code)))
    };
    faults.extract_if(first.., is_settled).for_each(drop);
}

/// Zeros and spaces are not needless where the profile fixes the length.
fn settle_length(constraint: &Constraint, first: usize, faults: &mut Vec<Finding>) {
    if matches!(constraint.demand, Demand::Format(format) if format.is_fixed) {
        let is_settled =
            |it: &mut Finding| it.rule == Rule::Unsuppressed && constraint.target.covers(it.spot);
        faults.extract_if(first.., is_settled).for_each(drop);
    }
}

/// Whether a segment passes the tests of a variant.
pub(super) fn selects(tests: &[Test], segment: Segment<'_>) -> bool {
    tests.iter().all(|test| match *test {
        Test::Value(target, codes, negated) => has(segment, target, codes) != negated,
        Test::Any(all, negated) => all.iter().any(|tests| selects(tests, segment)) != negated,
        _ => false,
    })
}

/// Whether a test on one value holds in a segment, or in one that was not sent.
pub(super) fn holds_in(segment: Option<Segment<'_>>, test: &Test) -> bool {
    match *test {
        Test::Header(_, target, codes, negated) => {
            segment.is_some_and(|segment| has(segment, target, codes)) != negated
        }
        Test::Compare(_, target, operator, bound) => segment.is_some_and(|segment| {
            values_at(segment, target).any(|it| exact::compare(&it, operator, bound) == Some(true))
        }),
        _ => false,
    }
}

/// The values that are present at a target.
#[inline]
pub(super) fn values_at<'a>(
    segment: Segment<'a>,
    target: Target,
) -> impl Iterator<Item = ValueRef<'a>> + use<'a> {
    let first = target.element.unwrap_or(0);
    let is_wanted = move |value: &ValueRef<'_>| {
        value.element() >= first
            && !value.is_empty()
            && target.component.is_none_or(|component| component == value.component())
    };
    let last = first + target.further;
    segment.values().take_while(move |value| value.element() <= last).filter(is_wanted)
}

/// Whether the target holds one of `codes`, or without any, is present.
fn has(segment: Segment<'_>, target: Target, codes: &[&str]) -> bool {
    target.element.is_none()
        || values_at(segment, target).any(|value| codes.is_empty() || codes.contains(&&*value))
}
