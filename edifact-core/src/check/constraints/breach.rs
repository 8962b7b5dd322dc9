//! Whether a demand is broken, and what to say then.

use super::exact::{self, Exact};
use super::{View, values_at};
use crate::check::patterns::{Key, is_like, matches};
use crate::check::value::check_format;
use crate::finding::{Finding, quoted};
use crate::rule::Rule;
use crate::segment::ValueRef;
use crate::spec::{Constraint, Demand, Note, SegmentSpec, Target};
use crate::spot::Spot;

/// A constraint whose tests hold.
#[derive(Clone, Copy)]
struct Case<'a> {
    view: &'a View<'a>,
    constraint: &'a Constraint,
    author: &'static str,
}

impl View<'_> {
    /// Reports how the segment breaks a constraint.
    #[inline]
    pub(super) fn breaches(
        &self,
        constraint: &Constraint,
        author: &'static str,
        spec: Option<&SegmentSpec>,
        report: &mut dyn FnMut(Finding),
    ) {
        let case = Case { view: self, constraint, author };
        match (constraint.demand, constraint.target.element) {
            (Demand::Others(status, named), _) => case.others(status, named, spec, report),
            (_, None) => case.of_segment(spec).into_iter().for_each(report),
            (_, Some(element)) => case.of_element(element, spec).into_iter().for_each(report),
        }
    }

    pub(in crate::check) fn breach_of_value(
        &self,
        constraint: &Constraint,
        value: ValueRef<'_>,
    ) -> Option<Finding> {
        Case { view: self, constraint, author: "" }.of_value(value)
    }

    pub(super) fn breach_of_group(
        &self,
        constraint: &Constraint,
        author: &'static str,
        is_present: &dyn Fn(usize) -> bool,
        describe: &dyn Fn(usize) -> (&'static str, String),
    ) -> Option<Finding> {
        let case = Case { view: self, constraint, author };
        match constraint.demand {
            Demand::Status(status) => Some(case.status(status, constraint.label)),
            Demand::Note(note) => case.note(note, is_present, describe),
            Demand::AtLeast(counter, min) => case.too_few(self.tally.get(counter), min),
            Demand::Claimed(claim, counter, is_sum, source) if self.tally.get(claim) > 0 => {
                let Some(claims) = self.tally.numbers(claim) else {
                    return case.total(None, "a value is no number", counter, is_sum, source);
                };
                claims.into_iter().find_map(|claim| {
                    let found = format!("{claim} is wrong");
                    case.total(Some(claim), &found, counter, is_sum, source)
                })
            }
            _ => None,
        }
    }
}

