//! A guide as the lines of a profile.

use std::collections::HashMap;

use super::guide::{Entry, Guide, Item, Pair, UNSTATED};
use super::variants::{self, Spot, Variant, are_disjoint};
use crate::diagnostic::{Diagnostic, Report, printable};
use crate::model::Code;
use crate::source::Limits;

/// Each is compared with every other. UTILMD has some hundred of one group.
const MAX_VARIANTS: usize = 1000;

/// The comments on where a profile is from and what it lacks, and its name.
pub(super) fn title(Guide { message, version, .. }: &Guide, losses: &[Diagnostic]) -> String {
    let name = format!("{message} {}", version.replace('"', "'"));
    let mut text = format!("# The BDEW guide {}, as `edifact dirs import` gave it.\n", name.trim());
    for loss in losses {
        let line = loss.position().map_or(0, |(line, _)| line);
        text += &format!("# Its line {line}: {}.\n", printable(loss.message()));
    }
    text += &format!("PROFILE {}\n", word(&name.trim().replace(' ', "-")));
    if !version.is_empty() {
        let version = word(&version.replace('"', "'"));
        text += "# Beside the guides of other versions, it needs this line:\n";
        text += &format!("# FOR UNH/0065 = {message} and UNH/0057 = {version}\n");
    }
    text
}

pub(super) fn rules(guide: &Guide, limits: Limits, report: &mut Report) -> String {
    let mut page = Page { text: String::new(), lines: Vec::new(), limits, report };
    let with = |tags: &'static str| guide.entries.iter().filter(move |it| tags.contains(&it.tag));
    for entry in with("UNA UNB UNG UNE UNZ") {
        page.service_segment(entry);
    }
    page.text += &format!("\nMESSAGE {}\nOTHERS N\n", guide.message);
    with("UNH").for_each(|header| page.service_segment(header));
    let is_body = |it: &&Entry| !"UNA UNB UNG UNE UNZ UNH UNT".contains(&it.tag);
    page.entries("", "UNH", &guide.entries.iter().filter(is_body).collect::<Vec<_>>());
    with("UNT").for_each(|trailer| page.service_segment(trailer));
    page.text
}

struct Page<'r> {
    text: String,
    /// The paths and clauses of the paragraph that is being written.
    lines: Vec<(String, String)>,
    limits: Limits,
    report: &'r mut Report,
}

