//! Following which profiles are in force.
//!
//! A profile that is `FOR` a value of the UNH is not known to hold while the UNB is checked. Its
//! rules on the UNB are then judged at its first message, and a fault that it would let pass is
//! held back until a message comes that it is not for.

mod in_force;

use std::collections::HashMap;

use super::constraints::{holds_in, values_at};
use super::{Envelope, Level};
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
