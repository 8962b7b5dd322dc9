//! A trailer: whether its count and reference are right, and what the right one would be.

use compact_str::ToCompactString;

use super::header::check_dialogue;
use super::{Envelope, LEVELS, Level, Open, Pair, Standing};
use crate::finding::{Fault, Rule, Spot, quoted};
use crate::segment::{Segment, SegmentBuf, Tag};
use crate::value::numeral::Numeral;

impl Envelope {
    pub(super) fn pass_trailer(
        &mut self,
        pair: &'static Pair,
        trailer: Segment<'_>,
        faults: &mut Vec<Fault>,
    ) -> Standing {
        let level = pair.level;
        if let Some(inner) = LEVELS.get(level as usize + 1).filter(|_| self.is_open(level)) {
            self.close(*inner, Some(faults));
        }
        self.count_body_segment();
        let open = *self.open(level);
        self.open(level).pair = None;
        let standing = match level {
            Level::Message if open.pair.is_some() => Standing::Trailer,
            _ if self.is_open(Level::Message) => Standing::Aside,
            _ => Standing::Outside,
        };
        self.progress.was_closed_rightly = open.pair.is_some_and(|it| it.trailer == pair.trailer);
        match open.pair {
            Some(opened) if opened.trailer == pair.trailer => {
                self.judge_trailer(pair, open, trailer, faults)
            }
            Some(opened) => faults.push(Fault::new(
                Rule::UnexpectedSegment,
                format!(
                    "a {} is closed by {}, not {}",
                    opened.header, opened.trailer, pair.trailer
                ),
            )),
            None => {
                // With a header lost, the counts around it are wrong by the same fault.
                let container = self.container();
                self.open(container).is_in_doubt = true;
                if !(level == Level::Message && self.progress.is_orphaned) {
                    faults.push(Fault::new(
                        Rule::UnexpectedSegment,
                        format!("this {} closes nothing: no {} is open", pair.trailer, pair.header),
                    ));
                }
            }
        }
        standing
    }

    fn judge_trailer(
        &mut self,
        pair: &Pair,
        open: Open,
        trailer: Segment<'_>,
        faults: &mut Vec<Fault>,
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
            faults.push(Fault::new(Rule::EmptyEnvelope, format!("this {name} is empty")));
        }
        let stated =
            [Some((trailer, pair.count)), (level == Level::Package).then_some((header, 3))];
        let is_wrong = |(segment, element): &(Segment<'_>, usize)| {
            Numeral::parse(segment.value(*element, 0))
                .is_ok_and(|stated| stated.to_integer() != Some(open.count.into()))
        };
        if let Some((segment, element)) =
            stated.into_iter().flatten().find(is_wrong).filter(|_| !open.is_in_doubt)
        {
            let message = format!(
                "{} counts {} {unit}, but the {name} has {}",
                segment.tag(),
                segment.value(element, 0),
                open.count
            );
            faults.push(Fault::new(Rule::CountMismatch, message).at(Spot::element(pair.count)));
        }
        let (own, echoed) = (header.value(pair.reference.0, 0), trailer.value(pair.reference.1, 0));
        if pair.header == Tag::UIB {
            check_dialogue(header, trailer, 0, faults);
        } else if !own.is_empty()
            && !echoed.is_empty()
            && own.trim_end_matches(' ') != echoed.trim_end_matches(' ')
        {
            let message = format!(
                "the reference is {}, but the {} says {}",
                quoted(echoed),
                pair.header,
                quoted(own)
            );
            faults.push(
                Fault::new(Rule::ReferenceMismatch, message).at(Spot::element(pair.reference.1)),
            );
        }
    }

    /// Builds the trailer that would rightly close a level now.
    pub(crate) fn trailer(&self, level: Level, trailer: &mut SegmentBuf) -> Option<()> {
        let (pair, header) =
            (self.progress.open[level as usize].pair?, self.headers[level as usize].as_segment());
        let count = (self.count(level) + u64::from(level == Level::Message)).to_compact_string();
        trailer.reset(&pair.trailer.to_compact_string());
        for element in 0..2 {
            if element == pair.count {
                trailer.put(element, 0, 0, &count);
            } else {
                let reference = header
                    .values_at(pair.reference.0, None)
                    .filter(|value| value.occurrence() == 0);
                reference.for_each(|value| trailer.put(element, 0, value.component(), &value));
            }
        }
        Some(())
    }
}
