//! The const descriptions that the checker works from.

use std::collections::HashMap;
use std::sync::Arc;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::constraints;
use super::text::{WIDTH, block, expression, list, rows};
use crate::layout::naming::Unique;
use crate::layout::{Constraint, Content, Element, Envelope, Field, Home, Kind, Note, Record};
use crate::model::Format;

/// Stands in the text for a user's type, whose tokens keep their place in the user's source.
const FOREIGN: &str = "__Foreign";

/// Collects one `static` for each spec that is asked for, and for all that those reach.
#[derive(Debug, Default)]
pub struct Specs {
    statics: Vec<String>,
    names: Unique,
    /// By tag, type name and format: a profile may widen an element, or bring one of its own.
    elements: HashMap<(String, String, Format), String>,
    records: HashMap<(Home, String), String>,
    foreign: Vec<TokenStream>,
    profile: Option<String>,
    /// The elements whose lists stand with their types in the module `codes`, by tag.
    typed: HashMap<String, Arc<Element>>,
    /// The service segments have no types here, and are named by their statics.
    is_without_types: bool,
    /// The messages are for a struct with paths.
    pub(super) is_mapped: bool,
}

impl Specs {
    /// For a module that has types for these coded elements.
    pub(super) fn beside<'e>(coded: impl Iterator<Item = &'e Arc<Element>>) -> Self {
        let typed = coded.map(|element| (element.tag.clone(), element.clone())).collect();
        Self { typed, ..Self::default() }
    }

    /// For the built-in specs of `edifact-core`.
    pub(super) fn without_types() -> Self {
        Self { is_without_types: true, ..Self::default() }
    }

    /// Registers a user's type that brings its own spec.
    pub fn foreign(&mut self, ty: TokenStream) -> Content {
        self.foreign.push(ty);
        Content::Foreign(self.foreign.len() - 1)
    }

    /// The static that describes `record`.
    pub fn record(&mut self, record: &Record) -> Ident {
        Ident::new(&self.record_name(record), Span::call_site())
    }

    /// The statics, each with this visibility.
    pub fn finish(mut self, visibility: &TokenStream) -> TokenStream {
        let foreign = std::mem::take(&mut self.foreign);
        let text = self.into_items(&format!("{visibility} ")).join("\n");
        let tokens = text.parse().expect("the emitter writes Rust");
        if foreign.is_empty() { tokens } else { with_types(tokens, &foreign) }
    }

    pub(super) fn into_items(self, visibility: &str) -> Vec<String> {
        self.statics.iter().map(|item| format!("{visibility}{item}")).collect()
    }

    fn define(&mut self, name: &str, ty: &str, value: &str) -> String {
        let name: String =
            name.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '_').collect();
        let name =
            if name.starts_with(|c: char| c.is_ascii_digit()) { format!("N{name}") } else { name };
        // The suffix keeps a static apart from a user's type that is named in capitals.
        let name = self.names.name(format!("{}_SPEC", name.to_uppercase()));
        let head = format!("static {name}: __rt::{ty} =");
        let fits = head.len() + value.find('\n').unwrap_or(value.len()) < WIDTH;
        let item = if fits { format!("{head} {value}") } else { block(&head, [value], "") };
        self.statics.push(format!("{};", item.trim_end()));
        name
    }

    /// Makes the messages that follow carry this profile.
    pub(super) fn profile(&mut self, envelope: &Envelope) -> String {
        let value = expression(&constraints::envelope(envelope));
        let name = self.define("PROFILE", "ProfileSpec", &value);
        self.profile.insert(name).clone()
    }

    pub(super) fn element(&mut self, element: &Element) -> String {
        // A derived struct's own elements have no type name, and may share a tag.
        let key = (element.tag.clone(), element.type_name.clone(), element.format);
        if let Some(name) = self.elements.get(&key).filter(|_| !element.type_name.is_empty()) {
            return name.clone();
        }
        let Element { tag, name, format, .. } = element;
        let mut value = format!("__rt::ElementSpec::new({tag:?}, {name:?}, \"{format}\")");
        if !element.codes.is_empty() {
            let list = format!("__rt::CodeList::new({})", self.code_lines(element));
            let list = self.define(&format!("CODES_{tag}"), "CodeList", &list);
            value += &format!("\n    .coded(&{list})");
        }
        let name = self.define(&format!("E{tag}"), "ElementSpec", &value);
        self.elements.insert(key, name.clone());
        name
    }

    /// The text of a code list, which a module spells out only once.
    fn code_lines(&self, element: &Element) -> String {
        if let Some(typed) = self.typed.get(&element.tag).filter(|it| it.codes == element.codes) {
            return format!("super::codes::{}::__LINES", typed.type_name);
        }
        let line = |line: &str| {
            let literal = format!("{line:?}");
            // The compiler drops the spaces after a continued line.
            match &literal[1..literal.len() - 1] {
                text if text.starts_with(' ') => format!("\\x20{}\\", &text[1..]),
                text => format!("{text}\\"),
            }
        };
        block("\"\\", element.code_lines().split_inclusive('\n').map(line), "\"")
    }

    pub(super) fn record_name(&mut self, record: &Record) -> String {
        let key = (record.home.clone(), record.type_name.clone());
        if let Some(name) = self.records.get(&key) {
            return name.clone();
        }
        let Record { tag, name, .. } = record;
        let arguments = format!("{tag:?}, {name:?}");
        let (ty, value) = match &record.kind {
            Kind::Composite => {
                let reshaped = if record.is_reshaped { ".reshaped()" } else { "" };
                let value = self.table("CompositeSpec", &arguments, record, Self::component);
                ("CompositeSpec", value + reshaped)
            }
            Kind::Segment => {
                let value = self.table("SegmentSpec", &arguments, record, Self::item);
                ("SegmentSpec", value + &constrained(&record.constraints))
            }
            Kind::Group(number) => ("GroupSpec", self.group(record, *number)),
            Kind::Message(id) => {
                let identifier = format!("{:?}", [tag, &id.version, &id.release, &id.agency]);
                let arguments = [identifier, self.group(record, 0)];
                let profile = self.profile.as_ref().map(|name| format!(".profiled(&{name})"));
                let value = rows("__rt::MessageSpec::new(", &arguments, ")");
                (
                    "MessageSpec",
                    value
                        + &profile.unwrap_or_default()
                        + if self.is_mapped { ".mapped()" } else { "" },
                )
            }
        };
        let prefix = match &record.home {
            Home::Module(module) => format!("{module}_{tag}"),
            _ => tag.clone(),
        };
        let defined = self.define(&prefix, ty, &value);
        self.records.insert(key, defined.clone());
        defined
    }

    /// The constructor of `ty`, with a line for each row of the record.
    fn table(
        &mut self,
        ty: &str,
        arguments: &str,
        record: &Record,
        row: fn(&mut Self, &Field) -> Option<String>,
    ) -> String {
        let each: Vec<_> = record.fields.iter().filter_map(|field| row(self, field)).collect();
        let notes: Vec<_> = record.notes.iter().map(note).collect();
        rows(&format!("__rt::{ty}::new({arguments}, &["), &each, &list("], &[", &notes, "])"))
    }

    fn component(&mut self, field: &Field) -> Option<String> {
        let Field { position, name, mandatory, .. } = field;
        let Content::Element(element) = &field.content else { return None };
        Some(format!("{}.at({position:?}, {name:?}, {mandatory})", self.element(element)))
    }

    fn item(&mut self, field: &Field) -> Option<String> {
        let (constructor, spec) = match &field.content {
            Content::Element(element) => ("simple", format!("&{}", self.element(element))),
            Content::Record(record) => ("composite", format!("&{}", self.record_name(record))),
            Content::Foreign(number) => {
                ("composite", format!("__rt::Probe::<{FOREIGN}{number}>::SPEC"))
            }
        };
        Some(format!("__rt::Item::{constructor}({}, {spec})", place(field)))
    }

    fn group(&mut self, group: &Record, number: u32) -> String {
        let arguments = format!("{number}, {:?}", group.name);
        self.table("GroupSpec", &arguments, group, Self::entry) + &constrained(&group.constraints)
    }

    fn entry(&mut self, field: &Field) -> Option<String> {
        let (constructor, spec) = match &field.content {
            Content::Record(record) => self.node(record),
            Content::Foreign(number) => ("new", format!("__rt::Probe::<{FOREIGN}{number}>::NODE")),
            Content::Element(_) => return None,
        };
        let mut entry = format!("__rt::Entry::{constructor}({}, {spec})", place(field));
        entry.extend(field.qualifier.as_ref().map(|text| format!(".qualified({text:?})")));
        if !field.selector.is_empty() {
            let tests = constraints::tests(&field.selector);
            entry += &expression(&quote!(spec.selecting(#tests)))["spec".len()..];
        }
        entry.extend(field.level.map(|level| format!(".at_level({level})")));
        Some(entry + &constrained(&field.constraints))
    }

    /// The constructor of an entry for `record`, and its last argument.
    fn node(&mut self, record: &Record) -> (&'static str, String) {
        let Record { tag, type_name, .. } = record;
        match (&record.home, &record.kind) {
            (Home::Service(version), _) if self.is_without_types => {
                ("of_segment", format!("&super::service_v{version}::{tag}_SPEC"))
            }
            (Home::Service(version), _) => {
                ("new", format!("<__rt::service::v{version}::{type_name} as __rt::Edifact>::NODE"))
            }
            (_, Kind::Group(_)) => ("of_group", format!("&{}", self.record_name(record))),
            _ => ("of_segment", format!("&{}", self.record_name(record))),
        }
    }
}

fn place(Field { position, name, mandatory, max, .. }: &Field) -> String {
    format!("{position:?}, {name:?}, {mandatory}, {max}")
}

fn note(note: &Note) -> String {
    format!("__rt::Note::new({}, &{:?})", note.dependency.number(), note.indices)
}

/// The call that attaches a profile's constraints, if there are any.
fn constrained(each: &[Constraint]) -> String {
    let call = constraints::attached(each).map(|call| expression(&quote!(spec #call)));
    call.map_or_else(String::new, |call| call["spec".len()..].to_owned())
}

/// Puts the user's types in the places of their stand-ins.
fn with_types(tokens: TokenStream, types: &[TokenStream]) -> TokenStream {
    let stand_in =
        |name: &Ident| types.get(name.to_string().strip_prefix(FOREIGN)?.parse::<usize>().ok()?);
    let replace = |token: TokenTree| match &token {
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), with_types(group.stream(), types))).into()
        }
        TokenTree::Ident(name) => stand_in(name).cloned().unwrap_or_else(|| token.into()),
        _ => TokenStream::from(token),
    };
    tokens.into_iter().map(replace).collect()
}
