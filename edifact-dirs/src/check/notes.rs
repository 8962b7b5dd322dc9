//! Dependency notes: well formed, on one level, and possible to satisfy.

use crate::diagnostic::{Report, suggestion};
use crate::model::{Dependency, Located, Note, Row, Table, same_position};

/// Presence patterns tried for one note before it gets the benefit of the doubt.
const SEARCH_BUDGET: u32 = 200_000;

pub(crate) fn check(table: &Table, report: &mut Report) {
    let mut accepted: Vec<(&[Row], &Note, Vec<usize>)> = Vec::new();
    for note in &table.notes {
        let Some((level, indices)) = resolve(note, &table.rows, report) else { continue };
        if indices.iter().any(|index| level[*index].damaged) {
            continue;
        }
        let mut presence: Vec<_> =
            level.iter().map(|r| r.mandatory.value.then_some(true)).collect();
        let earlier: Vec<_> = accepted.iter().filter(|(l, ..)| std::ptr::eq(*l, level)).collect();
        let mut rules = vec![(note.dependency, indices.as_slice())];
        if !is_satisfiable(&rules, &mut presence, &mut { SEARCH_BUDGET }) {
            let mandatory =
                indices.iter().map(|index| &level[*index]).filter(|r| r.mandatory.value);
            let mandatory: Vec<_> = mandatory.map(|row| row.position.value.as_str()).collect();
            let message = format!(
                "{note} ({}) can never hold, because {} are mandatory",
                note.dependency.name(),
                mandatory.join(" and ")
            );
            report.design_fault(&note.origin, message);
            continue;
        }
        rules.extend(earlier.iter().map(|(_, note, list)| (note.dependency, list.as_slice())));
        if is_satisfiable(&rules, &mut presence, &mut { SEARCH_BUDGET }) {
            accepted.push((level, note, indices));
        } else {
            let others: Vec<_> = earlier.iter().map(|(_, note, _)| note.to_string()).collect();
            let message = format!(
                "{note} contradicts {}: with these statuses, no presence pattern satisfies them all",
                others.join(" and ")
            );
            report.design_fault(&note.origin, message);
        }
    }
}

/// The level that a note is about, and the indices of its rows there.
pub(crate) fn resolve<'r>(
    note: &Note,
    rows: &'r [Row],
    report: &mut Report,
) -> Option<(&'r [Row], Vec<usize>)> {
    let mut places: Vec<(&[Row], usize)> = Vec::new();
    for position in &note.positions {
        let Some((level, index)) = find(rows, &position.value) else {
            report.design_fault(&position.origin, unknown(note, position, rows));
            continue;
        };
        if places.first().is_some_and(|(first, _)| !std::ptr::eq(*first, level)) {
            let message = format!(
                "{note} mixes levels: its entries must have the same parent group (clause 11.2)"
            );
            report.design_fault(&position.origin, message);
        } else if places.iter().any(|(_, seen)| *seen == index) {
            let message = format!("{note} lists position {} twice", position.value);
            report.design_fault(&position.origin, message);
        } else {
            places.push((level, index));
        }
    }
    if note.positions.len() < 2 {
        let message = format!("{note} must list at least two positions (clause 11.5)");
        report.design_fault(&note.origin, message);
        return None;
    }
    let indices: Vec<usize> = places.iter().map(|(_, index)| *index).collect();
    (indices.len() == note.positions.len()).then(|| (places[0].0, indices))
}

fn find<'r>(rows: &'r [Row], position: &str) -> Option<(&'r [Row], usize)> {
    let here = rows.iter().position(|row| same_position(&row.position.value, position));
    here.map(|index| (rows, index)).or_else(|| {
        let mut groups = rows.iter().filter(|row| row.group_number().is_some());
        groups.find_map(|group| find(&group.children, position))
    })
}

fn unknown(note: &Note, position: &Located<String>, rows: &[Row]) -> String {
    let listed = position.value.as_str();
    let is_component = |row: &Row| row.children.iter().any(|child| child.tag.value == listed);
    if listed.contains(['/', '.', ':']) || rows.iter().any(is_component) {
        return format!(
            "{note} mixes levels: `{listed}` reaches into another entry (clause 11.3); \
             a note on components belongs to their composite"
        );
    }
    let by_name = rows.iter().find(|row| row.tag.value == listed || row.name == listed);
    let hint = match (by_name, rows) {
        (Some(row), _) => suggestion(&row.position.value, [row.position.value.as_str()]),
        (None, [first, .., last]) => {
            format!(": the positions run from {} to {}", first.position.value, last.position.value)
        }
        _ => String::new(),
    };
    format!("{note} lists `{listed}`, which is not a position here{hint}")
}

/// Backtracks over the undecided entities, dropping a branch as soon as one note must fail.
fn is_satisfiable(
    rules: &[(Dependency, &[usize])],
    presence: &mut [Option<bool>],
    budget: &mut u32,
) -> bool {
    let can_hold = |(dependency, indices): &(Dependency, &[usize])| {
        dependency.can_hold(&indices.iter().map(|index| presence[*index]).collect::<Vec<_>>())
    };
    if !rules.iter().all(can_hold) {
        return false;
    }
    let mut listed = rules.iter().flat_map(|(_, indices)| *indices);
    let Some(&open) = listed.find(|index| presence[**index].is_none()) else { return true };
    *budget = budget.saturating_sub(rules.len() as u32);
    let found = *budget == 0
        || [false, true].into_iter().any(|choice| {
            presence[open] = Some(choice);
            is_satisfiable(rules, presence, budget)
        });
    presence[open] = None;
    found
}
