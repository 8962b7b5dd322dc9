//! Paths and conditions as findings tell of them.

use crate::model::path::{Path, Qualifier, Step};
use crate::model::profile::{Condition, Conditions, Question};

pub(super) fn path_text(path: &Path) -> String {
    let step = |step: &Step| {
        let brackets = step.qualifiers.iter().map(|it| format!("[{}]", qualifier(it, "=", " ")));
        step.tag.value.clone() + &brackets.collect::<String>()
    };
    path.steps.iter().map(step).collect::<Vec<_>>().join("/")
}

fn qualifier(Qualifier { element, codes }: &Qualifier, equal: &str, or: &str) -> String {
    let element = element.last().map_or(String::new(), |step| step.tag.value.clone() + equal);
    element + &codes.join(or)
}

/// ` in SG2 with BY if 1001 is 380`.
pub(super) fn reason(path: &Path, conditions: &Conditions) -> String {
    let mut reason = String::new();
    for step in path.steps[..path.steps.len() - 1].iter().filter(|it| !it.qualifiers.is_empty()) {
        let all: Vec<_> = step.qualifiers.iter().map(|it| qualifier(it, " ", " or ")).collect();
        reason += &format!(" in {} with {}", step.tag.value, all.join(" and "));
    }
    for (index, all) in conditions.iter().enumerate() {
        reason += if index == 0 { " if " } else { ", or if " };
        reason += &all.iter().map(condition).collect::<Vec<_>>().join(" and ");
    }
    reason
}

fn condition(condition: &Condition) -> String {
    let Condition::Value(Question { path, codes, comparison, negated }) = condition else {
        return "the interchange has more than one message type".to_owned();
    };
    let what = match comparison {
        Some(comparison) => format!("{} {}", comparison.operator, comparison.bound),
        None if codes.is_empty() => "present".to_owned(),
        None => codes.join(" or "),
    };
    format!("{} is {}{what}", path_text(&path.paths[0]), if *negated { "not " } else { "" })
}
