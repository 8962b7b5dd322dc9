//! The one loop over a segment's values. Each place in the segment has a numbered slot, which says
//! what may stand there.

use std::ops::ControlFlow;

use super::values::{COUNT, Values, each_slot};
use crate::check::value;
use crate::hint::cold_path;
use crate::keys::Keys;
use crate::scan::{Padded, Piece, Separator};
use crate::spec::{Class, CodeList, ElementSpec, Role, SegmentSpec, Target};
use crate::spot::Spot;
use crate::value::date;
use crate::value::meaning::UN_ECE;

/// The slot for all that has no other: surplus values, repeats, and the end of a very long segment.
/// It takes no value, so its bit is never present.
const BEYOND: usize = COUNT - 1;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Slot {
    /// None, unless it is for a code.
    codes: Keys,
    /// The slots that must have a value if this one has.
    requires: u64,
    /// In bytes, which are never fewer than characters or digits.
    longest: u16,
    /// The slot behind each kind of [`Separator`].
    next: [u8; 3],
    /// The slot of the 3055 that may say that its code is not the UN's.
    agency: u8,
}

#[derive(Debug)]
pub(super) struct Slots {
    slots: [Slot; COUNT],
    /// The slots that must have a value.
    required: u64,
    /// Those for numbers, and for measures.
    numbers: u64,
    measures: u64,
    /// Those for a date with its format code in the next.
    dates: u64,
    /// Those that are too rare for a test of their own.
    others: u64,
    /// All of those four kinds.
    special: u64,
    /// The first slot of each data element, and the number of all.
    firsts: Vec<usize>,
    /// What each slot is for.
    pub(super) elements: Vec<(&'static ElementSpec, Spot)>,
}

impl Slots {
    pub(super) fn new(spec: &'static SegmentSpec) -> Self {
        let elements = spec.items.iter().enumerate().flat_map(|(index, item)| {
            item.components.iter().enumerate().map(move |(at, it)| (it, Spot::component(index, at)))
        });
        let elements: Vec<_> = elements.collect();
        let find = |spot: Option<Spot>| {
            let slot = elements.iter().position(|(_, its_spot)| Some(*its_spot) == spot);
            slot.map_or(BEYOND, |slot| slot.min(BEYOND)) as u8
        };
        let (codes, agency) = (Keys::default(), BEYOND as u8);
        let mut slots = [Slot { codes, requires: 0, longest: 0, next: [agency; 3], agency }; COUNT];
        let (mut numbers, mut measures, mut others) = (0, 0, 0);
        for (number, (slot, (element, spot))) in
            slots[..BEYOND].iter_mut().zip(&elements).enumerate()
        {
            let (index, component) = (spot.element.unwrap_or(0), spot.component.unwrap_or(0));
            slot.next[Separator::Element as usize] = find(Some(Spot::component(index + 1, 0)));
            slot.next[Separator::Component as usize] =
                find(Some(Spot::component(index, component + 1)));
            (slot.agency, slot.longest) = (find(spec.agency_beside(*spot)), element.format.length);
            match (element.format.class, element.role, element.codes) {
                (_, Role::Syntax, _) => {}
                (_, role, _) if element.format.is_fixed || role == Role::ServiceTime => {
                    others |= 1 << number;
                }
                (Class::Numeric, _, None) => numbers |= 1 << number,
                (Class::Alphanumeric, Role::Measure, None) => measures |= 1 << number,
                (Class::Alphanumeric, role, list) if role != Role::Measure => {
                    slot.codes = list.map_or(codes, CodeList::keys);
                }
                _ => others |= 1 << number,
            }
        }
        let firsts = (0..elements.len()).filter(|slot| elements[*slot].1.component == Some(0));
        let firsts = firsts.chain([elements.len()]).collect();
        let special = numbers | measures | others;
        Self { slots, required: 0, numbers, measures, dates: 0, others, special, firsts, elements }
    }

    /// The slot of a component, if it has one.
    #[inline(always)]
    pub(super) fn of(&self, element: usize, component: usize) -> Option<usize> {
        let [first, end] = *self.firsts.get(element..)?.first_chunk()?;
        (component < end - first).then(|| first + component)
    }

