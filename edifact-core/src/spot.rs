//! Places within a segment.

/// A segment as a whole, a data element or a component, by indices from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spot {
    /// The data element; `None` for the whole segment.
    pub element: Option<usize>,
    /// The occurrence of the data element, where that repeats.
    pub occurrence: usize,
    /// The component; `None` for the whole data element.
    pub component: Option<usize>,
}

impl Spot {
    /// The first occurrence of a data element.
    pub fn element(element: usize) -> Self {
        Self { element: Some(element), ..Self::default() }
    }

    /// A component of that.
    pub fn component(element: usize, component: usize) -> Self {
        Self { element: Some(element), occurrence: 0, component: Some(component) }
    }

    /// Whether one of the two is, or lies inside, the other.
    pub fn overlaps(self, other: Self) -> bool {
        let same_component = self.component.zip(other.component).is_none_or(|(a, b)| a == b);
        self.element == other.element && self.occurrence == other.occurrence && same_component
    }
}
