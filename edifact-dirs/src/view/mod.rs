//! Layouts for people: an entry in words, what changed between two releases, diagrams and guides.

mod describe;
mod diagram;
mod diff;
mod guide;
mod words;

use crate::diagnostic::printable;
use crate::layout::Content;
use crate::model::is_element_tag;
use crate::{Directory, Error, Profile};

/// These return text for people. Its layout may change.
impl Directory {
    /// The definition of a message, a segment, a composite or an element, by its tag. For any
    /// other text, the entries that have it in their names, or failing those the codes.
    pub fn describe(&mut self, tag_or_name: &str) -> Result<String, Error> {
        let lines = match self.entry(tag_or_name)? {
            Some(Content::Element(element)) => describe::element(&element),
            Some(Content::Record(record)) => describe::record(&record),
            _ => self.search(tag_or_name)?,
        };
        Ok(joined(&lines))
    }

    /// What is added, removed and changed in `newer`: in one entry and all that it reaches, or
    /// without one, which messages there are.
    pub fn diff(&mut self, newer: &mut Self, tag: Option<&str>) -> Result<String, Error> {
        let lines = match tag {
            Some(tag) => diff::entries(&self.required_entry(tag)?, &newer.required_entry(tag)?),
            None => diff::names(&self.message_names()?, &newer.message_names()?),
        };
        Ok(if lines.is_empty() { "No differences.\n".to_owned() } else { joined(&lines) })
    }

    /// The branching diagram of a message as SVG, without what the profile does not use.
    pub fn diagram(&mut self, message: &str, profile: Option<&Profile>) -> Result<String, Error> {
        let name = message.to_uppercase();
        let record = match profile {
            Some(profile) => profile.types(self, &[name])?.remove(0),
            None => self.message(&name)?,
        };
        Ok(diagram::svg(&record, profile.map(Profile::name)))
    }

    /// The implementation guide to a message as one HTML page, without what the profile rules out.
    /// It has the diagram, and each variant of a segment with its rules, its codes and an example.
    pub fn guide(&mut self, message: &str, profile: Option<&Profile>) -> Result<String, Error> {
        Ok(guide::html(&Profile::rulebook(profile, self, message)?, profile.map(Profile::name)))
    }

    fn entry(&mut self, tag: &str) -> Result<Option<Content>, Error> {
        let tag = tag.to_uppercase();
        if self.message_names()?.contains(&tag) {
            return Ok(Some(Content::Record(self.message(&tag)?.into())));
        }
        let record = self.record(&tag)?.or_else(|| crate::directory::service_segment(&tag));
        Ok(record.map(Content::Record).or(self.element(&tag)?.map(Content::Element)))
    }

    fn required_entry(&mut self, tag: &str) -> Result<Content, Error> {
        let tags = self.tags()?;
        self.entry(tag)?.ok_or_else(|| self.lacks("entry", tag, &tags))
    }

    fn search(&mut self, text: &str) -> Result<Vec<String>, Error> {
        let all = self.headings()?;
        let mut headings = all.clone();
        let messages = self.usable_message_names()?;
        let is_unnamed = |tag: &String, name: &str| name.is_empty() && messages.contains(tag);
        for (tag, name) in headings.iter_mut().filter(|(tag, name)| is_unnamed(tag, name)) {
            *name = self.message(tag)?.name;
        }
        let words: Vec<String> = text.split_whitespace().map(str::to_lowercase).collect();
        let has_words = |name: &str| words.iter().all(|word| name.to_lowercase().contains(word));
        headings.retain(|(_, name)| has_words(name));
        headings.sort_by_key(|(tag, _)| {
            (
                std::cmp::Reverse(tag.len() > 4),
                tag.len(),
                tag.starts_with(char::is_numeric),
                tag.clone(),
            )
        });
        headings.dedup_by(|a, b| a.0 == b.0 && !messages.contains(&a.0));
        if headings.is_empty() {
            for (tag, _) in all.iter().filter(|(tag, _)| is_element_tag(tag)) {
                if self.loss(tag)?.is_some() {
                    continue;
                }
                let codes = self.element(tag)?.map_or(Vec::new(), |element| element.codes.to_vec());
                let found = codes.into_iter().filter(|code| has_words(&code.name));
                headings.extend(
                    found.map(|code| (tag.clone(), format!("Code {}: {}", code.value, code.name))),
                );
            }
        }
        if headings.is_empty() {
            let tags = self.tags()?;
            return Err(self.lacks("tag or name", text, &tags));
        }
        Ok(headings
            .iter()
            .map(|(tag, name)| format!("{tag:7} {}", crate::layout::naming::sentence_case(name)))
            .collect())
    }
}

fn joined(lines: &[String]) -> String {
    lines.iter().map(|line| printable(line).trim_end().to_owned() + "\n").collect()
}
