//! Finding the lines of a profile that can never apply, or never hold.
//!
//! These are warnings: such a profile has always been accepted, and may serve another release.

mod values;

use super::counters::Counters;
use super::envelope::is_on_envelope;
use super::loosen;
use super::place::{
    Place, Placed, field_at, is_same_value, members, places, record_at, takes_in, way_to,
};
use super::state::{Asked, Overlay};
use super::words::path_text;
use crate::diagnostic::Report;
use crate::layout::{Field, Record};
use crate::model::Located;
use crate::model::profile::{Clause, Condition, ProfileText, Scope, Statement, Widening};
use crate::path::{Cells, Level};

/// Warns of the lines on service segments that stand beside the messages' tables.
pub(crate) fn report_unreachable(profile: &ProfileText, report: &mut Report) {
    for statement in profile.statements.iter().filter(|it| is_beside_tables(it)) {
        let tag = &statement.first_step().tag;
        let message = match tag.value.starts_with("US") {
            true => format!(
                "this holds only in AUTACK and KEYMAN, and not for a {} that secures something \
                 else; put it under their MESSAGE lines",
                tag.value
            ),
            false => format!("this applies nowhere: a profile has no say on {}", tag.value),
        };
        report.warning(&tag.origin, message);
    }
}

fn is_beside_tables(statement: &Statement) -> bool {
    const TAGS: [&str; 10] = ["UNO", "UNP", "UIR", "USH", "USA", "USC", "USR", "UST", "USD", "USU"];
    !matches!(statement.scope, Scope::Message { .. })
        && !statement.lets_unknown_pass()
        && TAGS.contains(&statement.first_step().tag.value.as_str())
}

/// Warns of what is wrong with lines whatever the message, and of each outside a `MESSAGE` that
/// none of `messages` has a place for.
pub(crate) fn report_idle(profile: &ProfileText, messages: &[Record], report: &mut Report) {
    for conditions in &profile.selectors {
        values::report_contradictions(conditions, &|_| true, report);
    }
    for statement in profile.statements.iter().filter(|it| is_on_envelope(it)) {
        values::report_contradictions(&statement.conditions, &|_| true, report);
        values::report_empty_range(&statement.clauses, &[], None, report);
    }
    let is_sound = !report.has_errors();
    let is_optional = |it: &&Statement| {
        // Without `WHERE DEFINED`, a path that fails anywhere has been refused.
        let is_general = matches!(it.scope, Scope::Everywhere) && !it.path.or_none && is_sound;
        (matches!(it.scope, Scope::WhereDefined) || is_general)
            && !is_beside_tables(it)
            && !is_on_envelope(it)
            && !it.adds_segment()
            && !it.lets_unknown_pass()
    };
    for statement in profile.statements.iter().filter(is_optional) {
        let mut reason = format!("no message has {}", statement.first_step().tag.value);
        let applies = |message: &Record| {
            let apply = |placed: &Placed<'_>| {
                Overlay::new(&mut message.clone(), &mut Counters::default())
                    .apply(placed, &mut Report::default())
            };
            let outcomes = match places(message, statement) {
                Ok(all) => all.iter().map(apply).collect(),
                Err(_) if statement.first_step().is_group() => Vec::new(),
                Err(miss) => vec![Err(miss)],
            };
            outcomes.into_iter().any(|it| it.map_err(|miss| reason = miss.message).is_ok())
        };
        if !messages.iter().any(applies) {
            report.warning(&statement.path.origin, format!("this applies nowhere: {reason}"));
        }
    }
}

