//! Whether two paths can name the same occurrence, as far as their qualifiers tell.

use super::way::{Step, Way};
use crate::Text;
use crate::route::{Cells, Filter};

fn share_a_code(one: &[Text], other: &[Text]) -> bool {
    one.iter().any(|code| other.contains(code))
}

/// No occurrence passes both.
pub(super) fn exclude(one: &[Filter], other: &[Filter]) -> bool {
    let differ = |a: &Filter, b: &Filter| a.cells == b.cells && !share_a_code(&a.codes, &b.codes);
    one.iter().any(|a| other.iter().any(|b| differ(a, b)))
}

/// `vague` asks about no place that `exact` does not, and takes some of what that takes.
pub(super) fn covers(vague: &[Filter], exact: &[Filter]) -> bool {
    let agree = |a: &Filter, b: &Filter| a.cells == b.cells && share_a_code(&a.codes, &b.codes);
    vague.iter().all(|a| exact.iter().any(|b| agree(a, b)))
}

/// Every occurrence that passes `one` passes `other`.
pub(super) fn implies(one: &[Filter], other: &[Filter]) -> bool {
    let is_within = |a: &Filter, b: &Filter| {
        a.cells == b.cells && a.codes.iter().all(|code| b.codes.contains(code))
    };
    other.iter().all(|b| one.iter().any(|a| is_within(a, b)))
}

/// What is written for one would be read by the other.
pub(super) fn overlap(one: &[Filter], other: &[Filter]) -> bool {
    covers(one, other) || covers(other, one)
}

impl Way {
    /// Whether it goes through occurrences that these steps go through, all the way.
    pub(super) fn passes(&self, steps: &[Step]) -> bool {
        let meet = |(a, b): (&Step, &Step)| {
            a.level.index == b.level.index && overlap(&a.level.filters, &b.level.filters)
        };
        self.steps.len() >= steps.len() && self.steps.iter().zip(steps).all(meet)
    }

    /// Whether it goes through no other occurrences than these steps do.
    pub(super) fn stays_within(&self, steps: &[Step]) -> bool {
        let is_within = |(a, b): (&Step, &Step)| implies(&a.level.filters, &b.level.filters);
        self.passes(steps) && self.steps.iter().zip(steps).all(is_within)
    }

    /// Whether it passes them, and ends where they do.
    pub(super) fn ends_at(&self, steps: &[Step]) -> bool {
        self.steps.len() == steps.len() && self.passes(steps)
    }
}

impl Cells {
    pub(super) fn shares_elements(&self, other: &Self) -> bool {
        self.elements.start < other.elements.end && other.elements.start < self.elements.end
    }

    pub(super) fn shares_places(&self, other: &Self) -> bool {
        let (own, others) = (self.components(), other.components());
        self.shares_elements(other) && own.start < others.end && others.start < own.end
    }

    /// Its guards as filters, to compare them with those of others in one row of composites.
    pub(super) fn guards_as_filters(&self) -> Vec<Filter> {
        let filter = |(components, codes): &(std::ops::Range<usize>, Vec<Text>)| Filter {
            cells: Self { components: Some(components.clone()), ..Self::default() },
            codes: codes.clone(),
        };
        self.guards.iter().map(filter).collect()
    }
}
