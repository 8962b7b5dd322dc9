//! Handing the drafts to a composer in the table's order, and finishing each on its way.

use edifact_core::internal;

use super::assembly::Assembly;
use super::draft::Draft;
use super::fixed::{Fixed, complete};
use super::layout::{Site, Slot};
use super::way::Part;
use crate::route::{Cell, Contents, Kind, Place};
use crate::spec::{Entry, Format, GroupSpec, SegmentSpec};
use crate::typed::{adjusted_number, header_segment};
use crate::{Composer, Finding, Rule, Scope, Segment, SegmentBuf, Spot, ValueError};

/// Is called behind each segment, with a way to the field behind a spot in it.
pub(crate) type After<'a> =
    dyn FnMut(&mut Composer, Segment<'_>, &dyn Fn(Spot) -> Option<String>) + 'a;

pub(super) struct Emitter<'e, 'l> {
    pub(super) assembly: &'e mut Assembly<'l>,
    pub(super) composer: &'e mut Composer,
    after: &'e mut After<'e>,
    buffer: SegmentBuf,
}

/// An occurrence whose turn is coming.
struct Due<'l> {
    /// The index of its entry, and the place of its first field among the map's lines.
    order: (usize, usize),
    site: Option<&'l Site>,
    draft: Draft,
}

impl Assembly<'_> {
    /// Puts all segments but the trailer. This may add to the faults.
    pub(crate) fn put<'e>(&'e mut self, composer: &'e mut Composer, after: &'e mut After<'e>) {
        let (layout, message) = (self.layout, std::mem::take(&mut self.message));
        let fixed: Vec<&Fixed> =
            layout.fixed.iter().filter(|it| it.way.part == Part::Message).collect();
        let (body, due) =
            (&layout.spec.body, Due { order: (0, 0), site: layout.sites.first(), draft: message });
        let mut emitter =
            Emitter { assembly: self, composer, after, buffer: SegmentBuf::default() };
        emitter.occurrence(due, &body.entries[0], Some(body), &fixed, 0);
    }
}

