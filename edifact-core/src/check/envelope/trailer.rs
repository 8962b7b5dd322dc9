//! A trailer: whether its count and reference are right, and what the right one would be.

use compact_str::ToCompactString;

use super::header::check_dialogue;
use super::{Envelope, LEVELS, Level, Open, PAIRS, Pair, Region};
use crate::finding::{Finding, quoted, sentence};
use crate::rule::Rule;
use crate::segment::{Segment, SegmentBuf};
use crate::spot::Spot;
use crate::tag::Tag;
use crate::value::numeral::Numeral;

impl Envelope {
    pub(super) fn pass_trailer(
        &mut self,
        pair: &'static Pair,
        trailer: Segment<'_>,
        faults: &mut Vec<Finding>,
    ) -> Region {
        let level = pair.level;
        if let Some(inner) = LEVELS.get(level as usize + 1).filter(|_| self.is_open(level)) {
            self.close(*inner, Some(faults));
        }
        self.count_body_segment();
        let open = *self.open(level);
        self.open(level).pair = None;
        let region = match level {
            Level::Message if open.pair.is_some() => Region::Trailer,
            _ if self.is_open(Level::Message) => Region::Aside,
            _ => Region::Outside,
        };
        self.progress.was_closed_rightly = open.pair.is_some_and(|it| it.trailer == pair.trailer);
        match open.pair {
            Some(opened) if opened.trailer == pair.trailer => {
                self.judge_trailer(pair, open, trailer, faults)
            }
            Some(opened) => faults.push(Finding::new(
                Rule::UnexpectedSegment,
                sentence!(
                    "a {} is closed by {}, not {}",
                    opened.header,
                    opened.trailer,
                    pair.trailer
                ),
            )),
            None => {
                // With a header lost, the counts around it are wrong by the same fault.
                let container = self.container();
                self.open(container).is_in_doubt = true;
                if !(level == Level::Message && self.progress.is_orphaned) {
                    faults.push(Finding::new(
                        Rule::UnexpectedSegment,
                        sentence!(
                            "this {} closes nothing: no {} is open",
                            pair.trailer,
                            pair.header
                        ),
                    ));
                }
            }
        }
        region
    }

    fn judge_trailer(
        &mut self,
        pair: &Pair,
        open: Open,
        trailer: Segment<'_>,
        faults: &mut Vec<Finding>,
    ) {
        let (header, level) = (self.headers[pair.level as usize].as_segment(), pair.level);
        let (name, unit) = match level {
            Level::Interchange if self.progress.has_groups => ("interchange", "groups"),
            Level::Interchange => ("interchange", "messages"),
            Level::Group => ("group", "messages"),
            Level::Message => ("message", "segments"),
            Level::Package => ("object", "octets"),
        };
        let is_empty = open.count == if level == Level::Message { 2 } else { 0 };
        if is_empty && !open.is_in_doubt && !matches!(pair.header, Tag::UNO | Tag::UIB) {
            faults.push(Finding::new(Rule::EmptyEnvelope, sentence!("this {} is empty", name)));
        }
        let is_wrong = |(segment, element): &(Segment<'_>, usize)| {
            let stated = segment.value(*element, 0);
            stated.parse() != Ok(open.count)
                && Numeral::parse(stated).is_ok_and(|it| it.to_integer() != Some(open.count.into()))
        };
        let wrong = Some((trailer, pair.count))
            .filter(is_wrong)
            .or_else(|| Some((header, 3)).filter(|it| level == Level::Package && is_wrong(it)));
        if let Some((segment, element)) = wrong.filter(|_| !open.is_in_doubt) {
            let message = sentence!(
                "{} counts {} {}, but the {} has {}",
                segment.tag(),
                segment.value(element, 0),
                unit,
                name,
                open.count
            );
            faults.push(Finding::new(Rule::CountMismatch, message).at(Spot::element(pair.count)));
        }
        let (own, echoed) = (header.value(pair.reference.0, 0), trailer.value(pair.reference.1, 0));
        if pair.header == Tag::UIB {
            check_dialogue(header, trailer, 0, faults);
        } else if own != echoed
            && !own.is_empty()
            && !echoed.is_empty()
            && own.trim_end_matches(' ') != echoed.trim_end_matches(' ')
        {
            let message = sentence!(
                "the reference is {}, but the {} says {}",
                quoted(echoed),
                pair.header,
                quoted(own)
            );
            faults.push(
                Finding::new(Rule::ReferenceMismatch, message).at(Spot::element(pair.reference.1)),
            );
        }
    }

    /// Whether this is the trailer of the outermost open level, with a count and all of its
    /// reference. Anything else may have been cut.
    pub(crate) fn is_last_trailer(&self, segment: Segment<'_>) -> bool {
        let outermost = self.progress.open.iter().find_map(|open| open.pair);
        outermost.filter(|pair| pair.trailer == segment.packed_tag).is_some_and(|pair| {
            segment.has(pair.count, None)
                && segment.value(pair.reference.1, 0) == self.reference(pair)
        })
    }

    fn reference(&self, pair: &Pair) -> &str {
        self.headers[pair.level as usize].as_segment().value(pair.reference.0, 0)
    }

    /// The trailer that has just passed, with a right count and reference in place of wrong ones.
    pub(crate) fn corrected(&self, trailer: Segment<'_>) -> Option<SegmentBuf> {
        let pair = PAIRS.iter().find(|pair| pair.trailer == trailer.packed_tag)?;
        if pair.level == Level::Package || !self.progress.was_closed_rightly {
            return None;
        }
        let Open { count, is_in_doubt, .. } = self.progress.open[pair.level as usize];
        let is_omitted =
            |value: &str| value.is_empty() && matches!(pair.trailer, Tag::UIT | Tag::UIZ);
        let mut corrected = None;
        let mut correct = |element, right: &str| {
            corrected.get_or_insert_with(|| SegmentBuf::from(trailer)).set(element, 0, 0, right)
        };
        let stated = trailer.value(pair.count, 0);
        let is_right = Numeral::parse(stated).is_ok_and(|it| it.to_integer() == Some(count.into()));
        if !(is_right || is_in_doubt || is_omitted(stated)) {
            // A partner who pads keeps the width.
            let width = if stated.starts_with('0') { stated.len() } else { 0 };
            correct(pair.count, &format!("{count:0width$}"));
        }
        let (echoed, own) = (trailer.value(pair.reference.1, 0), self.reference(pair));
        let is_right = echoed.trim_end_matches(' ') == own.trim_end_matches(' ');
        if !(is_right || is_omitted(echoed) || own.is_empty() || pair.trailer == Tag::UIZ) {
            correct(pair.reference.1, own);
        }
        corrected
    }

    /// Builds the trailer that would rightly close a level now.
    pub(crate) fn trailer(&self, level: Level, trailer: &mut SegmentBuf) -> Option<()> {
        let (pair, header) =
            (self.progress.open[level as usize].pair?, self.headers[level as usize].as_segment());
        let count = (self.count(level) + u64::from(level == Level::Message)).to_compact_string();
        trailer.reset(&pair.trailer.to_compact_string());
        for element in 0..2 {
            if element == pair.count {
                trailer.set(element, 0, 0, &count);
            } else {
                let reference = header
                    .values_at(pair.reference.0, None)
                    .filter(|value| value.occurrence() == 0);
                reference.for_each(|value| trailer.set(element, 0, value.component(), &value));
            }
        }
        Some(())
    }
}
