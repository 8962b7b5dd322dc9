//! Whether the type of a derived field fits its place, which the compiler evaluates.
//!
//! A value is read into the field's type but checked by its parent's spec. Where the two differ,
//! data would be lost or misplaced without a finding.

use super::design::{Refusal, refuse, same};
use super::{CompositeSpec, ElementSpec, GroupSpec, Node, SegmentSpec};

/// Checks that a field of a bound group or message has the type for its entry in the table.
pub const fn check_bound_entry(
    parent: Node,
    index: usize,
    kind: Node,
    field: &str,
) -> Option<Refusal> {
    let Some(group) = parent.group() else { return None };
    let entry = &group.entries[index];
    match (entry.group, kind) {
        _ if is_profiled(kind) => refuse_profiled(field),
        (Some(wanted), Node::Group(group)) if same_group(wanted, group) => None,
        (Some(_), _) => {
            refuse(&["the type of `", field, "` must be bound to this group of the same message"])
        }
        (None, Node::Segment(spec)) if same_segment(entry.trigger, spec) => None,
        (None, _) => refuse(&[
            "the type of `",
            field,
            "` must be the segment ",
            entry.trigger.tag,
            " with all its elements; bind it to the same directory",
        ]),
    }
}

/// Checks that a field of a derived segment has a type for its composite.
pub const fn check_composite(
    parent: Node,
    index: usize,
    kind: &CompositeSpec,
    field: &str,
) -> Option<Refusal> {
    let Node::Segment(segment) = parent else { return None };
    let Some(wanted) = segment.items[index].composite else { return None };
    if kind.is_reshaped {
        return refuse_profiled(field);
    } else if !same(kind.tag, wanted.tag)
        || !same_elements(without_additions(kind, wanted), wanted.components)
    {
        return refuse(&[
            "the type of `",
            field,
            "` must be the composite ",
            wanted.tag,
            " with all its components; bind it to the same directory",
        ]);
    }
    None
}

/// A service composite may have gained components since the parent's edition of the standard. The
/// parent's spec refuses values there, so none is lost.
const fn without_additions(kind: &CompositeSpec, wanted: &CompositeSpec) -> &'static [ElementSpec] {
    match (kind.tag.as_bytes(), kind.components.split_at_checked(wanted.components.len())) {
        (b"S001", Some((shared, _))) => shared,
        _ => kind.components,
    }
}

/// Whether the type counts on a profile's rules, which hold only in the message they were made for.
pub(super) const fn is_profiled(kind: Node) -> bool {
    match kind.group() {
        Some(group) => has_constraints(group),
        None => !kind.trigger().constraints.is_empty(),
    }
}

pub(super) const fn refuse_profiled(field: &str) -> Option<Refusal> {
    refuse(&[
        "the type of `",
        field,
        "` was generated with a profile, whose rules would not hold here; take the type from a module without one, and give the profile in the options",
    ])
}

const fn has_constraints(group: &GroupSpec) -> bool {
    let mut entries = group.entries;
    while let [entry, rest @ ..] = entries {
        if !entry.constraints.is_empty()
            || matches!(entry.group, Some(inner) if has_constraints(inner))
        {
            return true;
        }
        entries = rest;
    }
    !group.constraints.is_empty()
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
