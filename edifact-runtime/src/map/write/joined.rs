//! Spreading a joined text over the places that the release and the profiles have for it.

use edifact_core::internal;

use super::assembly::too_many_lines;
use super::emit::Emitter;
use super::pieces::Pieces;
use crate::map::shape::Several;
use crate::route::{Cell, Contents, Kind, no_room};
use crate::spec::SegmentSpec;
use crate::{Rule, Severity, Spot, ValueError};

impl Emitter<'_, '_> {
    /// Splits each joined text over its places. Returns the further segments that this takes.
    pub(super) fn spread_texts(
        &mut self,
        contents: &mut Contents,
        spec: &'static SegmentSpec,
        complete: &dyn Fn(&mut Contents),
    ) -> Vec<Contents> {
        let mut further = Vec::new();
        while let Some(text) = contents.cells().iter().find(|it| it.kind == Kind::Joined).cloned() {
            contents.remove(text.place());
            let first = further.len();
            if let Err(error) = self.spread(&text, spec, contents, &mut further, complete) {
                // Of a message that is refused, the checks need not say that the text is missing.
                let whole = if self.is_refused(error.rule()) { "1" } else { text.text() };
                _ = contents.put_at(text.place(), Cell::new(whole, Kind::Fixed, text.origin));
                self.assembly.refuse(error, text.origin);
            }
            further[first..].iter_mut().chain([&mut *contents]).for_each(complete);
        }
        further
    }

    fn spread(
        &mut self,
        text: &Cell,
        spec: &'static SegmentSpec,
        own: &mut Contents,
        further: &mut Vec<Contents>,
        complete: &dyn Fn(&mut Contents),
    ) -> Result<(), ValueError> {
        let column = self.assembly.column_of(text.origin);
        let Several::Joined(separator) = &column.field.several else { return Ok(()) };
        let (cells, spot) = (&column.way.cells, Spot::component(text.place().0, text.place().1));
        let mut pieces =
            Pieces::new(text.text(), separator, |part| internal::spelt(self.composer, part, spot))?;
        let mut contents = own;
        loop {
            let (mut last, mut places) = (None, cells.places(spec, true));
            while !pieces.is_empty()
                && let Some(place) = contents.next_place(cells, &mut places, text)
            {
                let listed = spec.element(place.0, place.1).ok_or_else(no_room)?.format;
                // Where a profile wants no text at all, the checks will say so.
                let format =
                    self.format_at(contents, spec, place, "X").or(last.is_none().then_some(listed));
                let Some(format) = format else { continue };
                let piece = Cell::new(pieces.take(format.max_length()), Kind::Text, text.origin);
                contents.put(cells, &mut [place].into_iter(), &piece)?;
                last = Some(place);
            }
            if pieces.is_empty() {
                return Ok(());
            }
            let last = last.ok_or_else(no_room)?;
            if !column.may_run_on() {
                // Where the rule is relaxed, nothing is lost.
                let held = contents.remove(last).filter(|_| !self.is_refused(Rule::TooLong));
                let whole = [held.ok_or_else(|| too_many_lines(column))?.text(), &pieces.rest()]
                    .join(separator);
                return contents.put_at(last, Cell::new(whole, Kind::Text, text.origin));
            }
            // The next segment has the same qualifiers, wherever they came from.
            let mut next = Contents::default();
            let is_qualifier = |it: &&Cell| {
                it.kind == Kind::Qualifier || (it.place() == (0, 0) && it.origin != text.origin)
            };
            for cell in contents.cells().iter().filter(is_qualifier) {
                next.put_at(cell.place(), cell.clone())?;
            }
            next.put_at(text.place(), Cell::new("X", Kind::Text, text.origin))?;
            complete(&mut next);
            next.remove(text.place());
            further.push(next);
            contents = further.last_mut().ok_or_else(no_room)?;
        }
    }

    fn is_refused(&self, rule: Rule) -> bool {
        self.composer.policy().judge(rule, Severity::Error) == Some(Severity::Error)
    }
}