impl<'l> Emitter<'_, 'l> {
    /// `fixed` are the fixed values whose paths lead to this entry, at `depth` steps from the top.
    fn occurrence(
        &mut self,
        Due { site, mut draft, .. }: Due<'l>,
        entry: &'static Entry,
        group: Option<&'static GroupSpec>,
        fixed: &[&'l Fixed],
        depth: usize,
    ) {
        draft.unpack();
        complete(fixed, depth, &mut draft.contents);
        let further =
            self.spread_texts(&mut draft.contents, entry.trigger, &|it| complete(fixed, depth, it));
        let goes_on = |it: &&Fixed| it.way.steps.len() > depth && it.is_for(&draft.contents, depth);
        let fixed: Vec<&Fixed> = fixed.iter().copied().filter(goes_on).collect();
        self.segment(draft.contents, draft.origin, entry, depth == 0);
        if let Some(group) = group {
            let mut due = self.gathered(site, draft.slots);
            let makers = fixed.iter().filter(|it| !it.is_everywhere);
            makers.for_each(|own| make_for(own, &fixed, depth, &mut due));
            due.sort_by_key(|it| it.order);
            for due in due {
                let (index, mut own) = (due.order.0, fixed.clone());
                own.retain(|it| it.way.steps[depth].level.index == index);
                self.occurrence(
                    due,
                    &group.entries[index],
                    group.entries[index].group,
                    &own,
                    depth + 1,
                );
            }
        }
        further.into_iter().for_each(|it| self.segment(it, draft.origin, entry, false));
    }

    /// The occurrences in the slots of a site. One that a qualifier picks from a list is that item.
    fn gathered(&mut self, site: Option<&'l Site>, mut drafts: Box<[Vec<Draft>]>) -> Vec<Due<'l>> {
        let (layout, slots) = (self.assembly.layout, site.map_or(&[][..], |site| &site.slots));
        for (index, slot) in slots.iter().enumerate() {
            let is_twice =
                |rival: &usize| drafts[*rival].iter().any(|it| it.contents.holds(&slot.filters));
            if let Some(own) = drafts[index].first().filter(|_| slot.rivals.iter().any(is_twice)) {
                self.assembly.refuse(
                    ambiguous("another field has made a segment that it names too"),
                    own.origin,
                );
            }
            let is_unnumbered = |it: &&Draft| {
                it.contents.get((0, 0)).is_none() && it.slots.iter().any(|it| it.len() > 1)
            };
            if let Some(own) =
                drafts[index].iter().filter(|_| slot.needs_number).find(is_unnumbered)
            {
                let cause = "the group that its items would share has no number; give it one, or nest the fields";
                self.assembly.refuse(ambiguous(cause), own.origin);
            }
            if let Some([own, list]) =
                slot.picks_from.and_then(|it| drafts.get_disjoint_mut([index, it]).ok())
            {
                pick(slot, own, list)
                    .unwrap_or_else(|(error, origin)| self.assembly.refuse(error, origin));
            }
        }
        let mut due = Vec::with_capacity(drafts.iter().map(Vec::len).sum());
        for (slot, drafts) in slots.iter().zip(drafts) {
            let (order, site) =
                ((slot.entry, layout.columns[slot.column].rank), layout.sites.get(slot.site));
            due.extend(drafts.into_iter().map(|draft| Due { order, site, draft }));
        }
        due
    }

    /// The format that the value at a place will be checked by, unless a profile wants none there.
    pub(super) fn format_at(
        &mut self,
        contents: &Contents,
        spec: &SegmentSpec,
        (element, component): Place,
        value: &str,
    ) -> Option<Format> {
        let mut probe = SegmentBuf::new(spec.tag);
        contents.copy_to(&mut probe, 0);
        probe.set(element, 0, component, value);
        let listed = spec.element(element, component)?.format;
        internal::format_at(
            self.composer,
            probe.as_segment(),
            Spot::component(element, component),
            listed,
        )
    }

    fn segment(
        &mut self,
        mut contents: Contents,
        origin: u32,
        entry: &'static Entry,
        is_header: bool,
    ) {
        let spec = entry.trigger;
        match spec.tag {
            "UNT" | "UIT" => return,
            _ if is_header => self.buffer = header_segment(self.assembly.layout.spec),
            tag => self.buffer.reset(tag),
        }
        contents.settle_dates(spec, self.composer.header(Scope::Interchange), |error, origin| {
            self.assembly.refuse(error, origin)
        });
        for cell in contents.cells() {
            let (element, component) = cell.place();
            let short = suppressed(cell).filter(|short| {
                self.format_at(&contents, spec, cell.place(), short)
                    .is_none_or(|format| !format.is_fixed())
            });
            let text = short.as_deref().unwrap_or(cell.text());
            let number = spec.element(element, component).filter(|_| cell.kind == Kind::Number);
            let adjusted =
                number.and_then(|it| adjusted_number(text, it, self.composer.decimal_mark()));
            self.buffer.set(element, 0, component, adjusted.as_deref().unwrap_or(text));
        }
        self.composer.put(self.buffer.as_segment());
        // A table may give a reader no way to tell two places of one tag apart.
        let other = self.composer.entry().filter(|other| other.position != entry.position);
        if let Some(other) = other.filter(|_| !is_header && self.composer.is_open(Scope::Message)) {
            let (tag, meant, taken) = (spec.tag, entry.position, other.position);
            let message =
                format!("a {tag} for position {meant} would be read back at position {taken}");
            let origin = Some(origin).filter(|it| *it > 0).map(|it| self.assembly.origin_text(it));
            let finding = Finding::new(Rule::AmbiguousPlace, message);
            self.assembly.faults.push(finding.about(tag, &origin.unwrap_or_default()));
        }
        (self.after)(self.composer, self.buffer.as_segment(), &|spot| {
            let cells = contents.cells().iter();
            let near =
                cells.filter(|it| spot.overlaps(Spot::component(it.place().0, it.place().1)));
            let origin = near.map(|cell| cell.origin).chain([origin]).find(|origin| *origin > 0);
            origin.map(|origin| self.assembly.origin_text(origin))
        });
    }
}

/// Adds the occurrence that a fixed value needs on its next step, if it is to make one.
fn make_for(fixed: &Fixed, all: &[&Fixed], depth: usize, due: &mut Vec<Due<'_>>) {
    let step = &fixed.way.steps[depth];
    let mut others = due.iter().filter(|it| it.order.0 == step.level.index);
    let is_lacking = match fixed.makes[depth] {
        true => !others.any(|it| {
            // Another fixed value may be what gives it its qualifier.
            let (mut contents, mut peers) = (it.draft.contents.clone(), all.to_vec());
            peers.retain(|peer| peer.way.steps[depth].level.index == step.level.index);
            complete(&peers, depth + 1, &mut contents);
            contents.holds(&step.level.filters)
        }),
        false => step.entry.mandatory && depth >= fixed.way.anchor && others.next().is_none(),
    };
    let mut draft = Draft::default();
    if is_lacking && draft.contents.qualify(&step.level.filters).is_ok() {
        due.push(Due { order: (step.level.index, fixed.rank), site: None, draft });
    }
}

/// Merges what a slot holds into the item of a `list` that has its qualifiers, if there is one.
fn pick(slot: &Slot, own: &mut Vec<Draft>, list: &mut [Draft]) -> Result<(), (ValueError, u32)> {
    let mut items = list.iter_mut().filter(|item| item.contents.holds(&slot.filters));
    let Some(item) = items.next().filter(|_| !own.is_empty()) else { return Ok(()) };
    item.unpack();
    let (picked, before) = (own.remove(0), item.clone());
    let origin = picked.origin;
    let outcome = item.merge(picked);
    // Of several, the first will do only if it says the same already.
    if !own.is_empty()
        || (items.next().is_some() && !(outcome.is_ok() && item.agrees(&before, None)))
    {
        return Err((ambiguous("a list has several items that it could belong to"), origin));
    }
    outcome
}

fn ambiguous(cause: &'static str) -> ValueError {
    ValueError::breaking(Rule::AmbiguousPlace, cause)
}

/// A number without its leading zeros, or a text without its trailing spaces (ISO 9735-1, 9.1).
fn suppressed(cell: &Cell) -> Option<String> {
    let text = cell.text();
    match (cell.kind, text.strip_prefix('-').unwrap_or(text).as_bytes()) {
        (Kind::Text, [.., b' ']) => Some(text.trim_end_matches(' ').into()),
        (Kind::Number, digits @ [b'0', b'0'..=b'9', ..]) => {
            let is_needless = |pair: &&[u8]| matches!(pair, [b'0', b'0'..=b'9']);
            let (sign, zeros) =
                (text.len() - digits.len(), digits.windows(2).take_while(is_needless).count());
            Some([&text[..sign], &text[sign + zeros..]].concat())
        }
        _ => None,
    }
}
