//! A whole generated module: the chosen entries and all that they reach.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::member::{Viewpoint, members};
use super::text::{attributed, body};
use super::{Specs, codes, message, record};
use crate::layout::{Content, Element, Envelope, Home, Record, naming};

/// What to generate.
#[derive(Default)]
pub(crate) struct Selection {
    pub(crate) messages: Vec<Record>,
    /// Segments, composites and elements that are wanted even if no message reaches them.
    pub(crate) contents: Vec<Content>,
    pub(crate) profile: Option<Envelope>,
    pub(crate) share: Share,
    /// Nobody reads the text, so it may be long where that is quicker to compile.
    pub(crate) is_for_macro: bool,
}

/// The checker needs the specs of the built-in tables, but not their types, so those lie apart.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Share {
    #[default]
    All,
    Specs,
    /// With the name of the module that has the specs.
    Types(String),
}

/// Everything that is reached, in an order that depends on names alone.
#[derive(Default)]
struct Reached<'r> {
    records: BTreeMap<(Home, String), &'r Record>,
    coded: BTreeMap<(&'r str, &'r str), &'r Arc<Element>>,
}

impl<'r> Reached<'r> {
    fn add_record(&mut self, record: &'r Record) {
        let is_new =
            self.records.insert((record.home.clone(), record.type_name.clone()), record).is_none();
        if is_new && !matches!(record.home, Home::Service(_)) {
            let members = members(record, Viewpoint::ANY);
            members.iter().for_each(|member| self.add(&member.field.content));
        }
    }

    fn add(&mut self, content: &'r Content) {
        match content {
            Content::Record(record) => self.add_record(record),
            Content::Element(element) if !element.codes.is_empty() => {
                self.coded.insert((&element.tag, &element.type_name), element);
            }
            _ => {}
        }
    }
}

/// The items of the module. They expect `__rt` in scope, and name public types from `runtime`.
pub(crate) fn module(selection: &Selection, runtime: &str) -> Vec<String> {
    let mut reached = Reached::default();
    selection.messages.iter().for_each(|message| reached.add_record(message));
    selection.contents.iter().for_each(|content| reached.add(content));
    let mut specs = match selection.share {
        Share::Specs => Specs::without_types(),
        _ if selection.is_for_macro => Specs::default(),
        _ => Specs::beside(reached.coded.values().copied()),
    };
    let mut items = types(selection, &reached, runtime, &mut specs);
    match &selection.share {
        Share::All => {
            let mut statics = specs.into_items("pub(super) ");
            statics.insert(0, "use super::__rt;".to_owned());
            items.push(body("#[allow(dead_code)]\nmod specs", &statics));
        }
        Share::Specs => items = specs.into_items("pub "),
        Share::Types(module) => {
            items.insert(0, format!("use edifact_core::generated::{module} as specs;"));
        }
    }
    if selection.share == Share::All { items.into_iter().map(unlinted).collect() } else { items }
}

/// Quiet under a user's stricter lints. `include!` takes no inner attribute, so each item has its own.
fn unlinted(item: String) -> String {
    let takes_no_attribute = item.starts_with("__rt::") || item.contains("\npub use ");
    if takes_no_attribute { item } else { attributed(&item, "#[allow(clippy::pedantic)]") }
}

fn types(
    selection: &Selection,
    reached: &Reached<'_>,
    runtime: &str,
    specs: &mut Specs,
) -> Vec<String> {
    // Later editions of the standard add elements, and the built-in types must be free to follow.
    let may_grow = selection.share != Share::All;
    let (mut root, from_root) = (Vec::new(), Viewpoint { home: &Home::Root, runtime });
    // For each submodule, its description and its items.
    let mut modules: BTreeMap<String, (String, Vec<String>)> = BTreeMap::new();
    if let Some(envelope) = &selection.profile {
        root.push(format!(
            "/// The profile's rules on the envelope, for the options of a writer.\n\
             #[allow(dead_code)]\n\
             pub const PROFILE: {runtime}::Profile = __rt::Profile::generated(&specs::{});",
            specs.profile(envelope)
        ));
    }
    for message in &selection.messages {
        let name = naming::module(&message.tag);
        let home = &Home::Module(name.clone());
        let parts = message::parts(message, Viewpoint { home, runtime });
        modules.insert(name, (format!("The segment groups of `{}`.", message.tag), parts));
    }
    for ((home, name), record) in &reached.records {
        let from = Viewpoint { home, runtime };
        match home {
            Home::Root => root.extend(record::record_type(record, from, may_grow, specs)),
            Home::Module(module) => {
                let whose = if module == "own" { "The partner's own" } else { "Interactive" };
                let blank = || (format!("{whose} segments and composites."), Vec::new());
                let (_, items) = modules.entry(module.clone()).or_insert_with(blank);
                items.extend(record::record_type(record, from, may_grow, specs));
            }
            Home::Service(_) if reached.records.contains_key(&(Home::Root, name.clone())) => {}
            Home::Service(_) => {
                let path = from_root.path(home, name);
                root.push(format!("#[allow(unused_imports)]\npub use {path};"));
            }
        }
    }
    if !selection.messages.is_empty() {
        root.extend(message::any_message(&selection.messages, specs));
    }
    if !reached.coded.is_empty() {
        let write = if selection.is_for_macro { codes::spelt_out } else { codes::with_rows };
        let types = reached.coded.values().flat_map(|element| write(element, specs));
        let doc = "One type for each coded element, with a constant for each code.";
        modules.insert("codes".to_owned(), (doc.to_owned(), types.collect()));
    }
    for (name, (doc, mut items)) in modules {
        items.insert(0, "use super::{__rt, specs};".to_owned());
        let head = format!("/// {doc}\n#[allow(dead_code, unused_imports)]\npub mod {name}");
        root.push(body(&head, &items));
    }
    root
}

/// A file of these items, which `cargo fmt` must not make stale.
pub(crate) fn file(items: &[String]) -> String {
    items.iter().map(|item| format!("\n{}\n", attributed(item, "#[rustfmt::skip]"))).collect()
}