    /// The slots that a target covers.
    pub(super) fn mask(&self, target: Target) -> u64 {
        self.mask_of(|_, spot| target.covers(spot))
    }

    pub(super) fn mask_of(&self, is_meant: impl Fn(&ElementSpec, Spot) -> bool) -> u64 {
        let meant = self.elements.iter().enumerate().filter(|(_, it)| is_meant(it.0, it.1));
        meant.fold(0, |mask, (slot, _)| mask | 1 << slot.min(BEYOND))
    }

    /// Lets all of the `required` slots be so wherever one of the others has a value, or always.
    pub(super) fn require(&mut self, required: u64, beside: Option<u64>) {
        match beside {
            Some(others) => each_slot(others).for_each(|it| self.slots[it].requires |= required),
            None => self.required |= required,
        }
    }

    /// Checks a date by its format code, if that comes right behind it. Returns whether so.
    pub(super) fn check_date(&mut self, date: usize, format: usize) -> bool {
        self.dates |= u64::from(format == date + 1) << date;
        self.special |= self.dates;
        format == date + 1
    }

    /// Reads a segment into `values`. Returns whether each value surely fits its slot, and all that
    /// are required are there.
    #[inline(always)]
    pub(super) fn read(&self, text: Padded<'_>, values: &mut Values) -> bool {
        let Some(present) = self.split(text, values) else { return false };
        let mut unsure = 0;
        if present & self.special != 0 {
            let head = |slot| values.head(text.bytes(), slot);
            for slot in
                each_slot(present & (self.numbers | self.measures & values.numbers.measures))
            {
                if !values.numbers.allows(head(slot)) {
                    cold_path();
                    unsure |= 1 << slot;
                }
            }
            for slot in each_slot(present & present >> 1 & self.dates) {
                if !(date::is_surely_valid(head(slot), head(slot + 1))
                    || values.is_date(text.text(), slot, slot + 1))
                {
                    return false;
                }
            }
            unsure |= present & self.others;
        }
        unsure | values.unlisted == 0 || self.ask_checker(text.text(), unsure, values)
    }

    /// Finds the slot of each value, and checks lengths, codes and presence.
    #[inline(always)]
    fn split(&self, text: Padded<'_>, values: &mut Values) -> Option<u64> {
        let (mut index, mut present, mut required) = (0, 0_u64, self.required);
        values.unlisted = 0;
        let outcome = text.each_later_piece(
            #[inline(always)]
            |Piece { start, end, head, tail }| {
                let (slot, length) = (&self.slots[index], end - start);
                if length > 0 {
                    if length > usize::from(slot.longest) || tail[0] == b' ' {
                        return ControlFlow::Break(());
                    }
                    (values.starts[index], values.ends[index]) = (start, end);
                    (present, required) = (present | 1 << index, required | slot.requires);
                    if !slot.codes.is_none() && !slot.codes.has_head((head, length)) {
                        cold_path();
                        // Slots are filled in their order, so this one has the highest bit.
                        values.unlisted |= 1 << present.ilog2();
                    }
                }
                let separator = values.kinds[usize::from(tail[1])];
                index = usize::from(slot.next[separator as usize]) % COUNT;
                ControlFlow::Continue(())
            },
        );
        values.present = present;
        (outcome.is_continue() && required & !present == 0).then_some(present)
    }

    /// Has the plain checker judge the `unsure` values, and keeps the codes that are truly in no
    /// list. Returns whether there is nothing else to say.
    #[inline(never)]
    fn ask_checker(&self, text: &str, unsure: u64, values: &mut Values) -> bool {
        let get = |values: &Values, slot| text.get(values.span(slot)).unwrap_or_default();
        for slot in each_slot(unsure) {
            let (element, value) = (self.elements[slot].0, get(values, slot));
            if value::check_form(value, element, &values.style).is_some() {
                return false;
            }
            values.unlisted |= u64::from(!element.lists(value)) << slot;
        }
        for slot in each_slot(values.unlisted) {
            let agency = usize::from(self.slots[slot].agency);
            let is_long = values.span(slot).len() > Keys::LONGEST;
            if (values.has(agency) && get(values, agency) != UN_ECE)
                || (is_long && self.elements[slot].0.lists(get(values, slot)))
            {
                values.unlisted &= !(1 << slot);
            }
        }
        true
    }
}
