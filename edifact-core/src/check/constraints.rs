//! Running a profile's constraints.

use super::Envelope;
use super::patterns::{is_like, refute_location_number};
use super::value::{Style, check_format};
use crate::finding::{Finding, quoted};
use crate::policy::Policy;
use crate::rule::{Rule, Severity};
use crate::segment::Segment;
use crate::spec::{Constraint, Demand, Note, SegmentSpec, Target, Test};
use crate::spot::Spot;
use crate::tag::Tag;

/// The counters by which one segment tells a later one that it was there.
#[derive(Debug, Default)]
pub(super) struct Tally(Vec<u32>);

impl Tally {
    /// For a new occurrence of the group that has these constraints.
    #[inline(never)]
    pub(super) fn reset(&mut self, constraints: &[Constraint]) {
        for constraint in constraints {
            if let Demand::Reset(counter) = constraint.demand {
                *self.counter(counter) = 0;
            }
        }
    }

    fn counter(&mut self, index: usize) -> &mut u32 {
        self.0.resize(self.0.len().max(index + 1), 0);
        &mut self.0[index]
    }

    fn get(&self, index: usize) -> u32 {
        self.0.get(index).copied().unwrap_or(0)
    }
}

/// What constraints can see besides their own segment.
pub(super) struct Context<'a> {
    pub(super) envelope: &'a Envelope,
    pub(super) tally: &'a mut Tally,
    pub(super) style: &'a Style,
    pub(super) policy: &'a Policy,
}

