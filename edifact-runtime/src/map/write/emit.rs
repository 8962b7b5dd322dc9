//! Handing the drafts to a composer.

use super::Assembly;
use super::draft::{Draft, ROOT};
use crate::typed::adjusted_number;
use crate::{Composer, Finding, Rule, Segment, SegmentBuf};

/// A segment that has just been put.
#[cfg_attr(not(all(feature = "json", feature = "directories")), allow(dead_code))]
pub(crate) struct Written<'a> {
    assembly: &'a Assembly<'a>,
    draft: &'a Draft,
    pub(crate) segment: Segment<'a>,
}

#[cfg_attr(not(all(feature = "json", feature = "directories")), allow(dead_code))]
impl Written<'_> {
    /// The field behind a place in it, or else behind any of it.
    pub(crate) fn origin(&self, spot: crate::Spot) -> Option<String> {
        let cells = self.draft.cells.iter();
        let mut near =
            cells.filter(|(place, _)| spot.overlaps(crate::Spot::component(place.0, place.1)));
        let any = || self.draft.cells.values().find_map(|cell| cell.origin);
        let origin = near.find_map(|(_, cell)| cell.origin).or(self.draft.origin).or_else(any);
        origin.map(|origin| self.assembly.origin_text(origin))
    }
}

impl Assembly<'_> {
    /// Puts all segments but the trailer, and calls `after` behind each.
    pub(crate) fn put(
        &self,
        header: SegmentBuf,
        composer: &mut Composer,
        after: &mut dyn FnMut(&mut Composer, &Written<'_>),
    ) {
        let (mut buffer, mut due) = (header, vec![ROOT]);
        while let Some(id) = due.pop() {
            let draft = &self.drafts[id];
            if id != ROOT {
                buffer.reset(draft.spec.tag);
            }
            if matches!(draft.spec.tag, "UNT" | "UIT") {
                continue;
            }
            fill(&mut buffer, draft, composer.decimal_mark());
            composer.put(buffer.as_segment());
            // A table may give a reader no way to tell two places of one tag apart.
            let other = composer.entry().filter(|other| other.position != draft.entry.position);
            if let Some(other) = other.filter(|_| id != ROOT) {
                let (tag, meant, taken) = (draft.spec.tag, draft.entry.position, other.position);
                let message =
                    format!("a {tag} for position {meant} would be read back at position {taken}");
                composer.add(Finding::new(Rule::UnexpectedSegment, message).about(tag, tag));
            }
            after(composer, &Written { assembly: self, draft, segment: buffer.as_segment() });
            due.extend(draft.children.values().flatten().rev());
        }
    }
}

fn fill(buffer: &mut SegmentBuf, draft: &Draft, decimal_mark: char) {
    for (&(element, component), cell) in &draft.cells {
        let spec = draft.spec.element(element, component).filter(|_| cell.is_number);
        let adjusted = spec.and_then(|spec| adjusted_number(&cell.text, spec, decimal_mark));
        buffer.set(element, 0, component, adjusted.as_deref().unwrap_or(&cell.text));
    }
}
