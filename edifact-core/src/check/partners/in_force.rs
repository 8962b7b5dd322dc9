//! Putting the chosen profiles in force, and judging the earlier headers by them.

use crate::check::{Checker, Envelope, Level, Style, value};
use crate::finding::Finding;
use crate::segment::Segment;
use crate::syntax::Syntax;

impl Checker {
    pub(crate) fn has_partners(&self) -> bool {
        self.partners.is_some()
    }

    /// At the start of an interchange, only the profiles without `FOR` hold.
    pub(in crate::check) fn reset_partners(&mut self, syntax: &Syntax) {
        self.tally.open_interchange();
        if let Some(partners) = &mut self.partners {
            (partners.current, partners.syntax, partners.reply) = (0, Some(*syntax), None);
            partners.judges.iter_mut().for_each(Vec::clear);
            partners.held.clear();
            self.catalog.set_profile(partners.choices[0].combined.as_ref());
        }
    }

    /// Puts the profiles in force that are for a service segment, before the envelope takes it.
    #[inline(never)]
    pub(crate) fn choose_partners(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        let Some(partners) = &mut self.partners else { return };
        let opened = Envelope::opened_by(segment.packed_tag).map(|(level, _)| level);
        let closed = Envelope::closed_by(segment.packed_tag).map(|(level, _)| level);
        let choice = match (opened, closed) {
            (Some(level @ (Level::Interchange | Level::Group | Level::Message)), _) => {
                partners.choice_for(level, segment, &self.envelope)
            }
            (_, Some(level @ (Level::Interchange | Level::Group))) => {
                match partners.judges[level as usize][..] {
                    [] => partners.current,
                    [only] => only,
                    _ => partners.choice(partners.judges_of(level), Vec::new()),
                }
            }
            _ => return,
        };
        if std::mem::replace(&mut partners.current, choice) != choice {
            self.catalog.set_profile(partners.choices[choice].combined.as_ref());
        }
        let profile = self.catalog.profile();
        partners.reply = partners.reply.or(profile.and_then(|profile| profile.reply));
        self.envelope.want_unique_references(profile);
        self.set_style(Style { profile, ..self.style });
        if let Some(level) = opened {
            self.catch_up(level, faults);
        }
    }

    /// Judges the headers around a new one by the profiles that have only now come into force.
    fn catch_up(&mut self, opened: Level, faults: &mut Vec<Finding>) {
        let Some(mut partners) = self.partners.take() else { return };
        let choice = &partners.choices[partners.current];
        if opened == Level::Group {
            partners.judges[Level::Group as usize].clear();
            partners.held.retain(|(_, level, _)| *level != Level::Group);
        } else if opened == Level::Message {
            let is_due = |(_, _, lenient): &mut (Finding, Level, Vec<usize>)| {
                !lenient.iter().any(|member| choice.certain.contains(member))
            };
            faults.extend(partners.held.extract_if(.., is_due).map(|(fault, ..)| fault));
        }
        for level in [Level::Interchange, Level::Group].into_iter().filter(|it| *it <= opened) {
            if partners.judges[level as usize].contains(&partners.current) {
                continue;
            }
            let earlier = partners.judges_of(level);
            for member in choice.certain.iter().filter(|member| !earlier.contains(member)) {
                let spec = partners.set.members()[*member].spec();
                let style = Style { profile: Some(spec), ..self.style };
                if level == Level::Interchange && !spec.selector.is_empty() {
                    faults.extend(
                        partners.syntax.and_then(|it| value::check_advised_mark(&it, &style)),
                    );
                }
                if level < opened {
                    self.judge_header(level, spec, faults);
                }
            }
            partners.judges[level as usize].push(partners.current);
        }
        self.partners = Some(partners);
    }

    /// The identifier that the profiles in force name for the CONTRL of this interchange.
    pub(crate) fn reply(&self) -> Option<&'static str> {
        self.partners.as_ref().map_or_else(|| self.catalog.profile()?.reply, |it| it.reply)
    }

    /// Keeps the fault of a header, if a profile that may yet come into force would let it pass.
    pub(in crate::check) fn hold_back(
        &mut self,
        fault: Finding,
        segment: Segment<'_>,
    ) -> Option<Finding> {
        let view = self.view(segment);
        let header = self.partners.as_ref().zip(Envelope::opened_by(segment.packed_tag));
        let Some((partners, (level, _))) = header else { return Some(fault) };
        let is_lenient = |member: &&usize| {
            let spec = partners.set.members()[**member].spec();
            view.excuses(spec.constraints_on(segment.packed_tag), &fault)
        };
        let possible = &partners.choices[partners.current].possible;
        let lenient: Vec<usize> = possible.iter().filter(is_lenient).copied().collect();
        match &mut self.partners {
            Some(partners) if !lenient.is_empty() => partners.held.push((fault, level, lenient)),
            _ => return Some(fault),
        }
        None
    }
}
