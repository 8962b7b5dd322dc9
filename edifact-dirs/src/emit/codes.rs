//! The open type of a coded element.

use super::text::{WIDTH, block, body};
use super::{Specs, docs};
use crate::layout::{Element, naming};
use crate::model::Code;

/// The bytes that the runtime's `Code` holds in a constant.
const LONGEST_CONSTANT: usize = 22;

/// The type, and its list with a row for each code.
pub(super) fn with_rows(element: &Element, specs: &mut Specs) -> Vec<String> {
    let (mut rows, mut irregular) = (Vec::new(), Vec::new());
    for (code, name) in named(element) {
        // The runtime's macro takes a row's texts as they are, for the doc and the alias too.
        if fits(code) && docs::is_alias(&code.value, &name) && docs::is_plain(&code.name) {
            rows.push(row(&format!(" => {name}"), code));
        } else {
            rows.push(row("", code));
            irregular.extend(constant(code, &name));
        }
    }
    code_type(element, rows, &irregular, specs)
}

/// The type and each of its constants in full. The list then stands in the spec.
pub(super) fn spelt_out(element: &Element, specs: &mut Specs) -> Vec<String> {
    let constants: Vec<_> =
        named(element).filter_map(|(code, name)| constant(code, &name)).collect();
    code_type(element, Vec::new(), &constants, specs)
}

fn code_type(
    element: &Element,
    rows: Vec<String>,
    constants: &[String],
    specs: &mut Specs,
) -> Vec<String> {
    let name = &element.type_name;
    let title = format!("`{}` {}, `{}`.", element.tag, docs::escape(&element.name), element.format);
    let doc = docs::paragraphs(&[title, docs::escape(&element.description)]);
    let alias = docs::alias(&element.tag, name);
    let list = block(&format!("{name}: specs::{} {{", specs.element(element)), rows, "}");
    let mut items = vec![
        format!("{doc}{alias}#[derive(Clone, PartialEq, Eq)]\npub struct {name}(__rt::Code);"),
        block("__rt::codes! {", [list], "}"),
    ];
    items.extend((!constants.is_empty()).then(|| body(&format!("impl {name}"), constants)));
    items
}

/// Each code with the name of its constant.
fn named(element: &Element) -> impl Iterator<Item = (&Code, String)> {
    element.codes.iter().zip(naming::constants(&element.codes))
}

fn fits(code: &Code) -> bool {
    code.value.len() <= LONGEST_CONSTANT
}

fn row(naming: &str, Code { value, name, .. }: &Code) -> String {
    let gap = if naming.len() + name.len() > WIDTH { "\n    " } else { " " };
    format!("{value:?}{naming},{gap}{name:?};")
}

fn constant(code: &Code, name: &str) -> Option<String> {
    let (value, text) = (&code.value, format!("{}: {}", code.value, code.name));
    // Escaping is slow in a macro, which runs unoptimised.
    let doc = match docs::is_alias(value, "") && docs::is_plain(&code.name) {
        true => format!("/// {text}\n"),
        false => docs::paragraphs(&[docs::escape(&text)]),
    };
    let alias = docs::alias(value, name);
    fits(code).then(|| format!("{doc}{alias}pub const {name}: Self = Self::__listed({value:?});"))
}
