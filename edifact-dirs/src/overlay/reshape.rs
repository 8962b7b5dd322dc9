//! The types that a profile adds to those of its directory.

use std::sync::Arc;

use crate::layout::{Constraint, Content, Demand, Field, Home, Kind, Record, naming};
use crate::path::find_all;

/// A segment or composite whose shape the profile changed needs a type of its own, which is named
/// after its place: `invoic::NadInSg2`. The others go back to the shared type. A variant's type
/// has the variant's name. `original` is the message before, with the same entries.
pub(super) fn name_reshaped(message: &mut Record, original: &Record) {
    let mut names = naming::Unique::default();
    for group in find_all(original, &|field| field.group().is_some()) {
        names.name(super::place::record_at(original, &group).type_name.clone());
    }
    let home = Home::Module(naming::module(&original.tag));
    Namer { home, names }.name_within(message, original, "", false);
}

struct Namer {
    home: Home,
    names: naming::Unique,
}

impl Namer {
    /// `place` ends the names of the types within `record`.
    fn name_within(&mut self, record: &mut Record, original: &Record, place: &str, is_copy: bool) {
        for (field, before) in record.fields.iter_mut().zip(&original.fields) {
            let (Content::Record(inner), Some(before)) = (&mut field.content, before.record())
            else {
                continue;
            };
            if Arc::ptr_eq(inner, before) {
                continue;
            }
            let is_group = matches!(inner.kind, Kind::Group(_));
            if !is_group && !is_reshaped(inner, before) {
                *inner = before.clone();
                continue;
            }
            let (changed, is_variant) = (Arc::make_mut(inner), !field.selector.is_empty());
            let number =
                field.name.rsplit_once('_').map(|(_, n)| n).filter(|n| n.parse::<u32>().is_ok());
            let wanted = match field.guide_name {
                Some(_) => Some(naming::guide_type(&field.name)),
                None if is_group => is_copy.then(|| format!("{}{place}", before.type_name)),
                None => Some(format!("{}{}{place}", before.type_name, number.unwrap_or_default())),
            };
            let is_renamed = wanted.is_some();
            changed.type_name = wanted.map_or(before.type_name.clone(), |it| self.unique(it));
            let own =
                if is_renamed { changed.type_name.clone() } else { naming::variant(&changed.tag) };
            self.name_within(changed, before, &format!("In{own}"), is_copy || is_variant);
            (changed.home, changed.is_reshaped) = (self.home.clone(), true);
            if changed.kind == Kind::Segment {
                // The type must also check itself where it stands alone.
                changed.constraints = field.constraints.iter().filter(is_own).cloned().collect();
            }
        }
    }

    fn unique(&mut self, wanted: String) -> String {
        let mut numbered =
            (1..).map(|it| if it == 1 { wanted.clone() } else { format!("{wanted}{it}") });
        numbered.find(|name| self.names.name(name.clone()) == *name).unwrap_or_default()
    }
}

fn is_reshaped(record: &Record, original: &Record) -> bool {
    let format = |field: &Field| match &field.content {
        Content::Element(element) => Some(element.format),
        _ => None,
    };
    record.fields.iter().zip(&original.fields).any(|(field, before)| {
        matches!(field.usage, Some('R' | 'X'))
            || field.narrowed_max == Some(1) && field.max > 1
            || field
                .record()
                .zip(before.record())
                .is_some_and(|(it, before)| is_reshaped(it, before))
            || (field.mandatory, field.max, format(field))
                != (before.mandatory, before.max, format(before))
    })
}

/// Whether a constraint needs nothing but its segment.
fn is_own(it: &&Constraint) -> bool {
    use Demand::*;
    let is_counted =
        matches!(it.demand, Count(_) | Add(_) | Claim(_) | Remember(..) | Distinct(..) | Equals(_));
    it.tests.is_empty() && it.target.element.is_some() && !is_counted
}
