//! Placing segments in a message: by tag and position, and never backwards.

mod faults;
mod frames;

use self::faults::too_many;
use self::frames::MASKED;
pub use self::frames::Occurrence;
pub(crate) use self::frames::Walker;
use super::constraints::{Context, Tally, selects};
use crate::finding::{End, Finding, Subject, Trail};
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spec::{Entry, GroupSpec};
use crate::tag::Tag;

/// Where a segment goes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    depth: usize,
    entry: usize,
    /// How often the entry has occurred before.
    count: u32,
    pub(super) skips_mandatory: bool,
}

impl Step {
    pub(super) const FIRST: Self = Self { depth: 0, entry: 0, count: 0, skips_mandatory: false };
}

/// A step that is the same whenever the walker is at a certain entry.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub(super) depth: usize,
    pub(super) index: usize,
    /// All ones where the entry occurs again, and zero where its count starts afresh.
    again: u32,
    max: u32,
    /// The entry's bit.
    seen: u64,
    group: Option<&'static GroupSpec>,
}

impl Walker {
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.is_open
    }

    /// The message or the group that it walks through.
    pub(super) fn root(&self) -> Option<&'static GroupSpec> {
        Some(self.frames.first()?.group)
    }

    pub(super) fn open(&mut self, root: &'static GroupSpec, tally: &mut Tally) {
        self.abandon();
        self.frames.push(Occurrence { group: root, index: 0, count: 0, seen: 0 });
        tally.reset(root.constraints);
        self.is_open = true;
    }

    pub(super) fn abandon(&mut self) {
        self.frames.clear();
        self.parked.clear();
        self.is_open = false;
    }

    #[inline]
    pub(super) fn find(&self, segment: Segment<'_>) -> Option<Step> {
        match segment.packed_tag {
            _ if !self.is_open => None,
            Tag::UGH => self.find_anti_collision(segment),
            tag => self.search(tag, |entry| match entry.selector {
                [] => entry.qualifier.is_none_or(|wanted| segment.value(0, 0) == wanted),
                tests => selects(tests, segment),
            }),
        }
    }

    /// The entry that a segment would have if it came next.
    pub(super) fn next_entry(&self, segment: Segment<'_>) -> Option<&'static Entry> {
        self.find(segment).map(|step| &self.frames[step.depth].group.entries[step.entry])
    }

    /// One that has come to the entry at the end of a `path` of indices, each for the first time.
    pub(super) fn at(root: &'static GroupSpec, path: &[usize]) -> Self {
        let (mut walker, tally) = (Self::default(), &mut Tally::default());
        walker.open(root, tally);
        for (depth, entry) in path.iter().copied().enumerate() {
            walker.enter(Step { depth, entry, ..Step::FIRST }, tally);
        }
        walker
    }

    /// The entries that the next segment could begin.
    pub(super) fn entries_ahead(&self) -> impl Iterator<Item = &'static Entry> {
        self.frames.iter().flat_map(|frame| &frame.group.entries[frame.index..])
    }

    /// The move for a tag, if the directory has nothing to say of it, whatever the segment holds.
    /// All open entries must have occurred once.
    pub(super) fn sure_move(&self, tag: Tag) -> Option<Move> {
        let Step { depth, entry: index, count, skips_mandatory } = self.search(tag, |_| true)?;
        let (target, left) = self.frames[depth..].split_first()?;
        let &Entry { max, group, .. } = &target.group.entries[index];
        let is_sure = !skips_mandatory
            && count < max
            && index < MASKED
            && !target.group.has_qualifiers
            && left.iter().all(|it| !it.group.has_qualifiers && it.group.notes.is_empty());
        let again = if count > 0 { u32::MAX } else { 0 };
        is_sure.then(|| Move { depth, index, again, max, seen: 1 << index, group })
    }

    /// Makes that move, unless its entry is full.
    #[inline(always)]
    pub(super) fn make(&mut self, step: &Move, tally: &mut Tally) -> Option<()> {
        let &Move { depth, index, again, max, seen, group } = step;
        let frame = self.frames.get_mut(depth).filter(|frame| frame.count & again < max)?;
        (frame.index, frame.count, frame.seen) =
            (index, (frame.count & again) + 1, frame.seen | seen);
        self.frames.truncate(depth + 1);
        self.depth = depth;
        group.into_iter().for_each(|group| self.enter_group(group, tally));
        Some(())
    }

    /// A UGH goes to the group that it names (clause 12), or failing that to the next one.
    #[cold]
    fn find_anti_collision(&self, segment: Segment<'_>) -> Option<Step> {
        let number = segment.value(0, 0).parse().ok();
        let is_named =
            |entry: &Entry| entry.group.is_some_and(|group| Some(group.number) == number);
        self.search(Tag::UGH, is_named).or_else(|| self.search(Tag::UGH, |_| true))
    }

    /// The first entry of this tag from the current position on, in the innermost group first.
    #[inline]
    fn search(&self, tag: Tag, accepts: impl Fn(&Entry) -> bool) -> Option<Step> {
        let mut skips_mandatory = false;
        // An entry that is full takes the segment only if no later one can without a gap.
        let mut overflow = None;
        for (depth, frame) in self.frames.iter().enumerate().rev() {
            let start = frame.rank_start(frame.index);
            for (index, entry) in (start..).zip(&frame.group.entries[start..]) {
                if entry.tag != tag {
                    skips_mandatory |= entry.mandatory && !self.has_seen(frame, index);
                } else if accepts(entry) {
                    let count = if index == frame.index {
                        frame.count
                    } else {
                        self.parked_count(depth, index)
                    };
                    let step = Step { depth, entry: index, count, skips_mandatory };
                    if count < entry.max {
                        return if skips_mandatory { overflow.or(Some(step)) } else { Some(step) };
                    } else if index > 0 || depth == 0 {
                        // A trigger that is full opens the next occurrence of its group instead.
                        overflow = overflow.or(Some(step));
                        if entry.qualifier.is_some() {
                            return overflow;
                        }
                    }
                }
            }
        }
        overflow
    }

    #[inline]
    fn parked_count(&self, depth: usize, entry: usize) -> u32 {
        let parked = self.parked.iter().rfind(|parked| (parked.0, parked.1) == (depth, entry));
        parked.map_or(0, |parked| parked.2)
    }

    /// Whether a segment that skips something mandatory is itself the fault: it is if the `next`
    /// segment fits where we are now, but not behind it.
    #[cold]
    pub(super) fn is_likelier_misplaced(&self, step: Step, next: Tag) -> bool {
        let fits =
            |walker: &Self| walker.search(next, |_| true).is_some_and(|step| !step.skips_mandatory);
        let mut after = self.clone();
        after.enter(step, &mut Tally::default());
        fits(self) && !fits(&after)
    }

    /// Moves to the step's entry, and returns that of the segment: a group's is its trigger's.
    #[inline]
    pub(super) fn take(
        &mut self,
        step: Step,
        context: &mut Context<'_>,
        faults: &mut Vec<Finding>,
    ) -> &'static Entry {
        while self.frames.len() > step.depth + 1 {
            self.leave(step.skips_mandatory, context, faults);
        }
        let frame = self.frames[step.depth];
        if step.skips_mandatory {
            self.report_missing(frame.rank_start(step.entry), faults);
        }
        if frame.group.has_qualifiers && frame.index != step.entry {
            self.parked.retain(|parked| (parked.0, parked.1) != (step.depth, frame.index));
            self.parked.push((step.depth, frame.index, frame.count));
        }
        let entry = &frame.group.entries[step.entry];
        if step.count == entry.max {
            faults.push(too_many(entry));
        }
        self.enter(step, context.tally)
    }

    /// As [`take`](Self::take), without judging anything.
    fn enter(&mut self, step: Step, tally: &mut Tally) -> &'static Entry {
        self.frames.truncate(step.depth + 1);
        self.see(step.depth, step.entry);
        let frame = &mut self.frames[step.depth];
        (frame.index, frame.count) = (step.entry, step.count.saturating_add(1));
        self.depth = step.depth;
        let entry = frame.entry();
        let Some(group) = entry.group else { return entry };
        self.enter_group(group, tally);
        &group.entries[0]
    }

    #[inline(always)]
    fn enter_group(&mut self, group: &'static GroupSpec, tally: &mut Tally) {
        self.frames.push(Occurrence { group, index: 0, count: 1, seen: 1 });
        if !group.constraints.is_empty() {
            tally.reset(group.constraints);
        }
    }

    #[inline]
    fn leave(&mut self, may_lack: bool, context: &mut Context<'_>, faults: &mut Vec<Finding>) {
        self.judge_innermost(may_lack, context, faults);
        self.frames.pop();
        if !self.parked.is_empty() {
            let depth = self.frames.len();
            self.parked.retain(|parked| parked.0 < depth);
        }
    }

    /// Judges all that is open. The outermost frame stays, to say where the trailer stood.
    pub(super) fn close(&mut self, context: &mut Context<'_>, faults: &mut Vec<Finding>) {
        while self.frames.len() > 1 {
            self.leave(true, context, faults);
        }
        self.judge_innermost(true, context, faults);
        self.is_open = false;
    }

    #[inline]
    fn judge_innermost(
        &self,
        may_lack: bool,
        context: &mut Context<'_>,
        faults: &mut Vec<Finding>,
    ) {
        let Some(frame) = self.frames.last() else { return };
        if may_lack {
            self.report_missing(frame.group.entries.len(), faults);
        }
        if !(frame.group.notes.is_empty() && frame.group.constraints.is_empty()) {
            self.judge_notes(frame, context, faults);
        }
    }

    fn judge_notes(
        &self,
        frame: &Occurrence,
        context: &mut Context<'_>,
        faults: &mut Vec<Finding>,
    ) {
        let (entries, first) = (frame.group.entries, faults.len());
        let is_present = |index| self.has_seen(frame, index);
        let describe = |index: usize| (entries[index].position, entries[index].label());
        for note in frame.group.notes.iter().filter(|note| !note.holds(is_present)) {
            faults.push(Finding::new(Rule::Dependency, note.breach(is_present, describe)));
        }
        context.check_group(frame.group.constraints, &is_present, &describe, faults);
        for fault in &mut faults[first..] {
            let end = End::Text("".into());
            fault.detail.subject = Some(Subject { tag: "".into(), trail: self.trail(), end });
        }
    }

    /// The frames whose current entry is an open group.
    #[inline]
    pub(crate) fn parents(&self) -> &[Occurrence] {
        self.frames.split_last().map_or(&[], |(_, parents)| parents)
    }

    pub(super) fn trail(&self) -> Trail {
        self.parents().iter().map(|frame| (frame.entry(), frame.count)).collect()
    }

    /// The explicit nesting indicators of the last segment (ISO 9735:1988, 9.1).
    pub(crate) fn indicators(&self) -> Vec<String> {
        let mut indicators = Vec::new();
        for (depth, frame) in self.frames.iter().enumerate() {
            let entry = frame.entry();
            let is_trigger = depth > 0 && frame.index == 0;
            let is_level_zero =
                depth == 0 && entry.group.is_none() && entry.max == 1 && entry.level.is_none();
            if !is_trigger && !is_level_zero {
                let level = entry.level.map_or(0, usize::from).max(indicators.len() + 1);
                indicators.resize(level - 1, String::new());
                indicators.push(frame.count.to_string());
            }
        }
        indicators
    }
}
