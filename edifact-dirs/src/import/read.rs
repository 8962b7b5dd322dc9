//! The XML of a guide.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use roxmltree::{Document, Node, ParsingOptions};

use super::guide::{Code, Entry, Guide, Item, Pair};
use crate::diagnostic::{Origin, Report, printable};
use crate::model::{self, Format};
use crate::source::{Limits, Source};

/// A guide of UTILMD, the largest, has a few ten thousand.
const MAX_NODES: u32 = 2_000_000;

const CARRIED: &str = "Name Counter Level Number MaxRep_Std MaxRep_Specification Status_Std \
    Status_Specification Format_Std Format_Specification Example Remark_Example \
    Versionsnummer Veroeffentlichungsdatum Author";

struct Reader<'a> {
    source: &'a Arc<Source>,
    report: &'a mut Report,
    /// What is left out in many places: how often, and where first.
    left_out: BTreeMap<String, (usize, Origin)>,
}

/// A group whose entries are being read.
struct Open {
    entry: Entry,
    level: Option<u32>,
    /// Where its end tag ends.
    end: usize,
}

pub(super) fn guide(source: &Arc<Source>, limits: Limits, report: &mut Report) -> Option<Guide> {
    let options = ParsingOptions { allow_dtd: false, nodes_limit: MAX_NODES, ..Default::default() };
    let document = Document::parse_with_options(&source.text, options);
    let document = document.map_err(|error| not_xml(source, &error, report)).ok()?;
    let mut reader = Reader { source, report, left_out: BTreeMap::new() };
    let root = document.root_element();
    let messages: Vec<Node<'_, '_>> = root.descendants().filter(|it| kind(it) == "M").collect();
    let is_handbook = root.descendants().any(|it| it.has_tag_name("AWF"));
    let message = match messages[..] {
        _ if is_handbook => {
            Err((root, "this is an application handbook (AHB), and no guide (MIG)"))
        }
        [] => Err((root, "this is no BDEW guide: it has no message, such as <M_UTILTS>")),
        [only] if model::is_message_type(tag(&only)) => Ok(only),
        [only] => Err((only, "expected a message type behind M_")),
        [_, second, ..] => Err((second, "a guide describes one message, and this is a second")),
    };
    let message = message.map_err(|(node, cause)| reader.error(&node, cause)).ok()?;
    let entries = reader.entries(root, limits)?;
    if entries.is_empty() {
        reader.error(&message, "this message has no segment");
    }
    for (what, (count, origin)) in std::mem::take(&mut reader.left_out) {
        let times = if count == 1 { "once".to_owned() } else { format!("{count} times") };
        reader.report.warning(&origin, format!("not carried over, {times} from here on: {what}"));
    }
    let version = message.ancestors().find_map(|it| it.attribute("Versionsnummer"));
    Some(Guide { message: tag(&message).into(), version: words(version), entries })
}

fn not_xml(source: &Arc<Source>, error: &roxmltree::Error, report: &mut Report) {
    use roxmltree::Error::*;
    let (text, position) = (&source.text, error.pos());
    let line: usize =
        text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let column = text[line..].char_indices().nth(position.col as usize - 1);
    let at = column.map_or(text.len(), |(column, _)| line + column);
    let (at, message) = match error {
        DtdDetected => (
            text.find("<!DOCTYPE").unwrap_or(0),
            "a guide has no document type, and entities are never expanded".to_owned(),
        ),
        NodesLimitReached => (0, format!("this has more than the limit of {MAX_NODES} nodes")),
        UnexpectedEndOfStream | UnclosedRootNode => {
            (text.trim_end().len(), "this XML ends early; was the file cut?".to_owned())
        }
        _ => (at, format!("this is not XML: {error}")),
    };
    report.error(&Origin::Text(source.clone(), at..at), message);
}

/// The `S` of `<S_NAD>`.
fn kind<'a>(node: &Node<'a, '_>) -> &'a str {
    node.tag_name().name().split_once('_').map_or("", |(kind, _)| kind)
}

fn tag<'a>(node: &Node<'a, '_>) -> &'a str {
    node.tag_name().name().split_once('_').map_or("", |(_, tag)| tag)
}