impl Page<'_> {
    fn line(&mut self, path: &str, clauses: impl IntoIterator<Item = Option<String>>) {
        let clauses = clauses.into_iter().flatten().collect::<Vec<_>>().join("  ");
        if !clauses.is_empty() && self.has_room(path.len() * (self.lines.len() + 1)) {
            self.lines.push((path.to_owned(), clauses));
        }
    }

    fn has_room(&self, bytes: usize) -> bool {
        (self.text.len() + bytes) as u64 <= self.limits.table_size
    }

    /// Ends a paragraph, with its clauses in one column.
    fn paragraph(&mut self, comment: &str, entry: &Entry) {
        let width = self.lines.iter().map(|(path, _)| path.len()).max().unwrap_or(0);
        if !self.has_room(width * (self.lines.len() + 1)) && !self.report.has_errors() {
            let limit = self.limits.table_size;
            self.report
                .error(&entry.origin, format!("the profile would pass the limit of {limit} bytes"));
        }
        if !self.lines.is_empty() && !self.report.has_errors() {
            self.text +=
                &if comment.is_empty() { "\n".to_owned() } else { format!("\n# {comment}\n") };
            for (path, clauses) in &self.lines {
                let padding = " ".repeat(width.min(100).saturating_sub(path.len()));
                self.text.extend([path, &padding, "  ", clauses, "\n"]);
            }
        }
        self.lines.clear();
    }

    fn service_segment(&mut self, entry: &Entry) {
        if entry.tag == "UNA" {
            return self.report.warning(&entry.origin, "not carried over: the service characters");
        }
        self.line(&entry.tag, [name(&entry.name)]);
        self.items(&entry.tag, &entry.items);
        self.paragraph(&entry.example, entry);
    }

    /// The entries of a group behind its trigger, or of the message. `above` ends with a slash.
    fn entries(&mut self, above: &str, trigger: &str, entries: &[&Entry]) {
        let (mut positions, mut indices) = (Vec::<Vec<&Entry>>::new(), HashMap::new());
        for entry in entries {
            // A group has its number for a position.
            let key = (&entry.tag, if entry.entries.is_empty() { &*entry.counter } else { "" });
            let index = *indices.entry(key).or_insert(positions.len());
            positions.resize_with(positions.len().max(index + 1), Vec::new);
            positions[index].push(entry);
        }
        let mut places = HashMap::from([(trigger, 1)]);
        positions.iter().for_each(|same| *places.entry(&same[0].tag).or_default() += 1);
        for same in &positions {
            let Entry { tag, counter, origin, .. } = same[0];
            let is_twice = places[&**tag] > 1 && !counter.is_empty();
            let path =
                if is_twice { format!("{above}{tag}@{counter}") } else { format!("{above}{tag}") };
            if same.len() > MAX_VARIANTS {
                let message = format!("{tag} has more than the limit of {MAX_VARIANTS} variants");
                self.report.error(origin, message);
            } else if !self.report.has_errors() {
                let variants = variants::of(same, self.report);
                self.position(&path, &variants);
            }
        }
    }

    fn position(&mut self, path: &str, variants: &[Variant]) {
        let first = &variants[0].entry;
        let needed =
            variants.iter().map(|it| it.entry.max.own).fold(variants.len() as u32, u32::max);
        self.line(path, [(needed > first.max.standard).then(|| format!("widen max {needed}"))]);
        if variants.len() > 1 {
            self.close(path, &variants.iter().collect::<Vec<_>>(), &[]);
            self.paragraph(&format!("{} has these {} variants.", first.tag, variants.len()), first);
        }
        for variant in variants {
            let Variant { entry, keys } = variant;
            let path = format!("{path}{}", brackets(variant, keys));
            let max = (entry.max.own < first.max.standard.max(needed))
                .then(|| format!("max {}", entry.max.own));
            // The directory's status is for all variants together.
            let status = status(if keys.is_empty() {
                entry.status
            } else {
                Pair { standard: 'C', ..entry.status }
            });
            self.line(&path, [status, max, name(&entry.name)]);
            let (trigger, segment) = (entry.trigger(), segment_path(&path, entry));
            self.line(&segment, [name(&trigger.name).filter(|_| trigger.name != entry.name)]);
            self.items(&segment, &trigger.items);
            self.paragraph(&trigger.example, entry);
            self.entries(
                &format!("{path}/"),
                &trigger.tag,
                &entry.entries.iter().skip(1).collect::<Vec<_>>(),
            );
        }
    }

    /// Refuses what is none of the variants. They agree in the keys that are `settled`.
    fn close(&mut self, path: &str, variants: &[&Variant], settled: &[Spot]) {
        let first = variants[0];
        let own = format!("{path}{}", brackets(first, settled));
        let open = |variant: &Variant| {
            variant.keys.iter().copied().filter(|it| !settled.contains(it)).collect::<Vec<_>>()
        };
        let mut shared = open(first).into_iter();
        let Some(key) = shared.find(|key| variants.iter().all(|it| it.keys.contains(key))) else {
            let other = |it: &&Variant| {
                let key = *open(it).first()?;
                Some(format!("{} != {}", spot_path(&it.entry, key), list(it.codes(key))))
            };
            let Some(others) = variants.iter().map(other).collect::<Option<Vec<_>>>() else {
                return;
            };
            return self.line(&own, [Some(format!("X  if {}", others.join(" and ")))]);
        };
        let mut parts: Vec<Vec<&Variant>> = Vec::new();
        for variant in variants {
            match parts.iter_mut().find(|part| list(part[0].codes(key)) == list(variant.codes(key)))
            {
                Some(part) => part.push(variant),
                None => parts.push(vec![variant]),
            }
        }
        let (mut codes, mut overlap) = (Vec::new(), false);
        for part in &parts {
            overlap |= !are_disjoint(&codes, part[0].codes(key));
            codes.extend_from_slice(part[0].codes(key));
        }
        let value =
            format!("{}/{}", segment_path(&own, &first.entry), spot_path(&first.entry, key));
        self.line(&value, [Some(format!("codes {}", list(&codes)))]);
        for part in parts.iter().filter(|_| !overlap) {
            self.close(path, part, &[settled, &[key]].concat());
        }
    }

    fn items(&mut self, above: &str, items: &[Item]) {
        for (index, item) in items.iter().enumerate() {
            let path = format!("{above}/{}", step(items, index));
            if item.status.own == 'N' {
                self.line(&path, [status(item.status)]);
                continue;
            }
            let format =
                item.format.filter(|it| it.own != it.standard).map(|Pair { standard, own }| {
                    format!("{}format {own}", if own.is_within(standard) { "" } else { "widen " })
                });
            let codes = (!item.codes.is_empty()).then(|| format!("codes {}", list(&item.codes)));
            let called = name(&item.name).filter(|_| item.components.is_empty());
            // Where a code list is named beside it, a code is not from the directory's.
            let names_list = |it: &Item| it.tag == "1131" && it.status.own != 'N';
            let is_foreign = index == 0 && codes.is_none() && items.iter().any(names_list);
            let foreign = is_foreign.then(|| "allow unknown-code".to_owned());
            self.line(&path, [status(item.status), format, codes, foreign, called]);
            for Code { value, name } in item.codes.iter().filter(|code| !code.name.is_empty()) {
                self.line(&path, [Some(format!("meaning {} {}", word(value), phrase(name)))]);
            }
            self.items(&path, &item.components);
        }
    }
}

