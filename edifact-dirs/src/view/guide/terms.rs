//! What all the lines on one segment, group or value come to.

use std::collections::HashMap;

use crate::layout::{Content, Demand, Field, Note, Record, Total};
use crate::model::Format;
use crate::model::profile::Widening;
use crate::path::Filter;
use crate::rulebook::Line;

/// What always holds at a place, and the rest in sentences.
#[derive(Clone, Default)]
pub(super) struct Terms<'b> {
    pub(super) name: &'b str,
    pub(super) status: char,
    pub(super) max: u32,
    pub(super) format: Option<Format>,
    /// The only codes, if the profile names those.
    pub(super) only: Option<Vec<&'b String>>,
    /// Those beside the directory's list.
    pub(super) added: Vec<&'b String>,
    /// Those that belong to other variants.
    pub(super) excluded: Vec<&'b String>,
    /// The directory's list does not bind it.
    pub(super) is_open: bool,
    /// For a code, what the profile calls it and remarks on it.
    pub(super) meanings: HashMap<&'b str, (&'b str, &'b str)>,
    pub(super) sentences: Vec<String>,
    pub(super) remarks: Vec<&'b str>,
}

impl<'b> Terms<'b> {
    /// As the directory has it.
    pub(super) fn of(field: &'b Field) -> Self {
        let format = if let Content::Element(it) = &field.content { Some(it.format) } else { None };
        let status = if field.mandatory { 'M' } else { 'C' };
        Self { name: field.title(), status, max: field.max, format, ..Self::default() }
    }

    pub(super) fn is_ruled_out(&self) -> bool {
        matches!(self.status, 'N' | 'X')
    }

    pub(super) fn is_required(&self) -> bool {
        matches!(self.status, 'M' | 'R')
    }

    /// Takes in what a line asks here. `parts` is what a note would be about.
    pub(super) fn add(&mut self, line: &'b Line, demands: &[&'b Demand], parts: &Record) {
        for demand in demands {
            match demand {
                Demand::Name(name) | Demand::GroupName(name) if line.condition.is_empty() => {
                    self.name = name;
                }
                Demand::Meanings(all) => {
                    let each = all.iter().map(|(code, name)| (&**code, (&**name, &*line.remark)));
                    self.meanings.extend(each);
                }
                _ if line.condition.is_empty() && self.settle(demand) => {}
                _ => sentence(demand, parts).into_iter().for_each(|it| self.say(&it, line)),
            }
        }
        let is_on_code = matches!(demands, [Demand::Meanings(_)]) && line.status.is_none();
        if !is_on_code && !line.remark.is_empty() && !self.remarks.contains(&&*line.remark) {
            self.remarks.push(&line.remark);
        }
    }

    pub(super) fn add_status(&mut self, line: &Line, status: char) {
        if line.condition.is_empty() {
            return self.set_status(status);
        }
        self.say(status_word(status), line);
        self.status = if matches!(self.status, 'C' | 'O') { 'D' } else { self.status };
    }

    pub(super) fn widen(&mut self, line: &Line, widening: Widening) {
        match (widening, line.condition.is_empty()) {
            (Widening::Status, true) if self.status == 'M' => self.status = 'C',
            (Widening::Status, false) => self.say("May be left out", line),
            (Widening::Max(max), true) => self.max = self.max.max(max),
            (Widening::Max(max), false) => self.say(&format!("Up to {max} times"), line),
            _ => {}
        }
    }

    /// Keeps to the codes that pass a qualifier, unless none is left.
    pub(super) fn narrow(&mut self, filter: &'b Filter, negated: bool) -> Option<()> {
        match &mut self.only {
            Some(only) => only.retain(|code| filter.codes.contains(code) != negated),
            None if negated => self.excluded.extend(&filter.codes),
            None => {
                let own = filter.codes.iter().filter(|code| !self.excluded.contains(code));
                self.only = Some(own.collect());
            }
        }
        self.only.as_ref().is_none_or(|only| !only.is_empty()).then_some(())
    }

    pub(super) fn set_status(&mut self, status: char) {
        if self.status != 'X' && !(self.status == 'M' && status == 'R') {
            self.status = status;
        }
    }

    /// Returns whether the demand has a column of its own.
    fn settle(&mut self, demand: &'b Demand) -> bool {
        match demand {
            Demand::Status(status) => self.set_status(*status),
            Demand::Surplus(_) => self.status = 'X',
            Demand::AtMost(_, max) | Demand::AtMostGroups(_, max) | Demand::Repeats(max) => {
                self.max = self.max.min(*max);
            }
            Demand::Format(format) => self.format = Some(*format),
            Demand::Widened(wider) => self.format = self.format.map(|own| own.joined(*wider)),
            Demand::Codes(codes) | Demand::Listed(codes, _) => {
                self.only
                    .get_or_insert_with(|| codes.iter().collect())
                    .retain(|it| codes.contains(it));
            }
            Demand::AddCodes(codes) => self.added.extend(codes),
            Demand::Allow(rule) if rule == "unknown-code" => self.is_open = true,
            Demand::Allow(rule) if rule == "missing-element" && self.status == 'M' => {
                self.status = 'C'
            }
            _ => return false,
        }
        true
    }

    fn say(&mut self, words: &str, line: &Line) {
        let sentence = format!("{}.", format!("{words} {}", line.condition).trim_end());
        if !self.sentences.contains(&sentence) {
            self.sentences.push(sentence);
        }
    }
}

