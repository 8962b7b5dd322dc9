//! Explicit nesting and repetition indicators (ISO 9735:1988, 8.1 and 9.1).

use super::Region;
use crate::finding::{Finding, quoted};
use crate::rule::Rule;
use crate::segment::Segment;
use crate::syntax::Version;
use crate::tag::Tag;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Nesting {
    /// For each level, the segment that is open there and its number; 0 where it is not used.
    levels: Vec<(Tag, u32)>,
    /// The open message has had indicators.
    is_explicit: bool,
    previous: Tag,
}

impl Nesting {
    #[inline]
    pub(super) fn is_explicit(&self) -> bool {
        self.is_explicit
    }

    #[inline]
    pub(super) fn check(
        &mut self,
        segment: Segment<'_>,
        version: Version,
        region: Region,
        faults: &mut Vec<Finding>,
    ) {
        if self.is_explicit || !segment.is_plain {
            self.check_indicators(segment, version, region, faults);
        }
    }

    #[cold]
    fn check_indicators(
        &mut self,
        segment: Segment<'_>,
        version: Version,
        region: Region,
        faults: &mut Vec<Finding>,
    ) {
        let (tag, has_indicators) =
            (segment.packed_tag, !segment.is_plain && segment.nesting().next().is_some());
        self.is_explicit &= matches!(region, Region::Body | Region::Aside);
        let repeats = std::mem::replace(&mut self.previous, tag) == tag;
        let problem = if !has_indicators {
            self.levels.clear();
            (self.is_explicit && repeats).then(|| {
                format!("{tag} repeats without an indicator, in a message that uses them (8.1)")
            })
        } else if !version.has_explicit_nesting() {
            Some("a tag has no indicators in syntax version 4 (7.6)".to_owned())
        } else if tag.is_service() && tag != Tag::TXT {
            Some(format!("{tag} is a service segment, and takes no indicators (8.1)"))
        } else {
            self.is_explicit = true;
            self.follow(segment)
        };
        let tag_length = || segment.cursor().position() - 1;
        faults.extend(
            problem.map(|message| {
                Finding::new(Rule::InvalidNesting, message).spanning(0..tag_length())
            }),
        );
    }

    /// Moves to the place that the indicators state, and says what is wrong with that.
    fn follow(&mut self, segment: Segment<'_>) -> Option<String> {
        let (tag, depth) = (segment.packed_tag, segment.nesting().count());
        let mut problem = None;
        let mut is_same_branch = true;
        for (level, sent) in segment.nesting().enumerate() {
            let open =
                self.levels.get(level).copied().filter(|_| is_same_branch).unwrap_or_default();
            let is_own = level + 1 == depth;
            let expected = match is_own {
                true if open.0 == tag => open.1.saturating_add(1),
                true => 1,
                false if sent.is_empty() => 0,
                false => open.1,
            };
            let number = sent.parse().ok().filter(|number| *number > 0 && !sent.starts_with('+'));
            if (number != Some(expected)) && (is_own || !sent.is_empty()) {
                let wanted = if expected == 0 {
                    "none, as no segment is open there".to_owned()
                } else {
                    expected.to_string()
                };
                problem.get_or_insert_with(|| {
                    format!(
                        "the indicator for level {} is {}, expected {wanted} (9.1)",
                        level + 1,
                        quoted(sent)
                    )
                });
            }
            let now = (if is_own { tag } else { open.0 }, number.unwrap_or(expected));
            if now != open || !is_same_branch || level == self.levels.len() {
                is_same_branch = false;
                self.levels.truncate(level);
                self.levels.push(now);
            }
        }
        self.levels.truncate(depth);
        problem
    }
}
