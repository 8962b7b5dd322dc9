//! The types that a profile adds to those of its directory.

use std::sync::Arc;

use crate::layout::{Constraint, Content, Demand, Field, Home, Kind, Record, naming};

/// A segment or composite whose shape the profile changed needs a type of its own, which is named
/// after its place: `invoic::NadInSg2`. The others go back to the shared type.
pub(super) fn name_reshaped(record: &mut Record, original: &Record, home: &Home) {
    let place = match record.kind {
        Kind::Message(_) => String::new(),
        Kind::Group(_) => format!("In{}", naming::variant(&record.tag)),
        _ => format!("In{}", record.type_name),
    };
    for (field, before) in record.fields.iter_mut().zip(&original.fields) {
        let (Content::Record(inner), Some(before)) = (&mut field.content, before.record()) else {
            continue;
        };
        if Arc::ptr_eq(inner, before) {
            continue;
        }
        let is_group = matches!(inner.kind, Kind::Group(_));
        let changed = Arc::make_mut(inner);
        if !is_group {
            let number =
                field.name.rsplit_once('_').map(|(_, n)| n).filter(|n| n.parse::<u32>().is_ok());
            changed.type_name =
                format!("{}{}{place}", before.type_name, number.unwrap_or_default());
        }
        name_reshaped(changed, before, home);
        if is_group || changed.fields.iter().zip(&before.fields).any(is_reshaped) {
            (changed.home, changed.is_reshaped) = (home.clone(), true);
            if changed.kind == Kind::Segment {
                // The type must also check itself where it stands alone.
                changed.constraints = field.constraints.iter().filter(is_own).cloned().collect();
            }
        } else {
            *inner = before.clone();
        }
    }
}

fn is_reshaped((field, before): (&Field, &Field)) -> bool {
    let format = |field: &Field| match &field.content {
        Content::Element(element) => Some(element.format),
        _ => None,
    };
    matches!(field.usage, Some('R' | 'X'))
        || field.narrowed_max == Some(1) && field.max > 1
        || field.record().is_some_and(|record| record.is_reshaped)
        || (field.mandatory, field.max, format(field))
            != (before.mandatory, before.max, format(before))
}

/// Whether a constraint needs nothing but its segment.
fn is_own(it: &&Constraint) -> bool {
    let is_counted =
        matches!(it.demand, Demand::Remember(..) | Demand::Distinct(..) | Demand::Equals(_));
    it.tests.is_empty() && it.target.element.is_some() && !is_counted
}
