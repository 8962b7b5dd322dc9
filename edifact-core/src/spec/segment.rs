//! Segments and what they are made of.

use super::{Class, CodeList, Constraint, Format, Note};
use crate::tag::Tag;

/// What the syntax rules know of an element beyond its format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    None,
    /// Part of S001, judged when the syntax is settled.
    Syntax,
    /// A date or time of a service segment.
    ServiceTime,
    /// 2380, to be read by the format code beside it.
    DateValue,
    /// 2379.
    DateFormat,
    /// A quantity, a measure or a rate, which a release has as text: a number where it looks like one.
    Measure,
}

/// A simple data element, and its place if it is a component.
#[derive(Clone, Copy, Debug)]
pub struct ElementSpec {
    /// Its representation.
    pub format: Format,
    pub(crate) role: Role,
    /// As a component: whether it has status M.
    pub mandatory: bool,
    pub(crate) codes: Option<&'static CodeList>,
    /// Such as `3035`.
    pub tag: &'static str,
    /// Its name in the directory.
    pub name: &'static str,
    /// As a component: its position, as the table prints it.
    pub position: &'static str,
    /// As a component: the name of its field. Equal ones in a row share one.
    pub field: &'static str,
}

impl ElementSpec {
    #[doc(hidden)]
    pub const fn new(tag: &'static str, name: &'static str, format: &str) -> Self {
        let format = Format::new(format);
        let role = match tag.as_bytes() {
            b"0001" | b"0002" | b"0133" => Role::Syntax,
            b"0017" | b"0019" | b"0314" | b"0336" | b"0338" => Role::ServiceTime,
            b"2380" => Role::DateValue,
            b"2379" => Role::DateFormat,
            b"2162" | b"5278" | b"5286" | b"6000" | b"6002" | b"6060" | b"6314"
                if matches!(format.class, Class::Alphanumeric) =>
            {
                Role::Measure
            }
            _ => Role::None,
        };
        Self { format, role, mandatory: false, codes: None, tag, name, position: "", field: "" }
    }

    #[doc(hidden)]
    pub const fn coded(self, codes: &'static CodeList) -> Self {
        Self { codes: Some(codes), ..self }
    }

    /// This element as a component.
    #[doc(hidden)]
    pub const fn at(&self, position: &'static str, field: &'static str, mandatory: bool) -> Self {
        Self { position, field, mandatory, ..*self }
    }

    /// Whether it has the class `n` and no code list.
    #[inline]
    pub fn is_number(&self) -> bool {
        self.format.class == Class::Numeric && self.codes.is_none()
    }

    /// Whether it is a quantity, a measure or a rate that its release has as text. Such a value is
    /// a number where it looks like one.
    #[inline]
    pub fn is_measure(&self) -> bool {
        self.role == Role::Measure
    }

    /// Whether the directory lists its codes.
    pub fn has_code_list(&self) -> bool {
        self.codes.is_some()
    }

    /// Whether a value is in its code list, or needs not be. The syntax identifier is judged apart.
    pub(crate) fn lists(&self, value: &str) -> bool {
        self.role == Role::Syntax || self.codes.is_none_or(|codes| codes.contains(value))
    }

    /// The meaning of a code of this element.
    pub fn code_name(&self, code: &str) -> Option<&'static str> {
        self.codes?.name(code)
    }
}

/// A composite data element.
#[derive(Debug)]
pub struct CompositeSpec {
    /// In order.
    pub components: &'static [ElementSpec],
    pub(crate) notes: &'static [Note],
    /// A profile gave its type other fields than these components call for.
    pub(crate) is_reshaped: bool,
    /// Such as `C082`.
    pub tag: &'static str,
    /// Its name in the directory.
    pub name: &'static str,
}

impl CompositeSpec {
    #[doc(hidden)]
    pub const fn new(
        tag: &'static str,
        name: &'static str,
        components: &'static [ElementSpec],
        notes: &'static [Note],
    ) -> Self {
        Self { components, notes, is_reshaped: false, tag, name }
    }

    #[doc(hidden)]
    pub const fn reshaped(self) -> Self {
        Self { is_reshaped: true, ..self }
    }

    /// The components that share a field with the one at `index`.
    #[inline]
    pub fn run(&self, index: usize) -> std::ops::Range<usize> {
        let field = self.components[index].field;
        let shares =
            |index: usize| self.components.get(index).is_some_and(|other| other.field == field);
        let (mut start, mut end) = (index, index + 1);
        while shares(start.wrapping_sub(1)) {
            start -= 1;
        }
        while shares(end) {
            end += 1;
        }
        start..end
    }
}

