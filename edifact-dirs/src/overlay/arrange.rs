//! Nesting constraints by the tests that they share. A guide has dozens of variants of a segment,
//! and one test then skips all that is asked of a variant.

use crate::layout::{Constraint, Demand, Target};

/// First what keeps count, then what is judged, in its order, and last what is only looked up.
pub(super) fn arrange(list: &mut Vec<Constraint>) {
    use Demand::*;
    let mut counts: Vec<_> = list
        .extract_if(.., |it| matches!(it.demand, Count(_) | Add(_) | Claim(_) | Remember(..)))
        .collect();
    let is_aside = |it: &mut Constraint| {
        matches!(it.demand, Allow(_) | Guest | Widened(_) | Name(_) | GroupName(_) | Meanings(_))
    };
    let asides: Vec<_> = list.extract_if(.., is_aside).collect();
    // No count depends on another of the same segment, so those with equal tests can be neighbours.
    let tests: Vec<_> = counts.iter().map(|it| it.tests.first().cloned()).collect();
    counts.sort_by_cached_key(|it| tests.iter().position(|test| test.as_ref() == it.tests.first()));
    let judged = nested(std::mem::take(list), Within);
    list.extend(wrapped(nested(counts, Counts), Counts));
    list.extend(judged);
    list.extend(wrapped(nested(asides, Asides), Asides));
}

type Block = fn(Vec<Constraint>) -> Demand;

fn wrapped(list: Vec<Constraint>, block: Block) -> Option<Constraint> {
    (!list.is_empty()).then(|| Constraint::silent(Target::SEGMENT, block(list), Vec::new()))
}

/// Puts each row of constraints with the same first test into one block.
fn nested(list: Vec<Constraint>, block: Block) -> Vec<Constraint> {
    let is_row = |a: &Constraint, b: &Constraint| {
        // The checker looks for `Unique` on the top level only.
        let may_nest = |it: &Constraint| !it.tests.is_empty() && it.demand != Demand::Unique;
        may_nest(a) && may_nest(b) && a.tests[0] == b.tests[0]
    };
    let join = |row: &[Constraint]| match row {
        [only] => only.clone(),
        _ => {
            let rest = |it: &Constraint| Constraint { tests: it.tests[1..].to_vec(), ..it.clone() };
            let inner = nested(row.iter().map(rest).collect(), block);
            Constraint::silent(Target::SEGMENT, block(inner), row[0].tests[..1].to_vec())
        }
    };
    list.chunk_by(is_row).map(join).collect()
}
