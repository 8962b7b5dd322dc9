//! The open type of a coded element.

use super::text::{WIDTH, block, body};
use super::{Specs, docs};
use crate::layout::{Element, naming};
use crate::model::Code;

/// The bytes that the runtime's `Code` holds in a constant.
const LONGEST_CONSTANT: usize = 22;

/// The type, and its list with a row for each code.
pub(super) fn code_type(element: &Element, specs: &mut Specs) -> Vec<String> {
    let name = &element.type_name;
    let title = format!("`{}` {}, `{}`.", element.tag, docs::escape(&element.name), element.format);
    let doc = docs::paragraphs(&[title, docs::escape(&element.description)]);
    let alias = docs::alias(&element.tag, name);
    let (mut rows, mut irregular) = (Vec::new(), Vec::new());
    for (code, constant) in element.codes.iter().zip(naming::constants(&element.codes)) {
        let fits = code.value.len() <= LONGEST_CONSTANT;
        // The runtime's macro takes a row's texts as they are, for the doc and the alias too.
        if fits && docs::is_alias(&code.value, &constant) && docs::is_plain(&code.name) {
            rows.push(row(&format!(" => {constant}"), code));
        } else {
            rows.push(row("", code));
            irregular.extend(fits.then(|| spelt_out(&constant, code)));
        }
    }
    let list = block(&format!("{name}: specs::{} {{", specs.element(element)), rows, "}");
    let mut items = vec![
        format!("{doc}{alias}#[derive(Clone, PartialEq, Eq)]\npub struct {name}(__rt::Code);"),
        block("__rt::codes! {", [list], "}"),
    ];
    items.extend((!irregular.is_empty()).then(|| body(&format!("impl {name}"), &irregular)));
    items
}

fn row(naming: &str, Code { value, name, .. }: &Code) -> String {
    let gap = if naming.len() + name.len() > WIDTH { "\n    " } else { " " };
    format!("{value:?}{naming},{gap}{name:?};")
}

fn spelt_out(constant: &str, Code { value, name, .. }: &Code) -> String {
    let doc = docs::paragraphs(&[docs::escape(&format!("{value}: {name}"))]);
    let alias = docs::alias(value, constant);
    format!("{doc}{alias}pub const {constant}: Self = Self::__listed({value:?});")
}