/// One position in a segment.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    /// A stand-alone element is its own only component.
    pub components: &'static [ElementSpec],
    /// How many components it takes to reach the last mandatory one.
    pub(crate) required: u16,
    /// Whether it has status M.
    pub mandatory: bool,
    pub(crate) has_notes: bool,
    /// How often it may occur.
    pub max: u32,
    /// The composite, if it is one.
    pub composite: Option<&'static CompositeSpec>,
    /// Its position, as the table prints it.
    pub position: &'static str,
    /// The name of its field in generated types and in JSON.
    pub field: &'static str,
}

impl Item {
    #[doc(hidden)]
    pub const fn simple(
        position: &'static str,
        field: &'static str,
        mandatory: bool,
        max: u32,
        element: &'static ElementSpec,
    ) -> Self {
        let components = std::slice::from_ref(element);
        Self {
            components,
            required: 0,
            mandatory,
            has_notes: false,
            max,
            composite: None,
            position,
            field,
        }
    }

    #[doc(hidden)]
    pub const fn composite(
        position: &'static str,
        field: &'static str,
        mandatory: bool,
        max: u32,
        composite: &'static CompositeSpec,
    ) -> Self {
        let components = composite.components;
        let (mut required, mut index) = (0, 0);
        while index < components.len() {
            required = if components[index].mandatory { index as u16 + 1 } else { required };
            index += 1;
        }
        Self {
            components,
            required,
            mandatory,
            has_notes: !composite.notes.is_empty(),
            max,
            composite: Some(composite),
            position,
            field,
        }
    }

    /// Whether its `max` places are data elements in a row, as in ARR, rather than occurrences.
    /// Such an item is the last of its segment, and has a position like `020+`.
    #[inline]
    pub fn is_row(&self) -> bool {
        self.max > 1 && self.position.ends_with('+')
    }

    /// The tag of its composite or element.
    pub fn tag(&self) -> &'static str {
        self.composite.map_or_else(|| self.components[0].tag, |composite| composite.tag)
    }

    /// The name of its composite or element.
    pub fn name(&self) -> &'static str {
        self.composite.map_or_else(|| self.components[0].name, |composite| composite.name)
    }
}

/// A segment.
#[derive(Debug)]
pub struct SegmentSpec {
    /// Its data elements, in order.
    pub items: &'static [Item],
    /// How many elements it takes to reach the last mandatory one.
    pub(crate) required: usize,
    pub(crate) notes: &'static [Note],
    pub(crate) packed_tag: Tag,
    /// Whether one of its elements [is a measure](ElementSpec::is_measure).
    pub has_measure: bool,
    /// What the profile that shaped its type asks wherever it stands.
    pub(crate) constraints: &'static [Constraint],
    /// Such as `NAD`.
    pub tag: &'static str,
    /// Its name in the directory.
    pub name: &'static str,
}

impl SegmentSpec {
    #[doc(hidden)]
    pub const fn new(
        tag: &'static str,
        name: &'static str,
        items: &'static [Item],
        notes: &'static [Note],
    ) -> Self {
        let mut required = items.len();
        while required > 0 && !items[required - 1].mandatory {
            required -= 1;
        }
        Self {
            items,
            required,
            notes,
            has_measure: has_measure(items),
            constraints: &[],
            packed_tag: Tag::new(tag.as_bytes()),
            tag,
            name,
        }
    }

    #[doc(hidden)]
    pub const fn constrained(self, constraints: &'static [Constraint]) -> Self {
        Self { constraints, ..self }
    }

    pub(crate) fn element_count(&self) -> usize {
        let row = self.items.last().filter(|last| last.is_row());
        self.items.len() + row.map_or(0, |row| row.max as usize - 1)
    }

    /// What stands at a data element. There may be more of those than `items`.
    #[inline]
    pub fn item(&self, element: usize) -> Option<&'static Item> {
        self.items
            .get(element)
            .or_else(|| self.items.last().filter(|_| element < self.element_count()))
    }

    /// The simple data element at a place.
    #[inline]
    pub fn element(&self, element: usize, component: usize) -> Option<&'static ElementSpec> {
        self.item(element)?.components.get(component)
    }
}

const fn has_measure(mut items: &[Item]) -> bool {
    while let [item, later @ ..] = items {
        let mut components = item.components;
        while let [element, rest @ ..] = components {
            if matches!(element.role, Role::Measure) {
                return true;
            }
            components = rest;
        }
        items = later;
    }
    false
}