pub(super) fn status_word(status: char) -> &'static str {
    match status {
        'M' => "Mandatory",
        'R' => "Required",
        'A' => "Advised",
        'D' => "Dependent",
        'O' => "Optional",
        'N' => "Not used",
        'X' => "Not allowed",
        _ => "Conditional",
    }
}

fn sentence(demand: &Demand, parts: &Record) -> Option<String> {
    Some(match demand {
        Demand::Status(status) => status_word(*status).to_owned(),
        Demand::Surplus(_) => status_word('X').to_owned(),
        Demand::Codes(codes) | Demand::Listed(codes, _) => format!("Only {}", codes.join(", ")),
        Demand::AddCodes(codes) => format!("Also {}", codes.join(", ")),
        Demand::Format(format) => format!("Format {format}"),
        Demand::Widened(format) => format!("Also format {format}"),
        Demand::AtMost(_, max) | Demand::AtMostGroups(_, max) | Demand::Repeats(max) => {
            format!("At most {max} times")
        }
        Demand::AtLeast(_, min) | Demand::LeastRepeats(min) => format!("At least {min} times"),
        Demand::Like(pattern) => format!("Like {pattern}"),
        Demand::Matches(expression) => format!("Matches the regular expression {expression}"),
        Demand::CheckDigit => "A GS1 location number (GLN) with its check digit".to_owned(),
        Demand::Gtin => "A GS1 article number (GTIN) with its check digit".to_owned(),
        Demand::Sscc => "A GS1 shipping container code (SSCC) with its check digit".to_owned(),
        Demand::Compare(comparison) => {
            let relation = match comparison.operator {
                "<" => "Less than",
                "<=" => "At most",
                "=" => "Exactly",
                "!=" => "Any number but",
                ">=" => "At least",
                _ => "Greater than",
            };
            format!("{relation} {}", comparison.bound)
        }
        Demand::Decimals(0) => "A whole number".to_owned(),
        Demand::Decimals(max) => format!("At most {max} decimal places"),
        Demand::Unique | Demand::Distinct(_, None) => "Unique in the interchange".to_owned(),
        Demand::Distinct(..) => "No value may be repeated".to_owned(),
        Demand::UniqueInFile => "Unique among the sender's interchanges".to_owned(),
        Demand::Equals(Total { is_sum: true, source, .. }) => format!("The sum of {source}"),
        Demand::Equals(Total { source, .. }) => format!("The number of {source}"),
        Demand::Note(note) => {
            let tags: Vec<&str> = note.indices.iter().map(|it| parts.fields[*it].tag()).collect();
            format!("Of {}: {}", tags.join(", "), note.dependency.name())
        }
        _ => return None,
    })
}

/// The directory's dependency notes, as sentences.
pub(super) fn notes(record: &Record) -> impl Iterator<Item = String> {
    let words = |note: &Note| sentence(&Demand::Note(note.clone()), record);
    record.notes.iter().filter_map(words).map(|words| words + ".")
}