impl Context<'_> {
    fn applies(&self, constraint: &Constraint, segment: Segment<'_>) -> bool {
        constraint.tests.iter().all(|test| match *test {
            Test::Value(target, codes, negated) => has(segment, target, codes) != negated,
            Test::Header("UNA", _, _, negated) => self.envelope.has_advice != negated,
            Test::Header(tag, target, codes, negated) => {
                let (tag, own) =
                    (Tag::new(tag.as_bytes()), self.envelope.header_closed_by(segment.packed_tag));
                let header = self.envelope.header(tag).or(own.filter(|own| own.packed_tag == tag));
                header.is_some_and(|header| has(header, target, codes)) != negated
            }
            Test::Counted(counter, negated) => (self.tally.get(counter) > 0) != negated,
            Test::TypesDiffer => self.envelope.is_first_of_other_type(),
        })
    }

    /// "profile eancom", for messages.
    fn author(&self) -> String {
        self.style
            .profile
            .map_or("the profile".to_owned(), |profile| format!("profile {}", profile.name))
    }

    pub(super) fn count(&mut self, constraints: &[Constraint], segment: Segment<'_>) {
        for constraint in constraints {
            if let Demand::Count(counter) = constraint.demand
                && self.applies(constraint, segment)
            {
                *self.tally.counter(counter) = self.tally.get(counter).saturating_add(1);
            }
        }
    }

    /// Checks a segment, whose own faults are those from `first` on.
    #[inline(never)]
    pub(super) fn check_segment(
        &self,
        constraints: &[Constraint],
        segment: Segment<'_>,
        spec: Option<&SegmentSpec>,
        first: usize,
        faults: &mut Vec<Finding>,
    ) {
        for constraint in constraints.iter().filter(|constraint| self.applies(constraint, segment))
        {
            let spot = constraint.target.spot();
            // The profile's list stands in for the directory's.
            if let Demand::Codes(codes) | Demand::AddCodes(codes) = constraint.demand {
                let is_settled = |fault: &Finding| {
                    let is_here = Spot { occurrence: 0, ..fault.spot }.overlaps(spot)
                        && fault.rule == Rule::UnknownCode;
                    is_here
                        && (matches!(constraint.demand, Demand::Codes(_))
                            || codes.contains(&&segment.text()[segment.span(fault.spot)]))
                };
                faults.extract_if(first.., |fault| is_settled(fault)).for_each(drop);
            }
            let Some(fault) = self.breach(constraint, segment, spec) else { continue };
            // A fault that the policy lets pass must not hide another.
            let is_error = |earlier: &Finding| {
                earlier.severity == Severity::Error
                    && self.policy.judge(earlier.rule, earlier.severity) == Some(Severity::Error)
            };
            let is_reported = |earlier: &Finding| {
                fault.spot.element.is_some()
                    && earlier.spot.overlaps(fault.spot)
                    && (is_error(earlier) || earlier.rule == fault.rule)
            };
            if !faults.iter().any(is_reported) {
                faults.push(fault);
            }
        }
    }

    /// Checks an occurrence of a group as it ends.
    pub(super) fn check_group(
        &self,
        constraints: &[Constraint],
        is_present: &dyn Fn(usize) -> bool,
        describe: &dyn Fn(usize) -> (&'static str, String),
        faults: &mut Vec<Finding>,
    ) {
        for constraint in
            constraints.iter().filter(|constraint| self.applies(constraint, Segment::BLANK))
        {
            faults.extend(match constraint.demand {
                Demand::Status(status) => Some(self.status(status, constraint)),
                Demand::Note(note) => self.note(note, constraint, is_present, describe),
                _ => None,
            });
        }
    }

    fn breach(
        &self,
        constraint: &Constraint,
        segment: Segment<'_>,
        spec: Option<&SegmentSpec>,
    ) -> Option<Finding> {
        let (Constraint { label, reason, .. }, Target { element, component }) =
            (constraint, constraint.target);
        let spot = constraint.target.spot();
        let refusal = |rule, found: &str, wanted: String| {
            Finding::new(rule, format!("{found}: {} {wanted}{reason}", self.author()))
        };
        let one_too_many = |max: u32| {
            refusal(Rule::ProfileFormat, "one too many", format!("allows at most {max} of {label}"))
        };
        let Some(element) = element else {
            return match constraint.demand {
                Demand::Status(status) => Some(self.status(status, constraint)),
                Demand::AtMost(counter, max)
                    if self.tally.get(counter) == max.saturating_add(1) =>
                {
                    Some(one_too_many(max))
                }
                Demand::Note(note) => {
                    let describe = |index: usize| {
                        spec.and_then(|spec| spec.items.get(index))
                            .map_or(("", String::new()), |item| {
                                (item.position, item.tag().to_owned())
                            })
                    };
                    self.note(note, constraint, &|element| segment.has(element, None), &describe)
                }
                _ => None,
            };
        };
        let mut values = segment.values_at(element, component);
        let (value, fault) = match constraint.demand {
            Demand::Status(status @ ('R' | 'A')) => {
                // A component is asked for only where its composite is sent.
                let is_lacking = match component {
                    Some(_) => segment
                        .values_at(element, None)
                        .find(|any| {
                            segment.span(Spot { occurrence: any.occurrence(), ..spot }).is_empty()
                        })
                        .map(|any| any.occurrence()),
                    None => values.next().is_none().then_some(0),
                };
                return is_lacking.map(|occurrence| {
                    self.status(status, constraint).at(Spot { occurrence, ..spot })
                });
            }
            Demand::Status(status) => (values.next()?, self.status(status, constraint)),
            Demand::Note(note) => {
                let describe = |index: usize| {
                    spec.and_then(|spec| spec.element(element, index))
                        .map_or(("", String::new()), |c| (c.position, c.tag.to_owned()))
                };
                values.find_map(|value| {
                    let is_present =
                        |c| !segment.span(Spot { component: Some(c), ..value.spot() }).is_empty();
                    Some((value, self.note(note, constraint, &is_present, &describe)?))
                })?
            }
            Demand::Codes(codes) => {
                let value = values.find(|value| !codes.contains(&value.trim_end_matches(' ')))?;
                (
                    value,
                    refusal(
                        Rule::ProfileCode,
                        &format!("{} is not allowed", quoted(&value)),
                        format!("restricts {label} to {}", codes.join(", ")),
                    ),
                )
            }
            Demand::Format(format) => {
                let (value, fault) = values.find_map(|value| {
                    Some((value, check_format(&value, format, label, self.style)?))
                })?;
                (
                    value,
                    Finding::new(
                        Rule::ProfileFormat,
                        format!("{} in {}{reason}", fault.sentence(), self.author()),
                    ),
                )
            }
            Demand::Repeats(max) => {
                (values.find(|value| value.occurrence() >= max as usize)?, one_too_many(max))
            }
            Demand::Surplus(max) => (values.next()?, one_too_many(max)),
            Demand::Like(pattern) => {
                let value = values.find(|value| !is_like(value, pattern))?;
                (
                    value,
                    refusal(
                        Rule::ProfileFormat,
                        &format!("{} is not allowed", quoted(&value)),
                        format!("wants {label} to be like {pattern}"),
                    ),
                )
            }
            Demand::CheckDigit => {
                let (value, problem) =
                    values.find_map(|value| Some((value, refute_location_number(&value)?)))?;
                (
                    value,
                    refusal(
                        Rule::ProfileAdvised,
                        &format!("{} {problem}", quoted(&value)),
                        format!("expects a GS1 location number in {label}"),
                    ),
                )
            }
            _ => return None,
        };
        Some(fault.at(Spot { occurrence: value.occurrence(), ..spot }))
    }

    fn status(&self, status: char, constraint: &Constraint) -> Finding {
        let (rule, state, verb) = match status {
            'R' => (Rule::ProfileRequired, "missing", "requires"),
            'A' => (Rule::ProfileAdvised, "missing", "advises"),
            'N' => (Rule::ProfileNotUsed, "present", "does not use"),
            _ => (Rule::ProfileForbidden, "present", "forbids"),
        };
        Finding::new(
            rule,
            format!(
                "{} is {state}, but {} {verb} it{}",
                constraint.label,
                self.author(),
                constraint.reason
            ),
        )
    }

    fn note(
        &self,
        note: Note,
        constraint: &Constraint,
        is_present: &dyn Fn(usize) -> bool,
        describe: &dyn Fn(usize) -> (&'static str, String),
    ) -> Option<Finding> {
        let message = || {
            format!(
                "in {}{}, {}",
                self.author(),
                constraint.reason,
                note.breach(is_present, describe)
            )
        };
        (!note.holds(is_present)).then(|| Finding::new(Rule::Dependency, message()))
    }
}

/// Whether the target holds one of `codes`, or without any, is present.
fn has(segment: Segment<'_>, target: Target, codes: &[&str]) -> bool {
    let Some(element) = target.element else { return true };
    segment
        .values_at(element, target.component)
        .any(|value| codes.is_empty() || codes.contains(&&*value))
}
