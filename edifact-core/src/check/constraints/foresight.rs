//! What the profiles will ask of a segment that is not written yet, so that a writer can meet it.

use crate::check::partners::verdict;
use crate::check::{Checker, Level, Style};
use crate::segment::Segment;
use crate::spec::{Constraint, Demand, Format, ProfileSpec};
use crate::spot::Spot;
use crate::syntax::Syntax;
use crate::tag::Tag;

impl Checker {
    /// What becomes of the `listed` format at `spot`, or `None` if no value is wanted there. It counts
    /// as fixed if the segment's value would break a pattern, as one without its zeros may.
    pub(crate) fn format_at(
        &self,
        segment: Segment<'_>,
        spot: Spot,
        listed: Format,
    ) -> Option<Format> {
        let Some(entry) = self.walker.next_entry(segment) else { return Some(listed) };
        let constraints = entry.group.map_or(entry, |group| &group.entries[0]).constraints;
        let (view, mut format, mut is_unwanted) = (self.view(segment), listed, false);
        view.each_aside(constraints, &mut |constraint| match constraint.demand {
            Demand::Widened(wider) if constraint.target.covers(spot) => format = wider,
            _ => {}
        });
        view.each(constraints, "", &mut |view, constraint, author| match constraint.demand {
            Demand::Format(own)
                if constraint.target.covers(spot) && own.length <= format.length =>
            {
                format = own
            }
            Demand::Like(_) | Demand::Matches(_) => {
                let report =
                    &mut |fault: crate::Finding| format.is_fixed |= fault.spot.overlaps(spot);
                view.breaches(constraint, author, Some(entry.trigger), report);
            }
            Demand::Status('N' | 'X') | Demand::Surplus(_) | Demand::Others(..) => {
                let report = &mut |fault: crate::Finding| is_unwanted |= fault.spot.overlaps(spot);
                view.breaches(constraint, author, Some(entry.trigger), report);
            }
            _ => {}
        });
        (!is_unwanted).then_some(format)
    }

    /// What the profiles for a header that opens `level` ask of the UNA: that there is one, and
    /// which decimal mark it names.
    pub(crate) fn demanded_advice(
        &mut self,
        level: Level,
        header: Segment<'_>,
    ) -> (bool, Option<char>) {
        let chosen = self.partners.as_mut().map(|it| it.profile_for(level, header, &self.envelope));
        let Some(profile) = chosen.flatten().or(self.catalog.profile()) else {
            return (false, None);
        };
        let own = Some(header).filter(|_| level == Level::Interchange);
        (wants_advice(profile, own.or(self.envelope.header(Tag::UNB))), profile.decimal_mark)
    }

    /// Takes the open interchange to have begun with another UNA.
    pub(crate) fn change_advice(&mut self, syntax: Syntax) {
        self.envelope.has_advice = syntax.has_una();
        self.set_style(Style::new(&syntax, self.style.profile));
        self.unprofiled.iter_mut().for_each(|it| it.syntax = syntax);
        self.partners.iter_mut().for_each(|it| it.syntax = Some(syntax));
    }
}

/// Whether this UNB would draw a finding without a UNA.
fn wants_advice(profile: &ProfileSpec, unb: Option<Segment<'_>>) -> bool {
    fn asks(constraint: &Constraint, unb: Option<Segment<'_>>) -> bool {
        let header = |tag: &str| Some(unb.filter(|it| it.tag() == tag));
        verdict(constraint.tests, &header) == Some(true)
            && match constraint.demand {
                Demand::Within(inner) => inner.iter().any(|it| asks(it, unb)),
                Demand::Status('R' | 'A') => constraint.label == "UNA",
                _ => false,
            }
    }
    profile.constraints_on(Tag::UNB).iter().any(|constraint| asks(constraint, unb))
}
