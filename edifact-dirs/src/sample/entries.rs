//! The segments and groups of a message: those that are required, and some of the others.

use super::drafter::{Drafter, Size, notes, presence};
use super::plausible;
use super::segment::ROUND_EFFORT;
use super::sent::{Address, indices};
use crate::layout::{Constraint, Demand, Field, Kind, Record, Target, Test};
use crate::rulebook::{Feed, Variant};

/// So many further occurrences the last attempt may add for the sake of a total.
const MOST_FOR_TOTALS: f32 = 12.0;

impl<'b> Drafter<'b> {
    /// Fills an occurrence of a group behind its trigger, or the message behind its header.
    pub(super) fn fill(&mut self, at: &Address, group: &Record, fields: &[Field]) -> Option<()> {
        let notes: Vec<_> =
            group.notes.iter().chain(notes(self.in_force(at).into_iter())).collect();
        let needs = group.fields.iter().map(|field| field.mandatory.then_some(true)).collect();
        let wished = presence(needs, &notes, |index| self.wishes_entry(at, &group.fields, index))?;
        for (index, field) in fields.iter().enumerate().skip(1) {
            self.add_required(at, index, field)?;
            if wished[index] {
                self.add_optional(at, index, field);
            }
            if field.mandatory && self.sent.occurrences(at, index) == 0 {
                return None;
            }
        }
        // A message may not be empty, even if nothing in it is mandatory.
        if at.is_empty() && (1..fields.len()).all(|index| self.sent.occurrences(at, index) == 0) {
            let mut entries = fields.iter().enumerate().skip(1);
            entries.find_map(|(index, field)| self.add_any(at, index, field, &[]))?;
        }
        // What is required may depend on a later entry.
        fields.iter().enumerate().try_for_each(|(index, it)| self.add_required(at, index, it))?;
        let is_present =
            |index| Some(index >= fields.len() || self.sent.occurrences(at, index) > 0);
        presence((0..group.fields.len()).map(is_present).collect(), &notes, |_| false).map(drop)
    }

    fn wishes_entry(&mut self, at: &Address, fields: &[Field], index: usize) -> bool {
        let tag = first_tag(&fields[index]);
        let is_first = fields[..index].iter().all(|earlier| first_tag(earlier) != tag);
        let is_in_line = at.len() == 1 && first_tag(&fields[0]) == "LIN";
        let is_usual = match tag {
            "QTY" | "PRI" | "MOA" => is_in_line,
            _ => at.is_empty(),
        };
        let is_named = self.named.contains(&[indices(at), vec![index]].concat())
            || self.is_totalled(at, index);
        let usual = match is_named {
            _ if is_first && is_usual && plausible::usual_repeats(tag).is_some() => 1.0,
            true => 0.6,
            false => 0.1 / (1 + 2 * at.len()) as f32,
        };
        self.rng.f32() < self.chance(usual)
    }

    fn is_totalled(&self, at: &Address, index: usize) -> bool {
        let way = [indices(at), vec![index]].concat();
        self.totalled.iter().any(|(feed, _)| feed.segment.starts_with(&way))
    }

    /// What a constraint of a group lacks, and how many of that.
    fn lack(&self, constraint: &Constraint, at: &Address) -> Option<(&'b Feed, usize)> {
        let (counter, min) = match (&constraint.demand, constraint.tests.last()) {
            (Demand::AtLeast(counter, min), _) => (*counter, *min as usize),
            (Demand::Status('R' | 'A'), Some(Test::Counted(counter, true))) => (*counter, 1),
            _ => return None,
        };
        let lacking = min.saturating_sub(self.sent.counted(counter, at).count());
        Some((self.book.counters[counter].feeds.first()?, lacking)).filter(|_| lacking > 0)
    }

    fn add_required(&mut self, at: &Address, index: usize, field: &Field) -> Option<()> {
        loop {
            let lacks = self.in_force(at).into_iter().filter_map(|it| self.lack(it, at));
            let own = lacks.filter(|(feed, _)| feed.segment.get(at.len()) == Some(&index));
            // One with a qualifier also counts as one without.
            let Some((feed, count)) = own.min_by_key(|(feed, _)| feed.tests.is_empty()) else {
                return Some(());
            };
            self.sent.spend(count.saturating_mul(ROUND_EFFORT));
            (0..count).try_for_each(|_| self.add_any(at, index, field, &feed.tests))?;
        }
    }

