//! UGH and UGT: that they pair up, and carry their group's number (ISO 9735-1, clause 12).

use super::Region;
use crate::Text;
use crate::finding::{Finding, quoted, sentence};
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spot::Spot;
use crate::tag::Tag;

/// Deeper than groups can nest.
const DEEPEST: usize = 256;

/// The numbers of the open UGH groups.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Pairs(Vec<Text>);

impl Pairs {
    /// Where the message `has_spec`, that already tells of a UGH or UGT too many, and `group` is
    /// the number of the group that the segment was placed in.
    pub(super) fn check(
        &mut self,
        segment: Segment<'_>,
        region: Region,
        has_spec: bool,
        group: Option<u32>,
        faults: &mut Vec<Finding>,
    ) {
        let mismatch =
            |message| Finding::new(Rule::ReferenceMismatch, message).at(Spot::element(0));
        match (region, segment.packed_tag) {
            (Region::Header, _) => self.0.clear(),
            (Region::Trailer, _) if !has_spec => {
                faults.extend(self.0.drain(..).rev().map(|number| {
                    Finding::new(
                        Rule::MissingSegment,
                        sentence!(
                            "UGT is missing: the UGH of group {} is never closed",
                            quoted(&number)
                        ),
                    )
                    .about("UGT", "UGT")
                }))
            }
            (Region::Body, Tag::UGH) if self.0.len() < DEEPEST => {
                let sent = segment.value(0, 0);
                if let Some(number) = group.filter(|number| {
                    *number != 0 && !sent.is_empty() && sent.parse() != Ok(*number)
                }) {
                    faults.push(mismatch(sentence!(
                        "the UGH says {}, but opens segment group {}",
                        quoted(sent),
                        number
                    )));
                    return self.0.push(Text::default());
                }
                self.0.push(sent.into());
            }
            (Region::Body, Tag::UGT) => match (self.0.pop(), segment.value(0, 0)) {
                (None, _) if !has_spec => faults.push(Finding::new(
                    Rule::UnexpectedSegment,
                    "this UGT closes nothing: no UGH is open",
                )),
                (Some(opened), sent)
                    if !opened.is_empty() && !sent.is_empty() && opened != sent =>
                {
                    faults.push(mismatch(sentence!(
                        "the UGT says {}, but the open UGH says {}",
                        quoted(sent),
                        quoted(&opened)
                    )));
                }
                _ => {}
            },
            _ => {}
        }
    }
}