/// A text on one line, without control characters.
fn words(text: Option<&str>) -> String {
    printable(text.unwrap_or_default()).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What a node says in prose.
fn remark(node: &Node<'_, '_>) -> String {
    let texts = ["Description", "Remark_Example"].map(|name| words(node.attribute(name)));
    texts.join(" ").trim().to_owned()
}

impl Reader<'_> {
    fn origin(&self, node: &Node<'_, '_>) -> Origin {
        let start = node.range().start;
        let length = self.source.text[start..].find([' ', '>', '\n']).unwrap_or(0);
        Origin::Text(self.source.clone(), start..start + length)
    }

    fn error(&mut self, node: &Node<'_, '_>, message: impl Into<String>) {
        self.report.error(&self.origin(node), message);
    }

    fn leave_out(&mut self, node: &Node<'_, '_>, what: String) {
        let origin = self.origin(node);
        self.left_out.entry(what).or_insert((0, origin)).0 += 1;
    }

    fn note_attributes(&mut self, node: &Node<'_, '_>) {
        for attribute in node.attributes().filter(|it| !it.value().trim().is_empty()) {
            match attribute.name() {
                "Description" => self
                    .leave_out(node, "any rule in a description, which is kept as a remark".into()),
                name if CARRIED.split(' ').any(|known| known == name) => {}
                name => self.leave_out(node, format!("the attribute {name}")),
            }
        }
    }

    /// Published guides put a group's later neighbours inside it, so `Level` has the last word.
    fn entries(&mut self, root: Node<'_, '_>, limits: Limits) -> Option<Vec<Entry>> {
        let (mut top, mut open, mut passed) = (Vec::new(), Vec::<Open>::new(), 0);
        for node in root.descendants().filter(Node::is_element) {
            let is_group = kind(&node) == "G";
            if node.range().start < passed || node == root || kind(&node) == "M" {
                continue;
            } else if !is_group && kind(&node) != "S" {
                self.leave_out(&node, format!("the element <{}>", node.tag_name().name()));
                continue;
            }
            let level = node.attribute("Level").and_then(|level| level.trim().parse().ok());
            let is_outside = |group: &mut Open| {
                let has_groups = group.entry.entries.iter().any(|it| !it.entries.is_empty());
                let is_beside = |(own, its)| own < its || (own == its && (is_group || has_groups));
                group.end <= node.range().start
                    || (!group.entry.entries.is_empty()
                        && level.zip(group.level).is_some_and(is_beside))
            };
            while let Some(group) = open.pop_if(is_outside) {
                self.close(group, &mut open, &mut top);
            }
            let entry = self.entry(&node);
            if !is_group {
                open.last_mut().map_or(&mut top, |group| &mut group.entry.entries).push(entry);
                passed = node.range().end;
            } else if open.len() < limits.deepest_group() {
                open.push(Open { entry, level, end: node.range().end });
            } else {
                let limit = limits.deepest_group();
                self.error(&node, format!("groups are nested deeper than the limit of {limit}"));
                return None;
            }
        }
        while let Some(group) = open.pop() {
            self.close(group, &mut open, &mut top);
        }
        Some(top)
    }

    fn close(&mut self, Open { entry, .. }: Open, open: &mut [Open], top: &mut Vec<Entry>) {
        if entry
            .entries
            .first()
            .is_none_or(|first| !model::is_segment_tag(&first.tag) || !first.entries.is_empty())
        {
            self.report
                .error(&entry.origin, format!("{} does not begin with a segment", entry.tag));
        }
        open.last_mut().map_or(top, |group| &mut group.entry.entries).push(entry);
    }

    fn entry(&mut self, node: &Node<'_, '_>) -> Entry {
        let is_number = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit());
        match kind(node) {
            "S" if model::is_segment_tag(tag(node)) => {}
            "G" if tag(node).strip_prefix("SG").is_some_and(is_number) => {}
            _ => self.error(node, "expected a tag as in <S_NAD> or <G_SG2>"),
        }
        let count = |text: &str| match text.parse() {
            Ok(count) if count > 0 => Ok(count),
            _ => Err(format!("`{text}` is not a number of repeats")),
        };
        if tag(node) == "UNA" && node.first_element_child().is_some() {
            self.leave_out(node, "the names of the service characters".to_owned());
        }
        let has_items = kind(node) == "S" && tag(node) != "UNA";
        let items = node.children().filter(|it| it.is_element() && has_items);
        Entry {
            tag: tag(node).into(),
            name: words(node.attribute("Name")),
            remark: remark(node),
            counter: Some(words(node.attribute("Counter")))
                .filter(|it| is_number(it))
                .unwrap_or_default(),
            status: self.status(node),
            max: self.pair(node, "MaxRep", count).unwrap_or(Pair { standard: 1, own: 1 }),
            example: words(node.attribute("Example")),
            items: items.filter_map(|item| self.item(&item, true)).collect(),
            entries: Vec::new(),
            origin: self.origin(node),
        }
    }

    /// The attributes such as `Status_Std` and `Status_Specification`. One stands in for the other.
    fn pair<T>(
        &mut self,
        node: &Node<'_, '_>,
        name: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Option<Pair<T>> {
        let given = |end| {
            node.attribute(&*format!("{name}_{end}")).map(str::trim).filter(|it| !it.is_empty())
        };
        let (standard, own) = (given("Std"), given("Specification"));
        let both = match (standard.or(own), own.or(standard)) {
            (Some(standard), Some(own)) => {
                parse(standard).and_then(|standard| Ok(Pair { standard, own: parse(own)? }))
            }
            _ => Err(format!("{name}_Specification is missing")),
        };
        both.map_err(|cause| self.error(node, cause)).ok()
    }

    fn status(&mut self, node: &Node<'_, '_>) -> Pair<char> {
        self.note_attributes(node);
        let letter = |text: &str| match text.parse() {
            Ok(status @ ('M' | 'R' | 'A' | 'D' | 'O' | 'C' | 'N' | 'X')) => Ok(status),
            _ => Err(format!("`{text}` is not a status: expected M, R, D, O, C or N")),
        };
        let status = self.pair(node, "Status", letter).unwrap_or(Pair { standard: 'C', own: 'O' });
        if status.own == 'D' {
            self.leave_out(
                node,
                "what a status D depends on, which the handbook (AHB) says".into(),
            );
        }
        status
    }

    fn item(&mut self, node: &Node<'_, '_>, may_be_composite: bool) -> Option<Item> {
        let children = node.children().filter(Node::is_element);
        let (mut format, mut components) = (None, Vec::new());
        let (mut codes, mut is_open) = (Vec::new(), true);
        match kind(node) {
            "C" if may_be_composite && model::is_composite_tag(tag(node)) => {
                components = children.filter_map(|it| self.item(&it, false)).collect();
            }
            "D" if model::is_element_tag(tag(node)) => {
                let is_given = |it: roxmltree::Attribute<'_, '_>| {
                    it.name().starts_with("Format") && !it.value().trim().is_empty()
                };
                if node.attributes().any(is_given) {
                    format = self.pair(node, "Format", str::parse::<Format>);
                }
                (codes, is_open) = self.codes(node, format);
            }
            "C" | "D" | "S" | "G" => self.error(node, "expected a tag as in <C_C082> or <D_3039>"),
            _ => {
                self.leave_out(node, format!("the element <{}>", node.tag_name().name()));
                return None;
            }
        }
        let (name, status) = (words(node.attribute("Name")), self.status(node));
        let (tag, remark) = (tag(node).into(), remark(node));
        Some(Item { tag, name, remark, status, format, codes, is_open, components })
    }

    /// The codes of a data element, and whether it allows other values too.
    fn codes(&mut self, element: &Node<'_, '_>, format: Option<Pair<Format>>) -> (Vec<Code>, bool) {
        let (mut codes, mut seen, mut is_open) = (Vec::new(), HashSet::new(), false);
        for node in element.children().filter(Node::is_element) {
            let texts = node.children().filter(Node::is_text).filter_map(|it| it.text());
            let value = texts.collect::<String>().trim().to_owned();
            let fits = |format: Format| format.too_long(std::slice::from_ref(&value)).is_none();
            let (name, remark) = (words(node.attribute("Name")), remark(&node));
            self.note_attributes(&node);
            if !node.has_tag_name("Code") {
                self.leave_out(&node, format!("the element <{}>", node.tag_name().name()));
            } else if value.is_empty() {
                self.leave_out(&node, "a code without a value".to_owned());
            } else if value == "XYZ" || is_placeholder(&name) || is_placeholder(&remark) {
                self.leave_out(&node, "a code that is only an example, so any is allowed".into());
                is_open = true;
            } else if value.contains(|c: char| c == '"' || c.is_control())
                || format.is_some_and(|it| !fits(it.own) || !fits(it.standard))
            {
                let message =
                    format!("not carried over: this list, since `{value}` cannot be a code here");
                self.report.warning(&self.origin(&node), message);
                is_open = true;
            } else if seen.insert(value.clone()) {
                codes.push(Code { value, name, remark });
            }
        }
        let is_open = is_open || codes.is_empty();
        (codes, is_open)
    }
}

/// Whether a code's name or description says that another is to be sent in its place.
fn is_placeholder(text: &str) -> bool {
    let text = text.to_lowercase();
    let phrases = ["beispielcode", "beispiel-code", "durch einen zulässigen code zu ersetzen"];
    phrases.iter().any(|phrase| text.contains(phrase))
}