/// The lines about one message, as the directory has it.
struct Lines<'a, 's> {
    message: &'a Record,
    /// The clauses without `if`, each with its levels and its line.
    certain: Vec<(Vec<Level>, &'a Placed<'s>, &'s Clause)>,
}

pub(super) fn report_dead_lines(
    message: &Record,
    all: &[Placed<'_>],
    asked: &[Asked<'_>],
    report: &mut Report,
) {
    let certain = all.iter().filter(|it| it.statement.conditions.is_empty()).flat_map(|placed| {
        placed.statement.clauses.iter().map(move |it| (placed.place.lifted(), placed, &it.value))
    });
    let lines = Lines { message, certain: certain.collect() };
    // A line for all messages may well be idle in some.
    for placed in all.iter().filter(|it| matches!(it.statement.scope, Scope::Message { .. })) {
        let Placed { statement, place, .. } = placed;
        if let Some(cause) = lines.never_there(place, Some(placed)) {
            let is_wanted = |it: &Located<Clause>| {
                matches!(it.value, Clause::Status('M' | 'R') | Clause::Min(_))
            };
            let verb = if statement.clauses.iter().any(is_wanted) { "hold" } else { "apply" };
            report.warning(&statement.path.origin, format!("this can never {verb}: {cause}"));
        }
        for clause in &statement.clauses {
            if let Some(problem) = lines.problem(placed, &clause.value) {
                report.warning(&clause.origin, problem);
            }
        }
        let format = lines.fields(place).first().and_then(|field| values::format_of(field));
        values::report_empty_range(&statement.clauses, &lines.at(place), format, report);
        let found = |it: &_| asked.iter().find(|asked| std::ptr::eq(asked.question, it));
        let is_single = |it: &_| found(it).is_none_or(|asked| asked.is_single);
        values::report_contradictions(&statement.conditions, &is_single, report);
        for condition in statement.conditions.iter().flatten() {
            let Condition::Value(question) = condition else { continue };
            let Some(Asked { place, .. }) = found(question).filter(|_| !question.negated) else {
                continue;
            };
            let cells = place.cells.as_ref().filter(|_| !question.codes.is_empty());
            let excluded = || lines.excluded(&place.lifted(), cells?, &question.codes);
            if let Some(cause) = lines.never_there(place, Some(placed)).or_else(excluded) {
                report.warning(&question.path.origin, format!("this is never so: {cause}"));
            }
        }
    }
}

impl<'s> Lines<'_, 's> {
    /// The clauses that hold wherever a place is.
    fn at(&self, place: &Place) -> Vec<&'s Clause> {
        let levels = place.lifted();
        let here = self.certain.iter().filter(|(theirs, other, _)| {
            theirs.len() == levels.len()
                && takes_in(theirs, &levels)
                && other.place.cells == place.cells
        });
        here.map(|(.., clause)| *clause).collect()
    }

    fn fields(&self, place: &Place) -> Vec<&Field> {
        let (indices, Some(cells)) = (place.indices(), &place.cells) else {
            return vec![field_at(self.message, &place.indices())];
        };
        let segment = record_at(self.message, &indices);
        let targets = members(segment, cells).into_iter().flat_map(|member| member.targets);
        targets.map(|target| field_at(segment, &way_to(target))).collect()
    }

    /// Why a sound message has nothing at a place, by other lines than `own`.
    fn never_there(&self, place: &Place, own: Option<&Placed<'_>>) -> Option<String> {
        let levels = place.lifted();
        let covers = |cells: &Cells| {
            place.cells.as_ref().is_some_and(|it| {
                cells.elements == it.elements
                    && cells.guards.is_empty()
                    && (cells.components.is_none() || cells.components == it.components)
            })
        };
        let forbidden = self.certain.iter().find(|(theirs, other, clause)| {
            matches!(clause, Clause::Status('X'))
                && own.is_none_or(|own| !std::ptr::eq(own.statement, other.statement))
                && takes_in(theirs, &levels)
                && other.place.cells.as_ref().is_none_or(covers)
        });
        if let Some((_, other, _)) = forbidden {
            return Some(format!("{} is forbidden", path_text(other.path)));
        }
        let is_ban = |it: &Located<Clause>| matches!(it.value, Clause::Status('X' | 'N'));
        if own.is_some_and(|own| own.statement.clauses.iter().all(is_ban)) {
            return None;
        }
        (1..=levels.len()).find_map(|depth| {
            let mut trigger = levels[..depth].to_vec();
            let filters = std::mem::take(&mut trigger[depth - 1].filters);
            if field_at(self.message, &place.indices()[..depth]).group().is_some() {
                trigger.push(super::place::plain(0));
            }
            filters
                .iter()
                .filter(|it| !it.negated)
                .find_map(|it| self.excluded(&trigger, &it.cells, &it.codes))
        })
    }

    /// Why none of `codes` can stand in the cells of the segment at `levels`.
    fn excluded(&self, levels: &[Level], cells: &Cells, codes: &[String]) -> Option<String> {
        self.certain.iter().find_map(|(theirs, other, clause)| {
            let is_here = theirs.len() == levels.len()
                && takes_in(theirs, levels)
                && is_same_value(other.place.cells.as_ref()?, cells);
            let Clause::Codes(only) = clause else { return None };
            (is_here && !codes.iter().any(|code| only.contains(code)))
                .then(|| format!("{} is restricted to {}", path_text(other.path), only.join(", ")))
        })
    }

    fn problem(&self, Placed { place, .. }: &Placed<'_>, clause: &Clause) -> Option<String> {
        let fields = self.fields(place);
        let (first, beside) = (*fields.first()?, self.at(place));
        let (tag, format) = (first.tag(), values::format_of(first));
        let idle = |cause: String| Some(format!("this changes nothing: {cause}"));
        let widening = if let Clause::Widen(it) = clause { Some(*it) } else { None };
        match (clause, widening.or(loosen::of_entry(clause)), format) {
            (_, Some(Widening::Status), _) if fields.iter().all(|it| !it.mandatory) => {
                idle(format!("{tag} is not mandatory"))
            }
            (_, Some(Widening::Max(max)), _) if max <= first.max => {
                idle(format!("{tag} may occur {} times already", first.max))
            }
            (_, Some(Widening::Format(wider)), Some(format)) if wider.is_within(format) => {
                idle(format!("{tag} is {format} already"))
            }
            (Clause::Allow(rule), _, Some(format)) if values::cannot_break(rule, format) => {
                idle(format!("{tag} is {format}, and is never {rule}"))
            }
            (Clause::Min(min), ..) => beside.iter().find_map(|other| match other {
                Clause::Max(max) if max < min => {
                    Some(format!("this can never hold: {tag} is limited to {max}"))
                }
                _ => None,
            }),
            (Clause::Codes(codes), ..) => {
                let (levels, cells) = (place.lifted(), place.cells.as_ref()?);
                let owner = levels.iter().rev().take(if levels.last()?.index == 0 { 2 } else { 1 });
                let mut filters = owner.flat_map(|level| &level.filters).filter(|it| !it.negated);
                let is_other = |it: &&crate::path::Filter| {
                    is_same_value(&it.cells, cells) && !it.codes.iter().any(|it| codes.contains(it))
                };
                let own = filters
                    .find(is_other)
                    .map(|it| format!("{tag} is {} here", it.codes.join(" or ")));
                let cause = own.or_else(|| self.excluded(&levels, cells, codes));
                Some(format!(
                    "this can never hold: {}",
                    cause.or_else(|| values::misfit(codes, &beside))?
                ))
            }
            (Clause::Like(pattern), _, Some(format)) => values::too_long(pattern, format, &beside),
            _ => None,
        }
    }
}
