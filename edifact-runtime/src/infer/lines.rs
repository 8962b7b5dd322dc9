//! A survey as the lines of a profile, each with what it rests on.

use super::deviations::{Deviations, Kind, envelope_spec};
use super::paths::{cell_path, entry_step};
use super::survey::{Section, Survey};
use super::usage::{MAX_CODES, Usage, Variants};
use crate::spec::{GroupSpec, SegmentSpec};

/// The variants of one entry, with those of the groups around it, that are described apart. They
/// multiply with each level, and a profile costs more than its length.
const MAX_VARIANTS: usize = 400;

#[derive(Default)]
pub(super) struct Page {
    text: String,
    /// How many there are of what is counted, and what that is.
    total: (u64, &'static str),
}

impl Page {
    /// Only what loosens.
    pub(super) fn of_deviations(survey: &Survey) -> String {
        let mut page = Self::default();
        page.deviations(&survey.deviations);
        for section in survey.sections.values() {
            page.heading(section);
            page.deviations(&section.deviations);
        }
        page.text
    }

    pub(super) fn of_all(survey: &Survey) -> String {
        let mut page = Self { total: (survey.interchanges, "interchanges"), ..Self::default() };
        page.text +=
            "# A draft from samples, which show what a partner has sent and not all that it may.\n";
        page.text += "# Each line says how many it rests on. Loosen those that rest on few.\n\n";
        page.deviations(&survey.deviations);
        page.identifiers(survey);
        for section in survey.sections.values().filter(|it| it.usage.occurrences.times > 0) {
            let Section { spec, usage, deviations, .. } = section;
            page.total = (usage.occurrences.times, "messages");
            page.heading(section);
            page.line("OTHERS", "N", usage.occurrences.times);
            page.deviations(deviations);
            page.entries("", &spec.body, usage, MAX_VARIANTS);
        }
        page.text
    }

    /// A message of another type or release would pass by the lines on these.
    fn identifiers(&mut self, survey: &Survey) {
        let is_code = |text: &String, length| {
            (1..=length).contains(&text.len())
                && text.bytes().all(|it| it.is_ascii_uppercase() || it.is_ascii_digit())
        };
        let types = &survey.types;
        if types.len() > MAX_CODES {
            return;
        }
        self.total = (types.values().map(|(count, _)| count).sum(), "messages");
        if !types.is_empty() && types.keys().all(|name| is_code(name, 6)) {
            self.line("UNH/S009/0065", &format!("codes {}", list(types.keys())), self.total.0);
        }
        for (name, (count, releases)) in types {
            let are_codes = releases.iter().all(|release| is_code(release, 3));
            if is_code(name, 6) && are_codes && releases.len() <= MAX_CODES {
                let clauses = format!("codes {}  if 0065 = {name}", list(releases));
                self.line("UNH/S009/0054", &clauses, *count);
            }
        }
    }

    /// Groups have other numbers in other releases.
    fn heading(&mut self, section: &Section) {
        self.text += &match section.spec.identifier {
            [name, "D", release, _] if release.len() == 3 => {
                format!("\nMESSAGE {name} D{release}\n")
            }
            [name, ..] => format!("\nMESSAGE {name}\n"),
        };
    }

    fn line(&mut self, path: &str, clauses: &str, count: u64) {
        let (total, what) = self.total;
        self.text += &format!("{path:38} {clauses:28} # {count} of {total} {what}\n");
    }

    fn deviations(&mut self, deviations: &Deviations) {
        for ((path, kind), deviation) in &deviations.0 {
            let clause = match kind {
                Kind::Max => format!("widen max {}", deviation.size),
                Kind::Status => "widen status".to_owned(),
                Kind::Format(class) => format!("widen format {class}..{}", deviation.size),
                Kind::Codes => format!("add codes {}", list(&deviation.codes)),
                Kind::Allow(rule) => format!("allow {rule}"),
            };
            self.line(path, &clause, deviation.count.messages);
        }
    }

    /// The entries of a group behind its trigger, or of a message. `above` ends with a slash. Each
    /// entry has `room` for so many variants.
    fn entries(&mut self, above: &str, group: &GroupSpec, usage: &Usage, room: usize) {
        for (index, Variants { all, by_qualifier, .. }) in &usage.entries {
            let (entry, path) =
                (&group.entries[*index], format!("{above}{}", entry_step(group, *index)));
            if envelope_spec(entry.trigger.tag).is_some() {
                continue;
            }
            let segment = |path: &str| {
                entry.group.map_or(path.to_owned(), |it| format!("{path}/{}", entry_step(it, 0)))
            };
            let describe = |page: &mut Self, path: &str, own: &Usage, room| {
                page.values(&segment(path), entry.trigger, own);
                entry
                    .group
                    .into_iter()
                    .for_each(|inner| page.entries(&format!("{path}/"), inner, own, room));
            };
            let status = |own: &Usage| status(own.parents.times, usage.occurrences.times);
            self.text += "\n";
            self.line(&path, status(all), all.occurrences.messages);
            // A document code is a choice, and not a kind of BGM.
            if !(2..=room).contains(&by_qualifier.len()) || entry.trigger.tag == "BGM" {
                describe(self, &path, all, room);
                continue;
            }
            let first = cell_path(entry.trigger, (0, entry.trigger.items[0].composite.map(|_| 0)));
            let codes = format!("codes {}", list(by_qualifier.keys()));
            self.line(&format!("{}/{first}", segment(&path)), &codes, all.occurrences.messages);
            for (qualifier, own) in by_qualifier {
                let path = format!("{path}[{qualifier}]");
                self.line(&path, status(own), own.occurrences.messages);
                describe(self, &path, own, room / by_qualifier.len());
            }
        }
    }

    fn values(&mut self, above: &str, spec: &SegmentSpec, usage: &Usage) {
        // Any document code is another than none.
        if spec.tag == "BGM"
            && spec.element(0, 0).is_some_and(|it| it.tag == "1001" && !it.mandatory)
            && spec.items[0].composite.is_some()
            && !usage.values.contains_key(&(0, Some(0)))
        {
            self.line(&format!("{above}/1001"), "X", usage.occurrences.messages);
        }
        for (cell @ (element, component), values) in &usage.values {
            let around = match component {
                Some(_) => {
                    usage.values.get(&(*element, None)).map_or(0, |composite| composite.sent)
                }
                None => usage.occurrences.times,
            };
            let item = &spec.items[*element];
            let is_mandatory = component.map_or(item.mandatory, |it| item.components[it].mandatory);
            let mut clauses = match status(values.filled, around) {
                "O" if is_mandatory => "widen status".to_owned(),
                status => status.to_owned(),
            };
            if !values.codes.is_empty() {
                clauses += &format!("  codes {}", list(&values.codes));
            }
            self.line(
                &format!("{above}/{}", cell_path(spec, *cell)),
                &clauses,
                values.used.messages,
            );
        }
    }
}

fn status(count: u64, of: u64) -> &'static str {
    if count >= of { "R" } else { "O" }
}

/// Codes are capitals and digits, so they need no quotes.
fn list<'a>(codes: impl IntoIterator<Item = &'a String>) -> String {
    codes.into_iter().map(String::as_str).collect::<Vec<_>>().join(" ")
}
