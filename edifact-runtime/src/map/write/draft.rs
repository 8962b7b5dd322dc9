//! The segments and groups of a message while fields still add to them.

use crate::ValueError;
use crate::route::Contents;

/// A segment, or a group with its trigger.
#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    pub(super) contents: Contents,
    /// The occurrences in each slot of its site.
    pub(super) slots: Box<[Vec<Draft>]>,
    /// That of the value or the row that made it.
    pub(super) origin: u32,
    /// In place of the slots, while a finished row of a long list waits for its turn.
    pub(super) packed: Box<[u8]>,
}

/// The slot and the occurrence on each level, from the message down.
pub(super) type Trail = Vec<(usize, usize)>;

impl Draft {
    pub(super) fn new(slots: usize, origin: u32) -> Self {
        Self {
            contents: Contents::default(),
            slots: vec![Vec::new(); slots].into(),
            origin,
            packed: Box::default(),
        }
    }

    pub(super) fn at(&mut self, trail: &[(usize, usize)]) -> &mut Self {
        trail.iter().fold(self, |draft, (slot, index)| &mut draft.slots[*slot][*index])
    }

    /// Whether it has nothing but the qualifiers of paths.
    pub(super) fn is_bare(&self) -> bool {
        !self.contents.has_value() && self.slots.iter().all(Vec::is_empty)
    }

    /// Whether the two have the same values, in all but one slot if that is given.
    pub(super) fn agrees(&self, other: &Self, but: Option<usize>) -> bool {
        let agree = |own: &[Self], others: &[Self]| {
            own.len() == others.len() && own.iter().zip(others).all(|(a, b)| a.agrees(b, None))
        };
        let mut slots = self.slots.iter().zip(&other.slots).enumerate();
        self.contents == other.contents
            && slots.all(|(slot, (own, others))| Some(slot) == but || agree(own, others))
    }

    /// Takes in another draft of the same occurrence. Fails with the origin of a value that differs.
    pub(super) fn merge(&mut self, other: Self) -> Result<(), (ValueError, u32)> {
        self.unpack();
        for cell in other.contents.cells() {
            let origin = if cell.origin == 0 { other.origin } else { cell.origin };
            self.contents.put_at(cell.place(), cell.clone()).map_err(|error| (error, origin))?;
        }
        for (own, others) in self.slots.iter_mut().zip(other.slots) {
            let mut others = others.into_iter();
            own.iter_mut().zip(&mut others).try_for_each(|(own, other)| own.merge(other))?;
            own.extend(others);
        }
        Ok(())
    }
}
