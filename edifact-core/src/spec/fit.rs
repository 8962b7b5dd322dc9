//! Whether the type of a derived field fits its place, which the compiler evaluates.
//!
//! A value is read into the field's type but checked by its parent's spec. Where the two differ,
//! data would be lost or misplaced without a finding.

use super::design::{Flaw, has_failed, is_profiled, same};
use super::{CompositeSpec, ElementSpec, GroupSpec, Node, SegmentSpec};

/// Checks that a field of a bound group or message has the type for its entry in the table.
pub const fn check_bound_entry(parent: Node, index: usize, kind: Node) -> Flaw {
    let Some(group) = parent.group() else { return Flaw::None };
    let entry = &group.entries[index];
    match (entry.group, kind) {
        _ if is_profiled(kind) => Flaw::Profiled,
        (Some(wanted), Node::Group(group)) if same_group(wanted, group) => Flaw::None,
        (None, Node::Segment(spec)) if same_segment(entry.trigger, spec) => Flaw::None,
        _ if has_failed(kind) => Flaw::None,
        _ => Flaw::Layout,
    }
}

/// Checks that a field of a derived segment has a type for its composite.
pub const fn check_composite(parent: Node, index: usize, kind: &CompositeSpec) -> Flaw {
    let Node::Segment(segment) = parent else { return Flaw::None };
    let Some(wanted) = segment.items[index].composite else { return Flaw::None };
    let has_failed = kind.components.is_empty();
    let fits = same(kind.tag, wanted.tag)
        && same_elements(without_additions(kind, wanted), wanted.components);
    if kind.is_reshaped {
        Flaw::Profiled
    } else if fits || has_failed {
        Flaw::None
    } else {
        Flaw::Layout
    }
}

/// A service composite may have gained components since the parent's edition of the standard. The
/// parent's spec refuses values there, so none is lost.
const fn without_additions(kind: &CompositeSpec, wanted: &CompositeSpec) -> &'static [ElementSpec] {
    match (kind.tag.as_bytes(), kind.components.split_at_checked(wanted.components.len())) {
        (b"S001", Some((shared, _))) => shared,
        _ => kind.components,
    }
}

const fn same_group(a: &GroupSpec, b: &GroupSpec) -> bool {
    let mut pair = (a.entries, b.entries);
    while let ([a, after_a @ ..], [b, after_b @ ..]) = pair {
        let same_content = match (a.group, b.group) {
            (Some(a), Some(b)) => same_group(a, b),
            (None, None) => same_segment(a.trigger, b.trigger),
            _ => false,
        };
        if !same_content || a.mandatory != b.mandatory || a.max != b.max {
            return false;
        }
        pair = (after_a, after_b);
    }
    a.number == b.number && a.entries.len() == b.entries.len()
}

const fn same_segment(a: &SegmentSpec, b: &SegmentSpec) -> bool {
    let mut pair = (a.items, b.items);
    while let ([a, after_a @ ..], [b, after_b @ ..]) = pair {
        if !same_elements(a.components, b.components)
            || a.mandatory != b.mandatory
            || a.max != b.max
        {
            return false;
        }
        pair = (after_a, after_b);
    }
    a.packed_tag.equals(b.packed_tag) && a.items.len() == b.items.len()
}

const fn same_elements(a: &[ElementSpec], b: &[ElementSpec]) -> bool {
    let mut pair = (a, b);
    while let ([a, after_a @ ..], [b, after_b @ ..]) = pair {
        // A struct that is its own table need not give its elements tags.
        let is_other = is_tagged(a) && is_tagged(b) && !same(a.tag, b.tag);
        if is_other || a.mandatory != b.mandatory {
            return false;
        }
        pair = (after_a, after_b);
    }
    a.len() == b.len()
}

const fn is_tagged(element: &ElementSpec) -> bool {
    matches!(element.tag.as_bytes(), [b'0'..=b'9', ..])
}
