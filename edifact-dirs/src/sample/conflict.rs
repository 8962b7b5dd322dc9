//! Finding the lines that keep a profile from being met.

use super::drafter::{Drafter, Size};

use crate::diagnostic::{Error, Report};
use crate::layout::{Constraint, Demand};
use crate::rulebook::{Line, Rulebook};

pub(super) fn too_large(book: &Rulebook) -> Error {
    Error::in_file(&book.message.tag, "the profile asks for more segments than a sample can have")
}

/// Why not even the smallest draft has come of a seed.
pub(super) fn error(book: &Rulebook, seed: u64) -> Error {
    let (name, mut report) = (&book.message.tag, Report::default());
    let lines = culprits(book, seed);
    let origins: Vec<_> = lines.iter().filter_map(|line| line.origin.as_ref()).collect();
    let message = match origins.len() {
        1 => format!("no {name} was found that meets both this line and the directory"),
        count => format!("no {name} was found that meets these {count} lines together"),
    };
    origins.iter().for_each(|origin| report.error(origin, &message));
    let cause = "no sample was found that meets the directory";
    report.finish().err().unwrap_or_else(|| Error::in_file(name, cause))
}

/// Leaves out ever shorter runs of lines, as long as the rest still cannot be met.
fn culprits(book: &Rulebook, seed: u64) -> Vec<&Line> {
    // Leaving a line out must not take away what it permits, which would make a new conflict.
    let permissions: Vec<Line> = book.lines.iter().map(permissions).collect();
    let can_be_met = |lines: &[&Line]| {
        let lines = lines.iter().copied().chain(&permissions);
        Drafter::new(book, lines, seed).next_draft(Size::Smallest).is_some()
    };
    let mut lines: Vec<&Line> = book.lines.iter().collect();
    let mut run = lines.len().next_power_of_two();
    while run > 0 {
        let mut start = 0;
        while start < lines.len() {
            let rest = [&lines[..start], &lines[lines.len().min(start + run)..]].concat();
            if can_be_met(&rest) { start += run } else { lines = rest }
        }
        run /= 2;
    }
    lines
}

/// What a line allows beyond the directory, without what it asks.
fn permissions(line: &Line) -> Line {
    let permission = |(holder, constraint): &(Vec<usize>, Constraint)| {
        let demand = match &constraint.demand {
            Demand::Codes(codes) | Demand::Listed(codes, _) => Demand::AddCodes(codes.clone()),
            own @ (Demand::AddCodes(_) | Demand::Allow(_) | Demand::Widened(_)) => own.clone(),
            _ => return None,
        };
        Some((
            holder.clone(),
            Constraint::silent(constraint.target, demand, constraint.tests.clone()),
        ))
    };
    Line {
        constraints: line.constraints.iter().filter_map(permission).collect(),
        ..Line::default()
    }
}
