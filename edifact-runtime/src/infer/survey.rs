//! One reading of all samples.

use std::collections::{BTreeMap, BTreeSet};

use super::deviations::{self, Case, Deviations, Kind};
use super::paths;
use super::usage::{Placed, Usage};
use crate::spec::MessageSpec;
use crate::{Error, Finding, Place, ReadOptions, Reader, Rule, Scope, Segment, Step};

/// The messages of one type and release.
#[derive(Debug)]
pub(super) struct Section {
    /// As the directory has it.
    pub(super) spec: &'static MessageSpec,
    pub(super) usage: Usage,
    pub(super) deviations: Deviations,
}

#[derive(Debug, Default)]
pub(super) struct Survey {
    pub(super) sections: BTreeMap<[&'static str; 4], Section>,
    /// Those of the envelope, counted by interchange.
    pub(super) deviations: Deviations,
    pub(super) interchanges: u64,
    /// For each type that a UNH names: how often, and with which releases.
    pub(super) types: BTreeMap<String, (u64, BTreeSet<String>)>,
    /// The first message that has no directory.
    pub(super) unchecked: Option<Finding>,
    /// The message that is being read. Only a whole one counts.
    segments: Vec<Placed>,
    cases: Vec<Case>,
    has_grown: bool,
}

impl Survey {
    pub(super) fn messages(&self) -> u64 {
        self.sections.values().map(|section| section.usage.occurrences.times).sum()
    }

    /// Counts the usage afresh, and adds to the deviations. Returns whether those have grown.
    pub(super) fn take(&mut self, samples: &[&[u8]], options: &ReadOptions) -> Result<bool, Error> {
        self.sections.values_mut().for_each(|section| section.usage = Usage::default());
        self.types.clear();
        (self.interchanges, self.has_grown) = (0, false);
        for sample in samples {
            let (mut reader, mut findings) = (Reader::with_options(*sample, options), Vec::new());
            while let Some(step) = reader.next_step()? {
                match step {
                    Step::Enter(Scope::Interchange, _) => self.interchanges += 1,
                    Step::Enter(Scope::Message, _) => {
                        (self.segments, self.cases) = (vec![], vec![])
                    }
                    Step::Finding(finding) if finding.rule() == Rule::NoDirectory => {
                        self.unchecked.get_or_insert(finding);
                    }
                    Step::Finding(finding) => findings.push(finding),
                    Step::Segment(segment, place) if !place.is_damaged() => {
                        self.segment(segment, place, &findings);
                    }
                    _ => {}
                }
                if !reader.parser().has_steps() {
                    findings.clear();
                }
            }
        }
        Ok(self.has_grown)
    }

    fn segment(&mut self, segment: Segment<'_>, place: Place<'_>, findings: &[Finding]) {
        let (tag, trail) = (segment.tag(), place.trail());
        let is_its = |finding: &&Finding| {
            finding.segment() == Some(tag) && finding.rule() != Rule::MissingSegment
        };
        let own = findings.iter().filter(is_its);
        if let Some(spec) = deviations::envelope_spec(tag) {
            for finding in own.clone() {
                let case = Case::of(finding, tag, segment, spec);
                self.has_grown |= self.deviations.add(case, self.interchanges);
            }
        }
        if let ("UNH", [name, _, release, _]) = (tag, segment.message_identifier()) {
            let (count, releases) = self.types.entry(name.into()).or_default();
            *count += 1;
            releases.insert(release.into());
        }
        let Some(message) = place.message() else { return };
        let Some((occurrence, spec)) = trail.get(place.depth()).zip(place.spec()) else {
            let is_unexpected = own.clone().any(|it| it.rule() == Rule::UnexpectedSegment);
            let case = || Case::new(tag.to_owned(), Kind::Allow(Rule::UnexpectedSegment));
            return self.cases.extend(is_unexpected.then(case));
        };
        let path = |depth: usize| paths::entry_path(&message.body, &trail[..depth]);
        if occurrence.number() > occurrence.entry().max {
            let size = occurrence.number() as usize;
            self.cases.push(Case { size, ..Case::new(path(place.depth() + 1), Kind::Max) });
        }
        let is_of_values =
            |it: &&Finding| !matches!(it.rule(), Rule::TooManySegments | Rule::TooManyGroups);
        for finding in own.filter(is_of_values).filter(|_| deviations::envelope_spec(tag).is_none())
        {
            self.cases.push(Case::of(finding, &path(trail.len()), segment, spec));
        }
        let trail = trail.iter().map(|it| (it.index(), it.entry())).collect();
        self.segments.push(Placed { trail, depth: place.depth(), segment: segment.into() });
        if place.closes() == Some(Scope::Message) {
            self.close(message);
        }
    }

    fn close(&mut self, spec: &'static MessageSpec) {
        let blank = || Section { spec, usage: Usage::default(), deviations: Deviations::default() };
        let section = self.sections.entry(spec.identifier).or_insert_with(blank);
        let (segments, number) =
            (std::mem::take(&mut self.segments), section.usage.occurrences.times + 1);
        section.usage.take_group(&segments, 0, number);
        for case in self.cases.drain(..).chain(deviations::lacking(&spec.body, &segments, 0, "")) {
            self.has_grown |= section.deviations.add(case, number);
        }
    }
}
