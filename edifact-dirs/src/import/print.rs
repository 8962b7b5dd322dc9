//! A guide as the lines of a profile.

use std::collections::HashMap;

use super::guide::{Code, Entry, Guide, Item, Pair};
use super::merge::merged;
use super::notation::{self, brackets, entry_step, list, name, phrase, ways_to, word};
use super::variants::{Division, Member};
use crate::diagnostic::{Diagnostic, Report, printable};
use crate::directory::service_segment;
use crate::layout::Record;
use crate::source::Limits;

/// Each is compared with every other. UTILMD has some hundred of one group.
const MAX_VARIANTS: usize = 1000;

const INTERCHANGE: [&str; 5] = ["UNA", "UNB", "UNG", "UNE", "UNZ"];

/// Where the BDEW lists no codes, they come from its other papers and not from the UN.
const OWN_CODES: &str = "allow unknown-code";

/// The comments on where a profile is from and what it lacks, its name, and what it is for.
pub(super) fn title(guide: &Guide, losses: &[Diagnostic]) -> String {
    let Guide { message, version, .. } = guide;
    let name = format!("{message} {version}");
    let mut text = format!("# The BDEW guide {}, as `edifact dirs import` gave it.\n", name.trim());
    for loss in losses {
        let line = loss.position().map_or(0, |(line, _)| line);
        text += &format!("# Its line {line}: {}.\n", printable(loss.message()));
    }
    text += &format!("PROFILE {}\n", word(&name.trim().replace(' ', "-")));
    let mut versions = guide.identifier("0057");
    versions.extend(Some(&**version).filter(|it| versions.is_empty() && is_version(it)));
    let is_its_version = format!("UNH/0057 = {}", list(&versions));
    text + &match (is_contrl(guide), versions.first()) {
        (false, None) => format!("FOR UNH/0065 = {message}\n"),
        (false, Some(_)) => format!("FOR UNH/0065 = {message} and {is_its_version}\n"),
        (true, None) => "REPLY CONTRL:D:3:UN all-or-nothing\n".to_owned(),
        (true, Some(version)) => format!(
            "FOR UNH/0065 != CONTRL or {is_its_version}  # its own messages, and all that they answer\n\
             REPLY CONTRL:D:3:UN:{} all-or-nothing\n",
            if is_version(version) { version } else { "" }
        ),
    }
}

fn is_contrl(guide: &Guide) -> bool {
    guide.message == "CONTRL"
}

/// Whether 0057 can hold this as it is.
fn is_version(text: &str) -> bool {
    (1..=6).contains(&text.len()) && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
}

pub(super) fn rules(guide: &Guide, limits: Limits, report: &mut Report) -> String {
    let mut page = Page { text: String::new(), lines: Vec::new(), limits, report };
    page.envelope(guide);
    // The numbers of the groups hold in one release only.
    let release = match (&guide.identifier("0052")[..], &guide.identifier("0054")[..]) {
        ([version], [release]) => format!(" {version}{release}"),
        _ => String::new(),
    };
    let is_tag = release.trim_start().chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit());
    let release = if is_tag { &release } else { "" };
    page.text += &format!("\nMESSAGE {}{release}\nOTHERS N\n", guide.message);
    let is_body =
        |it: &&Entry| !INTERCHANGE.iter().chain(&["UNH", "UNT"]).any(|tag| *tag == it.tag);
    let body = guide.entries.iter().filter(is_body).map(|entry| Member { entry, owner: 0 });
    page.entries("", "UNH", body.collect(), 1);
    page.text
}

struct Page<'r> {
    text: String,
    /// The paths of the paragraph that is being written, and what follows each.
    lines: Vec<(String, String)>,
    limits: Limits,
    report: &'r mut Report,
}

