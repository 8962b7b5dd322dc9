//! One segment on its way out: placed, checked, fixed where it can be, and encoded.

use super::Composer;
use crate::finding::Finding;
use crate::hint::cold_path;
use crate::rule::{Rule, Severity};
use crate::segment::Segment;
use crate::spec::SegmentSpec;
use crate::tag::Tag;
use crate::value::measure;
use crate::write::normalize::normalized;

impl Composer {
    /// Places, checks and encodes a segment.
    #[inline(always)]
    pub(super) fn emit(&mut self, segment: Segment<'_>, fallback: Option<&'static SegmentSpec>) {
        // What is ready is ASCII, so most segments are never searched for accents.
        let is_ready = self.wire.is_ready(segment);
        if !is_ready && let Some(spelt) = self.spelt_segment(segment) {
            self.emit_as_given(spelt.as_segment(), fallback, false);
            return self.return_buffer(spelt);
        }
        self.emit_as_given(segment, fallback, is_ready);
    }

    #[inline(always)]
    fn emit_as_given(
        &mut self,
        segment: Segment<'_>,
        fallback: Option<&'static SegmentSpec>,
        is_ready: bool,
    ) {
        if !(segment.is_ordinary() && self.checker.place_by_plan(segment.packed_tag)) {
            cold_path();
            self.place(segment);
            self.checker.current.spec = self.checker.current.spec.or(fallback);
        }
        let first = self.faults.len();
        self.checker.check_values(segment, None, &mut self.faults);
        if self.faults.is_empty() && segment.is_plain && !self.needs_dressing(segment) {
            self.encode(segment, is_ready);
        } else {
            cold_path();
            self.mend(segment, first);
        }
    }

    /// Whether the options, or the decimal mark, call for another form than the one given.
    #[inline]
    fn needs_dressing(&self, segment: Segment<'_>) -> bool {
        self.options.has_explicit_nesting
            || (self.options.habits.count_width > 0 && segment.packed_tag.is_service())
            || (self.decimal_mark() == ','
                && self
                    .checker
                    .current
                    .spec
                    .is_some_and(|spec| measure::may_have(b'.', segment, spec)))
    }

    #[inline(never)]
    fn place(&mut self, segment: Segment<'_>) {
        if segment.packed_tag == Tag::INVALID {
            let message = format!(
                "{} is not a segment tag: expected three capitals or digits",
                crate::finding::quoted(segment.tag())
            );
            self.add(Finding::new(Rule::InvalidTag, message));
            self.checker.pass_damaged();
        } else if segment.is_ordinary() && self.checker.only_counts() {
            self.checker.count_in_body();
        } else {
            // With the next tag given, placing cannot ask for more input.
            _ = self.checker.place(segment, || Ok(Tag::INVALID), &mut self.faults);
        }
    }

    /// Writes a segment in its proper form, and checks that in place of what was given.
    #[inline(never)]
    fn mend(&mut self, segment: Segment<'_>, first_value_fault: usize) {
        let (spec, style, mark) =
            (self.checker.current.spec, self.checker.style, self.decimal_mark());
        let is_nested = self.options.has_explicit_nesting
            && self.checker.current.is_placed
            && !self.is_fragment;
        let indicators = match is_nested
            && (segment.packed_tag == Tag::TXT || !segment.packed_tag.is_service())
        {
            true => self.checker.walker.indicators(),
            false => segment.nesting().map(str::to_owned).collect(),
        };
        let mut mended = self.take_buffer();
        let faults = &self.faults[first_value_fault..];
        mended.rebuild(segment, &indicators, |spot, value| {
            let element = spec?.element(spot.element?, spot.component?)?;
            let is_due = |fault: &Finding| {
                fault.spot.overlaps(spot)
                    && (fault.severity == Severity::Error || !self.options.keeps_values)
            };
            let normalized =
                faults.iter().any(is_due).then(|| normalized(value, element, &style, mark));
            let has_point = mark == ',' && measure::is_number(value, element);
            normalized.flatten().or_else(|| has_point.then(|| value.replace('.', ",")))
        });
        self.faults.truncate(first_value_fault);
        if is_nested && !indicators.is_empty() && !style.version.has_explicit_nesting() {
            self.add(Finding::new(
                Rule::InvalidNesting,
                "a tag has no indicators in syntax version 4 (7.6)",
            ));
        }
        self.checker.check_plainly(mended.as_segment(), true, &mut self.faults);
        if let Some(padded) =
            spec.and_then(|it| self.options.habits.padded(mended.as_segment(), it))
        {
            mended = padded;
        }
        self.encode(mended.as_segment(), self.wire.is_ready(mended.as_segment()));
        self.return_buffer(mended);
    }

    #[inline(always)]
    fn encode(&mut self, segment: Segment<'_>, is_ready: bool) {
        let (start, checked) = (self.bytes.len(), self.faults.len());
        if is_ready {
            self.bytes.extend_from_slice(segment.text().as_bytes());
        } else {
            self.wire.encode(segment, &mut self.bytes, &mut self.faults);
            if self.faults.len() > checked {
                self.encode_leniently(segment, start, checked);
            }
            self.warn_if_misread(segment, start);
        }
        // Nothing may come between a package's segments and its object.
        if self.options.has_lines && self.announced_octets().is_none() {
            self.wire.line_end(&mut self.bytes);
        }
        if !self.faults.is_empty() {
            self.report(segment);
        }
    }

    /// Where the repertoire is relaxed, writes what the encoding can hold. What it cannot hold
    /// would be lost, so no policy lets that pass.
    #[cold]
    fn encode_leniently(&mut self, segment: Segment<'_>, start: usize, checked: usize) {
        let mut lost = Vec::new();
        self.bytes.truncate(start);
        self.wire.is_lenient = true;
        self.wire.segment(segment, &mut self.bytes, &mut lost);
        self.wire.is_lenient = false;
        let is_line_end = |fault: &Finding| {
            fault
                .detail
                .span
                .clone()
                .is_some_and(|span| segment.text()[span].contains(['\r', '\n']))
        };
        // Most readers take a line end for a fold, so it takes more than a relaxed rule.
        let are_folds = self.policy().judge(Rule::InvalidCharacter, Severity::Error).is_some();
        if lost.is_empty() && !(are_folds && self.faults[checked..].iter().any(is_line_end)) {
            return;
        }
        for mut fault in self.faults.split_off(checked) {
            self.checker.attribute(&mut fault, segment);
            self.refuse(fault);
        }
    }
}
