//! The rows of a message into groups, which are closed by boundary lines or by indentation.

use super::line::Parsed;
use super::{Line, Rule, row};
use crate::diagnostic::Report;
use crate::model::Row;
use crate::source::Limits;

const EXPECTED: &str = "position, tag, name, status (M or C) and repeats";

#[derive(Default)]
pub(super) struct Groups {
    rows: Vec<Row>,
    open: Vec<OpenGroup>,
    deepest: usize,
    /// A row was refused, so the boundary lines no longer add up.
    damaged: bool,
}

struct OpenGroup {
    row: Row,
    deleted: bool,
    /// For a group without boundary lines, the column that its rows are indented from.
    indent: Option<usize>,
}

impl Groups {
    pub(super) fn new(limits: Limits) -> Self {
        Self { deepest: limits.deepest_group(), ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.open.is_empty()
    }

    pub(super) fn push(&mut self, mut row: Row, parsed: &Parsed<'_>, report: &mut Report) {
        let title = parsed.part(Rule::group_title);
        let start = title.clone().or_else(|| parsed.part(Rule::segment_tag));
        let column = start.map_or(0, |start| start.column());
        while self.open.last().is_some_and(|open| open.indent.is_some_and(|at| column <= at)) {
            self.close();
        }
        let boundary = parsed.part(Rule::boundary);
        let drawn =
            |rule| boundary.iter().flat_map(Parsed::parts).filter(|p| p.rule() == rule).count();
        let (mut corners, bars) = (drawn(Rule::corner), drawn(Rule::bar));
        if report.tolerant {
            corners = self.mend_boundary(&row, title.is_some(), corners, bars, report);
        }
        let deleted = row::is_deleted(parsed);
        if title.is_some() && self.open.len() == self.deepest {
            let message = format!("groups are nested deeper than the limit of {}", self.deepest);
            report.error(&row.tag.origin, message);
            self.damaged = true;
        } else if title.is_some() {
            self.open.push(OpenGroup { row, deleted, indent: (corners == 0).then_some(column) });
        } else {
            if corners > self.open.len() && !self.damaged {
                let open = self.open.len();
                let message = format!("the boundary line closes {corners} groups, of {open} open");
                report.error(&row.tag.origin, message);
            }
            if row.name.is_empty() {
                row.name.clone_from(&row.tag.value);
            }
            if !deleted {
                self.innermost().push(row);
            }
            (0..corners).for_each(|_| self.close());
        }
    }

    /// The UN's tables have a corner too many or too few here and there. The bars beside a row
    /// show how many groups go on, and so settle it. Returns the corners that count.
    fn mend_boundary(
        &mut self,
        row: &Row,
        opens: bool,
        corners: usize,
        bars: usize,
        report: &mut Report,
    ) -> usize {
        let open = self.open.len();
        let is_trailer = matches!(row.tag.value.as_str(), "UNT" | "UIT");
        let unclosed =
            if is_trailer || (opens && corners > 0) { open.saturating_sub(bars) } else { 0 };
        let closing = if opens { corners } else { corners.min(open.saturating_sub(bars)) };
        if unclosed > 0 || closing < corners {
            let message = "the corners of the boundary lines do not add up here; going by the bars";
            report.design_fault(&row.tag.origin, message);
        }
        (0..unclosed).for_each(|_| self.close());
        closing
    }

    pub(super) fn push_refused(&mut self, line: Line<'_>, report: &mut Report) {
        let is_prose = !line.text.contains(char::is_numeric) && self.open.is_empty();
        if is_prose && !report.tolerant {
            return;
        }
        self.damaged = true;
        if line.text.to_lowercase().contains("segment group") {
            let expected = "expected `Segment group`, its number, status (M or C) and repeats";
            report.error(&line.origin(), format!("this row is not understood: {expected}"));
        } else if let Some(row) = row::refused(line, EXPECTED, report) {
            self.innermost().push(row);
        }
        let ending = line.text.trim_end_matches(['|', '│']);
        let corners = ending.chars().rev().take_while(|c| "+┘┴".contains(*c)).count();
        (0..corners).for_each(|_| self.close());
    }

    fn innermost(&mut self) -> &mut Vec<Row> {
        self.open.last_mut().map_or(&mut self.rows, |open| &mut open.row.children)
    }

    fn close(&mut self) {
        match self.open.pop() {
            Some(open) if open.deleted => self.innermost().extend(open.row.children),
            Some(open) => self.innermost().push(open.row),
            None => {}
        }
    }

    pub(super) fn finish(mut self, report: &mut Report) -> Vec<Row> {
        while let Some(open) = self.open.last() {
            if open.indent.is_none() && !self.damaged {
                let message = "this group is never closed: end its last row with `-----+`";
                report.error(&open.row.tag.origin, message);
            }
            self.close();
        }
        if let Some(first) = self.rows.first_mut() {
            first.damaged |= self.damaged;
        }
        self.rows
    }
}