impl Page<'_> {
    fn line(&mut self, path: &str, clauses: &[Option<String>], remark: &str) {
        let clauses: Vec<&str> = clauses.iter().flatten().map(String::as_str).collect();
        if !clauses.is_empty() && self.has_room(path.len() * (self.lines.len() + 1)) {
            let sign = if remark.is_empty() { "" } else { "  # " };
            self.lines.push((path.to_owned(), [&clauses.join("  "), sign, remark].concat()));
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

    fn envelope(&mut self, guide: &Guide) {
        for entry in INTERCHANGE.iter().filter_map(|tag| guide.segment(tag)) {
            if is_contrl(guide) {
                let tag = &entry.tag;
                let message =
                    format!("not carried over: {tag}, which would hold for all that is answered");
                self.report.warning(&entry.origin, message);
                continue;
            }
            if entry.tag == "UNB" && guide.segment("UNG").is_none() {
                self.line("UNG", &[Some("N".to_owned())], "");
            }
            self.service_segment(entry);
        }
        if is_contrl(guide) {
            self.text += "\nMESSAGE CONTRL\n";
        }
        for entry in ["UNH", "UNT"].iter().filter_map(|tag| guide.segment(tag)) {
            self.service_segment(entry);
        }
    }

    fn service_segment(&mut self, entry: &Entry) {
        let Entry { tag, status, remark, items, .. } = entry;
        let status = matches!(&**tag, "UNA" | "UNG").then(|| status.own.to_string());
        if tag == "UNA" {
            self.line(tag, &[status], remark);
        } else {
            self.line(tag, &[status, name(&entry.name)], remark);
            // No service segment has a tag twice.
            self.items(tag, items, |items, index| items[index].tag.clone());
            service_segment(tag).into_iter().for_each(|it| self.unlisted(tag, items, &it));
        }
        self.paragraph(&entry.example, entry);
    }

    /// Gives status N to the parts of a service segment that are not among the `items`.
    fn unlisted(&mut self, above: &str, items: &[Item], definition: &Record) {
        for field in definition.fields.iter().filter(|_| !items.is_empty()) {
            let path = format!("{above}/{}", field.tag());
            match (items.iter().find(|item| item.tag == field.tag()), field.record()) {
                (None, _) if !field.mandatory => self.line(&path, &[Some("N".to_owned())], ""),
                (Some(item), Some(composite)) if item.status.is_used() => {
                    self.unlisted(&path, &item.components, composite);
                }
                _ => {}
            }
        }
    }

    /// The entries of the message, or those behind the trigger of a group that stands for so many
    /// `owners`. `above` ends with a slash.
    fn entries(&mut self, above: &str, trigger: &str, members: Vec<Member<'_>>, owners: usize) {
        let (mut positions, mut indices) = (Vec::<Vec<Member<'_>>>::new(), HashMap::new());
        for member @ Member { entry, .. } in members {
            // A group has its number for a position.
            let key = (&entry.tag, if entry.entries.is_empty() { &*entry.counter } else { "" });
            let index = *indices.entry(key).or_insert(positions.len());
            positions.resize_with(positions.len().max(index + 1), Vec::new);
            positions[index].push(member);
        }
        let tags: Vec<&str> = positions.iter().map(|same| &*same[0].entry.tag).collect();
        for (index, same) in positions.into_iter().enumerate() {
            let first @ Entry { tag, origin, .. } = same[0].entry;
            let others = tags[..index].iter().chain(&tags[index + 1..]).copied().chain([trigger]);
            if same.len() > MAX_VARIANTS {
                let message = format!("{tag} has more than the limit of {MAX_VARIANTS} variants");
                self.report.error(origin, message);
            } else if !self.report.has_errors() {
                self.position(&format!("{above}{}", entry_step(first, others)), same, owners);
            }
        }
    }

    fn position(&mut self, path: &str, members: Vec<Member<'_>>, owners: usize) {
        let first = members[0].entry;
        let followers = members.iter().flat_map(|it| it.entry.followers()).map(|it| &*it.tag);
        let trigger = match first.entries.first() {
            Some(trigger) => format!("/{}", entry_step(trigger, followers)),
            None => String::new(),
        };
        let Division { leaves, forks } = Division::of(members);
        let variants: Vec<(Entry, u32)> =
            leaves.iter().map(|(_, twins)| merged(twins, owners, self.report)).collect();

        // The directory's status and maximum are for all variants together.
        let maxima = variants.iter().map(|(variant, _)| variant.max.own);
        let max = maxima.fold(first.max.standard.max(variants.len() as u32), u32::max);
        let is_loosened = first.status.standard == 'M' && variants.iter().all(|(_, min)| *min == 0);
        let for_all = [
            is_loosened.then(|| "widen status".to_owned()),
            (max > first.max.standard).then(|| format!("widen max {max}")),
            (!path.contains('/')).then(|| OWN_CODES.to_owned()),
        ];
        self.line(path, &for_all, "");
        for (keys, fork) in &forks {
            let ways = ways_to(fork.items, fork.spot);
            for (index, way) in ways.iter().enumerate() {
                let codes =
                    (index + 1 == ways.len()).then(|| format!("codes {}", list(&fork.codes)));
                let value = format!("{path}{}{trigger}/{way}", brackets(keys));
                self.line(&value, &[Some("R".to_owned()), codes], "");
            }
        }
        if variants.len() > 1 {
            self.paragraph(&format!("{} has these {} variants.", first.tag, variants.len()), first);
        }

        for ((keys, twins), (variant, min)) in leaves.iter().zip(&variants) {
            let path = format!("{path}{}", brackets(keys));
            let Entry { status, max: Pair { own: own_max, .. }, remark, .. } = variant;
            let status = if *min > 1 { format!("min {min}") } else { status.own.to_string() };
            let max = (*own_max < max).then(|| format!("max {own_max}"));
            self.line(&path, &[Some(status), max, name(&variant.name)], remark);
            self.first_segment(&format!("{path}{trigger}"), variant);
            let inner = twins.iter().enumerate().flat_map(|(owner, twin)| {
                twin.entry.followers().iter().map(move |entry| Member { entry, owner })
            });
            self.entries(&format!("{path}/"), &variant.trigger().tag, inner.collect(), twins.len());
        }
    }

    /// The values of a segment, or the trigger of a group.
    fn first_segment(&mut self, path: &str, entry: &Entry) {
        if let Some(trigger) = entry.entries.first() {
            let called = name(&trigger.name).filter(|_| trigger.name != entry.name);
            let status = (!trigger.remark.is_empty()).then(|| "M".to_owned());
            self.line(path, &[status, called], &trigger.remark);
        }
        self.items(path, &entry.trigger().items, notation::step);
        self.paragraph(&entry.trigger().example, entry);
    }

    fn items(&mut self, above: &str, items: &[Item], step: fn(&[Item], usize) -> String) {
        for (index, item) in items.iter().enumerate() {
            let path = format!("{above}/{}", step(items, index));
            let status = Some(notation::status(item.status));
            if !item.status.is_used() {
                self.line(&path, &[status], "");
                continue;
            }
            let [wider, narrower] = item.format.map(notation::format).unwrap_or_default();
            let codes = (!item.is_open).then(|| format!("codes {}", list(&item.only_codes())));
            self.line(&path, &[status, wider, narrower, codes, name(&item.name)], &item.remark);
            for Code { value, name, remark } in item.codes.iter().filter(|it| !it.name.is_empty()) {
                let meaning = format!("meaning {} {}", word(value), phrase(name));
                self.line(&path, &[Some(meaning)], remark);
            }
            self.items(&path, &item.components, step);
        }
    }
}