impl Case<'_> {
    /// "profile eancom", for messages.
    fn author(self) -> String {
        let own = Some(self.author).filter(|author| !author.is_empty());
        let name = own.or(self.view.style.profile.map(|profile| profile.name));
        name.map_or("the profile".to_owned(), |name| format!("profile {name}"))
    }

    #[cold]
    fn refusal(self, rule: Rule, found: &str, wanted: &str) -> Finding {
        Finding::new(rule, format!("{found}: {} {wanted}{}", self.author(), self.constraint.reason))
    }

    #[cold]
    fn one_too_many(self, max: u32, counterpart: Rule) -> Finding {
        let wanted = format!("allows at most {max} of {}", self.constraint.label);
        like(self.refusal(Rule::ProfileFormat, "one too many", &wanted), counterpart)
    }

    fn too_few(self, count: u32, min: u32) -> Option<Finding> {
        let wanted = || format!("requires at least {min} of {}", self.constraint.label);
        (count < min)
            .then(|| self.refusal(Rule::ProfileRequired, &format!("found {count}"), &wanted()))
    }

    fn of_segment(self, spec: Option<&SegmentSpec>) -> Option<Finding> {
        let is_one_more = |counter, max: u32| self.view.tally.get(counter) == max.saturating_add(1);
        match self.constraint.demand {
            Demand::Status(status) => Some(self.status(status, self.constraint.label)),
            Demand::AtMost(counter, max) if is_one_more(counter, max) => {
                Some(self.one_too_many(max, Rule::TooManySegments))
            }
            Demand::AtMostGroups(counter, max) if is_one_more(counter, max) => {
                Some(self.one_too_many(max, Rule::TooManyGroups))
            }
            Demand::Note(note) => {
                let describe = |index: usize| {
                    let item = spec.and_then(|spec| spec.items.get(index));
                    item.map_or(("", String::new()), |item| (item.position, item.tag().to_owned()))
                };
                self.note(note, &|element| self.view.segment.has(element, None), &describe)
            }
            _ => None,
        }
    }

    fn of_element(self, element: usize, spec: Option<&SegmentSpec>) -> Option<Finding> {
        let (segment, &Constraint { target, label, .. }) = (self.view.segment, self.constraint);
        let at = |value: ValueRef<'_>| Spot { component: target.component, ..value.spot() };
        let mut values = values_at(segment, target);
        match self.constraint.demand {
            Demand::Status(status @ ('R' | 'A')) => {
                // A component is asked for only where its composite is sent.
                let lacking = match target.component {
                    Some(_) => values_at(segment, Target { component: None, ..target })
                        .map(at)
                        .find(|spot| segment.span(*spot).is_empty()),
                    None => values.next().is_none().then(|| target.spot()),
                };
                lacking.map(|spot| self.status(status, label).at(spot))
            }
            Demand::LeastRepeats(min) => {
                let mut occurrences: Vec<usize> = values.map(|it| it.occurrence()).collect();
                occurrences.dedup();
                Some(self.too_few(occurrences.len() as u32, min)?.at(target.spot()))
            }
            Demand::Note(note) => values.find_map(|value| {
                let describe = |index: usize| {
                    let component = spec.and_then(|spec| spec.element(element, index));
                    component.map_or(("", String::new()), |it| (it.position, it.tag.to_owned()))
                };
                let is_present =
                    |c| !segment.span(Spot { component: Some(c), ..value.spot() }).is_empty();
                Some(self.note(note, &is_present, &describe)?.at(at(value)))
            }),
            _ => values.find_map(|value| Some(self.of_value(value)?.at(at(value)))),
        }
    }

    fn of_value(self, value: ValueRef<'_>) -> Option<Finding> {
        let (View { tally, style, .. }, label) = (self.view, self.constraint.label);
        let refuse = |rule, problem: &str, wanted: String| {
            Some(self.refusal(rule, &format!("{} {problem}", quoted(&value)), &wanted))
        };
        let disallow = |rule, wanted| refuse(rule, "is not allowed", wanted);
        let expect = |key: Key| {
            let problem = key.refute(&value)?;
            let wanted = format!("expects {} in {label}", key.name);
            Some(like(refuse(Rule::ProfileAdvised, &problem, wanted)?, Rule::ProfileFormat))
        };
        let code = || value.trim_end_matches(' ');
        match self.constraint.demand {
            Demand::Status(status) => Some(self.status(status, label)),
            Demand::Codes(codes) if !codes.contains(&code()) => {
                disallow(Rule::ProfileCode, format!("restricts {label} to {}", codes.join(", ")))
            }
            Demand::Listed(codes, file) if codes.binary_search(&code()).is_err() => {
                disallow(Rule::ProfileCode, format!("restricts {label} to the codes in {file}"))
            }
            Demand::Format(format) => {
                let fault = check_format(&value, format, label, style)?;
                let (author, reason) = (self.author(), self.constraint.reason);
                let message = format!("{} in {author}{reason}", fault.sentence());
                Some(like(Finding::new(Rule::ProfileFormat, message), fault.rule))
            }
            Demand::Repeats(max) if value.occurrence() >= max as usize => {
                Some(self.one_too_many(max, Rule::TooManyRepeats))
            }
            Demand::Surplus(max) => Some(self.one_too_many(max, Rule::ExtraElement)),
            Demand::Like(pattern) if !is_like(&value, pattern) => {
                disallow(Rule::ProfileFormat, format!("requires {label} to be like {pattern}"))
            }
            Demand::Matches(pattern) if !matches(&value, pattern) => {
                disallow(Rule::ProfileFormat, format!("requires {label} to match {pattern}"))
            }
            Demand::CheckDigit => expect(Key::LOCATION),
            Demand::Gtin => expect(Key::ARTICLE),
            Demand::Sscc => expect(Key::CONTAINER),
            Demand::Compare(operator, bound) => {
                let problem = match exact::compare(&value, operator, bound) {
                    Some(true) => return None,
                    Some(false) => "is not allowed",
                    None => "is no number",
                };
                refuse(Rule::ProfileRule, problem, format!("requires {label} {operator} {bound}"))
            }
            Demand::Decimals(max) => {
                let problem = match exact::decimal_places(&value) {
                    Some(places) if places <= max as usize => return None,
                    Some(_) => "has too many decimal places",
                    None => "is no number",
                };
                let wanted = format!("allows {label} at most {max} decimal places");
                refuse(Rule::ProfileFormat, problem, wanted)
            }
            Demand::Distinct(key, counter)
                if tally.is_repeated(key, counter, &value, value.spot()) =>
            {
                refuse(Rule::ProfileRule, "was used before", format!("requires {key} to be unique"))
            }
            Demand::UniqueInFile if tally.ledger.is_repeated(self.view.segment, value) => refuse(
                Rule::DuplicateReference,
                "was in an earlier interchange of this sender",
                format!("requires {label} to be unique"),
            ),
            Demand::Equals(counter, is_sum, source) => {
                let found = format!("{} is wrong", quoted(&value));
                self.total(Exact::parse(&value), &found, counter, is_sum, source)
            }
            _ => None,
        }
    }

    fn total(
        self,
        claim: Option<Exact>,
        found: &str,
        counter: usize,
        is_sum: bool,
        source: &str,
    ) -> Option<Finding> {
        let outcome = match self.view.tally.total(counter, is_sum) {
            Some(total) if claim == Some(total) => return None,
            Some(total) => format!("that is {total}"),
            None => "one of those is no number, or they are too large to add".to_owned(),
        };
        let (label, what) = (self.constraint.label, if is_sum { "sum" } else { "count" });
        let (author, reason) = (self.author(), self.constraint.reason);
        let wanted = format!("requires {label}{reason} to be the {what} of {source}");
        Some(Finding::new(Rule::ProfileRule, format!("{found}: {author} {wanted}; {outcome}")))
    }

    /// Reports the values that no line names. `named` has a bit for each component of each element.
    fn others(
        self,
        status: char,
        named: &[u64],
        spec: Option<&SegmentSpec>,
        report: &mut dyn FnMut(Finding),
    ) {
        for value in self.view.segment.values().filter(|value| !value.is_empty()) {
            let bits = named.get(value.element()).or(named.last()).copied().unwrap_or(0);
            if bits >> value.component().min(63) & 1 == 1 {
                continue;
            }
            // What the directory has no place for is reported already.
            let Some(item) = spec.and_then(|spec| spec.item(value.element())) else { continue };
            let Some(component) = item.components.get(value.component()) else { continue };
            report(match bits {
                0 => self.status(status, item.tag()).at(Spot { component: None, ..value.spot() }),
                _ => self.status(status, &[item.tag(), component.tag].join("/")).at(value.spot()),
            });
        }
    }

    #[cold]
    fn status(self, status: char, label: &str) -> Finding {
        let (rule, state, verb) = match status {
            'R' => (Rule::ProfileRequired, "missing", "requires"),
            'A' => (Rule::ProfileAdvised, "missing", "advises"),
            'N' => (Rule::ProfileNotUsed, "present", "does not use"),
            _ => (Rule::ProfileForbidden, "present", "forbids"),
        };
        let (author, reason) = (self.author(), self.constraint.reason);
        Finding::new(rule, format!("{label} is {state}, but {author} {verb} it{reason}"))
    }

    fn note(
        self,
        note: Note,
        is_present: &dyn Fn(usize) -> bool,
        describe: &dyn Fn(usize) -> (&'static str, String),
    ) -> Option<Finding> {
        let message = || {
            let breach = note.breach(is_present, describe);
            format!("in {}{}, {breach}", self.author(), self.constraint.reason)
        };
        (!note.holds(is_present)).then(|| Finding::new(Rule::Dependency, message()))
    }
}

fn like(mut finding: Finding, counterpart: Rule) -> Finding {
    finding.detail.counterpart = Some(counterpart);
    finding
}
