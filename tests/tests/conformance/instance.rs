//! Seeded, valid messages, built from nothing but the dump of a directory.

use fastrand::Rng;
use serde_json::Value;

pub(crate) struct Builder<'a> {
    /// The batch or the interactive directory, and the elements of both.
    pub(crate) structures: &'a Value,
    pub(crate) elements: &'a Value,
    pub(crate) rng: Rng,
}

#[derive(Default)]
struct Draft<'a> {
    segments: Vec<String>,
    /// The tags of the positions since the last segment that had room for another.
    passed: Vec<&'a str>,
    /// One of those would take a segment that is meant for a later one, as some of D93A allow.
    has_collision: bool,
}

impl Draft<'_> {
    fn push(&mut self, segment: String) {
        self.has_collision |= self.passed.drain(..).any(|tag| segment.starts_with(tag));
        self.segments.push(segment);
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn tag(row: &Value) -> &str {
    match row["entries"].get(0) {
        Some(trigger) => tag(trigger),
        None => row["tag"].as_str().unwrap(),
    }
}

fn joined(parts: Vec<String>, separator: char) -> String {
    let length = parts.iter().rposition(|part| !part.is_empty()).map_or(0, |last| last + 1);
    parts[..length].join(&separator.to_string())
}

/// Clause 11.5.
fn holds(note: &Value, rows: &[Value], present: &[bool]) -> bool {
    let (kind, positions) = note.as_str().unwrap().trim_end_matches(')').split_once('(').unwrap();
    let is_present = |position: &str| {
        let is_it =
            |row: &Value| row["position"].as_str().unwrap().parse::<u32>() == position.parse();
        present[rows.iter().position(is_it).unwrap()]
    };
    let listed: Vec<bool> = positions.split(',').map(is_present).collect();
    let count = listed.iter().filter(|is_present| **is_present).count();
    match kind {
        "D1" => count == 1,
        "D2" => count == 0 || count == listed.len(),
        "D3" => count >= 1,
        "D4" => count <= 1,
        "D5" => !listed[0] || count == listed.len(),
        "D6" => !listed[0] || count >= 2,
        _ => !listed[0] || count == 1,
    }
}

impl Builder<'_> {
    /// The segments between header and trailer.
    pub(crate) fn body(&mut self, message: &Value) -> Vec<String> {
        loop {
            let mut draft = Draft::default();
            self.entries(message, &mut draft);
            if !draft.has_collision {
                return draft.segments;
            }
        }
    }

    /// Which rows to fill: the mandatory ones, at least one, and by the notes.
    fn choose(&mut self, rows: &[Value], notes: &Value) -> Vec<bool> {
        loop {
            let present: Vec<bool> =
                rows.iter().map(|row| row["status"] == "M" || self.rng.u8(..3) == 0).collect();
            let mut notes = notes.as_array().into_iter().flatten();
            if present.contains(&true) && notes.all(|note| holds(note, rows, &present)) {
                return present;
            }
        }
    }

    fn entries<'v>(&mut self, group: &'v Value, draft: &mut Draft<'v>) {
        let rows = list(&group["entries"]);
        for (row, is_present) in rows.iter().zip(self.choose(rows, &group["notes"])) {
            let max = row["max"].as_u64().unwrap();
            let count = if is_present { self.rng.u64(1..=max.min(2)) } else { 0 };
            for _ in 0..count {
                match tag(row) {
                    _ if row.get("entries").is_some() => self.entries(row, draft),
                    "UNH" | "UNT" | "UIH" | "UIT" => {}
                    "UNS" => draft.push("UNS+D'".into()),
                    pair @ ("UGH" | "UGT") => draft.push(format!("{pair}+{}'", group["group"])),
                    other => draft.push(self.segment(other)),
                }
            }
            draft.passed.extend((count < max && tag(row) != "UGH").then(|| tag(row)));
        }
    }

    fn segment(&mut self, tag: &str) -> String {
        let segment = &self.structures["segments"][tag];
        let rows = segment["elements"].as_array().unwrap_or_else(|| panic!("{tag} is not defined"));
        format!("{tag}+{}'", self.values(rows, &segment["notes"], '+'))
    }

    fn values(&mut self, rows: &[Value], notes: &Value, separator: char) -> String {
        let present = self.choose(rows, notes);
        let value = |(row, is_present): (_, bool)| match self.structures["composites"].get(tag(row))
        {
            _ if !is_present => String::new(),
            Some(composite) => {
                self.values(list(&composite["components"]), &composite["notes"], ':')
            }
            None => self.value(tag(row)),
        };
        joined(rows.iter().zip(present).map(value).collect(), separator)
    }

    fn value(&mut self, tag: &str) -> String {
        let element = &self.elements[tag];
        let repr = element["repr"].as_str().unwrap_or_else(|| panic!("{tag} is not defined"));
        let longest: usize = repr.trim_start_matches(['a', 'n', '.']).parse().unwrap();
        let length =
            if repr.contains("..") { self.rng.usize(1..=longest.min(40)) } else { longest };
        let codes = element["codes"].as_object().into_iter().flat_map(|codes| codes.keys());
        let codes: Vec<_> =
            codes.filter(|code| code.bytes().all(|byte| byte.is_ascii_alphanumeric())).collect();
        let alphabet: &[&str] = match &repr[..2] {
            _ if tag == "2380" => return "20240229".into(),
            _ if tag == "2379" => return "102".into(),
            _ if !codes.is_empty() => return self.rng.choice(codes).unwrap().clone(),
            "an" => &["A", "z", "7", "?+", "?'", "-"],
            _ if repr.starts_with('a') => &["A", "Z"],
            _ => &["1", "9"],
        };
        (0..length).map(|_| alphabet[self.rng.usize(..alphabet.len())]).collect()
    }
}
