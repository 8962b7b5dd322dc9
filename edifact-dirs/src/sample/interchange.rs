//! A whole draft: its headers, its message and its totals.

use super::drafter::{Drafter, Size};
use super::sent::{DraftSegment, Sent, indices};
use crate::layout::{Demand, Kind, Test};

/// A total may add up others, so they are worked out again until all agree.
const PASSES: usize = 8;

/// The attempts that keep strictly to the size, before each dares more than the last.
const CAREFUL: usize = 4;

/// So often the headers of one draft are begun.
const ENVELOPES: usize = 8;

/// So many drafts are begun for one seed.
const ATTEMPTS: usize = 60;

impl Drafter<'_> {
    /// The next attempt that leads to an interchange, as its segments without the trailers.
    pub(super) fn next_draft(&mut self, size: Size) -> Option<Vec<DraftSegment>> {
        while self.attempts < ATTEMPTS && !self.sent.is_exhausted() {
            self.attempts += 1;
            if let Some(draft) = self.draft(size) {
                return Some(draft);
            }
        }
        None
    }

    fn draft(&mut self, size: Size) -> Option<Vec<DraftSegment>> {
        let progress = self.attempts.saturating_sub(CAREFUL) as f32 / (ATTEMPTS - CAREFUL) as f32;
        (self.sent, self.size, self.daring) = (Sent::new(self.book), size, progress * progress);
        let message = &self.book.listed;
        self.envelope()?;
        self.fill(&[], message, &self.book.message.fields[..message.fields.len() - 1])?;
        (0..PASSES).find_map(|_| self.mend_totals().filter(|is_changed| !is_changed))?;
        let all = std::mem::take(&mut self.sent.segments).into_iter();
        let (body, envelope): (Vec<_>, Vec<_>) =
            all.partition(|it| it.0[0].0 < message.fields.len());
        Some(envelope.into_iter().chain(body).map(|(_, segment)| segment).collect())
    }

    /// One segment by itself. Each step has the index of an entry, and the tests of its variant.
    pub(crate) fn example(&mut self, steps: &[(usize, Vec<Test>)]) -> Option<DraftSegment> {
        self.sent = Sent::new(self.book);
        // Conditions may ask the headers, but an example can do without them.
        _ = self.envelope();
        let (mut address, mut segment) = (Vec::new(), Vec::new());
        for (index, tests) in steps {
            address.push((*index, 0));
            segment = address.clone();
            segment.extend(
                (!self.book.message.at(&indices(&address)).kind.holds_values()).then_some((0, 0)),
            );
            if !self.sent.segments.contains_key(&segment) {
                self.segment(&segment, self.book.message.at(&indices(&segment)), tests)?;
            }
        }
        self.sent.segments.remove(&segment)
    }

    /// The headers. A `FOR` may have alternatives that are for other messages.
    fn envelope(&mut self) -> Option<()> {
        (0..ENVELOPES).find_map(|_| self.headers())
    }

    fn headers(&mut self) -> Option<()> {
        self.sent.segments.clear();
        let (book, selector) = (self.book, self.selector.clone());
        let pins = self.pins(&selector);
        let own = book.message.fields[0].tag();
        self.header(if own == "UIH" { "UIB" } else { "UNB" }, &pins)?;
        let asks_group = |pin: &Test| matches!(pin, Test::Header(tag, .., false) if tag == "UNG");
        self.header(own, &pins)?;
        for tag in ["UNA", "UNG"] {
            // Whether these are there is judged at the next header.
            let headers = self.sent.segments.keys().flat_map(|header| self.in_force(header));
            let mut lacks = headers.filter(|it| matches!(it.demand, Demand::Status('R' | 'A')));
            if lacks.any(|it| it.label == tag) || (tag == "UNG" && pins.iter().any(asks_group)) {
                self.header(tag, &pins)?;
            }
        }
        self.sent.passes(&selector, &[]).then_some(())
    }

    /// A header that names the message, and passes those of the `pins` that are about it.
    fn header(&mut self, tag: &str, pins: &[Test]) -> Option<()> {
        let (message, index) = (&self.book.message, self.book.service(tag)?);
        let (Kind::Message(id), record) = (&message.kind, message.at(&[index])) else {
            return None;
        };
        let needs_version_4 = tag == "UIB" || id.version == "4";
        let given = [
            ("0038", &*message.tag),
            ("0065", &message.tag),
            ("0052", &id.version),
            ("0054", &id.release),
            ("0051", &id.agency),
            ("0002", if needs_version_4 { "4" } else { "" }),
        ];
        let known = given.into_iter().filter(|it| !it.1.is_empty()).filter_map(|(tag, value)| {
            let (at, _) = record.values().find(|(_, field)| field.tag() == tag)?;
            Some(Test::Value(at, vec![value.to_owned()], false))
        });
        let asked = pins.iter().filter_map(|pin| match pin.clone() {
            Test::Header(its, at, codes, negated) if its == tag => {
                Some(Test::Value(at, codes, negated))
            }
            Test::Compare(its, at, bound) if its == tag => {
                Some(Test::Compare(String::new(), at, bound))
            }
            _ => None,
        });
        self.segment(&[(index, 0)], record, &known.chain(asked).collect::<Vec<_>>())
    }

    /// Returns whether any total was wrong.
    fn mend_totals(&mut self) -> Option<bool> {
        let mut is_changed = false;
        for at in self.sent.segments.keys().cloned().collect::<Vec<_>>() {
            let is_total = |demand: &Demand| matches!(demand, Demand::Equals(_));
            for constraint in self.in_force(&at).into_iter().filter(|it| is_total(&it.demand)) {
                let (target, total) = (constraint.target, self.total(&constraint.demand, &at)?);
                if self.sent.segments[&at].values(target).any(|value| *value != total) {
                    let record = self.book.message.at(&indices(&at));
                    // An optional value that cannot hold its total is left out.
                    let choices = [
                        Test::Value(target, vec![total], false),
                        Test::Value(target, Vec::new(), true),
                    ];
                    choices.into_iter().find_map(|pin| self.set(&at, record, pin))?;
                    is_changed = true;
                }
            }
        }
        Some(is_changed)
    }
}
