//! Following which profiles are in force.
//!
//! A profile that is `FOR` a value of the UNH is not known to hold while the UNB is checked. Its
//! rules on the UNB are then judged at its first message, and a fault that it would let pass is
//! held back until a message comes that it is not for.

use std::collections::HashMap;

use super::constraints::{holds_in, values_at};
use super::{Checker, Envelope, Level, Style, value};
use crate::finding::Finding;
use crate::load::{Profile, ProfileSet};
use crate::segment::Segment;
use crate::spec::{ProfileSpec, Test};
use crate::syntax::Syntax;
use crate::tag::Tag;

/// Combinations of header values that are looked up without asking every profile again.
const MAX_KNOWN: usize = 4096;

#[derive(Clone, Debug)]
pub(super) struct Partners {
    set: std::sync::Arc<ProfileSet>,
    choices: Vec<Choice>,
    /// The index of the choice for the header values that profiles watch.
    known: HashMap<String, usize>,
    key: String,
    current: usize,
    /// For the interchange and the group: the choices that have judged its header.
    judges: [Vec<usize>; 2],
    /// Faults of a header, each with the profiles that would let it pass.
    held: Vec<(Finding, Level, Vec<usize>)>,
    /// That of the interchange, until its UNA has been judged.
    pub(super) syntax: Option<Syntax>,
    /// The identifier that the profiles of this interchange name for its CONTRL.
    reply: Option<&'static str>,
}

/// The profiles for some headers, by their index in the set.
#[derive(Clone, Debug)]
struct Choice {
    certain: Vec<usize>,
    /// Those that a later header will decide on.
    possible: Vec<usize>,
    combined: Option<Profile>,
}

impl Partners {
    pub(super) fn of(profile: Option<&Profile>) -> Option<Box<Self>> {
        let mut partners = Box::new(Self {
            set: profile?.set()?.clone(),
            choices: Vec::new(),
            known: HashMap::new(),
            key: String::new(),
            current: 0,
            judges: Default::default(),
            held: Vec::new(),
            syntax: None,
            reply: None,
        });
        partners.choice(partners.set.general(), Vec::new());
        Some(partners)
    }

    /// All that bears on later findings, with the profiles in place of the indices of choices.
    pub(super) fn carried(&self) -> impl PartialEq {
        let Self { current, judges, held, syntax, reply, set: _, choices, known: _, key: _ } = self;
        let members = |choice: &usize| (&choices[*choice].certain, &choices[*choice].possible);
        let judges = judges.each_ref().map(|it| it.iter().map(members).collect::<Vec<_>>());
        (members(current), judges, held, syntax, reply)
    }

    fn choice(&mut self, certain: Vec<usize>, possible: Vec<usize>) -> usize {
        let is_it = |choice: &Choice| choice.certain == certain && choice.possible == possible;
        self.choices.iter().position(is_it).unwrap_or_else(|| {
            self.choices.push(Choice { combined: self.set.combined(&certain), certain, possible });
            self.choices.len() - 1
        })
    }

    /// The choice for a header that opens `level`.
    fn choice_for(&mut self, level: Level, own: Segment<'_>, envelope: &Envelope) -> usize {
        // `None` for a header that is still to come.
        let header = |tag: &str| {
            let tag = Tag::new(tag.as_bytes());
            match Envelope::opened_by(tag).map(|(its_level, _)| its_level.cmp(&level))? {
                std::cmp::Ordering::Less => Some(envelope.header(tag)),
                std::cmp::Ordering::Equal => Some((own.packed_tag == tag).then_some(own)),
                std::cmp::Ordering::Greater => None,
            }
        };
        self.key.clear();
        self.key.push_str(own.tag());
        for (tag, target) in self.set.watched() {
            let segment = header(tag).flatten();
            self.key.push(if segment.is_some() { '\u{1}' } else { '\u{2}' });
            for value in segment.into_iter().flat_map(|segment| values_at(segment, *target)) {
                self.key.extend([value.as_str(), "\0"]);
            }
        }
        if let Some(known) = self.known.get(&self.key) {
            return *known;
        }
        let (mut certain, mut possible) = (Vec::new(), Vec::new());
        for (index, member) in self.set.members().iter().enumerate() {
            match verdict(member.spec().selector, &header) {
                Some(true) => certain.push(index),
                None => possible.push(index),
                Some(false) => {}
            }
        }
        let choice = self.choice(certain, possible);
        if self.known.len() < MAX_KNOWN && self.key.len() < 256 {
            self.known.insert(self.key.clone(), choice);
        }
        choice
    }

    /// The rules on the envelope that a header which opens `level` will put in force.
    pub(super) fn profile_for(
        &mut self,
        level: Level,
        header: Segment<'_>,
        envelope: &Envelope,
    ) -> Option<&'static ProfileSpec> {
        let choice = self.choice_for(level, header, envelope);
        self.choices[choice].combined.as_ref().map(Profile::spec)
    }

    /// The profiles that have held anywhere in the open interchange or group.
    fn judges_of(&self, level: Level) -> Vec<usize> {
        let choices = self.judges[level as usize].iter().map(|choice| &self.choices[*choice]);
        let mut members: Vec<usize> = choices.flat_map(|it| &it.certain).copied().collect();
        members.sort_unstable();
        members.dedup();
        members
    }
}

/// Whether all tests hold, unless that depends on a header that is still to come.
pub(super) fn verdict<'a>(
    tests: &[Test],
    header: &dyn Fn(&str) -> Option<Option<Segment<'a>>>,
) -> Option<bool> {
    let one = |test: &Test| match *test {
        Test::Header(tag, ..) | Test::Compare(tag, ..) => Some(holds_in(header(tag)?, test)),
        Test::Any(choices, negated) => {
            decided_by(true, choices.iter().map(|it| verdict(it, header))).map(|it| it != negated)
        }
        _ => Some(false),
    };
    decided_by(false, tests.iter().map(one))
}

/// `decisive` if one of the verdicts is, and else the opposite if all are known.
fn decided_by(decisive: bool, verdicts: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut outcome = Some(!decisive);
    for verdict in verdicts {
        match verdict {
            Some(it) if it == decisive => return verdict,
            None => outcome = None,
            Some(_) => {}
        }
    }
    outcome
}

impl Checker {
    pub(crate) fn has_partners(&self) -> bool {
        self.partners.is_some()
    }

    /// At the start of an interchange, only the profiles without `FOR` hold.
    pub(super) fn reset_partners(&mut self, syntax: &Syntax) {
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
    pub(super) fn hold_back(&mut self, fault: Finding, segment: Segment<'_>) -> Option<Finding> {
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