    fn add_optional(&mut self, at: &Address, index: usize, field: &Field) {
        let trigger =
            [indices(at), vec![index], field.group().map_or(vec![], |_| vec![0])].concat();
        let variants = self.variants(at, index);
        for variant in &variants {
            let is_it = |(address, _): (&Address, _)| self.sent.passes(&variant.tests, address);
            if !self.sent.find(at, &trigger).any(is_it) && self.rng.f32() < self.chance(0.3) {
                self.add(at, index, field, &variant.tests);
            }
        }
        let repeats = plausible::usual_repeats(first_tag(field))
            .filter(|_| self.size == Size::Usual && variants.is_empty());
        let mut wanted = repeats.map_or(1, |most| self.rng.usize(most.min(2)..=most));
        if self.is_totalled(at, index) {
            // A total may have a least value.
            wanted += self.rng.usize(..=(self.daring * MOST_FOR_TOTALS) as usize);
        }
        for _ in self.sent.occurrences(at, index)..wanted {
            self.add_any(at, index, field, &[]);
        }
    }

    /// The variants that lines name of an entry in this occurrence of its group, the narrowest first.
    fn variants(&self, at: &Address, index: usize) -> Vec<&'b Variant> {
        let all = self.book.variants_at(&[indices(at), vec![index]].concat());
        let mut own: Vec<_> = all.iter().filter(|it| self.sent.passes(&it.around, at)).collect();
        own.sort_by_key(|variant| std::cmp::Reverse(variant.tests.len()));
        own
    }

    /// Adds an occurrence that passes some tests; without any, one of a variant if it can.
    fn add_any(&mut self, at: &Address, index: usize, field: &Field, tests: &[Test]) -> Option<()> {
        let mut variants = if tests.is_empty() { self.variants(at, index) } else { Vec::new() };
        self.rng.shuffle(&mut variants);
        let mut choices = variants.iter().map(|variant| &variant.tests[..]).chain([tests]);
        choices.find_map(|tests| self.add(at, index, field, tests))
    }

    fn add(&mut self, at: &Address, index: usize, field: &Field, tests: &[Test]) -> Option<()> {
        let turn = Some(self.sent.occurrences(at, index)).filter(|it| *it < field.max as usize)?;
        let address = [at, &[(index, turn)]].concat();
        if self.would_stray(&address, first_tag(field)) {
            return None;
        }
        let Some(group) = field.group() else {
            return self.segment(&address, field.record()?, &self.with_number(at, field, tests));
        };
        let (first, trigger) = (&group.fields[0], [&address[..], &[(0, 0)]].concat());
        self.segment(&trigger, first.record()?, &self.with_number(&address, first, tests))?;
        let filled = self.fill(&address, group, &group.fields);
        if filled.is_none() {
            self.sent.remove(&address);
        }
        filled
    }

    /// Whether a reader would put a segment with this tag at an earlier position than `address`.
    /// Some tables of the older releases have such collisions.
    fn would_stray(&self, address: &Address, tag: &str) -> bool {
        let Some((last, _)) = self.sent.segments.range(..address.to_vec()).next_back() else {
            return false;
        };
        let own_depth = address.len() - 1;
        let has_place = |depth: usize| {
            let (fields, (index, turn)) =
                (&self.book.message.at(&indices(&last[..depth])).fields, last[depth]);
            let first = index + usize::from(turn + 1 >= fields[index].max as usize);
            let end = if depth == own_depth { address[depth].0 } else { fields.len() };
            fields.iter().take(end).skip(first).any(|field| first_tag(field) == tag)
        };
        !matches!(tag, "UGH" | "UGT") && (own_depth..last.len()).any(has_place)
    }

    /// The tests, and for UGH and UGT one more: they carry the number of their group.
    fn with_number(&self, group: &Address, segment: &Field, tests: &[Test]) -> Vec<Test> {
        let number = match self.book.message.at(&indices(group)).kind {
            Kind::Group(number) if matches!(segment.tag(), "UGH" | "UGT") => Some(number),
            _ => None,
        };
        let pin = |number: u32| Test::Value(Target::new(0, None), vec![number.to_string()], false);
        tests.iter().cloned().chain(number.map(pin)).collect()
    }
}

/// The tag of a segment, or of a group's trigger.
fn first_tag(field: &Field) -> &str {
    field.group().map_or(field, |group| &group.fields[0]).tag()
}
