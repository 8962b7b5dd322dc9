//! Every Rust name that comes from a directory: its case, keywords and collisions.
//!
//! A name depends on the directory alone, never on which messages were chosen, so that asking
//! for one more message renames nothing.

use foldhash::{HashMap, HashSet};
use heck::{ToSnakeCase, ToUpperCamelCase};

use crate::model::Code;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

/// Names that generated code uses for something else.
const TAKEN_TYPES: &str = "AnyMessage Box Clone Debug Default Eq Err From Hash Into None Number \
    Ok Option Part PartialEq Repeats Result Self Sized Some String Text Vec";
const TAKEN_MODULES: &str = "codes core interactive specs std";

fn is_in(list: &str, name: &str) -> bool {
    // The first test only saves time.
    list.contains(name) && list.split(' ').any(|word| word == name)
}

/// The words of `name` in ASCII, starting with a letter; `fallback` if it has none.
fn words(name: &str, fallback: &str) -> String {
    let mut plain = String::with_capacity(name.len());
    for c in name.chars() {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' => plain.push(c),
            '\'' | '’' | '\u{FFFD}' => {}
            _ => plain.push(' '),
        }
    }
    match plain.trim().to_lowercase() {
        words if words.is_empty() => fallback.to_lowercase(),
        words if words.starts_with(|c: char| c.is_ascii_digit()) => format!("n {words}"),
        words => words,
    }
}

/// A name in capitals, as the tables print many, in sentence case.
pub(crate) fn sentence_case(name: &str) -> String {
    let mut chars = name.chars();
    match chars.next() {
        Some(first) if !name.contains(char::is_lowercase) && name.len() > 3 => {
            format!("{first}{}", chars.as_str().to_lowercase())
        }
        _ => name.to_owned(),
    }
}

/// `Nad` or `Invoic`.
pub(crate) fn tag_type(tag: &str, kind: &str) -> String {
    let name = tag.to_lowercase().to_upper_camel_case();
    if is_in(TAKEN_TYPES, &name) { name + kind } else { name }
}

/// `Invoic`; or `OrgMessage`, where a segment is tagged ORG, too.
pub(crate) fn message_type(tag: &str, is_segment_too: bool) -> String {
    let name = tag_type(tag, "Message");
    let name = if is_segment_too && name == tag_type(tag, "") { name + "Message" } else { name };
    // ANY would become the enum of all messages.
    if is_in(TAKEN_TYPES, &name) { name + "Type" } else { name }
}

/// `Sg25Lin`.
pub(crate) fn group_type(number: u32, trigger: &str) -> String {
    group_field(number, trigger).to_upper_camel_case()
}

/// `sg25_lin`.
pub(crate) fn group_field(number: u32, trigger: &str) -> String {
    format!("sg{number}_{}", trigger.to_lowercase())
}

/// The module of a message's groups.
pub(crate) fn module(message: &str) -> String {
    let name = field(message, "");
    if is_in(TAKEN_MODULES, &name) { name + "_" } else { name }
}

/// The variant for a field.
pub(crate) fn variant(field: &str) -> String {
    match field.to_upper_camel_case() {
        name if name == "End" || name == "Self" => name + "Segment",
        name => name,
    }
}

pub(crate) fn field(name: &str, tag: &str) -> String {
    let name = match words(name, "") {
        words if words.is_empty() => format!("element {tag}").to_lowercase().to_snake_case(),
        words => words.split_ascii_whitespace().collect::<Vec<_>>().join("_"),
    };
    if is_in(KEYWORDS, &name) { name + "_" } else { name }
}

/// The field for what a guide calls a segment or a group: `mp_id_empfaenger`.
pub(crate) fn guide_field(name: &str, tag: &str) -> String {
    const SPELT: [(&str, &str); 12] = [
        ("äæ", "ae"),
        ("öøœ", "oe"),
        ("ü", "ue"),
        ("ß", "ss"),
        ("àáâãå", "a"),
        ("ç", "c"),
        ("èéêë", "e"),
        ("ìíîï", "i"),
        ("ñ", "n"),
        ("òóôõ", "o"),
        ("ùúû", "u"),
        ("\u{308}", "e"),
    ];
    let spelt = |c: char| {
        SPELT.iter().find(|(from, _)| from.contains(c)).map_or(c.into(), |it| it.1.to_owned())
    };
    let plain: String = name.to_lowercase().chars().take(80).map(spelt).collect();
    field(&words(&plain, tag), tag)
}

/// The type for such a field.
pub(crate) fn guide_type(field: &str) -> String {
    let name = variant(field);
    if is_in(TAKEN_TYPES, &name) { name + "Type" } else { name }
}

/// The field for the places that follow those of `field`.
pub(crate) fn further(field: &str) -> String {
    format!("further_{}", field.trim_end_matches('_'))
}

/// The method that sets a field.
pub(crate) fn setter(field: &str) -> String {
    format!("with_{}", field.trim_end_matches('_'))
}

/// Hands out each name once: `dtm`, then `dtm_2`.
#[derive(Debug, Default)]
pub(crate) struct Unique {
    taken: HashSet<String>,
    /// The last number that each name got.
    numbers: HashMap<String, u32>,
}

impl Unique {
    pub(crate) fn name(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{}_{number}", wanted.trim_end_matches('_'));
        }
        name
    }
}

/// Type names by tag, for composites or coded elements. All that share a name get their tag, too.
pub(crate) fn type_names<'a>(
    entries: impl Iterator<Item = (&'a str, &'a str)>,
    taken: &HashSet<String>,
) -> HashMap<String, String> {
    let named: Vec<_> = entries.map(|(tag, name)| (tag, words(name, "element"))).collect();
    let named: Vec<_> =
        named.iter().map(|(tag, name)| (*tag, name.to_upper_camel_case())).collect();
    let mut uses: HashMap<&str, usize> = HashMap::default();
    named.iter().for_each(|(_, name)| *uses.entry(name).or_default() += 1);
    let unique = |tag: &str, name: &str| {
        let ends_in_tag = name.bytes().rev().take_while(u8::is_ascii_digit).count() >= 3;
        let clashes = uses[name] > 1 || is_in(TAKEN_TYPES, name) || taken.contains(name);
        if clashes || ends_in_tag { format!("{name}{tag}") } else { name.to_owned() }
    };
    named.iter().map(|(tag, name)| (tag.to_string(), unique(tag, name))).collect()
}

/// The constant for each code. All that share a name get their value, too.
pub(crate) fn constants(codes: &[Code]) -> Vec<String> {
    // A macro runs this unoptimised for thousands of codes, and the words are in one case already.
    let shout = |text: &str| {
        let words = words(text, "code").to_ascii_uppercase();
        words.split_ascii_whitespace().collect::<Vec<_>>().join("_")
    };
    let names: Vec<String> = codes.iter().map(|code| shout(&code.name)).collect();
    let mut uses: HashMap<&str, usize> = HashMap::default();
    names.iter().for_each(|name| *uses.entry(name).or_default() += 1);
    let mut unique = Unique::default();
    let constant = |(code, name): (&Code, &String)| match uses[name.as_str()] {
        1 => unique.name(name.clone()),
        _ => unique.name(shout(&format!("{name} {}", code.value))),
    };
    codes.iter().zip(&names).map(constant).collect()
}