fn status(status: Pair<char>) -> Option<String> {
    let is_loosened = status.standard == 'M' && !status.is_required();
    let clause = if is_loosened { "widen status".to_owned() } else { status.own.into() };
    (status.own != UNSTATED).then_some(clause)
}

fn name(name: &str) -> Option<String> {
    (!name.is_empty()).then(|| format!("name {}", phrase(name)))
}

fn phrase(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// In quotes, unless it can be taken for nothing else. It has no quotation mark.
fn word(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c));
    if is_plain { text.to_owned() } else { format!("\"{text}\"") }
}

fn list(codes: &[Code]) -> String {
    let mut seen = std::collections::HashSet::new();
    let words = codes.iter().filter(|code| seen.insert(&code.value)).map(|code| word(&code.value));
    words.collect::<Vec<_>>().join(" ")
}

/// The tag of an item, and its position if another has the same. A guide leaves out none before
/// the last that it uses.
fn step(items: &[Item], index: usize) -> String {
    let tag = &items[index].tag;
    let is_twice = items.iter().filter(|item| item.tag == *tag).nth(1).is_some();
    if is_twice { format!("{tag}@{:03}", (index + 1) * 10) } else { tag.clone() }
}

fn segment_path(path: &str, entry: &Entry) -> String {
    let [Entry { tag, counter, .. }, others @ ..] = &entry.entries[..] else { return path.into() };
    match !counter.is_empty() && others.iter().any(|other| other.tag == *tag) {
        true => format!("{path}/{tag}@{counter}"),
        false => format!("{path}/{tag}"),
    }
}

/// The path of a value in an entry's first segment.
fn spot_path(entry: &Entry, (element, component): Spot) -> String {
    let items = &entry.trigger().items;
    match &items[element].components[..] {
        [] => step(items, element),
        components => format!("{}/{}", step(items, element), step(components, component)),
    }
}

fn brackets(variant: &Variant, keys: &[Spot]) -> String {
    let bracket = |key: &Spot| match key {
        (0, 0) => format!("[{}]", list(variant.codes(*key))),
        _ => format!("[{}={}]", spot_path(&variant.entry, *key), list(variant.codes(*key))),
    };
    keys.iter().map(bracket).collect()
}
