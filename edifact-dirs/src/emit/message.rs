//! The enums around messages: one of any chosen type, and one part of a message.

use super::member::{Viewpoint, members};
use super::text::{block, rows};
use super::{Specs, docs};
use crate::layout::{Record, naming};

pub(super) fn any_message(messages: &[Record], specs: &mut Specs) -> Vec<String> {
    let (mut variants, mut table) = (Vec::new(), Vec::new());
    for (index, message) in messages.iter().enumerate() {
        let (name, doc) = (&message.type_name, docs::paragraphs(&[docs::escape(&message.name)]));
        variants.push(format!("{doc}{name}(Box<{name}>)"));
        let spec = specs.record_name(message);
        table.push(format!("{index} => {name} {:?} specs::{spec}", message.tag));
    }
    let head = "/// A message of any of these types, for an interchange that mixes them.\n\
        #[derive(Clone, Debug, PartialEq, Eq)]\n\
        #[allow(dead_code, clippy::upper_case_acronyms)]\n\
        pub enum AnyMessage {";
    let table = rows("AnyMessage {", &table, "}");
    vec![rows(head, &variants, "}"), block("__rt::any_message! {", [table], "}")]
}

/// The items of a message's module that let it be read one top-level entry at a time.
pub(super) fn parts(message: &Record, from: Viewpoint<'_>) -> Vec<String> {
    let (mut variants, mut table) = (Vec::new(), Vec::new());
    for member in members(message, from) {
        let (name, variant) = (member.name, naming::variant(member.name));
        variants.push(format!("/// One occurrence of `{name}`.\n{variant}({})", member.item));
        table.push(format!("{} => {variant}", member.index));
    }
    variants.push("/// The message has ended, and all of it was in order.\nEnd".to_owned());
    let doc = docs::paragraphs(&[format!(
        "One top-level segment or group of `{}`, for reading a huge message piece by piece.",
        message.tag
    )]);
    let head = format!(
        "{doc}#[derive(Clone, Debug, PartialEq, Eq)]\n\
         #[allow(clippy::large_enum_variant)]\n\
         pub enum Part {{"
    );
    let table = rows(&format!("super::{}: Part {{", message.type_name), &table, "}");
    vec![rows(&head, &variants, "}"), block("__rt::parts! {", [table], "}")]
}
