//! Paths and conditions in words, for findings and pages.

use crate::layout::{Content, Field, Record};
use crate::model::path::{Path, Qualifier, Step};
use crate::model::profile::{Condition, Conditions, Question};
use crate::path::{Cells, Guard};

pub(super) fn path_text(path: &Path) -> String {
    let step = |step: &Step| {
        let bracket = |it| format!("[{}]", qualifier(it, ["=", "!="], " "));
        step.tag.value.clone() + &step.qualifiers.iter().map(bracket).collect::<String>()
    };
    path.steps.iter().map(step).collect::<Vec<_>>().join("/")
}

fn qualifier(
    Qualifier { element, codes, negated }: &Qualifier,
    signs: [&str; 2],
    or: &str,
) -> String {
    let sign = signs[usize::from(*negated)];
    element.last().map_or(String::new(), |step| step.tag.value.clone() + sign) + &codes.join(or)
}

/// ` in SG2 with BY if 1001 is 380`.
pub(super) fn reason(path: &Path, all: &Conditions) -> String {
    let mut reason = String::new();
    for step in path.steps[..path.steps.len() - 1].iter().filter(|it| !it.qualifiers.is_empty()) {
        let words = |it| qualifier(it, [" ", " other than "], " or ");
        let each: Vec<_> = step.qualifiers.iter().map(words).collect();
        reason += &format!(" in {} with {}", step.tag.value, each.join(" and "));
    }
    if all.is_empty() { reason } else { format!("{reason} {}", conditions(all, &question)) }
}

/// `if 1001 is 380, or if 1225 is 9`.
pub(super) fn conditions(all: &Conditions, words: &dyn Fn(&Question) -> String) -> String {
    let condition = |condition: &Condition| match condition {
        Condition::Value(question) => words(question),
        Condition::TypesDiffer(_) => "the interchange has more than one message type".to_owned(),
    };
    let choice = |all: &Vec<_>| all.iter().map(condition).collect::<Vec<_>>().join(" and ");
    all.iter().map(|all| format!("if {}", choice(all))).collect::<Vec<_>>().join(", or ")
}

pub(super) fn question(question: &Question) -> String {
    question_about(question, None)
}

/// With the field that is asked, its name and those of the codes are given too.
pub(super) fn question_about(question: &Question, field: Option<&Field>) -> String {
    let Question { path, codes, comparison, negated } = question;
    let named = |text: String, name: Option<&str>| match name.filter(|name| !name.is_empty()) {
        Some(name) => format!("{text} ({name})"),
        None => text,
    };
    let listed = match field.map(|field| &field.content) {
        Some(Content::Element(element)) => &element.codes[..],
        _ => &[],
    };
    let code = |code: &String| {
        named(code.clone(), listed.iter().find(|it| it.value == *code).map(|it| &*it.name))
    };
    let what = match comparison {
        Some(comparison) => format!("{} {}", comparison.operator, comparison.bound),
        None if codes.is_empty() => "present".to_owned(),
        None => codes.iter().map(code).collect::<Vec<_>>().join(" or "),
    };
    let subject = named(path_text(&path.paths[0]), field.map(Field::title));
    format!("{subject} is {}{what}", if *negated { "not " } else { "" })
}

/// `where 7143 is SA`, for each qualifier on the composite of some cells.
pub(super) fn guards(segment: &Record, cells: &Cells) -> Vec<String> {
    let words = |Guard { components, codes }: &Guard| {
        let tag = segment.at(&[cells.elements.start]).fields[components.start].tag();
        format!("where {tag} is {}", codes.join(" or "))
    };
    cells.guards.iter().map(words).collect()
}
