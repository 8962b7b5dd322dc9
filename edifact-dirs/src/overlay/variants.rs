//! The types that a profile adds to those of its directory.

use std::sync::Arc;

use crate::layout::{Constraint, Content, Field, Home, Kind, Record, naming};

/// A segment or composite whose shape the profile changed needs a type of its own, which is named
/// after its place: `invoic::NadInSg2`. The others go back to the shared type.
pub(super) fn rename_variants(record: &mut Record, original: &Record, home: &Home) {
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
        rename_variants(changed, before, home);
        let is_reshaped = |field: &Field| {
            matches!(field.usage, Some('R' | 'X'))
                || field.narrowed_max == Some(1) && field.max > 1
                || field.record().is_some_and(|record| record.is_reshaped)
        };
        if is_group || changed.fields.iter().any(is_reshaped) {
            (changed.home, changed.is_reshaped) = (home.clone(), true);
            if changed.kind == Kind::Segment {
                // The type must also check itself where it stands alone.
                let is_own = |it: &&Constraint| it.tests.is_empty() && it.target.element.is_some();
                changed.constraints = field.constraints.iter().filter(is_own).cloned().collect();
            }
        } else {
            *inner = before.clone();
        }
    }
}
